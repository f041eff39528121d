using System.Text;
using System.Text.Unicode;

namespace EpaSharp.Text;

/// <summary>The one way in which text inputs are read: any Unicode form or a code page, with any line ending.</summary>
/// <param name="Content">The text, with lines ending in LF.</param>
/// <param name="Encoding">The byte encoding in which to write this text back for EPANET, which cannot read UTF-16.</param>
internal sealed record TextFile(string Content, Encoding Encoding)
{
    public const string GuessNotice =
        "the file is not Unicode, and was read as windows-1252. If its letters come out wrong, name its code page with `encoding`.";
    private const byte EndOfFile = 0x1A;

    public static readonly Encoding Utf8NoMark = new UTF8Encoding(false);

    /// <summary>Whether the file is not Unicode, and nothing said what it is instead.</summary>
    public bool IsGuessed { get; private init; }

    /// <param name="path">The file.</param>
    /// <param name="codePage">For a file that is not Unicode; Windows-1252 if not given.</param>
    public static TextFile Read(string path, Encoding? codePage = null)
    {
        if (FileKind.Of(path) is { IsText: false } kind)
            throw kind.Refusal("a text file", path);
        var file = Decode(ReadBytes(path), codePage);
        return file.Content.AsSpan().Count('\n') < Limits.Lines
            ? file
            : throw Limits.Exceeded("the file", Limits.Lines, "lines", path);
    }

    private static byte[] ReadBytes(string path)
    {
        using var stream = Open(path);
        if (stream.CanSeek && stream.Length > Limits.FileBytes)
            throw TooLarge(path);
        if (stream.CanSeek && stream.Length > 0)
        {
            var whole = GC.AllocateUninitializedArray<byte>((int)stream.Length);
            stream.ReadExactly(whole);
            return whole;
        }
        using var bytes = new MemoryStream();
        var buffer = new byte[1 << 16];
        for (int count = stream.Read(buffer); count > 0; count = stream.Read(buffer))
        {
            if (bytes.Length + count > Limits.FileBytes)
                throw TooLarge(path);
            bytes.Write(buffer, 0, count);
        }
        return bytes.ToArray();
    }

    public static FileStream Open(string path)
    {
        if (Directory.Exists(path))
            throw new InputException("this is a folder, and a file is needed.", path);
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException("the file does not exist.", path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"the file cannot be read: {error.Message}", path);
        }
    }

    /// <summary>The bytes are used up: they are tidied in place, which spares a city's model three copies.</summary>
    public static TextFile Decode(Span<byte> bytes, Encoding? codePage = null)
    {
        var (encoding, mark) = Detect(bytes, codePage);
        bytes = bytes[mark..];
        if (encoding is UnicodeEncoding or UTF32Encoding)
            return Decode(Utf8NoMark.GetBytes(encoding.GetString(bytes)));
        int length = UnifyLineEndings(bytes);
        while (length > 0 && bytes[length - 1] is 0 or (byte)'\n' or EndOfFile)
            length--;
        return new TextFile(encoding.GetString(bytes[..length]), encoding)
        {
            IsGuessed = codePage is null && encoding != Utf8NoMark,
        };
    }

    public Problem GuessWarning(string? path)
    {
        int first = Math.Max(0, Content.AsSpan().IndexOfAnyExceptInRange('\0', '\x7f'));
        int start = Content.LastIndexOf('\n', first) + 1;
        int end = Content.IndexOf('\n', first);
        return new Problem(GuessNotice)
        {
            IsWarning = true,
            File = path,
            Line = Content.AsSpan(0, first).Count('\n') + 1,
            LineText = Content[start..(end < 0 ? Content.Length : end)],
        };
    }

    /// <summary>Turns CR LF and a lone CR into LF, in place, and gives the new length.</summary>
    private static int UnifyLineEndings(Span<byte> bytes)
    {
        int length = 0;
        var rest = bytes;
        for (int end = rest.IndexOf((byte)'\r'); end >= 0; end = rest.IndexOf((byte)'\r'))
        {
            rest[..end].CopyTo(bytes[length..]);
            length += end;
            rest = rest[(end + 1)..];
            if (rest is not [(byte)'\n', ..])
            {
                bytes[length] = (byte)'\n';
                length++;
            }
        }
        rest.CopyTo(bytes[length..]);
        return length + rest.Length;
    }

    private static (Encoding Encoding, int MarkLength) Detect(ReadOnlySpan<byte> bytes, Encoding? codePage) =>
        bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] when Utf8.IsValid(bytes) => (Utf8NoMark, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            [not 0, 0, not 0, 0, ..] => (Encoding.Unicode, 0),
            [0, not 0, 0, not 0, ..] => (Encoding.BigEndianUnicode, 0),
            _ when Utf8.IsValid(bytes) => (Utf8NoMark, 0),
            // Windows-1252 gives every byte a character, so even a wrong guess writes the same bytes back.
            _ => (
                codePage ?? CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
                bytes is [0xEF, 0xBB, 0xBF, ..] ? 3 : 0
            ),
        };

    private static InputException TooLarge(string path) =>
        Limits.Exceeded("the file", Limits.FileBytes >> 20, "MB", path);
}
