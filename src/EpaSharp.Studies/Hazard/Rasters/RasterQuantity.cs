namespace EpaSharp.Studies.Hazard;

/// <summary>What a raster of the hazard holds, and the values that it can have.</summary>
/// <param name="Name">For messages.</param>
/// <param name="Unit">Of its values here.</param>
/// <param name="Min">A value below it is refused.</param>
/// <param name="Max">So is one above it.</param>
internal sealed record RasterQuantity(string Name, string Unit, double Min, double Max)
{
    /// <summary>The logarithm of 150 cm/s is 5, and so much in m/s has hardly been recorded.</summary>
    public static readonly RasterQuantity Pgv = new RasterQuantity("PGV", "cm/s", 0, Earthquake.MaxPgv)
    {
        UsualPeak = (5, double.PositiveInfinity),
        IfLow = "m/s or ln-cm/s",
        IfNegative = "ln-cm/s",
    };

    /// <summary>Few records pass 2 g, and a map smooths them.</summary>
    public static readonly RasterQuantity Pga = new RasterQuantity("PGA", "g", 0, Earthquake.MaxPga)
    {
        UsualPeak = (0, 2),
        IfHigh = "%g, m/s2 or cm/s2",
        IfNegative = "ln-g",
    };

    /// <summary>Ground seldom moves more than 3 m, and a map of less than 3 cm is seldom drawn.</summary>
    public static readonly RasterQuantity Pgd = new RasterQuantity("PGD", "cm", 0, GroundZone.MaxPgd)
    {
        UsualPeak = (3, double.PositiveInfinity),
        IfLow = "m or ft",
        IfHigh = "mm",
    };

    /// <summary>Maps of peat go below the least that a zone may state.</summary>
    public static readonly RasterQuantity Vs30 = new RasterQuantity("Vs30", "m/s", 30, GroundZone.MaxVs30)
    {
        IfLow = "ln-m/s",
        IfHigh = "ft/s",
    };

    /// <summary>Where no unit is stated, a highest value outside these gets a warning.</summary>
    public (double From, double To) UsualPeak { get; private init; } = (0, double.PositiveInfinity);

    /// <summary>The units that would explain values that are too low.</summary>
    public string? IfLow { get; private init; }

    /// <summary>Likewise, too high.</summary>
    public string? IfHigh { get; private init; }

    /// <summary>Likewise, below 0.</summary>
    public string? IfNegative { get; private init; }
}
