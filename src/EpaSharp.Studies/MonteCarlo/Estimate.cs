using MathNet.Numerics.Distributions;

namespace EpaSharp.Studies.MonteCarlo;

/// <summary>A mean over realizations, with its 95% confidence interval.</summary>
/// <param name="Mean">NaN if no realization was solved.</param>
/// <param name="Low">The interval's lower end.</param>
/// <param name="High">Its upper end.</param>
public readonly record struct Estimate(double Mean, double Low, double High)
{
    /// <summary>The normal distribution's 97.5th percentile.</summary>
    internal const double Z = 1.959963984540054;

    /// <summary>Of one less this share.</summary>
    internal Estimate Complement => new(1 - Mean, 1 - High, 1 - Low);

    internal static Estimate Exact(double value) => new(value, value, value);

    /// <summary>
    /// For a share between 0 and 1: Wilson's score interval, with the observed variance in place of p(1 − p). It keeps a
    /// width where every realization gave 0 or 1.
    /// </summary>
    internal static Estimate OfShare(double mean, double variance, long count)
    {
        double prior = Z * Z / count,
            centre = (mean + prior / 2) / (1 + prior);
        double half = Z * Math.Sqrt((Math.Max(0, variance) + prior / 4) / count) / (1 + prior);
        return new(mean, Math.Clamp(centre - half, 0, mean), Math.Clamp(centre + half, mean, 1));
    }

    internal static Estimate OfProportion(long hits, long count) =>
        count == 0 ? Exact(double.NaN) : OfShare((double)hits / count, (double)hits * (count - hits) / count / count, count);
}

/// <summary>The running mean and spread of a sample (Welford). The same values in the same order give the same bits.</summary>
internal struct Moments
{
    private const int LargeSample = 100;
    private double mean,
        squares;

    public long Count { get; private set; }

    public readonly double Mean => Count > 0 ? mean : double.NaN;

    public readonly double Deviation =>
        Count > 1 ? Math.Sqrt(squares / (Count - 1))
        : Count == 1 ? 0
        : double.NaN;

    /// <summary>Of Student's 95% interval of the mean; infinite until there are two values.</summary>
    public readonly double HalfWidth => Count > 1 ? StudentQuantile(Count - 1) * Deviation / Math.Sqrt(Count) : double.PositiveInfinity;

    public void Add(double value)
    {
        double offset = value - mean;
        mean += offset / ++Count;
        squares += offset * (value - mean);
    }

    public readonly Estimate Within(double least, double most) =>
        new(Mean, Math.Max(least, Mean - HalfWidth), Math.Min(most, Mean + HalfWidth));

    /// <summary>For large samples, two terms of the series in 1/n are good to 3e-6 and far cheaper than a root search.</summary>
    private static double StudentQuantile(long freedom)
    {
        const double Z = Estimate.Z,
            Z2 = Z * Z;
        return freedom < LargeSample
            ? StudentT.InvCDF(0, 1, freedom, 0.975)
            : Z + Z * (Z2 + 1) / (4.0 * freedom) + Z * (5 * Z2 * Z2 + 16 * Z2 + 3) / (96.0 * freedom * freedom);
    }
}
