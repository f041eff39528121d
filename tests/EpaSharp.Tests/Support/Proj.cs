using System.Runtime.InteropServices;
using EpaSharp.Model;
using EpaSharp.Studies.Geography;

namespace EpaSharp.Tests.Support;

/// <summary>PROJ 9 itself, with its database and no grids, as the judge of coordinates. Each thread needs its own.</summary>
internal sealed class Proj : IDisposable
{
    private const string Library = "libproj.so.25";
    private const string Database = "/usr/share/proj/proj.db";

    private readonly DirectoryInfo noGrids;
    private readonly nint context;
    private readonly List<nint> made = [];

    public Proj()
    {
        Places.Need(File.Exists(Database) && NativeLibrary.TryLoad(Library, out _), "PROJ 9");
        noGrids = Directory.CreateTempSubdirectory("epasharp-proj");
        File.CreateSymbolicLink(Path.Combine(noGrids.FullName, "proj.db"), Database);
        context = proj_context_create();
        nint path = Marshal.StringToCoTaskMemUTF8(noGrids.FullName);
        proj_context_set_search_paths(context, 1, [path]);
        Marshal.FreeCoTaskMem(path);
        _ = proj_context_set_enable_network(context, 0);
        _ = proj_log_level(context, 0);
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

    public nint GeographicOf(nint system) => Keep(proj_crs_get_geodetic_crs(context, system));

    public static string CodeOf(nint system) =>
        $"{Marshal.PtrToStringUTF8(proj_get_id_auth_name(system, 0))}:{Marshal.PtrToStringUTF8(proj_get_id_code(system, 0))}";

    /// <summary>Null if the dialect cannot express it.</summary>
    public string Text(nint system, Dialect dialect) =>
        Marshal.PtrToStringUTF8(proj_as_wkt(context, system, dialect, 0));

    public Extent AreaOf(nint system) =>
        proj_get_area_of_use(context, system, out double west, out double south, out double east, out double north, 0)
            != 0
        && west >= -180
            ? Extent.Across(west, south, east, north)
            : Extent.World;

    /// <summary>With the axes of both in the order of GIS files. Null if PROJ knows no way.</summary>
    public Func<MapPoint, MapPoint> Way(nint from, nint to)
    {
        nint listed = Keep(proj_create_crs_to_crs_from_pj(context, from, to, 0, 0));
        nint way = listed == 0 ? 0 : Keep(proj_normalize_for_visualization(context, listed));
        if (way == 0)
            return null;
        return point =>
        {
            // With no time, a shift that changes over the years is taken at its own epoch.
            double[] coordinate = [point.X, point.Y, 0, double.PositiveInfinity];
            _ = proj_trans_array(way, 1, 1, coordinate);
            return new MapPoint(coordinate[0], coordinate[1]);
        };
    }

    public void Dispose()
    {
        foreach (nint thing in made)
            proj_destroy(thing);
        proj_context_destroy(context);
        noGrids.Delete(recursive: true);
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
    private static extern nint proj_crs_get_geodetic_crs(nint context, nint system);

    [DllImport(Library)]
    private static extern nint proj_get_id_auth_name(nint thing, int index);

    [DllImport(Library)]
    private static extern nint proj_get_id_code(nint thing, int index);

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
}
