using System.Text.Json.Nodes;
using EpaSharp.Files.Definitions;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Maps;
using EpaSharp.Files.Pages;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Segments;
using EpaSharp.Text;
using static EpaSharp.Files.Pages.ReportBlocks;

namespace EpaSharp.Files.Segments;

/// <summary>The page and the summary of a study of segments.</summary>
internal sealed class SegmentsReport(SegmentResult result, NetworkMap map)
{
    public static readonly string[] FileNames =
    [
        ResultFolder.SummaryName,
        .. SegmentsTables.FileNames,
        PageWriter.FileName,
        .. MapFiles.Names,
    ];

    private const int WorstShown = 20;

    /// <summary>A shorter axis would have ticks between whole numbers.</summary>
    private const int MinValveAxis = 8;

    private readonly bool hasPeople = result.HasPeople();

    public void Write(ResultFolder folder, JobLog log, JsonObject record)
    {
        var summary = ResultFolder.NewSummary("segments", Figures(), record);
        SegmentsTables.Write(folder, result, map.Model);

        var words = new SegmentsWords(result);
        var segmentsMap = new SegmentsMap(result, map);
        var page = new Page("Valves and segments", PageWriter.TitleOf(map.Model), words.Answer);
        page.Details.AddRange(words.Details());
        if (map.Note is not null)
            page.Details.Add(map.Note);
        page.Warnings.AddRange(result.Warnings);
        segmentsMap.AddTo(page);
        var worst = Worst();
        page.Sections.Add(new Section("Which shut-offs hurt most", [worst, .. Critical()]));
        page.Sections.Add(new Section("All shut-offs", [LossChart(), ValveChart()]));
        page.Sections.Add(InputsSection(summary, words.Assumptions()));
        PageWriter.Write(folder, page, segmentsMap.Drawn);
        segmentsMap.WriteMapFiles(folder);
        Finish(folder, summary, log, page, worst);
    }

    private static JsonObject? Interval(Estimate? estimate) =>
        estimate is not { } known
            ? null
            : new JsonObject
            {
                ["mean"] = Json.Number(known.Mean),
                ["ci95_low"] = Json.Number(known.Low),
                ["ci95_high"] = Json.Number(known.High),
            };

    private JsonObject Figures() =>
        new()
        {
            ["segments"] = result.Segments.Length,
            ["valves"] = result.Valves.Length,
            ["demand_l_s"] = Json.Number(result.Demand),
            ["people"] = hasPeople ? Json.Number(result.Population) : null,
            ["dry_junctions"] = result.DryJunctions.Length,
            ["worst_segment"] = result.WorstFirst[0].Number,
            ["worst_demand_lost_l_s"] = Json.Number(result.WorstFirst[0].DemandLost),
            ["mean_demand_lost_l_s"] = Json.Number(result.MeanDemandLost),
            ["mean_people_lost"] = hasPeople ? Json.Number(result.MeanPeopleWithoutWater) : null,
            ["expected_demand_lost_l_s"] = Interval(result.WithFailures?.DemandLost),
            ["expected_people_lost"] = hasPeople ? Interval(result.WithFailures?.PeopleWithoutWater) : null,
            ["warnings"] = Json.Array(result.Warnings),
        };

    private Listing Worst()
    {
        List<(string Heading, Func<ValveSegment, string> Cell)> columns =
        [
            ("Found at", SegmentsWords.PlaceOf),
            ("Segment", segment => Invariant($"{segment.Number}")),
            ("Valves", segment => Invariant($"{segment.Valves.Length}")),
            ("Length (m)", segment => Fixed(segment.Length, 0)),
            ("Lost (L/s)", segment => SegmentsWords.Amount(segment.DemandLost)),
            ("Of that, cut off behind", segment => SegmentsWords.Amount(segment.DemandCutOff)),
        ];
        if (result.WithFailures is not null)
            columns.Add(
                ("If valves fail (L/s)", segment => SegmentsWords.Amount(segment.WithFailures!.DemandLost.Mean))
            );
        if (hasPeople)
            columns.Add(("People", segment => Fixed(segment.PeopleWithoutWater, 0)));
        if (result.Segments.Any(segment => !segment.CriticalWithoutWater.IsEmpty))
            columns.Add(("Critical", segment => Numbers.Few(segment.CriticalWithoutWater, 2)));
        var rows = result
            .WorstFirst.Take(WorstShown)
            .Select(segment => columns.Select(column => column.Cell(segment)).ToArray());
        string[] headings = [.. columns.Select(column => column.Heading)];
        return new Listing("The segments that lose most demand", headings, rows, HasIds: true) { IsWide = true };
    }

    /// <summary>Empty if no critical junction can lose water.</summary>
    private IEnumerable<Block> Critical()
    {
        var threats = result
            .Segments.SelectMany(segment => segment.CriticalWithoutWater.Distinct(), (segment, name) => (segment, name))
            .ToLookup(each => each.name, each => each.segment);
        var rows = threats
            .OrderByDescending(segments => segments.Sum(segment => segment.Length))
            .Take(MaxRows)
            .Select(segments =>
                new[] { segments.Key, Fixed(segments.Count(), 0), Fixed(segments.Sum(segment => segment.Length), 0) }
            );
        if (threats.Count > 0)
            yield return new Listing(
                "What each critical node depends on",
                ["Name", "Segments", "Their pipe (m)"],
                rows
            );
    }

    /// <summary>On a logarithmic axis, since the few large losses are those that matter.</summary>
    private Chart LossChart()
    {
        const int Steps = 200;
        double most = result.WorstFirst[0].DemandLost;
        double totalLength = result.Segments.Sum(segment => segment.Length);
        double PercentLosing(double loss) =>
            100 * result.WorstFirst.TakeWhile(each => each.DemandLost >= loss).Sum(each => each.Length) / totalLength;
        double[] losses = [.. Enumerable.Range(0, Steps + 1).Select(step => most * ((double)step / Steps))];
        var curve = new Series("Bursts", Mark.Line, losses, Array.ConvertAll(losses, PercentLosing));
        return new Chart(
            "How often a burst's shut-off loses this much or more",
            "Demand lost (L/s)",
            "Bursts (%)",
            [curve]
        )
        {
            IsLogarithmic = true,
            YRange = [0.01, 100],
        };
    }

    private Chart ValveChart()
    {
        // Bars take their width from the distance between the first two.
        double[] counts = new double[Math.Max(2, 1 + result.Segments.Max(segment => segment.Valves.Length))];
        foreach (var segment in result.Segments)
            counts[segment.Valves.Length]++;
        double[] valves = [.. Enumerable.Range(0, counts.Length).Select(count => (double)count)];
        var bars = new Series("Segments", Mark.Bars, valves, counts);
        return new Chart("How many valves a shut-off takes", "Valves to close", "Segments", [bars])
        {
            XRange = [0, Math.Max(MinValveAxis, counts.Length)],
        };
    }
}
