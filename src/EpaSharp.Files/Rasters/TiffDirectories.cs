using BitMiracle.LibTiff.Classic;

namespace EpaSharp.Files.Rasters;

/// <summary>Looks over a TIFF file's directories before LibTiff does, which would set aside gigabytes for one false count.</summary>
internal sealed class TiffDirectories
{
    /// <summary>No more of a file's images are ever opened.</summary>
    public const int MaxImages = 32;

    private const int BigTiffVersion = 43;

    private readonly Stream bytes;
    private readonly long length;
    private readonly bool isBigEndian;
    private readonly bool isBig;

    public TiffDirectories(Stream bytes)
    {
        this.bytes = bytes;
        length = bytes.Length;
        isBigEndian = NumberAt(0, 1) == 'M';
        isBig = NumberAt(2, 2) == BigTiffVersion;
    }

    public bool IsBigEndianBigTiff => isBigEndian && isBig;

    /// <summary>The bytes of an offset. An entry has a tag and a type of two bytes each, and then a count and a value of this size.</summary>
    private int Wide => isBig ? 8 : 4;

    /// <summary>Whether no directory counts more values or blocks than the file has bytes.</summary>
    public bool FitTheFile()
    {
        int headBytes = isBig ? 8 : 2;
        int entryBytes = 4 + 2 * Wide;
        ulong start = NumberAt(Wide, Wide);
        for (int image = 0; image < MaxImages && start != 0; image++)
        {
            if (start >= (ulong)length)
                return false;
            long first = (long)start + headBytes;
            ulong entries = NumberAt((long)start, headBytes);
            if (entries > ushort.MaxValue || first + (long)entries * entryBytes > length)
                return false;
            var values = new Dictionary<TiffTag, double>();
            long end = first + (long)entries * entryBytes;
            for (long entry = first; entry < end; entry += entryBytes)
            {
                if (NumberAt(entry + 4, Wide) > (ulong)length)
                    return false;
                int size = (TiffType)NumberAt(entry + 2, 2) == TiffType.SHORT ? 2 : 4;
                values[(TiffTag)NumberAt(entry, 2)] = NumberAt(entry + 4 + Wide, size);
            }
            if (BlocksOf(values) > length)
                return false;
            start = NumberAt(end, Wide);
        }
        return true;
    }

    private static double BlocksOf(Dictionary<TiffTag, double> values)
    {
        double BlocksAlong(TiffTag side, TiffTag block) =>
            values.TryGetValue(block, out double cells) ? Math.Ceiling(values.GetValueOrDefault(side) / cells) : 1;
        bool hasPlanes = values.GetValueOrDefault(TiffTag.PLANARCONFIG) == (int)PlanarConfig.SEPARATE;
        var height = values.ContainsKey(TiffTag.TILELENGTH) ? TiffTag.TILELENGTH : TiffTag.ROWSPERSTRIP;
        return BlocksAlong(TiffTag.IMAGEWIDTH, TiffTag.TILEWIDTH)
            * BlocksAlong(TiffTag.IMAGELENGTH, height)
            * (hasPlanes ? values.GetValueOrDefault(TiffTag.SAMPLESPERPIXEL, 1) : 1);
    }

    /// <summary>Bytes beyond the file's end count as 0.</summary>
    private ulong NumberAt(long position, int size)
    {
        bytes.Position = position;
        ulong number = 0;
        for (int i = 0; i < size; i++)
        {
            ulong next = (ulong)Math.Max(0, bytes.ReadByte());
            number |= next << (8 * (isBigEndian ? size - 1 - i : i));
        }
        return number;
    }
}
