using EpaSharp.Model;
using EpaSharp.Text;

namespace EpaSharp.Studies.Hazard;

/// <summary>
/// Hazus's chance of liquefaction, lateral spread and settlement in an earthquake of one magnitude. PGA is in g.
/// docs/methods.md names the sources, and says where they differ.
/// </summary>
internal sealed class HazusLiquefaction
{
    /// <summary>The prefix of its coefficients.</summary>
    public const string Group = "liquefaction";

    /// <summary>In m: the 5 ft that Hazus's chances are drawn for.</summary>
    public const double DefaultGroundwaterDepth = 1.524;

    /// <summary>Hazus's curve of lateral spread ends where the PGA is this many times the threshold.</summary>
    public const double EndOfCurve = 4;

    private const double CmPerInch = 2.54;

    /// <summary>The classes that can liquefy, from the least.</summary>
    public static readonly Susceptibility[] Susceptible =
    [
        Susceptibility.VeryLow,
        Susceptibility.Low,
        Susceptibility.Moderate,
        Susceptibility.High,
        Susceptibility.VeryHigh,
    ];

    private readonly Dictionary<Susceptibility, Soil> soils;

    /// <summary>K_M, which divides the chance.</summary>
    private readonly double magnitudeDivisor;

    /// <summary>K_Δ, times the user's own factor.</summary>
    private readonly double spreadFactor;

    private readonly double groundwaterIntercept;
    private readonly double groundwaterPerFoot;
    private readonly double inchesToRatio2;
    private readonly double inchesToRatio3;
    private readonly double inchesBeyond;

    public HazusLiquefaction(double magnitude, Coefficients coefficients)
    {
        double Value(string name) => coefficients[$"{Group}.{name}"];
        double Cubic(string name) =>
            Enumerable.Range(0, 4).Sum(power => Value(Invariant($"{name}.m{power}")) * Math.Pow(magnitude, power));
        Soil SoilOf(string name) =>
            new(
                Value($"slope.{name}"),
                Value($"offset.{name}"),
                Value($"share.{name}"),
                Value($"threshold-g.{name}"),
                Value($"settlement-in.{name}")
            );
        soils = Susceptible.ToDictionary(each => each, each => SoilOf(each.Name()));
        magnitudeDivisor = Cubic("km");
        // The cubic is negative below a magnitude of about 4.1.
        spreadFactor = Value("spread.factor") * Math.Max(0, Cubic("k-delta"));
        groundwaterIntercept = Value("kw.intercept");
        groundwaterPerFoot = Value("kw.per-ft");
        inchesToRatio2 = Value("spread.to-2");
        inchesToRatio3 = Value("spread.to-3");
        inchesBeyond = Value("spread.beyond");
        MaxRatio = Value("spread.max-ratio");
        if (magnitudeDivisor <= 0 || groundwaterIntercept <= 0 || soils.Values.Any(soil => soil.Threshold <= 0))
        {
            throw new InputException(
                "the coefficients liquefaction.km, .kw.intercept and .threshold-g divide, so they must come to more than 0."
            );
        }
    }

    public static CoefficientTable Published { get; } = Tabulate();

    /// <summary>The <see cref="Ratio"/> beyond which lateral spread grows no more.</summary>
    public double MaxRatio { get; }

    /// <summary>P = P[liquefaction | PGA]·P_ml / (K_M·K_w), with the depth in m.</summary>
    public double Chance(Susceptibility susceptibility, double pga, double groundwaterDepth)
    {
        if (!soils.TryGetValue(susceptibility, out var soil))
            return 0;
        double ofSusceptibleSoil = Math.Clamp(soil.Slope * pga - soil.Offset, 0, 1);
        double groundwaterDivisor = groundwaterIntercept + groundwaterPerFoot * groundwaterDepth / Units.MetresPerFoot;
        return Math.Min(1, ofSusceptibleSoil * soil.Share / (magnitudeDivisor * groundwaterDivisor));
    }

    /// <summary>The PGA over that at which the class begins to liquefy.</summary>
    public double Ratio(Susceptibility susceptibility, double pga) =>
        soils.TryGetValue(susceptibility, out var soil) ? pga / soil.Threshold : 0;

    /// <summary>In cm, if the ground liquefies: K_Δ times a line through 0, 12, 30 and 100 in at ratios of 1, 2, 3 and 4.</summary>
    public double LateralSpread(Susceptibility susceptibility, double pga)
    {
        double ratio = Math.Min(MaxRatio, Ratio(susceptibility, pga));
        double inches =
            inchesToRatio2 * Math.Clamp(ratio - 1, 0, 1)
            + inchesToRatio3 * Math.Clamp(ratio - 2, 0, 1)
            + inchesBeyond * Math.Max(0, ratio - 3);
        return Math.Min(GroundZone.MaxPgd, spreadFactor * inches * CmPerInch);
    }

    /// <summary>In cm, if the ground liquefies.</summary>
    public double Settlement(Susceptibility susceptibility) =>
        soils.TryGetValue(susceptibility, out var soil) ? soil.SettlementInches * CmPerInch : 0;

    private static CoefficientTable Tabulate()
    {
        var table = new CoefficientTable();
        void AddByClass(string name, params double[] row)
        {
            foreach (var (susceptibility, value) in Susceptible.Zip(row))
                table.Add($"{name}.{susceptibility.Name()}", value);
        }
        void AddCubic(string name, params double[] byPower)
        {
            foreach (var (power, value) in byPower.Index())
                table.Add(Invariant($"{name}.m{power}"), value);
        }
        // Very low, low, moderate, high, very high.
        AddByClass("slope", 4.16, 5.57, 6.67, 7.67, 9.09);
        AddByClass("offset", 1.08, 1.18, 1, 0.92, 0.82);
        AddByClass("share", 0.02, 0.05, 0.1, 0.2, 0.25);
        AddByClass("threshold-g", 0.26, 0.21, 0.15, 0.12, 0.09);
        AddByClass("settlement-in", 0, 1, 2, 6, 12);
        AddCubic("km", 2.9188, -0.2055, -0.0267, 0.0027);
        AddCubic("k-delta", -0.9835, 0.4698, -0.0914, 0.0086);
        table.Add("kw.intercept", 0.93).Add("kw.per-ft", 0.022);
        table.Add("spread.to-2", 12).Add("spread.to-3", 18).Add("spread.beyond", 70);
        // OpenQuake and SimCenter carry the last piece of the line on without end.
        return table.Add("spread.max-ratio", 1000).Add("spread.factor", 1);
    }

    /// <summary>The figures of one class. Its share is P_ml, the part of a map unit that can liquefy at all.</summary>
    private sealed record Soil(double Slope, double Offset, double Share, double Threshold, double SettlementInches);
}
