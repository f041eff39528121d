using System.Text.Json.Nodes;
using EpaSharp.Text;

namespace EpaSharp.Tests.Cli;

/// <summary>HYDRAULICS SAVE and USE in run. The toolkit's tests pass such files to and from EPANET.</summary>
internal sealed class HydraulicsFileTests : ScratchTest
{
    private string Saved => At("saved.hyd");

    [Test]
    public void ARunFromStoredHydraulicsRepeatsTheRunThatSavedThem()
    {
        string town = File.ReadAllText(Places.Town())
            .Replace("[END]", "[TIMES]\nDURATION 3\n[ENERGY]\nGLOBAL PRICE 0.2\n");
        Epasharp("run", Write("save.inp", town + Option("SAVE")), "", At("save.out"), "--out", At("save")).Succeeded();
        // Solved afresh, these demands would change every result.
        string changed = Write("use.inp", town + Option("USE") + "DEMAND MULTIPLIER 2\n");
        Epasharp("run", changed, At("use.rpt"), At("use.out"), "--out", At("use")).Succeeded();

        foreach (string table in new[] { "nodes.csv", "links.csv" })
            Assert.That(File.ReadAllText(At($"use/{table}")), Is.EqualTo(File.ReadAllText(At($"save/{table}"))));
        Assert.That(new FileInfo(At("use.out")), Has.Length.EqualTo(new FileInfo(At("save.out")).Length));
        double Summed(string run, string key) =>
            (double)JsonNode.Parse(File.ReadAllText(At($"{run}/summary.json")))[key];
        foreach (string key in new[] { "energy_cost_per_day", "flow_balance_ratio", "mass_balance_ratio", "steps" })
            Assert.That(Summed("use", key), Is.Positive.And.EqualTo(Summed("save", key)).Within(0.001).Percent, key);
        foreach (string file in new[] { "use.rpt", "use/report.html" })
            Assert.That(File.ReadAllText(At(file)), Does.Contain("hydraulics were read from"));
    }

    [TestCase("absent", "Error 305", "does not exist")]
    [TestCase("text", "Error 306", "not a hydraulics file")]
    [TestCase("results", "Error 306", "these are binary results")]
    [TestCase("more nodes", "Error 306", "its number of nodes is 3, and the model's is 2")]
    [TestCase("cut", "Error 307", "lacks the solution at 2:00:00")]
    [TestCase("not a number", "Error 307", "impossible value")]
    [TestCase("halted", "Error 307", "end at 0:00:00")]
    public void ABadFileIsExplainedAndNeverUsed(string fault, string code, string cause)
    {
        Epasharp(Model("SAVE"), "", At("good.out")).Succeeded();
        byte[] bytes = File.ReadAllBytes(Saved);
        // After a header of 8 words, a solution of two nodes and a pipe has 9.
        byte[] With(int word, int value) =>
            [.. bytes[..(4 * word)], .. BitConverter.GetBytes(value), .. bytes[(4 * word + 4)..]];
        File.Delete(Saved);
        byte[] spoiled = fault switch
        {
            "text" => File.ReadAllBytes(At("model.inp")),
            "results" => File.ReadAllBytes(At("good.out")),
            "more nodes" => With(2, 3),
            "cut" => bytes[..^9],
            "not a number" => With(11, BitConverter.SingleToInt32Bits(float.NaN)),
            "halted" => With(16, 0),
            _ => null,
        };
        if (spoiled is not null)
            File.WriteAllBytes(Saved, spoiled);
        var outcome = Epasharp(Model("USE"), At("bad.rpt"), At("bad.out"));
        // As in EPANET, one that is refused at its opening leaves the hydraulics to be solved.
        bool isSolved = code != "Error 307";
        Assert.That((outcome.Status, File.Exists(At("bad.out"))), Is.EqualTo((isSolved ? 0 : 2, isSolved)));
        Assert.That(outcome.Errors, Does.Contain(cause));
        if (isSolved)
            Assert.That(File.ReadAllBytes(At("bad.out")), Is.EqualTo(File.ReadAllBytes(At("good.out"))));
        Assert.That(File.ReadAllText(At("bad.rpt")), Does.Contain(code).And.Contain(cause));
    }

    [Test]
    public void NoFileButOlderHydraulicsIsReplaced()
    {
        Write("saved.hyd", "Notes");
        Assert.That((Epasharp("run", Model("SAVE")).Status, File.ReadAllText(Saved)), Is.EqualTo((2, "Notes")));
        File.Delete(Saved);
        Assert.That(Epasharp("run", Model("SAVE"), Saved).Status, Is.EqualTo(2));
        Epasharp("run", Model("SAVE")).Succeeded();
        Epasharp("run", Model("SAVE")).Succeeded();
        byte[] before = File.ReadAllBytes(Saved);
        Assert.That(Epasharp("run", Model("USE"), "", Saved).Status, Is.EqualTo(2));
        Assert.That(File.ReadAllBytes(Saved), Is.EqualTo(before));
    }

    [Test]
    public void OtherCommandsLeaveTheFileAlone([Values("SAVE", "USE")] string choice)
    {
        string model = Model(choice);
        Epasharp("check", model).Succeeded();
        Epasharp("convert", model, At("copy.inp")).Succeeded();
        Epasharp("quake", model, "--repair-rate", "0.1", "--realizations", "2", "--out", At("study")).Succeeded();
        Assert.That(File.Exists(Saved), Is.False);
    }

    [Test]
    public void AReportedTimeThatTheFileLacksIsWarnedOf()
    {
        Epasharp("run", Model("SAVE")).Succeeded();
        Epasharp(Model("USE", "REPORT START 0:30\n"), At("late.rpt"), At("late.out")).Succeeded();
        Assert.That(File.ReadAllText(At("late.rpt")), Does.Contain("no solution at the reported time 0:30:00"));
    }

    [Test]
    public void ScratchDataSurviveTheirMoveToAFile()
    {
        byte[] data = new byte[5 << 20];
        new Random(1).NextBytes(data);
        using var scratch = new ScratchStream();
        scratch.Write(data);
        Assert.That(scratch.IsInMemory);
        scratch.Write(data);
        Assert.That(scratch.IsInMemory, Is.False);
        byte[] read = new byte[2 * data.Length];
        scratch.Position = 0;
        scratch.ReadExactly(read);
        Assert.That(read.AsSpan().StartsWith(data) && read.AsSpan().EndsWith(data));
    }

    private string Option(string choice) => $"[OPTIONS]\nHYDRAULICS {choice} \"{Saved}\"\n";

    private string Model(string choice, string times = "") =>
        Write("model.inp", $"{Option(choice)}[TIMES]\nDURATION 2\n{times}{Models.OnePipe}");
}
