using System.Text.Json.Nodes;
using EpaSharp.Files.Definitions;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Maps;
using EpaSharp.Files.Pages;
using EpaSharp.Files.Quake;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Restoration;
using EpaSharp.Studies.Serviceability;
using static EpaSharp.Files.Pages.ReportBlocks;

namespace EpaSharp.Files.Restoration;

/// <summary>The page, the GIS files and the closing lines of a restoration. Each case on each day is a frame of the map.</summary>
/// <param name="result">Of one earthquake, or the mean of several.</param>
/// <param name="risk">Null for one earthquake.</param>
/// <param name="areCrewsGiven">If not, their number is the default.</param>
internal sealed class RestorationReport(RestorationResult result, RestorationRiskResult? risk, bool areCrewsGiven)
{
    private readonly RestorationWords words = new(result, risk);
    private readonly RestorationListings listings = new(result);
    private readonly string[] names = CaseNames.Of(result);

    private IEnumerable<string> Assumptions => [.. result.Assumptions, words.Method()];

    public void WritePage(ResultFolder folder, NetworkMap map, JsonObject summary, RestorationContext context)
    {
        var replies = new RestorationReplies(result, risk, context, areCrewsGiven);
        string kind = result.IsComplete ? "Restoration study" : "INCOMPLETE restoration study";
        var page = new Page(
            kind,
            PageWriter.TitleOf(map.Model) + (context.Scenario is null ? "" : $" · {context.Scenario}"),
            replies.Answer()
        )
        {
            Setting = replies.Setting(),
        };
        page.Replies.AddRange(replies.All());
        page.Details.AddRange([words.Answer(), .. words.DefaultCrews(areCrewsGiven), .. words.Findings()]);
        if (summary["earthquake"] is { } hazard)
            page.Details.Add($"The hazard is {hazard}.");
        page.Details.AddRange(words.Certainty());
        page.Warnings.AddRange(result.Warnings);
        page.Lead.AddRange(new RestorationCharts(result).Curves());
        AddMap(page, map);
        page.Overlays.AddRange(context.Overlays);
        page.Sections.AddRange(Sections(context.Causes, replies.Unverified));
        page.Sections.Add(InputsSection(summary) with { Title = "Inputs" });
        PageWriter.Write(folder, page, map);
    }

    public void WriteMapFiles(ResultFolder folder, NetworkMap map)
    {
        Property Of(string name, RestorationCase found, Func<NodeOutage, double> value) =>
            new Property(name, ByNode(map, found, found.Nodes.Select(value)));
        var headline = result.Headline;
        Property[] ofNodes =
        [
            Of("hours_without_water", headline, node => node.HoursWithoutWater.Mean),
            Of("ci95_low", headline, node => node.HoursWithoutWater.Low),
            Of("ci95_high", headline, node => node.HoursWithoutWater.High),
            Of("chance_without_water", headline, node => node.ChanceWithoutWater.Mean),
            Of("mean_demand_l_s", headline, node => node.MeanDemandLitresPerSecond),
            Of("population", headline, node => node.Population ?? double.NaN),
            .. RestorationTables
                .HoursByCase(result)
                .Select(each => Of(each.Name, each.Case, node => node.HoursWithoutWater.Mean)),
        ];
        MapFiles.Write(folder, map, ofNodes, []);
    }

    public void Print(JobLog log, string folder, TimeSpan elapsed)
    {
        foreach (
            string line in (string[])
                [words.Answer(), .. words.DefaultCrews(areCrewsGiven), .. words.Findings(), .. words.Repairs()]
        )
            log.Say(line);
        string incomplete = result.IsComplete ? "" : " The study is incomplete.";
        log.Say($"{string.Join(' ', words.Certainty())} It took {ProgressTicker.Describe(elapsed)}.{incomplete}");
        List<Listing> tables = [];
        if (result.Cases.Count > 1)
            tables.Add(listings.Cases());
        if (risk is not null)
            tables.Add(RestorationListings.Scenarios(risk));
        Listing[] places =
        [
            listings.Areas(result.Headline),
            listings.CriticalNodes(result.Headline),
            RestorationFires.Outcomes(result.Headline),
        ];
        tables.AddRange(places.Select(table => table with { Title = $"{table.Title}, with {names[0]}" }));
        foreach (var table in tables.Where(table => table.Rows.Any()))
            log.SayTable([table.Columns, .. table.Rows.Take(MaxPrinted)], $"{table.Title}:");
        foreach (string sentence in RestorationFires.Sentences(result.Headline, result))
            log.Say(sentence);
        log.Say("\nAssumed:");
        foreach (string assumption in Assumptions)
            log.Say($"  - {assumption}");
        log.Say($"\nResults are in {folder}. Open report.html there for the curve and the map.");
    }

    private static double[] ByNode(NetworkMap map, RestorationCase found, IEnumerable<double> values) =>
        Spread(map.Model.Nodes.Length, found.Nodes.Select(node => map.Model.NodeIndex(node.Id)).Zip(values));

    /// <summary>A day past the end of a case has no values, unless all was repaired by then.</summary>
    private static IEnumerable<double> SharesWithWater(RestorationCase found, int day)
    {
        if (found.Days.FirstOrDefault(each => each.Day == day) is { } known)
            return known.SharesWithoutWater.Select(share => 1.0 - share);
        return found.Nodes.Select(_ => found.HoursToLastRepair.Unreached == 0 ? 1 : double.NaN);
    }

    /// <summary>Up to the first after the last on which anyone is without water.</summary>
    private int[] MapDays()
    {
        var all = result.Cases.SelectMany(each => each.Days).ToList();
        int lastDry = all.Where(day => day.SharesWithoutWater.Any(share => share > 0))
            .Select(day => day.Day)
            .DefaultIfEmpty()
            .Max();
        int[] days = [.. all.Select(day => day.Day).Append(0).Distinct().Order()];
        return [.. days.Take(Array.IndexOf(days, lastDry) + 2)];
    }

    private void AddMap(Page page, NetworkMap map)
    {
        int[] days = MapDays();
        string[] dayNames = [.. days.Select(day => day == 0 ? "at the strike" : Invariant($"day {day}"))];
        page.Controls.Add(new Control("Case", names));
        page.Controls.Add(
            new Control("Day", dayNames, [.. days.Select(day => (double)day)]) { Start = Math.Min(1, days.Length - 1) }
        );

        var daily = result.Cases.SelectMany(each => days.Select(day => ByNode(map, each, SharesWithWater(each, day))));
        page.Layers.Add(new Layer("Has water", "share of the time", false, [.. daily]) { IsShare = true });
        var hours = result.Cases.Select(each =>
            ByNode(map, each, each.Nodes.Select(node => node.HoursWithoutWater.Mean))
        );
        page.Layers.Add(new Layer("Time without water", "hours", false, [.. hours]) { FramesShared = days.Length });
        foreach (var node in result.Headline.Nodes.Where(node => node.CriticalName is not null))
            page.Landmarks.Add(new Landmark(map.Model.NodeIndex(node.Id), node.CriticalName!));
        page.Landmarks.AddRange(Landmark.OfFires(result.Headline.Fires.Select(each => each.Fire), map.Model));
    }

    private IEnumerable<Section> Sections(OutageCauses? causes, IReadOnlyList<UnverifiedValue> unverified)
    {
        yield return new Section(RestorationReplies.HowLongTitle, [listings.AllFigures()]);
        if (risk is not null)
            yield return new Section("Which earthquakes matter", [RestorationListings.Scenarios(risk)]);
        IEnumerable<Block> PlacesOf(RestorationCase found) =>
            ((Listing[])[listings.Areas(found), listings.CriticalNodes(found), listings.WorstNodes(found)]).Where(
                table => table.Rows.Any()
            );
        yield return new Section(RestorationReplies.WhoTitle, [.. ByCase(PlacesOf)]);
        if (causes is not null)
            yield return new Section(CommonReplies.WhyTitle, [RestorationListings.Causes(causes)]);
        yield return new Section("Fires", [.. ByCase(found => RestorationFires.Blocks(found, result))]);
        yield return new Section("What the crews do", [.. ByCase(RestorationCharts.Tasks)]);

        var leftOver =
            result.Cases.GroupBy(words.LeftOver).Count() == 1
                ? [words.LeftOver(result.Headline)]
                : names.Zip(result.Cases, (name, found) => $"{Capitalized(name)}. {words.LeftOver(found)}");
        bool isAnyLeft = result.Cases.Any(each => each.HoursToLastRepair.Unreached > 0);
        yield return new Section(
            CommonReplies.SureTitle,
            [
                new Sentences("Assumed", Assumptions) { IsWide = true },
                Treatments(),
                CommonReplies.UnverifiedBlock(unverified),
                new Sentences("Left unrepaired", isAnyLeft ? leftOver : []),
            ]
        );
    }

    private Block Treatments()
    {
        var headline = result.Headline;
        var alike = result
            .Cases.Where(each => each.Workforce == headline.Workforce && each.Policy == headline.Policy)
            .ToList();
        if (alike.Count == 1)
            return CommonReplies.OneTreatment(headline.Treatment.Name());
        static string[] Row(RestorationCase found) =>
            [found.Treatment.Name(), RestorationWords.Duration(found.HoursTo95), Fixed(found.ResilienceLossHours.Mean)];
        return new Listing(
            "How far the treatments differ",
            ["Treatment", "Time to 95%", "Resilience loss (h)"],
            alike.Select(Row)
        );
    }

    /// <summary>Blocks that each show while their case is chosen, and are titled after it.</summary>
    private IEnumerable<Block> ByCase(Func<RestorationCase, IEnumerable<Block>> blocksOf)
    {
        if (result.Cases.Count == 1)
            return blocksOf(result.Headline);
        return result.Cases.SelectMany(
            (found, place) =>
                blocksOf(found)
                    .Select(block => block with { Option = place, Title = $"{block.Title} · {names[place]}" })
        );
    }
}
