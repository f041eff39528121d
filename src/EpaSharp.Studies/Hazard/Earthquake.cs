using EpaSharp.Studies.Geography;
using EpaSharp.Text;

namespace EpaSharp.Studies.Hazard;

/// <summary>What an earthquake does to the ground. Give at most one of a repair rate, a PGV and shaking on a map.</summary>
public sealed record Earthquake
{
    /// <summary>In cm/s. It is far above any record, so more is a wrong unit.</summary>
    internal const double MaxPgv = 1000;

    /// <summary>In g, likewise.</summary>
    internal const double MaxPga = 10;

    /// <summary>No smaller earthquake does damage, and no larger one is on record.</summary>
    internal const double MinMagnitude = 3;
    internal const double MaxMagnitude = 9.5;

    /// <summary>Repairs per km on every pipe.</summary>
    public double? RepairRate { get; init; }

    /// <summary>A peak ground velocity in cm/s at every pipe.</summary>
    public double? Pgv { get; init; }

    /// <summary>A peak ground acceleration in g for facilities and liquefaction, where the shaking gives none.</summary>
    public double? Pga { get; init; }

    /// <summary>
    /// The moment magnitude, for zones with a <see cref="GroundZone.Susceptibility"/>. If null, that of the
    /// <see cref="Rupture"/> or of the ShakeMap's header.
    /// </summary>
    public double? Magnitude { get; init; }

    /// <summary>The depth to groundwater in m, in such zones that give none. If null, Hazus's 5 ft.</summary>
    public double? GroundwaterDepth { get; init; }

    /// <summary>
    /// Whether a zone's chance of liquefaction only multiplies the damage of each pipe and buried tank. By default the zone
    /// liquefies as a whole or not at all. The expected repairs are the same.
    /// </summary>
    public bool HasIndependentLiquefaction { get; init; }

    /// <summary>Whether a ShakeMap or raster is converted from the larger horizontal component to the geometric mean of the two.</summary>
    public bool ConvertsToGeometricMean { get; init; }

    /// <summary>Shaking on a map: a <see cref="Rupture"/>, a <see cref="ShakeMap"/> or <see cref="GroundMotionFields"/>.</summary>
    public Shaking? Shaking { get; init; }

    /// <summary>Zones of soil and ground failure, and surface faults. Where polygons overlap, the later one wins.</summary>
    public IReadOnlyList<Zone> Zones
    {
        get;
        init => field = Argument.CopyOf(value);
    } = [];

    /// <summary>
    /// The model's coordinate system, which anything on a map needs: <c>EPSG:4326</c>, <c>EPSG:3857</c>, a UTM code, or
    /// WKT 1 as a .prj file holds it.
    /// </summary>
    /// <exception cref="InputException">It is none of these.</exception>
    public string? Crs
    {
        get => Projection?.Definition;
        init => Projection = value is null ? null : Projection.Parse(value);
    }

    internal Projection? Projection { get; init; }

    internal double? KnownMagnitude => Magnitude ?? Shaking?.StatedMagnitude;

    /// <summary>A scenario and OpenQuake's fields are means of the components already.</summary>
    internal bool ConvertsShaking =>
        ConvertsToGeometricMean && (Shaking is not (null or Rupture or GroundMotionFields) || Rasters.Pga is not null);

    internal HazardRasters Rasters { get; init; } = HazardRasters.None;

    internal bool IsOnMap => Shaking is not null || Zones.Count > 0 || !Rasters.IsEmpty;

    internal static string PgvOutOfRange(double? pgv) =>
        Invariant($"a PGV of {pgv} cm/s is not between 0 and {MaxPgv}. Check its unit.");

    internal void Check()
    {
        bool[] kindsGiven = [RepairRate is not null, Pgv is not null, Shaking is not null];
        if (kindsGiven.Count(isGiven => isGiven) > 1)
            throw new InputException("give a repair rate or one kind of shaking, not both.");
        if (RepairRate is not (null or >= 0))
            throw new InputException(Invariant($"the repair rate is {RepairRate}, and cannot be negative."));
        if (Pgv is not (null or (>= 0 and <= MaxPgv)))
            throw new InputException(PgvOutOfRange(Pgv));
        if (Magnitude is not (null or (>= MinMagnitude and <= MaxMagnitude)))
            throw new InputException(
                Invariant($"a magnitude of {Magnitude} is not between {MinMagnitude} and {MaxMagnitude}.")
            );
        if (GroundwaterDepth is not (null or (>= 0 and <= GroundZone.MaxGroundwaterDepth)))
            throw new InputException(
                Invariant(
                    $"a depth to groundwater of {GroundwaterDepth} m is not between 0 and {GroundZone.MaxGroundwaterDepth}."
                )
            );
        if (Pga is not (null or (>= 0 and <= MaxPga)))
            throw new InputException(Invariant($"a PGA of {Pga} g is not between 0 and {MaxPga}. Check its unit."));
    }
}
