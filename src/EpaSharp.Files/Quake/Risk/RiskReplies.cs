using EpaSharp.Files.Pages;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Risk;
using EpaSharp.Studies.Serviceability;
using EpaSharp.Text;
using static EpaSharp.Files.Pages.PlainWords;
using static EpaSharp.Files.Pages.ReportBlocks;

namespace EpaSharp.Files.Quake;

/// <summary>The first screen of the page of several scenarios, in no term of the method.</summary>
internal sealed class RiskReplies(RiskResult risk, ScenarioNotes notes)
{
    private static readonly string BadCut = Invariant($"more than {100 - RiskCase.BadCutPercent}% of the water supply");

    private readonly RiskCase headline = risk.Headline;
    private readonly RiskCase[] hours = risk.LeadingHours;
    private readonly int place = risk.Cases.IndexOf(risk.Headline);

    private bool IsSolved => !double.IsNaN(headline.Si.Mean);

    private bool HasLoss => 1 - headline.Si.Mean >= NoLoss;

    /// <summary>Whether the later hours rest on a treatment that the warnings advise against for them.</summary>
    private bool IsRough => hours[^1].Hour > 0 && !headline.Treatment.HasPressureDemand();

    private IReadOnlyList<CauseShare> Causes => headline.Causes?.Shares ?? [];

    public string Answer()
    {
        if (!IsSolved)
            return "This study has no answer: for some earthquake, the damaged network could not be worked out.";
        if (!IsRough)
            return $"{Capitalized(State(headline))}.";
        if (hours[0].Hour > 0)
            return $"By a rough guide only, {State(headline)}.";
        string later = headline == hours[0] ? "" : ", but it gets worse in the hours that follow";
        return $"{Capitalized(State(hours[0]))}{later}.";
    }

    public string Setting()
    {
        string earthquakes = Numbers.Count(risk.Scenarios.Length, "possible earthquake");
        string often = risk.AnnualRate is { } rate
            ? $" One or another of them comes about once in {RiskWords.Years(rate)} years."
            : "";
        return $"That is from {earthquakes}, with no repairs.{often}";
    }

    public IEnumerable<Reply> All() =>
        IsSolved
            ? [Who(), HowLong(), Why(), WhatToDo(), HowSure()]
            : [new Reply(Reply.WhatToDo, "Have the model checked.", ["Until then, the risk is not known."])];

    /// <summary>The share of its demand that each area lacks, as a mean over the earthquakes.</summary>
    public IEnumerable<(string Name, double Loss)> Areas(RiskCase each) =>
        Places(each)
            .Where(node => node.Data?.Area is not null && node.Demand > 0)
            .GroupBy(node => node.Data!.Area!)
            .Select(area => (area.Key, area.Sum(node => node.Demand * node.Loss) / area.Sum(node => node.Demand)));

    private static string State(RiskCase each)
    {
        string when = At(each.Hour);
        if (each.BadCut.ChanceBelow.Mean == 0)
            return $"none of the simulated earthquakes cuts {BadCut} {when}";
        return each.BadCut.AnnualRateBelow is { } rate
            ? $"about once in {RiskWords.Years(rate.Mean)} years, an earthquake cuts {BadCut} {when}"
            : $"there is a chance of {Part(each.BadCut.ChanceBelow.Mean)} that an earthquake cuts {BadCut} {when}";
    }

    private static string HowOften(RiskCase each) =>
        each.BadCut switch
        {
            { ChanceBelow.Mean: 0 } => "no such cut",
            { AnnualRateBelow: { } rate } => $"once in {RiskWords.Years(rate.Mean)} years",
            var cut => Part(cut.ChanceBelow.Mean),
        };

    private List<PlaceLoss> Places(RiskCase each) =>
        [
            .. each.Nodes.Select(node => new PlaceLoss(
                node.DemandLitresPerSecond,
                node.Loss.Mean,
                notes.Junctions.GetValueOrDefault(node.Id)
            )),
        ];

    private Reply Who() =>
        CommonReplies.Who(Areas(headline), Places(headline), $"In the average earthquake, {At(headline.Hour)}");

    private Reply HowLong()
    {
        var solved = hours.Where(each => !double.IsNaN(each.Si.Mean)).ToList();
        var named = solved.Where(each => each == solved[0] || each == headline || each == solved[^1]);
        string course = Joined(named.Select(each => $"{Part(1 - each.Si.Mean)} {At(each.Hour)}"));
        return new Reply(
            Reply.HowLong,
            "This study cannot say: it repairs nothing.",
            [$"Left alone, the share of the supply that the average earthquake cuts is {course}."]
        )
        {
            NextStep = CommonReplies.RestoreStep,
        };
    }

    private Reply Why()
    {
        if (!HasLoss)
            return new Reply(Reply.Why, "The network copes with the damage.", []);
        var worst = new ScenarioRanking(risk, place).Scenarios[0];
        string earthquake =
            $"Of the earthquakes, {worst.Name} adds most to the risk: {Part(worst.Cases[place].ShareOfLoss)} of it.";
        var causes = Causes;
        return causes.Count > 0
            ? CommonReplies.Why(causes, earthquake)
            : new Reply(Reply.Why, earthquake, ["The loss has not been divided among its causes."]);
    }

    private Reply WhatToDo()
    {
        if (!HasLoss)
            return new Reply(
                Reply.WhatToDo,
                "This result calls for no works.",
                ["Try heavier damage and later hours before relying on that."]
            );
        var reply = Causes switch
        {
            [{ Cause.Remedy: { } remedy }, ..] => new Reply(
                Reply.WhatToDo,
                CommonReplies.LookFirstAt(remedy),
                ["That is the largest cause. Costs are not weighed here."]
            ),
            [_, ..] => new Reply(
                Reply.WhatToDo,
                "First have the model checked.",
                ["No works would take the largest cause away."]
            ),
            _ => new Reply(Reply.WhatToDo, "This study does not rank any works.", []),
        };
        return reply with { NextStep = CommonReplies.RetrofitStep };
    }

    private Reply HowSure()
    {
        var others = risk.Cases.Where(each =>
            each.Hour == headline.Hour && each != headline && !double.IsNaN(each.Si.Mean)
        );
        long failed = risk.Scenarios.Sum(scenario => (long)scenario.Cases[place].Failed);
        string[] sentences =
        [
            .. CommonReplies.OfFailures(failed, risk.Scenarios.Sum(scenario => (long)scenario.Realizations)),
            CommonReplies.OfOtherTreatments(others.Select(HowOften)),
            .. CommonReplies.OfUnverified(notes.Unverified),
        ];
        var reply = new Reply(
            Reply.HowSure,
            $"{Range()}, if the model and the list of earthquakes are right.",
            sentences
        )
        {
            SectionTitle = CommonReplies.SureTitle,
        };
        return IsRough ? CommonReplies.Rough(reply) : reply;
    }

    private string Range()
    {
        var chance = headline.BadCut.ChanceBelow;
        string cut = $"such a cut {At(headline.Hour)}";
        if (chance.HalfWidth == 0)
            return "The figures are exact";
        if (headline.BadCut.AnnualRateBelow is not { } rate)
            return $"The chance of {cut} is very likely between {Part(chance.Low)} and {Part(chance.High)}";
        return rate.Low > 0
            ? $"{Capitalized(cut)} very likely comes once in {RiskWords.Years(rate.High)} to {RiskWords.Years(rate.Low)} years"
            : $"{Capitalized(cut)} very likely comes no more than once in {RiskWords.Years(rate.High)} years";
    }
}
