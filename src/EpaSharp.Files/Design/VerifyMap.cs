using EpaSharp.Files.Folders;
using EpaSharp.Files.Maps;
using EpaSharp.Files.Pages;
using EpaSharp.Model;
using EpaSharp.Studies.Design;

namespace EpaSharp.Files.Design;

/// <summary>A design check by node and link, for the page's map and for a GIS.</summary>
internal sealed class VerifyMap(VerificationResult result)
{
    private readonly Network model = result.Network;

    private double[] LowestPressures => ByNode(junction => junction.Lowest.Value);

    private double[] HighestVelocities => ByLink(pipe => pipe.Highest.Value);

    private double[] AvailableFlows =>
        ReportBlocks.Spread(
            model.Nodes.Length,
            result.Fires.SelectMany(fire => fire.Hydrants.Select(id => (model.NodeIndex(id), fire.AvailableFlow.Value)))
        );

    public void AddTo(Page page)
    {
        bool isInstant = result.Hours.IsInstant;
        double[] staticPressures = ByNode(junction => junction.Static.Value);
        page.Layers.AddRange(FindingLayers("What fails", areFailures: true));
        page.Layers.Add(
            new Layer(isInstant ? "Pressure" : "Lowest pressure", "m", IsOfLinks: false, [LowestPressures])
        );
        page.Layers.Add(new Layer("Highest pressure", "m", IsOfLinks: false, [staticPressures]));
        page.Layers.Add(
            new Layer(isInstant ? "Velocity" : "Highest velocity", "m/s", IsOfLinks: true, [HighestVelocities])
        );
        page.Layers.AddRange(FindingLayers("To look at", areFailures: false));
        if (!result.Fires.IsEmpty)
            page.Layers.Add(new Layer("Available fire flow", "L/s", IsOfLinks: false, [AvailableFlows]));
        if (!result.Limits.ChecksHydrants)
            return;
        foreach (string id in result.Fires.SelectMany(fire => fire.Hydrants).Distinct())
            page.Landmarks.Add(new Landmark(model.NodeIndex(id), $"hydrant {id}"));
    }

    public void WriteMapFiles(ResultFolder folder, NetworkMap map)
    {
        Property[] ofNodes =
        [
            new("pressure_m", ByNode(junction => junction.AtPeak)),
            new("lowest_pressure_m", LowestPressures),
            new("available_flow_l_s", AvailableFlows),
            new("fails", Texts: FailedChecks(ofPipes: false)),
        ];
        Property[] ofLinks =
        [
            new("velocity_m_s", ByLink(pipe => pipe.AtPeak)),
            new("highest_velocity_m_s", HighestVelocities),
            new("fails", Texts: FailedChecks(ofPipes: true)),
        ];
        MapFiles.Write(folder, map, ofNodes, ofLinks);
    }

    private double[] ByNode(Func<JunctionPressures, double> value) =>
        ReportBlocks.Spread(
            model.Nodes.Length,
            result.Junctions.Select(each => (model.NodeIndex(each.Id), value(each)))
        );

    private double[] ByLink(Func<PipeVelocities, double> value) =>
        ReportBlocks.Spread(model.Links.Length, result.Pipes.Select(each => (model.LinkIndex(each.Id), value(each))));

    private int IndexOf(Finding finding) => finding.IsPipe ? model.LinkIndex(finding.Id) : model.NodeIndex(finding.Id);

    private int CountOf(bool pipes) => pipes ? model.Links.Length : model.Nodes.Length;

    /// <summary>One for the junctions and one for the pipes, if they have findings.</summary>
    private IEnumerable<Layer> FindingLayers(string name, bool areFailures)
    {
        var findings = result.Findings.Where(each => each.IsFailure == areFailures);
        foreach (var group in findings.GroupBy(each => each.IsPipe).OrderBy(group => group.Key))
        {
            bool arePipes = group.Key;
            string[] checks = [.. group.Select(each => each.Check).Distinct()];

            // An element has one colour, which is that of its first finding.
            var categories = group
                .DistinctBy(IndexOf)
                .Select(each => (IndexOf(each), (double)Array.IndexOf(checks, each.Check)));
            double[] values = ReportBlocks.Spread(CountOf(arePipes), categories);
            yield return new Layer($"{name}: {(arePipes ? "pipes" : "junctions")}", "", arePipes, [values])
            {
                Categories = checks,
                IsAlarm = areFailures,
            };
        }
    }

    private string?[] FailedChecks(bool ofPipes)
    {
        var failures = result.Findings.Where(each => each.IsFailure && each.IsPipe == ofPipes);
        string?[] texts = new string?[CountOf(ofPipes)];
        foreach (var checks in failures.GroupBy(IndexOf, each => each.Check))
            texts[checks.Key] = string.Join("; ", checks.Distinct());
        return texts;
    }
}
