using BitMiracle.LibTiff.Classic;
using EpaSharp.Studies.Geography;
using EpaSharp.Text;

namespace EpaSharp.Files.Rasters;

/// <summary>How one image of a TIFF file is stored. A block is a tile, or a strip of whole rows.</summary>
internal sealed class TiffLayout
{
    private const int MaxBands = 1000;

    /// <summary>Of a tile or a row once it is unpacked, and of a block that LibTiff must hold packed.</summary>
    private const int MaxHeldBytes = 1 << 28;

    /// <summary>By their numbers in TIFF's registry of compressions.</summary>
    private static readonly Dictionary<int, string> UnreadCompressions = new()
    {
        [2] = "CCITT",
        [3] = "CCITT",
        [4] = "CCITT",
        [6] = "JPEG",
        [7] = "JPEG",
        [34712] = "JPEG 2000",
        [34887] = "LERC",
        [34925] = "LZMA",
        [50000] = "ZSTD",
        [50001] = "WebP",
        [50002] = "JPEG XL",
    };

    /// <summary>Of the image that the file is at.</summary>
    public TiffLayout(TiffFile file, int image)
    {
        Path = file.Path;
        Image = image;
        Columns = Count(file, TiffTag.IMAGEWIDTH, "its width", RasterFrame.MaxSide);
        Rows = Count(file, TiffTag.IMAGELENGTH, "its height", RasterFrame.MaxSide);
        Bands = file.Integer(TiffTag.SAMPLESPERPIXEL) is null
            ? 1
            : Count(file, TiffTag.SAMPLESPERPIXEL, "its count of bands", MaxBands);
        HasPlanes = file.Integer(TiffTag.PLANARCONFIG) == (int)PlanarConfig.SEPARATE;
        IsBigEndian = file.IsBigEndian;
        IsTiled = file.IsTiled;
        Compression = CompressionOf(file);
        Type = TypeOf(file);
        Predictor = PredictorOf(file);
        BlockColumns = IsTiled ? Count(file, TiffTag.TILEWIDTH, "the width of a tile", RasterFrame.MaxSide) : Columns;
        BlockRows = IsTiled
            ? Count(file, TiffTag.TILELENGTH, "the height of a tile", RasterFrame.MaxSide)
            : RowsOfStrip(file);
        long rowBytes = ((long)BlockColumns * Interleaved * Type.Bits + 7) / 8;
        if (rowBytes * (IsTiled ? BlockRows : 1) > MaxHeldBytes)
            throw TooLarge(IsTiled ? "a tile" : "a row");
        RowBytes = (int)rowBytes;
        Offsets = file.Longs(TiffTag.STRIPOFFSETS);
        Lengths = file.Longs(TiffTag.STRIPBYTECOUNTS);
        CheckBlocks(file);
    }

    public string Path { get; }

    /// <summary>Its place among the file's images, from 0.</summary>
    public int Image { get; }

    public int Columns { get; }

    public int Rows { get; }

    public int Bands { get; }

    /// <summary>Whether each band has blocks of its own.</summary>
    public bool HasPlanes { get; }

    public bool IsBigEndian { get; }

    public bool IsTiled { get; }

    public Compression Compression { get; }

    public Predictor Predictor { get; }

    public SampleType Type { get; }

    public int BlockColumns { get; }

    public int BlockRows { get; }

    /// <summary>Of one row of a block, unpacked.</summary>
    public int RowBytes { get; }

    /// <summary>By block: where its bytes start. GDAL leaves out a block that holds no data, and gives it 0.</summary>
    public long[] Offsets { get; }

    /// <summary>By block, as packed. LibTiff makes them up in an unpacked file whose first two differ.</summary>
    public long[] Lengths { get; }

    /// <summary>The bands whose samples alternate in a row.</summary>
    public int Interleaved => HasPlanes ? 1 : Bands;

    /// <summary>The others are read as a stream, since .NET inflates several times as fast.</summary>
    public bool IsDecodedByLibTiff => Compression is Compression.LZW or Compression.PACKBITS;

    private long BlocksAcross => (Columns - 1) / BlockColumns + 1;

    private long BlocksOfPlane => BlocksAcross * ((Rows - 1) / BlockRows + 1);

    public int BlockOf(Cell cell, int band)
    {
        long inPlane = cell.Row / BlockRows * BlocksAcross + cell.Column / BlockColumns;
        return (int)(inPlane + (HasPlanes ? band * BlocksOfPlane : 0));
    }

    private static int Count(TiffFile file, TiffTag tag, string what, int max)
    {
        if (file.Integer(tag) is not ({ } count and > 0))
            throw file.Damaged($"{what} is not above 0");
        return count <= max
            ? count
            : throw new InputException(Invariant($"{what} is {count:N0}, and the limit is {max:N0}."), file.Path);
    }

    private int RowsOfStrip(TiffFile file) =>
        file.Integer(TiffTag.ROWSPERSTRIP) is { } rows and > 0 ? Math.Min(rows, Rows) : Rows;

    private Compression CompressionOf(TiffFile file)
    {
        if (file.Integer(TiffTag.FILLORDER) == (int)FillOrder.LSB2MSB)
            throw NotRead("its bits are stored in reverse");
        int code = file.Integer(TiffTag.COMPRESSION) ?? (int)Compression.NONE;
        var compression = (Compression)code;
        if (compression is Compression.NONE or Compression.LZW or Compression.PACKBITS or Compression.DEFLATE)
            return compression;
        if (compression == Compression.ADOBE_DEFLATE)
            return Compression.DEFLATE;
        throw NotRead(
            $"it is compressed by {UnreadCompressions.GetValueOrDefault(code, Invariant($"the method {code}"))}"
        );
    }

    private SampleType TypeOf(TiffFile file)
    {
        var kind = (SampleFormat?)file.Integer(TiffTag.SAMPLEFORMAT) switch
        {
            null or SampleFormat.UINT or SampleFormat.VOID => NumberKind.Unsigned,
            SampleFormat.INT => NumberKind.Signed,
            SampleFormat.IEEEFP => NumberKind.Floating,
            _ => throw new InputException("its cells hold complex numbers, and real ones are needed.", Path),
        };
        var type = new SampleType(kind, file.Integer(TiffTag.BITSPERSAMPLE) ?? 1);
        return type.IsKnown ? type : throw NotRead(Invariant($"its numbers have {type.Bits} bits"));
    }

    private Predictor PredictorOf(TiffFile file)
    {
        if (Compression is not (Compression.LZW or Compression.DEFLATE))
            return Predictor.NONE;
        var predictor = (Predictor?)file.Integer(TiffTag.PREDICTOR) ?? Predictor.NONE;
        bool fits = predictor switch
        {
            Predictor.NONE => true,
            Predictor.HORIZONTAL => Type.IsWholeBytes,
            Predictor.FLOATINGPOINT => Type.Kind == NumberKind.Floating,
            _ => false,
        };
        return fits ? predictor : throw file.Damaged("its predictor does not fit its numbers");
    }

    private void CheckBlocks(TiffFile file)
    {
        long blocks = BlocksOfPlane * (HasPlanes ? Bands : 1);
        if (Offsets.Length < blocks || Lengths.Length < blocks)
            throw file.Damaged("it lists too few blocks");
        long fileLength = file.Bytes.Length;
        for (int block = 0; block < blocks; block++)
        {
            long length = Compression == Compression.NONE ? RowBytes : Lengths[block];
            if (Offsets[block] < 0 || length < 0 || (Offsets[block] > 0 && length > fileLength - Offsets[block]))
                throw file.Damaged("some of its cells lie beyond its end");
            if (IsDecodedByLibTiff && Lengths[block] > MaxHeldBytes)
                throw TooLarge("a strip");
        }
    }

    private InputException NotRead(string cause) =>
        new InputException($"{cause}, which is not read. Write it again with: {TiffFile.Rewrite}", Path);

    private InputException TooLarge(string what) =>
        new InputException(
            Invariant($"{what} passes the limit of {MaxHeldBytes >> 20} MB. Write it again with: {TiffFile.Rewrite}"),
            Path
        );
}
