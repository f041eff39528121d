using System.Buffers.Binary;
using EpaSharp.Studies.Geography;
using EpaSharp.Text;

namespace EpaSharp.Files.Layers;

/// <summary>A shapefile: the records of its .shp, each with the row of its .dbf. The layout is that of Esri's technical description.</summary>
internal sealed class ShapefileLayer : Layer
{
    /// <summary>Before each shape are its number and its length. The index has an offset and a length for each.</summary>
    private const int RecordHeaderBytes = 8;

    private const int MaxSideTextBytes = 1 << 16;

    private readonly IShapefileParts parts;
    private readonly DbaseTable table;
    private readonly ShapeDecoder decoder = new();

    public ShapefileLayer(LayerFile file, IShapefileParts parts)
        : base(file)
    {
        this.parts = parts;
        table = new DbaseTable(file, OpenTable, TextOf(".cpg"));
    }

    public override string[] Columns => table.Columns;

    protected override string WhyNoSystem =>
        "A shapefile needs its .prj file beside it, unless it is in the model's own system and `crs` is given.";

    protected override Projection? ReadSystem() =>
        TextOf(".prj") is { Length: > 0 } definition ? Projection.Parse(definition, Source.Name) : null;

    protected override IEnumerable<Feature> ReadFeatures()
    {
        using var records = ReadRecords().GetEnumerator();
        int number = 0;
        foreach (string[]? cells in table.ReadRows())
        {
            number++;
            if (!records.MoveNext())
                throw Mismatch("fewer");
            if (cells is not null)
                yield return FeatureOf(number, cells, records.Current);
        }
        if (records.MoveNext())
            throw Mismatch("more");
    }

    /// <summary>Lengths and offsets are big-endian, and count pairs of bytes.</summary>
    private static long BytesAt(ReadOnlySpan<byte> field) => 2L * BinaryPrimitives.ReadUInt32BigEndian(field);

    private Feature FeatureOf(int number, string[] cells, byte[] record) =>
        new(this, number, cells, () => decoder.Decode(record, onOpenRing: () => NoteMended(number)));

    private InputException Mismatch(string comparison) =>
        Source.Error(
            Invariant($"the shapefile has {comparison} shapes than the {table.RowCount:N0} rows of its .dbf file. ")
                + "Are they of the same layer?"
        );

    private Stream OpenTable() =>
        parts.Open(".dbf")
        ?? throw Source.Error("the shapefile's values are in a .dbf file of the same name, which is missing.");

    private string? TextOf(string extension)
    {
        using var stream = parts.Open(extension);
        if (stream is null)
            return null;
        if (stream.Length > MaxSideTextBytes)
            throw Limits.Exceeded($"its {extension} file", MaxSideTextBytes, "bytes", Source.Name);
        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        if (FileKind.Of(bytes, path: null) is { IsText: false } kind)
            throw Source.Error($"its {extension} file is {kind.Name}, not text.");
        return TextFile.Decode(bytes).Content.Trim();
    }

    /// <summary>An edited shapefile may keep old shapes between its records, so the index is followed if there is one.</summary>
    private IEnumerable<byte[]> ReadRecords()
    {
        using var shapes = parts.Open(".shp")!;
        using var index = parts.Open(".shx");
        long size = shapes.Length;
        byte[] header = new byte[RecordHeaderBytes];
        var leading = index ?? shapes;
        long end = leading.Length;
        leading.Position = Math.Min(end, ShapeDecoder.FileHeaderBytes);
        for (int number = 1; leading.Position + RecordHeaderBytes <= end; number++)
        {
            if (index is not null)
            {
                index.ReadExactly(header);
                long offset = BytesAt(header);
                if (offset < ShapeDecoder.FileHeaderBytes || offset + RecordHeaderBytes > size)
                    throw Error(number, "the .shx file points outside the .shp file. One is damaged or cut short.");
                shapes.Position = offset;
            }
            shapes.ReadExactly(header);
            long length = BytesAt(header.AsSpan(4));
            if (length > size - shapes.Position)
                throw Error(number, "the .shp file ends within it. It is damaged or cut short.");
            if (length > MaxFeatureBytes)
                throw Limits.Exceeded(Invariant($"feature {number}"), MaxFeatureBytes >> 20, "MB", Source.Name);
            byte[] record = new byte[length];
            shapes.ReadExactly(record);
            yield return record;
        }
    }
}
