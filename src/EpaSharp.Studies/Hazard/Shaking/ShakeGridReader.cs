using System.IO.Compression;
using System.Xml;
using EpaSharp.Studies.Geography;
using EpaSharp.Text;

namespace EpaSharp.Studies.Hazard;

/// <summary>Reads a grid.xml or uncertainty.xml of ShakeMap 3.5 or 4, plain or zipped. A raster.zip is passed on.</summary>
internal sealed class ShakeGridReader
{
    public const int MaxPoints = 20_000_000;
    private const int MaxQuotedLength = 20;

    private static readonly XmlReaderSettings XmlSettings = new()
    {
        DtdProcessing = DtdProcessing.Prohibit,
        XmlResolver = null,
        MaxCharactersInDocument = Limits.FileBytes,
    };

    private readonly string path;
    private readonly SortedDictionary<double, (string Name, string Unit)> fieldsByIndex = [];
    private readonly List<float> values = [];
    private Extent extent;
    private int width;
    private int height;
    private string? earthquake;
    private double? magnitude;

    private ShakeGridReader(string path) => this.path = path;

    /// <exception cref="InputException">The file is not a whole grid.</exception>
    public static ShakeGrid Read(string path)
    {
        var reader = new ShakeGridReader(path);
        try
        {
            return reader.ReadFile();
        }
        catch (XmlException error)
        {
            string cause = error.Message.Contains("DTD")
                ? "the file has a DTD, which no ShakeMap has and which is not read."
                : $"the grid is cut short, or is not XML: {error.Message}";
            throw new InputException(cause, path, error.LineNumber);
        }
        catch (InvalidDataException error)
        {
            throw reader.Error($"the zip file is damaged: {error.Message}");
        }
    }

    private InputException Error(string cause) => new(cause, path);

    private ShakeGrid ReadFile()
    {
        if (FileKind.Of(path) is { } kind && kind != FileKind.ShakeMap && kind != FileKind.Xml && kind != FileKind.Zip)
            throw kind.Refusal("a ShakeMap's grid.xml or raster.zip", path);
        using var file = TextFile.Open(path);
        bool isZipped = file.ReadByte() == 'P' && file.ReadByte() == 'K';
        file.Position = 0;
        using var archive = isZipped ? new ZipArchive(file) : null;
        if (
            archive is not null
            && !archive.Entries.Any(each => each.Name == "grid.xml")
            && ShakeRasterZip.Recognizes(archive)
        )
            return new ShakeRasterZip(archive, path).Read();
        var entry = archive is null ? null : ChooseEntry(archive);
        if ((entry?.Length ?? file.Length) > Limits.FileBytes)
            throw Limits.Exceeded("unpacked, the grid", Limits.FileBytes >> 20, "MB", path);
        using var content = entry?.Open() ?? file;
        using var xml = XmlReader.Create(content, XmlSettings);
        while (xml.Read())
        {
            if (xml.NodeType == XmlNodeType.Element)
                ReadElement(xml);
        }
        return CheckedGrid();
    }

    private ZipArchiveEntry ChooseEntry(ZipArchive archive)
    {
        static bool IsVisibleXml(ZipArchiveEntry entry) =>
            entry.Name.EndsWith(".xml", StringComparison.OrdinalIgnoreCase) && !entry.Name.StartsWith('.');
        var entries = archive.Entries.Where(IsVisibleXml).ToList();
        if (entries.Count == 1)
            return entries[0];
        return entries.Find(entry => entry.Name == "grid.xml")
            ?? throw Error("the zip file must hold a grid.xml, a single XML file, or ShakeMap's rasters.");
    }

    private void ReadElement(XmlReader xml)
    {
        double Number(string name) =>
            Numbers.TryParse(xml.GetAttribute(name), out double value)
                ? value
                : throw Error($"its {xml.LocalName} has no number for {name}.");
        switch (xml.LocalName)
        {
            case "event":
                string words = $"magnitude {xml.GetAttribute("magnitude")}, {xml.GetAttribute("event_description")}";
                earthquake = words.TrimEnd(' ', ',');
                bool isStated = Numbers.TryParse(xml.GetAttribute("magnitude") ?? "", out double stated);
                if (isStated && stated is >= Earthquake.MinMagnitude and <= Earthquake.MaxMagnitude)
                    magnitude = stated;
                break;
            case "grid_specification":
                extent = Extent.Across(Number("lon_min"), Number("lat_min"), Number("lon_max"), Number("lat_max"));
                width = (int)Number("nlon");
                height = (int)Number("nlat");
                break;
            case "grid_field":
                fieldsByIndex[Number("index")] = (
                    xml.GetAttribute("name") ?? "",
                    xml.GetAttribute("units")?.Trim() ?? ""
                );
                break;
            case "grid_data":
                ReadValues(xml.ReadElementContentAsString());
                break;
        }
    }

    private void ReadValues(ReadOnlySpan<char> data)
    {
        foreach (var range in data.SplitAny(" \t\r\n"))
        {
            var word = data[range];
            if (word.IsEmpty)
                continue;
            if (!Numbers.TryParse(word, out double value))
                throw Error(
                    $"its data hold \"{word[..Math.Min(MaxQuotedLength, word.Length)]}\", which is not a number."
                );
            values.Add((float)value);
        }
    }

    private ShakeGrid CheckedGrid()
    {
        long points = (long)width * height;
        int fields = fieldsByIndex.Count;
        if (width < 2 || height < 2 || points > MaxPoints || fields == 0 || !extent.HasArea)
            throw Error(
                "this is not a ShakeMap grid: it needs a grid_specification of at least 2 by 2 points, and grid_field elements."
            );
        var corner = new GeoPoint(extent.West, extent.North);
        if (!corner.IsOnEarth)
            throw Error($"its corner {corner.WhyNotOnEarth}");
        if (values.Count != points * fields)
        {
            throw Error(
                Invariant($"the grid is truncated or padded: it has {values.Count / fields:N0} rows, ")
                    + Invariant($"and its header says {width} by {height}, or {points:N0}.")
            );
        }
        var grid = new ShakeGrid(extent, width, height, [.. fieldsByIndex.Values], values)
        {
            Path = path,
            Event = earthquake,
            Magnitude = magnitude,
        };
        CheckPlaces(grid);
        return grid;
    }

    /// <summary>Each point must lie within a cell of where the header puts it.</summary>
    private void CheckPlaces(ShakeGrid grid)
    {
        if (grid.FindColumn("LON") is not { } lon || grid.FindColumn("LAT") is not { } lat)
            throw Error("it has no LON and LAT columns.");
        double cellWidth = (extent.East - extent.West) / (width - 1);
        double cellHeight = (extent.North - extent.South) / (height - 1);
        for (int index = 0; index < width * height; index++)
        {
            var (row, point) = Math.DivRem(index, width);
            var given = new GeoPoint(grid.ValueAt(row, point, lon), grid.ValueAt(row, point, lat));
            var due = new GeoPoint(extent.West + point * cellWidth, extent.North - row * cellHeight);
            if (
                Math.Abs(Math.IEEERemainder(given.Lon - due.Lon, 360)) > cellWidth
                || Math.Abs(given.Lat - due.Lat) > cellHeight
            )
            {
                throw Error(
                    Invariant($"its row {index + 1} is at ({given.Lon:F4}, {given.Lat:F4}), ")
                        + Invariant($"and the header puts it at ({due.Lon:F4}, {due.Lat:F4}). ")
                        + "Are longitude and latitude swapped?"
                );
            }
        }
    }
}
