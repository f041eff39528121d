using EpaSharp.Files.Maps;
using EpaSharp.Model;
using EpaSharp.Studies.Geography;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Retrofit;
using EpaSharp.Text;

namespace EpaSharp.Files.Retrofit;

/// <summary>Says what each candidate is and where it lies, for those who must find it on the ground.</summary>
internal sealed class CandidateWords(RetrofitResult result, NetworkMap map)
{
    private readonly Network model = map.Model;
    private readonly Dictionary<string, string> areas = PipeCandidates.AreasOfJunctions(result.Quake);

    /// <summary>As the column kind spells it.</summary>
    public static string KindOf(Candidate candidate) => candidate.Kind.ToString().ToLowerInvariant();

    /// <summary>Such as "the pumping station of PU1".</summary>
    public static string NameOf(Candidate candidate) =>
        candidate.Kind switch
        {
            CandidateKind.Area => $"the pipework of {candidate.Id}",
            CandidateKind.Pump => $"the pumping station of {candidate.Id}",
            CandidateKind.Generator => $"a generator for {candidate.Id}",
            _ => $"{KindOf(candidate)} {candidate.Id}",
        };

    /// <summary>In metres; null for what has no pipes.</summary>
    public static double? LengthOf(Candidate candidate) =>
        candidate.Pipes.Length == 0 ? null : 1000 * candidate.Pipes.Sum(pipe => pipe.LengthKm);

    /// <summary>In mm; null unless all its pipes have the same.</summary>
    public static double? DiameterOf(Candidate candidate) =>
        candidate.Pipes.DistinctBy(pipe => Math.Round(pipe.DiameterMm)).Count() == 1
            ? candidate.Pipes[0].DiameterMm
            : null;

    /// <summary>Those of its pipes as they are, with the greatest length first.</summary>
    public static string MaterialsOf(Candidate candidate) =>
        string.Join(", ", ByLength(candidate, pipe => pipe.Material.Name()));

    /// <summary>The work, in a few words that start with a verb.</summary>
    public string What(Candidate candidate)
    {
        string verb = result.IsOrderOfRepair ? "Mend" : "Strengthen";
        string metres = Invariant($"{LengthOf(candidate):N0} m");
        string pipes = Numbers.Count(candidate.Pipes.Length, "pipe");
        string size = Invariant($"{metres} of {DiameterOf(candidate):F0} mm {MaterialsOf(candidate)}");
        string pumps = $"{(candidate.Links.Length == 1 ? "pump" : "pumps")} {Numbers.Few([.. ElementsOf(candidate)])}";
        return candidate.Kind switch
        {
            CandidateKind.Pipe => $"{verb} {size} pipe",
            _ when result.IsOrderOfRepair => $"Mend {KindOf(candidate)} {candidate.Id}",
            CandidateKind.Main => $"Strengthen main {candidate.Id}: {size}",
            CandidateKind.Area => $"Strengthen the {pipes} of {candidate.Id}: {metres}",
            CandidateKind.Group => $"Strengthen the {pipes} of group {candidate.Id}: {metres}",
            CandidateKind.Tank => $"Anchor tank {candidate.Id}",
            CandidateKind.Pump => $"Secure the station of {pumps}",
            CandidateKind.Generator => $"Add a generator for {pumps}",
            _ => $"Secure {NameOf(candidate)}",
        };
    }

    /// <summary>Its areas, and its ends or a tank's neighbour.</summary>
    public string Where(Candidate candidate)
    {
        string? ends = candidate.Ends is var (from, to) ? $"{from} to {to}" : null;
        if (candidate.Node is not null && LinksAt(candidate.Id).FirstOrDefault() is { } link)
            ends = $"beside {(link.From == candidate.Id ? link.To : link.From)}";
        string[] parts = [.. new[] { AreasOf(candidate), ends }.OfType<string>().Where(part => part.Length > 0)];
        return string.Join(": ", parts);
    }

    /// <summary>With the greatest length first. A tank is in that of a junction beside it.</summary>
    public string AreasOf(Candidate candidate)
    {
        if (candidate.Pipes.Length > 0)
            return Numbers.Few([.. ByLength(candidate, pipe => PipeCandidates.AreaOf(pipe.Pipe, areas))]);
        var links = candidate.Node is null ? candidate.Links.Select(link => model.Links[link]) : LinksAt(candidate.Id);
        return links.Select(link => PipeCandidates.AreaOf(link, areas)).OfType<string>().FirstOrDefault("");
    }

    /// <summary>The IDs of its pipes or pumps, or that of its tank.</summary>
    public IEnumerable<string> ElementsOf(Candidate candidate) =>
        candidate.Node is null ? candidate.Links.Select(link => model.Links[link].Id) : [candidate.Id];

    /// <summary>An ID that leads to it on the map.</summary>
    public string ElementOnMap(Candidate candidate) =>
        candidate.Node is null ? model.Links[CentralLink(candidate)].Id : candidate.Id;

    /// <summary>In the model's coordinates: its tank, or half-way between the ends of its central link. Null if they have none.</summary>
    public MapPoint? PlaceOf(Candidate candidate) =>
        candidate.Node is { } node ? model.Nodes[node].Position : MiddleOf(CentralLink(candidate));

    /// <summary>Null also if the coordinate system is not known.</summary>
    public GeoPoint? PlaceOnEarth(Candidate candidate) =>
        PlaceOf(candidate) is { } place ? map.Projection?.Locate(place) : null;

    private static IEnumerable<string> ByLength(Candidate candidate, Func<InventoryPipe, string?> nameOf) =>
        candidate
            .Pipes.GroupBy(nameOf)
            .OrderByDescending(alike => alike.Sum(pipe => pipe.LengthKm))
            .Select(alike => alike.Key)
            .OfType<string>();

    private IEnumerable<Link> LinksAt(string node) => model.Links.Where(link => link.From == node || link.To == node);

    /// <summary>The link that lies nearest to the mean place of them all.</summary>
    private int CentralLink(Candidate candidate)
    {
        MapPoint[] places = [.. candidate.Links.Select(MiddleOf).OfType<MapPoint>()];
        if (!candidate.IsOfPipes || places.Length == 0)
            return candidate.Links[0];
        double x = places.Average(place => place.X);
        double y = places.Average(place => place.Y);
        return candidate.Links.MinBy(link =>
            MiddleOf(link) is { } place ? double.Hypot(place.X - x, place.Y - y) : double.MaxValue
        );
    }

    private MapPoint? MiddleOf(int link)
    {
        var from = model.FindNode(model.Links[link].From)!.Position;
        var to = model.FindNode(model.Links[link].To)!.Position;
        return from is { } start && to is { } end ? new MapPoint((start.X + end.X) / 2, (start.Y + end.Y) / 2) : null;
    }
}
