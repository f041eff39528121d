using EpaSharp.Files.Checking;
using EpaSharp.Files.Definitions;
using EpaSharp.Files.Models;
using EpaSharp.Inp;
using EpaSharp.Model;
using EpaSharp.Results;
using EpaSharp.Studies.MonteCarlo;

namespace EpaSharp.LibraryTests.Models;

internal sealed class ModelDefinitionTests : LibraryTest
{
    private readonly string town = Sample("town/town.inp");

    [Test]
    public void CancelledRunStopsAtThatStepAndLeavesNoFile()
    {
        using var stop = new CancellationTokenSource();
        var times = new List<TimeSpan>();
        var progress = new Listener<TimeSpan>(time =>
        {
            times.Add(time);
            if (time.Hours == 2)
                stop.Cancel();
        });
        Assert.Throws<OperationCanceledException>(() =>
            EpanetRun.Write(InpFile.Read(town), At("a.rpt"), At("a.out"), progress, stop.Token)
        );
        Assert.That(times.Select(time => time.TotalHours), Is.EqualTo(new[] { 0, 1, 2 }));
        Assert.That(Directory.GetFiles(At("")), Is.Empty);
    }

    [Test]
    public void CancelledDefinitionLeavesNoTable()
    {
        using var stop = new CancellationTokenSource();
        var options = new JobOptions { Progress = new Listener<StudyProgress>(_ => stop.Cancel()) };
        var run = new RunDefinition(town, At("a.rpt")) { Out = At("results") };
        Assert.Throws<OperationCanceledException>(() => run.Run(options, stop.Token));
        Assert.That(
            Directory.GetFiles(At(""), "*", SearchOption.AllDirectories),
            Has.None.Match(@"\.(csv|rpt|partial)$")
        );
    }

    [Test]
    [Platform(Exclude = "Win")]
    public void CancellingAComparisonEndsTheProgramThatItStarted()
    {
        File.WriteAllText(At("epanet.sh"), $"touch '{At("started")}'; sleep 60; touch '{At("finished")}'");
        using var stop = new CancellationTokenSource();
        var compare = new CompareDefinition(town) { Epanet = $"sh \"{At("epanet.sh")}\"" };
        var running = Task.Run(() => compare.Run(null, stop.Token));
        while (!running.IsCompleted && !File.Exists(At("started")))
            Thread.Sleep(10);
        stop.Cancel();
        Assert.That(() => running.GetAwaiter().GetResult(), Throws.InstanceOf<OperationCanceledException>());
        Assert.That(At("finished"), Does.Not.Exist);
    }

    [Test]
    public void RunWritesTheCommandsBinaryResults()
    {
        new RunDefinition(town, results: At("library.out")).Run();
        Command("run", town, "", At("command.out"));
        Assert.That(File.ReadAllBytes(At("library.out")).SequenceEqual(File.ReadAllBytes(At("command.out"))));
    }

    /// <summary>Lifting 1 m³ by 50 m at an efficiency of 75% takes ρ·g·h/η = 9810·50/0.75 J.</summary>
    [TestCase(FlowUnits.Lps)]
    [TestCase(FlowUnits.Gpm)]
    public void PumpEnergyIsMetricInAnyModel(FlowUnits units)
    {
        var model = InpFile.Parse(
            "[RESERVOIRS]\nA 0\nB 50\n[PUMPS]\nU A B HEAD c\n[CURVES]\nc 100 50\n[OPTIONS]\nUNITS LPS"
        );
        InpFile.Write(model.ConvertTo(units), At("lift.inp"));
        var pump = new RunDefinition(At("lift.inp")).Run().Result.Pumps.Single();
        Assert.That(pump.KilowattHoursPerCubicMetre, Is.EqualTo(9810 * 50 / 0.75 / 3.6e6).Within(0.2).Percent);
    }

    [Test]
    public void CheckGivesEveryErrorAndNoModel()
    {
        File.WriteAllText(
            At("bad.inp"),
            "[RESERVOIRS]\nR 60\n[JUNCTIONS]\nJ 10\n[PIPES]\nP R J x 8 120\nQ R K 9 8 120"
        );
        var outcome = new CheckDefinition(At("bad.inp")).Run();
        Assert.That(outcome.Status, Is.EqualTo(JobStatus.BadInput));
        Assert.That(
            outcome.Result.Errors.Select(error => (error.Line, error.EpanetCode)),
            Is.EqualTo(new[] { (6, 202), (7, 203) })
        );
        Assert.That(outcome.Result.Network, Is.Null);
    }

    /// <summary>With one source and fixed demands, raising the source by 1 m raises every head by 1 m.</summary>
    [Test]
    public void ComparisonMeasuresADifferenceAgainstItsTolerance()
    {
        var model = InpFile.Parse(
            "[RESERVOIRS]\nR 60\n[JUNCTIONS]\nJ 10 5\n[PIPES]\nP R J 900 200 120\n[OPTIONS]\nUNITS LPS"
        );
        InpFile.Write(model, At("m.inp"));
        EpanetRun.Write(model.With(new Reservoir("R", 61)), null, At("raised.out"));
        var compare = new CompareDefinition(At("m.inp")) { Results = At("raised.out") };

        var outcome = compare.Run();
        var head = outcome.Result.Single().Quantities.Single(quantity => quantity.Name == "head");
        Assert.That(outcome.Status, Is.EqualTo(JobStatus.Failed));
        Assert.That(new[] { head.Largest, head.Rms }, Is.All.EqualTo(1).Within(1e-4));
        Assert.That((head.OutsideCount, head.FirstTimeOutside), Is.EqualTo((2L, (TimeSpan?)TimeSpan.Zero)));

        compare.HeadTolerance = 1.1;
        Assert.That(compare.Run().Result.Single().Agrees);
    }

    [TestCase(null, "town")]
    [TestCase(SampleNetwork.Siphon, "siphon")]
    [TestCase(SampleNetwork.Village, "village")]
    public void ExampleWritesItsSample(SampleNetwork? sample, string name)
    {
        var paths = new ExampleDefinition(At("sample")) { Name = sample }
            .Run()
            .Result;
        Assert.That(paths, Is.EquivalentTo(Directory.GetFiles(At("sample"))));
        Assert.That(
            File.ReadAllText(At($"sample/{name}.inp")),
            Is.EqualTo(File.ReadAllText(Sample($"{name}/{name}.inp")))
        );
    }
}
