namespace EpaSharp.Tests.Runs;

[Platform("Linux")]
internal sealed class SlurmTests : ScratchTest
{
    [Test]
    public void OneRunShardsSlurmAndAKilledRunGiveTheSameBytes()
    {
        const string Awkward = "it's $(touch hacked) \"%j\" `x`";
        string model = Write($"{Awkward}/Net 6.inp", File.ReadAllText(Places.Shared("networks/epanet/Net6.inp")));
        string[] study = [model, "--repair-rate", "0.2", "--realizations", "360", "--seed", "9", FewCauses];
        string[] submit =
        [
            Places.Program,
            "quake",
            .. study,
            "--out",
            At($"{Awkward}/out"),
            "--slurm",
            "3",
            "--",
            "--comment=two words",
            "-t",
            "30",
        ];
        using var slurm = new SlurmCluster();
        Quake("whole", study);

        // The second shard is taken from its node once it has begun, as by preemption.
        string array = System
            .Text.Json.Nodes.JsonNode.Parse(slurm.Run([.. submit[..2], "--json", .. submit[2..]]).Succeeded().Output)[
                "array_job"
            ]
            .ToString();
        Assert.That(
            slurm.Run("scontrol", "show", "job", $"{array}_3").Output,
            Does.Contain("Comment=two words").And.Contain("TimeLimit=00:30:00")
        );
        slurm.WaitFor(() => File.Exists(At($"{Awkward}/out/shards-3/2/checkpoint.bin")));
        slurm.Run("scancel", $"{array}_2").Succeeded();
        slurm.WaitForEmptyQueue();
        Assert.That(File.Exists(At($"{Awkward}/out/summary.json")), Is.False);
        Assert.That(slurm.Run([.. submit, "--hold"]).Succeeded().Output, Does.Contain("Submitted 1 of 3 shards"));
        Assert.That(slurm.Run(submit).Errors, Does.Contain("still in Slurm's queue"));
        slurm.Run("scontrol", "release", File.ReadAllText(At($"{Awkward}/out/slurm/jobs.txt")).Trim()).Succeeded();
        slurm.WaitForEmptyQueue();
        AssertSameTables("whole", $"{Awkward}/out");
        Assert.That(Directory.GetFiles(At($"{Awkward}/out/slurm"), "*.log"), Has.Length.EqualTo(4));
        Assert.That(
            new[] { At(""), Environment.CurrentDirectory }.SelectMany(folder =>
                Directory.GetFiles(folder, "hacked", SearchOption.AllDirectories)
            ),
            Is.Empty
        );

        Epasharp(
                "merge",
                At($"{Awkward}/out/shards-3/3"),
                At($"{Awkward}/out/shards-3/1"),
                At($"{Awkward}/out/shards-3/2"),
                "--out",
                At("merged")
            )
            .Succeeded();
        AssertSameFolders("whole", "merged");
        using (var process = Start([Places.Program, "quake", .. study, "--threads", "1", "--out", At("killed")]))
        {
            slurm.WaitFor(() => new FileInfo(At("killed/checkpoint.bin")) is { Exists: true, Length: > 40_000 });
            process.Kill();
            process.WaitForExit();
        }
        Assert.That(At("killed/INCOMPLETE.txt"), Does.Exist, "the study ended before it was killed");
        Quake("killed", study);
        AssertSameFolders("whole", "killed");
    }

    [Test]
    public void RequeuedShardResumes()
    {
        string[] study = [Places.Town(), "--repair-rate", "0.6", "--realizations", "6000", FewCauses];
        using var slurm = new SlurmCluster();
        slurm.Run([Places.Program, "quake", .. study, "--out", At("out"), "--slurm", "1"]).Succeeded();
        string job = File.ReadAllText(At("out/slurm/jobs.txt")).Split(',')[0] + "_1";
        slurm.WaitFor(() => new FileInfo(At("out/shards-1/1/checkpoint.bin")) is { Exists: true, Length: > 10_000 });
        slurm.Run("scontrol", "requeue", job).Succeeded();
        slurm.WaitForEmptyQueue();
        Assert.That(
            File.ReadAllText(At("out/slurm/shard-1.log")),
            Does.Contain("interrupted").And.Contain("Carrying on")
        );
        Quake("whole", study);
        AssertSameFolders("whole", "out", SearchOption.TopDirectoryOnly);
    }

    [Test]
    public void DryRunPrintsTheScriptsAndWritesNothing()
    {
        var outcome = Epasharp(
                "quake",
                Places.Town(),
                "--repair-rate",
                "1",
                "--realizations",
                "9",
                "--slurm",
                "3",
                "--dry-run",
                "--sbatch",
                "-p long",
                "--out",
                At("my $out")
            )
            .Succeeded();
        Assert.That(
            outcome.Output,
            Does.Contain("--array=1-3")
                .And.Contain(" -p long ")
                .And.Contain("--dependency=afterok:")
                .And.Contain($"--out '{At("my $out")}'")
        );
        Assert.That(Directory.Exists(At("my $out")), Is.False);
    }
}
