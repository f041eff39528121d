using EpaSharp.Files.Pages;
using EpaSharp.Files.Quake;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Restoration;
using EpaSharp.Studies.Serviceability;
using EpaSharp.Text;
using static EpaSharp.Files.Pages.PlainWords;
using static EpaSharp.Files.Restoration.RestorationWords;

namespace EpaSharp.Files.Restoration;

/// <summary>What a restoration's page knows beside its result.</summary>
/// <param name="Earthquake">In plain words that follow "of".</param>
/// <param name="Overlays">Under the network.</param>
/// <param name="Unverified">That the damage rests on.</param>
internal sealed record RestorationContext(
    string Earthquake,
    List<Overlay> Overlays,
    IReadOnlyList<UnverifiedValue> Unverified
)
{
    /// <summary>Null where they were not worked out.</summary>
    public OutageCauses? Causes { get; init; }

    /// <summary>The name of the one scenario that the page is of, if it is one of several.</summary>
    public string? Scenario { get; init; }
}

/// <summary>The first screen of a restoration's page, in no term of the method. It is about the first case.</summary>
internal sealed class RestorationReplies(
    RestorationResult result,
    RestorationRiskResult? risk,
    RestorationContext context,
    bool areCrewsGiven
)
{
    public const string WhoTitle = "Who is without water";
    public const string HowLongTitle = "How long, and what it takes";

    /// <summary>Fewer realizations say too little of the slowest tenth.</summary>
    private const int MinForSpread = 10;

    /// <summary>A shorter outage is said as none.</summary>
    private const double LeastHours = 0.05;

    /// <summary>Another case is worth naming if it loses less than this share of what the first does.</summary>
    private const double NotablyLess = 0.95;

    private readonly RestorationCase headline = result.Headline;
    private readonly long count = risk?.Scenarios.Sum(each => (long)each.Realizations)
        ?? result.Headline.Realizations.Count;

    public IReadOnlyList<UnverifiedValue> Unverified =>
        headline.Workforce is not null && result.Settings.SearchHour == new RestorationSettings().SearchHour
            ? [.. context.Unverified, new UnverifiedValue("How soon a search finds hidden leaks (`search_hour`)", [])]
            : context.Unverified;

    private bool IsSolved => !double.IsNaN(headline.ResilienceLossHours.Mean);

    private bool IsMean => count > 1;

    private string OnAverage => IsMean ? " on average" : "";

    private bool StaysUp => headline.HoursTo95 is { Unreached: 0, Hours.Mean: 0 };

    public string Answer()
    {
        var time = headline.HoursTo95;
        if (!IsSolved)
            return "This study has no answer: the damaged network could not be worked out.";
        string work = $"With {WorkOf(headline)}";
        string among = IsMean ? Invariant($", in {time.Unreached:N0} of {Simulations(count)}") : "";
        if (time.Unreached > 0)
            return $"{work}, service is not back to 95% of normal when the study ends{among}.";
        return StaysUp
            ? $"{work}, service never falls below 95% of normal."
            : $"{work}, service is back to 95% of normal after {Duration(time)}{OnAverage}.";
    }

    public string Setting()
    {
        if (IsMean)
            return $"That is from {Simulations(count)} of {context.Earthquake}, and of the repairs that follow.";
        return $"That is {(result.IsExact ? "the effect" : "a single simulation")} of {context.Earthquake}, and of the repairs that follow.";
    }

    public IEnumerable<Reply> All() =>
        IsSolved
            ? [Who(), HowLong(), Why(), WhatToDo(), HowSure()]
            :
            [
                new Reply(
                    Reply.WhatToDo,
                    "Have the model checked.",
                    ["Until then, nothing can be said of who loses water, for how long or why."]
                ),
            ];

    private static string WorkOf(RestorationCase found) =>
        found.Workforce is { } workforce
            ? Numbers.Count(workforce.Crews.Count, "crew")
            : "the repairs that were listed";

    private Reply Who()
    {
        var places = headline
            .Nodes.Where(node => node.HoursWithoutWater.Mean >= LeastHours)
            .OrderByDescending(node => node.HoursWithoutWater.Mean)
            .ToList();
        if (places.Count == 0)
            return new Reply(
                Reply.Who,
                "Nobody is without water for more than minutes.",
                ["That is, with half their usual supply or less."]
            );
        var districts = headline
            .Areas.Select(area => (area.Name, Loss: area.HoursWithoutWater.Mean))
            .OrderByDescending(area => area.Loss)
            .ToList();
        List<string> sentences = [];
        string gist;
        if (districts.Count > 1)
        {
            gist = CommonReplies.HitHardest(CommonReplies.HardestHit(districts));
            sentences.Add(
                $"{districts[0].Name} is without water for {Duration(districts[0].Loss)}{OnAverage}; {districts[^1].Name} fares best, with {Duration(districts[^1].Loss)}."
            );
        }
        else
        {
            int hard = places.Count(node => node.HoursWithoutWater.Mean >= places[0].HoursWithoutWater.Mean / 2);
            gist =
                hard == headline.Nodes.Count
                    ? "Every place that draws water is hit."
                    : Invariant(
                        $"The outage falls hardest on {hard:N0} of the {headline.Nodes.Count:N0} places that draw water."
                    );
            sentences.Add(
                $"The worst hit is without water for {Duration(places[0].HoursWithoutWater.Mean)}{OnAverage}. The map shows where."
            );
        }
        var named = places.Where(node => node.CriticalName is not null).Take(MaxNamed).ToList();
        string Wait(NodeOutage node, int i) =>
            $"{node.CriticalName} {(i == 0 ? "goes without " : "")}for {Duration(node.HoursWithoutWater.Mean)}";
        if (named.Count > 0)
            sentences.Add($"Of the key sites, {Joined(named.Select(Wait))}.");
        return new Reply(Reply.Who, gist, sentences) { SectionTitle = WhoTitle };
    }

    private Reply HowLong()
    {
        List<string> sentences = [];
        if (headline.Curve.MinBy(point => Math.Round(point.Si.Mean, 3)) is { Si.Mean: < QuakeStudy.FullService } lowest)
        {
            string when = lowest.Hour == 0 ? "at once" : $"after {Duration(lowest.Hour)}";
            sentences.Add($"At the worst, {when}, {Part(1 - lowest.Si.Mean)} of the supply is lost{OnAverage}.");
        }
        var last = headline.HoursToLastRepair;
        if (last.Unreached > 0)
            sentences.Add(
                $"Some damage is {(IsMean ? "at times " : "")}still unrepaired when the study ends, so the true outages may be longer."
            );
        else if (last.Hours.Mean > 0)
            sentences.Add($"The last repair is done after {Duration(last)}{OnAverage}.");
        return new Reply(Reply.HowLong, Time(), sentences) { SectionTitle = HowLongTitle };
    }

    private string Time()
    {
        var time = headline.HoursTo95;
        if (StaysUp)
            return "The network as a whole has no outage.";
        if (time.Unreached > 0)
            return $"For {Duration(time)}{OnAverage}: the study ends too soon to say more.";
        double[] sorted =
        [
            .. headline.Realizations.Where(each => each.Failure is null).Select(each => each.HoursTo95!.Value).Order(),
        ];
        if (sorted.Length < MinForSpread)
            return $"{Duration(time)}{OnAverage}, until nearly all supply is back.";
        double Within(double share) => sorted[(int)Math.Ceiling(share * sorted.Length) - 1];
        if (Within(0.9) == 0)
            return "Nine times in ten, service never falls below 95%.";
        string half =
            Within(0.5) == 0
                ? "half the time it never falls below 95%"
                : $"half the time within {Duration(Within(0.5))}";
        return $"Nine times in ten, service is back within {Duration(Within(0.9))}; {half}.";
    }

    private Reply Why()
    {
        List<string> known = [];
        double breaks = headline.Replacements.Mean;
        if (breaks + headline.Clamps.Mean > 0)
            known.Add($"Crews mend {CommonReplies.BreaksAndLeaks(breaks, headline.Clamps.Mean)}{OnAverage}.");
        if (result.Settings.PowerOutage is not null)
            known.Add("Pumps also lose their power for a time, which no share here includes.");
        if (context.Causes is { } causes)
        {
            string basis = $"That is {At(Math.Round(causes.Hour, 1))}, before any repair.";
            return CommonReplies.Why(causes.Shares, [basis, .. known]);
        }
        if (risk is not null && headline.ResilienceLossHours.Mean > 0)
        {
            static double LossOf(ScenarioRestoration each) =>
                each.Share * each.Result.Headline.ResilienceLossHours.Mean;
            var worst = risk.Scenarios.MaxBy(LossOf)!;
            string part = Part(LossOf(worst) / headline.ResilienceLossHours.Mean);
            return new Reply(
                Reply.Why,
                $"Of the earthquakes, {worst.Name} adds most to the risk: {part} of it.",
                known
            );
        }
        bool hasLoss = headline.Curve.Any(point => point.Si.Mean < QuakeStudy.FullService);
        return new Reply(
            Reply.Why,
            hasLoss ? "The loss has not been divided among its causes." : "The network copes with the damage.",
            known
        );
    }

    private Reply WhatToDo()
    {
        const string CrewsStep = "Give `crews` several sizes, to see what more of them gain.";
        var alike = result
            .Cases.Where(each => each.Treatment == headline.Treatment && !double.IsNaN(each.ResilienceLossHours.Mean))
            .ToList();
        var best = alike.MinBy(each => each.ResilienceLossHours.Mean)!;
        double ratio = best.ResilienceLossHours.Mean / headline.ResilienceLossHours.Mean;
        List<string> steps = [];
        if (context.Causes?.Shares[0].Cause.Remedy is { } remedy)
            steps.Add($"Beforehand, look first at {remedy}.");
        if (ratio < NotablyLess)
            steps.Add(
                $"With {Difference(best)}, {Part(1 - ratio)} less supply is lost, and 95% is back after {Duration(best.HoursTo95)}{OnAverage}."
            );
        else if (alike.Count > 1)
            steps.Add("None of the other plans of repair that were tried does much better.");
        if (headline.ResilienceLossHours.Mean < NoLoss)
            return new Reply(
                Reply.WhatToDo,
                "This result calls for no works.",
                ["Try heavier damage before relying on that."]
            );
        if (steps.Count == 0)
            steps.Add("This study compares no measures.");
        return new Reply(Reply.WhatToDo, steps[0], steps[1..])
        {
            NextStep = alike.Count > 1 ? CommonReplies.RetrofitStep : $"{CrewsStep} {CommonReplies.RetrofitStep}",
        };
    }

    /// <summary>What sets a case apart from the first, in words that follow "With".</summary>
    private string Difference(RestorationCase other)
    {
        bool hasOtherOrder = other.Policy != headline.Policy;
        if (other.Workforce == headline.Workforce)
            return "another order of repairs";
        string crews =
            WorkOf(other) == WorkOf(headline) ? "the other crews that were tried" : $"the plan of {WorkOf(other)}";
        return hasOtherOrder ? $"{crews} and another order of repairs" : crews;
    }

    private Reply HowSure()
    {
        var others = result.Cases.Where(each =>
            each.Treatment != headline.Treatment
            && each.Workforce == headline.Workforce
            && each.Policy == headline.Policy
            && !double.IsNaN(each.ResilienceLossHours.Mean)
        );
        List<string> sentences = result.IsComplete ? [] : [Range()];
        sentences.AddRange(CommonReplies.OfFailures(headline.Failed, count));
        if (!areCrewsGiven && headline.Workforce is not null)
            sentences.Add("The number of crews is only a guess from the length of the pipes.");
        if (!headline.Treatment.HasPressureDemand())
            sentences.Add(
                "This way of calculating misjudges how fast tanks empty, so the times are only a rough guide."
            );
        sentences.Add(CommonReplies.OfOtherTreatments(others.Select(each => Duration(each.HoursTo95))));
        sentences.AddRange(CommonReplies.OfUnverified(Unverified));
        string gist = result.IsComplete ? Range() : "The study is unfinished, so every figure here is provisional.";
        return new Reply(Reply.HowSure, gist, sentences) { SectionTitle = CommonReplies.SureTitle };
    }

    private string Range()
    {
        var time = headline.HoursTo95;
        if (time.Unreached > 0)
            return "The time is only the least that it can be.";
        if (result.IsExact)
            return "Chance plays no part: the times hold if the model is right.";
        if (!IsMean)
            return "One simulation says little: another could be far from it.";
        return double.IsFinite(time.Hours.High) && !StaysUp
            ? $"The average time is very likely between {Duration(time.Hours.Low)} and {Duration(time.Hours.High)}, if the model is right."
            : "No range can be given: an outcome worse than those simulated may have been missed.";
    }
}
