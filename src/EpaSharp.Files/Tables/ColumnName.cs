using System.Text.RegularExpressions;

namespace EpaSharp.Files.Tables;

/// <summary>A column's name as the quantity that it holds and the unit that it ends in: pgd and in, for PGD_IN or "PGD (inches)".</summary>
/// <param name="Stem">Its words before the unit, in small letters and with nothing between them.</param>
/// <param name="Unit">As a value would carry it; null if the name has none.</param>
internal sealed partial record ColumnName(string Stem, string? Unit)
{
    /// <summary>Each unit, with the endings that stand for it. Those of two words come first.</summary>
    private static readonly (string Unit, string[] Endings)[] Units =
    [
        ("cm/s2", ["cm s2", "cms2"]),
        ("m/s2", ["m s2", "ms2"]),
        ("cm/s", ["cm s", "cm sec", "cms", "cmps"]),
        ("in/s", ["in s", "in sec", "ips", "inps"]),
        ("ft/s", ["ft s", "fps"]),
        ("m/s", ["m s", "mps"]),
        ("L/s", ["l s", "lps"]),
        ("m3/s", ["m3 s"]),
        ("m3/h", ["m3 h", "m3h", "cmh"]),
        ("m3/d", ["m3 d", "m3d"]),
        ("/km", ["per km"]),
        ("/mi", ["per mi", "per mile"]),
        ("/1000ft", ["per 1000ft", "per 1000 ft", "per kft", "1000ft", "kft"]),
        ("/m", ["per m"]),
        ("/ft", ["per ft", "per foot"]),
        ("%g", ["pct g", "pctg"]),
        ("%", ["pct", "percent", "perc"]),
        ("mm", ["mm", "millimetres", "millimeters"]),
        ("cm", ["cm", "centimetres", "centimeters"]),
        ("km", ["km"]),
        ("m", ["m", "metres", "meters"]),
        ("in", ["in", "inch", "inches"]),
        ("ft", ["ft", "feet"]),
        ("mi", ["mi", "miles"]),
        ("gpm", ["gpm"]),
        ("psi", ["psi"]),
        ("kPa", ["kpa"]),
        ("bar", ["bar"]),
        ("g", ["g"]),
        ("h", ["hours", "hrs"]),
        ("d", ["days"]),
    ];

    public static ColumnName Of(string name)
    {
        string parted = WordBreak().Replace(name.Replace("%", " pct "), " ");
        string words = parted.Trim().ToLowerInvariant();
        foreach (var (unit, endings) in Units)
        {
            if (Array.Find(endings, each => words.EndsWith($" {each}", StringComparison.Ordinal)) is { } ending)
                return new ColumnName(TableFile.Key(words[..^ending.Length]), unit);
        }
        return new ColumnName(TableFile.Key(words), Unit: null);
    }

    /// <summary>Punctuation, or the place before a capital in a name such as DiameterIn.</summary>
    [GeneratedRegex(@"[^\p{L}\p{N}]+|(?<=\p{Ll}{2})(?=\p{Lu})")]
    private static partial Regex WordBreak();
}
