using EpaSharp.Studies.Damage;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Studies.Quake;

/// <summary>How far a study has come.</summary>
/// <param name="Done">Realizations so far.</param>
/// <param name="Expected">The count that it will end at; a guess if it runs to a tolerance.</param>
/// <param name="Si">The mean serviceability index so far.</param>
public readonly record struct QuakeProgress(int Done, int Expected, Estimate Si);

/// <summary>How a study's length stands to its tolerance.</summary>
/// <param name="Tolerance">The half-width that was asked for.</param>
/// <param name="MinCount">The fewest realizations that can meet it.</param>
/// <param name="CountForTolerance">Those that it would take, by the spread so far.</param>
/// <param name="CountForHalfTolerance">Those that half of it would.</param>
/// <param name="HasTooManyFailures">Whether failed realizations could move a mean by more than it.</param>
internal sealed record StudyEffort(
    double Tolerance,
    int MinCount,
    double CountForTolerance,
    double CountForHalfTolerance,
    bool HasTooManyFailures
);

/// <summary>What an earthquake study found: all that its tables and page show.</summary>
public sealed class QuakeResult
{
    internal QuakeResult(HazardSummary hazard, StudyEffort effort)
    {
        Hazard = hazard;
        Effort = effort;
    }

    /// <summary>The result under the first treatment, at the earliest hour.</summary>
    public ServiceResult Service => Cases[0];

    /// <summary>The result under each treatment in the order of the settings, at each hour.</summary>
    public ImmutableArray<ServiceResult> Cases { get; internal init; }

    /// <summary>The result under the first treatment, at the hour with the least service.</summary>
    public ServiceResult Worst => WorstHour.Of(Hours, each => each.Si.Mean);

    /// <summary>Whether, in every case, neither sampling error nor failed realizations can move the mean index by more than the tolerance.</summary>
    public bool HasConverged { get; internal init; }

    /// <summary>False if the study was interrupted, and these results are of the realizations before that.</summary>
    public bool IsComplete { get; internal init; }

    /// <summary>The number of realizations that have no solution in one case or more.</summary>
    public int Failed { get; internal init; }

    /// <summary>The people of all junctions; 0 if none were given.</summary>
    public double Population { get; internal init; }

    /// <summary>The mean number of breaks in a realization.</summary>
    public double MeanBreaks => Estimator.MeanCount(Service.Realizations.Select(each => each.Breaks));

    /// <summary>The mean number of leaks in a realization.</summary>
    public double MeanLeaks => Estimator.MeanCount(Service.Realizations.Select(each => each.Leaks));

    /// <summary>The hazard at every pipe, in the model's order.</summary>
    public ImmutableArray<PipeResult> Pipes => Hazard.Pipes;

    /// <summary>Every tank and pumping station that can fail.</summary>
    public ImmutableArray<FacilityResult> Facilities => Hazard.Facilities;

    /// <summary>What a reader of the results should know.</summary>
    public ImmutableArray<string> Warnings => [.. InputWarnings, .. RunWarnings];

    /// <summary>The warnings that were known before any realization was solved.</summary>
    internal ImmutableArray<string> InputWarnings { get; init; }

    internal ImmutableArray<string> RunWarnings { get; init; }

    internal HazardSummary Hazard { get; }

    internal StudyEffort Effort { get; }

    /// <summary>The results under the first treatment, hour by hour.</summary>
    internal ServiceResult[] Hours => [.. Cases.Where(each => each.Treatment == Service.Treatment)];

    /// <summary>The results under the treatment that a report leads with, hour by hour.</summary>
    internal ServiceResult[] LeadingHours
    {
        get
        {
            var leading = Treatments.Leading(Cases.Select(each => (each.Treatment, each.Hour)));
            return [.. Cases.Where(each => each.Treatment == leading)];
        }
    }

    /// <summary>The case that a report leads with.</summary>
    internal ServiceResult Headline => WorstHour.OrFirst(LeadingHours, each => each.Si.Mean);

    /// <summary>Each realization's damage. It follows from the seed, so it is drawn again, and takes no memory during the study.</summary>
    internal IEnumerable<(int Number, List<PlacedDamage> Damages)> Damages =>
        Hazard.DrawAgain(Service.Realizations.Select(each => each.Number));
}
