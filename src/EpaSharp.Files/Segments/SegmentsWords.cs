using EpaSharp.Studies.Segments;
using EpaSharp.Text;
using static EpaSharp.Files.Pages.ReportBlocks;

namespace EpaSharp.Files.Segments;

/// <summary>What a study of segments found and assumed, in sentences.</summary>
internal sealed class SegmentsWords(SegmentResult result)
{
    private readonly bool hasPeople = result.HasPeople();

    public string Answer
    {
        get
        {
            if (result.Demand == 0)
                return "The network supplies no demand, so no shut-off loses any.";
            if (!hasPeople)
            {
                return $"Shutting off a burst pipe takes away {Flow(result.MeanDemandLost)} of demand on average. "
                    + $"The worst shut-off takes {Flow(result.WorstFirst[0].DemandLost)}.";
            }
            return $"Shutting off a burst pipe leaves {Fixed(result.MeanPeopleWithoutWater, 0)} people without water on average. "
                + $"The worst shut-off leaves {Fixed(result.Segments.Max(each => each.PeopleWithoutWater), 0)}.";
        }
    }

    private string Tanks =>
        result.Settings.AreTanksEmpty
            ? "No tank is a source, as in a shut-off that outlasts them. Water still passes through a tank."
            : "A tank that starts above its minimum level is a source, and never runs dry.";

    /// <summary>One of its nodes, or its only link. A node comes first, as it does when the map looks for an ID.</summary>
    public static string PlaceOf(ValveSegment segment) => segment.Nodes is [var node, ..] ? node : segment.Links[0];

    public static string Amount(double flow) => Fixed(flow, flow is > 0 and < 0.1 ? 3 : 2);

    public IEnumerable<string> Details()
    {
        string segments = Numbers.Count(result.Segments.Length, "segment");
        yield return $"With {Numbers.Count(result.Valves.Length, "valve")}, the network has {segments}.";
        if (result.Settings.Valves == ValveLayout.N || result.Settings.Valves == ValveLayout.NMinusOne)
            yield return $"The valves are assumed, {result.Settings.Valves.Description}; `valves` takes a table of the real ones.";
        if (result.Demand == 0)
            yield break;
        yield return Worst(result.WorstFirst[0]);
        int cutting = result.Segments.Count(segment => segment.DemandCutOff > 0);
        if (cutting > 0)
            yield return Invariant(
                $"For {cutting:N0} of the segments, the shut-off also cuts off customers outside it."
            );
        if (result.WithFailures is { } expected)
            yield return Failures(expected);
        yield return result.Settings.AreTanksEmpty
            ? Tanks
            : "Tanks are taken never to run dry; `empty_tanks` shows a shut-off that outlasts them.";
    }

    public (string Name, string Value)[] Assumptions() =>
        [
            (
                "Segment",
                "What no valve divides. A node with valves on all its links is one, and so is a link with two."
            ),
            (
                "Losing water",
                "Lying in the segment, or being reached by no source while it is shut. Pressure is not checked."
            ),
            ("Sources", "Reservoirs, tanks and negative demands. One that lies in the segment is shut off with it."),
            ("Tanks", Tanks),
            (
                "Links",
                "Check valves, pumps, PRVs and PSVs pass water forwards only. An idle pump passes it, and so does a closed link that a control or rule can open."
            ),
            ("Demand", "Each junction's mean over a week, without emitters and leakage."),
            ("Map", "A short stroke across a pipe is a valve."),
            ("Average", "Over the segments, weighted by their length of pipe."),
        ];

    private static string Flow(double flow) => $"{Amount(flow)} L/s";

    private string Worst(ValveSegment worst)
    {
        string place = $"{(worst.Nodes.IsEmpty ? "link" : "node")} {PlaceOf(worst)}";
        string share = Percent(worst.DemandLost / result.Demand);
        string sentence =
            Invariant($"Segment {worst.Number}, at {place}, loses most demand: ")
            + $"{Flow(worst.DemandLost)}, or {share} of the whole.";
        if (!worst.Sources.IsEmpty)
            sentence += $" No valve parts it from the supply at {Numbers.Few(worst.Sources)}.";
        if (!worst.CriticalWithoutWater.IsEmpty)
            sentence += $" It takes the water from {Numbers.Few(worst.CriticalWithoutWater)}.";
        return sentence;
    }

    private string Failures(ExpectedLoss expected)
    {
        string condition = Invariant($"If {100 * result.Settings.ValveFailure:0.###}% of valves fail to close");
        var demand = expected.DemandLost;
        string people = hasPeople ? $", or {Fixed(expected.PeopleWithoutWater.Mean, 0)} people" : "";
        return $"{condition}, the average loss goes from {Amount(result.MeanDemandLost)} to {Flow(demand.Mean)} "
            + $"(95% interval {Amount(demand.Low)} to {Amount(demand.High)}){people}.";
    }
}
