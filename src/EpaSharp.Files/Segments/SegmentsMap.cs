using EpaSharp.Files.Folders;
using EpaSharp.Files.Maps;
using EpaSharp.Files.Pages;
using EpaSharp.Model;
using EpaSharp.Studies.Segments;

namespace EpaSharp.Files.Segments;

/// <summary>Segments, valves and losses by node and link, for the page's map and for a GIS.</summary>
internal sealed class SegmentsMap(SegmentResult result, NetworkMap map)
{
    /// <summary>Enough to tell nearly all neighbours apart. Valves take the colour after these, which is a dark one.</summary>
    private const int ColourCount = 5;

    private readonly Network model = map.Model;

    /// <summary>The network with its valves drawn in.</summary>
    public NetworkMap Drawn { get; } = new ValveDrawing(map).With(result.Valves);

    public void AddTo(Page page)
    {
        Layer OfLinks(string name, string unit, Func<ValveSegment, double> value) =>
            new(name, unit, IsOfLinks: true, [ByLink(Drawn.Model, value)]);

        page.Layers.Add(OfLinks("Demand lost when its segment is shut", "L/s", segment => segment.DemandLost));
        page.Layers.Add(SegmentLayer());
        if (result.HasPeople())
            page.Layers.Add(OfLinks("People who lose water", "", segment => Math.Round(segment.PeopleWithoutWater)));
        page.Layers.Add(OfLinks("Demand cut off behind it", "L/s", segment => segment.DemandCutOff));
        page.Layers.Add(OfLinks("Valves to close", "", segment => segment.Valves.Length));
        if (result.WithFailures is not null)
            page.Layers.Add(OfLinks("Demand lost when valves fail", "L/s", ExpectedDemand));
        page.Layers.Add(OfLinks("Segment number", "", segment => segment.Number));
        double[] atNodes = ByNode(Drawn.Model, segment => segment.DemandLost);
        page.Layers.Add(new Layer("Demand lost when a node's segment is shut", "L/s", IsOfLinks: false, [atNodes]));
        foreach (var junction in result.Settings.Junctions)
        {
            if (junction.CriticalName is { } name)
                page.Landmarks.Add(new Landmark(Drawn.Model.NodeIndex(junction.Id), name));
        }
    }

    public void WriteMapFiles(ResultFolder folder)
    {
        bool hasPeople = result.HasPeople();
        (string Name, Func<ValveSegment, double> Value)[] properties =
        [
            ("segment", segment => segment.Number),
            ("segment_valves", segment => segment.Valves.Length),
            ("demand_lost_l_s", segment => segment.DemandLost),
            ("people_lost", segment => hasPeople ? segment.PeopleWithoutWater : double.NaN),
            ("expected_demand_lost_l_s", ExpectedDemand),
        ];
        var valvesOf = result.Valves.ToLookup(valve => valve.Link, valve => valve.Node);
        string?[] valves = [.. model.Links.Select(link => string.Join("; ", valvesOf[link.Id]))];
        static Property Column(string name, double[] values) =>
            new(name, values) { IsWhole = name is "segment" or "segment_valves" };
        var ofNodes = properties.Select(each => Column(each.Name, ByNode(model, each.Value)));
        var ofLinks = properties.Select(each => Column(each.Name, ByLink(model, each.Value)));
        MapFiles.Write(
            folder,
            map,
            [.. ofNodes],
            [.. ofLinks, new Property("valves_beside", Texts: valves)],
            ValvePoints()
        );
    }

    private ResultLayer ValvePoints() =>
        ResultLayer.OfPoints(
            "valves",
            map,
            new ValveDrawing(map).PlacesOf(result.Valves),
            [
                new Property("link", Texts: [.. result.Valves.Select(valve => valve.Link)]),
                new Property("node", Texts: [.. result.Valves.Select(valve => valve.Node)]),
            ]
        );

    private static double ExpectedDemand(ValveSegment segment) => segment.WithFailures?.DemandLost.Mean ?? double.NaN;

    private double[] ByLink(Network shown, Func<ValveSegment, double> value) =>
        ReportBlocks.Spread(
            shown.Links.Length,
            model.Links.Select(link => (shown.LinkIndex(link.Id), value(result.SegmentOfLink(link.Id))))
        );

    private double[] ByNode(Network shown, Func<ValveSegment, double> value) =>
        ReportBlocks.Spread(
            shown.Nodes.Length,
            model.Nodes.Select(node => (shown.NodeIndex(node.Id), value(result.SegmentOfNode(node.Id))))
        );

    private Layer SegmentLayer()
    {
        var colours = ChooseColours();
        double[] values = ByLink(Drawn.Model, segment => colours[segment]);
        foreach (var valve in result.Valves)
            values[Drawn.Model.LinkIndex(ValveDrawing.NameOf(valve))] = ColourCount;
        return new Layer("Segments and valves", "", IsOfLinks: true, [values])
        {
            Categories = [.. Enumerable.Repeat("a segment", ColourCount), "an isolation valve"],
        };
    }

    /// <summary>Each segment with a link takes the colour that is rarest among the links that meet it at a node.</summary>
    private Dictionary<ValveSegment, int> ChooseColours()
    {
        var meeting = model
            .Links.SelectMany(link => new[] { link.From, link.To }, (link, node) => (Link: link.Id, Node: node))
            .ToLookup(end => end.Node, end => result.SegmentOfLink(end.Link));
        var colours = new Dictionary<ValveSegment, int>();
        foreach (var segment in result.Segments.OrderByDescending(segment => segment.Valves.Length))
        {
            int[] uses = new int[ColourCount];
            foreach (var neighbour in segment.Valves.SelectMany(valve => meeting[valve.Node]))
            {
                if (colours.TryGetValue(neighbour, out int taken))
                    uses[taken]++;
            }
            var inTurn = Enumerable.Range(segment.Number, ColourCount).Select(turn => turn % ColourCount);
            colours[segment] = inTurn.MinBy(colour => uses[colour]);
        }
        return colours;
    }
}
