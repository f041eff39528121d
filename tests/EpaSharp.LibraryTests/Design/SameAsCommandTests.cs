using EpaSharp.Files.Definitions;
using EpaSharp.Files.Design;
using EpaSharp.Inp;
using EpaSharp.Model;
using EpaSharp.Studies.Design;
using EpaSharp.Studies.Reliability;

namespace EpaSharp.LibraryTests.Design;

/// <summary>Each step is run as a command, as a definition and as a study, and all three must agree.</summary>
internal sealed class SameAsCommandTests : DesignLibraryTest
{
    /// <summary>Tables hold eight digits.</summary>
    private const double TablePercent = 1e-5;

    [Test]
    public void Demand()
    {
        File.WriteAllText(At("facilities.csv"), "name,count,allowance_l_d,node\nSchool,400,15,C");
        File.WriteAllText(At("areas.csv"), "id,area_ha\nA,1\nB,3\nC,2");
        Run(
            "demand --population 5000 --growth 2% --livestock 300 --peak-formula flow",
            "--facilities",
            At("facilities.csv"),
            "--spread",
            At("areas.csv"),
            "--out",
            At("command.inp")
        );
        new DemandDefinition(SquarePath)
        {
            Population = 5000,
            Growth = 0.02,
            Livestock = 300,
            PeakFormula = PeakFormula.Flow,
            Facilities = At("facilities.csv"),
            Spread = At("areas.csv"),
            Out = At("definition.inp"),
        }.Run();
        var settings = new DemandSettings
        {
            Population = 5000,
            Growth = 0.02,
            PeakFormula = PeakFormula.Flow,
            OtherConsumers = [new Consumer("Livestock", 300, 50), new Consumer("School", 400, 15, "C")],
            JunctionWeights = [("A", 1), ("B", 3), ("C", 2)],
        };
        AssertSameModels(new DemandStudy(Square, settings).Run().Network);
    }

    [Test]
    public void Size()
    {
        Run(
            "size --cost-law 5,300,1.2 --fixed AB --storeys 3 --hydrants B,C --hydrant-diameter 150 --effort 0.02 --seed 7",
            "--out",
            At("command.inp")
        );
        var outcome = new SizeDefinition(SquarePath)
        {
            CostLaw = Law,
            Fixed = ["AB"],
            Storeys = 3,
            Hydrants = ["B", "C"],
            HydrantDiameter = 150,
            Effort = 0.02,
            Seed = 7,
            Out = At("definition.inp"),
        }.Run();
        var limits = new DesignLimits
        {
            MinPressure = 26,
            Fires =
            [
                ["B"],
                ["C"],
            ],
            HydrantDiameter = 150,
        };
        var settings = new SizingSettings
        {
            Sizes = Sizes,
            FixedPipes = ["AB"],
            Limits = limits,
            Effort = 0.02,
            Seed = 7,
        };
        var result = new SizingStudy(Square, settings).Run();
        AssertSameModels(result.Network);
        Assert.That(outcome.Result.Pipes, Is.EqualTo(result.Pipes));
    }

    [Test]
    public void Layout()
    {
        Run(
            "layout --cost-law 5,300,1.2 --diameters 100,150,200,250 --repair-rate 0.05 --min-pressure 12 --correlation 0.3 --target-beta 1",
            "--report",
            At("command"),
            "--out",
            At("command.inp")
        );
        new LayoutDefinition(SquarePath)
        {
            CostLaw = Law,
            Diameters = [100, 150, 200, 250],
            RepairRate = 0.05,
            MinPressure = 12,
            Correlation = 0.3,
            TargetBeta = 1,
            Report = At("definition"),
            Out = At("definition.inp"),
        }.Run();
        var settings = new LayoutSettings
        {
            Sizes = [Law.Price(250), Law.Price(100), Law.Price(150), Law.Price(200)],
            Reliability = new ReliabilitySettings { MinPressure = 12, Correlation = 0.3 },
            TargetBeta = 1,
        };
        var result = new LayoutStudy(Square, Quake, settings).Run();
        AssertSameTables("command", "definition");
        AssertSameModels(result.Design.Network);
        AssertColumn("curve.csv", "cost", result.Curve.Select(design => design.Cost));
        AssertColumn("curve.csv", "min_beta", result.Curve.Select(design => design.Beta));
    }

    [Test]
    public void Verify()
    {
        Run("verify --min-velocity 0 --pressure-class 6 --fire-flow 10", "--out", At("command"));
        var outcome = new VerifyDefinition(SquarePath)
        {
            MinVelocity = 0,
            PressureClass = 6,
            FireFlow = 10,
            Out = At("definition"),
        }.Run();
        var limits = DesignLimits.Recommended with { MinVelocity = 0, FireFlow = 10 };
        var result = new VerificationStudy(
            Square,
            new VerificationSettings { Limits = limits, PressureClassBar = 6 }
        ).Run();
        AssertSameTables("command", "definition");
        Assert.That(outcome.Result.Findings, Is.EqualTo(result.Findings));
        AssertColumn("hydrants.csv", "available_flow_l_s", result.Fires.Select(fire => fire.AvailableFlow.Value));
        AssertColumn("nodes.csv", "static_pressure_m", result.Junctions.Select(junction => junction.Static.Value));
        AssertColumn("pipes.csv", "velocity_m_s", result.Pipes.Select(pipe => pipe.AtPeak));
    }

    [Test]
    public void HardyCross()
    {
        Directory.CreateDirectory(At("command"));
        Directory.CreateDirectory(At("definition"));
        File.WriteAllText(At("flows.csv"), "id,flow_l_s\nRA,20\nRB,10\nAC,8\nBC,2\nAB,2");
        Run("hardy-cross --iterations 3", "--flows", At("flows.csv"), "--out", At("command/working.csv"));
        new HardyCrossDefinition(SquarePath)
        {
            Iterations = 3,
            Flows = At("flows.csv"),
            Out = At("definition/working.csv"),
        }.Run();
        var flows = new Dictionary<string, double>
        {
            ["RA"] = 20,
            ["RB"] = 10,
            ["AC"] = 8,
            ["BC"] = 2,
            ["AB"] = 2,
        };
        var settings = new HardyCrossSettings { MaxIterations = 3, FirstFlows = flows.ToImmutableDictionary() };
        var result = new HardyCrossStudy(Square, settings).Run();
        AssertSameTables("command", "definition");

        // The working is made again each time that it is read, so it is read twice.
        var rows = result.Working.SelectMany(loop => loop.Pipes);
        AssertColumn("working.csv", "head_loss_m", rows.Select(pipe => pipe.HeadLoss));
        AssertColumn("working.csv", "new_flow_l_s", rows.Select(pipe => pipe.NewFlow));
    }

    [Test]
    public void SizingThatMissesItsLimitsGivesTheNearestAndWritesNothing()
    {
        // The reservoir stands at 40 m, so no pipe gives 45.
        var outcome = new SizeDefinition(SquarePath)
        {
            CostLaw = Law,
            MinPressure = 45,
            Effort = 0.01,
            Out = At("sized.inp"),
        }.Run();
        Assert.That(outcome.Status, Is.EqualTo(JobStatus.Failed));
        Assert.That(outcome.Result.Failures.Select(failure => failure.Id), Is.EquivalentTo("A B C".Split(' ')));
        Assert.That(At("sized.inp"), Does.Not.Exist);
    }

    [Test]
    public void PropertiesReadWhatWasSetAsText()
    {
        var size = new SizeDefinition(SquarePath);
        size.Set("min_pressure", "100ft");
        size.Set("max_velocity", "10ft/s");
        size.Set("diameters", "4in,150");
        size.Set("cost_law", "5,300,1.2");
        size.Set("storeys", "floors.csv");
        double?[] read = [size.MinPressure, size.MaxVelocity, .. size.Diameters];
        Assert.That(read, Is.EqualTo(new[] { 30.48, 3.048, 101.6, 150 }).Within(1e-9));
        Assert.That(size.CostLaw, Is.EqualTo(Law));
        Assert.That(size.Storeys, Is.Null);
        Assert.That(size.StoreysTable, Is.EqualTo("floors.csv"));
    }

    private void Run(string words, params string[] more) =>
        Command(["design", .. words.Split(' '), SquarePath, .. more]);

    private void AssertSameModels(Network ofStudy)
    {
        InpFile.Write(ofStudy, At("study.inp"));
        string expected = File.ReadAllText(At("command.inp"));
        Assert.That(File.ReadAllText(At("definition.inp")), Is.EqualTo(expected));
        Assert.That(File.ReadAllText(At("study.inp")), Is.EqualTo(expected));
    }

    private void AssertColumn(string table, string column, IEnumerable<double> ofStudy) =>
        Assert.That(ofStudy, Is.Not.Empty.And.EqualTo(Column($"command/{table}", column)).Within(TablePercent).Percent);
}
