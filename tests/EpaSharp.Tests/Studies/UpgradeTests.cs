using EpaSharp.Inp;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Retrofit;
using MathNet.Numerics.Distributions;

namespace EpaSharp.Tests.Studies;

/// <summary>Facilities, generators and groups of pipes in a retrofit. Expected values are closed forms, but for the town's.</summary>
internal sealed class UpgradeTests : PageTest
{
    /// <summary>A pump and then a main, of which either cuts off all 1,000 people.</summary>
    private const string Pumped = """
        [RESERVOIRS]
        R 0
        [JUNCTIONS]
        M 0 0
        X 0 30
        [PUMPS]
        PU R M HEAD H
        [CURVES]
        H 30 60
        [PIPES]
        A M X 1000 300 120
        [COORDINATES]
        R 0 0
        M 100 0
        X 1100 0
        [OPTIONS]
        UNITS LPS
        """;

    /// <summary>A1 to A3 run straight on to 30 L/s, with the like branch B to 8. C is narrower, and feeds 2.</summary>
    private const string Branched = """
        [RESERVOIRS]
        R 60
        [JUNCTIONS]
        M 0 0
        N 0 0
        X 0 30
        Y 0 8
        Z 0 2
        [PIPES]
        A2 N M 300 300 120
        B N Y 300 300 120
        A1 R M 300 300 120
        A3 N X 300 300 120
        C R Z 300 200 120
        [COORDINATES]
        R 0 0
        M 300 0
        N 600 0
        X 900 20
        Y 600 300
        Z 0 300
        [OPTIONS]
        UNITS LPS
        """;

    /// <summary>At its median shaking, the pump fails half the time.</summary>
    private const string HalfTheTime = "id,median_g,beta,pga_g\nPU,0.4,0.6,0.4";

    private Outcome Retrofit(params string[] args) => Epasharp(["retrofit", .. args, "--out", At("out")]);

    private double Benefit(string id, string kind) =>
        Number(Csv("out/ranking.csv").Single(row => row["id"] == id && row["kind"] == kind)["benefit"]);

    private string[] Cells(string file, string column) => [.. Csv($"out/{file}").Select(row => row[column])];

    private string Breaking(double rate, params string[] pipes) =>
        Write(
            "rates.csv",
            "id,repair_rate,break_share\n" + string.Concat(pipes.Select(id => Invariant($"{id},{rate},1\n")))
        );

    private string[] PumpedStudy(string facilities) =>
        [Write("pumped.inp", Pumped), "--facilities", Write("facilities.csv", facilities), "--facilities-too"];

    private string[] BranchedStudy() =>
        [Write("branched.inp", Branched), "--pipes", Breaking(1, "A1", "A2", "A3", "B", "C")];

    [Test]
    public void PumpThatFailsHalfTheTimeComesBeforeAMainThatSeldomDoes()
    {
        string[] study = PumpedStudy(HalfTheTime);
        Retrofit([.. study, "--pipes", Breaking(0.05, "A"), "--budget", "600000", "--realizations", "6000"])
            .Succeeded();

        // Twice the median leaves the pump failing with Φ(−ln 2/β), and the main keeps a tenth of its rate.
        double secured = 1 - Normal.CDF(0, 0.6, -Math.Log(2));
        double main = Math.Exp(-0.05);
        double strengthened = Math.Exp(-0.005);
        double loss = 1 - 0.5 * main;
        Assert.That(Cells("ranking.csv", "kind"), Is.EqualTo(["pump", "pipe"]));
        Assert.That(Benefit("PU", "pump"), Is.EqualTo((secured - 0.5) * main / loss).Within(0.025));
        Assert.That(Benefit("A", "pipe"), Is.EqualTo(0.5 * (strengthened - main) / loss).Within(0.01));

        double[] gains = Column("out/plan.csv", "gain");
        Assert.That(gains[0], Is.EqualTo((secured - 0.5) * main).Within(0.02));
        Assert.That(gains[1], Is.EqualTo(secured * (strengthened - main)).Within(0.008), "beside the secured pump");
        Assert.That(gains.Sum(), Is.EqualTo((double)Summary()["gain"]).Within(1e-6));

        string[] after =
        [
            "--pipes",
            At("out/strengthened-pipes.csv"),
            "--facilities",
            At("out/strengthened-facilities.csv"),
        ];
        var confirmed = Quake("after", [study[0], .. after, "--realizations", "6000", "--seed", "9"]);
        Assert.That((double)confirmed["mean_si"], Is.EqualTo(secured * strengthened).Within(0.015));
    }

    [Test]
    public void FacilitiesAloneTakeTheUsersCurveAndCosts()
    {
        string[] study = PumpedStudy(
            "id,median_g,beta,pga_g,strengthened_median_g,strengthened_beta\nPU,0.4,0.6,0.4,0.5,0.3"
        );
        var outcome = Retrofit([
                .. study,
                "--costs",
                Write("costs.csv", "id,cost\nPU,70"),
                "--budget",
                "1e9",
                "--realizations",
                "4000",
            ])
            .Succeeded();
        Assert.That(Benefit("PU", "pump"), Is.EqualTo(1 - 2 * Normal.CDF(0, 0.3, Math.Log(0.8))).Within(0.035));
        Assert.That(Benefit("A", "pipe"), Is.Zero);
        Assert.That(Column("out/plan.csv", "cost"), Is.EqualTo([70]));
        Assert.That(outcome.Errors, Does.Contain("generators are not weighed"));
        Assert.That(outcome.Output, Does.Not.Contain("placeholder for"));
    }

    [Test]
    public void GeneratorCuresTheLossOfPowerAndNothingElse()
    {
        string[] study = PumpedStudy(HalfTheTime);
        Retrofit([.. study, "--power-loss", "0.4", "--budget", "100000", "--realizations", "4000"]).Succeeded();
        Assert.That(Benefit("PU", "generator"), Is.EqualTo(0.5 * 0.4 / (1 - 0.5 * 0.6)).Within(0.03));
        Assert.That(Cells("plan.csv", "kind"), Is.EqualTo(["generator"]));

        double Served(string table) =>
            (double)
                Quake(
                    table[..3] + "-quake",
                    study[0],
                    "--facilities",
                    At(table),
                    "--power-loss",
                    "0.4",
                    "--realizations",
                    "4000"
                )["mean_si"];
        Assert.That(Served("facilities.csv"), Is.EqualTo(0.5 * 0.6).Within(0.025));
        Assert.That(Served("out/strengthened-facilities.csv"), Is.EqualTo(0.5).Within(0.025));
    }

    [Test]
    public void PersonDaysFollowTheTimesOfRepairAndOfTheOutage()
    {
        string[] restoration =
        [
            "--population",
            Write("people.csv", "id,population\nX,1000"),
            "--facility-times",
            Write("times.csv", "id,mean_days\nPU,0.5"),
            "--power-outage",
            "3",
            "--realizations",
            "400",
        ];
        string[] study = PumpedStudy(HalfTheTime);
        Retrofit([.. study, .. restoration, "--measure", "person-days", "--budget", "250000"]).Succeeded();

        // A harmed pump costs 500 person-days, and the outage alone 125.
        double secured = Normal.CDF(0, 0.6, -Math.Log(2));
        Assert.That(Benefit("PU", "generator"), Is.EqualTo(0.5 * 125 / 312.5).Within(0.04));
        Assert.That(Benefit("PU", "pump"), Is.EqualTo((0.5 - secured) * 375 / 312.5).Within(0.06));
        Assert.That((double)Summary()["gain"], Is.EqualTo(312.5 - 500 * secured).Within(25));

        double Restored(string name, string table)
        {
            Epasharp(["restore", study[0], "--facilities", At(table), .. restoration, "--out", At(name)]).Succeeded();
            return Column($"{name}/realizations.csv", "person_days_without_water").Average();
        }
        Assert.That(Restored("before", "facilities.csv"), Is.EqualTo((double)Summary()["measure_before"]).Within(1e-3));
        Assert.That(
            Restored("after", "out/strengthened-facilities.csv"),
            Is.EqualTo((double)Summary()["measure_after"]).Within(1e-3)
        );
    }

    [Test]
    public async Task MainIsJudgedWholeAndDescribed()
    {
        Retrofit([
                .. BranchedStudy(),
                "--candidates",
                "mains",
                "--repair-factor",
                "0",
                "--budget",
                "410000",
                "--realizations",
                "4000",
            ])
            .Succeeded();
        double q = Math.Exp(-0.3);
        double served = 0.75 * q * q * q + 0.2 * q * q * q + 0.05 * q;
        // The sum of its three pipes' own benefits would be 0.53.
        Assert.That(
            Benefit("A1..A3", "main"),
            Is.EqualTo((0.75 + 0.2 * q + 0.05 * q - served) / (1 - served)).Within(0.03)
        );
        var step = Csv("out/plan.csv").Single();
        string[] columns = ["id", "from_node", "to_node", "length_m", "present_material", "x", "cost"];
        Assert.That(
            columns.Select(column => step[column]),
            Is.EqualTo(["A1..A3", "R", "X", "900", "cast-iron", "450", "405000"])
        );
        await Open();
        Assert.That(await Find("A2"), Does.Contain("main A1..A3"));
    }

    [TestCase(1000, "A1 A2 A3|B|C")]
    [TestCase(700, "A1 A2|A3|B|C")]
    [TestCase(100, "A1|A2|A3|B|C")]
    public void MainsRunStraightOnUpToTheirLength(double metres, string expected)
    {
        var network = InpFile.Read(Write("branched.inp", Branched));
        var inventory = new PipeInventory(network, []);
        var mains = new Mains(network, inventory, [0, 1, 2, 3, 4]).Find(metres);
        var names = mains.Select(main => string.Join(' ', main.Pipes.Select(pipe => inventory.Pipes[pipe].Pipe.Id)));
        Assert.That(names, Is.EquivalentTo(expected.Split('|')));
    }

    [Test]
    public void RingOfLikePipesIsOneMain()
    {
        const string Ring =
            "[RESERVOIRS]\nR 50\n[JUNCTIONS]\nA 0 1\nB 0 1\nC 0 1\n[PIPES]\nF R A 10 300 100\n"
            + "AB A B 10 100 100\nBC B C 10 100 100\nCA C A 10 100 100";
        var network = InpFile.Read(Write("ring.inp", Ring));
        var mains = new Mains(network, new PipeInventory(network, []), [0, 1, 2, 3]).Find(1000);
        Assert.That(mains.Select(main => main.Pipes.Length), Is.EquivalentTo([1, 3]));
    }

    [TestCase("--groups", "id,group|B,side|C,side|A1,", "", "group")]
    [TestCase(
        "--pipes",
        "id,break_share,PROJECT|A1,1,|A2,1,|A3,1,|B,1,side|C,1,side",
        "--candidates groups --field group=PROJECT",
        "group"
    )]
    [TestCase("--areas", "id,area|Y,side|Z,side", "--candidates areas", "area")]
    public void GroupsComeFromATableARegisterOrAreas(string flag, string table, string more, string kind)
    {
        string[] study = flag == "--pipes" ? [BranchedStudy()[0], "--repair-rate", "1"] : BranchedStudy();
        string[] others = more.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var outcome = Retrofit([
                .. study,
                flag,
                Write("table.csv", Models.Lines(table)),
                .. others,
                "--repair-factor",
                "0",
                "--realizations",
                "2000",
            ])
            .Succeeded();
        double q = Math.Exp(-0.3);
        double regained = (0.2 * q * q + 0.05) * (1 - q);
        Assert.That(Benefit("side", kind), Is.EqualTo(regained / (1 - 0.95 * q * q * q - 0.05 * q)).Within(0.015));
        Assert.That(Cells("candidate-pipes.csv", "id"), Is.EqualTo(["B", "C"]));
        Assert.That(outcome.Errors, Does.Contain("not weighed: 3 pipes"));
    }

    [Test]
    public void PipeThatIsNeverSparedIsNotCreditedWithItsWholeZone()
    {
        const string Model =
            "[RESERVOIRS]\nR 60\n[JUNCTIONS]\nX 0 30\nY 0 10\n[PIPES]\nA R X 2000 300 120\nB R Y 2000 300 120\n"
            + "[COORDINATES]\nR 0 0\nX 0.01 0\nY 0 0.01\n[OPTIONS]\nUNITS LPS";
        const string Zone = """
            {"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {"liquefaction": 0.3, "pgd_cm": 100},
            "geometry": {"type": "Polygon", "coordinates": [[[-1, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]]]}}]}
            """;
        Retrofit(
                Write("two.inp", Model),
                "--crs",
                "EPSG:4326",
                "--zones",
                Write("zone.geojson", Zone),
                "--realizations",
                "300"
            )
            .Succeeded();
        // Each expects 22 repairs if the zone liquefies, so both then break. Sparing one regains its own share of the demand.
        Assert.That(Benefit("A", "pipe"), Is.EqualTo(0.75).Within(1e-6));
        Assert.That(Benefit("B", "pipe"), Is.EqualTo(0.25).Within(1e-6));
    }

    [TestCase("", 0)]
    [TestCase("--hours 6", 6)]
    [TestCase("--at-hour 24", 24)]
    [TestCase("--hours 0,6,12 --at-hour 6", 6)]
    public void HourIsTheChosenOne(string flags, double hour)
    {
        // The tank holds 12 hours of the demand, so the pump is missed only after that.
        Write("stored.inp", Pumped + "\n[TANKS]\nT 40 4 0 4 20.31 0\n[PIPES]\nB T X 10 300 120");
        string study = Write(
            "study.toml",
            "model = 'stored.inp'\nhours = [0, 6, 24]\nfacilities = 'facilities.csv'\nfacilities_too = true"
        );
        Write("facilities.csv", HalfTheTime);
        Retrofit([study, "--realizations", "100", .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)])
            .Succeeded();
        Assert.That((double)Summary()["hour"], Is.EqualTo(hour));
        Assert.That(Benefit("PU", "pump"), hour > 12 ? Is.GreaterThan(0.5) : Is.Zero);
    }

    [Test]
    public void TownsPlanAtOneDaySecuresItsPump()
    {
        string study = Path.Combine(Places.Root, "networks", "town", "study.toml");
        Retrofit(
                study,
                "--hours",
                "24",
                "--facilities-too",
                "--candidates",
                "areas",
                "--budget",
                "200000",
                "--realizations",
                "64"
            )
            .Succeeded();
        var step = Csv("out/plan.csv").Single();
        Assert.That(step["id"], Is.EqualTo("S1-pump-1"));
        Assert.That(Number(step["gain_ci95_low"]), Is.Positive);
    }

    [Test]
    public void IntervalsOfPairedGainsCoverTheTruth([Values(0.03, 0.5)] double touched, [Values(8, 1000)] int most)
    {
        // A touched realization gains 0.05, and one in ten of them gains 0.8.
        double truth = touched * (0.9 * 0.05 + 0.1 * 0.8);
        var random = new Random(1);
        bool Covers()
        {
            int count = Enumerable.Range(0, 400).Count(_ => random.NextDouble() < touched);
            double[] gains =
            [
                .. Enumerable.Range(0, Math.Min(count, most)).Select(_ => random.NextDouble() < 0.1 ? 0.8 : 0.05),
            ];
            var estimate = PairedGain.Of(gains, count, 400, largestGain: 1);
            return estimate.Low <= truth && truth <= estimate.High;
        }
        Assert.That(Enumerable.Range(0, 400).Count(_ => Covers()), Is.GreaterThanOrEqualTo(372));
    }

    [TestCase("id,median_g,beta,pga_g,cost|PU,0.4,0.6,0.4,-5", "", "facilities.csv:2: .*cost of PU must be above 0")]
    [TestCase(
        "id,fragility,pga_g,strengthened_fragility|PU,pump-anchored,0.4,tank-wood",
        "",
        "facilities.csv:2: .*no pump's curve"
    )]
    [TestCase("id,power_loss|PU,40", "", "facilities.csv:2: .*between 0 and 1")]
    [TestCase("id,power_loss|R,0.5", "", "facilities.csv:2: .*not a pump")]
    [TestCase("id,power_loss|PU,0.5", "--measure person-days", "nobody lives.*--population")]
    [TestCase("id,power_loss|PU,0.5", "--target-beta 2", "--facilities-too.*benefit or person-days")]
    [TestCase("id,power_loss|PU,0.5", "--candidates areas", "Give --areas")]
    [TestCase("id,power_loss|PU,0.5", "--candidates groups", "no pipe is in a group")]
    public void BadInputIsRefused(string facilities, string flags, string message)
    {
        var outcome = Retrofit([
            .. PumpedStudy(Models.Lines(facilities)),
            .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries),
        ]);
        Assert.That(outcome.Status, Is.EqualTo(2));
        Assert.That(outcome.Errors, Does.Match(message));
    }
}
