namespace EpaSharp.NativeTests.Sequences;

/// <summary>Random changes to nodes and demands. Each is a call or a few, drawn as the ones before it are made.</summary>
internal sealed class NodeEdits(Dice dice, ModelView model)
{
    public IEnumerable<Call> Junction()
    {
        int node = dice.Node(EN.JUNCTION);
        int demand = dice.Code(1, model.Whole("getnumdemands", node));
        double flow = dice.Between(-0.5, 6) * model.LitrePerSecond;
        double elevation = model.Node(node, EN.ELEVATION) + dice.Between(-3, 3);
        yield return dice.OneOf(
            Set(node, EN.ELEVATION, elevation),
            Set(node, EN.BASEDEMAND, flow),
            Set(node, EN.PATTERN, dice.IndexOrNone(EN.PATCOUNT)),
            Set(node, EN.EMITTER, dice.Chance(0.3) ? 0 : dice.Value(0.05, 0.3) * model.LitrePerSecond),
            new Call("setjuncdata", node, elevation, flow, dice.PatternId()),
            new Call("adddemand", node, flow, dice.PatternId(), dice.OneOf("", "homes", "works")),
            new Call("deletedemand", node, demand),
            new Call("setbasedemand", node, demand, flow),
            new Call("setdemandpattern", node, demand, dice.IndexOrNone(EN.PATCOUNT)),
            new Call("setdemandname", node, demand, dice.OneOf("", "homes", "works"))
        );
    }

    public IEnumerable<Call> Tank()
    {
        int node = dice.Node(EN.TANK);
        double top = model.Node(node, EN.MAXLEVEL);
        var edit = dice.OneOf(
            Set(node, EN.ELEVATION, model.Node(node, EN.ELEVATION) + dice.Between(-2, 2)),
            Set(node, EN.TANKLEVEL, dice.Between(model.Node(node, EN.MINLEVEL), 1.05 * top)),
            Set(node, EN.TANKDIAM, dice.Near(model.Node(node, EN.TANKDIAM))),
            Set(node, EN.MINVOLUME, dice.Value(0, 30)),
            Set(node, EN.MINLEVEL, dice.Value(0, 0.4 * top)),
            Set(node, EN.MAXLEVEL, dice.Near(top)),
            Set(node, EN.CANOVERFLOW, dice.From(0, 1)),
            Set(node, EN.MIXMODEL, dice.Code(EN.MIX1, EN.LIFO)),
            Set(node, EN.MIXFRACTION, dice.Value(0.1, 1.05)),
            Set(node, EN.TANK_KBULK, dice.Between(-1, 0)),
            TankData(node, model.Node(node, EN.ELEVATION), "")
        );
        yield return edit;
        // Only then does EPANET work out the other volumes anew.
        if (edit.SetsNode(EN.MINLEVEL))
            yield return Set(node, EN.MINVOLUME, model.Node(node, EN.MINVOLUME));
    }

    public IEnumerable<Call> VolumeCurve()
    {
        int node = dice.Node(EN.TANK);
        string id = dice.NewId();
        double top = dice.Between(0.95, 2) * Math.Max(model.Node(node, EN.MAXLEVEL), 8 * model.Metre);
        double volume = dice.Between(50, 90) * model.Metre * model.Metre * top;
        yield return new Call("addcurve", id);
        int curve = model.Whole("getcurveindex", id);
        yield return new Call("setcurve", curve, new[] { 0, top / 3, top }, new[] { 0, volume / 4, volume }, 3);
        yield return dice.OneOf(Set(node, EN.VOLCURVE, curve), TankData(node, model.Node(node, EN.ELEVATION), id));
    }

    public IEnumerable<Call> Reservoir()
    {
        int node = dice.Node(EN.RESERVOIR);
        double head = model.Node(node, EN.ELEVATION) + dice.Between(-2, 4);
        yield return dice.OneOf(
            Set(node, EN.ELEVATION, head),
            Set(node, EN.TANKLEVEL, head),
            Set(node, EN.PATTERN, dice.IndexOrNone(EN.PATCOUNT))
        );
    }

    public IEnumerable<Call> Quality()
    {
        int node = dice.Index(EN.NODECOUNT);
        yield return dice.OneOf(
            Set(node, EN.INITQUAL, dice.Value(0, 2)),
            Set(node, EN.SOURCEQUAL, dice.Value(0.5, 3)),
            Set(node, EN.SOURCETYPE, dice.Code(EN.CONCEN, EN.FLOWPACED)),
            Set(node, EN.SOURCEPAT, dice.IndexOrNone(EN.PATCOUNT)),
            Set(node, dice.OneOf(-1, EN.HEAD, EN.QUALITY, EN.MAXVOLUME, EN.FULLDEMAND + 1), 1)
        );
    }

    public IEnumerable<Call> Label()
    {
        int node = dice.Index(EN.NODECOUNT);
        yield return dice.OneOf(
            new Call("setnodeid", node, dice.NewId()),
            new Call("setcoord", node, dice.Between(-9, 9), dice.Between(-9, 9)),
            new Call("setcomment", EN.NODE, node, dice.OneOf("", "a comment")),
            new Call("settag", EN.NODE, node, dice.OneOf("", "zone"))
        );
    }

    /// <summary>A node of any type, with the pipe that joins it to the rest.</summary>
    public IEnumerable<Call> Add()
    {
        string id = dice.NewId();
        int type = dice.Chance(0.5) ? EN.JUNCTION : dice.Code(EN.JUNCTION, EN.TANK);
        int neighbour = dice.Node(EN.JUNCTION);
        string neighbourId = model.Text("getnodeid", neighbour);
        double ground = model.Node(neighbour, EN.ELEVATION);
        double head = model.Nodes(EN.TANK).Select(tank => model.Node(tank, EN.ELEVATION)).FirstOrDefault(ground + 40);
        yield return new Call("addnode", id, type);
        int node = model.Whole("getnodeindex", id);
        yield return type switch
        {
            EN.TANK => TankData(node, head + dice.Between(-1, 1), ""),
            EN.RESERVOIR => Set(node, EN.ELEVATION, head + dice.Between(0, 5)),
            _ => new Call("setjuncdata", node, ground, dice.Between(0.2, 2) * model.LitrePerSecond, dice.PatternId()),
        };
        string pipe = dice.NewId();
        yield return new Call("addlink", pipe, EN.PIPE, neighbourId, id);
        yield return new LinkEdits(dice, model).PipeData(model.Whole("getlinkindex", pipe));
    }

    public IEnumerable<Call> Delete()
    {
        int[] links = [.. model.Indices(EN.LINKCOUNT).SelectMany(model.Ends)];
        int[] leaves = [.. model.Indices(EN.NODECOUNT).Where(node => links.Count(end => end == node) < 2)];
        int node = leaves is [] || dice.Chance(0.3) ? dice.Index(EN.NODECOUNT) : dice.OneOf(leaves);
        yield return new Call("deletenode", node, dice.Chance(0.7) ? EN.UNCONDITIONAL : dice.Code(0, EN.CONDITIONAL));
    }

    private static Call Set(int node, int property, double value) => new("setnodevalue", node, property, value);

    private Call TankData(int node, double floor, string curve) =>
        new(
            "settankdata",
            node,
            floor,
            dice.Value(1, 4) * model.Metre,
            dice.Value(0, 1.1) * model.Metre,
            dice.Between(4, 8) * model.Metre,
            dice.Value(6, 14) * model.Metre,
            dice.OneOf(0, dice.Value(1, 50)),
            curve
        );
}
