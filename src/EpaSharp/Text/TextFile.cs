using System.Text;
using System.Text.Unicode;

namespace EpaSharp.Text;

/// <summary>The one way in which text inputs are read: any Unicode form or a code page, with any line ending.</summary>
/// <param name="Content">The text, with lines ending in LF.</param>
/// <param name="Encoding">The byte encoding in which to write this text back for EPANET, which cannot read UTF-16.</param>
internal sealed record TextFile(string Content, Encoding Encoding)
{
    public const long MaxBytes = 1L << 29;
    private const char EndOfFile = '\u001a';

    public static readonly Encoding Utf8NoMark = new UTF8Encoding(false);

    /// <param name="path">The file.</param>
    /// <param name="codePage">For a file that is not Unicode; Windows-1252 if not given.</param>
    public static TextFile Read(string path, Encoding? codePage = null) => Decode(ReadBytes(path), codePage);

    public static byte[] ReadBytes(string path)
    {
        using var stream = Open(path);
        if (stream.CanSeek && stream.Length > MaxBytes) throw TooLarge(path);
        using var bytes = new MemoryStream(stream.CanSeek ? (int)stream.Length : 0);
        var buffer = new byte[1 << 16];
        for (int count; (count = stream.Read(buffer)) > 0;)
        {
            if (bytes.Length + count > MaxBytes) throw TooLarge(path);
            bytes.Write(buffer, 0, count);
        }
        return bytes.Length == bytes.Capacity ? bytes.GetBuffer() : bytes.ToArray();
    }

    public static FileStream Open(string path)
    {
        if (Directory.Exists(path)) throw new InputException("this is a folder, and a file is needed.", path);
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

    public static TextFile Decode(ReadOnlySpan<byte> bytes, Encoding? codePage = null)
    {
        var (encoding, mark) = Detect(bytes, codePage);
        string content = encoding.GetString(bytes[mark..]);
        if (content.Contains('\r')) content = content.Replace("\r\n", "\n").Replace('\r', '\n');
        return new(content.TrimEnd('\0').TrimEnd('\n').TrimEnd(EndOfFile), encoding is UnicodeEncoding or UTF32Encoding ? Utf8NoMark : encoding);
    }

    private static (Encoding Encoding, int MarkLength) Detect(ReadOnlySpan<byte> bytes, Encoding? codePage) => bytes switch
    {
        [0xEF, 0xBB, 0xBF, ..] when Utf8.IsValid(bytes) => (Utf8NoMark, 3),
        [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
        [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
        [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
        [not 0, 0, not 0, 0, ..] => (Encoding.Unicode, 0),
        [0, not 0, 0, not 0, ..] => (Encoding.BigEndianUnicode, 0),
        _ when Utf8.IsValid(bytes) => (Utf8NoMark, 0),
        // Windows-1252 gives every byte a character, so even a wrong guess writes the same bytes back.
        _ => (codePage ?? CodePagesEncodingProvider.Instance.GetEncoding(1252)!, bytes is [0xEF, 0xBB, 0xBF, ..] ? 3 : 0),
    };

    private static InputException TooLarge(string path) => new(Invariant($"the file is larger than the limit of {MaxBytes >> 20} MB."), path);
}
