using EpaSharp.Text;
using EpaSharp.Validation;

namespace EpaSharp.Native.Projects;

/// <summary>
/// Why this thread's latest failed call failed. The text of its own code cannot say, for programs compare that. Nor can the report,
/// for programs probe with calls that they expect to fail, and would flood it.
/// </summary>
internal static class LastError
{
    /// <summary>EPASHARP_LAST_ERROR of the header: no error, but what to ask EN_geterror for. Every wrapper can call that already.</summary>
    public const int Query = 900;

    /// <summary>EPASHARP_FAULT of the header: an exception that nothing expected. EPANET has no such number.</summary>
    public const int Fault = 901;

    /// <summary>For the user of a program that cannot be changed to ask: every failed call is then explained on standard error.</summary>
    private static readonly bool IsPrinted = Environment.GetEnvironmentVariable("EPASHARP_EXPLAIN") == "1";

    [ThreadStatic]
    private static int lastCode;

    [ThreadStatic]
    private static string? lastCause;

    public static void Keep(int code, string? cause)
    {
        lastCode = code;
        lastCause = cause;
        if (!IsPrinted)
            return;
        using var output = StandardStream.Error();
        output.Write(AnyBytesEncoding.Instance.GetBytes($"libepanet2: {Describe(code)}\n"));
    }

    /// <summary>The first of a model's mistakes, as a cause.</summary>
    public static string CauseIn(ImmutableArray<Problem> errors) =>
        errors.Length == 1
            ? errors[0].ToString()
            : $"{errors[0]}\nThe report has {Numbers.Count(errors.Length - 1, "more error")}.";

    /// <summary>The latest error with its cause; "Error 0: ok" if there has been none.</summary>
    public static string Describe() => Describe(lastCode);

    /// <summary>A code's text, with its cause if it is the latest error.</summary>
    public static string Describe(int code)
    {
        string headline =
            code == Fault ? Invariant($"Error {Fault}: a fault in EpaSharp") : ((EpanetError)code).Headline();
        return code == lastCode && lastCause is not null ? $"{headline}: {lastCause}" : headline;
    }
}
