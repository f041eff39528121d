using EpaSharp.Text;

namespace EpaSharp.Studies.Reliability;

/// <summary>
/// A β to reach, and the samples by which answers are chosen and checked. The constants are this project's own, and
/// docs/reliability.md states them.
/// </summary>
internal sealed class BetaTarget
{
    /// <summary>Each check that fails sends the search on. More looks would pass a near miss too often by luck.</summary>
    public const int MaxChecks = 3;

    /// <summary>Times β²: the losses that set a deviation are about 1/β² rare, so a higher target needs more draws.</summary>
    private const double RealizationsAtBetaOne = 10_000;

    /// <summary>In realizations times links.</summary>
    private const double AllowedWork = 1e7;
    private const double MinRealizations = 1000;
    private const double MaxRealizations = 100_000;

    /// <summary>A search's interval is then twice as wide as a check's, so that most of its answers pass.</summary>
    private const int ChecksPerSearchRealization = 4;

    /// <summary>Samples start this far apart, beyond any count, so that none shares a realization with another.</summary>
    private const long SampleSpacing = 1L << 32;

    private readonly int checkCount;
    private readonly bool isAskedToSample;

    /// <param name="beta">The target.</param>
    /// <param name="method">As the user gave it.</param>
    /// <param name="leaks">The network, for its size and its settings.</param>
    public BetaTarget(double beta, ReliabilityMethod? method, LeakModel leaks)
    {
        Beta = beta;
        double needed = RealizationsAtBetaOne * Math.Pow(Math.Max(1, beta), 2);
        double affordable = Math.Clamp(AllowedWork / leaks.Network.LinkCount, MinRealizations, MaxRealizations);
        checkCount = leaks.Quake.Realizations ?? (int)Math.Min(needed, affordable);
        isAskedToSample = method is null ? !leaks.Settings.IsAsPublished : method == ReliabilityMethod.MonteCarlo;
    }

    public double Beta { get; }

    /// <summary>Whether the search goes by samples. It cannot where they could confirm nothing.</summary>
    public bool IsCorrected => isAskedToSample && Beta <= BetaTally.HighestBetaShownBy(ForSearch.Count);

    /// <summary>The same for every answer that is tried, so that they differ by their pipes alone.</summary>
    public BetaSample.Realizations ForSearch =>
        new(SampleSpacing, Math.Max(1, checkCount / ChecksPerSearchRealization));

    public static void Validate(ReliabilityMethod? method)
    {
        if (method is { } given && !Enum.IsDefined(given))
            throw new InputException("`target_method` is not one of fosm and monte-carlo.");
    }

    /// <param name="attempt">From 0.</param>
    public BetaSample.Realizations ForCheck(int attempt) => new((attempt + 2) * SampleSpacing, checkCount);

    /// <param name="fresh">A sample of the answer that played no part in choosing it.</param>
    /// <param name="firstOrderBeta">Of the answer.</param>
    public TargetCheck Judge(BetaSample fresh, double firstOrderBeta)
    {
        var verdict = VerdictOf(fresh);
        var leastReliable = fresh.LeastReliable();
        bool bothAgree = firstOrderBeta >= Beta && fresh.Lowest.Mean >= Beta && verdict != TargetVerdict.TooHighToCheck;
        return new TargetCheck(fresh.WeakestId, leastReliable.Id)
        {
            Target = Beta,
            Method = IsCorrected ? ReliabilityMethod.MonteCarlo : ReliabilityMethod.Fosm,
            FirstOrderBeta = firstOrderBeta,
            Beta = fresh.Lowest,
            Reliability = leastReliable.Chance,
            Realizations = fresh.Count,
            Failed = fresh.Failed,
            Verdict = verdict,
            IsReached = isAskedToSample ? verdict == TargetVerdict.Met : bothAgree,
        };
    }

    public IEnumerable<string> Warnings(TargetCheck check)
    {
        if (isAskedToSample && !IsCorrected && check.Verdict != TargetVerdict.Missed)
        {
            double needed = ChecksPerSearchRealization * BetaTally.RealizationsToShow(Beta);
            yield return Invariant($"the sample is too small to search for β = {Beta} by, so the answer is the ")
                + Invariant($"first-order one. Correcting it takes `realizations` of well over {needed:N0}.");
        }
        foreach (string warning in check.Warnings())
            yield return warning;
    }

    private TargetVerdict VerdictOf(BetaSample fresh)
    {
        if (fresh.Confirms(Beta))
            return TargetVerdict.Met;
        if (fresh.Lowest.High < Beta)
            return TargetVerdict.Missed;
        bool isTooHigh = Beta > BetaTally.HighestBetaShownBy(fresh.Count);
        return isTooHigh ? TargetVerdict.TooHighToCheck : TargetVerdict.TooCloseToTell;
    }
}
