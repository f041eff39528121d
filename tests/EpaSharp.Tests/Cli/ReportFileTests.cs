namespace EpaSharp.Tests.Cli;

/// <summary>FILE of [REPORT] in run. The toolkit's tests compare its content with EPANET's.</summary>
internal sealed class ReportFileTests : ScratchTest
{
    [Test]
    public void AnOlderReportIsReplaced()
    {
        Epasharp("run", Model("tables.txt", "LINKS ALL")).Succeeded();
        Epasharp("run", Model("tables.txt", "NODES ALL")).Succeeded();
        Assert.That(File.ReadAllText(At("tables.txt")), Does.Contain("Node Results").And.Not.Contain("Link Results"));
    }

    [TestCase("notes.txt", "holds no report")]
    [TestCase("other.inp", "name of a model")]
    [TestCase("main.out", "another file of this run")]
    [TestCase("folder", "is a folder")]
    [TestCase("absent/tables.txt", "folder does not exist")]
    public void NothingElseIsAndTheTablesStayInTheReport(string name, string cause)
    {
        Write("notes.txt", "Notes");
        Directory.CreateDirectory(At("folder"));
        Epasharp("run", Model(name, "NODES ALL"), At("main.rpt"), At("main.out")).Succeeded();
        Assert.That(File.ReadAllText(At("notes.txt")), Is.EqualTo("Notes"));
        Assert.That(File.ReadAllText(At("main.rpt")), Does.Contain("Node Results").And.Contain(cause));
        Assert.That(Path.Exists(At("absent")) || Path.Exists(At("other.inp")), Is.False);
    }

    private string Model(string file, string tables) =>
        Write("model.inp", $"{Models.OnePipe}[REPORT]\n{tables}\nFILE \"{At(file)}\"\n");
}
