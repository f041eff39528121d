using EpaSharp.Text;

namespace EpaSharp.Studies.Geography;

/// <summary>An Esri ASCII grid. Its words are counted to the end, and only those of the wanted cells become numbers.</summary>
internal sealed class AsciiGrid : Raster
{
    /// <summary>Esri's mark of a cell with no data, where the header names none.</summary>
    private const double DefaultNoData = -9999;

    private static readonly string[] Keys =
    [
        "ncols",
        "nrows",
        "xllcorner",
        "yllcorner",
        "xllcenter",
        "yllcenter",
        "cellsize",
        "dx",
        "dy",
        "nodata_value",
    ];

    private readonly Func<TextReader> open;

    private AsciiGrid(string path, Func<TextReader> open, GridHeader header)
        : base(path, header.Frame())
    {
        this.open = open;
        Meaning = new BandMeaning(header.Number("nodata_value") ?? DefaultNoData);
    }

    public static bool Recognizes(string start) =>
        Array.Exists(Keys, key => start.AsSpan().TrimStart().StartsWith(key, StringComparison.OrdinalIgnoreCase));

    /// <param name="path">For messages.</param>
    /// <param name="open">Gives the text from its start, for each pass.</param>
    public static AsciiGrid Read(string path, Func<TextReader> open)
    {
        using var words = new WordReader(open(), path);
        return new AsciiGrid(path, open, ReadHeader(words, path));
    }

    /// <summary>From a text in memory, which is checked at once.</summary>
    public static AsciiGrid Parse(string text, string path)
    {
        var grid = Read(path, () => new StringReader(text));
        grid.ValuesAt([]);
        return grid;
    }

    protected override ICellReader Open() => new Reader(this, new WordReader(open(), Path));

    /// <summary>Leaves the reader at the first value.</summary>
    private static GridHeader ReadHeader(WordReader words, string path)
    {
        var header = new GridHeader(path);
        while (words.MoveNext() && GridHeader.NumberOf(words.Word) is null)
        {
            string key = words.Word.ToString().ToLowerInvariant();
            if (!Keys.Contains(key))
            {
                string cause = $"{GridHeader.Quoted(words.Word)} is not a number or one of {string.Join(", ", Keys)}.";
                throw new InputException(cause, path, words.Line);
            }
            words.MoveNext();
            header.Add(key, words.Word.ToString(), words.Line);
        }
        return header;
    }

    private sealed class Reader(AsciiGrid grid, WordReader words) : ICellReader
    {
        private const long InHeader = -1;

        /// <summary>The place of the reader's word among the values.</summary>
        private long position = InHeader;

        public double Read(Cell cell)
        {
            if (!MoveTo((long)cell.Row * grid.Frame.Columns + cell.Column))
                throw Miscounted();
            return Number();
        }

        /// <summary>A value too few or too many shifts all that follow it, so the count must be exact.</summary>
        public void Finish()
        {
            MoveTo(long.MaxValue);
            if (position != (long)grid.Frame.Columns * grid.Frame.Rows)
                throw Miscounted();
        }

        public void Dispose() => words.Dispose();

        /// <summary>False if the text ends first. The position is then the count of its values.</summary>
        private bool MoveTo(long wanted)
        {
            if (position == InHeader)
            {
                ReadHeader(words, grid.Path);
                position = 0;
            }
            while (position < wanted && !words.Word.IsEmpty)
            {
                if (words.Word[0] is not ((>= '0' and <= '9') or '-'))
                    Number();
                words.MoveNext();
                position++;
            }
            return !words.Word.IsEmpty;
        }

        private double Number() =>
            GridHeader.NumberOf(words.Word)
            ?? throw new InputException($"{GridHeader.Quoted(words.Word)} is not a number.", grid.Path, words.Line);

        private InputException Miscounted()
        {
            string stated = Invariant($"{grid.Frame.Columns} by {grid.Frame.Rows} cells");
            string cause = Invariant($"the header gives {stated}, and the grid has {position:N0} values.");
            return new InputException(cause, grid.Path, words.Line);
        }
    }
}
