using EpaSharp.Sparse;

namespace EpaSharp.Hydraulics;

/// <summary>
/// The path of the studies, which make many small changes to a solved network. Laws are replaced by chords, and each only when the
/// heads have left the range in which its last line holds. The flows balance when every line is true to its law.
/// docs/solver.md has the derivations.
/// </summary>
internal sealed class StudyPath(
    HydraulicState state,
    HeadEquations equations,
    StatusChecks statuses,
    StalledPumps pumps
) : ISolutionPath
{
    /// <summary>One status at a time takes far more trials than all at once.</summary>
    private const int RetryTrialFactor = 20;

    /// <summary>In ft. Beyond this the bound, which is of first order, is not trusted.</summary>
    private const double MaxErrorWorthAsking = 0.3;

    private readonly PipeChords pipes = new(state);
    private readonly DeviceChords devices = new(state);
    private readonly OutflowChords outflows = new(state);

    private readonly Misfit misfit = new();
    private int? watchedVersion;

    /// <summary>That of the present trial.</summary>
    private Precision precision = Precision.Exact;

    /// <summary>A solve that takes long goes on exactly, whatever is asked.</summary>
    public Precision WantedPrecision { get; set; } = Precision.Exact;

    public double HeadError => misfit.HeadError;

    public double RelativeChange => 0;

    public bool DampsSwings => true;

    public int MaxRetryTrials => RetryTrialFactor * state.Settings.Options.Trials;

    public void Linearize(bool guardsAgainstRoundOff)
    {
        precision = guardsAgainstRoundOff ? Precision.Exact : WantedPrecision;
        equations.DropsSmallMoves = precision.DropsSmallMoves;
        if (precision.DropsSmallMoves && equations.CanDrop && watchedVersion != state.Graph.Version)
        {
            watchedVersion = state.Graph.Version;
            equations.AllowDropping([
                .. statuses.WatchedLinks,
                .. state.Network.Devices,
                .. statuses.LinksAtWatchedNodes(),
                .. LinksAtHydrants(),
            ]);
        }
        pipes.GuardsAgainstRoundOff = guardsAgainstRoundOff;
        pipes.LinearizeOutdated();
        foreach (var outflow in state.Arrays.Outflows.All)
            outflows.LinearizeOutdated(outflow);
        devices.LinearizeOutdated();
    }

    public bool UpdateFlows(int trial, double relaxation)
    {
        var visited = equations.Local is { IsAllExact: false } local ? local.Visited : null;
        misfit.Clear();
        if (visited is null)
            pipes.UpdateFlows(relaxation, precision.Slack, misfit);
        else
            pipes.UpdateFlowsAt(visited, precision.Slack, misfit);
        foreach (var outflow in state.Arrays.Outflows.All)
            outflows.UpdateFlows(outflow, visited, relaxation, precision.Looseness, misfit);
        SettleWatchedFlows();
        devices.UpdateFlows(relaxation, precision.Looseness, misfit);
        if (misfit.IsNone)
            return true;
        return misfit.HeadError < MaxErrorWorthAsking && precision.IsCloseEnough?.Invoke(misfit.HeadError) == true;
    }

    public bool ReviewSolution() => pumps.RestartOne();

    public string DescribeWorstFlow() =>
        misfit.Link is { } link
            ? $"the flow in {state.Graph.DescribeLink(link)}"
            : $"the outflow at {state.Graph.DescribeNode(misfit.Node ?? 0)}";

    /// <summary>A fire's large flow turns on its hydrant's pressure, so that may not lag.</summary>
    private IEnumerable<int> LinksAtHydrants() =>
        state.Settings.Hydrants?.Junctions.SelectMany(node => state.Graph.LinksAt(node).ToArray()) ?? [];

    /// <summary>Brings up to date the flows that the status rules and the pressure valves read.</summary>
    private void SettleWatchedFlows()
    {
        var arrays = state.Arrays;
        var lines = arrays.Lines;
        foreach (int link in statuses.WatchedLinks)
        {
            if (lines.Mode.At(link) == LinkModes.Device)
                continue;
            double headLoss = arrays.Head.At(state.Graph.From.At(link)) - arrays.Head.At(state.Graph.To.At(link));
            arrays.Flow.At(link) = lines.Intercept.At(link) + lines.Conductance.At(link) * headLoss;
        }
    }
}
