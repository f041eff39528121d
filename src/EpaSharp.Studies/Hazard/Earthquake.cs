using EpaSharp.Studies.Geography;

namespace EpaSharp.Studies.Hazard;

/// <summary>What an earthquake does to the ground. Give at most one of its kinds of shaking.</summary>
public sealed record Earthquake
{
    /// <summary>Repairs per km on every pipe.</summary>
    public double? RepairRate { get; init; }

    /// <summary>A peak ground velocity in cm/s at every pipe.</summary>
    public double? Pgv { get; init; }

    /// <summary>A peak ground acceleration in g at every facility, where the shaking gives none.</summary>
    internal double? Pga { get; init; }

    internal Shaking? Shaking { get; init; }

    internal IReadOnlyList<MapFeature> Zones { get; init; } = [];

    /// <summary>The model's coordinate system.</summary>
    internal Projection? Projection { get; init; }
}
