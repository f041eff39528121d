using EpaSharp.Files.Tables;
using EpaSharp.Studies.Geography;
using EpaSharp.Text;
using NetTopologySuite.Geometries;

namespace EpaSharp.Files.Earthquakes;

/// <summary>Reads the trace of a scenario's fault from a layer.</summary>
internal static class FaultInput
{
    /// <summary>Each part of each line, or else the layer's one point, as an epicentre.</summary>
    public static List<GeoPoint[]> Read(TableFile file)
    {
        var table = file.Read([]);
        var shapes = table.Rows.Select(row => row.Shape).OfType<Geometry>().ToList();
        var lines = shapes.FindAll(shape => shape is ILineal);
        if (lines.Count == 0 && shapes is [Point epicentre])
            return [PointsOf(epicentre)];
        if (lines.Count == 0)
            throw new InputException("the layer has no line to take for the fault's trace.", file.Name);
        var parts = lines.SelectMany(line => Enumerable.Range(0, line.NumGeometries).Select(line.GetGeometryN));
        List<GeoPoint[]> trace = [.. parts.Select(PointsOf)];
        if (lines.Count > 1)
        {
            double length = trace.Sum(part => part.Zip(part.Skip(1), (start, end) => start.KilometresTo([end])).Sum());
            table.Warn(
                line: 0,
                Invariant(
                    $"all {lines.Count:N0} lines of the layer, {length:N0} km in all, are taken to rupture together. "
                ) + "If it is a map of several faults, export the one that you mean."
            );
        }
        return trace;
    }

    private static GeoPoint[] PointsOf(Geometry part) =>
        Array.ConvertAll(part.Coordinates, point => new GeoPoint(point.X, point.Y));
}
