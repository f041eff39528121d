using System.Xml;
using System.Xml.Linq;
using EpaSharp.Model;
using EpaSharp.Studies.Geography;
using EpaSharp.Text;

namespace EpaSharp.Files.Rasters;

/// <summary>What GDAL and ArcGIS say of a raster in XML: in a tag of a GeoTIFF, or in an .aux.xml file beside any raster.</summary>
internal sealed class GdalMetadata
{
    /// <summary>Tables of attributes make these files long, but never this long.</summary>
    private const int MaxCharacters = 1 << 24;

    private static readonly XmlReaderSettings XmlSettings = new()
    {
        DtdProcessing = DtdProcessing.Prohibit,
        XmlResolver = null,
        MaxCharactersInDocument = MaxCharacters,
    };

    private readonly string path;

    /// <summary>By band from 0, and by a name in lower case.</summary>
    private readonly Dictionary<(int Band, string Name), string> ofBands = [];

    private string? system;
    private string? transform;

    private GdalMetadata(string path) => this.path = path;

    public static GdalMetadata None { get; } = new GdalMetadata("");

    public static GdalMetadata OfTag(string? xml, string path)
    {
        var metadata = new GdalMetadata(path);
        foreach (var item in string.IsNullOrWhiteSpace(xml) ? [] : Parse(xml, path).Elements("Item"))
        {
            if (int.TryParse(item.Attribute("sample")?.Value, CultureInfo.InvariantCulture, out int band))
                metadata.Add(band, item.Attribute("role")?.Value ?? "", item);
        }
        return metadata;
    }

    public static GdalMetadata OfFile(string path)
    {
        var root = Parse(TextFile.Read(path).Content, path);
        var metadata = new GdalMetadata(path)
        {
            system = root.Element("SRS")?.Value,
            transform = root.Element("GeoTransform")?.Value,
        };
        foreach (var element in root.Elements("PAMRasterBand"))
        {
            if (!int.TryParse(element.Attribute("band")?.Value, CultureInfo.InvariantCulture, out int number))
                continue;
            foreach (var item in element.Elements().Where(item => !item.HasElements))
                metadata.Add(number - 1, item.Name.LocalName, item);
        }
        return metadata;
    }

    /// <summary>A mark that is not finite needs no keeping, since such cells never have data.</summary>
    public static double NoDataOf(string text, string path)
    {
        if (GridHeader.NumberOf(text.Trim()) is { } mark)
            return mark;
        bool isBeyondNumbers =
            text.Contains("inf", StringComparison.OrdinalIgnoreCase)
            || text.Contains('#')
            || text.Contains("e+308", StringComparison.OrdinalIgnoreCase);
        return isBeyondNumbers
            ? Raster.NoValue
            : throw new InputException("its value for no data is not a number.", path);
    }

    public string? NameOf(int band) => ofBands.GetValueOrDefault((band, "description"));

    /// <summary>Null if it names no system.</summary>
    public Projection? Projection() =>
        string.IsNullOrWhiteSpace(system) ? null : Studies.Geography.Projection.Parse(system, path);

    /// <summary>Null if it does not place the raster.</summary>
    public RasterFrame? Frame(int columns, int rows)
    {
        if (transform is null)
            return null;
        var numbers = Array.ConvertAll(transform.Split(',', StringSplitOptions.TrimEntries), word =>
            GridHeader.NumberOf(word)
        );
        if (numbers is not [{ } x, { } xByColumn, { } xByRow, { } y, { } yByColumn, { } yByRow])
            throw new InputException("its GeoTransform is not six numbers.", path);
        return new RasterFrame(
            columns,
            rows,
            new MapPoint(x, y),
            new MapPoint(xByColumn, yByColumn),
            new MapPoint(xByRow, yByRow)
        );
    }

    /// <summary>What it says of a band, over what was known.</summary>
    public BandMeaning Amend(BandMeaning known, int band) =>
        new BandMeaning(
            ofBands.TryGetValue((band, "nodatavalue"), out string? mark) ? NoDataOf(mark, path) : known.NoData,
            Number(band, "scale") ?? known.Scale,
            Number(band, "offset") ?? known.Offset,
            ofBands.GetValueOrDefault((band, "unittype")) ?? known.Unit
        );

    private static XElement Parse(string xml, string path)
    {
        try
        {
            CheckDepth(xml, path);
            using var reader = XmlReader.Create(new StringReader(xml), XmlSettings);
            return XElement.Load(reader);
        }
        catch (XmlException)
        {
            // It may have held a scale, so it cannot be passed over.
            throw new InputException(
                "the raster's metadata are damaged: they are not XML, or are over 16 MB long.",
                path
            );
        }
    }

    private static void CheckDepth(string xml, string path)
    {
        using var reader = XmlReader.Create(new StringReader(xml), XmlSettings);
        while (reader.Read())
        {
            if (reader.Depth > Limits.Nesting)
                throw Limits.Exceeded("the depth of the raster's metadata", Limits.Nesting, "levels", path);
        }
    }

    private void Add(int band, string name, XElement item)
    {
        if (!string.IsNullOrWhiteSpace(item.Value))
            ofBands[(band, name.ToLowerInvariant())] = item.Value.Trim();
    }

    private double? Number(int band, string name)
    {
        if (!ofBands.TryGetValue((band, name), out string? text))
            return null;
        return Numbers.TryParse(text, out double number)
            ? number
            : throw new InputException($"the band's {name} is not a number.", path);
    }
}
