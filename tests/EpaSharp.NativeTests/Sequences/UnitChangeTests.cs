namespace EpaSharp.NativeTests.Sequences;

/// <summary>A change of units must leave a run as it was, as it does in EPANET, though our model's numbers are then rounded anew.</summary>
internal sealed class UnitChangeTests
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
    public void FullTankStaysFullAndControlStaysInForce([Values(EN.CFS, EN.GPM, EN.MGD, EN.CMS)] int units)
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
