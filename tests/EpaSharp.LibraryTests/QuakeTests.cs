using EpaSharp.Files.Definitions;
using EpaSharp.Files.Merging;
using EpaSharp.Files.Quake;
using EpaSharp.Files.Runs;
using EpaSharp.Inp;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Risk;
using EpaSharp.Studies.Serviceability;
using EpaSharp.Text;

namespace EpaSharp.LibraryTests;

/// <summary>What a program sees of earthquake studies, beyond the manual's examples.</summary>
internal sealed class QuakeTests : LibraryTest
{
    private static readonly QuakeSettings Mild = new()
    {
        Earthquake = new Earthquake { RepairRate = 0.1 },
        Realizations = 5,
    };

    private readonly string modelPath = Sample("town/town.inp");

    private static IEnumerable<TestCaseData> BadScenarios()
    {
        var first = new RiskScenario("first", Mild) { AnnualRate = 0.1 };
        var second = first with { Name = "second" };
        TestCaseData Case(string message, params RiskScenario[] scenarios) =>
            new TestCaseData(scenarios, message).SetArgDisplayNames(message);
        yield return Case("must sum to a number above 0");
        yield return Case("two scenarios", first, first);
        yield return Case("not both", first with { Weight = 1 });
        yield return Case("cannot be mixed", first, second with { AnnualRate = null, Weight = 1 });
        yield return Case("negative", first, second with { AnnualRate = -0.01 });
        yield return Case("sum to a number", first with { AnnualRate = double.NaN });
        yield return Case("other treatments or hours", first, second with { Settings = Mild with { Hours = [1] } });
        yield return Case("cannot be run", first, second with { Settings = new QuakeSettings() });
    }

    [TestCaseSource(nameof(BadScenarios))]
    public void MistakeInAScenarioShowsBeforeAnyIsRun(RiskScenario[] scenarios, string message)
    {
        var error = Assert.Throws<InputException>(() => _ = new RiskStudy(InpFile.Read(modelPath), scenarios));
        Assert.That(error.Problems[0].Message, Does.Contain(message));
    }

    [Test]
    public void CheckOfScenariosCanBeCancelled()
    {
        RiskScenario[] scenarios = [new RiskScenario("mild", Mild) { Weight = 1 }];
        var cancelled = new CancellationToken(canceled: true);
        Assert.Throws<OperationCanceledException>(() =>
            _ = new RiskStudy(InpFile.Read(modelPath), scenarios, cancelled)
        );
    }

    [Test]
    public void ArgumentsAreCheckedAtTheEntrance()
    {
        var town = InpFile.Read(modelPath);
        Assert.Throws<ArgumentNullException>(() => _ = new QuakeStudy(null, Mild));
        Assert.Throws<ArgumentNullException>(() => _ = new QuakeStudy(town, null));
        Assert.Throws<ArgumentException>(() => _ = new QuakeStudy(town, Mild with { Hours = default }));
        Assert.Throws<InputException>(() => _ = new QuakeStudy(town, Mild with { Treatments = [(Treatment)99] }));
        Assert.Throws<InputException>(() => _ = new QuakeStudy(town, Mild with { FirePressure = double.NaN }));
        JunctionData[] unknownPeople = [new JunctionData("J1") { Population = double.NaN }];
        Assert.Throws<InputException>(() => _ = new QuakeStudy(town, Mild with { Junctions = unknownPeople }));
        Assert.Throws<InputException>(() => DamagedRealization.Draw(town, Mild, number: 0));
        Assert.Throws<InputException>(() => new MergeDefinition { Out = At("merged") }.Run());
        Assert.Throws<InputException>(() =>
            new QuakeDefinition(modelPath)
            {
                RepairRate = 1,
                Shard = new Shard(3, 2),
                Out = At("out"),
            }.Run()
        );
    }

    [Test]
    public void CancelledStudyIsSavedAndCarriesOn()
    {
        using var stop = new CancellationTokenSource();
        var quake = new QuakeDefinition(modelPath)
        {
            RepairRate = 0.3,
            Realizations = 500,
            Out = At("out"),
        };
        var cut = quake.Run(new JobOptions { Progress = new CancelAtOnce(stop) }, stop.Token);
        Assert.That((cut.Status, cut.Result.Quake.IsComplete), Is.EqualTo((JobStatus.Interrupted, false)));
        Assert.That(cut.Result.Quake.Service.Realizations, Has.Count.InRange(1, 499));

        var notes = new List<string>();
        var whole = quake.Run(new JobOptions { OnNote = notes.Add });
        Assert.That((whole.Status, whole.Result.Quake.IsComplete), Is.EqualTo((JobStatus.Done, true)));
        Assert.That(notes, Has.One.StartsWith("Carrying on"));
        Command("quake", modelPath, "--repair-rate", "0.3", "--realizations", "500", "--out", At("command"));
        AssertSameTables("command", "out");
    }

    [Test]
    public void ShardsOfScenariosMergeIntoTheCommandsRisk()
    {
        string study = Sample("town/study.toml");
        string scenarios = Sample("town/scenarios.csv");
        foreach (int number in new[] { 1, 2 })
        {
            var part = new QuakeDefinition(study)
            {
                Scenarios = scenarios,
                Hours = [0],
                Realizations = 10,
                Shard = new Shard(number, 2),
                Out = At($"parts/{number}"),
            };
            Assert.That(part.Run().Result.QuakeRisk, Is.Null, "a part of the scenarios would understate the risk");
        }
        var merged = new MergeDefinition(At("parts/2"), At("parts/1")) { Out = At("merged") }
            .Run()
            .Result;
        Command(
            "quake",
            study,
            "--scenarios",
            scenarios,
            "--hours",
            "0",
            "--realizations",
            "10",
            "--out",
            At("command")
        );
        AssertSameTables("command", "merged");
        Assert.That(merged.Quake, Is.Null);
        Assert.That(merged.QuakeRisk.AnnualRate, Is.EqualTo(0.012 + 0.002 + 0.004 + 0.005).Within(1e-12));
    }

    [Test]
    public void SlurmsScriptsStartTheCommandLineAndNotTheCaller()
    {
        var lines = new List<string>();
        var quake = new QuakeDefinition(modelPath)
        {
            RepairRate = 0.3,
            Realizations = 100,
            Slurm = 4,
            DryRun = true,
            Out = At("out"),
        };
        quake.Set("keep_damage", "false");
        var outcome = quake.Run(new JobOptions { OnFinding = lines.Add });
        Assert.That(outcome.Result.SlurmJobs, Is.Empty);
        Assert.That(
            lines[0],
            Does.Contain("--array=1-4")
                .And.Contain("exec epasharp quake ")
                .And.Contain("--repair-rate 0.3")
                .And.Not.Contain("keep-damage")
        );
        Assert.That(lines[1], Does.Contain("exec epasharp merge "));
    }

    private sealed class CancelAtOnce(CancellationTokenSource stop) : IProgress<StudyProgress>
    {
        public void Report(StudyProgress value) => stop.Cancel();
    }
}
