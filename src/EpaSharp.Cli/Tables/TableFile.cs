using System.Text;
using CsvHelper;
using CsvHelper.Configuration;
using EpaSharp.Text;

namespace EpaSharp.Cli.Tables;

/// <summary>The one way in which tables are read: cells between commas, semicolons, tabs or spaces, under a header that may follow a title.</summary>
internal sealed class TableFile(string path, Encoding? codePage, Action<Problem> warn)
{
    private const int LinesBeforeHeader = 30;
    private static readonly string[] Delimiters = [",", ";", "\t", "|", " "];

    public string Path => path;

    /// <summary>Columns that may be there unused without a warning, as in another program's export.</summary>
    public Func<string, bool> IsForeign { get; init; } = _ => false;

    private string Text => field ??= TextFile.Read(path, codePage).Content;

    /// <summary>Case, spaces and punctuation do not matter in a column's name.</summary>
    public static string Key(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>Whether any of the first lines has a cell of this name, however it is separated.</summary>
    public bool Mentions(string column) => Text.AsSpan(0, Math.Min(Text.Length, 4000)).ToString().Split([',', ';', '\t', ' ', '\n']).Any(cell => Table.IsCalled(column, cell));

    /// <param name="required">Columns that the header must have.</param>
    /// <param name="optional">Its other known columns. A name may list alternatives, as in "id|pipe".</param>
    public Table Read(string[] required, params string[] optional)
    {
        string text = Text;
        string[] known = [.. required, .. optional];
        int Score(string[] cells) => known.Count(column => cells.Any(cell => Table.IsCalled(column, cell)));
        var (delimiter, header) = Delimiters
            .SelectMany(delimiter => Split(text, delimiter).Take(LinesBeforeHeader).Select(row => (delimiter, row)))
            .DefaultIfEmpty((",", (Line: 0, Cells: []))).MaxBy(candidate => (Score(candidate.Item2.Cells), -candidate.Item2.Line, candidate.Item1 != " ", candidate.Item2.Cells.Length));
        if (header.Line == 0) throw new InputException($"the table is empty. It needs a header with {string.Join(", ", required.Select(Table.NameOf))}.", path);
        return new(path, header, [.. Split(text, delimiter).Where(row => row.Line > header.Line)], required, known, delimiter, warn, IsForeign);
    }

    /// <summary>Rows with something in them, with the line that each starts on.</summary>
    private static IEnumerable<(int Line, string[] Cells)> Split(string text, string delimiter)
    {
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter == " " ? "\t" : delimiter,
            BadDataFound = null,
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,
            WhiteSpaceChars = delimiter == " " ? [] : [' '],
        };
        using var parser = new CsvParser(new StringReader(text), configuration);
        for (int line = 1; parser.Read(); line = parser.RawRow + 1)
        {
            string[] cells = delimiter == " " ? parser.RawRecord.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) : Array.ConvertAll(parser.Record!, cell => cell.Trim());
            if (Array.Exists(cells, cell => cell.Length > 0)) yield return (line, cells);
        }
    }
}
