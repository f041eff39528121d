using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Simulating;
using EpaSharp.Text;

namespace EpaSharp.Results;

/// <summary>The part of the text report that follows a run as it goes: trials, changes of status, and warnings.</summary>
internal sealed class StatusLog(ReportPages pages, NetworkRun simulation) : IRunLog
{
    private const string Indent = "            ";

    /// <summary>As in EPANET's report, in cfs: the least flow that fills or empties a tank.</summary>
    private const double MinStorageFlow = 0.001;

    /// <summary>In ft: a tank that fills within this of its top overflows.</summary>
    private const double FullMargin = 0.001;

    private readonly CompiledNetwork network = simulation.Network;
    private readonly HydraulicState state = simulation.State;
    private readonly LinkState[] linkStates =
    [
        .. simulation.Network.LinkOf.Select(link => simulation.State.State[link]),
    ];
    private readonly string?[] storageStates = new string?[simulation.Network.Tanks.Length];

    private (long? Seconds, string When) lastWarned = (null, "");

    private ReportOptions Report => network.Model.Report;

    private bool IsOn => Report.Status != StatusReport.No;

    public void Restarted()
    {
        if (!IsOn)
            return;
        for (int k = 0; k < linkStates.Length; k++)
            linkStates[k] = state.State[network.LinkOf[k]];
        Array.Clear(storageStates);
    }

    public void Solving()
    {
        if (Report.Status == StatusReport.Full)
            Timed("Balancing the network:\n");
    }

    public void Trial(int trial, double relativeChange) =>
        pages.Line(Invariant($"{Indent}Trial {trial, 2}: relative flow change = {relativeChange:F6}"));

    public void Errors(FlowChange change, double headError, int link)
    {
        string place = change.IsAtNode
            ? $"Node {network.NodeAt(change.Place).Id}"
            : $"Link {network.LinkAt(change.Place).Id}";
        pages.Line(Invariant($"{"", 22}maximum  flow change = {change.Largest * network.Units.Flow:F4} for {place}"));
        pages.Line(
            Invariant(
                $"{"", 22}maximum  head error  = {headError * network.Units.Length:F4} for Link {network.LinkAt(link).Id}\n"
            )
        );
    }

    public void Switched(int link, LinkState before)
    {
        if (before == state.State[link])
            pages.Line(
                Invariant(
                    $"{Indent}{Name(link)} setting changed to {state.Setting[link] * network.Units.SettingOf(network.LinkAt(link)):F2}"
                )
            );
        else if (before.ToStatus() != state.State[link].ToStatus())
            pages.Line(
                $"{Indent}{Name(link)} switched from {FieldLabels.StatusName(before)} to {FieldLabels.StatusName(state.State[link])}"
            );
    }

    public void Starved(int valve) => Timed($"Valve {network.LinkAt(valve).Id} caused ill-conditioning");

    public void ControlActed(long time, SimpleControl control)
    {
        if (!IsOn)
            return;
        string cause = control.IsTimed
            ? "timer"
            : $"{(network.TankAt(control.Node) is null ? "Reservoir" : "Tank")} {network.NodeAt(control.Node).Id}";
        Timed($"{Name(control.Link)} changed by {cause} control");
    }

    public void RuleActed(long time, int link, string rule)
    {
        if (IsOn)
            pages.Line($"{Numbers.Clock(time), 10}: {Name(link)} changed by rule {rule}");
    }

    public void Solved(SolveResult result, IReadOnlyList<RunWarning> warnings)
    {
        if (result.Outcome == SolveOutcome.Singular)
        {
            Timed($"System ill-conditioned at {result.WorstElement}");
            pages.Line("Error 110: cannot solve network hydraulic equations");
            return;
        }
        if (IsOn)
            WriteStatus(result);
        if (!Report.Messages || warnings.Count == 0)
            return;
        // An optimizer's designs all warn at one time, so its words are kept.
        if (lastWarned.Seconds != simulation.Seconds)
            lastWarned = (simulation.Seconds, $"at {Numbers.Clock(simulation.Seconds)} hrs");
        for (int i = 0; i < warnings.Count; i++)
            WriteWarning(warnings[i], lastWarned.When);
        pages.Blank();
    }

    private void WriteStatus(SolveResult result)
    {
        Timed(
            result.Outcome == SolveOutcome.Unbalanced
                ? Invariant($"Unbalanced after {result.Trials} trials (flow change = {result.RelativeChange:F6})")
                : Invariant($"Balanced after {result.Trials} trials")
        );
        if (state.HasPressureDemands)
            WriteShortfall();
        WriteStorageChanges();
        WriteLinkChanges();
        pages.Blank();
    }

    private void WriteStorageChanges()
    {
        for (int i = 0; i < storageStates.Length; i++)
        {
            int node = network.JunctionCount + i;
            double inflow = simulation.StorageInflow[i];
            var tank = network.Tanks[i];
            string now =
                Math.Abs(inflow) < MinStorageFlow ? "closed"
                : inflow < 0 ? "emptying"
                : state.Head[node] > tank?.MaxHead - FullMargin ? "overflowing"
                : "filling";
            if (now == storageStates[i])
                continue;
            storageStates[i] = now;
            Timed(
                tank is null
                    ? $"Reservoir {network.NodeAt(node).Id} is {now}"
                    : Invariant(
                        $"Tank {network.NodeAt(node).Id} is {now} at {state.Pressure(node) * network.Units.Length:F2} {network.Units.LengthName}"
                    )
            );
        }
    }

    private void WriteLinkChanges()
    {
        LinkState[] states = simulation.Frame.State;
        // Few links change, so the runs of those that did not are skipped many at a time.
        int NextChange(int from) => from + states.AsSpan(from).CommonPrefixLength(linkStates.AsSpan(from));
        for (int k = NextChange(0); k < states.Length; k = NextChange(k + 1))
        {
            string change = simulation.Seconds == 0 ? "" : $"changed from {linkStates[k].Describe()} to ";
            Timed($"{Name(network.LinkOf[k])} {change}{states[k].Describe()}");
            linkStates[k] = states[k];
        }
    }

    private void WriteShortfall()
    {
        var (count, percent) = DemandShortfall.Of(state);
        string who = count == 1 ? "1 node had its demand" : Invariant($"{count} nodes had demands");
        if (count > 0)
            pages.Line(Invariant($"{Indent}{who} reduced by a total of {percent:F2}%"));
    }

    private void WriteWarning(RunWarning warning, string when)
    {
        void Warn(string text) => pages.Line($"WARNING: {text}");
        switch (warning.Kind)
        {
            case WarningKind.Unbalanced:
                Warn(
                    $"System unbalanced {when}.{(network.Model.Options.UnbalancedTrials is null ? " EXECUTION HALTED." : "")}"
                );
                pages.Line($"         There is {warning.Detail}.");
                break;
            case WarningKind.Unstable:
                Warn($"Maximum trials exceeded {when}. System may be unstable.");
                break;
            case WarningKind.NegativePressure:
                Warn($"Negative pressures {when}.");
                pages.Line($"         The lowest is at node {warning.Nodes[0]}: {warning.Detail}.");
                break;
            case WarningKind.Disconnected:
                foreach (string node in warning.Nodes)
                    Warn($"Node {node} disconnected {when}");
                if (warning.Count > warning.Nodes.Length)
                    Warn(Invariant($"{warning.Count - warning.Nodes.Length} additional nodes disconnected {when}"));
                if (warning.Subject is not null)
                    Warn($"System disconnected because of Link {warning.Subject}");
                break;
            default:
                Warn($"{warning.Subject} {warning.Detail} {when}.");
                break;
        }
    }

    private string Name(int link) => $"{network.Kind[link].Describe()} {network.LinkAt(link).Id}";

    private void Timed(string text) => pages.Line($"{Numbers.Clock(simulation.Seconds), 10}: {text}");
}
