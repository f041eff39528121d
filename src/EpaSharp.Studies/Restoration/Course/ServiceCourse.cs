using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Studies.Restoration;

/// <summary>
/// Service through one realization of one case, summed as it goes. Each solve holds until the next, so the sums do not depend
/// on the spacing of the curve. It is filled in again for each realization. Times are in seconds after the earthquake.
/// </summary>
internal sealed class ServiceCourse(QuakeStudy quake, CurveTimes curve)
{
    /// <summary>A junction is without water at this share of its demand or less, as in B-City.</summary>
    public const double WithoutWaterShare = 0.5;

    /// <summary>The shares of intact service whose return is timed.</summary>
    public static readonly ImmutableArray<double> Levels = [0.5, 0.9, 0.95];

    /// <summary>An outflow that changes by less than this share in a step is taken to have changed evenly.</summary>
    private const double SmoothShare = 0.3;

    private readonly int customerCount = quake.Customers.Nodes.Length;
    private readonly int waterLostMeasure = quake.Settings.Measures.IndexOf(QuakeMeasure.WaterLost);
    private readonly List<int> withoutWater = [];
    private readonly long[] lastTimeBelow = new long[Levels.Length];
    private double waterLostNow;

    public long Time { get; private set; }

    /// <summary>At the last solve, as is the next.</summary>
    public double Index { get; private set; }

    public double IntactIndex { get; private set; }

    /// <summary>The index, and the water lost in L/s, at each point of the curve so far.</summary>
    public List<(double Index, double WaterLost)> Points { get; } = [];

    /// <summary>By point, and then by fire. Empty where no fires draw.</summary>
    public List<FireReading[]> FirePoints { get; } = [];

    /// <summary>The integral of 1 − index.</summary>
    public double SecondsLost { get; private set; }

    /// <summary>The same, for the undamaged network.</summary>
    public double IntactSecondsLost { get; private set; }

    public double LitresLost { get; private set; }

    /// <summary>By customer.</summary>
    public int[] SecondsWithoutWater { get; } = new int[quake.Customers.Nodes.Length];

    /// <summary>By frame of the map, then by customer: 1 or 0 at the strike, and then the share of each map day without water.</summary>
    public float[] MapFrames { get; } = new float[(1 + curve.MapDays.Length) * quake.Customers.Nodes.Length];

    public void Reset()
    {
        Time = 0;
        SecondsLost = 0;
        IntactSecondsLost = 0;
        LitresLost = 0;
        Points.Clear();
        FirePoints.Clear();
        Array.Clear(lastTimeBelow);
        Array.Clear(SecondsWithoutWater);
        Array.Clear(MapFrames);
    }

    /// <summary>From when on the index has stayed at one of the <see cref="Levels"/> or above; the present if it is below.</summary>
    public long TimeToLevel(int level) => lastTimeBelow[level];

    public bool IsBelowLevel(int level) => Index < Levels[level] * IntactIndex;

    /// <param name="time">Of a solve.</param>
    /// <param name="service">What it gave.</param>
    /// <param name="intactIndex">At that time.</param>
    /// <param name="isSmooth">Whether only tank levels have changed since the last solve.</param>
    public void Observe(long time, Service service, double intactIndex, bool isSmooth)
    {
        double waterLost = service.Measures[waterLostMeasure];
        if (time > Time)
        {
            bool hasDrifted = isSmooth && Math.Abs(waterLost - waterLostNow) < SmoothShare * waterLostNow;
            HoldUntil(time, hasDrifted ? (waterLostNow + waterLost) / 2 : waterLostNow);
        }
        Index = service.Si;
        IntactIndex = intactIndex;
        waterLostNow = waterLost;
        withoutWater.Clear();
        float[] shares = service.Shares;
        for (int customer = 0; customer < shares.Length; customer++)
        {
            if (shares[customer] <= WithoutWaterShare)
                withoutWater.Add(customer);
        }
    }

    /// <summary>Makes the last solve the next point of the curve.</summary>
    public void AddPoint(DamagedNetwork solved)
    {
        if (solved.Fires.All.Count > 0)
        {
            FirePoints.Add(new FireReading[solved.Fires.All.Count]);
            FireReading.ReadAll(solved.Fires, solved.State, FirePoints[^1]);
        }
        if (Points.Count == 0)
        {
            foreach (int customer in withoutWater)
                MapFrames[customer] = 1;
        }
        Points.Add((Index, waterLostNow));
    }

    private void HoldUntil(long time, double meanWaterLost)
    {
        long step = time - Time;
        SecondsLost += (1 - Index) * step;
        IntactSecondsLost += (1 - IntactIndex) * step;
        LitresLost += meanWaterLost * step;
        for (int level = 0; level < Levels.Length; level++)
        {
            if (IsBelowLevel(level))
                lastTimeBelow[level] = time;
        }
        foreach (int customer in withoutWater)
            SecondsWithoutWater[customer] += (int)step;
        for (int day = 0; day < curve.MapDays.Length; day++)
        {
            var (start, end) = curve.SpanOfDay(curve.MapDays[day]);
            long overlap = Math.Min(end, time) - Math.Max(start, Time);
            if (overlap <= 0)
                continue;
            foreach (int customer in withoutWater)
                MapFrames[(1 + day) * customerCount + customer] += (float)overlap / (end - start);
        }
        Time = time;
    }
}
