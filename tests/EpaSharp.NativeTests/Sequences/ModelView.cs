namespace EpaSharp.NativeTests.Sequences;

/// <summary>What a project holds at present, for choosing the next call. What does not exist reads as 0, or as no type.</summary>
internal sealed class ModelView(Toolkit toolkit)
{
    public const int NoType = -1;

    // One litre a second in each of the flow units, and one metre of water in each of the pressure units.
    private static readonly double[] Flows = [0.0353, 15.85, 0.0228, 0.019, 0.07, 1, 60, 0.0864, 3.6, 86.4, 0.001];
    private static readonly double[] Pressures = [1.42, 9.8, 1, 0.098, 3.28];

    private readonly Dictionary<(string Getter, object Input), Reply> layout = [];

    public bool IsMetric => Whole("getflowunits") >= EN.LPS;

    public double LitrePerSecond => Flows[Whole("getflowunits")];

    public double MetreOfWater => Pressures[(int)Option(EN.PRESS_UNITS)];

    public double Metre => IsMetric ? 1 : 3.28;

    public double Millimetre => IsMetric ? 1 : 0.0394;

    public int Quality => Whole("getqualtype");

    public int[] OpenLinks => [.. Indices(EN.LINKCOUNT).Where(link => Link(link, EN.STATUS) != EN.CLOSED)];

    public int[] FullTanks => [.. Nodes(EN.TANK).Where(tank => ShareHeld(tank) > 0.9999)];

    /// <summary>Those with no water at all, not even below their minimum level.</summary>
    public int[] DryTanks => [.. Nodes(EN.TANK).Where(tank => ShareHeld(tank) < 0.0001)];

    public IEnumerable<object[]> Premises =>
        Indices(EN.RULECOUNT)
            .SelectMany(rule =>
                Enumerable.Range(1, Whole("getrule", rule)).Select(premise => Outputs("getpremise", rule, premise))
            );

    public int Count(int kind) => Whole("getcount", kind);

    public IEnumerable<int> Indices(int kind) => Enumerable.Range(1, Count(kind));

    public IEnumerable<int> Nodes(params int[] types) =>
        Indices(EN.NODECOUNT).Where(node => types.Contains(NodeType(node)));

    public IEnumerable<int> Links(params int[] types) =>
        Indices(EN.LINKCOUNT).Where(link => types.Contains(LinkType(link)));

    public int NodeType(int node) => TypeIn(Ask("getnodetype", node));

    public int LinkType(int link) => TypeIn(Ask("getlinktype", link));

    public double Node(int node, int property) => Value("getnodevalue", node, property);

    public double Link(int link, int property) => Value("getlinkvalue", link, property);

    public double Option(int option) => Value("getoption", option);

    public int Time(int parameter) => Whole("gettimeparam", parameter);

    public int[] Ends(int link) => Outputs("getlinknodes", link) is [int from, int to] ? [from, to] : [0, 0];

    public string Text(string getter, params object[] inputs) =>
        Outputs(getter, inputs) is [string text, ..] ? text : "none";

    public int Whole(string getter, params object[] inputs) => (int)Value(getter, inputs);

    public double Value(string getter, params object[] inputs) =>
        Ask(getter, inputs) is { IsError: false } reply ? reply.Value : 0;

    public object[] Outputs(string getter, params object[] inputs) =>
        Ask(getter, inputs) is { IsError: false } reply ? reply.Outputs : [];

    /// <summary>For after an edit.</summary>
    public void Forget() => layout.Clear();

    /// <summary>The layout is asked for at every step, so it is remembered.</summary>
    private Reply Ask(string getter, params object[] inputs)
    {
        if (getter is not ("getcount" or "getnodetype" or "getlinktype" or "getlinknodes" or "getflowunits"))
            return toolkit.Call(getter, inputs);
        var key = (getter, inputs.FirstOrDefault());
        if (!layout.ContainsKey(key))
            layout[key] = toolkit.Call(getter, inputs);
        return layout[key];
    }

    private double ShareHeld(int tank) => Node(tank, EN.TANKVOLUME) / Node(tank, EN.MAXVOLUME);

    private static int TypeIn(Reply reply) => reply.IsError ? NoType : reply.Int;
}
