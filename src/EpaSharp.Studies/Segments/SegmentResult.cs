using EpaSharp.Studies.MonteCarlo;

namespace EpaSharp.Studies.Segments;

/// <summary>What a <see cref="SegmentStudy"/> found. Demands are means over a week, in L/s.</summary>
public sealed class SegmentResult
{
    private readonly Dictionary<string, ValveSegment> byLink = [];
    private readonly Dictionary<string, ValveSegment> byNode = [];

    internal SegmentResult(SegmentSettings settings, ImmutableArray<ValveSegment> segments)
    {
        Settings = settings;
        Segments = segments;
        WorstFirst =
        [
            .. segments.OrderByDescending(each => each.DemandLost).ThenByDescending(each => each.PeopleWithoutWater),
        ];
        foreach (var segment in segments)
        {
            foreach (string link in segment.Links)
                byLink[link] = segment;
            foreach (string node in segment.Nodes)
                byNode[node] = segment;
        }
    }

    /// <summary>Those of the study.</summary>
    public SegmentSettings Settings { get; }

    /// <summary>Every segment, by its number.</summary>
    public ImmutableArray<ValveSegment> Segments { get; }

    /// <summary>Every segment, by falling <see cref="ValveSegment.DemandLost"/>.</summary>
    public ImmutableArray<ValveSegment> WorstFirst { get; }

    /// <summary>Every valve once, in the model's order of links.</summary>
    public ImmutableArray<IsolationValve> Valves { get; internal init; }

    /// <summary>Of the junctions that a source reaches while nothing is shut.</summary>
    public double Demand { get; internal init; }

    /// <summary>At those junctions.</summary>
    public double Population { get; internal init; }

    /// <summary>The junctions that no source reaches even while nothing is shut. They count against no segment.</summary>
    public ImmutableArray<string> DryJunctions { get; internal init; }

    /// <summary>The demand lost by the shut-off for a burst that is as likely on one metre of pipe as on another.</summary>
    public double MeanDemandLost { get; internal init; }

    /// <summary>The people who lose water by that shut-off.</summary>
    public double MeanPeopleWithoutWater { get; internal init; }

    /// <summary>Those two means when valves fail; null if none do.</summary>
    public ExpectedLoss? WithFailures { get; internal init; }

    /// <summary>What a reader of these results should know.</summary>
    public ImmutableArray<string> Warnings { get; internal init; }

    /// <summary>The segment that holds a link.</summary>
    /// <exception cref="KeyNotFoundException">The model has no such link.</exception>
    public ValveSegment SegmentOfLink(string id) => Find(byLink, id, "link");

    /// <summary>The segment that holds a node.</summary>
    /// <exception cref="KeyNotFoundException">The model has no such node.</exception>
    public ValveSegment SegmentOfNode(string id) => Find(byNode, id, "node");

    private static ValveSegment Find(Dictionary<string, ValveSegment> segments, string id, string kind)
    {
        ArgumentNullException.ThrowIfNull(id);
        return segments.GetValueOrDefault(id) ?? throw new KeyNotFoundException($"The model has no {kind} \"{id}\".");
    }
}

/// <summary>A part of a network that no valve divides, and what is lost when it is shut.</summary>
public sealed class ValveSegment
{
    internal ValveSegment() { }

    /// <summary>From 1, in the model's order of links. Segments that are a single node come last.</summary>
    public int Number { get; internal init; }

    /// <summary>The IDs of its links, in the model's order.</summary>
    public ImmutableArray<string> Links { get; internal init; }

    /// <summary>The IDs of its nodes, in the model's order.</summary>
    public ImmutableArray<string> Nodes { get; internal init; }

    /// <summary>Those between it and other segments.</summary>
    public ImmutableArray<IsolationValve> Valves { get; internal init; }

    /// <summary>The IDs of the sources in it, which are shut off with it.</summary>
    public ImmutableArray<string> Sources { get; internal init; }

    /// <summary>Of its pipes, in metres.</summary>
    public double Length { get; internal init; }

    /// <summary>In L/s: of its own junctions, and of those cut off behind it.</summary>
    public double DemandLost { get; internal init; }

    /// <summary>The part of <see cref="DemandLost"/> that lies outside it.</summary>
    public double DemandCutOff { get; internal init; }

    /// <summary>At its own junctions, and at those cut off behind it.</summary>
    public double PeopleWithoutWater { get; internal init; }

    /// <summary>The names of the critical junctions that lose water, in the model's order.</summary>
    public ImmutableArray<string> CriticalWithoutWater { get; internal init; }

    /// <summary>The loss when valves fail; null if none do.</summary>
    public ExpectedLoss? WithFailures { get; internal init; }
}

/// <summary>The mean loss of a shut-off that widens past the valves that fail.</summary>
public sealed class ExpectedLoss
{
    internal ExpectedLoss(Estimate demand, Estimate people)
    {
        DemandLost = demand;
        PeopleWithoutWater = people;
    }

    /// <summary>In L/s.</summary>
    public Estimate DemandLost { get; }

    /// <summary>The number who lose water.</summary>
    public Estimate PeopleWithoutWater { get; }
}
