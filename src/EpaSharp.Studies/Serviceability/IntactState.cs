using EpaSharp.Hydraulics;
using EpaSharp.Simulating;

namespace EpaSharp.Studies.Serviceability;

/// <summary>
/// The network just before the earthquake, solved under one model of demand. Every realization starts as a copy of it, so
/// none depends on the one before. It never changes, and serves every thread.
/// </summary>
internal sealed class IntactState
{
    /// <exception cref="NoSolutionException">The intact network has no solution.</exception>
    public IntactState(CompiledNetwork network, PressureDemand? demand, long time = 0, double? headTolerance = null)
    {
        var settings = SolverSettings.ForStudy(network.Model, demand);
        (State, Time) = (new(network, settings with { HeadTolerance = headTolerance ?? settings.HeadTolerance }), time);
        if (time > 0)
            RunUpTo(time);
        new Operator(State).Prepare(time);

        var watched = network
            .Controls.Where(control => control.WatchesPressure)
            .Select(control => control.Link)
            .Distinct()
            .Select(link => (Link: link, State: State.State[link], Setting: State.Setting[link]))
            .ToList();
        HeldClosed = [.. Enumerable.Range(0, network.LinkCount).Select(link => IsShutByOperator(State, link))];
        foreach (var (link, _, _) in watched)
            HeldClosed[link] = false;
        Supply = new(State, HeldClosed);
        Supply.RemoveUnreached();
        var solver = new GradientSolver(State);
        if (solver.Solve() is { IsBalanced: false } result)
            throw new NoSolutionException($"the intact model has no solution: {result.Explanation}.");
        solver.SettleFlows();

        // Controls on pressure act afresh in the damaged network.
        foreach (var (link, before, setting) in watched)
        {
            HeldClosed[link] = IsShutByOperator(State, link) && (before == LinkState.Closed || network.Kind[link] == LinkKind.Pump);
            State.SetLink(link, before, setting);
        }
        Supply.RemoveUnreached();
    }

    public HydraulicState State { get; }

    public Supply Supply { get; }

    /// <summary>The links that a status or a control holds closed, which supply does not pass.</summary>
    public bool[] HeldClosed { get; }

    /// <summary>When the earthquake strikes, in seconds from the start of the model's run.</summary>
    public long Time { get; }

    public static bool IsShutByOperator(HydraulicState state, int link) =>
        state.Network.Kind[link] switch
        {
            LinkKind.CheckValve => false,
            LinkKind.Pump => state.Setting[link] == 0,
            _ => state.State[link] == LinkState.Closed
                && (double.IsNaN(state.Setting[link]) || state.Network.Kind[link] is not (LinkKind.Prv or LinkKind.Psv)),
        };

    /// <summary>Takes the tank levels, statuses and settings that an ordinary run has at a time.</summary>
    private void RunUpTo(long time)
    {
        var network = State.Network;
        var run = new Simulation(network, null, until: time);
        while (run.Step()) { }
        if (run.UnbalancedSteps > 0)
            throw new NoSolutionException(
                "the intact model has unbalanced steps before the earthquake strikes. \"epasharp run\" shows them."
            );
        for (int link = 0; link < network.LinkCount; link++)
            State.SetLink(
                link,
                run.State.State[link] is LinkState.ShortOfPressure ? LinkState.Active : run.State.State[link],
                run.State.Setting[link]
            );
        run.State.Volume.CopyTo(State.Volume, 0);
        Array.Copy(run.State.Head, network.JunctionCount, State.Head, network.JunctionCount, network.Tanks.Length);
        State.RestartFlows();
    }
}
