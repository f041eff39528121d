using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Studies.Quake;

/// <summary>One fire at one moment of one realization.</summary>
/// <param name="Share">Of its flow; 0 unless it burns.</param>
/// <param name="IsBurning">Whether it has started, and is not yet out.</param>
/// <param name="Delivered">In ft³, so far.</param>
/// <param name="OutAt">In seconds after the earthquake; null unless it is out.</param>
internal readonly record struct FireReading(double Share, bool IsBurning, double Delivered, long? OutAt)
{
    /// <summary>Fills in one for each fire.</summary>
    public static void ReadAll(FireFighting fires, HydraulicState solved, Span<FireReading> readings)
    {
        for (int i = 0; i < fires.All.Count; i++)
            readings[i] = new FireReading(
                fires.ShareOf(i, solved),
                fires.IsBurning(i),
                fires.Delivered[i],
                fires.OutAt[i]
            );
    }
}

/// <summary>What each fire gets at some moments, summed over realizations. Every sum runs by moment, and then by fire.</summary>
/// <param name="study">With at least one fire.</param>
/// <param name="times">Of the moments, in seconds after the earthquake.</param>
internal sealed class FireSums(QuakeStudy study, long[] times)
{
    private readonly Fire[] fires = study.Intact.Fires;

    /// <summary>As a share of the flow that the fire wants.</summary>
    private readonly ShareSums flow = new(times.Length * study.Intact.Fires.Length, study.Damage.Strata.Count);

    /// <summary>As a share of the most that it can have had by then.</summary>
    private readonly ShareSums volume = new(times.Length * study.Intact.Fires.Length, study.Damage.Strata.Count);

    // 1 where it burns, where it has its full flow, and where it is out.
    private readonly ShareSums burning = new(times.Length * study.Intact.Fires.Length);
    private readonly ShareSums fullFlow = new(times.Length * study.Intact.Fires.Length);
    private readonly ShareSums putOut = new(times.Length * study.Intact.Fires.Length);

    /// <summary>The share of the time so far at which it was put out, or 0 if it is not.</summary>
    private readonly ShareSums outTime = new(times.Length * study.Intact.Fires.Length);

    /// <summary>In the order in which checkpoints hold them.</summary>
    public ShareSums[] Sums => [flow, volume, burning, fullFlow, putOut, outTime];

    /// <summary>Adds one moment of a realization. The caller counts the realization in each of the <see cref="Sums"/>.</summary>
    public void Add(int moment, ReadOnlySpan<FireReading> readings, int stratum)
    {
        for (int fire = 0; fire < fires.Length; fire++)
        {
            int place = moment * fires.Length + fire;
            var reading = readings[fire];
            flow.AddAt(place, reading.Share, stratum);
            if (reading.Delivered > 0)
                volume.AddAt(place, reading.Delivered / fires[fire].MostBy(times[moment]), stratum);
            if (reading.IsBurning)
                burning.AddAt(place, 1);
            if (reading.Share >= QuakeStudy.FullService)
                fullFlow.AddAt(place, 1);
            if (reading.OutAt is not { } time)
                continue;
            putOut.AddAt(place, 1);
            outTime.AddAt(place, (double)time / times[moment]);
        }
    }

    public IEnumerable<FireService> ResultsAt(int moment, Estimator estimator)
    {
        double hour = (double)times[moment] / TimeParameters.Hour;
        foreach (var (fire, data) in study.Settings.Fires.Index())
        {
            int place = moment * fires.Length + fire;
            double most = fires[fire].MostBy(times[moment]) * FireSettings.CubicMetresPerCubicFoot;
            bool hasStarted = times[moment] >= fires[fire].Start;
            var share = hasStarted ? estimator.MeanShare(flow, place) : Estimate.Exact(0);
            yield return new FireService(data, hour, share.Times(data.FlowLitresPerSecond))
            {
                BurningShare = burning.Mean(place),
                ShareOfWanted = flow.Mean(place) / burning.Mean(place),
                FullFlowShare = fullFlow.Mean(place) / burning.Mean(place),
                DeliveredCubicMetres = estimator.MeanShare(volume, place).Times(most),
                PutOutShare = putOut.Mean(place),
                // Sums hold a share to 2⁻³⁰, so a whole number of seconds comes back a little off.
                MeanHourPutOut = Math.Round(hour * outTime.Mean(place) / putOut.Mean(place), 4),
            };
        }
    }
}
