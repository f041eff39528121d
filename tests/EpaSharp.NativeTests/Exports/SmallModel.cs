namespace EpaSharp.NativeTests.Exports;

/// <summary>A model in which 1 is a valid index of everything.</summary>
internal static class SmallModel
{
    public const string Text = """
        [JUNCTIONS]
        J1 10 5 Day
        J2 12 5
        J3 5 5
        [RESERVOIRS]
        R 20
        [TANKS]
        T 50 3 0 6 10 0
        [PIPES]
        P1 J1 J2 500 200 120
        P2 J2 T 500 200 120
        [PUMPS]
        U R J1 HEAD Lift
        [VALVES]
        V J2 J3 150 PRV 20
        [PATTERNS]
        Day 1 1.5
        [CURVES]
        Lift 20 40
        [CONTROLS]
        LINK U CLOSED IF NODE T ABOVE 5.5
        [RULES]
        RULE Refill
        IF TANK T LEVEL BELOW 1
        THEN PUMP U STATUS IS OPEN
        ELSE VALVE V SETTING IS 20
        [TIMES]
        DURATION 2
        [OPTIONS]
        UNITS LPS
        QUALITY AGE
        [COORDINATES]
        J1 0 0
        [VERTICES]
        P1 1 1
        """;
}
