using System.Text.Json.Nodes;
using EpaSharp.Files.Definitions;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Maps;
using EpaSharp.Files.Pages;
using EpaSharp.Files.Quake;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Reliability;
using EpaSharp.Studies.Serviceability;
using EpaSharp.Text;
using static EpaSharp.Files.Pages.ReportBlocks;

namespace EpaSharp.Files.Reliability;

/// <summary>The words, the page and the summary of a reliability study.</summary>
internal sealed class ReliabilityReport(ReliabilityResult result, NetworkMap map)
{
    public static readonly string[] FileNames =
    [
        ResultFolder.SummaryName,
        .. ReliabilityTables.FileNames,
        .. QuakeReport.FileNames,
    ];

    /// <summary>In a chart, so that a city's page stays small.</summary>
    private const int MaxDots = 2000;

    private bool IsFosm => result.Settings.Method == ReliabilityMethod.Fosm;

    /// <param name="name">Of the layer.</param>
    /// <param name="betas">By junction, in the model's order.</param>
    /// <param name="nodeCount">Of the model.</param>
    public static Layer BetaLayer(string name, IEnumerable<double> betas, int nodeCount) =>
        new(name, "", IsOfLinks: false, [Spread(nodeCount, betas.Index())]) { Breaks = [0, 0.5, 1, 1.5, 2, 3] };

    /// <summary>
    /// The words by which a sentence says which case it is about. Leak areas know one hour, and remove no junction.
    /// </summary>
    public static string OccasionOf(ReliabilitySettings settings) =>
        settings.IsPressureDriven == true ? Occasion(Treatment.PressureDriven, 0) : $"{When(0)}, with demands fixed";

    public void Write(ResultFolder folder, JobLog log, JsonObject record)
    {
        var summary = ResultFolder.NewSummary("reliability", Figures(), record);
        ReliabilityTables.Write(folder, result);

        var page = new Page("Seismic reliability", PageWriter.TitleOf(map.Model), Answer()) { IsOfPressures = true };
        page.Details.AddRange(Details());
        page.Warnings.AddRange(result.Warnings);
        page.Layers.AddRange(Layers());
        var leastReliable = LeastReliable();
        page.Sections.Add(
            new Section("Which nodes are at risk", IsFosm ? [leastReliable, Comparison()] : [leastReliable])
        );
        page.Sections.Add(Assumptions(summary));
        PageWriter.Write(folder, page, map);
        WriteMapFiles(folder);
        Finish(folder, summary, log, page, leastReliable);
    }

    private JsonObject Figures() =>
        new()
        {
            ["method"] = ReliabilityJob.NameOf(result.Settings.Method),
            ["min_beta"] = Json.Number(result.Weakest.Beta),
            ["min_beta_node"] = result.Weakest.Id,
            ["mean_reliability"] = Json.Number(result.MeanReliability),
            ["realizations"] = result.Realizations,
            ["failed"] = result.Failed,
            ["fosm_agrees_with_sample"] = result.FosmAgreesWithSample,
            ["warnings"] = Json.Array(result.Warnings),
        };

    private string Answer()
    {
        string occasion = Capitalized(OccasionOf(result.Settings));
        var weakest = result.Weakest;
        return Invariant($"{occasion}, the lowest reliability index β is {weakest.Beta:F2}, at junction {weakest.Id}.");
    }

    private IEnumerable<string> Details()
    {
        var chance = result.Weakest.Reliability;
        string interval = IsFosm ? "" : $" (95% interval {PercentRange(chance)})";
        yield return Invariant(
            $"It keeps {result.Settings.MinPressure:G4} m with a chance of {Percent(chance.Mean)}{interval}. "
        ) + $"Weighted by demand, the chance is {Percent(result.MeanReliability)}.";
        yield return $"The hazard is {HazardSummary.Describe(result.Quake, result.IsDamageRandom)}.";
        if (result.FosmAgreesWithSample is { } agrees)
        {
            string verdict = agrees ? "bears it out" : "does NOT bear it out";
            yield return Invariant($"The method is first-order, and a sample of {result.Realizations:N0} {verdict}.");
        }
        else
        {
            string realizations = Numbers.Count(result.Realizations, "realization");
            yield return Invariant(
                $"The method is Monte Carlo, with {realizations}, of which {result.Failed:N0} failed."
            );
        }
    }

    private double[] ByNode(Func<JunctionReliability, double> value) =>
        Spread(map.Model.Nodes.Length, result.Junctions.Select(value).Index());

    private double[] MeanSharesByLink() =>
        Spread(map.Model.Links.Length, result.Pipes.Select(pipe => (map.Model.LinkIndex(pipe.Id), pipe.MeanAreaShare)));

    private Layer[] Layers() =>
        [
            BetaLayer(
                "Reliability index β",
                result.Junctions.Select(junction => junction.Beta),
                map.Model.Nodes.Length
            ),
            new Layer("Reliability", "chance", IsOfLinks: false, [ByNode(junction => junction.Reliability.Mean)])
            {
                IsShare = true,
            },
            new Layer("Mean pressure", "m", IsOfLinks: false, [ByNode(junction => junction.MeanPressure)]),
            new Layer("Deviation of pressure", "m", IsOfLinks: false, [ByNode(junction => junction.PressureDeviation)]),
            new Layer("Mean leak area", "of the section", IsOfLinks: true, [MeanSharesByLink()]),
        ];

    private Listing LeastReliable()
    {
        static string[] Row(JunctionReliability junction) =>
            [
                junction.Id,
                Fixed(junction.MeanPressure),
                Fixed(junction.PressureDeviation),
                Fixed(junction.Beta),
                Share(junction.Reliability.Mean),
            ];
        return new Listing(
            "Least reliable nodes",
            ["Node", "Mean, m", "Deviation, m", "β", "Reliability"],
            result.WeakestFirst.Take(MaxRows).Select(Row),
            HasIds: true
        );
    }

    private Chart Comparison()
    {
        int stride = 1 + result.WeakestFirst.Length / MaxDots;
        var shown = result.WeakestFirst.Where((_, place) => place % stride == 0).ToList();
        double[] sampled = [.. shown.Select(junction => junction.SampleReliability)];
        double[] fosm = [.. shown.Select(junction => junction.Reliability.Mean)];
        return new Chart(
            "The first-order method against its sample",
            "Reliability in the sample",
            "First-order reliability",
            [new Series("Nodes", Mark.Dots, sampled, fosm), new Series("Equal", Mark.Line, [0, 1], [0, 1])]
        );
    }

    private Section Assumptions(JsonObject summary)
    {
        string demand =
            result.Settings.IsPressureDriven == true
                ? "It falls with pressure."
                : "It is fixed, so a pressure can be negative.";
        string beta = Invariant(
            $"The mean pressure above the minimum, in deviations; ±{NodeReliability.CertainBeta} where the pressure does not vary."
        );
        return InputsSection(
            summary,
            ("Leaks", "Each pipe has one opening of random area at its middle, after Chen, Li and Ye."),
            ("Demand", demand),
            ("β", beta)
        );
    }

    private void WriteMapFiles(ResultFolder folder) =>
        MapFiles.Write(
            folder,
            map,
            [
                new Property("mean_pressure_m", ByNode(junction => junction.MeanPressure)),
                new Property("std_pressure_m", ByNode(junction => junction.PressureDeviation)),
                new Property("beta", ByNode(junction => junction.Beta)),
                new Property("reliability", ByNode(junction => junction.Reliability.Mean)),
            ],
            [new Property("mean_leak_share", MeanSharesByLink())]
        );
}
