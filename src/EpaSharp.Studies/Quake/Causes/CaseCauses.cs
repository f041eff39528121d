using EpaSharp.Studies.MonteCarlo;

namespace EpaSharp.Studies.Quake;

/// <summary>One cause's part in the loss, under one treatment at one hour.</summary>
/// <param name="Cause">Which.</param>
/// <param name="Share">Of the mean loss, from 0 to 1.</param>
/// <param name="SiLost">The same, as a part of the index.</param>
/// <param name="SiRegained">
/// What the mean index would rise by without this cause, while all the others stay. Null where it was not worked out; the
/// leading causes have it.
/// </param>
internal sealed record CauseShare(LossCause Cause, Estimate Share, double SiLost, Estimate? SiRegained);

/// <summary>Why service is lost, under one treatment at one hour.</summary>
/// <param name="Shares">The largest first. They sum to 1, and are empty if nothing is lost.</param>
/// <param name="Divided">The realizations whose loss was divided among its causes.</param>
/// <param name="WithLoss">The study's realizations in which damage costs any service, from which those were chosen.</param>
/// <param name="Failed">Those that were chosen too, but had no solution for some part of their damage.</param>
internal sealed record CaseCauses(ImmutableArray<CauseShare> Shares, int Divided, int WithLoss, int Failed)
{
    /// <summary>The upper end of the interval of the share of any one cause that is not listed.</summary>
    public double UnseenShare { get; init; }
}
