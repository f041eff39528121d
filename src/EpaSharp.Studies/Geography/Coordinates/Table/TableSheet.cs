namespace EpaSharp.Studies.Geography;

/// <summary>One file of the table, read when it is first needed: a row to a line, with tabs between its cells and its key in the first.</summary>
internal sealed class TableSheet(string name)
{
    private readonly Lazy<string> text = new(() => Load(name));

    public IEnumerable<string[]> Rows =>
        text.Value.Split('\n', StringSplitOptions.RemoveEmptyEntries).Where(line => line[0] != '#').Select(Cells);

    /// <summary>For a key that another row gives.</summary>
    public string[] this[string key] => Find(key) ?? throw new KeyNotFoundException($"{name} has no row {key}.");

    /// <summary>A command needs a few rows, and a search takes far less time than an index would.</summary>
    public string[]? Find(string key)
    {
        int start = text.Value.IndexOf($"\n{key}\t", StringComparison.Ordinal) + 1;
        return start == 0 ? null : Cells(text.Value[start..text.Value.IndexOf('\n', start)]);
    }

    private static string[] Cells(string line) => line.TrimEnd('\r').Split('\t');

    private static string Load(string name)
    {
        using var stream = typeof(TableSheet).Assembly.GetManifestResourceStream($"{name}.tsv")!;
        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return System.Text.Encoding.UTF8.GetString(bytes);
    }
}
