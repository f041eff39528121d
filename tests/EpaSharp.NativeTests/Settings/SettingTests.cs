using EpaSharp.NativeTests.Operation;
using static EpaSharp.NativeTests.Operation.OperatedModel;

namespace EpaSharp.NativeTests.Settings;

/// <summary>Options, times, units, the demand model, the quality type and the title, against EPANET.</summary>
internal sealed class SettingTests
{
    private static readonly int[] TimeParameters =
    [
        EN.DURATION,
        EN.HYDSTEP,
        EN.QUALSTEP,
        EN.PATTERNSTEP,
        EN.PATTERNSTART,
        EN.REPORTSTEP,
        EN.REPORTSTART,
        EN.RULESTEP,
        EN.STATISTIC,
        EN.STARTTIME,
    ];

    [Test]
    public void EveryOptionTakesAndRefusesWhatEpanetDoes([Values] Style style)
    {
        using var both = new Pair(ModelText("LPS"), style);
        for (int option = -1; option <= EN.STATUS_REPORT + 1; option++)
        {
            foreach (double value in new[] { -2, 101, 1e-5, 0, 2.6, 1 })
            {
                both.Call("setoption", option, value);
                both.Call("getoption", option);
            }
        }
        CompareOptions(both);
        Assert.That(both.Ours.Call("setoption", EN.DEMANDMULT, double.NaN).Code, Is.EqualTo(213));
    }

    [TestCase(EN.EMITEXPON, 0.8)]
    [TestCase(EN.DEMANDMULT, 1.3)]
    [TestCase(EN.DEMANDMULT, 0)]
    [TestCase(EN.DEMANDPATTERN, 3)]
    [TestCase(EN.SP_GRAVITY, 1.2)]
    [TestCase(EN.PRESS_UNITS, EN.BAR)]
    [TestCase(EN.CHECKFREQ, 0)]
    [TestCase(EN.MAXCHECK, 0)]
    public void AnOptionActsBetweenStepsAndIsSaved(int option, double value)
    {
        using var both = new Pair(ModelText());
        both.CompareRunAround(() => both.Ok("setoption", option, value));
        both.Ok("getdemandmodel");
        CompareModel(both);
        both.ReopenOurs();
        CompareOptions(both);
        both.CompareRun();
    }

    [Test]
    public void AnAccuracyFinerThanAFilesTakesEpanetsTrials()
    {
        int Trials(double accuracy)
        {
            using var both = new Pair(ModelText());
            both.Ok("setoption", EN.ACCURACY, accuracy);
            both.Ok("openH");
            both.Ok("initH", EN.NOSAVE);
            both.Ok("runH");
            return both.Ok("getstatistic", EN.ITERATIONS).Int;
        }
        Assert.That(Trials(1e-8), Is.GreaterThan(Trials(1e-5)));
    }

    [Test]
    public void OtherFlowUnitsConvertTheWholeModel([Values] Style style, [Values("GPM", "LPS")] string units)
    {
        using var both = new Pair(ModelText(units, "HEADERROR 0.01\nFLOWCHANGE 0.5\nSPECIFIC GRAVITY 1.1"), style);
        both.Ok("setdemandmodel", EN.PDA, 2, 45, 0.6);
        both.Ok("setcurvetype", 1, EN.VOLUME_CURVE);
        foreach (int code in new[] { EN.CMH, EN.MGD, EN.CMS })
        {
            both.Ok("setflowunits", code);
            both.Ok("getflowunits");
            both.Ok("getdemandmodel");
            both.Ok("getcurvetype", 2);
            CompareModel(both);
        }
        both.CompareRunAround(() => both.Ok("setflowunits", EN.IMGD));
        both.ReopenOurs();
        both.CompareRun();
        Assert.That(both.Ours.Call("setflowunits", 11).Code, Is.EqualTo(251));
    }

    [Test]
    public void AnotherFormulaKeepsRoughnessInFeetAndWallRates([Values("GPM", "LPS")] string units)
    {
        using var both = new Pair(ModelText(units, "[REACTIONS]\nROUGHNESS CORRELATION -20"));
        foreach (int formula in new[] { EN.DW, EN.CM, EN.DW })
        {
            both.Ok("setoption", EN.HEADLOSSFORM, formula);
            both.Ok("getlinkvalues", EN.ROUGHNESS);
            both.Ok("getlinkvalue", 1, EN.KWALL);
        }
        for (int pipe = 1; pipe < Pump; pipe++)
            both.Ok("setlinkvalue", pipe, EN.ROUGHNESS, 0.3);
        both.Ok("setoption", EN.SP_VISCOS, 1.4);
        both.CompareRunAround(() => both.Refuses(262, "setoption", EN.HEADLOSSFORM, EN.HW));
    }

    /// <summary>EPANET keeps the number of a wall rate, and multiplies a coefficient by a power of kPa per psi.</summary>
    [Test]
    public void WallRatesAndEmittersKeepTheirMeaning()
    {
        using var ours = Toolkit.Ours(ModelText(more: "PRESSURE KPA\n[REACTIONS]\nGLOBAL WALL -1"));
        ours.Ok("setoption", EN.EMITEXPON, 0.7);
        Assert.That(ours.Ok("getnodevalue", ours.Node("D"), EN.EMITTER).Value, Is.EqualTo(0.5));
        ours.Ok("setflowunits", EN.LPS);
        Assert.That(ours.Ok("getlinkvalue", 1, EN.KWALL).Value, Is.EqualTo(-0.3048).Within(1e-12));
    }

    [Test]
    public void TimesAreCutToFitWhenTheyAreSet([Values] Style style)
    {
        using var both = new Pair(ModelText(), style);
        var random = new Random(7);
        long[] values = [-1, 0, 3, 200, 900, 3600, 7200, 86_400, 90_000];
        for (int round = 0; round < 80; round++)
        {
            both.Call(
                "settimeparam",
                TimeParameters[random.Next(TimeParameters.Length)],
                values[random.Next(values.Length)]
            );
            foreach (int parameter in TimeParameters)
                both.Ok("gettimeparam", parameter);
        }
        both.Refuses(251, "gettimeparam", 16);
        both.Refuses(251, "settimeparam", EN.PERIODS, 1);
    }

    [Test]
    public void TimesActBetweenStepsAndAreSaved()
    {
        using var both = new Pair(ModelText());
        both.Ok("settimeparam", EN.STARTTIME, 1800);
        both.Ok("settimeparam", EN.RULESTEP, 2500);
        both.Ok("settimeparam", EN.PATTERNSTEP, 1800);
        both.CompareRunAround(() =>
        {
            both.Ok("settimeparam", EN.DURATION, 5 * 3600);
            both.Ok("settimeparam", EN.HYDSTEP, 1200);
        });
        both.Ok("settimeparam", EN.RULESTEP, 700);
        both.Ok("settimeparam", EN.PATTERNSTART, 1800);
        both.ReopenOurs();
        foreach (int parameter in TimeParameters)
            both.Ok("gettimeparam", parameter);
    }

    [Test]
    public void AReportStartBeyondTheDurationLeavesNoPeriods()
    {
        using var both = new Pair(ModelText());
        both.Ok("settimeparam", EN.REPORTSTART, 5 * 3600);
        both.Ok("solveH");
        both.Ok("solveQ");
        Assert.That(both.Ok("gettimeparam", EN.PERIODS).Long, Is.Zero);
        both.Ok("settimeparam", EN.STATISTIC, EN.AVERAGE);
        both.Ours.Ok("solveH");
        both.Ours.Ok("solveQ");
    }

    [TestCase(EN.BULKORDER, 2)]
    [TestCase(EN.TANKORDER, 0)]
    [TestCase(EN.WALLORDER, 0)]
    [TestCase(EN.SP_DIFFUS, 5e-5)]
    [TestCase(EN.CONCENLIMIT, 0.2)]
    public void AQualityOptionActsInTheNextRun(int option, double value)
    {
        using var both = new Pair(ModelText("LPS", "TOLERANCE 0.0001\n[REACTIONS]\nGLOBAL BULK -2\nGLOBAL WALL -0.5"));
        both.Ok("solveH");
        both.Ok("solveQ");
        both.Ok("setoption", option, value);
        both.Ok("solveQ");
        both.Call(Tolerance.Results, "getnodevalues", EN.QUALITY);
    }

    [Test]
    public void TheDemandModelActsBetweenSteps([Values] Style style)
    {
        using var both = new Pair(ModelText(), style);
        both.Refuses(251, "setdemandmodel", 2, 0, 20, 0.5);
        both.Refuses(208, "setdemandmodel", EN.PDA, 20, 20, 0.5);
        both.Refuses(208, "setdemandmodel", EN.PDA, 0, 20, 0);
        both.Ok("setdemandmodel", EN.DDA, -1, -1, 0);
        both.Ok("getdemandmodel");
        both.ReopenOurs();
        both.CompareRunAround(() => both.Ok("setdemandmodel", EN.PDA, 5, 40, 0.5));
        both.Ok("getdemandmodel");
    }

    [Test]
    public void TheQualityTypeChangesAndInitialQualitiesStay([Values] Style style)
    {
        using var both = new Pair(ModelText(), style);
        both.Refuses(251, "setqualtype", 4, "", "", "");
        both.Refuses(212, "setqualtype", EN.TRACE, "", "", "X");
        foreach (int type in new[] { EN.TRACE, EN.AGE, EN.NONE, EN.CHEM })
        {
            both.Ok("setqualtype", type, "Fluoride", "ug/L", "R");
            both.ReopenOurs();
            both.Ok("getqualtype");
            both.Ok("getqualinfo");
            both.Ok("getoption", EN.TOLERANCE);
            Assert.That(both.Ours.Ok("getnodevalue", Tank, EN.INITQUAL).Value, Is.EqualTo(0.5));
        }
        both.Ok("setqualtype", EN.CHEM, "Agent", "", "");
        both.ReopenOurs();
        both.Ok("getqualtype");
    }

    [Test]
    public void TheTitleHasThreeLinesOfLimitedLength([Values] Style style)
    {
        using var both = new Pair(ModelText(), style);
        Assert.That(both.Ok("gettitle").Text, Is.EqualTo("First line"));
        both.Ok("settitle", "One", new string('x', 200), "Three");
        both.ReopenOurs();
        Assert.That(both.Ours.Ok("gettitle").Outputs, Is.EqualTo(new[] { "One", new string('x', 79), "Three" }));
    }

    private static void CompareOptions(Pair both)
    {
        for (int option = EN.TRIALS; option <= EN.STATUS_REPORT; option++)
            both.Ok("getoption", option);
    }

    private static void CompareModel(Pair both)
    {
        CompareOptions(both);
        both.CompareSeries();
        both.CompareControls();
        both.CompareRules();
        foreach (int property in new[] { EN.ELEVATION, EN.BASEDEMAND, EN.EMITTER, EN.MAXVOLUME })
            both.Ok("getnodevalues", property);
        foreach (int property in new[] { EN.LENGTH, EN.DIAMETER, EN.ROUGHNESS, EN.INITSETTING })
            both.Ok("getlinkvalues", property);
    }
}
