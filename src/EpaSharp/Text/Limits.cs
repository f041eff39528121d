namespace EpaSharp.Text;

/// <summary>Bounds on inputs, far above what real work brings, past which a file is refused before it can use up the machine.</summary>
internal static class Limits
{
    /// <summary>Also of a file once it is unpacked.</summary>
    public const long FileBytes = 1L << 29;

    public const int LineLength = 1_000_000, TableRows = 10_000_000;

    public static InputException Exceeded(string what, long limit, string unit, string? path, int line = 0) => new(Invariant($"{what} passes the limit of {limit:N0} {unit}."), path, line);
}
