namespace EpaSharp.NativeTests.Sequences;

/// <summary>Random changes to pipes, pumps and valves.</summary>
internal sealed class LinkEdits(Dice dice, ModelView model)
{
    private static readonly int[] Valves = [EN.PRV, EN.PSV, EN.PBV, EN.FCV, EN.TCV, EN.GPV, EN.PCV];

    public IEnumerable<Call> Pipe()
    {
        int link = dice.Link(EN.PIPE, EN.CVPIPE);
        yield return dice.OneOf(
            Set(link, EN.DIAMETER, dice.Near(model.Link(link, EN.DIAMETER))),
            Set(link, EN.LENGTH, dice.Near(model.Link(link, EN.LENGTH))),
            Set(link, EN.ROUGHNESS, dice.Roughness()),
            Set(link, EN.MINORLOSS, dice.Value(0, 10)),
            Set(link, EN.KBULK, dice.Between(-1, 0)),
            Set(link, EN.KWALL, dice.Between(-0.5, 0)),
            Set(link, dice.OneOf(EN.LEAK_AREA, EN.LEAK_EXPAN), dice.Chance(0.2) ? 0 : dice.Value(0.01, 0.3)),
            Set(link, dice.OneOf(-1, EN.FLOW, EN.PUMP_STATE, EN.VALVE_TYPE + 1), 1),
            PipeData(link)
        );
    }

    public IEnumerable<Call> Status()
    {
        int link = dice.Chance(0.6) ? dice.Link([EN.PUMP, .. Valves]) : dice.Index(EN.LINKCOUNT);
        int type = model.LinkType(link);
        double setting = type <= EN.PIPE ? dice.Roughness() : dice.Setting(type);
        int status = dice.Chance(0.4) ? EN.OPEN : dice.Code(EN.CLOSED, EN.OPEN);
        yield return dice.OneOf(
            Set(link, dice.OneOf(EN.INITSTATUS, EN.STATUS), status),
            Set(link, dice.OneOf(EN.INITSETTING, EN.SETTING), setting)
        );
    }

    public IEnumerable<Call> Pump()
    {
        int link = dice.Link(EN.PUMP);
        return dice.OneOf<IEnumerable<Call>>(
            [Set(link, EN.LINKPATTERN, dice.IndexOrNone(EN.PATCOUNT))],
            [Set(link, EN.PUMP_EPAT, dice.IndexOrNone(EN.PATCOUNT))],
            [Set(link, EN.PUMP_ECOST, dice.Value(0, 0.3))],
            [Set(link, EN.PUMP_POWER, dice.Value(10, 30))],
            [Set(link, dice.OneOf(EN.PUMP_ECURVE, EN.PUMP_HCURVE), dice.OneOf(-1, 0, model.Count(EN.CURVECOUNT) + 1))],
            WithCurve(link, EN.PUMP_ECURVE, Flows(5, 30, 60), [40, dice.Between(60, 85), 50]),
            HeadCurve(link)
        );
    }

    public IEnumerable<Call> Valve()
    {
        int link = dice.Link(Valves);
        return dice.OneOf(
            [Set(link, EN.DIAMETER, dice.Near(model.Link(link, EN.DIAMETER)))],
            [Set(link, EN.MINORLOSS, dice.Value(0, 10))],
            Furnish(link),
            NewValveType(link)
        );
    }

    public IEnumerable<Call> Label()
    {
        int link = dice.Index(EN.LINKCOUNT);
        double[] places = [dice.Between(-9, 9), dice.Between(-9, 9)];
        yield return dice.OneOf(
            new Call("setlinkid", link, dice.NewId()),
            new Call("setvertices", link, places, places, dice.From(0, 2)),
            new Call("setvertex", link, dice.Code(1, 2), places[0], places[1]),
            new Call("setcomment", EN.LINK, link, dice.OneOf("", "a comment")),
            new Call("settag", EN.LINK, link, dice.OneOf("", "zone"))
        );
    }

    public IEnumerable<Call> Add()
    {
        string id = dice.NewId();
        int type = dice.Chance(0.3) ? EN.PIPE : dice.Code(EN.CVPIPE, EN.PCV);
        string from = dice.NodeId(type == EN.PUMP ? EN.RESERVOIR : EN.JUNCTION);
        yield return new Call("addlink", id, type, from, dice.NodeId(EN.JUNCTION));
        foreach (var call in Furnish(model.Whole("getlinkindex", id)))
            yield return call;
    }

    public IEnumerable<Call> Retype()
    {
        int link = dice.Index(EN.LINKCOUNT);
        string id = model.Text("getlinkid", link);
        int type = dice.Chance(0.4) ? dice.From(EN.CVPIPE, EN.PIPE) : dice.Code(EN.CVPIPE, EN.PCV);
        yield return new Call("setlinktype", link, type, dice.Code(EN.UNCONDITIONAL, EN.CONDITIONAL));
        foreach (var call in Furnish(model.Whole("getlinkindex", id)))
            yield return call;
    }

    public IEnumerable<Call> MoveOrDelete()
    {
        int link = dice.Index(EN.LINKCOUNT);
        int[] ends = model.Ends(link);
        yield return dice.OneOf(
            new Call("setlinknodes", link, ends[1], ends[0]),
            new Call("setlinknodes", link, dice.Node(EN.JUNCTION), ends[1]),
            new Call("deletelink", link, dice.Code(EN.UNCONDITIONAL, EN.CONDITIONAL))
        );
    }

    public Call PipeData(int link) =>
        new(
            "setpipedata",
            link,
            dice.Value(100, 900) * model.Metre,
            dice.Value(100, 250) * model.Millimetre,
            dice.Roughness(),
            dice.OneOf(0, dice.Value(0, 5))
        );

    private static Call Set(int link, int property, double value) => new("setlinkvalue", link, property, value);

    private IEnumerable<Call> NewValveType(int link)
    {
        yield return Set(link, EN.VALVE_TYPE, dice.Code(EN.PRV, EN.PCV));
        foreach (var call in Furnish(link))
            yield return call;
    }

    /// <summary>Gives a link what its type needs in order to work.</summary>
    private IEnumerable<Call> Furnish(int link)
    {
        int type = model.LinkType(link);
        var diameter = Set(link, EN.DIAMETER, dice.Between(80, 200) * model.Millimetre);
        return type switch
        {
            EN.PIPE or EN.CVPIPE or ModelView.NoType => [PipeData(link)],
            EN.PUMP => HeadCurve(link),
            EN.GPV => WithCurve(link, EN.GPV_CURVE, Flows(0, 5, 40), Heads(0, 1, 20))
                .Concat([diameter, Set(link, EN.INITSTATUS, EN.OPEN)]),
            EN.PCV => WithCurve(link, EN.PCV_CURVE, [0, 50, 100], [0, dice.Between(15, 60), 100])
                .Concat([diameter, Set(link, EN.MINORLOSS, 3), Set(link, EN.INITSETTING, dice.Setting(type))]),
            _ => [diameter, Set(link, EN.INITSETTING, dice.Setting(type))],
        };
    }

    private IEnumerable<Call> HeadCurve(int link) =>
        dice.OneOf(
            WithCurve(link, EN.PUMP_HCURVE, Flows(30), Heads(55)),
            WithCurve(link, EN.PUMP_HCURVE, Flows(0, 25, 50), Heads(75, 58, 25)),
            WithCurve(link, EN.PUMP_HCURVE, Flows(0, 15, 35, 70), Heads(80, 68, 50, 10))
        );

    private IEnumerable<Call> WithCurve(int link, int property, double[] xs, double[] ys)
    {
        string id = dice.NewId();
        yield return new Call("addcurve", id);
        int curve = model.Whole("getcurveindex", id);
        yield return new Call("setcurve", curve, xs, ys, xs.Length);
        bool byName = property == EN.PUMP_HCURVE && dice.Chance(0.5);
        yield return byName ? new Call("setheadcurveindex", link, curve) : Set(link, property, curve);
    }

    private double[] Flows(params double[] litresPerSecond) => Scaled(litresPerSecond, model.LitrePerSecond);

    private double[] Heads(params double[] metres) => Scaled(metres, model.Metre);

    private double[] Scaled(double[] values, double unit)
    {
        double factor = dice.Between(0.9 * unit, 1.2 * unit);
        return [.. values.Select(value => Math.Round(value * factor, 6))];
    }
}
