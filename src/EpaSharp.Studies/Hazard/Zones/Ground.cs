using EpaSharp.Studies.Geography;

namespace EpaSharp.Studies.Hazard;

/// <summary>What is known of the ground at a place.</summary>
/// <param name="Pgd">Permanent deformation in cm.</param>
/// <param name="Liquefaction">The chance that it liquefies, without which it does not deform.</param>
/// <param name="Vs30">The speed of shear waves in the top 30 m, in m/s.</param>
/// <param name="Landform">For Isoyama's repair model.</param>
internal sealed record Ground(
    double? Pgd = null,
    double? Liquefaction = null,
    double? Vs30 = null,
    Landform? Landform = null
)
{
    public static readonly Ground Unknown = new();

    /// <summary>Its class on a map of liquefaction.</summary>
    public Susceptibility? Susceptibility { get; init; }

    /// <summary>In m.</summary>
    public double? GroundwaterDepth { get; init; }

    /// <summary>The polygon that gives its chance of liquefaction, and liquefies as a whole; null if none does.</summary>
    public MapFeature? LiquefiesWith { get; init; }

    /// <summary>The polygon that gives its deformation or its class; null if none does.</summary>
    public MapFeature? MovesWith { get; init; }

    public bool IsSusceptible => Susceptibility is not (null or Hazard.Susceptibility.None);

    /// <summary>Whether Hazus's method gives its deformation.</summary>
    public bool MovesByClass => IsSusceptible && Pgd is null;

    /// <summary>Whether Hazus's method gives its deformation, its chance or both.</summary>
    public bool NeedsPga => IsSusceptible && (Pgd is null || Liquefaction is null);

    /// <summary>Whether it has a deformation that is neither certain nor ruled out.</summary>
    public bool MayOrMayNotMove =>
        (Pgd > 0 || MovesByClass) && (Liquefaction is null ? IsSusceptible : Liquefaction is > 0 and < 1);

    /// <summary>Its own values, with the other's where it has none. Its class also hides the other's chance of liquefaction.</summary>
    public Ground Over(Ground other) =>
        new(
            Pgd ?? other.Pgd,
            Susceptibility is null ? Liquefaction ?? other.Liquefaction : Liquefaction,
            Vs30 ?? other.Vs30,
            Landform ?? other.Landform
        )
        {
            Susceptibility = Susceptibility ?? other.Susceptibility,
            GroundwaterDepth = GroundwaterDepth ?? other.GroundwaterDepth,
            LiquefiesWith = LiquefiesWith ?? other.LiquefiesWith,
            MovesWith = MovesWith ?? other.MovesWith,
        };
}
