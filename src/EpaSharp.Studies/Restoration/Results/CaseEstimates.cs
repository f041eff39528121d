using EpaSharp.Model;
using EpaSharp.Studies.MonteCarlo;

namespace EpaSharp.Studies.Restoration;

/// <summary>Turns the sums of one case into its means, intervals and curve.</summary>
internal sealed class CaseEstimates(RestorationStudy study, Alternative alternative, CourseSums sums)
{
    private readonly Estimator estimator = sums.Estimator;
    private readonly Quake.Customers customers = study.Quake.Customers;
    private readonly RestoredRealization[] solved = [.. sums.Realizations.Where(each => each.Failure is null)];

    /// <summary>When each solved realization ended, in seconds.</summary>
    private readonly ILookup<int, long> endsByStratum = sums
        .Realizations.Index()
        .Where(each => each.Item.Failure is null)
        .ToLookup(each => sums.StratumCounts.At(each.Index), each => Seconds.FromHours(each.Item.EndHour));

    private double LongestHours => solved.Select(each => each.EndHour).DefaultIfEmpty().Max();

    public RestorationCase Result()
    {
        long curveEnd = CurveEnd();
        NodeOutage[] nodes = [.. Nodes()];
        var fires = new FireEstimates(study, sums);
        return new RestorationCase(alternative)
        {
            Realizations = [.. sums.Realizations],
            Means = RestorationMeasure.All.ToDictionary(measure => measure, MeanOf),
            Curve =
                solved.Length == 0 ? [] : [.. study.Curve.Points.TakeWhile(time => time <= curveEnd).Select(PointAt)],
            Nodes = nodes,
            Areas = [.. Areas(nodes)],
            Days = [.. Days(curveEnd)],
            Fires = [.. fires.Course()],
            FireEffects = [.. fires.Effects()],
        };
    }

    /// <summary>Nothing is known of a realization past its end unless it was restored, so the curve stops with the first that was not.</summary>
    private long CurveEnd()
    {
        var unrestored = solved.Where(each => !each.IsRestored).Select(each => each.EndHour);
        return Seconds.FromHours(unrestored.DefaultIfEmpty(LongestHours).Min());
    }

    private Estimate MeanOf(RestorationMeasure measure)
    {
        bool isNone =
            (measure == RestorationMeasure.Cost && study.Settings.Costs is null)
            || (measure == RestorationMeasure.CrewHours && alternative.Workforce is null)
            || (measure == RestorationMeasure.PersonDays && customers.TotalPopulation == 0);
        return isNone ? Estimate.Exact(0) : sums.MeanOf(measure);
    }

    private RestorationPoint PointAt(long time, int point)
    {
        double intactIndex = study.IntactCourseFor(alternative.Treatment).IndexAt(time)!.Value;
        long[] counts =
        [
            .. Enumerable
                .Range(point * CourseSums.Bins, CourseSums.Bins)
                .Select(bin => (long)(sums.Histogram.Sums[bin] / ShareSums.Unit)),
        ];

        // Those that have ended go on at the intact index.
        long ended = solved.Length - counts.Sum();
        counts[CourseSums.BinOf(intactIndex)] += ended;
        double endedShare = (double)ended / solved.Length;
        double ownMean = sums.Shortfall.Mean(point);
        double mean = ownMean + endedShare * (1 - intactIndex);
        double meanSquare =
            sums.Shortfall.Variance(point) + ownMean * ownMean + endedShare * Math.Pow(1 - intactIndex, 2);
        double variance = Math.Max(0, meanSquare - mean * mean);
        double ShortfallIn(int stratum) =>
            sums.Shortfall.SumInStratum(point, stratum) + EndedBefore(time, stratum) * (1 - intactIndex);
        double samplingVariance = sums.StratumCounts.SamplingVariance(mean, variance, ShortfallIn);
        var index = estimator.MeanWithin(1, mean, samplingVariance, solved.Length).Complement;

        double Percentile(double share) => solved.Length == 1 ? index.Mean : PercentileOf(counts, share);
        return new RestorationPoint(Seconds.ToHours(time), index)
        {
            SiDeviation = solved.Length > 1 ? Math.Sqrt(variance * solved.Length / (solved.Length - 1)) : 0,
            Percentile10 = Percentile(0.1),
            Median = Percentile(0.5),
            Percentile90 = Percentile(0.9),
            IntactSi = intactIndex,
            WaterLostLitresPerSecond = sums.WaterLost.Mean(point) * CourseSums.OutflowScale,
        };
    }

    private int EndedBefore(long time, int stratum) => endsByStratum[stratum].Count(end => end < time);

    private double PercentileOf(long[] counts, double share)
    {
        long atOrBelow = 0;
        for (int bin = 0; bin < counts.Length; bin++)
        {
            atOrBelow += counts[bin];
            if (atOrBelow >= share * solved.Length)
                return (double)bin / (CourseSums.Bins - 1);
        }
        return 1;
    }

    /// <summary>No realization is without water for longer than it runs, so the longest run seen bounds the interval.</summary>
    private Estimate HoursOf(ShareSums shares, int i, double longestHours)
    {
        double scale = Seconds.ToHours(study.Curve.End);
        // Sums hold a share to 2⁻³⁰, so a whole number of seconds comes back a little off.
        double mean = Math.Round(shares.Mean(i) * scale, 4);
        double variance = estimator.SamplingVariance(shares, i) * scale * scale;
        return estimator.MeanWithin(longestHours, mean, variance, solved.Length);
    }

    private IEnumerable<NodeOutage> Nodes()
    {
        double longestHours = LongestHours;
        foreach (var (i, node) in customers.Nodes.Index())
        {
            string id = study.Quake.Network.NodeAt(node).Id;
            yield return new NodeOutage(
                id,
                HoursOf(sums.NodeTime, i, longestHours),
                estimator.MeanShare(sums.NodeChance, i)
            )
            {
                MeanDemandLitresPerSecond = customers.MeanDraws[node] * Units.LitresPerCubicFoot,
                Population = customers.Data[i]?.Population,
                Area = customers.Data[i]?.Area,
                CriticalName = customers.Data[i]?.CriticalName,
            };
        }
    }

    private IEnumerable<AreaOutage> Areas(NodeOutage[] nodes)
    {
        double longestHours = LongestHours;
        var byArea = nodes.ToLookup(node => node.Area);
        foreach (var (area, name) in customers.Areas.Index())
        {
            double people = byArea[name].Sum(node => node.Population ?? 0);
            double personDays = byArea[name].Sum(node => (node.Population ?? 0) * node.HoursWithoutWater.Mean) / 24;
            yield return new AreaOutage(name, HoursOf(sums.AreaTime, area, longestHours), people, personDays);
        }
    }

    private IEnumerable<OutageDay> Days(long curveEnd)
    {
        int count = customers.Nodes.Length;
        int[] days = [0, .. study.Curve.MapDays.TakeWhile(day => study.Curve.SpanOfDay(day).Start < curveEnd)];
        foreach (var (frame, day) in days.Index())
            yield return new OutageDay(
                day,
                [.. Enumerable.Range(frame * count, count).Select(i => (float)sums.MapFrames.Mean(i))]
            );
    }
}
