using EpaSharp.Studies.MonteCarlo;

namespace EpaSharp.Studies.Quake;

/// <summary>What one fire gets at one hour.</summary>
/// <param name="Fire">As the settings gave it.</param>
/// <param name="Hour">After the earthquake.</param>
/// <param name="FlowLitresPerSecond">The mean over all realizations. A fire that has not started, or is out, gets nothing.</param>
public sealed record FireService(FireData Fire, double Hour, Estimate FlowLitresPerSecond)
{
    /// <summary>The share of the realizations in which it has started, and is not yet out.</summary>
    public double BurningShare { get; init; }

    /// <summary>Among those, the mean share of its flow that it gets; NaN if there are none.</summary>
    public double ShareOfWanted { get; init; }

    /// <summary>Among those, the share in which it gets all its flow; NaN if there are none.</summary>
    public double FullFlowShare { get; init; }

    /// <summary>What it has had so far.</summary>
    public Estimate DeliveredCubicMetres { get; init; }

    /// <summary>The share of the realizations in which it has had its volume.</summary>
    public double PutOutShare { get; init; }

    /// <summary>The mean hour at which it had, among those; NaN if there are none.</summary>
    public double MeanHourPutOut { get; init; }

    /// <summary>In L/s: what it would get at this hour with no damage. Null if that is not known.</summary>
    internal double? IntactFlow { get; init; }
}
