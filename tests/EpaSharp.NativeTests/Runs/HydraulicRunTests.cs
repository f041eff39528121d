using EpaSharp.Native.Projects;
using EpaSharp.Native.Runs;

namespace EpaSharp.NativeTests.Runs;

/// <summary>Expected values are those of EPANET 2.3.5, given the same calls.</summary>
internal sealed class HydraulicRunTests
{
    private const string PressureDriven = "DEMAND MODEL PDA\nREQUIRED PRESSURE 40";

    [TestCase("", "LPS", Style.Handle)]
    [TestCase("", "GPM", Style.Twin)]
    [TestCase(PressureDriven, "LPS", Style.Handle)]
    public void EveryResultAndStatisticOfEveryStepAgrees(string options, string units, Style style)
    {
        using var both = new Pair(RunModels.Village(options, units), style);
        both.Ok("openH");
        both.Ok("initH", EN.NOSAVE);
        int steps = 0;
        long step;
        do
        {
            both.Ok("runH");
            both.CompareEveryResult();
            both.Ok("timetonextevent");
            both.Ok("gettimeparam", EN.NEXTEVENT);
            both.Ok("gettimeparam", EN.NEXTEVENTTANK);
            step = both.Ok("nextH").Long;
            for (int statistic = EN.ITERATIONS; statistic <= EN.LEAKAGELOSS; statistic++)
                both.Call(Tolerance.Results, "getstatistic", statistic);
            steps++;
        } while (step > 0);
        both.Ok("closeH");
        both.CompareEveryResult();
        Assert.That(steps, Is.GreaterThan(6));
    }

    [Test]
    public void ErrorsOfALooseSolveAgreeEvenAfterTheTanksHaveMoved()
    {
        using var both = new Pair(RunModels.Village("ACCURACY 0.1"));
        both.Ok("openH");
        both.Ok("initH", EN.NOSAVE);
        both.Ok("runH");
        both.Ok("nextH");
        foreach (int statistic in new[] { EN.RELATIVEERROR, EN.MAXHEADERROR, EN.MAXFLOWCHANGE })
            Assert.That(both.Call(new Tolerance(0, 1e-3), "getstatistic", statistic).Value, Is.GreaterThan(1e-4));
        both.Refuses(251, "getstatistic", 8);
    }

    [Test]
    public void NothingLeaksBeforeTheFirstSolve()
    {
        using var both = new Pair(RunModels.Village());
        both.Ok("openH");
        both.Ok("initH", EN.NOSAVE);
        Assert.That(both.Ok("getnodevalue", both.Node("B"), EN.LEAKAGEFLOW).Value, Is.Zero);
    }

    [Test]
    public void AnFcvThatIsForcedPastItsSettingLeavesEpanetsCode()
    {
        const string Model = """
            [JUNCTIONS]
            A 0 0
            B 0 10
            [RESERVOIRS]
            R 50
            [PIPES]
            P R A 100 200 120
            [VALVES]
            V A B 200 FCV 4 0
            [OPTIONS]
            UNITS LPS
            """;
        const int NegativePressures = 6;
        using var both = new Pair(Model);
        Assert.That(both.Call("solveH").Code, Is.EqualTo(NegativePressures));
        both.Ok("openH");
        both.Ok("initH", EN.NOSAVE);
        Assert.That(both.Call("runH").Code, Is.EqualTo(NegativePressures));
        both.Ok("closeH");
        both.Ok("close");
        Assert.That(both.Ours.Read(Toolkit.ReportFile), Does.Contain("FCV V active but passes more than its setting"));
    }

    [Test]
    public void ATankThatFillsIsTheNextEvent()
    {
        using var both = new Pair(RunModels.Village().Replace("T 50 3 ", "T 50 5.9 ").Replace("ABOVE 5", "ABOVE 7"));
        both.Ok("openH");
        both.Ok("initH", EN.NOSAVE);
        both.Ok("runH");
        var next = both.Ok("timetonextevent");
        Assert.That((next[0], next[2]), Is.EqualTo((EN.STEP_TANKEVENT, both.Node("T"))));
        Assert.That(both.Ok("nextH").Long, Is.EqualTo(next[1]));
    }

    [Test]
    public void CallsOutOfOrderGetTheirCodes([Values] Style style)
    {
        // With quality, EPANET's single project would free the memory of an earlier test again.
        using var both = new Pair(RunModels.Village("QUALITY NONE"), style);
        both.Refuses(103, "initH", 0);
        both.Refuses(103, "runH");
        both.Refuses(103, "nextH");
        foreach (string call in new[] { "saveH", "openQ", "solveQ" })
            both.Refuses(104, call);
        both.Refuses(104, "savehydfile", "early.hyd");
        both.Refuses(105, "initQ", 0);
        foreach (string call in new[] { "runQ", "nextQ", "stepQ" })
            both.Refuses(105, call);
        both.Ok("closeH");
        both.Ok("closeQ");
        both.Ok("openH");
        both.Refuses(108, "usehydfile", "any.hyd");
        both.Ok("closeH");
        both.CompareRun();
        both.Refuses(104, "solveQ");
        both.Ok("close");
        foreach (string call in new[] { "solveH", "openH", "closeH", "solveQ", "openQ", "closeQ" })
            both.Refuses(102, call);
        both.Ok("open", Toolkit.ModelFile, Toolkit.ReportFile, "");
    }

    [Test]
    public void WhatIsOperatedInARunActsAtTheNextSolve()
    {
        using var both = new Pair(RunModels.Village());
        both.Ok("openH");
        both.Ok("initH", EN.NOSAVE);
        Action[] changes =
        [
            () => both.Ok("setlinkvalue", both.Link("U"), EN.SETTING, 0.9),
            () => both.Ok("setlinkvalue", both.Link("V"), EN.STATUS, 1),
            () => both.Ok("setnodevalue", both.Node("T"), EN.TANKLEVEL, 2.5),
            () => both.Ok("setlinkvalue", both.Link("V"), EN.SETTING, 20),
            () => both.Ok("setlinkvalue", both.Link("P4"), EN.STATUS, 0),
            () => both.Ok("settimeparam", EN.HTIME, 3600),
        ];
        foreach (var change in changes)
        {
            both.Ok("runH");
            both.Ok("nextH");
            change();
            both.CompareResults();
            both.Ok("runH");
            both.CompareEveryResult();
        }
    }

    [Test]
    public void WhatIsOperatedBeforeARunIsReadBackAndThenDiscarded()
    {
        using var both = new Pair(RunModels.Village());
        both.Ok("setlinkvalue", both.Link("U"), EN.SETTING, 0.8);
        both.Ok("setlinkvalue", both.Link("V"), EN.STATUS, 1);
        both.Ok("setnodevalue", both.Node("T"), EN.TANKLEVEL, 4);
        foreach (int property in new[] { EN.HEAD, EN.PRESSURE, EN.QUALITY })
            both.Ok("getnodevalues", property);
        foreach (int property in new[] { EN.FLOW, EN.STATUS, EN.SETTING })
            both.Ok("getlinkvalues", property);
        Assert.That(both.Ok("getlinkvalue", both.Link("U"), EN.SETTING).Value, Is.EqualTo(0.8));
        both.CompareRun();
    }

    [TestCase(EN.NOSAVE)]
    [TestCase(EN.INITFLOW)]
    public void AnOptimizersRoundsTakeTheSameTrials(int flag)
    {
        using var both = new Pair(RunModels.Village());
        both.Ok("openH");
        foreach (int diameter in new[] { 100, 300, 150, 20 })
        {
            both.Ok("setlinkvalue", both.Link("P5"), EN.DIAMETER, diameter);
            both.Ok("initH", flag);
            both.Ok("runH");
            both.CompareResults();
            both.Ok("getstatistic", EN.ITERATIONS);
            both.Ok("getstatistic", EN.DEFICIENTNODES);
        }
        Assert.That(both.Ok("runH").Code, Is.EqualTo(6));
    }

    [Test]
    public void SolvingAgainCompilesNothingAndAllocatesLittle()
    {
        var project = new Project();
        project.Open(Inp.InpFile.Parse(RunModels.Village("[TIMES]\nDURATION 0")));
        HydraulicRuns.Solve(project);
        const int Rounds = 100;
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int round = 0; round < Rounds; round++)
            HydraulicRuns.Solve(project);
        long bytesEach = (GC.GetAllocatedBytesForCurrentThread() - before) / Rounds;
        Assert.That(project.Session.Compilations, Is.EqualTo(1));
        Assert.That(bytesEach, Is.LessThan(500));
        project.Close();
    }

    [TestCase("STOP")]
    [TestCase("CONTINUE")]
    public void AnUnbalancedRunWarnsAndHaltsOnlyIfAsked(string choice)
    {
        using var both = new Pair(RunModels.Village($"TRIALS 1\nUNBALANCED {choice}"));
        Assert.That(both.Call("solveH").Code, Is.EqualTo(1));
        both.Ok("getstatistic", EN.ITERATIONS);
        both.Ok("gettimeparam", EN.HTIME);
        Assert.That(both.Ours.Ok("gettimeparam", EN.HALTFLAG).Long, Is.EqualTo(choice == "STOP" ? 1 : 0));
        both.Ok("solveQ");
        Assert.That(both.Ok("gettimeparam", EN.PERIODS).Long, Is.EqualTo(choice == "STOP" ? 1 : 7));
    }

    [TestCase("[JUNCTIONS]\nX 0 1\nY 0 1\n[PIPES]\nXY X Y 100 100 100", 110, "ill-conditioned")]
    [TestCase("[JUNCTIONS]\nX 0 1", 233, "X")]
    [TestCase("[CURVES]\nlift 50 60", 110, "Error 227")]
    public void AModelThatCannotBeSolvedIsExplainedInTheReport(string more, int code, string explanation)
    {
        using var both = new Pair(RunModels.Village(more));
        both.Refuses(code, "solveH");
        both.Refuses(104, "solveQ");
        Assert.That(both.Ours.Read(Toolkit.ReportFile), Does.Contain($"Error {code}").And.Contain(explanation));
    }

    [Test]
    public void TheStatusReportHasEpanetsLines()
    {
        using var both = new Pair(RunModels.Village("[REPORT]\nSTATUS YES"));
        both.Ok("solveH");
        both.Ok("solveQ");
        both.Ok("close");
        static string[] Lines(Toolkit toolkit) =>
            [
                .. toolkit
                    .Read(Toolkit.ReportFile)
                    .Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                    .SkipWhile(line => !line.StartsWith("Hydraulic Status", StringComparison.Ordinal))
                    .TakeWhile(line => !line.StartsWith("Initial Mass", StringComparison.Ordinal))
                    .Where(line => line[0] != '-'),
            ];
        Assert.That(Lines(both.Ours), Is.EqualTo(Lines(both.Epanet)).And.Some.Contain("Flow Ratio"));
    }

    [Test]
    public void AddedElementsKeepTheirResultsWhenTheyTakeEachOthersIds()
    {
        using var both = new Pair(RunModels.Village());
        foreach (var (id, from) in new[] { ("X", "A"), ("Y", "E") })
        {
            both.Ok("addnode", id, EN.JUNCTION);
            both.Ok("setjuncdata", both.Node(id), 0.0, id == "X" ? 0.01 : 0.02, "");
            both.Ok("addlink", id, EN.PIPE, from, id);
        }
        both.Ok("solveH");
        foreach (var (id, newId) in new[] { ("X", "Z"), ("Y", "X"), ("Z", "Y") })
        {
            both.Ok("setnodeid", both.Node(id), newId);
            both.Ok("setlinkid", both.Link(id), newId);
        }
        both.CompareResults();
    }

    [Test]
    public void APipeIsNotGivenTheStoredFlowsOfATwinThatWasDeleted()
    {
        using var ours = Toolkit.Ours(RunModels.Village("[PIPES]\nWide A B 800 200 120\nNarrow A B 800 50 120"));
        ours.Ok("solveH");
        double flow = ours.Ok("getlinkvalue", ours.Link("Narrow"), EN.FLOW).Value;
        ours.Ok("deletelink", ours.Link("Wide"), EN.UNCONDITIONAL);
        ours.Ok("addlink", "Wide", EN.PIPE, "A", "B");
        Assert.That(ours.Call("solveQ").Code, Is.EqualTo(306));
        Assert.That(ours.Ok("getlinkvalue", ours.Link("Narrow"), EN.FLOW).Value, Is.EqualTo(flow));
        Assert.That(ours.Ok("getlinkvalue", ours.Link("Wide"), EN.FLOW).Value, Is.Zero);
    }

    [Test]
    public void ResultsStayWithTheirElementsWhenOthersGo([Values] Style style)
    {
        using var both = new Pair(RunModels.Village(), style);
        Assert.That(both.Ok("getresultindex", EN.NODE, 3).Int, Is.Zero);
        both.Ok("solveH");
        double tankHead = both.Epanet.Ok("getnodevalue", both.Node("T"), EN.HEAD).Value;
        both.Ok("setnodeid", both.Node("B"), "Renamed");
        both.Ok("deletenode", both.Node("E"), EN.UNCONDITIONAL);
        both.Ok("addnode", "New", EN.TANK);
        for (int index = 1; index <= 8; index++)
            both.Ok("getresultindex", EN.NODE, index);
        for (int index = 1; index <= 7; index++)
            both.Ok("getresultindex", EN.LINK, index);
        both.Refuses(203, "getresultindex", EN.NODE, 9);
        both.Refuses(204, "getresultindex", EN.LINK, 0);
        both.Refuses(251, "getresultindex", EN.CURVE, 1);
        Assert.That(both.Ours.Ok("getnodevalue", both.Node("T"), EN.HEAD).Value, Is.EqualTo(tankHead).Within(1e-3));
    }
}
