using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Studies.Quake;

/// <summary>One realization of a study in full, with the figures that the study itself has for it.</summary>
public sealed class ShownRealization
{
    internal ShownRealization() { }

    /// <summary>Its number in the study.</summary>
    public int Number { get; internal init; }

    /// <summary>Its breaks and leaks, and what is out of service.</summary>
    public ImmutableArray<DamageEvent> Damages { get; internal init; }

    /// <summary>Under each treatment in the order of the settings, at each hour.</summary>
    public ImmutableArray<ShownCase> Cases { get; internal init; }

    /// <summary>The same as <see cref="Damages"/>, with their elements found.</summary>
    internal IReadOnlyList<PlacedDamage> Placed { get; init; } = [];
}

/// <summary>A damaged network under one treatment at one hour. If it has no solution, its lists are empty.</summary>
public sealed record ShownCase
{
    internal ShownCase() { }

    /// <summary>What was done about negative pressures.</summary>
    public Treatment Treatment { get; internal init; }

    /// <summary>Hours after the earthquake.</summary>
    public double Hour { get; internal init; }

    /// <summary>Why it has no solution, or null.</summary>
    public string? Failure { get; internal init; }

    /// <summary>Its serviceability index; NaN if it failed.</summary>
    public double Si { get; internal init; } = double.NaN;

    /// <summary>Every junction, in the model's order.</summary>
    public ImmutableArray<ShownJunction> Junctions { get; internal init; } = [];

    /// <summary>Every tank and reservoir, in the model's order.</summary>
    public ImmutableArray<ShownSource> Sources { get; internal init; } = [];

    /// <summary>Every link in the model's order, a damaged pipe once for each of its segments.</summary>
    public ImmutableArray<ShownFlow> Flows { get; internal init; } = [];

    /// <summary>Every break and leak, by pipe and then along it.</summary>
    public ImmutableArray<ShownOutflow> Outflows { get; internal init; } = [];

    /// <summary>Each junction's people, times the share of its demand that is not met.</summary>
    internal double PeopleWithoutWater { get; init; }

    /// <summary>The index at the same hour with no damage.</summary>
    internal double IntactSi { get; init; }
}

/// <summary>A junction of a <see cref="ShownCase"/>.</summary>
/// <param name="Id">The junction.</param>
/// <param name="PressureMetres">Null where it is dry: cut off from every source, or removed by the treatment.</param>
/// <param name="DemandLitresPerSecond">What its customers ask for; 0 at an inflow.</param>
/// <param name="DeliveredLitresPerSecond">The part of that which counts as served.</param>
public readonly record struct ShownJunction(
    string Id,
    double? PressureMetres,
    double DemandLitresPerSecond,
    double DeliveredLitresPerSecond
)
{
    /// <summary>At the same hour and under the same treatment, with no damage. Null if it is dry then too.</summary>
    public double? IntactPressureMetres { get; init; }

    /// <summary>What fires draw there, beside its customers.</summary>
    public double FireLitresPerSecond { get; init; }

    /// <summary>Its position in the model.</summary>
    internal int Node { get; init; }

    /// <summary>In L/s: what the fires that burn there want.</summary>
    internal double FireDemand { get; init; }

    /// <summary>The share of its demand that it gets or, if it asks for nothing, 1 or 0 by its pressure.</summary>
    internal double Share { get; init; }

    /// <summary>Whether a tap there gives nothing. Suction that is normal in an airtight pipe does not count.</summary>
    internal bool HasNoWater { get; init; }
}

/// <summary>A tank or reservoir of a <see cref="ShownCase"/>.</summary>
/// <param name="Id">The tank or reservoir.</param>
/// <param name="LevelMetres">The depth of water in a tank; null for a reservoir.</param>
/// <param name="OutflowLitresPerSecond">What it gives to the network; negative while it fills.</param>
public readonly record struct ShownSource(string Id, double? LevelMetres, double OutflowLitresPerSecond)
{
    /// <summary>At the same hour with no damage.</summary>
    public double IntactOutflowLitresPerSecond { get; init; }

    /// <summary>Whether the damage has taken it out of service.</summary>
    public bool IsOutOfService { get; init; }

    /// <summary>Whether it is a tank at its minimum level.</summary>
    public bool IsEmpty { get; init; }

    /// <summary>Its position in the model.</summary>
    internal int Node { get; init; }
}

/// <summary>Whether a link of a <see cref="ShownCase"/> can carry water.</summary>
public enum FlowStatus
{
    /// <summary>It can.</summary>
    Open,

    /// <summary>A control, a check valve, a tank at its limit or too high a lift has shut it.</summary>
    Closed,

    /// <summary>A junction at one of its ends is dry.</summary>
    Dry,

    /// <summary>The damage has taken it, or the tank or reservoir that it joins, out of service.</summary>
    OutOfService,
}

/// <summary>A link of a <see cref="ShownCase"/>, or one segment of a pipe that is cut at its breaks and leaks.</summary>
/// <param name="Id">The link of the model.</param>
/// <param name="Segment">From 1, starting at the link's first node.</param>
/// <param name="LitresPerSecond">Positive from the first node towards the second.</param>
/// <param name="Status">Whether it can carry water.</param>
public readonly record struct ShownFlow(string Id, int Segment, double LitresPerSecond, FlowStatus Status)
{
    /// <summary>Where the segment starts, from 0 at the link's first node to 1.</summary>
    public double FromPosition { get; init; }

    /// <summary>Where it ends.</summary>
    public double ToPosition { get; init; }

    /// <summary>In the whole link at the same hour, with no damage.</summary>
    public double IntactLitresPerSecond { get; init; }

    /// <summary>Its ID in the model of a <see cref="DamagedRealization"/>.</summary>
    public string WrittenId { get; init; } = Id;

    /// <summary>The link's position in the model.</summary>
    internal int Link { get; init; }
}

/// <summary>A break or leak of a <see cref="ShownCase"/>.</summary>
/// <param name="Damage">Its pipe, kind, place and size.</param>
/// <param name="LitresPerSecond">What runs out of it; of a break, from both ends.</param>
public readonly record struct ShownOutflow(DamageEvent Damage, double LitresPerSecond)
{
    /// <summary>The pipe's position in the model.</summary>
    internal int Link { get; init; }

    internal bool IsBreak { get; init; }
}
