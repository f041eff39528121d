using BitMiracle.LibTiff.Classic;
using EpaSharp.Text;

namespace EpaSharp.Files.Rasters;

/// <summary>An open TIFF file. Every call of LibTiff goes through here, so that it prints nothing and a failure is a refusal.</summary>
internal sealed class TiffFile : IDisposable
{
    /// <summary>The command that gives any TIFF a form that is read.</summary>
    public const string Rewrite = "gdal_translate -co TILED=YES -co COMPRESS=DEFLATE IN.tif OUT.tif";

    /// <summary>Read, and leave long strips as they are.</summary>
    private const string Mode = "rc";

    private readonly Tiff tiff;

    static TiffFile() => Tiff.SetErrorHandler(new Silence());

    public TiffFile(string path)
    {
        Path = path;
        Bytes = TextFile.Open(path);
        try
        {
            CheckDirectories();
            tiff = Guarded(() => Tiff.ClientOpen(path, Mode, Bytes, new TiffStream()))
                ?? throw Damaged("its directory cannot be read");
        }
        catch (InputException)
        {
            Bytes.Dispose();
            throw;
        }
    }

    public string Path { get; }

    public FileStream Bytes { get; }

    public bool IsTiled => tiff.IsTiled();

    public bool IsBigEndian => tiff.IsBigEndian();

    /// <summary>Classic TIFF or BigTIFF, in either order of bytes.</summary>
    public static bool Recognizes(ReadOnlySpan<byte> start) =>
        start is [(byte)'I', (byte)'I', 42 or 43, 0, ..] or [(byte)'M', (byte)'M', 0, 42 or 43, ..];

    public InputException Damaged(string cause) =>
        new InputException($"the TIFF file is damaged or cut short: {cause}.", Path);

    /// <summary>False if the file has no such image.</summary>
    public bool MoveTo(int image) => Guarded(() => tiff.CurrentDirectory() == image || tiff.SetDirectory((short)image));

    public int? Integer(TiffTag tag) => Guarded(() => tiff.GetField(tag)?[0].ToInt());

    public long[] Longs(TiffTag tag) => Guarded(() => tiff.GetField(tag)?[0].TolongArray()) ?? [];

    public double[] Doubles(int tag) => Guarded(() => Values(tag)?.ToDoubleArray()) ?? [];

    public ushort[] Shorts(int tag) => Guarded(() => Values(tag)?.ToUShortArray()) ?? [];

    /// <summary>With one character for each byte, since GeoTIFF's keys count them.</summary>
    public string? Text(int tag) =>
        Guarded(() =>
            Values(tag)?.Value switch
            {
                string text => text.TrimEnd('\0'),
                byte[] bytes => System.Text.Encoding.Latin1.GetString(bytes).TrimEnd('\0'),
                _ => null,
            }
        );

    /// <summary>The kinds of a pixel's last samples, where the file states them.</summary>
    public byte[] ExtraSamples() => Guarded(() => tiff.GetField(TiffTag.EXTRASAMPLES)?[^1].ToByteArray()) ?? [];

    /// <summary>From now on, decoding leaves the predictor's differences as they are stored.</summary>
    public void KeepDifferences() => Guarded(() => tiff.SetField(TiffTag.PREDICTOR, Predictor.NONE));

    public void DecodeTile(int tile, byte[] bytes)
    {
        if (Guarded(() => tiff.ReadEncodedTile(tile, bytes, 0, bytes.Length)) != bytes.Length)
            throw Damaged("a tile cannot be unpacked");
    }

    /// <summary>The rows of a strip must be taken in turn.</summary>
    public void DecodeRow(int row, int plane, byte[] bytes)
    {
        if (!Guarded(() => tiff.ReadScanline(bytes, row, (short)plane)))
            throw Damaged("a strip cannot be unpacked");
    }

    public void Dispose()
    {
        tiff.Dispose();
        Bytes.Dispose();
    }

    private void CheckDirectories()
    {
        var directories = new TiffDirectories(Bytes);
        // LibTiff.NET misreads their directories.
        if (directories.IsBigEndianBigTiff)
            throw new InputException(
                $"this is a big-endian BigTIFF, which is not read. Write it again with: {Rewrite}",
                Path
            );
        if (!directories.FitTheFile())
            throw Damaged("its directory counts more than it holds");
        Bytes.Position = 0;
    }

    /// <summary>LibTiff gives a tag that it does not know as a count and then the values.</summary>
    private FieldValue? Values(int tag) => tiff.GetField((TiffTag)tag)?[^1];

    private T Guarded<T>(Func<T> call)
    {
        try
        {
            return call();
        }
        catch (Exception error) when (error is not InputException)
        {
            // LibTiff trusts the counts and offsets in a file, so a damaged one can bring any kind of exception.
            throw Damaged("its structure makes no sense");
        }
    }

    /// <summary>LibTiff has one handler for the process. Its own writes to the console, even about GeoTIFF's ordinary tags.</summary>
    private sealed class Silence : TiffErrorHandler
    {
        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args) { }

        public override void WarningHandler(Tiff tif, string method, string format, params object[] args) { }
    }
}
