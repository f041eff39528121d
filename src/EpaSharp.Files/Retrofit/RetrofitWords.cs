using EpaSharp.Files.Reliability;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Reliability;
using EpaSharp.Studies.Retrofit;
using EpaSharp.Text;
using static EpaSharp.Files.Pages.ReportBlocks;

namespace EpaSharp.Files.Retrofit;

/// <summary>The sentences in which the page and the terminal give a ranking, a plan or an order of repair.</summary>
internal sealed class RetrofitWords(RetrofitResult result)
{
    private readonly RetrofitSettings settings = result.Settings;

    private string ShareServed
    {
        get
        {
            string whose = settings.Focus.IsWholeSystem ? "" : $" for {settings.Focus}";
            return settings.Measure switch
            {
                RetrofitMeasure.Benefit => $"the share of demand served{whose}",
                RetrofitMeasure.Population => $"the share of people who keep their pressure{whose}",
                _ => $"the share of demand that keeps its pressure{whose}",
            };
        }
    }

    public string MeaningOfBenefit()
    {
        if (result.IsOrderOfRepair)
            return "The service that a repair adds to those before it.";
        return settings.Measure == RetrofitMeasure.Benefit
            ? "The share of the lost service that would be regained if that pipe alone were never damaged (Wang and Au)."
            : "What the measure gains when that pipe alone is strengthened (Chen, Li and Ye).";
    }

    /// <summary>
    /// A far worse hour than the one that was judged comes first, since the plan may be the wrong one for it.
    /// </summary>
    public string Answer()
    {
        if (settings.Measure != RetrofitMeasure.Benefit)
            return $"{Capitalized(ReliabilityReport.OccasionOf(settings.Reliability))}, {Finding()}";
        var treatment = result.Quake.Treatments[0];
        if (result.WorseHour is not { } worse)
            return $"{Capitalized(Occasion(treatment, result.Hour))}, {Finding()}";
        return $"{Capitalized(Occasion(treatment, worse.Hour))}, {ShareServed} falls to about {Percent(worse.Served.Mean)}. "
            + $"Pipes are judged {When(result.Hour)}, when {Finding()}";
    }

    public IEnumerable<string> Details()
    {
        var plan = result.Plan;
        if (result.TargetCheck is { } target)
        {
            foreach (string detail in TargetReport.Details(target, isFree: plan?.Cost == 0))
                yield return detail;
        }
        if (result.WorseHour is { } worse)
        {
            string interval =
                worse.Served.HalfWidth > 0 ? $", and its 95% interval is {PercentRange(worse.Served)}" : "";
            yield return Invariant(
                $"The share at {worse.Hour} h is with no plan{interval}. Give `hours` {worse.Hour} to plan for that hour."
            );
        }
        if (!result.IsOrderOfRepair && plan is { Steps.IsEmpty: false, Check: { } check })
        {
            yield return OfCheck(check);
            string becomes = settings.NewMaterial is { } material ? $"becomes {material.Name()}, and " : "";
            yield return Invariant(
                $"A strengthened pipe {becomes}has its repair rate multiplied by {settings.RepairFactor}."
            );
        }
        if (settings is { Measure: RetrofitMeasure.Beta, TargetBeta: null })
        {
            string after = plan is { Steps.IsEmpty: false }
                ? Invariant($", and {plan.MeasureAfter:F2} with the plan")
                : "";
            yield return Invariant($"The lowest first-order β is {result.MeasureBefore:F2}{after}.");
        }
        if (plan is not null)
            yield return plan.IsExhaustive
                ? "Every set was tried."
                : "It is the best that the search found, and a better one may exist.";
        yield return $"The hazard is {HazardSummary.Describe(result.Quake, !result.IsOrderOfRepair)}.";
        if (result.Realizations > 0)
            yield return OfRanking();
    }

    private string Finding()
    {
        if (result.Plan is not { } plan)
        {
            var best = result.Ranking.FirstOrDefault(pipe => pipe.IsClear);
            return best is null
                ? "no pipe has a benefit that can be told from none."
                : $"pipe {best.Id} gives {settings.Focus} the most for its cost.";
        }
        string purchase =
            $"{Numbers.Count(plan.Steps.Length, result.IsOrderOfRepair ? "element" : "pipe")} for {Fixed(plan.Cost, 0)}";
        if (result.TargetCheck is { } target)
            return OfTarget(target, plan.Steps.IsEmpty ? null : purchase);
        if (plan.Steps.IsEmpty || plan.Check is not { } check)
            return "the budget buys nothing that helps.";
        string doing = result.IsOrderOfRepair ? "mending" : "strengthening";
        double after = check.ServiceBefore + check.Gain.Mean;
        return $"{doing} {purchase} takes {ShareServed} from {Percent(check.ServiceBefore)} to {Percent(after)}.";
    }

    private static string OfTarget(TargetCheck check, string? purchase)
    {
        string betas = TargetReport.Betas(check);
        if (!check.IsReached)
            return $"{TargetReport.Shortfall(check, "plan")} The nearest gets {betas}, with {purchase ?? "no pipe"}.";
        return purchase is null
            ? $"the lowest β is {betas} already, so nothing needs strengthening."
            : $"strengthening {purchase} raises the lowest β to {betas}.";
    }

    private string OfCheck(PlanCheck check)
    {
        string realizations = Numbers.Count(check.Realizations, "fresh realization");
        var points = check.Gain.Times(100);
        return $"On {realizations}, each with the plan and without, {ShareServed} {When(result.Hour)} "
            + Invariant($"gains {points.Mean:F2} points (95% interval {points.Low:F2} to {points.High:F2}).");
    }

    private string OfRanking()
    {
        string realizations = Numbers.Count(result.Realizations, "realization");
        string pipes = Numbers.Count(result.Ranking.Length, "pipe");
        int clear = result.Ranking.Count(pipe => pipe.IsClear);
        return Invariant($"The ranking is from {realizations}, of which {result.Failed:N0} failed, ")
            + $"with a mean service of {Percent(result.MeasureBefore)}. "
            + Invariant($"For {clear:N0} of {pipes} the benefit stands clear of the sampling error.");
    }
}
