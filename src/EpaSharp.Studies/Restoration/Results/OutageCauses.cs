using EpaSharp.Hydraulics;
using EpaSharp.Studies.Quake;

namespace EpaSharp.Studies.Restoration;

/// <summary>
/// Why water is lost where a restoration is at its worst. Repairs cannot be divided among causes, so these are the causes of the
/// same damage left unrepaired, in the study's first realizations.
/// </summary>
/// <param name="Hour">When they are taken.</param>
/// <param name="Realizations">Of how many.</param>
/// <param name="Shares">The largest first. There is at least one.</param>
internal sealed record OutageCauses(double Hour, int Realizations, ImmutableArray<CauseShare> Shares)
{
    private const int MaxRealizations = 100;

    /// <summary>After a day, a network with no repairs says little of one with them.</summary>
    private const double LastHour = 24;

    /// <summary>Null if nothing is lost by the damage alone, or if the work is cancelled.</summary>
    public static OutageCauses? Of(RestorationStudy study, RestorationResult result, CancellationToken cancellation)
    {
        var found = result.Headline;
        var lowest = found.Curve.Where(point => point.Hour <= LastHour).MinBy(point => Math.Round(point.Si.Mean, 3));
        if (lowest is null || !(lowest.Si.Mean < QuakeStudy.FullService))
            return null;
        var settings = study.Quake.Settings with
        {
            Treatments = [found.Treatment],
            Hours = [lowest.Hour],
            Realizations = study.Quake.Damage.IsCertain ? 1 : Math.Min(MaxRealizations, found.Realizations.Count),
        };
        try
        {
            var quake = new QuakeStudy(study.Quake.Network, settings, cancellation);
            var unrepaired = quake.Run(cancellation: cancellation);
            CauseStudy.Explain(quake, unrepaired, new CauseSettings(), cancellation: cancellation);
            var shares = unrepaired.Service.Causes!.Shares;
            return shares.IsEmpty ? null : new OutageCauses(lowest.Hour, unrepaired.Service.Realizations.Count, shares);
        }
        catch (Exception error) when (error is OperationCanceledException or NoSolutionException)
        {
            return null;
        }
    }
}
