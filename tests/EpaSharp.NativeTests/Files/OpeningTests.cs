using System.Diagnostics;

namespace EpaSharp.NativeTests.Files;

/// <summary>Expected values are EPANET's, from the same calls.</summary>
internal sealed class OpeningTests
{
    private static readonly string[] MistakesOfText =
    [
        "[JUNCTIONS]|C x 1",
        "[JUNCTIONS]|C 3 x day",
        "[JUNCTIONS]|C 3 4 night",
        "[JUNCTIONS]|A 99",
        "[JUNCTIONS]|a234567890123456789012345678901234 1|[PIPES]|P3 A a234567890123456789012345678901234 1 1 1",
        "[RESERVOIRS]|S x",
        "[RESERVOIRS]|S 7 night",
        "[TANKS]|V 20 1 0",
        "[TANKS]|V 20 1 0 4 10 0 absent",
        "[PIPES]|P3 A X 1 1 1|P4 A T 70 80 90|[CONTROLS]|LINK P3 OPEN AT TIME 1|LINK P4 OPEN AT TIME 1",
        "[PIPES]|P3 A A 1 1 1",
        "[PIPES]|P1 A T 1 1 1",
        "[PIPES]|P3 A T 70 -1 90",
        "[PIPES]|P3 A T 70 80 90 0 AJAR",
        "[PUMPS]|W R B HEAD absent",
        "[VALVES]|V A T 100 PRV 20",
        "[VALVES]|V A B 100 XYZ 20",
        "[VALVES]|V A B 100 TCV x",
        "[PATTERNS]|night 1 x|week 2",
        "[CURVES]|other 1 x|third 1 2",
        "[RULES]|RULE a|IF TANK T LEVEL > 1|THEN PUMP U STATUS IS OPEN|RULE b|IF TANK X LEVEL > 1|THEN PUMP U STATUS IS OPEN",
        "[DEMANDS]|X 1|A 2",
        "[OPTIONS]|TRIALS -1",
        "[NONSENSE]|A B",
    ];

    [Test]
    public void MistakesOfTextAreRefusedByOpen()
    {
        using var both = new Pair();
        foreach (string mistake in MistakesOfText)
        {
            Assert.That(both.Open(mistake).Code, Is.EqualTo(200), mistake);
            both.Refuses(102, "getcount", EN.NODECOUNT);
            both.Ok("close");
        }
    }

    [TestCaseSource(nameof(MistakesOfText))]
    public void OpenXKeepsWhatEpanetKeeps(string mistake)
    {
        using var both = new Pair();
        Assert.That(both.Open(mistake, "openX").Code, Is.EqualTo(200));
        for (int kind = EN.NODECOUNT; kind <= EN.RULECOUNT; kind++)
            both.Ok("getcount", kind);
        for (int node = both.Ok("getcount", EN.NODECOUNT).Int; node > 0; node--)
        {
            both.Ok("getnodeid", node);
            both.Ok("getnodetype", node);
            both.Ok("getnodevalue", node, EN.ELEVATION);
            both.Ok("getnodevalue", node, EN.BASEDEMAND);
        }
        for (int link = both.Ok("getcount", EN.LINKCOUNT).Int; link > 0; link--)
        {
            both.Ok("getlinkid", link);
            both.Ok("getlinknodes", link);
            both.Ok("getlinkvalue", link, EN.LENGTH);
        }
    }

    /// <summary>EPANET drops these without a word.</summary>
    [Test]
    public void OpenXKeepsTheRulesAfterAWrongOne()
    {
        const string Action = "THEN PUMP U STATUS IS OPEN";
        using var ours = Toolkit.Ours();
        ours.Write("rules.inp", Samples.Model($"[RULES]|RULE a|WHEN|{Action}|RULE b|IF TANK T LEVEL > 1|{Action}"));
        Assert.That(ours.Call("openX", "rules.inp", Toolkit.ReportFile, "").Code, Is.EqualTo(200));
        Assert.That(ours.Ok("getcount", EN.RULECOUNT).Int, Is.EqualTo(1));
        Assert.That(ours.Ok("getruleID", 1).Text, Is.EqualTo("b"));
    }

    [Test]
    public void ModelThatOpenXKeptCanBeMendedAndRun()
    {
        using var both = new Pair();
        both.Open("[PIPES]|P3 A X 1 1 1|P4 A T 700 100 x", "openX");
        both.Ok("setpipedata", both.Link("P4"), 700, 100, 95, 0);
        Assert.That(both.CompareRun(), Is.EqualTo(3));
    }

    [TestCase("[JUNCTIONS]|C 3", 233)]
    [TestCase("[TANKS]|V 20 9 0 4 10", 110)]
    [TestCase("[PUMPS]|W R B", 110)]
    [TestCase("[CURVES]|lift 30 50", 110)]
    [TestCase("[CURVES]|back 2 1|back 1 1", 110)]
    public void IncompleteModelOpensAndIsRefusedByItsHydraulics(string gap, int code)
    {
        using var both = new Pair();
        Assert.That(both.Open(gap).Code, Is.Zero);
        both.Refuses(code, "openH");
        both.Ok("close");
        both.Refuses(code, "runproject", Toolkit.ModelFile, Toolkit.ReportFile, "", null);
    }

    [TestCase("", 223)]
    [TestCase("[JUNCTIONS]\nA 1\nB 1\n[PIPES]\nP A B 1 1 1\n", 224)]
    public void ModelWithoutNodesOrSourceOpens(string text, int code)
    {
        using var both = new Pair();
        both.Ok("open", both.Write("few.inp", text), Toolkit.ReportFile, "");
        both.Refuses(code, "openH");
    }

    [Test]
    public void ReportGivesLineCauseAndSuggestion([Values] Style style)
    {
        using var ours = Toolkit.Ours(style: style);
        ours.Write("wrong.inp", Samples.Model("[JUNCTIONS]|C 3 4 dai"));
        Assert.That(ours.Call("openX", "wrong.inp", "wrong.rpt", "").Code, Is.EqualTo(200));
        Assert.That(ours.LastError(), Does.StartWith("Error 200: ").And.Contain("wrong.inp:6: error 205"));
        Assert.That(
            ours.Read("wrong.rpt"),
            Does.Match(@"Error 205: .*""dai"".*""day"".* Line 6, in \[JUNCTIONS\] section:\n  C 3 4 dai\n")
                .And.EndWith("Error 200: one or more errors in input file")
        );
    }

    [Test]
    public void FilesThatCannotBeOpenedHaveEpanetsCodes([Values] Style style)
    {
        using var both = new Pair(style: style);
        string model = both.Write(Toolkit.ModelFile, Samples.Model());
        both.Write("old.rpt", "kept");
        both.Refuses(302, "open", "absent.inp", "old.rpt", "");
        Assert.That(both.Ours.LastError(), Does.EndWith("absent.inp: the file does not exist."));
        Assert.That(both.Ours.Read("old.rpt"), Is.EqualTo("kept"));
        both.Refuses(301, "open", model, model, "");
        both.Refuses(301, "open", model, "a.rpt", model);
        both.Refuses(301, "open", model, "a.rpt", "a.rpt");
        both.Refuses(303, "open", model, "absent/a.rpt", "");
        both.Refuses(102, "saveinpfile", "saved.inp");
        both.Ok("close");
    }

    [Test]
    [Platform("Linux")]
    public void NoOutputReachesTheModelUnderAnotherName()
    {
        using var ours = Toolkit.Ours();
        string model = ours.Write(Toolkit.ModelFile, Samples.Model());
        File.CreateSymbolicLink(ours.PathOf("soft"), model);
        Directory.CreateSymbolicLink(ours.PathOf("here"), ours.Folder);
        using (var link = Process.Start("ln", [model, ours.PathOf("hard")]))
            link.WaitForExit();
        foreach (string name in new[] { "soft", "hard", "./model.inp", "here/model.inp" })
        {
            Assert.That(ours.Call("open", model, name, "").Code, Is.EqualTo(301), name);
            Assert.That(ours.Call("runproject", model, "a.rpt", name, null).Code, Is.EqualTo(301), name);
            ours.Ok("open", model, "a.rpt", "");
            Assert.That(ours.Call("copyreport", name).Code, Is.EqualTo(301), name);
        }
        Assert.That(ours.Read(Toolkit.ModelFile), Is.EqualTo(Samples.Model()));
    }

    [Test]
    public void InitTakesUnitsAndFormula([Values] Style style)
    {
        using var both = new Pair(style: style);
        both.Refuses(251, "init", Toolkit.ReportFile, "", 11, EN.HW);
        both.Refuses(251, "init", Toolkit.ReportFile, "", EN.LPS, -1);
        both.Refuses(303, "init", "absent/a.rpt", "", EN.LPS, EN.DW);
        both.Ok("init", Toolkit.ReportFile, "", EN.CMS, EN.DW);
        Assert.That(both.Ok("getflowunits").Int, Is.EqualTo(EN.CMS));
        for (int option = EN.TRIALS; option <= EN.STATUS_REPORT; option++)
            both.Ok("getoption", option);
        both.Refuses(223, "openH");
    }

    [Test]
    public void DeletedProjectLeavesItsReportWhole()
    {
        using var ours = Toolkit.Ours(Samples.Model());
        ours.Ok("solveH");
        Assert.That(ours.Call("deleteproject").Code, Is.Zero);
        Assert.That(ours.Read(Toolkit.ReportFile), Does.Contain("Analysis begun"));
        Assert.That(ours.Call("deleteproject").Code, Is.EqualTo(-1));
    }
}
