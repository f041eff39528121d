using System.Numerics;
using System.Runtime.CompilerServices;
using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Sparse;
using EpaSharp.Studies.Damage;

namespace EpaSharp.Studies.Serviceability;

/// <summary>One thread's copy of a network, which is damaged, solved under a treatment, and then used again.</summary>
internal sealed class DamagedNetwork
{
    /// <summary>In ft: a pressure is negative below −0.01 m.</summary>
    public const double Negative = -0.01 / Units.MetresPerFoot;

    private readonly IntactState intact;
    private readonly CompiledNetwork network;
    private readonly bool[] heldClosed;
    private double[] scratch = [];

    public DamagedNetwork(IntactState intact)
    {
        (this.intact, network) = (intact, intact.State.Network);
        heldClosed = [.. intact.HeldClosed];
        (State, Solver, Supply, Air) = Allocate(64);
    }

    public HydraulicState State { get; private set; }

    public GradientSolver Solver { get; private set; }

    public Supply Supply { get; private set; }

    public AirEntry Air { get; private set; }

    /// <summary>Starts from the intact network again, applies the damage and removes what it cuts off.</summary>
    public void Inflict(IReadOnlyList<Wound> wounds, double[]? demandFactors = null)
    {
        var pipes = CutPipe.All(network, wounds);
        int newNodes = pipes.Sum(pipe => pipe.Cuts.Length);
        if (newNodes > State.Graph.SpareNodes)
            (State, Solver, Supply, Air) = Allocate(newNodes + newNodes / 2);
        State.CopyFrom(intact.State);
        intact.HeldClosed.CopyTo(heldClosed, 0);
        Air.Reset();
        for (int node = 0; node < demandFactors?.Length; node++)
            State.Demand[node] *= demandFactors[node];
        if (demandFactors is not null)
            State.ApplyDemands();
        foreach (var pipe in pipes)
            Cut(pipe);
        bool hasOutages = false;
        foreach (var wound in wounds)
        {
            if (wound.Kind != DamageKind.OutOfService)
                continue;
            hasOutages = true;
            foreach (int link in wound.IsNode ? State.Graph.LinksAt(network.NodeOf[wound.Element]) : [network.LinkOf[wound.Element]])
                State.SetLink(link, LinkState.Removed);
        }
        if (hasOutages)
            Supply.RemoveUnreached();
        else
            Supply.RemoveUnreached(intact.Supply);
    }

    /// <summary>
    /// After time has passed, removes what dry tanks and closed links have cut off. Demands that depend on pressure stop by
    /// themselves, and start again if water returns.
    /// </summary>
    public void Reconnect(Treatment treatment)
    {
        if (treatment.HasPressureDemand())
            return;
        for (int link = 0; link < heldClosed.Length; link++)
            heldClosed[link] = !State.IsOpen(link) && IntactState.IsShutByOperator(State, link);
        foreach (var control in network.Controls)
            heldClosed[control.Link] &= !control.WatchesPressure;
        Supply.RemoveUnreached();
    }

    /// <summary>Solves, and deals with negative pressures. The result is that of the last solve.</summary>
    public SolveResult Treat(Treatment treatment)
    {
        Solver.Pumps.GiveAllAChance();
        if (treatment == Treatment.PartialFlow)
            return Air.Settle();
        while (true)
        {
            var result = Solver.Solve();
            bool removed =
                result.IsBalanced
                && treatment switch
                {
                    Treatment.Giraffe => RemoveLowest(),
                    Treatment.RemoveAll => RemoveAllNegative(),
                    _ => false,
                };
            if (!removed)
                return result;
        }
    }

    private (HydraulicState, GradientSolver, Supply, AirEntry) Allocate(int spareNodes)
    {
        var state = new HydraulicState(network, intact.State.Settings, spareNodes);
        var solver = new GradientSolver(state);
        return (state, solver, new(state, heldClosed), new(state, solver));
    }

    private void Cut(CutPipe pipe)
    {
        var (units, cuts) = (network.Units, pipe.Cuts);
        if (scratch.Length <= 2 * cuts.Length)
            scratch = new double[2 * cuts.Length + 1];
        Span<double> elevations = scratch.AsSpan(0, cuts.Length),
            shares = scratch.AsSpan(cuts.Length, cuts.Length + 1);
        shares[0] = pipe.FirstLength / pipe.Pipe.Length;
        for (int i = 0; i < cuts.Length; i++)
            (elevations[i], shares[i + 1]) = (cuts[i].Elevation / units.Length, cuts[i].LengthAfter / pipe.Pipe.Length);
        int first = State.Split(network.LinkOf[pipe.Link], elevations, shares).FirstNode;
        for (int i = 0; i < cuts.Length; i++)
        {
            State.Outlets.Open(first + i, cuts[i].Bore / units.Diameter);
            if (cuts[i].LengthAfter == 0)
                State.SetLink(State.Graph.SegmentAfter(first + i), LinkState.Removed);
        }
    }

    /// <summary>Removes the lowest junction, and goes on to the next for as long as no pressure can have changed.</summary>
    private bool RemoveLowest()
    {
        bool removed = false;
        while (Lowest() is >= 0 and var node)
        {
            removed = true;
            if (Supply.Remove(node))
                break;
        }
        return removed;
    }

    private bool RemoveAllNegative()
    {
        bool removed = false;
        for (int node = 0; node < State.Graph.NodeCount; node++)
        {
            if (!(State.Pressure(node) < Negative && State.Graph.IsJunction(node)))
                continue;
            State.Remove(node);
            removed = true;
        }
        if (removed)
            Supply.RemoveUnreached();
        return removed;
    }

    /// <summary>The junction with the lowest negative pressure, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Lowest()
    {
        double[] head = State.Head,
            elevation = State.Graph.Elevation;
        double least = Negative;
        int lowest = -1,
            count = State.Graph.NodeCount;
        for (int first = 0; first < count; first += Lanes.Count)
        {
            if (!Vector.LessThanAny(head.Load(first) - elevation.Load(first), Lanes.All(least)))
                continue;
            for (int node = first; node < Math.Min(first + Lanes.Count, count); node++)
            {
                if (head[node] - elevation[node] < least && State.Graph.IsJunction(node))
                    (least, lowest) = (head[node] - elevation[node], node);
            }
        }
        return lowest;
    }
}
