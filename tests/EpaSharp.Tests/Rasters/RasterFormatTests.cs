using System.Text.Json.Nodes;
using EpaSharp.Files.Definitions;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Rasters;
using EpaSharp.Model;
using EpaSharp.Studies.Geography;
using EpaSharp.Text;

namespace EpaSharp.Tests.Rasters;

/// <summary>Every cell and the place of every form of raster, against what GDAL reads from the same file.</summary>
internal sealed class RasterFormatTests : ScratchTest
{
    private static readonly string Fixtures = Places.Fixture("rasters");

    [Test]
    public void KeptFilesAreReadAsGdalReadThem() => AssertAsGdal(Fixtures, least: 5);

    [Test]
    public void EveryFormIsReadAsGdalReadsIt()
    {
        Places.OnPath("gdal_translate");
        Execute(["/usr/bin/python3", Path.Combine(Fixtures, "make.py"), At("")]).Succeeded();
        AssertAsGdal(At(""), least: 250);
    }

    [TestCase("ZSTD", "-co COMPRESS=ZSTD")]
    [TestCase("LERC", "-co COMPRESS=LERC")]
    [TestCase("big-endian BigTIFF", "-co BIGTIFF=YES -co ENDIANNESS=BIG")]
    public void AFormThatIsNotReadIsNamed(string form, string options)
    {
        string[] convert = ["-q", .. options.Split(' '), Path.Combine(Fixtures, "big.tif"), At("packed.tif")];
        Execute([Places.OnPath("gdal_translate"), .. convert]).Succeeded();
        var refusal = Assert.Throws<InputException>(() => Open(At("packed.tif")));
        Assert.That(refusal.Message, Does.Contain(form).And.Contain("gdal_translate -co"));
    }

    [Test]
    public void AChangedByteBringsValuesOrARefusal()
    {
        var random = new Random(1);
        int rounds = int.Parse(
            Environment.GetEnvironmentVariable("EPASHARP_MUTATIONS") ?? "60",
            CultureInfo.InvariantCulture
        );
        int refused = 0;
        foreach (string original in Directory.GetFiles(Fixtures, "*.tif").Order(StringComparer.Ordinal))
        {
            for (int round = 0; round < rounds; round++)
            {
                byte[] bytes = File.ReadAllBytes(original);
                for (int change = 0; change <= round % 3; change++)
                    bytes[random.Next(Math.Min(bytes.Length, round % 2 == 0 ? 400 : 1200))] = (byte)random.Next(256);
                File.WriteAllBytes(At("changed.tif"), round % 20 == 0 ? bytes[..random.Next(bytes.Length)] : bytes);
                try
                {
                    Open(At("changed.tif")).ValuesAt(AllCells);
                }
                catch (InputException)
                {
                    refused++;
                }
            }
        }
        Assert.That(refused, Is.GreaterThan(rounds));
    }

    [Test]
    public void ATileThatNoCellIsAskedOfIsNotUnpacked()
    {
        byte[] bytes = File.ReadAllBytes(Path.Combine(Fixtures, "big.tif"));
        bytes.AsSpan(^20).Fill(0xFF);
        File.WriteAllBytes(At("torn.tif"), bytes);
        // By the formula of make.py.
        Assert.That(Open(At("torn.tif")).ValuesAt([new Cell(20, 1)]), Is.EqualTo([(131 + 20 * 37) % 401 / 4.0 - 20]));
        Assert.Throws<InputException>(() => Open(At("torn.tif")).ValuesAt([new Cell(36, 20)]));
    }

    [TestCase(@"C:\maps\pgv.tif", @"C:\maps\pgv.tif", null, null)]
    [TestCase("C:/maps/pgv", "C:/maps/pgv", null, null)]
    [TestCase(@"C:\maps\pgv.tif:in/s", @"C:\maps\pgv.tif", null, "in/s")]
    [TestCase("run 12:30/pgv.tif:2:%g", "run 12:30/pgv.tif", 2, "%g")]
    public void ANameIsPartedFromItsBandAndUnit(string text, string path, int? band, string unit)
    {
        var name = RasterName.Split(text);
        Assert.That((name.Path, name.Band, name.Unit), Is.EqualTo((path, band, unit)));
    }

    private static Cell[] AllCells => [.. Enumerable.Range(0, 37 * 21).Select(i => new Cell(i % 37, i / 37))];

    private static Raster Open(string name)
    {
        var files = new InputFiles(new SettingValues([], []), new JobLog(new JobOptions(), CancellationToken.None));
        return new RasterSource(RasterName.Split(name), "raster", files).Open();
    }

    private static void AssertAsGdal(string folder, int least)
    {
        var records = JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "by-gdal.json"))).AsArray();
        Assert.That(records, Has.Count.AtLeast(least));
        var differences = records.Select(record => Difference(folder, record)).OfType<string>().ToList();
        Assert.That(differences, Is.Empty, string.Join('\n', differences));
    }

    private static string Difference(string folder, JsonNode record)
    {
        string name = $"{record["name"]}";
        try
        {
            var raster = Open($"{Path.Combine(folder, name)}:{record["band"]}");
            var expected = record["cells"].AsArray().Select(cell => (double?)cell ?? Raster.NoValue);
            if (!raster.ValuesAt(AllCells).SequenceEqual(expected))
                return $"{name}: the values differ";
            static double Miss(CellPoint found) => double.Hypot(found.Across - 30.25, found.Down - 18.75);
            if (!(Miss(raster.Frame.Find(new MapPoint((double)record["map"][0], (double)record["map"][1]))) < 1e-6))
                return $"{name}: the cells lie elsewhere";
            if (record["place"] is not { } place)
                return raster.Projection is null ? null : $"{name}: it has a system";
            // A tenth of a projected cell is at most 3 m.
            double miss = Miss(raster.Find(new GeoPoint((double)place[0], (double)place[1])));
            return miss < 0.1 ? null : $"{name}: its system is {miss} cells off";
        }
        catch (InputException refusal)
        {
            return $"{name}: {refusal.Message}";
        }
    }
}
