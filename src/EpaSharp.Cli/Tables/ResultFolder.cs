using System.Text.Json.Nodes;
using EpaSharp.Text;

namespace EpaSharp.Cli.Tables;

/// <summary>The folder that a command writes into. It is made before the work starts, so that a bad path costs no time.</summary>
internal sealed class ResultFolder
{
    /// <summary>The version of every result folder's layout, which its summary.json states.</summary>
    public const int FormatVersion = 1;

    public const string SummaryName = "summary.json";

    /// <param name="path">The folder.</param>
    /// <param name="names">The files that the command may write.</param>
    /// <param name="inputs">The files that it read, none of which may be replaced.</param>
    public ResultFolder(string path, IEnumerable<string> names, IEnumerable<string> inputs)
    {
        if (File.Exists(path)) throw new InputException("this is a file, and a folder for the results is needed.", path);
        Root = path;
        PendingFile.Protect(inputs, names.Select(PathOf));
        Directory.CreateDirectory(path);
        new PendingFile(PathOf(SummaryName)).Dispose();
    }

    public string Root { get; }

    public string PathOf(string name) => Path.Combine(Root, name);

    public void WriteTable(string name, IEnumerable<string> columns, Action<CsvOutput> writeRows)
    {
        using var table = new CsvOutput(PathOf(name), columns);
        writeRows(table);
        table.Commit();
    }

    public void WriteJson(string name, JsonNode content) => PendingFile.WriteText(PathOf(name), writer => writer.WriteLine(Json.Format(content)));
}
