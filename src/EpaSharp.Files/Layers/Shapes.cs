using System.Runtime.InteropServices;
using EpaSharp.Model;
using EpaSharp.Studies.Geography;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Implementation;
using NetTopologySuite.Geometries.Utilities;

namespace EpaSharp.Files.Layers;

/// <summary>Turns the shapes of a file into flat, valid ones in degrees.</summary>
internal static class Shapes
{
    /// <summary>Past this many edges, comparing each with every other is slower than an index.</summary>
    private const int MaxEdgesCompared = 100;

    /// <summary>A packed vertex takes 16 bytes, and an ordinary one 40.</summary>
    public static readonly GeometryFactory Factory = new(
        new PrecisionModel(),
        srid: 0,
        PackedCoordinateSequenceFactory.DoubleFactory
    );

    /// <summary>Drops heights, measures and lines of no length. Of a mixed collection, only the parts of the highest dimension stay.</summary>
    /// <param name="shape">As it is stored.</param>
    /// <param name="locate">Puts a vertex on Earth.</param>
    /// <param name="isProjected">If so, a jump from 180° to −180° comes from the projection, and is undone.</param>
    /// <returns>Null if nothing is left.</returns>
    public static Geometry? Move(Geometry shape, Func<MapPoint, GeoPoint> locate, bool isProjected)
    {
        double? firstLon = null;
        CoordinateSequence Moved(CoordinateSequence points)
        {
            double[] packed = new double[2 * points.Count];
            for (int i = 0; i < points.Count; i++)
            {
                var place = locate(new MapPoint(points.GetX(i), points.GetY(i)));
                firstLon ??= place.Lon;
                double turns = isProjected ? Math.Round((place.Lon - firstLon.Value) / 360) : 0;
                packed[2 * i] = place.Lon - 360 * turns;
                packed[2 * i + 1] = place.Lat;
            }
            return new PackedDoubleCoordinateSequence(packed, dimension: 2, measures: 0);
        }
        LinearRing MovedRing(LineString ring) => Factory.CreateLinearRing(Moved(ring.CoordinateSequence));
        Geometry MovedPart(Geometry part) =>
            part switch
            {
                Polygon polygon => Factory.CreatePolygon(
                    MovedRing(polygon.Shell),
                    Array.ConvertAll(polygon.Holes, MovedRing)
                ),
                LineString line => Factory.CreateLineString(Moved(line.CoordinateSequence)),
                _ => Factory.CreatePoint(Moved(((Point)part).CoordinateSequence)),
            };
        var parts = PartsOf(shape).Where(part => part.Dimension == shape.Dimension).Select(MovedPart).ToList();
        parts.RemoveAll(part => part is LineString { Length: 0 });
        return parts.Count == 0 ? null : Factory.BuildGeometry(parts);
    }

    /// <summary>The full test builds an index of edges. Most polygons of a large map are one short ring, which needs none.</summary>
    public static bool IsValid(Geometry polygons) =>
        (polygons is Polygon { NumInteriorRings: 0 } polygon && IsPlainlySimple(polygon.Shell.CoordinateSequence))
        || polygons.IsValid;

    /// <summary>Keeps all the ground that its rings enclose. Null if they enclose none.</summary>
    public static Geometry? Mend(Geometry polygons) =>
        GeometryFixer.Fix(polygons) is { IsEmpty: false } mended ? mended : null;

    /// <summary>True only if the ring is short, and no edge meets any but its two neighbours.</summary>
    private static bool IsPlainlySimple(CoordinateSequence ring)
    {
        int edges = ring.Count - 1;
        if (edges is < 4 or > MaxEdgesCompared || ring is not PackedDoubleCoordinateSequence packed)
            return false;
        var corners = MemoryMarshal.Cast<double, MapPoint>(packed.GetRawCoordinates().AsSpan());
        for (int first = 0; first < edges; first++)
        {
            int lastApart = first == 0 ? edges - 2 : edges - 1;
            for (int second = first + 2; second <= lastApart; second++)
            {
                var (a, b) = (corners[first], corners[first + 1]);
                var (c, d) = (corners[second], corners[second + 1]);
                if (!LieOnOneSide(a, b, c, d) && !LieOnOneSide(c, d, a, b) && BoxesMeet(a, b, c, d))
                    return false;
            }
        }
        return true;
    }

    /// <summary>Whether c and d lie to the same side of the line through a and b.</summary>
    private static bool LieOnOneSide(MapPoint a, MapPoint b, MapPoint c, MapPoint d)
    {
        double sideOfC = (b.X - a.X) * (c.Y - a.Y) - (b.Y - a.Y) * (c.X - a.X);
        double sideOfD = (b.X - a.X) * (d.Y - a.Y) - (b.Y - a.Y) * (d.X - a.X);
        return sideOfC * sideOfD > 0;
    }

    private static bool BoxesMeet(MapPoint a, MapPoint b, MapPoint c, MapPoint d) =>
        new Envelope(a.X, b.X, a.Y, b.Y).Intersects(new Envelope(c.X, d.X, c.Y, d.Y));

    private static IEnumerable<Geometry> PartsOf(Geometry shape)
    {
        if (shape.IsEmpty)
            return [];
        return shape is GeometryCollection collection ? collection.Geometries.SelectMany(PartsOf) : [shape];
    }
}
