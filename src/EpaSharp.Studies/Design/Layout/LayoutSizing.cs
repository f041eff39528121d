using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Studies.Design;

/// <summary>Sizes for the pipes that a layout builds, and how they fare over the run. Arrays are by such pipe.</summary>
/// <param name="Choices">Positions among the sizes.</param>
/// <param name="Velocities">The highest velocities, in m/s.</param>
/// <param name="Slopes">The head lost per unit of length, summed over the steps.</param>
/// <param name="Shortfall">The metres that customers and tanks lack, summed over the steps.</param>
/// <param name="TankShortfall">The metres by which the tanks end too low.</param>
/// <param name="WeakestTime">The second at which a customer has the least pressure.</param>
internal sealed record SizedLayout(
    int[] Choices,
    double[] Velocities,
    double[] Slopes,
    double Shortfall,
    double TankShortfall,
    long WeakestTime
);

/// <summary>Gives each pipe of one layout the least size for its greatest flow in the run.</summary>
/// <param name="basis">The layout, with the least pressure of its customers.</param>
/// <param name="built">The solver's numbers of the pipes to size.</param>
/// <param name="sizes">Rising.</param>
/// <param name="maxVelocity">In m/s: a sizing that passes it at any step is of no use.</param>
/// <param name="cancellation">Seen at each step of each run.</param>
internal sealed class LayoutSizing(
    DesignBasis basis,
    int[] built,
    PipeSize[] sizes,
    double maxVelocity,
    CancellationToken cancellation
)
{
    /// <summary>Sizes that keep changing after so many passes may only grow.</summary>
    private const int FreePasses = 12;
    private const int FreePassesWithMemory = 3;

    /// <summary>Widening ends after so many idle rounds in a row.</summary>
    private const int MaxIdleRounds = 4;

    /// <summary>A round is idle if it leaves this share of the shortfall.</summary>
    private const double IdleShare = 0.98;

    /// <summary>Pipes whose slope is this share of the steepest are widened with it.</summary>
    private const double NearlySteepest = 0.6;

    /// <summary>In m, as in sizing over a run.</summary>
    private const double Margin = 0.05;

    private readonly TrialNetwork trial = new(basis.Span.Start);
    private readonly double[] diameters = [.. basis.Network.Diameter];
    private readonly bool hasTanks =
        !basis.Span.IsInstant && Array.Exists(basis.Network.Tanks, tank => tank is not null);

    /// <summary>Why the last run that failed had no solution.</summary>
    public string? Unsolved { get; private set; }

    /// <summary>Null if no sizes are found that keep the greatest velocity.</summary>
    /// <param name="top">The velocity in m/s to size for.</param>
    /// <param name="forHigherTop">The sizes for the top before, if any. A run with memory is slow, so there they are only widened.</param>
    public SizedLayout? For(double top, SizedLayout? forHigherTop)
    {
        if (basis.Span.HasMemory && forHigherTop is not null)
            return WithTanksFilled(Settle(forHigherTop.Choices, top, freePasses: 0), top);
        int freePasses = basis.Span.HasMemory ? FreePassesWithMemory : FreePasses;
        foreach (int size in FirstSizes(top))
        {
            if (Settle([.. built.Select(_ => size)], top, freePasses) is { } sized)
                return WithTanksFilled(sized, top);
        }
        return null;
    }

    /// <summary>
    /// With one source, demands set the flows, and the largest size is a safe start. Between two levels a wider pipe only runs
    /// faster, so there the start is the size that carries the peak demand, and then ever smaller ones.
    /// </summary>
    private IEnumerable<int> FirstSizes(double top)
    {
        if (basis.HasOneSource)
            return [sizes.Length - 1];
        int carrying = MinSizeFor(basis.Span.PeakDemand / 1000, top);
        int[] starts = [carrying, carrying / 2, 0, sizes.Length - 1];
        return starts.Distinct();
    }

    private double AreaOf(int size) => PipeCoefficients.Area(sizes[size].InternalDiameterMm / 1000);

    private int MinSizeFor(double cubicMetresPerSecond, double top) =>
        Enumerable
            .Range(0, sizes.Length)
            .FirstOrDefault(size => cubicMetresPerSecond / AreaOf(size) <= top, sizes.Length - 1);

    /// <summary>Sizes and runs again, until nothing changes.</summary>
    private SizedLayout? Settle(int[] choices, double top, int freePasses)
    {
        // After the free passes sizes only grow, so this ends.
        for (int pass = 0; ; pass++)
        {
            if (Run(choices) is not { } sized)
                return null;
            int[] next = new int[choices.Length];
            for (int pipe = 0; pipe < next.Length; pipe++)
            {
                int needed = MinSizeFor(sized.Velocities[pipe] * AreaOf(choices[pipe]), top);
                next[pipe] = pass < freePasses ? needed : Math.Max(needed, choices[pipe]);
            }
            if (next.SequenceEqual(choices))
                return Array.Exists(sized.Velocities, velocity => velocity > maxVelocity) ? null : sized;
            choices = next;
        }
    }

    /// <summary>A main that is too narrow looks slow while a tank does its work. So the steepest pipes are widened for as long as that helps.</summary>
    private SizedLayout? WithTanksFilled(SizedLayout? sized, double top)
    {
        var best = sized;
        int idleRounds = 0;
        while (hasTanks && sized is { Shortfall: > 0 } && idleRounds < MaxIdleRounds)
        {
            int[] wider = Widened(sized);
            sized = wider.SequenceEqual(sized.Choices) ? null : Settle(wider, top, freePasses: 0);
            idleRounds++;
            if (sized is not null && sized.Shortfall < IdleShare * best!.Shortfall)
            {
                best = sized;
                idleRounds = 0;
            }
        }
        return best;
    }

    private int[] Widened(SizedLayout sized)
    {
        int[] choices = [.. sized.Choices];
        int[] widenable = [.. Enumerable.Range(0, choices.Length).Where(pipe => choices[pipe] < sizes.Length - 1)];
        double steepest = widenable.Select(pipe => sized.Slopes[pipe]).DefaultIfEmpty().Max();
        foreach (int pipe in widenable.Where(pipe => sized.Slopes[pipe] > NearlySteepest * steepest))
            choices[pipe]++;
        return choices;
    }

    private SizedLayout? Run(int[] choices)
    {
        var network = basis.Network;
        foreach (var (pipe, link) in built.Index())
            diameters[link] = sizes[choices[pipe]].InternalDiameterMm / Units.MillimetresPerFoot;
        var run = basis.StartRun(trial, diameters);
        double[] velocities = new double[built.Length];
        double[] slopes = new double[built.Length];
        double shortfall = 0;
        var weakest = Extreme.None;
        while (run.Next())
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var (pipe, link) in built.Index())
            {
                if (!trial.State.IsOpen(link))
                    continue;
                velocities[pipe] = Math.Max(velocities[pipe], trial.Velocity(link, diameters[link]));
                double headLoss = trial.State.Head[network.From[link]] - trial.State.Head[network.To[link]];
                slopes[pipe] += Math.Abs(headLoss) / network.Length[link];
            }
            shortfall += basis.Shortfall(trial, diameters, new LoadCase(run.Time), Margin);
            foreach (int node in basis.Judged)
            {
                if (trial.State.Demand[node] > 0)
                    weakest = weakest.Lower(trial.Pressure(node), run.Time);
            }
        }
        if (!run.Result.IsBalanced)
        {
            Unsolved = $"it has no solution at {RunSpan.HourWords(run.Time)}: {run.Result.Explanation}.";
            return null;
        }
        double tanks = basis.TankShortfall(trial, margin: 0, findings: null);
        long weakestTime = double.IsNaN(weakest.Value) ? basis.Span.PeakTime : weakest.Time;
        return new SizedLayout(choices, velocities, slopes, shortfall + tanks, tanks, weakestTime);
    }
}
