using EpaSharp.Model;
using EpaSharp.Text;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;
using NetTopologySuite.Triangulate;

namespace EpaSharp.Studies.Geography;

/// <summary>The level of the ground, in the coordinates of its file.</summary>
internal abstract class Terrain
{
    public abstract Envelope Extent { get; }

    /// <summary>Null if it states no system.</summary>
    public virtual Projection? Projection => null;

    /// <summary>Whether its coordinates are too small and too close together to be metres.</summary>
    public abstract bool LooksLikeDegrees { get; }

    /// <summary>In metres, with <see cref="Raster.NoValue"/> outside the terrain and where it has no data.</summary>
    /// <param name="places">All that are wanted.</param>
    /// <param name="system">Of the places. If it or the terrain's is null, they are in the terrain's own coordinates.</param>
    public abstract double[] LevelsAt(MapPoint[] places, Projection? system);
}

/// <summary>Scattered points, joined into Delaunay triangles that are each a plane.</summary>
internal sealed class TerrainPoints : Terrain
{
    /// <summary>Rounding may give a point on an edge a weight this far below 0.</summary>
    private const double EdgeTolerance = 1e-9;

    private readonly STRtree<Coordinate[]> triangles = new();

    public TerrainPoints(IReadOnlyCollection<(double X, double Y, double Z)> points, string path)
    {
        Coordinate[] sites = [.. points.Select(point => new CoordinateZ(point.X, point.Y, point.Z))];
        Extent = DelaunayTriangulationBuilder.Envelope(sites);
        var builder = new DelaunayTriangulationBuilder();
        builder.SetSites(sites);
        try
        {
            if (sites.Length >= 3)
            {
                foreach (var corners in builder.GetSubdivision().GetTriangleCoordinates(includeFrame: false))
                    triangles.Insert(DelaunayTriangulationBuilder.Envelope(corners), corners);
            }
        }
        catch (NetTopologySuite.Triangulate.QuadEdge.LocateFailureException)
        {
            throw new InputException(
                "the points cannot be joined into triangles. Are some of them almost in the same place?",
                path
            );
        }
        if (triangles.Count == 0)
            throw new InputException("a terrain needs at least three points that are not in one line.", path);
    }

    public override Envelope Extent { get; }

    /// <summary>No main is laid over a terrain of less than 5 m each way.</summary>
    public override bool LooksLikeDegrees => new GeoPoint(Extent.MinX, Extent.MinY).IsOnEarth && Extent.MaxExtent < 5;

    public override double[] LevelsAt(MapPoint[] places, Projection? system) =>
        Array.ConvertAll(places, place => LevelAt(place.X, place.Y) ?? Raster.NoValue);

    private double? LevelAt(double x, double y)
    {
        foreach (var corners in triangles.Query(new Envelope(x, x, y, y)))
        {
            // A corner's weight is the share of the triangle's area that lies between the point and the other two corners.
            double TwiceArea(Coordinate a, Coordinate b) => (a.X - x) * (b.Y - y) - (b.X - x) * (a.Y - y);
            double[] areas =
            [
                TwiceArea(corners[1], corners[2]),
                TwiceArea(corners[2], corners[0]),
                TwiceArea(corners[0], corners[1]),
            ];
            double whole = areas.Sum();
            double[] weights = Array.ConvertAll(areas, area => area / whole);
            if (Array.TrueForAll(weights, weight => weight >= -EdgeTolerance))
                return weights.Select((weight, corner) => weight * corners[corner].Z).Sum();
        }
        return null;
    }
}
