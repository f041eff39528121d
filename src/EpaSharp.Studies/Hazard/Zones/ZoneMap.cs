using EpaSharp.Model;
using EpaSharp.Studies.Geography;
using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace EpaSharp.Studies.Hazard;

/// <summary>An earthquake's zones, indexed by place. Where polygons overlap, the later wins.</summary>
internal sealed class ZoneMap
{
    /// <summary>As in the positions of drawn damage, so that a written list replays exactly.</summary>
    private const int PositionDigits = 6;

    /// <summary>An edge in an index takes some 200 bytes, so past this many only those of faults are put in one.</summary>
    private const int MaxEdgesIndexed = 50_000;

    private readonly IReadOnlyList<Zone> zones;
    private readonly List<GroundZone> polygons = [];
    private readonly STRtree<int> polygonIndex = new();
    private readonly STRtree<Edge> edges = new();
    private readonly Dictionary<string, GroundZone> byName = [];
    private readonly bool hasPolygonEdges;

    public ZoneMap(IReadOnlyList<Zone> zones)
    {
        this.zones = zones;
        hasPolygonEdges = zones.Sum(zone => (long)zone.Feature.VertexCount) <= MaxEdgesIndexed;
        foreach (var zone in zones)
        {
            zone.Check();
            if (hasPolygonEdges || zone is SurfaceFault)
                AddEdges(zone);
            if (zone is not GroundZone polygon)
                continue;
            polygonIndex.Insert(polygon.Feature.Shape.EnvelopeInternal, polygons.Count);
            polygons.Add(polygon);
            if (polygon.Name is not null)
                byName.TryAdd(polygon.Name, polygon);
        }
    }

    public bool IsEmpty => zones.Count == 0;

    /// <summary>Zones that all miss the model come from a wrong coordinate system, and would show it undamaged.</summary>
    public void CheckAnyTouches(Extent model)
    {
        if (IsEmpty || zones.Any(zone => zone.Feature.Extent.Meets(model)))
            return;
        var first = zones[0].Feature;
        throw first.Error($"neither it nor any other zone touches the model. {first.Extent.Beside(model)}");
    }

    /// <summary>The ground of the zone that an inventory names; "liquefaction" needs no polygon.</summary>
    public Ground? Named(string name)
    {
        if (byName.TryGetValue(name, out var polygon))
            return polygon.Ground;
        return name.StartsWith("liquef", StringComparison.OrdinalIgnoreCase) ? new Ground(Liquefaction: 1) : null;
    }

    public Ground At(GeoPoint point)
    {
        var ground = Ground.Unknown;
        if (polygons.Count == 0)
            return ground;
        foreach (int index in PolygonsNear(point))
        {
            if (polygons[index].Feature.Covers(point))
                ground = polygons[index].Ground.Over(ground);
        }
        return ground;
    }

    /// <summary>Where a route in degrees crosses a fault or, if the fault is null, the edge of a polygon.</summary>
    public List<(double Position, SurfaceFault? Fault)> Crossings(Route route)
    {
        var crossings = new List<(double Position, SurfaceFault? Fault)>();
        if (IsEmpty)
            return crossings;
        for (int leg = 1; leg < route.Points.Length; leg++)
        {
            var start = new Coordinate(route.Points[leg - 1].X, route.Points[leg - 1].Y);
            var end = new Coordinate(route.Points[leg].X, route.Points[leg].Y);
            if (start.Equals2D(end))
                continue;
            foreach (var edge in EdgesNear(new Envelope(start, end)))
            {
                var meeting = new RobustLineIntersector();
                meeting.ComputeIntersection(start, end, edge.Start, edge.End);
                if (!meeting.HasIntersection)
                    continue;
                double shareOfLeg = start.Distance(meeting.GetIntersection(0)) / start.Distance(end);
                double position = double.Lerp(route.PositionOf(leg - 1), route.PositionOf(leg), shareOfLeg);
                crossings.Add((Math.Round(position, PositionDigits), edge.Fault));
            }
        }
        // A crossing at a vertex is met from both sides of it, and where two like lines join.
        return [.. crossings.DistinctBy(each => (each.Position, each.Fault?.Offset, each.Fault?.BreakProbability))];
    }

    /// <summary>In their order.</summary>
    private List<int> PolygonsNear(GeoPoint point)
    {
        var found = new List<int>();
        foreach (double turn in Antimeridian.Turns)
            found.AddRange(polygonIndex.Query(new Envelope(point.Lon + turn, point.Lon + turn, point.Lat, point.Lat)));
        found.Sort();
        return found;
    }

    /// <summary>With their longitudes written as the box has its own.</summary>
    private List<Edge> EdgesNear(Envelope box)
    {
        var found = new List<Edge>();
        foreach (double turn in Antimeridian.Turns)
        {
            var turned = new Envelope(box.MinX + turn, box.MaxX + turn, box.MinY, box.MaxY);
            foreach (var (start, end, fault) in EdgesIn(turned))
                found.Add(
                    new Edge(new Coordinate(start.X - turn, start.Y), new Coordinate(end.X - turn, end.Y), fault)
                );
        }
        return found;
    }

    private void AddEdges(Zone zone)
    {
        foreach (var edge in zone.Feature.Edges)
            edges.Insert(new Envelope(edge.P0, edge.P1), new Edge(edge.P0, edge.P1, zone as SurfaceFault));
    }

    private IEnumerable<Edge> EdgesIn(Envelope box)
    {
        if (hasPolygonEdges)
            return edges.Query(box);
        var ofPolygons = polygonIndex.Query(box).SelectMany(index => polygons[index].Feature.EdgesIn(box));
        return edges.Query(box).Concat(ofPolygons.Select(edge => new Edge(edge.P0, edge.P1, Fault: null)));
    }

    private readonly record struct Edge(Coordinate Start, Coordinate End, SurfaceFault? Fault);
}
