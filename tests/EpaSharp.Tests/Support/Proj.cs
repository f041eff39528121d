using System.Runtime.InteropServices;
using EpaSharp.Model;
using EpaSharp.Studies.Geography;
using Microsoft.Data.Sqlite;

namespace EpaSharp.Tests.Support;

/// <summary>PROJ 9 itself, with its database and no grids, as the judge of coordinates. Each thread needs its own.</summary>
internal sealed class Proj : IDisposable
{
    private const string Library = "libproj.so.25";
    private const string Database = "/usr/share/proj/proj.db";

    /// <summary>Nine tenths of PROJ's time goes in searches that its database has no index for. These change no row.</summary>
    private const string Indexes = """
        CREATE TABLE operations AS SELECT * FROM coordinate_operation_view;
        DROP VIEW coordinate_operation_view;
        CREATE VIEW coordinate_operation_view AS SELECT * FROM operations;
        CREATE INDEX by_source ON operations(source_crs_code, source_crs_auth_name, target_crs_code, target_crs_auth_name);
        CREATE INDEX by_target ON operations(target_crs_code, target_crs_auth_name, source_crs_code, source_crs_auth_name);
        CREATE INDEX by_code ON operations(code, auth_name);
        CREATE INDEX alias_by_name ON alias_name(alt_name, table_name);
        CREATE INDEX datum_by_name ON geodetic_datum(name);
        CREATE INDEX geodetic_by_name ON geodetic_crs(name);
        CREATE INDEX projected_by_name ON projected_crs(name);
        CREATE INDEX alias_in_any_case ON alias_name(alt_name COLLATE NOCASE, table_name);
        CREATE INDEX datum_in_any_case ON geodetic_datum(name COLLATE NOCASE);
        CREATE INDEX geodetic_in_any_case ON geodetic_crs(name COLLATE NOCASE);
        CREATE INDEX projected_in_any_case ON projected_crs(name COLLATE NOCASE);
        ANALYZE;
        """;

    private readonly DirectoryInfo noGrids;
    private readonly nint context;
    private readonly nint wgs84;
    private readonly List<nint> made = [];

    /// <param name="isIndexed">Takes a third of a second, and pays from a few dozen systems on.</param>
    public Proj(bool isIndexed = false)
    {
        Places.Need(File.Exists(Database) && NativeLibrary.TryLoad(Library, out _), "PROJ 9");
        noGrids = Directory.CreateTempSubdirectory("epasharp-proj");
        string copy = Path.Combine(noGrids.FullName, "proj.db");
        File.Copy(Database, copy);
        if (isIndexed)
            AddIndexes(copy);
        context = proj_context_create();
        nint path = Marshal.StringToCoTaskMemUTF8(noGrids.FullName);
        proj_context_set_search_paths(context, 1, [path]);
        Marshal.FreeCoTaskMem(path);
        _ = proj_context_set_enable_network(context, 0);
        _ = proj_log_level(context, 0);
        wgs84 = proj_create(context, Utf8("EPSG:4326"));
    }

    /// <summary>PJ_WKT_TYPE of proj.h.</summary>
    public enum Dialect
    {
        Wkt2Of2015 = 0,
        Wkt2 = 2,
        Wkt2Simplified = 3,
        Gdal = 4,
        Esri = 5,
    }

    /// <summary>From a code, WKT or a PROJ string.</summary>
    public nint System(string definition) => Keep(proj_create(context, Utf8(definition)));

    /// <summary>Null if the dialect cannot express it.</summary>
    public string Text(nint system, Dialect dialect) =>
        Marshal.PtrToStringUTF8(proj_as_wkt(context, system, dialect, 0));

    public Extent AreaOf(nint system) =>
        proj_get_area_of_use(context, system, out double west, out double south, out double east, out double north, 0)
            != 0
        && west >= -180
            ? Extent.Across(west, south, east, north)
            : Extent.World;

    /// <summary>As cs2cs finds it, with the axes in the order of GIS files. Null if PROJ knows no way.</summary>
    public Way WayToWgs84(nint system)
    {
        nint listed = system == 0 ? 0 : Keep(proj_create_crs_to_crs_from_pj(context, system, wgs84, 0, 0));
        nint way = listed == 0 ? 0 : Keep(proj_normalize_for_visualization(context, listed));
        return way == 0 ? null : new Way(way);
    }

    /// <summary>Ends the life of every system and way that it has given.</summary>
    public void Forget()
    {
        foreach (nint thing in made)
            proj_destroy(thing);
        made.Clear();
    }

    public void Dispose()
    {
        Forget();
        proj_destroy(wgs84);
        proj_context_destroy(context);
        noGrids.Delete(recursive: true);
    }

    private static void AddIndexes(string path)
    {
        using var database = new SqliteConnection($"Data Source={path};Pooling=False");
        database.Open();
        using var command = database.CreateCommand();
        command.CommandText = "PRAGMA synchronous = OFF;" + Indexes;
        command.ExecuteNonQuery();
    }

    private static byte[] Utf8(string text) => global::System.Text.Encoding.UTF8.GetBytes(text + '\0');

    private nint Keep(nint thing)
    {
        made.Add(thing);
        return thing;
    }

    [DllImport(Library)]
    private static extern nint proj_context_create();

    [DllImport(Library)]
    private static extern nint proj_context_destroy(nint context);

    [DllImport(Library)]
    private static extern void proj_context_set_search_paths(nint context, int count, nint[] paths);

    [DllImport(Library)]
    private static extern int proj_context_set_enable_network(nint context, int isEnabled);

    [DllImport(Library)]
    private static extern int proj_log_level(nint context, int level);

    [DllImport(Library)]
    private static extern nint proj_create(nint context, byte[] definition);

    [DllImport(Library)]
    private static extern nint proj_destroy(nint thing);

    [DllImport(Library)]
    private static extern nint proj_as_wkt(nint context, nint system, Dialect dialect, nint options);

    [DllImport(Library)]
    private static extern int proj_get_area_of_use(
        nint context,
        nint system,
        out double west,
        out double south,
        out double east,
        out double north,
        nint name
    );

    [DllImport(Library)]
    private static extern nint proj_create_crs_to_crs_from_pj(
        nint context,
        nint from,
        nint to,
        nint area,
        nint options
    );

    [DllImport(Library)]
    private static extern nint proj_normalize_for_visualization(nint context, nint way);

    [DllImport(Library)]
    private static extern int proj_trans_array(nint way, int direction, nuint count, [In, Out] double[] coordinates);

    /// <summary>A point that PROJ cannot convert gives infinities.</summary>
    public sealed class Way(nint operation)
    {
        public GeoPoint Locate(MapPoint point)
        {
            double[] found = Convert(direction: 1, point.X, point.Y);
            return new GeoPoint(found[0], found[1]);
        }

        public MapPoint Project(GeoPoint place)
        {
            double[] found = Convert(direction: -1, place.Lon, place.Lat);
            return new MapPoint(found[0], found[1]);
        }

        private double[] Convert(int direction, double x, double y)
        {
            // With no time, a shift that changes over the years is taken at its own epoch.
            double[] coordinate = [x, y, 0, double.PositiveInfinity];
            _ = proj_trans_array(operation, direction, 1, coordinate);
            return coordinate;
        }
    }
}
