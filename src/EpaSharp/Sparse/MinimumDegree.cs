using System.Runtime.CompilerServices;

namespace EpaSharp.Sparse;

/// <summary>
/// A fill-reducing order by multiple minimum degree. Each round eliminates vertices of least degree that do not touch each
/// other. Chains and branches thus halve every round, which keeps the elimination tree shallow, and neighbouring rows
/// of the factor do not wait for each other.
/// </summary>
internal sealed class MinimumDegree
{
    /// <summary>Up to this degree an elimination adds at most one edge, so such vertices all count as least.</summary>
    public const int ThinDegree = 2;

    /// <summary>Each vertex has a list in one pool, which moves to the end when it outgrows its room.</summary>
    private int[] pool;
    private int poolEnd;
    private readonly int[] start,
        room,
        degree,
        seenBy,
        touchedInRound;
    private readonly bool[] eliminated;
    private int visit;

    /// <summary>Edges with an end at or beyond <paramref name="vertexCount"/> are left out.</summary>
    public MinimumDegree(int vertexCount, Adjacency graph, int[] from, int[] to)
    {
        (pool, poolEnd, start, room) = (
            new int[2 * graph.Edges.Length],
            graph.Edges.Length,
            graph.Start[..vertexCount],
            new int[vertexCount]
        );
        (degree, seenBy, touchedInRound, eliminated) = (
            new int[vertexCount],
            new int[vertexCount],
            new int[vertexCount],
            new bool[vertexCount]
        );
        Order = new int[vertexCount];
        for (int vertex = 0; vertex < vertexCount; vertex++)
        {
            room[vertex] = graph[vertex].Length;
            seenBy[vertex] = ++visit;
            foreach (int edge in graph[vertex])
            {
                int other = from[edge] + to[edge] - vertex;
                if (other < vertexCount)
                    AddUnseen(vertex, other);
            }
        }

        int[] remaining = DepthFirstOrder();
        for (int round = 1, done = 0, count = vertexCount; count > 0; round++)
        {
            int least = int.MaxValue,
                kept = 0;
            for (int i = 0; i < count; i++)
                least = Math.Min(least, degree[remaining[i]]);
            for (int i = 0; i < count; i++)
            {
                int vertex = remaining[i];
                if (touchedInRound[vertex] == round || degree[vertex] > Math.Max(least, ThinDegree))
                {
                    remaining[kept++] = vertex;
                    continue;
                }
                Order[done++] = vertex;
                Eliminate(vertex, round);
            }
            count = kept;
        }
    }

    /// <summary>The vertices in the order of their elimination.</summary>
    public int[] Order { get; }

    /// <summary>A vertex's neighbours when it was eliminated: the rows of its column in the factor.</summary>
    public ReadOnlySpan<int> LaterNeighbours(int vertex) => pool.AsSpan(start[vertex], degree[vertex]);

    /// <summary>Vertices that are near in the graph stay near in memory.</summary>
    private int[] DepthFirstOrder()
    {
        int count = 0,
            top = 0;
        int[] order = new int[degree.Length],
            stack = new int[degree.Length];
        var reached = new bool[degree.Length];
        for (int root = 0; root < degree.Length; root++)
        {
            if (reached[root])
                continue;
            reached[stack[top++] = root] = true;
            while (top > 0)
            {
                foreach (int other in LaterNeighbours(order[count++] = stack[--top]))
                {
                    if (!reached[other])
                        reached[stack[top++] = other] = true;
                }
            }
        }
        return order;
    }

    private void Eliminate(int vertex, int round)
    {
        eliminated[vertex] = true;
        var clique = LaterNeighbours(vertex);
        foreach (int member in clique)
        {
            touchedInRound[member] = round;
            seenBy[member] = ++visit;
            var list = pool.AsSpan(start[member], degree[member]);
            int kept = 0;
            for (int i = 0; i < degree[member]; i++)
            {
                if (!eliminated[list[i]])
                    seenBy[list[kept++] = list[i]] = visit;
            }
            degree[member] = kept;
            foreach (int other in clique)
                AddUnseen(member, other);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddUnseen(int vertex, int other)
    {
        if (seenBy[other] == visit)
            return;
        seenBy[other] = visit;
        if (degree[vertex] == room[vertex])
            Move(vertex);
        pool[start[vertex] + degree[vertex]++] = other;
    }

    private void Move(int vertex)
    {
        room[vertex] = 2 * room[vertex] + 2;
        if (poolEnd + room[vertex] > pool.Length)
            Array.Resize(ref pool, 2 * (poolEnd + room[vertex]));
        Array.Copy(pool, start[vertex], pool, poolEnd, degree[vertex]);
        (start[vertex], poolEnd) = (poolEnd, poolEnd + room[vertex]);
    }
}
