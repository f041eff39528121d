using System.Buffers.Binary;
using EpaSharp.Studies.Geography;
using EpaSharp.Text;
using Microsoft.Data.Sqlite;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;

namespace EpaSharp.Files.Layers;

/// <summary>A table of a GeoPackage, with or without shapes.</summary>
internal sealed class GeoPackageLayer : Layer
{
    /// <summary>Of well-known binary: from the circular string to the surface.</summary>
    private const int FirstCurvedType = 8;
    private const int LastCurvedType = 14;

    /// <summary>A shape starts with 8 bytes, and then a box, whose size is by a code in their flags.</summary>
    private static readonly int[] HeaderBytes = [8, 40, 56, 56, 72];

    private readonly string table;
    private readonly string? shapeColumn;
    private readonly string? keyColumn;
    private readonly GeoPackageGeoReader decoder = new(Shapes.Factory.CoordinateSequenceFactory, new PrecisionModel())
    {
        HandleOrdinates = Ordinates.XY,
        RepairRings = true,
    };

    public GeoPackageLayer(LayerFile file)
        : base(file)
    {
        using var database = Connect();
        if (Query(database, "SELECT name FROM sqlite_master WHERE name = 'gpkg_contents'").Count == 0)
            throw FileKind.Sqlite.Refusal("a GeoPackage", file.Path);
        // QGIS keeps its styles in a table of their own.
        var layers = Query(
            database,
            "SELECT table_name FROM gpkg_contents WHERE data_type IN ('features', 'attributes') AND table_name <> 'layer_styles' ORDER BY 1"
        );
        if (layers.Count == 0)
            throw file.Error(
                "the GeoPackage has no layer of features. If it holds a raster, export that as a GeoTIFF."
            );
        table = file.Choose(layers);
        if (
            Query(database, "SELECT 1 FROM gpkg_contents WHERE table_name = $table AND data_type = 'features'").Count
            > 0
        )
            shapeColumn = Query(database, "SELECT column_name FROM gpkg_geometry_columns WHERE table_name = $table")
                .FirstOrDefault();
        keyColumn = Query(database, "SELECT name FROM pragma_table_info($table) WHERE pk = 1 AND type LIKE 'INT%'")
            .FirstOrDefault();
        var all = Query(database, "SELECT name FROM pragma_table_info($table)");
        if (all.Count == 0)
            throw file.Error($"the GeoPackage lists the layer \"{table}\", but has no such table.");
        Columns = [.. all.Where(name => !name.Equals(shapeColumn, StringComparison.OrdinalIgnoreCase))];
    }

    public override string[] Columns { get; }

    protected override string WhyNoSystem =>
        "Set it in your GIS, unless it is the model's own system and `crs` is given.";

    /// <summary>The code comes first, since GDAL leaves a datum's shift out of the text.</summary>
    protected override Projection? ReadSystem()
    {
        const string Row =
            " FROM gpkg_spatial_ref_sys JOIN gpkg_geometry_columns USING (srs_id) WHERE table_name = $table AND srs_id > 0";
        using var database = Connect();
        var definitions = Query(
            database,
            $"SELECT 'EPSG:' || organization_coordsys_id{Row} AND organization LIKE 'EPSG'"
        );
        definitions.AddRange(Query(database, $"SELECT definition{Row} AND srs_name <> 'Undefined SRS'"));
        if (
            Query(
                database,
                "SELECT 1 FROM pragma_table_info('gpkg_spatial_ref_sys') WHERE name = 'definition_12_063'"
            ).Count > 0
        )
            definitions.AddRange(Query(database, $"SELECT definition_12_063{Row} AND srs_name <> 'Undefined SRS'"));
        definitions.RemoveAll(text => text.Trim() is "" or "undefined");
        InputException? refusal = null;
        foreach (string definition in definitions)
        {
            try
            {
                return Projection.Parse(definition, Source.Name);
            }
            catch (InputException error)
            {
                refusal ??= Source.Error(error.Problems[0].Message);
            }
        }
        return refusal is null ? null : throw refusal;
    }

    protected override IEnumerable<Feature> ReadFeatures()
    {
        using var database = Connect();
        using var command = database.CreateCommand();
        string values = string.Join(", ", Columns.Append(shapeColumn).Append(keyColumn).Select(Quoted));
        command.CommandText =
            $"SELECT {values} FROM {Quoted(table)}{(keyColumn is null ? "" : $" ORDER BY {Quoted(keyColumn)}")}";
        using var rows = command.ExecuteReader();
        for (int position = 1; rows.Read(); position++)
        {
            string[] cells = new string[Columns.Length];
            for (int i = 0; i < cells.Length; i++)
                cells[i] = TextOf(rows.GetValue(i));
            object shape = rows.GetValue(cells.Length);
            object key = rows.GetValue(cells.Length + 1);
            int number = key is long id and > 0 and <= int.MaxValue ? (int)id : position;
            yield return new Feature(this, number, cells, () => shape is DBNull ? null : Decode(shape as byte[] ?? []));
        }
    }

    private static string Quoted(string? name) => name is null ? "NULL" : $"`{name.Replace("`", "``")}`";

    private static string TextOf(object value) =>
        value switch
        {
            double number => Numbers.Exact(number),
            long whole => Invariant($"{whole}"),
            string text => text.Trim(),
            _ => "",
        };

    private Geometry? Decode(byte[] blob)
    {
        if (blob.Length > MaxFeatureBytes)
            throw new InvalidDataException(Invariant($"it passes the limit of {MaxFeatureBytes >> 20} MB."));
        int boxCode = blob is [(byte)'G', (byte)'P', _, var flags, ..] ? (flags >> 1) & 7 : HeaderBytes.Length;
        if (boxCode >= HeaderBytes.Length || blob.Length < HeaderBytes[boxCode] + 1 + sizeof(int))
            throw new InvalidDataException("it is not a GeoPackage geometry.");
        var binary = blob.AsSpan(HeaderBytes[boxCode]);
        uint type =
            binary[0] == 0
                ? BinaryPrimitives.ReadUInt32BigEndian(binary[1..])
                : BinaryPrimitives.ReadUInt32LittleEndian(binary[1..]);
        // Thousands are added to a type for heights and measures.
        if (type % 1000 is >= FirstCurvedType and <= LastCurvedType)
            throw new InvalidDataException(
                "it is of a curved type. Export the layer with straight segments, as ogr2ogr -nlt CONVERT_TO_LINEAR does."
            );
        return decoder.Read(blob);
    }

    /// <summary>Opened as immutable, SQLite takes no locks and makes no files beside it, but would not see a journal.</summary>
    private SqliteConnection Connect()
    {
        if (new FileInfo(Source.Path + "-wal") is { Exists: true, Length: > 0 })
            throw Source.Error(
                "some of the GeoPackage's changes are still in its -wal file. Close it in your GIS, or open and close it there."
            );
        string path = Path.GetFullPath(Source.Path).Replace(Path.DirectorySeparatorChar, '/');
        string escaped = path.Replace("%", "%25").Replace("?", "%3F").Replace("#", "%23");
        var settings = new SqliteConnectionStringBuilder
        {
            DataSource = $"file://{(path.StartsWith('/') ? "" : "/")}{escaped}?immutable=1",
            Mode = SqliteOpenMode.ReadOnly,
            Pooling = false,
        };
        var database = new SqliteConnection(settings.ToString());
        database.Open();
        return database;
    }

    /// <summary>The first column of each row, as text. $table stands for the layer's name.</summary>
    private List<string> Query(SqliteConnection database, string sql)
    {
        using var command = database.CreateCommand();
        command.CommandText = sql;
        command.Parameters.AddWithValue("$table", table ?? "");
        using var rows = command.ExecuteReader();
        var texts = new List<string>();
        while (rows.Read() && texts.Count < Limits.TableRows)
            texts.Add(rows.IsDBNull(0) ? "" : rows.GetString(0));
        return texts;
    }
}
