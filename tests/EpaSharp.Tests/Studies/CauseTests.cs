using System.Numerics;
using EpaSharp.Inp;
using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Tests.Studies;

/// <summary>Every expected value is a closed form.</summary>
internal sealed class CauseTests : ScratchTest
{
    /// <summary>A pump and then 1 km of trunk main. Either's failure stops all water.</summary>
    private const string PumpAndMain = """
        [RESERVOIRS]
        R 10
        [JUNCTIONS]
        A 0 0
        J 0 10
        [PUMPS]
        U R A HEAD lift
        [CURVES]
        lift 20 50
        [PIPES]
        P A J 1000 400 120
        [OPTIONS]
        UNITS LPS

        """;

    /// <summary>
    /// Three customers, each with a source of its own, who draw 20%, 30% and 50% of the demand. H stands above its reservoir. D has
    /// a tank of 78.5 m³, which lasts 2.2 h.
    /// </summary>
    private const string ThreeSupplies = """
        [RESERVOIRS]
        R1 60
        R2 60
        [TANKS]
        T 40 4 0 5 5
        [JUNCTIONS]
        C 0 4
        H 70 6
        D 0 10
        [PIPES]
        PC R1 C 1000 300 120
        PH R2 H 1000 300 120
        PD T D 1000 300 120
        [OPTIONS]
        UNITS LPS

        """;

    private const string Facility = "id,median_g,beta,pga_g\nU,0.5,0.4,0.5\n";

    /// <summary>At the median of its curve, it fails half the time.</summary>
    private static readonly FacilityData Pump = new("U")
    {
        Median = 0.5,
        Beta = 0.4,
        Pga = 0.5,
    };

    private static PipeData Breaking(string id, double chance) =>
        new(id) { RepairRate = -Math.Log(1 - chance), BreakShare = 1 };

    private static QuakeResult Explained(string model, QuakeSettings settings, int? sample = null)
    {
        var study = new QuakeStudy(InpFile.Parse(model), settings with { Threads = 1 });
        var result = study.Run();
        CauseStudy.Explain(study, result, new CauseSettings { SampleSize = sample });
        return result;
    }

    private static CauseShare ShareOf(ServiceResult service, CauseKind kind) =>
        service.Causes.Shares.SingleOrDefault(each => each.Cause.Kind == kind);

    private static bool Covers(Estimate estimate, double truth) => estimate.Low <= truth && truth <= estimate.High;

    private static double[] Charges(int causes, Func<Func<int, bool>, double> loss, int seed = 1)
    {
        double[] LossOf(BigInteger present) => [loss(cause => !(present >> cause).IsEven)];
        var joint = new JointLoss(causes, LossOf(0), LossOf((BigInteger.One << causes) - 1), (present, _) =>
            LossOf(present)
        );
        return [.. joint.Charges(new RandomStream(seed, 1)).Select(byHour => byHour[0])];
    }

    private string[] PumpStudy(params string[] more) =>
        [
            Write("m.inp", PumpAndMain),
            "--facilities",
            Write("f.csv", Facility),
            "--pipes",
            Write("p.csv", "id,repair_rate,break_share\nP,0.1,1\n"),
            .. more,
        ];

    [Test]
    public void PumpThatFailsHalfTheTimeAndMainThatSeldomDoes()
    {
        const double P = 0.5;
        double q = 1 - Math.Exp(-0.1);
        double loss = P + q - P * q;
        var outcome = Epasharp(["quake", .. PumpStudy("--realizations", "4000", "--out", At("out"))]).Succeeded();
        var rows = Csv("out/causes.csv");
        Assert.That(rows.Select(row => row["kind"]), Is.EqualTo(["facility", "trunk-mains"]));
        Assert.That(rows[0]["id"], Is.EqualTo("U"));
        double[] shares = Column("out/causes.csv", "share_of_loss");
        Assert.That(shares, Is.EqualTo([P * (1 - q / 2) / loss, q * (1 - P / 2) / loss]).Within(0.015));
        Assert.That(shares.Sum(), Is.EqualTo(1).Within(1e-7));
        Assert.That(Number(rows[0]["ci95_high"]) - Number(rows[0]["ci95_low"]), Is.InRange(0.01, 0.04));
        Assert.That(Column("out/causes.csv", "si_regained"), Is.EqualTo([P * (1 - q), q * (1 - P)]).Within(0.02));
        Assert.That(
            Column("out/causes.csv", "si_lost").Sum(),
            Is.EqualTo(1 - (double)Summary()["mean_si"]).Within(1e-7)
        );
        Assert.That(outcome.Output, Does.Contain("the failure of pumping station U"));
        Assert.That(File.ReadAllText(At("out/report.html")), Does.Contain("Why service is lost"));
    }

    /// <summary>The pump costs 20% of the demand half the time, and a main of its own the other 80% with a chance of 0.1.</summary>
    [TestCase(3, false)]
    [TestCase(25, false)]
    [TestCase(25, true)]
    [TestCase(1000, false)]
    public void IntervalsCoverAndSharesAreUnbiased(int sample, bool isStratified)
    {
        const int Seeds = 100;
        string model = PumpAndMain + "[RESERVOIRS]\nR2 60\n[JUNCTIONS]\nK 0 40\n[PIPES]\nQ R2 K 1000 300 120\n";
        var settings = new QuakeSettings
        {
            Facilities = [Pump],
            Pipes = [Breaking("Q", 0.1)],
            Realizations = 128,
            IsStratified = isStratified,
        };
        var studies = Enumerable
            .Range(1, Seeds)
            .Select(seed => Explained(model, settings with { Seed = seed }, sample).Service)
            .ToList();
        var pumps = studies.Select(each => ShareOf(each, CauseKind.Facility)).ToList();
        var shares = pumps
            .Select((pump, i) => pump?.Share ?? new Estimate(0, 0, studies[i].Causes.UnseenShare))
            .ToList();
        Assert.That(shares.Count(share => Covers(share, 0.1 / 0.18)), Is.AtLeast(92));
        Assert.That(shares.Average(share => share.Mean), Is.EqualTo(0.1 / 0.18).Within(0.035));
        Assert.That(pumps.Count(pump => pump is null || Covers(pump.SiRegained.Value, 0.1)), Is.AtLeast(92));
        var reasons = studies.Select(each => each.Reasons.Network);
        Assert.That(reasons.Select(each => each.CutOff), Is.All.EqualTo(1));
    }

    /// <summary>
    /// Six pipes of different materials lie in series, so the k that break in a realization have 1/k of its loss each. The
    /// orders are sampled where k is 5 or 6.
    /// </summary>
    [Test]
    public void IntervalsCoverCommonAndRareCausesThatStrikeTogether()
    {
        const int Seeds = 60;
        double[] chances = [0.9, 0.8, 0.8, 0.7, 0.6, 0.05];
        string Pipe(int i) => $"[JUNCTIONS]|J{i + 1} 0 {(i == 5 ? 10 : 0)}|[PIPES]|P{i} J{i} J{i + 1} 1000 300 120|";
        string model = Models.Lines(
            "[RESERVOIRS]|J0 60|" + string.Concat(Enumerable.Range(0, 6).Select(Pipe)) + "[OPTIONS]|UNITS LPS"
        );
        var settings = new QuakeSettings
        {
            Pipes = [.. chances.Select((chance, i) => Breaking($"P{i}", chance) with { Material = (PipeMaterial)i })],
            Realizations = 60,
        };
        double ChanceOf(uint set) =>
            chances.Select((p, i) => (set >> i & 1) == 1 ? p : 1 - p).Aggregate((a, b) => a * b);
        double Exact(int cause) =>
            Enumerable
                .Range(1, 63)
                .Where(set => (set >> cause & 1) == 1)
                .Sum(set => ChanceOf((uint)set) / int.PopCount(set)) / (1 - ChanceOf(0));
        var studies = Enumerable
            .Range(1, Seeds)
            .Select(seed => Explained(model, settings with { Seed = seed }, 40).Service.Causes)
            .ToList();
        foreach (int cause in Enumerable.Range(0, 6))
        {
            Estimate ShareIn(CaseCauses causes) =>
                causes.Shares.SingleOrDefault(each => each.Cause.Id == ((PipeMaterial)cause).Name())?.Share
                ?? new Estimate(0, 0, causes.UnseenShare);
            Assert.That(studies.Count(each => Covers(ShareIn(each), Exact(cause))), Is.AtLeast(55));
            Assert.That(studies.Average(each => ShareIn(each).Mean), Is.EqualTo(Exact(cause)).Within(0.012));
        }
    }

    /// <summary>The pump's failure stops all water from the later hour on, while the two leaks cost 0.1 each at both.</summary>
    [Test]
    public void EachHourIsDividedByItself()
    {
        double[] LossOf(BigInteger present, int hours)
        {
            double ofLeaks = 0.1 * (double)BigInteger.PopCount(present >> 1);
            double[] byHour = [ofLeaks, present.IsEven ? ofLeaks : 1];
            return byHour[..hours];
        }
        var joint = new JointLoss(3, LossOf(0, 2), LossOf(7, 2), LossOf);
        double[][] charges = joint.Charges(new RandomStream(1, 1));
        Assert.That(charges.SelectMany(each => each), Is.EqualTo([0, 0.9, 0.1, 0.05, 0.1, 0.05]).Within(1e-12));
        Assert.That(joint.LossWithout(1), Is.EqualTo([0.1, 1]));
    }

    /// <summary>Cause 0 costs service with either of two others: the glove game, whose values are 2/3, 1/6 and 1/6.</summary>
    [TestCase(4, 1, 1e-12)]
    [TestCase(9, 1500, 0.025)]
    [TestCase(100, 1500, 0.025)]
    public void OrdersGiveShapleysValuesAndNothingToIdleCauses(int causes, int seeds, double tolerance)
    {
        static double Loss(Func<int, bool> has) => has(0) && (has(1) || has(2)) ? 1 : 0;
        var runs = Enumerable.Range(1, seeds).Select(seed => Charges(causes, Loss, seed)).ToList();
        double[] means = [.. Enumerable.Range(0, 3).Select(cause => runs.Average(run => run[cause]))];
        Assert.That(means, Is.EqualTo([2.0 / 3, 1.0 / 6, 1.0 / 6]).Within(tolerance));
        Assert.That(runs.Select(run => run.Sum()), Is.All.EqualTo(1).Within(1e-12));
        Assert.That(runs.Sum(run => run[3..].Sum()), Is.Zero);
    }

    [Test]
    public void ThousandsOfCausesTakeFewSolves()
    {
        int solves = 0;
        double Loss(Func<int, bool> has)
        {
            solves++;
            return has(1234) ? 0.5 : 0;
        }
        Assert.That(Charges(4096, Loss)[1234], Is.EqualTo(0.5));
        Assert.That(solves, Is.AtMost(2 + 4 * 12));
    }

    [Test]
    public void DamageThatHelpsIsChargedNothing() =>
        Assert.That(Charges(2, has => has(0) ? (has(1) ? 0.3 : 0.8) : 0), Is.EqualTo([0.3, 0]));

    [TestCase(2)]
    [TestCase(30)]
    public void PartWithNoSolutionSpoilsTheDivision(int causes)
    {
        double Loss(Func<int, bool> has) =>
            Enumerable.Range(0, causes).Count(has) switch
            {
                0 => 0,
                int count when count == causes => 1,
                _ => double.NaN,
            };
        Assert.That(Charges(causes, Loss), Has.Some.NaN);
    }

    [Test]
    public void FailedDivisionsAreCountedAndWidenTheInterval()
    {
        var result = Explained(
            PumpAndMain,
            new QuakeSettings { CertainDamage = [new DamageEvent("P", DamageKind.Break)], Realizations = 2 }
        );
        DividedLoss Divided(int place, double charge) =>
            new(
                new SampledRealization(place, [1]),
                [LossCause.Fault],
                [
                    [charge],
                ],
                [null]
            );
        CaseCauses Tallied(params DividedLoss[] subsample)
        {
            var tally = new CauseTally(result.Service, hour: 0, isExact: true, onlyCause: null);
            tally.Add(subsample);
            return tally.Result(subsample);
        }
        var half = Tallied(Divided(0, 1), Divided(1, double.NaN));
        Assert.That(
            (half.Divided, half.Failed, half.Shares.Single().Share),
            Is.EqualTo((1, 1, new Estimate(1, 0.5, 1)))
        );
        var none = Tallied(Divided(0, double.NaN)).Shares.Single();
        Assert.That((none.Cause, none.Share.Mean), Is.EqualTo((LossCause.Undivided, 1)));
    }

    [Test]
    public void EachReasonAndTheIntactModelsLack([Values] Treatment treatment)
    {
        var settings = new QuakeSettings
        {
            CertainDamage = [new DamageEvent("PC", DamageKind.Break)],
            Treatments = [treatment],
            Hours = [1, 6],
            Junctions = [new JunctionData("C") { Area = "both" }, new JunctionData("D") { Area = "both" }],
        };
        var result = Explained(ThreeSupplies, settings);
        var (early, late) = (result.Cases[0], result.Cases[1]);
        Assert.That(
            early.Reasons.Nodes.Select(node => node?.Main),
            Is.EqualTo(new Reason?[] { Reason.CutOff, Reason.LowPressure, null })
        );
        Assert.That(late.Reasons.Nodes.Select(node => node.Main), Is.EqualTo(ReasonNames.All));
        var (network, area) = (late.Reasons.Network, late.Reasons.Areas[0]);
        Assert.That(
            new[] { network.CutOff, network.LowPressure, network.EmptyTank },
            Is.EqualTo([0.2, 0.3, 0.5]).Within(1e-4)
        );
        Assert.That(new[] { area.CutOff, area.EmptyTank }, Is.EqualTo([4.0 / 14, 10.0 / 14]).Within(1e-4));
        Assert.That(ShareOf(early, CauseKind.Intact).Share.Mean, Is.EqualTo(0.3 / 0.5).Within(1e-4));
        Assert.That(ShareOf(late, CauseKind.Given).Share.Mean, Is.EqualTo(0.2).Within(1e-4));
        Assert.That(ShareOf(late, CauseKind.Given).SiRegained.Value.Mean, Is.EqualTo(0.2).Within(1e-4));
    }

    /// <summary>
    /// Demand is met as √(p/100 m). The tank gives D about 64 m, and so 80%; once it is empty, a reservoir behind a check valve
    /// gives 25 m, and so 50%. Of the 50% that is lost, 20% was lacking at the strike.
    /// </summary>
    [Test]
    public void ShortfallBeforeATankEmptiesIsNotChargedToIt()
    {
        string model = Models.Lines(
            "[RESERVOIRS]|R 25|[TANKS]|T 63 1 0 5 5|[JUNCTIONS]|D 0 10|[PIPES]|P T D 1 300 120|Q R D 1 300 120 0 CV|[OPTIONS]|UNITS LPS"
        );
        var settings = new QuakeSettings
        {
            CertainDamage = [],
            Treatments = [Treatment.PressureDriven],
            RequiredPressure = 100,
            Hours = [6],
        };
        var node = Explained(model, settings).Service.Reasons.Nodes[0];
        Assert.That(new[] { node.CutOff, node.LowPressure, node.EmptyTank }, Is.EqualTo([0, 0.4, 0.6]).Within(1e-3));
    }

    /// <summary>Each of four equal customers has its own pipe, and each pipe one sure cause, so each cause has a quarter.</summary>
    [Test]
    public void DamageGoesToItsFaultZoneOrMaterial()
    {
        string Branch(int i) =>
            $"[RESERVOIRS]|R{i} 60|[JUNCTIONS]|J{i} 0 10|[PIPES]|P{i} R{i} J{i} 1000 300 120|[COORDINATES]|R{i} 0 0.0{i}|J{i} 0.01 0.0{i}|";
        string model = Write(
            "m.inp",
            Models.Lines(string.Concat(Enumerable.Range(1, 4).Select(Branch)) + "[OPTIONS]|UNITS LPS")
        );
        string zones = Write(
            "z.geojson",
            """
            {"type": "FeatureCollection", "features": [
            {"type": "Feature", "properties": {"break_probability": 1}, "geometry": {"type": "LineString", "coordinates": [[0.005, 0.005], [0.005, 0.015]]}},
            {"type": "Feature", "properties": {"name": "Marsh", "pgd_cm": 300}, "geometry": {"type": "Polygon",
             "coordinates": [[[-0.01, 0.015], [0.02, 0.015], [0.02, 0.025], [-0.01, 0.025], [-0.01, 0.015]]]}}]}
            """
        );
        string pipes = Write(
            "p.csv",
            "id,material,repair_rate,break_share,pgd_cm\nP2,,,1,\nP3,pvc,20,1,\nP4,,,1,300\n"
        );
        Quake("out", model, "--zones", zones, "--crs", "EPSG:4326", "--pipes", pipes, "--realizations", "5");
        Assert.That(
            Csv("out/causes.csv").Select(row => $"{row["kind"]} {row["id"]}"),
            Is.EquivalentTo(["fault crossings", "zone Marsh", "pipes pvc", "zone ground-deformation"])
        );
        Assert.That(Column("out/causes.csv", "share_of_loss"), Is.All.EqualTo(0.25).Within(1e-6));
    }

    [Test]
    public void ReplayedListGoesByElementAndTheTrunkDiameterCanChange()
    {
        string list = Write(
            "d.csv",
            "realization,id,damage\n3,U,out-of-service\n5,U,out-of-service\n5,P,break\n9,,none\n"
        );
        string[] study = [Write("m.inp", PumpAndMain), "--damage", list];
        Quake("out", study);
        Assert.That(Column("out/causes.csv", "share_of_loss"), Is.EqualTo([0.75, 0.25]));
        Assert.That(Column("out/causes.csv", "si_regained"), Is.EqualTo([1.0 / 3, 0]).Within(1e-7));
        Quake("out", [.. study, "--trunk-diameter", "20in"]);
        Assert.That(Csv("out/causes.csv").Select(row => row["id"]), Is.EqualTo(["U", "cast-iron"]));
        Quake("out", [.. study, "--cause-sample", "0"]);
        Assert.That(
            Directory.GetFiles(At("out")).Select(Path.GetFileName),
            Has.None.AnyOf("causes.csv", "reasons.csv")
        );
    }

    /// <summary>The factor on J's demand takes it below zero pressure, and the break cuts off K.</summary>
    [Test]
    public void BrokenDistributionMainsAreACause()
    {
        string model = Models.Lines(
            "[RESERVOIRS]|R 30|[JUNCTIONS]|J 0 10|K 0 30|[PIPES]|P R J 1000 100 120|Q R K 1000 300 120|[OPTIONS]|UNITS LPS"
        );
        var settings = new QuakeSettings
        {
            CertainDamage = [new DamageEvent("Q", DamageKind.Break)],
            Distribution = [new DistributionData("J", 5) { Pressure = 60 }],
        };
        var shares = Explained(model, settings).Service.Causes.Shares;
        Assert.That(shares.Select(each => each.Cause.Kind), Is.EqualTo([CauseKind.Given, CauseKind.Distribution]));
        Assert.That(
            shares.Select(each => each.Share),
            Is.EqualTo([Estimate.Exact(0.75), Estimate.Exact(0.25)])
                .Using<Estimate>((a, b) => Math.Abs(a.Low - b.Low) + Math.Abs(a.High - b.High) < 1e-9)
        );
    }

    [Test]
    public void StudyWithNoLossHasNoCauses()
    {
        Quake("out", Write("m.inp", Models.OnePipe), "--repair-rate", "0", "--realizations", "5");
        Assert.That(Csv("out/causes.csv"), Is.Empty);
        Assert.That(Csv("out/reasons.csv"), Is.Empty);
        Assert.That(File.ReadAllText(At("out/report.html")), Does.Not.Contain("How the water fails"));
    }

    [Test]
    public void ThreadsResumingAndMergingGiveTheSameTables()
    {
        string[] study =
        [
            Write("m.inp", Models.Village),
            "--repair-rate",
            "0.8",
            "--pga",
            "0.6",
            "--pump-fragility",
            "pump-unanchored",
            "--hours",
            "0,3",
            "--cause-sample",
            "9",
        ];
        Quake("whole", [.. study, "--realizations", "40", "--threads", "1"]);
        Quake("resumed", [.. study, "--realizations", "15"]);
        Quake("resumed", [.. study, "--realizations", "40", "--threads", "3"]);
        Quake("a", [.. study, "--realizations", "40", "--shard", "1/2"]);
        Quake("b", [.. study, "--realizations", "40", "--shard", "2/2"]);
        Epasharp("merge", At("a"), At("b"), "--out", At("merged")).Succeeded();
        Assert.That(Column("whole/causes.csv", "subsample"), Is.Not.Empty.And.All.InRange(1, 9));
        foreach (string table in (string[])["causes.csv", "reasons.csv"])
        {
            string whole = File.ReadAllText(At($"whole/{table}"));
            Assert.That(File.ReadAllText(At($"resumed/{table}")), Is.EqualTo(whole));
            Assert.That(File.ReadAllText(At($"merged/{table}")), Is.EqualTo(whole));
        }
    }

    /// <summary>The pump surely fails in one scenario and the main in the other, so the shares are their weights.</summary>
    [Test]
    public void ScenariosAreSummedByWeight()
    {
        string scenarios = Write("s.csv", "name,weight,repair_rate,pga\nshaken,3,0,4\nbroken,1,200,0\n");
        string pump = Write("f.csv", "id,median_g,beta\nU,0.1,0.1\n");
        Quake(
            "out",
            Write("m.inp", PumpAndMain),
            "--scenarios",
            scenarios,
            "--facilities",
            pump,
            "--realizations",
            "5"
        );
        Assert.That(Column("out/causes.csv", "share_of_loss"), Is.EqualTo([0.75, 0.25]));
        Assert.That(Csv("out/scenarios/broken/causes.csv").Single()["kind"], Is.EqualTo("trunk-mains"));
    }

    [Test]
    public void CancellingLeavesTheResultWithoutCauses()
    {
        var settings = new QuakeSettings
        {
            Facilities = [Pump],
            Pipes = [Breaking("P", 0.5)],
            Realizations = 50,
        };
        var study = new QuakeStudy(InpFile.Parse(PumpAndMain), settings);
        var result = study.Run();
        using var cancellation = new CancellationTokenSource();
        Assert.Catch<OperationCanceledException>(() =>
            CauseStudy.Explain(study, result, new CauseSettings(), _ => cancellation.Cancel(), cancellation.Token)
        );
        Assert.That(result.Service.Causes, Is.Null);
    }

    [TestCase("--cause-sample=-1", "cannot be negative")]
    [TestCase("--trunk-diameter=16", "16in")]
    public void BadSettingIsRefusedBeforeAnyWork(string flag, string message)
    {
        var outcome = Epasharp(["quake", .. PumpStudy(flag, "--out", At("out"))]);
        Assert.That((outcome.Status, Directory.Exists(At("out"))), Is.EqualTo((2, false)));
        Assert.That(outcome.Errors, Does.Contain(message));
    }
}
