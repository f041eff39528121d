using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using EpaSharp.Studies.Geography;
using EpaSharp.Text;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;

namespace EpaSharp.Files.Layers;

/// <summary>
/// A collection of features, one feature or a bare geometry. A first pass finds the columns, the system and where
/// each feature lies in the file.
/// </summary>
internal sealed partial class GeoJsonLayer : Layer
{
    /// <summary>A larger file stays on the disk, if it is UTF-8.</summary>
    private const long MaxBytesHeld = 1 << 20;

    private static readonly JsonSerializerOptions ShapeOptions = new()
    {
        Converters = { new GeoJsonConverterFactory(Shapes.Factory) },
        AllowTrailingCommas = true,
        ReadCommentHandling = JsonCommentHandling.Skip,
    };

    private readonly byte[]? held;
    private readonly List<Entry> entries = [];
    private readonly List<string> columns = [];

    /// <summary>Under each spelling that the features have, and under its standard one.</summary>
    private readonly Dictionary<string, int> columnOf = [];

    private string? crs;
    private bool isEsri;

    public GeoJsonLayer(LayerFile file)
        : base(file)
    {
        if (!IsLargeUtf8(file.Path))
        {
            var text = TextFile.Read(file.Path, file.CodePage);
            if (text.IsGuessed)
                file.Report(text.GuessWarning(file.Path));
            held = Encoding.UTF8.GetBytes(text.Content);
        }
        using var stream = Open();
        try
        {
            ScanRoot(new JsonScanner(stream, file.Path));
        }
        catch (JsonException error)
        {
            string cause = error.Message.Split(" LineNumber")[0];
            throw new InputException(
                $"this is not valid GeoJSON: {cause}",
                file.Path,
                (int)(error.LineNumber ?? 0) + 1
            );
        }
    }

    public override string[] Columns => [.. columns];

    protected override string WhyNoSystem =>
        $"GeoJSON is in longitude and latitude unless its \"crs\" member says otherwise, but {FirstPoint().WhyNotOnEarth}";

    protected override Projection? ReadSystem()
    {
        if (crs is null)
            return FirstPoint().IsOnEarth ? Projection.Wgs84 : null;
        var name = SystemName().Match(crs);
        if (!name.Success)
            throw Source.Error(
                "its \"crs\" member names no EPSG code. Export the layer in longitude and latitude, or as a GeoPackage."
            );
        if (!name.Groups["code"].Success)
            return name.Value.EndsWith("27", StringComparison.Ordinal)
                ? Projection.Parse("EPSG:4267")
                : Projection.Wgs84;
        string authority = name.Groups["authority"].Value.ToUpperInvariant();
        return Projection.Parse($"{authority}:{name.Groups["code"].Value}", Source.Name);
    }

    protected override IEnumerable<Feature> ReadFeatures()
    {
        using var stream = Open();
        foreach (var (index, entry) in entries.Index())
        {
            string[] cells = new string[columns.Count];
            Array.Fill(cells, "");
            if (entry.Properties is { } properties)
                ReadProperties(properties.Read(stream), cells);
            byte[]? shape = entry.Shape?.Read(stream);
            yield return new Feature(this, index + 1, cells, () =>
                shape is null ? null : JsonSerializer.Deserialize<Geometry>(shape, ShapeOptions)
            );
        }
    }

    /// <summary>As in urn:ogc:def:crs:EPSG::3089, EPSG:3089, an address that ends in EPSG/0/3089, or the early form with a "code".</summary>
    [GeneratedRegex(
        """(?<authority>EPSG|ESRI)(:([0-9.]*:)?|/[0-9.]+/|"[^0-9]*"code"[^0-9]*)(?<code>[0-9]{4,6})\b|CRS:?(84|83|27)""",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex SystemName();

    private static bool IsLargeUtf8(string path)
    {
        if (!File.Exists(path) || new FileInfo(path).Length is <= MaxBytesHeld or > Limits.FileBytes)
            return false;
        using var reader = new StreamReader(
            TextFile.Open(path),
            new UTF8Encoding(false, throwOnInvalidBytes: true),
            false,
            1 << 16
        );
        char[] letters = new char[1 << 16];
        try
        {
            for (int count = reader.Read(letters); count > 0; count = reader.Read(letters))
            {
                // These are UTF-16, or the end marks of DOS.
                if (letters.AsSpan(0, count).ContainsAny('\0', '\x1A'))
                    return false;
            }
            return true;
        }
        catch (DecoderFallbackException)
        {
            return false;
        }
    }

    private Stream Open()
    {
        if (held is not null)
            return new MemoryStream(held, writable: false);
        var stream = TextFile.Open(Source.Path);
        var mark = Encoding.UTF8.Preamble;
        stream.Position = stream.ReadByte() == mark[0] ? mark.Length : 0;
        return stream;
    }

    /// <summary>The origin if it has no shapes.</summary>
    private GeoPoint FirstPoint()
    {
        var first = Features.Select(feature => feature.Stored?.Coordinate).FirstOrDefault(point => point is not null);
        return new GeoPoint(first?.X ?? 0, first?.Y ?? 0);
    }

    private void ScanRoot(JsonScanner json)
    {
        if (held is not null && held.AsSpan().TrimStart(" \t\n"u8) is not [(byte)'{' or (byte)'/', ..])
            throw Source.Error("this is not a layer. Give a shapefile, a GeoPackage or GeoJSON, which starts with {.");
        if (json.ReadToken() != JsonTokenType.StartObject)
            throw Source.Error("this is not valid GeoJSON, which starts with {.");
        if (ScanObject(json, isRoot: true) is { } only)
            entries.Add(only);
        // The reader refuses whatever follows.
        json.ReadToken();
        if (entries.Count == 0)
            throw Source.Error("the file has no features.");
    }

    /// <returns>Null for a collection, whose features have then been noted.</returns>
    private Entry? ScanObject(JsonScanner json, bool isRoot)
    {
        long start = json.Start;
        var entry = new Entry(Properties: null, Shape: null);
        bool isCollection = false;
        bool isBareShape = false;
        bool isFeature = false;
        while (json.ReadToken() == JsonTokenType.PropertyName)
        {
            string member = json.Name;
            if (isRoot && member == "features")
            {
                ScanFeatures(json);
                isCollection = true;
                continue;
            }
            var token = json.ReadValue();
            var place = new Stretch(json.Start, json.Text.Length);
            switch (member)
            {
                case "geometry":
                    isFeature = true;
                    entry = entry with { Shape = token == JsonTokenType.Null ? null : place };
                    break;
                case "properties" when token == JsonTokenType.StartObject:
                    isFeature = true;
                    ReadProperties(json.Text, cells: null);
                    entry = entry with { Properties = place };
                    break;
                case "coordinates" or "geometries":
                    isBareShape = true;
                    break;
                case "crs" when isRoot && token != JsonTokenType.Null:
                    crs = Encoding.UTF8.GetString(json.Text);
                    break;
                case "attributes" when !isRoot && entry.Properties is null && isEsri:
                case "arcs" when isRoot:
                    throw Source.Error(
                        $"this is {(isRoot ? "TopoJSON" : "Esri's JSON")}, not GeoJSON. Export the layer as GeoJSON."
                    );
                case "geometryType" or "spatialReference" when isRoot:
                    isEsri = true;
                    break;
            }
        }
        if (isCollection)
            return null;
        if (isBareShape && entry.Shape is null)
            return entry with { Shape = new Stretch(start, (int)(json.End - start)) };
        return isFeature || !isRoot ? entry : throw Source.Error("this is JSON with no features in it, not GeoJSON.");
    }

    private void ScanFeatures(JsonScanner json)
    {
        if (json.ReadToken() != JsonTokenType.StartArray)
            throw Source.Error("this is not valid GeoJSON: its features are not a list.");
        for (var token = json.ReadToken(); token != JsonTokenType.EndArray; token = json.ReadToken())
        {
            if (token != JsonTokenType.StartObject)
                throw Error(entries.Count + 1, "this is not valid GeoJSON, in which a feature is an object.");
            if (entries.Count == Limits.TableRows)
                throw Limits.Exceeded("the layer", Limits.TableRows, "features", Source.Name);
            entries.Add(ScanObject(json, isRoot: false)!.Value);
        }
    }

    /// <param name="text">A feature's properties.</param>
    /// <param name="cells">To be filled; null if only the names are to be noted.</param>
    private void ReadProperties(ReadOnlySpan<byte> text, string[]? cells)
    {
        var reader = new Utf8JsonReader(text, JsonScanner.Options);
        reader.Read();
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            int column = ColumnOf(reader.GetString()!);
            reader.Read();
            int start = (int)reader.TokenStartIndex;
            reader.Skip();
            if (cells is null || reader.TokenType == JsonTokenType.Null)
                continue;
            cells[column] =
                reader.TokenType == JsonTokenType.String
                    ? reader.GetString()!.Trim()
                    : Encoding.UTF8.GetString(text[start..(int)reader.BytesConsumed]);
        }
    }

    /// <summary>Features that were written by hand may spell one name in several ways.</summary>
    private int ColumnOf(string name)
    {
        if (columnOf.TryGetValue(name, out int column))
            return column;
        string standard = name.Trim().ToLowerInvariant().Replace('-', '_').Replace(' ', '_');
        if (columnOf.TryAdd(standard, columns.Count))
            columns.Add(name.Trim());
        if (columns.Count > MaxColumns)
            throw Limits.Exceeded("the layer", MaxColumns, "columns", Source.Name);
        columnOf[name] = columnOf[standard];
        return columnOf[name];
    }

    /// <summary>Where a value lies in the file.</summary>
    private readonly record struct Stretch(long Offset, int Length)
    {
        public byte[] Read(Stream stream)
        {
            byte[] text = new byte[Length];
            stream.Position = Offset;
            stream.ReadExactly(text);
            return text;
        }
    }

    private readonly record struct Entry(Stretch? Properties, Stretch? Shape);
}
