namespace EpaSharp.Simulating;

/// <summary>What a run covers, and who hears of it. By default: the hydraulics and the quality for the model's duration, in silence.</summary>
internal sealed record RunScope
{
    /// <summary>In seconds; the model's duration if null.</summary>
    public long? Until { get; init; }

    public bool HasQuality { get; init; } = true;

    /// <summary>Whether the caller advances the quality, so that it can do so beside the hydraulics.</summary>
    public bool LeavesQualityToCaller { get; init; }

    public Func<NetworkRun, IRunLog>? CreateLog { get; init; }

    public static RunScope HydraulicsUntil(long seconds) => new() { Until = seconds, HasQuality = false };

    /// <summary>Whether a step that halts the run unbalanced is its last, in place of an exception.</summary>
    public bool EndsWhereUnbalanced { get; init; }
}
