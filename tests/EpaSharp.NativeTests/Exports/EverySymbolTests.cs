using System.Runtime.InteropServices;

namespace EpaSharp.NativeTests.Exports;

/// <summary>One tour through all the functions, made on our EN_ functions, on their twins, and on EPANET, which gives the expected values.</summary>
internal sealed class EverySymbolTests : IDisposable
{
    private const int SymbolsOfEpanet = 286;

    // Indices in the model.
    private const int Junction = 2;
    private const int Tank = 8;
    private const int Pipe = 1;
    private const int Pump = 7;

    private static readonly string Model = Path.Combine(
        Places.Root,
        "tests",
        "EpaSharp.Tests",
        "Cases",
        "hydraulics",
        "rules",
        "model.inp"
    );

    private readonly List<Toolkit> toolkits = [];
    private readonly HashSet<string> called = [];
    private Tolerance tolerance = Tolerance.Data;

    private IEnumerable<Toolkit> Ours => toolkits.Take(2);

    [Test]
    public void EverySymbolOfEpanetIsExported()
    {
        Assert.That(Function.All, Has.Count.EqualTo(SymbolsOfEpanet));
        Assert.That(Function.All.Keys.Where(symbol => !Library.Ours.Exports(symbol)), Is.Empty);
    }

    [Test]
    public void EverySymbolDoesItsWork()
    {
        toolkits.Add(Toolkit.Ours());
        toolkits.Add(Toolkit.Ours(style: Style.Twin));
        toolkits.Add(Toolkit.Epanet());
        Projects();
        Nodes();
        Demands();
        Links();
        Patterns();
        Curves();
        Controls();
        Rules();
        Settings();
        Runs();
        Reports();
        Assert.That(Compare("openH", []).Code, Is.EqualTo(107), "EN_usehydfile must still be in force.");
        Callbacks();
        Handles();
        Assert.That(Function.All.Keys.Except(called), Is.Empty);
    }

    public void Dispose() => toolkits.ForEach(toolkit => toolkit.Dispose());

    [UnmanagedCallersOnly]
    private static unsafe void CountLine(int* lines, nint project, byte* line) => (*lines)++;

    private void Projects()
    {
        Do("getversion");
        Assert.That(OursAlone("geterror", 203, EN.MAXMSG).Text, Does.StartWith("Error 203"));
        Do("runproject", Model, "whole.rpt", "whole.out", null);
        FilesAreAsLong("whole.out");
        Changes(["init", Toolkit.ReportFile, "", EN.CMH, EN.DW], ["getflowunits"]);
        Changes(["close"], ["getflowunits"]);
        Changes(["openX", Model, Toolkit.ReportFile, ""], ["getcount", EN.NODECOUNT]);
        Changes(["settitle", "one", "two", "three"], ["gettitle"]);
        Do("saveinpfile", "saved.inp");
        Do("close");
        // EPANET cannot read the rule's time as it writes it, so it opens our file.
        toolkits[2].Write("saved.inp", toolkits[0].Read("saved.inp"));
        Changes(["open", "saved.inp", Toolkit.ReportFile, Toolkit.ResultsFile], ["gettitle"]);
        Changes(["setcomment", EN.NODE, Junction, "a comment"], ["getcomment", EN.NODE, Junction]);
        Changes(["settag", EN.LINK, Pipe, "old"], ["gettag", EN.LINK, Pipe]);
    }

    private void Nodes()
    {
        Changes(["addnode", "new", EN.JUNCTION], ["getnodetype", 7]);
        Changes(["setnodeid", 7, "newer"], ["getnodeid", 7]);
        Changes(["deletenode", 7, EN.CONDITIONAL], ["getnodeindex", "T"]);
        Changes(["setnodevalue", Junction, EN.ELEVATION, 13.5], ["getnodevalue", Junction, EN.ELEVATION]);
        Changes(["setjuncdata", Junction, 13, 5.5, "1"], ["getnodevalues", EN.BASEDEMAND]);
        Changes(["settankdata", Tank, 47, 3, 0.5, 7, 10, 20, ""], ["getnodevalue", Tank, EN.MAXVOLUME]);
        Changes(["setcoord", Junction, 1.1, 2.2], ["getcoord", Junction]);
    }

    private void Demands()
    {
        Changes(["adddemand", Junction, 1.5, "", "works"], ["getdemandindex", Junction, "works"]);
        Changes(["setbasedemand", Junction, 2, 0.5], ["getbasedemand", Junction, 2]);
        Changes(["setdemandpattern", Junction, 2, 1], ["getdemandpattern", Junction, 2]);
        Changes(["setdemandname", Junction, 2, "school"], ["getdemandname", Junction, 2]);
        Changes(["deletedemand", Junction, 2], ["getnumdemands", Junction]);
        Changes(["setdemandmodel", EN.PDA, 1, 15, 0.6], ["getdemandmodel"]);
    }

    private void Links()
    {
        Changes(["addlink", "new", EN.PIPE, "A", "D"], ["getlinkindex", "new"]);
        Changes(["setlinkid", 9, "newer"], ["getlinkid", 9]);
        Changes(["setlinknodes", 9, 2, 3], ["getlinknodes", 9]);
        Changes(["setlinktype", 9, EN.TCV, EN.CONDITIONAL], ["getlinktype", 9]);
        Changes(["deletelink", 9, EN.CONDITIONAL], ["getcount", EN.LINKCOUNT]);
        Changes(["setlinkvalue", Pipe, EN.DIAMETER, 225], ["getlinkvalue", Pipe, EN.DIAMETER]);
        Changes(["setpipedata", Pipe, 650, 250, 100, 1], ["getlinkvalues", EN.LENGTH]);
        double[] xs = [1.1, 2.2];
        double[] ys = [3.3, 4.4];
        Changes(["setvertices", Pipe, xs, ys, 2], ["getvertexcount", Pipe]);
        Changes(["setvertex", Pipe, 2, 5.5, 6.6], ["getvertex", Pipe, 2]);
    }

    private void Patterns()
    {
        Changes(["addpattern", "new"], ["getpatternindex", "new"]);
        Changes(["setpatternid", 2, "newer"], ["getpatternid", 2]);
        double[] factors = [0.5, 1.25, 2];
        Changes(["setpattern", 2, factors, 3], ["getpatternlen", 2]);
        Changes(["setpatternvalue", 2, 3, 0.75], ["getpatternvalue", 2, 3]);
        toolkits.ForEach(toolkit => toolkit.Write("factors.txt", "2\n4\n"));
        Changes(["loadpatternfile", "factors.txt", "newer"], ["getaveragepatternvalue", 2]);
        Changes(["deletepattern", 2], ["getcount", EN.PATCOUNT]);
    }

    private void Curves()
    {
        Changes(["addcurve", "new"], ["getcurveindex", "new"]);
        Changes(["setcurveid", 2, "newer"], ["getcurveid", 2]);
        double[] flows = [0, 30, 60];
        double[] heads = [70, 52, 10];
        Changes(["setcurve", 2, flows, heads, 3], ["getcurvelen", 2]);
        Changes(["setcurvevalue", 2, 2, 31, 53], ["getcurvevalue", 2, 2]);
        Changes(["setcurvetype", 2, EN.PUMP_CURVE], ["getcurvetype", 2]);
        Changes(["setheadcurveindex", Pump, 2], ["getheadcurveindex", Pump]);
        Changes(["deletecurve", 1], ["getcurve", 1]);
    }

    private void Controls()
    {
        Changes(["addcontrol", EN.HILEVEL, Pump, 0.9, Tank, 5.5], ["getcontrol", 1]);
        Changes(["setcontrol", 1, EN.TIMER, Pump, 1.1, 0, 5400], ["getcontrol", 1]);
        Changes(["setcontrolenabled", 1, 0], ["getcontrolenabled", 1]);
        Changes(["deletecontrol", 1], ["getcount", EN.CONTROLCOUNT]);
    }

    private void Rules()
    {
        const int and = 2;
        const string rule =
            "RULE c\nIF TANK T LEVEL < 1\nAND PUMP U STATUS IS OPEN\nTHEN PUMP U SETTING IS 1.1\nELSE PUMP U SETTING IS 1";
        Changes(["addrule", rule], ["getruleID", 3]);
        Changes(["setpremise", 3, 1, and, EN.R_NODE, Junction, EN.R_PRESSURE, EN.R_GT, 0, 30], ["getpremise", 3, 1]);
        Changes(["setpremiseindex", 3, 1, Junction + 1], ["getpremise", 3, 1]);
        Changes(["setpremisevalue", 3, 1, 35], ["getpremise", 3, 1]);
        Changes(["setpremisestatus", 3, 2, EN.R_IS_CLOSED], ["getpremise", 3, 2]);
        Changes(["setthenaction", 3, 1, Pump, -1, 1.2], ["getthenaction", 3, 1]);
        Changes(["setelseaction", 3, 1, Pump, -1, 0.8], ["getelseaction", 3, 1]);
        Changes(["setrulepriority", 3, 4], ["getrule", 3]);
        Changes(["setruleenabled", 3, 0], ["getruleenabled", 3]);
        Changes(["deleterule", 3], ["getcount", EN.RULECOUNT]);
    }

    private void Settings()
    {
        Changes(["setoption", EN.DEMANDMULT, 1.1], ["getoption", EN.DEMANDMULT]);
        Changes(["settimeparam", EN.DURATION, 7200], ["gettimeparam", EN.DURATION]);
        Changes(["setflowunits", EN.CMH], ["getflowunits"]);
        Changes(["setqualtype", EN.TRACE, "", "", "R"], ["getqualtype"]);
        Do("getqualinfo");
    }

    private void Runs()
    {
        tolerance = Tolerance.Results;
        Do("openH");
        Do("getpumptype", Pump);
        Changes(["initH", EN.NOSAVE], ["getnodevalue", Tank, EN.HEAD]);
        Do("getresultindex", EN.NODE, Tank);
        Changes(["runH"], ["getstatistic", EN.ITERATIONS]);
        Do("timetonextevent");
        Changes(["nextH"], ["getnodevalue", Tank, EN.HEAD]);
        Do("closeH");
        Changes(["solveH"], ["getnodevalues", EN.HEAD]);
        Changes(["saveH"], ["gettimeparam", EN.PERIODS]);
        Do("savehydfile", "saved.hyd");
        FilesAreAsLong("saved.hyd");
        Do("usehydfile", "saved.hyd");
        Do("openQ");
        Changes(["initQ", EN.NOSAVE], ["getnodevalues", EN.QUALITY]);
        Changes(["runQ"], ["getlinkvalues", EN.FLOW]);
        Changes(["stepQ"], ["getnodevalues", EN.QUALITY]);
        Changes(["nextQ"], ["getnodevalues", EN.QUALITY]);
        Do("closeQ");
        Changes(["solveQ"], ["getnodevalues", EN.QUALITY]);
    }

    private void Reports()
    {
        Changes(["setstatusreport", EN.FULL_REPORT], ["getoption", EN.STATUS_REPORT]);
        Do("writeline", "A line of the caller's");
        Do("setreport", "NODES ALL");
        Do("report");
        ReportsAre(Does.Contain("A line of the caller's").And.Contain("Node Results"));
        Do("clearreport");
        Do("resetreport");
        Do("report");
        ReportsAre(Does.Not.Contain("A line of the caller's").And.Not.Contain("Node Results"));
    }

    private unsafe void Callbacks()
    {
        int lines = 0;
        OursAlone("setreportcallbackuserdata", (nint)(&lines));
        OursAlone("setreportcallback", (nint)(delegate* unmanaged<int*, nint, byte*, void>)&CountLine);
        OursAlone("writeline", "To the callback");
        OursAlone("setreportcallback", 0);
        OursAlone("setreportcallbackuserdata", 0);
        Assert.That(lines, Is.EqualTo(Ours.Count()));
    }

    private void Handles()
    {
        using var project = Toolkit.Ours(Model);
        called.Add("EN_createproject");
        project.Ok("EN_deleteproject");
        called.Add("EN_deleteproject");
        Assert.That(project.Call("getcount", EN.NODECOUNT).Code, Is.EqualTo(102));
    }

    private void ReportsAre(NUnit.Framework.Constraints.Constraint constraint)
    {
        Do("copyreport", "copy.rpt");
        Assert.That(toolkits.Select(toolkit => toolkit.Read("copy.rpt")), Is.All.Matches(constraint));
    }

    private void FilesAreAsLong(string file) =>
        Assert.That(
            toolkits.Select(toolkit => new FileInfo(toolkit.PathOf(file)).Length).Distinct().Count(),
            Is.EqualTo(1),
            file
        );

    /// <summary>The action must change the getter's answer, to EPANET's.</summary>
    private void Changes(object[] action, object[] getter)
    {
        var before = toolkits[0].Call((string)getter[0], getter[1..]);
        Do((string)action[0], action[1..]);
        var after = Compare((string)getter[0], getter[1..]);
        Assert.That(Pair.Agree(before, after, Tolerance.Data), Is.False, $"{action[0]} changed nothing.");
    }

    private void Do(string name, params object[] inputs) => Assert.That(Compare(name, inputs).Code, Is.Zero, name);

    private Reply Compare(string name, object[] inputs)
    {
        var actual = OursAlone(name, inputs);
        var expected = toolkits[2].Call(name, inputs);
        Assert.That(Pair.Agree(actual, expected, tolerance), $"EN_{name} gave {actual}, and EPANET {expected}.");
        return actual;
    }

    private Reply OursAlone(string name, params object[] inputs)
    {
        var reply = toolkits[0].Call(name, inputs);
        var twins = toolkits[1].Call(name, inputs);
        called.Add(Function.SymbolOf(name, Style.Handle));
        called.Add(Function.SymbolOf(name, Style.Twin));
        Assert.That(Pair.Agree(twins, reply, tolerance), $"EN_{name} gave {reply}, and its twin {twins}.");
        return reply;
    }
}
