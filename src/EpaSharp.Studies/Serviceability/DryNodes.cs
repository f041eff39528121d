using EpaSharp.Hydraulics;

namespace EpaSharp.Studies.Serviceability;

/// <summary>
/// Finds the nodes of a solved network that have no pressure to tell. Beside those that are removed, these are the pockets that have
/// drained behind links which pass nothing just now, such as a pump that cannot lift. Any head solves the equations there.
/// </summary>
internal static class DryNodes
{
    /// <summary>In ft: 1 cm, below which a tap gives nothing.</summary>
    public const double LeastPressure = -ServiceRules.NegativePressure;

    /// <summary>In cfs, about 0.014 L/s. A valve or a choked pipe that passes less is as good as shut.</summary>
    private const double Trickle = 5e-4;

    /// <summary>By node, new ones included.</summary>
    public static bool[] Find(HydraulicState state)
    {
        var graph = state.Graph;
        int[] nodes = [.. Enumerable.Range(0, graph.NodeCount)];
        bool IsFed(int node) =>
            !graph.IsJunction(node) || (!state.IsRemoved[node] && state.SuppliedBy[node] != SupplyKind.Storage);
        bool[] isReached = Spread(state, nodes.Where(IsFed), (link, _) => Joins(state, link));
        bool IsDrained(int node) => state.IsRemoved[node] || (!isReached[node] && state.Pressure(node) < LeastPressure);
        // Water that stands in a pocket beside a drained one has no supply either.
        bool IsStanding(int link, int node) => !isReached[node] && state.State[link] != LinkState.Removed;
        return Spread(state, nodes.Where(IsDrained), IsStanding);
    }

    /// <summary>In cfs. It leaves the state as it is, which settling the flows would not.</summary>
    public static double FlowIn(HydraulicState state, int link)
    {
        if (!state.IsOpen(link))
            return 0;
        return state.HasDeviceLaw(link) ? state.Flow[link] : state.LineFlow(link);
    }

    /// <summary>Whether the heads at its two ends depend on each other.</summary>
    private static bool Joins(HydraulicState state, int link)
    {
        bool isPlain = state.Graph.Kind[link] == LinkKind.Pipe && state.ThrottleOf(link) == 0;
        return state.IsOpen(link) && (isPlain || Math.Abs(FlowIn(state, link)) > Trickle);
    }

    /// <summary>By node: whether it is reached from some starts, given which links lead to which nodes.</summary>
    private static bool[] Spread(HydraulicState state, IEnumerable<int> starts, Func<int, int, bool> leadsTo)
    {
        bool[] isReached = new bool[state.Graph.NodeCount];
        var pending = new Queue<int>(starts);
        foreach (int node in pending)
            isReached[node] = true;
        while (pending.TryDequeue(out int node))
        {
            foreach (int link in state.Graph.LinksAt(node))
            {
                int other = state.Graph.OtherEnd(link, node);
                if (isReached[other] || !leadsTo(link, other))
                    continue;
                isReached[other] = true;
                pending.Enqueue(other);
            }
        }
        return isReached;
    }
}
