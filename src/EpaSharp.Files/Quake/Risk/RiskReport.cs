using System.Text.Json.Nodes;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Maps;
using EpaSharp.Files.Pages;
using EpaSharp.Studies.Risk;
using static EpaSharp.Files.Pages.ReportBlocks;

namespace EpaSharp.Files.Quake;

/// <summary>The page and the GIS files of a study of several scenarios. Each treatment at each hour is a frame.</summary>
internal sealed class RiskReport(RiskResult risk, NetworkMap map)
{
    private const int MaxBars = 30;
    private const int MaxListed = 1000;

    private bool IsAnnual => risk.AnnualRate is not null;

    public void WritePage(ResultFolder folder, JsonObject summary)
    {
        var words = new RiskWords(risk);
        var page = new Page("Earthquake risk", PageWriter.TitleOf(map.Model), words.Answer());
        page.Details.AddRange(words.Details());
        page.Warnings.AddRange(risk.Warnings);
        page.Controls.AddRange(
            CaseControls([.. risk.Cases.Select(each => (each.Treatment, each.Hour))], risk.Headline.Hour)
        );
        if (IsAnnual)
            page.Layers.Add(
                new Layer("Expected annual loss", "full losses a year", false, [.. risk.Cases.Select(AnnualLosses)])
            );
        page.Layers.Add(
            new Layer("Serviceability", "mean share of demand", false, [.. risk.Cases.Select(SharesServed)])
            {
                IsShare = true,
            }
        );
        page.Sections.Add(new Section("Risk", [.. ByFrame([.. risk.Cases.Select(each => each.Name)], Blocks)]));
        page.Sections.Add(CauseBlocks.SectionOf([.. risk.Cases.Select(each => (each.Name, each.Causes))]));
        page.Sections.Add(
            InputsSection(
                summary,
                (
                    "Loss",
                    "The share of its demand that a node does not get. Summed over a year's earthquakes, it is the expected annual loss."
                ),
                ("Intervals", "They cover sampling error alone, and not the error of the scenarios or their rates.")
            )
        );
        PageWriter.Write(folder, page, map);
    }

    public void WriteMapFiles(ResultFolder folder)
    {
        var served = new Property("serviceability", SharesServed(risk.Service));
        var lost = new Property("expected_annual_loss", AnnualLosses(risk.Service));
        MapFiles.Write(folder, map, [served, lost], []);
    }

    private double[] SharesServed(RiskCase each) => ByNode(each, node => node.Serviceability.Mean);

    private double[] AnnualLosses(RiskCase each) => ByNode(each, node => node.ExpectedAnnualLoss ?? double.NaN);

    private double[] ByNode(RiskCase each, Func<NodeRisk, double> value) =>
        Spread(map.Model.Nodes.Length, each.Nodes.Select(node => (map.Model.NodeIndex(node.Id), value(node))));

    private IEnumerable<Block> Blocks(int caseIndex)
    {
        var ranking = new ScenarioRanking(risk, caseIndex);
        yield return Curve(risk.Cases[caseIndex]);
        yield return ScenarioBars(ranking, caseIndex);
        yield return new Listing("Scenarios", ranking.Columns, ranking.Rows.Take(MaxListed));
        yield return NodesAtRisk(risk.Cases[caseIndex]);
    }

    private Chart Curve(RiskCase each)
    {
        var band = Band(
            "Below",
            Mark.Line,
            each.Curve.Select(point => (point.Si, point.AnnualRateBelow ?? point.ChanceBelow))
        );
        return IsAnnual
            ? new Chart("How often service falls below each level", SiLabel, "Times a year", [band])
            : new Chart("The chance of falling below each level", SiLabel, "Chance in an earthquake", [band]);
    }

    private static Chart ScenarioBars(ScenarioRanking ranking, int caseIndex)
    {
        var shown = ranking.Scenarios.Take(MaxBars).ToList();
        string title =
            shown.Count < ranking.Scenarios.Length
                ? "Service in the scenarios that matter most"
                : "Service in each scenario";
        var bars = Band("SI", Mark.Bars, shown.Select((scenario, i) => ((double)i, scenario.Cases[caseIndex].Si)));
        return new Chart(title, SiLabel, "", [bars])
        {
            Categories = [.. shown.Select(each => each.Name)],
            XRange = [0, 1],
        };
    }

    private Listing NodesAtRisk(RiskCase each)
    {
        static string[] Row(NodeRisk node) =>
            [
                node.Id,
                Fixed(node.DemandLitresPerSecond),
                Share(node.Serviceability.Mean),
                Invariant($"{node.ExpectedAnnualLoss ?? node.Loss.Mean:G3}"),
            ];
        string[] columns = ["Node", "Demand, L/s", "Served", IsAnnual ? "Annual loss" : "Loss"];
        var worst = each.Nodes.OrderByDescending(node => node.Loss.Mean).Take(MaxRows);
        return new Listing("Nodes at most risk", columns, worst.Select(Row), HasIds: true);
    }
}
