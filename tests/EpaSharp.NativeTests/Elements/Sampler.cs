namespace EpaSharp.NativeTests.Elements;

/// <summary>A model with every kind of element, and the means to compare all its data with EPANET's.</summary>
internal static class Sampler
{
    public static readonly int[] NodeData =
    [
        .. Enumerable.Range(EN.ELEVATION, EN.TANKLEVEL + 1),
        .. Enumerable.Range(EN.INITVOLUME, EN.TANK_KBULK - EN.INITVOLUME + 1),
        EN.MAXVOLUME,
        EN.CANOVERFLOW,
        EN.NODE_INCONTROL,
    ];

    public static readonly int[] LinkData =
    [
        .. Enumerable.Range(EN.DIAMETER, EN.KWALL + 1),
        EN.LINKPATTERN,
        .. Enumerable.Range(EN.PUMP_POWER, EN.LEAK_EXPAN - EN.PUMP_POWER + 1),
        EN.VALVE_TYPE,
    ];

    /// <summary>The same numbers serve in GPM and feet, or in L/min and metres. Only diameters of links differ.</summary>
    public static string Model(bool isMetric = false)
    {
        int main = isMetric ? 200 : 10;
        int branch = isMetric ? 100 : 4;
        return FormattableString.Invariant(
            $"""
            [JUNCTIONS]
            A 10
            B 12 50 day ;the  market
            C 8 40
            D 5 30
            E 6 20
            F 4 25
            G 3 10
            H 7 15
            [RESERVOIRS]
            R 20 tide
            [TANKS]
            T 60 5 1 12 20 ;tower
            V 58 6 1 10 1 0 volume
            Z 61 4 0 9 0
            [PIPES]
            AB A B 500 {main} 120 0.5 ;main
            BC B C 400 {main} 110
            CT C T 300 {main} 100
            BV B V 900 {branch} 100
            ZC Z C 2000 {branch} 90 0 CV
            DE D E 300 {branch} 100
            FG F G 300 {branch} 100
            CH C H 800 {branch} 100
            spare A C 900 {branch} 100 0 Closed
            [PUMPS]
            P1 R A HEAD lift
            P2 R A HEAD steps SPEED 0.9
            [VALVES]
            prv C D {branch} PRV 15 0.2
            gpv B F {branch} GPV loss
            pcv B H {branch} PCV 40 2 opening
            tcv B G {branch} TCV 50
            [STATUS]
            P2 Closed
            [DEMANDS]
            C 25 day ;homes
            C 15 ;a category whose name is longer than an ID
            [EMITTERS]
            E 1.5
            [LEAKAGE]
            BC 1 0.01
            [PATTERNS]
            ;by hour
            day 1 1.4 0.6
            tide 1 1.05
            [CURVES]
            lift 300 50
            steps 0 70
            steps 200 60
            steps 400 40
            steps 600 10
            ;a cone
            volume 0 0
            volume 5 1000
            volume 14 5000
            loss 0 0
            loss 500 8
            opening 20 10
            opening 100 100
            efficiency 100 50
            efficiency 500 80
            [CONTROLS]
            LINK P1 CLOSED IF NODE T ABOVE 11
            LINK spare OPEN IF NODE H BELOW 2
            LINK tcv 20 AT TIME 1
            [RULES]
            RULE 1
            IF TANK V LEVEL ABOVE 9.5
            AND LINK FG FLOW ABOVE 0
            THEN PIPE BV STATUS IS CLOSED
            ELSE PIPE CH STATUS IS OPEN
            [ENERGY]
            PUMP P1 PRICE 0.1
            PUMP P1 EFFIC efficiency
            [QUALITY]
            R 1
            [SOURCES]
            D MASS 5 day
            [REACTIONS]
            GLOBAL BULK -0.5
            ROUGHNESS CORRELATION -20
            BULK AB -1
            TANK V -0.2
            [MIXING]
            T 2COMP 0.4
            [TAGS]
            NODE B zone1
            LINK AB iron
            [COORDINATES]
            A 1 2
            [VERTICES]
            AB 3 4
            AB 5 6
            [REPORT]
            NODES B T
            LINKS AB P1
            [TIMES]
            DURATION 2
            [OPTIONS]
            UNITS {(isMetric ? "LPM" : "GPM")}
            QUALITY Chlorine mg/L
            ACCURACY 0.00001
            """
        );
    }

    public static void CompareData(this Pair both)
    {
        for (int kind = EN.NODECOUNT; kind <= EN.RULECOUNT; kind++)
            both.Ok("getcount", kind);
        foreach (int node in Enumerable.Range(1, both.Ok("getcount", EN.NODECOUNT).Int))
            both.CompareNode(node);
        foreach (int link in Enumerable.Range(1, both.Ok("getcount", EN.LINKCOUNT).Int))
            both.CompareLink(link);
    }

    public static void CompareNode(this Pair both, int node)
    {
        both.Ok("getnodeid", node);
        both.Ok("getnodetype", node);
        both.Call("getcoord", node);
        both.Ok("getcomment", EN.NODE, node);
        both.Ok("gettag", EN.NODE, node);
        foreach (int property in NodeData)
            both.Call("getnodevalue", node, property);
        foreach (int demand in Enumerable.Range(1, both.Ok("getnumdemands", node).Int))
        {
            both.Ok("getbasedemand", node, demand);
            both.Ok("getdemandpattern", node, demand);
        }
    }

    public static void CompareLink(this Pair both, int link)
    {
        both.Ok("getlinkid", link);
        both.Ok("getlinktype", link);
        both.Ok("getlinknodes", link);
        both.Ok("getcomment", EN.LINK, link);
        both.Ok("gettag", EN.LINK, link);
        both.Call("getheadcurveindex", link);
        foreach (int property in LinkData)
            both.Ok("getlinkvalue", link, property);
        foreach (int vertex in Enumerable.Range(1, both.Ok("getvertexcount", link).Int))
            both.Ok("getvertex", link, vertex);
    }

    /// <summary>Opens our saved file in both libraries.</summary>
    public static Pair Reopened(this Toolkit ours)
    {
        ours.Ok("saveinpfile", "saved.inp");
        return new Pair(ours.Read("saved.inp"));
    }
}
