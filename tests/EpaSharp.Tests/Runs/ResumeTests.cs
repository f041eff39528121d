using System.Diagnostics;
using EpaSharp.Inp;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Quake;

namespace EpaSharp.Tests.Runs;

/// <summary>However a study is stopped, it must end with the tables of one that never was.</summary>
internal sealed class ResumeTests : ScratchTest
{
    private static string[] Town(int realizations) =>
        [Places.Town(), "--repair-rate", "0.6", "--realizations", Invariant($"{realizations}"), FewCauses];

    private string Checkpoint => At("out/checkpoint.bin");

    private Process StartStudy(string[] args)
    {
        long before = File.Exists(Checkpoint) ? File.GetLastWriteTimeUtc(Checkpoint).Ticks : 0;
        var process = Start([Places.Program, "quake", .. args, "--threads", "1", "--out", At("out")]);
        while (!process.HasExited && (!File.Exists(Checkpoint) || File.GetLastWriteTimeUtc(Checkpoint).Ticks == before))
            Thread.Sleep(5);
        return process;
    }

    private void Cut(long length)
    {
        using var file = File.OpenWrite(Checkpoint);
        file.SetLength(length);
    }

    /// <summary>The realizations that are whole in the checkpoint, which may be growing.</summary>
    private int StoredCount()
    {
        var settings = new QuakeSettings { Earthquake = new Earthquake { RepairRate = 0.6 } };
        var tally = new QuakeStudy(InpFile.Read(Places.Town()), settings).NewTally();
        using var file = new FileStream(
            Checkpoint,
            FileMode.Open,
            FileAccess.Read,
            FileShare.ReadWrite | FileShare.Delete
        );
        CheckpointFormat.ReadProgress(file, Checkpoint, tally);
        return tally.Count;
    }

    /// <summary>The killed study is far too long to end first. It is then finished at a little more than it has stored.</summary>
    [Test]
    public void KillsAndCutsChangeNothing()
    {
        var random = new Random(7);
        int stored = 0;
        for (int kill = 1; kill <= 6; kill++)
        {
            using var process = StartStudy(Town(10_000_000));
            // Every other kill comes as the checkpoint has just been rewritten, and the rest once it has grown.
            while (kill % 2 == 0 && !process.HasExited && StoredCount() <= stored)
                Thread.Sleep(50);
            Assert.That(process.WaitForExit(random.Next(50)), Is.False, "the study ended before it was killed");
            process.Kill();
            process.WaitForExit();
            Assert.That(At("out/INCOMPLETE.txt"), Does.Exist);
            Assert.That(StoredCount(), Is.AtLeast(stored), "a kill lost what had been saved");
            if (kill == 4)
                Cut(new FileInfo(Checkpoint).Length - random.Next(1, 1000));
            stored = StoredCount();
        }
        var resumed = Epasharp(["quake", .. Town(stored + 100), "--out", At("out")]).Succeeded();
        Assert.That(resumed.Errors, Does.Contain(Invariant($"Carrying on from the {stored:N0} realization")));
        Quake("whole", Town(stored + 100));
        AssertSameTables("whole", "out");
        Assert.That(
            Directory.GetFiles(At("out")).Select(Path.GetFileName),
            Is.EquivalentTo(Directory.GetFiles(At("whole")).Select(Path.GetFileName))
        );
    }

    [Test]
    public void CheckpointCutOrSpoiltAnywhereIsRedone()
    {
        string[] study =
        [
            Write("model.inp", Models.Village),
            "--repair-rate",
            "1",
            "--hours",
            "0,3",
            "--treatment",
            "giraffe,pressure-driven",
            "--realizations",
        ];
        Quake("whole", [.. study, "40"]);
        Quake("out", [.. study, "25"]);
        var (random, saved) = (new Random(3), File.ReadAllBytes(Checkpoint));
        foreach (
            int length in Enumerable
                .Range(0, 30)
                .Select(_ => random.Next(saved.Length))
                .Concat([0, 7, 22, saved.Length - 1, saved.Length])
        )
        {
            File.WriteAllBytes(
                Checkpoint,
                length % 2 == 0 || length < 24
                    ? saved[..length]
                    : [.. saved[..length], .. new byte[saved.Length - length]]
            );
            Quake("out", [.. study, "40"]);
            AssertSameTables("whole", "out");
            Assert.That(File.ReadAllText(At("out/tanks.csv")), Is.EqualTo(File.ReadAllText(At("whole/tanks.csv"))));
        }
    }

    [Test]
    public void FinishedStudyIsExtendedAndNotRepeated()
    {
        string[] study = [Places.Town(), "--repair-rate", "0.6", FewCauses];
        Quake("out", Town(50));
        Assert.That(
            Epasharp(["quake", .. study, "--tolerance", "0.03", "--out", At("out")]).Succeeded().Errors,
            Does.Contain("Carrying on from the 50 realizations")
        );
        Quake("out", [.. study, "--tolerance", "0.02"]);
        Quake("whole", [.. study, "--tolerance", "0.02"]);
        AssertSameTables("whole", "out");
    }

    [TestCase("--repair-rate 0.6 --realizations 20 --seed 2", "seed is 1 there and 2 here")]
    [TestCase("--pgv 40 --realizations 20", "repair_rate is 0.6 there and not given here")]
    [TestCase("--repair-rate 0.6 --realizations 10", "it has 20 realizations, and 10 are asked for")]
    [TestCase("--repair-rate 0.6 --realizations 20 --shard 1/2", "shard is not given there and 1/2 here")]
    public void AnotherStudyIsRefusedUnlessOverwritten(string flags, string difference)
    {
        Quake("out", Town(20));
        string before = File.ReadAllText(At("out/realizations.csv"));
        var outcome = Epasharp(["quake", Places.Town(), .. flags.Split(' '), "--out", At("out")]);
        Assert.That((outcome.Status, File.ReadAllText(At("out/realizations.csv"))), Is.EqualTo((2, before)));
        Assert.That(outcome.Errors, Does.Contain(difference).And.Contain("--overwrite"));
        Quake("out", [Places.Town(), .. flags.Split(' '), "--overwrite"]);
        Quake("fresh", [Places.Town(), .. flags.Split(' ')]);
        AssertSameTables("fresh", "out");
    }

    [Test]
    public void OnlyOurOwnFilesAreEverRemoved()
    {
        string model = Write("out/model.inp", Models.Village),
            inventory = Write("out/pipes.csv", "mine");
        Assert.That(
            Epasharp("quake", model, "--repair-rate", "1", "--out", At("out")).Errors,
            Does.Contain("could replace pipes.csv")
        );
        File.Delete(inventory);
        Quake("out", model, "--repair-rate", "1", "--realizations", "5", "--hours", "0,1");
        string list = Write("out/damage.csv", "mine");
        Quake("out", model, "--repair-rate", "2", "--realizations", "5", "--overwrite");
        Assert.That((File.ReadAllText(list), File.Exists(At("out/tanks.csv"))), Is.EqualTo(("mine", false)));
        Assert.That(
            Epasharp(
                "quake",
                model,
                "--repair-rate",
                "2",
                "--realizations",
                "9",
                "--overwrite",
                "--out",
                At("out")
            ).Errors,
            Does.Contain("Carrying on")
        );
        Assert.That(
            Epasharp("reliability", model, "--repair-rate", "1", "--out", At("out")).Errors,
            Does.Contain("holds an earthquake study")
        );
    }

    [Test]
    public void InputsCountByContentAndNotByPath()
    {
        Quake("out", Write("a.inp", Models.Village), "--repair-rate", "1", "--realizations", "5");
        Quake("out", Write("moved/b.inp", Models.Village), "--repair-rate", "1.0", "--realizations", "6");
        Assert.That(
            Epasharp(
                "quake",
                Write("a.inp", Models.Village + "TRIALS 99"),
                "--repair-rate",
                "1",
                "--out",
                At("out")
            ).Errors,
            Does.Contain("the model file differs")
        );
    }

    [Test]
    [Platform(Exclude = "Win")]
    public void InterruptionWritesIncompleteTablesAndTheFolderIsLockedMeanwhile()
    {
        using var process = StartStudy(Town(1_000_000));
        Assert.That(
            Epasharp(["quake", .. Town(1_000_000), "--out", At("out")]).Errors,
            Does.Contain("another process")
        );
        for (
            long first = new FileInfo(Checkpoint).Length;
            new FileInfo(Checkpoint).Length == first && !process.HasExited;

        )
            Thread.Sleep(20);
        // A shell starts its background jobs with SIGINT ignored, so the test sends the signal that a scheduler would.
        Execute(["sh", "-c", Invariant($"kill -TERM {process.Id}")]).Succeeded();
        process.WaitForExit();
        int count = (int)Summary()["realizations"];
        Assert.That(
            (
                process.ExitCode,
                (bool)Summary()["complete"],
                (bool)Summary()["converged"],
                Csv("out/realizations.csv").Count
            ),
            Is.EqualTo((130, false, false, count))
        );
        Assert.That(
            new[] { File.ReadAllText(At("out/report.html")), string.Concat(Directory.GetFiles(At("out"))) },
            Is.All.Contain("INCOMPLETE")
        );
        Quake("out", Town(count + 10));
        Quake("whole", Town(count + 10));
        AssertSameTables("whole", "out");
        Assert.That(((bool)Summary()["complete"], File.Exists(At("out/INCOMPLETE.txt"))), Is.EqualTo((true, false)));
    }

    [TestCase(40)]
    [TestCase(150)]
    [Platform("Linux")]
    public void LackOfSpaceIsExplainedAndTheStudyResumes(int blocks)
    {
        Quake("out", Town(100));
        // The smaller limit stops the checkpoint, and the larger one the results. The runtime's own double mapping of code counts as a file.
        var outcome = Execute(
            [
                "sh",
                "-c",
                Invariant($"trap '' XFSZ; ulimit -f {blocks}; exec \"$@\""),
                "sh",
                Places.Program,
                "quake",
                .. Town(1500),
                "--out",
                At("out"),
            ],
            null,
            ("DOTNET_EnableWriteXorExecute", "0")
        );
        Assert.That((outcome.Status, File.Exists(At("out/summary.json"))), Is.EqualTo((2, false)), outcome.Errors);
        Assert.That(
            outcome.Errors,
            Does.Contain("no space left").And.Contain("run the same command again").And.Not.Contain("   at ")
        );
        Assert.That(
            Epasharp(["quake", .. Town(1500), "--out", At("out")]).Succeeded().Errors,
            Does.Contain("Carrying on")
        );
        Quake("whole", Town(1500));
        AssertSameTables("whole", "out");
    }
}
