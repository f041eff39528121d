using EpaSharp.Model;
using EpaSharp.Text;
using EpaSharp.Validation;

namespace EpaSharp.Inp;

/// <summary>[REPORT], whose lines the toolkit also takes one by one.</summary>
internal sealed class ReportSection(NetworkDraft draft)
{
    private const int MaxPageSize = 255;
    private const int MaxDecimals = 15;

    /// <summary>Whether a field of the line is an element's ID. It reports one that is not.</summary>
    private delegate bool IdCheck(int field);

    public void Read(InpLine line) =>
        draft.Report = Read(
            line,
            draft.Report,
            field => draft.Nodes.TryFind(line, field, out _),
            field => draft.Links.TryFind(line, field, out _)
        );

    /// <summary>A model's options, with one more line.</summary>
    /// <exception cref="InputException">The line has mistakes.</exception>
    public static ReportOptions Apply(string text, Network network)
    {
        var findings = new Findings(null);
        var references = new References(network, findings);
        string oneLine = text.ReplaceLineEndings(" ");
        var line = new InpLine(oneLine, findings);
        line.MoveTo(0, oneLine.Length, SourceLine.None.Number);
        var report = Read(
            line,
            network.Report,
            field => references.Node(line.Text(field), line.Place, "the line") is not null,
            field => references.Link(line.Text(field), line.Place, "the line") is not null
        );
        InputException.ThrowIfAnyError(findings.Problems);
        return report;
    }

    private static ReportOptions Read(InpLine line, ReportOptions report, IdCheck isNode, IdCheck isLink)
    {
        if (!line.Needs(2, "keyword value"))
            return report;
        if (line.Is(0, "PAGE"))
            return report with { PageSize = ReadPageSize(line, line.Count - 1) };
        if (line.Is(0, "STATUS"))
            return report with { Status = Lenient(line, Keywords.StatusReports, report.Status) };
        if (line.Is(0, "SUMM"))
            return report with { Summary = Lenient(line, Keywords.YesNo, report.Summary) };
        if (line.Is(0, "MESS"))
            return report with { Messages = Lenient(line, Keywords.YesNo, report.Messages) };
        if (line.Is(0, "ENER"))
            return report with { Energy = Lenient(line, Keywords.YesNo, report.Energy) };
        if (line.Is(0, "NODE"))
            return report with { Nodes = Select(line, isNode, report.Nodes) };
        if (line.Is(0, "LINK"))
            return report with { Links = Select(line, isLink, report.Links) };
        if (line.Is(0, "FILE"))
            return report with { File = line.Text(1) };
        if (Keywords.Fields.TryMatch(line[0], out var field))
            return report with { Columns = report.Columns.SetItem((int)field, ReadColumn(line, report[field])) };
        line.Unknown(
            0,
            "a keyword of [REPORT]",
            ["PAGE", "STATUS", "SUMMARY", "MESSAGES", "ENERGY", "NODES", "LINKS", "FILE", .. Keywords.Fields.Words],
            EpanetError.Syntax
        );
        return report;
    }

    private static int ReadPageSize(InpLine line, int field)
    {
        double lines = line.NotNegative(field, "page size", EpanetError.IllegalOption);
        if (lines > MaxPageSize)
            line.Error(EpanetError.IllegalOption, $"the page size is {line.Text(field)}, and cannot exceed 255.");
        return (int)lines;
    }

    private static T Lenient<T>(InpLine line, Choice<T> choice, T current)
    {
        if (choice.TryMatch(line[line.Count - 1], out T value))
            return value;
        line.Warning(
            $"\"{line.Text(line.Count - 1)}\" is not one of {string.Join(", ", choice.Words)}. The line is ignored, as it is by EPANET."
        );
        return current;
    }

    private static ReportSelection Select(InpLine line, IdCheck isKnown, ReportSelection selection)
    {
        if (line.Is(line.Count - 1, "NONE"))
            return selection with { Scope = ReportScope.None };
        if (line.Is(line.Count - 1, "ALL"))
            return selection with { Scope = ReportScope.All };
        var named = Enumerable.Range(1, line.Count - 1).Where(field => isKnown(field)).Select(line.Text);
        return new ReportSelection(ReportScope.Selected, selection.Ids.AddRange(named));
    }

    private static ReportColumn ReadColumn(InpLine line, ReportColumn column)
    {
        if (Keywords.YesNo.TryMatch(line[1], out bool shown))
            return column with { IsShown = shown };
        if (line.Is(1, "BELOW"))
            return column with { Below = line.Number(2, "limit") };
        if (line.Is(1, "ABOVE"))
            return column with { Above = line.Number(2, "limit") };
        if (line.Is(1, "PREC"))
            return column with
            {
                IsShown = true,
                Decimals = (int)
                    Math.Min(line.NotNegative(2, "precision", EpanetError.IllegalNumber) + 0.5, MaxDecimals),
            };
        line.Unknown(1, "a setting of a column", ["YES", "NO", "BELOW", "ABOVE", "PRECISION"]);
        return column;
    }
}
