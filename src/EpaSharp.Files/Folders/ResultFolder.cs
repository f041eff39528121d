using System.Reflection;
using System.Text.Json.Nodes;
using EpaSharp.Files.Definitions;
using EpaSharp.Files.Tables;
using EpaSharp.Studies.Quake;
using EpaSharp.Text;

namespace EpaSharp.Files.Folders;

/// <summary>
/// The folder that a command writes into, alone. It is made before the work starts, so that a bad path costs no time. Results are
/// gathered in a folder inside it, and take their places with the summary. No file that we did not write is replaced or deleted.
/// </summary>
internal sealed class ResultFolder : IDisposable
{
    /// <summary>The version of every result folder's layout, which its summary.json states.</summary>
    public const int FormatVersion = 1;

    public const string SummaryName = "summary.json";
    public const string CheckpointName = "checkpoint.bin";
    public const string ShardName = "shard.json";
    public const string MarkerName = "INCOMPLETE.txt";
    public const string RevisionKey = "method_revision";
    public const string MarkerText =
        "This study is not finished, and any tables here cover only a part of it.\n"
        + "Run the same command again, and it carries on from its checkpoint.\n";

    private const string LockName = ".lock";
    private const string StagingName = ".epasharp-partial";
    private const string KeptName = "earlier-results";

    private readonly SortedSet<string> staged = new(StringComparer.Ordinal);
    private readonly string[] names;
    private readonly string[] inputs;
    private readonly FileStream guard;

    /// <param name="log">The job that writes here.</param>
    /// <param name="path">The folder.</param>
    /// <param name="names">The files that the command may write.</param>
    /// <param name="inputs">The files that it read, none of which may be replaced.</param>
    /// <param name="isResumable">Whether the command knows what to do with a checkpoint.</param>
    /// <param name="overwrite">Whether our own results may be replaced even if they are of a newer version.</param>
    public ResultFolder(
        JobLog log,
        string path,
        IReadOnlyCollection<string> names,
        IEnumerable<string> inputs,
        bool isResumable = false,
        bool overwrite = false
    )
    {
        // All inputs have been read by now, and the work is still ahead.
        log.CheckFields();
        Root = path;
        Log = log;
        this.names = [.. names.Union([SummaryName])];
        this.inputs = [.. inputs];
        if (File.Exists(path))
            throw new InputException("this is a file, and a folder for the results is needed.", path);
        PendingFile.Protect(this.inputs, this.names.Select(PlaceOf));
        var contents = new FolderContents(path);
        if (!isResumable && contents.HoldsStudy)
            throw new InputException(
                "this folder holds an earthquake study, whose tables would be replaced. Write elsewhere.",
                path
            );
        // Reading our own summary refuses one of a newer version.
        if (!overwrite && contents.Judge(SummaryName) != Authorship.Foreign)
            ReadJson(PlaceOf(SummaryName));
        contents.RequireFree(this.names);
        Directory.CreateDirectory(path);
        guard = Lock();
        RemoveStaging();
        foreach (string name in this.names.Append(FolderContents.JournalName))
            PendingFile.RemoveLeftovers(PlaceOf(name));
    }

    public static string ProgramVersion =>
        typeof(ResultFolder).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public string Root { get; }

    public JobLog Log { get; }

    /// <summary>The paths of the files that the job read.</summary>
    public IEnumerable<string> Inputs => inputs;

    /// <summary>What every summary starts with, and then the members of the parts.</summary>
    public static JsonObject NewSummary(string command, params JsonObject[] parts)
    {
        var summary = new JsonObject
        {
            ["format_version"] = FormatVersion,
            ["command"] = command,
            ["program_version"] = ProgramVersion,
            [RevisionKey] = MethodRevision.Current,
        };
        foreach (var (key, value) in parts.SelectMany(part => part))
            summary[key] = value?.DeepClone();
        return summary;
    }

    /// <summary>Null if there is no such file, or if a crash has left it empty.</summary>
    /// <exception cref="InputException">It is not ours, or is of a newer version.</exception>
    public static JsonObject? ReadJson(string path)
    {
        string text = File.Exists(path) ? TextFile.Read(path).Content : "";
        if (text.Length == 0)
            return null;
        var content = Json.ParseObject(text, path);
        bool statesVersion = Numbers.TryParse($"{content["format_version"]}", out double version);
        StoredFormat.Check("result folder", statesVersion ? version : 0, FormatVersion, path);
        return content;
    }

    /// <summary>Where a file of the folder is now.</summary>
    public string PathOf(string name) => staged.Contains(name) ? Path.Combine(Root, StagingName, name) : PlaceOf(name);

    /// <summary>The path at which to write a result. It takes its place when the summary is written.</summary>
    public string Claim(string name)
    {
        staged.Add(name);
        return PathOf(name);
    }

    /// <summary>Deletes a file if it is ours.</summary>
    public void Remove(string name)
    {
        if (new FolderContents(Root).Judge(name) == Authorship.Ours)
            File.Delete(PlaceOf(name));
    }

    /// <summary>So that no table of an earlier study passes for one of this.</summary>
    public void RemoveEarlierResults()
    {
        MakeRoomFor([]);
        File.Delete(PlaceOf(FolderContents.JournalName));
    }

    /// <summary>Puts the results in their places. The summary goes last, so that a folder which has it has the files that it lists.</summary>
    public void WriteSummary(JsonObject summary)
    {
        (string Name, string Hash)[] results = [.. staged.Select(name => (name, Checksums.OfFile(PathOf(name))))];
        foreach (string key in (string[])["warnings", "assumptions"])
        {
            if (summary[key] is JsonArray sentences)
                summary[key] = Json.Array(sentences.Select(sentence => Log.Worded($"{sentence}")));
        }
        summary["files"] = Json.Array(staged);
        Checksums.Seal(summary, results);
        MakeRoomFor(results);
        foreach (string name in staged)
            File.Move(PathOf(name), PlaceOf(name));
        staged.Clear();
        WriteJson(SummaryName, summary);
        File.Delete(PlaceOf(FolderContents.JournalName));
    }

    public void WriteTable(string name, IEnumerable<string> columns, Action<CsvOutput> writeRows)
    {
        using var table = new CsvOutput(Claim(name), columns);
        writeRows(table);
        table.Commit();
    }

    public void WriteTable<T>(
        string name,
        IEnumerable<string> columns,
        IEnumerable<T> rows,
        Func<CsvOutput, T, CsvOutput> write
    ) => WriteTable(name, columns, table =>
        {
            foreach (var row in rows)
                write(table, row).EndRow();
        });

    public void WriteJson(string name, JsonNode content) =>
        PendingFile.WriteText(PathOf(name), writer => writer.WriteLine(Json.Format(content)));

    public void Dispose()
    {
        using (guard)
            RemoveStaging();
    }

    private string PlaceOf(string name) => Path.Combine(Root, name);

    /// <summary>The folder is judged afresh, since the user may have put a file into it while the work went on.</summary>
    private void MakeRoomFor((string Name, string Hash)[] results)
    {
        var contents = new FolderContents(Root);
        string[] coming = [SummaryName, .. results.Select(file => file.Name)];
        PendingFile.Protect(inputs, coming.Select(PlaceOf));
        contents.RequireFree(coming);
        var read = inputs.Select(PendingFile.Resolve).ToHashSet();
        var byAuthor = coming
            .Union(contents.Listed)
            .Union(names.Except([CheckpointName, ShardName, MarkerName]))
            .Where(name => !read.Contains(PendingFile.Resolve(PlaceOf(name))))
            .ToLookup(contents.Judge);
        var journal = new JsonObject();
        Checksums.Set(journal, [.. contents.Recorded, .. results]);
        WriteJson(FolderContents.JournalName, journal);
        foreach (string name in byAuthor[Authorship.Ours])
            File.Delete(PlaceOf(name));
        // Their summary is all that speaks for them, so it moves last.
        var unproven = byAuthor[Authorship.Unproven];
        KeepAside([.. unproven.SelectMany(contents.LogsOf), .. unproven.Reverse()]);
    }

    private void KeepAside(string[] files)
    {
        if (files.Length == 0)
            return;
        string kept = PlaceOf(KeptName);
        for (int number = 2; Path.Exists(kept); number++)
            kept = PlaceOf(Invariant($"{KeptName}-{number}"));
        Directory.CreateDirectory(kept);
        foreach (string name in files)
            File.Move(PlaceOf(name), Path.Combine(kept, name));
    }

    private void RemoveStaging()
    {
        if (Directory.Exists(PlaceOf(StagingName)))
            Directory.Delete(PlaceOf(StagingName), recursive: true);
    }

    /// <summary>The system lets go of the lock when its process ends, however that happens.</summary>
    private FileStream Lock()
    {
        string path = PlaceOf(LockName);
        // Ours is always empty. Another's serves as well, and must stay.
        var closing = new FileInfo(path) is { Exists: true, Length: > 0 }
            ? FileOptions.None
            : FileOptions.DeleteOnClose;
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, 1, closing);
        }
        catch (IOException) when (File.Exists(path))
        {
            throw new InputException(
                "another process is writing to this folder, and has it locked. Wait for it, or write elsewhere.",
                Root
            );
        }
    }
}
