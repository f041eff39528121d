using EpaSharp.Files.Definitions;

namespace EpaSharp.Files.Earthquakes;

/// <summary>The settings of isolation valves.</summary>
internal static class ValveKeys
{
    public const string DefaultRule = "n-1";
    public const double DefaultReachMetres = 10;

    public static readonly Setting Valves = new(
        "valves",
        "V",
        "Isolation valves: a table of link and node, a layer of points, the rule n or n-1 (default), or model for its own valve links."
    );
    public static readonly Setting ValveFailure = new(
        "valve-failure",
        "SHARE",
        "The share of valves that fail to close, so that the shut-off widens (default: 0).",
        Dimension.Share
    );

    public static readonly Setting ValveReach = new(
        "valve-reach",
        "DISTANCE",
        "How far a valve of a layer may lie from the link that it is put on (default: 10 m).",
        Dimension.Metres
    );

    public static readonly Setting[] All = [Valves, ValveFailure, ValveReach];

    /// <summary>The standard spelling of a recorded value of these settings; null if it is the default.</summary>
    public static string? Standard(string key, string text)
    {
        if (key == Valves.Key)
            return SpellRule(text) == DefaultRule ? null : SpellRule(text);
        if (key == ValveReach.Key)
        {
            double? reach = Dimension.Metres.Parse(text);
            return reach == DefaultReachMetres ? null : reach?.ToString("G12", CultureInfo.InvariantCulture) ?? text;
        }
        return Dimension.Share.Parse(text) switch
        {
            null => text,
            0 => null,
            { } share => share.ToString("G12", CultureInfo.InvariantCulture),
        };
    }

    /// <summary>The rule N−1 is often printed with a minus sign or a dash.</summary>
    public static string SpellRule(string rule) =>
        rule.Trim().ToLowerInvariant().Replace('−', '-').Replace('–', '-').Replace('_', '-');
}
