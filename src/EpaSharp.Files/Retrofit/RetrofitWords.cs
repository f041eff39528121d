using EpaSharp.Files.Pages;
using EpaSharp.Files.Reliability;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.MonteCarlo;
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

    public bool IsOfPersonDays => settings.Measure == RetrofitMeasure.PersonDays;

    /// <summary>What one line of the ranking is called.</summary>
    private string Noun => settings.RanksByPairs ? "candidate" : "pipe";

    private string ShareServed
    {
        get
        {
            string whose = settings.Focus.IsWholeSystem ? "" : $" for {settings.Focus}";
            return settings.Measure switch
            {
                RetrofitMeasure.Benefit => $"the share of demand served{whose}",
                RetrofitMeasure.PersonDays => $"the person-days without water{whose}",
                RetrofitMeasure.Population => $"the share of people who keep their pressure{whose}",
                _ => $"the share of demand that keeps its pressure{whose}",
            };
        }
    }

    /// <summary>In person-days, or in points of the share served.</summary>
    public string Gain(double gain) => IsOfPersonDays ? Fixed(gain, 0) : Fixed(100 * gain);

    public string RangeOfGain(Estimate gain) => $"{Gain(gain.Low)} to {Gain(gain.High)}";

    public string MeaningOfBenefit()
    {
        if (result.IsOrderOfRepair)
            return "The service that a repair adds to those before it.";
        if (settings.RanksByPairs)
            return $"The share of the {(IsOfPersonDays ? "person-days without water" : "lost service")} that this work alone would win back. "
                + "The same earthquakes are solved with all of it done and with none. A step's gain is what it adds to the steps before it.";
        return settings.Measure == RetrofitMeasure.Benefit
            ? "The share of the lost service that would be regained if that pipe alone were never damaged (Wang and Au)."
            : "What the measure gains when that pipe alone is strengthened (Chen, Li and Ye).";
    }

    /// <summary>
    /// A far worse hour than the one that was judged comes first, since the plan may be the wrong one for it.
    /// </summary>
    public string Answer()
    {
        if (IsOfPersonDays)
            return Capitalized(Finding());
        if (settings.Measure != RetrofitMeasure.Benefit)
            return $"{Capitalized(ReliabilityReport.OccasionOf(settings.Reliability))}, {Finding()}";
        var treatment = result.Quake.Treatments[0];
        if (result.WorseHour is not { } worse)
            return $"{Capitalized(Occasion(treatment, result.Hour))}, {Finding()}";
        return $"{Capitalized(Occasion(treatment, worse.Hour))}, {ShareServed} falls to about {Percent(worse.Served.Mean)}. "
            + $"{Capitalized(Noun)}s are judged {When(result.Hour)}, when {Finding()}";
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
                $"The share at {worse.Hour} h is with no plan{interval}. Give `at_hour` {worse.Hour} to plan for that hour."
            );
        }
        if (!result.IsOrderOfRepair && plan is { Steps.IsEmpty: false, Check: { } check })
        {
            yield return OfCheck(check);
            int unproven = plan.Steps.Count(step => step.Gain.Low <= 0);
            if (settings.RanksByPairs && unproven > 0)
                yield return Invariant(
                    $"For {unproven:N0} of its {Numbers.Count(plan.Steps.Length, "step")}, the gain of that step alone cannot be told from none."
                );
            string becomes = settings.NewMaterial is { } material ? $"becomes {material.Name()}, and " : "";
            if (plan.Steps.Any(step => step.Candidate.IsOfPipes))
                yield return Invariant(
                    $"A strengthened pipe {becomes}has its repair rate multiplied by {settings.RepairFactor}."
                );
        }
        if (IsOfPersonDays)
            yield return $"Service is restored with: {result.CaseName}.";
        foreach (string sentence in OfFacilities())
            yield return sentence;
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

    /// <summary>For those who must decide on a plan of whole works; none for other results.</summary>
    public Reply[] Replies(CandidateWords candidates)
    {
        if (!settings.RanksByPairs || result.Plan is not { Steps: [var first, ..], Check: { } check } plan)
            return [];
        string unit = IsOfPersonDays ? "person-days" : "points of service";
        string worth =
            $"That costs {Fixed(first.Cost, 0)}, and wins back {Gain(first.Gain.Mean)} of the plan's {Gain(check.Gain.Mean)} {unit}.";
        int proven = plan.Steps.Count(step => step.Gain.Low > 0);
        string sureness =
            check.Gain.Low > 0
                ? $"The plan wins back {RangeOfGain(check.Gain)} {unit}."
                : "The plan's gain cannot be told from none.";
        List<string> doubts =
        [
            $"It was tried on {Numbers.Count(check.Realizations, "simulated earthquake")} that played no part in choosing it.",
            Invariant(
                $"The gain is clear for {proven:N0} of its {Numbers.Count(plan.Steps.Length, "step")}, each taken alone."
            ),
        ];
        if (OfFacilities().Any())
            doubts.Add("Some costs, or how much the works would help, are placeholders.");
        return
        [
            new Reply(Reply.WhatToDo, $"{candidates.What(first.Candidate)}.", [worth]),
            new Reply(Reply.HowSure, sureness, doubts),
        ];
    }

    private string Finding()
    {
        if (result.Plan is not { } plan)
        {
            var best = result.Ranking.FirstOrDefault(pipe => pipe.IsClear);
            return best is null
                ? $"no {Noun} has a benefit that can be told from none."
                : $"{CandidateWords.NameOf(best.Candidate)} gives {settings.Focus} the most for its cost.";
        }
        string purchase = $"{Items(plan)} for {Fixed(plan.Cost, 0)}";
        if (result.TargetCheck is { } target)
            return OfTarget(target, plan.Steps.IsEmpty ? null : purchase);
        if (plan.Steps.IsEmpty || plan.Check is not { } check)
            return "the budget buys nothing that helps.";
        string doing = result.IsOrderOfRepair ? "mending" : "strengthening";
        string work = settings.WeighsFacilities ? $"{Works(plan)}, for {Fixed(plan.Cost, 0)}," : $"{doing} {purchase}";
        double after = check.ServiceBefore + (IsOfPersonDays ? -check.Gain.Mean : check.Gain.Mean);
        return $"{work} takes {ShareServed} from {Level(check.ServiceBefore)} to {Level(after)}.";
    }

    private string Level(double value) => IsOfPersonDays ? Fixed(value, 0) : Percent(value);

    /// <summary>A plan's pipes or groups, or the elements of an order of repair, counted.</summary>
    private string Items(RetrofitPlan plan)
    {
        if (result.IsOrderOfRepair)
            return Numbers.Count(plan.Steps.Length, "element");
        int count = plan.Steps.Count(step => step.Candidate.IsOfPipes);
        return settings.GroupingInUse switch
        {
            PipeGrouping.Mains => Numbers.Count(count, "main"),
            PipeGrouping.Areas => $"the pipes of {Numbers.Count(count, "area")}",
            PipeGrouping.Groups => $"{Numbers.Count(count, "group")} of pipes",
            _ => Numbers.Count(count, "pipe"),
        };
    }

    /// <summary>Such as "securing the pumping station of PU1, anchoring 2 tanks and strengthening 3 mains".</summary>
    private string Works(RetrofitPlan plan)
    {
        List<string> works = [];
        void Add(CandidateKind kind, string doing, string noun)
        {
            RankedCandidate[] chosen = [.. plan.Steps.Where(step => step.Kind == kind)];
            if (chosen.Length > 0)
                works.Add(
                    $"{doing} {(chosen is [var only] ? CandidateWords.NameOf(only.Candidate) : Numbers.Count(chosen.Length, noun))}"
                );
        }
        Add(CandidateKind.Pump, "securing", "pumping station");
        Add(CandidateKind.Generator, "adding", "generator");
        Add(CandidateKind.Tank, "anchoring", "tank");
        Add(CandidateKind.Reservoir, "securing", "reservoir");
        if (plan.Steps.Any(step => step.Candidate.IsOfPipes))
            works.Add($"strengthening {Items(plan)}");
        return works.Count == 1 ? works[0] : $"{string.Join(", ", works[..^1])} and {works[^1]}";
    }

    /// <summary>The placeholders that this ranking really rests on.</summary>
    private IEnumerable<string> OfFacilities()
    {
        Candidate[] weighed = [.. result.Ranking.Select(element => element.Candidate)];
        List<string> doubled = [.. weighed.Where(each => each.HasPlaceholderCurve).Select(each => each.Id)];
        if (doubled.Count > 0)
            yield return Invariant(
                $"Once secured, a facility stands {FacilityUpgrades.DefaultMedianFactor} times the shaking that it does now. "
            )
                + $"That is a placeholder for {Numbers.Few(doubled)}: give `median_factor`, or strengthened_median_g in the table of `facilities`.";
        static string PriceOf(Candidate each) =>
            $"{Fixed(each.Cost, 0)} for a {(each.Kind == CandidateKind.Pump ? "pumping station" : CandidateWords.KindOf(each))}";
        string[] prices = [.. weighed.Where(each => each.HasPlaceholderCost).Select(PriceOf).Distinct()];
        if (prices.Length > 0)
            yield return $"These costs are placeholders, and no prices: {string.Join("; ", prices)}. "
                + "Give cost and generator_cost in the table of `facilities` or `costs`.";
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
        if (IsOfPersonDays)
            return $"On {realizations}, each with the plan and without, it saves {Gain(check.Gain.Mean)} person-days "
                + $"(95% interval {RangeOfGain(check.Gain)}).";
        var points = check.Gain.Times(100);
        return $"On {realizations}, each with the plan and without, {ShareServed} {When(result.Hour)} "
            + Invariant($"gains {points.Mean:F2} points (95% interval {points.Low:F2} to {points.High:F2}).");
    }

    private string OfRanking()
    {
        string realizations = Numbers.Count(result.Realizations, "realization");
        string pipes = Numbers.Count(result.Ranking.Length, Noun);
        int clear = result.Ranking.Count(pipe => pipe.IsClear);
        return Invariant($"The ranking is from {realizations}, of which {result.Failed:N0} failed, ")
            + (
                IsOfPersonDays
                    ? $"with a mean of {Level(result.MeasureBefore)} person-days. "
                    : $"with a mean service of {Level(result.MeasureBefore)}. "
            )
            + Invariant($"For {clear:N0} of {pipes} the benefit stands clear of the sampling error.");
    }
}
