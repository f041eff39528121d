using EpaSharp.Files.Definitions;

namespace EpaSharp.Files.Earthquakes;

/// <summary>The settings that take a hazard from a raster.</summary>
internal static class RasterKeys
{
    public static readonly Setting Pgv = new(
        "pgv-raster",
        "FILE",
        "Shaking from a GeoTIFF or Esri grid of PGV, in cm/s unless a unit follows, as in FILE:in/s."
    );
    public static readonly Setting Pga = new(
        "pga-raster",
        "FILE",
        "A raster of PGA, in g unless a unit follows, where the shaking gives none."
    );
    public static readonly Setting Pgd = new(
        "pgd-raster",
        "FILE",
        "A raster of permanent ground deformation, in cm unless a unit follows."
    );
    public static readonly Setting Vs30 = new(
        "vs30-raster",
        "FILE",
        "A raster of the scenario's shear-wave speed, in m/s unless a unit follows."
    );
    public static readonly Setting Reach = new(
        "raster-reach",
        "KM",
        "How far beyond a raster of shaking a pipe may lie, and take the value at its edge (default: 0).",
        Dimension.Kilometres
    );

    /// <summary>Those that may stand beside a kind of shaking.</summary>
    public static readonly Setting[] BesideShaking = [Pga, Pgd, Vs30];

    public static bool Contains(Setting setting) => setting == Pgv || BesideShaking.Contains(setting);
}
