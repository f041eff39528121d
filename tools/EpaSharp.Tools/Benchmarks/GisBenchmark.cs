using BitMiracle.LibTiff.Classic;
using EpaSharp.Cli.Parsing;
using EpaSharp.Files.Definitions;
using EpaSharp.Inp;
using NetTopologySuite.Features;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Esri;

namespace EpaSharp.Tools.Benchmarks;

/// <summary>What a large layer and a large raster add to a study. All of both lies on the model, so nothing can be passed over.</summary>
internal static class GisBenchmark
{
    private const int Polygons = 100_000;
    private const int Vertices = 40;
    private const int RasterSide = 10_000;
    private const int TileSide = 256;
    private const int Rounds = 3;

    /// <summary>That of the generated cities.</summary>
    private const string Crs = "EPSG:32610";

    public static Command Definition =>
        ToolCommand.Of(
            "gis",
            "Time a study with a layer of 100,000 polygons and a raster of 10,000 by 10,000 cells.",
            "gis city.inp",
            [new("MODEL.inp", "A model from generate.")],
            [Bench.ProgramFlag],
            (given, log) => Bench.With(given, bench => Run(bench, given.Operands[0], log))
        );

    private static void Run(Bench bench, string model, JobLog log)
    {
        var extent = new Envelope();
        foreach (var node in InpFile.Read(model).Nodes)
            extent.ExpandToInclude(node.Position!.Value.X, node.Position.Value.Y);
        extent.ExpandBy(100);
        string layer = bench.At("zones.shp");
        string raster = bench.At("pgv.tif");
        Shapefile.WriteAllFeatures(Zones(extent), layer, Crs);
        WriteRaster(raster, extent);
        File.WriteAllText(Path.ChangeExtension(raster, "prj"), Crs);

        (string Name, string Flags)[] studies =
        [
            ("Neither", "--pgv 30"),
            ("The layer", "--pgv 30 --zones {1}"),
            ("The raster", "--pgv-raster {2}"),
            ("Both", "--pgv-raster {2} --zones {1}"),
        ];
        foreach (var (name, flags) in studies)
        {
            string command = Invariant(
                $"quake {{0}} --crs {Crs} {flags} --treatment pressure-driven --realizations 10 --out OUT"
            );
            var runs = Enumerable
                .Range(0, Rounds)
                .Select(_ => Timing.Process(bench.Words(command, model, layer, raster)));
            var (seconds, megabytes) = runs.Order().ElementAt(Rounds / 2);
            log.Say(Invariant($"{seconds, 7:F1} s {megabytes, 5:F0} MB  {name}"));
        }
    }

    /// <summary>Discs in the cells of a square grid.</summary>
    private static IEnumerable<IFeature> Zones(Envelope extent)
    {
        int side = (int)Math.Ceiling(Math.Sqrt(Polygons));
        double width = extent.Width / side;
        double height = extent.Height / side;
        for (int i = 0; i < Polygons; i++)
        {
            var (row, column) = Math.DivRem(i, side);
            var centre = new Point(extent.MinX + (column + 0.5) * width, extent.MinY + (row + 0.5) * height);
            var disc = centre.Buffer(Math.Min(width, height) / 2, quadrantSegments: Vertices / 4);
            yield return new Feature(disc, new AttributesTable { { "pgd_cm", 1.0 + i % 10 }, { "liquefacti", 0.01 } });
        }
    }

    /// <summary>Floats in Deflate tiles, with a world file.</summary>
    private static void WriteRaster(string path, Envelope extent)
    {
        using var tiff = Tiff.Open(path, "w");
        tiff.SetField(TiffTag.IMAGEWIDTH, RasterSide);
        tiff.SetField(TiffTag.IMAGELENGTH, RasterSide);
        tiff.SetField(TiffTag.TILEWIDTH, TileSide);
        tiff.SetField(TiffTag.TILELENGTH, TileSide);
        tiff.SetField(TiffTag.BITSPERSAMPLE, 32);
        tiff.SetField(TiffTag.SAMPLEFORMAT, SampleFormat.IEEEFP);
        tiff.SetField(TiffTag.PHOTOMETRIC, Photometric.MINISBLACK);
        tiff.SetField(TiffTag.PLANARCONFIG, PlanarConfig.CONTIG);
        tiff.SetField(TiffTag.COMPRESSION, Compression.ADOBE_DEFLATE);
        tiff.SetField(TiffTag.ZIPQUALITY, 1);
        for (int top = 0; top < RasterSide; top += TileSide)
        {
            for (int left = 0; left < RasterSide; left += TileSide)
                tiff.WriteTile(Tile(left, top), left, top, z: 0, plane: 0);
        }
        double width = extent.Width / RasterSide;
        double height = extent.Height / RasterSide;
        double[] world = [width, 0, 0, -height, extent.MinX + width / 2, extent.MaxY - height / 2];
        File.WriteAllLines(Path.ChangeExtension(path, "tfw"), world.Select(number => Invariant($"{number}")));
    }

    /// <summary>Waves about 30 cm/s, which compress as badly as a real map does.</summary>
    private static byte[] Tile(int left, int top)
    {
        byte[] tile = new byte[TileSide * TileSide * sizeof(float)];
        for (int i = 0; i < TileSide * TileSide; i++)
        {
            var (row, column) = Math.DivRem(i, TileSide);
            float pgv = 30 + 5 * MathF.Sin((left + column) / 700f) * MathF.Cos((top + row) / 900f);
            BitConverter.TryWriteBytes(tile.AsSpan(i * sizeof(float)), pgv);
        }
        return tile;
    }
}
