namespace EpaSharp.NativeTests.Sequences;

/// <summary>Short sequences that the usual seeds do not reach. EPANET gives the expected values.</summary>
internal sealed class RareSequenceTests
{
    private const string Model = """
        [JUNCTIONS]
        A 10 0
        B 10 2
        [RESERVOIRS]
        R 70
        [TANKS]
        T 48 3 0 6 9
        [PIPES]
        P R A 300 150 110
        Q B T 300 150 110
        [VALVES]
        V A B 100 FCV 20
        [CONTROLS]
        LINK V 12.3 IF NODE T ABOVE 3.5
        LINK V 12.3 IF NODE T ABOVE 5
        [TIMES]
        DURATION 8
        [OPTIONS]
        UNITS LPS
        """;

    [Test]
    public void ConstantPowerPumpThatEndedClosedRunsAgainFromKeptFlows()
    {
        const int pump = 5;
        using var both = new Pair(
            Path.Combine(Places.Root, "tests/EpaSharp.Tests/Cases/energy/constant-power/model.inp")
        );
        both.Ok("openH");
        both.Ok("initH", EN.NOSAVE);
        both.Ok("runH");
        // Ours alone goes on, as EPANET's pump may stall here. Its first solution is the expected one.
        both.Ours.Ok("setlinkvalue", pump, EN.STATUS, EN.CLOSED);
        both.Ours.Ok("runH");
        both.Ours.Ok("initH", EN.NOSAVE);
        both.Ours.Ok("runH");
        Assert.That(both.Call(Tolerance.Results, "getlinkvalue", pump, EN.FLOW).Value, Is.GreaterThan(1));
    }

    [Test]
    public void TankThatIsRaisedDuringARunOfQualityHoldsMoreWater()
    {
        using var both = new Pair(Model);
        int tank = both.Node("T");
        both.Ok("setqualtype", EN.AGE, "", "", "");
        both.Ok("setnodevalue", tank, EN.MAXLEVEL, 3.5);
        both.Ok("openH");
        both.Ok("initH", EN.NOSAVE);
        both.Ok("openQ");
        both.Ok("initQ", EN.NOSAVE);
        both.Ok("setnodevalue", tank, EN.MAXLEVEL, 15);
        do
        {
            both.Ok("runH");
            both.Ok("runQ");
            both.Call(Tolerance.Results, "getnodevalue", tank, EN.QUALITY);
            both.Ok("nextH");
        } while (both.Ok("nextQ").Long > 0);
        Assert.That(both.Call(Tolerance.Results, "getnodevalue", tank, EN.PRESSURE).Value, Is.GreaterThan(7));
    }

    [Test]
    public void ShortfallIsThatOfTheLastSolveAfterTheDemandModelChanges()
    {
        using var both = new Pair(Model);
        both.Ok("setdemandmodel", EN.PDA, 0, 80, 0.5);
        both.Ok("solveH");
        both.Ok("setdemandmodel", EN.DDA, 0, 80, 0.5);
        both.Ok("openQ");
        Assert.That(
            both.Call(Tolerance.Results, "getnodevalue", both.Node("B"), EN.DEMANDFLOW).Value,
            Is.LessThan(1.8)
        );
        Assert.That(both.Ok("getstatistic", EN.DEFICIENTNODES).Value, Is.EqualTo(1));
        Assert.That(both.Call(Tolerance.Results, "getstatistic", EN.DEMANDREDUCTION).Value, Is.GreaterThan(10));
    }

    /// <summary>The 36 m³ in the tank leave in the first hour. Of the 72 m³ that then fill it, only the 0.1 litre in the pipe was ever in it.</summary>
    [Test]
    public void FifoTankThatRanDryDeliversNoneOfItsOldWater()
    {
        using var ours = Toolkit.Ours(
            """
            [JUNCTIONS]
            A 0 10 swing
            [TANKS]
            T 20 1 0 6 6.77
            [PIPES]
            P T A 0.01 100 110
            [PATTERNS]
            swing 1 -2 0.1 1.89
            [QUALITY]
            T 1
            [MIXING]
            T FIFO
            [TIMES]
            DURATION 4
            [OPTIONS]
            UNITS LPS
            QUALITY X
            """
        );
        ours.Ok("solveH");
        ours.Ok("openQ");
        ours.Ok("initQ", EN.NOSAVE);
        double highest = 0;
        do
        {
            if (ours.Ok("runQ").Long > 2 * 3600)
                highest = Math.Max(highest, ours.Ok("getnodevalue", 1, EN.QUALITY).Value);
        } while (ours.Ok("stepQ").Long > 0);
        Assert.That(highest, Is.LessThan(0.01));
    }

    [Test]
    public void DemandsAreMetInFullAtTheSolveAfterTheyStopDependingOnPressure()
    {
        using var both = new Pair(Model);
        both.Ok("setdemandmodel", EN.PDA, 0, 80, 0.5);
        both.Ok("openH");
        both.Ok("initH", EN.NOSAVE);
        both.Ok("runH");
        both.Ok("setdemandmodel", EN.DDA, 0, 80, 0.5);
        both.Ok("runH");
        both.CompareResults();
    }

    [Test]
    public void MinimumLevelThatIsRaisedAboveTheWaterLeavesItsLevel()
    {
        using var both = new Pair(Model);
        int tank = both.Node("T");
        both.Ok("setlinkvalue", both.Link("V"), EN.INITSETTING, 0.1);
        both.Ok("setnodevalue", tank, EN.MINVOLUME, 100);
        both.Ok("openH");
        both.Ok("initH", EN.NOSAVE);
        both.Ok("runH");
        both.Ok("nextH");
        both.Ok("setnodevalue", tank, EN.MINLEVEL, 2.99);
        both.Ok("runH");
        Assert.That(both.Call(Tolerance.Results, "getnodevalue", tank, EN.PRESSURE).Value, Is.LessThan(2.9));
    }

    [Test]
    public void EpanetOpensAFileThatIsSavedAfterPressureUnitsWentThereAndBack()
    {
        using var both = new Pair(Model);
        both.Ok("setoption", EN.PRESS_UNITS, EN.PSI);
        both.Ok("setoption", EN.PRESS_UNITS, EN.METERS);
        both.Ours.Ok("saveinpfile", "saved.inp");
        using var reopened = new Pair(both.Ours.Read("saved.inp"));
        Assert.That(reopened.CompareRun(), Is.GreaterThan(8));
    }

    [Test]
    public void NewUnitsLeaveAFullTankFullAndAControlInForce([Values(EN.CFS, EN.GPM, EN.MGD, EN.CMS)] int units)
    {
        using var both = new Pair(Model);
        both.Ok("openH");
        both.Ok("initH", EN.NOSAVE);
        int steps = 0;
        do
        {
            both.Ok("runH");
            both.CompareResults();
            steps++;
            both.Ok("setflowunits", steps % 2 == 1 ? units : EN.LPS);
            both.Ok("runH");
            both.CompareResults();
        } while (both.Ok("nextH").Long > 0);
        Assert.That(steps, Is.GreaterThan(9));
    }
}
