using System.Text;

namespace EpaSharp.Text;

/// <summary>What a file is, by its first bytes, so that one given in the wrong place is named and not quoted.</summary>
/// <param name="Name">As it follows "this is".</param>
/// <param name="Advice">What to give in its place, if it is of no use anywhere.</param>
internal sealed record FileKind(string Name, string? Advice = null)
{
    public static readonly FileKind Shapefile = new("a shapefile");
    public static readonly FileKind GeoPackage = new("a GeoPackage");
    public static readonly FileKind Sqlite = new("an SQLite database");
    public static readonly FileKind Zip = new("a zip archive");
    public static readonly FileKind Workbook = new("an Excel workbook");
    public static readonly FileKind OldOffice = new("an old Excel workbook or Word document");
    public static readonly FileKind Tiff = new("a TIFF raster");
    public static readonly FileKind Results = new("EPANET's binary results");
    public static readonly FileKind Binary = new("a binary file of an unknown kind");
    public static readonly FileKind Json = new("JSON, such as a GeoJSON layer") { IsText = true };
    public static readonly FileKind Model = new("an EPANET model") { IsText = true };
    public static readonly FileKind Xml = new("an XML file") { IsText = true };
    public static readonly FileKind ShakeMap = new("a ShakeMap's XML grid") { IsText = true };
    public static readonly FileKind EsriGrid = new("an Esri ASCII grid") { IsText = true };
    public static readonly FileKind Wkt = new("a coordinate system's definition") { IsText = true };

    private const int HeadBytes = 1024;
    private const string Unpack = "Unpack it first.";
    private const string Export = "Export its layer as a GeoPackage or a shapefile.";

    private static readonly FileKind Kml = new("a KML map", Export) { IsText = true };
    private static readonly FileKind Html = new("a web page", "Did a download fail?") { IsText = true };
    private static readonly FileKind Dbase = new("a dBASE table", "If it is a shapefile's, give the .shp file.");
    private static readonly FileKind ShapeIndex = new("the index of a shapefile", "Give the .shp file.");

    /// <summary>Each format's first bytes, as Latin-1 text.</summary>
    private static readonly (string Start, FileKind Kind)[] Signatures =
    [
        ("\0\0\u0027\n", Shapefile),
        ("SQLite format 3\0", Sqlite),
        ("PK\u0003\u0004", Zip),
        ("PK\u0005\u0006", Zip),
        ("II*\0", Tiff),
        ("MM\0*", Tiff),
        ("II+\0", Tiff),
        ("MM\0+", Tiff),
        ("\u00D0\u00CF\u0011\u00E0", OldOffice),
        ("\u001F\u008B", new FileKind("a gzip archive", Unpack)),
        ("7z\u00BC\u00AF", new FileKind("a 7-Zip archive", Unpack)),
        ("Rar!\u001A", new FileKind("a RAR archive", Unpack)),
        ("%PDF-", new FileKind("a PDF document")),
        ("\u0089PNG", new FileKind("a PNG picture")),
        ("\u00FF\u00D8\u00FF", new FileKind("a JPEG picture")),
        ("\u0089HDF", new FileKind("an HDF5 or NetCDF file")),
        ("CDF\u0001", new FileKind("a NetCDF file")),
        ("CDF\u0002", new FileKind("a NetCDF file")),
        ("fgb\u0003", new FileKind("a FlatGeobuf layer", Export)),
        ("PAR1\u0015", new FileKind("a Parquet table")),
        ("\0\u0001\0\0Standard ", new FileKind("an Access database or personal geodatabase", Export)),
        ("\u009B\u00B2\u00C9\u001E", Results),
        (
            "\u0006\t<EPANET2>",
            new FileKind("an EPANET project (.net)", "In EPANET, choose File, Export, Network to get an .inp file.")
        ),
    ];

    private static readonly string[] WktStarts =
    [
        "PROJCS[",
        "GEOGCS[",
        "COMPD_CS[",
        "PROJCRS[",
        "GEOGCRS[",
        "GEODCRS[",
        "COMPOUNDCRS[",
        "BOUNDCRS[",
    ];

    public bool IsText { get; private init; }

    /// <summary>Null for other text, such as a table; and for what is missing, or can be read only once, as a pipe can.</summary>
    public static FileKind? Of(string path)
    {
        if (!File.Exists(path) || new FileInfo(path).Length == 0)
            return null;
        using var stream = TextFile.Open(path);
        if (!stream.CanSeek)
            return null;
        byte[] head = new byte[HeadBytes];
        int count = stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        return Of(head.AsSpan(0, count), path);
    }

    /// <param name="content">The file's bytes, or its first ones.</param>
    /// <param name="path">Its name tells apart the kinds that start alike.</param>
    public static FileKind? Of(ReadOnlySpan<byte> content, string? path)
    {
        byte[] head = content[..Math.Min(content.Length, HeadBytes)].ToArray();
        string bytes = Encoding.Latin1.GetString(head);
        string extension = Path.GetExtension(path ?? "").ToLowerInvariant();
        foreach (var (start, kind) in Signatures)
        {
            if (bytes.StartsWith(start, StringComparison.Ordinal))
                return Narrow(kind, bytes, extension);
        }
        string text = TextFile.Decode(head).Content;
        if (!HasManyControlCharacters(text))
            return OfText(text.TrimStart());
        return extension == ".dbf" ? Dbase : Binary;
    }

    /// <param name="needed">What belongs in its place, such as "a table".</param>
    /// <param name="path">The file.</param>
    public InputException Refusal(string needed, string? path) =>
        new($"this is {Name}, not {needed}.{(Advice is null ? "" : " ")}{Advice}", path);

    private static FileKind Narrow(FileKind kind, string bytes, string extension)
    {
        // A GeoPackage's application ID is at byte 68 of SQLite's header.
        if (kind == Sqlite && bytes.Length >= 72 && bytes.AsSpan(68).StartsWith("GP"))
            return GeoPackage;
        if (kind == Shapefile && extension == ".shx")
            return ShapeIndex;
        if (kind != Zip)
            return kind;
        return extension switch
        {
            ".xlsx" or ".xlsm" => Workbook,
            ".docx" => new FileKind("a Word document"),
            ".ods" => new FileKind("an OpenDocument spreadsheet", "Save it as .xlsx or .csv."),
            ".kmz" => new FileKind("a KMZ map", Export),
            ".qgz" => new FileKind("a QGIS project", "Give the file of one of its layers."),
            _ => Zip,
        };
    }

    /// <summary>One in nine random bytes is such a character. Text may have a stray one.</summary>
    private static bool HasManyControlCharacters(string text)
    {
        int count = text.Count(letter => letter < ' ' && !char.IsWhiteSpace(letter));
        return count >= 8 && count > text.Length / 20;
    }

    private static FileKind? OfText(string text)
    {
        bool Starts(string start) => text.StartsWith(start, StringComparison.OrdinalIgnoreCase);
        bool Holds(string part) => text.Contains(part, StringComparison.OrdinalIgnoreCase);
        if (Starts("{") && text.AsSpan(1).TrimStart().StartsWith('"'))
            return Json;
        if (Starts("[TITLE]") || Starts("[JUNCTIONS]"))
            return Model;
        if (Starts("ncols ") || Starts("ncols\t"))
            return EsriGrid;
        if (Array.Exists(WktStarts, Starts))
            return Wkt;
        if (!Starts("<"))
            return null;
        if (Holds("<shakemap_grid"))
            return ShakeMap;
        if (Holds("<kml"))
            return Kml;
        if (Holds("<html") || Starts("<!DOCTYPE html"))
            return Html;
        return Starts("<?xml") ? Xml : null;
    }
}
