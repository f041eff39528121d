using EpaSharp.Studies.MonteCarlo;

namespace EpaSharp.Studies.Reliability;

/// <summary>
/// The sums from which one junction's sampled β and its interval follow. A margin is the pressure above the minimum,
/// in m. See docs/reliability.md.
/// </summary>
internal sealed class BetaTally
{
    /// <summary>From this β up, the sampling error is mostly the deviation's, and so is in proportion to β.</summary>
    public const double LargeBeta = 1;

    /// <summary>−ln 0.025: what a sample has not shown at all may still be expected this often in one of its size.</summary>
    private const double UnseenRealizations = 3.689;

    /// <summary>The sums are of powers of the distance from the first margin, which keeps their rounding small.</summary>
    private double firstMargin;
    private double sum;
    private double squares;
    private double cubes;
    private double fourthPowers;
    private double worstMargin;
    private long count;
    private long timesKept;

    public double MeanMargin => firstMargin + MeanOffset;

    public double Deviation => Math.Sqrt(Variance);

    public Estimate Reliability => Estimate.OfProportion(timesKept, count);

    private double MeanOffset => sum / count;

    private double Variance => Math.Max(0, squares / count - MeanOffset * MeanOffset);

    /// <summary>The lower end of β in a sample whose pressure never varies. No sample of that size shows more.</summary>
    public static double HighestBetaShownBy(int realizations) => Math.Sqrt(realizations / UnseenRealizations);

    public static double RealizationsToShow(double beta) => Math.Ceiling(UnseenRealizations * beta * beta);

    public void Add(double margin)
    {
        if (count == 0)
            firstMargin = margin;
        count++;
        double offset = margin - firstMargin;
        double square = offset * offset;
        sum += offset;
        squares += square;
        cubes += square * offset;
        fourthPowers += square * square;
        worstMargin = Math.Min(worstMargin, margin);
        if (margin >= 0)
            timesKept++;
    }

    /// <param name="failed">The realizations with no solution. The lower end takes them to be as bad as the worst.</param>
    public Estimate Beta(int failed)
    {
        double beta = NodeReliability.BetaOf(MeanMargin, Deviation);
        double lowForUnseen = BetaWithWorst(UnseenRealizations + failed);
        if (Math.Abs(beta) == NodeReliability.CertainBeta)
        {
            // A pressure that always lacks the same shows nothing of how large its deviation could be.
            return beta > 0 ? new Estimate(beta, Math.Min(beta, lowForUnseen), beta) : new Estimate(beta, beta, 0);
        }
        double halfWidth = Estimate.Z * StandardError(beta);
        return new Estimate(beta, Math.Min(beta - halfWidth, lowForUnseen), UpperEnd(beta, halfWidth));
    }

    /// <summary>
    /// A large β errs by its deviation, which a few losses can put far too high. So its upper end is that of 1/β, inverted.
    /// </summary>
    private static double UpperEnd(double beta, double halfWidth) =>
        beta < LargeBeta ? beta + halfWidth : NodeReliability.BetaOf(beta, deviation: 1 - halfWidth / beta);

    /// <summary>By the delta method, the variance of β is (1 − β·skewness + β²·(kurtosis − 1)/4)/n.</summary>
    private double StandardError(double beta)
    {
        double mean = MeanOffset;
        double third = cubes / count - 3 * mean * squares / count + 2 * Math.Pow(mean, 3);
        double fourth =
            fourthPowers / count - 4 * mean * cubes / count + 6 * mean * mean * squares / count - 3 * Math.Pow(mean, 4);
        double skewness = third / Math.Pow(Deviation, 3);
        double kurtosis = fourth / (Variance * Variance);
        double spread = 1 - beta * skewness + beta * beta * (kurtosis - 1) / 4;
        return Math.Sqrt(Math.Max(0, spread) / count);
    }

    /// <summary>If so many more realizations had the worst margin seen, or no margin where none was lower.</summary>
    private double BetaWithWorst(double added)
    {
        double share = added / (count + added);
        double drop = MeanMargin - worstMargin;
        double variance = (1 - share) * (Variance + share * drop * drop);
        return NodeReliability.BetaOf(MeanMargin - share * drop, Math.Sqrt(variance));
    }
}
