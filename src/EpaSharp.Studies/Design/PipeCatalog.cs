using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Text;

namespace EpaSharp.Studies.Design;

/// <summary>The built-in lists of sizes, priced by a law.</summary>
public static class PipeCatalog
{
    /// <summary>In mm: diameters that differ by less are the same size, in other units or to fewer digits.</summary>
    internal const double DiameterTolerance = 0.01;

    /// <summary>In mm. What lies outside comes from a wrong unit.</summary>
    internal const double MinDiameter = 1;
    internal const double MaxDiameter = 10_000;
    internal const double MaxCostPerMetre = 1e15;

    /// <summary>The PN 16 tables of Boumessenegh's course, in mm.</summary>
    private static readonly (double Nominal, double Internal)[] PvcSizes =
    [
        (50, 42.6),
        (63, 53.6),
        (75, 63.8),
        (90, 76.8),
        (110, 93.8),
        (125, 102.2),
        (140, 114.6),
    ];
    private static readonly (double Nominal, double Internal)[] HdpeSizes =
    [
        (25, 19),
        (32, 24.8),
        (40, 31),
        (50, 38.8),
        (63, 48.8),
        (75, 58.2),
    ];
    private static readonly double[] StandardDiameters =
    [
        50,
        65,
        80,
        100,
        125,
        150,
        200,
        250,
        300,
        350,
        400,
        450,
        500,
        600,
        700,
        800,
        900,
        1000,
        1200,
    ];

    /// <summary>PVC of PN 16, from DN 50 to DN 140.</summary>
    public static ImmutableArray<PipeSize> Pvc(CostLaw law) => Priced(PvcSizes, law);

    /// <summary>HDPE of PN 16, from DN 25 to DN 75.</summary>
    public static ImmutableArray<PipeSize> Hdpe(CostLaw law) => Priced(HdpeSizes, law);

    /// <summary>The round diameters from 50 to 1200 mm.</summary>
    public static ImmutableArray<PipeSize> Standard(CostLaw law) =>
        Priced(StandardDiameters.Select(diameter => (diameter, diameter)), law);

    /// <summary>That of a listed or built-in size with this bore, and otherwise the bore itself.</summary>
    internal static double NominalOf(double diameter, IEnumerable<PipeSize> listed)
    {
        var known = listed
            .Select(size => (Nominal: size.NominalDiameterMm, Internal: size.InternalDiameterMm))
            .Concat(PvcSizes)
            .Concat(HdpeSizes);
        foreach (var size in known)
        {
            if (Math.Abs(size.Internal - diameter) < DiameterTolerance)
                return size.Nominal;
        }
        return diameter;
    }

    /// <summary>Checks the sizes that a search is to choose from, and orders them from the smallest.</summary>
    internal static PipeSize[] Rising(ImmutableArray<PipeSize> sizes)
    {
        if (sizes.IsDefaultOrEmpty)
            throw new InputException("the sizes to choose from are needed.");
        foreach (var size in sizes)
        {
            SettingRange.Require("diameters", size.InternalDiameterMm, MinDiameter, MaxDiameter);
            if (!double.IsFinite(size.CostPerMetre) || size.CostPerMetre < 0)
            {
                throw new InputException(
                    Invariant($"the size of {size.InternalDiameterMm} mm cannot cost {size.CostPerMetre} a metre.")
                );
            }
        }
        if (sizes.DistinctBy(size => size.InternalDiameterMm).Count() < sizes.Length)
            throw new InputException("two of the sizes have the same diameter.");
        return [.. sizes.OrderBy(size => size.InternalDiameterMm)];
    }

    private static ImmutableArray<PipeSize> Priced(IEnumerable<(double Nominal, double Internal)> sizes, CostLaw law)
    {
        ArgumentNullException.ThrowIfNull(law);
        return [.. sizes.Select(size => law.Price(size.Internal, size.Nominal))];
    }
}
