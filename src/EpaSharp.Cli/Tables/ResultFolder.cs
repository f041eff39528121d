using System.Text.Json.Nodes;
using EpaSharp.Text;

namespace EpaSharp.Cli.Tables;

/// <summary>The folder that a command writes into, alone. It is made before the work starts, so that a bad path costs no time.</summary>
internal sealed class ResultFolder : IDisposable
{
    /// <summary>The version of every result folder's layout, which its summary.json states.</summary>
    public const int FormatVersion = 1;

    public const string SummaryName = "summary.json",
        CheckpointName = "checkpoint.bin",
        MarkerName = "INCOMPLETE.txt";
    private readonly SortedSet<string> written = new(StringComparer.Ordinal);
    private readonly FileStream guard;

    /// <summary>The files that the folder's last summary lists. No other is ever deleted.</summary>
    private readonly string[] earlier;

    /// <param name="path">The folder.</param>
    /// <param name="names">The files that the command may write.</param>
    /// <param name="inputs">The files that it read, none of which may be replaced.</param>
    /// <param name="isResumable">Whether the command knows what to do with a checkpoint.</param>
    /// <param name="overwrite">Whether files that are not ours may be replaced.</param>
    public ResultFolder(
        string path,
        IReadOnlyCollection<string> names,
        IEnumerable<string> inputs,
        bool isResumable = false,
        bool overwrite = false
    )
    {
        if (File.Exists(path))
            throw new InputException("this is a file, and a folder for the results is needed.", path);
        Root = path;
        PendingFile.Protect(inputs, names.Select(PathOf));
        var summary = overwrite ? Json.TryRead(PathOf(SummaryName)) : ReadJson(PathOf(SummaryName));
        bool isStudy = $"{summary?["command"]}" == "quake" || File.Exists(PathOf(CheckpointName)) || File.Exists(PathOf(MarkerName));
        if (!isResumable && isStudy)
            throw new InputException("this folder holds an earthquake study, whose tables would be replaced. Write elsewhere.", path);
        if (
            summary is null
            && !isStudy
            && !overwrite
            && names.Where(name => File.Exists(PathOf(name))).ToList() is [_, ..] clashes
            && Directory.EnumerateFiles(path).Any(IsUsersOwn)
        )
            throw new InputException(
                $"this folder holds your own files, and results could replace {Numbers.Few(clashes)}. Write into a folder of their own.",
                path
            );
        earlier =
        [
            .. (summary?["files"] as JsonArray ?? [])
                .Select(name => $"{name}")
                .Where(name => name == Path.GetFileName(name) && File.Exists(PathOf(name)))
                .Where(name => !inputs.Any(input => Path.GetFullPath(input) == Path.GetFullPath(PathOf(name)))),
        ];
        Directory.CreateDirectory(path);
        try
        {
            // The system lets go of the lock when its process ends, however that happens.
            guard = new(PathOf(".lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, 1, FileOptions.DeleteOnClose);
        }
        catch (IOException) when (File.Exists(PathOf(".lock")))
        {
            throw new InputException(
                "another process is writing to this folder, and has it locked. Wait for it, or write elsewhere.",
                path
            );
        }
        foreach (string name in names)
            PendingFile.RemoveLeftovers(PathOf(name));
    }

    public static string ProgramVersion => typeof(ResultFolder).Assembly.GetName().Version!.ToString(3);

    public string Root { get; }

    /// <summary>What every summary starts with, and then the members of the parts.</summary>
    public static JsonObject NewSummary(string command, params JsonObject[] parts)
    {
        var summary = new JsonObject
        {
            ["format_version"] = FormatVersion,
            ["command"] = command,
            ["program_version"] = ProgramVersion,
        };
        foreach (var (key, value) in parts.SelectMany(part => part))
            summary[key] = value?.DeepClone();
        return summary;
    }

    /// <summary>Null if there is no such file, or if a crash has left it empty.</summary>
    /// <exception cref="InputException">It is not ours, or is of a newer version.</exception>
    public static JsonObject? ReadJson(string path)
    {
        if (!File.Exists(path) || TextFile.Read(path).Content is not { Length: > 0 } text)
            return null;
        var content = Json.ParseObject(text, path);
        StoredFormat.Check(
            "result folder",
            Numbers.TryParse($"{content["format_version"]}", out double version) ? version : 0,
            FormatVersion,
            path
        );
        return content;
    }

    public string PathOf(string name) => Path.Combine(Root, name);

    /// <summary>The path of a result that is about to be written.</summary>
    public string Claim(string name)
    {
        written.Add(name);
        return PathOf(name);
    }

    /// <summary>So that no table of an earlier study passes for one of this.</summary>
    public void RemoveEarlierResults()
    {
        File.Delete(PathOf(SummaryName));
        foreach (string name in earlier.Except(written))
            File.Delete(PathOf(name));
    }

    /// <summary>It goes last, so that a folder which has it has the files that it lists.</summary>
    public void WriteSummary(JsonObject summary)
    {
        RemoveEarlierResults();
        summary["files"] = Json.Array(written);
        WriteJson(SummaryName, summary);
    }

    public void WriteTable(string name, IEnumerable<string> columns, Action<CsvOutput> writeRows)
    {
        using var table = new CsvOutput(Claim(name), columns);
        writeRows(table);
        table.Commit();
    }

    public void WriteTable<T>(string name, IEnumerable<string> columns, IEnumerable<T> rows, Func<CsvOutput, T, CsvOutput> write) =>
        WriteTable(name, columns, table =>
        {
            foreach (var row in rows)
                write(table, row).EndRow();
        });

    public void WriteJson(string name, JsonNode content) =>
        PendingFile.WriteText(PathOf(name), writer => writer.WriteLine(Json.Format(content)));

    public void Dispose() => guard.Dispose();

    private static bool IsUsersOwn(string file) => Path.GetExtension(file).ToLowerInvariant() is ".inp" or ".toml";
}
