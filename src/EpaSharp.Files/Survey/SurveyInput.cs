using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Rasters;
using EpaSharp.Files.Tables;
using EpaSharp.Model;
using EpaSharp.Studies.Geography;
using EpaSharp.Studies.Survey;

namespace EpaSharp.Files.Survey;

/// <summary>
/// Reads the points of a main as they were surveyed, or the corners of its route and the terrain under it.
/// </summary>
internal static class SurveyInput
{
    public static SurveyStudy Read(SettingValues given, InputFiles files, JobLog log)
    {
        TableFile Open(string role, string path) =>
            new(path, given.CodePage, log.Report) { Fields = TableFields.Of(role, given, log) };
        var settings = ReadSettings(given);
        if (RasterName.Of(given, SurveyKeys.Terrain) is { } name)
        {
            var system = EarthquakeInput.ReadProjection(given, files);
            bool isRaster = RasterSource.Recognizes(name.Path);
            var terrain = isRaster
                ? ReadRaster(name, system, given, files, log)
                : ReadText(Open(SurveyKeys.Terrain.Name, name.Path));
            if (!isRaster && name.Suffix.Length > 0)
                throw given.Error(
                    SurveyKeys.Terrain,
                    "is a table, so its unit goes with its column, as in `field` z=LEVEL:ft."
                );
            if (!isRaster && IsInFeet(system))
                log.Warn(
                    "the terrain's x and y are not in metres, but a bare z is. If it is in feet, give `field` z=z:ft."
                );
            var route = ReadRows(
                Open("route", given.Operands[0]),
                ["x|easting|lon|longitude", "y|northing|lat|latitude"],
                CornerOf
            );
            if (system is not null)
                WarnOfPlace(route.Cast<RouteCorner>(), system, log);
            return new SurveyStudy(
                route.Cast<RouteCorner>(),
                new GroundSurface(terrain),
                settings with
                {
                    Projection = system,
                }
            );
        }
        if (given.Has(StudyKeys.Crs))
            log.Warn($"{StudyKeys.Crs} does nothing, because a survey without {SurveyKeys.Terrain} is not on a map.");
        string[] columns = ["chainage_m|chainage|station|distance_m", "level_m|level|elevation_m|elevation"];
        var points = ReadRows(Open("survey", given.Operands[0]), columns, PointOf);
        return new SurveyStudy(points.Cast<SurveyPoint>(), settings);
    }

    private static void WarnOfPlace(IEnumerable<RouteCorner> route, Projection system, JobLog log)
    {
        GeoPoint[] places = [.. route.Select(corner => system.Locate(new MapPoint(corner.X, corner.Y)))];
        foreach (string warning in system.WarningsAt(places, "the route"))
            log.Warn(warning);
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

    private static bool IsInFeet(Projection? system) => system is { IsDegrees: false, MetresPerUnit: not 1 };

    private static TerrainRaster ReadRaster(
        RasterName name,
        Projection? ofRoute,
        SettingValues given,
        InputFiles files,
        JobLog log
    )
    {
        var raster = new RasterSource(name, SurveyKeys.Terrain.Name, files) { IsOfLevels = true }.Open();
        bool isUnitStated = RasterUnit.Apply(given, SurveyKeys.Terrain, raster, Dimension.Metres, log);
        if (!isUnitStated && IsInFeet(raster.Projection ?? ofRoute))
            throw raster.Error(
                "its map is not in metres, and it states no unit for its levels. Give one after its name: FILE:ft or FILE:m."
            );
        foreach (string warning in raster.Projection?.Warnings ?? [])
            log.Warn($"{name.Path}: {warning}");
        if (raster.Projection is null && ofRoute is { IsDegrees: false } && new TerrainRaster(raster).LooksLikeDegrees)
        {
            log.Warn(
                $"{name.Path} states no coordinate system, so it is taken to be in longitude and latitude on WGS 84."
            );
            raster.Projection = Projection.Wgs84;
        }
        return new TerrainRaster(raster);
    }

    /// <summary>A table or, from a pipe, which can be read only once, also an ASCII grid.</summary>
    private static Terrain ReadText(TableFile file)
    {
        if (!file.IsWorkbook && AsciiGrid.Recognizes(file.Text))
            return new TerrainRaster(AsciiGrid.Parse(file.Text, file.Path));
        var table = file.WithHeaderIfBare("x", "y", "z")
            .Read(["x|easting|lon|longitude", "y|northing|lat|latitude", "z|level_m|level|elevation_m|elevation"]);
        var points = table.Rows.Select(row => (Metres(row, "x"), Metres(row, "y"), Metres(row, "z"))).ToList();
        table.Finish();
        return new TerrainPoints(points, file.Path);
    }
}
