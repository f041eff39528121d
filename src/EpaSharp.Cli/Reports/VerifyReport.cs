using System.Text.Json.Nodes;
using EpaSharp.Cli.Maps;
using EpaSharp.Cli.Pages;
using EpaSharp.Cli.Tables;
using EpaSharp.Cli.Terminal;
using EpaSharp.Hydraulics;
using EpaSharp.Studies.Design;
using EpaSharp.Studies.Serviceability;
using EpaSharp.Text;
using static EpaSharp.Cli.Reports.Parts;

namespace EpaSharp.Cli.Reports;

/// <summary>The tables and the map of what a network fails.</summary>
internal sealed class VerifyReport(Verification result, Rules rules)
{
    public static readonly string[] FileNames =
    [
        ResultFolder.SummaryName,
        "findings.csv",
        "hydrants.csv",
        "nodes.csv",
        "pipes.csv",
        .. QuakeReport.FileNames,
    ];
    private readonly CompiledNetwork network = result.Basis.Network;
    private readonly List<Finding> failures = result.Findings.FindAll(each => each.IsFailure),
        advice = result.Findings.FindAll(each => !each.IsFailure);

    public void Write(ResultFolder? folder, NetworkMap? map, Screen screen, JsonObject record)
    {
        var page = new Page(
            "Design check",
            PageWriter.TitleOf(network.Model),
            failures.Count == 0 ? "The network meets every limit." : $"The network fails {Numbers.Count(failures.Count, "check")}."
        );
        page.Details.AddRange(Details());
        page.Warnings.AddRange(result.Warnings);
        var summary = ResultFolder.NewSummary(
            "design verify",
            new()
            {
                ["passed"] = failures.Count == 0,
                ["failures"] = failures.Count,
                ["findings"] = new JsonObject(
                    result.Findings.CountBy(each => each.Check).Select(count => KeyValuePair.Create(count.Key, (JsonNode?)count.Value))
                ),
                ["needed_class_bar"] = PressureClass.For(result.Highest.Max()),
                ["warnings"] = Json.Array(result.Warnings),
            },
            record
        );
        // Each kind of failure shows its worst first, and the kinds take turns.
        var listing = new Listing(
            "What fails",
            ["ID", "Check", "Value", "Limit", "Fire at"],
            failures
                .GroupBy(each => each.Check)
                .SelectMany(kind => kind.OrderByDescending(each => Math.Abs(each.Value - each.Limit)).Take(4 * MostRows).Index())
                .OrderBy(each => each.Index)
                .Select(each => each.Item)
                .Select(each => new[] { each.Id, each.Check, $"{Fixed(each.Value)} {each.Unit}", Fixed(each.Limit), each.Fire ?? "" }),
            HasIds: true
        );
        if (folder is not null)
            WriteFiles(folder, map!, page, listing, summary);
        Finish(folder, summary, screen, page, listing);
    }

    private IEnumerable<string> Details()
    {
        string Counts(List<Finding> findings) =>
            string.Join("; ", findings.CountBy(each => each.Check).Select(count => Invariant($"{count.Key} ({count.Value:N0})")));
        if (failures.Count > 0)
            yield return $"Failed: {Counts(failures)}.";
        if (result.Fires.Where(fire => fire.Available < result.Basis.Limits.FireFlow).MinBy(fire => fire.Available) is { } weakest)
            yield return Invariant(
                $"The weakest hydrant, {weakest.Name}, can give {weakest.Available:F1} L/s. A pressure far below zero only means that the full flow cannot be drawn."
            );
        if (advice.Count > 0)
            yield return $"To look at: {Counts(advice)}.";
        yield return $"It is checked at {Numbers.Clock(result.Basis.Intact.Time)}"
            + (
                result.Fires.Length == 0
                    ? ", with no fire."
                    : Invariant(
                        $", and in {Numbers.Count(result.Fires.Length, "fire")} of {result.Basis.Limits.FireFlow:0.##} L/s a hydrant{(rules.AreHydrantsReal ? "" : ", with every junction taken as one")}."
                    )
            );
        yield return Invariant(
            $"Still water reaches {result.Highest.Max():F1} m, which {(PressureClass.For(result.Highest.Max()) is { } bar ? Invariant($"needs PN {bar}") : "no usual class takes")}."
        );
    }

    private int IndexOf(Finding finding) => finding.IsLink ? network.Model.LinkIndex(finding.Id) : network.Model.NodeIndex(finding.Id);

    private IEnumerable<Layer> Marked(string name, List<Finding> findings) =>
        findings
            .GroupBy(each => each.IsLink)
            .OrderBy(group => group.Key)
            .Select(group =>
            {
                string[] kinds = [.. group.Select(each => each.Check).Distinct()];
                double[] values = Spread(
                    group.Key ? network.LinkCount : network.NodeCount,
                    group.Reverse().Select(each => (IndexOf(each), (double)Array.IndexOf(kinds, each.Check)))
                );
                return new Layer($"{name}: {(group.Key ? "pipes" : "junctions")}", "", group.Key, [values])
                {
                    Categories = kinds,
                    IsAlarm = findings == failures,
                };
            });

    private void WriteFiles(ResultFolder folder, NetworkMap map, Page page, Listing listing, JsonObject summary)
    {
        int[] junctions = network.NodeOf[..network.JunctionCount];
        folder.WriteTable(
            "findings.csv",
            ["check", "status", "kind", "id", "value", "limit", "unit", "fire"],
            result.Findings,
            (row, each) =>
                row.Text(each.Check)
                    .Text(each.IsFailure ? "fails" : "advice")
                    .Text(each.IsLink ? "pipe" : "junction")
                    .Text(each.Id)
                    .Number(each.Value)
                    .Number(each.Limit)
                    .Text(each.Unit)
                    .Text(each.Fire)
        );
        folder.WriteTable(
            "hydrants.csv",
            ["id", "residual_pressure_m", "lowest_pressure_m", "lowest_node", "highest_velocity_m_s", "fastest_pipe", "available_flow_l_s"],
            result.Fires,
            (row, fire) =>
                row.Text(fire.Name)
                    .Number(fire.Residual)
                    .Number(fire.Lowest.Value)
                    .Text(network.NodeAt(fire.Lowest.Node).Id)
                    .Number(fire.Fastest.Value)
                    .Text(fire.Fastest.Link < 0 ? null : network.LinkAt(fire.Fastest.Link).Id)
                    .Number(fire.Available)
        );
        folder.WriteTable("nodes.csv", ["id", "pressure_m", "static_pressure_m"], junctions, (row, node) =>
            row.Text(network.NodeAt(node).Id).Number(result.Pressures[node]).Number(result.Highest[node])
        );
        folder.WriteTable("pipes.csv", ["id", "velocity_m_s"], result.Basis.Pipes.Zip(result.Velocities), (row, each) =>
            row.Text(network.LinkAt(each.First).Id).Number(each.Second)
        );

        double[] pressures = Spread(network.NodeCount, junctions.Select(node => result.Pressures[node]).Index());
        double[] velocities = Spread(
            network.LinkCount,
            result.Basis.Pipes.Zip(result.Velocities, (link, velocity) => (network.ModelLink[link], velocity))
        );
        double[] available = Spread(
            network.NodeCount,
            result.Fires.SelectMany(fire => fire.Hydrants.Select(node => (network.ModelNode[node], fire.Available)))
        );
        page.Layers.AddRange([
            .. Marked("What fails", failures),
            new("Pressure", "m", false, [pressures]),
            new("Velocity", "m/s", true, [velocities]),
            .. Marked("To look at", advice),
        ]);
        if (result.Fires.Length > 0)
            page.Layers.Add(new("Available fire flow", "L/s", false, [available]));
        if (rules.AreHydrantsReal)
            page.Landmarks.AddRange(
                result
                    .Fires.SelectMany(fire => fire.Hydrants)
                    .Distinct()
                    .Select(node => new Landmark(network.ModelNode[node], $"hydrant {network.NodeAt(node).Id}"))
            );
        Listing[] tables =
        [
            listing,
            new(
                "Weakest hydrants",
                ["Hydrant", "Available, L/s", "Residual, m", "Lowest, m"],
                result
                    .Fires.OrderBy(fire => fire.Available)
                    .Take(MostRows)
                    .Select(fire => new[] { fire.Name, Fixed(fire.Available, 1), Fixed(fire.Residual), Fixed(fire.Lowest.Value) }),
                HasIds: true
            ),
            new("To look at", ["ID", "What"], advice.Take(10 * MostRows).Select(each => new[] { each.Id, each.Check }), HasIds: true),
        ];
        page.Sections.Add(new("Findings", [.. tables.Where(table => table.Rows.Any())]));
        page.Sections.Add(
            InputsSection(
                summary,
                ("Demand", "It is fixed at that of the hour checked, and a fire's flow is added to it."),
                ("Pressure class", "It is checked against still water, with no surge.")
            )
        );
        PageWriter.Write(folder, page, map);
        GeoJson.Write(
            folder,
            map,
            [new("pressure_m", pressures), new("available_flow_l_s", available), new("fails", Texts: Failed(false))],
            [new("velocity_m_s", velocities), new("fails", Texts: Failed(true))]
        );
    }

    private string?[] Failed(bool isOfLinks)
    {
        var checks = failures.Where(each => each.IsLink == isOfLinks).ToLookup(IndexOf, each => each.Check);
        return
        [
            .. Enumerable
                .Range(0, isOfLinks ? network.LinkCount : network.NodeCount)
                .Select(i => checks.Contains(i) ? string.Join("; ", checks[i].Distinct()) : null),
        ];
    }
}
