namespace EpaSharp.NativeTests.Runs;

/// <summary>Expected values are those of EPANET 2.3.5, given the same calls.</summary>
internal sealed class QualityRunTests
{
    [TestCase("", "LPS", Style.Handle)]
    [TestCase("QUALITY AGE", "GPM", Style.Twin)]
    [TestCase("QUALITY TRACE R\n[TIMES]\nREPORT START 2:00\nREPORT TIMESTEP 2:00", "LPS", Style.Handle)]
    [TestCase("QUALITY NONE", "LPS", Style.Handle)]
    [TestCase("[TIMES]\nSTATISTIC AVERAGED", "LPS", Style.Handle)]
    [TestCase("[TIMES]\nDURATION 0", "LPS", Style.Handle)]
    public void AWholeRunWritesEpanetsResults(string more, string units, Style style)
    {
        using var both = new Pair(RunModels.Village(more, units), style);
        both.Ok("solveH");
        both.Ok("solveQ");
        both.CompareEveryResult();
        both.Call(Tolerance.Results, "getstatistic", EN.MASSBALANCE);
        both.CompareResultsFiles();
    }

    /// <summary>At steps of a minute, the town's hydraulics are large enough for a scratch file and for second threads.</summary>
    [Test]
    public void ATownsReplayEqualsItsRunInOnePiece()
    {
        using var replayed = Toolkit.Ours(
            File.ReadAllText(Places.Town()).Replace("[END]", "[TIMES]\nHYDRAULIC TIMESTEP 60 SECONDS\n")
        );
        replayed.Ok("solveH");
        replayed.Ok("solveQ");
        using var whole = Toolkit.Ours();
        whole.Ok("runproject", replayed.PathOf(Toolkit.ModelFile), Toolkit.ReportFile, Toolkit.ResultsFile, null);
        byte[] expected = File.ReadAllBytes(whole.PathOf(Toolkit.ResultsFile));
        replayed.Ok("savehydfile", "town.hyd");
        Assert.That(replayed.Ok("getcount", EN.LINKCOUNT).Int, Is.AtLeast(Results.RunFollower.MinLinksForThread));
        Assert.That(new FileInfo(replayed.PathOf("town.hyd")), Has.Length.GreaterThan(8 << 20));
        Assert.That(File.ReadAllBytes(replayed.PathOf(Toolkit.ResultsFile)).SequenceEqual(expected));
    }

    [Test]
    public void HydraulicsAloneAreSavedAsResults([Values] Style style)
    {
        using var both = new Pair(RunModels.Village(), style);
        both.Ok("solveH");
        both.Ok("saveH");
        both.CompareResultsFiles();
    }

    [TestCase("nextQ", Style.Handle)]
    [TestCase("nextQ", Style.Twin)]
    [TestCase("stepQ", Style.Handle)]
    [TestCase("stepQ", Style.Twin)]
    public void AReplayShowsTheStoredHydraulicsOfEachStep(string advance, Style style)
    {
        using var both = new Pair(RunModels.Village(), style);
        both.Ok("solveH");
        both.Ok("openQ");
        both.Ok("initQ", EN.SAVE);
        do
        {
            both.Ok("runQ");
            both.CompareResults();
            both.CompareQuality();
        } while (both.Ok(advance).Long > 0);
        both.CompareEveryResult();
        Assert.That(
            both.Call(new Tolerance(0, 1e-4), "getnodevalue", both.Node("C"), EN.SOURCEMASS).Value,
            Is.Positive
        );
        both.Ok("closeQ");
        both.CompareResultsFiles();
    }

    [TestCase("nextQ")]
    [TestCase("stepQ")]
    public void QualityFollowsLiveHydraulics(string advance)
    {
        using var both = new Pair(RunModels.Village());
        both.Ok("openH");
        both.Ok("initH", EN.SAVE);
        both.Ok("openQ");
        both.Ok("initQ", EN.SAVE);
        long step;
        do
        {
            both.Ok("runH");
            both.Ok("runQ");
            both.CompareEveryResult();
            step = both.Ok("nextH").Long;
            do
            {
                both.Ok(advance);
            } while (both.Ok("gettimeparam", EN.QTIME).Long < both.Ok("gettimeparam", EN.HTIME).Long);
        } while (step > 0);
        both.Ok("closeQ");
        both.Ok("closeH");
        // EPANET's live results lack the energy, and after stepQ have a period behind their end.
        both.Epanet.Ok("solveH");
        both.Epanet.Ok("solveQ");
        both.CompareResultsFiles();
    }

    /// <summary>The water is pure until the source opens, by when the tank's volume has changed.</summary>
    [Test]
    public void ASourceMayOpenInTheMiddleOfARun([Values("MIXED", "2COMP 0.3", "FIFO", "LIFO")] string mixing)
    {
        using var both = new Pair(RunModels.Village($"[QUALITY]\nR 0\nT 0\n[SOURCES]\nC MASS 0\n[MIXING]\nT {mixing}"));
        both.Ok("solveH");
        both.Ok("openQ");
        both.Ok("initQ", EN.NOSAVE);
        double highest = 0;
        do
        {
            long time = both.Ok("runQ").Long;
            if (time == 1800)
                both.Ok("setnodevalue", both.Node("C"), EN.SOURCEQUAL, 2000);
            if (time == 7200)
                both.Ok("setlinkvalue", both.Link("P5"), EN.KBULK, -9);
            highest = Math.Max(highest, both.Call(Tolerance.Results, "getnodevalues", EN.QUALITY).Values[^1]);
        } while (both.Ok("stepQ").Long > 0);
        Assert.That(highest, Is.GreaterThan(0.01));
    }

    /// <summary>EPANET gives error 307 there.</summary>
    [Test]
    public void AStepThatDoesNotDivideTheDurationEndsOnIt()
    {
        using var ours = Toolkit.Ours(RunModels.Village("[TIMES]\nDURATION 1:00\nQUALITY TIMESTEP 0:25"));
        ours.Ok("solveH");
        ours.Ok("openQ");
        ours.Ok("initQ", EN.SAVE);
        long[] left = [.. Enumerable.Range(0, 4).Select(_ => ours.Ok("stepQ").Long)];
        Assert.That(left, Is.EqualTo([2100, 600, 0, 0]));
        Assert.That(ours.Ok("gettimeparam", EN.PERIODS).Long, Is.EqualTo(2));
    }

    [Test]
    public void ASecondQualityRunGivesTheFirstsEnergy()
    {
        using var both = new Pair(RunModels.Village());
        both.Ok("solveH");
        both.Ok("solveQ");
        both.Ours.Ok("solveQ");
        both.CompareResultsFiles();
    }

    [Test]
    public void HydraulicsOfAnotherLayoutAreRefused()
    {
        using var ours = Toolkit.Ours(RunModels.Village());
        ours.Ok("solveH");
        ours.Ok("setlinknodes", ours.Link("P4"), ours.Node("A"), ours.Node("T"));
        Assert.That(ours.Call("solveQ").Code, Is.EqualTo(306));
        Assert.That(ours.Read(Toolkit.ReportFile), Does.Contain("Solve them again"));
    }

    [Test]
    public void AnUnfinishedRunLeavesNoFile()
    {
        using var ours = Toolkit.Ours(RunModels.Village());
        ours.Ok("solveH");
        ours.Ok("openQ");
        ours.Ok("initQ", EN.SAVE);
        ours.Ok("runQ");
        ours.Ok("closeQ");
        Assert.That(
            Directory.GetFiles(ours.Folder).Select(Path.GetFileName),
            Is.EquivalentTo([Toolkit.ModelFile, Toolkit.ReportFile])
        );
    }
}
