using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Restoration;

namespace EpaSharp.Studies.Retrofit;

/// <summary>
/// What the first steps of a plan achieve on realizations that the search has not seen, each solved with them and
/// without.
/// </summary>
public sealed record PlanCheck
{
    internal PlanCheck() { }

    /// <summary>What those steps cost.</summary>
    public double Spent { get; internal init; }

    /// <summary>Without them: the mean share of service or, under that measure, the person-days without water.</summary>
    public double ServiceBefore { get; internal init; }

    /// <summary>What they add to that share, or the person-days that they save.</summary>
    public Estimate Gain { get; internal init; }

    /// <summary>The size of the sample.</summary>
    public int Realizations { get; internal init; }

    /// <summary>The realizations that have no solution, with the steps or without, and enter no mean.</summary>
    public int Failed { get; internal init; }

    /// <summary>For losses with their signs turned, of which the largest seen is taken as the most that can be saved.</summary>
    internal static PlanCheck OfLosses(double[] without, double[] with)
    {
        var solved = without
            .Zip(with)
            .Where(pair => !Served.IsUnsolved(pair.First) && !Served.IsUnsolved(pair.Second))
            .ToList();
        double[] losses = [.. solved.Select(pair => -pair.First).DefaultIfEmpty(double.NaN)];
        double[] saved = [.. solved.Select(pair => pair.Second - pair.First)];
        return new PlanCheck
        {
            ServiceBefore = losses.Average(),
            Gain = PairedGain.Of(saved, without.Length, without.Length, losses.Max()),
            Realizations = without.Length,
            Failed = without.Length - solved.Count,
        };
    }

    /// <remarks>
    /// Less damage can mean less service, as when a break no longer cuts off a leak, so a gain lies between −1 and 1.
    /// </remarks>
    internal static PlanCheck Of(double[] servedWithout, double[] servedWith, Strata strata, int firstNumber)
    {
        var before = new Moments();
        var gain = new RunningSample(strata.Count);
        foreach (var (place, (without, with)) in servedWithout.Zip(servedWith).Index())
        {
            bool isSolved = !Served.IsUnsolved(without) && !Served.IsUnsolved(with);
            gain.Add(isSolved ? with - without : null, strata.Of(firstNumber + place));
            if (isSolved)
                before.Add(without);
        }
        return new PlanCheck
        {
            ServiceBefore = before.Mean,
            Gain = gain.Within(-1, 1),
            Realizations = servedWithout.Length,
            Failed = servedWithout.Length - (int)before.Count,
        };
    }
}
