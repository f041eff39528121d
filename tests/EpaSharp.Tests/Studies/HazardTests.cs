using System.IO.Compression;
using EpaSharp.Studies.Geography;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.MonteCarlo;
using MathNet.Numerics.Statistics;

namespace EpaSharp.Tests.Studies;

/// <summary>From shaking and ground to repair rates. Expected values are the publications' check values, or closed forms.</summary>
internal sealed class HazardTests : ScratchTest
{
    private const string StatePlane = """
        PROJCS["NAD_1983_StatePlane_California_III_FIPS_0403_Feet",GEOGCS["GCS_North_American_1983",DATUM["D_North_American_1983",
        SPHEROID["GRS_1980",6378137.0,298.257222101]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Lambert_Conformal_Conic"],
        PARAMETER["False_Easting",6561666.667],PARAMETER["False_Northing",1640416.667],PARAMETER["Central_Meridian",-120.5],
        PARAMETER["Standard_Parallel_1",38.4333333333333],PARAMETER["Standard_Parallel_2",37.0666666666667],PARAMETER["Latitude_Of_Origin",36.5],
        UNIT["US survey foot",0.304800609601219]]
        """;

    /// <summary>In the layout of ShakeMap 4. PGV rises from 10 cm/s in the west to 90 in the east.</summary>
    private const string Grid = """
        <shakemap_grid xmlns="http://earthquake.usgs.gov/eqcenter/shakemap">
        <grid_specification lon_min="10" lat_min="45" lon_max="10.02" lat_max="45.02" nlon="2" nlat="2"/>
        <grid_field index="1" name="LON" units="dd"/><grid_field index="2" name="LAT" units="dd"/><grid_field index="3" name="MMI" units="intensity"/>
        <grid_field index="4" name="PGA" units="%g"/><grid_field index="5" name="PGV" units="cm/s"/>
        <grid_data>
        10 45.02 7 36 10
        10.02 45.02 7 36 90
        10 45 7 36 10
        10.02 45 7 36 90
        </grid_data></shakemap_grid>
        """;

    private const string WestHalf =
        """{"type":"Polygon","coordinates":[[[9,44],[10.01,44],[10.01,46],[9,46],[9,44]]]}""";
    private const double AlaPerCmS = 0.0024154;

    private string Across => Placed("R 10 45.01|J 10.02 45.01");

    [Test]
    public void UncertaintyRaisesTheMeanRateAsALognormalDoes()
    {
        string spread = System.Text.RegularExpressions.Regex.Replace(
            Grid.Replace("\"PGV\"", "\"STDPGV\""),
            @"36 \d+",
            "36 0.8"
        );
        Quake(
            "out",
            Across,
            "--crs",
            "EPSG:4326",
            "--shakemap",
            Write("grid.xml", Grid),
            "--shakemap-uncertainty",
            Write("uncertainty.xml", spread),
            "--realizations",
            "400"
        );
        Assert.That(
            Column("out/pipes.csv", "repair_rate")[0],
            Is.EqualTo(50 * AlaPerCmS * Math.Exp(0.8 * 0.8 / 2)).Within(12).Percent
        );
    }

    [TestCase(7, "strike-slip", 20, 400, 20.6835, 0.200024)]
    [TestCase(7, "strike-slip", 0, 250, 73.3454, 0.52064)]
    [TestCase(8, "strike-slip", 50, 760, 12.012, 0.117517)]
    [TestCase(4, "normal", 20, 200, 0.299424, 0.00764461)]
    [TestCase(3, "reverse", 0, 200, 0.262405, 0.0149448)]
    [TestCase(6, "strike-slip", 1, 300, 38.2292, 0.489273)]
    public void Bssa14GivesItsCheckValues(
        double magnitude,
        string mechanism,
        double km,
        double vs30,
        double pgv,
        double pga
    )
    {
        double Median(Bssa14 law) =>
            law.Median(
                magnitude,
                (Mechanism)Array.IndexOf(Rupture.MechanismNames, mechanism),
                AttenuationRegion.Global,
                km,
                vs30
            );
        Assert.That(
            new[] { Median(Bssa14.Pgv), Median(Bssa14.Pga) },
            Is.EqualTo(new[] { pgv, pga }).Within(0.002).Percent
        );
    }

    [Test]
    public void Bssa14GivesItsCheckSpreads()
    {
        static double Sigma(Bssa14 law) => double.Hypot(law.BetweenEvents(6), law.WithinEvent(6, 1, 300));
        Assert.That(new[] { Sigma(Bssa14.Pgv), Sigma(Bssa14.Pga) }, Is.EqualTo([0.651475, 0.605086]).Within(1e-6));
    }

    /// <summary>0.17986° of latitude is 20 km. A lognormal's mean is exp(σ²/2) times its median, and σ is 0.6515 here too.</summary>
    [TestCase("--epicentre", "10,45.17986", false)]
    [TestCase("--fault", "9.9,45.17986;10.3,45.17986", false)]
    [TestCase("--epicentre", "10,45.17986", true)]
    public void ScenarioShakesAPipeByItsDistance(string flag, string place, bool scatter)
    {
        Quake(
            "out",
            [
                Placed("R 10 45|J 10.00001 45"),
                "--crs",
                "EPSG:4326",
                "--magnitude",
                "7",
                "--mechanism",
                "strike-slip",
                "--vs30",
                "400",
                flag,
                place,
                "--coefficient",
                "ala.k1.cast-iron=40",
                "--realizations",
                "4000",
                .. scatter ? ["--scatter"] : Array.Empty<string>(),
            ]
        );
        double repairs =
            Column("out/realizations.csv", "breaks").Average() + Column("out/realizations.csv", "leaks").Average();
        Assert.That(Column("out/pipes.csv", "pgv_cm_s")[0], Is.EqualTo(20.6835).Within(0.3).Percent);
        Assert.That(
            repairs,
            Is.EqualTo(40 * AlaPerCmS * 20.6835 * (scatter ? Math.Exp(0.6515 * 0.6515 / 2) : 1)).Within(5).Percent
        );
    }

    [TestCase(8.5, 0.1712)]
    [TestCase(25.7, 0.5579)]
    public void DrawnFieldsHaveJayaramAndBakersCorrelationAtFiveKm(double range, double expected)
    {
        var field = new CorrelatedField([new GeoPoint(0, 0), new GeoPoint(0, 0.044966)], default, range);
        double[][] draws =
        [
            .. Enumerable.Range(0, 10_000).Select(number => field.Sum(field.DrawWaves(new RandomStream(1, number, 0)))),
        ];
        Assert.That(field.Correlation(5), Is.EqualTo(expected).Within(1e-4));
        Assert.That(
            Correlation.Pearson(draws.Select(draw => draw[0]), draws.Select(draw => draw[1])),
            Is.EqualTo(expected).Within(0.03)
        );
        Assert.That(draws.Select(draw => draw[1]).Variance(), Is.EqualTo(1).Within(0.05));
    }

    /// <summary>
    /// Two facilities 5 km apart have exp(−15/range). PGA correlates with PGV by the overlap of their spectra, whose closed form is
    /// 1 − |a/√(a² + k²) − b/√(b² + k²)| at the k where they cross.
    /// </summary>
    [TestCase(null, 0.1712, 0.601)]
    [TestCase(40.7, 0.6917, 0.825)]
    [TestCase(25.7, 0.5579, 1)]
    public void PgaHasItsOwnRangeOfCorrelation(double? range, double ofPga, double withPgv)
    {
        var sites = new Sites(
            [new GeoPoint(0, 0), new GeoPoint(0, 0.044966)],
            [Ground.Unknown, Ground.Unknown],
            FirstFacility: 0
        );
        var replaced = range is null ? null : new Dictionary<string, double> { ["scatter.pga-range-km"] = range.Value };
        Motion[] ones = [new(1, 1), new(1, 1)];
        var field = ShakingField.Scattered(ones, default, ones, sites, new Coefficients(replaced));
        Motion[][] draws = [.. Enumerable.Range(0, 10_000).Select(_ => new Motion[2])];
        foreach (var (number, motions) in draws.Index())
            field.Scatter(new RandomStream(1, number), motions);
        IEnumerable<double> Pga(int site) => draws.Select(draw => Math.Log(draw[site].Pga));
        IEnumerable<double> Pgv(int site) => draws.Select(draw => Math.Log(draw[site].Pgv));
        Assert.That(Correlation.Pearson(Pga(0), Pga(1)), Is.EqualTo(ofPga).Within(0.03));
        Assert.That(Correlation.Pearson(Pgv(0), Pgv(1)), Is.EqualTo(0.5579).Within(0.03));
        Assert.That(Correlation.Pearson(Pga(0), Pgv(0)), Is.EqualTo(withPgv).Within(0.03));
        Assert.That(Correlation.Pearson(Pga(1), Pgv(1)), Is.EqualTo(withPgv).Within(0.03));
        Assert.That(Pga(1).Variance(), Is.EqualTo(1).Within(0.05));
    }

    [Test]
    public void UncertaintyInAWrongUnitIsRefused()
    {
        string spread = Write("uncertainty.xml", Grid.Replace("\"PGV\"", "\"STDPGV\""));
        AssertRefused(
            [Across, "--shakemap", Write("grid.xml", Grid), "--shakemap-uncertainty", spread],
            "uncertainty.xml",
            "logarithm"
        );
    }

    /// <summary>One place in four systems, as PROJ transforms it.</summary>
    [TestCase("EPSG:4326", "R -121.875 37.05|J -121.87501 37.05")]
    [TestCase("EPSG:3857", "R -13567062.94 4446078.44|J -13567063.94 4446078.44")]
    [TestCase("EPSG:32610", "R 600034.27 4101010.82|J 600035.27 4101010.82")]
    [TestCase("zone.prj", "R 6160398.15 1843626.86|J 6160399.15 1843626.86")]
    public void LomaPrietaShakesAPipeTheSameInEverySystem(string crs, string coordinates)
    {
        foreach (var (model, rate) in new[] { ("ala", AlaPerCmS * 61.24), ("hazus", 0.0001 * Math.Pow(61.24, 2.25)) })
        {
            Quake(
                model,
                Placed(coordinates),
                "--shakemap",
                Places.Shared("cases/shakemap/loma-prieta-grid.xml"),
                "--repair-model",
                model,
                "--realizations",
                "1",
                "--crs",
                crs.EndsWith(".prj", StringComparison.Ordinal) ? Write(crs, StatePlane) : crs
            );
            Assert.That(Column($"{model}/pipes.csv", "pgv_cm_s")[0], Is.EqualTo(61.24).Within(0.02));
            Assert.That(Column($"{model}/pipes.csv", "repair_rate")[0], Is.EqualTo(rate).Within(1).Percent);
        }
    }

    /// <summary>Hazus's rate is 0.0001·v^2.25, whose mean from 10 to 90 cm/s is well above its value at 50.</summary>
    [Test]
    public void RateIsIntegratedAlongAPipeUnderAZippedMap()
    {
        using (var zip = ZipFile.Open(At("grid.zip"), ZipArchiveMode.Create))
            zip.CreateEntryFromFile(Write("grid.xml", Grid), "grid.xml");
        Quake(
            "out",
            Across,
            "--shakemap",
            At("grid.zip"),
            "--crs",
            "EPSG:4326",
            "--repair-model",
            "hazus",
            "--realizations",
            "1"
        );
        Assert.That(
            Column("out/pipes.csv", "expected_repairs")[0],
            Is.EqualTo(0.0001 * (Math.Pow(90, 3.25) - Math.Pow(10, 3.25)) / 3.25 / 80).Within(2).Percent
        );
    }

    [Test]
    public void PipeFollowsItsVertices()
    {
        Quake(
            "out",
            Placed("R 10 45.01|J 10 45.0101|[VERTICES]|P 10.02 45.01"),
            "--shakemap",
            Write("grid.xml", Grid),
            "--crs",
            "EPSG:4326",
            "--realizations",
            "1"
        );
        Assert.That(Column("out/pipes.csv", "pgv_cm_s")[0], Is.EqualTo(50).Within(1).Percent);
    }

    [Test]
    public void ZoneDamagesOnlyThePartOfAPipeWithinIt()
    {
        Quake(
            "out",
            Across,
            "--pgv",
            "0",
            "--crs",
            "EPSG:4326",
            "--zones",
            Zones(WestHalf, "\"pgd_cm\":25.4,\"liquefaction\":0.5"),
            "--realizations",
            "50",
            "--keep-damage"
        );
        Assert.That(Column("out/pipes.csv", "expected_repairs")[0], Is.EqualTo(7.249 / 4).Within(0.1).Percent);
        Assert.That(
            Csv("out/damage.csv").Where(row => row["id"] == "P").Select(row => Number(row["position"])),
            Is.Not.Empty.And.All.LessThan(0.5)
        );
    }

    [Test]
    public void FaultBreaksAPipeWhereItCrosses()
    {
        var summary = Quake(
            "out",
            Across,
            "--pgv",
            "0",
            "--crs",
            "EPSG:4326",
            "--realizations",
            "2000",
            "--keep-damage",
            "--zones",
            Zones("""{"type":"LineString","coordinates":[[10.005,44],[10.005,46]]}""", "\"break_probability\":0.3")
        );
        Assert.That((double)summary["mean_si"], Is.EqualTo(0.7).Within(0.03));
        Assert.That(
            Csv("out/damage.csv").Where(row => row["id"] == "P").Select(row => Number(row["position"])),
            Is.All.EqualTo(0.25).Within(1e-3)
        );
    }

    [Test]
    public void EachGroundMotionFieldIsOneRealization()
    {
        Quake(
            "out",
            Across,
            "--crs",
            "EPSG:4326",
            "--repair-model",
            "hazus",
            "--realizations",
            "2",
            "--gmf-sites",
            Write("mesh.csv", "#,,\"generated_by='OpenQuake'\"\nsite_id,lon,lat\n0,10.01,45.01\n1,11,45\n"),
            "--gmf",
            Write("gmf.csv", "event_id,site_id,gmv_PGV\n0,0,0.001\n0,1,200\n1,0,200\n")
        );
        Assert.That(
            Column("out/realizations.csv", "leaks").Order(),
            Is.EqualTo([0, 0.8 * 0.0001 * Math.Pow(200, 2.25)]).Within(10)
        );
        Assert.That(Column("out/realizations.csv", "si"), Is.EquivalentTo([1.0, 0.0]));
    }

    [TestCase("10 45 7 36 10\n", "", "truncated")]
    [TestCase("</grid_data></shakemap_grid>", "", "cut short")]
    [TestCase("cm/s", "in/s", "in/s")]
    [TestCase("\n10 45.02", "\n45.02 10", "swapped")]
    [TestCase("\"PGV\"", "\"PSA\"", "no PGV")]
    [TestCase("<shakemap_grid", "<!DOCTYPE a [<!ENTITY e \"x\">]><shakemap_grid", "DTD")]
    public void BadGridIsRefused(string right, string wrong, string cause) =>
        AssertRefused(
            [Across, "--shakemap", Write("grid.xml", Grid.ReplaceLineEndings("\n").Replace(right, wrong))],
            "grid.xml",
            cause
        );

    [TestCase("R 45.01 10|J 45.01 10.02", "outside", "45.02")]
    [TestCase("R 10 45.01", "coordinates", "J")]
    [TestCase("R 600034 4101010|J 600035 4101010", "longitude", "m.inp")]
    public void ModelOffTheMapIsNeverUndamaged(string coordinates, string cause, string detail) =>
        AssertRefused([Placed(coordinates), "--shakemap", Write("grid.xml", Grid)], cause, detail);

    [TestCase(
        """{"type":"Polygon","coordinates":[[[44,9],[44,11],[46,11],[46,9],[44,9]]]}""",
        "\"pgd_cm\":9",
        "swapped"
    )]
    [TestCase(WestHalf, "\"pgd_m\":9", "pgd_cm")]
    [TestCase(WestHalf, "\"liquefaction\":30", "liquefaction")]
    public void BadZoneIsRefused(string shape, string properties, string cause) =>
        AssertRefused([Across, "--pgv", "9", "--zones", Zones(shape, properties)], "zones.geojson", cause);

    private string Placed(string coordinates) =>
        Write("m.inp", Models.OnePipe + Models.Lines($"[COORDINATES]|{coordinates}"));

    private string Zones(string shape, string properties) =>
        Write(
            "zones.geojson",
            $$"""{"type":"FeatureCollection","features":[{"type":"Feature","geometry":{{shape}},"properties":{ {{properties}} } }]}"""
        );

    private void AssertRefused(string[] args, string cause, string detail)
    {
        var outcome = Epasharp(["quake", .. args, "--crs", "EPSG:4326", "--out", At("out")]);
        Assert.That(outcome.Status, Is.EqualTo(2), outcome.Output + outcome.Errors);
        Assert.That(outcome.Errors, Does.Contain(cause).And.Contain(detail));
    }
}
