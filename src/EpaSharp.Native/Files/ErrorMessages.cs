using EpaSharp.Native.Projects;
using EpaSharp.Validation;

namespace EpaSharp.Native.Files;

/// <summary>What EN_geterror says of a code. For EPANET's codes it is EPANET's text, letter for letter, because programs compare and parse it.</summary>
internal static class ErrorMessages
{
    public static string Of(int code) =>
        code switch
        {
            1 => "WARNING: System hydraulically unbalanced.",
            2 => "WARNING: System may be hydraulically unstable.",
            3 => "WARNING: System disconnected.",
            4 => "WARNING: Pumps cannot deliver enough flow or head.",
            5 => "WARNING: Valves cannot deliver enough flow.",
            6 => "WARNING: System has negative pressures.",
            (>= 202 and <= 222) or (>= 240 and <= 261) => Invariant(
                $"Error {code}: function call contains {((EpanetError)code).Text()}"
            ),
            LastError.Query => LastError.Describe(),
            LastError.Fault => LastError.Describe(code),
            _ => ((EpanetError)code).Headline(),
        };
}
