using EpaSharp.Studies.Geography;

namespace EpaSharp.Studies.Hazard;

/// <summary>A polygon of liquefaction, deformation or soil. Give it at least one of these.</summary>
public sealed record GroundZone : Zone
{
    /// <summary>In cm. More than 30 m is a wrong unit.</summary>
    internal const double MaxPgd = 3000;

    /// <summary>In m/s: from the softest soil to the hardest rock.</summary>
    internal const double MinVs30 = 100;
    internal const double MaxVs30 = 3000;

    /// <summary>In m. A greater depth to groundwater is a wrong unit, or a mark for no data.</summary>
    internal const double MaxGroundwaterDepth = 500;

    /// <summary>A zone within an outline.</summary>
    /// <param name="outline">At least three corners. It need not return to the first.</param>
    /// <exception cref="Text.InputException">The outline crosses itself, or is not on Earth.</exception>
    public GroundZone(IEnumerable<GeoPoint> outline)
        : base(MapFeature.Polygon(outline)) { }

    internal GroundZone(MapFeature feature)
        : base(feature) { }

    /// <summary>What <see cref="PipeData.Zone"/> calls it.</summary>
    public string? Name { get; init; }

    /// <summary>Permanent ground deformation in cm. Its repairs add to those of shaking.</summary>
    public double? Pgd { get; init; }

    /// <summary>The probability that it liquefies, as a whole, and so deforms. If null and it has no class, the deformation is certain.</summary>
    public double? LiquefactionProbability { get; init; }

    /// <summary>
    /// Its class on a map of liquefaction. Hazus's method then gives whichever of <see cref="Pgd"/> and
    /// <see cref="LiquefactionProbability"/> is null, from each realization's PGA and the magnitude.
    /// </summary>
    public Susceptibility? Susceptibility { get; init; }

    /// <summary>The depth to groundwater in m, which lowers the chance that a <see cref="Susceptibility"/> gives.</summary>
    public double? GroundwaterDepth { get; init; }

    /// <summary>The speed of shear waves in its top 30 m, in m/s, for a <see cref="Rupture"/>.</summary>
    public double? Vs30 { get; init; }

    /// <summary>For the repair model <c>isoyama</c>.</summary>
    public Landform? Landform { get; init; }

    internal Ground Ground =>
        new(Pgd, LiquefactionProbability, Vs30, Landform)
        {
            Susceptibility = Susceptibility,
            GroundwaterDepth = GroundwaterDepth,
            LiquefiesWith = LiquefactionProbability is null && Susceptibility is null ? null : Feature,
            MovesWith = Pgd is null && Susceptibility is null ? null : Feature,
        };

    internal override void Check()
    {
        if (Ground == Ground.Unknown)
            throw Feature.Error(
                "it has no PGD, liquefaction, susceptibility, groundwater, Vs30 or landform, so it would do nothing."
            );
        CheckRange("PGD", Pgd, 0, MaxPgd);
        CheckRange("probability of liquefaction", LiquefactionProbability, 0, 1);
        CheckRange("depth to groundwater", GroundwaterDepth, 0, MaxGroundwaterDepth);
        if (Susceptibility is { } susceptibility && !Enum.IsDefined(susceptibility))
            throw Feature.Error($"its susceptibility {susceptibility} is not known.");
        CheckRange("Vs30", Vs30, MinVs30, MaxVs30);
        if (Landform is { } landform && !Enum.IsDefined(landform))
            throw Feature.Error($"its landform {landform} is not known.");
    }
}
