using EpaSharp.Files.Quake;
using EpaSharp.Inp;
using EpaSharp.Model;
using EpaSharp.Studies.Damage;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Serviceability;
using EpaSharp.Tools.Cities;

namespace EpaSharp.Tests.Studies;

internal sealed class MonteCarloTests : ScratchTest
{
    private static readonly string[] TownStudy = [Places.Town(), "--repair-rate", "0.4", "--realizations", "200"];

    [Test]
    public void TablesDependOnTheSeedAndNotOnTheThreads([Values("giraffe", "pressure-driven")] string treatment)
    {
        string[] study =
        [
            Places.Town(),
            "--repair-rate",
            "0.4",
            "--tolerance",
            "0.02",
            "--treatment",
            treatment,
            FewCauses,
        ];
        Quake("one", [.. study, "--threads", "1"]);
        Quake("three", [.. study, "--threads", "3"]);
        Quake("other", [.. study, "--seed", "2"]);
        AssertSameTables("one", "three");
        Assert.That(File.ReadAllText(At("other/nodes.csv")), Is.Not.EqualTo(File.ReadAllText(At("one/nodes.csv"))));
    }

    [Test]
    public void ResultsHoldWithOtherVectorInstructions(
        [Values("DOTNET_EnableHWIntrinsic=0", "DOTNET_EnableAVX2=0", "DOTNET_MaxVectorTBitWidth=512")] string setting
    )
    {
        string[] study = [Places.Town(), "--repair-rate", "0.4", "--realizations", "30", FewCauses];
        Quake("usual", study);
        Execute(
                [Places.Program, "quake", .. study, "--out", At("other")],
                null,
                (setting.Split('=')[0], setting.Split('=')[1])
            )
            .Succeeded();
        Assert.That(
            Column("other/realizations.csv", "si"),
            Is.EqualTo(Column("usual/realizations.csv", "si")).Within(1e-6)
        );
    }

    [Test]
    public void KeptDamageReplaysToTheSameTables()
    {
        Quake(
            "first",
            [
                .. TownStudy,
                "--keep-damage",
                "--damage",
                Write("certain.csv", "id,damage\nT1,out-of-service\nP40,joint-tear\n"),
            ]
        );
        Quake("replay", Places.Town(), "--damage", At("first/damage.csv"));
        AssertSameTables("first", "replay");
        Assert.That(Csv("first/damage.csv").Count(row => row["id"] == "T1"), Is.EqualTo(200));
    }

    /// <summary>Any break cuts the only customer off, so the mean is the chance of none.</summary>
    [Test]
    public void MeanAndIntervalMatchTheClosedForm()
    {
        var summary = Quake(
            "out",
            Write("model.inp", Models.OnePipe),
            "--pipes",
            Write("pipes.csv", "id,repair_rate,break_share\nP,0.5,1\n")
        );
        double served = Math.Exp(-0.5),
            halfWidth = ((double)summary["ci95_high"] - (double)summary["ci95_low"]) / 2;
        Assert.That((double)summary["mean_si"], Is.EqualTo(served).Within(0.017));
        Assert.That(halfWidth, Is.InRange(0.00999, 0.01));
        Assert.That((int)summary["realizations"], Is.EqualTo(served * (1 - served) * 196 * 196).Within(3).Percent);
        Assert.That((bool)summary["converged"]);
    }

    [Test]
    public void UndamagedRealizationsDoNotStopAStudyEarly()
    {
        Assert.That(
            (int)Quake("out", Write("model.inp", Models.OnePipe), "--repair-rate", "1e-9")["realizations"],
            Is.EqualTo(300)
        );
        // Clopper and Pearson's bound for no loss in n trials is the chance p at which pⁿ = 0.025.
        double low = Math.Pow(0.025, 1.0 / 300);
        double[] everywhere =
        [
            (double)Summary()["ci95_low"],
            Column("out/nodes.csv", "ci95_low")[0],
            Column("out/cases.csv", "ci95_low")[0],
            Column("out/convergence.csv", "ci95_low")[^1],
        ];
        Assert.That(everywhere, Is.All.EqualTo(low).Within(1e-6));
    }

    /// <summary>One main with 0.01005 expected breaks holds with the chance e^−0.01005 = 0.99.</summary>
    [Test]
    public void RareLossOfOneMainIsCoveredOverFortySeeds()
    {
        var model = InpFile.Parse(Models.OnePipe);
        var settings = new QuakeSettings { Pipes = [new("P") { RepairRate = 0.01005, BreakShare = 1 }], Threads = 1 };
        Estimate[] found =
        [
            .. Enumerable
                .Range(1, 40)
                .Select(seed => new QuakeStudy(model, settings with { Seed = seed }).Run().Service.Si),
        ];
        Assert.That(found.Count(si => si.Low <= 0.99 && 0.99 <= si.High), Is.GreaterThanOrEqualTo(38));
        Assert.That(found.Select(si => si.Low), Is.All.LessThan(0.999));
    }

    [Test]
    public void WaterLostHasNoUpperEndUntilSomeIsSeen()
    {
        var study = new QuakeStudy(InpFile.Parse(Models.OnePipe), new() { Earthquake = new() { RepairRate = 1e-9 } });
        Assert.That(study.Run().Service.WaterLost, Is.EqualTo(new Estimate(0, 0, double.PositiveInfinity)));
    }

    /// <summary>One in so many fails at 6 h, and as many others at 12 h. The tolerance is 0.01.</summary>
    [TestCase(50, false)]
    [TestCase(150, true)]
    public void FailuresAtLaterHoursAreCountedAndCanDenyConvergence(int oneIn, bool hasConverged)
    {
        var study = new QuakeStudy(
            InpFile.Parse(Models.OnePipe),
            new()
            {
                Earthquake = new() { RepairRate = 1 },
                Hours = [0, 6, 12],
            }
        );
        var tally = study.NewTally();
        while (!study.Stopping.IsMet(tally))
        {
            int number = tally.Count + 1;
            foreach (var (i, each) in tally.Cases.Index())
            {
                bool fails = i > 0 && number % oneIn == 10 * i;
                each.Add(new(number, 0, 0, fails ? double.NaN : 1, fails ? "link P does not settle" : null), [0, 0]);
            }
        }
        var result = study.Summarize(tally);
        var summary = QuakeSummary.Of([], result);
        Assert.That(tally.Count, Is.InRange(301, 310), "Failures must not keep the study running.");
        Assert.That((int)summary["failed"], Is.EqualTo(2 * 300 / oneIn));
        Assert.That((bool)summary["converged"], Is.EqualTo(hasConverged));
        Assert.That(
            result.Warnings.Count(warning => warning.Contains("more than the tolerance")),
            Is.EqualTo(hasConverged ? 0 : 2)
        );
    }

    [Test]
    public void ShortfallOfTheIntactModelIsSaidFirst()
    {
        var outcome = Epasharp(
            "quake",
            Write("model.inp", Models.OnePipe + Models.Lines("[JUNCTIONS]|Hill 70 30|[PIPES]|Q J Hill 10 100 100")),
            "--repair-rate",
            "0.1",
            "--out",
            At("out")
        );
        Assert.That(outcome.Succeeded().Output, Does.StartWith("The intact model is not fully served"));
        Assert.That(((double)Summary()["intact_si"], outcome.Errors.Contains("Hill")), Is.EqualTo((0.25, true)));
    }

    /// <summary>The incremental search and refactoring must end where starting afresh after every removal ends.</summary>
    [Test]
    public void ShortcutsChangeNoAnswer([Range(1, 10)] int realization)
    {
        var study = new QuakeStudy(
            CityBuilder.Build(CityPlan.Taipei.Resized(2000)),
            new() { Earthquake = new() { RepairRate = 0.1 * realization } }
        );
        DamagedNetwork quick = new(study.Intact),
            plain = new(study.Intact);
        quick.ApplyDamage(study.Damage.Draw(realization));
        quick.Treat(Treatment.Giraffe);
        plain.ApplyDamage(study.Damage.Draw(realization));
        while (true)
        {
            plain.Connectivity.RemoveUnreached();
            plain.State.RestartFlows();
            Assert.That(plain.Solver.Solve().IsBalanced);
            int lowest = Enumerable
                .Range(0, plain.State.Graph.NodeCount)
                .Where(plain.State.Graph.IsJunction)
                .MinBy(plain.State.Pressure);
            if (plain.State.Pressure(lowest) >= DamagedNetwork.Negative)
                break;
            plain.State.Remove(lowest);
        }
        Assert.That(
            study.Customers.Nodes.Where(node => quick.State.IsRemoved[node]),
            Is.EqualTo(study.Customers.Nodes.Where(node => plain.State.IsRemoved[node]))
        );
    }

    [Test]
    public void FlowsBalanceAtEveryJunctionOfADamagedNetwork(
        [Values] Treatment treatment,
        [Range(1, 4)] int realization
    )
    {
        var study = new QuakeStudy(
            InpFile.Read(Places.Town()),
            new()
            {
                Earthquake = new() { RepairRate = 0.3 * realization },
                Treatments = [treatment],
            }
        );
        var damaged = new DamagedNetwork(study.Intact);
        damaged.ApplyDamage(study.Damage.Draw(realization));
        Assert.That(damaged.Treat(treatment).IsBalanced);
        damaged.Solver.SettleFlows();
        var state = damaged.State;
        // Where air has entered, partial-flow chokes the outflow to within 0.1% of the inflow.
        double Allowed(int node) =>
            1e-4
            + (
                treatment == Treatment.PartialFlow && state.Penalty[node] > 0
                    ? 1e-3 * state.Graph.LinksAt(node).ToArray().Sum(link => Math.Abs(state.Flow[link])) / 2
                    : 0
            );
        Assert.That(
            Enumerable
                .Range(0, state.Graph.NodeCount)
                .Where(state.Graph.IsJunction)
                .Select(node => Math.Abs(state.NetInflow(node) - state.Outflow(node)) / Allowed(node)),
            Is.All.LessThan(1)
        );
    }

    [Test]
    public void StudyReportsProgressAndCanBeCancelled()
    {
        using var stop = new CancellationTokenSource();
        var study = new QuakeStudy(
            InpFile.Read(Places.Town()),
            new() { CertainDamage = [new("P9", DamageKind.Break)], Realizations = 10_000_000 }
        );
        Assert.Throws<OperationCanceledException>(() => study.Run(new StopAfter(50, stop), stop.Token));
    }

    [Test]
    public void SyntheticCityHasTheCountsOfTaipeiAndIsFullyServed()
    {
        var city = CityBuilder.Build(CityPlan.Taipei);
        Assert.That(
            new[]
            {
                city.Nodes.Length,
                city.Links.Count(link => link is Pipe),
                city.Links.Count(link => link is Pump),
                city.Nodes.Count(node => node is Tank),
                city.Nodes.Select(node => node.Tag).OfType<string>().Distinct().Count(),
            },
            Is.EqualTo(new[] { 28_508, 29_375, 199, 30, 10 })
        );
        Assert.That(
            new QuakeStudy(city, new() { CertainDamage = [], Treatments = [Treatment.PressureDriven] })
                .Run()
                .Service.Si.Mean,
            Is.EqualTo(1)
        );
    }

    private sealed class StopAfter(int count, CancellationTokenSource stop) : IProgress<QuakeProgress>
    {
        public void Report(QuakeProgress value)
        {
            if (value.Done == count)
                stop.Cancel();
        }
    }
}
