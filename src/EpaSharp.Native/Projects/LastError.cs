namespace EpaSharp.Native.Projects;

/// <summary>The cause of this thread's latest error, for EN_geterror, which is given only a code.</summary>
internal static class LastError
{
    /// <summary>EPASHARP_FAULT of the header: an exception that nothing expected. EPANET has no such number.</summary>
    public const int Fault = 901;

    [ThreadStatic]
    private static int lastCode;

    [ThreadStatic]
    private static string? lastCause;

    public static void Keep(int code, string? cause)
    {
        lastCode = code;
        lastCause = cause;
    }

    /// <summary>Null if the latest error had another code, or no cause.</summary>
    public static string? CauseOf(int code) => code == lastCode ? lastCause : null;
}
