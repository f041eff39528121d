using System.Text.Json.Nodes;
using EpaSharp.Text;

namespace EpaSharp.Cli.Tables;

/// <summary>The folder that a command writes into, alone. It is made before the work starts, so that a bad path costs no time.</summary>
internal sealed class ResultFolder : IDisposable
{
    /// <summary>The version of every result folder's layout, which its summary.json states.</summary>
    public const int FormatVersion = 1;

    public const string SummaryName = "summary.json", CheckpointName = "checkpoint.bin";
    private readonly FileStream guard;

    /// <param name="path">The folder.</param>
    /// <param name="names">The files that the command may write.</param>
    /// <param name="inputs">The files that it read, none of which may be replaced.</param>
    /// <param name="isResumable">Whether the command knows what to do with a checkpoint.</param>
    public ResultFolder(string path, IReadOnlyCollection<string> names, IEnumerable<string> inputs, bool isResumable = false)
    {
        if (File.Exists(path)) throw new InputException("this is a file, and a folder for the results is needed.", path);
        Root = path;
        PendingFile.Protect(inputs, names.Select(PathOf));
        if (!isResumable && File.Exists(PathOf(CheckpointName))) throw new InputException("this folder holds an earthquake study, whose tables would be replaced. Write elsewhere.", path);
        Directory.CreateDirectory(path);
        try
        {
            // The system lets go of the lock when its process ends, however that happens.
            guard = new(PathOf(".lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, 1, FileOptions.DeleteOnClose);
        }
        catch (IOException) when (File.Exists(PathOf(".lock")))
        {
            throw new InputException("another process is writing to this folder, and has it locked. Wait for it, or write elsewhere.", path);
        }
        foreach (string name in names) PendingFile.RemoveLeftovers(PathOf(name));
    }

    public static string ProgramVersion => typeof(ResultFolder).Assembly.GetName().Version!.ToString(3);

    public string Root { get; }

    /// <summary>What every summary starts with, and then the members of the parts.</summary>
    public static JsonObject NewSummary(string command, params JsonObject[] parts)
    {
        var summary = new JsonObject { ["format_version"] = FormatVersion, ["command"] = command, ["program_version"] = ProgramVersion };
        foreach (var (key, value) in parts.SelectMany(part => part)) summary[key] = value?.DeepClone();
        return summary;
    }

    /// <summary>Null if there is no such file, or if a crash has left it empty.</summary>
    /// <exception cref="InputException">It is not ours, or is of a newer version.</exception>
    public static JsonObject? ReadJson(string path)
    {
        if (!File.Exists(path) || TextFile.Read(path).Content is not { Length: > 0 } text) return null;
        var content = Json.ParseObject(text, path);
        StoredFormat.Check("result folder", Numbers.TryParse($"{content["format_version"]}", out double version) ? version : 0, FormatVersion, path);
        return content;
    }

    public string PathOf(string name) => Path.Combine(Root, name);

    public void WriteTable(string name, IEnumerable<string> columns, Action<CsvOutput> writeRows)
    {
        using var table = new CsvOutput(PathOf(name), columns);
        writeRows(table);
        table.Commit();
    }

    public void WriteTable<T>(string name, IEnumerable<string> columns, IEnumerable<T> rows, Func<CsvOutput, T, CsvOutput> write) => WriteTable(name, columns, table =>
    {
        foreach (var row in rows) write(table, row).EndRow();
    });

    public void WriteJson(string name, JsonNode content) => PendingFile.WriteText(PathOf(name), writer => writer.WriteLine(Json.Format(content)));

    public void Dispose() => guard.Dispose();
}
