using EpaSharp.Hydraulics;
using MathNet.Numerics.LinearAlgebra;
using Doubles = System.Numerics.Vector<double>;

namespace EpaSharp.Studies.Reliability;

/// <summary>
/// How a junction's head answers a small inflow at any node, from the solver's own factor of its Jacobian K. An active PRV or
/// PSV anchors a node in K, and what that anchor gives or takes really comes from the valve's other end. That makes the true
/// Jacobian K less one term for each valve, which Woodbury's identity allows for. It serves every thread.
/// </summary>
internal sealed class HeadResponse
{
    private readonly HydraulicState state;
    private readonly HeadEquations equations;
    private readonly (int Held, int Other)[] valves;
    private readonly double[,] feedback;

    /// <summary>The state must be solved, and cannot be solved again until it is copied over.</summary>
    public HeadResponse(HydraulicState state, GradientSolver solver)
    {
        var network = state.Network;
        solver.Linearize();
        (this.state, equations) = (state, solver.Equations);
        valves =
        [
            .. network
                .PressureValves.Where(valve => state.State[valve] == LinkState.Active)
                .Select(valve => (network.HeldNode(valve), state.Graph.OtherEnd(valve, network.HeldNode(valve))))
                .Where(ends => ends.Item2 < network.JunctionCount),
        ];
        feedback = new double[valves.Length, valves.Length];
        var heads = NewRows();
        foreach (int[] batch in Enumerable.Range(0, valves.Length).Chunk(Lanes.Count))
        {
            SetUnits(heads, [.. batch.Select(valve => valves[valve].Held)]);
            equations.Factor.Solve(heads);
            foreach (var (lane, b) in batch.Index())
            {
                for (int a = 0; a < valves.Length; a++)
                    feedback[a, b] = (a == b ? 1 : 0) - state.Anchor[valves[b].Held] * heads[valves[a].Other][lane];
            }
        }
        if (valves.Length > 0)
            feedback = Matrix<double>.Build.DenseOfArray(feedback).Inverse().ToArray();
    }

    public Doubles[] NewRows() => new Doubles[state.Graph.NodeCount + 1];

    /// <summary>For one junction to a lane: the feet that its head rises for each cfs put in at every node.</summary>
    public void Fill(ReadOnlySpan<int> junctions, Doubles[] rows)
    {
        SetUnits(rows, junctions);
        equations.Factor.Solve(rows);
        if (valves.Length > 0)
        {
            var drawn = new Doubles[valves.Length];
            for (int b = 0; b < valves.Length; b++)
            {
                for (int a = 0; a < valves.Length; a++)
                    drawn[b] += rows[valves[a].Other] * feedback[b, a];
            }
            SetUnits(rows, junctions);
            for (int b = 0; b < valves.Length; b++)
                rows[valves[b].Held] += drawn[b] * state.Anchor[valves[b].Held];
            equations.Factor.Solve(rows);
        }
        equations.Splits.Interpolate(rows);
    }

    /// <summary>Does some work on the rows of all these junctions, a vector of them at a time. It is told where in the list each vector starts.</summary>
    public void ForEach(int[] junctions, int threads, Action<int, Doubles[]> work) =>
        Parallel.For(
            0,
            (junctions.Length + Lanes.Count - 1) / Lanes.Count,
            new() { MaxDegreeOfParallelism = junctions.Length < 200 ? 1 : threads },
            NewRows,
            (batch, _, rows) =>
            {
                int first = batch * Lanes.Count;
                Fill(junctions.AsSpan(first, Math.Min(Lanes.Count, junctions.Length - first)), rows);
                work(first, rows);
                return rows;
            },
            _ => { }
        );

    private static void SetUnits(Doubles[] rows, ReadOnlySpan<int> nodes)
    {
        Array.Clear(rows);
        for (int lane = 0; lane < nodes.Length; lane++)
            rows[nodes[lane]] = System.Numerics.Vector.WithElement(rows[nodes[lane]], lane, 1);
    }
}
