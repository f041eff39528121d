using EpaSharp.Hydraulics;
using EpaSharp.Simulating;

namespace EpaSharp.Studies.Serviceability;

/// <summary>
/// The network just before the earthquake, solved under one model of demand. Every realization starts as a copy of it, so
/// none depends on the one before. It never changes, and serves every thread.
/// </summary>
internal sealed class IntactState
{
    private readonly HashSet<int> watchedByPressure;

    /// <exception cref="NoSolutionException">The intact network has no solution.</exception>
    public IntactState(
        CompiledNetwork network,
        PressureDemand? demand,
        long time = 0,
        double? headTolerance = null,
        ServiceRules? rules = null,
        double[]? otherDemands = null,
        FireList? fires = null
    )
    {
        Fires = fires?.All ?? [];
        Time = time;
        OperatedLinks = FindOperatedLinks(network);
        watchedByPressure =
        [
            .. network.Controls.Where(control => control.WatchesPressure).Select(control => control.Link),
        ];
        Rules = rules ?? ServiceRules.WithInflows(network.Model);
        Inflows = Rules.InflowSharing is null ? [] : network.Demands.FindInflows();
        var settings = SolverSettings.ForStudy(network.Model, demand);
        settings = settings with
        {
            HeadTolerance = headTolerance ?? settings.HeadTolerance,
            InflowSharing = Inflows.Length > 0 ? Rules.InflowSharing : null,
            Hydrants = fires?.Hydrants,
        };
        State = new HydraulicState(network, settings);
        if (time > 0)
            RunUpTo(time);
        new NetworkOperation(State).Prepare(time);
        if (otherDemands is not null)
            State.SetDemands(otherDemands);
        // Until the intact heads are known, an enclosed inflow may rise to one that serves every junction in full.
        double mostRequired = (demand?.OwnRequired.IsEmpty == false ? demand : Rules.InflowSharing)?.HighestRequired
            ?? 0;
        double ampleHead = Math.Max(State.Head.ToArray().Max(), network.Elevation.Max()) + 2 * mostRequired;
        foreach (int node in Inflows)
            State.SetInflowCeiling(node, ampleHead);
        BeforeRemoval = new HydraulicState(network, settings);
        BeforeRemoval.CopyFrom(State);

        var watched = watchedByPressure
            .Select(link => (Link: link, State: State.State[link], Setting: State.Setting[link]))
            .ToList();
        HeldClosed = [.. Enumerable.Range(0, network.LinkCount).Select(link => IsShutByOperator(State, link))];
        foreach (var (link, _, _) in watched)
            HeldClosed[link] = false;
        Connectivity = new SourceConnectivity(State, HeldClosed);
        Connectivity.RemoveUnreached();
        var solver = new GradientSolver(State);
        if (solver.Solve() is { IsBalanced: false } result)
            throw new NoSolutionException($"the intact model has no solution: {result.Explanation}.");
        solver.SettleFlows();
        foreach (int node in Inflows)
        {
            double ceiling = NearestWetHead(node) ?? ampleHead;
            State.SetInflowCeiling(node, ceiling);
            BeforeRemoval.SetInflowCeiling(node, ceiling);
        }

        // Controls on pressure act afresh in the damaged network.
        foreach (var (link, before, setting) in watched)
        {
            HeldClosed[link] =
                IsShutByOperator(State, link) && (before == LinkState.Closed || network.Kind[link] == LinkKind.Pump);
            State.SetLink(link, before, setting);
        }
        Connectivity.RemoveUnreached();
    }

    public HydraulicState State { get; }

    /// <summary>The same moment with every junction in place, unsolved. Later hours start from it.</summary>
    public HydraulicState BeforeRemoval { get; }

    public ServiceRules Rules { get; }

    /// <summary>Those that follow the earthquake. None draws water in this state.</summary>
    public Fire[] Fires { get; }

    /// <summary>The junctions that are sources whenever their demand is negative.</summary>
    public int[] Inflows { get; }

    /// <summary>The links that a control, a rule or a pattern can change.</summary>
    public int[] OperatedLinks { get; }

    public SourceConnectivity Connectivity { get; }

    /// <summary>The links that a status or a control holds closed, which supply does not pass.</summary>
    public bool[] HeldClosed { get; }

    /// <summary>When the earthquake strikes, in seconds from the start of the model's run.</summary>
    public long Time { get; }

    public static bool IsShutByOperator(HydraulicState state, int link) =>
        state.Network.Kind[link] switch
        {
            LinkKind.CheckValve => false,
            LinkKind.Pump => state.Setting[link] == 0,
            LinkKind.Prv or LinkKind.Psv when state.HasSetting(link) => false,
            _ => state.State[link] == LinkState.Closed,
        };

    /// <summary>After the strike, supply passes a link that a control on pressure may open, so that the control has its say.</summary>
    public bool IsHeldClosedLater(HydraulicState operating, int link) =>
        IsShutByOperator(operating, link) && !watchedByPressure.Contains(link);

    private static int[] FindOperatedLinks(CompiledNetwork network)
    {
        var byRules = network
            .Model.Rules.SelectMany(rule => rule.Then.Concat(rule.Else))
            .Select(action => network.Link(action.Link));
        return [.. network.Controls.Select(control => control.Link).Union(byRules).Union(network.Pumps)];
    }

    /// <summary>A borehole that is off at the strike, behind its check valve, is dry. It stands at the head beyond.</summary>
    private double? NearestWetHead(int junction)
    {
        if (!State.IsRemoved[junction])
            return State.Head[junction];
        var byDistance = Paths.From(State, [junction], _ => true).Keys;
        return byDistance
            .Where(node => !State.IsRemoved[node])
            .Select(node => (double?)State.Head[node])
            .FirstOrDefault();
    }

    /// <summary>Takes the tank levels, statuses and settings that an ordinary run has at a time.</summary>
    private void RunUpTo(long time)
    {
        var network = State.Network;
        var run = new NetworkRun(network, RunScope.HydraulicsUntil(time));
        run.Hunting = new TankHunting(run.State);
        while (run.Step()) { }
        if (run.UnbalancedSteps > 0)
            throw new NoSolutionException(
                "the intact model has unbalanced steps before the earthquake strikes. \"epasharp run\" shows them."
            );
        for (int link = 0; link < network.LinkCount; link++)
        {
            var status = run.State.State[link];
            State.SetLink(
                link,
                status == LinkState.ShortOfPressure ? LinkState.Active : status,
                run.State.Setting[link]
            );
        }
        State.CopyLevelsFrom(run.State);
        State.RestartFlows();
    }
}
