using System.Text.Json.Nodes;
using EpaSharp.Files.Definitions;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Text;

namespace EpaSharp.Files.Folders;

internal enum Authorship
{
    Absent,

    /// <summary>As we wrote it. Only such a file is ever replaced or deleted.</summary>
    Ours,

    /// <summary>By every sign ours, but from before checksums were kept, or a database that a GIS has opened. It is moved aside, in case it was edited.</summary>
    Unproven,

    /// <summary>Ours once, and changed since.</summary>
    Edited,
    Foreign,
}

/// <summary>Tells who wrote each file of a result folder, by the records that the folder holds when this is made.</summary>
internal sealed class FolderContents
{
    /// <summary>Holds the checksums while there is no summary to hold them, so that a crash leaves no result unaccounted for.</summary>
    public const string JournalName = ".epasharp-journal";

    /// <summary>Those whose folders hold work that another command must not displace.</summary>
    private static readonly string[] ResumableCommands = ["quake", "restore"];

    private static readonly string[] DatabaseLogEndings = ["-wal", "-shm", "-journal"];

    private readonly string root;
    private readonly JsonObject? summary;
    private readonly ILookup<string, string> hashes;
    private readonly UnsealedResults unsealed;

    public FolderContents(string root)
    {
        this.root = root;
        summary = ReadOwnJson(ResultFolder.SummaryName, "command");
        Recorded = [.. Checksums.Read(summary), .. Checksums.Read(Json.TryRead(PathOf(JournalName)))];
        hashes = Recorded.ToLookup(file => file.Name, file => file.Hash);
        unsealed = new UnsealedResults(root, summary, isUnfinished: Judge(ResultFolder.MarkerName) == Authorship.Ours);
    }

    public IReadOnlyList<(string Name, string Hash)> Recorded { get; }

    /// <summary>The files that earlier runs say that they wrote, without the summary.</summary>
    public IEnumerable<string> Listed =>
        Recorded
            .Select(file => file.Name)
            .Union(unsealed.Listed)
            .Where(name => name == Path.GetFileName(name) && name != ResultFolder.SummaryName);

    public bool HoldsStudy =>
        ResumableCommands.Contains($"{summary?["command"]}")
        || Judge(ResultFolder.CheckpointName) == Authorship.Ours
        || Judge(ResultFolder.MarkerName) == Authorship.Ours;

    public Authorship Judge(string name)
    {
        var file = new FileInfo(PathOf(name));
        if (file.LinkTarget is not null || Directory.Exists(file.FullName))
            return Authorship.Foreign;
        if (!file.Exists)
            return Authorship.Absent;
        // A power cut can leave any file of ours empty.
        bool isEmpty = file.Length == 0;
        return name switch
        {
            ResultFolder.SummaryName => isEmpty ? Authorship.Ours : JudgeSummary(),
            ResultFolder.CheckpointName => OursIf(RecordLog.IsOne(file.FullName)),
            ResultFolder.MarkerName => OursIf(isEmpty || IsMarker(file)),
            ResultFolder.ShardName => OursIf(isEmpty || ReadOwnJson(name, "shard") is not null),
            _ when !hashes.Contains(name) => unsealed.Judge(file),
            _ when LogsOf(name).Any() => Authorship.Unproven,
            _ when isEmpty || hashes[name].Contains(Checksums.OfFile(file.FullName)) => Authorship.Ours,
            // A GIS may write to a database's header merely by opening it.
            _ when IsDatabase(name) => Authorship.Unproven,
            _ => Authorship.Edited,
        };
    }

    /// <summary>The files in which SQLite holds changes to a database. Left behind, they would be applied to its successor.</summary>
    public IEnumerable<string> LogsOf(string name) =>
        IsDatabase(name)
            ? DatabaseLogEndings.Select(ending => name + ending).Where(log => File.Exists(PathOf(log)))
            : [];

    /// <exception cref="InputException">Writing these files would replace one that is not ours.</exception>
    public void RequireFree(IEnumerable<string> names)
    {
        var byAuthor = names.Distinct().ToLookup(Judge);
        string[] clashes =
        [
            .. byAuthor[Authorship.Foreign],
            .. byAuthor[Authorship.Edited].Select(name => $"{name} (changed since EpaSharp wrote it)"),
        ];
        if (clashes.Length == 0)
            return;
        throw new InputException(
            $"this folder holds your own files, and results could replace {Numbers.Few(clashes)}. "
                + "No such file is ever replaced: move or rename it, or write into another folder.",
            root
        );
    }

    private static bool IsDatabase(string name) => Path.GetExtension(name) == ".gpkg";

    private static Authorship OursIf(bool holds) => holds ? Authorship.Ours : Authorship.Foreign;

    private static bool IsMarker(FileInfo file) =>
        file.Length == ResultFolder.MarkerText.Length && File.ReadAllText(file.FullName) == ResultFolder.MarkerText;

    private Authorship JudgeSummary()
    {
        if (summary is null)
            return Authorship.Foreign;
        if (!Checksums.AreIn(summary))
            return Authorship.Unproven;
        return Checksums.IsSealed(summary) ? Authorship.Ours : Authorship.Edited;
    }

    private JsonObject? ReadOwnJson(string name, string key) =>
        Json.TryRead(PathOf(name)) is { } content && content.ContainsKey("format_version") && content.ContainsKey(key)
            ? content
            : null;

    private string PathOf(string name) => Path.Combine(root, name);
}
