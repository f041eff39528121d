using EpaSharp.Files.Folders;
using EpaSharp.Studies.Geography;
using EpaSharp.Text;

namespace EpaSharp.Files.Rasters;

/// <summary>A raster's file and those beside it, which all become inputs of the job. Its kind is told from its content.</summary>
internal sealed class RasterSource
{
    /// <summary>A shorter ASCII grid is read as any text is, in any encoding. A longer one is streamed.</summary>
    private const int MaxHeldText = 1 << 23;

    private const int StartLength = 256;

    private static readonly string[] BinaryExtensions = [".flt", ".bil", ".bip", ".bsq"];

    private readonly RasterName name;
    private readonly string role;
    private readonly InputFiles files;

    /// <param name="name">As the user gave it.</param>
    /// <param name="role">The name of its setting.</param>
    /// <param name="files">The job's inputs.</param>
    public RasterSource(RasterName name, string role, InputFiles files)
    {
        this.name = name;
        this.role = role;
        this.files = files;
        if (IsBinaryFolder(name.Path))
            throw new InputException(
                "this is an Esri binary grid (.adf), which is not read. Convert it with: gdal_translate FOLDER OUT.tif",
                name.Path
            );
        if (name.RepeatsItself)
            throw new InputException($"\"{name.Suffix}\" must be a band's number, a unit, or one of each.", name.Path);
        Path = files.Use(role, name.Path);
    }

    /// <summary>The path to open.</summary>
    public string Path { get; }

    public string Extension => System.IO.Path.GetExtension(Path);

    /// <summary>Of several bands, the one with this name is taken if the user names none.</summary>
    public string? BandName { get; init; }

    /// <summary>Whether it is a terrain, to which the unit of a system's heights applies.</summary>
    public bool IsOfLevels { get; init; }

    public GdalMetadata Metadata =>
        field ??= Beside(Extension + ".aux.xml") is { } path ? GdalMetadata.OfFile(path) : GdalMetadata.None;

    /// <summary>Whether a file that might also be a table is meant as a raster.</summary>
    public static bool Recognizes(string path)
    {
        if (
            IsBinaryFolder(path)
            || HasExtension(path, [.. BinaryExtensions, ".hdr", ".tif", ".tiff", ".img", ".hgt", ".nc"])
        )
            return true;
        // A pipe has no length, and must not be opened twice.
        if (
            path.Length == 0
            || new FileInfo(path) is not { Exists: true, Length: > 0 }
            || File.ResolveLinkTarget(path, returnFinalTarget: true) is FileInfo { Exists: false }
        )
            return false;
        byte[] start = StartOf(path);
        return TiffFile.Recognizes(start) || AsciiGrid.Recognizes(TextFile.Decode(start).Content);
    }

    /// <exception cref="InputException">It is not a raster that is read.</exception>
    public Raster Open()
    {
        byte[] start = StartOf(Path);
        if (TiffFile.Recognizes(start))
            return GeoTiff.Read(this);
        Raster grid;
        int band = 0;
        if (AsciiGrid.Recognizes(TextFile.Decode(start).Content) && !HasExtension(Path, [".hdr"]))
        {
            ChooseBand([null]);
            grid = ReadAscii();
        }
        else if (HasExtension(Path, BinaryExtensions))
        {
            string text = Beside(".hdr")
                ?? throw new InputException("this grid needs its .hdr file beside it.", name.Path);
            var header = BinaryGrid.ParseHeader(TextFile.Read(text).Content, text);
            band = ChooseBand([.. Enumerable.Range(0, BinaryGrid.BandsOf(header)).Select(Metadata.NameOf)]);
            grid = new BinaryGrid(Path, header, () => TextFile.Open(Path), band);
        }
        else
        {
            throw NotARaster();
        }
        grid.Projection = PrjFile() ?? Metadata.Projection();
        grid.Meaning = Metadata.Amend(grid.Meaning, band);
        return grid;
    }

    /// <summary>The path to open of the file with the same name and this extension; null if there is none.</summary>
    public string? Beside(string extension) => files.UseBeside(role, name.Path, extension);

    /// <summary>The system in the .prj file beside it; null if there is none.</summary>
    public Projection? PrjFile() =>
        Beside(".prj") is { } path ? Projection.Parse(TextFile.Read(path).Content, path) : null;

    /// <summary>From the names of the bands, each of which may have none, gives the wanted one's place from 0.</summary>
    public int ChooseBand(List<string?> names)
    {
        bool IsWanted(string? each) => each is not null && each.Equals(BandName, StringComparison.OrdinalIgnoreCase);
        if (name.Band is { } number && number >= 1 && number <= names.Count)
            return number - 1;
        if (name.Band is null && names.Count == 1)
            return 0;
        if (name.Band is null && names.Count(IsWanted) == 1)
            return names.FindIndex(IsWanted);
        List<string> named =
        [
            .. names
                .Index()
                .Where(band => band.Item is not null)
                .Select(band => Invariant($"{band.Index + 1} is {GridHeader.Quoted(band.Item)}")),
        ];
        string list = named.Count == 0 ? "" : $" ({Numbers.Few(named, 12)})";
        throw new InputException(
            $"it has {Numbers.Count(names.Count, "band")}{list}. Give the right one's number after its name, as in FILE:1.",
            name.Path
        );
    }

    private static bool HasExtension(string path, string[] extensions) =>
        extensions.Contains(System.IO.Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    private static bool IsBinaryFolder(string path) =>
        HasExtension(path, [".adf"]) || File.Exists(System.IO.Path.Combine(path, "hdr.adf"));

    private static byte[] StartOf(string path)
    {
        using var file = TextFile.Open(path);
        byte[] start = new byte[StartLength];
        return start[..file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
    }

    private AsciiGrid ReadAscii() =>
        new FileInfo(Path).Length <= MaxHeldText
            ? AsciiGrid.Parse(TextFile.Read(Path).Content, Path)
            : AsciiGrid.Read(Path, () => new StreamReader(TextFile.Open(Path)));

    private InputException NotARaster()
    {
        if (HasExtension(Path, [".hdr"]))
            return new InputException("this is a grid's header. Give the .flt or .bil file beside it.", name.Path);
        var kind = FileKind.Of(Path);
        string advice =
            kind == FileKind.Zip || kind == FileKind.ShakeMap
                ? "A ShakeMap's grid.xml or raster.zip goes to `shakemap`, and any other archive must be unpacked."
                : "Convert another kind of raster with: gdal_translate IN OUT.tif";
        return new InputException(
            $"this is {kind?.Name ?? "text"}, and a GeoTIFF or an Esri grid (.asc, .flt or .bil) is needed. {advice}",
            name.Path
        );
    }
}
