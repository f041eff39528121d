using EpaSharp.Text;
using NetTopologySuite.Algorithm;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;
using NetTopologySuite.Operation.Valid;

namespace EpaSharp.Studies.Geography;

/// <summary>A valid shape in degrees. One with many vertices is indexed when it is first searched.</summary>
internal sealed class MapFeature
{
    /// <summary>Up to this many vertices, going through them all is as quick as an index, and takes no memory.</summary>
    private const int MaxVerticesScanned = 200;

    private readonly CoordinateSequence[] lines;
    private readonly string label;
    private readonly string? file;
    private IndexedPointInAreaLocator? locator;
    private STRtree<LineSegment>? edgeIndex;

    /// <param name="shape">Of polygons or of lines, in degrees, and known to be valid.</param>
    /// <param name="label">What messages call it.</param>
    /// <param name="file">The file that holds it, if any.</param>
    public MapFeature(Geometry shape, string label, string? file)
    {
        Shape = Antimeridian.Unwrap(shape);
        this.label = label;
        this.file = file;
        lines = [.. LinesOf(Shape).Select(line => line.CoordinateSequence)];
        VertexCount = shape.NumPoints;
    }

    public Geometry Shape { get; }

    /// <summary>The file that holds it, if any.</summary>
    public string? File => file;

    public int VertexCount { get; }

    public bool IsPolygon => Shape is IPolygonal;

    public Extent Extent
    {
        get
        {
            var box = Shape.EnvelopeInternal;
            return new Extent(box.MinX, box.MinY, box.MaxX, box.MaxY);
        }
    }

    /// <summary>Of all its lines or rings.</summary>
    public IEnumerable<LineSegment> Edges =>
        lines.SelectMany(line => Enumerable.Range(1, line.Count - 1).Select(end => EdgeOf(line, end)));

    /// <exception cref="InputException">The outline crosses itself, or is not on Earth.</exception>
    public static MapFeature Polygon(IEnumerable<GeoPoint> outline)
    {
        var corners = CoordinatesOf(outline, minDistinct: 3, nameof(outline));
        if (!corners[0].Equals2D(corners[^1]))
            corners = [.. corners, corners[0]];
        var polygon = new MapFeature(new Polygon(new LinearRing(corners)), LabelOf("polygon", corners), file: null);
        if (new IsValidOp(polygon.Shape).ValidationError is not { } flaw)
            return polygon;
        string place = Invariant($"({flaw.Coordinate.X}, {flaw.Coordinate.Y})");
        throw polygon.Error($"its shape is not valid: {flaw.Message.ToLowerInvariant()} at {place}.");
    }

    public static MapFeature Line(IEnumerable<GeoPoint> trace)
    {
        var points = CoordinatesOf(trace, minDistinct: 2, nameof(trace));
        return new MapFeature(new LineString(points), LabelOf("line", points), file: null);
    }

    /// <summary>Whether it is a polygon that holds the point, on its edge or within.</summary>
    public bool Covers(GeoPoint point)
    {
        var box = Shape.EnvelopeInternal;
        point = point.Near((box.MinX + box.MaxX) / 2);
        if (!IsPolygon || !box.Covers(point.Lon, point.Lat))
            return false;
        var place = new Coordinate(point.Lon, point.Lat);
        if (VertexCount > MaxVerticesScanned)
        {
            locator ??= new IndexedPointInAreaLocator(Shape);
            return locator.Locate(place) != Location.Exterior;
        }
        // The rings of a valid shape never cross, so a point in it lies within an odd number of them.
        bool isWithin = false;
        foreach (var ring in lines)
        {
            var location = RayCrossingCounter.LocatePointInRing(place, ring);
            if (location == Location.Boundary)
                return true;
            isWithin ^= location == Location.Interior;
        }
        return isWithin;
    }

    /// <summary>Those whose boxes meet this one.</summary>
    public IList<LineSegment> EdgesIn(Envelope box)
    {
        if (VertexCount > MaxVerticesScanned)
        {
            edgeIndex ??= IndexEdges();
            return edgeIndex.Query(box);
        }
        var edges = new List<LineSegment>();
        foreach (var line in lines)
        {
            for (int end = 1; end < line.Count; end++)
            {
                bool isBeside =
                    Misses(line.GetX(end - 1), line.GetX(end), box.MinX, box.MaxX)
                    || Misses(line.GetY(end - 1), line.GetY(end), box.MinY, box.MaxY);
                if (!isBeside)
                    edges.Add(EdgeOf(line, end));
            }
        }
        return edges;
    }

    public InputException Error(string cause) => new($"{label}: {cause}", file);

    private static bool Misses(double start, double end, double min, double max) =>
        (start < min && end < min) || (start > max && end > max);

    private static LineSegment EdgeOf(CoordinateSequence line, int end) =>
        new(line.GetX(end - 1), line.GetY(end - 1), line.GetX(end), line.GetY(end));

    private static IEnumerable<LineString> LinesOf(Geometry shape) =>
        shape switch
        {
            LineString line => [line],
            Polygon polygon => [polygon.Shell, .. polygon.Holes],
            GeometryCollection parts => parts.Geometries.SelectMany(LinesOf),
            _ => [],
        };

    private static Coordinate[] CoordinatesOf(IEnumerable<GeoPoint> points, int minDistinct, string name)
    {
        ArgumentNullException.ThrowIfNull(points, name);
        GeoPoint[] given = [.. points];
        if (given.Distinct().Count() < minDistinct)
            throw new InputException(Invariant($"the {name} needs at least {minDistinct} different points."));
        GeoPoint.CheckOnEarth(given, $"the {name}");
        return Array.ConvertAll(given, point => new Coordinate(point.Lon, point.Lat));
    }

    private static string LabelOf(string kind, Coordinate[] points) =>
        Invariant($"the {kind} that starts at ({points[0].X}, {points[0].Y})");

    /// <summary>It is built before it is shared, as studies on other threads may hold the same zone.</summary>
    private STRtree<LineSegment> IndexEdges()
    {
        var index = new STRtree<LineSegment>();
        foreach (var edge in Edges)
            index.Insert(new Envelope(edge.P0, edge.P1), edge);
        index.Build();
        return index;
    }
}
