using EpaSharp.Hydraulics;
using EpaSharp.Text;

namespace EpaSharp.Simulating;

/// <summary>Finds the warnings of each solution, and keeps one message for each that recurs.</summary>
internal sealed class WarningTally(CompiledNetwork network)
{
    private const int MaxNodesNamed = 10;

    /// <summary>In cfs: the negative demand from which a junction counts as a source.</summary>
    private const double MinInflow = 1e-4;

    private readonly OrderedDictionary<(WarningKind Kind, string? Subject, string? State), Recurrence> seen = [];
    private readonly List<string> ofWholeRun = [];
    private readonly List<RunWarning> found = [];

    /// <summary>By node, for the search from the sources. Both are empty until the first one.</summary>
    private bool[] isReached = [];
    private int[] queue = [];

    /// <summary>It is put into words only when asked, which an optimizer's million runs never do.</summary>
    private sealed class Recurrence(RunWarning warning, long first)
    {
        public long Last { get; set; }
        public int Repeats { get; set; }

        public override string ToString()
        {
            string message = Describe(warning, Numbers.Clock(first));
            return Repeats == 0
                ? message
                : $"{message} It recurs at {Numbers.Count(Repeats, "later time")}, up to {Numbers.Clock(Last)}.";
        }
    }

    public int LastCode { get; private set; }

    public List<string> Messages() => [.. ofWholeRun, .. seen.Values.Select(each => each.ToString())];

    /// <summary>For one that belongs to no solution.</summary>
    public void Add(string message) => ofWholeRun.Add(message);

    public void Clear()
    {
        seen.Clear();
        ofWholeRun.Clear();
        LastCode = 0;
    }

    /// <summary>The list is the same object each time.</summary>
    public List<RunWarning> Find(HydraulicState state, HydraulicFrame frame, SolveResult result, long time)
    {
        var warnings = found;
        warnings.Clear();
        if (result.Outcome == SolveOutcome.Singular)
            return warnings;
        if (result.Outcome == SolveOutcome.Unstable)
            warnings.Add(new RunWarning(WarningKind.Unstable) { Detail = result.WorstElement });
        if (!state.HasPressureDemands && NegativePressures(state) is { } negative)
            warnings.Add(negative);
        AddValveWarnings(state, warnings);
        AddPumpWarnings(state, warnings);
        if (result.Outcome == SolveOutcome.Unbalanced)
            warnings.Add(new RunWarning(WarningKind.Unbalanced) { Detail = result.Explanation });
        if (warnings.Count > 0)
            LastCode = (int)warnings[^1].Kind;
        if ((warnings.Count > 0 || state.HasPressureDemands) && Disconnected(frame) is { } cutOff)
            warnings.Add(cutOff);
        foreach (var warning in warnings)
            Tally(warning, time);
        return warnings;
    }

    /// <summary>A warning recurs if it is of the same kind, and has any pump or valve in the same state.</summary>
    private void Tally(RunWarning warning, long time)
    {
        var key = (warning.Kind, warning.Subject, warning.Subject is null ? null : warning.Detail);
        if (seen.TryGetValue(key, out var recurrence))
        {
            recurrence.Last = time;
            recurrence.Repeats++;
        }
        else
        {
            seen[key] = new Recurrence(warning, time);
        }
    }

    private void AddValveWarnings(HydraulicState state, List<RunWarning> warnings)
    {
        var rules = new StatusRules(state);
        foreach (int link in network.Devices)
        {
            var now = state.State[link];
            if (now is LinkState.ShortOfFlow or LinkState.ShortOfPressure)
                warnings.Add(OfLink(WarningKind.Valve, link, now.Describe()));
            else if (network.Kind[link] == LinkKind.Fcv && now == LinkState.Active && rules.IsForced(link))
                warnings.Add(OfLink(WarningKind.Valve, link, "active but passes more than its setting"));
        }
    }

    private void AddPumpWarnings(HydraulicState state, List<RunWarning> warnings)
    {
        foreach (int link in network.Pumps)
        {
            var shown = network.PumpLaws[link]!.StateAt(state.State[link], state.Flow[link], state.Setting[link]);
            if (shown is LinkState.CannotLift or LinkState.PastCurve)
                warnings.Add(OfLink(WarningKind.Pump, link, shown.Describe()));
        }
    }

    private static string Describe(RunWarning warning, string clock) =>
        warning.Kind switch
        {
            WarningKind.Unbalanced => $"the results at {clock} are not a solution: {warning.Detail}.",
            WarningKind.Unstable =>
                $"at {clock} the flows balanced only with statuses frozen, because {warning.Detail} does not settle.",
            WarningKind.NegativePressure =>
                $"negative pressure at {clock} at {Numbers.Count(warning.Count, "node")} with demand; the lowest is {warning.Nodes[0]}, at {warning.Detail}.",
            WarningKind.Disconnected =>
                $"at {clock} no source reaches {Numbers.Count(warning.Count, "node")} with demand, such as {warning.Nodes[0]}"
                    + (warning.Subject is null ? "." : $", because link {warning.Subject} is closed."),
            _ => $"at {clock} {warning.Subject} is {warning.Detail}.",
        };

    private RunWarning OfLink(WarningKind kind, int link, string detail) =>
        new(kind) { Subject = $"{network.Kind[link].Describe()} {network.LinkAt(link).Id}", Detail = detail };

    private RunWarning? NegativePressures(HydraulicState state)
    {
        int count = 0;
        int lowest = 0;
        var head = state.Head;
        double[] elevation = network.Elevation;
        for (int node = 0; node < network.JunctionCount; node++)
        {
            bool isShort = head[node] < elevation[node] && state.Outflow(node) > 0;
            if (!isShort)
                continue;
            if (count == 0 || state.Pressure(node) < state.Pressure(lowest))
                lowest = node;
            count++;
        }
        if (count == 0)
            return null;
        string pressure = Invariant(
            $"{state.Pressure(lowest) * network.Units.Pressure:G4} {network.Units.PressureName}"
        );
        return new RunWarning(WarningKind.NegativePressure)
        {
            Detail = pressure,
            Nodes = [network.NodeAt(lowest).Id],
            Count = count,
        };
    }

    private RunWarning? Disconnected(HydraulicFrame frame)
    {
        bool[] reached = ReachFromSources(frame);
        if (!reached.AsSpan().Contains(false))
            return null;
        var dry = Enumerable
            .Range(0, network.JunctionCount)
            .Where(node => !reached[node] && frame.Outflow[node] != 0)
            .ToList();
        if (dry.Count == 0)
            return null;
        return new RunWarning(WarningKind.Disconnected)
        {
            Subject = FindBarrier(dry[^1], reached),
            Nodes = [.. dry.Take(MaxNodesNamed).Select(node => network.Model.Nodes[node].Id)],
            Count = dry.Count,
        };
    }

    /// <summary>By node: whether water can get there, through open links and the right way through one-way ones.</summary>
    private bool[] ReachFromSources(HydraulicFrame frame)
    {
        if (queue.Length == 0)
        {
            isReached = new bool[network.NodeCount];
            queue = new int[network.NodeCount];
        }
        bool[] reached = isReached;
        Array.Clear(reached);
        int count = 0;
        for (int node = 0; node < network.NodeCount; node++)
        {
            if (node >= network.JunctionCount || frame.Outflow[node] < -MinInflow)
            {
                reached[node] = true;
                queue[count] = node;
                count++;
            }
        }
        for (int next = 0; next < count; next++)
        {
            foreach (int link in network.ModelGraph[queue[next]])
            {
                int other = network.OtherModelEnd(link, queue[next]);
                if (reached[other] || !frame.State[link].IsOpen())
                    continue;
                bool isAgainst =
                    other == network.ModelFrom[link]
                    && network.Kind[network.LinkOf[link]] is LinkKind.CheckValve or LinkKind.Prv or LinkKind.Psv;
                if (isAgainst)
                    continue;
                reached[other] = true;
                queue[count] = other;
                count++;
            }
        }
        return reached;
    }

    /// <summary>A link between the part that holds this node and the part that has water.</summary>
    private string? FindBarrier(int start, bool[] reached)
    {
        HashSet<int> visited = [start];
        var pending = new Stack<int>([start]);
        while (pending.TryPop(out int node))
        {
            foreach (int link in network.ModelGraph[node].ToArray().Reverse())
            {
                int other = network.OtherModelEnd(link, node);
                if (reached[other])
                    return network.Model.Links[link].Id;
                if (visited.Add(other))
                    pending.Push(other);
            }
        }
        return null;
    }
}
