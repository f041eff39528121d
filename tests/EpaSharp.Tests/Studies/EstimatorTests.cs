using EpaSharp.Studies.MonteCarlo;
using MathNet.Numerics.Distributions;

namespace EpaSharp.Tests.Studies;

/// <summary>Means, intervals and curves of samples that are small enough to work by hand.</summary>
internal sealed class EstimatorTests
{
    /// <summary>How far Paulson's approximation may be from the exact quantile, for the samples here.</summary>
    private const double QuantileError = 5e-4;

    /// <summary>Clopper and Pearson's ends for 30 hits in 100, each with the allowance of a third of an extreme.</summary>
    private static readonly double Low = Beta.InvCDF(30, 70 + 4.0 / 3, 0.025);
    private static readonly double High = Beta.InvCDF(30 + 4.0 / 3, 70, 0.975);

    private readonly Estimator estimator = new(isExact: false);

    [Test]
    public void MomentsLeaveFailuresOut()
    {
        var moments = estimator.SampleOf([2, 4, 4, null, 4, 5, 5, 7, 9]).Moments;
        Assert.That(moments.Mean, Is.EqualTo(5).Within(1e-12));
        Assert.That(moments.Variance, Is.EqualTo(4).Within(1e-12));
        Assert.That(moments.Deviation, Is.EqualTo(Math.Sqrt(32.0 / 7)).Within(1e-12));
        Assert.That(estimator.SampleOf([3]).Moments.Deviation, Is.Zero);
        Assert.That(Estimator.MeanCount([1, 2, 6]), Is.EqualTo(3));
    }

    [Test]
    public void NothingSolvedHasNoMean()
    {
        Assert.That(estimator.SampleOf([null]).Moments.Mean, Is.NaN);
        Assert.That(estimator.SampleOf([null]).Moments.Deviation, Is.NaN);
        Assert.That(Estimator.MeanCount([]), Is.NaN);
        Assert.That(Estimate.OfShare(0.5, 0, count: 0), Is.EqualTo(Estimate.Exact(double.NaN)));
        Assert.That(Estimate.CountFor(double.NaN, double.NaN, 0.01), Is.NaN);
    }

    [Test]
    public void IntervalScalesWithTheBounds()
    {
        AssertThirtyInAHundred(estimator.SampleOf(ThirtyOf(30, rest: 10)).Moments.Within(10, 30), min: 10, range: 20);
        AssertThirtyInAHundred(estimator.MeanWithin(20, mean: 6, variance: 84, count: 100), range: 20);
        AssertThirtyInAHundred(estimator.Mean(ThirtyOf(20, rest: 0), upperBound: 20), range: 20);
        AssertThirtyInAHundred(estimator.Mean(ThirtyOf(20, rest: 0), upperBound: null), range: 20);
        Assert.That(estimator.MeanWithin(0, 0, 0, 100), Is.EqualTo(new Estimate(0, 0, 0)));
    }

    /// <summary>The lower end is that of the proportion that is not zero, times the one other level.</summary>
    [Test]
    public void LowerEndFollowsTheSpreadAndNotTheBound()
    {
        var ofValues = estimator.Mean(ThirtyOf(5, rest: 0), upperBound: 20);
        var ofMoments = estimator.MeanWithin(20, mean: 1.5, variance: 25 * 0.21, count: 100);
        Assert.That(new[] { ofValues.Low, ofMoments.Low }, Is.All.EqualTo(5 * Low).Within(5 * QuantileError));
    }

    /// <summary>With no hit in n, the upper end is the chance p at which (1 − p)ⁿ = 0.025.</summary>
    [Test]
    public void SampleOfZerosHasAnUpperEndOnlyUnderABound()
    {
        var zeros = ThirtyOf(0, rest: 0);
        Assert.That(estimator.Mean(zeros, 20).High, Is.EqualTo(20 * (1 - Math.Pow(0.025, 0.01))).Within(1e-9));
        Assert.That(estimator.Mean(zeros, null), Is.EqualTo(new Estimate(0, 0, double.PositiveInfinity)));
    }

    [Test]
    public void CountForNoLossIsTheClosedForm([Values(0.001, 0.01, 0.03, 0.1)] double halfWidth) =>
        Assert.That(
            Estimate.CountFor(mean: 1, variance: 0, halfWidth),
            Is.EqualTo(Math.Ceiling(Math.Log(0.025) / Math.Log(1 - 2 * halfWidth)))
        );

    [Test]
    public void VarianceCountsAsNoMoreThanAShareCanHave() =>
        AssertThirtyInAHundred(Estimate.OfShare(mean: 0.3, variance: 1, count: 100));

    [Test]
    public void ArithmeticMovesBothEnds()
    {
        var share = new Estimate(0.5, 0.25, 0.625);
        Assert.That(share.Complement, Is.EqualTo(new Estimate(0.5, 0.375, 0.75)));
        Assert.That(share.Plus(new Estimate(2, 1, 4)), Is.EqualTo(new Estimate(2.5, 1.25, 4.625)));
    }

    [Test]
    public void HistogramPutsFullServiceInItsLastBin() =>
        Assert.That(Estimator.Histogram([0, 0.3, null, 0.8, 1], bins: 4), Is.EqualTo(new[] { 0.25, 0.25, 0, 0.5 }));

    [Test]
    public void ExceedanceCountsAShareAtItsOwnLevel()
    {
        var curve = estimator.Exceedance([null, .. ThirtyOf(0.29, rest: 1)]);
        Assert.That(
            curve.Select(point => point.Threshold),
            Is.EqualTo(Enumerable.Range(0, 101).Select(i => i / 100.0))
        );
        Assert.That(curve[..30].Select(point => point.ChanceAtLeast), Is.All.EqualTo(1));
        Assert.That(curve[30..].Select(point => point.ChanceAtLeast), Is.All.EqualTo(0.7));
        Assert.That(curve[0].ChanceBelow, Is.EqualTo(new Estimate(0, 0, 0)));
        AssertThirtyInAHundred(curve[30].ChanceBelow);
    }

    [Test]
    public void ConvergenceThinsOutAfterTenThousandAndEndsAtTheLast()
    {
        var points = estimator.Convergence([1, null, 0, .. Enumerable.Repeat<double?>(0.5, 10_022)]);
        Assert.That(points[..3].Select(point => point.Mean.Mean), Is.EqualTo(new[] { 1, 1, 0.5 }));
        int[] lastCounts = [9_999, 10_000, 10_010, 10_020, 10_025];
        Assert.That(points[9_998..].Select(point => point.Realizations), Is.EqualTo(lastCounts));
    }

    [Test]
    public void NothingRandomHasNoSamplingError() =>
        Assert.That(new Estimator(isExact: true).Mean([4], 20), Is.EqualTo(new Estimate(4, 4, 4)));

    /// <summary>The shares 1/4, 1/2 and 3/4 have a mean of 1/2 and a variance of 1/24.</summary>
    [Test]
    public void SumsAgreeHoweverTheyAreAdded()
    {
        var sums = new ShareSums(2);
        sums.Add([0, 0.25f]);
        sums.AddAt(1, 0.5);
        sums.Count++;
        var shard = new ShareSums(2);
        shard.Add([1, 0.75f]);
        sums.Add(shard);
        Assert.That(sums.Mean(0), Is.EqualTo(1.0 / 3).Within(1e-9));
        Assert.That(sums.Mean(1), Is.EqualTo(0.5).Within(1e-9));
        Assert.That(sums.Variance(1), Is.EqualTo(1.0 / 24).Within(1e-9));
    }

    private static double?[] ThirtyOf(double value, double rest) =>
        [.. Enumerable.Range(0, 100).Select(i => i < 30 ? value : rest)];

    private static void AssertThirtyInAHundred(Estimate found, double min = 0, double range = 1)
    {
        double[] shares = Array.ConvertAll([found.Mean, found.Low, found.High], value => (value - min) / range);
        Assert.That(shares, Is.EqualTo(new[] { 0.3, Low, High }).Within(QuantileError));
    }
}
