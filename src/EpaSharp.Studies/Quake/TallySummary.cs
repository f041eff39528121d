using EpaSharp.Text;

namespace EpaSharp.Studies.Quake;

/// <summary>Turns what a study has found so far into its result.</summary>
internal sealed class TallySummary(QuakeStudy study, QuakeTally tally)
{
    private readonly StoppingRule stopping = study.Stopping;
    private readonly string countInWords = Numbers.Count(tally.Count, "realization");

    /// <param name="caution">One more warning, from whoever stored the tally.</param>
    public QuakeResult Result(string? caution)
    {
        ImmutableArray<ServiceResult> cases =
        [
            .. tally.Cases.Select((each, i) => new CaseSummary(study, each, i).Result()),
        ];
        double tolerance = study.Settings.Tolerance;
        var effort = new StudyEffort(
            tolerance,
            stopping.MinCount,
            CountForTolerance: stopping.Needed(tally, tolerance),
            CountForHalfTolerance: stopping.Needed(tally, tolerance / 2),
            HasTooManyFailures: tally.Cases.Any(stopping.HasTooManyFailures)
        );
        List<string> warnings = [.. HuntingTanks(cases), .. Failures(cases), .. MissingMeasures(cases), .. Shortfall()];
        if (caution is not null)
            warnings.Add(caution);
        bool HasFailed(int place) => cases.Any(each => each.Realizations[place].Failure is not null);
        var hazard = new HazardSummary(study.Network.Model, study.Settings, study.Damage, tally.Count);
        return new QuakeResult(hazard, effort)
        {
            Cases = cases,
            Failed = Enumerable.Range(0, tally.Count).Count(HasFailed),
            Population = study.Customers.TotalPopulation,
            IsComplete = stopping.IsMet(tally),
            HasConverged = stopping.IsMet(tally) && stopping.HasConverged(tally),
            InputWarnings = study.Warnings,
            RunWarnings = [.. warnings],
        };
    }

    private static IEnumerable<string> MissingMeasures(ImmutableArray<ServiceResult> cases)
    {
        var missing = cases
            .Where(each => each.Failed < each.Realizations.Count)
            .SelectMany(each => each.Measures)
            .Where(each => double.IsNaN(each.Mean.Mean))
            .Select(each => each.Measure.Column);
        foreach (string column in missing.Distinct())
            yield return $"some realizations were stored without {column}, so it has no mean. For one, run the study into another folder.";
    }

    /// <summary>Only a tank with a way in beside its way out can be empty and still pass water on.</summary>
    private IEnumerable<string> HuntingTanks(ImmutableArray<ServiceResult> cases)
    {
        var dry = cases
            .SelectMany(each => each.Tanks)
            .Where(tank => tank.DryShare.Mean > 0)
            .Select(tank => tank.Id)
            .Distinct();
        string[] passing = [.. dry.Where(id => study.Intact.State.Graph.LinksAt(study.Network.Node(id)).Length > 1)];
        if (passing.Length > 0)
            yield return $"these tanks run dry, and have more than one link: {Numbers.Few(passing)}. While such a tank is empty but still fed, "
                + "the water beyond it comes and goes. Like EPANET's, a reported hour mostly shows it on, so service there may be overstated.";
    }

    private IEnumerable<string> Failures(ImmutableArray<ServiceResult> cases)
    {
        foreach (var (i, each) in cases.Index())
        {
            if (each.Failed == 0)
                continue;
            double share = (double)each.Failed / tally.Count;
            string verdict = stopping.HasTooManyFailures(tally.Cases[i]) ? ", which is more than the tolerance" : "";
            yield return Invariant($"{each.Failed:N0} of {countInWords} had no solution under {each.Name}, ")
                + Invariant($"and no part in the means. That could move the mean index by up to {share:F4}{verdict}.");
        }
    }

    private IEnumerable<string> Shortfall() =>
        stopping.WarningOfLength(tally, stopping.IsMet(tally), stopping.IsPrecise(tally));
}
