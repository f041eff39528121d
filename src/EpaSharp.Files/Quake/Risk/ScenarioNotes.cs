using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Pages;
using EpaSharp.Studies.Quake;

namespace EpaSharp.Files.Quake;

/// <summary>What a page of all the scenarios keeps of each, beside the sums of their results.</summary>
internal sealed class ScenarioNotes
{
    /// <summary>The sources of more scenarios share one entry of the legend.</summary>
    private const int MaxSourcesNamed = 6;

    private static readonly string[] SourceColours = ["#5b1a78", "#006b5e", "#a3007d", "#4d4d00", "#1c2733", "#7a4a00"];

    private readonly List<(string Name, OverlayShape Shape)> sources = [];
    private readonly List<UnverifiedValue> unverified = [];

    private List<Overlay>? ground;
    private Overlay? districts;
    private string? zonesPath;

    /// <summary>By ID, for the junctions of which the user has said anything.</summary>
    public Dictionary<string, JunctionData> Junctions { get; } = [];

    public HashSet<FireData> Fires { get; } = [];

    public IReadOnlyList<UnverifiedValue> Unverified =>
        [
            .. unverified
                .GroupBy(value => value.Subject)
                .Select(alike => new UnverifiedValue(
                    alike.Key,
                    [.. alike.SelectMany(value => value.Names).Distinct()]
                )),
        ];

    public void Add(NamedScenario scenario, StudyInput input, IEnumerable<UnverifiedValue> used)
    {
        var earthquake = input.Settings.Earthquake;
        string path = string.Join('\n', input.Given.All(StudyKeys.Zones).Select(value => value.Text));
        if (districts is null)
        {
            districts = StudyOverlays.Districts(input);
            ground = [.. StudyOverlays.OfGround(earthquake)];
            zonesPath = path;
        }
        // Zones that differ between the scenarios are on each one's own page.
        if (path != zonesPath)
            ground = null;
        foreach (var shape in StudyOverlays.Source(earthquake).SelectMany(overlay => overlay.Shapes))
        {
            string label = $"{scenario.Name}, {shape.Label()}";
            sources.Add((scenario.Name, shape with { Label = () => label }));
        }
        unverified.AddRange(used);
        Fires.UnionWith(input.Settings.Fires);
    }

    public void AddJunctions(QuakeResult result)
    {
        foreach (var node in result.Service.Nodes.Where(node => node.Data is not null))
            Junctions.TryAdd(node.Id, node.Data!);
    }

    public List<Overlay> Overlays()
    {
        if (districts is null)
            return [];
        bool areNamed = sources.Count <= MaxSourcesNamed;
        OverlayClass[] classes = areNamed
            ? [.. sources.Select((source, i) => new OverlayClass(source.Name, SourceColours[i]))]
            : [new OverlayClass("scenario", SourceColours[0])];
        var shapes = sources.Select((source, i) => source.Shape with { Class = areNamed ? i : 0 });
        return
        [
            .. ground ?? [],
            districts,
            new Overlay("Sources", OverlayLook.Traced, classes, [.. shapes]) { IsKeptWhole = true },
        ];
    }
}
