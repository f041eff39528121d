using System.Runtime.InteropServices;
using EpaSharp.Hydraulics;

namespace EpaSharp.Simulating;

/// <summary>Finds the junctions with demand that no source reaches in a solution.</summary>
internal sealed class Disconnections(CompiledNetwork network)
{
    private const int MaxNodesNamed = 10;

    /// <summary>In cfs: the negative demand from which a junction counts as a source.</summary>
    private const double MinInflow = 1e-4;

    /// <summary>By node, for the search from the sources. Both are empty until the first one.</summary>
    private bool[] isReached = [];
    private int[] queue = [];

    /// <summary>The links' states when reservoirs and tanks alone last reached every node. While they hold, no search is needed.</summary>
    private LinkState[] wholeUnder = [];

    public RunWarning? Find(HydraulicFrame frame)
    {
        if (MemoryMarshal.AsBytes(frame.State.AsSpan()).SequenceEqual(MemoryMarshal.AsBytes(wholeUnder.AsSpan())))
            return null;
        bool[] reached = ReachFromSources(frame);
        if (!reached.AsSpan().Contains(false))
        {
            if (!HasInflows(frame))
                wholeUnder = [.. frame.State];
            return null;
        }
        return WarningOf(frame, reached);
    }

    private RunWarning? WarningOf(HydraulicFrame frame, bool[] reached)
    {
        var dry = Enumerable
            .Range(0, network.JunctionCount)
            .Where(node => !reached[node] && frame.Outflow[node] != 0)
            .ToList();
        if (dry.Count == 0)
            return null;
        return new RunWarning(WarningKind.Disconnected)
        {
            Subject = FindBarrier(dry[^1], reached),
            Nodes = [.. dry.Take(MaxNodesNamed).Select(node => network.Model.Nodes[node].Id)],
            Count = dry.Count,
            SetsCode = false,
        };
    }

    private bool HasInflows(HydraulicFrame frame) =>
        Array.FindIndex(frame.Outflow, 0, network.JunctionCount, outflow => outflow < -MinInflow) >= 0;

    /// <summary>By node: whether water can get there, through open links and the right way through one-way ones.</summary>
    private bool[] ReachFromSources(HydraulicFrame frame)
    {
        if (queue.Length == 0)
        {
            isReached = new bool[network.NodeCount];
            queue = new int[network.NodeCount];
        }
        bool[] reached = isReached;
        Array.Clear(reached);
        int count = 0;
        for (int node = 0; node < network.NodeCount; node++)
        {
            if (node >= network.JunctionCount || frame.Outflow[node] < -MinInflow)
            {
                reached[node] = true;
                queue[count] = node;
                count++;
            }
        }
        for (int next = 0; next < count; next++)
        {
            foreach (int link in network.ModelGraph[queue[next]])
            {
                int other = network.OtherModelEnd(link, queue[next]);
                if (reached[other] || !frame.State[link].IsOpen())
                    continue;
                bool isAgainst =
                    other == network.ModelFrom[link]
                    && network.Kind[network.LinkOf[link]] is LinkKind.CheckValve or LinkKind.Prv or LinkKind.Psv;
                if (isAgainst)
                    continue;
                reached[other] = true;
                queue[count] = other;
                count++;
            }
        }
        return reached;
    }

    /// <summary>A link between the part that holds this node and the part that has water.</summary>
    private string? FindBarrier(int start, bool[] reached)
    {
        HashSet<int> visited = [start];
        var pending = new Stack<int>([start]);
        while (pending.TryPop(out int node))
        {
            foreach (int link in network.ModelGraph[node].ToArray().Reverse())
            {
                int other = network.OtherModelEnd(link, node);
                if (reached[other])
                    return network.Model.Links[link].Id;
                if (visited.Add(other))
                    pending.Push(other);
            }
        }
        return null;
    }
}
