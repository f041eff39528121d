using System.Runtime.CompilerServices;
using EpaSharp.Hydraulics;
using EpaSharp.Sparse;

namespace EpaSharp.Studies.Serviceability;

/// <summary>
/// Removes the junctions that no source reaches. It keeps the tree along which each junction was reached, so that after
/// one removal only the junctions that hung from it are searched again.
/// </summary>
internal sealed class Supply(HydraulicState state, bool[] heldClosed)
{
    private const int Unreached = -1;

    /// <summary>In ft: a tank must stand this far above its minimum to be a source.</summary>
    private const double LeastDepth = 1e-4 / Model.Units.MetresPerFoot;

    private readonly Topology graph = state.Graph;
    private readonly int[] reachedBy = new int[state.Graph.NodeCapacity], queue = new int[state.Graph.NodeCapacity], orphans = new int[state.Graph.NodeCapacity];

    public bool IsSource(int node) => state.Network.TankAt(node) is not { } tank || state.Head[node] > tank.MinHead + LeastDepth;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void RemoveUnreached()
    {
        var network = state.Network;
        int count = 0;
        Array.Fill(reachedBy, Unreached, 0, graph.NodeCount);
        for (int node = network.JunctionCount; node < network.NodeCount; node++)
        {
            reachedBy[node] = int.MaxValue;
            if (IsSource(node)) queue[count++] = node;
        }
        Spread(count);
        for (int node = 0; (node = Array.IndexOf(reachedBy, Unreached, node, graph.NodeCount - node)) >= 0; node++)
        {
            if (!state.IsRemoved[node]) state.Remove(node);
        }
    }

    /// <summary>Removes a junction and all that it alone supplied. False if that cannot have changed any other pressure.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Remove(int junction)
    {
        int count = 0, seeds = 0;
        reachedBy[orphans[count++] = junction] = Unreached;
        for (int i = 0; i < count; i++)
        {
            foreach (int link in graph.LinksAt(orphans[i]))
            {
                int other = graph.OtherEnd(link, orphans[i]);
                if (reachedBy[other] == link) reachedBy[orphans[count++] = other] = Unreached;
            }
        }
        // Marked as reached, the junction itself is passed over by the search.
        reachedBy[junction] = int.MaxValue;
        for (int i = 1; i < count; i++)
        {
            foreach (int link in graph.LinksAt(orphans[i]))
            {
                int other = graph.OtherEnd(link, orphans[i]);
                if (other == junction || reachedBy[other] == Unreached || !Passes(link, other) || !(graph.IsJunction(other) || IsSource(other))) continue;
                reachedBy[queue[seeds++] = orphans[i]] = link;
                break;
            }
        }
        Spread(seeds);
        reachedBy[junction] = Unreached;

        int ties = 0;
        bool drew = false;
        foreach (int node in orphans.AsSpan(0, count))
        {
            if (reachedBy[node] != Unreached) continue;
            drew |= state.Outflow(node) != 0;
            foreach (int link in graph.LinksAt(node))
            {
                if (state.State[link] != LinkState.Removed && reachedBy[graph.OtherEnd(link, node)] != Unreached) ties++;
            }
            state.Remove(node);
        }
        return drew || ties > 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Spread(int count)
    {
        for (int next = 0; next < count; next++)
        {
            int node = queue.At(next);
            foreach (int link in graph.LinksAt(node))
            {
                int other = graph.OtherEnd(link, node);
                if (reachedBy.At(other) == Unreached && Passes(link, node)) reachedBy.At(queue.At(count++) = other) = link;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Passes(int link, int leaving) =>
        state.State.At(link) != LinkState.Removed && !(link < heldClosed.Length && heldClosed[link])
        && (graph.Kind.At(link) is LinkKind.Pipe or > LinkKind.Psv || graph.From.At(link) == leaving);
}
