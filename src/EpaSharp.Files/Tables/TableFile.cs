using System.Buffers;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;
using EpaSharp.Files.Layers;
using EpaSharp.Text;

namespace EpaSharp.Files.Tables;

/// <summary>A row with something in it, and the line that it starts on. In a layer, that is its feature's number.</summary>
internal readonly record struct RawRow(int Line, string[] Cells, Feature? Feature = null);

/// <summary>
/// The one way in which tables are read: a layer of a map, a sheet of a workbook, or cells between commas, semicolons,
/// tabs or spaces, under a header that may follow a title.
/// </summary>
internal sealed record TableFile(string Path, Encoding? CodePage, Action<Problem> Warn)
{
    /// <summary>Stands for the delimiter of a table that has none.</summary>
    public const string Sheet = "";

    private const int LinesBeforeHeader = 30;
    private static readonly string[] Delimiters = [",", ";", "\t", "|", " "];
    private static readonly SearchValues<byte> PlainBytes = SearchValues.Create([
        .. "\t\r\n"u8,
        .. Enumerable.Range(' ', '~' - ' ' + 1).Select(code => (byte)code),
    ]);
    private bool? isPlainAscii;

    /// <summary>Columns that may be there unused without a warning, as in another program's export.</summary>
    public Func<string, bool> IsForeign { get; init; } = _ => false;

    /// <summary>The user's mappings of its columns to ours.</summary>
    public TableFields Fields { get; init; } = TableFields.None;

    /// <summary>Whether rows are read each time that they are gone through and never held, as suits a very large table.</summary>
    public bool IsStreamed { get; init; }

    /// <summary>Null unless its rows are the features of a map.</summary>
    public Layer? Layer { get; init; }

    /// <summary>For messages: its path, and its layer if one was chosen.</summary>
    public string Name => Layer?.Source.Name ?? Path;

    /// <summary>The first row, whether title or header.</summary>
    public string FirstRow =>
        string.Join(' ', Readings().SelectMany(reading => reading.Rows).Take(1).SelectMany(row => row.Cells));

    public bool IsWorkbook => Workbook.Recognizes(Path);

    public string Text => Content.Content;

    private TextFile Content => field ??= TextFile.Read(Path, CodePage);

    /// <summary>Plain ASCII needs no decoding or tidying, so it can be streamed from the disk.</summary>
    private bool IsReadFromDisk => IsStreamed && IsPlainAscii;

    private bool IsPlainAscii => isPlainAscii ??= ScanForPlainAscii();

    private string[]? ImpliedHeader { get; init; }

    /// <summary>Case, spaces and punctuation do not matter in a column's name.</summary>
    public static string Key(string name)
    {
        var key = new StringBuilder(name.Length);
        foreach (char letter in name)
        {
            if (char.IsLetterOrDigit(letter))
                key.Append(char.ToLowerInvariant(letter));
        }
        return key.ToString();
    }

    /// <summary>For a table that may start with its numbers.</summary>
    public TableFile WithHeaderIfBare(params string[] columns) => this with { ImpliedHeader = columns };

    /// <summary>Whether any of the first lines has a cell of this name, however it is separated.</summary>
    public bool Mentions(string column) => Layouts().Any(layout => layout.Has(Fields.WithMapped(column)));

    /// <param name="required">Columns that the header must have.</param>
    /// <param name="optional">Its other known columns. A name may list alternatives, as in "id|pipe".</param>
    public Table Read(string[] required, params string[] optional)
    {
        string[] known = [.. required, .. optional];
        var layouts = Layouts().ToList();
        if (Layer is not null)
        {
            var features = Layer.Features.Select(feature => new RawRow(feature.Number, feature.Cells, feature));
            return new Table(this, layouts[0].Header, features, required, known, Sheet);
        }
        if (layouts.Count == 0)
            throw new InputException(
                $"the table is empty. It needs a header with {string.Join(", ", required.Select(Table.NameOf))}.",
                Path
            );
        var layout = ChooseLayout(layouts, Array.ConvertAll(known, Fields.WithMapped), required.Length);
        if (
            !required.All(column => layout.Has(Fields.WithMapped(column))) && FileKind.Of(Path) is { IsText: true } kind
        )
            throw kind.Refusal("a table", Path);
        string delimiter = layout.Reading.Delimiter;
        if (delimiter != Sheet && CodePage is null && !IsReadFromDisk && Content.IsGuessed)
            Warn(Content.GuessWarning(Path));
        var body = layout.Reading.Rows.Where(row => row.Line > layout.Header.Line);
        return new Table(this, layout.Header, IsStreamed ? body : body.ToList(), required, known, delimiter);
    }

    /// <summary>
    /// The one with the most known columns; then the earliest line of a text, a delimiter other than spaces, and the
    /// most cells.
    /// </summary>
    private Layout ChooseLayout(List<Layout> layouts, string[] known, int requiredCount)
    {
        int Score(Layout layout) => known.Count(layout.Has);
        (int Known, int Earliness, bool IsNotSpaces, int Cells) Rank(Layout layout)
        {
            int earliness = layout.Reading.Delimiter == Sheet ? 0 : -layout.Header.Line;
            return (Score(layout), earliness, layout.Reading.Delimiter != " ", layout.Header.Cells.Length);
        }
        var best = layouts.MaxBy(Rank)!;
        int score = Score(best);
        var rival = layouts.Find(each => each.Reading.SheetName != best.Reading.SheetName && Score(each) == score);
        if (rival is not null && score >= requiredCount)
        {
            throw new InputException(
                $"the sheets \"{best.Reading.SheetName}\" and \"{rival.Reading.SheetName}\" both look like this table. "
                    + "Save the one that you mean in a workbook of its own.",
                Path
            );
        }
        if (score > 0 || ImpliedHeader is null)
            return best;
        var bare = layouts.Find(each => each.Header.Cells.Length == ImpliedHeader.Length);
        return bare is null ? best : bare with { Header = new RawRow(Line: 0, ImpliedHeader) };
    }

    private bool ScanForPlainAscii()
    {
        using var stream = TextFile.Open(Path);
        if (!stream.CanSeek || stream.Length > Limits.FileBytes)
            return false;
        byte[] buffer = new byte[1 << 16];
        for (int count = stream.Read(buffer); count > 0; count = stream.Read(buffer))
        {
            if (buffer.AsSpan(0, count).ContainsAnyExcept(PlainBytes))
                return false;
        }
        return true;
    }

    private IEnumerable<Reading> Readings()
    {
        if (Layer is not null)
            return [new Reading(Sheet, SheetName: null, [new RawRow(Line: 0, Layer.Columns)])];
        if (FileKind.Of(Path) is { } kind && !IsReadable(kind))
            throw kind.Refusal(IsWorkbook ? "an Excel workbook" : "a table (CSV or .xlsx)", Path);
        return IsWorkbook
            ? Workbook.Read(Path, Warn).Select(sheet => new Reading(Sheet, sheet.Name, sheet.Rows))
            : Delimiters.Select(delimiter => new Reading(delimiter, SheetName: null, Split(delimiter)));
    }

    private bool IsReadable(FileKind kind) =>
        IsWorkbook ? kind == FileKind.Workbook || kind == FileKind.OldOffice || kind == FileKind.Zip : kind.IsText;

    private IEnumerable<Layout> Layouts() =>
        Readings()
            .SelectMany(reading => reading.Rows.Take(LinesBeforeHeader).Select(header => new Layout(reading, header)));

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
        using TextReader reader = IsReadFromDisk ? new StreamReader(TextFile.Open(Path)) : new StringReader(Text);
        using var parser = new CsvParser(reader, configuration);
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
                yield return new RawRow(line, cells);
        }
    }

    /// <summary>One way to get rows from the file: a sheet of a workbook, or its text split at one delimiter.</summary>
    private sealed record Reading(string Delimiter, string? SheetName, IEnumerable<RawRow> Rows);

    /// <summary>A reading, with one of its first rows taken as the header.</summary>
    private sealed record Layout(Reading Reading, RawRow Header)
    {
        public bool Has(string column) => Header.Cells.Any(cell => Table.IsCalled(column, cell));
    }
}
