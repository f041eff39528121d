using EpaSharp.Model;
using EpaSharp.Studies.Hazard;

namespace EpaSharp.Studies.Retrofit;

/// <summary>A run of pipes, by their places in the inventory, from the node at one end to that at the other.</summary>
internal sealed record Main(int[] Pipes, string From, string To);

/// <summary>
/// Divides pipes into mains: runs of one diameter and material that carry on through junctions. Where more than two like pipes
/// meet, those that carry on straightest are joined. A long run is cut into parts of about equal length.
/// </summary>
internal sealed class Mains
{
    /// <summary>The cosine of 45°. Among several like pipes, a sharper turn is a branch.</summary>
    private const double MinStraightness = 0.7071;

    private readonly Network network;
    private readonly InventoryPipe[] pipes;
    private readonly int[] eligible;

    /// <summary>The pipe that carries on from a pipe at one of its nodes.</summary>
    private readonly Dictionary<(int Pipe, string Node), int> next = [];

    /// <param name="network">The model.</param>
    /// <param name="inventory">Its pipes.</param>
    /// <param name="eligible">Those that may be in a main.</param>
    public Mains(Network network, PipeInventory inventory, int[] eligible)
    {
        this.network = network;
        this.eligible = eligible;
        pipes = inventory.Pipes;
        var meetings =
            from pipe in eligible
            from node in new[] { pipes[pipe].Pipe.From, pipes[pipe].Pipe.To }
            where network.FindNode(node) is Junction
            group pipe by (Node: node, Diameter: Math.Round(pipes[pipe].DiameterMm), pipes[pipe].Material);
        foreach (var alike in meetings)
            JoinAt(alike.Key.Node, [.. alike]);
    }

    /// <summary>No main is longer than so many metres, unless it is one pipe.</summary>
    public IEnumerable<Main> Find(double maxMetres)
    {
        HashSet<int> taken = [];
        foreach (int pipe in eligible)
        {
            if (taken.Contains(pipe))
                continue;
            var backwards = Follow(pipe, pipes[pipe].Pipe.To);
            var run = Follow(backwards.Pipes[^1], backwards.To);
            if (!GoesWithItsPipes(run))
                run = Follow(run.Pipes[^1], run.To);
            taken.UnionWith(run.Pipes);
            foreach (var part in Cut(run, maxMetres / 1000))
                yield return part;
        }
    }

    private string FarEnd(int pipe, string node) =>
        pipes[pipe].Pipe.From == node ? pipes[pipe].Pipe.To : pipes[pipe].Pipe.From;

    /// <summary>Whether at least half of its pipes point its way, from their first node to their second.</summary>
    private bool GoesWithItsPipes(Main run)
    {
        string node = run.From;
        int along = 0;
        foreach (int pipe in run.Pipes)
        {
            if (pipes[pipe].Pipe.From == node)
                along++;
            node = FarEnd(pipe, node);
        }
        return 2 * along >= run.Pipes.Length;
    }

    private void JoinAt(string node, int[] alike)
    {
        var pairs =
            from first in alike
            from second in alike
            where first < second && FarEnd(first, node) != FarEnd(second, node)
            let straightness = Straightness(node, first, second)
            where alike.Length == 2 || straightness >= MinStraightness
            orderby straightness descending
            select (first, second);
        foreach (var (first, second) in pairs)
        {
            if (next.ContainsKey((first, node)) || next.ContainsKey((second, node)))
                continue;
            next[(first, node)] = second;
            next[(second, node)] = first;
        }
    }

    /// <summary>The cosine of the turn from one pipe into another; 0 where coordinates do not tell.</summary>
    private double Straightness(string node, int first, int second)
    {
        if (Heading(first, node) is not { } one || Heading(second, node) is not { } other)
            return 0;
        return -Math.Cos(one - other);
    }

    /// <summary>The angle at which a pipe leaves a node.</summary>
    private double? Heading(int pipe, string node)
    {
        var link = pipes[pipe].Pipe;
        var towards = network.FindNode(FarEnd(pipe, node))!.Position;
        if (link.Vertices.Length > 0)
            towards = link.From == node ? link.Vertices[0] : link.Vertices[^1];
        if (network.FindNode(node)!.Position is not { } from || towards is not { } to || from == to)
            return null;
        return Math.Atan2(to.Y - from.Y, to.X - from.X);
    }

    /// <summary>From a node through a pipe and on, to the end of the run or once round a ring.</summary>
    private Main Follow(int first, string from)
    {
        List<int> run = [first];
        string node = FarEnd(first, from);
        while (next.TryGetValue((run[^1], node), out int pipe) && pipe != first)
        {
            run.Add(pipe);
            node = FarEnd(pipe, node);
        }
        return new Main([.. run], from, node);
    }

    private IEnumerable<Main> Cut(Main run, double maxKm)
    {
        const double Rounding = 1e-9;
        double leftKm = run.Pipes.Sum(pipe => pipes[pipe].LengthKm);
        string from = run.From;
        int start = 0;
        while (start < run.Pipes.Length)
        {
            double evenKm = leftKm / Math.Max(1, Math.Ceiling(leftKm / maxKm - Rounding));
            double km = 0;
            string to = from;
            int end = start;
            bool HasRoomFor(int pipe) => km < evenKm - Rounding && km + pipes[pipe].LengthKm <= maxKm + Rounding;
            do
            {
                km += pipes[run.Pipes[end]].LengthKm;
                to = FarEnd(run.Pipes[end], to);
                end++;
            } while (end < run.Pipes.Length && HasRoomFor(run.Pipes[end]));
            yield return new Main(run.Pipes[start..end], from, to);
            leftKm -= km;
            from = to;
            start = end;
        }
    }
}
