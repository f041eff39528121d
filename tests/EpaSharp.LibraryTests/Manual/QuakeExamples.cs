using EpaSharp.Files.Definitions;
using EpaSharp.Files.Merging;
using EpaSharp.Files.Quake;
using EpaSharp.Files.Runs;
using EpaSharp.Inp;
using EpaSharp.Model;
using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Risk;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.LibraryTests.Manual;

/// <summary>The examples of docs/library-quake.md, each set beside what its command writes.</summary>
internal sealed class QuakeExamples : LibraryTest
{
    /// <summary>Tables have eight digits.</summary>
    private const double TablePercent = 1e-5;

    private readonly string modelPath = Sample("town/town.inp");
    private readonly string studyPath = Sample("town/study.toml");

    [Test]
    public void StudyAnEarthquake()
    {
        #region Study
        var settings = new QuakeSettings
        {
            Earthquake = new Earthquake { Pgv = 80 },
            Pipes = [new PipeData("P1") { Material = PipeMaterial.WeldedSteel }],
            CertainDamage = [new DamageEvent("P12", DamageKind.Break, Position: 0.4)],
            Junctions =
            [
                new JunctionData("J1") { Area = "Centre", Population = 800 },
                new JunctionData("J2") { Area = "Centre", CriticalName = "Clinic" },
            ],
            Treatments = [Treatment.Giraffe, Treatment.PressureDriven],
            Realizations = 200,
        };
        var study = new QuakeStudy(InpFile.Read(modelPath), settings);

        using var timeout = new CancellationTokenSource(TimeSpan.FromMinutes(5));
        var progress = new Progress<QuakeProgress>(now => Console.WriteLine($"{now.Done} of {now.Expected}"));
        QuakeResult result = study.Run(progress, timeout.Token);

        var (mean, low, high) = result.Service.Si;
        NodeService clinic = result.Service.CriticalNodes[0];
        double peopleWithoutWater = result.Service.PeopleWithoutWater.Mean;
        #endregion
        File.WriteAllText(At("pipes.csv"), "id,material\nP1,welded-steel\n");
        File.WriteAllText(At("damage.csv"), "id,damage,position\nP12,break,0.4\n");
        File.WriteAllText(At("junctions.csv"), "id,area,population,name\nJ1,Centre,800,\nJ2,Centre,,Clinic\n");
        string junctions = At("junctions.csv");
        string[] inputs =
        [
            "--pipes",
            At("pipes.csv"),
            "--damage",
            At("damage.csv"),
            "--areas",
            junctions,
            "--population",
            junctions,
            "--critical",
            junctions,
        ];
        Command([
            "quake",
            modelPath,
            .. inputs,
            .. "--pgv 80 --treatment giraffe,pressure-driven --realizations 200".Split(' '),
            "--out",
            At("out"),
        ]);
        double First(string table, string column) => Column($"out/{table}", column)[0];
        AssertNear(
            [mean, low, high],
            [First("cases.csv", "mean_si"), First("cases.csv", "ci95_low"), First("cases.csv", "ci95_high")]
        );
        AssertNear(
            [clinic.Serviceability.Mean, peopleWithoutWater],
            [First("critical.csv", "serviceability"), First("cases.csv", "people_without_water")]
        );
        AssertNear(result.Cases.Select(each => each.Areas[0].Si.Mean), Column("out/areas.csv", "mean_si"));
        AssertNear(
            result.Service.Nodes.Select(node => node.Serviceability.Mean),
            Column("out/nodes.csv", "serviceability")
        );
        AssertNear(result.Service.Realizations.Select(each => each.Si), Column("out/realizations.csv", "si"));
        AssertNear(
            result.Service.Convergence.Select(point => point.Mean.Low),
            Column("out/convergence.csv", "ci95_low")
        );
        AssertNear(
            result.Cases.SelectMany(each => each.Exceedance).Select(point => point.ChanceAtLeast),
            Column("out/exceedance.csv", "probability_at_least")
        );
        AssertNear(result.Pipes.Select(pipe => pipe.ExpectedRepairs), Column("out/pipes.csv", "expected_repairs"));
    }

    [Test]
    public void TakeOneRealization()
    {
        #region Realization
        var settings = new QuakeSettings { Earthquake = new Earthquake { RepairRate = 0.3 } };
        var seventh = DamagedRealization.Draw(InpFile.Read(modelPath), settings, number: 7, Treatment.Giraffe);
        Network damaged = seventh.Network;
        #endregion
        InpFile.Write(damaged, At("ours.inp"));
        Command(
            "damage",
            modelPath,
            "--repair-rate",
            "0.3",
            "--realization",
            "7",
            "--treatment",
            "giraffe",
            "--out",
            At("theirs.inp")
        );
        Assert.That(File.ReadAllText(At("ours.inp")), Is.EqualTo(File.ReadAllText(At("theirs.inp"))));
        var inStudy = new QuakeStudy(InpFile.Read(modelPath), settings with { Realizations = 7 })
            .Run()
            .Service.Realizations[6];
        Assert.That((seventh.Breaks, seventh.Leaks), Is.EqualTo((inStudy.Breaks, inStudy.Leaks)));
        Assert.That(seventh.Si, Is.EqualTo(inStudy.Si).Within(1e-9));
    }

    [Test]
    public void SumTheRiskOfScenarios()
    {
        #region Risk
        var common = new QuakeSettings { Realizations = 100 };
        RiskScenario[] scenarios =
        [
            new RiskScenario("moderate", common with { Earthquake = new Earthquake { Pgv = 40 } })
            {
                AnnualRate = 0.02,
            },
            new RiskScenario("severe", common with { Earthquake = new Earthquake { Pgv = 150 } })
            {
                AnnualRate = 0.002,
            },
        ];
        RiskResult risk = new RiskStudy(InpFile.Read(modelPath), scenarios).Run();

        double? yearsBetweenBadCuts = risk.Service.Curve[80].ReturnPeriodYears; // Under 80% of demand.
        NodeRisk mostAtRisk = risk.Service.Nodes.MaxBy(node => node.ExpectedAnnualLoss);
        #endregion
        File.WriteAllText(At("list.csv"), "name,annual_rate,pgv\nmoderate,0.02,40\nsevere,0.002,150\n");
        Command("quake", modelPath, "--scenarios", At("list.csv"), "--realizations", "100", "--out", At("out"));
        double[] rates = Column("out/risk.csv", "annual_rate_below");
        AssertNear(risk.Service.Curve.Select(point => point.AnnualRateBelow.Value.Mean), rates);
        Assert.That(rates[80], Is.Positive);
        AssertNear(
            [yearsBetweenBadCuts.Value, mostAtRisk.ExpectedAnnualLoss.Value],
            [1 / rates[80], Column("out/nodes.csv", "expected_annual_loss").Max()]
        );
        AssertNear(risk.Scenarios.Select(each => each.Cases[0].Si.Mean), Column("out/scenarios.csv", "mean_si"));
    }

    [Test]
    public void WriteAResultFolder()
    {
        string folder = At("");
        #region Folder
        var quake = new QuakeDefinition(studyPath)
        {
            Hours = [0, 6],
            Realizations = 20,
            KeepDamage = true,
            Out = Path.Combine(folder, "results"),
        };
        JobOutcome<StudyFindings> outcome = quake.Run();
        ServiceResult worstHour = outcome.Result.Quake.Worst;

        quake.Realizations = 30;
        quake.Run(); // Solves only the last ten.
        #endregion
        Command("quake", studyPath, "--hours", "0,6", "--realizations", "30", "--keep-damage", "--out", At("command"));
        AssertSameTables("command", "results");
        Assert.That((outcome.Status, worstHour.Realizations.Count), Is.EqualTo((JobStatus.Done, 20)));
        AssertNear(
            outcome.Result.Quake.Facilities.SelectMany(each => each.Elements.Select(_ => each.Pga)),
            Column("command/facilities.csv", "pga_g")
        );
    }

    [Test]
    public void DivideAndMerge()
    {
        string folder = At("");
        #region Shards
        for (int number = 1; number <= 3; number++)
        {
            var part = new QuakeDefinition(modelPath)
            {
                RepairRate = 0.3,
                Realizations = 100,
                Shard = new Shard(number, Count: 3),
                Out = Path.Combine(folder, "parts", $"{number}"),
            };
            part.Run();
        }
        var merge = new MergeDefinition(Path.Combine(folder, "parts")) { Out = Path.Combine(folder, "merged") };
        QuakeResult whole = merge.Run().Result.Quake;
        #endregion
        Command("quake", modelPath, "--repair-rate", "0.3", "--realizations", "100", "--out", At("command"));
        AssertSameTables("command", "merged");
        AssertNear(whole.Service.Realizations.Select(each => each.Si), Column("command/realizations.csv", "si"));
    }

    [Test]
    public void WriteADamagedModel()
    {
        string folder = At("");
        var damage = new DamageDefinition(studyPath) { Realization = 7, Out = Path.Combine(folder, "damaged.inp") };
        DamagedRealization written = damage.Run().Result;
        Command("damage", studyPath, "--realization", "7", "--out", At("command.inp"));
        Assert.That(File.ReadAllText(At("damaged.inp")), Is.EqualTo(File.ReadAllText(At("command.inp"))));
        Assert.That((written.Number, written.Treatment), Is.EqualTo((7, (Treatment?)null)));
        Assert.That(written.Network.Nodes, Has.Length.EqualTo(InpFile.Read(At("command.inp")).Nodes.Length));
    }

    private static void AssertNear(IEnumerable<double> actual, double[] table) =>
        Assert.That(actual.ToArray(), Is.EqualTo(table).Within(TablePercent).Percent);
}
