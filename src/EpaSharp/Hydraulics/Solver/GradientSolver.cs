using System.Runtime.CompilerServices;
using EpaSharp.Sparse;

namespace EpaSharp.Hydraulics;

/// <summary>
/// The global gradient method of Todini and Pilati. Each trial linearizes the links and outflows, solves the linear balance of
/// flows for the heads, and moves the flows along their lines. Statuses are checked between trials.
/// The <see cref="ISolutionPath"/> says how to linearize and when the flows balance, and the <see cref="IAttempt"/> when statuses change.
/// A solve starts from the state as it stands, and allocates nothing unless it fails.
/// </summary>
internal sealed class GradientSolver
{
    private readonly HydraulicState state;
    private readonly StatusChecks statuses;
    private readonly ISolutionPath path;
    private readonly FirstAttempt firstAttempt;
    private readonly DampedRetry retry;

    public GradientSolver(HydraulicState state, ISolverLog? log = null)
    {
        this.state = state;
        statuses = new StatusChecks(state, log);
        Equations = new HeadEquations(state);
        Pumps = new StalledPumps(state);
        path = state.Settings.FollowsEpanet
            ? new EpanetPath(state, statuses, log)
            : new StudyPath(state, Equations, statuses, Pumps);
        firstAttempt = new FirstAttempt(state.Settings.Options, path, statuses);
        retry = new DampedRetry(state.Settings.Options, path, statuses);
    }

    public HeadEquations Equations { get; }

    public StalledPumps Pumps { get; }

    /// <summary>Trials since this solver was made.</summary>
    public long TotalTrials { get; private set; }

    /// <summary>In ft: how far the heads of a solve that was ended early may be off; otherwise 0.</summary>
    public double HeadError => (path as StudyPath)?.HeadError ?? 0;

    public SolveResult Solve() => Solve(Precision.Exact);

    /// <summary>EPANET's path has only its own precision.</summary>
    public SolveResult Solve(Precision precision)
    {
        if (path is StudyPath study)
            study.WantedPrecision = precision;
        Pumps.NoteRunning();
        var result = Iterate(firstAttempt);
        // A model that asks to go on unbalanced gets what EPANET gives it.
        if (result.Outcome != SolveOutcome.Unbalanced || state.Settings.Options.UnbalancedTrials is not null)
            return result;
        state.RestartSolution();
        var second = Iterate(retry);
        return second.IsBalanced ? second : result;
    }

    /// <summary>For a state that is as a solve on EPANET's path left it: the largest error of a head loss, and the last trial's largest change of a flow.</summary>
    public (double HeadError, double FlowChange) MeasureErrors()
    {
        var epanet = (EpanetPath)path;
        return (epanet.FindLargestHeadError().Error, epanet.LargestChange);
    }

    /// <summary>After a solve that drops small moves, the state's heads may lag, and this one does not.</summary>
    public double ExactHeadOf(int node) => Equations.Local?.ExactHeadOf(node) ?? state.Head[node];

    /// <summary>Brings every flow up to date with the heads. A solve on the studies' path moves only those that it needs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SettleFlows()
    {
        double[] flow = state.Arrays.Flow;
        double[] head = state.Arrays.Head;
        int[] from = state.Graph.From;
        int[] to = state.Graph.To;
        var lines = state.Arrays.Lines;
        int count = state.Graph.LinkCount;
        for (int link = 0; link < count; link++)
        {
            if (lines.Mode.At(link) != LinkModes.Device)
                flow.At(link) =
                    lines.Intercept.At(link)
                    + lines.Conductance.At(link) * (head.At(from.At(link)) - head.At(to.At(link)));
        }
    }

    /// <summary>Leaves the factor of the Jacobian at the present solution. The state is then unfit to solve on from.</summary>
    public void FactorJacobian()
    {
        SettleFlows();
        new EpanetPath(state, statuses, null).Linearize(guardsAgainstRoundOff: false);
        if (!Equations.TrySolve(out int node))
            throw new NoSolutionException($"{state.Graph.DescribeNode(node)} has no path to a reservoir or tank.");
    }

    private SolveResult Iterate(IAttempt attempt)
    {
        statuses.BeginSolve();
        attempt.Begin();
        for (int trial = 1; ; trial++)
        {
            TotalTrials++;
            if (!TrySolveHeads(attempt.GuardsAgainstRoundOff(trial), out int cutOff))
                return new SolveResult(SolveOutcome.Singular, trial, 0, state.Graph.DescribeNode(cutOff));
            bool isBalanced = path.UpdateFlows(trial, attempt.Relaxation);
            bool hasSwitched = attempt.AfterTrial(trial, isBalanced);

            if (isBalanced && trial > attempt.MaxTrials)
                return Fail(SolveOutcome.Unstable, trial, keepsSwitching: true);
            if (isBalanced && !hasSwitched && !path.ReviewSolution())
                return new SolveResult(SolveOutcome.Balanced, trial, path.RelativeChange, null);
            if (trial >= (long)attempt.MaxTrials + (state.Settings.Options.UnbalancedTrials ?? 0))
                return Fail(SolveOutcome.Unbalanced, trial, keepsSwitching: isBalanced || hasSwitched);
        }
    }

    /// <summary>An active PRV can leave its inlet with no known head. It is then opened, and the heads are solved again.</summary>
    private bool TrySolveHeads(bool guardsAgainstRoundOff, out int cutOff)
    {
        do
        {
            path.Linearize(guardsAgainstRoundOff);
            if (Equations.TrySolve(out cutOff))
                return true;
        } while (statuses.OpenStarvedValve(cutOff));
        return false;
    }

    private SolveResult Fail(SolveOutcome outcome, int trial, bool keepsSwitching)
    {
        // A link that keeps switching unsettles the flows around it, and is the cause even if a pipe was last to move.
        int? switching = statuses.FindHuntingLink() ?? (keepsSwitching ? statuses.LastSwitched : null);
        string worst = switching is { } link
            ? $"the status of {state.Graph.DescribeLink(link)}"
            : path.DescribeWorstFlow();
        return new SolveResult(outcome, trial, path.RelativeChange, worst);
    }
}
