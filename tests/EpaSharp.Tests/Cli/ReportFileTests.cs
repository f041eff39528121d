using EpaSharp.Inp;
using EpaSharp.Results;

namespace EpaSharp.Tests.Cli;

/// <summary>The FILE of [REPORT]. EPANET 2.3.5 puts the summary and the tables there, and keeps the status in the main report.</summary>
internal sealed class ReportFileTests : ScratchTest
{
    [Test]
    public void TablesGoToTheFileAndTheStatusStays()
    {
        var outcome = Epasharp("run", ModelWithFile("tables.txt"), At("run.rpt")).Succeeded();
        Assert.That(outcome.Output, Does.Contain(At("tables.txt")));
        Assert.That(File.ReadAllText(At("run.rpt")), Does.Contain("Balanced").And.Not.Contain("Node Results"));
        Assert.That(
            File.ReadAllText(At("tables.txt")),
            Does.Contain("Number of Junctions").And.Contain("Node Results").And.Not.Contain("Balanced")
        );
    }

    [Test]
    public void FileIsWrittenWhereNoOtherIs()
    {
        EpanetRun.Write(InpFile.Read(ModelWithFile("tables.txt")), null, null);
        Assert.That(File.ReadAllText(At("tables.txt")), Does.Contain("Node Results"));
    }

    [TestCase("model.txt", true)]
    [TestCase("other.inp", true)]
    [TestCase("run.out", true)]
    [TestCase("run.rpt", false)]
    public void NameThatIsTakenLeavesTheTablesInTheReport(string name, bool warns)
    {
        string model = ModelWithFile(name);
        string before = File.ReadAllText(model);
        Write("other.inp", "kept");
        var outcome = Epasharp("run", model, At("run.rpt"), At("run.out")).Succeeded();
        Assert.That(outcome.Errors.Contains("They go into the report instead"), Is.EqualTo(warns));
        Assert.That(File.ReadAllText(At("run.rpt")), Does.Contain("Balanced").And.Contain("Node Results"));
        Assert.That((File.ReadAllText(model), File.ReadAllText(At("other.inp"))), Is.EqualTo((before, "kept")));
        Assert.That(File.ReadAllText(At("run.out")), Does.Not.Contain("Node Results"));
    }

    private string ModelWithFile(string name) =>
        Write("model.txt", $"[REPORT]\nSTATUS YES\nNODES ALL\nFILE \"{At(name)}\"\n{Models.OnePipe}");
}
