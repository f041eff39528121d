using System.Text.RegularExpressions;

namespace EpaSharp.Studies.Hazard;

/// <summary>How readily ground liquefies, in the classes of Hazus and of published maps.</summary>
public enum Susceptibility
{
    /// <summary>It cannot liquefy, as rock cannot.</summary>
    None,

    /// <summary>It may liquefy above about 0.26 g.</summary>
    VeryLow,

    /// <summary>It may liquefy above about 0.21 g.</summary>
    Low,

    /// <summary>It may liquefy above about 0.15 g.</summary>
    Moderate,

    /// <summary>It may liquefy above about 0.12 g.</summary>
    High,

    /// <summary>It may liquefy above about 0.09 g.</summary>
    VeryHigh,
}

/// <summary>The classes of susceptibility as maps spell them.</summary>
internal static partial class SusceptibilityNames
{
    private const string Classes = "none, very low, low, moderate, high and very high";

    /// <summary>From the least susceptible up. A class's first name is that of its coefficients.</summary>
    private static readonly (Susceptibility Class, string[] Names)[] Rising =
    [
        (
            Susceptibility.None,
            [
                "none",
                "n",
                "nil",
                "0",
                "not-susceptible",
                "non-susceptible",
                "non-liquefiable",
                "not-liquefiable",
                "rock",
                "bedrock",
                "water",
                "w",
                "open-water",
                "ice",
            ]
        ),
        (Susceptibility.VeryLow, ["very-low", "vl", "v-low"]),
        (Susceptibility.Low, ["low", "l"]),
        (Susceptibility.Moderate, ["moderate", "m", "mod", "medium", "med"]),
        (Susceptibility.High, ["high", "h"]),
        (Susceptibility.VeryHigh, ["very-high", "vh", "v-high"]),
    ];

    /// <summary>As coefficients spell it.</summary>
    public static string Name(this Susceptibility susceptibility) =>
        Array.Find(Rising, each => each.Class == susceptibility).Names[0];

    /// <summary>For a feature's value that <see cref="Find"/> does not know.</summary>
    public static string WhyNoClass(string text)
    {
        string advice = text.Any(char.IsAsciiDigit)
            ? "Maps number their classes in different ways, from either end, so give the class in words: "
            : "The classes are ";
        return $"its susceptibility is \"{text}\", which is not a class of susceptibility. {advice}{Classes}.";
    }

    /// <summary>Null if it is no class. A mixed class, such as "moderate to high", is the higher of its two.</summary>
    public static Susceptibility? Find(string text)
    {
        string words = Suffix().Replace(text.Trim().ToLowerInvariant(), "");
        if (RankOf(words) is { } rank)
            return Rising[rank].Class;
        foreach (Match joint in Joint().Matches(words))
        {
            int? first = RankOf(words[..joint.Index]);
            int? second = RankOf(words[(joint.Index + joint.Length)..]);
            if (first is not null && second is not null)
                return Rising[Math.Max(first.Value, second.Value)].Class;
        }
        return null;
    }

    private static int? RankOf(string name)
    {
        string bare = Bare(name);
        int rank = Array.FindIndex(Rising, each => each.Names.Any(known => Bare(known) == bare));
        return rank >= 0 ? rank : null;
    }

    private static string Bare(string name) => string.Concat(name.Where(char.IsLetterOrDigit));

    [GeneratedRegex(@"[ _-]+(liquefaction[ _-]+)?susceptibility$")]
    private static partial Regex Suffix();

    /// <summary>What stands between the two classes of a mixed one.</summary>
    [GeneratedRegex(@"[ _-](to|or)[ _-]|[-–/_]")]
    private static partial Regex Joint();
}
