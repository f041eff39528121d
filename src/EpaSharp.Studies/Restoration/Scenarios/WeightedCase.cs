using EpaSharp.Studies.MonteCarlo;

namespace EpaSharp.Studies.Restoration;

/// <summary>How many realizations failed, and how many ended before each time, in a case that does not list them.</summary>
internal sealed record RealizationCounts(int Failed, IReadOnlyDictionary<RestorationMeasure, int> Unreached);

/// <summary>
/// One case, averaged over scenarios by their shares of all earthquakes. Scenarios may use the same random numbers, so the
/// ends of their intervals are averaged too, which holds however their errors are correlated.
/// </summary>
internal sealed class WeightedCase(Alternative alternative)
{
    private readonly Dictionary<RestorationMeasure, Estimate> means = RestorationMeasure.All.ToDictionary(
        measure => measure,
        _ => Estimate.Exact(0)
    );
    private readonly Dictionary<RestorationMeasure, int> unreached = RestorationMeasure.All.ToDictionary(
        measure => measure,
        _ => 0
    );
    private readonly List<PointSum> points = [];
    private readonly OrderedDictionary<string, NodeOutage> nodes = [];
    private readonly OrderedDictionary<string, AreaOutage> areas = [];

    /// <summary>By day, then by a node's ID.</summary>
    private readonly SortedDictionary<int, Dictionary<string, double>> days = [];

    /// <summary>Of each curve: its length, and how far below its last mean the truth may lie, times its share.</summary>
    private readonly List<(int Points, double Doubt)> curveEnds = [];

    /// <summary>Nothing is known past the end of a curve that was cut short.</summary>
    private int knownPoints = int.MaxValue;
    private int failed;

    public void Add(RestorationCase found, double share)
    {
        failed += found.Failed;
        // A scenario that never happens must not make the sum unknown by having no solution.
        if (share == 0)
            return;
        foreach (var measure in RestorationMeasure.All)
        {
            means[measure] = means[measure].Plus(found.Mean(measure).Times(share));
            unreached[measure] += found.TimeOf(measure).Unreached;
        }
        AddCurve(found, share);
        AddPlaces(found, share);
        AddDays(found, share);
    }

    public RestorationCase Result()
    {
        double DoubtAt(int place) => curveEnds.Where(end => end.Points <= place).Sum(end => end.Doubt);
        RestorationPoint[] curve = [.. points.Take(knownPoints).Select((point, place) => point.Mean(DoubtAt(place)))];
        double lastHour = curve.Length > 0 ? curve[^1].Hour : 0;
        var knownDays = days.Where(day => 24 * (day.Key - 1) < lastHour);
        float[] SharesOf(Dictionary<string, double> byId) =>
            [.. nodes.Keys.Select(id => (float)byId.GetValueOrDefault(id))];
        return new RestorationCase(alternative)
        {
            Means = new Dictionary<RestorationMeasure, Estimate>(means),
            Unlisted = new RealizationCounts(failed, new Dictionary<RestorationMeasure, int>(unreached)),
            Curve = curve,
            Nodes = [.. nodes.Values],
            Areas = [.. areas.Values],
            Days = [.. knownDays.Select(day => new OutageDay(day.Key, SharesOf(day.Value)))],
        };
    }

    private void AddCurve(RestorationCase found, double share)
    {
        bool isCutShort = found.Realizations.Any(each => each.Failure is null && !each.IsRestored);
        if (isCutShort || found.Curve.Count == 0)
            knownPoints = Math.Min(knownPoints, found.Curve.Count);
        if (found.Curve is [.., var last])
            curveEnds.Add((found.Curve.Count, share * (last.Si.Mean - last.Si.Low)));
        foreach (var (place, point) in found.Curve.Index())
        {
            if (place == points.Count)
                points.Add(new PointSum(point.Hour));
            points[place].Add(point, share);
        }
    }

    private void AddPlaces(RestorationCase found, double share)
    {
        foreach (var node in found.Nodes)
        {
            var sum = nodes.GetValueOrDefault(node.Id) ?? new NodeOutage(node.Id, Estimate.Exact(0), Estimate.Exact(0));
            nodes[node.Id] = node with
            {
                HoursWithoutWater = sum.HoursWithoutWater.Plus(node.HoursWithoutWater.Times(share)),
                ChanceWithoutWater = sum.ChanceWithoutWater.Plus(node.ChanceWithoutWater.Times(share)),
            };
        }
        foreach (var area in found.Areas)
        {
            var sum = areas.GetValueOrDefault(area.Name) ?? new AreaOutage(area.Name, Estimate.Exact(0), 0, 0);
            areas[area.Name] = area with
            {
                HoursWithoutWater = sum.HoursWithoutWater.Plus(area.HoursWithoutWater.Times(share)),
                PersonDaysWithoutWater = sum.PersonDaysWithoutWater + share * area.PersonDaysWithoutWater,
            };
        }
    }

    private void AddDays(RestorationCase found, double share)
    {
        foreach (var day in found.Days)
        {
            days.TryAdd(day.Day, []);
            var sums = days[day.Day];
            foreach (var (node, dryShare) in found.Nodes.Zip(day.SharesWithoutWater))
                sums[node.Id] = sums.GetValueOrDefault(node.Id) + share * dryShare;
        }
    }

    /// <summary>One moment, over the scenarios whose curves reach it.</summary>
    private sealed class PointSum(double hour)
    {
        private double running;
        private Estimate si;
        private double meanSquare;
        private double intactSi;
        private double waterLost;

        public void Add(RestorationPoint point, double share)
        {
            running += share;
            si = si.Plus(point.Si.Times(share));
            meanSquare += share * (point.Si.Mean * point.Si.Mean + point.SiDeviation * point.SiDeviation);
            intactSi += share * point.IntactSi;
            waterLost += share * point.WaterLostLitresPerSecond;
        }

        /// <summary>Scenarios that are restored go on at the intact index of the others, which is their own if all strike at one hour.</summary>
        /// <param name="doubt">How far below that they may lie, since a larger sample might have held a slower realization.</param>
        public RestorationPoint Mean(double doubt)
        {
            double intact = intactSi / running;
            double restored = Math.Max(0, 1 - running);
            double served = restored * intact;
            var mean = si.Plus(new Estimate(served, Math.Max(0, served - doubt), served));
            double variance = meanSquare + restored * intact * intact - mean.Mean * mean.Mean;
            return new RestorationPoint(hour, mean)
            {
                SiDeviation = Math.Sqrt(Math.Max(0, variance)),
                Percentile10 = double.NaN,
                Median = double.NaN,
                Percentile90 = double.NaN,
                IntactSi = intact,
                WaterLostLitresPerSecond = waterLost,
            };
        }
    }
}
