using System.Text.RegularExpressions;
using EpaSharp.Files.Definitions;
using EpaSharp.Text;

namespace EpaSharp.Files.Tables;

/// <summary>A column of the user's that may be one of ours. It is only ever suggested, and with its unit.</summary>
/// <param name="Heading">The table's name for it.</param>
/// <param name="Name">Ours.</param>
/// <param name="Unit">The unit to state; null where none is needed, or none is known.</param>
/// <param name="IsNearlyOurs">Whether it is our own name, but for a slip of the keys or the unit.</param>
internal sealed record LookAlike(string Heading, string Name, string? Unit, bool IsNearlyOurs)
{
    public bool IsMisspelt => IsNearlyOurs && Unit is null && !LacksUnit;

    /// <summary>The setting that would read it, as it is typed.</summary>
    public string Advice
    {
        get
        {
            string unit = LacksUnit ? ":UNIT" : "";
            string mapping = $"{Name}={Heading}{(Unit is null ? unit : $":{Unit}")}";
            bool needsQuotes = !mapping.All(letter => char.IsLetterOrDigit(letter) || "_=:%/.-".Contains(letter));
            string typed = needsQuotes ? $"\"{mapping}\"" : mapping;
            string explained = LacksUnit ? $", with its unit, such as {ColumnName.Of(Name).Unit}, for UNIT" : "";
            return $"{FieldMapping.Setting} {typed}{explained}";
        }
    }

    private bool LacksUnit =>
        Unit is null && ColumnName.Of(Heading).Unit is null && ColumnName.Of(Name).Unit is not null;
}

/// <summary>Finds which of our columns another program's may be.</summary>
internal static class LookAlikes
{
    /// <summary>Any name this short is a slip away from another.</summary>
    private const int ShortName = 3;

    private const int ShortWord = 6;

    /// <summary>By the stem of our name, the stems that registers and hazard maps use for the same thing.</summary>
    private static readonly Dictionary<string, string> Usual = new()
    {
        ["id"] = "(facility|asset|pipe|main|link|node|junction|model|unit)(id|no|num|number)|compkey",
        ["material"] = "(pipe|main)?(material|matl|mat|mtl)(cd|code|type|typ|desc)?",
        ["joint"] = "(pipe)?(joint|jnt)(s|cd|code|type|typ|ty|desc)?",
        ["diameter"] = "(pipe|main|nominal|nom)?(diameter|diam|dia|size)",
        ["status"] = "(lifecycle|life|asset|service)(status|stat|s)?",
        ["liquefaction"] = "(p|prob|probability|chance)(of)?liq[a-z]*|liq[a-z]*(prob|probability|chance)",
        ["susceptibility"] = "(liq[a-z]*)?susc[a-z]*|liq(class|cat)",
        ["groundwater"] = "(gw|groundwater|watertable|wt)(depth)?|depth(to)?(gw|groundwater|water)|dtw",
        ["name"] = "(zone|district|area|dma|fault)(name|nm)",
        ["population"] = "(tot|total)?pop(ulation)?[0-9]*",
    };

    /// <summary>Those of our columns that hold a share, which a table may give in percent.</summary>
    private static readonly string[] Shares = ["liquefaction", "landslide", "break_share"];

    /// <param name="heading">A column that is not used.</param>
    /// <param name="absent">Our names for which the table has no column.</param>
    /// <param name="cells">The column's values.</param>
    public static LookAlike? Find(string heading, IEnumerable<string> absent, IEnumerable<string> cells)
    {
        var theirs = ColumnName.Of(heading);
        var candidates = absent.Select(name => (Name: name, Ours: ColumnName.Of(name))).ToList();
        int sameStem = candidates.FindIndex(each => each.Ours.Stem == theirs.Stem);
        int usual = candidates.FindIndex(each => IsUsualFor(theirs.Stem, each.Ours.Stem));
        int slip = candidates.FindIndex(each => IsSlipFor(heading, each.Name));
        int index = new[] { sameStem, usual, slip }.FirstOrDefault(place => place >= 0, -1);
        if (index < 0)
            return null;
        var (name, ours) = candidates[index];
        string? unit = theirs.Unit == ours.Unit ? null : theirs.Unit;
        if (
            unit is null
            && Shares.Contains(name)
            && cells.Any(cell => Numbers.TryParse(cell, out double share) && share > 1)
        )
            unit = "%";
        return new LookAlike(heading, name, unit, IsNearlyOurs: sameStem >= 0 || usual < 0);
    }

    /// <summary>PGV, PGA and PGD are a letter apart, and so only longer stems can be slips for each other.</summary>
    private static bool IsSlipFor(string heading, string name)
    {
        var theirs = ColumnName.Of(heading);
        var ours = ColumnName.Of(name);
        if (ours.Stem.Length > ShortName)
        {
            // A slip leaves the first letter, and changes little of a short word: "point" and "state" are other words.
            int maxEdits = ours.Stem.Length <= ShortWord ? 1 : 2;
            bool IsNear(string word, string meant) =>
                word.StartsWith(meant[0]) && Spelling.Nearest(word, [meant], maxEdits) is not null;
            return IsNear(theirs.Stem, ours.Stem) || IsNear(TableFile.Key(heading), TableFile.Key(name));
        }
        bool hasSameLetters = theirs.Stem.Order().SequenceEqual(ours.Stem.Order());
        bool startsAlike = theirs.Stem.StartsWith(ours.Stem, StringComparison.Ordinal);
        return ours.Unit is not null && (hasSameLetters || startsAlike);
    }

    private static bool IsUsualFor(string theirStem, string ourStem) =>
        Usual.TryGetValue(ourStem, out string? pattern)
        && Regex.IsMatch(theirStem, $"^({pattern})$", RegexOptions.NonBacktracking);
}
