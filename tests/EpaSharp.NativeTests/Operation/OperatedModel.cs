namespace EpaSharp.NativeTests.Operation;

/// <summary>A small model with every use of a pattern and a curve, and every kind of control and premise.</summary>
internal static class OperatedModel
{
    public const int Pump = 8;
    public const int Prv = 9;
    public const int Fcv = 10;
    public const int Gpv = 11;
    public const int Bypass = 5;
    public const int CheckValve = 7;
    public const int Tank = 10;

    public static string ModelText(string units = "GPM", string more = "")
    {
        int inch = units == "GPM" ? 1 : 25;
        return $"""
            [TITLE]
            First line
            Second line
            [JUNCTIONS]
            A 10 0
            B 12 30
            C 8 20 peak
            D 2 10
            E 5 12
            F 5 8
            G 3 4
            H 3 4
            [RESERVOIRS]
            R 20 tide
            [TANKS]
            T 70 5 1 14 30 0 volume
            [PIPES]
            AB A B 800 {12 * inch} 110
            BC B C 600 {8 * inch} 120
            BT B T 400 {12 * inch} 100
            CE C E 2000 {4 * inch} 100
            AC A C 1500 {6 * inch} 100
            CF C F 900 {4 * inch} 100
            CH C H 900 {4 * inch} 100 0 CV
            [PUMPS]
            P R A HEAD lift PATTERN speed
            [VALVES]
            PRV C D {6 * inch} PRV 20
            FCV B E {6 * inch} FCV 5
            GPV B F {6 * inch} GPV loss
            PCV B G {6 * inch} PCV 60 2 opening
            [EMITTERS]
            D 0.5
            [PATTERNS]
            spare 2 3
            day 0.8 1.2 1.0
            peak 0.5 1.5
            tide 1 1.05
            speed 1 0.98 1.02
            price 1 2
            [CURVES]
            spare 1 2
            spare 3 4
            lift 150 65
            volume 0 0
            volume 8 6000
            volume 15 12000
            loss 0 0
            loss 50 6
            efficiency 50 60
            efficiency 200 80
            opening 0 0
            opening 50 30
            opening 100 100
            [CONTROLS]
            LINK AC CLOSED AT TIME 1:30
            LINK PRV 25 AT CLOCKTIME 2 AM
            LINK FCV 7 IF NODE T ABOVE 5.3
            LINK AC OPEN IF NODE C BELOW 4
            LINK P CLOSED IF NODE T ABOVE 13
            LINK GPV OPEN AT TIME 9 DISABLED
            [RULES]
            RULE night
            IF SYSTEM TIME >= 3:10
            AND NODE C PRESSURE ABOVE 15
            OR TANK T FILLTIME < 0.5
            AND NODE B GRADE > 30
            AND PUMP P STATUS IS OPEN
            AND LINK AB FLOW > 2
            THEN VALVE PRV SETTING IS 18
            AND PIPE AC SETTING IS 1
            ELSE LINK GPV STATUS IS OPEN
            PRIORITY 2
            RULE low
            IF TANK T LEVEL < 2
            AND VALVE FCV SETTING > 6
            AND SYSTEM DEMAND > 40
            THEN VALVE FCV SETTING IS 3
            [ENERGY]
            GLOBAL PATTERN price
            PUMP P PATTERN price
            PUMP P EFFIC efficiency
            [SOURCES]
            R CONCEN 1 price
            [QUALITY]
            T 0.5
            [TIMES]
            DURATION 4
            [OPTIONS]
            UNITS {units}
            PATTERN day
            ACCURACY 0.00001
            QUALITY Chlorine mg/L
            {more}
            """;
    }

    /// <summary>Every pattern and curve, and the index of each that an element or option names.</summary>
    public static void CompareSeries(this Pair both)
    {
        for (int index = both.Ok("getcount", EN.PATCOUNT).Int; index > 0; index--)
        {
            both.Ok("getpatternindex", both.Ok("getpatternid", index).Text);
            both.Ok("getaveragepatternvalue", index);
            for (int period = both.Ok("getpatternlen", index).Int; period > 0; period--)
                both.Ok("getpatternvalue", index, period);
        }
        for (int index = both.Ok("getcount", EN.CURVECOUNT).Int; index > 0; index--)
        {
            both.Ok("getcurveindex", both.Ok("getcurveid", index).Text);
            both.Ok("getcurve", index);
            both.Ok("getcurvevalue", index, both.Ok("getcurvelen", index).Int);
        }
        foreach (int property in new[] { EN.LINKPATTERN, EN.PUMP_EPAT, EN.PUMP_HCURVE, EN.PUMP_ECURVE })
            both.Ok("getlinkvalue", Pump, property);
        both.Ok("getnodevalues", EN.PATTERN);
        both.Ok("getnodevalue", both.Node("R"), EN.SOURCEPAT);
        both.Ok("getnodevalue", Tank, EN.VOLCURVE);
        both.Ok("getoption", EN.GLOBALPATTERN);
        both.Ok("getoption", EN.DEMANDPATTERN);
    }

    public static void CompareControls(this Pair both)
    {
        for (int index = both.Ok("getcount", EN.CONTROLCOUNT).Int; index > 0; index--)
        {
            both.Ok("getcontrol", index);
            both.Ok("getcontrolenabled", index);
        }
    }

    public static void CompareRules(this Pair both)
    {
        string[] getters = ["getpremise", "getthenaction", "getelseaction"];
        for (int index = both.Ok("getcount", EN.RULECOUNT).Int; index > 0; index--)
        {
            both.Ok("getruleID", index);
            both.Ok("getruleenabled", index);
            var counts = both.Ok("getrule", index);
            for (int part = 0; part < getters.Length; part++)
            {
                for (int clause = 1; clause <= (int)counts[part]; clause++)
                    both.Ok(getters[part], index, clause);
                both.Refuses(258, getters[part], index, (int)counts[part] + 1);
            }
        }
    }

    /// <summary>Compares a run in which something is changed after the second step.</summary>
    public static void CompareRunAround(this Pair both, Action change)
    {
        both.Ok("openH");
        both.Ok("initH", EN.NOSAVE);
        for (int step = 1; ; step++)
        {
            both.Ok("runH");
            both.CompareResults();
            if (both.Ok("nextH").Long == 0)
                break;
            if (step == 2)
                change();
        }
        both.Ok("closeH");
    }

    /// <summary>Replaces our project by the file that it saves. EPANET's stays as it was edited.</summary>
    public static void ReopenOurs(this Pair both)
    {
        both.Ours.Ok("saveinpfile", "saved.inp");
        both.Ours.Ok("close");
        both.Ours.Ok("open", "saved.inp", "saved.rpt", "");
    }
}
