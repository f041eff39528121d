using System.Text;
using EpaSharp.Model;
using EpaSharp.Text;
using EpaSharp.Validation;

namespace EpaSharp.Inp;

/// <summary>A model as read, which is fit to run only if none of its problems is an error.</summary>
internal sealed record InpReading(Network Network, ImmutableArray<Problem> Problems)
{
    public int ErrorCount => Problems.Count(problem => !problem.IsWarning);

    /// <summary>The errors for which EPANET's toolkit refuses the file. It opens a model with any other, to be completed before a run.</summary>
    public IEnumerable<Problem> ErrorsOfText =>
        Problems.Where(problem => !problem.IsWarning && !IsFoundAtRun((EpanetError)problem.EpanetCode));

    private static bool IsFoundAtRun(EpanetError code) =>
        code
            is EpanetError.TooFewNodes
                or EpanetError.NoSource
                or EpanetError.TankLevels
                or EpanetError.NoPumpRating
                or EpanetError.PumpCurve
                or EpanetError.CurveNotIncreasing
                or EpanetError.EmptyCurve
                or EpanetError.EmptyPattern
                or EpanetError.UnconnectedNode;
}

/// <summary>Splits a file into its sections and hands each line to the reader of its section.</summary>
internal sealed class InpReader
{
    private const char NoBreakSpace = '\u00a0';
    private readonly string text;
    private readonly Findings findings;
    private readonly InpLine line;
    private readonly NetworkDraft draft = new();
    private readonly List<int> lineStarts = [0];
    private readonly List<int> headingLines = [];
    private readonly List<string> headings = [];
    private readonly Dictionary<string, Section> sections;
    private readonly Action[] finishers;

    /// <summary>Sections are read stage by stage, so a file may give them in any order.</summary>
    private enum Stage
    {
        Settings,
        Nodes,
        Links,
        Details,
    }

    private sealed record Section(Stage Stage, Action<InpLine> Read, Action<InpLine>? ReadComment = null);

    private sealed record Block(Section Section, int FirstLine, int LastLine);

    private InpReader(string text, string? path)
    {
        this.text = text;
        findings = new Findings(path);
        line = new InpLine(text, findings);
        var nodes = new NodeSections(draft);
        var links = new LinkSections(draft);
        var series = new SeriesSections(draft);
        var quality = new QualitySections(draft);
        var rules = new RuleSection(draft);
        var map = new MapSections(draft);
        finishers = [series.Finish, map.Finish, () => rules.Finish(findings)];
        sections = new Dictionary<string, Section>(StringComparer.OrdinalIgnoreCase)
        {
            ["[TITLE]"] = new Section(Stage.Settings, line => draft.Title.Add(line.WholeText)),
            ["[OPTIONS]"] = new Section(Stage.Settings, new OptionsSection(draft).Read),
            ["[TIMES]"] = new Section(Stage.Settings, new TimesSection(draft).Read),
            ["[PATTERNS]"] = new Section(Stage.Settings, series.ReadPattern, series.ReadComment),
            ["[CURVES]"] = new Section(Stage.Settings, series.ReadCurve, series.ReadComment),
            ["[JUNCTIONS]"] = new Section(Stage.Nodes, nodes.ReadJunction),
            ["[RESERVOIRS]"] = new Section(Stage.Nodes, nodes.ReadStorage),
            ["[TANKS]"] = new Section(Stage.Nodes, nodes.ReadStorage),
            ["[PIPES]"] = new Section(Stage.Links, links.ReadPipe),
            ["[PUMPS]"] = new Section(Stage.Links, links.ReadPump),
            ["[VALVES]"] = new Section(Stage.Links, links.ReadValve),
            ["[DEMANDS]"] = new Section(Stage.Details, nodes.ReadDemand),
            ["[EMITTERS]"] = new Section(Stage.Details, nodes.ReadEmitter),
            ["[LEAKAGE]"] = new Section(Stage.Details, links.ReadLeakage),
            ["[STATUS]"] = new Section(Stage.Details, links.ReadStatus),
            ["[ROUGHNESS]"] = new Section(Stage.Details, line =>
                line.Warning("[ROUGHNESS] is ignored, as it is by EPANET.")
            ),
            ["[CONTROLS]"] = new Section(Stage.Details, new ControlSection(draft).Read),
            ["[RULES]"] = new Section(Stage.Details, rules.Read),
            ["[ENERGY]"] = new Section(Stage.Details, new EnergySection(draft).Read),
            ["[QUALITY]"] = new Section(Stage.Details, quality.ReadInitial),
            ["[SOURCES]"] = new Section(Stage.Details, quality.ReadSource),
            ["[REACTIONS]"] = new Section(Stage.Details, quality.ReadReaction),
            ["[MIXING]"] = new Section(Stage.Details, quality.ReadMixing),
            ["[REPORT]"] = new Section(Stage.Details, new ReportSection(draft).Read),
            ["[COORDINATES]"] = new Section(Stage.Details, map.ReadCoordinates),
            ["[VERTICES]"] = new Section(Stage.Details, map.ReadVertex),
            ["[TAGS]"] = new Section(Stage.Details, map.ReadTag),
            ["[LABELS]"] = new Section(Stage.Details, line => draft.Labels.Add(line.WholeText.Trim())),
            ["[BACKDROP]"] = new Section(Stage.Details, line => draft.Backdrop.Add(line.WholeText.Trim())),
        };
    }

    public static InpReading Read(TextFile file, string? path)
    {
        var reading = new InpReader(file.Content, path).ReadAll(file, path);
        if (reading.ErrorCount == 0 || !file.Content.Contains(NoBreakSpace))
            return reading;
        // To EPANET a no-break space is part of an ID. Where that makes no sense, the text was pasted from a document.
        var spaced = new InpReader(file.Content.Replace(NoBreakSpace, ' '), path).ReadAll(file, path);
        var note = new Problem("no-break spaces were read as spaces. EPANET would refuse this file.")
        {
            File = path,
            IsWarning = true,
        };
        return spaced.ErrorCount < reading.ErrorCount ? spaced with { Problems = [note, .. spaced.Problems] } : reading;
    }

    private InpReading ReadAll(TextFile file, string? path)
    {
        var blocks = FindSections(path);
        int LinesOf(Stage stage) =>
            blocks.Sum(block => block.Section.Stage == stage ? block.LastLine - block.FirstLine + 1 : 0);
        int nodeLines = LinesOf(Stage.Nodes);
        int linkLines = LinesOf(Stage.Links);
        if (nodeLines > Limits.Elements)
            throw Limits.Exceeded("the model", Limits.Elements, "lines of nodes", path);
        if (linkLines > Limits.Elements)
            throw Limits.Exceeded("the model", Limits.Elements, "lines of links", path);
        draft.Nodes.Reserve(nodeLines);
        draft.Links.Reserve(linkLines);
        for (var stage = Stage.Settings; stage <= Stage.Details; stage++)
        {
            foreach (var (section, first, last) in blocks)
            {
                if (section.Stage == stage)
                    ReadLines(section, first, last);
            }
        }
        foreach (var finish in finishers)
            finish();
        var network = draft.Build() with { SourcePath = path, Encoding = file.Encoding };
        NetworkValidator.Check(network, findings);
        if (file.IsGuessed)
            WarnOfGuessedIds(network);
        return new InpReading(network, [.. Tidy(findings.Problems)]);
    }

    /// <summary>A wrong guess at the code page matters only in IDs, which must match those of tables.</summary>
    private void WarnOfGuessedIds(Network network)
    {
        var place = network.Nodes.FirstOrDefault(node => !Ascii.IsValid(node.Id))?.Line
            ?? network.Links.FirstOrDefault(link => !Ascii.IsValid(link.Id))?.Line;
        if (place is not null)
            findings.Warning(place.Value, TextFile.GuessNotice);
    }

    private List<Block> FindSections(string? path)
    {
        for (int end = text.IndexOf('\n'); end >= 0; end = text.IndexOf('\n', end + 1))
            lineStarts.Add(end + 1);
        lineStarts.Add(text.Length + 1);
        var blocks = new List<Block>();
        Section? open = null;
        int first = 0;
        int number = 1;
        for (; number < lineStarts.Count; number++)
        {
            int at = lineStarts[number - 1];
            if (lineStarts[number] - at > Limits.LineLength)
                throw Limits.Exceeded("the line", Limits.LineLength, "characters", path, number);
            while (at < text.Length && InpLine.IsBlank(text[at]))
                at++;
            if (at == text.Length || text[at] != '[')
                continue;
            MoveTo(number);
            if (line.Is(0, "[END]"))
                break;
            if (open is not null)
                blocks.Add(new Block(open, first, number - 1));
            int close = line[0].IndexOf(']');
            string name = close > 0 ? line.Text(0)[..(close + 1)] : line.Text(0);
            if (!sections.TryGetValue(name, out open))
                line.Error(
                    EpanetError.UnknownSection,
                    $"\"{name}\" is not a section, so its lines are not read.{findings.Suggest(name, sections.Keys)}"
                );
            headingLines.Add(number);
            headings.Add(name.ToUpperInvariant());
            first = number + 1;
        }
        if (open is not null)
            blocks.Add(new Block(open, first, number - 1));
        return blocks;
    }

    private void ReadLines(Section section, int first, int last)
    {
        for (int number = first; number <= last; number++)
        {
            MoveTo(number);
            if (line.Count > 0)
                section.Read(line);
            else
                section.ReadComment?.Invoke(line);
        }
    }

    private void MoveTo(int number) => line.MoveTo(lineStarts[number - 1], lineStarts[number] - 1, number);

    /// <summary>Null for a heading itself, and before the first.</summary>
    private string? SectionAt(int number)
    {
        int headingsBefore = ~headingLines.BinarySearch(number);
        return headingsBefore > 0 ? headings[headingsBefore - 1] : null;
    }

    /// <summary>In the order of the file, with each line quoted, and without the echoes of a number that could not be read.</summary>
    private IEnumerable<Problem> Tidy(IReadOnlyList<Problem> problems) =>
        problems.Count == 0
            ? []
            : problems
                .Where(problem => !problem.Message.EndsWith(ElementChecks.NotFinite, StringComparison.Ordinal))
                .DistinctBy(problem => (problem.Line, problem.Message))
                .OrderBy(problem => problem.Line == 0 ? int.MaxValue : problem.Line)
                .Select(WithItsLine);

    private Problem WithItsLine(Problem problem)
    {
        if (problem.Line == 0)
            return problem;
        string lineText = text[lineStarts[problem.Line - 1]..(lineStarts[problem.Line] - 1)];
        return problem with { LineText = lineText, Section = SectionAt(problem.Line) };
    }
}
