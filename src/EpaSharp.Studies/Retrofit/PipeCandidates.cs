using EpaSharp.Model;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Quake;
using EpaSharp.Text;

namespace EpaSharp.Studies.Retrofit;

/// <summary>Divides the pipes into candidates. No pipe is in two, and a group costs what its pipes do.</summary>
/// <param name="network">The model.</param>
/// <param name="inventory">Its pipes.</param>
/// <param name="costs">By pipe. One that has none is left out of its group.</param>
internal sealed class PipeCandidates(Network network, PipeInventory inventory, double[] costs)
{
    private readonly int[] priced = [.. Enumerable.Range(0, costs.Length).Where(pipe => costs[pipe] > 0)];

    /// <summary>What a user should know of how the pipes were divided.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>By the ID of each junction that has one.</summary>
    public static Dictionary<string, string> AreasOfJunctions(QuakeSettings quake)
    {
        Dictionary<string, string> areas = [];
        foreach (var row in quake.Junctions.Where(row => row.Area is not null))
            areas[row.Id] = row.Area!;
        return areas;
    }

    /// <summary>That of its first node, or else of its second.</summary>
    public static string? AreaOf(Link link, Dictionary<string, string> areas) =>
        areas.GetValueOrDefault(link.From) ?? areas.GetValueOrDefault(link.To);

    /// <exception cref="InputException">There are no areas or groups, or a group holds what is not a pipe.</exception>
    public Candidate[] Find(RetrofitSettings settings, QuakeSettings quake) =>
        settings.GroupingInUse switch
        {
            PipeGrouping.Mains => [.. new Mains(network, inventory, priced).Find(settings.MainLength).Select(OfMain)],
            PipeGrouping.Areas => OfAreas(AreasOfJunctions(quake)),
            PipeGrouping.Groups => OfGroups(settings.Groups),
            _ => Candidate.OfEachPipe(inventory, costs),
        };

    /// <summary>It is named after its first and last pipes, which a search of the model or the map finds.</summary>
    private Candidate OfMain(Main main)
    {
        string first = inventory.Pipes[main.Pipes[0]].Pipe.Id;
        string last = inventory.Pipes[main.Pipes[^1]].Pipe.Id;
        string id = main.Pipes.Length == 1 ? first : $"{first}..{last}";
        return Candidate.OfPipes(id, CandidateKind.Main, main.Pipes, inventory, costs) with
        {
            Ends = (main.From, main.To),
        };
    }

    private Candidate[] OfAreas(Dictionary<string, string> areas)
    {
        if (areas.Count == 0)
            throw new InputException("`candidates` areas needs service areas. Give `areas`.");
        return Named(CandidateKind.Area, "service area", pipe => AreaOf(pipe, areas));
    }

    private Candidate[] OfGroups(ImmutableDictionary<string, string>? groups)
    {
        if (groups is null || groups.IsEmpty)
            throw new InputException(
                "no pipe is in a group. Give `groups`, or a column group in the table of `pipes`, "
                    + "which `field` can map, as in group=PROJECT."
            );
        if (groups.Keys.Where(id => network.FindLink(id) is not Pipe).Min(StringComparer.Ordinal) is { } unknown)
            throw new InputException($"`groups`: {PipeInventory.NoSuchPipe(network, unknown, suggest: true)}");
        return Named(CandidateKind.Group, "group", pipe => groups.GetValueOrDefault(pipe.Id));
    }

    private Candidate[] Named(CandidateKind kind, string noun, Func<Pipe, string?> nameOf)
    {
        var byName = priced.ToLookup(pipe => nameOf(inventory.Pipes[pipe].Pipe));
        List<string> outside = [.. byName[null].Select(pipe => inventory.Pipes[pipe].Pipe.Id)];
        if (outside.Count > 0)
            Notes.Add(
                $"in no {noun}, and so not weighed: {Numbers.Count(outside.Count, "pipe")} ({Numbers.Few(outside)})."
            );
        var named = byName.Where(group => group.Key is not null);
        return [.. named.Select(group => Candidate.OfPipes(group.Key!, kind, [.. group], inventory, costs))];
    }
}
