using EpaSharp.Files.Pages;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Serviceability;
using EpaSharp.Text;
using static EpaSharp.Files.Pages.PlainWords;
using static EpaSharp.Files.Pages.ReportBlocks;

namespace EpaSharp.Files.Quake;

/// <summary>The first screen of an earthquake study's page, in no term of the method. It is about the case that the study leads with.</summary>
internal sealed class QuakeReplies(QuakeResult result, IReadOnlyList<UnverifiedValue> unverified)
{
    /// <summary>Fewer realizations say too little of the worst tenth.</summary>
    private const int MinForSpread = 20;

    private const double NearlyAll = 0.95;

    /// <summary>A tank that runs dry more seldom is not named.</summary>
    private const double NotableChance = 0.05;

    private readonly ServiceResult headline = result.Headline;
    private readonly ServiceResult[] hours = result.LeadingHours;
    private readonly int count = result.Service.Realizations.Count;

    private bool IsSolved => !double.IsNaN(headline.Si.Mean);

    private bool IsMean => count > 1;

    private bool HasLoss => hours.Any(each => LossOf(each) >= NoLoss);

    /// <summary>Whether the later hours rest on a treatment that the warnings advise against for them.</summary>
    private bool IsRough => hours[^1].Hour > 0 && !headline.Treatment.HasPressureDemand();

    private string Blow => result.Hazard.IsCertain ? "damage" : "earthquake";

    /// <summary>In words that follow "of", such as "a magnitude 7.0 earthquake".</summary>
    public static string Earthquake(HazardSummary hazard) =>
        hazard.Settings switch
        {
            _ when hazard.IsCertain || hazard.Settings.Replay is not null => "the damage that was given",
            { Earthquake.Shaking: Rupture rupture } => Invariant($"a magnitude {rupture.Magnitude:0.0#} earthquake"),
            { Earthquake.Shaking: not null } => "an earthquake whose shaking was given on a map",
            { Earthquake.Pgv: not null } => "an earthquake that shakes the whole network alike",
            _ => "an earthquake with an assumed rate of damage",
        };

    public string Answer()
    {
        if (!IsSolved)
            return "This study has no answer: the damaged network could not be worked out.";
        if (!IsRough)
            return $"{Capitalized(After(headline.Hour, Blow))}, {State(headline)}.";
        if (hours[0].Hour > 0)
            return $"By a rough guide only, {State(headline)} {After(headline.Hour, Blow)}.";
        string later = headline == hours[0] ? "" : ", but it gets worse in the hours that follow";
        return $"{Capitalized(After(0, Blow))}, {State(hours[0])}{later}.";
    }

    public string Setting()
    {
        string earthquake = Earthquake(result.Hazard);
        if (!IsSolved)
            return $"It is a study of {earthquake}.";
        if (result.Hazard.IsCertain)
            return $"That is the effect of {earthquake}, with no repairs.";
        if (!IsMean)
            return $"That is a single simulation of {earthquake}, with no repairs.";
        double[] losses = WorstFirst(IsRough ? hours[0] : headline);
        string average = $"That is the average of {Simulations(losses.Length)} of {earthquake}, with no repairs.";
        if (Tenths(losses) is not { Worst: >= NoLoss } tenths)
            return average;
        if (tenths.Worst < NearlyAll)
            return $"{average} In the worst tenth of them, {Part(tenths.Worst)} or more of the supply is lost.";
        double often = (double)losses.Count(loss => loss >= NearlyAll) / losses.Length;
        return $"{average} In {Part(often)} of them, all or nearly all supply is lost.";
    }

    public IEnumerable<Reply> All()
    {
        if (IsSolved)
            return [Who(), HowLong(), Why(), WhatToDo(), HowSure()];
        return
        [
            new Reply(
                Reply.WhatToDo,
                "Have the model checked.",
                ["Until then, nothing can be said of who loses water, for how long or why."]
            )
            {
                NextStep = "realizations.csv says why each simulation failed.",
            },
        ];
    }

    private static double LossOf(ServiceResult service) => 1 - service.Si.Mean;

    /// <summary>The losses of its solved realizations.</summary>
    private static double[] WorstFirst(ServiceResult service) =>
        [.. service.Realizations.Where(each => each.Failure is null).Select(each => 1 - each.Si).OrderDescending()];

    /// <summary>The losses at which the mildest and the worst tenth begin; null if there are too few to tell.</summary>
    private static (double Mildest, double Worst)? Tenths(double[] worstFirst)
    {
        if (worstFirst.Length < MinForSpread)
            return null;
        int tenth = (worstFirst.Length - 1) / 10;
        return (worstFirst[^(tenth + 1)], worstFirst[tenth]);
    }

    private bool IsInPeople(ServiceResult service) => result.Population > 0 && service.PeopleWithoutWater.Mean >= 1;

    private string State(ServiceResult service)
    {
        if (LossOf(service) < NoLoss)
            return LossOf(service) < 1e-6 ? "everyone has water" : "nearly everyone has water";
        if (!IsInPeople(service))
            return $"customers lack {Part(LossOf(service))} of the water they need";
        double people = Math.Min(result.Population, Numbers.RoundToDigits(service.PeopleWithoutWater.Mean, 2));
        return Invariant($"about {people:N0} of {result.Population:N0} people are without water");
    }

    private Reply Who() =>
        CommonReplies.Who(
            headline.Areas.Select(area => (area.Name, 1 - area.Si.Mean)),
            [
                .. headline.Nodes.Select(node => new PlaceLoss(
                    node.DemandLitresPerSecond,
                    1 - node.Serviceability.Mean,
                    node.Data
                )),
            ],
            Capitalized(At(headline.Hour))
        );

    private Reply HowLong()
    {
        var solved = hours.Where(each => !double.IsNaN(each.Si.Mean)).ToList();
        var last = solved[^1];
        if (!HasLoss)
        {
            string until =
                last.Hour == 0 ? "Only the first moment was studied" : $"Nothing after {Hours(last.Hour)} was studied";
            return new Reply(
                Reply.HowLong,
                "No outage was found.",
                [$"{until}. Water can still run out later, as tanks drain."]
            );
        }
        const string Gist = "This study cannot say: it repairs nothing.";
        if (solved.Count == 1)
        {
            string only = $"It looks only at the moment {After(last.Hour, Blow)}.";
            return new Reply(Reply.HowLong, Gist, [only, .. DryTank(last)]) { NextStep = CommonReplies.RestoreStep };
        }
        var worst = WorstHour.Of(solved, each => each.Si.Mean);
        var named = solved.Where(each => each == solved[0] || each == worst || each == last);
        string course = Joined(named.Select(each => $"{Part(LossOf(each))} {At(each.Hour)}"));
        return new Reply(
            Reply.HowLong,
            Gist,
            [$"Left alone, the share of the supply that is lost is {course}.", .. DryTank(last)]
        )
        {
            NextStep = CommonReplies.RestoreStep,
        };
    }

    private IEnumerable<string> DryTank(ServiceResult service)
    {
        if (service.Tanks.MaxBy(tank => tank.DryShare.Mean) is not { DryShare.Mean: >= NotableChance } tank)
            yield break;
        string often = IsMean ? $" by then in {Part(tank.DryShare.Mean)} of the simulations, on average" : "";
        double hour = Math.Round(tank.MeanDryHour, tank.MeanDryHour < 2 ? 1 : 0);
        yield return $"Tank {tank.Id} runs dry{often} {At(hour)}.";
    }

    private Reply Why()
    {
        string damage =
            $"The pipes have {CommonReplies.BreaksAndLeaks(result.MeanBreaks, result.MeanLeaks)}{(IsMean ? " on average" : "")}.";
        if (LossOf(headline) < NoLoss)
            return new Reply(Reply.Why, "The network copes with the damage.", [damage]);
        if (headline.Causes is { Shares.IsEmpty: false } causes)
            return CommonReplies.Why(causes.Shares, []);
        List<string> known = [damage];
        if (
            result.Facilities.MaxBy(each => each.FailureProbability) is { FailureProbability: >= NotableChance } weakest
        )
            known.Add(
                $"Of the tanks and pumps, {weakest.Id} is likeliest to fail, with a chance of {Part(weakest.FailureProbability)}."
            );
        if (headline.IntactSi < QuakeStudy.FullService)
            known.Add($"Even undamaged, the network lacks {Part(1 - headline.IntactSi)}.");
        return new Reply(Reply.Why, "The loss has not been divided among its causes.", known)
        {
            NextStep = "A finished study does that, unless `cause_sample` is 0.",
        };
    }

    private Reply WhatToDo()
    {
        if (LossOf(headline) < NoLoss)
            return new Reply(
                Reply.WhatToDo,
                "This result calls for no works.",
                ["Try heavier damage and later hours before relying on that."]
            );
        var shares = headline.Causes?.Shares ?? [];
        if (shares is [{ Cause.Kind: CauseKind.Intact }, ..])
            return new Reply(
                Reply.WhatToDo,
                "First have the model checked.",
                ["It is short of water even with no damage."]
            );
        var remedies = shares.Where(each => each.Cause.Remedy is not null).ToList();
        // The cause with the largest share need not be the one whose removal gains most, as where two each cut the same supply.
        var best = remedies.Where(each => each.SiRegained is not null).MaxBy(each => each.SiRegained!.Value.Mean)
            ?? remedies.FirstOrDefault();
        if (best is null)
            return new Reply(Reply.WhatToDo, "This study does not rank any works.", [])
            {
                NextStep = CommonReplies.RetrofitStep,
            };
        if (best.SiRegained is { Mean: < NoLoss })
        {
            return new Reply(
                Reply.WhatToDo,
                "No single measure is enough.",
                ["Without any one of the main causes, the others still cut off as much."]
            )
            {
                NextStep = CommonReplies.RetrofitStep,
            };
        }
        List<string> gain = [];
        if (best.SiRegained is { } regained)
        {
            double left = Math.Max(0, LossOf(headline) - regained.Mean);
            gain.Add(
                $"With that cause wholly gone, the loss {At(headline.Hour)} would fall from {Part(LossOf(headline))} to {(IsMean && left >= LeastSaid ? "about " : "")}{Part(left)}."
            );
            if (left >= LeastSaid)
                gain.Add("Other causes would still cost the rest.");
        }
        if (RestsOnUnverifiedCurve(best.Cause))
            gain.Add("How easily it fails is an unchecked assumption: have it surveyed first.");
        return new Reply(
            Reply.WhatToDo,
            CommonReplies.LookFirstAt(best.Cause.Remedy!),
            [.. gain, "Costs are not weighed here."]
        )
        {
            NextStep = CommonReplies.RetrofitStep,
        };
    }

    private bool RestsOnUnverifiedCurve(LossCause cause)
    {
        var facility = result.Facilities.FirstOrDefault(each => each.Id == cause.Id);
        if (cause.Kind != CauseKind.Facility || facility?.Fragility is not { } curve)
            return false;
        return unverified.Any(value => value.Names.Contains($"fragility.{curve}.median"));
    }

    /// <summary>The interval is of the mean, which readers take for a forecast of the one earthquake that they will get.</summary>
    private IEnumerable<string> OfOneEarthquake()
    {
        if (Tenths(WorstFirst(headline)) is not { } tenths)
            yield break;
        string least = Part(tenths.Mildest);
        string most = Part(tenths.Worst);
        if (least != most)
            yield return $"Any one earthquake can be far from that: 8 in 10 lose from {least} to {most}.";
    }

    /// <summary>A treatment that does not suit the hour is no comfort when it agrees.</summary>
    private string OfOtherTreatments()
    {
        ServiceResult[] others =
        [
            .. result.Cases.Where(each =>
                each.Hour == headline.Hour && each != headline && !double.IsNaN(each.Si.Mean)
            ),
        ];
        var suited = Array.FindAll(others, each => each.Hour == 0 || IsRough || each.Treatment.HasPressureDemand());
        return suited.Length == 0 && others.Length > 0
            ? "Only one way of calculating that suits this hour was tried."
            : CommonReplies.OfOtherTreatments(suited.Select(each => Part(LossOf(each))));
    }

    private Reply HowSure()
    {
        string[] sentences =
        [
            .. result.IsComplete ? Array.Empty<string>() : [Range()],
            .. CommonReplies.OfFailures(headline.Failed, count),
            .. OfOneEarthquake(),
            OfOtherTreatments(),
            .. CommonReplies.OfUnverified(unverified),
        ];
        string gist = result.IsComplete ? Range() : "The study is unfinished, so every figure here is provisional.";
        var reply = new Reply(Reply.HowSure, gist, sentences) { SectionTitle = CommonReplies.SureTitle };
        return IsRough ? CommonReplies.Rough(reply) : reply;
    }

    private string Range()
    {
        string loss = $"loss {At(headline.Hour)}";
        if (result.Hazard.IsCertain)
            return $"Chance plays no part: the {loss} is {Part(LossOf(headline))}, if the model is right.";
        if (!IsMean)
            return $"One simulation says little: another could be far from its loss of {Part(LossOf(headline))}.";
        string low = Part(1 - headline.Si.High);
        string high = Part(1 - headline.Si.Low);
        string range = low == high ? $"close to {low}" : $"between {low} and {high}";
        return $"The average {loss} is very likely {range}, if the model is right.";
    }
}
