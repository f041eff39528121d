namespace EpaSharp.NativeTests.Sequences;

/// <summary>The calls that read everything there is to read.</summary>
internal static class Readings
{
    public static readonly int[] NodeResults =
    [
        EN.HEAD,
        EN.PRESSURE,
        EN.DEMAND,
        EN.TANKVOLUME,
        EN.DEMANDDEFICIT,
        EN.EMITTERFLOW,
        EN.LEAKAGEFLOW,
        EN.DEMANDFLOW,
        EN.FULLDEMAND,
    ];

    public static readonly int[] LinkResults =
    [
        EN.STATUS,
        EN.SETTING,
        EN.FLOW,
        EN.VELOCITY,
        EN.HEADLOSS,
        EN.ENERGY,
        EN.PUMP_STATE,
        EN.PUMP_EFFIC,
        EN.LINK_LEAKAGE,
    ];

    public static readonly int[] Clocks = [EN.PERIODS, EN.HTIME, EN.QTIME, EN.HALTFLAG, EN.NEXTEVENT, EN.NEXTEVENTTANK];

    private static readonly int[] SourceData = [EN.SOURCEQUAL, EN.SOURCEPAT, EN.SOURCETYPE];

    public static IEnumerable<Call> Hydraulics() =>
        [
            .. NodeResults.Select(property => new Call("getnodevalues", property)),
            .. LinkResults.Select(property => new Call("getlinkvalues", property)),
        ];

    public static IEnumerable<Call> Quality() =>
        [new Call("getnodevalues", EN.QUALITY), new Call("getlinkvalues", EN.LINKQUAL)];

    public static bool IsHydraulic(Call call) => call.ReadsNodes(NodeResults) || call.ReadsLinks(LinkResults);

    public static bool IsQuality(Call call) =>
        call.ReadsNodes(EN.QUALITY, EN.SOURCEMASS) || call.ReadsLinks(EN.LINKQUAL);

    public static bool SeeksEvent(Call call) =>
        call.Is("timetonextevent") || (call.Is("gettimeparam") && call.Index == EN.NEXTEVENT);

    public static bool IsResult(Call call) =>
        IsHydraulic(call)
        || IsQuality(call)
        || call.Is("getstatistic", "timetonextevent", "getresultindex")
        || (call.Is("gettimeparam") && Clocks.Contains(call.Index));

    public static IEnumerable<Call> Data(ModelView model) =>
        Settings()
            .Concat(Nodes(model))
            .Concat(Links(model))
            .Concat(Operation(model))
            .Concat(model.Indices(EN.RULECOUNT).SelectMany(rule => Rule(model, rule)))
            .Where(call => !IsResult(call));

    private static IEnumerable<Call> Each(string getter, int last) =>
        Enumerable.Range(0, last + 1).Select(code => new Call(getter, code));

    private static IEnumerable<Call> Settings() =>
        [
            .. Each("getcount", EN.RULECOUNT),
            .. Each("getoption", EN.STATUS_REPORT),
            .. Each("gettimeparam", EN.STARTTIME),
            new Call("getflowunits"),
            new Call("getdemandmodel"),
            new Call("getqualinfo"),
            new Call("gettitle"),
        ];

    private static IEnumerable<Call> Nodes(ModelView model)
    {
        foreach (var call in Each("getnodevalues", EN.FULLDEMAND).Where(call => !SourceData.Contains(call.Index)))
            yield return call;
        foreach (int node in model.Indices(EN.NODECOUNT))
        {
            yield return new Call("getnodeid", node);
            yield return new Call("getnodetype", node);
            yield return new Call("getnumdemands", node);
            bool hasSource = model.Outputs("getnodevalue", node, EN.SOURCETYPE) is not [];
            foreach (int property in hasSource ? SourceData : [EN.SOURCETYPE])
                yield return new Call("getnodevalue", node, property);
            for (int demand = 2; demand <= model.Whole("getnumdemands", node); demand++)
            {
                yield return new Call("getbasedemand", node, demand);
                yield return new Call("getdemandpattern", node, demand);
                yield return new Call("getdemandname", node, demand);
            }
        }
    }

    private static IEnumerable<Call> Links(ModelView model) =>
        Each("getlinkvalues", EN.VALVE_TYPE)
            .Concat(ForAll(model, EN.LINKCOUNT, "getlinkid", "getlinktype", "getlinknodes"));

    private static IEnumerable<Call> Operation(ModelView model) =>
        [
            .. ForAll(model, EN.PATCOUNT, "getpatternid", "getpatternlen", "getaveragepatternvalue"),
            .. ForAll(model, EN.CURVECOUNT, "getcurve"),
            .. ForAll(model, EN.CONTROLCOUNT, "getcontrol", "getcontrolenabled"),
            .. ForAll(model, EN.RULECOUNT, "getrule", "getruleID", "getruleenabled"),
        ];

    private static IEnumerable<Call> Rule(ModelView model, int rule) =>
        model.Outputs("getrule", rule) is [int premises, int thens, int elses, _]
            ?
            [
                .. Enumerable.Range(1, premises).Select(premise => new Call("getpremise", rule, premise)),
                .. Enumerable.Range(1, thens).Select(action => new Call("getthenaction", rule, action)),
                .. Enumerable.Range(1, elses).Select(action => new Call("getelseaction", rule, action)),
            ]
            : [];

    private static IEnumerable<Call> ForAll(ModelView model, int kind, params string[] getters) =>
        model.Indices(kind).SelectMany(index => getters.Select(getter => new Call(getter, index)));
}
