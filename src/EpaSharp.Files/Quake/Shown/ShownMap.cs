using EpaSharp.Files.Pages;
using EpaSharp.Model;
using EpaSharp.Studies.Quake;
using EpaSharp.Text;
using static EpaSharp.Files.Pages.ReportBlocks;

namespace EpaSharp.Files.Quake;

/// <summary>The layers and marks of one realization's map, with a frame for each of some cases.</summary>
internal sealed class ShownMap(IReadOnlyList<ShownCase> frames, Network model)
{
    /// <summary>In L/s. A smaller flow has no direction worth telling.</summary>
    private const double LeastFlow = 0.01;

    /// <summary>In L/s. A flow has turned round only if it is at least this large both ways.</summary>
    private const double LeastTurnedFlow = 0.1;

    /// <summary>Values are rounded to what a reader can use, which halves the page of a city.</summary>
    private const int FlowDigits = 3;

    /// <summary>In m: 10, 20, 40 and 60 psi.</summary>
    private static readonly double[] PressureClasses = [7, 14, 28, 42];

    public static bool HasTurned(ShownFlow flow) =>
        flow.LitresPerSecond * flow.IntactLitresPerSecond < 0
        && Math.Min(Math.Abs(flow.LitresPerSecond), Math.Abs(flow.IntactLitresPerSecond)) >= LeastTurnedFlow;

    /// <summary>In m. A junction with no water has lost what it had, and no more.</summary>
    public static double FallOf(ShownJunction junction) =>
        Math.Max(0, junction.IntactPressureMetres ?? 0) - Math.Max(0, junction.PressureMetres ?? 0);

    public IEnumerable<Layer> Layers() =>
        [
            OfJunctions("Pressure", "m", each => Math.Round(each.PressureMetres ?? double.NaN, 1)) with
            {
                Breaks = PressureClasses,
            },
            OfJunctions("Fall in pressure", "m", each => Math.Round(FallOf(each), 1) + 0.0),
            new Layer("Flow", "L/s", IsOfLinks: true, [.. frames.Select(LargestFlows)]) { IsDirected = true },
        ];

    public Layer Served() =>
        OfJunctions("Demand served", "share", each =>
            each.DemandLitresPerSecond > 0 ? Math.Round(each.Share, 2) : double.NaN
        ) with
        {
            IsShare = true,
        };

    public DamageMarks Marks()
    {
        MarkedDamage Marked(ShownOutflow outflow) =>
            new MarkedDamage(
                outflow.Link,
                outflow.Damage.Position,
                outflow.IsBreak,
                Capitalized(ShownWords.NameOf(outflow))
            );
        var outflows = frames.FirstOrDefault(frame => frame.Failure is null)?.Outflows ?? [];
        return new DamageMarks([.. outflows.Select(Marked)], [.. frames.Select(MarksOf)]);
    }

    private static FlowWay WayOf(ShownFlow flow)
    {
        if (Math.Abs(flow.LitresPerSecond) < LeastFlow)
            return FlowWay.None;
        if (HasTurned(flow))
            return flow.LitresPerSecond > 0 ? FlowWay.TurnedForwards : FlowWay.TurnedBackwards;
        return flow.LitresPerSecond > 0 ? FlowWay.Forwards : FlowWay.Backwards;
    }

    private Layer OfJunctions(string name, string unit, Func<ShownJunction, double> value)
    {
        double[] Frame(ShownCase frame) =>
            Spread(model.Nodes.Length, frame.Junctions.Select(each => (each.Node, value(each))));
        return new Layer(name, unit, IsOfLinks: false, [.. frames.Select(Frame)]);
    }

    /// <summary>A cut pipe takes the largest flow of its segments.</summary>
    private double[] LargestFlows(ShownCase frame)
    {
        double[] flows = Spread(model.Links.Length, []);
        foreach (var flow in frame.Flows)
        {
            if (flow.Segment == 1 || Math.Abs(flow.LitresPerSecond) > Math.Abs(flows[flow.Link]))
                flows[flow.Link] = Numbers.RoundToDigits(Math.Round(flow.LitresPerSecond, 2), FlowDigits) + 0.0;
        }
        return flows;
    }

    private MarkedFrame MarksOf(ShownCase frame)
    {
        char[] waterless = [.. Enumerable.Repeat('0', model.Nodes.Length)];
        foreach (var junction in frame.Junctions.Where(each => each.HasNoWater))
            waterless[junction.Node] = '1';
        char[] ways = [.. Enumerable.Repeat('0', model.Links.Length)];
        var segments = new List<MarkedSegment>();
        foreach (var flow in frame.Flows)
        {
            if (flow is { FromPosition: 0, ToPosition: 1, Segment: 1 })
                ways[flow.Link] = (char)('0' + (int)WayOf(flow));
            else
                segments.Add(
                    new MarkedSegment(flow.Link, flow.FromPosition, flow.ToPosition, flow.LitresPerSecond, WayOf(flow))
                );
        }
        return new MarkedFrame(
            [.. frame.Outflows.Select(each => each.LitresPerSecond)],
            new string(waterless),
            new string(ways),
            [.. segments],
            [.. Facilities(frame)]
        );
    }

    /// <summary>The links of a failed tank are out of service too, and its own mark says enough.</summary>
    private IEnumerable<MarkedFacility> Facilities(ShownCase frame)
    {
        foreach (var source in frame.Sources.Where(each => each.IsOutOfService || each.IsEmpty))
            yield return new MarkedFacility(
                false,
                source.Node,
                $"{source.Id} {(source.IsEmpty ? "empty" : "out of service")}"
            );
        foreach (var junction in frame.Junctions.Where(each => each.FireDemand > 0))
            yield return new MarkedFacility(false, junction.Node, $"Fire at {junction.Id}", IsFire: true);
        var failed = frame.Sources.Where(each => each.IsOutOfService).Select(each => each.Id).ToHashSet();
        foreach (var flow in frame.Flows.Where(each => each.Status == FlowStatus.OutOfService))
        {
            var link = model.Links[flow.Link];
            if (!failed.Contains(link.From) && !failed.Contains(link.To))
                yield return new MarkedFacility(true, flow.Link, $"{flow.Id} out of service");
        }
    }
}
