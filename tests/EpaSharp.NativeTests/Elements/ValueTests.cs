namespace EpaSharp.NativeTests.Elements;

/// <summary>Properties of nodes and links. The expected values are EPANET's, unless a test says otherwise.</summary>
internal sealed class ValueTests
{
    private static readonly (string Id, int Property, double Value)[] NodeChanges =
    [
        ("H", EN.ELEVATION, 9),
        ("A", EN.BASEDEMAND, 12),
        ("A", EN.PATTERN, 1),
        ("G", EN.EMITTER, 0.8),
        ("E", EN.EMITTER, 0.5),
        ("R", EN.PATTERN, 1),
        ("R", EN.TANKLEVEL, 22),
        ("R", EN.ELEVATION, 21),
        ("T", EN.ELEVATION, 59),
        ("T", EN.TANKLEVEL, 7),
        ("V", EN.TANKLEVEL, 4),
        ("T", EN.MAXLEVEL, 14),
        ("T", EN.CANOVERFLOW, 1),
        ("Z", EN.ELEVATION, 63),
    ];

    private static readonly (string Id, int Property, double Value)[] LinkChanges =
    [
        ("AB", EN.ROUGHNESS, 80),
        ("CT", EN.LENGTH, 700),
        ("CT", EN.MINORLOSS, 9),
        ("DE", EN.DIAMETER, 90),
        ("prv", EN.DIAMETER, 80),
        ("CH", EN.SETTING, 70),
        ("prv", EN.SETTING, 12),
        ("P1", EN.SETTING, 1.1),
        ("pcv", EN.SETTING, 70),
        ("spare", EN.STATUS, 1),
        ("prv", EN.INITSETTING, 18),
        ("P2", EN.INITSTATUS, 1),
        ("P2", EN.INITSETTING, 0.95),
        ("P1", EN.INITSTATUS, 0),
        ("P1", EN.INITSTATUS, 1),
        ("P1", EN.LINKPATTERN, 2),
        ("tcv", EN.INITSTATUS, 0),
        ("tcv", EN.INITSETTING, 5),
    ];

    [Test]
    public void EveryPropertyOfEveryKindIsRead([Values] Style style)
    {
        using var both = new Pair(Sampler.Model(isMetric: style == Style.Twin), style);
        both.CompareData();
        both.Ok("getnodevalues", EN.ELEVATION);
        both.Ok("getlinkvalues", EN.DIAMETER);
        both.Refuses(240, "getnodevalues", EN.SOURCEMASS);
        both.Refuses(251, "getlinkvalues", 30);
        both.Refuses(251, "getnodevalue", 1, 33);
        both.Refuses(251, "getcount", 7);
        both.Refuses(203, "getnodevalue", 13, EN.ELEVATION);
        both.Refuses(204, "getlinkvalue", 0, EN.DIAMETER);
    }

    [Test]
    public void EverySetterGivesEpanetsCodeAndValueOnNodes([Values("A", "R", "T", "V")] string id)
    {
        using var both = new Pair(Sampler.Model());
        int node = both.Node(id);
        bool isTank = id is "T" or "V";
        // A tank keeps no pattern here. Curve 3 is the only one that rises.
        foreach (int property in Enumerable.Range(-1, 35).Where(code => !isTank || code != EN.PATTERN))
        {
            double[] values = property == EN.VOLCURVE ? [0, 3, 99] : [-1, 0, 0.75, 2, 99];
            foreach (double value in values)
            {
                if (both.Call("setnodevalue", node, property, value).Code == 0)
                    both.Call("getnodevalue", node, property);
            }
        }
    }

    [Test]
    public void EverySetterGivesEpanetsCodeAndValueOnLinks([Values("AB", "ZC", "P2", "prv", "gpv", "pcv")] string id)
    {
        using var both = new Pair(Sampler.Model(isMetric: true));
        int link = both.Link(id);
        bool isPipe = id is "AB" or "ZC";
        foreach (int property in Enumerable.Range(-1, 32).Where(code => code is not (EN.STATUS or EN.SETTING)))
        {
            // Only a pipe keeps a leak here.
            bool isKept = isPipe || property is not (EN.LEAK_AREA or EN.LEAK_EXPAN);
            foreach (double value in isKept ? new[] { -1, 0, 1.2, 4, 99 } : [-1, 0])
            {
                if (both.Call("setlinkvalue", link, property, value).Code == 0)
                    both.Ok("getlinkvalue", link, property);
            }
        }
        both.CompareLink(link);
    }

    [Test]
    public void EachChangeActsOnTheNextSolveAndTheNextRun([Values] Style style)
    {
        using var both = new Pair(Sampler.Model(isMetric: style == Style.Handle), style);
        both.Ok("openH");
        both.Ok("initH", EN.NOSAVE);
        both.Ok("runH");
        both.Ok("nextH");
        foreach (var (id, property, value) in NodeChanges)
        {
            both.Ok("setnodevalue", both.Node(id), property, value);
            both.Ok("runH");
            both.CompareResults();
        }
        foreach (var (id, property, value) in LinkChanges)
        {
            both.Ok("setlinkvalue", both.Link(id), property, value);
            both.Ok("runH");
            both.CompareResults();
        }
        both.Ok("nextH");
        both.Ok("runH");
        both.CompareResults();
        both.Ok("closeH");
        both.CompareRun();
    }

    [Test]
    public void ChangesBeforeARunSurviveSaving([Values] bool isMetric)
    {
        using var both = new Pair(Sampler.Model(isMetric));
        foreach (var (id, property, value) in NodeChanges)
            both.Ok("setnodevalue", both.Node(id), property, value);
        foreach (var (id, property, value) in LinkChanges.Where(change => change.Property < EN.STATUS))
            both.Ok("setlinkvalue", both.Link(id), property, value);
        both.Ok("setlinkvalue", both.Link("BC"), EN.LEAK_AREA, 3);
        both.Ok("setheadcurveindex", both.Link("P2"), 1);
        both.CompareData();
        both.CompareRun();

        using var reopened = both.Ours.Reopened();
        reopened.CompareRun();
        double[] heads = both.Epanet.Ok("getnodevalues", EN.HEAD).Values;
        Assert.That(reopened.Epanet.Ok("getnodevalues", EN.HEAD).Values, Is.EqualTo(heads).Within(1e-3));
    }

    [Test]
    public void ChangesToQualityDataActOnTheNextAnalysis([Values] bool isMetric)
    {
        using var both = new Pair(Sampler.Model(isMetric));
        (string Id, int Property, double Value)[] changes =
        [
            ("T", EN.INITQUAL, 2),
            ("T", EN.MIXFRACTION, 0.1),
            ("T", EN.TANK_KBULK, -3),
            ("T", EN.MINVOLUME, 50),
            ("V", EN.MIXMODEL, EN.FIFO),
            ("V", EN.INITQUAL, 0.5),
            ("B", EN.SOURCEQUAL, 0.3),
            ("B", EN.SOURCETYPE, EN.FLOWPACED),
            ("B", EN.SOURCEPAT, 1),
        ];
        foreach (var (id, property, value) in changes)
            both.Ok("setnodevalue", both.Node(id), property, value);
        both.Ok("setlinkvalue", both.Link("BC"), EN.KBULK, -9);
        both.Ok("setlinkvalue", both.Link("CT"), EN.KWALL, -2);
        both.Ok("setlinkvalue", both.Link("DE"), EN.ROUGHNESS, 30);
        both.Ok("solveH");
        both.Ok("solveQ");
        both.Call(Tolerance.Results, "getnodevalues", EN.QUALITY);

        using var reopened = both.Ours.Reopened();
        reopened.Ok("solveH");
        reopened.Ok("solveQ");
        double[] expected = both.Epanet.Ok("getnodevalues", EN.QUALITY).Values;
        Assert.That(expected, Has.Some.GreaterThan(1));
        Assert.That(reopened.Epanet.Ok("getnodevalues", EN.QUALITY).Values, Is.EqualTo(expected).Within(1e-3));
    }

    [Test]
    public void SourcesAndRatesChangeBetweenQualitySteps([Values(0, 0.4)] double mixingFraction)
    {
        using var both = new Pair(Sampler.Model());
        both.Ok("setnodevalue", both.Node("T"), EN.MIXFRACTION, mixingFraction);
        both.Ok("solveH");
        both.Ok("openQ");
        both.Ok("initQ", EN.NOSAVE);
        both.Ok("runQ");
        both.Ok("nextQ");
        both.Ok("setnodevalue", both.Node("A"), EN.SOURCETYPE, EN.SETPOINT);
        both.Ok("setnodevalue", both.Node("A"), EN.SOURCEQUAL, 4);
        both.Ok("setnodevalue", both.Node("D"), EN.SOURCEQUAL, 0);
        both.Ok("setnodevalue", both.Node("T"), EN.TANK_KBULK, -8);
        both.Ok("setlinkvalue", both.Link("AB"), EN.KBULK, -20);
        both.Ok("setlinkvalue", both.Link("BC"), EN.KWALL, -5);
        do
        {
            both.Ok("runQ");
            both.Call(Tolerance.Results, "getnodevalues", EN.QUALITY);
        } while (both.Ok("nextQ").Long > 0);
    }

    [TestCase("P1", 0)]
    [TestCase("P2", 1)]
    [TestCase("prv", 1)]
    [TestCase("gpv", 0)]
    public void AnInitialStatusLeavesTheInitialSettingAlone(string id, int status)
    {
        using var both = new Pair(Sampler.Model());
        both.Ok("setlinkvalue", both.Link(id), EN.INITSTATUS, status);
        both.CompareLink(both.Link(id));
        both.CompareRun();
    }

    [Test]
    public void AControlsThresholdStaysAtItsHeadWhenItsNodeMoves()
    {
        using var both = new Pair(Sampler.Model());
        both.Ok("setnodevalue", both.Node("T"), EN.ELEVATION, 65);
        both.Ok("setjuncdata", both.Node("H"), 9, 20, "day");
        Assert.That(both.Ok("getcontrol", 1)[4], Is.EqualTo(6).Within(1e-9));
        both.Ok("getcontrol", 2);
    }

    [Test]
    public void ATanksMinimumVolumeOutlastsItsLevelsAndDiameter([Values] bool isMetric, [Values(0, 1)] int minLevel)
    {
        using var both = new Pair(Sampler.Model(isMetric));
        int tank = both.Node("T");
        both.Ok("settankdata", tank, 60, 5, minLevel, 12, 20, 0, "");
        both.Ok("setnodevalue", tank, EN.MINLEVEL, 3);
        both.Ok("setnodevalue", tank, EN.TANKDIAM, 15);
        both.Ok("setnodevalue", both.Node("V"), EN.TANKDIAM, 18);
        both.CompareNode(tank);
        both.CompareNode(both.Node("V"));
        both.CompareRun();

        using var reopened = both.Ours.Reopened();
        double cylinder = Math.PI * 10 * 10 * minLevel;
        Assert.That(reopened.Ok("getnodevalue", tank, EN.MINVOLUME).Value, Is.EqualTo(cylinder).Within(1e-6));
    }

    [Test]
    public void ATanksVolumesFollowANewMinimumLevelOrCurve()
    {
        using var ours = Toolkit.Ours(Sampler.Model(isMetric: true));
        int tank = ours.Node("T");
        ours.Ok("setnodevalue", tank, EN.MINLEVEL, 3);
        // The metre of cylinder beneath the old minimum, and the two metres above the new one.
        Assert.That(ours.Ok("getnodevalue", tank, EN.INITVOLUME).Value, Is.EqualTo(Math.PI * 100 * 3).Within(1e-6));
        ours.Ok("setnodevalue", tank, EN.VOLCURVE, 3);
        double meanDiameter = Math.Sqrt(4 / Math.PI * 5000 / 14);
        Assert.That(ours.Ok("getnodevalue", tank, EN.TANKDIAM).Value, Is.EqualTo(meanDiameter).Within(1e-9));
        Assert.That(ours.Call("setnodevalue", tank, EN.VOLCURVE, 2).Code, Is.EqualTo(225));
    }

    [Test]
    public void ATankKeepsItsLevelWhenItIsResizedDuringARun()
    {
        using var ours = Toolkit.Ours(Sampler.Model());
        int tank = ours.Node("T");
        ours.Ok("openH");
        ours.Ok("initH", EN.NOSAVE);
        ours.Ok("runH");
        ours.Ok("nextH");
        double head = ours.Ok("getnodevalue", tank, EN.HEAD).Value;
        ours.Ok("setnodevalue", tank, EN.TANKDIAM, 40);
        ours.Ok("runH");
        double inflow = ours.Ok("getnodevalue", tank, EN.DEMAND).Value / 448.831;
        double rise = inflow * ours.Ok("nextH").Long / (Math.PI * 20 * 20);
        Assert.That(ours.Ok("getnodevalue", tank, EN.HEAD).Value, Is.EqualTo(head + rise).Within(1e-9));
        Assert.That(ours.Call("settankdata", tank, 60, 5, 1, 12, 0, 0, "").Code, Is.EqualTo(262));
    }

    [Test]
    public void AnEmitterOrHeadPatternThatIsRemovedDuringARunStopsActing()
    {
        using var ours = Toolkit.Ours(Sampler.Model());
        int junction = ours.Node("E");
        ours.Ok("openH");
        ours.Ok("initH", EN.NOSAVE);
        ours.Ok("runH");
        ours.Ok("nextH");
        ours.Ok("runH");
        ours.Ok("setnodevalue", junction, EN.EMITTER, 0);
        ours.Ok("setnodevalue", ours.Node("R"), EN.PATTERN, 0);
        ours.Ok("runH");
        Assert.That(ours.Ok("getnodevalue", ours.Node("R"), EN.HEAD).Value, Is.EqualTo(20).Within(1e-9));
        Assert.That(ours.Ok("getnodevalue", junction, EN.DEMAND).Value, Is.EqualTo(20).Within(1e-9));
    }

    [Test]
    public void WholeElementsAreSetAtOnce([Values] Style style)
    {
        using var both = new Pair(Sampler.Model(), style);
        int tank = both.Node("T");
        both.Refuses(263, "settankdata", both.Node("Z"), 60, 5, 1, 12, 20, 0, "");
        both.Refuses(263, "settankdata", 99, 60, 5, 1, 12, 20, 0, "");
        both.Refuses(209, "settankdata", tank, 60, 5, -1, 12, 20, 0, "");
        both.Refuses(225, "settankdata", tank, 60, 13, 1, 12, -20, 0, "");
        both.Refuses(206, "settankdata", tank, 60, 5, 1, 12, 20, 0, "none");
        both.Refuses(225, "settankdata", tank, 60, 5, 1, 15, 20, 0, "volume");
        both.Refuses(203, "setjuncdata", tank, 1, 1, "");
        both.Refuses(205, "setjuncdata", 1, 1, 1, "none");
        both.Refuses(211, "setpipedata", 1, 100, 8, 100, -1);
        both.Ok("settankdata", tank, 59, 6, 2, 13, 0, 0, "volume");
        both.Ok("settankdata", both.Node("V"), 58, 6, 2, 13, 0, 0, "");
        both.Ok("setjuncdata", 1, 11, 5, "day");
        both.Ok("setpipedata", 1, 100, 8, 100, 1);
        both.Ok("setpipedata", both.Link("P1"), -1, 8, 100, 1);
        both.Ok("setnodevalue", both.Node("Z"), EN.TANKLEVEL, 66);
        both.CompareData();
        both.CompareRun();
    }

    [Test]
    public void APumpIsRatedByCurveOrPower([Values] Style style)
    {
        using var both = new Pair(Sampler.Model(), style);
        int pump = both.Link("P1");
        both.Refuses(216, "getpumptype", 1);
        both.Refuses(206, "setheadcurveindex", pump, 7);
        both.Ok("setheadcurveindex", 1, 7);
        both.CompareRun();
        Assert.That(both.Ok("getpumptype", pump).Int, Is.EqualTo(EN.POWER_FUNC));
        Assert.That(both.Ok("getpumptype", both.Link("P2")).Int, Is.EqualTo(EN.CUSTOM));
        both.Ok("setlinkvalue", pump, EN.PUMP_POWER, 4);
        Assert.That(both.Ok("getpumptype", pump).Int, Is.EqualTo(EN.CONST_HP));
        both.CompareRun();
    }

    [Test]
    public void NoSetterTakesANumberThatIsNotFinite([Values(double.NaN, double.PositiveInfinity)] double bad)
    {
        using var ours = Toolkit.Ours(Sampler.Model());
        Reply[] replies =
        [
            ours.Call("setnodevalue", 1, EN.ELEVATION, bad),
            ours.Call("setlinkvalue", 1, EN.DIAMETER, bad),
            ours.Call("setjuncdata", 1, 1, bad, ""),
            ours.Call("settankdata", ours.Node("T"), bad, 5, 1, 12, 20, 0, ""),
            ours.Call("setpipedata", 1, bad, 8, 100, 0),
            ours.Call("adddemand", 1, bad, "", ""),
            ours.Call("setbasedemand", 1, 1, bad),
            ours.Call("setcoord", 1, bad, 0),
            ours.Call("setvertex", 1, 1, 0, bad),
            ours.Call("setvertices", 1, new[] { 1.0 }, new[] { bad }, 1),
        ];
        Assert.That(replies.Select(reply => reply.Code), Is.All.EqualTo(202));
    }
}
