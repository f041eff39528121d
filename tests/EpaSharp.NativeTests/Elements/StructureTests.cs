namespace EpaSharp.NativeTests.Elements;

/// <summary>Adding, renaming, retyping and deleting nodes and links, against EPANET.</summary>
internal sealed class StructureTests
{
    [TestCase(EN.GPM, EN.HW, Style.Handle)]
    [TestCase(EN.LPS, EN.DW, Style.Twin)]
    [TestCase(EN.CMH, EN.CM, Style.Handle)]
    public void ANetworkIsBuiltFromNothing(int units, int formula, Style style)
    {
        using var both = new Pair(style: style);
        both.Ok("init", Toolkit.ReportFile, "", units, formula);
        both.Ok("addnode", "R", EN.RESERVOIR);
        both.Ok("addnode", "T", EN.TANK);
        both.Ok("addnode", "A", EN.JUNCTION);
        both.Ok("addnode", "B", EN.JUNCTION);
        both.Ok("addlink", "pump", EN.PUMP, "R", "A");
        both.Ok("addlink", "valve", EN.TCV, "A", "B");
        both.Ok("addlink", "pipe", EN.CVPIPE, "B", "T");
        both.CompareData();
        Assert.That(both.Ok("getpumptype", 1).Int, Is.EqualTo(EN.NOCURVE));

        both.Ok("addcurve", "lift");
        both.Ok("setcurvevalue", 1, 1, 20, 30);
        both.Ok("setheadcurveindex", 1, 1);
        both.Ok("settankdata", both.Node("T"), 20, 3, 1, 9, 10, 0, "");
        both.Ok("setjuncdata", both.Node("B"), 2, 5, "");
        both.Ok("setlinkvalue", 2, EN.DIAMETER, 100);
        both.Ok("setlinkvalue", 3, EN.DIAMETER, 100);
        both.CompareRun();
        using var reopened = both.Ours.Reopened();
        reopened.CompareRun();
        double flow = both.Epanet.Ok("getlinkvalue", 1, EN.FLOW).Value;
        Assert.That(reopened.Epanet.Ok("getlinkvalue", 1, EN.FLOW).Value, Is.EqualTo(flow).Within(1e-3));
    }

    [Test]
    public void NewElementsTakeNoGlobalReactionRate()
    {
        using var both = new Pair(Sampler.Model(isMetric: true));
        for (int kind = EN.JUNCTION; kind <= EN.TANK; kind++)
            both.CompareNode(both.Ok("addnode", $"n{kind}", kind).Int);
        for (int kind = EN.CVPIPE; kind <= EN.PCV; kind++)
        {
            both.Ok("addnode", $"from{kind}", EN.JUNCTION);
            both.Ok("addnode", $"to{kind}", EN.JUNCTION);
            both.CompareLink(both.Ok("addlink", $"k{kind}", kind, $"from{kind}", $"to{kind}").Int);
        }
    }

    [Test]
    public void BadEditsGetEpanetsCodes([Values] Style style)
    {
        using var both = new Pair(Sampler.Model(), style);
        foreach (string id in new[] { "", "a b", "a;b", "\"a", new string('x', 32) })
        {
            both.Refuses(252, "addnode", id, EN.JUNCTION);
            both.Refuses(252, "setlinkid", 1, id);
        }
        both.Refuses(215, "setnodeid", 1, "A");
        both.Refuses(215, "addlink", "AB", 99, "A", "B");
        both.Refuses(251, "addlink", "new", 256, "A", "B");
        both.Refuses(251, "addnode", "new", 3);
        both.Refuses(203, "addlink", "new", EN.PIPE, "A", "none");
        both.Refuses(219, "addlink", "new", EN.PRV, "D", "Z");
        both.Refuses(222, "setlinknodes", 1, 2, 2);
        both.Refuses(219, "setlinknodes", both.Link("prv"), 1, both.Node("T"));
        both.Refuses(220, "setlinktype", both.Link("DE"), EN.PSV, EN.UNCONDITIONAL);
        both.Refuses(261, "setlinktype", both.Link("FG"), EN.TCV, EN.CONDITIONAL);
        both.Refuses(261, "deletelink", both.Link("CH"), EN.CONDITIONAL);
        both.Refuses(261, "deletenode", both.Node("V"), EN.CONDITIONAL);
        both.Refuses(259, "deletenode", 1, EN.CONDITIONAL);
        both.Refuses(251, "deletenode", 1, 2);
        both.Refuses(204, "getlinkindex", "ab");
        both.Ok("setqualtype", EN.TRACE, "", "", "R");
        both.Refuses(260, "deletenode", both.Node("R"), EN.UNCONDITIONAL);
        both.Ok("openH");
        both.Refuses(262, "addnode", "new", EN.JUNCTION);
        both.Refuses(262, "deletelink", 1, EN.UNCONDITIONAL);
        both.Refuses(262, "setlinkvalue", both.Link("prv"), EN.VALVE_TYPE, EN.TCV);
    }

    [Test]
    public void EveryPairOfValvesIsJudgedAsEpanetJudgesIt()
    {
        using var both = new Pair(Sampler.Model());
        int[] kinds = [EN.PRV, EN.PSV, EN.FCV, EN.TCV];
        (string From, string To)[] places = [("F", "G"), ("G", "F"), ("F", "H"), ("H", "F"), ("G", "H"), ("H", "G")];
        int refusals = 0;
        foreach (int first in kinds)
        {
            int placed = both.Ok("addlink", "first", first, "F", "G").Int;
            foreach (var (second, place) in kinds.SelectMany(kind => places.Select(place => (kind, place))))
            {
                if (both.Call("addlink", "second", second, place.From, place.To).IsError)
                    refusals++;
                else
                    both.Ok("deletelink", placed + 1, EN.CONDITIONAL);
            }
            both.Ok("deletelink", placed, EN.CONDITIONAL);
        }
        Assert.That(refusals, Is.Positive);
    }

    [Test]
    public void DeletingTakesLinksControlsAndRulesAlong([Values] Style style)
    {
        using var both = new Pair(Sampler.Model(), style);
        both.CompareRun();
        both.Ok("deletenode", both.Node("T"), EN.UNCONDITIONAL);
        both.Ok("deletenode", both.Node("G"), EN.UNCONDITIONAL);
        both.Ok("deletelink", both.Link("AB"), EN.CONDITIONAL);
        both.Ok("setlinkvalue", both.Link("spare"), EN.INITSTATUS, 1);
        both.CompareData();
        both.CompareRun();
        using var reopened = both.Ours.Reopened();
        Assert.That(reopened.Ok("getcount", EN.CONTROLCOUNT).Int, Is.EqualTo(1));
    }

    [Test]
    public void EveryReferenceFollowsARenamingEvenDuringARun([Values] Style style)
    {
        using var both = new Pair(Sampler.Model(), style);
        both.Ok("setqualtype", EN.TRACE, "", "", "R");
        both.Ok("openH");
        both.Ok("initH", EN.NOSAVE);
        both.Ok("runH");
        both.Ok("nextH");
        // Nodes and links get the same names, which must not be confused.
        foreach (string prefix in new[] { "x", "y" })
        {
            for (int node = 1; node <= 12; node++)
                both.Ok("setnodeid", node, $"{prefix}{node}");
            for (int link = 1; link <= 15; link++)
                both.Ok("setlinkid", link, $"{prefix}{link}");
        }
        both.Ok("runH");
        both.CompareResults();
        both.Ok("getqualtype");
        both.Ok("getcontrol", 1);
        both.Ok("getpremise", 1, 2);
        both.Ok("getelseaction", 1, 1);
        using var reopened = both.Ours.Reopened();
        Assert.That(both.Ours.Read("saved.inp"), Does.Match(@"(?is)nodes\s+y2\s.*y10\b.*links\s+y1\s.*y10\b"));
    }

    [Test]
    public void ResultsStayWithAnElementThatTakesAnothersId()
    {
        using var both = new Pair(Sampler.Model());
        both.CompareRun();
        both.Ok("setnodeid", 1, "first");
        both.Ok("setnodeid", 2, "A");
        both.Ok("setlinkid", 1, "first");
        both.Ok("setlinkid", 2, "AB");
        both.CompareResults();
    }

    [Test]
    public void LinksChangeTheirKindsAndEnds([Values] Style style)
    {
        using var both = new Pair(Sampler.Model(), style);
        both.Ok("setlinktype", both.Link("ZC"), EN.PIPE, EN.CONDITIONAL);
        both.Ok("setlinktype", both.Link("DE"), EN.CVPIPE, EN.CONDITIONAL);
        both.Ok("setlinktype", both.Link("tcv"), EN.PIPE, EN.UNCONDITIONAL);
        both.Ok("setlinknodes", both.Link("prv"), both.Node("B"), both.Node("D"));
        both.Ok("setlinkvalue", both.Link("prv"), EN.VALVE_TYPE, EN.PBV);
        both.Ok("setlinkvalue", both.Link("gpv"), EN.VALVE_TYPE, EN.TCV);
        both.CompareData();
        both.CompareRun();
    }

    [Test]
    public void NoEditLeavesWhatAFileCannotHold()
    {
        using var ours = Toolkit.Ours(Sampler.Model());
        Assert.That(ours.Call("addlink", "loop", EN.PIPE, "A", "A").Code, Is.EqualTo(222));
        Assert.That(ours.Call("setlinknodes", 1, 0, 1).Code, Is.EqualTo(203));
        Assert.That(ours.Call("setlinkvalue", ours.Link("tcv"), EN.VALVE_TYPE, EN.GPV).Code, Is.EqualTo(207));
        ours.Ok("setlinktype", ours.Link("spare"), EN.CVPIPE, EN.UNCONDITIONAL);
        ours.Ok("setlinktype", ours.Link("FG"), EN.CVPIPE, EN.UNCONDITIONAL);
        using var reopened = ours.Reopened();
        Assert.That(reopened.Ok("getcount", EN.CONTROLCOUNT).Int, Is.EqualTo(2));
        Assert.That(reopened.Ok("getcount", EN.RULECOUNT).Int, Is.EqualTo(1));
    }
}
