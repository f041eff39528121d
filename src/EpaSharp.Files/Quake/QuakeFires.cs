using System.Text.Json.Nodes;
using EpaSharp.Files.Definitions;
using EpaSharp.Files.Pages;
using EpaSharp.Studies.Quake;
using static EpaSharp.Files.Pages.ReportBlocks;

namespace EpaSharp.Files.Quake;

/// <summary>What the fires of an earthquake study get and take, for its page, its summary and the terminal.</summary>
internal static class QuakeFires
{
    /// <summary>A smaller change of a share does not show in three decimals.</summary>
    private const double NotableChange = 0.0005;

    /// <summary>The junctions whose service the fires change, with their mean shares without them. Those that lose most come first.</summary>
    public static IEnumerable<(NodeService Node, double WithoutFires)> ChangedNodes(ServiceResult service) =>
        service
            .Nodes.Zip(service.SharesWithoutFires, (node, share) => (Node: node, WithoutFires: share))
            .Where(each => Math.Abs(each.WithoutFires - each.Node.Serviceability.Mean) >= NotableChange)
            .OrderBy(each => each.Node.Serviceability.Mean - each.WithoutFires);

    /// <summary>Under the first treatment, the hour at which the fires want most.</summary>
    public static ServiceResult Busiest(QuakeResult result) => result.Hours.MaxBy(Wanted)!;

    /// <summary>Of a study with fires.</summary>
    public static JsonObject Summary(ServiceResult service) =>
        new JsonObject
        {
            ["count"] = service.Fires.Count,
            ["flow_l_s"] = Json.Number(service.MeanOf(QuakeMeasure.FireFlow).Mean),
            ["mean_si_without_fires"] = Json.Number(service.MeanOf(QuakeMeasure.SiWithoutFires).Mean),
            ["si_taken"] = Json.Number(service.SiTakenByFires.Mean),
            ["si_taken_ci95_low"] = Json.Number(service.SiTakenByFires.Low),
            ["si_taken_ci95_high"] = Json.Number(service.SiTakenByFires.High),
        };

    /// <summary>What the fires get in one case, and what they take from everyone else. Empty with no fires.</summary>
    public static IEnumerable<string> Sentences(ServiceResult service, bool hasPeople)
    {
        if (service.Fires.Count == 0 || double.IsNaN(service.Si.Mean))
            yield break;
        double wanted = Wanted(service);
        double flow = service.MeanOf(QuakeMeasure.FireFlow).Mean;
        string when = Capitalized(When(service.Hour));
        yield return wanted > 0
            ? Invariant($"{when}, the fires that burn get {flow:N1} L/s of the {wanted:N1} L/s that they want.")
            : $"{when}, no fire burns.";
        if (Math.Abs(service.SiTakenByFires.Mean) < NotableChange)
        {
            yield return "Without the fires, customers would be served about the same.";
            yield break;
        }
        double without = service.MeanOf(QuakeMeasure.SiWithoutFires).Mean;
        double people = service.MeanOf(QuakeMeasure.PeopleWithoutFires).Mean;
        string ofPeople = hasPeople
            ? Invariant(
                $", and {people:N0} people would be without water in place of {service.PeopleWithoutWater.Mean:N0}"
            )
            : "";
        yield return $"Without the fires, {Percent(without)} of demand would be served in place of {Percent(service.Si.Mean)}{ofPeople}.";
    }

    /// <summary>Of a study with fires. The worst supplied come first.</summary>
    public static Listing Flows(ServiceResult service)
    {
        static string[] Row(FireService each) =>
            [
                each.Fire.Id,
                each.Fire.Name ?? "",
                Fixed(each.Fire.FlowLitresPerSecond, 1),
                Fixed(each.FlowLitresPerSecond.Mean, 1),
                $"{Fixed(each.FlowLitresPerSecond.Low, 1)} to {Fixed(each.FlowLitresPerSecond.High, 1)}",
                Share(each.BurningShare),
                Share(each.FullFlowShare),
                Fixed(each.DeliveredCubicMetres.Mean, 0),
            ];
        var worstFirst = service.Fires.OrderBy(each => each.BurningShare == 0).ThenBy(each => each.ShareOfWanted);
        return new Listing(
            "What each fire gets",
            ["Hydrant", "Name", "Wants, L/s", "Gets, L/s", "95% interval, L/s", "Burning", "Full flow", "Has had, m³"],
            worstFirst.Take(MaxRows).Select(Row),
            HasIds: true
        )
        {
            IsWide = true,
        };
    }

    /// <summary>Of one case; empty with no fires.</summary>
    public static IEnumerable<Block> Blocks(ServiceResult service, bool hasPeople)
    {
        static string[] Row((NodeService Node, double WithoutFires) each) =>
            [
                each.Node.Id,
                each.Node.Data?.CriticalName ?? "",
                Share(each.Node.Serviceability.Mean),
                Share(each.WithoutFires),
            ];
        if (service.Fires.Count == 0 || double.IsNaN(service.Si.Mean))
            yield break;
        const string Key =
            "Burning is the chance that a fire has started and is not yet out. Full flow is the chance that it then gets all that it wants.";
        yield return new Sentences("What the fires get and take", [.. Sentences(service, hasPeople), Key]);
        string[][] losers =
        [
            .. ChangedNodes(service)
                .Where(each => each.WithoutFires > each.Node.Serviceability.Mean)
                .Take(MaxRows)
                .Select(Row),
        ];
        if (losers.Length > 0)
            yield return new Listing(
                "Who loses most to the fires",
                ["Node", "Name", "Served", "Without the fires"],
                losers,
                HasIds: true
            );
        yield return Flows(service);
    }

    /// <summary>In L/s: the mean of what the fires that burn want.</summary>
    private static double Wanted(ServiceResult service) =>
        service.Fires.Sum(each => each.BurningShare * each.Fire.FlowLitresPerSecond);
}
