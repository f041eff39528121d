using System.Text.Json.Nodes;
using EpaSharp.Files.Definitions;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Maps;
using EpaSharp.Files.Pages;
using EpaSharp.Files.Quake;
using EpaSharp.Files.Reliability;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Retrofit;
using static EpaSharp.Files.Pages.ReportBlocks;

namespace EpaSharp.Files.Retrofit;

/// <summary>The page and the summary of a ranking of pipes, a plan, or an order of repair.</summary>
internal sealed class RetrofitReport(RetrofitResult result, NetworkMap map)
{
    public static readonly string[] FileNames =
    [
        ResultFolder.SummaryName,
        .. RetrofitTables.FileNames,
        .. QuakeReport.FileNames,
    ];

    private const int MaxListed = 500;

    private readonly ImmutableArray<RankedElement> steps = result.Plan?.Steps ?? [];
    private readonly ImmutableArray<RankedElement> clear = result.Ranking.RemoveAll(element => !element.IsClear);
    private readonly ImmutableArray<double> betasWithPlan = result.Plan?.Betas ?? [];

    private int NodeCount => map.Model.Nodes.Length;

    /// <param name="folder">Where to write.</param>
    /// <param name="log">Hears the findings.</param>
    /// <param name="costs">Where the costs come from, in words.</param>
    /// <param name="record">The settings and files that repeat the study.</param>
    public void Write(ResultFolder folder, JobLog log, string costs, JsonObject record)
    {
        var summary = ResultFolder.NewSummary("retrofit", Figures(), record);
        RetrofitTables.Write(folder, result);

        var words = new RetrofitWords(result);
        var page = new Page(
            result.IsOrderOfRepair ? "Order of repair" : "Retrofit",
            PageWriter.TitleOf(map.Model),
            words.Answer()
        );
        page.Details.AddRange([.. words.Details(), $"Costs: {costs}"]);
        page.Warnings.AddRange(result.Warnings);
        page.Layers.AddRange(Layers());

        var ranking = List("Best pipes for their cost, of those whose benefit is clear", clear, isPlan: false);
        var plan = List(result.IsOrderOfRepair ? "Order of repair" : "The plan", steps, isPlan: true);
        List<Block> blocks = steps.IsEmpty ? [BenefitChart()] : [GainChart(), plan];
        if (!result.IsOrderOfRepair)
            blocks.Add(ranking);
        page.Sections.Add(new Section("Where the money goes", blocks));
        page.Sections.Add(
            InputsSection(
                summary,
                ("Benefit", words.MeaningOfBenefit()),
                ("Intervals", "They cover sampling error alone.")
            )
        );
        PageWriter.Write(folder, page, map);
        WriteMapFiles(folder);
        Finish(folder, summary, log, page, steps.IsEmpty ? ranking : plan);
    }

    private JsonObject Figures()
    {
        var plan = result.Plan;
        var check = plan?.Check;
        return new JsonObject
        {
            ["realizations"] = result.Realizations,
            ["failed"] = result.Failed,
            ["hour"] = result.Hour,
            ["measure_before"] = Json.Number(result.MeasureBefore),
            ["measure_after"] = Json.Number(plan?.MeasureAfter),
            ["target_reached"] = result.IsTargetReached,
            ["target_check"] = TargetReport.Figures(result.TargetCheck),
            ["plan_size"] = steps.Length,
            ["plan_cost"] = Json.Number(plan?.Cost ?? 0),
            ["every_set_tried"] = plan?.IsExhaustive ?? false,
            ["service_before"] = Json.Number(check?.ServiceBefore),
            ["gain"] = Json.Number(check?.Gain.Mean),
            ["ci95_low"] = Json.Number(check?.Gain.Low),
            ["ci95_high"] = Json.Number(check?.Gain.High),
            ["check_failed"] = check?.Failed,
            ["warnings"] = Json.Array(result.Warnings),
        };
    }

    /// <summary>
    /// A value for each of some elements, from the element and its place among them. Nodes are left out.
    /// </summary>
    private double[] ByLink(ImmutableArray<RankedElement> elements, Func<RankedElement, int, double> value)
    {
        List<(int Link, double Value)> values = [];
        foreach (var (place, element) in elements.Index())
        {
            if (element.Link is { } link)
                values.Add((link, value(element, place)));
        }
        return Spread(map.Model.Links.Length, values);
    }

    private double[] StepNumbers() => ByLink(steps, (_, place) => place + 1);

    private IEnumerable<Layer> Layers()
    {
        if (!steps.IsEmpty)
        {
            double[] thirds = ByLink(steps, (_, place) => 3 * place / steps.Length);
            yield return new Layer("Plan", "", IsOfLinks: true, [thirds])
            {
                Categories = ["first third", "second third", "last third"],
            };
        }
        yield return new Layer(
            "Benefit, where clear",
            "",
            IsOfLinks: true,
            [ByLink(clear, (element, _) => element.Benefit.Mean)]
        );
        if (!steps.IsEmpty)
            yield return new Layer("Step of the plan", "", IsOfLinks: true, [StepNumbers()]);
        if (!result.Betas.IsEmpty)
            yield return ReliabilityReport.BetaLayer("First-order β as it is", result.Betas, NodeCount);
        if (!betasWithPlan.IsEmpty)
            yield return ReliabilityReport.BetaLayer("First-order β with the plan", betasWithPlan, NodeCount);
    }

    private void WriteMapFiles(ResultFolder folder)
    {
        List<Property> ofNodes = [];
        if (!result.Betas.IsEmpty)
            ofNodes.Add(new Property("beta", Spread(NodeCount, result.Betas.Index())));
        if (!betasWithPlan.IsEmpty)
            ofNodes.Add(new Property("beta_with_plan", Spread(NodeCount, betasWithPlan.Index())));
        MapFiles.Write(
            folder,
            map,
            [.. ofNodes],
            [
                new Property("benefit", ByLink(result.Ranking, (element, _) => element.Benefit.Mean)),
                new Property("cost", ByLink(result.Ranking, (element, _) => element.Cost)),
                new Property("plan_step", StepNumbers()) { IsWhole = true },
            ]
        );
    }

    /// <summary>
    /// A sampled benefit is shown only with its interval, and not for a plan, whose pipes the search judged more
    /// finely.
    /// </summary>
    private Listing List(string title, IEnumerable<RankedElement> elements, bool isPlan)
    {
        Listing With(string[] columns, Func<Estimate, string[]> cellsOf)
        {
            string[] Row(RankedElement element) => [element.Id, .. cellsOf(element.Benefit), Fixed(element.Cost, 0)];
            return new Listing(title, ["ID", .. columns, "Cost"], elements.Take(MaxListed).Select(Row), HasIds: true);
        }
        if (result.Realizations == 0)
            return With(["Benefit"], benefit => [Fixed(benefit.Mean, 4)]);
        if (isPlan)
            return With([], _ => []);
        return With(["Benefit", "95% interval"], benefit => [Fixed(benefit.Mean, 4), Range(benefit)]);
    }

    private Chart GainChart()
    {
        var points = result.Plan!.Curve.Select(point => (point.Spent, point.Gain)).Prepend((0, Estimate.Exact(0)));
        return new Chart(
            "Gain against spending",
            "Spent",
            "Gain in the share served",
            [Band("Gain", Mark.Line, points)]
        );
    }

    private Chart BenefitChart()
    {
        double[] spent = new double[clear.Length + 1];
        double[] gained = new double[clear.Length + 1];
        for (int i = 0; i < clear.Length; i++)
        {
            spent[i + 1] = spent[i] + clear[i].Cost;
            gained[i + 1] = gained[i] + clear[i].Benefit.Mean;
        }
        var benefit = new Series("Benefit", Mark.Line, spent, gained);
        return new Chart("Benefit against spending, as a sum of separate benefits", "Spent", "Benefit", [benefit]);
    }
}
