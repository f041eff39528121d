using EpaSharp.Model;
using EpaSharp.Studies.Geography;
using NetTopologySuite;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Implementation;
using NetTopologySuite.Geometries.Utilities;

namespace EpaSharp.Files.Layers;

/// <summary>Turns the shapes of a file into flat, valid ones in degrees.</summary>
internal static class Shapes
{
    /// <summary>A packed vertex takes 16 bytes, and an ordinary one 40.</summary>
    public static readonly GeometryFactory Factory = new(
        new PrecisionModel(),
        srid: 0,
        PackedCoordinateSequenceFactory.DoubleFactory,
        new NtsGeometryServices(GeometryOverlay.NG)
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

    public static bool IsValid(Geometry polygons) => polygons.IsValid;

    /// <summary>Keeps all the ground that its rings enclose. Null if they enclose none.</summary>
    public static Geometry? Mend(Geometry polygons) =>
        GeometryFixer.Fix(polygons) is { IsEmpty: false } mended ? mended : null;

    private static IEnumerable<Geometry> PartsOf(Geometry shape)
    {
        if (shape.IsEmpty)
            return [];
        return shape is GeometryCollection collection ? collection.Geometries.SelectMany(PartsOf) : [shape];
    }
}
