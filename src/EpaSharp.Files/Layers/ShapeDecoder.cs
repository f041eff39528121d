using System.Buffers.Binary;
using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Esri;
using NetTopologySuite.IO.Esri.Shapefiles.Readers;
using NetTopologySuite.IO.Esri.Shp;
using NetTopologySuite.IO.Esri.Shp.Readers;

namespace EpaSharp.Files.Layers;

/// <summary>
/// Decodes a shapefile's records. The library is handed one at a time, as a file of its own: left to itself it skips
/// an odd record, which gives each later shape its neighbour's values. Rings are handed over as lines, since it drops
/// those that touch themselves.
/// </summary>
internal sealed class ShapeDecoder
{
    public const int FileHeaderBytes = 100;

    /// <summary>Types with heights or measures are 10 or 20 above the flat ones, and start alike.</summary>
    private const int TypeStep = 10;

    /// <summary>A record's counts follow its type and its box.</summary>
    private const int CountsOffset = 36;

    private const int VertexBytes = 16;

    private readonly Dictionary<ShapeType, (MemoryStream File, ShpReader Reader)> readers = [];

    /// <returns>Null for a null shape.</returns>
    public Geometry? Decode(byte[] record, Action onOpenRing)
    {
        int code = record.Length < sizeof(int) ? 0 : BinaryPrimitives.ReadInt32LittleEndian(record);
        if (code == (int)ShapeType.NullShape)
            return null;
        if (code == (int)ShapeType.MultiPatch)
            throw new InvalidDataException("it is a multipatch. Export the layer as flat polygons.");
        var type = (ShapeType)(code < 3 * TypeStep ? code % TypeStep : code);
        return type switch
        {
            ShapeType.Point or ShapeType.MultiPoint or ShapeType.PolyLine => Read(type, record),
            ShapeType.Polygon => PolygonsOf(Read(ShapeType.PolyLine, record), onOpenRing),
            _ => throw new InvalidDataException(Invariant($"{code} is not a type of shape.")),
        };
    }

    /// <summary>The library sets memory aside for whatever the counts say.</summary>
    private static void CheckCounts(ShapeType type, ReadOnlySpan<byte> record)
    {
        bool fits = type switch
        {
            ShapeType.Point => record.Length >= sizeof(int) + VertexBytes,
            ShapeType.MultiPoint => VertexBytes * CountAt(record, 0) <= record.Length - CountsOffset - sizeof(int),
            _ => PartsFit(record),
        };
        if (!fits)
            throw new InvalidDataException("its counts of parts and vertices do not fit its length.");
    }

    /// <summary>The counts of parts and of vertices are followed by each part's first vertex.</summary>
    private static bool PartsFit(ReadOnlySpan<byte> record)
    {
        long parts = CountAt(record, 0);
        long vertices = CountAt(record, 1);
        if (CountsOffset + sizeof(int) * (2 + parts) + VertexBytes * vertices > record.Length)
            return false;
        long previous = 0;
        for (int part = 0; part < parts; part++)
        {
            long first = CountAt(record, 2 + part);
            if (first < previous || first > vertices || (part == 0 && first > 0))
                return false;
            previous = first;
        }
        return true;
    }

    private static long CountAt(ReadOnlySpan<byte> record, int place)
    {
        int offset = CountsOffset + sizeof(int) * place;
        if (offset + sizeof(int) > record.Length)
            throw new InvalidDataException("it is cut short.");
        return BinaryPrimitives.ReadUInt32LittleEndian(record[offset..]);
    }

    /// <summary>A ring directly within an outline is its hole. Outlines should run clockwise, but not every program writes them so.</summary>
    private static Geometry? PolygonsOf(Geometry lines, Action onOpenRing)
    {
        var rings = new List<LinearRing>();
        foreach (var line in ((MultiLineString)lines).Geometries.Cast<LineString>().Where(line => !line.IsEmpty))
        {
            var points = line.CoordinateSequence;
            if (!CoordinateSequences.IsRing(points))
            {
                onOpenRing();
                points = CoordinateSequences.EnsureValidRing(Shapes.Factory.CoordinateSequenceFactory, points);
            }
            rings.Add(Shapes.Factory.CreateLinearRing(points));
        }
        if (rings.Count <= 1)
            return rings.Count == 0 ? null : Shapes.Factory.CreatePolygon(rings[0]);

        var largestFirst = rings.OrderByDescending(ring => Area.OfRing(ring.CoordinateSequence)).ToList();
        var holesOf = new OrderedDictionary<int, List<LinearRing>>();
        foreach (var (index, ring) in largestFirst.Index())
        {
            int around = index - 1;
            while (around >= 0 && !Holds(largestFirst[around], ring))
                around--;
            if (holesOf.TryGetValue(around, out var holes))
                holes.Add(ring);
            else
                holesOf[index] = [];
        }
        return Shapes.Factory.CreateMultiPolygon([
            .. holesOf.Select(each => Shapes.Factory.CreatePolygon(largestFirst[each.Key], [.. each.Value])),
        ]);
    }

    /// <summary>A ring that runs the same way as the outer one may be a part that overlaps or repeats it, so all its vertices must lie within.</summary>
    private static bool Holds(LinearRing outer, LinearRing ring)
    {
        if (!outer.EnvelopeInternal.Covers(ring.EnvelopeInternal))
            return false;
        var locations = ring
            .Coordinates.Select(point => RayCrossingCounter.LocatePointInRing(point, outer.CoordinateSequence))
            .Where(location => location != Location.Boundary);
        return outer.IsCCW == ring.IsCCW
            ? locations.DefaultIfEmpty(Location.Exterior).All(location => location == Location.Interior)
            : locations.FirstOrDefault(Location.Interior) == Location.Interior;
    }

    private static (MemoryStream File, ShpReader Reader) OpenReader(ShapeType type)
    {
        // The header's file code, its length in pairs of bytes, its version and its type.
        byte[] header = new byte[FileHeaderBytes];
        BinaryPrimitives.WriteInt32BigEndian(header, 9994);
        BinaryPrimitives.WriteInt32BigEndian(header.AsSpan(24), Layer.MaxFeatureBytes);
        BinaryPrimitives.WriteInt32LittleEndian(header.AsSpan(28), 1000);
        BinaryPrimitives.WriteInt32LittleEndian(header.AsSpan(32), (int)type);
        var file = new MemoryStream();
        file.Write(header);
        return (file, Shp.OpenRead(file, new ShapefileReaderOptions { Factory = Shapes.Factory }));
    }

    private Geometry Read(ShapeType type, byte[] record)
    {
        CheckCounts(type, record);
        if (!readers.ContainsKey(type))
            readers[type] = OpenReader(type);
        var (file, reader) = readers[type];

        // The record's number, its length in pairs of bytes, and its type.
        Span<byte> start = stackalloc byte[3 * sizeof(int)];
        BinaryPrimitives.WriteInt32BigEndian(start, 1);
        BinaryPrimitives.WriteInt32BigEndian(start[4..], record.Length / 2);
        BinaryPrimitives.WriteInt32LittleEndian(start[8..], (int)type);
        file.Position = FileHeaderBytes;
        file.Write(start);
        file.Write(record.AsSpan(sizeof(int)));
        file.Position = FileHeaderBytes;
        reader.Read();
        return reader.Geometry;
    }
}
