using System.Runtime.InteropServices;
using EpaSharp.Files.Folders;
using EpaSharp.Model;
using EpaSharp.Text;
using Microsoft.Data.Sqlite;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using SQLitePCL;

namespace EpaSharp.Files.Maps;

/// <summary>
/// Writes layers of results as an OGC GeoPackage 1.2. The database is built in memory and written as any other file is, so that it
/// needs none of SQLite's locks, which a cluster's disks may lack.
/// </summary>
internal static class GeoPackage
{
    public const string FileName = "results.gpkg";

    private const int Wgs84 = 4326;
    private const int UndefinedCartesian = -1;

    /// <summary>The standard asks for a time of the last change. A fixed one gives the same results the same bytes.</summary>
    private const string LastChange = "1970-01-01T00:00:00.000Z";

    /// <summary>The tables and rows that the standard requires. The application's ID is "GPKG" in ASCII.</summary>
    private const string Schema = """
        PRAGMA application_id = 0x47504B47;
        PRAGMA user_version = 10200;
        PRAGMA secure_delete = ON;
        BEGIN;
        CREATE TABLE gpkg_spatial_ref_sys (
            srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
            organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
        CREATE TABLE gpkg_contents (
            table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE, description TEXT DEFAULT '',
            last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
            min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE, srs_id INTEGER REFERENCES gpkg_spatial_ref_sys(srs_id));
        CREATE TABLE gpkg_geometry_columns (
            table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents(table_name), column_name TEXT NOT NULL,
            geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys(srs_id),
            z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));
        INSERT INTO gpkg_spatial_ref_sys VALUES
            ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', 'The model''s own coordinates'),
            ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', NULL),
            ('WGS 84', 4326, 'EPSG', 4326,
                'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],'
                || 'UNIT["degree",0.0174532925199433],AXIS["Latitude",NORTH],AXIS["Longitude",EAST],AUTHORITY["EPSG","4326"]]',
                NULL);
        """;

    /// <summary>A system on which SQLite does not load loses this file, and none of the other results.</summary>
    public static void Write(ResultFolder folder, Func<byte[]> build)
    {
        byte[] database;
        try
        {
            database = build();
        }
        catch (Exception error) when (IsOfSqlite(error))
        {
            string cause = error.GetBaseException().Message.Split('\n')[0].Split(". ")[0].TrimEnd('.');
            folder.Log.Warn($"{FileName} is not written, because SQLite failed: {cause}. All other results are.");
            return;
        }
        using var file = new PendingFile(folder.Claim(FileName));
        file.Stream.Write(database);
        file.Commit();
    }

    /// <summary>The bytes of the file.</summary>
    public static byte[] Build(IEnumerable<ResultLayer> layers)
    {
        using var database = new SqliteConnection("Data Source=:memory:");
        database.Open();
        Execute(database, Schema);
        foreach (var layer in layers)
            AddLayer(database, layer);
        Execute(database, "COMMIT");
        nint bytes = raw.sqlite3_serialize(database.Handle, "main", out long size, 0);
        if (bytes == 0)
            throw new SqliteException("out of memory", raw.SQLITE_NOMEM);
        try
        {
            byte[] copy = new byte[size];
            Marshal.Copy(bytes, copy, 0, copy.Length);
            return copy;
        }
        finally
        {
            raw.sqlite3_free(bytes);
        }
    }

    /// <summary>The native library is loaded by a static constructor, which wraps whatever goes wrong.</summary>
    private static bool IsOfSqlite(Exception error) =>
        error is SqliteException or TypeInitializationException or TypeLoadException or BadImageFormatException;

    private static void Execute(SqliteConnection database, string statements, params object?[] values)
    {
        using var command = new SqliteCommand(statements, database);
        foreach (var (index, value) in values.Index())
            command.Parameters.AddWithValue(Invariant($"@p{index}"), value ?? DBNull.Value);
        command.ExecuteNonQuery();
    }

    private static string Quoted(string name) => $"\"{name.Replace("\"", "\"\"").Replace('\0', ' ')}\"";

    private static string TypeOf(Property property) =>
        property switch
        {
            { Numbers: null } => "TEXT",
            { IsWhole: true } => "MEDIUMINT",
            _ => "REAL",
        };

    private static void AddLayer(SqliteConnection database, ResultLayer layer)
    {
        string shapeType = layer.IsOfLines ? "LINESTRING" : "POINT";
        int system = layer.IsInDegrees ? Wgs84 : UndefinedCartesian;
        string[] columns =
        [
            $"{ResultLayer.KeyColumn} INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL",
            $"{ResultLayer.ShapeColumn} {shapeType}",
            .. layer.Properties.Select(property => $"{Quoted(property.Name)} {TypeOf(property)}"),
        ];
        Execute(database, $"CREATE TABLE {Quoted(layer.Name)} ({string.Join(", ", columns)})");
        var extent = AddFeatures(database, layer, system);
        double? Bound(double value) => extent.IsNull ? null : value;
        Execute(
            database,
            """
            INSERT INTO gpkg_contents VALUES (@p0, 'features', @p0, '', @p1, @p2, @p3, @p4, @p5, @p6);
            INSERT INTO gpkg_geometry_columns VALUES (@p0, @p7, @p8, @p6, 0, 0);
            """,
            layer.Name,
            LastChange,
            Bound(extent.MinX),
            Bound(extent.MinY),
            Bound(extent.MaxX),
            Bound(extent.MaxY),
            system,
            ResultLayer.ShapeColumn,
            shapeType
        );
    }

    /// <summary>Gives their extent. Values are bound by position, which for a city is several times quicker than a command's named ones.</summary>
    private static Envelope AddFeatures(SqliteConnection database, ResultLayer layer, int system)
    {
        void Require(int status) => SqliteException.ThrowExceptionForRC(status, database.Handle);
        string places = string.Concat(layer.Properties.Select(_ => ", ?"));
        string statement = $"INSERT INTO {Quoted(layer.Name)} VALUES (NULL, ?{places})";
        Require(raw.sqlite3_prepare_v2(database.Handle, statement, out var prepared));
        using var insert = prepared;
        var writer = new GeoPackageGeoWriter { HandleOrdinates = Ordinates.XY };
        var factory = new GeometryFactory(new PrecisionModel(), system);
        var extent = new Envelope();
        foreach (var (feature, points) in layer.Shapes.Index())
        {
            if (points is null)
            {
                Require(raw.sqlite3_bind_null(insert, 1));
            }
            else
            {
                var shape = ShapeOf(points, layer, factory);
                extent.ExpandToInclude(shape.EnvelopeInternal);
                Require(raw.sqlite3_bind_blob(insert, 1, writer.Write(shape)));
            }
            for (int column = 0; column < layer.Properties.Length; column++)
                Require(Bind(insert, column + 2, layer.Properties[column], feature));
            Require(raw.sqlite3_step(insert));
            Require(raw.sqlite3_reset(insert));
        }
        return extent;
    }

    private static int Bind(sqlite3_stmt insert, int place, Property property, int feature)
    {
        if (property.NumberAt(feature) is { } number)
            return raw.sqlite3_bind_double(insert, place, number);
        if (property.Texts?[feature] is { } text)
            return raw.sqlite3_bind_text(insert, place, text);
        return raw.sqlite3_bind_null(insert, place);
    }

    private static Geometry ShapeOf(MapPoint[] points, ResultLayer layer, GeometryFactory factory)
    {
        // A pipe across 180° runs on beyond it, or a GIS would draw it round the Earth.
        double EastOf(MapPoint point) =>
            layer.IsInDegrees ? point.X - 360 * Math.Round((point.X - points[0].X) / 360) : point.X;
        var coordinates = Array.ConvertAll(points, point => new Coordinate(EastOf(point), point.Y));
        return layer.IsOfLines ? factory.CreateLineString(coordinates) : factory.CreatePoint(coordinates[0]);
    }
}
