using EpaSharp.Files.Definitions;
using EpaSharp.Files.Tables;
using EpaSharp.Studies.Geography;

namespace EpaSharp.Files.Folders;

/// <summary>A file that a study read, with the setting that named it.</summary>
internal sealed record InputFile(string Role, string Path, string Sha256);

/// <summary>Opens a study's files and keeps a record of them, so that results can name their inputs and never replace them.</summary>
internal sealed class InputFiles(SettingValues given, JobLog log, FileStore? store = null)
{
    private readonly FileStore store = store ?? new FileStore();

    /// <summary>Read at once, so that a slip in one shows even where no table is read.</summary>
    private readonly List<FieldMapping> mappings = log.Fields.Expect(given);

    public List<InputFile> All { get; } = [];

    public IEnumerable<string> Paths => All.Select(file => file.Path);

    /// <summary>Gives the path to open.</summary>
    public string Use(string role, string path)
    {
        string actual = store.Locate(path);
        All.Add(new InputFile(role, path, store.Hashes[path]));
        return actual;
    }

    public string? Use(Setting flag) => given.Path(flag) is { } path ? Use(flag.Name, path) : null;

    public List<MapFeature> Features(string role, string path) =>
        GeoJsonReader.Read(Use(role, path), given.CodePage, log.Report);

    public TableFile Table(string role, string path, Func<string, bool>? isForeign = null) =>
        new(Use(role, path), given.CodePage, log.Report)
        {
            IsForeign = isForeign ?? (_ => false),
            Fields = new TableFields(role, mappings, log.Fields),
        };

    public TableFile? Table(Setting flag, Func<string, bool>? isForeign = null) =>
        given.Path(flag) is { } path ? Table(flag.Name, path, isForeign) : null;
}
