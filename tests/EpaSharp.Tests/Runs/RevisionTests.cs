using System.Text.Json.Nodes;
using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Quake;
using EpaSharp.Studies.MonteCarlo;

namespace EpaSharp.Tests.Runs;

/// <summary>Work of two revisions of the method is never mixed. The checkpoints of Fixtures/revision-1 are the first release's own.</summary>
internal sealed class RevisionTests : ScratchTest
{
    private const string Touched = "revision 1 of the method";
    private static readonly string Model = Places.Fixture("revision-1/one-main.inp");

    private static string[] Study(int realizations, params string[] more) =>
        [Model, "--repair-rate", "1", "--realizations", Invariant($"{realizations}"), .. more];

    private Outcome Run(string folder, params string[] args) => Epasharp(["quake", .. args, "--out", At(folder)]);

    private void CopyStored(string name)
    {
        Directory.CreateDirectory(At("out"));
        File.Copy(Places.Fixture($"revision-1/{name}/checkpoint.bin"), At("out/checkpoint.bin"));
    }

    private JsonObject Description(string folder)
    {
        using var file = File.OpenRead(At($"{folder}/checkpoint.bin"));
        return JsonNode.Parse(CheckpointFormat.ReadDescription(file, "checkpoint")).AsObject();
    }

    /// <summary>Makes a checkpoint one of the first revision, in which the realization at a place, if one is given, came out otherwise.</summary>
    private void Backdate(string folder, int? changed = null, Part? part = null, string failure = null)
    {
        var description = Description(folder);
        description.Remove("method_revision");
        description["settings"].AsObject().Remove("method_revision");
        var flags = new SettingValues([Model], new() { [StudyKeys.RepairRate] = [new SettingValue("1")] });
        var study = new QuakeRun(new StudyPlan(flags, new JobLog(new JobOptions())).Input(), null).Study;
        var tally = study.NewTally(part);
        using (var file = File.OpenRead(At($"{folder}/checkpoint.bin")))
            CheckpointFormat.ReadProgress(file, "checkpoint", tally);
        if (changed is { } place)
        {
            var runs = tally.Cases[0].Realizations;
            runs[place] = runs[place] with { Si = 0.75, Failure = failure };
            foreach (var sums in tally.Sums.Where(_ => failure is not null))
            {
                sums.Count--;
                Array.Clear(sums.Sums);
                Array.Clear(sums.Squares);
            }
        }
        new Checkpoint(At($"{folder}/checkpoint.bin"), description.ToJsonString(), tally).Save();
    }

    [Test]
    public void StoredWorkStatesItsRevision()
    {
        Quake("out", Study(4, "--shard", "1/2"));
        var records = new[] { Summary(), Description("out"), JsonNode.Parse(File.ReadAllText(At("out/shard.json"))) };
        Assert.That(records.Select(record => (int)record["method_revision"]), Is.All.EqualTo(3));
        // The first release compares the settings alone, and refuses a checkpoint for one that it does not have.
        Assert.That((int)Description("out")["settings"]["method_revision"], Is.EqualTo(3));
    }

    [Test]
    public void WorkWhoseJointsWereNotReadOpensWithAWarning()
    {
        string[] study = Study(4, "--pipes", Write("pipes.csv", "id,material,joint\nP,cast-iron,rubber-gasket"));
        Quake("out", study);
        Backdate("out", changed: 1);
        Assert.That(Run("out", study).Succeeded().Errors, Does.Contain(Touched).And.Contain("joints and statuses"));
    }

    [Test]
    public void NewerRevisionIsRefused()
    {
        Quake("out", Study(4));
        using (var file = File.Create(At("out/checkpoint.bin")))
            CheckpointFormat.WriteDescription(file, """{"method_revision": 99}""");
        Assert.That(Run("out", Study(4)).Errors, Does.Contain("revision 99").And.Contain("A newer EpaSharp is needed"));
    }

    [Test]
    public void UntouchedStudyOfTheReleaseCarriesOnUnderAnotherSpelling()
    {
        CopyStored("in-metres");
        string[] study = [Model, "--pgv", "150", "--repair-model", "hazus", "--realizations"];
        var again = Quake("out", [.. study, "20"]);
        Assert.That((int)again["method_revision"], Is.EqualTo(1));
        Assert.That(again["warnings"].ToJsonString(), Does.Not.Contain(Touched));
        Assert.That(
            Run("out", [.. study, "30"]).Succeeded().Errors,
            Does.Contain("Carrying on from the 20 realizations")
        );
        Quake("fresh", [.. study, "30"]);
        AssertSameFolders("fresh", "out");
    }

    [Test]
    public void StudyOfTheReleaseCarriesOnAsALiteralOne()
    {
        CopyStored("in-metres");
        string[] study = [Model, "--pgv", "150", "--repair-model", "hazus", "--realizations", "21"];
        Assert.That(
            Run("out", [.. study, "--literal"]).Succeeded().Errors,
            Does.Contain("Carrying on from the 20 realizations")
        );
        Assert.That(Run("out", study).Errors, Does.Contain("literal is true there"));
    }

    [Test]
    public void UntouchedStudyOfTheReleaseRunsOnToTodaysStoppingRule()
    {
        CopyStored("to-tolerance");
        string[] study = [Model, "--repair-rate", "0.05"];
        Assert.That(Run("out", study).Succeeded().Errors, Does.Contain("Carrying on"));
        Assert.That((bool)Summary()["converged"], Is.True);
        Quake("fresh", study);
        AssertSameTables("fresh", "out");
    }

    [Test]
    public void StudyOfTheReleaseOverHoursIsReportedAsItWasSolved()
    {
        CopyStored("over-hours");
        string[] study =
        [
            Places.Fixture("revision-1/standby-pump.inp"),
            "--damage",
            Places.Fixture("revision-1/standby-pump.csv"),
        ];
        study = [.. study, "--repair-rate", "0.1", "--hours", "0,2,6", "--realizations"];
        var again = Run("out", [.. study, "6"]).Succeeded();
        // The release could not start a pump into a zone that was cut off.
        Assert.That(Column("out/cases.csv", "mean_si"), Is.EqualTo(new double[] { 0, 0, 0 }));
        Assert.That((int)Summary()["method_revision"], Is.EqualTo(1));
        Quake("fresh", [.. study, "6"]);
        bool isTouched = Column("fresh/cases.csv", "mean_si").Any(index => index > 0);
        Assert.That(again.Errors.Contains("the hours after the strike"), Is.EqualTo(isTouched));
        Assert.That(Run("out", [.. study, "7"]).Status, Is.EqualTo(isTouched ? 2 : 0));
    }

    /// <summary>The release never broke steel, where Hazus makes 80% of the repairs from ground deformation breaks.</summary>
    [Test]
    public void StudyOfTheReleaseWithOtherDamageIsReportedWithoutItAndNotExtended()
    {
        CopyStored("deformed");
        string[] study =
        [
            Model,
            "--pipes",
            Places.Fixture("revision-1/one-main-deformed.csv"),
            "--repair-model",
            "hazus",
            "--keep-damage",
        ];
        var summary = Quake("out", study);
        Assert.That(
            ((int)summary["method_revision"], (double)summary["mean_si"], (bool)summary["complete"]),
            Is.EqualTo((1, 1.0, true))
        );
        Assert.That(
            summary["warnings"].ToJsonString(),
            Does.Contain("repairs from ground deformation").And.Contain("no damage.csv")
        );
        Assert.That(File.Exists(At("out/damage.csv")), Is.False);
        Assert.That(Run("out", [.. study, "--tolerance", "0.001"]).Errors, Does.Contain("not mixed"));
    }

    [Test]
    public void TouchedStudyIsReportedAgainButNotExtended()
    {
        Quake("out", Study(10));
        Backdate("out", changed: 3);
        for (int time = 0; time < 2; time++)
        {
            var summary = Quake("out", Study(10));
            Assert.That(
                ((int)summary["method_revision"], Column("out/realizations.csv", "si")[3]),
                Is.EqualTo((1, 0.75))
            );
            Assert.That(
                new[] { summary["warnings"].ToJsonString(), File.ReadAllText(At("out/report.html")) },
                Is.All.Contain(Touched)
            );
        }
        byte[] stored = File.ReadAllBytes(At("out/checkpoint.bin"));
        var refusal = Run("out", Study(11));
        Assert.That((refusal.Status, File.ReadAllBytes(At("out/checkpoint.bin"))), Is.EqualTo((2, stored)));
        Assert.That(
            refusal.Errors,
            Does.Contain(Touched).And.Contain("realization 4 had an index of 0.7500").And.Contain("--overwrite")
        );
        Quake("out", Study(10, "--overwrite"));
        Quake("fresh", Study(10));
        AssertSameFolders("fresh", "out");
    }

    [Test]
    public void EveryRealizationIsCheckedWhereACorrectionApplies()
    {
        string[] Hours(int count) => Study(count, "--hours", "1");
        Quake("out", Hours(6000));
        // Neither among the worst nor in the evenly spread sample.
        Backdate("out", changed: 5999);
        Assert.That(Quake("out", Hours(6000))["warnings"].ToJsonString(), Does.Contain("may give other results"));
        Assert.That(
            Run("out", Hours(6001)).Errors,
            Does.Contain("realization 6000").And.Contain("the hours after the strike")
        );
    }

    /// <summary>Revision 2 multiplied a zone's repairs by its chance, and had no switch for that.</summary>
    [Test]
    public void StudyOfZonesCarriesOnUnderTheEarlierRule()
    {
        const string Earlier = "--independent-liquefaction";
        string text = File.ReadAllText(Places.Fixture("hazard/buried-tank.geojson"));
        string zones = Write("zones.geojson", text.Replace("0.05", "0.5"));
        string model = Write("m.inp", Models.OnePipe + Models.Lines("[COORDINATES]|R 10 45|J 10.01 45"));
        string[] study = [model, "--crs", "EPSG:4326", "--zones", zones, "--realizations"];
        Quake("out", [.. study, "10", Earlier]);
        var description = Description("out");
        description["method_revision"] = 2;
        description["settings"]["method_revision"] = 2;
        description["settings"].AsObject().Remove("independent_liquefaction");
        var flags = new SettingValues([model], new() { [StudyKeys.RepairRate] = [new SettingValue("1")] });
        var tally = new QuakeRun(new StudyPlan(flags, new JobLog(new JobOptions())).Input(), null).Study.NewTally();
        using (var file = File.OpenRead(At("out/checkpoint.bin")))
            CheckpointFormat.ReadProgress(file, "checkpoint", tally);
        new Checkpoint(At("out/checkpoint.bin"), description.ToJsonString(), tally).Save();

        Assert.That(Run("out", [.. study, "20"]).Errors, Does.Contain("not mixed").And.Contain(Earlier));
        Quake("out", [.. study, "20", Earlier]);
        Quake("fresh", [.. study, "20", Earlier]);
        Assert.That(
            File.ReadAllText(At("out/realizations.csv")),
            Is.EqualTo(File.ReadAllText(At("fresh/realizations.csv")))
        );
    }

    [Test]
    public void FailureThatNowSolvesIsADifference()
    {
        Quake("out", Study(10));
        Backdate("out", changed: 5, failure: "a pump switches for ever");
        Assert.That(Run("out", Study(11)).Errors, Does.Contain("realization 6 had no solution, and now has one"));
    }

    [Test]
    public void TouchedStudyThatMetAnEarlierStoppingRuleStaysFinished()
    {
        string[] study = [Model, "--repair-rate", "1", "--tolerance", "0.02"];
        Quake("out", [.. study, "--realizations", "50"]);
        var description = Description("out");
        description["settings"].AsObject().Remove("realizations");
        byte[][] records;
        using (var file = File.OpenRead(At("out/checkpoint.bin")))
            records = [.. RecordLog.Read(file, "checkpoint").Skip(1)];
        using (var file = File.Create(At("out/checkpoint.bin")))
        {
            CheckpointFormat.WriteDescription(file, description.ToJsonString());
            Array.ForEach(records, record => RecordLog.Append(file, writer => writer.Write(record)));
        }
        Backdate("out", changed: 3);
        var summary = Quake("out", study);
        Assert.That(
            (
                (int)summary["method_revision"],
                (int)summary["realizations"],
                (bool)summary["complete"],
                (bool)summary["converged"]
            ),
            Is.EqualTo((1, 50, true, false))
        );
    }

    [TestCase(true, true, 0, 1)]
    [TestCase(true, false, 0, 1)]
    [TestCase(false, false, 0, 3)]
    [TestCase(false, true, 2, null)]
    public void ShardsOfTwoRevisionsMergeOnlyIfUntouched(bool areBothEarlier, bool isTouched, int status, int? revision)
    {
        Quake("parts/1", Study(10, "--shard", "1/2"));
        Quake("parts/2", Study(10, "--shard", "2/2"));
        Backdate("parts/2", isTouched ? 1 : null, new Part(1, 2));
        if (areBothEarlier)
            Backdate("parts/1", null, new Part(0, 2));
        var outcome = Epasharp("merge", At("parts"), "--out", At("out"));
        Assert.That(
            (outcome.Status, outcome.Errors.Contains(Touched)),
            Is.EqualTo((status, isTouched)),
            outcome.Errors
        );
        Assert.That(Directory.Exists(At("out")) ? (int?)Summary()["method_revision"] : null, Is.EqualTo(revision));
    }

    [Test]
    public void TouchedScenarioIsNotSummedWithANewOne()
    {
        const string Listed = "name,weight,repair_rate\nfirst,1,1\n";
        string[] study = [Model, "--realizations", "10", "--scenarios", Write("scenarios.csv", Listed)];
        Quake("out", study);
        Backdate("out/scenarios/first", changed: 2);
        var summary = Quake("out", study);
        Assert.That(
            ((int)summary["method_revision"], summary["warnings"].ToJsonString().Contains(Touched)),
            Is.EqualTo((1, true))
        );
        Write("scenarios.csv", Listed + "second,1,2\n");
        Assert.That(Run("out", study).Errors, Does.Contain("not mixed"));
        Assert.That(Directory.Exists(At("out/scenarios/second")), Is.False);
    }

    [Test]
    public void TouchedShardIsNotSubmittedBesideNewOnes()
    {
        Quake("out/shards-2/2", Study(10, "--shard", "2/2"));
        Backdate("out/shards-2/2", 1, new Part(1, 2));
        Assert.That(Run("out", Study(10, "--slurm", "2", "--dry-run")).Errors, Does.Contain("not mixed"));
        Assert.That(
            Run("out", Study(10, "--slurm", "2", "--dry-run", "--overwrite")).Output,
            Does.Contain("--array=1-2")
        );
    }

    [TestCase("--pgv 50", "--pgv 0.5m/s")]
    [TestCase("--pgv 50.8", "--pgv 20in/s")]
    [TestCase("--repair-rate 0.3048/1000ft", "--repair-rate 1")]
    [TestCase("--pgv 9 --pga 0.35", "--pgv 9 --pga 35%g")]
    [TestCase("--pgv 9 --hours 0,0.1,3 --strike-hour 0.1", "--pgv 9 --hours 180min,0 --hours 6min --strike-hour 360s")]
    [TestCase(
        "--pgv 9 --fire-pressure 3.048 --required-pressure 6.096",
        "--pgv 9 --fire-pressure 10ft --required-pressure 20ft"
    )]
    [TestCase(
        "--pgv 9 --coefficient ala.k1.pvc=0.7,ala.k1.cast-iron=2",
        "--pgv 9 --coefficient ALA.k1.ci=2.0 --coefficient ala.k1.pvc=.7"
    )]
    [TestCase(
        "--pgv 9 --treatment pressure-driven --encoding gbk",
        "--pgv 9 --treatment Pressure_Driven --encoding 936"
    )]
    [TestCase("--pgv 9", "--pgv 9 --encoding windows-1252 --sampling poisson --seed 1")]
    [TestCase(
        "--crs EPSG:4326 --magnitude 7 --epicentre 10,0.1 --mechanism strike-slip",
        "--crs 4326 --magnitude 7.0 --epicentre 10.0,0.10 --mechanism Strike_Slip --vs30 760 --region global"
    )]
    public void SpellingsOfOneValueAreOneStudy(string first, string second)
    {
        Quake("out", [Model, .. first.Split(' '), "--realizations", "2"]);
        Assert.That(
            Run("out", [Model, .. second.Split(' '), "--realizations", "3"]).Succeeded().Errors,
            Does.Contain("Carrying on")
        );
    }

    [Test]
    public void SameDigitsInAnotherUnitAreAnotherStudy()
    {
        Quake("out", Model, "--pgv", "2", "--realizations", "2");
        Assert.That(
            Run("out", Model, "--pgv", "2m/s", "--realizations", "2").Errors,
            Does.Contain("pgv is 2 there and 200 here")
        );
    }
}
