using System.Text;
using CsvHelper;
using CsvHelper.Configuration;
using EpaSharp.Text;

namespace EpaSharp.Cli.Tables;

/// <summary>A row with something in it, and the line that it starts on.</summary>
internal readonly record struct RawRow(int Line, string[] Cells);

/// <summary>The one way in which tables are read: a sheet of a workbook, or cells between commas, semicolons, tabs or spaces, under a header that may follow a title.</summary>
internal sealed record TableFile(string Path, Encoding? CodePage, Action<Problem> Warn)
{
    /// <summary>Stands for the delimiter of a table that has none.</summary>
    public const string Sheet = "";

    private const int LinesBeforeHeader = 30;
    private static readonly string[] Delimiters = [",", ";", "\t", "|", " "];

    /// <summary>Columns that may be there unused without a warning, as in another program's export.</summary>
    public Func<string, bool> IsForeign { get; init; } = _ => false;

    public bool IsWorkbook => Workbook.Recognizes(Path);

    public string Text => Content.Content;

    private TextFile Content => field ??= TextFile.Read(Path, CodePage);

    private string[]? ImpliedHeader { get; init; }

    /// <summary>Case, spaces and punctuation do not matter in a column's name.</summary>
    public static string Key(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>For a table that may start with its numbers.</summary>
    public TableFile WithHeaderIfBare(params string[] columns) => this with { ImpliedHeader = columns };

    /// <summary>Whether any of the first lines has a cell of this name, however it is separated.</summary>
    public bool Mentions(string column) =>
        Readings().Any(reading => reading.Rows.Take(LinesBeforeHeader).Any(row => row.Cells.Any(cell => Table.IsCalled(column, cell))));

    /// <param name="required">Columns that the header must have.</param>
    /// <param name="optional">Its other known columns. A name may list alternatives, as in "id|pipe".</param>
    public Table Read(string[] required, params string[] optional)
    {
        string[] known = [.. required, .. optional];
        int Score(string[] cells) => known.Count(column => cells.Any(cell => Table.IsCalled(column, cell)));
        var candidates = Readings()
            .SelectMany(reading =>
                reading.Rows.Take(LinesBeforeHeader).Select(header => (reading.Delimiter, reading.Name, reading.Rows, Header: header))
            )
            .ToList();
        if (candidates.Count == 0)
            throw new InputException(
                $"the table is empty. It needs a header with {string.Join(", ", required.Select(Table.NameOf))}.",
                Path
            );
        var (delimiter, name, rows, header) = candidates.MaxBy(each =>
            (Score(each.Header.Cells), each.Delimiter == Sheet ? 0 : -each.Header.Line, each.Delimiter != " ", each.Header.Cells.Length)
        );
        if (
            candidates
                .Find(each =>
                    each.Name != name && Score(each.Header.Cells) == Score(header.Cells) && Score(header.Cells) >= required.Length
                )
                .Name is
            { } other
        )
            throw new InputException(
                $"the sheets \"{name}\" and \"{other}\" both look like this table. Save the one that you mean in a workbook of its own.",
                Path
            );
        if (
            Score(header.Cells) == 0
            && ImpliedHeader is { } implied
            && candidates.FindIndex(each => each.Header.Cells.Length == implied.Length) is >= 0 and var bare
        )
            (delimiter, rows, header) = (candidates[bare].Delimiter, candidates[bare].Rows, new(0, implied));
        if (delimiter != Sheet && CodePage is null && Content.IsGuessed)
            Warn(Content.GuessWarning(Path));
        return new(this, header, [.. rows.Where(row => row.Line > header.Line)], required, known, delimiter);
    }

    private IEnumerable<(string Delimiter, string? Name, IEnumerable<RawRow> Rows)> Readings() =>
        IsWorkbook
            ? Workbook.Read(Path, Warn).Select(sheet => (Sheet, (string?)sheet.Name, (IEnumerable<RawRow>)sheet.Rows))
            : Delimiters.Select(delimiter => (delimiter, (string?)null, Split(delimiter)));

    private IEnumerable<RawRow> Split(string delimiter)
    {
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter == " " ? "\t" : delimiter,
            BadDataFound = null,
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,
            WhiteSpaceChars = delimiter == " " ? [] : [' '],
        };
        using var parser = new CsvParser(new StringReader(Text), configuration);
        for (int line = 1; parser.Read(); line = parser.RawRow + 1)
        {
            if (line > Limits.TableRows)
                throw Limits.Exceeded("the table", Limits.TableRows, "rows", Path, line);
            if (parser.RawRecord.Length > Limits.LineLength)
                throw Limits.Exceeded("the row", Limits.LineLength, "characters", Path, line);
            string[] cells =
                delimiter == " "
                    ? parser.RawRecord.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
                    : Array.ConvertAll(parser.Record!, cell => cell.Trim());
            if (Array.Exists(cells, cell => cell.Length > 0))
                yield return new(line, cells);
        }
    }
}
