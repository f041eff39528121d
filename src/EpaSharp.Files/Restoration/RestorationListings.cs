using EpaSharp.Files.Pages;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Restoration;
using EpaSharp.Text;
using static EpaSharp.Files.Pages.ReportBlocks;

namespace EpaSharp.Files.Restoration;

/// <summary>The tables that a restoration shows on its page and in the terminal.</summary>
internal sealed class RestorationListings(RestorationResult result)
{
    private static readonly (string Heading, RestorationMeasure Measure, int Decimals)[] Figures =
    [
        ("Hours to 50%", RestorationMeasure.HoursTo50, 1),
        ("Hours to 90%", RestorationMeasure.HoursTo90, 1),
        ("Hours to 95%", RestorationMeasure.HoursTo95, 1),
        ("Hours to last repair", RestorationMeasure.HoursToLastRepair, 1),
        ("Resilience loss (h)", RestorationMeasure.ResilienceLoss, 2),
        ("Water lost (m³)", RestorationMeasure.WaterLost, 0),
        ("Person-days without water", RestorationMeasure.PersonDays, 0),
        ("Leaks clamped", RestorationMeasure.Clamps, 1),
        ("Breaks replaced", RestorationMeasure.Replacements, 1),
        ("Crew-hours", RestorationMeasure.CrewHours, 1),
        ("Cost", RestorationMeasure.Cost, 0),
        ("Repairs left at the end", RestorationMeasure.Unrepaired, 1),
    ];

    private static readonly string[] BriefHeadings = ["Hours to 95%", "Resilience loss (h)", "Water lost (m³)"];

    /// <summary>A row for each figure, and a column for each case.</summary>
    public Listing AllFigures()
    {
        string[] RowOf((string Heading, RestorationMeasure Measure, int Decimals) figure) =>
            [
                figure.Heading,
                .. result.Cases.Select(each => Unbroken(Cell(each.TimeOf(figure.Measure), figure.Decimals))),
            ];
        var rows = Figures.Where(figure => CaseFigures.Applies(figure.Measure, result)).Select(RowOf);
        string title = result.IsExact ? "The figures" : "The means, with their 95% intervals";
        return new Listing(title, ["Figure", .. CaseNames.Of(result).Select(Capitalized)], rows)
        {
            IsWide = true,
            IsUnfolded = true,
        };
    }

    public Listing Cases() =>
        new Listing(
            "Cases",
            ["Case", .. BriefHeadings],
            CaseNames.Of(result).Zip(result.Cases, (name, found) => (string[])[name, .. Brief(found)])
        );

    /// <summary>The first case of each, with those that add most to the loss first.</summary>
    public static Listing Scenarios(RestorationRiskResult risk)
    {
        static double LossOf(ScenarioRestoration each) => each.Share * each.Result.Headline.ResilienceLossHours.Mean;
        double total = risk.Mean.Headline.ResilienceLossHours.Mean;
        string[] RowOf(ScenarioRestoration each) =>
            [
                each.Name,
                Invariant($"{each.AnnualRate ?? each.Share:G3}"),
                .. Brief(each.Result.Headline),
                Fixed(100 * LossOf(each) / total, 1),
            ];
        string[] columns =
        [
            "Scenario",
            risk.AnnualRate is null ? "Weight" : "Annual rate",
            .. BriefHeadings,
            "% of all loss",
        ];
        return new Listing("Scenarios", columns, risk.Scenarios.OrderByDescending(LossOf).Take(MaxRows).Select(RowOf))
        {
            IsWide = true,
        };
    }

    public static Listing Causes(OutageCauses causes)
    {
        var rows = causes.Shares.Select(each =>
            new[] { Capitalized(each.Cause.Name), Percent(each.Share.Mean), PercentRange(each.Share) }
        );
        string sample = Numbers.Count(causes.Realizations, "realization");
        return new Listing("Causes of the loss", ["Cause", "Share", "95% interval"], rows.Take(MaxRows))
        {
            Note = Invariant(
                $"From {sample} with no repairs, at hour {causes.Hour:0.##}, when service is lowest in the first day."
            ),
        };
    }

    public Listing Areas(RestorationCase found)
    {
        bool hasPeople = result.Population > 0;
        string[] RowOf(AreaOutage area) =>
            [
                area.Name,
                Cell(area.HoursWithoutWater, 1),
                .. hasPeople
                    ? [Fixed(area.Population, 0), Fixed(area.PersonDaysWithoutWater, 0)]
                    : Array.Empty<string>(),
            ];
        string[] columns =
        [
            "Area",
            "Hours without water",
            .. hasPeople ? ["People", "Person-days"] : Array.Empty<string>(),
        ];
        return new Listing(
            "Service areas",
            columns,
            found.Areas.OrderByDescending(area => area.HoursWithoutWater.Mean).Take(MaxRows).Select(RowOf)
        );
    }

    public Listing CriticalNodes(RestorationCase found) =>
        Nodes("Critical nodes", "Name", found.Nodes.Where(node => node.CriticalName is not null), node =>
            node.CriticalName!
        );

    public Listing WorstNodes(RestorationCase found) =>
        Nodes(
            "Junctions longest without water",
            "Demand (L/s)",
            found.Nodes.Where(node => node.HoursWithoutWater.Mean > 0),
            node => Fixed(node.MeanDemandLitresPerSecond)
        );

    private static string[] Brief(RestorationCase found) =>
        [
            LowerBoundMark(found.HoursTo95) + Fixed(found.HoursTo95.Hours.Mean, 1),
            Fixed(found.ResilienceLossHours.Mean),
            Fixed(found.WaterLostCubicMetres.Mean, 0),
        ];

    /// <summary>On a narrow page, an interval then moves under its mean whole.</summary>
    private static string Unbroken(string cell) => cell.Replace(" to ", "\u00a0to\u00a0");

    private static string LowerBoundMark(MeanTime time) => time.Unreached > 0 ? "over " : "";

    private Listing Nodes(
        string title,
        string heading,
        IEnumerable<NodeOutage> nodes,
        Func<NodeOutage, string> describe
    )
    {
        string[] RowOf(NodeOutage node) =>
            [node.Id, describe(node), Cell(node.HoursWithoutWater, 1), Percent(node.ChanceWithoutWater.Mean)];
        string[] columns = ["Node", heading, "Hours without water", "Chance of an outage"];
        // Where nothing is random, a chance says nothing.
        int width = result.IsExact ? columns.Length - 1 : columns.Length;
        var rows = nodes.OrderByDescending(node => node.HoursWithoutWater.Mean).Take(MaxRows).Select(RowOf);
        return new Listing(title, columns[..width], rows.Select(row => row[..width]), HasIds: true);
    }

    private string Cell(MeanTime time, int decimals) =>
        time.Unreached > 0 ? LowerBoundMark(time) + Fixed(time.Hours.Mean, decimals) : Cell(time.Hours, decimals);

    private string Cell(Estimate estimate, int decimals)
    {
        string mean = Fixed(estimate.Mean, decimals);
        bool hasInterval = !result.IsExact && double.IsFinite(estimate.High);
        return hasInterval ? $"{mean} ({Fixed(estimate.Low, decimals)} to {Fixed(estimate.High, decimals)})" : mean;
    }
}
