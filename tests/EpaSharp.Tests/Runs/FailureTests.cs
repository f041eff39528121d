namespace EpaSharp.Tests.Runs;

/// <summary>A realization that really has no solution, followed through every file and exit status.</summary>
internal sealed class FailureTests : ScratchTest
{
    /// <summary>
    /// Without P, the thin pipe loses 57 of the 60 m, so the standby main opens. The pressure then returns and shuts it again:
    /// there is no steady state.
    /// </summary>
    private const string Standby =
        "[PIPES]|Thin R J 1000 80 120|Standby R J 1000 300 120 0 CLOSED"
        + "|[CONTROLS]|LINK Standby OPEN IF NODE J BELOW 30|LINK Standby CLOSED IF NODE J ABOVE 40";

    private string Model => Write("model.inp", Models.OnePipe + Models.Lines(Standby));

    /// <summary>The first and last are fully served, the second has no solution, and the third has no source.</summary>
    private string FourRealizations =>
        Write("four.csv", "realization,id,damage\n1,,none\n2,P,out-of-service\n3,R,out-of-service\n4,,none\n");

    private string OnlyFailure => Write("one.csv", "id,damage\nP,out-of-service\n");

    [Test]
    public void FailedRealizationIsCountedAndEntersNoMean()
    {
        var summary = Quake("out", Model, "--damage", FourRealizations);
        var rows = Csv("out/realizations.csv");
        Assert.That(rows.Select(row => row["si"]), Is.EqualTo(new[] { "1", "", "0", "1" }));
        Assert.That(rows.Select(row => row["status"] == "ok"), Is.EqualTo(new[] { true, false, true, true }));
        Assert.That(rows[1]["status"], Does.Contain("Standby"));
        Assert.That(
            ((int)summary["realizations"], (int)summary["failed"], (bool)summary["converged"]),
            Is.EqualTo((4, 1, false))
        );
        double[] means =
        [
            (double)summary["mean_si"],
            Column("out/nodes.csv", "serviceability")[0],
            Column("out/convergence.csv", "mean_si")[^1],
            Column("out/exceedance.csv", "probability_at_least")[^1],
        ];
        Assert.That(means, Is.All.EqualTo(2.0 / 3).Within(1e-7));
        Assert.That(
            summary["warnings"].AsArray().Select(warning => $"{warning}"),
            Has.One.Contains("1 of 4 realizations had no solution")
        );
    }

    [Test]
    public void FailedRealizationSurvivesACheckpointAndAMerge()
    {
        string[] study = [Model, "--damage", FourRealizations];
        Quake("whole", study);
        Quake("resumed", [.. study, "--realizations", "2"]);
        var resumed = Epasharp(["quake", .. study, "--out", At("resumed")]).Succeeded();
        Assert.That(resumed.Errors, Does.Contain("Carrying on from the 2 realizations"));
        AssertSameFolders("whole", "resumed");

        Quake("parts/1", [.. study, "--shard", "1/2"]);
        Quake("parts/2", [.. study, "--shard", "2/2"]);
        Epasharp("merge", At("parts"), "--out", At("merged")).Succeeded();
        AssertSameFolders("whole", "merged");
        Assert.That((int)Summary("merged")["failed"], Is.EqualTo(1));
    }

    [Test]
    public void RiskCountsAFailureAndLeavesItOutOfItsCurve()
    {
        Write("calm.csv", "id,damage\n,none\n");
        string scenarios = Write(
            "list.csv",
            $"name,annual_rate,damage\nmixed,0.03,{Path.GetFileName(FourRealizations)}\ncalm,0.01,calm.csv\n"
        );
        var summary = Quake("out", Model, "--scenarios", scenarios);
        Assert.That(Column("out/scenarios.csv", "failed"), Is.EqualTo(new[] { 1, 0 }));
        Assert.That(((int)summary["failed"], (bool)summary["converged"]), Is.EqualTo((1, false)));
        // One of the three solved realizations loses everything.
        Assert.That(Column("out/risk.csv", "annual_rate_below")[50], Is.EqualTo(0.03 / 3).Within(1e-9));
        Assert.That(summary["warnings"].AsArray().Select(warning => $"{warning}"), Has.One.StartsWith("mixed: 1 of 4"));
    }

    [Test]
    public void NoSolvedRealizationGivesStatus1AndNoNumber()
    {
        var one = Epasharp("quake", Model, "--damage", OnlyFailure, "--out", At("one"));
        Assert.That((one.Status, Summary("one")["mean_si"]), Is.EqualTo((1, (object)null)));
        Assert.That(one.Output, Does.Contain("No realization has a solution"));

        string scenarios = Write(
            "list.csv",
            $"name,weight,damage\nmixed,9,{Path.GetFileName(FourRealizations)}\nunsolved,1,one.csv\n"
        );
        var risk = Epasharp("quake", Model, "--scenarios", scenarios, "--out", At("risk"));
        Assert.That((risk.Status, Summary("risk")["mean_si"]), Is.EqualTo((1, (object)null)));
        Assert.That(risk.Output, Does.Contain("the risk is not known"));

        var damage = Epasharp(
            "damage",
            Model,
            "--damage",
            OnlyFailure,
            "--treatment",
            "giraffe",
            "--out",
            At("damaged.inp")
        );
        Assert.That((damage.Status, File.Exists(At("damaged.inp"))), Is.EqualTo((1, false)));
    }
}
