using EpaSharp.Files.Definitions;

namespace EpaSharp.Files.Earthquakes;

/// <summary>The settings of liquefaction, and of the component of shaking that it and the repair models take.</summary>
internal static class LiquefactionKeys
{
    public static readonly Setting Groundwater = new(
        "groundwater",
        "DEPTH",
        "Metres down to groundwater, in zones with a susceptibility and no groundwater_m (default: 1.524).",
        Dimension.Metres
    );
    public static readonly Setting Independent = new(
        "independent-liquefaction",
        null,
        "Spread a zone's chance of liquefaction over its pipes, where by default it liquefies as a whole."
    );
    public static readonly Setting GeometricMean = new(
        "geometric-mean",
        null,
        "Convert a ShakeMap or raster from the larger horizontal component to the geometric mean."
    );

    public static readonly Setting[] All = [Groundwater, Independent, GeometricMean];
}
