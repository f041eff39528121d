using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Studies.Design;

/// <summary>A network at its peak hour, and the limits on each of its junctions and pipes. It never changes, and serves every thread.</summary>
internal sealed class DesignBasis
{
    /// <summary>The metres of pressure that 1 m/s outside its limits counts as.</summary>
    private const double MetresPerVelocity = 10;

    private const long LatestPeak = 7 * Timetable.Day;
    private readonly double[] least;

    public DesignBasis(Network model, DesignLimits limits)
    {
        (Network, Limits) = (new(model), limits);
        Intact = new(Network, null, limits.Hour is { } hour ? (long)Math.Round(3600 * hour) : PeakTime(Network));
        Judged = [.. Network.NodeOf.Take(Network.JunctionCount).Where(node => Intact.State.Demand[node] > 0 || !(limits.IsOfCustomersOnly || Intact.State.IsRemoved[node]))];
        Pipes = [.. Network.LinkOf.Where(link => Network.LinkAt(link) is Pipe)];
        least = [.. Enumerable.Range(0, Network.JunctionCount).Select(node => limits.OwnMinimums.GetValueOrDefault(Network.NodeAt(node).Id, limits.MinPressure))];
        Fires = [.. limits.Fires.Select(hydrants => Array.ConvertAll(hydrants, Network.Node))];
    }

    public CompiledNetwork Network { get; }

    public DesignLimits Limits { get; }

    public IntactState Intact { get; }

    /// <summary>These three hold the solver's numbers, in the model's order.</summary>
    public int[] Judged { get; }

    public int[] Pipes { get; }

    public int[][] Fires { get; }

    /// <summary>The sum of all that a solved network lacks, in m, where pressures must clear their limits by a margin. Diameters are in feet, by link.</summary>
    public double Shortfall(TrialNetwork trial, double[] diameters, bool isFire, double margin, List<Finding>? findings = null)
    {
        double sum = 0, most = isFire ? double.PositiveInfinity : Limits.MaxPressure, slowest = isFire ? 0 : Limits.MinVelocity, fastest = isFire ? Limits.FireVelocity : Limits.MaxVelocity;
        foreach (int node in Judged)
        {
            double pressure = trial.Pressure(node), needed = isFire ? Limits.FirePressure : least[node], lack = Math.Max(needed - pressure, pressure - most) + margin;
            if (lack <= 0) continue;
            sum += lack;
            findings?.Add(new(pressure < needed + margin ? "low pressure" : "high pressure", Network.NodeAt(node).Id, false, pressure, pressure < needed + margin ? needed : most, "m"));
        }
        if (slowest == 0 && double.IsInfinity(fastest)) return sum;
        foreach (int link in Pipes)
        {
            double velocity = trial.Velocity(link, diameters[link]), lack = Math.Max(slowest - velocity, velocity - fastest);
            if (lack <= 0 || !trial.State.IsOpen(link)) continue;
            sum += MetresPerVelocity * lack;
            findings?.Add(new(velocity < slowest ? "low velocity" : "high velocity", Network.LinkAt(link).Id, true, velocity, velocity < slowest ? slowest : fastest, "m/s"));
        }
        return sum;
    }

    /// <summary>The first time of the greatest demand, within the run's first week.</summary>
    private static long PeakTime(CompiledNetwork network)
    {
        var (demands, step) = (new double[network.JunctionCount], Math.Max(60, network.Times.PatternStep));
        return Enumerable.Range(0, (int)(Math.Min(network.Times.Duration, LatestPeak) / step) + 1).MaxBy(period => network.Demands.Evaluate(network.Times.PatternPeriod(period * step), demands)) * step;
    }
}
