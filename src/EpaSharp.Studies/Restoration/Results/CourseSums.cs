using EpaSharp.Studies.MonteCarlo;

namespace EpaSharp.Studies.Restoration;

/// <summary>What has been found in one case. A realization adds nothing past its own end, and a failed one is only listed.</summary>
internal sealed class CourseSums(RestorationStudy study)
{
    /// <summary>The index is counted in bins of a hundredth, with one more for full service.</summary>
    public const int Bins = 101;

    /// <summary>In L/s: an outflow is summed as a share of this, which no network reaches.</summary>
    public const double OutflowScale = 1 << 20;

    private readonly Quake.Customers customers = study.Quake.Customers;
    private readonly Strata strata = study.Quake.Damage.Strata;

    public StratumCounts StratumCounts { get; } = new(study.Quake.Damage.Strata.Count);

    public Estimator Estimator => field ??= new Estimator(study.IsExact, StratumCounts);

    public List<RestoredRealization> Realizations { get; } = [];

    public int Solved { get; private set; }

    public int Failed => Realizations.Count - Solved;

    /// <summary>By point of the curve: 1 − index.</summary>
    public ShareSums Shortfall { get; } = new(study.Curve.Points.Length, study.Quake.Damage.Strata.Count);

    /// <summary>By point, as a share of <see cref="OutflowScale"/>.</summary>
    public ShareSums WaterLost { get; } = new(study.Curve.Points.Length);

    /// <summary>By point, then by bin: 1 where the index falls.</summary>
    public ShareSums Histogram { get; } = new(study.Curve.Points.Length * Bins);

    /// <summary>By customer: the time without water, as a share of the longest run.</summary>
    public ShareSums NodeTime { get; } = new(study.Quake.Customers.Nodes.Length, study.Quake.Damage.Strata.Count);

    /// <summary>By customer: 1 if it was without water at all.</summary>
    public ShareSums NodeChance { get; } = new(study.Quake.Customers.Nodes.Length, study.Quake.Damage.Strata.Count);

    /// <summary>By service area: the mean of its customers' shares, weighted by their demand.</summary>
    public ShareSums AreaTime { get; } = new(study.Quake.Customers.Areas.Length, study.Quake.Damage.Strata.Count);

    public ShareSums MapFrames { get; } = new((1 + study.Curve.MapDays.Length) * study.Quake.Customers.Nodes.Length);

    /// <summary>By point of the curve. Null in a study with no fires.</summary>
    public Quake.FireSums? Fires { get; } =
        study.Quake.HasFires ? new Quake.FireSums(study.Quake, study.Curve.Points) : null;

    /// <summary>By point: 1 where a realization has ended with a fire still burning. Empty in a study with no fires.</summary>
    public ShareSums FiresUnknown { get; } = new(study.Quake.HasFires ? study.Curve.Points.Length : 0);

    /// <summary>In the order in which checkpoints hold them.</summary>
    public ShareSums[] Sums =>
        [Shortfall, WaterLost, Histogram, NodeTime, NodeChance, AreaTime, MapFrames, .. SumsOfFires];

    private ShareSums[] SumsOfFires => Fires is null ? [] : [FiresUnknown, .. Fires.Sums];

    /// <summary>Service within the tolerance of recovery counts as full.</summary>
    public static int BinOf(double index) =>
        Math.Clamp((int)((index + RecoveryWatch.Tolerance / 2) * (Bins - 1)), 0, Bins - 1);

    public void List(RestoredRealization realization)
    {
        Realizations.Add(realization);
        StratumCounts.Add(strata.Of(realization.Number), isSolved: realization.Failure is null);
        if (realization.Failure is null)
            Solved++;
    }

    /// <summary>The mean of a measure that has no known upper bound.</summary>
    public Estimate MeanOf(RestorationMeasure measure) =>
        Estimator.Mean(
            Realizations.Select(each => each.Failure is null ? each[measure] : (double?)null),
            upperBound: null
        );

    /// <summary>For the realization that was listed last.</summary>
    public void Add(ServiceCourse course)
    {
        int stratum = StratumCounts.At(Realizations.Count - 1);
        foreach (var (point, (index, waterLost)) in course.Points.Index())
        {
            Shortfall.AddAt(point, 1 - index, stratum);
            WaterLost.AddAt(point, waterLost / OutflowScale);
            Histogram.AddAt(point * Bins + BinOf(index), 1);
        }
        AddOutages(course, stratum);
        AddFires(course, stratum);
        foreach (var sums in Sums)
            sums.Count++;
    }

    /// <summary>A fire that is out stays so past the end of its realization. No other is reported that far.</summary>
    private void AddFires(ServiceCourse course, int stratum)
    {
        if (Fires is null)
            return;
        int last = course.FirePoints.Count - 1;
        bool isStillBurning = Array.Exists(course.FirePoints[last], fire => fire.IsBurning);
        for (int point = 0; point < study.Curve.Points.Length; point++)
        {
            Fires.Add(point, course.FirePoints[Math.Min(point, last)], stratum);
            if (point > last && isStillBurning)
                FiresUnknown.AddAt(point, 1);
        }
    }

    private void AddOutages(ServiceCourse course, int stratum)
    {
        int count = customers.Nodes.Length;
        // The last place is for the customers that are in no area.
        double[] weighted = new double[customers.Areas.Length + 1];
        double[] weights = new double[customers.Areas.Length + 1];
        for (int i = 0; i < count; i++)
        {
            double share = (double)course.SecondsWithoutWater[i] / study.Curve.End;
            double demand = customers.MeanDraws[customers.Nodes[i]];
            weighted[customers.AreaOf[i]] += demand * share;
            weights[customers.AreaOf[i]] += demand;
            if (share == 0)
                continue;
            NodeTime.AddAt(i, share, stratum);
            NodeChance.AddAt(i, 1, stratum);
        }
        for (int area = 0; area < customers.Areas.Length; area++)
            AreaTime.AddAt(area, weights[area] > 0 ? weighted[area] / weights[area] : 0, stratum);
        for (int i = 0; i < course.MapFrames.Length; i++)
        {
            if (course.MapFrames[i] > 0)
                MapFrames.AddAt(i, course.MapFrames[i]);
        }
    }
}
