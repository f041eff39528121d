using EpaSharp.Native.Projects;
using EpaSharp.Validation;

namespace EpaSharp.Native.Operation;

/// <summary>Checks that the functions on patterns, curves, controls and rules share.</summary>
internal static class Arguments
{
    public static double Finite(double value) =>
        double.IsFinite(value)
            ? value
            : throw new ToolkitException(EpanetError.IllegalNumber, $"a value {ElementChecks.NotFinite}");

    public static bool Flag(int value) =>
        value is 0 or 1 ? value == 1 : throw new ToolkitException(EpanetError.IllegalNumber, "a flag must be 0 or 1.");

    /// <summary>For the ID of a new or renamed item.</summary>
    public static void RequireUnused(string id, bool isUsed)
    {
        if (isUsed)
            throw new ToolkitException(EpanetError.DuplicateId, $"the ID \"{id}\" is in use.");
    }
}
