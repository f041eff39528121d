using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Text;
using MathNet.Numerics.Distributions;

namespace EpaSharp.Studies.Reliability;

/// <summary>What a sample says of a target β.</summary>
public enum TargetVerdict
{
    /// <summary>The whole 95% interval lies at or above the target.</summary>
    Met,

    /// <summary>The whole interval lies below it.</summary>
    Missed,

    /// <summary>The interval holds the target. More realizations may tell.</summary>
    TooCloseToTell,

    /// <summary>No sample of this size could confirm so high a target.</summary>
    TooHighToCheck,
}

/// <summary>A plan or a layout against its target β, on realizations that played no part in choosing it.</summary>
public sealed record TargetCheck
{
    /// <summary>An answer whose sampled β is more than this many times its target has a margin worth a word.</summary>
    private const double AmpleRatio = 1.25;

    internal TargetCheck(string weakestJunction, string leastReliableJunction)
    {
        WeakestJunction = weakestJunction;
        LeastReliableJunction = leastReliableJunction;
    }

    /// <summary>As it was asked for.</summary>
    public double Target { get; internal init; }

    /// <summary>What the answer was chosen by: samples, or the first-order β alone.</summary>
    public ReliabilityMethod Method { get; internal init; }

    /// <summary>The answer's lowest β by the first-order method.</summary>
    public double FirstOrderBeta { get; internal init; }

    /// <summary>Its lowest β in the sample.</summary>
    public Estimate Beta { get; internal init; }

    /// <summary>The ID of the junction that has that β.</summary>
    public string WeakestJunction { get; }

    /// <summary>The lowest chance that a junction keeps its pressure, in the sample.</summary>
    public Estimate Reliability { get; internal init; }

    /// <summary>The ID of the junction that has that chance.</summary>
    public string LeastReliableJunction { get; }

    /// <summary>The size of the sample.</summary>
    public int Realizations { get; internal init; }

    /// <summary>Those with no solution. They enter no mean, and lower the interval's lower end.</summary>
    public int Failed { get; internal init; }

    /// <summary>What the sample says.</summary>
    public TargetVerdict Verdict { get; internal init; }

    /// <summary>
    /// Whether the verdict is <see cref="TargetVerdict.Met"/>. Where the first-order method was asked for: whether that β
    /// and the sampled one both reach the target, and the sample is large enough to count.
    /// </summary>
    public bool IsReached { get; internal init; }

    /// <summary>Whether a cheaper answer may well do.</summary>
    internal bool IsAmple => Beta.Low > Target + (AmpleRatio - 1) * Math.Max(1, Math.Abs(Target));

    internal IEnumerable<string> Warnings()
    {
        if (Failed > 0)
            yield return Invariant($"in the check of β, {Failed:N0} of {Numbers.Count(Realizations, "realization")} ")
                + "had no solution. The lower end of its interval takes each to be as bad as the worst.";
        double promised = Normal.CDF(0, 1, Target);
        if (IsReached && Reliability.High < promised)
            yield return Invariant(
                $"a normal pressure with β = {Target} would fall short in {100 * (1 - promised):G2}% "
            )
                + Invariant($"of earthquakes, but that at {LeastReliableJunction} does so in ")
                + Invariant($"{100 * (1 - Reliability.Mean):G3}%. If that chance is what matters, raise the target.");
    }
}
