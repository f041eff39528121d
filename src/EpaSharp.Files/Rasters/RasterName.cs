using EpaSharp.Files.Definitions;

namespace EpaSharp.Files.Rasters;

/// <summary>A raster as a setting names it: FILE, which :BAND and :UNIT may follow.</summary>
/// <param name="Path">Of the file.</param>
/// <param name="Suffix">All that follows it, with its colons.</param>
internal sealed record RasterName(string Path, string Suffix)
{
    private const int MaxParts = 2;

    /// <summary>From 1.</summary>
    public int? Band => Parts.Select(NumberOf).FirstOrDefault(number => number is not null);

    public string? Unit => Array.Find(Parts, part => NumberOf(part) is null);

    /// <summary>Whether it gives two bands, or two units.</summary>
    public bool RepeatsItself => Parts.Length == MaxParts && (Band is null || Unit is null);

    private string[] Parts => Suffix.Split(':', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Null if the setting is not given.</summary>
    public static RasterName? Of(SettingValues given, Setting setting) =>
        given.All(setting) is [.., var last] ? Of(last) : null;

    /// <summary>Its path is relative to the file that holds the value.</summary>
    public static RasterName Of(SettingValue value)
    {
        var written = Split(value.Text);
        return written with { Path = SettingValues.PathOf(value with { Text = written.Path }) };
    }

    /// <summary>
    /// A colon belongs to the path if it follows a drive's letter, or if a dot or a backslash comes after it. The disk is not
    /// asked, since a merge sees only copies.
    /// </summary>
    public static RasterName Split(string text)
    {
        int end = text.Length;
        for (int part = 0; part < MaxParts; part++)
        {
            int colon = text.AsSpan(0, end).LastIndexOf(':');
            if (colon <= 1 || text.AsSpan(colon).ContainsAny('.', '\\'))
                break;
            end = colon;
        }
        return new RasterName(text[..end], text[end..]);
    }

    public override string ToString() => Path + Suffix;

    private static int? NumberOf(string part) =>
        int.TryParse(part, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : null;
}
