namespace EpaSharp.Studies.MonteCarlo;

/// <summary>A mean over realizations, with its 95% confidence interval.</summary>
/// <param name="Mean">NaN if no realization was solved.</param>
/// <param name="Low">The interval's lower end.</param>
/// <param name="High">Its upper end.</param>
public readonly record struct Estimate(double Mean, double Low, double High)
{
    /// <summary>The normal distribution's 97.5th percentile.</summary>
    internal const double Z = 1.959963984540054;

    /// <summary>The chance that the truth may lie beyond one end.</summary>
    private const double Tail = 0.025;

    /// <summary>
    /// A study that stops when its interval is narrow stops sooner when it has seen few extremes, which would take the coverage
    /// down to 94.5%. Each end therefore allows for this much of one more extreme. The value is from exact enumeration.
    /// </summary>
    private const double StoppingAllowance = 1.0 / 3;

    /// <summary>The estimate of 1 − x, where this is that of x: the share lost, from the share served.</summary>
    internal Estimate Complement => new(1 - Mean, 1 - High, 1 - Low);

    internal double HalfWidth => (High - Low) / 2;

    internal static Estimate Exact(double value) => new(value, value, value);

    /// <summary>
    /// For a share between 0 and 1. Each end is Clopper and Pearson's, for the most lopsided sample that has this mean and
    /// variance, so it allows for rare extremes that the sample has missed. See docs/statistics.md.
    /// </summary>
    /// <param name="mean">Of the sample.</param>
    /// <param name="variance">The mean squared distance from that mean.</param>
    /// <param name="count">The sample's size, which need not be whole if it is weighted.</param>
    internal static Estimate OfShare(double mean, double variance, double count)
    {
        if (count <= 0 || double.IsNaN(count))
            return Exact(double.NaN);
        double share = Math.Clamp(mean, 0, 1);
        double spread = Math.Min(Math.Max(0, variance), share * (1 - share));
        double low = LowerEnd(share, spread, count);
        double high = 1 - LowerEnd(1 - share, spread, count);
        return new Estimate(mean, Math.Min(low, mean), Math.Max(high, mean));
    }

    internal static Estimate OfProportion(long hits, long count)
    {
        double share = (double)hits / count;
        return OfShare(share, share * (1 - share), count);
    }

    /// <summary>The size of sample at which a share with this mean and variance has an interval of this half-width.</summary>
    internal static double CountFor(double mean, double variance, double halfWidth)
    {
        bool IsEnough(double count) => OfShare(mean, variance, count).HalfWidth <= halfWidth;
        if (double.IsNaN(mean))
            return double.NaN;
        const double MaxCountable = 1e15;
        double enough = 1;
        while (enough < MaxCountable && !IsEnough(enough))
            enough *= 2;
        double tooFew = Math.Floor(enough / 2);
        while (enough - tooFew > 1)
        {
            double middle = Math.Floor((tooFew + enough) / 2);
            if (IsEnough(middle))
                enough = middle;
            else
                tooFew = middle;
        }
        return enough;
    }

    /// <summary>The ends are added too, which holds however the two errors are correlated.</summary>
    internal Estimate Plus(Estimate other) => new(Mean + other.Mean, Low + other.Low, High + other.High);

    internal Estimate Times(double factor) => new(factor * Mean, factor * Low, factor * High);

    /// <summary>Of two quantities that are not negative. The ends are multiplied too, which holds however the errors are correlated.</summary>
    internal Estimate Times(Estimate other) => new(Mean * other.Mean, Low * other.Low, High * other.High);

    /// <summary>A sample of zeros and of one other level has mean m and variance v if the level is m + v/m.</summary>
    private static double LowerEnd(double mean, double variance, double count)
    {
        if (mean == 0)
            return 0;
        double level = mean + variance / mean;
        double atLevel = count * mean / level;
        double zeros = count - atLevel;
        double allowance = StoppingAllowance * Math.Min(1, zeros);
        // With no zeros this is exact, where the approximation is slightly too narrow.
        double withoutZeros = Math.Pow(Tail, 1 / atLevel);
        return level * Math.Min(withoutZeros, LowerBetaQuantile(atLevel, zeros + allowance + 1));
    }

    /// <summary>
    /// The 2.5th percentile of Beta(a, b) for b ≥ 1, by Paulson's approximation of the F distribution. A root search
    /// would be too slow for every node of a city. With A = 1/9a, B = 1/9b and y³ = (x/a)/((1 − x)/b), the quantity
    /// ((1 − B)·y − (1 − A))/√(B·y² + A) is standard normal, which is a quadratic in y.
    /// </summary>
    private static double LowerBetaQuantile(double a, double b)
    {
        double varianceA = 1 / (9 * a);
        double varianceB = 1 / (9 * b);
        double meanA = 1 - varianceA;
        double meanB = 1 - varianceB;
        double discriminant = meanA * meanA * varianceB + meanB * meanB * varianceA - Z * Z * varianceA * varianceB;
        double y = (meanA * meanB - Z * Math.Sqrt(discriminant)) / (meanB * meanB - Z * Z * varianceB);
        double odds = Math.Max(0, y * y * y) * a / b;
        return odds / (1 + odds);
    }
}
