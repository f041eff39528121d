namespace EpaSharp.Studies.Reliability;

/// <summary>
/// Corrects first-order results junction by junction, so that where the sample was taken each β is the lower end of
/// the sampled one. Near there it is a guide to what another sample would confirm.
/// </summary>
internal sealed class BetaCalibration
{
    private readonly Correction[] corrections;

    /// <param name="leaks">The network and its settings.</param>
    /// <param name="firstOrder">By junction.</param>
    /// <param name="sample">Of the same leak areas.</param>
    public BetaCalibration(LeakModel leaks, NodeReliability[] firstOrder, BetaSample sample)
    {
        corrections = new Correction[firstOrder.Length];
        for (int junction = 0; junction < corrections.Length; junction++)
        {
            var node = firstOrder[junction];
            var tally = sample.Tallies[junction];
            var beta = sample.Betas[junction];
            double intact = leaks.IntactPressure(junction);
            double sampledDrop = intact - leaks.Settings.MinPressure - tally.MeanMargin;
            double meanSlope = RatioOrOne(sampledDrop, intact - node.Mean);
            bool isLarge = beta.Low >= BetaTally.LargeBeta;
            double deviation = isLarge ? tally.MeanMargin / beta.Low : tally.Deviation;
            corrections[junction] = new Correction(
                MarginAtNoPressure: tally.MeanMargin - meanSlope * node.Mean,
                meanSlope,
                DeviationFactor: RatioOrOne(deviation, node.Deviation),
                Allowance: isLarge ? 0 : Math.Min(BetaTally.LargeBeta, beta.Mean - beta.Low)
            );
        }
    }

    public double BetaOf(int junction, NodeReliability firstOrder)
    {
        var correction = corrections[junction];
        double margin = correction.MarginAtNoPressure + correction.MeanSlope * firstOrder.Mean;
        return NodeReliability.BetaOf(margin, correction.DeviationFactor * firstOrder.Deviation) - correction.Allowance;
    }

    /// <summary>Roughly what the corrected β gains when the first-order one gains 1.</summary>
    public double SlopeAt(int junction) => 1 / corrections[junction].DeviationFactor;

    private static double RatioOrOne(double sampled, double firstOrder) =>
        sampled > 0 && firstOrder > 0 ? sampled / firstOrder : 1;

    /// <summary>The margin in m is a straight line in the first-order mean pressure. The allowance is taken off β.</summary>
    private readonly record struct Correction(
        double MarginAtNoPressure,
        double MeanSlope,
        double DeviationFactor,
        double Allowance
    );
}
