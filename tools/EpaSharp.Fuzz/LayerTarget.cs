using System.Buffers.Binary;
using EpaSharp.Files.Layers;
using NetTopologySuite.Features;
using NetTopologySuite.IO;
using NetTopologySuite.IO.Esri;

namespace EpaSharp.Fuzz;

/// <summary>
/// Reads a layer, and every shape of it. An input that starts with 0 is a shapefile: two bytes each for the lengths of
/// its .dbf and .shx, those two, and its .shp. Any other is a file of its own, such as GeoJSON.
/// </summary>
internal static class LayerTarget
{
    private const int HeaderLength = 5;

    private static readonly byte[] Wgs84 = "EPSG:4326"u8.ToArray();

    public static IEnumerable<byte[]> Seeds() =>
        [
            ShapefileOf("MULTIPOLYGON(((0 0,0 9,9 9,9 0,0 0),(1 1,2 1,2 2,1 1)),((10 0,10 1,11 1,10 0)))"),
            ShapefileOf("MULTILINESTRING Z((0 0 1,1 1 2),(2 2 1,3 2 1))"),
            ShapefileOf("MULTIPOINT((1 2),(3 4))"),
            """
            {"type":"FeatureCollection","crs":{"type":"name","properties":{"name":"EPSG:32632"}},"features":[
            {"type":"Feature","properties":{"a":1,"B c":"x","d":null,"e":[true]},"geometry":{"type":"Polygon","coordinates":[[[0,0],[0,9],[9,9],[9,0],[0,0]]]}},
            {"type":"Feature","geometry":null},{"type":"GeometryCollection","geometries":[{"type":"LineString","coordinates":[[0,0,1],[1,1,1]]}]}]}
            """u8.ToArray(),
        ];

    public static void Run(byte[] bytes, string scratch)
    {
        var file = new LayerFile(scratch, CodePage: null, Report: _ => { });
        bool isShapefile = bytes is [0, ..] && bytes.Length > HeaderLength;
        if (!isShapefile)
            File.WriteAllBytes(scratch, bytes);
        var layer = isShapefile ? file.Guard(() => new ShapefileLayer(file, new PackedParts(bytes))) : file.Open();
        foreach (var feature in layer.Features)
        {
            if (feature.Shape is { IsValid: false })
                throw new InvalidOperationException(Invariant($"The shape of feature {feature.Number} is not valid."));
        }
    }

    private static byte[] ShapefileOf(string shape)
    {
        var values = new AttributesTable
        {
            { "name", "Zürich" },
            { "pgd_cm", 1.5 },
            { "wet", true },
        };
        using var shapes = new MemoryStream();
        using var index = new MemoryStream();
        using var table = new MemoryStream();
        Shapefile.WriteAllFeatures(
            [new NetTopologySuite.Features.Feature(new WKTReader().Read(shape), values)],
            shapes,
            index,
            table
        );
        byte[] header = new byte[HeaderLength];
        BinaryPrimitives.WriteUInt16LittleEndian(header.AsSpan(1), (ushort)table.ToArray().Length);
        BinaryPrimitives.WriteUInt16LittleEndian(header.AsSpan(3), (ushort)index.ToArray().Length);
        return [.. header, .. table.ToArray(), .. index.ToArray(), .. shapes.ToArray()];
    }

    private sealed class PackedParts(byte[] bytes) : IShapefileParts
    {
        public Stream? Open(string extension)
        {
            int tableEnd = Math.Min(
                bytes.Length,
                HeaderLength + BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(1))
            );
            int indexEnd = Math.Min(bytes.Length, tableEnd + BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(3)));
            return extension switch
            {
                ".dbf" => new MemoryStream(bytes[HeaderLength..tableEnd]),
                ".shx" when indexEnd > tableEnd => new MemoryStream(bytes[tableEnd..indexEnd]),
                ".shp" => new MemoryStream(bytes[indexEnd..]),
                ".prj" => new MemoryStream(Wgs84),
                _ => null,
            };
        }
    }
}
