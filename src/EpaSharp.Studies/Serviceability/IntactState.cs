using EpaSharp.Hydraulics;
using EpaSharp.Model;

namespace EpaSharp.Studies.Serviceability;

/// <summary>
/// The network just before the earthquake, solved under one model of demand. Every realization starts as a copy of it, so
/// none depends on the one before. It never changes, and serves every thread.
/// </summary>
internal sealed class IntactState
{
    /// <exception cref="NoSolutionException">The intact network has no solution.</exception>
    public IntactState(CompiledNetwork network, PressureDemand? demand)
    {
        State = new(network, SolverSettings.ForStudy(network.Model, demand));
        new Operator(State).Prepare(0);

        var watched = network.Controls.Where(control => control.WatchesPressure).Select(control => control.Link).Distinct()
            .Select(link => (Link: link, State: State.State[link], Setting: State.Setting[link])).ToList();
        HeldClosed = [.. Enumerable.Range(0, network.LinkCount).Select(IsShutByOperator)];
        foreach (var (link, _, _) in watched) HeldClosed[link] = false;
        Supply = new(State, HeldClosed);
        Supply.RemoveUnreached();
        var solver = new GradientSolver(State);
        if (solver.Solve() is { IsBalanced: false } result) throw new NoSolutionException($"the intact model has no solution: {result.Explanation}.");
        solver.SettleFlows();

        // Controls on pressure act afresh in the damaged network.
        foreach (var (link, before, setting) in watched)
        {
            HeldClosed[link] = IsShutByOperator(link) && (before == LinkState.Closed || network.Kind[link] == LinkKind.Pump);
            State.SetLink(link, before, setting);
        }
        Supply.RemoveUnreached();
        Customers = [.. network.NodeOf.Take(network.JunctionCount).Where(node => State.Demand[node] > 0)];
        TotalDemand = Customers.Sum(node => State.Demand[node]);
    }

    public HydraulicState State { get; }

    public Supply Supply { get; }

    /// <summary>The links that a status or a control holds closed, which supply does not pass.</summary>
    public bool[] HeldClosed { get; }

    /// <summary>The junctions whose demand is positive, in the model's order.</summary>
    public int[] Customers { get; }

    public double TotalDemand { get; }

    public Network Model => State.Network.Model;

    private bool IsShutByOperator(int link) => State.Network.Kind[link] switch
    {
        LinkKind.CheckValve => false,
        LinkKind.Pump => State.Setting[link] == 0,
        _ => State.State[link] == LinkState.Closed && (double.IsNaN(State.Setting[link]) || State.Network.Kind[link] is not (LinkKind.Prv or LinkKind.Psv)),
    };
}
