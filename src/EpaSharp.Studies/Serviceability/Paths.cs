using EpaSharp.Hydraulics;
using EpaSharp.Model;

namespace EpaSharp.Studies.Serviceability;

internal static class Paths
{
    /// <summary>The nodes that are reached, in the order of their distances from the nearest start: that distance, in m unless links have another length, and the link that it is reached by, or -1.</summary>
    public static OrderedDictionary<int, (double Distance, int Link)> From(
        HydraulicState state,
        IEnumerable<int> starts,
        Func<int, bool> passes,
        Func<int, double>? lengthOf = null
    )
    {
        var (reached, pending) = (
            new OrderedDictionary<int, (double, int)>(),
            new PriorityQueue<(int Node, int Link), double>(starts.Select(node => ((node, -1), 0.0)))
        );
        while (pending.TryDequeue(out var next, out double far))
        {
            if (!reached.TryAdd(next.Node, (far, next.Link)))
                continue;
            foreach (int link in state.Graph.LinksAt(next.Node))
            {
                if (passes(link))
                    pending.Enqueue(
                        (state.Graph.OtherEnd(link, next.Node), link),
                        far + (lengthOf?.Invoke(link) ?? state.Network.Length[link] * Units.MetresPerFoot)
                    );
            }
        }
        return reached;
    }
}
