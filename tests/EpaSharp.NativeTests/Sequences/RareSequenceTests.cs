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
