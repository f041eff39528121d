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

/// <summary>The page and the summary of a ranking, a plan, or an order of repair.</summary>
internal sealed class RetrofitReport(RetrofitResult result, NetworkMap map, IEnumerable<Overlay> overlays)
{
    public static readonly string[] FileNames =
    [
        ResultFolder.SummaryName,
        .. RetrofitTables.FileNames,
        .. QuakeReport.FileNames,
    ];

    private const int MaxListed = 500;

    /// <summary>A plan of so many steps has a colour for each, and a longer one for each third.</summary>
    private const int MaxStepsInLegend = 5;

    /// <summary>The map names so many of a plan's facilities.</summary>
    private const int MaxLandmarks = 12;

    private readonly CandidateWords candidates = new(result, map);
    private readonly RetrofitWords words = new(result);
    private readonly ImmutableArray<RankedCandidate> steps = result.Plan?.Steps ?? [];
    private readonly ImmutableArray<RankedCandidate> clear = result.Ranking.RemoveAll(element => !element.IsClear);
    private readonly ImmutableArray<double> betasWithPlan = result.Plan?.JunctionBetas ?? [];

    private int NodeCount => map.Model.Nodes.Length;

    /// <param name="folder">Where to write.</param>
    /// <param name="log">Hears the findings.</param>
    /// <param name="costs">Where the costs come from, in words.</param>
    /// <param name="record">The settings and files that repeat the study.</param>
    public void Write(ResultFolder folder, JobLog log, string costs, JsonObject record)
    {
        var summary = ResultFolder.NewSummary("retrofit", Figures(), record);
        new RetrofitTables(result, candidates).Write(folder);

        var page = new Page(
            result.IsOrderOfRepair ? "Order of repair" : "Retrofit",
            PageWriter.TitleOf(map.Model),
            words.Answer()
        );
        page.Details.AddRange([.. words.Details(), $"Costs: {costs}"]);
        page.Warnings.AddRange(result.Warnings);
        page.Replies.AddRange(words.Replies(candidates));
        page.Layers.AddRange(Layers());
        page.Overlays.AddRange(overlays);
        page.Landmarks.AddRange(Landmarks());

        var ranking = RankingList();
        var plan = PlanList();
        List<Block> blocks = [];
        if (page.Replies.Count > 0)
        {
            // The place beside the replies is too narrow for the plan's table.
            page.Lead.Add(GainChart());
            blocks.Add(plan);
        }
        else if (!steps.IsEmpty)
        {
            page.Lead.Add(plan);
            blocks.Add(GainChart());
        }
        else if (!clear.IsEmpty)
        {
            blocks.Add(BenefitChart());
        }
        if (!result.IsOrderOfRepair && !clear.IsEmpty)
            blocks.Add(ranking);
        if (blocks.Count > 0)
            page.Sections.Add(new Section("Where the money goes", blocks));
        if (!result.Assumptions.IsEmpty)
            page.Sections.Add(
                new Section("How service is restored", [new Sentences("With any plan", result.Assumptions)])
            );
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
            ["hour"] = words.IsOfPersonDays ? null : result.Hour,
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
    /// A value for the links of each of some elements, from the element and its place among them. A station and its generator
    /// share their pumps, which take the value of the earlier.
    /// </summary>
    private double[] ByLink(ImmutableArray<RankedCandidate> elements, Func<RankedCandidate, int, double> value)
    {
        var values = elements.SelectMany(
            (element, place) => element.Candidate.Links.Select(link => (link, value(element, place)))
        );
        return Spread(map.Model.Links.Length, values.Reverse());
    }

    /// <summary>The same for their tanks and reservoirs.</summary>
    private double[] ByNode(ImmutableArray<RankedCandidate> elements, Func<RankedCandidate, int, double> value)
    {
        var ofNodes = elements.Index().Where(each => each.Item.Candidate.Node is not null);
        return Spread(
            NodeCount,
            ofNodes.Select(each => (each.Item.Candidate.Node!.Value, value(each.Item, each.Index)))
        );
    }

    /// <summary>A facility is too small to show by its colour, so the map names its steps. A station is named at its outlet.</summary>
    private IEnumerable<Landmark> Landmarks()
    {
        var atNodes =
            from step in steps.Index()
            let candidate = step.Item.Candidate
            where !candidate.IsOfPipes
            let node = candidate.Node ?? map.Model.NodeIndex(candidate.Ends!.Value.To)
            group Invariant($"{step.Index + 1}. {CandidateWords.KindOf(candidate)} {candidate.Id}") by node;
        return atNodes.Take(MaxLandmarks).Select(names => new Landmark(names.Key, string.Join(", ", names)));
    }

    private double[] StepNumbers() => ByLink(steps, (_, place) => place + 1);

    private IEnumerable<Layer> Layers()
    {
        if (!steps.IsEmpty)
        {
            bool isShort = steps.Length <= MaxStepsInLegend;
            double[] classes = ByLink(steps, (_, place) => isShort ? place : 3 * place / steps.Length);
            yield return new Layer("Plan", "", IsOfLinks: true, [classes])
            {
                Categories = isShort
                    ?
                    [
                        .. steps.Select(
                            (step, place) =>
                                Invariant($"{place + 1}. {CandidateWords.KindOf(step.Candidate)} {step.Id}")
                        ),
                    ]
                    : ["first third", "second third", "last third"],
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
        if (!result.JunctionBetas.IsEmpty)
            yield return ReliabilityReport.BetaLayer("First-order β as it is", result.JunctionBetas, NodeCount);
        if (!betasWithPlan.IsEmpty)
            yield return ReliabilityReport.BetaLayer("First-order β with the plan", betasWithPlan, NodeCount);
    }

    private void WriteMapFiles(ResultFolder folder)
    {
        List<Property> ofNodes = [];
        if (!result.JunctionBetas.IsEmpty)
            ofNodes.Add(new Property("beta", Spread(NodeCount, result.JunctionBetas.Index())));
        if (!betasWithPlan.IsEmpty)
            ofNodes.Add(new Property("beta_with_plan", Spread(NodeCount, betasWithPlan.Index())));
        if (result.Settings.WeighsFacilities)
        {
            ofNodes.Add(new Property("benefit", ByNode(result.Ranking, (element, _) => element.Benefit.Mean)));
            ofNodes.Add(new Property("cost", ByNode(result.Ranking, (element, _) => element.Cost)));
            ofNodes.Add(new Property("plan_step", ByNode(steps, (_, place) => place + 1)) { IsWhole = true });
        }
        double[] places = ByLink(result.Ranking, (_, place) => place);
        string[] names = [.. places.Select(place => double.IsNaN(place) ? "" : result.Ranking[(int)place].Id)];
        Property[] ofGroups = result.Settings.RanksByPairs ? [new Property("candidate", Texts: [.. names])] : [];
        MapFiles.Write(
            folder,
            map,
            [.. ofNodes],
            [
                new Property("benefit", ByLink(result.Ranking, (element, _) => element.Benefit.Mean)),
                new Property("cost", ByLink(result.Ranking, (element, _) => element.Cost)),
                new Property("plan_step", StepNumbers()) { IsWhole = true },
                .. ofGroups,
            ]
        );
    }

    private Listing RankingList()
    {
        const string Title = "Best for their cost, of those whose benefit is clear";
        if (result.Realizations == 0)
            return List(Title, clear, ["Benefit"], element => [Fixed(element.Benefit.Mean, 4)]);
        return List(Title, clear, ["Benefit", "95% interval"], element =>
            [Fixed(element.Benefit.Mean, 4), Range(element.Benefit)]
        );
    }

    private Listing PlanList()
    {
        if (result.IsOrderOfRepair)
            return List("Order of repair", steps, ["Benefit"], step => [Fixed(step.Benefit.Mean, 4)]);
        if (result.Realizations == 0)
            return List("The plan", steps, ["Benefit"], step => [Fixed(step.Benefit.Mean, 4)]);
        string gain = words.IsOfPersonDays ? "Person-days saved" : "Points gained";
        return List("The plan", steps, [gain, "95% interval"], step =>
            [words.Gain(step.Gain.Mean), words.RangeOfGain(step.Gain)]
        );
    }

    private Listing List(
        string title,
        IEnumerable<RankedCandidate> elements,
        string[] columns,
        Func<RankedCandidate, string[]> cellsOf
    )
    {
        string[] Row(RankedCandidate element, int place) =>
            [
                candidates.ElementOnMap(element.Candidate),
                Invariant($"{place + 1}. {candidates.What(element.Candidate)}"),
                candidates.Where(element.Candidate),
                Fixed(element.Cost, 0),
                .. cellsOf(element),
            ];
        return new Listing(
            title,
            ["ID", "What", "Where", "Cost", .. columns],
            elements.Take(MaxListed).Select(Row),
            HasIds: true
        )
        {
            IsWide = true,
        };
    }

    private Chart GainChart()
    {
        double perGain = words.IsOfPersonDays ? 1 : 100;
        var points = result
            .Plan!.Curve.Select(point => (point.Spent, point.Gain.Times(perGain)))
            .Prepend((0, Estimate.Exact(0)));
        return new Chart(
            "Gain against spending",
            "Spent",
            words.IsOfPersonDays ? "Person-days saved" : "Points of service gained",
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
