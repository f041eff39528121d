using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Quake;

namespace EpaSharp.Studies.Restoration;

/// <summary>One measure of a restoration, beside that of the same realizations with no fires.</summary>
/// <param name="Measure">Which.</param>
/// <param name="WithoutFires">Its mean with no fires.</param>
/// <param name="Added">The mean of what the fires add to it in each realization.</param>
/// <param name="IsReached">False for a time that some realization ended before, with the fires or without.</param>
internal sealed record FireEffect(RestorationMeasure Measure, double WithoutFires, Estimate Added, bool IsReached);

/// <summary>Turns the sums of one case into what its fires get, and what they cost.</summary>
internal sealed class FireEstimates(RestorationStudy study, CourseSums sums)
{
    private static readonly RestorationMeasure[] Compared =
    [
        RestorationMeasure.ResilienceLoss,
        RestorationMeasure.PersonDays,
        RestorationMeasure.HoursTo95,
        RestorationMeasure.WaterLost,
    ];

    private readonly RestoredRealization[] solved = [.. sums.Realizations.Where(each => each.Failure is null)];

    /// <summary>
    /// Each fire at each point of the curve, until all are out in every realization. Nothing is known of a fire that still burns
    /// when its realization ends, so they stop with the first that ends so.
    /// </summary>
    public IEnumerable<FireService> Course()
    {
        if (sums.Fires is not { } fires || solved.Length == 0)
            yield break;
        for (int point = 0; point < study.Curve.Points.Length && sums.FiresUnknown.Sums[point] == 0; point++)
        {
            FireService[] atPoint = [.. fires.ResultsAt(point, sums.Estimator)];
            foreach (var fire in atPoint)
                yield return fire;
            if (atPoint.All(fire => fire.PutOutShare == 1))
                yield break;
        }
    }

    public IEnumerable<FireEffect> Effects() =>
        sums.Fires is null || solved.Length == 0 ? [] : Compared.Select(EffectOn);

    private FireEffect EffectOn(RestorationMeasure measure)
    {
        double? Added(RestoredRealization each) =>
            each.Failure is null ? each[measure] - each.WithoutFires()[measure] : null;
        return new FireEffect(
            measure,
            solved.Average(each => each.WithoutFires()[measure]),
            sums.Estimator.MeanDifference([.. sums.Realizations.Select(Added)]),
            IsReached: !solved.Any(each => each.IsUnreached(measure) || each.WithoutFires().IsUnreached(measure))
        );
    }
}
