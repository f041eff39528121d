using System.Text.Json.Nodes;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Maps;
using EpaSharp.Files.Pages;
using EpaSharp.Studies.Risk;
using EpaSharp.Studies.Serviceability;
using static EpaSharp.Files.Pages.ReportBlocks;

namespace EpaSharp.Files.Quake;

/// <summary>The page and the GIS files of a study of several scenarios. Each treatment at each hour is a frame.</summary>
internal sealed class RiskReport(RiskResult risk, NetworkMap map)
{
    private const int MaxBars = 30;
    private const int MaxListed = 1000;

    private bool IsAnnual => risk.AnnualRate is not null;

    public void WritePage(ResultFolder folder, JsonObject summary, ScenarioNotes notes)
    {
        var words = new RiskWords(risk);
        var replies = new RiskReplies(risk, notes);
        var page = new Page("Earthquake risk", PageWriter.TitleOf(map.Model), replies.Answer())
        {
            Setting = replies.Setting(),
        };
        page.Replies.AddRange(replies.All());
        page.Lead.Add(ShareOfRisk());
        page.Details.AddRange([words.Answer(), .. words.Details()]);
        page.Overlays.AddRange(notes.Overlays());
        foreach (var (id, junction) in notes.Junctions.Where(each => each.Value.CriticalName is not null))
            page.Landmarks.Add(new Landmark(map.Model.NodeIndex(id), junction.CriticalName!));
        page.Landmarks.AddRange(Landmark.OfFires(notes.Fires, map.Model));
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
        Block[] EachCase(Func<int, IEnumerable<Block>> blocksOf) =>
            [.. ByFrame([.. risk.Cases.Select(each => each.Name)], blocksOf)];
        var treatments = CommonReplies.TreatmentBlock([
            .. risk.Cases.Select(each => (each.Treatment.Name(), each.Hour, each.Si.Mean)),
        ]);
        page.Sections.AddRange([
            new Section(
                CommonReplies.WhoTitle,
                EachCase(place => [Areas(replies, risk.Cases[place]), NodesAtRisk(risk.Cases[place])])
            ),
            new Section("Risk", EachCase(Blocks)),
            CauseBlocks.SectionOf([.. risk.Cases.Select(each => (each.Name, each.Causes))]),
            new Section(CommonReplies.SureTitle, [treatments, CommonReplies.UnverifiedBlock(notes.Unverified)]),
        ]);
        page.Sections.Add(
            InputsSection(summary, ("Recovery", "Nothing is repaired or valved off. Tanks drain through the damage."))
        );
        // A study file may name scenarios too, where no table does.
        folder.Log.Fields.Names.UnionWith(risk.Scenarios.Select(each => each.Name));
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
    }

    /// <summary>For the first screen. One scenario has all of the risk, which needs no chart.</summary>
    private Chart ShareOfRisk()
    {
        int place = risk.Cases.IndexOf(risk.Headline);
        var shown = new ScenarioRanking(risk, place)
            .Scenarios.Take(risk.Scenarios.Length > 1 ? MaxPrinted : 0)
            .ToList();
        var parts = shown.Select(each => (each.Name, 100 * each.Cases[place].ShareOfLoss));
        return Bars("Which earthquakes make the risk", "% of the risk", parts) with
        {
            Note = "An earthquake's part is the supply that it cuts, times how often it comes.",
        };
    }

    private static Chart Areas(RiskReplies replies, RiskCase each)
    {
        var worst = replies.Areas(each).OrderByDescending(area => area.Loss).Take(MaxBars);
        return Bars("Service by area", SiLabel, worst.Select(area => (area.Name, 1 - area.Loss))) with
        {
            XRange = [0, 1],
        };
    }

    private static Chart Bars(string title, string axis, IEnumerable<(string Name, double Value)> items)
    {
        var all = items.ToList();
        var bars = new Series(
            title,
            Mark.Bars,
            [.. all.Select((_, i) => (double)i)],
            [.. all.Select(each => each.Value)]
        );
        return new Chart(title, axis, "", [bars])
        {
            Categories = [.. all.Select(each => each.Name)],
            XRange = [0, 100],
        };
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
        var worst = each
            .Nodes.Where(node => node.Loss.Mean > 0)
            .OrderByDescending(node => node.Loss.Mean)
            .Take(MaxRows);
        return new Listing("Nodes at most risk", columns, worst.Select(Row), HasIds: true);
    }
}
