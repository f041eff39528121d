using System.Buffers;
using System.Text;

namespace EpaSharp.Native.Projects;

/// <summary>
/// UTF-8 that loses nothing, since a C string may hold any bytes. A byte B that is no part of valid UTF-8 becomes the
/// private character U+EF00 + B, and is written as B again. C/paths.c does that for the names of files.
/// </summary>
internal sealed class AnyBytesEncoding : Encoding
{
    private const int StandInBase = 0xEF00;
    private const char FirstStandIn = '\uEF80';
    private const char LastStandIn = '\uEFFF';

    public static AnyBytesEncoding Instance { get; } = new();

    public override int GetByteCount(char[] chars, int index, int count) =>
        GetBytes(chars, index, count, new byte[GetMaxByteCount(count)], 0);

    public override int GetBytes(char[] chars, int charIndex, int charCount, byte[] bytes, int byteIndex)
    {
        // Reports are long, and mostly all ASCII.
        Ascii.FromUtf16(chars.AsSpan(charIndex, charCount), bytes.AsSpan(byteIndex), out int plain);
        var rest = chars.AsSpan(charIndex + plain, charCount - plain);
        int next = byteIndex + plain;
        while (!rest.IsEmpty)
        {
            Rune.DecodeFromUtf16(rest, out var letter, out int length);
            rest = rest[length..];
            if (IsStandIn(letter))
            {
                bytes[next] = (byte)(letter.Value - StandInBase);
                next++;
            }
            else
                next += letter.EncodeToUtf8(bytes.AsSpan(next));
        }
        return next - byteIndex;
    }

    public override int GetCharCount(byte[] bytes, int index, int count) =>
        GetChars(bytes, index, count, new char[GetMaxCharCount(count)], 0);

    public override int GetChars(byte[] bytes, int byteIndex, int byteCount, char[] chars, int charIndex)
    {
        var rest = bytes.AsSpan(byteIndex, byteCount);
        int next = charIndex;
        while (!rest.IsEmpty)
        {
            var status = Rune.DecodeFromUtf8(rest, out var letter, out int length);
            if (status != OperationStatus.Done || IsStandIn(letter))
            {
                letter = new Rune(StandInBase + rest[0]);
                length = 1;
            }
            rest = rest[length..];
            next += letter.EncodeToUtf16(chars.AsSpan(next));
        }
        return next - charIndex;
    }

    public override int GetMaxByteCount(int charCount) => UTF8.GetMaxByteCount(charCount);

    public override int GetMaxCharCount(int byteCount) => byteCount;

    private static bool IsStandIn(Rune letter) => letter.Value is >= FirstStandIn and <= LastStandIn;
}
