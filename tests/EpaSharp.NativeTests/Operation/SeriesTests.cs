using static EpaSharp.NativeTests.Operation.OperatedModel;

namespace EpaSharp.NativeTests.Operation;

/// <summary>Patterns and curves, against EPANET.</summary>
internal sealed class SeriesTests
{
    private static readonly double[] Rising = [0.5, 1.25, 2];
    private static readonly double[] Falling = [9, 6, 2];

    [Test]
    public void PatternsAreAddedChangedRenamedAndDeleted([Values] Style style)
    {
        using var both = new Pair(ModelText(), style);
        both.Ok("addpattern", "new");
        both.CompareSeries();
        both.Ok("setpattern", 7, Rising, 3);
        both.Ok("setpatternvalue", 3, 2, 1.75);
        string file = both.Write("factors.pat", "A heading\r\n 0.9 ignored\r\n\r\n;1\r\n1.1e0\r\n");
        both.Ok("loadpatternfile", file, "loaded");
        both.Ok("loadpatternfile", file, "day");
        for (int index = 1; index <= 6; index++)
            both.Ok("setpatternid", index, $"renamed-{index}");
        both.Ok("deletepattern", 1);
        both.CompareSeries();
        both.ReopenOurs();
        both.CompareSeries();
        both.CompareRun();
        for (int count = 7; count > 0; count--)
            both.Ok("deletepattern", 1);
        both.CompareSeries();
        both.CompareRun();
    }

    [Test]
    public void NoPatternBecomesTheDefaultByItsName()
    {
        using var both = new Pair(ModelText(more: "PATTERN 1"));
        both.Ok("addpattern", "1");
        both.Ok("setpatternvalue", 7, 1, 2);
        both.Ok("setpatternid", 1, "none-1");
        both.Ok("getoption", EN.DEMANDPATTERN);
        both.Ok("setoption", EN.DEMANDPATTERN, 2);
        both.Ok("deletepattern", 2);
        both.Ok("addpattern", "day");
        both.ReopenOurs();
        Assert.That(both.Ok("getoption", EN.DEMANDPATTERN).Value, Is.Zero);
        both.CompareRun();
    }

    [Test]
    public void CurvesAreAddedChangedRenamedAndDeleted([Values] Style style)
    {
        using var both = new Pair(ModelText("LPS"), style);
        both.Ok("addcurve", "new");
        both.CompareSeries();
        both.Ok("setcurve", 7, Rising, Falling, 3);
        both.Ok("setcurvevalue", 7, 4, 5, 1);
        both.Ok("setcurvevalue", 2, 1, 140, 70);
        both.Ok("setcurvetype", 7, EN.HLOSS_CURVE);
        for (int index = 1; index <= 7; index++)
        {
            both.Ok("setcurveid", index, $"renamed-{index}");
            both.Ok("getcurvetype", index);
        }
        both.Ok("deletecurve", 5);
        both.ReopenOurs();
        both.CompareSeries();
        both.CompareRun();
        Assert.That(both.Ok("getcurvetype", 2).Int, Is.EqualTo(EN.PUMP_CURVE));
        Assert.That(both.Ok("getcurvetype", 6).Int, Is.EqualTo(EN.HLOSS_CURVE));
        // EPANET keeps this curve, since its GPV would then start with the wrong one.
        both.Ours.Ok("deletecurve", 1);

        both.Ok("solveH");
        both.Call(Tolerance.Results, "getnodevalues", EN.HEAD);
    }

    [Test]
    public void MistakesGetEpanetsCodes([Values] Style style)
    {
        using var both = new Pair(ModelText(), style);
        foreach (string kind in new[] { "pattern", "curve" })
        {
            both.Refuses(215, $"add{kind}", "spare");
            both.Refuses(252, $"add{kind}", "two words");
            both.Refuses(252, $"set{kind}id", 1, "");
            both.Refuses(215, $"set{kind}id", 2, "spare");
            both.Ok($"set{kind}id", 1, "spare");
            both.Refuses(205, $"set{kind}id", 7, "other");
            both.Refuses(205, $"delete{kind}", 0);
            both.Call($"get{kind}index", "unknown");
            both.Call($"get{kind}id", 7);
            both.Call($"get{kind}len", 0);
            both.Refuses(251, $"get{kind}value", 1, 3);
        }
        both.Ok("getaveragepatternvalue", 0);
        both.Refuses(251, "setpatternvalue", 1, 0, 1);
        both.Refuses(202, "setpattern", 1, Rising, 0);
        both.Call("setpattern", 1, null, 2);
        both.Refuses(302, "loadpatternfile", "absent.pat", "new");
        both.Refuses(205, "loadpatternfile", both.Write("empty.pat", "words\n"), "new");
        both.Refuses(230, "setcurve", 1, Falling, Rising, 3);
        both.Refuses(206, "setcurve", 1, null, Rising, 3);
        both.Refuses(230, "setcurvevalue", 1, 1, 3, 0);
        both.Refuses(251, "setcurvetype", 1, 6);
        Assert.That(both.Ours.Call("setpatternvalue", 1, 1, double.NaN).Code, Is.EqualTo(202));
        Assert.That(
            both.Ours.Call("loadpatternfile", both.Write("gap.pat", "1\nnan\n2\n"), "day").Code,
            Is.EqualTo(202)
        );
        both.Ok("openH");
        both.Refuses(262, "deletepattern", 1);
        both.Refuses(262, "deletecurve", 1);
        both.CompareSeries();
    }

    [Test]
    public void ChangesActBetweenSteps([Values("GPM", "LPS")] string units)
    {
        using var both = new Pair(ModelText(units));
        both.Ok("setpatternvalue", 2, 1, 0.7);
        both.CompareRunAround(() =>
        {
            both.Ok("setpatternvalue", 2, 1, 1.3);
            both.Ok("setpatternvalue", 2, 2, 0.6);
            both.Ok("setpatternvalue", 5, 3, 0.95);
            both.Ok("addpattern", "1");
            both.Ok("setpatternid", 4, "sea");
            both.Ok("setcurvevalue", 4, 2, 50, 12);
        });
    }

    /// <summary>EPANET goes on with the curve that it fitted, so its answer is that of a project that had the new curve before it opened.</summary>
    [Test]
    public void APumpTakesItsNewCurveWhileTheSolverIsOpen()
    {
        using var both = new Pair(ModelText());
        both.Ours.Ok("openH");
        both.Ok("setcurvevalue", 2, 1, 200, 70);
        both.Epanet.Ok("openH");
        both.Ok("initH", EN.INITFLOW);
        both.Ok("runH");
        both.CompareResults();
    }

    [Test]
    public void ATankThatLosesItsCurveKeepsItsMeanCrossSection()
    {
        using var both = new Pair(ModelText());
        both.Ok("deletecurve", 3);
        Assert.That(
            both.Ok("getnodevalue", Tank, EN.TANKDIAM).Value,
            Is.EqualTo(Math.Sqrt(4 * 800 / Math.PI)).Within(1e-6)
        );
        both.Ok("getnodevalue", Tank, EN.MINVOLUME);
    }

    [Test]
    public void ALongPatternIsCopiedOnceAndNoSnapshotChanges()
    {
        const int Periods = 20_000;
        var original = new Model.Network { Patterns = [new Model.Pattern("long", [.. new double[Periods]])] };
        var editor = new Model.NetworkEditor(original);
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int period = 0; period < Periods; period++)
            editor.SetMultiplier(0, period, 1);
        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.LessThan(2 * Periods * sizeof(double)));
        var filled = editor.Snapshot();
        editor.SetMultiplier(0, 0, 5);
        double[] sums =
        [
            .. new[] { original, filled, editor.Snapshot() }.Select(each => each.Patterns[0].Multipliers.Sum()),
        ];
        Assert.That(sums, Is.EqualTo(new double[] { 0, Periods, Periods + 4 }));
    }
}
