using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Text;

namespace EpaSharp.Studies.Segments;

/// <summary>
/// Divides a network at its isolation valves, and finds who loses water when each segment is shut. It follows connections,
/// and solves no hydraulics. It is safe to share between threads.
/// </summary>
public sealed class SegmentStudy
{
    /// <summary>The interval of the network's mean rests on the normal distribution, which a smaller sample does not follow.</summary>
    internal const int MinRealizations = 30;

    /// <summary>A valve that fails less often than this in the whole sample is poorly represented in it.</summary>
    private const int MinFailuresOfValve = 10;

    private readonly Network model;
    private readonly SegmentSettings settings;
    private readonly SupplyNetwork supply;

    /// <summary>By node, in the model's order.</summary>
    private readonly Load[] loads;

    /// <summary>By element.</summary>
    private readonly Dictionary<int, string> criticalNames = [];

    /// <summary>Checks the inputs.</summary>
    /// <param name="network">The model.</param>
    /// <param name="settings">The defaults if null.</param>
    /// <exception cref="InputException">The model or the settings cannot be used.</exception>
    public SegmentStudy(Network network, SegmentSettings? settings = null)
    {
        ArgumentNullException.ThrowIfNull(network);
        model = network;
        this.settings = settings ?? new SegmentSettings();
        var compiled = new CompiledNetwork(network);
        InputException.ThrowIfAnyError(FindErrors());
        supply = new SupplyNetwork(
            compiled,
            new ValveLayer(compiled, this.settings.Valves),
            this.settings.AreTanksEmpty
        );

        loads = new Load[compiled.NodeCount];
        foreach (var (junction, draw) in compiled.Demands.MeanDraws().Index())
            loads[compiled.ModelNode[junction]] = new Load(draw * Units.LitresPerCubicFoot, People: 0);
        foreach (var row in this.settings.Junctions)
        {
            int node = model.NodeIndex(row.Id);
            if (row.Population is { } people)
                loads[node] = loads[node] with { People = people };
            if (row.CriticalName is { } name)
                criticalNames[supply.OfNode(node)] = name;
        }
    }

    /// <summary>Finds the segments and their losses.</summary>
    /// <param name="progress">Told as failing valves are drawn, on the caller's thread.</param>
    /// <param name="cancellation">Ends the study after the realizations under way.</param>
    /// <exception cref="OperationCanceledException">The study was cancelled.</exception>
    public SegmentResult Run(IProgress<StudyProgress>? progress = null, CancellationToken cancellation = default)
    {
        cancellation.ThrowIfCancellationRequested();
        var losses = new ShutOffLosses(supply, loads, Array.ConvertAll(supply.Joints, joint => joint.HasValve));
        double[] lengths = LengthsOf(losses.Segments);
        double totalLength = lengths.Sum();
        double[] shares = Array.ConvertAll(lengths, length => totalLength > 0 ? length / totalLength : 0);
        var sample = settings.ValveFailure > 0 ? new ValveFailureSample(supply, loads, losses, shares, settings) : null;
        sample?.Draw(progress, cancellation);

        var segments = Describe(losses, lengths, sample);
        int[] dry = [.. DryJunctions(losses)];
        return new SegmentResult(settings, segments)
        {
            Valves = [.. supply.Joints.Where(joint => joint.HasValve).Select(ValveAt)],
            Demand = losses.Supplied.Demand,
            Population = losses.Supplied.People,
            DryJunctions = [.. dry.Select(node => model.Nodes[node].Id)],
            MeanDemandLost = segments.Zip(shares, (segment, share) => share * segment.DemandLost).Sum(),
            MeanPeopleWithoutWater = segments.Zip(shares, (segment, share) => share * segment.PeopleWithoutWater).Sum(),
            WithFailures = sample?.Mean,
            Warnings = [.. Warnings(dry)],
        };
    }

    private List<Problem> FindErrors()
    {
        List<Problem> problems = [];
        if (settings.ValveFailure is not (>= 0 and <= 1))
            problems.Add(new Problem("`valve_failure` must be a share from 0 to 1."));
        if (settings.Realizations < MinRealizations)
            problems.Add(new Problem(Invariant($"`realizations` must be at least {MinRealizations}.")));
        if (settings.Threads < 1)
            problems.Add(new Problem("`threads` must be at least 1."));
        foreach (var row in settings.Junctions)
        {
            if (row.Id is null || model.FindNode(row.Id) is not Junction)
                problems.Add(row.Origin.Error($"the model has no junction \"{row.Id}\"."));
            else if (row.Population is not (null or (>= 0 and < double.PositiveInfinity)))
                problems.Add(row.Origin.Error($"the population of junction {row.Id} must be a number from 0 up."));
        }
        return problems;
    }

    private double[] LengthsOf(Partition segments)
    {
        var units = model.Units;
        double[] lengths = new double[segments.Count];
        foreach (var (index, link) in model.Links.Index())
        {
            if (link is Pipe pipe)
                lengths[segments.PartOf[index]] += units.ToMetres(pipe.Length);
        }
        return lengths;
    }

    private ImmutableArray<ValveSegment> Describe(ShutOffLosses losses, double[] lengths, ValveFailureSample? sample)
    {
        int[] segmentOf = losses.Segments.PartOf;
        var links = model.Links.Index().ToLookup(link => segmentOf[link.Index], link => link.Item.Id);
        var nodes = model.Nodes.Index().ToLookup(node => segmentOf[supply.OfNode(node.Index)], node => node.Item.Id);
        var sources = supply.Sources.Order().ToLookup(element => segmentOf[element], NodeIdOf);
        var boundaries = supply
            .Joints.Where(joint => segmentOf[joint.Link] != segmentOf[joint.Node])
            .SelectMany(joint => new[] { joint.Link, joint.Node }, (joint, side) => (Joint: joint, Side: side))
            .ToLookup(each => segmentOf[each.Side], each => ValveAt(each.Joint));
        var critical = losses.LosersAmong(criticalNames.Keys);

        ValveSegment DescribeOne(int segment)
        {
            var cutOff = losses.CutOffBy(segment);
            var lost = losses.Inside(segment) + cutOff;
            return new ValveSegment
            {
                Number = segment + 1,
                Links = [.. links[segment]],
                Nodes = [.. nodes[segment]],
                Valves = [.. boundaries[segment]],
                Sources = [.. sources[segment]],
                Length = lengths[segment],
                DemandLost = lost.Demand,
                DemandCutOff = cutOff.Demand,
                PeopleWithoutWater = lost.People,
                CriticalWithoutWater = [.. critical[segment].Order().Select(element => criticalNames[element])],
                WithFailures = sample?.Of(segment, lost),
            };
        }
        return [.. Enumerable.Range(0, losses.Segments.Count).Select(DescribeOne)];
    }

    private string NodeIdOf(int element) => model.Nodes[supply.NodeOf(element)].Id;

    private IsolationValve ValveAt(Joint joint) => new(model.Links[joint.Link].Id, NodeIdOf(joint.Node));

    private IEnumerable<int> DryJunctions(ShutOffLosses losses) =>
        Enumerable
            .Range(0, model.Nodes.Length)
            .Where(node => model.Nodes[node] is Junction && !losses.HasWater(supply.OfNode(node)));

    private IEnumerable<string> Warnings(int[] dry)
    {
        if (!Array.Exists(supply.Joints, joint => joint.HasValve))
            yield return "there are no valves, so every connected part of the network is one segment.";
        if (!Array.Exists(loads, load => load.Demand > 0))
            yield return "no junction has a demand, so no shut-off loses any.";

        bool Matters(int node) => loads[node] != default || criticalNames.ContainsKey(supply.OfNode(node));
        string[] dryCustomers = [.. dry.Where(Matters).Select(node => model.Nodes[node].Id)];
        if (dryCustomers.Length > 0)
        {
            double demand = dry.Sum(node => loads[node].Demand);
            yield return $"even with nothing shut, no source reaches {Numbers.Few(dryCustomers)}, "
                + Invariant($"with a demand of {demand:#,0.###} L/s. That counts against no segment.");
        }

        double failuresOfValve = settings.ValveFailure * settings.Realizations;
        if (failuresOfValve is > 0 and < MinFailuresOfValve)
        {
            yield return Invariant($"a valve fails only about {failuresOfValve:G2} times in the whole sample, ")
                + "so the interval of the mean may be too narrow. Give more `realizations`.";
        }
    }
}
