using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Studies.Design;

/// <summary>How a network fares with some hydrants running. Its numbers are NaN if it has no solution.</summary>
/// <param name="Name">The hydrants.</param>
/// <param name="Hydrants">The solver's numbers of them.</param>
/// <param name="Residual">The lowest pressure among them, in m.</param>
/// <param name="Lowest">The lowest pressure anywhere, and the solver's number of that junction.</param>
/// <param name="Fastest">The highest velocity in m/s, and the solver's number of that pipe.</param>
/// <param name="Available">The L/s that each can draw with the fire pressure kept everywhere.</param>
internal sealed record FireResult(
    string Name,
    int[] Hydrants,
    double Residual,
    (double Value, int Node) Lowest,
    (double Value, int Link) Fastest,
    double Available
);

/// <summary>Tries each fire in turn. What is outside the fire limits even with no fire fails once, and is left out of the fires so as not to hide the rest.</summary>
internal sealed class FireCheck
{
    /// <summary>In L/s: a hydrant that gives this much is not tried further.</summary>
    public const double MostFlow = 5000;

    private const double Power = 1.852,
        Precision = 1e-3;
    private const int MostSolves = 60;
    private readonly DesignBasis basis;
    private readonly int[] nodes,
        pipes;
    private readonly double[] still;

    public FireCheck(DesignBasis basis)
    {
        var (trial, limits) = (new TrialNetwork(basis.Intact.State), basis.Limits);
        (this.basis, nodes) = (basis, [.. basis.Judged.Where(node => trial.Pressure(node) >= limits.FirePressure)]);
        pipes = [.. basis.Pipes.Where(link => trial.Velocity(link, basis.Network.Diameter[link]) <= limits.FireVelocity)];
        still = [.. Enumerable.Range(0, basis.Network.JunctionCount).Select(trial.Pressure)];
        basis.Shortfall(trial, basis.Network.Diameter, Moment.Fire, 0, LeftOut);
    }

    public List<Finding> LeftOut { get; } = [];

    public FireResult[] Run(int threads, Action<double>? progress = null)
    {
        var results = new List<FireResult>();
        new MonteCarlo.OrderedWork<FireResult[]>
        {
            Count = basis.Fires.Length,
            Threads = threads,
            NewResult = () => new FireResult[1],
            NewWorker = () =>
            {
                var (trial, before) = (new TrialNetwork(basis.Intact.State), new double[still.Length]);
                return (fire, result) => result[0] = Try(trial, basis.Fires[fire], before);
            },
            Accept = result =>
            {
                results.Add(result[0]);
                progress?.Invoke((double)results.Count / basis.Fires.Length);
                return true;
            },
        }.Run(CancellationToken.None);
        return [.. results];
    }

    private static bool Solve(TrialNetwork trial, int[] hydrants, double flow)
    {
        trial.Reset();
        trial.Draw(hydrants, flow);
        return trial.Solver.Solve().IsBalanced;
    }

    private FireResult Try(TrialNetwork trial, int[] hydrants, double[] before)
    {
        string name = basis.NameOf(hydrants);
        if (Array.Exists(hydrants, node => basis.Intact.State.IsRemoved[node]))
            return new(name, hydrants, 0, (0, hydrants[0]), (0, -1), 0);
        if (!Solve(trial, hydrants, basis.Limits.FireFlow))
            return new(name, hydrants, double.NaN, (double.NaN, hydrants[0]), (double.NaN, -1), double.NaN);
        var (residual, fastest) = (hydrants.Min(node => (trial.Pressure(node), node)), (Value: 0.0, Link: -1));
        var lowest = (Value: residual.Item1, Node: residual.node);
        foreach (int node in nodes)
            lowest = trial.Pressure(node) < lowest.Value ? (trial.Pressure(node), node) : lowest;
        foreach (int link in pipes)
            fastest =
                trial.Velocity(link, basis.Network.Diameter[link]) is var velocity && velocity > fastest.Value ? (velocity, link) : fastest;
        return new(
            name,
            hydrants,
            residual.Item1,
            lowest,
            fastest,
            hydrants.Any(node => still[node] < basis.Limits.FirePressure) ? 0 : Available(trial, hydrants, before)
        );
    }

    /// <summary>Each pressure is nearly straight in flow^1.852, so the last two solves tell at what flow the first of them reaches its limit. A bracket keeps that safe.</summary>
    private double Available(TrialNetwork trial, int[] hydrants, double[] before)
    {
        double least = basis.Limits.FirePressure,
            low = 0,
            high = double.PositiveInfinity,
            earlier = 0,
            flow = basis.Limits.FireFlow;
        still.CopyTo(before, 0);
        for (int solves = 1; solves < MostSolves; solves++)
        {
            double now = Math.Pow(flow, Power),
                span = now - Math.Pow(earlier, Power),
                aim = double.PositiveInfinity,
                lowest = double.PositiveInfinity;
            foreach (
                int[] group in (ReadOnlySpan<int[]>)
                    [nodes, Array.FindAll(hydrants, node => basis.Limits.IsOfCustomersOnly && !(basis.Intact.State.Demand[node] > 0))]
            )
            {
                foreach (int node in group)
                {
                    double pressure = trial.Pressure(node),
                        fall = (before[node] - pressure) / span;
                    (lowest, before[node]) = (Math.Min(lowest, pressure), pressure);
                    if (fall > 0)
                        aim = Math.Min(aim, now + (pressure - least) / fall);
                }
            }
            (low, high, aim) = (lowest >= least ? flow : low, lowest >= least ? high : flow, Math.Pow(Math.Max(0, aim), 1 / Power));
            if (low >= MostFlow || high - low <= Precision * low + Precision)
                return low;
            if (Math.Abs(aim - flow) <= Precision * flow && Math.Abs(lowest - least) < 0.1)
                return aim;
            double next =
                double.IsInfinity(high) ? Math.Clamp(aim, 1.0005 * low, 8 * low)
                : aim > low && aim < high && solves % 6 != 0 && solves < 18 ? aim
                : (low + high) / 2;
            (earlier, flow) = (flow, Math.Min(MostFlow, next));
            if (!Solve(trial, hydrants, flow))
                return double.NaN;
        }
        return double.NaN;
    }
}
