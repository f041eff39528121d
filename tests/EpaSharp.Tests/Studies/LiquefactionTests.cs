using EpaSharp.Inp;
using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Geography;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Quake;
using MathNet.Numerics.Distributions;

namespace EpaSharp.Tests.Studies;

/// <summary>Hazus's liquefaction. Expected values are those of OpenQuake's own tests, or closed forms on them.</summary>
internal sealed class LiquefactionTests : ScratchTest
{
    private const int Draws = 4000;

    // OpenQuake's first test site: high susceptibility, groundwater at 0.3 m and a magnitude of 7.5.
    private const double SitePga = 0.29624916;
    private const double SiteChance = 0.20710826;
    private const double SiteSpreadCm = 53.306034;
    private const string Site = "\"susceptibility\":\"High\",\"groundwater_m\":0.3";

    /// <summary>Two mains of 10 km by their lengths, so that neither is ever spared when its ground moves.</summary>
    private static readonly string TwoMains = Models.Lines(
        "[TANKS]|T 60 3 0 6 10|[JUNCTIONS]|J 0 1|K 0 1|[PIPES]|P T J 10000 300 120|Q J K 10000 300 120|"
            + "[COORDINATES]|T 10 45.01|J 10.001 45.01|K 10.002 45.01|[OPTIONS]|UNITS LPS"
    );

    /// <summary>Hazus's repairs per km of cast iron, if that site liquefies.</summary>
    private static readonly double SiteRate = Math.Pow(SiteSpreadCm / 2.54, 0.56);

    private static readonly GroundZone SiteZone = Between(9, 11) with
    {
        Susceptibility = Susceptibility.High,
        GroundwaterDepth = 0.3,
    };

    /// <summary>From openquake/sep/tests/test_liquefaction.py, at a magnitude of 7.5.</summary>
    [TestCase(Susceptibility.High, SitePga, 0.3, SiteChance, 0.53306034)]
    [TestCase(Susceptibility.Low, 0.80906772, 1.25, 0.04829711, 2.33933074)]
    [TestCase(Susceptibility.Low, 0.78940926, 1.75, 0.04664702, 2.168416)]
    [TestCase(Susceptibility.High, 0.56134898, 0.3, 0.20710826, 3.84597609)]
    [TestCase(Susceptibility.High, 0.25358895, 0.3, 0.20710826, 0.36615681)]
    [TestCase(Susceptibility.Low, 0.10497708, 1.75, 0, 0)]
    [TestCase(Susceptibility.None, 0.05846073, 4, 0, 0)]
    public void AgreesWithOpenQuake(Susceptibility soil, double pga, double depth, double chance, double spreadMetres)
    {
        var hazus = new HazusLiquefaction(7.5, new Coefficients());
        Assert.That(hazus.Chance(soil, pga, depth), Is.EqualTo(chance).Within(1e-7));
        Assert.That(hazus.LateralSpread(soil, pga), Is.EqualTo(100 * spreadMetres).Within(1e-4));
    }

    /// <summary>From OpenQuake's tests of lateral spreading at 0.7 g, and its table of settlements.</summary>
    [TestCase(Susceptibility.Low, 1.391073, 1)]
    [TestCase(Susceptibility.Moderate, 3.825452, 2)]
    [TestCase(Susceptibility.High, 5.955533, 6)]
    [TestCase(Susceptibility.VeryHigh, 9.505667, 12)]
    public void EachClassMovesAsInOpenQuake(Susceptibility soil, double spreadMetres, double settlementInches)
    {
        var hazus = new HazusLiquefaction(7.5, new Coefficients());
        Assert.That(hazus.LateralSpread(soil, 0.7), Is.EqualTo(100 * spreadMetres).Within(1e-3));
        Assert.That(hazus.Settlement(soil), Is.EqualTo(2.54 * settlementInches));
    }

    /// <summary>The published lines, by hand. At a magnitude of 6, K_M is 1.3078, and at 10 ft K_w is 1.15.</summary>
    [TestCase(Susceptibility.VeryHigh, 0.15, (9.09 * 0.15 - 0.82) * 0.25)]
    [TestCase(Susceptibility.High, 0.2, (7.67 * 0.2 - 0.92) * 0.2)]
    [TestCase(Susceptibility.Moderate, 0.2, (6.67 * 0.2 - 1) * 0.1)]
    [TestCase(Susceptibility.Low, 0.3, (5.57 * 0.3 - 1.18) * 0.05)]
    [TestCase(Susceptibility.VeryLow, 0.4, (4.16 * 0.4 - 1.08) * 0.02)]
    public void ChanceRisesWithThePga(Susceptibility soil, double pga, double uncorrected) =>
        Assert.That(
            new HazusLiquefaction(6, new Coefficients()).Chance(soil, pga, 3.048),
            Is.EqualTo(uncorrected / 1.3078 / 1.15).Within(1e-9)
        );

    [TestCase("Very_High", Susceptibility.VeryHigh)]
    [TestCase(" VL ", Susceptibility.VeryLow)]
    [TestCase("very-low", Susceptibility.VeryLow)]
    [TestCase("Moderate liquefaction susceptibility", Susceptibility.Moderate)]
    [TestCase("moderate to high", Susceptibility.High)]
    [TestCase("very low to low", Susceptibility.Low)]
    [TestCase("H-VH", Susceptibility.VeryHigh)]
    [TestCase("WATER", Susceptibility.None)]
    [TestCase("0", Susceptibility.None)]
    [TestCase("5", null)]
    [TestCase("N/A", null)]
    [TestCase("not mapped", null)]
    public void ClassesAreReadAsMapsSpellThem(string text, Susceptibility? expected) =>
        Assert.That(SusceptibilityNames.Find(text), Is.EqualTo(expected));

    [TestCase(Sampling.Poisson, false)]
    [TestCase(Sampling.Poisson, true)]
    [TestCase(Sampling.FixedCount, false)]
    [TestCase(Sampling.FixedCount, true)]
    public void ZoneFailsAsAWholeAndKeepsHazussMean(Sampling sampling, bool isStratified)
    {
        int draws = isStratified ? 320 : Draws;
        var source = SourceOf(AtSite(SiteZone) with { Sampling = sampling, IsStratified = isStratified });
        var struck = Enumerable.Range(1, draws).Select(source.Draw).Where(damages => damages.Count > 0).ToList();
        Assert.That(
            new MeanDamage(source).Expectations(draws).Repairs,
            Is.All.EqualTo(10 * SiteChance * SiteRate).Within(1e-5)
        );
        Assert.That(struck.Select(damages => damages.DistinctBy(each => each.Element).Count()), Is.All.EqualTo(2));
        Assert.That(struck.Average(damages => damages.Count), Is.EqualTo(20 * SiteRate).Within(4).Percent);
        // Ranking sees the zone, so it holds the share far closer than chance would.
        Assert.That((double)struck.Count / draws, Is.EqualTo(SiteChance).Within(0.025));
    }

    /// <summary>At 300 cm, the buried tank's curve is 1 to seven digits.</summary>
    [Test]
    public void BuriedTankFailsWithItsZonesPipes()
    {
        var zone = Between(9, 11) with { Pgd = 300, LiquefactionProbability = 0.3 };
        var source = SourceOf(AtSite(zone) with { Facilities = [new FacilityData("T") { Fragility = "tank-buried" }] });
        var all = Enumerable.Range(1, 1000).Select(source.Draw).ToList();
        Assert.That(all.Select(damages => damages.Any(each => each.IsNode) == damages.Count > 1), Is.All.True);
        Assert.That(all.Count(damages => damages.Count > 0), Is.EqualTo(300).Within(50));
        Assert.That(new MeanDamage(source).Expectations(1).Failures[0], Is.EqualTo(0.3).Within(1e-6));
    }

    [Test]
    public void ZonesAreDrawnApartAndKeepTheirDrawsBesideOthers()
    {
        var west = Between(9, 10.001) with { Pgd = 30, LiquefactionProbability = 0.5 };
        var east = Between(10.001, 11) with { Pgd = 30, LiquefactionProbability = 0.5 };
        var far = Between(20, 21) with { Pgd = 30, LiquefactionProbability = 0.5 };
        int[] PipesStruck(params Zone[] zones) =>
            [
                .. Enumerable
                    .Range(1, 1000)
                    .Select(SourceOf(AtSite(zones)).Draw)
                    .Select(damages => damages.DistinctBy(each => each.Element).Count()),
            ];
        int[] struck = PipesStruck(west, east);
        Assert.That(struck.Count(pipes => pipes == 1), Is.EqualTo(500).Within(55));
        Assert.That(PipesStruck(far, east, west), Is.EqualTo(struck));
    }

    [Test]
    public void IndependentLiquefactionMultipliesTheRate()
    {
        var settings = AtSite(SiteZone);
        var source = SourceOf(
            settings with
            {
                Earthquake = settings.Earthquake with { HasIndependentLiquefaction = true },
            }
        );
        int[] counts = [.. Enumerable.Range(1, 500).Select(number => source.Draw(number).Count)];
        Assert.That(counts, Is.All.Positive);
        Assert.That(counts.Average(), Is.EqualTo(20 * SiteChance * SiteRate).Within(4).Percent);
    }

    /// <summary>One of two events liquefies the site. Their mean PGA would give a fifth of that chance.</summary>
    [TestCase(false)]
    [TestCase(true)]
    public void EachEventHasItsOwnLiquefaction(bool isStratified)
    {
        GroundMotionEvent[] events = [new([0]) { Pga = [SitePga] }, new([0]) { Pga = [0] }];
        var fields = new GroundMotionFields([new GeoPoint(10, 45.01)], events);
        var source = SourceOf(Under(fields) with { IsStratified = isStratified });
        Assert.That(
            new MeanDamage(source).Expectations(2).Repairs,
            Is.All.EqualTo(5 * SiteChance * SiteRate).Within(1e-5)
        );
        Assert.That(new MeanDamage(source).ChancesOfLiquefaction(2), Is.All.EqualTo(SiteChance / 2).Within(1e-7));
        Assert.That(
            Enumerable.Range(1, 480).Count(number => source.Draw(number).Count > 0),
            Is.EqualTo(240 * SiteChance).Within(20)
        );
    }

    /// <summary>At a median below the threshold, only scatter liquefies. The mean of the clipped line under a lognormal PGA is closed.</summary>
    [Test]
    public void PipesGetAScatteredPga()
    {
        const double Median = 0.11;
        const double Sigma = 0.6;
        static double MeanExcess(double level)
        {
            double z = Math.Log(Median / level) / Sigma;
            return Median * Math.Exp(Sigma * Sigma / 2) * Normal.CDF(0, 1, z + Sigma) - level * Normal.CDF(0, 1, z);
        }
        static double[][] Flat(double value) =>
            [
                [value, value],
                [value, value],
            ];
        var source = SourceOf(
            Under(new ShakeMap(new GeoPoint(9, 46), new GeoPoint(11, 44), Flat(0), Flat(Median), Flat(Sigma)))
        );
        double expected = SiteChance * 7.67 * (MeanExcess(0.92 / 7.67) - MeanExcess(1.92 / 7.67));
        var motion = source.Hazard.NewMotionSample();
        int struck = Enumerable.Range(1, Draws).Count(number => source.Draw(number, motion).Count > 0);
        Assert.That((double)struck / Draws, Is.EqualTo(expected).Within(0.012));
        Assert.That(new MeanDamage(source).ChancesOfLiquefaction(Draws), Is.All.EqualTo(expected).Within(0.012));
    }

    /// <summary>The weight is e to the power of a pipe's repairs as the zone turned out, and not as it does on average.</summary>
    [Test]
    public void BenefitsAreWeighedByTheZoneAsDrawn()
    {
        var source = SourceOf(AtSite(Between(9, 11) with { Pgd = 2.54, LiquefactionProbability = 0.5 }));
        double[] inverses = new double[2];
        for (int number = 1; number <= 20; number++)
        {
            source.InverseChancesOfNoDamage(number, source.Hazard.NewMotionSample(), inverses);
            Assert.That(Math.Log(inverses[0]), Is.EqualTo(source.Draw(number).Count > 0 ? 10 : 0).Within(1e-9));
        }
    }

    [TestCase(Site, SiteChance, SiteSpreadCm)]
    [TestCase(Site + ",\"pgd_cm\":10", SiteChance, 10)]
    [TestCase(Site + ",\"liquefaction\":0.5", 0.5, SiteSpreadCm)]
    [TestCase(Site + ",\"liquefaction\":0.5,\"pgd_cm\":10", 0.5, 10)]
    [TestCase("\"susceptibility\":\"H\"", SiteChance, SiteSpreadCm, "--groundwater", "30cm")]
    [TestCase(Site, SiteChance, 6 * 2.54, "--coefficient", "liquefaction.spread.factor=0")]
    public void OwnValuesComeBeforeTheClass(string properties, double chance, double pgd, params string[] more)
    {
        Quake("out", [.. Study(properties), "--pgv", "0", "--pga", "0.29624916", "--magnitude", "7.5", .. more]);
        Assert.That(Column("out/pipes.csv", "liquefaction_probability"), Is.All.EqualTo(chance).Within(1e-5));
        Assert.That(Column("out/pipes.csv", "pgd_cm"), Is.All.EqualTo(pgd).Within(1e-3));
        Assert.That(
            Column("out/pipes.csv", "repair_rate"),
            Is.All.EqualTo(chance * Math.Pow(pgd / 2.54, 0.56)).Within(1e-4)
        );
    }

    [TestCase("--pga", "--pgv", "30", "--magnitude", "7")]
    [TestCase("--magnitude", "--pgv", "30", "--pga", "0.3")]
    public void NothingIsEstimated(string missing, params string[] given)
    {
        var outcome = Epasharp(["quake", .. Study(Site), .. given, "--out", At("out")]);
        Assert.That(outcome.Status, Is.EqualTo(2));
        Assert.That(outcome.Errors, Does.Contain("susceptibility").And.Contain($"give {missing}"));
    }

    /// <summary>Neither displaces the other, as two kinds of shaking would.</summary>
    [TestCase("pgv = 0", "--magnitude", "7.5")]
    [TestCase("pgv = 9\nmagnitude = 7.5", "--pgv", "0")]
    public void MagnitudeStandsBesideAStudyFilesShaking(string keys, params string[] flags)
    {
        string[] rest = Study(Site)[1..];
        Quake("out", [Write("study.toml", $"model = 'm.inp'\npga = 0.29624916\n{keys}\n"), .. rest, .. flags]);
        Assert.That(Column("out/pipes.csv", "pgv_cm_s"), Is.All.Zero);
        Assert.That(Column("out/pipes.csv", "liquefaction_probability"), Is.All.EqualTo(SiteChance).Within(1e-6));
    }

    /// <summary>The grid's motions are 1.1 times the site's.</summary>
    [Test]
    public void ShakeMapGivesItsMagnitudeAndIsConverted()
    {
        string grid = Write(
            "grid.xml",
            """
            <shakemap_grid><event magnitude="7.5"/>
            <grid_specification lon_min="9" lat_min="45" lon_max="11" lat_max="46" nlon="2" nlat="2"/>
            <grid_field index="1" name="LON" units="dd"/><grid_field index="2" name="LAT" units="dd"/>
            <grid_field index="3" name="PGA" units="%g"/><grid_field index="4" name="PGV" units="cm/s"/>
            <grid_data>
            9 46 32.5874076 22
            11 46 32.5874076 22
            9 45 32.5874076 22
            11 45 32.5874076 22
            </grid_data></shakemap_grid>
            """
        );
        Quake("out", [.. Study(Site), "--shakemap", grid, "--geometric-mean"]);
        Assert.That(Column("out/pipes.csv", "pgv_cm_s"), Is.All.EqualTo(20).Within(1e-4));
        Assert.That(Column("out/pipes.csv", "lateral_spread_cm"), Is.All.EqualTo(SiteSpreadCm).Within(1e-3));
    }

    private static GroundZone Between(double west, double east) =>
        new([new GeoPoint(west, 44), new GeoPoint(east, 44), new GeoPoint(east, 46), new GeoPoint(west, 46)]);

    private static QuakeSettings AtSite(params Zone[] zones) =>
        new()
        {
            RepairModel = "hazus",
            Earthquake = new Earthquake
            {
                Pgv = 0,
                Pga = SitePga,
                Magnitude = 7.5,
                Crs = "EPSG:4326",
                Zones = zones,
            },
        };

    private static QuakeSettings Under(Shaking shaking)
    {
        var settings = AtSite(SiteZone);
        return settings with { Earthquake = settings.Earthquake with { Pgv = null, Pga = null, Shaking = shaking } };
    }

    private static DamageSource SourceOf(QuakeSettings settings) => new(InpFile.Parse(TwoMains), settings);

    private string[] Study(string properties)
    {
        const string Shape = """{"type":"Polygon","coordinates":[[[9,44],[11,44],[11,46],[9,46],[9,44]]]}""";
        string zones =
            $$"""{"type":"FeatureCollection","features":[{"type":"Feature","geometry":{{Shape}},"properties":{ {{properties}} } }]}""";
        return
        [
            Write("m.inp", TwoMains),
            "--zones",
            Write("zones.geojson", zones),
            "--crs",
            "EPSG:4326",
            "--repair-model",
            "hazus",
            "--realizations",
            "2",
        ];
    }
}
