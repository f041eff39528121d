using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Text;

namespace EpaSharp.Studies.Ageing;

/// <summary>A node along a path, by the solver's number, with its distance from the start and its level in m.</summary>
internal readonly record struct Station(int Node, double Chainage, double Level, Relief Relief);

internal enum Relief { Slope, HighPoint, LowPoint }

internal static class Profile
{
    /// <summary>The shortest path through open links. With no start it is from the nearest source, and with no end to the farthest node.</summary>
    public static Station[] Between(HydraulicState state, int? start, int? end)
    {
        var network = state.Network;
        var (distance, previous, pending) = (new Dictionary<int, double>(), new Dictionary<int, int>(), new PriorityQueue<(int Node, int From), double>());
        foreach (int source in start is { } one ? [one] : Enumerable.Range(network.JunctionCount, network.Tanks.Length).Where(node => node != end)) pending.Enqueue((source, -1), 0);
        while (pending.TryDequeue(out var next, out double far))
        {
            if (!distance.TryAdd(next.Node, far)) continue;
            previous[next.Node] = next.From;
            foreach (int link in state.Graph.LinksAt(next.Node))
            {
                if (state.IsOpen(link)) pending.Enqueue((state.Graph.OtherEnd(link, next.Node), next.Node), far + network.Length[link] * Units.MetresPerFoot);
            }
        }
        int last = end ?? distance.MaxBy(each => each.Value).Key;
        if (!distance.ContainsKey(last)) throw new InputException($"no open path leads to node {network.NodeAt(last).Id} from {(start is { } from ? network.NodeAt(from).Id : "a source")}.");
        var path = new List<int>();
        for (int node = last; node >= 0; node = previous[node]) path.Add(node);
        path.Reverse();
        double[] levels = [.. path.Select(node => network.Elevation[node] * Units.MetresPerFoot)];
        return [.. path.Select((node, i) => new Station(node, distance[node], levels[i], ReliefAt(levels, i)))];
    }

    /// <summary>A level stretch is marked where it ends.</summary>
    private static Relief ReliefAt(double[] levels, int i)
    {
        if (i == levels.Length - 1 || levels[i + 1] == levels[i]) return Relief.Slope;
        int before = Array.FindLastIndex(levels, i, level => level != levels[i]);
        return before < 0 || levels[before] < levels[i] != levels[i + 1] < levels[i] ? Relief.Slope : levels[i + 1] < levels[i] ? Relief.HighPoint : Relief.LowPoint;
    }
}
