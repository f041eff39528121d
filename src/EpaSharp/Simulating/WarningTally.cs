using EpaSharp.Hydraulics;
using EpaSharp.Text;

namespace EpaSharp.Simulating;

/// <summary>Finds the warnings of each solution, and keeps one message for each that recurs.</summary>
internal sealed class WarningTally(CompiledNetwork network)
{
    private const string Forced = "active but passes more than its setting";

    private readonly Disconnections disconnections = new(network);
    private readonly OrderedDictionary<(WarningKind Kind, string? Subject, string? State), Recurrence> seen = [];
    private readonly List<string> ofWholeRun = [];
    private readonly List<RunWarning> warnings = [];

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
        warnings.Clear();
        if (result.Outcome == SolveOutcome.Singular)
            return warnings;
        if (result.Outcome == SolveOutcome.Unstable)
            warnings.Add(new RunWarning(WarningKind.Unstable) { Detail = result.WorstElement });
        if (!state.HasPressureDemands && NegativePressures(state) is { } negative)
            warnings.Add(negative);
        AddValveWarnings(state);
        AddPumpWarnings(state);
        if (result.Outcome == SolveOutcome.Unbalanced)
            warnings.Add(new RunWarning(WarningKind.Unbalanced) { Detail = result.Explanation });
        if (warnings.FindLast(warning => warning.SetsCode) is { } last)
            LastCode = (int)last.Kind;
        if ((warnings.Count > 0 || state.HasPressureDemands) && disconnections.Find(frame) is { } cutOff)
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
            // One time may be solved again and again.
            if (time != recurrence.Last)
                recurrence.Repeats++;
            recurrence.Last = time;
        }
        else
        {
            seen[key] = new Recurrence(warning, time) { Last = time };
        }
    }

    private void AddValveWarnings(HydraulicState state)
    {
        foreach (int link in network.Devices)
        {
            var now = state.State[link];
            if (now is LinkState.ShortOfFlow or LinkState.ShortOfPressure)
                warnings.Add(OfLink(WarningKind.Valve, link, now.Describe()));
            else if (
                network.Kind[link] == LinkKind.Fcv
                && now == LinkState.Active
                && new StatusRules(state).IsForced(link)
            )
                warnings.Add(OfLink(WarningKind.Valve, link, Forced) with { SetsCode = false });
        }
    }

    private void AddPumpWarnings(HydraulicState state)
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
        double lowestPressure = 0;
        var head = state.Head;
        var fixedOutflow = state.FixedOutflow;
        bool hasPressureOutflows = state.HasPressureOutflows;
        double[] elevation = network.Elevation;
        for (int node = 0; node < network.JunctionCount; node++)
        {
            double here = head[node] - elevation[node];
            bool isShort = here < 0 && (hasPressureOutflows ? state.Outflow(node) : fixedOutflow[node]) > 0;
            if (!isShort)
                continue;
            if (here < lowestPressure)
            {
                lowest = node;
                lowestPressure = here;
            }
            count++;
        }
        if (count == 0)
            return null;
        string pressure = string.Create(
            CultureInfo.InvariantCulture,
            $"{lowestPressure * network.Units.Pressure:G4} {network.Units.PressureName}"
        );
        return new RunWarning(WarningKind.NegativePressure)
        {
            Detail = pressure,
            Nodes = [network.NodeAt(lowest).Id],
            Count = count,
        };
    }
}
