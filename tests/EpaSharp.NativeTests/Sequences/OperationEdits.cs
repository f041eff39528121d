namespace EpaSharp.NativeTests.Sequences;

/// <summary>Random changes to patterns, curves, controls and rules.</summary>
internal sealed class OperationEdits(Dice dice, ModelView model)
{
    private const int SecondsPerDay = 86400;
    private static readonly int[] Operated = [EN.PUMP, EN.PRV, EN.PSV, EN.PBV, EN.FCV, EN.TCV, EN.GPV, EN.PCV];

    public IEnumerable<Call> Pattern()
    {
        if (dice.Chance(0.3))
            yield return new Call("addpattern", dice.NewId());
        int pattern = dice.Index(EN.PATCOUNT);
        double[] factors = [.. Enumerable.Range(0, dice.From(1, 7)).Select(_ => dice.Between(0.85, 1.2))];
        int period = dice.Code(1, model.Whole("getpatternlen", pattern));
        yield return dice.OneOf(
            new Call("setpattern", pattern, factors, dice.Code(1, factors.Length) % (factors.Length + 1)),
            new Call("setpatternvalue", pattern, period, factors[0]),
            new Call("setpatternid", pattern, dice.NewId()),
            new Call("deletepattern", pattern)
        );
    }

    public IEnumerable<Call> Curve()
    {
        int curve = dice.Index(EN.CURVECOUNT);
        if (model.Outputs("getcurve", curve) is not [_, int points, double[] xs, double[] ys])
            return [new Call(dice.OneOf("deletecurve", "getcurvelen"), curve)];
        int point = dice.From(1, points);
        double factor = dice.Between(1, 1.1);
        return
        [
            dice.OneOf(
                new Call("setcurve", curve, xs.Select(x => x * factor).ToArray(), ys, points),
                new Call("setcurve", curve, xs, ys.Select(y => y * factor).ToArray(), points),
                new Call("setcurvevalue", curve, point, xs[point - 1], ys[point - 1] * factor),
                new Call("setcurvevalue", curve, dice.Code(1, points), xs[point - 1] * factor, ys[point - 1]),
                new Call("setcurveid", curve, dice.NewId()),
                new Call("setcurvetype", curve, dice.Code(EN.VOLUME_CURVE, EN.VALVE_CURVE)),
                new Call("deletecurve", curve)
            ),
        ];
    }

    public IEnumerable<Call> Control()
    {
        int type = dice.Code(EN.LOWLEVEL, EN.TIMEOFDAY);
        int link = OperatedLink();
        int node = dice.Node(dice.Chance(0.7) ? EN.TANK : EN.JUNCTION);
        double setting = dice.OneOf(EN.SET_OPEN, EN.SET_CLOSED, dice.Setting(model.LinkType(link)));
        double level = type >= EN.TIMER ? dice.From(0, SecondsPerDay / 2) : Threshold(node);
        int control = dice.Index(EN.CONTROLCOUNT);
        var add = new Call("addcontrol", type, link, setting, node, level);
        yield return model.Count(EN.CONTROLCOUNT) == 0
            ? add
            : dice.OneOf(
                add,
                add,
                new Call("setcontrol", control, type, link, setting, node, level),
                new Call("setcontrolenabled", control, dice.Code(0, 1)),
                new Call("deletecontrol", control)
            );
    }

    public IEnumerable<Call> Rule()
    {
        int rule = dice.Index(EN.RULECOUNT);
        if (dice.Chance(0.3) || model.Outputs("getrule", rule) is not [int premises, int thens, int elses, _])
            return [new Call("addrule", RuleText())];
        return
        [
            dice.OneOf(
                new Call("deleterule", rule),
                new Call("setrulepriority", rule, dice.From(0, 5)),
                new Call("setruleenabled", rule, dice.Code(0, 1)),
                PremiseEdit(rule, dice.Code(1, premises)),
                PremiseEdit(rule, dice.Code(1, premises)),
                ActionEdit("setthenaction", rule, dice.Code(1, thens)),
                ActionEdit("setelseaction", rule, dice.Code(1, elses))
            ),
        ];
    }

    private int OperatedLink() => dice.Chance(0.7) ? dice.Link(Operated) : dice.Index(EN.LINKCOUNT);

    private double Threshold(int node) =>
        model.NodeType(node) == EN.JUNCTION
            ? dice.Between(25, 50) * model.MetreOfWater
            : dice.Between(model.Node(node, EN.MINLEVEL), model.Node(node, EN.MAXLEVEL));

    private Call PremiseEdit(int rule, int premise)
    {
        const int and = 2;
        const int or = 3;
        int tank = dice.Node(EN.TANK);
        int logic = premise == 1 ? and : dice.OneOf(and, or);
        int relation = dice.From(EN.R_LE, EN.R_GT);
        var whole = new Call(
            "setpremise",
            rule,
            premise,
            logic,
            EN.R_NODE,
            tank,
            EN.R_LEVEL,
            relation,
            0,
            Threshold(tank)
        );
        return model.Outputs("getpremise", rule, premise) switch
        {
            _ when dice.Chance(0.25) => whole,
            [_, _, _, EN.R_STATUS, ..] when dice.Chance(0.5) => new Call(
                "setpremiseindex",
                rule,
                premise,
                OperatedLink()
            ),
            [_, _, _, EN.R_STATUS, ..] => new Call(
                "setpremisestatus",
                rule,
                premise,
                dice.From(EN.R_IS_OPEN, EN.R_IS_ACTIVE)
            ),
            [_, _, _, EN.R_PRESSURE, ..] when dice.Chance(0.5) => new Call(
                "setpremiseindex",
                rule,
                premise,
                dice.Node(EN.JUNCTION)
            ),
            [.., double value] => new Call("setpremisevalue", rule, premise, dice.Between(0.7 * value, 1.3 * value)),
            _ => whole,
        };
    }

    private Call ActionEdit(string setter, int rule, int action)
    {
        const int noStatus = -1;
        int link = OperatedLink();
        int type = model.LinkType(link);
        return type is EN.PIPE or EN.GPV || dice.Chance(0.5)
            ? new Call(setter, rule, action, link, dice.From(EN.R_IS_OPEN, EN.R_IS_CLOSED), EN.MISSING)
            : new Call(setter, rule, action, link, noStatus, dice.Setting(type));
    }

    private string RuleText()
    {
        List<string> lines = [$"RULE r{dice.From(1, 999)}", $"IF {Premise()}"];
        while (dice.Chance(0.35))
            lines.Add($"{dice.OneOf("AND", "OR")} {Premise()}");
        lines.Add($"THEN {Action()}");
        if (dice.Chance(0.3))
            lines.Add($"AND {Action()}");
        if (dice.Chance(0.4))
            lines.Add($"ELSE {Action()}");
        if (dice.Chance(0.4))
            lines.Add($"PRIORITY {dice.From(1, 5)}");
        return string.Join('\n', lines);
    }

    private string Premise()
    {
        string relation = dice.OneOf("<", ">", "<=", ">=", "ABOVE", "BELOW");
        int tank = dice.Node(EN.TANK);
        string tankId = model.Text("getnodeid", tank);
        int link = OperatedLink();
        string linkId = model.Text("getlinkid", link);
        double flow = dice.Between(2, 30) * model.LitrePerSecond;
        double pressure = dice.Between(25, 50) * model.MetreOfWater;
        return Invariant(
            dice.OneOf<FormattableString>(
                $"TANK {tankId} LEVEL {relation} {Threshold(tank)}",
                $"TANK {tankId} HEAD {relation} {model.Node(tank, EN.ELEVATION) + Threshold(tank)}",
                $"TANK {tankId} {dice.OneOf("FILLTIME", "DRAINTIME")} {relation} {dice.From(1, 12)}",
                $"JUNCTION {dice.NodeId(EN.JUNCTION)} PRESSURE {relation} {pressure}",
                $"JUNCTION {dice.NodeId(EN.JUNCTION)} DEMAND {relation} {flow / 5}",
                $"LINK {linkId} FLOW {relation} {flow}",
                $"LINK {linkId} STATUS {dice.OneOf("IS", "NOT")} {dice.OneOf("OPEN", "CLOSED", "ACTIVE")}",
                $"LINK {linkId} SETTING {relation} {dice.Setting(model.LinkType(link))}",
                $"SYSTEM DEMAND {relation} {flow}",
                $"SYSTEM TIME {dice.OneOf("=", "<", ">=")} {dice.From(0, 12)}:{dice.From(10, 59)}",
                $"SYSTEM CLOCKTIME {dice.OneOf("=", "<", ">=")} {dice.From(1, 11)} {dice.OneOf("AM", "PM")}"
            )
        );
    }

    private string Action()
    {
        int link = OperatedLink();
        string change = dice.Chance(0.5)
            ? $"STATUS IS {dice.OneOf("OPEN", "CLOSED")}"
            : Invariant($"SETTING IS {dice.Setting(model.LinkType(link))}");
        return $"LINK {model.Text("getlinkid", link)} {change}";
    }
}
