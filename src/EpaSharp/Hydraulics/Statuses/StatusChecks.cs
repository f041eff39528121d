using System.Runtime.InteropServices;

namespace EpaSharp.Hydraulics;

/// <summary>Applies the status rules to the links that they can change.</summary>
internal sealed class StatusChecks(HydraulicState state, ISolverLog? log)
{
    private readonly CompiledNetwork network = state.Network;
    private readonly StatusRules rules = new(state);
    private readonly List<int> switching = [];
    private readonly List<int> watched = [];
    private readonly List<int> forcedOpen = [];
    private readonly Comparison<int> byModelOrder = (a, b) =>
        state.Network.ModelLink[state.Graph.WholeLink(a)].CompareTo(state.Network.ModelLink[state.Graph.WholeLink(b)]);
    private readonly Dictionary<int, int> switchCounts = new(256);
    private int? graphVersion;

    /// <summary>The link that changed last in this solve, if any has.</summary>
    public int? LastSwitched { get; private set; }

    /// <summary>The links whose flows the rules and the pressure valves read.</summary>
    public ReadOnlySpan<int> WatchedLinks => CollectionsMarshal.AsSpan(watched);

    /// <summary>The link that has changed most often in this solve, if that is more than settling takes.</summary>
    public int? FindHuntingLink()
    {
        const int MaxOrdinarySwitches = 5;
        if (switchCounts.Count == 0)
            return null;
        var (link, count) = switchCounts.MaxBy(each => each.Value);
        return count > MaxOrdinarySwitches ? link : null;
    }

    /// <summary>The links at the junctions whose pressures the controls read.</summary>
    public IEnumerable<int> LinksAtWatchedNodes() =>
        network.PressureControls.SelectMany(control => state.Graph.LinksAt(control.Node).ToArray());

    public void BeginSolve()
    {
        LastSwitched = null;
        switchCounts.Clear();
        foreach (int valve in forcedOpen)
        {
            if (state.State[valve] == LinkState.ShortOfPressure)
                state.SetLink(valve, LinkState.Active);
        }
        forcedOpen.Clear();
        if (graphVersion != state.Graph.Version)
            ListLinks();
    }

    public bool CheckPressureValves()
    {
        bool changed = false;
        foreach (int valve in network.PressureValves)
            changed |= CheckPressureValve(valve);
        return changed;
    }

    public bool CheckLinks()
    {
        bool changed = false;
        foreach (int link in switching)
            changed |= CheckLink(link);
        return changed;
    }

    public bool CheckControls()
    {
        bool changed = false;
        foreach (var control in network.PressureControls)
        {
            if (!rules.Fires(control))
                continue;
            var before = state.State[control.Link];
            state.SetLink(control.Link, control.State, control.Setting);
            log?.Switched(control.Link, before);
            NoteSwitch(control.Link);
            changed = true;
        }
        return changed;
    }

    /// <summary>Changes a single link of those that want to change. Each turn starts its search elsewhere, so that none is passed over for ever.</summary>
    public bool SwitchOne(int turn)
    {
        const long PrimeStride = 7919;
        int valves = network.PressureValves.Length;
        int count = valves + switching.Count;
        for (int i = 0; i < count; i++)
        {
            int at = (int)((i + turn * PrimeStride) % count);
            bool hasSwitched =
                at < valves ? CheckPressureValve(network.PressureValves[at]) : CheckLink(switching[at - valves]);
            if (hasSwitched)
                return true;
        }
        return CheckControls();
    }

    /// <summary>A PSV that is the only way to a fixed demand cannot throttle it: the flows would not balance. It opens.</summary>
    public bool OpenOverloadedValves()
    {
        int before = forcedOpen.Count;
        foreach (int valve in network.PressureValves)
        {
            if (network.Kind[valve] != LinkKind.Psv || state.State[valve] != LinkState.Active || !rules.IsForced(valve))
                continue;
            Switch(valve, LinkState.ShortOfPressure);
            forcedOpen.Add(valve);
        }
        return forcedOpen.Count > before;
    }

    /// <summary>Opens an active PRV whose inlet is cut off from every known head along with this node. False if there is none.</summary>
    public bool OpenStarvedValve(int node)
    {
        var reached = new HashSet<int> { node };
        var pending = new Queue<int>([node]);
        while (pending.TryDequeue(out int next))
        {
            foreach (int link in state.Graph.LinksAt(next))
            {
                int other = state.Graph.OtherEnd(link, next);
                if (state.Graph.Kind[link] == LinkKind.Prv && state.State[link] == LinkState.Active)
                {
                    log?.Starved(link);
                    state.SetLink(link, LinkState.ShortOfPressure);
                    return true;
                }
                if (state.Conductance[link] > 0 && reached.Add(other))
                    pending.Enqueue(other);
            }
        }
        return false;
    }

    private bool CheckPressureValve(int valve) =>
        state.HasSetting(valve) && Switch(valve, rules.OfPressureValve(valve));

    private bool CheckLink(int link) => Switch(link, rules.OfLink(link));

    private bool Switch(int link, LinkState next)
    {
        var before = state.State[link];
        if (next == before || before == LinkState.Removed)
            return false;
        state.SetLink(link, next);
        log?.Switched(link, before);
        NoteSwitch(link);
        return true;
    }

    private void NoteSwitch(int link)
    {
        LastSwitched = link;
        switchCounts[link] = switchCounts.GetValueOrDefault(link) + 1;
    }

    private void ListLinks()
    {
        var graph = state.Graph;
        graphVersion = graph.Version;
        switching.Clear();
        switching.AddRange(network.SelfSwitching);
        for (int node = network.JunctionCount; node < network.NodeCount; node++)
        {
            if (network.TankAt(node) is null)
                continue;
            foreach (int link in graph.LinksAt(node))
            {
                int other = graph.OtherEnd(link, node);
                bool joinsEarlierTank = other < node && network.TankAt(other) is not null;
                bool isListed = graph.Kind[link] is LinkKind.CheckValve or LinkKind.Pump || joinsEarlierTank;
                if (!isListed)
                    switching.Add(link);
            }
        }
        switching.Sort(byModelOrder);
        watched.Clear();
        watched.AddRange(switching);
        foreach (int valve in network.PressureValves)
            watched.AddRange(graph.LinksAt(network.HeldNode(valve)));
        foreach (var control in network.PressureControls)
            watched.Add(control.Link);
    }
}
