using EpaSharp.Files.Definitions;

namespace EpaSharp.Files.Earthquakes;

/// <summary>The settings that say what a retrofit may buy, and when it is judged.</summary>
internal static class UpgradeKeys
{
    public static readonly Setting FacilitiesToo = new(
        "facilities-too",
        null,
        "Also weigh anchoring each tank, securing each pumping station and giving it a generator."
    );
    public static readonly Setting MedianFactor = new(
        "median-factor",
        "F",
        "Securing a facility multiplies the median of its fragility curve by this, unless its row has a strengthened curve (default: 2).",
        Dimension.Plain
    );
    public static readonly Setting Candidates = new(
        "candidates",
        "KIND",
        "What is strengthened as a whole: pipes (default), mains, areas, or groups, which may be a column group of `pipes`."
    );
    public static readonly Setting Groups = new(
        "groups",
        "FILE.csv",
        "Pipes that are strengthened together: id and group."
    );
    public static readonly Setting MainLength = new(
        "main-length",
        "L",
        "Mains are cut into parts of at most this many metres (default: 1000).",
        Dimension.Metres
    );
    public static readonly Setting AtHour = new(
        "at-hour",
        "H",
        "Judge by the service at this hour after the earthquake (default: the earliest of `hours`).",
        Dimension.Hours
    );

    public static readonly Setting[] All = [FacilitiesToo, MedianFactor, Candidates, Groups, MainLength, AtHour];
}
