using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Restoration;

namespace EpaSharp.Studies.Retrofit;

/// <summary>
/// How good a plan is. The guide is a smooth stand-in for the value, which a search can climb where the value is flat.
/// </summary>
internal readonly record struct Score(double Value, double Guide);

/// <summary>What a plan is judged by. A plan is a set of candidates, by their places in the list of all.</summary>
internal abstract class PlanMeasure
{
    /// <summary>
    /// The work so far, in solves of the network. Searches stop by this and not by the clock, so that they repeat.
    /// </summary>
    public double Effort { get; protected set; }

    /// <summary>The effort that a search may take.</summary>
    public abstract double Allowance { get; }

    /// <summary>The most sets that can be tried one by one.</summary>
    public abstract double MaxSets { get; }

    /// <summary>Those that the realizations of <see cref="OnFresh"/> are drawn from.</summary>
    public virtual Strata Strata => Strata.None;

    /// <summary>The number of the first of those realizations.</summary>
    public virtual int FirstFresh => 1;

    /// <summary>Whether a candidate lowers any damage at all.</summary>
    public abstract bool Helps(int candidate);

    public abstract Score Of(IReadOnlyCollection<int> plan);

    /// <summary>
    /// By candidate: a cheap guess of what it is worth to the guide, beside this plan.
    /// </summary>
    public abstract double[] EstimatedGains(IReadOnlyCollection<int> plan);

    /// <summary>The share <see cref="Served"/> in each of some realizations that the search has not seen.</summary>
    public abstract double[] OnFresh(IReadOnlyCollection<int> plan);

    /// <summary>From what <see cref="OnFresh"/> gives without a plan and with it.</summary>
    public virtual PlanCheck Check(double[] without, double[] with) => PlanCheck.Of(without, with, Strata, FirstFresh);

    /// <summary>What each step adds to those before it, on the same fresh realizations.</summary>
    public virtual Estimate[] GainsOfSteps(List<int> plan, IProgress<StudyProgress>? progress) =>
        [.. plan.Select(_ => PairedGain.Unknown)];
}
