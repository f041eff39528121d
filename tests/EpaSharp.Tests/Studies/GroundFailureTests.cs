using EpaSharp.Inp;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Quake;

namespace EpaSharp.Tests.Studies;

/// <summary>Ground deformation and facilities. Expected values are closed forms of Hazus's and ALA's relations.</summary>
internal sealed class GroundFailureTests : ScratchTest
{
    private const int Draws = 20_000;

    /// <summary>Hazus's repairs in 1 km of brittle pipe under 30 cm of deformation, and under 100 cm/s.</summary>
    private static readonly double Deformed = Math.Pow(30 / 2.54, 0.56),
        Shaken = 0.0001 * Math.Pow(100, 2.25);

    /// <summary>The main is served unless it breaks: exp(−0.8·0.3·(30/2.54)^0.56) = 0.384.</summary>
    [Test]
    public void SteelBreaksWhereTheGroundMoves()
    {
        string[] study =
        [
            Places.Fixture("hazard/one-main.inp"),
            "--pipes",
            Places.Fixture("hazard/one-main-deformed.csv"),
        ];
        var summary = Quake("out", [.. study, "--repair-model", "hazus", "--realizations", "10000"]);
        Assert.That((double)summary["mean_si"], Is.EqualTo(0.384).Within(0.015));
    }

    /// <summary>The shares are of breaks and of leaks, among the repairs from deformation and then from shaking.</summary>
    [TestCase(PipeMaterial.CastIron, null, null, 0.8, 0.2, 0.2, 0.8)]
    [TestCase(PipeMaterial.WeldedSteel, null, null, 0.8, 0.2, 0, 0.2)]
    [TestCase(PipeMaterial.WeldedSteel, 0.5, null, 0.5, 0.5, 0.5, 0.1)]
    [TestCase(PipeMaterial.CastIron, null, "deformation.break", 0.1, 0.9, 0.2, 0.8)]
    [TestCase(PipeMaterial.CastIron, null, "deformation.break.ci", 0.1, 0.9, 0.2, 0.8)]
    [TestCase(PipeMaterial.CastIron, null, "damage.break.ci", 0.8, 0.2, 0.1, 0.8)]
    public void EachCauseHasItsOwnShareOfBreaks(
        PipeMaterial material,
        double? own,
        string lowered,
        params double[] shares
    )
    {
        var source = SourceOf(
            new PipeData("P")
            {
                Material = material,
                BreakShare = own,
                Pgd = 30,
                Pgv = 100,
            },
            "hazus",
            lowered
        );
        var damages = Enumerable.Range(1, Draws).SelectMany(source.Draw).ToList();
        double factor = material == PipeMaterial.CastIron ? 1 : 0.3;
        AssertMean(damages.Count(damage => damage.IsBreak), factor * (shares[0] * Deformed + shares[2] * Shaken));
        AssertMean(damages.Count(damage => damage.IsLeak), factor * (shares[1] * Deformed + shares[3] * Shaken));
    }

    /// <summary>Under ALA, small welded steel keeps all of cast iron's repairs from deformation. Shaking never breaks it.</summary>
    [Test]
    public void NewMaterialThinsEachCauseByItsOwnFactor()
    {
        var pipe = new PipeData("P") { Pgd = 0.1, Pgv = 900 };
        var iron = SourceOf(pipe, "ala");
        var steel = SourceOf(pipe with { Material = PipeMaterial.WeldedSteel }, "ala");
        double[] survival = [steel.TypicalRepairs()[0] / iron.TypicalRepairs()[0]];
        var incidents = Enumerable
            .Range(1, Draws)
            .SelectMany(number => iron.DrawBeside(steel, survival, iron.Facilities, number));
        AssertMean(incidents.Count(each => each.After?.IsBreak == true), 0.8 * 2.5831 * Math.Pow(0.1, 0.319));
    }

    /// <summary>As in OpenSRA. Cast iron has 7.249 repairs per km at 10 in.</summary>
    [TestCase(300, 1)]
    [TestCase(406.4, 0.15)]
    public void OnlyLargeSteelResistsDeformation(double diameterMm, double k2) =>
        Assert.That(
            RepairModel
                .Named("ala", new())
                .Deformation(new PipeSite(PipeMaterial.WeldedSteel, diameterMm, Ground.Unknown), 25.4),
            Is.EqualTo(k2 * 7.249).Within(0.1).Percent
        );

    /// <summary>Φ(ln(50/20.32)/0.5) = 0.9641.</summary>
    [TestCase("0.05")]
    [TestCase("0")]
    [TestCase("1")]
    public void BuriedTankWeighsTheChanceOfLiquefaction(string chance)
    {
        string zones = Write(
            "zones.geojson",
            File.ReadAllText(Places.Fixture("hazard/buried-tank.geojson")).Replace("0.05", chance)
        );
        string[] study =
        [
            Places.Fixture("hazard/buried-tank.inp"),
            "--crs",
            "EPSG:4326",
            "--pgv",
            "0",
            "--zones",
            zones,
        ];
        string sound = Write("sound.csv", "id,repair_rate\nP,0\n");
        var summary = Quake(
            "out",
            [.. study, "--pipes", sound, "--tank-fragility", "tank-buried", "--realizations", "4000"]
        );
        Assert.That(
            Column("out/facilities.csv", "failure_probability")[0],
            Is.EqualTo(Number(chance) * 0.9641).Within(1e-4)
        );
        Assert.That((double)summary["mean_si"], Is.EqualTo(1 - Number(chance) * 0.9641).Within(0.012));
    }

    [TestCase("U,0.1,0.5,,|U2,5,0.5,,", "same two nodes")]
    [TestCase("U2,5,0.5,,|U,0.1,0.5,,", "same two nodes")]
    [TestCase("U,1,0.5,north,|U2,1,0.6,north,", "\"north\"")]
    [TestCase("U,1,0.5,,|U2,1,0.5,,0.9", "pga_g")]
    [TestCase("R,1,0.5,,|R,2,0.5,,", "also listed on line 2")]
    [TestCase("U,1,0.5,north,|U,1,0.5,south,", "different stations")]
    public void RowsOfOneStationMustAgree(string rows, string cause)
    {
        var outcome = Epasharp(["quake", .. Station(rows), "--out", At("out")]);
        Assert.That(outcome.Status, Is.EqualTo(2));
        Assert.That(outcome.Errors, Does.Contain("facilities.csv:3").And.Contain(cause));
    }

    /// <summary>At its median, a station fails half the time.</summary>
    [TestCase("U,0.5,0.5,,|U2,0.5,0.5,,", 0.5)]
    [TestCase("U,0.5,0.5,north,|U2,0.5,0.9,south,", 0.75)]
    [TestCase("U,0.5,0.5,,", 0.5)]
    public void PumpsFailByStation(string rows, double served) =>
        Assert.That(
            (double)
                Quake("out", [.. Station(rows), "--pump-fragility", "pump-anchored", "--realizations", "2000"])[
                    "mean_si"
                ],
            Is.EqualTo(served).Within(0.04)
        );

    private static DamageSource SourceOf(PipeData pipe, string model, string lowered = null)
    {
        var settings = new QuakeSettings { Pipes = [pipe], RepairModel = model };
        if (lowered is not null)
            settings = settings with { Coefficients = settings.Coefficients.Add(lowered, 0.1) };
        return new(InpFile.Parse(Models.OnePipe), settings);
    }

    /// <summary>Within four standard errors of a Poisson mean.</summary>
    private static void AssertMean(int total, double expected) =>
        Assert.That((double)total / Draws, Is.EqualTo(expected).Within(4 * Math.Sqrt(expected / Draws)));

    private string[] Station(string rows) =>
        [
            Places.Fixture("hazard/one-station.inp"),
            "--pga",
            "0.5",
            "--facilities",
            Write("facilities.csv", "id,median_g,beta,station,pga_g\n" + rows.Replace('|', '\n')),
        ];
}
