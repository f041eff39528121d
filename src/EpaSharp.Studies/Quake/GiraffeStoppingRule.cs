using EpaSharp.Studies.MonteCarlo;

namespace EpaSharp.Studies.Quake;

/// <summary>Where GIRAFFE's own rule would have ended a study.</summary>
public readonly record struct GiraffeStop
{
    internal GiraffeStop(int realizations, double meanSi)
    {
        Realizations = realizations;
        MeanSi = meanSi;
    }

    /// <summary>The solved realizations that it would have run.</summary>
    public int Realizations { get; internal init; }

    /// <summary>The mean serviceability index that it would have reported.</summary>
    public double MeanSi { get; internal init; }
}

/// <summary>
/// GIRAFFE runs 10 realizations, then 5 more at a time until the mean index and its coefficient of variation have each moved
/// by under 0.02. No study here stops by it; it is reported for comparison.
/// </summary>
internal static class GiraffeStoppingRule
{
    private const int FirstBatch = 10;
    private const int LaterBatch = 5;
    private const double MaxChange = 0.02;

    /// <summary>Null if it would not have stopped yet.</summary>
    public static GiraffeStop? Apply(IEnumerable<Realization> realizations)
    {
        var now = default(Moments);
        Moments? before = null;
        foreach (var realization in realizations.Where(each => each.Failure is null))
        {
            now.Add(realization.Si);
            if (now.Count < FirstBatch || now.Count % LaterBatch != 0)
                continue;
            if (before is { } earlier && HasSettled(earlier, now))
                return new GiraffeStop((int)now.Count, now.Mean);
            before = now;
        }
        return null;
    }

    private static bool HasSettled(Moments before, Moments now) =>
        Math.Abs(now.Mean - before.Mean) < MaxChange && Math.Abs(Variation(now) - Variation(before)) < MaxChange;

    private static double Variation(Moments moments) => moments.Mean > 0 ? moments.Deviation / moments.Mean : 0;
}
