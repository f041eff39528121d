using System.IO.Compression;

namespace EpaSharp.Tests.Rasters;

/// <summary>Rasters in studies and surveys, against closed forms and against the same maps as grid.xml.</summary>
internal sealed class RasterHazardTests : ScratchTest
{
    /// <summary>Two pipes run east at y = 4,000,050 in UTM zone 10, from x = 500,000 to 501,000 and on to 501,100.</summary>
    private const string Main = """
        [JUNCTIONS]
        A 0 1
        [RESERVOIRS]
        R 60
        [TANKS]
        T 40 5 0 10 10 0
        [PIPES]
        P R A 1000 300 120
        Q A T 100 300 120
        [COORDINATES]
        R 500000 4000050
        A 501000 4000050
        T 501100 4000050
        [OPTIONS]
        UNITS LPS
        """;

    [Test]
    public void APlaneOfPgvGivesEachPipeTheValueAtItsMiddle()
    {
        string plane = Grid("pgv.asc", 100, x => 10 + x / 100);
        Study("out", "--pgv-raster", plane);
        Assert.That(Column("out/pipes.csv", "pgv_cm_s"), Is.EqualTo([15, 20.5]).Within(1e-3));
        Study("inches", "--pgv-raster", plane + ":in/s");
        Assert.That(Column("inches/pipes.csv", "pgv_cm_s"), Is.EqualTo([15 * 2.54, 20.5 * 2.54]).Within(1e-2));
        Study("logarithms", "--pgv-raster", Grid("ln.asc", 100, _ => Math.Log(40)) + ":ln-cm/s");
        Assert.That(Column("logarithms/pipes.csv", "pgv_cm_s"), Is.All.EqualTo(40).Within(1e-3));
    }

    [Test]
    public void ANarrowBandOfDeformationCountsForItsTrueLength()
    {
        string band = Grid("pgd.asc", 2, x => x is > 310 and < 314 ? 100 : null);
        var outcome = Study("band", "--pgd-raster", band);
        Assert.That(outcome.Errors, Does.Contain("1.096 km of pipe lie where the PGD raster pgd.asc has no data"));
        Study("whole", "--pipes", Write("pipes.csv", "id,pgd_cm\nP,100"));
        double[] expected = [Column("whole/pipes.csv", "expected_repairs")[0] * 4 / 1000, 0];
        Assert.That(expected[0], Is.GreaterThan(0));
        Assert.That(Column("band/pipes.csv", "expected_repairs"), Is.EqualTo(expected).Within(0.1).Percent);
    }

    [Test]
    public void APipesOwnDeformationComesBeforeTheRasters()
    {
        Study("out", "--pgd-raster", Grid("pgd.asc", 100, _ => 20), "--pipes", Write("pipes.csv", "id,pgd_cm\nQ,5"));
        Assert.That(Column("out/pipes.csv", "pgd_cm"), Is.EqualTo([20, 5]).Within(1e-6));
    }

    [Test]
    public void ACoastTakesTheValuesOfTheLand()
    {
        var outcome = Study("out", "--pgv-raster", Grid("pgv.asc", 100, x => x < 900 ? 30 : null));
        Assert.That(Column("out/pipes.csv", "pgv_cm_s"), Is.All.EqualTo(30).Within(1e-6));
        Assert.That(outcome.Errors, Does.Contain("takes the nearest value"));
    }

    [Test]
    public void AModelBeyondTheRasterTakesItsEdgeOnlyWithinTheReach()
    {
        // The last pipe's middle is 1,050 m east of the grid's edge.
        string grid = Write(
            "west.asc",
            "ncols 2\nnrows 2\nxllcorner 499800\nyllcorner 4000000\ncellsize 100\n10 30\n10 30\n"
        );
        Assert.That(
            Try("out", "--pgv-raster", grid).Errors,
            Does.Contain("outside this raster").And.Contain("--raster-reach")
        );
        Assert.That(
            Try("out", "--pgv-raster", grid, "--raster-reach", "1").Errors,
            Does.Contain("not reach all of pipe Q")
        );
        var outcome = Study("out", "--pgv-raster", grid, "--raster-reach", "1.1");
        Assert.That(outcome.Errors, Does.Contain("up to 1.05 km beyond"));
        Assert.That(Column("out/pipes.csv", "pgv_cm_s"), Is.All.EqualTo(30).Within(1e-6));
    }

    [Test]
    public void APipeFarFromAnyValueIsRefusedUnlessItHasItsOwn()
    {
        string[] flags = ["--pgv-raster", Grid("pgv.asc", 10, x => x < 1000 ? 30 : null)];
        Assert.That(Try("out", flags).Errors, Does.Contain("no data within 2 cells of some of pipe Q"));
        Study("out", [.. flags, "--pipes", Write("pipes.csv", "id,pgv_cm_s\nQ,12")]);
        Assert.That(Column("out/pipes.csv", "pgv_cm_s"), Is.EqualTo([30, 12]).Within(1e-6));
    }

    [TestCase("--pgv-raster", -1.2, 2, "FILE:ln-cm/s")]
    [TestCase("--pgv-raster", -999, 2, "a_nodata")]
    [TestCase("--pgv-raster", 0.4, 0, "FILE:m/s")]
    [TestCase("--pgv-raster", 0, 0, "exactly 0")]
    [TestCase("--pga-raster", 45, 2, "FILE:%g")]
    [TestCase("--pgd-raster", 0.6, 0, "FILE:m")]
    public void AnUnlikelyValueNamesItsLikelyCause(string flag, double value, int status, string words)
    {
        var outcome = Try(
            "out",
            flag,
            Grid("odd.asc", 100, _ => value),
            "--pipes",
            Write("pipes.csv", "id,repair_rate\nQ,1")
        );
        Assert.That(outcome.Errors, Does.Contain(words));
        Assert.That(outcome.Status, Is.EqualTo(status));
    }

    [Test]
    public void ARasterOfPgaServesFacilities()
    {
        string pga = Grid("pga.asc", 100, x => 44 + x / 100) + ":%g";
        Study("out", "--pgv", "20", "--pga-raster", pga, "--tank-fragility", "tank-steel-anchored");
        Assert.That(Column("out/facilities.csv", "pga_g"), Is.EqualTo([0.55]).Within(1e-4));
    }

    [Test]
    public void TheGeometricMeanConvertsARasterOfPgaAndLeavesAUniformPgv()
    {
        string[] shaking = ["--pgv", "20", "--pga-raster", Grid("pga.asc", 100, _ => 0.55), "--geometric-mean"];
        Study("out", [.. shaking, "--tank-fragility", "tank-steel-anchored"]);
        Assert.That(Column("out/facilities.csv", "pga_g"), Is.EqualTo([0.55 / 1.1]).Within(1e-4));
        Assert.That(Column("out/pipes.csv", "pgv_cm_s"), Is.All.EqualTo(20));
    }

    [Test]
    public void ARasterOfVs30IsTheSameAsItsValueAndIdleWithoutAScenario()
    {
        string[] scenario = ["--magnitude", "6.5", "--epicentre=-123.1,36.2"];
        string[] raster = ["--vs30-raster", Grid("vs30.asc", 100, _ => 250)];
        Study("raster", [.. scenario, .. raster]);
        Study("value", [.. scenario, "--vs30", "250"]);
        Assert.That(Column("raster/pipes.csv", "pgv_cm_s"), Is.EqualTo(Column("value/pipes.csv", "pgv_cm_s")));
        Assert.That(Study("idle", ["--pgv", "20", .. raster]).Errors, Does.Contain("--vs30-raster does nothing"));
    }

    [Test]
    public void ShardsMergeFromTheirCopiesAndAnotherUnitIsAnotherStudy()
    {
        Directory.CreateDirectory(At("maps"));
        string header = "ncols 2\nnrows 2\nxllcorner 499000\nyllcorner 3999000\ncellsize 2000\nbyteorder LSBFIRST";
        Write("maps/pgv.hdr", header);
        Write("maps/pgv.prj", "EPSG:32610");
        File.WriteAllBytes(At("maps/pgv.flt"), Floats(20, 30, 40, 50));
        Write("main.inp", Main);
        string study = Write(
            "study.toml",
            "model = 'main.inp'\ncrs = 'EPSG:32610'\npgv_raster = 'maps/pgv.flt:in/s'\nrealizations = 8"
        );
        Quake("whole", study);
        var other = Epasharp("quake", study, "--pgv-raster", At("maps/pgv.flt"), "--out", At("whole"));
        Assert.That(other.Errors, Does.Contain("the pgv_raster file differs"));
        foreach (string part in (string[])["1", "2"])
            Epasharp("quake", study, "--shard", $"{part}/2", "--out", At(part)).Succeeded();
        Directory.Delete(At("maps"), recursive: true);
        Epasharp("merge", At("1"), At("2"), "--out", At("merged")).Succeeded();
        AssertSameTables("whole", "merged");
    }

    [Test]
    public void EachScenarioOfATableHasItsOwnRasters()
    {
        Grid("mild.asc", 100, _ => 10);
        Grid("severe.asc", 100, _ => 40);
        string table = Write(
            "list.csv",
            "name,weight,pgv_raster,pgd_raster\nmild,0.5,mild.asc,\nsevere,0.5,severe.asc:in/s,mild.asc"
        );
        Study("out", "--scenarios", table, "--scenario", "severe");
        Assert.That(Column("out/pipes.csv", "pgv_cm_s"), Is.All.EqualTo(101.6).Within(1e-3));
        Assert.That(Column("out/pipes.csv", "pgd_cm"), Is.All.EqualTo(10).Within(1e-3));
    }

    [Test]
    public void ShakeMapsZipHoldsLogarithmsAndTheirDeviations()
    {
        using (var zip = ZipFile.Open(At("raster.zip"), ZipArchiveMode.Create))
        {
            foreach (
                var (name, value) in new[] { ("pgv_mean", Math.Log(35)), ("pga_mean", Math.Log(0.4)), ("pgv_std", 0.5) }
            )
            {
                using (var header = new StreamWriter(zip.CreateEntry(name + ".hdr").Open()))
                    header.Write(
                        "BYTEORDER LSBFIRST\nNROWS 2\nNCOLS 2\nNBITS 32\nPIXELTYPE FLOAT\nULXMAP -124\nULYMAP 37\nXDIM 2\nYDIM 2"
                    );
                using var numbers = zip.CreateEntry(name + ".flt").Open();
                numbers.Write(Floats(value, value, value, value));
            }
        }
        string[] flags = ["--shakemap", At("raster.zip"), "--tank-fragility", "tank-steel-anchored"];
        Study("out", flags);
        Assert.That(Column("out/pipes.csv", "pgv_cm_s"), Is.All.EqualTo(35).Within(1e-3));
        Assert.That(Column("out/facilities.csv", "pga_g"), Is.EqualTo([0.4]).Within(1e-5));

        // ALA's rate is linear in PGV, so its mean grows by exp(σ²/2). The mean of 400 draws has a standard error of 2.7%.
        Study("scattered", [.. flags, "--shakemap-uncertainty", At("raster.zip"), "--realizations", "400"]);
        double growth = Column("scattered/pipes.csv", "repair_rate")[0] / Column("out/pipes.csv", "repair_rate")[0];
        Assert.That(growth, Is.EqualTo(Math.Exp(0.125)).Within(7).Percent);
    }

    [Test]
    public void LomaPrietaAsAGeoTiffGivesTheRatesOfItsGrid()
    {
        string grid = Places.Shared("cases/shakemap/loma-prieta-grid.xml");
        var rows = File.ReadLines(grid).Select(line => line.Split(' ')).Where(row => row is [['-', ..], _, _, _, ..]);
        Write("loma.xyz", string.Concat(rows.Select(row => $"{row[0]} {row[1]} {row[3]}\n")));
        Execute([Places.OnPath("gdal_translate"), "-q", "-a_srs", "EPSG:4326", At("loma.xyz"), At("loma.tif")])
            .Succeeded();
        AssertSameRates(Places.Town(), "EPSG:32610", ["--shakemap", grid], ["--pgv-raster", At("loma.tif")]);
    }

    [Test]
    public void ARealShakeMapsZipGivesTheRatesOfItsGrid()
    {
        // The town, moved to the epicentre: zone 11 puts it 6° east, and these metres are the rest of the way.
        var town = Inp.InpFile.Read(Places.Town());
        static Model.MapPoint Moved(Model.MapPoint point) => new(point.X - 165_000, point.Y - 105_000);
        var moved = town with
        {
            Nodes = [.. town.Nodes.Select(node => node with { Position = Moved(node.Position.Value) })],
            Links = [.. town.Links.Select(link => link with { Vertices = [.. link.Vertices.Select(Moved)] })],
        };
        Inp.InpFile.Write(moved, At("moved.inp"));
        string maps = Places.Shared("cases/shakemap");
        AssertSameRates(
            At("moved.inp"),
            "EPSG:32611",
            ["--shakemap", $"{maps}/ingv-grid.xml"],
            ["--shakemap", $"{maps}/ingv-raster.zip"]
        );
    }

    [Test]
    public void ATerrainInDegreesIsMeasuredOnTheGround()
    {
        string terrain = Write(
            "srtm.asc",
            "ncols 3\nnrows 2\nxllcorner 4\nyllcorner 36.6\ncellsize 0.02\n90 90 90\n90 90 90"
        );
        string[] Survey(string route) =>
            ["survey", Write("route.csv", route), "--terrain", terrain, "--diameter", "200", "--out", At("main.inp")];
        const string InDegrees = "lon,lat\n4.005,36.61\n4.045,36.61";
        Assert.That(Epasharp(Survey(InDegrees)).Errors, Does.Contain("look like degrees").And.Contain("--crs"));

        // PROJ's geod gives 3,578.6 m between these points, and cs2cs their places in UTM zone 31.
        Assert.That(Epasharp([.. Survey(InDegrees), "--crs", "EPSG:4326"]).Output, Does.Contain("3,579 m"));
        Write("srtm.prj", "EPSG:4326");
        var inUtm = Epasharp([.. Survey("x,y\n589876.91,4052079.94\n593454.22,4052118.10"), "--crs", "EPSG:32631"]);
        Assert.That(inUtm.Succeeded().Output, Does.Contain("3,579 m"));
    }

    private static byte[] Floats(params double[] values) =>
        [.. values.SelectMany(value => BitConverter.GetBytes((float)value))];

    /// <summary>An ASCII grid under the main, whose value depends on the metres east of the main's start.</summary>
    private string Grid(string name, int cell, Func<double, double?> valueAt)
    {
        int columns = 1300 / cell;
        var values = Enumerable.Range(0, columns).Select(column => valueAt((column + 0.5) * cell - 100) ?? -9999);
        string row = string.Join(' ', values.Select(value => Invariant($"{value}")));
        Write(Path.ChangeExtension(name, ".prj"), "EPSG:32610");
        return Write(
            name,
            Invariant(
                $"ncols {columns}\nnrows 3\nxllcorner 499900\nyllcorner {4000050 - 1.5 * cell}\ncellsize {cell}\n{row}\n{row}\n{row}"
            )
        );
    }

    private Outcome Try(string results, params string[] flags)
    {
        string[] count = flags.Contains("--realizations") ? [] : ["--realizations", "2"];
        return Epasharp([
            "quake",
            Write("main.inp", Main),
            "--crs",
            "EPSG:32610",
            .. count,
            "--out",
            At(results),
            .. flags,
        ]);
    }

    private Outcome Study(string results, params string[] flags) => Try(results, flags).Succeeded();

    private void AssertSameRates(string model, string crs, string[] expected, string[] found)
    {
        Quake("expected", [model, "--crs", crs, "--realizations", "1", .. expected]);
        Quake("found", [model, "--crs", crs, "--realizations", "1", .. found]);
        double[] rates = Column("expected/pipes.csv", "repair_rate");
        Assert.That(rates, Is.All.GreaterThan(0));
        Assert.That(Column("found/pipes.csv", "repair_rate"), Is.EqualTo(rates).Within(1).Percent);
    }
}
