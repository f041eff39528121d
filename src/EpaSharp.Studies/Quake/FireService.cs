using EpaSharp.Studies.MonteCarlo;

namespace EpaSharp.Studies.Quake;

/// <summary>What one fire gets at one hour.</summary>
public sealed record FireService
{
    internal FireService(FireData fire, double hour, Estimate flowLitresPerSecond)
    {
        Fire = fire;
        Hour = hour;
        FlowLitresPerSecond = flowLitresPerSecond;
    }

    /// <summary>As the settings gave it.</summary>
    public FireData Fire { get; internal init; }

    /// <summary>After the earthquake.</summary>
    public double Hour { get; internal init; }

    /// <summary>The mean over all realizations. A fire that has not started, or is out, gets nothing.</summary>
    public Estimate FlowLitresPerSecond { get; internal init; }

    /// <summary>The share of the realizations in which it has started, and is not yet out.</summary>
    public double BurningShare { get; internal init; }

    /// <summary>Among those, the mean share of its flow that it gets; NaN if there are none.</summary>
    public double ShareOfWanted { get; internal init; }

    /// <summary>Among those, the share in which it gets all its flow; NaN if there are none.</summary>
    public double FullFlowShare { get; internal init; }

    /// <summary>What it has had so far.</summary>
    public Estimate DeliveredCubicMetres { get; internal init; }

    /// <summary>The share of the realizations in which it has had its volume.</summary>
    public double PutOutShare { get; internal init; }

    /// <summary>The mean hour at which it had, among those; NaN if there are none.</summary>
    public double MeanHourPutOut { get; internal init; }

    /// <summary>In L/s: what it would get at this hour with no damage. Null if that is not known.</summary>
    internal double? IntactFlow { get; init; }
}
