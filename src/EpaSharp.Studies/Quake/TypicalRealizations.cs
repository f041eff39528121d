namespace EpaSharp.Studies.Quake;

/// <summary>Two of a study's realizations that stand for the rest, ranked by their index in one case.</summary>
/// <param name="Median">Half are at least as bad.</param>
/// <param name="Bad">One in twenty is at least as bad or, where that is no worse than the median, the worst. Null if none is worse.</param>
/// <param name="ShareAsBad">The share of the solved realizations that are at least as bad as that one.</param>
internal sealed record TypicalRealizations(Realization Median, Realization? Bad, double ShareAsBad)
{
    private const double BadShare = 0.05;

    /// <summary>Indices that differ by less than this read the same to three decimals.</summary>
    private const double Noticeable = 5e-4;

    /// <summary>Null unless at least two realizations have a solution.</summary>
    public static TypicalRealizations? Of(ServiceResult service)
    {
        var worstFirst = service.Realizations.Where(each => each.Failure is null).OrderBy(each => each.Si).ToList();
        if (worstFirst.Count < 2)
            return null;
        var median = worstFirst[worstFirst.Count / 2];
        var bad = worstFirst[(int)Math.Ceiling(BadShare * worstFirst.Count) - 1];
        if (bad.Si > median.Si - Noticeable)
            bad = worstFirst[0];
        if (bad.Si > median.Si - Noticeable)
            return new TypicalRealizations(median, null, ShareAsBad: 0);
        return new TypicalRealizations(
            median,
            bad,
            (double)worstFirst.Count(each => each.Si <= bad.Si) / worstFirst.Count
        );
    }
}
