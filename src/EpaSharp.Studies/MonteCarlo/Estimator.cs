namespace EpaSharp.Studies.MonteCarlo;

/// <summary>The mean as it stood after some of the realizations.</summary>
public readonly record struct ConvergencePoint
{
    internal ConvergencePoint(int realizations, Estimate mean, double deviation)
    {
        Realizations = realizations;
        Mean = mean;
        Deviation = deviation;
    }

    /// <summary>How many there were, failed ones included.</summary>
    public int Realizations { get; internal init; }

    /// <summary>Of those that were solved.</summary>
    public Estimate Mean { get; internal init; }

    /// <summary>Their standard deviation.</summary>
    public double Deviation { get; internal init; }
}

/// <summary>How likely a share is to reach a level.</summary>
public readonly record struct ExceedancePoint
{
    internal ExceedancePoint(double threshold, double chanceAtLeast, Estimate chanceBelow)
    {
        Threshold = threshold;
        ChanceAtLeast = chanceAtLeast;
        ChanceBelow = chanceBelow;
    }

    /// <summary>From 0 to 1.</summary>
    public double Threshold { get; internal init; }

    /// <summary>The share of the solved realizations that reach it.</summary>
    public double ChanceAtLeast { get; internal init; }

    /// <summary>The share that do not, with its interval.</summary>
    public Estimate ChanceBelow { get; internal init; }
}

/// <summary>
/// Turns a study's realizations into every mean, interval and curve that is reported of them. All realizations weigh the same,
/// and a value is null where its realization failed.
/// </summary>
/// <param name="isExact">Whether nothing is random, so that there is no sampling error.</param>
/// <param name="strata">Of the same realizations as every list of values, in the same order. Null for a plain sample.</param>
internal sealed class Estimator(bool isExact, StratumCounts? strata = null)
{
    /// <summary>An exceedance curve has a point at each hundredth.</summary>
    public const int ExceedanceSteps = 100;

    /// <summary>Keeps a share that rounding has put just under a level, such as 0.29 × 100 = 28.999…, at that level.</summary>
    private const double RoundingAllowance = 1e-7;

    /// <summary>A convergence curve has every realization up to this count.</summary>
    private const int FullyListedCount = 10_000;

    /// <summary>Beyond that, its steps are the count over this.</summary>
    private const int StepsPerCount = 1000;

    private readonly StratumCounts counts = strata ?? new StratumCounts(strata: 1);

    public RunningSample SampleOf(IEnumerable<double?> values)
    {
        var sample = new RunningSample(counts.Strata);
        foreach (var (place, value) in values.Index())
            sample.Add(value, counts.At(place));
        return sample;
    }

    /// <summary>The share of the solved realizations in each of so many equal bins from 0 to 1.</summary>
    public static double[] Histogram(IEnumerable<double?> shares, int bins)
    {
        double[] solved = [.. shares.OfType<double>()];
        double[] histogram = new double[bins];
        foreach (double share in solved)
            histogram[Math.Min(bins - 1, (int)(share * bins))] += 1.0 / solved.Length;
        return histogram;
    }

    /// <summary>The mean of a whole number that every realization has, solved or not. NaN if there are none.</summary>
    public static double MeanCount(IEnumerable<int> counts) =>
        counts.Select(count => (int?)count).Average() ?? double.NaN;

    public Estimate MeanShare(RunningSample shares) => Reported(shares.Within(0, 1));

    public Estimate MeanShare(ShareSums sums, int i) =>
        Reported(Estimate.OfShare(sums.Mean(i), SamplingVariance(sums, i), sums.Count));

    /// <summary>As <see cref="StratumCounts.SamplingVariance"/>.</summary>
    public double SamplingVariance(ShareSums sums, int i) =>
        sums.IsStratified
            ? counts.SamplingVariance(sums.Mean(i), sums.Variance(i), stratum => sums.SumInStratum(i, stratum))
            : sums.Variance(i);

    /// <summary>The solved realizations at which one of the shares has an interval of this half-width.</summary>
    public double CountFor(ShareSums sums, int i, double halfWidth) =>
        Estimate.CountFor(sums.Mean(i), SamplingVariance(sums, i), halfWidth);

    /// <summary>The mean of a quantity between 0 and a bound, from its sample's mean and sampling variance.</summary>
    public Estimate MeanWithin(double bound, double mean, double variance, long count)
    {
        if (bound == 0)
            return Estimate.Exact(mean);
        return Reported(Estimate.OfShare(mean / bound, variance / (bound * bound), count).Times(bound));
    }

    /// <summary>The mean of a quantity that is never negative.</summary>
    /// <param name="values">By realization.</param>
    /// <param name="upperBound">If null, the largest value seen stands in.</param>
    public Estimate Mean(IEnumerable<double?> values, double? upperBound)
    {
        var sample = SampleOf(values);
        if (upperBound is { } bound)
            return Reported(sample.Within(0, bound));
        var estimate = sample.Within(0, values.Max() ?? 0);
        // A sample with no spread says nothing of how large the quantity can be.
        if (sample.Moments.Variance == 0)
            estimate = estimate with { High = double.PositiveInfinity };
        return Reported(estimate);
    }

    /// <summary>The mean of a paired difference, which may have either sign. The extremes seen, and 0, stand in for its bounds.</summary>
    public Estimate MeanDifference(IReadOnlyList<double?> differences)
    {
        double lowest = Math.Min(0, differences.Min() ?? 0);
        double highest = Math.Max(0, differences.Max() ?? 0);
        return Reported(SampleOf(differences).Within(lowest, highest));
    }

    /// <summary>After every realization up to 10,000, then at steps of 0.1% of the count, and after the last.</summary>
    public ImmutableArray<ConvergencePoint> Convergence(IReadOnlyList<double?> shares)
    {
        var points = ImmutableArray.CreateBuilder<ConvergencePoint>();
        var sample = new RunningSample(counts.Strata);
        int nextListed = 1;
        for (int count = 1; count <= shares.Count; count++)
        {
            sample.Add(shares[count - 1], counts.At(count - 1));
            if (count < nextListed && count < shares.Count)
                continue;
            points.Add(new ConvergencePoint(count, MeanShare(sample), sample.Moments.Deviation));
            nextListed = count + (count < FullyListedCount ? 1 : count / StepsPerCount);
        }
        return points.ToImmutable();
    }

    /// <summary>At each hundredth from 0 to 1.</summary>
    public ImmutableArray<ExceedancePoint> Exceedance(IEnumerable<double?> shares)
    {
        // By step, and then by stratum.
        long[][] atLeast = [.. Enumerable.Range(0, ExceedanceSteps + 1).Select(_ => new long[counts.Strata])];
        foreach (var (place, share) in shares.Index())
        {
            if (share is { } known)
                atLeast[(int)(ExceedanceSteps * known + RoundingAllowance)][counts.At(place)]++;
        }
        for (int step = ExceedanceSteps - 1; step >= 0; step--)
        {
            for (int stratum = 0; stratum < counts.Strata; stratum++)
                atLeast[step][stratum] += atLeast[step + 1][stratum];
        }
        long solved = atLeast[0].Sum();
        ExceedancePoint PointAt(int step)
        {
            long reached = atLeast[step].Sum();
            double chance = (double)(solved - reached) / solved;
            double BelowIn(int stratum) => atLeast[0][stratum] - atLeast[step][stratum];
            double variance = counts.SamplingVariance(chance, chance * (1 - chance), BelowIn);
            // No share is below 0, whatever the sample.
            var below = step == 0 ? Estimate.Exact(0) : Estimate.OfShare(chance, variance, solved);
            return new ExceedancePoint((double)step / ExceedanceSteps, (double)reached / solved, Reported(below));
        }
        return [.. Enumerable.Range(0, atLeast.Length).Select(PointAt)];
    }

    private Estimate Reported(Estimate sampled) => isExact ? Estimate.Exact(sampled.Mean) : sampled;
}
