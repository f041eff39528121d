using EpaSharp.Files.Definitions;
using EpaSharp.Files.Layers;
using EpaSharp.Files.Tables;
using EpaSharp.Text;

namespace EpaSharp.Files.Folders;

/// <summary>A file that a study read, with the setting that named it.</summary>
internal sealed record InputFile(string Role, string Path, string Sha256)
{
    /// <summary>The path of the file that it belongs to, as a .dbf does to a .shp; null if a setting named it.</summary>
    public string? Beside { get; init; }
}

/// <summary>Opens a study's files and keeps a record of them, so that results can name their inputs and never replace them.</summary>
internal sealed class InputFiles(SettingValues given, JobLog log, FileStore? store = null)
{
    private readonly FileStore store = store ?? new FileStore();

    /// <summary>Read at once, so that a slip in one shows even where no table is read.</summary>
    private readonly List<FieldMapping> mappings = log.Fields.Expect(given);

    public List<InputFile> All { get; } = [];

    public List<(string Role, Layer Layer)> Layers { get; } = [];

    public IEnumerable<string> Paths => All.Select(file => file.Path);

    /// <summary>Where the model lies, for the layers that are opened from now on. It is asked only if one needs it.</summary>
    public Lazy<ModelPlace?>? Model { get; set; }

    public void Warn(string message) => log.Warn(message);

    /// <summary>Gives the path to open.</summary>
    public string Use(string role, string path)
    {
        string actual = store.Locate(path);
        All.Add(new InputFile(role, path, store.Hashes[path]));
        return actual;
    }

    public string? Use(Setting flag) => given.Path(flag) is { } path ? Use(flag.Name, path) : null;

    /// <summary>
    /// Uses the file that has another's name and this extension, in any case of letters. Among a shard's copies the two
    /// lie in different folders, so no reader may look for it on its own.
    /// </summary>
    /// <param name="role">That of the main file.</param>
    /// <param name="path">The main file as it was given, not as it is opened.</param>
    /// <param name="extension">With its dot.</param>
    /// <returns>The path to open, or null if there is no such file.</returns>
    public string? UseBeside(string role, string path, string extension)
    {
        if (store.FindBeside(path, extension) is not { } side)
            return null;
        string actual = Use(role, side);
        All[^1] = All[^1] with { Beside = path };
        return actual;
    }

    /// <summary>A plain table or a layer, whichever the file is.</summary>
    public TableFile Table(string role, string path, Func<string, bool>? isForeign = null) =>
        Open(role, path, isForeign, needsShapes: false);

    /// <summary>A table whose rows must have shapes.</summary>
    public TableFile Layer(string role, string path, Func<string, bool>? isForeign = null) =>
        Open(role, path, isForeign, needsShapes: true);

    public TableFile? Table(Setting flag, Func<string, bool>? isForeign = null) =>
        given.Path(flag) is { } path ? Table(flag.Name, path, isForeign) : null;

    private TableFile Open(string role, string name, Func<string, bool>? isForeign, bool needsShapes)
    {
        var (path, choice) = LayerFile.Split(name);
        var model = Model;
        var file = new LayerFile(Use(role, path), given.CodePage, log.Report)
        {
            Choice = choice,
            Beside = extension => UseBeside(role, path, extension),
            Model = () => model?.Value,
        };
        bool isLayer = needsShapes || (!Workbook.Recognizes(path) && LayerFile.Recognizes(FileKind.Of(file.Path)));
        var layer = isLayer ? file.Open() : null;
        if (layer is not null)
            Layers.Add((role, layer));
        return new TableFile(file.Path, given.CodePage, log.Report)
        {
            Layer = layer,
            IsForeign = column => isForeign?.Invoke(column) == true || (isLayer && IsAddedByGis(column)),
            Fields = new TableFields(role, mappings, log.Fields),
        };
    }

    private static bool IsAddedByGis(string column) =>
        TableFile.Key(column)
            is "id"
                or "fid"
                or "ogcfid"
                or "objectid"
                or "globalid"
                or "shapearea"
                or "shapeleng"
                or "shapelength";
}
