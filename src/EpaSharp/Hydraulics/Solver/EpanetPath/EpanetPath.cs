using EpaSharp.Model;

namespace EpaSharp.Hydraulics;

/// <summary>
/// Newton's method as EPANET takes it: every law is replaced by its tangent at every trial, until the flows stop changing.
/// At a model's own accuracy the answer depends on the path, so nothing here may be tuned.
/// </summary>
internal sealed class EpanetPath(HydraulicState state, StatusChecks statuses, ISolverLog? log) : ISolutionPath
{
    private readonly HydraulicOptions options = state.Settings.Options;
    private readonly PipeTangents pipes = new(state);
    private readonly DeviceTangents devices = new(state);
    private readonly OutflowTangents outflows = new(state);
    private readonly FlowChange change = new();

    public double RelativeChange { get; private set; }

    public double LargestChange => change.Largest;

    public bool DampsSwings => false;

    public int MaxRetryTrials => options.Trials;

    public void Linearize(bool guardsAgainstRoundOff)
    {
        state.Arrays.Changes.MarkEverything();
        pipes.Linearize();
        foreach (var outflow in state.Arrays.Outflows.All)
            outflows.Linearize(outflow);
        devices.Linearize();
    }

    public bool UpdateFlows(int trial, double relaxation)
    {
        bool isOnLaws = true;
        change.Reset();
        pipes.UpdateFlows(relaxation, change);
        devices.UpdateFlows(relaxation, change);
        foreach (var outflow in state.Arrays.Outflows.All)
            isOnLaws &= outflows.UpdateFlows(outflow, relaxation, change);
        RelativeChange = change.Relative(state.Settings.Accuracy);
        log?.Trial(trial, RelativeChange);
        if (!(RelativeChange <= state.Settings.Accuracy))
            return false;
        bool meetsHeadLimit = CheckHeadError();
        bool meetsFlowLimit =
            options.FlowChangeLimit <= 0 || change.Largest * state.Network.Units.Flow <= options.FlowChangeLimit;
        return isOnLaws && meetsHeadLimit && meetsFlowLimit;
    }

    public bool ReviewSolution() => statuses.OpenOverloadedValves();

    public string DescribeWorstFlow() =>
        change.IsAtNode
            ? $"the outflow at {state.Graph.DescribeNode(change.Place)}"
            : $"the flow in {state.Graph.DescribeLink(change.Place)}";

    /// <summary>Whether the model's limit on head error, if any, is met. A full status report hears of the error too.</summary>
    private bool CheckHeadError()
    {
        if (options.HeadErrorLimit <= 0 && log is null)
            return true;
        var (error, link) = FindLargestHeadError();
        log?.Errors(change, error, link);
        return options.HeadErrorLimit <= 0 || error * state.Network.Units.Length <= options.HeadErrorLimit;
    }

    public (double Error, int Link) FindLargestHeadError()
    {
        Linearize(guardsAgainstRoundOff: false);
        var largest = (Error: 0.0, Link: 0);
        double[] flow = state.Arrays.Flow;
        double[] headLoss = state.Arrays.Lines.HeadLoss;
        double[] intercept = state.Arrays.Lines.Intercept;
        double[] conductance = state.Arrays.Lines.Conductance;
        for (int link = 0; link < state.Network.LinkCount; link++)
        {
            double surplus = Math.Abs(intercept[link] + conductance[link] * headLoss[link] - flow[link]);
            if (surplus <= largest.Error * conductance[link] || !state.IsOpen(link))
                continue;
            bool regulates =
                state.Graph.Kind[link] is LinkKind.Prv or LinkKind.Psv or LinkKind.Fcv && state.HasSetting(link);
            if (!regulates)
                largest = (surplus / conductance[link], link);
        }
        return largest;
    }
}
