using EpaSharp.Text;

namespace EpaSharp.Studies.Geography;

/// <summary>An Esri grid of bare numbers (.flt, .bil, .bip or .bsq), which a .hdr file describes.</summary>
internal sealed class BinaryGrid : Raster
{
    private const int MaxBands = 1000;

    private readonly Func<Stream> open;
    private readonly SampleType type;
    private readonly bool isBigEndian;

    // In bytes: from the file's start to the band's first cell, and from a cell to the next in its row and in its column.
    private readonly long firstByte;
    private readonly long columnStride;
    private readonly long rowStride;

    /// <param name="path">For messages. Its extension tells whether the numbers are floating by default.</param>
    /// <param name="header">Its .hdr file.</param>
    /// <param name="open">Gives its bytes, for each pass.</param>
    /// <param name="band">From 0.</param>
    public BinaryGrid(string path, GridHeader header, Func<Stream> open, int band = 0)
        : base(path, header.Frame())
    {
        this.open = open;
        Meaning = new BandMeaning(header.Number("nodata") ?? header.Number("nodata_value"));
        type = TypeOf(header);
        isBigEndian = type.Bits > 8 && IsBigEndian(header);

        long Bytes(string key, long least) =>
            header.Count(key, (int)Math.Min(least, int.MaxValue), int.MaxValue) ?? least;
        int bands = BandsOf(header);
        long cellBytes = type.Bits / 8;
        long bandRowBytes = Bytes("bandrowbytes", Frame.Columns * cellBytes);
        long gap = Bytes("bandgapbytes", 0);
        (long Column, long Row, long Band) strides = header.Word("layout") switch
        {
            null or "bil" => (cellBytes, Bytes("totalrowbytes", bands * bandRowBytes), bandRowBytes),
            "bip" => (bands * cellBytes, Bytes("totalrowbytes", bands * Frame.Columns * cellBytes), cellBytes),
            "bsq" => (cellBytes, bandRowBytes, Frame.Rows * bandRowBytes + gap),
            _ => throw header.Error("layout", "is not BIL, BIP or BSQ."),
        };
        long skipped = Bytes("skipbytes", 0);
        firstByte = skipped + band * strides.Band;
        columnStride = strides.Column;
        rowStride = strides.Row;
        long lastCell = (bands - 1) * strides.Band + (Frame.Rows - 1) * rowStride + (Frame.Columns - 1) * columnStride;
        CheckLength(skipped + lastCell + cellBytes);
    }

    /// <summary>Each line holds a keyword and its value. Any other line is a comment.</summary>
    public static GridHeader ParseHeader(string text, string path)
    {
        var header = new GridHeader(path);
        foreach (var (index, line) in text.Split('\n').Index())
        {
            string[] words = line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            if (words is ["ENVI"])
                throw new InputException(
                    "this header is ENVI's, and only Esri's is read. Convert the grid with gdal_translate.",
                    path
                );
            if (words is [var key, var word, ..] && char.IsAsciiLetter(key[0]))
                header.Add(key, word, index + 1);
        }
        return header;
    }

    public static int BandsOf(GridHeader header) => header.Count("nbands", 1, MaxBands) ?? 1;

    protected override ICellReader Open() => new Reader(this, open());

    /// <summary>Programs differ on the order that holds where none is stated, so it is not guessed.</summary>
    private static bool IsBigEndian(GridHeader header) =>
        header.Word("byteorder") switch
        {
            "m" or "msbfirst" => true,
            "i" or "lsbfirst" => false,
            null => throw header.Lacks("byteorder, which is LSBFIRST for a grid from a PC"),
            _ => throw header.Error("byteorder", "is not LSBFIRST, MSBFIRST, I or M."),
        };

    private SampleType TypeOf(GridHeader header)
    {
        var kind = header.Word("pixeltype") switch
        {
            "float" or "floatingpoint" => NumberKind.Floating,
            "signedint" => NumberKind.Signed,
            "unsignedint" => NumberKind.Unsigned,
            null when Path.EndsWith(".flt", StringComparison.OrdinalIgnoreCase) => NumberKind.Floating,
            null => Meaning.NoData < 0 ? NumberKind.Signed : NumberKind.Unsigned,
            _ => throw header.Error("pixeltype", "is not FLOAT, SIGNEDINT or UNSIGNEDINT."),
        };
        var found = new SampleType(kind, header.Count("nbits", 1, 64) ?? (kind == NumberKind.Floating ? 32 : 8));
        return found is { IsKnown: true, IsWholeBytes: true }
            ? found
            : throw header.Error("nbits", "is not 8, 16, 32 or 64, or is too few for a floating number.");
    }

    /// <summary>The last row may be padded. Anything longer belongs to another header.</summary>
    private void CheckLength(long needed)
    {
        using var stream = open();
        if (stream.Length >= needed && stream.Length < needed + rowStride)
            return;
        throw Error(
            Invariant($"it has {stream.Length:N0} bytes, and its header calls for {needed:N0}: ")
                + Invariant($"{Frame.Columns} by {Frame.Rows} cells of {type.Bits} bits.")
        );
    }

    private sealed class Reader(BinaryGrid grid, Stream stream) : ICellReader
    {
        public double Read(Cell cell)
        {
            Span<byte> bytes = stackalloc byte[grid.type.Bits / 8];
            stream.Position = grid.firstByte + cell.Row * grid.rowStride + cell.Column * grid.columnStride;
            if (stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < bytes.Length)
                throw grid.Error("the grid is cut short.");
            if (grid.isBigEndian)
                bytes.Reverse();
            return grid.type.Read(bytes, 0);
        }

        public void Dispose() => stream.Dispose();
    }
}
