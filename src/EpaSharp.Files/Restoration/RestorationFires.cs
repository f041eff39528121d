using System.Text.Json.Nodes;
using EpaSharp.Files.Definitions;
using EpaSharp.Files.Pages;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Restoration;
using static EpaSharp.Files.Pages.ReportBlocks;

namespace EpaSharp.Files.Restoration;

/// <summary>What the fires of a restoration get and cost, for its page, its summary and the terminal.</summary>
internal static class RestorationFires
{
    /// <summary>More lines than this cannot be told apart.</summary>
    private const int MaxLines = 6;

    /// <summary>In hours: a smaller loss does not show in two decimals.</summary>
    private const double NotableLoss = 0.005;

    /// <summary>Those that are known, and can be more than 0.</summary>
    public static IEnumerable<FireEffect> Effects(RestorationCase found, RestorationResult result) =>
        found.FireEffects.Where(each => each.IsReached && CaseFigures.Applies(each.Measure, result));

    /// <summary>Of a case with fires.</summary>
    public static JsonObject Summary(RestorationCase found, RestorationResult result)
    {
        var summary = new JsonObject { ["count"] = AtEnd(found).Count() };
        foreach (var effect in Effects(found, result))
        {
            summary[$"{effect.Measure.Column}_without_fires"] = Json.Number(effect.WithoutFires);
            summary[$"{effect.Measure.Column}_added"] = Json.Number(effect.Added.Mean);
        }
        return summary;
    }

    /// <summary>What the fires cost everyone else. Empty with no fires.</summary>
    public static IEnumerable<string> Sentences(RestorationCase found, RestorationResult result)
    {
        if (found.ResilienceLossHoursFromFires is not { } added)
            yield break;
        if (Math.Abs(added.Mean) < NotableLoss)
        {
            yield return "Without the fires, the resilience loss would be about the same.";
            yield break;
        }
        double loss = found.ResilienceLossHours.Mean;
        string ofPeople = "";
        if (Effects(found, result).FirstOrDefault(each => each.Measure == RestorationMeasure.PersonDays) is { } days)
            ofPeople = Invariant(
                $", and the person-days without water {days.WithoutFires:N0} in place of {found.PersonDaysWithoutWater.Mean:N0}"
            );
        yield return Invariant(
            $"Without the fires, the resilience loss would be {loss - added.Mean:N2} h in place of {loss:N2}{ofPeople}."
        );
    }

    /// <summary>It has no rows if there are no fires.</summary>
    public static Listing Outcomes(RestorationCase found)
    {
        static string[] Row(FireService each) =>
            [
                each.Fire.Id,
                each.Fire.Name ?? "",
                Fixed(each.Fire.StartHour, 1),
                Fixed(each.Fire.VolumeCubicMetres ?? double.NaN, 0),
                Fixed(each.DeliveredCubicMetres.Mean, 0),
                Share(each.PutOutShare),
                Fixed(each.MeanHourPutOut, 1),
            ];
        double hour = found.Fires.Select(each => each.Hour).LastOrDefault();
        return new Listing(
            Invariant($"The fires by hour {hour:0.##}"),
            ["Hydrant", "Name", "Starts, h", "Needs, m³", "Has had, m³", "Put out", "Mean hour out"],
            AtEnd(found)
                .OrderBy(each => each.PutOutShare)
                .ThenByDescending(each => each.MeanHourPutOut)
                .Take(MaxRows)
                .Select(Row),
            HasIds: true
        );
    }

    /// <summary>Of one case; empty with no fires.</summary>
    public static IEnumerable<Block> Blocks(RestorationCase found, RestorationResult result)
    {
        if (found.Fires.Count == 0)
            yield break;
        const string Key = "A fire is put out when it has had the water that it needs. Put out is the chance of that.";
        yield return new Sentences("What the fires take", [.. Sentences(found, result), Key]);
        yield return Outcomes(found);
        int count = AtEnd(found).Count();
        Series LineOf(FireService[] course) =>
            Band(course[0].Fire.Label, Mark.Line, course.Select(each => (each.Hour, each.FlowLitresPerSecond)));
        var lines = found
            .Fires.Index()
            .GroupBy(each => each.Index % count, each => each.Item)
            .OrderByDescending(course => course.First().Fire.FlowLitresPerSecond)
            .Take(MaxLines)
            .Select(course => LineOf([.. course]));
        string title = count > MaxLines ? "The flow to the largest fires" : "The flow to each fire";
        if (found.Fires.Count > count)
            yield return new Chart(title, "Hours after the earthquake", "Mean flow, L/s", [.. lines]);
    }

    private static IEnumerable<FireService> AtEnd(RestorationCase found) =>
        found.Fires.Where(each => each.Hour == found.Fires[^1].Hour);
}
