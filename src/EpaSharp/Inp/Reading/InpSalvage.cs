using EpaSharp.Model;
using EpaSharp.Text;
using EpaSharp.Validation;

namespace EpaSharp.Inp;

/// <summary>
/// What can be kept of a file with mistakes, for a program that mends it. As in EPANET, a node or link keeps its fields up to the
/// wrong one, a wrong rule goes as a whole, and any other wrong line is skipped. The text is cut and read again until it has no
/// mistake left, so nothing that is kept names what is gone.
/// </summary>
internal sealed class InpSalvage
{
    /// <summary>A round takes one field from each wrong line, and what named a lost element goes in the next. Real files need about ten.</summary>
    private const int MaxRounds = 40;

    private readonly string[] lines;
    private bool isMetric;

    private InpSalvage(TextFile file) => lines = file.Content.Split('\n');

    /// <summary>Null if the file is wrong beyond repair.</summary>
    public static Network? From(TextFile file, InpReading reading)
    {
        var salvage = new InpSalvage(file);
        for (int round = 0; round < MaxRounds; round++)
        {
            if (!salvage.Cut(reading))
                return reading.Network;
            reading = InpReader.Read(
                file with
                {
                    Content = string.Join('\n', salvage.lines),
                },
                reading.Network.SourcePath
            );
        }
        return null;
    }

    /// <summary>False if there was nothing to cut. An unknown heading has no section, and stays to keep its lines from being read.</summary>
    private bool Cut(InpReading reading)
    {
        isMetric = reading.Network.Units.IsMetric;
        string[] before = [.. lines];
        foreach (
            var errors in reading.ErrorsOfText.Where(error => error.Section is not null).GroupBy(error => error.Line)
        )
        {
            int index = errors.Key - 1;
            string section = errors.First().Section!;
            if (section == "[RULES]")
                DropRule(index);
            else
                lines[index] = errors.Any(LosesElement) ? "" : Shorten(Parse(lines[index]), section);
        }
        return !lines.SequenceEqual(before);
    }

    private static bool LosesElement(Problem error) =>
        (EpanetError)error.EpanetCode
            is EpanetError.DuplicateId
                or EpanetError.IllegalId
                or EpanetError.UndefinedNode
                or EpanetError.SameEndNodes
                or EpanetError.ValveAtStorage
                or EpanetError.ValveAtValve;

    private string Shorten(InpLine line, string section)
    {
        string[] fields = [.. Enumerable.Range(0, line.Count).Select(field => Quoted(line.Text(field)))];
        string diameter = Numbers.Exact(LinkSections.DefaultDiameter(isMetric));
        string[] kept = (section, fields) switch
        {
            ("[JUNCTIONS]", { Length: > 1 }) => fields[..^1],
            ("[RESERVOIRS]" or "[TANKS]", { Length: > 2 }) => fields[..^1],
            ("[RESERVOIRS]" or "[TANKS]", _) => [fields[0], "0"],
            ("[PIPES]" or "[PUMPS]", { Length: > 3 }) => fields[..^1],
            ("[VALVES]", { Length: > 5 }) => fields[..^1],
            ("[VALVES]", { Length: 5 }) when fields[3] != diameter => [.. fields[..3], diameter, fields[4]],
            // The ID alone keeps its place among the patterns or curves.
            ("[PATTERNS]" or "[CURVES]", _) => [fields[0]],
            _ => [],
        };
        return kept.Length == 0 ? "" : $"{string.Join(' ', kept)} ;{line.Comment}";
    }

    private void DropRule(int wrong)
    {
        if (lines[wrong].Length == 0)
            return;
        int first = wrong;
        while (!StartsRule(first) && !IsHeading(first - 1))
            first--;
        int end = wrong + 1;
        while (end < lines.Length && !StartsRule(end) && !IsHeading(end))
            end++;
        Array.Fill(lines, "", first, end - first);
    }

    private bool StartsRule(int index) => Parse(lines[index]).Is(0, "RULE");

    private bool IsHeading(int index) => Parse(lines[index]).Is(0, "[");

    private static string Quoted(string field) =>
        field.Length == 0 || field.AsSpan().ContainsAny(' ', '\t') ? $"\"{field}\"" : field;

    private static InpLine Parse(string text)
    {
        var line = new InpLine(text, new Findings(null));
        line.MoveTo(0, text.Length, SourceLine.None.Number);
        return line;
    }
}
