using EpaSharp.Files.Maps;
using EpaSharp.Model;
using EpaSharp.Studies.Segments;

namespace EpaSharp.Files.Segments;

/// <summary>Draws each isolation valve as a short link across its pipe, in a copy of the network that only the page sees.</summary>
internal sealed class ValveDrawing(NetworkMap map)
{
    /// <summary>A valve reaches to each side by this share of a usual link, and by no more than this share of the map.</summary>
    private const double ShareOfLink = 0.2;
    private const double ShareOfMap = 0.01;

    /// <summary>It stands this many of its reaches from its node, but within this share of a short link's first leg.</summary>
    private const double ReachesFromNode = 1.8;
    private const double ShareOfLeg = 0.4;

    private readonly Network model = map.Model;

    public static string NameOf(IsolationValve valve) => $"on {valve.Link} beside {valve.Node}";

    public NetworkMap With(IEnumerable<IsolationValve> valves)
    {
        List<Node> nodes = [.. model.Nodes.Select((node, i) => node with { Position = map.Places[i] })];
        List<Link> links = [.. model.Links.Select(link => map.IsAutomatic ? link with { Vertices = [] } : link)];
        double reach = FindReach();
        foreach (var valve in valves)
        {
            string name = NameOf(valve);
            var link = links[model.LinkIndex(valve.Link)];
            var left = new Junction($"left of the valve {name}", 0) { Position = Beside(link, valve.Node, reach) };
            var right = new Junction($"right of the valve {name}", 0) { Position = Beside(link, valve.Node, -reach) };
            nodes.AddRange(left, right);
            links.Add(new Valve(name, left.Id, right.Id, ValveType.Tcv, Diameter: 1, Setting: 0));
        }
        var drawn = model with { Nodes = [.. nodes], Links = [.. links] };
        return new NetworkMap(drawn, map.IsAutomatic ? null : map.Projection);
    }

    /// <summary>Where each valve is drawn on its link; null if the model does not say where that lies.</summary>
    public IEnumerable<MapPoint?> PlacesOf(IEnumerable<IsolationValve> valves)
    {
        double reach = FindReach();
        foreach (var valve in valves)
        {
            var link = model.Links[model.LinkIndex(valve.Link)];
            bool hasEnds = model.GetNode(link.From).Position is not null && model.GetNode(link.To).Position is not null;
            var left = Beside(link, valve.Node, reach);
            var right = Beside(link, valve.Node, -reach);
            yield return hasEnds && !map.IsAutomatic
                ? new MapPoint((left.X + right.X) / 2, (left.Y + right.Y) / 2)
                : null;
        }
    }

    private MapPoint PlaceOf(string node) => map.Places[model.NodeIndex(node)];

    private double Distance(MapPoint from, MapPoint to) => double.Hypot((to.X - from.X) * map.XScale, to.Y - from.Y);

    private double FindReach()
    {
        double[] lengths = [.. model.Links.Select(link => Distance(PlaceOf(link.From), PlaceOf(link.To))).Order()];
        double usualLength = lengths.ElementAtOrDefault(lengths.Length / 2);
        double extent = map.Places.Max(place => Distance(map.Places[0], place));
        return Math.Min(ShareOfLink * usualLength, ShareOfMap * extent);
    }

    /// <summary>The point this far to the left of a link, near one of its nodes.</summary>
    private MapPoint Beside(Link link, string node, double left)
    {
        MapPoint[] route = [PlaceOf(link.From), .. link.Vertices, PlaceOf(link.To)];
        if (node == link.To)
            Array.Reverse(route);
        var start = route[0];
        var next = route.FirstOrDefault(point => point != start, start);
        double angle = Math.Atan2(next.Y - start.Y, (next.X - start.X) * map.XScale);
        double along = Math.Min(ReachesFromNode * Math.Abs(left), ShareOfLeg * Distance(start, next));
        double east = along * Math.Cos(angle) - left * Math.Sin(angle);
        double north = along * Math.Sin(angle) + left * Math.Cos(angle);
        return new MapPoint(start.X + east / map.XScale, start.Y + north);
    }
}
