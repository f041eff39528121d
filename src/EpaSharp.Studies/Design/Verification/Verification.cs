using EpaSharp.Hydraulics;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Serviceability;
using EpaSharp.Text;

namespace EpaSharp.Studies.Design;

/// <summary>One run of a <see cref="VerificationStudy"/>. Arrays are by the solver's numbers, in m and m/s.</summary>
internal sealed class Verification(DesignBasis basis, VerificationSettings settings)
{
    /// <summary>In m: still water within this of the greatest pressure is not worth a word.</summary>
    private const double PressureRounding = 1e-3;

    /// <summary>The most fires times steps times links in a screening: about ten seconds' work.</summary>
    private const double MaxScreeningWork = 4e7;

    /// <summary>The name of the fire for what is outside the fire limits even with none.</summary>
    private const string AnyFire = "any";

    private readonly CompiledNetwork network = basis.Network;
    private readonly DesignLimits limits = basis.Limits;
    private readonly RunExtremes extremes = new(basis.Network);
    private readonly double[] peakPressures = [.. Enumerable.Repeat(double.NaN, basis.Network.JunctionCount)];
    private readonly double[] peakVelocities = [.. Enumerable.Repeat(double.NaN, basis.Network.LinkCount)];

    /// <summary>The higher of the run's highest pressure and that of still water.</summary>
    private readonly double[] staticPressures = new double[basis.Network.JunctionCount];

    /// <summary>The seconds of the steps that were solved.</summary>
    private readonly List<long> times = [];
    private readonly List<Finding> findings = [];
    private readonly List<string> warnings = [];

    private IEnumerable<int> Junctions => network.NodeOf.Take(network.JunctionCount);

    /// <param name="isScreening">Whether nobody listed the fires, so that a large model may have them at its likeliest steps alone.</param>
    /// <param name="progress">Told of the fires.</param>
    /// <param name="cancellation">Seen at each step.</param>
    public VerificationResult Run(bool isScreening, IProgress<StudyProgress>? progress, CancellationToken cancellation)
    {
        var atPeak = TrialNetwork.Converging(basis.Span.Start);
        JudgeRun(atPeak, progress, cancellation);
        FindStaticPressures(atPeak);
        JudgePressureClass();
        JudgeStillWater();
        warnings.AddRange(basis.Warnings);

        long[] fireTimes = isScreening ? LikeliestTimes() : [.. times];
        int threads = settings.Threads ?? Environment.ProcessorCount;
        var fires = FireCheck.Run(basis, fireTimes, threads, progress, cancellation);
        findings.AddRange(fires.SelectMany(FindingsOf));
        if (fireTimes.Length < times.Count)
        {
            warnings.Add(
                "with a fire at every junction of so large a model, "
                    + Invariant($"fires are tried at {fireTimes.Length:N0} of its {times.Count:N0} steps: ")
                    + "the peak, and where pressures are lowest. Another may be worse. `hydrants`, with a list or all, tries every step."
            );
        }
        var fittings = new FittingChecks(basis);
        if (fires.Length > 0)
            findings.AddRange(OutsideFireLimits());
        if (fires.Length > 0 && limits.ChecksHydrants)
            findings.AddRange(fittings.Hydrants(settings));
        findings.AddRange(fittings.Advice());

        return new VerificationResult(network.Model, limits)
        {
            Findings = [.. findings],
            Warnings = [.. warnings],
            Hours = JudgedHours.Of(basis.Span),
            PeakHour = JudgedHours.HourAt(basis.Span.PeakTime),
            Junctions = [.. Junctions.Select(PressuresAt)],
            Pipes = [.. basis.Pipes.Select(VelocitiesIn)],
            Fires = [.. fires.Select(ResultOf)],
            FireSteps = fireTimes.Length,
            AreFiresAtEveryStep = fireTimes.Length == times.Count,
        };
    }

    private static WorstValue ValueOf(double value, string? id, long? time) =>
        new(value, id, time is null || double.IsNaN(value) ? null : JudgedHours.HourAt(time.Value));

    private static WorstValue ValueOf(Extreme extreme, string id) => ValueOf(extreme.Value, id, extreme.Time);

    private static WorstValue ValueOf(Worst worst, Func<int, string> idOf) =>
        ValueOf(worst.Value, worst.Place == Worst.Nowhere ? null : idOf(worst.Place), worst.Time);

    private JunctionPressures PressuresAt(int node) =>
        new(NodeId(node))
        {
            IsCustomer = basis.Span.IsCustomer(node),
            AtPeak = peakPressures[node],
            Lowest = ValueOf(extremes.Lowest[node], NodeId(node)),
            Highest = ValueOf(extremes.Highest[node], NodeId(node)),
            Static = ValueOf(staticPressures[node], NodeId(node), TimeOfStaticPressure(node)),
        };

    private PipeVelocities VelocitiesIn(int link) =>
        new(LinkId(link)) { AtPeak = peakVelocities[link], Highest = ValueOf(extremes.Fastest[link], LinkId(link)) };

    private FireResult ResultOf(FireTally fire) =>
        new([.. fire.Hydrants.Select(NodeId)])
        {
            ResidualPressure = ValueOf(fire.Residual, NodeId),
            LowestPressure = ValueOf(fire.Lowest, NodeId),
            HighestVelocity = ValueOf(fire.Fastest, LinkId),
            AvailableFlow = ValueOf(fire.Available, NodeId),
        };

    /// <summary>Null if the pressure is highest in still water.</summary>
    private long? TimeOfStaticPressure(int node) =>
        extremes.Highest[node].Value >= staticPressures[node] ? extremes.Highest[node].Time : null;

    private string NodeId(int node) => network.NodeAt(node).Id;

    private string LinkId(int link) => network.LinkAt(link).Id;

    /// <summary>With no fire. It leaves a copy of the peak's step in the network that it is given.</summary>
    private void JudgeRun(TrialNetwork atPeak, IProgress<StudyProgress>? progress, CancellationToken cancellation)
    {
        var trial = new TrialNetwork(basis.Span.Start);
        var run = basis.StartRun(trial, network.Diameter);
        var failures = new WorstFindings();
        while (run.Next())
        {
            progress?.Report(new StudyProgress("steps", (double)run.Time / Math.Max(1, basis.Span.End)));
            cancellation.ThrowIfCancellationRequested();
            times.Add(run.Time);
            extremes.Observe(trial, network.Diameter, run.Time);
            basis.Shortfall(trial, network.Diameter, new LoadCase(run.Time), margin: 0, failures);
            if (run.Time != basis.Span.PeakTime)
                continue;
            atPeak.TakeOver(trial);
            foreach (int node in Junctions)
                peakPressures[node] = trial.ServicePressure(node);
            foreach (int link in basis.Pipes)
                peakVelocities[link] = trial.Velocity(link, network.Diameter[link]);
        }
        if (!run.Result.IsBalanced)
        {
            string cause = $"the model has no solution at {RunSpan.HourWords(run.Time)}: {run.Result.Explanation}.";
            if (run.Time <= basis.Span.PeakTime || !failures.All.Any())
                throw new NoSolutionException(cause);
            warnings.Add($"{cause} The rest of its run is not checked.");
            findings.AddRange(failures.All);
            return;
        }
        basis.LowVelocityShortfall(extremes.Fastest, failures);
        findings.AddRange(failures.All);
        JudgeTanks(trial);
    }

    private void JudgeTanks(TrialNetwork atEnd)
    {
        var lowTanks = new WorstFindings();
        if (basis.TankShortfall(atEnd, margin: 0, lowTanks) == 0)
            return;
        findings.AddRange(lowTanks.All.Select(each => each with { IsFailure = false }));
        string ids = Numbers.Few([.. lowTanks.All.Select(each => each.Id)]);
        warnings.Add($"the run ends with much less water in {ids} than it began with, so a longer one may fail.");
    }

    /// <summary>As many steps as a screening affords: the peak, and then those at which most junctions have their lowest pressure.</summary>
    private long[] LikeliestTimes()
    {
        double workPerStep = Math.Max(1, (double)basis.Fires.Length * network.LinkCount);
        int affordable = (int)Math.Clamp(MaxScreeningWork / workPerStep, 1, times.Count);
        var lowestAt = basis.Judged.ToLookup(node => extremes.Lowest[node].Time);
        return
        [
            .. times
                .OrderByDescending(time => time == basis.Span.PeakTime)
                .ThenByDescending(time => lowestAt[time].Count())
                .Take(affordable)
                .Order(),
        ];
    }

    private void FindStaticPressures(TrialNetwork atPeak)
    {
        bool isSolved = atPeak.SolveStillWater(extremes);
        if (!isSolved)
        {
            warnings.Add(
                "the network has no solution without its demands, so the pressure class is checked on its run alone."
            );
        }
        foreach (int node in Junctions)
        {
            double inStillWater = isSolved ? atPeak.ServicePressure(node) : double.NaN;
            staticPressures[node] = double.MaxNumber(extremes.Highest[node].Value, inStillWater);
        }
    }

    private void JudgePressureClass()
    {
        if (settings.PressureClassBar is not { } bar)
            return;
        double rated = bar * PressureClass.MetresPerBar;
        foreach (int node in Junctions.Where(node => staticPressures[node] > rated))
        {
            var finding = Finding.AtNode("pressure class", NodeId(node), staticPressures[node], rated);
            findings.Add(finding with { Time = TimeOfStaticPressure(node) });
        }
    }

    private void JudgeStillWater()
    {
        double max = limits.MaxPressure;
        bool IsHighOnlyWhenStill(int node) =>
            staticPressures[node] > max + PressureRounding && extremes.Highest[node].Value <= max;
        int[] nodes = Array.FindAll(basis.Judged, IsHighOnlyWhenStill);
        if (nodes.Length == 0)
            return;
        foreach (int node in nodes)
        {
            var finding = Finding.AtNode("high pressure in still water", NodeId(node), staticPressures[node], max);
            findings.Add(finding with { IsFailure = false });
        }
        string count = Numbers.Count(nodes.Length, "more junction");
        warnings.Add(
            Invariant($"in still water, with no demand and full tanks, the pressure passes {max:G4} m at {count}.")
        );
    }

    private Finding LowInFire(int node, double pressure, long time, string fire) =>
        Finding.AtNode("fire pressure", NodeId(node), pressure, limits.FirePressure) with
        {
            Time = time,
            Fire = fire,
        };

    private Finding FastInFire(int link, double velocity, long time, string fire) =>
        Finding.InPipe("fire velocity", LinkId(link), velocity, limits.FireVelocity) with
        {
            Time = time,
            Fire = fire,
        };

    private IEnumerable<Finding> FindingsOf(FireTally fire)
    {
        if (fire.UnsolvedAt is not null)
        {
            var unsolved = Finding.AtNode("fire has no solution", NodeId(fire.Hydrants[0]));
            yield return unsolved with
            {
                Time = fire.UnsolvedAt,
                Fire = fire.Name,
            };
        }
        Worst[] pressures = [fire.Lowest, fire.LowestCausedByFire];
        foreach (var low in pressures.Where(each => each.Value < limits.FirePressure).DistinctBy(each => each.Place))
            yield return LowInFire(low.Place, low.Value, low.Time, fire.Name);
        Worst[] velocities = [fire.Fastest, fire.FastestCausedByFire];
        foreach (var fast in velocities.Where(each => each.Value > limits.FireVelocity).DistinctBy(each => each.Place))
            yield return FastInFire(fast.Place, fast.Value, fast.Time, fire.Name);
    }

    /// <summary>What is outside the fire limits even with no fire.</summary>
    private IEnumerable<Finding> OutsideFireLimits()
    {
        foreach (int node in basis.Judged.Where(node => extremes.Lowest[node].Value < limits.FirePressure))
            yield return LowInFire(node, extremes.Lowest[node].Value, extremes.Lowest[node].Time, AnyFire);
        foreach (int link in basis.Pipes.Where(link => extremes.Fastest[link].Value > limits.FireVelocity))
            yield return FastInFire(link, extremes.Fastest[link].Value, extremes.Fastest[link].Time, AnyFire);
    }
}
