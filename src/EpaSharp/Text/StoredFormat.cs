namespace EpaSharp.Text;

internal static class StoredFormat
{
    /// <exception cref="InputException">This program does not read that version.</exception>
    public static void Check(string what, double version, int known, string path, int line = 0)
    {
        if (version >= 1 && version <= known && double.IsInteger(version))
            return;
        string advice = version > known ? " A newer EpaSharp is needed." : "";
        throw new InputException(
            Invariant($"the {what} has format version {version}, and this program reads version {known}.{advice}"),
            path,
            line
        );
    }
}
