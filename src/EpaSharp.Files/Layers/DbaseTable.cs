using System.Buffers.Binary;
using System.Text;
using System.Text.Unicode;
using EpaSharp.Text;
using NetTopologySuite.IO.Esri.Dbf;

namespace EpaSharp.Files.Layers;

/// <summary>
/// A shapefile's .dbf, whose cells are text of fixed widths. They are cut out here, since the library's reader refuses
/// a whole table for one odd date or number, even in a column that is not used.
/// </summary>
internal sealed class DbaseTable
{
    /// <summary>Of the file's header, and of each column's after it.</summary>
    private const int HeaderBytes = 32;

    private const int FirstRowOffset = 8;
    private const int LanguageOffset = 29;
    private const byte Dbase3 = 3;
    private const int NameBytes = 11;
    private const byte EndOfHeader = 0x0D;
    private const byte Deleted = (byte)'*';

    /// <summary>GDAL writes this language whatever the text is in, and ArcGIS means by it the writer's own code page.</summary>
    private const byte DefaultLanguage = 0x57;

    private readonly LayerFile file;
    private readonly Func<Stream> open;
    private readonly List<Column> columns = [];
    private readonly int firstRow;
    private readonly int rowBytes;

    /// <summary>Null if nothing names one.</summary>
    private readonly Encoding? encoding;

    private bool hasGuessed;

    /// <param name="file">The shapefile.</param>
    /// <param name="open">Opens the .dbf.</param>
    /// <param name="codePage">The text of the .cpg file, if there is one.</param>
    public DbaseTable(LayerFile file, Func<Stream> open, string? codePage)
    {
        this.file = file;
        this.open = open;
        using var stream = open();
        byte[] header = ReadHeader(stream);
        RowCount = BinaryPrimitives.ReadUInt32LittleEndian(header.AsSpan(4));
        firstRow = BinaryPrimitives.ReadUInt16LittleEndian(header.AsSpan(FirstRowOffset));
        rowBytes = BinaryPrimitives.ReadUInt16LittleEndian(header.AsSpan(10));
        encoding = EncodingNamed(codePage) ?? file.CodePage ?? EncodingOfLanguage(header[LanguageOffset]);

        // A row starts with its mark of deletion.
        int offset = 1;
        while (stream.Position + HeaderBytes <= firstRow)
        {
            byte[] column = ReadHeader(stream);
            if (column[0] == EndOfHeader)
                break;
            columns.Add(new Column(TextOf(column.AsSpan(0, NameBytes)), (char)column[11], offset, Width: column[16]));
            offset += columns[^1].Width;
        }
        if (
            firstRow < HeaderBytes
            || offset > rowBytes
            || !columns.TrueForAll(column => char.IsBetween(column.Type, '+', 'z'))
        )
            throw file.Error("its .dbf file is damaged, or is not a dBASE table.");
        if (firstRow + RowCount * rowBytes > stream.Length)
            throw file.Error(
                Invariant($"its .dbf file is too short for its {RowCount:N0} rows. It is damaged or cut short.")
            );
    }

    public string[] Columns => [.. columns.Select(column => column.Name)];

    /// <summary>With those that are deleted.</summary>
    public long RowCount { get; }

    /// <summary>A deleted row is null.</summary>
    public IEnumerable<string[]?> ReadRows()
    {
        using var stream = open();
        stream.Position = firstRow;
        byte[] row = new byte[rowBytes];
        for (long count = 0; count < RowCount; count++)
        {
            stream.ReadExactly(row);
            yield return row[0] == Deleted ? null : [.. columns.Select(column => CellOf(row, column))];
        }
    }

    /// <summary>The library has the list of dBASE's languages, and shows it only by reading a table, here an empty one.</summary>
    private static Encoding? EncodingOfLanguage(byte language)
    {
        if (language is 0 or DefaultLanguage)
            return null;
        byte[] empty = new byte[HeaderBytes + 1];
        empty[0] = Dbase3;
        empty[FirstRowOffset] = (byte)empty.Length;
        empty[LanguageOffset] = language;
        empty[^1] = EndOfHeader;
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var reader = new DbfReader(new MemoryStream(empty));
        return reader.Encoding is UTF8Encoding ? null : reader.Encoding;
    }

    private byte[] ReadHeader(Stream stream)
    {
        byte[] header = new byte[HeaderBytes];
        if (stream.ReadAtLeast(header, HeaderBytes, throwOnEndOfStream: false) < HeaderBytes)
            throw file.Error("its .dbf file is damaged or cut short.");
        return header;
    }

    /// <summary>A .cpg file says UTF-8, 1252, ANSI 1251, CP936, or 88591 for ISO 8859-1.</summary>
    private Encoding? EncodingNamed(string? text)
    {
        if (string.IsNullOrEmpty(text))
            return null;
        string name = text.ToUpperInvariant().Replace("ANSI", "").Replace("OEM", "").Replace("CP", "").Trim();
        if (name.StartsWith("8859", StringComparison.Ordinal))
            name = "ISO-8859-" + name["8859".Length..].TrimStart('-', '_');
        try
        {
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            return int.TryParse(name, CultureInfo.InvariantCulture, out int number)
                ? Encoding.GetEncoding(number)
                : Encoding.GetEncoding(name == "UTF8" ? "UTF-8" : name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            file.Warn("its .cpg file names no code page that is known, and is ignored.");
            return null;
        }
    }

    private string CellOf(byte[] row, Column column)
    {
        // The other types are binary, or point into a file of memos.
        if (column.Type is not ('C' or 'N' or 'F' or 'D' or 'L'))
            return "";
        string text = TextOf(row.AsSpan(column.Offset, column.Width));
        return column.Type switch
        {
            'N' or 'F' => NumberOf(text),
            'D' when text.Trim('0').Length == 0 => "",
            'D' when text.Length == 8 => $"{text[..4]}-{text[4..6]}-{text[6..]}",
            'L' when text is "T" or "t" or "Y" or "y" => "true",
            'L' => text is "F" or "f" or "N" or "n" ? "false" : "",
            _ => text,
        };
    }

    /// <summary>Without its padding, so that 12.000000 matches the ID 12. A null is stars, or to ArcGIS the lowest double.</summary>
    private static string NumberOf(string text)
    {
        if (
            text.StartsWith('*')
            || text.StartsWith("-1.797693", StringComparison.Ordinal) && text.EndsWith("308", StringComparison.Ordinal)
        )
            return "";
        bool isWhole = !text.AsSpan().ContainsAny(".,eE");
        return !isWhole && Numbers.TryParse(text.Replace(',', '.'), out double number) ? Numbers.Exact(number) : text;
    }

    private string TextOf(ReadOnlySpan<byte> bytes)
    {
        int end = bytes.IndexOf((byte)0);
        bytes = (end < 0 ? bytes : bytes[..end]).Trim((byte)' ');
        if (Ascii.IsValid(bytes) || (encoding is null && Utf8.IsValid(bytes)))
            return Encoding.UTF8.GetString(bytes);
        if (encoding is not null)
            return encoding.GetString(bytes);
        if (!hasGuessed)
            file.Warn(TextFile.GuessNotice);
        hasGuessed = true;
        return CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytes);
    }

    private sealed record Column(string Name, char Type, int Offset, int Width);
}
