using System.Text.Json.Nodes;
using EpaSharp.Files.Definitions;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Maps;
using EpaSharp.Files.Pages;
using EpaSharp.Studies.Design;
using EpaSharp.Text;
using static EpaSharp.Files.Pages.ReportBlocks;

namespace EpaSharp.Files.Design;

/// <summary>What a network fails, in words, in a summary and on a page.</summary>
internal sealed class VerifyReport(VerificationResult result)
{
    private const int MaxFailuresOfAKind = 4 * MaxRows;
    private const int MaxAdviceRows = 10 * MaxRows;

    public static readonly string[] FileNames =
    [
        ResultFolder.SummaryName,
        .. VerifyTables.FileNames,
        PageWriter.FileName,
        .. MapFiles.Names,
    ];

    private readonly List<Finding> failures = [.. result.Findings.Where(each => each.IsFailure)];
    private readonly List<Finding> advice = [.. result.Findings.Where(each => !each.IsFailure)];

    /// <summary>The folder and the map are both null if nothing is to be written.</summary>
    public void Write(ResultFolder? folder, NetworkMap? map, JobLog log, JsonObject record)
    {
        var page = new Page("Design check", PageWriter.TitleOf(result.Network), Answer()) { IsOfPressures = true };
        page.Details.AddRange(Details());
        page.Warnings.AddRange(result.Warnings);
        var summary = ResultFolder.NewSummary("design verify", Findings(), record);
        if (folder is not null && map is not null)
        {
            var layers = new VerifyMap(result);
            layers.AddTo(page);
            AddSections(page, summary);
            VerifyTables.Write(folder, result);
            PageWriter.Write(folder, page, map);
            layers.WriteMapFiles(folder, map);
        }
        Finish(folder, summary, log, page, FailureListing());
    }

    private static string HourText(double? hour) => Invariant($"{hour:0.##}");

    private static string Counts(List<Finding> findings) =>
        string.Join(
            "; ",
            findings.CountBy(each => each.Check).Select(count => Invariant($"{count.Key} ({count.Value:N0})"))
        );

    private JsonObject Findings()
    {
        var counts = new JsonObject();
        foreach (var (check, count) in result.Findings.CountBy(each => each.Check))
            counts[check] = count;
        return new JsonObject
        {
            ["passed"] = result.HasPassed,
            ["failures"] = failures.Count,
            ["from_hour"] = Json.Number(result.Hours.From),
            ["to_hour"] = Json.Number(result.Hours.To),
            ["fires_at_every_step"] = result.AreFiresAtEveryStep,
            ["findings"] = counts,
            ["needed_class_bar"] = result.NeededClassBar,
            ["highest_pressure_m"] = Json.Number(result.HighestPressure.Value),
            ["warnings"] = Json.Array(result.Warnings),
        };
    }

    private string Answer()
    {
        string verdict = result.HasPassed ? "meets every limit" : $"fails {Numbers.Count(failures.Count, "check")}";
        string fires = result.AreFiresAtEveryStep
            ? ""
            : $", with fires at only {Numbers.Count(result.FireSteps, "step")}";
        return $"The network {verdict} {result.Hours}{fires}.";
    }

    private IEnumerable<string> Details()
    {
        if (failures.Count > 0)
            yield return $"Failed: {Counts(failures)}.";
        foreach (string sentence in WeakestHydrantWords())
            yield return sentence;
        if (advice.Count > 0)
            yield return $"To look at: {Counts(advice)}.";
        yield return ScopeWords();
        yield return HighestPressureWords();
    }

    /// <summary>Nothing if every hydrant gives the fire flow.</summary>
    private IEnumerable<string> WeakestHydrantWords()
    {
        var weakest = result
            .Fires.Where(fire => fire.AvailableFlow.Value < result.Limits.FireFlow)
            .MinBy(fire => fire.AvailableFlow.Value);
        if (weakest is null)
            yield break;
        var (flow, junction, hour) = weakest.AvailableFlow;
        string limit = flow == 0 ? "lacks the fire pressure even with no fire" : "then falls to the fire pressure";
        yield return Invariant(
            $"The weakest hydrant, {weakest.Name}, can give {flow:F1} L/s at hour {HourText(hour)}: "
        ) + $"junction {junction} {limit}. A pressure far below zero only means that the full flow cannot be drawn.";
        bool hasNoDemand = result.Junctions.Any(each => each.Id == junction && !each.IsCustomer);
        if (flow == 0 && hasNoDemand && !result.Limits.JudgesCustomersOnly)
            yield return $"That junction has no demand; {LimitKeys.CustomersOnly} leaves such junctions out.";
    }

    private string ScopeWords()
    {
        string when = result.Hours.IsInstant ? $"{result.Hours}" : "at every step of its run";
        if (result.Fires.IsEmpty)
            return $"It is checked at full demand {when}, with no fire.";
        string fires = Invariant(
            $"{Numbers.Count(result.Fires.Length, "fire")} of {result.Limits.FireFlow:0.##} L/s a hydrant"
        );
        string standIns = result.Limits.ChecksHydrants ? "" : ", with every junction taken as one";
        return $"It is checked at full demand {when}, and in {fires}{standIns}.";
    }

    private string HighestPressureWords()
    {
        var (pressure, junction, hour) = result.HighestPressure;
        string when = hour is null ? "in still water" : $"at hour {HourText(hour)}";
        string needs = result.NeededClassBar is { } bar ? Invariant($"needs PN {bar}") : "no usual class takes";
        return Invariant($"The pressure reaches {pressure:F1} m at junction {junction} {when}, which {needs}.");
    }

    private void AddSections(Page page, JsonObject summary)
    {
        Listing[] tables = [FailureListing(), HydrantListing(), AdviceListing()];
        page.Sections.Add(new Section("Findings", [.. tables.Where(table => table.Rows.Any())]));
        page.Sections.Add(
            InputsSection(
                summary,
                (
                    "Demand",
                    "It is drawn in full. A fire's flow is added at each step, and does not draw the tanks down."
                ),
                ("Pressure class", "It is checked against the run and against still water, with no surge.")
            )
        );
    }

    /// <summary>Each kind of failure shows its worst first, and the kinds take turns.</summary>
    private Listing FailureListing()
    {
        static string[] RowOf(Finding each) =>
            [
                each.Id,
                each.Check,
                $"{Fixed(each.Value)} {each.Unit}",
                $"{Fixed(each.Limit)} {each.Unit}",
                HourText(each.Hour),
                each.Fire ?? "",
            ];
        var rows = failures
            .GroupBy(each => each.Check)
            .SelectMany(kind => kind.OrderByDescending(each => each.Excess).Take(MaxFailuresOfAKind).Index())
            .OrderBy(ranked => ranked.Index)
            .Select(ranked => RowOf(ranked.Item));
        return new Listing("What fails", ["ID", "Check", "Value", "Limit", "Hour", "Fire at"], rows, HasIds: true)
        {
            HasUnitsInCells = true,
        };
    }

    private Listing HydrantListing()
    {
        static string[] RowOf(FireResult fire) =>
            [
                fire.Name,
                Fixed(fire.AvailableFlow.Value, 1),
                HourText(fire.AvailableFlow.Hour),
                fire.AvailableFlow.Id ?? "",
                Fixed(fire.ResidualPressure.Value),
                Fixed(fire.LowestPressure.Value),
            ];
        string[] columns = ["Hydrant", "Available, L/s", "Hour", "Limited by", "Residual, m", "Lowest, m"];
        var rows = result.Fires.OrderBy(fire => fire.AvailableFlow.Value).Take(MaxRows).Select(RowOf);
        return new Listing("Weakest hydrants", columns, rows, HasIds: true);
    }

    private Listing AdviceListing()
    {
        var rows = advice.Take(MaxAdviceRows).Select(each => new[] { each.Id, each.Check });
        return new Listing("To look at", ["ID", "What"], rows, HasIds: true);
    }
}
