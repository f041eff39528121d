using EpaSharp.Files.Pages;
using EpaSharp.Studies.Quake;
using EpaSharp.Text;
using static EpaSharp.Files.Pages.PlainWords;
using static EpaSharp.Files.Pages.ReportBlocks;

namespace EpaSharp.Files.Quake;

/// <summary>What one junction lacks, with what the user has said of it.</summary>
/// <param name="Demand">In any unit.</param>
/// <param name="Loss">The mean share of that which is not met.</param>
/// <param name="Data">Null if nothing was said.</param>
internal readonly record struct PlaceLoss(double Demand, double Loss, JunctionData? Data);

/// <summary>The plain replies, and parts of them, that the pages of one earthquake, of scenarios and of a restoration share.</summary>
internal static class CommonReplies
{
    public const string WhoTitle = "Who has water";
    public const string WhyTitle = "Why service is lost";
    public const string SureTitle = "How sure it is";

    public const string RestoreStep = "To learn when water is back, ask for a study of the repairs (epasharp restore).";
    public const string RetrofitStep =
        "To set works against their cost, ask for a plan (epasharp retrofit --facilities-too).";

    /// <summary>A district that loses this share of what the worst does is hit about as hard.</summary>
    private const double AlikeShare = 0.8;

    /// <summary>A share whose interval reaches farther to either side is called rough.</summary>
    private const double RoughShare = 0.1;

    /// <summary>A smaller cause is not named.</summary>
    private const double NotableShare = 0.05;

    /// <summary>Those that are hit about as hard as the worst, which is first; null if all are.</summary>
    public static string[]? HardestHit(IReadOnlyList<(string Name, double Loss)> worstFirst)
    {
        var alike = worstFirst.TakeWhile(area => area.Loss >= AlikeShare * worstFirst[0].Loss).ToList();
        return alike.Count == worstFirst.Count ? null : [.. alike.Take(MaxNamed).Select(area => area.Name)];
    }

    public static string HitHardest(string[]? names) =>
        names is null
            ? "All districts are hit about as hard."
            : $"{Joined(names)} {(names.Length == 1 ? "is" : "are")} hit hardest.";

    /// <param name="areas">With the share of its demand that each lacks.</param>
    /// <param name="places">Every customer.</param>
    /// <param name="when">Opens a sentence, such as "After 6 hours".</param>
    public static Reply Who(IEnumerable<(string Name, double Loss)> areas, IReadOnlyList<PlaceLoss> places, string when)
    {
        var districts = areas.OrderByDescending(area => area.Loss).ToList();
        int affected = places.Count(place => place.Loss >= NoLoss);
        if (affected == 0)
            return new Reply(Reply.Who, "Nobody goes short.", []);
        if (districts.Count > 1 && districts[0].Loss >= NoLoss)
        {
            var worst = districts[0];
            var best = districts[^1];
            string range =
                Part(worst.Loss) == Part(best.Loss)
                    ? $"{when}, each lacks {Part(worst.Loss)} of the water it needs."
                    : $"{when}, {worst.Name} lacks {Part(worst.Loss)} of the water it needs; {best.Name} fares best, and lacks {Part(best.Loss)}.";
            return new Reply(Reply.Who, HitHardest(HardestHit(districts)), [range, .. OfCritical(places)])
            {
                SectionTitle = WhoTitle,
            };
        }
        double most = places.Max(place => place.Loss);
        int hard = places.Count(place => place.Loss >= most / 2);
        string gist =
            hard == places.Count
                ? "Every place that draws water is hit."
                : Invariant($"The loss falls hardest on {hard:N0} of the {places.Count:N0} places that draw water.");
        string worstPlace = $"{when}, the worst hit lacks {Part(most)} of the water it needs. The map shows where.";
        return new Reply(Reply.Who, gist, [worstPlace, .. OfCritical(places)])
        {
            SectionTitle = WhoTitle,
            NextStep = districts.Count == 0 ? "With `areas`, this names the districts." : null,
        };
    }

    /// <param name="causes">With their shares of the loss, the largest first. There is at least one.</param>
    /// <param name="more">Further sentences.</param>
    public static Reply Why(IReadOnlyList<CauseShare> causes, params IEnumerable<string> more)
    {
        var first = causes[0].Cause;
        double share = causes[0].Share.Mean;
        string gist = share switch
        {
            > 1 - NoLoss => $"All of the loss comes from {first.Name}.",
            > 0.5 => $"Mostly {first.Name}: {Part(share)} of the loss.",
            _ => $"The largest cause is {first.Name}: {Part(share)} of the loss.",
        };
        var next = causes.Skip(1).Take(MaxNamed - 1).Where(each => each.Share.Mean >= NotableShare).ToList();
        string[] others =
            next.Count == 0
                ? []
                :
                [
                    $"Next {(next.Count == 1 ? "is" : "are")} {Joined(next.Select(each => $"{each.Cause.Name} ({Part(each.Share.Mean)})"))}.",
                ];
        var lead = causes[0].Share;
        string[] doubt =
            lead.HalfWidth > RoughShare
                ? [$"The shares are rough: the first could be from {Part(lead.Low)} to {Part(lead.High)}."]
                : [];
        return new Reply(Reply.Why, gist, [.. others, .. doubt, .. more]) { SectionTitle = WhyTitle };
    }

    public static string BreaksAndLeaks(double breaks, double leaks)
    {
        static string Counted(double count, string noun) =>
            count is > 0 and < 9.5
                ? Invariant($"{count:0.#} {noun}{(Math.Round(count, 1) == 1 ? "" : "s")}")
                : Invariant($"{count:N0} {noun}s");
        return $"{Counted(breaks, "break")} and {Counted(leaks, "leak")}";
    }

    public static string LookFirstAt(string remedy) => $"Look first at {remedy}.";

    public static IEnumerable<string> OfUnverified(IReadOnlyCollection<UnverifiedValue> values)
    {
        if (values.Count > 0)
            yield return $"{Numbers.Count(values.Count, "assumption")} {(values.Count == 1 ? "has" : "have")} not been checked against a source.";
    }

    public static IEnumerable<string> OfFailures(long failed, long all)
    {
        if (failed > 0)
            yield return Invariant(
                $"{failed:N0} of {Simulations(all)} could not be worked out, and {(failed == 1 ? "is" : "are")} left out."
            );
    }

    /// <summary>What other treatments give for the figure that the page leads with, in the same words as that figure.</summary>
    public static string OfOtherTreatments(IEnumerable<string> figures)
    {
        string[] others = [.. figures];
        return others.Length switch
        {
            0 => "Only one way of calculating was tried, and another could differ.",
            1 => $"Another way of calculating gives {others[0]}.",
            _ => $"Other ways of calculating give {Joined(others.Distinct())}.",
        };
    }

    /// <summary>For when later hours rest on a treatment with fixed demands.</summary>
    public static Reply Rough(Reply sure) =>
        sure with
        {
            Sentences =
            [
                "The later hours are only a rough guide: this way of calculating misjudges how fast tanks empty.",
                .. sure.Sentences,
            ],
            NextStep = "For those hours, give `treatment` pressure-driven.",
        };

    public static Sentences UnverifiedBlock(IReadOnlyCollection<UnverifiedValue> values)
    {
        static string Item(UnverifiedValue value) =>
            value.Names.Count == 0 ? $"{value.Subject}." : $"{value.Subject}: {string.Join(", ", value.Names)}.";
        return new Sentences("Unverified values that this result used", values.Select(Item))
        {
            Note = values.Any(value => value.Names.Count > 0)
                ? "They were recalled without a source. `coefficient` replaces one by its name."
                : null,
        };
    }

    /// <summary>A row for each hour, and a column for each treatment.</summary>
    public static Block TreatmentBlock(IReadOnlyList<(string Treatment, double Hour, double Si)> cases)
    {
        const string Title = "How far the treatments differ";
        string[] treatments = [.. cases.Select(each => each.Treatment).Distinct()];
        if (treatments.Length == 1)
            return OneTreatment(treatments[0]);
        static string[] Row(IGrouping<double, (string Treatment, double Hour, double Si)> atHour)
        {
            double[] solved = [.. atHour.Select(each => each.Si).Where(double.IsFinite)];
            double spread = solved.Length > 1 ? solved.Max() - solved.Min() : double.NaN;
            return [Invariant($"{atHour.Key}"), .. atHour.Select(each => Share(each.Si)), Share(spread)];
        }
        return new Listing(Title, ["Hour", .. treatments, "Difference"], cases.GroupBy(each => each.Hour).Select(Row))
        {
            Note = "The mean share of demand served, on the same damage.",
        };
    }

    public static Sentences OneTreatment(string name) =>
        new Sentences(
            "How far the treatments differ",
            [
                $"Only {name} was run, so this study does not say. The choice can matter more than the sampling error: give `treatment` several to see.",
            ]
        );

    private static IEnumerable<string> OfCritical(IEnumerable<PlaceLoss> places)
    {
        var named = places
            .Where(place => place.Data?.CriticalName is not null)
            .OrderByDescending(place => place.Loss)
            .ToList();
        if (named.Count == 0)
            yield break;
        var worst = named.Where(place => place.Loss >= NoLoss).Take(MaxNamed).ToList();
        string Lack(PlaceLoss place, int i) =>
            $"{place.Data!.CriticalName} {(i == 0 ? "lacks " : "")}{Part(place.Loss)}";
        yield return worst.Count == 0
            ? "Every key site keeps its water."
            : $"Of the key sites, {Joined(worst.Select(Lack))}.";
    }
}
