using System.Text.Json.Nodes;
using EpaSharp.Cli.Maps;
using EpaSharp.Cli.Pages;
using EpaSharp.Cli.Tables;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Serviceability;
using EpaSharp.Text;

namespace EpaSharp.Cli.Reports;

/// <summary>The page and the GIS files of an earthquake study. Each treatment at each hour is a frame.</summary>
internal sealed class QuakeReport(QuakeStudy study, QuakeResult result, QuakeTables tables, NetworkMap map)
{
    public static readonly string[] FileNames = [PageWriter.FileName, GeoJson.NodesName, GeoJson.LinksName];

    private readonly int[] nodeIndex = [.. result.Service.Nodes.Select(node => map.Model.NodeIndex(node.Id))];
    private readonly PipeInventory inventory = study.Damage.Inventory;

    public void Write(ResultFolder folder, JsonObject summary)
    {
        var (service, repairs, (pgv, pgd)) = (result.Service, tables.Expectations.Repairs, study.Damage.Hazard.MeanMotions());
        double[] rates = ByLink(i => repairs[i] / inventory.Pipes[i].LengthKm), shaking = ByLink(i => pgv[i]), deformation = ByLink(i => pgd[i]);
        string?[] areas = new string?[map.Model.Nodes.Length], materials = new string?[map.Model.Links.Length];
        foreach (var (i, node) in service.Nodes.Index()) areas[nodeIndex[i]] = node.Data?.Area;
        foreach (var pipe in inventory.Pipes) materials[pipe.Link] = pipe.Material.Name();

        var page = Opening((string)summary["earthquake"]!);
        AddLayers(page, areas);
        page.Layers.AddRange(new Layer[] { new("Repair rate", "per km", true, [rates]), new("Shaking (PGV)", "cm/s", true, [shaking]), new("Ground deformation", "cm", true, [deformation]) }
            .Where(layer => layer.Frames[0].Any(value => value > 0)));
        page.Sections.AddRange(new QuakeSections(study, result).All(tables.Expectations.Failures, summary));
        PageWriter.Write(folder, page, map);

        var cases = result.Cases.Length > 1 ? result.Cases : [];
        GeoJson.Write(folder, map,
        [
            new("demand_l_s", ByNode(service, node => node.DemandLitresPerSecond)), new("serviceability", ByNode(service, node => node.Serviceability.Mean)),
            new("ci95_low", ByNode(service, node => node.Serviceability.Low)), new("ci95_high", ByNode(service, node => node.Serviceability.High)),
            new("fire_pressure_share", ByNode(service, node => node.FirePressureShare)), new("area", Texts: areas),
            .. cases.Zip(tables.CaseColumns("serviceability"), (each, name) => new Property(name, ByNode(each, node => node.Serviceability.Mean))),
        ],
        [
            new("repair_rate", rates), new("expected_repairs", ByLink(i => repairs[i])), new("material", Texts: materials),
            new("diameter_mm", ByLink(i => inventory.Pipes[i].DiameterMm)), new("pgv_cm_s", shaking), new("pgd_cm", deformation),
        ]);
    }

    private static string Percent(double share) => Invariant($"{100 * share:F1}%");

    private Page Opening(string earthquake)
    {
        var (service, count) = (result.Service, result.Service.Realizations.Count);
        string when = service.Hour == 0 ? "Just after the earthquake" : Invariant($"{service.Hour} h after the earthquake");
        var page = new Page("Earthquake study", PageWriter.TitleOf(map.Model),
            service.Failed == count ? "No realization has a solution." : $"{when}, {Percent(service.Si.Mean)} of demand is served.");
        if (!study.Damage.IsCertain && service.Failed < count) page.Details.Add($"The 95% interval is {Percent(service.Si.Low)} to {Percent(service.Si.High)}.");
        double people = study.Customers.Population.Sum();
        if (people > 0 && service.Failed < count) page.Details.Add(Invariant($"About {service.PeopleWithoutWater.Mean:N0} of {people:N0} people are without water."));
        var last = result.Cases[study.Settings.Hours.Length - 1];
        if (last != service && last.Failed < count) page.Details.Add(Invariant($"After {last.Hour} h with no repairs, {Percent(last.Si.Mean)} is served."));
        page.Details.Add($"The hazard is {earthquake}. Negative pressures get the treatment {service.Treatment.Name()}.");
        page.Details.Add(study.Damage.IsCertain ? "The damage is certain, so there is no sampling error."
            : Invariant($"The study {(result.HasConverged ? "converged" : "did not converge")} to ±{100 * study.Settings.Tolerance:G3}% of demand in {Numbers.Count(count, "realization")}."));
        page.Details.Add(result.Cases.All(each => each.Failed == 0) ? "No realization failed." : "Some realizations failed: see the warnings.");
        page.Warnings.AddRange(result.Warnings);
        page.Controls.Add(new("Treatment", [.. study.Settings.Treatments.Select(Treatments.Name)]));
        page.Controls.Add(new("Hour", [.. study.Settings.Hours.Select(hour => Invariant($"{hour} h"))], [.. study.Settings.Hours]));
        page.Landmarks.AddRange(service.Nodes.Index().Where(each => each.Item.Data?.CriticalName is not null).Select(each => new Landmark(nodeIndex[each.Index], each.Item.Data!.CriticalName!)));
        return page;
    }

    private void AddLayers(Page page, string?[] areas)
    {
        Layer Shares(string name, string unit, Func<NodeService, double> share) => new(name, unit, false, [.. result.Cases.Select(each => ByNode(each, share))]) { IsShare = true };
        page.Layers.Add(Shares("Serviceability", "share of demand", node => node.Serviceability.Mean));
        page.Layers.Add(Shares("Fire pressure kept", "share of realizations", node => node.FirePressureShare));
        string[] names = [.. result.Service.Areas.Select(area => area.Name)];
        var position = names.Index().ToDictionary(each => each.Item, each => (double)each.Index);
        if (names.Length > 0) page.Layers.Add(new("Service area", "", false, [Array.ConvertAll(areas, area => position.GetValueOrDefault(area ?? "", double.NaN))]) { Categories = names });
    }

    private double[] ByNode(ServiceResult service, Func<NodeService, double> value)
    {
        double[] values = [.. Enumerable.Repeat(double.NaN, map.Model.Nodes.Length)];
        for (int i = 0; i < nodeIndex.Length; i++) values[nodeIndex[i]] = value(service.Nodes[i]);
        return values;
    }

    private double[] ByLink(Func<int, double?> ofPipe)
    {
        double[] values = [.. Enumerable.Repeat(double.NaN, map.Model.Links.Length)];
        for (int i = 0; i < inventory.Pipes.Length; i++) values[inventory.Pipes[i].Link] = ofPipe(i) ?? double.NaN;
        return values;
    }
}
