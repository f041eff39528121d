using EpaSharp.Files.Definitions;
using EpaSharp.Files.Tables;
using EpaSharp.Studies.Geography;
using EpaSharp.Text;
using NetTopologySuite.Geometries;

namespace EpaSharp.Files.Earthquakes;

/// <summary>Reads service areas from the polygons of a layer.</summary>
internal static class AreaInput
{
    private const string AreaColumn = "area|district";

    /// <summary>Another layer, such as one of junctions, lists IDs as a plain table does.</summary>
    public static bool HasPolygons(TableFile file) =>
        file.Layer?.Features.Any(feature => feature.Stored?.Dimension == NetTopologySuite.Geometries.Dimension.Surface)
        == true;

    public static ServiceArea[] Read(TableFile file)
    {
        var table = file.Read([], "name", AreaColumn);
        if (!table.Has("name") && !table.Has("area"))
        {
            string own = file.Layer!.Columns is [_, ..] columns ? $" Its columns are {Numbers.Few(columns, 40)}." : "";
            throw new InputException(
                $"a service area needs a name, and the layer has no such column.{own} Give {FieldMapping.Setting} name=COLUMN.",
                file.Name
            );
        }
        bool prefersArea = file.Fields.For(AreaColumn).Any(mapping => !mapping.LeavesOut);
        var areas = new List<ServiceArea>();
        var skipped = new SkippedFeatures();
        foreach (var row in table.Rows)
        {
            string? name = prefersArea ? row.Text("area") ?? row.Text("name") : row.Text("name") ?? row.Text("area");
            if (row.Shape is not IPolygonal)
                skipped.Add(row, row.Shape is null ? SkippedFeatures.NoShape : "a shape that is not a polygon");
            else if (name is null)
                skipped.Add(row, "no name");
            else
                areas.Add(new ServiceArea(name, ZoneInput.FeatureOf(row, row.Shape, name)));
        }
        table.Finish();
        if (areas.Count == 0)
            throw new InputException($"the layer gives no service area{skipped.Reasons}.", file.Name);
        skipped.Report(table);
        if (!table.Has("name") && !prefersArea && areas.Exists(area => LooksMeasured(area.Name)))
            table.Warn(
                line: 0,
                $"the areas are named by a column that seems to hold their sizes. Give {FieldMapping.Setting} name=COLUMN."
            );
        return [.. areas];
    }

    private static bool LooksMeasured(string name) =>
        Numbers.TryParse(name, out double size) && !double.IsInteger(size);
}
