using System.Text.Json.Nodes;
using EpaSharp.Files.Definitions;
using EpaSharp.Files.Folders;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Files.Pages;

/// <summary>What the reports of all studies are made from.</summary>
internal static class ReportBlocks
{
    /// <summary>Of a table on a page.</summary>
    public const int MaxRows = 50;

    /// <summary>The rows of a table on the terminal.</summary>
    public const int MaxPrinted = 10;
    public const string SiLabel = "Share of demand served (SI)";

    /// <summary>In characters.</summary>
    private const int MaxPrintedWidth = 110;

    public static string Percent(double share) => Invariant($"{100 * share:F1}%");

    public static string Share(double value) => Fixed(value, 3);

    /// <summary>What rounds to zero has no sign.</summary>
    public static string Fixed(double value, int decimals = 2)
    {
        if (!double.IsFinite(value))
            return "–";
        string text = value.ToString(Invariant($"N{decimals}"), CultureInfo.InvariantCulture);
        return text.AsSpan().ContainsAnyInRange('1', '9') ? text : text.TrimStart('-');
    }

    public static string Range(Estimate estimate) => $"{Share(estimate.Low)} to {Share(estimate.High)}";

    public static string PercentRange(Estimate estimate) => $"{Percent(estimate.Low)} to {Percent(estimate.High)}";

    public static string When(double hour) =>
        hour == 0 ? "just after the earthquake" : Invariant($"{hour} h after the earthquake");

    /// <summary>The words by which a sentence says which case it is about.</summary>
    public static string Occasion(Treatment treatment, double hour) =>
        $"{When(hour)}, under the treatment {treatment.Name()}";

    public static string Capitalized(string words) => char.ToUpperInvariant(words[0]) + words[1..];

    public static Series Band(string name, Mark mark, IEnumerable<(double X, Estimate Y)> points)
    {
        var all = points.ToArray();
        return new Series(
            name,
            mark,
            [.. all.Select(p => p.X)],
            [.. all.Select(p => p.Y.Mean)],
            [.. all.Select(p => p.Y.Low)],
            [.. all.Select(p => p.Y.High)]
        );
    }

    /// <summary>A layer's frame, from the values of some of its nodes or links. The others get NaN.</summary>
    public static double[] Spread(int count, IEnumerable<(int Index, double Value)> values)
    {
        double[] all = new double[count];
        Array.Fill(all, double.NaN);
        foreach (var (index, value) in values)
            all[index] = value;
        return all;
    }

    public static Control[] CaseControls((Treatment Treatment, double Hour)[] cases, double startHour)
    {
        Treatment[] treatments = [.. cases.Select(each => each.Treatment).Distinct()];
        double[] hours = [.. cases.Select(each => each.Hour).Distinct()];
        return
        [
            new Control("Treatment", [.. treatments.Select(Treatments.Name)])
            {
                Start = Array.IndexOf(treatments, Treatments.Leading(cases)),
            },
            new Control("Hour", [.. hours.Select(hour => Invariant($"{hour} h"))], hours)
            {
                Start = Array.IndexOf(hours, startHour),
            },
        ];
    }

    /// <summary>Blocks that each show in one frame, and are titled after it.</summary>
    public static IEnumerable<Block> ByFrame(string[] names, Func<int, IEnumerable<Block>> blocksOf)
    {
        foreach (var (frame, name) in names.Index())
        {
            foreach (var block in blocksOf(frame))
                yield return names.Length == 1
                    ? block
                    : block with
                    {
                        Frame = frame,
                        Title = $"{block.Title} · {name}",
                    };
        }
    }

    /// <summary>Writes the summary, which goes last, and says the page's opening words and the top of a table on the terminal.</summary>
    public static void Finish(ResultFolder? folder, JsonObject summary, JobLog log, Page page, Listing? table)
    {
        folder?.WriteSummary(summary);
        log.SayJson(() => summary);
        foreach (string warning in page.Warnings)
            log.Warn(warning);
        foreach (string line in page.Details.Prepend(page.Answer))
            log.Say(line);
        if (table is not null && table.Rows.Any())
            log.SayTable([table.Columns, .. table.Rows.Take(MaxPrinted)], $"{table.Title}:", MaxPrintedWidth);
        if (folder is not null)
            log.Say($"\nResults are in {folder.Root}. Open report.html there for the map.");
    }

    public static Section InputsSection(JsonObject summary, params (string Name, string Value)[] assumptions)
    {
        string[] paths = [.. summary["inputs"]!.AsArray().Select(file => $"{file!["path"]}")];
        string Named(JsonNode? value)
        {
            if (value is JsonArray list)
                return string.Join(", ", list.Select(Named));
            string text = Plain(value);
            bool isPath =
                Path.IsPathRooted(text)
                || File.Exists(text)
                || paths.Any(path => text.StartsWith(path, StringComparison.Ordinal));
            return isPath ? FolderNames.FileOf(text) : text;
        }
        var settings = summary["settings"]!.AsObject().Select(setting => (setting.Key, Named(setting.Value)));
        var inputs = summary["inputs"]!.AsArray().Take(MaxRows);
        var files = inputs.Select(file =>
            (Plain(file!["role"]), $"{FolderNames.FileOf(Plain(file["path"]))}\n{file["sha256"]}")
        );
        return new Section(
            "Inputs and assumptions",
            [
                new Facts("Settings", settings),
                new Facts("Files, with their SHA-256", files),
                .. assumptions.Length == 0 ? Array.Empty<Block>() : [new Facts("Assumptions", assumptions)],
            ]
        );
    }

    private static string Plain(JsonNode? value) =>
        value is JsonArray list ? string.Join(", ", list.Select(Plain)) : value?.ToString() ?? "";
}
