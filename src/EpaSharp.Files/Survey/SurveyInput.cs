using EpaSharp.Files.Definitions;
using EpaSharp.Files.Tables;
using EpaSharp.Studies.Geography;
using EpaSharp.Studies.Survey;

namespace EpaSharp.Files.Survey;

/// <summary>
/// Reads the points of a main as they were surveyed, or the corners of its route and the terrain under it.
/// </summary>
internal static class SurveyInput
{
    public static SurveyStudy Read(SettingValues given, JobLog log)
    {
        TableFile Open(string role, string path) =>
            new(path, given.CodePage, log.Report) { Fields = TableFields.Of(role, given, log) };
        var settings = ReadSettings(given);
        if (given.Path(SurveyKeys.Terrain) is { } terrainPath)
        {
            var ground = new GroundSurface(ReadTerrain(Open(SurveyKeys.Terrain.Name, terrainPath)));
            var route = ReadRows(Open("route", given.Operands[0]), ["x|easting", "y|northing"], CornerOf);
            return new SurveyStudy(route.Cast<RouteCorner>(), ground, settings);
        }
        string[] columns = ["chainage_m|chainage|station|distance_m", "level_m|level|elevation_m|elevation"];
        var points = ReadRows(Open("survey", given.Operands[0]), columns, PointOf);
        return new SurveyStudy(points.Cast<SurveyPoint>(), settings);
    }

    private static SurveySettings ReadSettings(SettingValues given)
    {
        var defaults = new SurveySettings();
        return new SurveySettings
        {
            DiameterMm = given.Number(SurveyKeys.Diameter, SurveyStudy.MinDiameterMm),
            Spacing = given.Number(SurveyKeys.Spacing, SurveyStudy.MinSpacing) ?? defaults.Spacing,
            Roughness = given.Number(SurveyKeys.Roughness, SurveyStudy.MinRoughness, SurveyStudy.MaxRoughness)
                ?? defaults.Roughness,
            Head = given.Number(SurveyKeys.Head, double.MinValue),
            Title = $"Gravity main from {Path.GetFileName(given.Operands[0])}",
        };
    }

    private static double Metres(Table.Row row, string column) => row.RequiredNumber(column, Dimension.Metres);

    private static RouteCorner CornerOf(Table.Row row) => new(Metres(row, "x"), Metres(row, "y"));

    private static SurveyPoint PointOf(Table.Row row) => new(Metres(row, "chainage_m"), Metres(row, "level_m"));

    private static List<SurveyRow> ReadRows(TableFile file, string[] required, Func<Table.Row, SurveyRow> placeOf)
    {
        var table = file.Read(required, "diameter_mm|diameter", "offtake_l_s|offtake", "id|name");
        List<SurveyRow> rows = [];
        foreach (var row in table.Rows)
        {
            var place = placeOf(row);
            rows.Add(
                place with
                {
                    Id = row.Text("id"),
                    DiameterMm = row.Number("diameter_mm", Dimension.Millimetres),
                    Offtake = row.Number("offtake_l_s", Dimension.Flow) ?? 0,
                    Origin = row.Origin,
                }
            );
        }
        if (rows.Count < 2)
            table.Error(0, "a main needs at least two rows.");
        table.Finish();
        return rows;
    }

    private static Terrain ReadTerrain(TableFile file)
    {
        if (!file.IsWorkbook && TerrainGrid.Recognizes(file.Text))
            return new TerrainGrid(file.Text, file.Path);
        var table = file.WithHeaderIfBare("x", "y", "z")
            .Read(["x|easting", "y|northing", "z|level_m|level|elevation_m|elevation"]);
        var points = table.Rows.Select(row => (Metres(row, "x"), Metres(row, "y"), Metres(row, "z"))).ToList();
        table.Finish();
        return new TerrainPoints(points, file.Path);
    }
}
