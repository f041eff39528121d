using System.IO.Compression;
using EpaSharp.Files.Layers;
using EpaSharp.Text;
using NetTopologySuite.Features;
using NetTopologySuite.IO;
using Feature = NetTopologySuite.Features.Feature;

namespace EpaSharp.Tests.Cli;

/// <summary>Layers as GIS programs write them. The expected shapes are GDAL's, and the expected rates those of a pipe's own values.</summary>
internal sealed class LayerTests : ScratchTest
{
    private const string Wgs84 =
        """GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]""";
    private const string OverPipe = "POLYGON((9.99 -0.01, 9.99 0.01, 10.02 0.01, 10.02 -0.01, 9.99 -0.01))";

    private static string Model => Gis("geojson/m.inp");

    private static string Gis(string name) => Places.Fixture($"layers/{name}");

    private static List<Files.Layers.Feature> Read(string name, Action<Problem> warn = null)
    {
        var (path, choice) = LayerFile.Split(name);
        return
        [
            .. new LayerFile(path, CodePage: null, warn ?? (_ => { })) { Choice = choice }
                .Open()
                .Features,
        ];
    }

    private static void Ogr(params string[] args) => Execute([Places.OnPath("ogr2ogr"), .. args]).Succeeded();

    private Outcome Run(params string[] flags) =>
        Epasharp([
            "quake",
            Model,
            "--crs",
            "EPSG:4326",
            "--realizations",
            "1",
            "--out",
            At("out"),
            "--overwrite",
            .. flags,
        ]);

    private double Rate(params string[] flags)
    {
        Run(["--pgv", "0", .. flags]).Succeeded();
        return Column("out/pipes.csv", "repair_rate").Single();
    }

    private double RateOf15Cm() => Rate("--pipes", Write("own.csv", "id,pgd_cm\nP,15"));

    private string Shapefile(string name, string column, params (string Shape, object Value)[] rows)
    {
        var features = rows.Select(row => new Feature(
            new WKTReader().Read(row.Shape),
            new AttributesTable { { column, row.Value } }
        ));
        NetTopologySuite.IO.Esri.Shapefile.WriteAllFeatures(features, At(name), Wgs84);
        return At(name);
    }

    private string GeoJson(string name, IEnumerable<(string Type, string Coordinates, string Properties)> features)
    {
        var texts = features.Select(each =>
            $$"""{"type":"Feature","properties":{ {{each.Properties}} },"geometry":{"type":"{{each.Type}}","coordinates":{{each.Coordinates}} } }"""
        );
        return Write(name, $$"""{"type":"FeatureCollection","features":[{{string.Join(",\n", texts)}}]}""");
    }

    [TestCase("from-shapefile.geojson", 0.3, "")]
    [TestCase("group.geojson", 1, "group")]
    [TestCase("null-geometry.geojson", 1, "1 feature with no shape")]
    [TestCase("null-value.geojson", 1, "1 feature with none of the values")]
    [TestCase("pgd-source.geojson", 1, "pgd_source")]
    [TestCase("projected.geojson", 1, "")]
    public void UntidyGeoJsonIsRead(string name, double probability, string warning)
    {
        string zones = Gis($"geojson/{name}");
        Assert.That(Rate("--zones", zones), Is.EqualTo(probability * RateOf15Cm()).Within(0.01).Percent);
        Assert.That(Run("--pgv", "0", "--zones", zones).Errors, Does.Contain(warning));
    }

    [Test]
    public void OldDatumOfGeoJsonIsShifted()
    {
        // The zone is 270 m wide, and lies 450 m from where its numbers would put it.
        Quake(
            "tokyo",
            Gis("geojson/tokyo.inp"),
            "--crs",
            "EPSG:4326",
            "--pgv",
            "0",
            "--realizations",
            "1",
            "--zones",
            Gis("geojson/tokyo-datum.json")
        );
        Assert.That(Column("tokyo/pipes.csv", "repair_rate").Single(), Is.EqualTo(RateOf15Cm()));
    }

    [Test]
    public void ColumnThatMayBeOursIsNamedAndCanBeMapped()
    {
        string zones = GeoJson(
            "z.json",
            [("Polygon", "[[[9,-1],[11,-1],[11,1],[9,1],[9,-1]]]", """ "PROB_LIQ":0.3,"pgd_cm":15 """)]
        );
        Assert.That(Run("--pgv", "0", "--zones", zones).Errors, Does.Contain("--field liquefaction=PROB_LIQ"));
        Assert.That(
            Rate("--zones", zones, "--field", "liquefaction=PROB_LIQ"),
            Is.EqualTo(0.3 * RateOf15Cm()).Within(0.01).Percent
        );
    }

    [Test]
    public void EveryFormHasTheShapesAndValuesThatGdalReads()
    {
        // An island in a lake, an outline that touches itself, heights, a null shape and a null value.
        string table = Write(
            "source.csv",
            """
            WKT,name
            "MULTIPOLYGON Z(((0 0 1,9000 0 1,9000 9000 2,0 9000 1,0 0 1),(1000 1000 1,1000 8000 1,8000 8000 1,8000 1000 1,1000 1000 1)),((2000 2000 1,7000 2000 1,7000 7000 1,2000 7000 1,2000 2000 1),(3000 3000 1,3000 4000 1,4000 4000 1,3000 3000 1)))",Zürich
            ,nowhere
            "MULTIPOLYGON Z(((0 0 1,0 4000 1,2000 4000 1,1000 2000 1,3000 2000 1,2000 4000 1,4000 4000 1,4000 0 1,0 0 1)))",
            """
        );
        Ogr(At("z.gpkg"), table, "-a_srs", "EPSG:32632", "-nlt", "MULTIPOLYGONZ", "-select", "name");
        Ogr(At("z.shp"), At("z.gpkg"), "-dim", "XYZM");
        Ogr(At("z.shp.zip"), At("z.gpkg"), "-lco", "ENCODING=CP437");
        Ogr(At("z.geojson"), At("z.gpkg"));
        Ogr(At("gdal.csv"), At("z.shp"), "-t_srs", "EPSG:4326", "-makevalid", "-dim", "XY", "-lco", "GEOMETRY=AS_WKT");
        var expected = Csv("gdal.csv");
        string[] before = Directory.GetFiles(At(""));
        foreach (string name in (string[])["z.gpkg", "z.shp", "z.shp.zip", "z.geojson"])
        {
            var features = Read(At(name));
            Assert.That(features.Select(each => each.Cells[^1]), Is.EqualTo(expected.Select(row => row["name"])), name);
            Assert.That(features[1].Shape, Is.Null, name);
            foreach (int i in (int[])[0, 2])
            {
                var theirs = new WKTReader().Read(expected[i]["WKT"]);
                Assert.That(features[i].Shape.IsValid, name);
                Assert.That(features[i].Shape.SymmetricDifference(theirs).Area, Is.LessThan(1e-4 * theirs.Area), name);
            }
        }
        Assert.That(Directory.GetFiles(At("")), Is.EquivalentTo(before));
    }

    [Test]
    public void LayerOfAGeoPackageIsChosenAndCurvesAreRefused()
    {
        string file = At("two #1.gpkg");
        Ogr(file, Gis("geojson/projected.geojson"), "-nln", "flats");
        Ogr(
            file,
            Write("c.csv", "WKT,pgd_cm\n\"CURVEPOLYGON(CIRCULARSTRING(9 0,11 0,9 0))\",1"),
            "-update",
            "-nln",
            "round",
            "-a_srs",
            "EPSG:4326"
        );
        Assert.That(Run("--pgv", "0", "--zones", file).Errors, Does.Contain("several layers: flats, round"));
        Assert.That(
            Run("--pgv", "0", "--zones", $"{file}:round").Errors,
            Does.Contain("feature 1").And.Contain("curved")
        );
        Assert.That(Rate("--zones", $"{file}:FLATS"), Is.EqualTo(RateOf15Cm()));
    }

    [TestCase(@"C:\maps\a.gpkg", @"C:\maps\a.gpkg", null)]
    [TestCase(@"C:\maps\a.GPKG:b:c", @"C:\maps\a.GPKG", "b:c")]
    [TestCase("a:b.shp", "a:b.shp", null)]
    public void OnlyAColonAfterTheExtensionChoosesALayer(string text, string path, string layer) =>
        Assert.That(LayerFile.Split(text), Is.EqualTo((path, layer)));

    [Test]
    public void PipeInAHoleIsOutsideItsZone()
    {
        string zones = Shapefile(
            "z.shp",
            "pgd_cm",
            ("POLYGON((9 -1,9 1,11 1,11 -1,9 -1),(9.5 -0.5,10.5 -0.5,10.5 0.5,9.5 0.5,9.5 -0.5))", 15)
        );
        Assert.That(Rate("--zones", zones), Is.Zero);
    }

    [Test]
    public void DeletedRowTakesItsShapeWithIt()
    {
        string zones = Shapefile("z.shp", "pgd_cm", (OverPipe, 15), (OverPipe, 99));
        byte[] table = File.ReadAllBytes(At("z.dbf"));
        table[BitConverter.ToUInt16(table, 8) + BitConverter.ToUInt16(table, 10)] = (byte)'*';
        File.WriteAllBytes(At("z.dbf"), table);
        Assert.That(Rate("--zones", zones), Is.EqualTo(RateOf15Cm()));
    }

    [Test]
    public void CrossedOutlineIsMendedAndSaidOnce()
    {
        var bowTie = ("Polygon", "[[[9,-1],[13,1],[13,-1],[9,1],[9,-1]]]", "\"pgd_cm\":15");
        string zones = GeoJson("z.json", [bowTie, bowTie]);
        Assert.That(Rate("--zones", zones), Is.EqualTo(RateOf15Cm()));
        Assert.That(Run("--pgv", "0", "--zones", zones).Errors, Does.Contain("mended the outline of 2 features"));
    }

    [Test]
    public void LayerWithNoSystemMustLieOnTheModel()
    {
        string over = Shapefile("over.shp", "pgd_cm", (OverPipe, 15));
        string away = Shapefile("away.shp", "pgd_cm", ("POLYGON((0 0,0 1,1 1,0 0))", 15));
        File.Delete(At("over.prj"));
        File.Delete(At("away.prj"));
        Assert.That(Run("--pgv", "0", "--zones", over).Succeeded().Errors, Does.Contain("is assumed"));
        Assert.That(Run("--pgv", "0", "--zones", away).Errors, Does.Contain("error").And.Contain(".prj"));
    }

    [Test]
    public void SideFilesTravelWithShardsAndCountWhenResuming()
    {
        string zones = Shapefile("z.shp", "pgd_cm", (OverPipe, 15));
        File.Move(At("z.dbf"), At("Z.DBF"));
        string[] study = [Model, "--crs", "EPSG:4326", "--pgv", "9", "--zones", zones, "--realizations", "4"];
        Quake("whole", study);
        foreach (int shard in (int[])[1, 2])
            Epasharp(["quake", .. study, "--shard", $"{shard}/2", "--out", At($"parts/{shard}")]).Succeeded();

        File.Delete(At("Z.DBF"));
        Shapefile("z.shp", "pgd_cm", (OverPipe, 16));
        Epasharp("merge", At("parts"), "--out", At("merged")).Succeeded();
        AssertSameTables("whole", "merged");
        Assert.That(Epasharp(["quake", .. study, "--out", At("whole")]).Errors, Does.Contain("the zones file differs"));
        Assert.That(Epasharp(["damage", .. study[..^2], "--out", At("z.prj")]).Status, Is.EqualTo(2));
        Assert.That(File.ReadAllText(At("z.prj")), Is.EqualTo(Wgs84));
    }

    [Test]
    public void LargeLayerGivesTheRateOfItsPolygons()
    {
        // Strips cover half of the pipe, behind more zones than are always kept, and more edges than are indexed.
        static string Ring(double west, double width, double south, int cuts)
        {
            var top = Enumerable
                .Range(0, cuts + 1)
                .Select(i => Invariant($"[{west + width * i / cuts},{south + 0.2}]"));
            return Invariant($"[[[{west},{south}],{string.Join(',', top)},[{west + width},{south}],[{west},{south}]]]");
        }
        var far = Enumerable.Repeat(("Polygon", Ring(20, 1, 20, 50), "\"pgd_cm\":1"), 1100);
        var strips = Enumerable
            .Range(0, 3)
            .Select(i => ("Polygon", Ring(10.001 + 0.003 * i, 0.0015, -0.1, 1 + 150 * i), "\"pgd_cm\":15"));
        var unread = ("Polygon", Ring(20, 1, 20, 1), "\"pgd_cm\":-9999");
        string zones = GeoJson("z.json", [.. far, .. strips, unread]);
        Assert.That(Rate("--zones", zones), Is.EqualTo(RateOf15Cm() / 2).Within(0.01).Percent);
    }

    [Test]
    public void PartsOfAFaultAreNotJoined()
    {
        double Pgv(string fault)
        {
            Run("--magnitude", "7", "--fault", fault).Succeeded();
            return Column("out/pipes.csv", "pgv_cm_s").Single();
        }
        Assert.That(Pgv(Gis("geojson/two-part-fault.json")), Is.EqualTo(Pgv("10,0.1;10.1,0.1;10.2,0.12")));
        string apart = Shapefile("f.shp", "name", ("MULTILINESTRING((10 0.3,10 0.1),(10 -0.2,10 -0.4))", "f"));
        Assert.That(Pgv(apart), Is.EqualTo(Pgv("10,0.3;10,0.1")));
    }

    [Test]
    public void AreasAreNamedByAMappedColumn()
    {
        string areas = Shapefile("a.shp", "ZONE_NAME", (OverPipe, "West"));
        Assert.That(Run("--pgv", "9", "--areas", areas).Errors, Does.Contain("--field name=ZONE_NAME"));
        Run("--pgv", "9", "--areas", areas, "--field", "name=ZONE_NAME").Succeeded();
        Assert.That(Csv("out/areas.csv").Single()["area"], Is.EqualTo("West"));
    }

    [Test]
    public void ValvesGoToTheNearerEndOfTheNearestLink()
    {
        // A degree is 111 km, so these lie 5.6 m and 22 m from the pipe.
        string valves = Shapefile("v.shp", "asset", ("POINT(10.008 0.00005)", "a"), ("POINT(10.001 0.0002)", "b"));
        string[] command = ["segments", Model, "--crs", "EPSG:4326", "--valves", valves, "--out", At("out")];
        Assert.That(
            Epasharp(command).Succeeded().Errors,
            Does.Contain("1 feature with no link within 10 m").And.Contain("111 m")
        );
        Assert.That(Csv("out/valves.csv").Select(row => row["node"]), Is.EqualTo(["J"]));
        Epasharp([.. command, "--valve-reach", "80ft"]).Succeeded();
        Assert.That(Csv("out/valves.csv").Select(row => row["node"]), Is.EquivalentTo(["R", "J"]));
    }

    [TestCase("--pipes", "II*\0\b\0\0\0", "a TIFF raster, not a table")]
    [TestCase("--pipes", "[TITLE]\nx\n[JUNCTIONS]", "an EPANET model, not a table")]
    [TestCase("--zones", "%PDF-1.7", "a PDF document, not a layer")]
    [TestCase("--zones", "<?xml version=\"1.0\"?><kml>", "a KML map")]
    [TestCase("--zones", "{\"geometryType\":\"x\",\"features\":[{\"attributes\":{}}]}", "Esri's JSON")]
    [TestCase("--areas", "\u0001\u0002\u0003\u0004\u0005\u0006\a\b\u0001\u0002", "a binary file")]
    public void FileOfTheWrongKindIsNamed(string flag, string content, string message)
    {
        var outcome = Run("--pgv", "9", flag, Write("input.dat", content));
        Assert.That(outcome.Status, Is.EqualTo(2));
        Assert.That(outcome.Errors, Does.Contain(message).And.Not.Contain("\\u"));
    }

    [Test]
    public void LayerIsNoModel() =>
        Assert.That(
            Epasharp("run", Shapefile("z.shp", "a", (OverPipe, 1))).Errors,
            Does.Contain("this is a shapefile, not an EPANET model")
        );

    [Test]
    public void ZipThatUnpacksPastTheLimitIsRefused()
    {
        Shapefile("z.shp", "pgd_cm", (OverPipe, 15));
        using (var zip = ZipFile.Open(At("z.zip"), ZipArchiveMode.Create))
        {
            foreach (string part in (string[])["z.dbf", "z.shp", "z.prj"])
                zip.CreateEntryFromFile(At(part), $"maps/{part}");
        }
        Assert.That(Rate("--zones", At("z.zip")), Is.EqualTo(RateOf15Cm()));
        byte[] bytes = File.ReadAllBytes(At("z.zip"));
        // The top byte of the first entry's unpacked size, in the archive's directory.
        bytes[bytes.AsSpan().IndexOf("PK\u0001\u0002"u8) + 27] = 0x7F;
        File.WriteAllBytes(At("z.zip"), bytes);
        Assert.That(Run("--pgv", "0", "--zones", At("z.zip")).Errors, Does.Contain("limit of 512 MB unpacked"));
    }

    [TestCase("z.shp", "z.shp")]
    [TestCase("z.shp", "z.shx")]
    [TestCase("z.shp", "z.dbf")]
    [TestCase("z.json", "z.json")]
    public void ChangedBytesAreReadOrRefused(string name, string part)
    {
        Shapefile("z.shp", "name", (OverPipe, "a"), ("POLYGON((0 0,0 9,9 9,9 0,0 0),(1 1,2 1,2 2,1 1))", "b"));
        File.Copy(Gis("geojson/null-value.geojson"), At("z.json"));
        byte[] whole = File.ReadAllBytes(At(part));
        var random = new Random(1);
        int refused = 0;
        for (int trial = 0; trial < 150; trial++)
        {
            byte[] bytes = whole[..(trial % 10 == 0 ? random.Next(1, whole.Length) : whole.Length)];
            bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            File.WriteAllBytes(At(part), bytes);
            try
            {
                Assert.That(Read(At(name)).Select(each => each.Shape?.IsValid), Has.None.False);
            }
            catch (InputException)
            {
                refused++;
            }
        }
        Assert.That(refused, Is.InRange(1, 149));
    }
}
