#region Namespaces
using EpaSharp.Files.Checking;
using EpaSharp.Files.Definitions;
using EpaSharp.Files.Models;
using EpaSharp.Inp;
using EpaSharp.Model;
using EpaSharp.Results;
using EpaSharp.Simulating;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Text;
#endregion

namespace EpaSharp.LibraryTests.Manual;

/// <summary>The examples of docs/library.md. Each region is one of its C# blocks.</summary>
internal sealed class LibraryExamples : LibraryTest
{
    private readonly string modelPath = Sample("town/town.inp");

    [Test]
    public void LoadChangeAndSave()
    {
        string folder = At("");
        #region Change
        Network town = InpFile.Read(modelPath);
        Network narrowed = town.With((Pipe)town.GetLink("P1") with { Diameter = 150 });

        double before = Simulation.Solve(town).GetLink("P1").HeadLossMetres;
        double after = Simulation.Solve(narrowed).GetLink("P1").HeadLossMetres;

        InpFile.Write(narrowed.ConvertTo(FlowUnits.Gpm), Path.Combine(folder, "narrowed.inp"));
        #endregion
        Assert.That(Math.Abs(after), Is.GreaterThan(Math.Abs(before)));
        Assert.That(
            ((Pipe)InpFile.Read(At("narrowed.inp")).GetLink("P1")).Diameter,
            Is.EqualTo(150 / 25.4).Within(1e-6)
        );
    }

    [Test]
    public void BuildInCode()
    {
        #region Build
        var network = new Network
        {
            Options = new HydraulicOptions { FlowUnits = FlowUnits.Lps },
            Nodes =
            [
                new Reservoir("Lake", Head: 60),
                new Junction("Farm", Elevation: 10) { Demands = [new Demand(20)] },
            ],
            Links = [new Pipe("Main", "Lake", "Farm", Length: 1000, Diameter: 200, Roughness: 120)],
        };
        double pressure = Simulation.Solve(network).GetNode("Farm").PressureMetres; // 47.3
        #endregion
        double hazenWilliamsLoss = 10.667 * 1000 * Math.Pow(0.02 / 120, 1.852) / Math.Pow(0.2, 4.871);
        Assert.That(pressure, Is.EqualTo(50 - hazenWilliamsLoss).Within(0.01).And.EqualTo(47.3).Within(0.05));
    }

    [Test]
    public void AddARule()
    {
        #region Rule
        var saveByDay = new Rule(
            "save-by-day",
            Premises:
            [
                Premise.OnClockTime(Relation.AtLeast, new TimeOnly(8, 0)),
                Premise.OnClockTime(Relation.Below, new TimeOnly(20, 0)),
                Premise.OnNode("T1", RuleVariable.Level, Relation.Above, 3),
            ],
            Then: [new LinkAction("S1-pump-1", LinkStatus.Closed)]
        )
        {
            Else = [new LinkAction("S1-pump-1", LinkStatus.Open)],
        };
        Network town = InpFile.Read(modelPath) with { Rules = [saveByDay] };
        #endregion
        var simulation = new Simulation(town);
        var levels = new List<double>();
        while (simulation.Step())
        {
            if (simulation.IsReportTime && simulation.Time.Hours % 4 == 0)
                levels.Add(simulation.GetNode("T1").PressureMetres);
        }
        // Every fourth hour in EPANET 2.3.5, with this rule typed into the town's file.
        double[] epanet = [4.000, 2.692, 2.835, 2.929, 2.666, 4.506, 6.072];
        Assert.That(levels, Is.EqualTo(epanet).Within(0.002));
    }

    [Test]
    public void StepThroughTime()
    {
        #region Step
        var simulation = new Simulation(InpFile.Read(modelPath));
        var tankLevels = new Dictionary<TimeSpan, double>();
        while (simulation.Step())
        {
            if (simulation.IsReportTime)
                tankLevels[simulation.Time] = simulation.GetNode("T1").PressureMetres;
        }
        #endregion
        Assert.That(tankLevels, Has.Count.EqualTo(25));
        Assert.That(tankLevels[TimeSpan.Zero], Is.EqualTo(4).Within(1e-9));
    }

    [Test]
    public void ChangeAsItRuns()
    {
        #region Session
        var session = new Session(InpFile.Read(modelPath));
        var tankLevels = new List<double>();
        do
        {
            if (session.Time == TimeSpan.FromHours(6))
            {
                session.Operate(new LinkAction("S1-pump-1", LinkStatus.Closed));
                session.Set((Pipe)session.ModelLink("P1") with { Diameter = 200 });
            }
            session.Solve();
            if (session.IsReportTime)
                tankLevels.Add(session.GetNode("T1").PressureMetres);
        } while (session.Advance());
        #endregion
        // Every fourth hour in EPANET 2.3.5, with the same changes made through its toolkit.
        double[] epanet = [4.000, 3.519, 1.709, 0.500, 0.500, 0.500, 0.500];
        Assert.That(tankLevels.Where((_, hour) => hour % 4 == 0), Is.EqualTo(epanet).Within(0.002));
    }

    [Test]
    public void WriteEpanetsFiles()
    {
        string folder = At("");
        #region Files
        using var timeout = new CancellationTokenSource(TimeSpan.FromMinutes(5));
        IReadOnlyList<string> warnings = EpanetRun.Write(
            InpFile.Read(modelPath),
            Path.Combine(folder, "town.rpt"),
            Path.Combine(folder, "town.out"),
            new Progress<TimeSpan>(time => Console.WriteLine($"solved {time}")),
            timeout.Token
        );
        #endregion
        Assert.That(warnings, Is.Empty);
        Command("compare", modelPath, "--results", At("town.out"));
    }

    [Test]
    public void RunADefinition()
    {
        string folder = At("");
        #region Definition
        var run = new RunDefinition(modelPath) { Out = Path.Combine(folder, "results"), Crs = "EPSG:32610" };
        var options = new JobOptions
        {
            Progress = new Progress<StudyProgress>(now => Console.WriteLine($"{now.Stage}: {now.Share:P0}")),
            OnProblem = problem => Console.Error.WriteLine(problem),
        };
        JobOutcome<RunResult> outcome = run.Run(options, CancellationToken.None);
        double peakKilowatts = outcome.Result.Pumps[0].PeakKilowatts;
        #endregion
        Command("run", modelPath, "--out", At("command"), "--crs", "EPSG:32610");
        AssertSameTables("command", "results");
        Assert.That(
            File.ReadAllText(At("results/nodes.geojson")),
            Is.EqualTo(File.ReadAllText(At("command/nodes.geojson")))
        );
        Assert.That(
            File.ReadAllText(At("results/summary.json")),
            Is.EqualTo(File.ReadAllText(At("command/summary.json")))
        );
        Assert.That(peakKilowatts, Is.EqualTo(Column("command/pumps.csv", "peak_kw")[0]).Within(0.001).Percent);
    }

    [Test]
    public void CheckConvertAndCompare()
    {
        string folder = At("");
        EpanetRun.Write(InpFile.Read(modelPath), null, At("town.out"));
        #region Commands
        CheckResult check = new CheckDefinition(modelPath).Run().Result;

        var convert = new ConvertDefinition(modelPath, Path.Combine(folder, "gpm.inp")) { Units = FlowUnits.Gpm };
        Network converted = convert.Run().Result;

        var compare = new CompareDefinition(modelPath) { Results = Path.Combine(folder, "town.out") };
        compare.Set("head_tolerance", "0.1ft");
        ModelComparison comparison = compare.Run().Result[0];
        #endregion
        Command("convert", modelPath, At("command.inp"), "--units", "GPM");
        Assert.That(check.Errors, Is.Empty);
        Assert.That(check.Network.Nodes, Has.Length.EqualTo(converted.Nodes.Length));
        Assert.That(converted.Options.FlowUnits, Is.EqualTo(FlowUnits.Gpm));
        Assert.That(File.ReadAllText(At("gpm.inp")), Is.EqualTo(File.ReadAllText(At("command.inp"))));
        Assert.That(compare.HeadTolerance, Is.EqualTo(0.03048).Within(1e-12));
        Assert.That(comparison.Agrees);
    }

    [Test]
    public void ReadTheMistakes()
    {
        #region Mistakes
        var messages = new List<string>();
        try
        {
            InpFile.Parse("[RESERVOIRS]\nLake 60\n[JUNCTIONS]\nFarm 10\n[PIPES]\nMain Lake Fram 1000 8 120");
        }
        catch (InputException error)
        {
            messages.AddRange(error.Problems.Select(problem => $"line {problem.Line}: {problem.Message}"));
        }
        #endregion
        Assert.That(messages, Has.Some.StartsWith("line 6: ").And.Some.Contains("Fram"));
    }
}
