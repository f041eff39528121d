using EpaSharp.Studies.Reliability;
using EpaSharp.Studies.Restoration;
using EpaSharp.Studies.Serviceability;
using MathNet.Numerics.Distributions;

namespace EpaSharp.Studies.Retrofit;

/// <summary>
/// Chen, Li and Ye's capability of the system, by FOSM: its lowest β, or the share of demand or people that keep their
/// pressure.
/// </summary>
/// <param name="leaks">The network as it is.</param>
/// <param name="strengthened">By pipe: its leak area if it is chosen.</param>
/// <param name="weights">By junction: its demand or its people, and 0 where it does not count.</param>
/// <param name="isLowestBeta">Whether the measure is the lowest β, and not a share.</param>
/// <param name="cancellation">Seen at every solve.</param>
internal sealed class BetaMeasure(
    LeakModel leaks,
    LeakArea[] strengthened,
    double[] weights,
    bool isLowestBeta,
    CancellationToken cancellation
) : PlanMeasure
{
    /// <summary>
    /// The guide to the lowest β is −ln Σ exp(−Sharpness·β)/Sharpness, which also feels the junctions that are nearly
    /// as bad.
    /// </summary>
    private const double Sharpness = 8;

    /// <summary>
    /// A junction whose slope is below this share of the steepest is left out of the estimated gains.
    /// </summary>
    private const double NegligibleSlope = 1e-6;

    private const int DefaultFreshRealizations = 2000;

    // A search's allowance is work in solves times links, held between a few scores and a number of solves.
    private const double AllowedWork = 5e7;
    private const double MinAllowedScores = 20;
    private const double MaxAllowedSolves = 2e5;
    private const double MaxSetsOfAnyModel = 20_000;

    private readonly DamagedNetwork network = new(leaks.Intact);
    private readonly int[] counted = [.. Enumerable.Range(0, weights.Length).Where(junction => weights[junction] > 0)];
    private readonly double totalWeight = weights.Sum();

    /// <summary>Roughly: FOSM takes a solve with every pipe split, and a back-substitution for each junction.</summary>
    private readonly double solvesPerScore = 3 + leaks.Junctions.Length / 100.0;

    /// <summary>Null where the measure is purely first-order.</summary>
    private BetaCalibration? Calibration { get; init; }

    public override double Allowance =>
        Math.Clamp(AllowedWork / leaks.Network.LinkCount, MinAllowedScores * solvesPerScore, MaxAllowedSolves);

    public override double MaxSets => Math.Min(MaxSetsOfAnyModel, Allowance / solvesPerScore);

    public override bool Helps(int pipe) => strengthened[pipe].Mean < leaks.Areas[pipe].Mean;

    public Fosm Solve(IReadOnlyCollection<int> plan)
    {
        Effort += solvesPerScore;
        return new Fosm(leaks, AreasOf(plan), network, cancellation);
    }

    public BetaSample Sample(IReadOnlyCollection<int> plan, BetaSample.Realizations realizations) =>
        new(leaks, AreasOf(plan), counted, realizations, cancellation);

    /// <summary>The measure whose β is that of a sample at this plan.</summary>
    public BetaMeasure CalibratedBy(IReadOnlyCollection<int> plan, BetaSample sample) =>
        new(leaks, strengthened, weights, isLowestBeta, cancellation)
        {
            Calibration = new BetaCalibration(leaks, Solve(plan).Nodes, sample),
        };

    public override Score Of(IReadOnlyCollection<int> plan)
    {
        var nodes = Solve(plan).Nodes;
        if (isLowestBeta)
        {
            double lowest = counted.Min(junction => BetaAt(junction, nodes));
            double nearLowest = counted.Sum(junction => Nearness(BetaAt(junction, nodes), lowest));
            return new Score(lowest, Guide: lowest - Math.Log(nearLowest) / Sharpness);
        }
        double served = counted.Sum(junction => weights[junction] * nodes[junction].Reliability.Mean) / totalWeight;
        return new Score(served, Guide: served);
    }

    /// <summary>By the chain rule, from the guide's slope by each junction's β.</summary>
    public override double[] EstimatedGains(IReadOnlyCollection<int> plan)
    {
        var fosm = Solve(plan);
        double lowest = counted.Min(junction => BetaAt(junction, fosm.Nodes));
        double SlopeAt(int junction)
        {
            double beta = BetaAt(junction, fosm.Nodes);
            return isLowestBeta ? Nearness(beta, lowest) : weights[junction] * Normal.PDF(0, 1, beta);
        }
        double[] slopes = Array.ConvertAll(counted, SlopeAt);
        double scale = isLowestBeta ? slopes.Sum() : totalWeight;
        double negligible = NegligibleSlope * slopes.Max();
        List<(int Junction, double Weight)> felt = [];
        foreach (var (junction, slope) in counted.Zip(slopes))
        {
            if (slope > negligible)
                felt.Add((junction, slope / scale * (Calibration?.SlopeAt(junction) ?? 1)));
        }
        return fosm.Gains(felt, leaks.Areas, strengthened);
    }

    /// <summary>By Monte Carlo: the weighted share of the junctions that keep their pressure.</summary>
    public override double[] OnFresh(IReadOnlyCollection<int> plan)
    {
        List<double> served = [];
        int count = leaks.Quake.Realizations ?? DefaultFreshRealizations;
        LeakSample.Draw(leaks, AreasOf(plan), count, pressures => served.Add(ShareServed(pressures)), cancellation);
        return [.. served];
    }

    /// <summary>1 at the lowest β, and falling quickly above it.</summary>
    private static double Nearness(double beta, double lowest) => Math.Exp(Sharpness * (lowest - beta));

    private double BetaAt(int junction, NodeReliability[] nodes) =>
        Calibration?.BetaOf(junction, nodes[junction]) ?? nodes[junction].Beta;

    private double ShareServed(double[]? pressures)
    {
        if (pressures is null)
            return Served.Unsolved;
        var keeping = counted.Where(junction => pressures[junction] >= leaks.Settings.MinPressure);
        return keeping.Sum(junction => weights[junction]) / totalWeight;
    }

    private LeakArea[] AreasOf(IReadOnlyCollection<int> plan)
    {
        LeakArea[] areas = [.. leaks.Areas];
        foreach (int pipe in plan)
            areas[pipe] = strengthened[pipe];
        return areas;
    }
}
