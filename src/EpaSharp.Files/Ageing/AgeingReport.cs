using System.Text.Json.Nodes;
using EpaSharp.Files.Definitions;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Maps;
using EpaSharp.Files.Pages;
using EpaSharp.Files.Quake;
using EpaSharp.Studies.Ageing;
using static EpaSharp.Files.Pages.ReportBlocks;

namespace EpaSharp.Files.Ageing;

/// <summary>
/// The page and the summary of an ageing study. Each year is a frame, and a large model keeps only some.
/// </summary>
internal sealed class AgeingReport(AgeingResult result, NetworkMap map)
{
    public static readonly string[] FileNames =
    [
        ResultFolder.SummaryName,
        .. AgeingTables.FileNames,
        .. QuakeReport.FileNames,
    ];

    /// <summary>In all the frames together, so that the page stays small.</summary>
    private const int MaxValues = 600_000;

    private const int MaxFittingsListed = 10 * MaxRows;

    /// <summary>The bounds of the map's colours, in m above the minimum pressure.</summary>
    private static readonly double[] MarginBreaks = [-10, 0, 2, 5, 15, 40];

    private readonly AgeingWords words = new(result);
    private readonly int[] pipeLinks = [.. result.Pipes.Select(pipe => map.Model.LinkIndex(pipe.Id))];

    private int LastYear => result.Settings.Years;

    public void Write(ResultFolder folder, JobLog log, JsonObject record)
    {
        var summary = ResultFolder.NewSummary("ageing", Figures(), record);
        AgeingTables.Write(folder, result);

        var page = new Page("Ageing", PageWriter.TitleOf(map.Model), words.Answer()) { IsOfPressures = true };
        page.Details.AddRange(words.Details());
        page.Warnings.AddRange(result.Warnings);
        AddMap(page);
        var charts = new AgeingCharts(result);
        var failures = result.FailureCurves.IsEmpty ? null : FailureListing();
        page.Sections.Add(new Section("The profile", charts.Profiles()));
        page.Sections.Add(
            new Section("Through the years", failures is null ? charts.Course() : [.. charts.Course(), failures])
        );
        page.Sections.Add(new Section("Limits and fittings", [SurgeListing(), FittingListing()]));
        page.Sections.Add(Assumptions(summary));
        PageWriter.Write(folder, page, map);
        WriteMapFiles(folder);
        Finish(folder, summary, log, page, failures);
    }

    private static Section Assumptions(JsonObject summary)
    {
        const string Roughness =
            "It moves in a straight line from new to old. Demands are drawn in full, and do not grow.";
        const string Surge =
            "Joukowsky's bound for an instant closure, above the highest pressure of the run or of still water. "
            + "It is a screening, not a transient simulation.";
        return InputsSection(summary, ("Roughness", Roughness), ("Surge", Surge));
    }

    private static string YearOrNever(int? year) => year is null ? "never" : Invariant($"{year}");

    private static string Chance(FailureYear year) =>
        year.Failures == 0 ? Invariant($"below {year.Probability.High:G2}") : Invariant($"{year.Probability.Mean:G3}");

    private static JsonObject FiguresOf(FailureCurve curve) =>
        new()
        {
            ["cov"] = curve.Cov,
            ["first_year_above_allowed"] = curve.FirstYearAboveAllowed,
            ["first_order_year"] = curve.FormFirstYearAboveAllowed,
            ["samples"] = curve.Solved,
            ["failed"] = curve.Unsolved,
        };

    private JsonObject Figures() =>
        new()
        {
            ["service_life_years"] = Json.Number(result.ServiceLife),
            ["outcome"] = result.ServiceLife switch
            {
                null => "outlives-horizon",
                0 => "fails-from-start",
                _ => "fails",
            },
            ["critical_node"] = result.CriticalJunction.Id,
            ["critical_hour"] = Json.Number(result.CriticalHour),
            ["from_hour"] = Json.Number(result.FromHour),
            ["to_hour"] = Json.Number(result.ToHour),
            ["demand_l_s"] = Json.Number(result.PeakDemand),
            ["design_flow_l_s"] = Json.Number(result.DesignFlow),
            ["highest_pressure_m"] = Json.Number(words.HighestInSurge.HighestPressure),
            ["needed_class_bar"] = words.HighestInSurge.NeededClassBar,
            ["failure"] = Json.Array(result.FailureCurves.Select(FiguresOf)),
            ["warnings"] = Json.Array(result.Warnings),
        };

    private double[] ByNode(Func<AgedJunction, double> value) =>
        Spread(map.Model.Nodes.Length, result.Junctions.Select(value).Index());

    private double[] ByLink(Func<AgedPipe, double> value) =>
        Spread(map.Model.Links.Length, pipeLinks.Zip(result.Pipes.Select(value)));

    private void AddMap(Page page)
    {
        int stride = 1 + result.Years.Length * (map.Model.Nodes.Length + map.Model.Links.Length) / MaxValues;
        int[] shown =
        [
            .. Enumerable.Range(0, result.Years.Length).Where(year => year % stride == 0 || year == LastYear),
        ];
        page.Controls.Add(
            new Control(
                "Year",
                [.. shown.Select(year => Invariant($"year {year}"))],
                [.. shown.Select(year => (double)year)]
            )
        );

        double[][] pressures = [.. shown.Select(year => ByNode(junction => junction.Pressures[year]))];
        double[][] velocities = [.. shown.Select(year => ByLink(pipe => pipe.Velocities[year]))];
        double[] breaks = [.. MarginBreaks.Select(margin => result.Settings.MinPressure + margin)];
        page.Layers.AddRange([
            new Layer(result.IsInstant ? "Pressure" : "Lowest pressure", "m", IsOfLinks: false, pressures)
            {
                Breaks = breaks,
            },
            new Layer(result.IsInstant ? "Velocity" : "Highest velocity", "m/s", IsOfLinks: true, velocities),
            new Layer(
                "Highest pressure in a surge",
                "m",
                IsOfLinks: false,
                [ByNode(junction => junction.HighestPressure)]
            ),
            new Layer(
                "Lowest pressure in a surge",
                "m",
                IsOfLinks: false,
                [ByNode(junction => junction.LowestPressure)]
            ),
        ]);
    }

    private Listing FailureListing()
    {
        string[] Row(FailureCurve curve) =>
            [
                Invariant($"{curve.Cov}"),
                YearOrNever(curve.FirstYearAboveAllowed),
                result.HasForm ? YearOrNever(curve.FormFirstYearAboveAllowed) : "not made",
                Chance(curve.Years[0]),
                Chance(curve.Years[^1]),
            ];
        string[] columns = ["COV", "Above 0.001 in year", "First-order", "In year 0", Invariant($"In year {LastYear}")];
        return new Listing("Probability of failure", columns, result.FailureCurves.Select(Row));
    }

    private Listing SurgeListing()
    {
        static string[] Row(AgedJunction junction) =>
            [
                junction.Id,
                Fixed(junction.StaticPressure, 1),
                Fixed(junction.HighestPressure, 1),
                Fixed(junction.LowestPressure, 1),
                Fixed(junction.PressureClassBar ?? double.NaN, 0),
                Fixed(junction.NeededClassBar ?? double.NaN, 0),
            ];
        var worst = result
            .Junctions.OrderByDescending(junction => junction.ExceedsClass)
            .ThenByDescending(junction => junction.HighestPressure)
            .Take(MaxRows);
        string[] columns = ["Node", "Still, m", "Highest, m", "Lowest, m", "Class", "Needed"];
        return new Listing("Highest pressures in a surge", columns, worst.Select(Row), HasIds: true);
    }

    private Listing FittingListing()
    {
        static string[] Row(ProfilePoint point) =>
            [point.Id, Fixed(point.Chainage, 0), Fixed(point.Level), AgeingTables.Fitting(point.Relief)];
        var points = result.Profile.Where(point => point.Relief != Relief.Slope).Take(MaxFittingsListed);
        string[] columns = ["Node", "Chainage, m", "Level, m", "Needs"];
        return new Listing("High and low points of the profile", columns, points.Select(Row), HasIds: true);
    }

    private void WriteMapFiles(ResultFolder folder) =>
        MapFiles.Write(
            folder,
            map,
            [
                new Property("first_pressure_m", ByNode(junction => junction.Pressures[0])),
                new Property("last_pressure_m", ByNode(junction => junction.Pressures[^1])),
                new Property("highest_pressure_m", ByNode(junction => junction.HighestPressure)),
            ],
            [new Property("surge_m", ByLink(pipe => pipe.Surge))]
        );
}
