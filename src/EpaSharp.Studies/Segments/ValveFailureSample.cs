using EpaSharp.Studies.MonteCarlo;

namespace EpaSharp.Studies.Segments;

/// <summary>What shutting each segment takes away when valves fail at random, and the shut-off reaches on to those that work.</summary>
internal sealed class ValveFailureSample
{
    /// <summary>Realizations are solved this many at a time, and added in order, so that threads do not change the sums.</summary>
    private const int BatchSize = 32;

    private readonly SupplyNetwork network;
    private readonly Load[] loads;
    private readonly ShutOffLosses planned;
    private readonly double[] lengthShares;
    private readonly SegmentSettings settings;

    /// <summary>By segment.</summary>
    private readonly Moments[] demand;
    private readonly Moments[] people;
    private Moments meanDemand;
    private Moments meanPeople;

    /// <param name="network">Where water can go.</param>
    /// <param name="loads">By node.</param>
    /// <param name="planned">With every valve working.</param>
    /// <param name="lengthShares">By segment: its share of the length of all pipes.</param>
    /// <param name="settings">The chance of failure, and the sample's size and seed.</param>
    public ValveFailureSample(
        SupplyNetwork network,
        Load[] loads,
        ShutOffLosses planned,
        double[] lengthShares,
        SegmentSettings settings
    )
    {
        this.network = network;
        this.loads = loads;
        this.planned = planned;
        this.lengthShares = lengthShares;
        this.settings = settings;
        demand = new Moments[planned.Segments.Count];
        people = new Moments[planned.Segments.Count];
    }

    /// <summary>Over all segments, weighted by their length.</summary>
    public ExpectedLoss Mean => new(NormalEstimate(meanDemand), NormalEstimate(meanPeople));

    public void Draw(IProgress<StudyProgress>? progress, CancellationToken cancellation)
    {
        for (int done = 0; done < settings.Realizations; done += BatchSize)
        {
            int first = done + 1;
            var batch = new Load[Math.Min(BatchSize, settings.Realizations - done)][];
            ParallelLoop.For(
                batch.Length,
                settings.Threads ?? Environment.ProcessorCount,
                i => batch[i] = Solve(first + i),
                cancellation
            );
            Array.ForEach(batch, Add);
            progress?.Report(new StudyProgress("failing valves", (double)meanDemand.Count / settings.Realizations));
        }
    }

    /// <summary>A loss lies between that with all valves working and the whole supply, and its interval allows for either.</summary>
    public ExpectedLoss Of(int segment, Load plannedLoss)
    {
        var all = planned.Supplied;
        return new ExpectedLoss(
            demand[segment].Within(plannedLoss.Demand, Math.Max(plannedLoss.Demand, all.Demand)),
            people[segment].Within(plannedLoss.People, Math.Max(plannedLoss.People, all.People))
        );
    }

    /// <summary>The mean over a whole network sums the effects of many valves, and never comes near its bound.</summary>
    private static Estimate NormalEstimate(Moments sample)
    {
        double halfWidth = Estimate.Z * sample.Deviation / Math.Sqrt(sample.Count);
        return new Estimate(sample.Mean, Math.Max(0, sample.Mean - halfWidth), sample.Mean + halfWidth);
    }

    /// <summary>By planned segment: the loss of the wider one that holds it.</summary>
    private Load[] Solve(int realization)
    {
        var random = new RandomStream(settings.Seed, realization);
        bool Works(Joint joint) => joint.HasValve && random.Uniform() >= settings.ValveFailure;
        var widened = new ShutOffLosses(network, loads, Array.ConvertAll(network.Joints, Works));
        Load[] ofWidened = [.. Enumerable.Range(0, widened.Segments.Count).Select(widened.Lost)];
        var ofPlanned = new Load[planned.Segments.Count];
        for (int element = 0; element < network.ElementCount; element++)
            ofPlanned[planned.Segments.PartOf[element]] = ofWidened[widened.Segments.PartOf[element]];
        return ofPlanned;
    }

    private void Add(Load[] losses)
    {
        double weightedDemand = 0;
        double weightedPeople = 0;
        for (int segment = 0; segment < losses.Length; segment++)
        {
            demand[segment].Add(losses[segment].Demand);
            people[segment].Add(losses[segment].People);
            weightedDemand += lengthShares[segment] * losses[segment].Demand;
            weightedPeople += lengthShares[segment] * losses[segment].People;
        }
        meanDemand.Add(weightedDemand);
        meanPeople.Add(weightedPeople);
    }
}
