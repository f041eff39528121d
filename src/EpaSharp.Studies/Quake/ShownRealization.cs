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
public readonly record struct ShownJunction
{
    internal ShownJunction(
        string id,
        double? pressureMetres,
        double demandLitresPerSecond,
        double deliveredLitresPerSecond
    )
    {
        Id = id;
        PressureMetres = pressureMetres;
        DemandLitresPerSecond = demandLitresPerSecond;
        DeliveredLitresPerSecond = deliveredLitresPerSecond;
    }

    /// <summary>The junction.</summary>
    public string Id { get; internal init; }

    /// <summary>Null where it is dry: cut off from every source, or removed by the treatment.</summary>
    public double? PressureMetres { get; internal init; }

    /// <summary>What its customers ask for; 0 at an inflow.</summary>
    public double DemandLitresPerSecond { get; internal init; }

    /// <summary>The part of that which counts as served.</summary>
    public double DeliveredLitresPerSecond { get; internal init; }

    /// <summary>At the same hour and under the same treatment, with no damage. Null if it is dry then too.</summary>
    public double? IntactPressureMetres { get; internal init; }

    /// <summary>What fires draw there, beside its customers.</summary>
    public double FireLitresPerSecond { get; internal init; }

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
public readonly record struct ShownSource
{
    internal ShownSource(string id, double? levelMetres, double outflowLitresPerSecond)
    {
        Id = id;
        LevelMetres = levelMetres;
        OutflowLitresPerSecond = outflowLitresPerSecond;
    }

    /// <summary>The tank or reservoir.</summary>
    public string Id { get; internal init; }

    /// <summary>The depth of water in a tank; null for a reservoir.</summary>
    public double? LevelMetres { get; internal init; }

    /// <summary>What it gives to the network; negative while it fills.</summary>
    public double OutflowLitresPerSecond { get; internal init; }

    /// <summary>At the same hour with no damage.</summary>
    public double IntactOutflowLitresPerSecond { get; internal init; }

    /// <summary>Whether the damage has taken it out of service.</summary>
    public bool IsOutOfService { get; internal init; }

    /// <summary>Whether it is a tank at its minimum level.</summary>
    public bool IsEmpty { get; internal init; }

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
public readonly record struct ShownFlow
{
    internal ShownFlow(string id, int segment, double litresPerSecond, FlowStatus status)
    {
        Id = id;
        Segment = segment;
        LitresPerSecond = litresPerSecond;
        Status = status;
        WrittenId = id;
    }

    /// <summary>The link of the model.</summary>
    public string Id { get; internal init; }

    /// <summary>From 1, starting at the link's first node.</summary>
    public int Segment { get; internal init; }

    /// <summary>Positive from the first node towards the second.</summary>
    public double LitresPerSecond { get; internal init; }

    /// <summary>Whether it can carry water.</summary>
    public FlowStatus Status { get; internal init; }

    /// <summary>Where the segment starts, from 0 at the link's first node to 1.</summary>
    public double FromPosition { get; internal init; }

    /// <summary>Where it ends.</summary>
    public double ToPosition { get; internal init; }

    /// <summary>In the whole link at the same hour, with no damage.</summary>
    public double IntactLitresPerSecond { get; internal init; }

    /// <summary>Its ID in the model of a <see cref="DamagedRealization"/>.</summary>
    public string WrittenId { get; internal init; }

    /// <summary>The link's position in the model.</summary>
    internal int Link { get; init; }
}

/// <summary>A break or leak of a <see cref="ShownCase"/>.</summary>
public readonly record struct ShownOutflow
{
    internal ShownOutflow(DamageEvent damage, double litresPerSecond)
    {
        Damage = damage;
        LitresPerSecond = litresPerSecond;
    }

    /// <summary>Its pipe, kind, place and size.</summary>
    public DamageEvent Damage { get; internal init; }

    /// <summary>What runs out of it; of a break, from both ends.</summary>
    public double LitresPerSecond { get; internal init; }

    /// <summary>The pipe's position in the model.</summary>
    internal int Link { get; init; }

    internal bool IsBreak { get; init; }
}
