using System.Text.Json.Nodes;
using EpaSharp.Files.Definitions;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Maps;
using EpaSharp.Files.Pages;
using EpaSharp.Files.Reliability;
using EpaSharp.Model;
using EpaSharp.Studies.Design;
using EpaSharp.Studies.Geography;
using EpaSharp.Studies.Reliability;
using EpaSharp.Text;
using static EpaSharp.Files.Pages.ReportBlocks;

namespace EpaSharp.Files.Design;

/// <summary>The curve of cost against β, and the map of the chosen design.</summary>
/// <param name="result">Of the study.</param>
/// <param name="modelPath">Where the design is written if it reaches the target.</param>
/// <param name="priceWarning">If the costs are placeholders.</param>
internal sealed class LayoutReport(LayoutResult result, string modelPath, string? priceWarning)
{
    private const string CurveName = "curve.csv";
    private const string CurveTitle = "Cost against first-order β";
    public static readonly string[] FileNames = [ResultFolder.SummaryName, CurveName, PageWriter.FileName];

    private readonly LayoutDesign design = result.Design;

    /// <summary>The first-order method's answer is written even where the sample does not bear it out.</summary>
    public static bool HasModelToWrite(LayoutResult result) =>
        result.IsTargetReached
        || (result.TargetCheck.Method == ReliabilityMethod.Fosm && result.Design.Beta >= result.TargetBeta);

    public void Write(ResultFolder? folder, Projection? projection, JobLog log, JsonObject record)
    {
        var page = Opening();
        var summary = ResultFolder.NewSummary("design layout", Findings(page.Warnings), record);
        if (folder is not null)
        {
            folder.WriteTable(CurveName, ["cost", "min_beta", "pipes"], result.Curve, (row, each) =>
                row.Number(each.Cost).Number(each.Beta).Text(string.Join(' ', each.BuiltPipes))
            );
            AddMapAndSections(page, summary);
            PageWriter.Write(folder, page, new NetworkMap(design.Network, projection));
        }
        Finish(folder, summary, log, page, PrintedCurve());
    }

    private static Listing CurveListing(string title, IEnumerable<LayoutDesign> designs) =>
        new(
            title,
            ["Cost", "Lowest β", "Pipes built"],
            designs.Select(each =>
                new[] { Fixed(each.Cost, 0), Fixed(each.Beta), Invariant($"{each.BuiltPipes.Length}") }
            )
        );

    /// <summary>A long curve is thinned evenly, and keeps its last design.</summary>
    private Listing PrintedCurve()
    {
        int count = result.Curve.Length;
        int stride = 1 + count / (MaxPrinted - 1);
        var shown = result.Curve.Where((_, i) => i % stride == 0 || i == count - 1);
        return CurveListing(stride == 1 ? CurveTitle : $"{CurveTitle}, in part", shown);
    }

    private Page Opening()
    {
        string candidates = Numbers.Count(result.CandidateCount, "candidate");
        string what = Invariant($"{design.BuiltPipes.Length} of {candidates} for {design.Cost:N0}");
        string when = JudgedHours.Words(result.SampledHour);
        string betas = TargetReport.Betas(result.TargetCheck);
        string answer = result.IsTargetReached
            ? $"Building {what} gives a lowest β of {betas}, at {when}."
            : $"{Capitalized(TargetReport.Shortfall(result.TargetCheck, "layout"))} "
                + $"The nearest gets {betas} at {when}, with {what}.";
        var page = new Page("Layout", PageWriter.TitleOf(design.Network), answer);
        page.Details.AddRange(TargetReport.Details(result.TargetCheck, isFree: design.Cost == 0));
        page.Details.Add(
            result.IsExhaustive
                ? "Every layout was tried."
                : Invariant($"It is the best of {result.LayoutsTried:N0} layouts, and a better one may exist.")
        );
        page.Details.Add(
            HasModelToWrite(result)
                ? $"Wrote {modelPath}, sized for velocity and tanks alone, with no fire."
                : "No model was written."
        );
        page.Details.Add($"It is sized and rated {result.Hours} of the model's run.");
        page.Warnings.AddRange(result.Warnings);
        if (priceWarning is not null)
            page.Warnings.Add(priceWarning);
        return page;
    }

    private JsonObject Findings(List<string> warnings)
    {
        static JsonObject Point(LayoutDesign each) =>
            new() { ["cost"] = Json.Number(each.Cost), ["min_beta"] = Json.Number(each.Beta) };
        return new JsonObject
        {
            ["target_reached"] = result.IsTargetReached,
            ["target_check"] = TargetReport.Figures(result.TargetCheck),
            ["sampled_hour"] = Json.Number(result.SampledHour),
            ["cost"] = Json.Number(design.Cost),
            ["min_beta"] = Json.Number(design.Beta),
            ["from_hour"] = Json.Number(result.Hours.From),
            ["to_hour"] = Json.Number(result.Hours.To),
            ["every_layout_tried"] = result.IsExhaustive,
            ["curve"] = Json.Array(result.Curve.Select(Point)),
            ["warnings"] = Json.Array(warnings),
        };
    }

    private void AddMapAndSections(Page page, JsonObject summary)
    {
        string betaTitle = $"First-order β at {JudgedHours.Words(design.Hour)}";
        var junctionBetas = result.Junctions.Select(junction => junction.Beta);
        page.Layers.Add(DiameterLayer());
        page.Layers.Add(ReliabilityReport.BetaLayer(betaTitle, junctionBetas, design.Network.Nodes.Length));

        double[] betas = [.. result.Curve.Select(each => each.Beta)];
        double[] costs = [.. result.Curve.Select(each => each.Cost)];
        var all = new Series("Designs", Mark.Line, betas, costs);
        var chosen = new Series("On the map", Mark.Peaks, [design.Beta], [design.Cost]);
        var chart = new Chart(CurveTitle, "Lowest β", "Cost", [all, chosen]);
        page.Sections.Add(new Section("What reliability costs", [chart, CurveListing(CurveTitle, result.Curve)]));
        page.Sections.Add(
            InputsSection(
                summary,
                (
                    "Sizes",
                    "Each pipe is the smallest that keeps an economical velocity, or wider to keep a tank filled."
                ),
                ("First-order β", $"The lowest for an earthquake {result.Hours}."),
                ("Sampled β", "At the step of the lowest first-order β or of the least pressure, whichever is worse.")
            )
        );
    }

    /// <summary>A few sizes each get a colour of their own, and many share a scale.</summary>
    private Layer DiameterLayer()
    {
        double BoreOf(Link link) =>
            link is Pipe pipe ? Math.Round(design.Network.Units.ToMillimetres(pipe.Diameter), 1) : double.NaN;
        double[] bores = [.. design.Network.Links.Select(BoreOf)];
        double[] used = [.. bores.Where(double.IsFinite).Distinct().Order()];
        if (used.Length > MaxPrinted)
            return new Layer("Diameter", "mm", IsOfLinks: true, [bores]);
        double[] categories = [.. bores.Select(bore => double.IsNaN(bore) ? bore : Array.IndexOf(used, bore))];
        return new Layer("Diameter", "mm", IsOfLinks: true, [categories])
        {
            Categories = [.. used.Select(bore => Invariant($"{bore}"))],
        };
    }
}
