using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Studies.Serviceability;
using MathNet.Numerics.RootFinding;

namespace EpaSharp.Studies.Ageing;

/// <summary>The network in one year, at its mean roughness.</summary>
/// <param name="Pressures">In m, by the solver's number of each node.</param>
/// <param name="Velocities">In m/s, by pipe.</param>
/// <param name="Margin">The least of the metres to spare.</param>
/// <param name="Node">Where that is.</param>
/// <param name="Delivered">In L/s; less than the demand only where that depends on pressure.</param>
/// <param name="Capacity">The L/s that can be drawn, in the proportions of the demands, with every junction at its minimum or above; NaN if that is not found.</param>
internal sealed record AgedYear(double[] Pressures, double[] Velocities, double Margin, int Node, double Delivered, double Capacity);

/// <summary>Every year at the mean roughness, and the moment at which the first junction falls short.</summary>
internal sealed class ServiceLife
{
    private const double MostDemandFactor = 1024;
    private readonly AgeingStudy study;
    private readonly TrialNetwork trial;

    /// <exception cref="NoSolutionException">A year has no solution.</exception>
    public ServiceLife(AgeingStudy study)
    {
        (this.study, trial) = (study, new(study.Intact.State));
        Demand = study.Intact.State.Demand.Take(study.Network.JunctionCount).Sum(demand => Math.Max(0, demand)) * Units.LitresPerCubicFoot;
        Years = [.. Enumerable.Range(0, study.Settings.Years + 1).Select(Year)];
        int first = Array.FindIndex(Years, year => year.Margin < 0);
        Life =
            first < 0 ? null
            : first == 0 ? 0
            : Bisection.FindRoot(year => MarginAt(year).Metres, first - 1, first, 1e-5);
        Node = first < 0 ? Years[^1].Node : MarginAt(Life!.Value + (first > 0 ? 1e-4 : 0)).Node;
    }

    public AgedYear[] Years { get; }

    /// <summary>In L/s.</summary>
    public double Demand { get; }

    /// <summary>0 if the network fails from the start, and null if it outlives the horizon.</summary>
    public double? Life { get; }

    /// <summary>The junction that fails first, or that is nearest to it at the end.</summary>
    public int Node { get; }

    /// <summary>Whether the margin never rises again once it has fallen, as holds when each junction's pressure moves one way.</summary>
    public bool NeverRecovers =>
        Years.Zip(Years.Skip(1), (a, b) => b.Margin - a.Margin).SkipWhile(change => change > -1e-3).All(change => change < 1e-3);

    private (double Metres, int Node) MarginAt(double year) =>
        study.Solve(trial, year) is { IsBalanced: false } failure
            ? throw new NoSolutionException(Invariant($"the network has no solution in year {year:0.##}: {failure.Explanation}."))
            : study.Margin(trial);

    private AgedYear Year(int year)
    {
        var (margin, node) = MarginAt(year);
        return new(
            [.. Enumerable.Range(0, study.Network.NodeCount).Select(trial.Pressure)],
            [.. study.Links.Select(link => trial.Velocity(link, study.Network.Diameter[link]))],
            margin,
            node,
            Delivered(),
            Capacity(margin)
        );
    }

    private double Capacity(double margin)
    {
        bool hasFailed = false;
        double MarginWith(double factor)
        {
            trial.ScaleDemands(factor);
            hasFailed |= !trial.Solver.Solve().IsBalanced;
            return hasFailed ? 0 : study.Margin(trial).Metres;
        }
        double low = margin < 0 ? 0 : 1,
            high = low + 1;
        if (margin < 0 && MarginWith(0) < 0)
            return 0;
        while (high < MostDemandFactor && MarginWith(high) > 0)
            (low, high) = (high, 2 * high);
        // Controls can make the margin jump, so the bracket is what counts.
        while (high - low > 1e-6 * high + 1e-9 && !hasFailed)
            (low, high) = MarginWith((low + high) / 2) >= 0 ? ((low + high) / 2, high) : (low, (low + high) / 2);
        return hasFailed || high >= MostDemandFactor ? double.NaN : Delivered();
    }

    private double Delivered() =>
        Enumerable.Range(0, study.Network.JunctionCount).Sum(node => Math.Max(0, trial.State.Delivered(node))) * Units.LitresPerCubicFoot;
}
