using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Text;

namespace EpaSharp.Studies.Quake;

/// <summary>When a study has run enough realizations.</summary>
internal sealed class StoppingRule
{
    private const int FewestRealizations = 100;
    private readonly double tolerance;
    private readonly bool isCertain;

    public StoppingRule(QuakeSettings settings, DamageSource damage)
    {
        if (settings.Realizations < 1 || settings.MaxRealizations < 1)
            throw new InputException("the number of realizations must be at least 1.");
        if (Math.Max(settings.Realizations ?? 0, settings.MaxRealizations) > Limits.Realizations)
            throw Limits.Exceeded("the study", Limits.Realizations, "realizations", null);
        if (settings.Tolerance is not (> 0 and < 1))
            throw new InputException(Invariant($"the tolerance is {settings.Tolerance}, and must lie between 0 and 1."));
        if (settings.Realizations > damage.ListedNumbers?.Length)
            throw new InputException(
                Invariant($"{settings.Realizations} realizations are asked for, and the damage list has {damage.ListedNumbers!.Length}.")
            );
        int? count = settings.Realizations ?? damage.NaturalCount;
        (tolerance, isCertain, IsFixed, Most) = (
            settings.Tolerance,
            damage.IsCertain,
            count is not null,
            count ?? settings.MaxRealizations
        );
        // After n realizations with no loss, a total loss may still have a chance of 3/n, and move the mean by as much.
        Fewest = (int)Math.Max(FewestRealizations, Math.Ceiling(3 / tolerance - 1e-9));
    }

    /// <summary>Whether the count is known beforehand, and not left to the tolerance.</summary>
    public bool IsFixed { get; }

    public int Most { get; }

    public int Fewest { get; }

    public bool HasConverged(QuakeTally tally) =>
        isCertain
            ? tally.Cases.All(each => each.Si.Count > 0)
            : tally.Cases.All(each => each.Si.Count >= Fewest) && tally.HalfWidth <= tolerance;

    public bool IsMet(QuakeTally tally) =>
        tally.Count >= tally.Part.ShareOf(Most)
        || (!IsFixed && tally.Count >= Fewest && (HasConverged(tally) || tally.Cases.Any(each => each.Si.Count == 0)));

    /// <summary>The realizations that a tolerance takes, by the spread so far.</summary>
    public static double Needed(QuakeTally tally, double tolerance) => Math.Ceiling(tally.Count * Math.Pow(tally.HalfWidth / tolerance, 2));

    /// <summary>
    /// Where GIRAFFE's own rule would have stopped, and with what mean: 10 realizations, then 5 more until the mean and its
    /// coefficient of variation have each moved by under 0.02. Null if it had not stopped yet.
    /// </summary>
    public static (long Count, double Mean)? OfGiraffe(IEnumerable<Realization> realizations)
    {
        static double Variation(Moments moments) => moments.Mean > 0 ? moments.Deviation / moments.Mean : 0;
        Moments now = default,
            before = default;
        foreach (var realization in realizations.Where(each => each.Failure is null))
        {
            now.Add(realization.Si);
            if (now.Count < 10 || now.Count % 5 != 0)
                continue;
            if (before.Count > 0 && Math.Abs(now.Mean - before.Mean) < 0.02 && Math.Abs(Variation(now) - Variation(before)) < 0.02)
                return (now.Count, now.Mean);
            before = now;
        }
        return null;
    }

    /// <summary>The best guess of the count that the study will end at.</summary>
    public int Expected(QuakeTally tally) =>
        IsFixed
            ? tally.Part.ShareOf(Most)
            : (int)Math.Min(Most, Math.Max(Math.Max(Fewest, tally.Count), tally.Count < 10 ? 0 : Needed(tally, tolerance)));
}
