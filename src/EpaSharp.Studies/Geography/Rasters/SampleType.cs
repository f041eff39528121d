using System.Buffers.Binary;

namespace EpaSharp.Studies.Geography;

internal enum NumberKind
{
    Unsigned,
    Signed,
    Floating,
}

/// <summary>How a binary raster stores one number.</summary>
internal readonly record struct SampleType(NumberKind Kind, int Bits)
{
    public bool IsWholeBytes => Bits is 8 or 16 or 32 or 64;

    /// <summary>Programs disagree on the order of the bytes of a 24-bit number.</summary>
    public bool IsKnown =>
        Kind switch
        {
            NumberKind.Floating => Bits is 16 or 32 or 64,
            NumberKind.Signed => IsWholeBytes,
            _ => IsWholeBytes || Bits is > 0 and < 32 and not 24,
        };

    /// <summary>One number of a row. Whole bytes have the lowest first, and other widths are packed from the highest bit.</summary>
    public double Read(ReadOnlySpan<byte> row, int index)
    {
        if (!IsWholeBytes)
            return ReadPacked(row, (long)index * Bits);
        var bytes = row[(index * (Bits / 8))..];
        return (Kind, Bits) switch
        {
            (NumberKind.Unsigned, 8) => bytes[0],
            (NumberKind.Unsigned, 16) => BinaryPrimitives.ReadUInt16LittleEndian(bytes),
            (NumberKind.Unsigned, 32) => BinaryPrimitives.ReadUInt32LittleEndian(bytes),
            (NumberKind.Unsigned, _) => BinaryPrimitives.ReadUInt64LittleEndian(bytes),
            (NumberKind.Signed, 8) => (sbyte)bytes[0],
            (NumberKind.Signed, 16) => BinaryPrimitives.ReadInt16LittleEndian(bytes),
            (NumberKind.Signed, 32) => BinaryPrimitives.ReadInt32LittleEndian(bytes),
            (NumberKind.Signed, _) => BinaryPrimitives.ReadInt64LittleEndian(bytes),
            (_, 16) => (double)BinaryPrimitives.ReadHalfLittleEndian(bytes),
            (_, 32) => BinaryPrimitives.ReadSingleLittleEndian(bytes),
            _ => BinaryPrimitives.ReadDoubleLittleEndian(bytes),
        };
    }

    private long ReadPacked(ReadOnlySpan<byte> row, long firstBit)
    {
        long number = 0;
        for (long bit = firstBit; bit < firstBit + Bits; bit++)
            number = 2 * number + ((row[(int)(bit / 8)] >> (7 - (int)(bit % 8))) & 1);
        return number;
    }
}
