using EpaSharp.Hydraulics;
using EpaSharp.Studies.MonteCarlo;

namespace EpaSharp.Studies.Reliability;

/// <summary>Each junction's β in one sample of the leak areas, and the lowest among those that count.</summary>
internal sealed class BetaSample
{
    private readonly LeakModel leaks;
    private readonly int[] counted;

    /// <param name="leaks">The network and its settings.</param>
    /// <param name="areas">By pipe.</param>
    /// <param name="counted">The junctions that are judged.</param>
    /// <param name="realizations">Which to draw.</param>
    /// <param name="cancellation">Seen between realizations.</param>
    /// <exception cref="NoSolutionException">No realization has a solution.</exception>
    public BetaSample(
        LeakModel leaks,
        LeakArea[] areas,
        int[] counted,
        Realizations realizations,
        CancellationToken cancellation
    )
    {
        this.leaks = leaks;
        this.counted = counted;
        IsExact = Array.TrueForAll(areas, area => area.Mean == 0);
        Count = IsExact ? 1 : realizations.Count;
        Tallies = Array.ConvertAll(leaks.Junctions, _ => new BetaTally());
        LeakSample.Draw(leaks, areas, Count, Add, cancellation, realizations.First);
        if (Failed == Count)
            throw new NoSolutionException("no realization of the leak areas has a solution.");
        Betas = Array.ConvertAll(Tallies, BetaOf);
        Lowest = new Estimate(
            counted.Min(junction => Betas[junction].Mean),
            counted.Min(junction => Betas[junction].Low),
            counted.Min(junction => Betas[junction].High)
        );
    }

    /// <summary>Whether no pipe can leak, so that one solve tells all.</summary>
    public bool IsExact { get; }

    public int Count { get; }

    public int Failed { get; private set; }

    /// <summary>By junction.</summary>
    public BetaTally[] Tallies { get; }

    /// <summary>By junction.</summary>
    public Estimate[] Betas { get; }

    /// <summary>Each end is the lowest of the junctions' own, which need not be the same junction's.</summary>
    public Estimate Lowest { get; }

    public string WeakestId => leaks.IdOf(counted.MinBy(junction => Betas[junction].Mean));

    /// <summary>The junction that keeps its pressure least often, and its chance of doing so.</summary>
    public (string Id, Estimate Chance) LeastReliable()
    {
        int junction = counted.MinBy(each => Tallies[each].Reliability.Mean);
        var chance = Tallies[junction].Reliability;
        return (leaks.IdOf(junction), IsExact ? Estimate.Exact(chance.Mean) : chance);
    }

    public bool Confirms(double target) => Lowest.Low >= target;

    private Estimate BetaOf(BetaTally tally) =>
        IsExact ? Estimate.Exact(NodeReliability.BetaOf(tally.MeanMargin, deviation: 0)) : tally.Beta(Failed);

    private void Add(double[]? pressures)
    {
        if (pressures is null)
        {
            Failed++;
            return;
        }
        for (int junction = 0; junction < pressures.Length; junction++)
            Tallies[junction].Add(pressures[junction] - leaks.Settings.MinPressure);
    }

    /// <summary>So many realizations, numbered on from the first.</summary>
    internal readonly record struct Realizations(long First, int Count);
}
