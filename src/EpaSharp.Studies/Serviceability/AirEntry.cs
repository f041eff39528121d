using EpaSharp.Hydraulics;

namespace EpaSharp.Studies.Serviceability;

/// <summary>
/// The treatment partial-flow. Air enters at a junction below atmospheric pressure, and chokes the links that leave it until
/// its pressure is back at zero or they pass nothing. The junction that is furthest from this is put right, and then the next.
/// </summary>
internal sealed class AirEntry(HydraulicState state, GradientSolver solver)
{
    /// <summary>In cfs: a link that passes less draws no water. The choke that stops a link leaves it far less.</summary>
    private const double Trickle = 1e-4, Stopped = 1e13;

    private const double Tolerance = -DamagedNetwork.Negative;
    private const int MostSearchSteps = 60, RoundsPerJunction = 20;
    private readonly Topology graph = state.Graph;

    /// <summary>The junction from which each choked link is choked.</summary>
    private readonly SortedDictionary<int, int> chokedFrom = [];
    private SolveResult last;

    public IEnumerable<int> ChokedLinks => chokedFrom.Keys;

    public void Reset() => chokedFrom.Clear();

    public SolveResult Settle()
    {
        last = solver.Solve();
        for (int round = 0; last.IsBalanced && Worst() is >= 0 and var node; round++)
        {
            if (round > 100 + RoundsPerJunction * graph.NodeCount) return new(SolveOutcome.Unbalanced, round, 0, $"the air at {graph.DescribeNode(node)}");
            PutRight(node);
        }
        return last;
    }

    private double Leaving(int link, int node)
    {
        double flow = !state.IsOpen(link) ? 0 : state.Gate[link] == HydraulicState.ByDevice ? state.Flow[link] : state.LineFlow(link);
        return graph.From[link] == node ? flow : -flow;
    }

    /// <summary>A pump lifts water whatever the heads, so it is never being pushed backwards.</summary>
    private bool HoldsBackInflow(int link, int node) => graph.Kind[link] != LinkKind.Pump && state.Head[graph.OtherEnd(link, node)] > state.Head[node] + Tolerance;

    private int Worst()
    {
        var (worst, most) = (-1, Tolerance);
        for (int node = 0; node < graph.NodeCount; node++)
        {
            if (-state.Pressure(node) <= most || !graph.IsJunction(node)) continue;
            foreach (int link in graph.LinksAt(node))
            {
                if (Leaving(link, node) > Trickle) (worst, most) = (node, -state.Pressure(node));
            }
        }
        // Chokes are eased only when no water is drawn from below zero, because the next choke may call for them again.
        if (worst >= 0) return worst;
        foreach (var (link, node) in chokedFrom)
        {
            double excess = state.Pressure(node) / 3;
            // Between two dry junctions no water would flow, whichever has the higher head.
            if (HoldsBackInflow(link, node) && state.Pressure(graph.OtherEnd(link, node)) > Tolerance) excess = Math.Max(excess, state.Head[graph.OtherEnd(link, node)] - state.Head[node]);
            if (excess > most && state.IsOpen(link)) (worst, most) = (node, excess);
        }
        return worst;
    }

    private void PutRight(int node)
    {
        var links = new List<int>();
        bool released = false;
        foreach (int link in graph.LinksAt(node))
        {
            bool isOwn = chokedFrom.TryGetValue(link, out int from) && from == node;
            if (isOwn && HoldsBackInflow(link, node)) released |= Choke(link, node, 0);
            else if (isOwn || Leaving(link, node) > Trickle) links.Add(link);
        }
        if (released || links.Count == 0)
        {
            last = solver.Solve();
            return;
        }

        // The opening runs from 0 to 1, and is a half where the links are as they were or, if they were free, about half choked.
        double flow = Math.Max(Trickle, links.Sum(link => Leaving(link, node))), present = links.Max(state.ThrottleOf);
        double middle = present is > 0 and < Stopped ? present : (Math.Abs(state.Pressure(node)) + 1) / Math.Pow(present == 0 ? flow : 0.1, 2);
        double PressureAt(double opening)
        {
            foreach (int link in links) Choke(link, node, opening == 0 ? Stopped : Math.Min(Stopped, middle * Math.Pow((1 - opening) / opening, 2)));
            return (last = solver.Solve()).IsBalanced ? state.Pressure(node) : 0;
        }
        double atOpen = present == 0 ? state.Pressure(node) : PressureAt(1);
        if (atOpen >= -Tolerance / 2) return;
        double atShut = PressureAt(0), shut = 0, open = 1;
        for (int step = 0; step < MostSearchSteps && atShut > Tolerance / 2; step++)
        {
            // False position, kept off the ends so that it cannot stall.
            double opening = double.Lerp(shut, open, Math.Clamp(atShut / (atShut - atOpen), 0.1, 0.9)), pressure = PressureAt(opening);
            if (Math.Abs(pressure) <= Tolerance / 2) return;
            if (pressure > 0) (shut, atShut) = (opening, pressure);
            else (open, atOpen) = (opening, pressure);
        }
    }

    private bool Choke(int link, int node, double minorLoss)
    {
        state.Flow[link] = state.Gate[link] == HydraulicState.ByDevice ? state.Flow[link] : state.LineFlow(link);
        // A stopped link starts from the flow that a foot of head would give it, which Newton's method would take long to reach.
        if (minorLoss >= Stopped) state.Flow[link] = Math.CopySign(1 / Math.Sqrt(Stopped), state.Flow[link]);
        state.SetThrottle(link, minorLoss);
        if (minorLoss > 0) chokedFrom[link] = node;
        else chokedFrom.Remove(link);
        return true;
    }
}
