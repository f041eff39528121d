using EpaSharp.Hydraulics;
using EpaSharp.Model;

namespace EpaSharp.Studies.Serviceability;

internal static class Paths
{
    /// <summary>For each node that is reached: its distance along the pipes from the nearest start, and the link that it is reached by, or -1.</summary>
    public static Dictionary<int, (double Metres, int Link)> From(HydraulicState state, IEnumerable<int> starts, Func<int, bool> passes)
    {
        var (reached, pending) = (new Dictionary<int, (double, int)>(), new PriorityQueue<(int Node, int Link), double>(starts.Select(node => ((node, -1), 0.0))));
        while (pending.TryDequeue(out var next, out double far))
        {
            if (!reached.TryAdd(next.Node, (far, next.Link))) continue;
            foreach (int link in state.Graph.LinksAt(next.Node))
            {
                if (passes(link)) pending.Enqueue((state.Graph.OtherEnd(link, next.Node), link), far + state.Network.Length[link] * Units.MetresPerFoot);
            }
        }
        return reached;
    }
}
