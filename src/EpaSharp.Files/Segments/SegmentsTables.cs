using EpaSharp.Files.Folders;
using EpaSharp.Files.Tables;
using EpaSharp.Model;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Segments;

namespace EpaSharp.Files.Segments;

internal static class SegmentsTables
{
    public static readonly string[] FileNames = ["segments.csv", "nodes.csv", "links.csv", "valves.csv"];

    private static readonly string[] SegmentColumns =
    [
        "segment",
        "valves",
        "links",
        "nodes",
        "length_m",
        "demand_lost_l_s",
        "demand_cut_off_l_s",
        "people_lost",
        "critical_lost",
        "sources",
        "expected_demand_lost_l_s",
        "demand_ci95_low_l_s",
        "demand_ci95_high_l_s",
        "expected_people_lost",
        "people_ci95_low",
        "people_ci95_high",
    ];

    /// <summary>Three empty cells.</summary>
    private static readonly Estimate NoEstimate = Estimate.Exact(double.NaN);

    /// <summary>Without a population, a count of people is unknown rather than zero.</summary>
    public static bool HasPeople(this SegmentResult result) =>
        result.Settings.Junctions.Any(junction => junction.Population is not null);

    public static void Write(ResultFolder folder, SegmentResult result, Network model)
    {
        bool hasPeople = result.HasPeople();
        var dry = result.DryJunctions.ToHashSet();
        folder.WriteTable("segments.csv", SegmentColumns, result.Segments, (row, segment) =>
            WriteSegment(row, segment, hasPeople)
        );
        folder.WriteTable("nodes.csv", ["id", "segment", "dry_before"], model.Nodes, (row, node) =>
            row.Text(node.Id).Count(result.SegmentOfNode(node.Id).Number).Flag(dry.Contains(node.Id))
        );
        folder.WriteTable("links.csv", ["id", "segment"], model.Links, (row, link) =>
            row.Text(link.Id).Count(result.SegmentOfLink(link.Id).Number)
        );
        folder.WriteTable("valves.csv", ["link", "node", "link_segment", "node_segment"], result.Valves, (row, valve) =>
            row.Text(valve.Link)
                .Text(valve.Node)
                .Count(result.SegmentOfLink(valve.Link).Number)
                .Count(result.SegmentOfNode(valve.Node).Number)
        );
    }

    private static CsvOutput WriteSegment(CsvOutput row, ValveSegment segment, bool hasPeople) =>
        row.Count(segment.Number)
            .Count(segment.Valves.Length)
            .Count(segment.Links.Length)
            .Count(segment.Nodes.Length)
            .Number(segment.Length)
            .Number(segment.DemandLost)
            .Number(segment.DemandCutOff)
            .Number(hasPeople ? segment.PeopleWithoutWater : null)
            .Text(string.Join("; ", segment.CriticalWithoutWater))
            .Text(string.Join("; ", segment.Sources))
            .Estimate(segment.WithFailures?.DemandLost ?? NoEstimate)
            .Estimate(hasPeople && segment.WithFailures is { } expected ? expected.PeopleWithoutWater : NoEstimate);
}
