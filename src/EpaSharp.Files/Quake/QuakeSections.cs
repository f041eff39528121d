using System.Text.Json.Nodes;
using EpaSharp.Files.Pages;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Serviceability;
using static EpaSharp.Files.Pages.ReportBlocks;

namespace EpaSharp.Files.Quake;

/// <summary>The charts and tables below an earthquake study's map.</summary>
internal sealed class QuakeSections(QuakeResult result)
{
    private const int MaxAreas = 30;
    private const int MaxCriticalNodes = 10 * MaxRows;
    private static readonly double[] ZeroToOne = [0, 1];

    public StepCurves? Steps { get; init; }

    public IReadOnlyList<UnverifiedValue> Unverified { get; init; } = [];

    /// <summary>Among those that are served alike, the larger demand comes first.</summary>
    public static IEnumerable<NodeService> WorstFirst(IEnumerable<NodeService> nodes) =>
        nodes.OrderBy(node => node.Serviceability.Mean).ThenByDescending(node => node.DemandLitresPerSecond);

    public IEnumerable<Section> All(JsonObject summary) =>
        [
            new Section(CommonReplies.WhoTitle, [.. EachCase(Areas), .. EachCase(Nodes)]),
            new Section("Fires", [.. EachCase(service => QuakeFires.Blocks(service, result.Population > 0))]),
            CauseBlocks.SectionOf(result),
            new Section("Tanks and pumps", [.. Facilities(), .. EachCase(Tanks)]),
            new Section(CommonReplies.SureTitle, [.. Certainty()]),
            InputsSection(summary, ("Recovery", "Nothing is repaired or valved off. Tanks drain through the damage.")),
        ];

    private static IEnumerable<Block> Areas(ServiceResult service)
    {
        var worst = service.Areas.OrderBy(area => area.Si.Mean).Take(MaxAreas).ToList();
        if (worst.Count == 0)
            yield break;
        string title = worst.Count < service.Areas.Count ? "The worst-served areas" : "Service by area";
        var bars = Band("SI", Mark.Bars, worst.Select((area, i) => ((double)i, area.Si)));
        yield return new Chart(title, SiLabel, "", [bars])
        {
            Categories = [.. worst.Select(area => area.Name)],
            XRange = ZeroToOne,
        };
    }

    private static IEnumerable<Block> Nodes(ServiceResult service)
    {
        static string[] CriticalRow(NodeService node) =>
            [
                node.Id,
                node.Data!.CriticalName!,
                Share(node.Serviceability.Mean),
                Range(node.Serviceability),
                Share(node.FirePressureShare),
            ];
        static string[] Row(NodeService node) =>
            [
                node.Id,
                Invariant($"{node.DemandLitresPerSecond:F2}"),
                Share(node.Serviceability.Mean),
                Range(node.Serviceability),
            ];
        if (service.CriticalNodes.Count > 0)
        {
            var critical = WorstFirst(service.CriticalNodes).Take(MaxCriticalNodes).Select(CriticalRow);
            yield return new Listing(
                "Critical nodes",
                ["Node", "Name", "Share served", "95% interval", "Chance of fire pressure"],
                critical,
                HasIds: true
            );
        }
        var worst = WorstFirst(service.Nodes.Where(node => node.Serviceability.Mean < QuakeStudy.FullService))
            .Take(MaxRows)
            .Select(Row);
        yield return new Listing(
            "Worst-served nodes",
            ["Node", service.Hour > 0 ? "Demand at the strike, L/s" : "Demand, L/s", "Share served", "95% interval"],
            worst,
            HasIds: true
        );
    }

    private static IEnumerable<Block> Tanks(ServiceResult service)
    {
        static string[] Row(TankService tank)
        {
            string hour = double.IsFinite(tank.MeanDryHour) ? Invariant($"{tank.MeanDryHour:F1}") : "–";
            return [tank.Id, Share(tank.DryShare.Mean), Range(tank.DryShare), hour];
        }
        if (service.Tanks.Count > 0)
            yield return new Listing(
                "Tanks that have run dry",
                ["Tank", "Chance", "95% interval", "Mean hour"],
                service.Tanks.Where(tank => tank.DryShare.Mean > 0).Select(Row),
                HasIds: true
            );
    }

    private IEnumerable<Block> EachCase(Func<ServiceResult, IEnumerable<Block>> blocksOf) =>
        ByFrame([.. result.Cases.Select(each => each.Name)], frame => blocksOf(result.Cases[frame]));

    private IEnumerable<Block> Certainty() =>
        [
            CommonReplies.TreatmentBlock([
                .. result.Cases.Select(each => (each.Treatment.Name(), each.Hour, each.Si.Mean)),
            ]),
            CommonReplies.UnverifiedBlock(Unverified),
            .. new ServiceCharts(result, Steps).ByTreatment(),
            .. Cases(),
            .. EachCase(SamplingCharts.Of),
        ];

    private IEnumerable<Block> Cases()
    {
        static string[] Row(ServiceResult each) =>
            [
                each.Name,
                Share(each.Si.Mean),
                Range(each.Si),
                Invariant($"{each.WaterLost.Mean:F1}"),
                Invariant($"{each.Failed}"),
            ];
        if (result.Cases.Length > 1)
            yield return new Listing(
                "Every treatment and hour",
                ["Case", "Served", "95% interval", "Leaking, L/s", "Failed"],
                result.Cases.Select(Row)
            );
    }

    private IEnumerable<Block> Facilities()
    {
        static string[] Row(FacilityResult each) =>
            [each.Id, each.Fragility ?? "its own", Share(each.FailureProbability)];
        if (!result.Facilities.IsEmpty)
            yield return new Listing(
                "Facilities that may fail",
                ["Facility", "Fragility", "Chance of failure"],
                result.Facilities.Select(Row),
                HasIds: true
            );
    }
}
