using System.Text.Json.Nodes;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Maps;
using EpaSharp.Files.Pages;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Quake;
using static EpaSharp.Files.Pages.ReportBlocks;

namespace EpaSharp.Files.Quake;

/// <summary>The page and the GIS files of an earthquake study. Each treatment at each hour is a frame.</summary>
internal sealed class QuakeReport(QuakeResult result, NetworkMap map)
{
    public static readonly string[] FileNames = [PageWriter.FileName, .. MapFiles.Names];

    /// <summary>By customer: its place among the model's nodes.</summary>
    private readonly int[] nodeIndex = [.. result.Service.Nodes.Select(node => map.Model.NodeIndex(node.Id))];

    /// <summary>The course between the reported hours, if it is known.</summary>
    public StepCurves? Steps { get; init; }

    public IReadOnlyList<UnverifiedValue> Unverified { get; init; } = [];

    /// <summary>Its single realizations.</summary>
    public ShownReport? Shown { get; init; }

    public void WritePage(ResultFolder folder, JsonObject summary, List<Overlay> overlays, string? scenario)
    {
        var page = Opening(scenario);
        page.Layers.Add(ShareLayer("Serviceability", "share of demand", node => node.Serviceability.Mean));
        page.Layers.Add(ShareLayer("Fire pressure kept", "share of realizations", node => node.FirePressureShare));
        page.Layers.AddRange(CauseBlocks.Layers(result, nodeIndex, map.Model.Nodes.Length));
        if (result.Service.Areas.Count > 0)
            page.Layers.Add(AreaLayer());
        Layer[] hazards =
        [
            PipeLayer("Repair rate", "per km", pipe => pipe.RepairRate),
            PipeLayer("Shaking (PGV)", "cm/s", pipe => pipe.Pgv),
            PipeLayer("Ground deformation", "cm", pipe => pipe.Pgd),
            PipeLayer("Liquefaction", "probability", pipe => pipe.LiquefactionProbability),
        ];
        page.Layers.AddRange(hazards.Where(layer => layer.Frames[0].Any(value => value > 0)));
        page.Overlays.AddRange(overlays);
        page.Sections.AddRange(new QuakeSections(result) { Steps = Steps, Unverified = Unverified }.All(summary));
        Shown?.AddTo(page);
        PageWriter.Write(folder, page, map);
    }

    public void WriteMapFiles(ResultFolder folder) =>
        MapFiles.Write(folder, map, [.. NodeProperties()], [.. LinkProperties()]);

    private IEnumerable<Property> NodeProperties()
    {
        var service = result.Service;
        yield return new Property("demand_l_s", ByNode(service, node => node.DemandLitresPerSecond));
        yield return new Property("serviceability", ByNode(service, node => node.Serviceability.Mean));
        yield return new Property("ci95_low", ByNode(service, node => node.Serviceability.Low));
        yield return new Property("ci95_high", ByNode(service, node => node.Serviceability.High));
        yield return new Property("fire_pressure_share", ByNode(service, node => node.FirePressureShare));
        yield return new Property("area", Texts: AreaByNode());
        foreach (var (name, each) in CaseColumns.Names("serviceability", result).Zip(result.Cases))
            yield return new Property(name, ByNode(each, node => node.Serviceability.Mean));
    }

    private IEnumerable<Property> LinkProperties()
    {
        string?[] materials = new string?[map.Model.Links.Length];
        foreach (var pipe in result.Pipes)
            materials[pipe.Link] = pipe.Material.Name();
        yield return new Property("repair_rate", ByLink(pipe => pipe.RepairRate));
        yield return new Property("expected_repairs", ByLink(pipe => pipe.ExpectedRepairs));
        yield return new Property("material", Texts: materials);
        yield return new Property("diameter_mm", ByLink(pipe => pipe.DiameterMm));
        yield return new Property("pgv_cm_s", ByLink(pipe => pipe.Pgv));
        yield return new Property("pgd_cm", ByLink(pipe => pipe.Pgd));
    }

    private Page Opening(string? scenario)
    {
        var replies = new QuakeReplies(result, Unverified);
        var words = new QuakeWords(result);
        var page = new Page(
            result.IsComplete ? "Earthquake study" : "INCOMPLETE earthquake study",
            PageWriter.TitleOf(map.Model) + (scenario is null ? "" : $" · {scenario}"),
            replies.Answer()
        )
        {
            Setting = replies.Setting(),
        };
        page.Replies.AddRange(replies.All());
        page.Lead.AddRange(new ServiceCharts(result, Steps).Lead());
        page.Details.Add(words.Answer());
        page.Details.AddRange(words.AboutAnswer());
        page.Details.AddRange(words.OtherCases());
        page.Details.Add($"The hazard is {result.Hazard.Description}.");
        page.Details.AddRange(words.Certainty());
        page.Warnings.AddRange(result.Warnings);
        page.Controls.AddRange(
            CaseControls([.. result.Cases.Select(each => (each.Treatment, each.Hour))], result.Headline.Hour)
        );
        foreach (var node in result.Service.CriticalNodes)
            page.Landmarks.Add(new Landmark(map.Model.NodeIndex(node.Id), node.Data!.CriticalName!));
        page.Landmarks.AddRange(Landmark.OfFires(result.Service.Fires.Select(each => each.Fire), map.Model));
        return page;
    }

    private Layer ShareLayer(string name, string unit, Func<NodeService, double> share) =>
        new Layer(name, unit, false, [.. result.Cases.Select(each => ByNode(each, share))]) { IsShare = true };

    private Layer PipeLayer(string name, string unit, Func<PipeResult, double> value) =>
        new Layer(name, unit, true, [ByLink(value)]);

    /// <summary>A node's value is the place of its area among the layer's categories.</summary>
    private Layer AreaLayer()
    {
        string[] names = [.. result.Service.Areas.Select(area => area.Name)];
        var placeOf = names.Index().ToDictionary(each => each.Item, each => (double)each.Index);
        double[] places = Array.ConvertAll(AreaByNode(), area => area is null ? double.NaN : placeOf[area]);
        return new Layer("Service area", "", false, [places]) { Categories = names };
    }

    private string?[] AreaByNode()
    {
        string?[] areas = new string?[map.Model.Nodes.Length];
        foreach (var (i, node) in result.Service.Nodes.Index())
            areas[nodeIndex[i]] = node.Data?.Area;
        return areas;
    }

    private double[] ByNode(ServiceResult service, Func<NodeService, double> value) =>
        Spread(map.Model.Nodes.Length, nodeIndex.Zip(service.Nodes.Select(value)));

    private double[] ByLink(Func<PipeResult, double> value) =>
        Spread(map.Model.Links.Length, result.Pipes.Select(pipe => (pipe.Link, value(pipe))));
}
