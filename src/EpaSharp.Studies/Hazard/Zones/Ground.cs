using EpaSharp.Studies.Geography;

namespace EpaSharp.Studies.Hazard;

/// <summary>What is known of the ground at a place.</summary>
/// <param name="Pgd">Permanent deformation in cm.</param>
/// <param name="Liquefaction">The chance that it liquefies, by which the repairs from deformation are multiplied.</param>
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

    /// <summary>Its own values, with the other's where it has none.</summary>
    public Ground Over(Ground other) =>
        new(Pgd ?? other.Pgd, Liquefaction ?? other.Liquefaction, Vs30 ?? other.Vs30, Landform ?? other.Landform)
        {
            Susceptibility = Susceptibility ?? other.Susceptibility,
            GroundwaterDepth = GroundwaterDepth ?? other.GroundwaterDepth,
            LiquefiesWith =
                Liquefaction is null && other.Liquefaction is not null
                    ? other.LiquefiesWith
                    : LiquefiesWith ?? other.LiquefiesWith,
        };
}
