using System.Collections.Concurrent;
using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Reliability;
using EpaSharp.Studies.Serviceability;
using EpaSharp.Text;

namespace EpaSharp.Studies.Design;

/// <param name="Layout">The pipes that are built.</param>
/// <param name="Model">With those pipes, sized.</param>
/// <param name="Cost">Of them.</param>
/// <param name="Beta">The lowest among the junctions with a demand.</param>
/// <param name="Time">The second of the run at which it is lowest.</param>
/// <param name="SlowPipes">Those that never reach the least velocity.</param>
internal sealed record RatedLayout(
    Layout Layout,
    Network Model,
    double Cost,
    double Beta,
    long Time,
    string[] SlowPipes
)
{
    /// <summary>If not, β is that of the step of least pressure alone, and may be lower at another.</summary>
    public bool IsRatedAtEveryStep { get; init; }

    /// <summary>The second of the run at which a customer has the least pressure.</summary>
    public long LeastPressureTime { get; init; }

    /// <summary>The metres by which its tanks end the run too low.</summary>
    public double TankShortfall { get; init; }
}

/// <summary>Chen, Li and Ye's model P2: sizes one layout by the velocities of its pipes over the run, and rates it. It serves every thread.</summary>
internal sealed class LayoutDesigner(
    CandidateNetwork candidates,
    PipeSize[] risingSizes,
    QuakeSettings quake,
    LayoutSettings settings,
    CancellationToken cancellation
)
{
    /// <summary>Each layout is sized for so many top velocities, evenly from the greatest towards the least.</summary>
    private const int TopVelocities = 4;

    private readonly bool isPressureDriven = settings.Reliability.HasPressureDemand(candidates.Whole, quake);

    /// <summary>The layouts that were connected and could not be solved, with the reason.</summary>
    private readonly ConcurrentDictionary<Layout, string> unusable = [];

    /// <summary>Of the model with every candidate.</summary>
    public RunSpan Span { get; } = RunSpan.Of(new CompiledNetwork(candidates.Whole), settings.Hour);

    /// <summary>How many layouts could not be solved and mostly why, in words. Null if all could.</summary>
    public string? PassedOver
    {
        get
        {
            if (unusable.IsEmpty)
                return null;
            var commonest = unusable
                .Values.CountBy(reason => reason)
                .OrderByDescending(count => count.Value)
                .ThenBy(count => count.Key, StringComparer.Ordinal)
                .First();
            return $"{Numbers.Count(unusable.Count, "layout")} could not be solved, and had to be passed over. "
                + $"The commonest reason: {commonest.Key}";
        }
    }

    /// <summary>With the earthquake at a second of the run.</summary>
    public LeakModel LeaksOf(Network design, long time) => LeaksOf(Compile(design), time, threads: 1);

    /// <summary>Designs are sampled one at a time, so each sample takes every thread.</summary>
    public LeakModel LeaksToSample(Network design, long time) => LeaksOf(Compile(design), time, quake.Threads);

    /// <summary>The cheapest sizing, and those for lower top velocities, which cost more and keep more pressure. None if the layout cannot work.</summary>
    public List<RatedLayout> Designs(Layout layout)
    {
        if (candidates.Build(layout) is not { } network)
            return [];
        return UnlessUnusable(layout, () => SizeAndRate(layout, network)) ?? [];
    }

    /// <summary>With its lowest β of all the steps. Null if one of them has no solution.</summary>
    public RatedLayout? RatedAtEveryStep(RatedLayout design) =>
        UnlessUnusable(design.Layout, () => RateAtEveryStep(design));

    private RatedLayout RateAtEveryStep(RatedLayout design)
    {
        var network = Compile(design.Model);
        var span = RunSpan.Of(network, settings.Hour);
        var trial = new TrialNetwork(span.Start);
        var run = new TrialRun(span, trial);
        var beta = new Extreme(design.Beta, design.Time);
        while (run.Next())
        {
            bool hasDemand = trial.State.Demand.ContainsAnyExceptInRange(double.MinValue, 0);
            if (hasDemand)
                beta = beta.Lower(BetaAt(network, run.Time), run.Time);
        }
        if (!run.Result.IsBalanced)
            throw new NoSolutionException(
                $"it has no solution at {RunSpan.HourWords(run.Time)}: {run.Result.Explanation}."
            );
        return design with { Beta = beta.Value, Time = beta.Time, IsRatedAtEveryStep = true };
    }

    /// <summary>Unless β is to be rated with demands that depend on pressure, the run up to the earthquake draws them in full too.</summary>
    private CompiledNetwork Compile(Network design)
    {
        if (!isPressureDriven)
            design = design with { Options = design.Options with { IsPressureDriven = false } };
        return new CompiledNetwork(design);
    }

    private LeakModel LeaksOf(CompiledNetwork design, long time, int? threads)
    {
        var strike = quake with
        {
            Pipes = [.. quake.Pipes.Where(row => design.Model.LinkIndex(row.Id) >= 0)],
            Junctions = [.. quake.Junctions.Where(row => design.Model.FindNode(row.Id) is not null)],
            StrikeHour = JudgedHours.HourAt(time),
            Threads = threads,
        };
        return new LeakModel(design, strike, settings.Reliability with { IsPressureDriven = isPressureDriven });
    }

    private double BetaAt(CompiledNetwork design, long time)
    {
        cancellation.ThrowIfCancellationRequested();
        var leaks = LeaksOf(design, time, threads: 1);
        var nodes = new Fosm(leaks, leaks.Areas, cancellation).Nodes;
        return leaks.Customers.Min(junction => nodes[junction].Beta);
    }

    /// <summary>The whole network was checked first, so an error is the layout's: it may lack a source, or an element that a control names.</summary>
    private T? UnlessUnusable<T>(Layout layout, Func<T> work)
        where T : class
    {
        try
        {
            return work();
        }
        catch (InputException error)
        {
            unusable.TryAdd(layout, error.Problems[0].Message);
        }
        catch (NoSolutionException error)
        {
            unusable.TryAdd(layout, error.Message);
        }
        return null;
    }

    private List<RatedLayout> SizeAndRate(Layout layout, Network network)
    {
        var limits = new DesignLimits
        {
            Hour = settings.Hour,
            MinPressure = settings.Reliability.MinPressure,
            JudgesCustomersOnly = true,
        };
        var basis = new DesignBasis(network, limits);
        int[] built = [.. candidates.BuiltIn(layout).Select(pipe => basis.Network.Link(pipe.Id))];
        var sizing = new LayoutSizing(basis, built, risingSizes, settings.MaxVelocity, cancellation);
        var designs = new List<RatedLayout>();
        SizedLayout? sized = null;
        for (int top = 0; top < TopVelocities; top++)
        {
            double velocity = double.Lerp(settings.MaxVelocity, settings.MinVelocity, (double)top / TopVelocities);
            sized = sizing.For(velocity, sized);
            if (sized is null || (top > 0 && HasNeedlesslySlowPipe(sized)))
                continue;
            double cost = CostOf(basis.Network, built, sized.Choices);
            if (!designs.Exists(other => other.Cost == cost))
                designs.Add(Rate(layout, basis, built, sized, cost));
        }
        if (designs.Count == 0 && sizing.Unsolved is not null)
            throw new NoSolutionException(sizing.Unsolved);
        return designs;
    }

    /// <summary>Whether a pipe that could be smaller never reaches the least velocity.</summary>
    private bool HasNeedlesslySlowPipe(SizedLayout sized) =>
        sized.Velocities.Where((_, pipe) => sized.Choices[pipe] > 0).Any(velocity => velocity < settings.MinVelocity);

    private double CostOf(CompiledNetwork network, int[] built, int[] choices) =>
        built
            .Zip(choices, (link, size) => network.Length[link] * Units.MetresPerFoot * risingSizes[size].CostPerMetre)
            .Sum();

    private RatedLayout Rate(Layout layout, DesignBasis basis, int[] built, SizedLayout sized, double cost)
    {
        var network = basis.Network;
        var diameters = built.Zip(sized.Choices, (link, size) =>
            (network.ModelLink[link], risingSizes[size].InternalDiameterMm)
        );
        var design = network.Model.WithDiameters(diameters);
        var slowLinks = built.Where((_, pipe) => sized.Velocities[pipe] < settings.MinVelocity);
        string[] slowPipes = [.. slowLinks.Select(link => network.LinkAt(link).Id)];
        double beta = BetaAt(Compile(design), sized.WeakestTime);
        return new RatedLayout(layout, design, cost, beta, sized.WeakestTime, slowPipes)
        {
            IsRatedAtEveryStep = basis.Span.IsInstant,
            LeastPressureTime = sized.WeakestTime,
            TankShortfall = sized.TankShortfall,
        };
    }
}
