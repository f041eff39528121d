using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Studies.Ageing;

/// <summary>
/// A junction through the years and in a surge. Pressures are in metres, and NaN if it is always cut off and wants no
/// water.
/// </summary>
public sealed record AgedJunction
{
    internal AgedJunction(string id) => Id = id;

    /// <summary>Its ID in the model.</summary>
    public string Id { get; }

    /// <summary>Whether it draws water at any hour that is judged.</summary>
    public bool HasDemand { get; internal init; }

    /// <summary>The study's minimum, or 0 where it stands for a receiving tank.</summary>
    public double RequiredPressure { get; internal init; }

    /// <summary>By year: the lowest of the run.</summary>
    public ImmutableArray<double> Pressures { get; internal init; }

    /// <summary>By year: the hour at which that first comes.</summary>
    public ImmutableArray<double> PressureHours { get; internal init; }

    /// <summary>The highest of any step, or of still water with full tanks.</summary>
    public double StaticPressure { get; internal init; }

    /// <summary>
    /// That with the surge of an instant closure. It is a screening bound, from no transient simulation.
    /// </summary>
    public double HighestPressure { get; internal init; }

    /// <summary>In the fall of that surge.</summary>
    public double LowestPressure { get; internal init; }

    /// <summary>The lowest pressure class among its pipes, in bar; null if none has one.</summary>
    public double? PressureClassBar { get; internal init; }

    /// <summary>The lowest usual class that takes its highest pressure; null if none does.</summary>
    public double? NeededClassBar => PressureClass.For(HighestPressure);

    /// <summary>Whether its highest pressure is above its class.</summary>
    public bool ExceedsClass => HighestPressure > PressureClassBar * PressureClass.MetresPerBar;

    /// <summary>Whether its lowest pressure is below −10 m, where the column of water parts.</summary>
    public bool ReachesVacuum => LowestPressure < AgeingRanges.VacuumPressure;
}
