using System.Buffers.Binary;
using System.IO.Compression;
using System.Numerics;
using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;
using EpaSharp.Studies.Geography;

namespace EpaSharp.Files.Rasters;

/// <summary>
/// Reads the cells of one image of a TIFF file. It unpacks only the blocks that are asked for, and undoes the predictor only
/// in the rows that are. The predictors are undone here because LibTiff.NET lacks some of them.
/// </summary>
internal sealed class TiffRows : IDisposable
{
    private const int None = -1;

    private readonly TiffLayout layout;
    private readonly TiffFile file;

    /// <summary>One row of a block: unpacked, and then made ready to be read.</summary>
    private readonly byte[] numbers;

    /// <summary>Empty unless LibTiff decodes tiles, which it does whole.</summary>
    private readonly byte[] tile;

    private ZLibStream? inflater;
    private int block = None;
    private int rowInBlock = None;

    public TiffRows(TiffLayout layout)
    {
        this.layout = layout;
        numbers = new byte[layout.RowBytes];
        tile = new byte[layout is { IsTiled: true, IsDecodedByLibTiff: true } ? layout.RowBytes * layout.BlockRows : 0];
        file = new TiffFile(layout.Path);
        file.MoveTo(layout.Image);
        if (layout.Predictor != Predictor.NONE)
            file.KeepDifferences();
    }

    private int SampleBytes => layout.Type.Bits / 8;

    /// <summary>Null in a block that the file leaves out.</summary>
    public double? Read(Cell cell, int band)
    {
        int wantedBlock = layout.BlockOf(cell, band);
        int wantedRow = cell.Row % layout.BlockRows;
        if (layout.Offsets[wantedBlock] == 0)
            return null;
        if (wantedBlock != block || wantedRow < rowInBlock)
            StartBlock(wantedBlock);
        if (wantedRow != rowInBlock)
        {
            LoadRow(wantedRow, firstRow: cell.Row - wantedRow, plane: layout.HasPlanes ? band : 0);
            rowInBlock = wantedRow;
            ToNumbers();
        }
        int sample = cell.Column % layout.BlockColumns * layout.Interleaved + (layout.HasPlanes ? 0 : band);
        return layout.Predictor == Predictor.FLOATINGPOINT ? Gather(sample) : layout.Type.Read(numbers, sample);
    }

    public void Dispose()
    {
        inflater?.Dispose();
        file.Dispose();
    }

    /// <summary>Each was stored as its difference from the one so many places before it.</summary>
    private static void AddUp<T>(Span<byte> bytes, int distance)
        where T : unmanaged, IBinaryInteger<T>
    {
        var row = MemoryMarshal.Cast<byte, T>(bytes);
        for (int i = distance; i < row.Length; i++)
            row[i] += row[i - distance];
    }

    private void StartBlock(int wanted)
    {
        block = wanted;
        rowInBlock = None;
        if (tile.Length > 0)
            file.DecodeTile(block, tile);
        if (layout.Compression != Compression.DEFLATE)
            return;
        inflater?.Dispose();
        file.Bytes.Position = layout.Offsets[block];
        inflater = new ZLibStream(file.Bytes, CompressionMode.Decompress, leaveOpen: true);
    }

    private void LoadRow(int wanted, int firstRow, int plane)
    {
        if (tile.Length > 0)
        {
            Array.Copy(tile, wanted * layout.RowBytes, numbers, 0, layout.RowBytes);
            return;
        }
        if (layout.Compression == Compression.NONE)
        {
            if ((wanted + 1L) * layout.RowBytes > layout.Lengths[block])
                throw file.Damaged("a block is shorter than its rows");
            file.Bytes.Position = layout.Offsets[block] + (long)wanted * layout.RowBytes;
            Fill(file.Bytes);
            return;
        }
        for (int row = rowInBlock + 1; row <= wanted; row++)
        {
            if (inflater is null)
                file.DecodeRow(firstRow + row, plane, numbers);
            else
                Fill(inflater);
        }
    }

    private void Fill(Stream source)
    {
        try
        {
            source.ReadExactly(numbers);
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw file.Damaged("a block cannot be unpacked");
        }
    }

    private void ToNumbers()
    {
        // LibTiff has swapped a big-endian file's bytes already. The floating predictor's have one order in any file.
        bool isSwapped = layout.IsBigEndian && layout.IsDecodedByLibTiff;
        bool needsSwap = layout.IsBigEndian && layout.Predictor != Predictor.FLOATINGPOINT;
        if (isSwapped != needsSwap)
            SwapBytes();
        if (layout.Predictor == Predictor.NONE)
            return;
        int width = layout.Predictor == Predictor.FLOATINGPOINT ? 1 : SampleBytes;
        if (width == sizeof(byte))
            AddUp<byte>(numbers, layout.Interleaved);
        else if (width == sizeof(ushort))
            AddUp<ushort>(numbers, layout.Interleaved);
        else if (width == sizeof(uint))
            AddUp<uint>(numbers, layout.Interleaved);
        else
            AddUp<ulong>(numbers, layout.Interleaved);
    }

    private void SwapBytes()
    {
        var shorts = MemoryMarshal.Cast<byte, ushort>(numbers.AsSpan());
        var ints = MemoryMarshal.Cast<byte, uint>(numbers.AsSpan());
        var longs = MemoryMarshal.Cast<byte, ulong>(numbers.AsSpan());
        if (layout.Type.Bits == 16)
            BinaryPrimitives.ReverseEndianness(shorts, shorts);
        else if (layout.Type.Bits == 32)
            BinaryPrimitives.ReverseEndianness(ints, ints);
        else if (layout.Type.Bits == 64)
            BinaryPrimitives.ReverseEndianness(longs, longs);
    }

    /// <summary>Under the floating predictor, a row holds the highest byte of every number, then the next of each, and so on.</summary>
    private double Gather(int sample)
    {
        Span<byte> bytes = stackalloc byte[SampleBytes];
        int samples = numbers.Length / SampleBytes;
        for (int place = 0; place < bytes.Length; place++)
            bytes[^(place + 1)] = numbers[place * samples + sample];
        return layout.Type.Read(bytes, 0);
    }
}
