namespace EpaSharp.NativeTests.Runs;

/// <summary>Small models for the tests of runs.</summary>
internal static class RunModels
{
    /// <summary>A pump that a tank's level switches, a PRV, a TCV, an emitter, a leaking pipe, and chlorine from a reservoir and a booster.</summary>
    public static string Village(string more = "", string units = "LPS") =>
        $"""
            [JUNCTIONS]
            A 10 0
            B 20 8 day
            C 15 6 day
            D 5 0
            E 2 4 day
            F 12 2
            [RESERVOIRS]
            R 10
            [TANKS]
            T 50 3 0.5 6 {(units == "LPS" ? 8 : 12)} 0
            [PIPES]
            P1 A B 800 {Size(200, units)} 120
            P2 B C 600 {Size(150, units)} 110
            P3 C T 400 {Size(200, units)} 120
            P4 B T 900 {Size(150, units)} 100
            P5 D E 500 {Size(100, units)} 100
            [PUMPS]
            U R A HEAD lift
            [VALVES]
            V C D {Size(100, units)} PRV {(units == "LPS" ? 25 : 12)} 0
            W B F {Size(100, units)} TCV 40 0
            [EMITTERS]
            F 0.2
            [LEAKAGE]
            P2 2 0.01
            [CURVES]
            lift 45 52
            eff 10 50
            eff 45 80
            eff 90 55
            [PATTERNS]
            day 0.6 1.2 1.6 1.0
            [CONTROLS]
            LINK W CLOSED AT TIME 99 DISABLED
            LINK U CLOSED IF NODE T ABOVE 5
            LINK U OPEN IF NODE T BELOW 2
            [ENERGY]
            GLOBAL PRICE 0.2
            PUMP U EFFIC eff
            [QUALITY]
            R 1
            T 0.3
            [SOURCES]
            C FLOWPACED 0.2
            [REACTIONS]
            GLOBAL BULK -0.8
            GLOBAL WALL -0.1
            [TIMES]
            DURATION 6:00
            QUALITY TIMESTEP 0:10
            [OPTIONS]
            UNITS {units}
            ACCURACY 0.00001
            QUALITY Chlorine mg/L
            TOLERANCE 0.0001
            {more}
            [END]
            """;

    /// <summary>A pipe's diameter in the units' own.</summary>
    private static int Size(int millimetres, string units) => units == "LPS" ? millimetres : millimetres / 50;
}
