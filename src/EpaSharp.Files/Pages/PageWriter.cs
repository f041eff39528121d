using System.Net;
using EpaSharp.Files.Definitions;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Maps;
using EpaSharp.Model;
using EpaSharp.Text;

namespace EpaSharp.Files.Pages;

/// <summary>
/// Writes a page as one file. Words and tables are plain HTML, which reads without a script. The numbers of the map and the
/// charts are gzipped JSON in base 64, which is small and in which no user's text can close a tag.
/// </summary>
internal sealed class PageWriter
{
    public const string FileName = "report.html";

    /// <summary>A longer list of warnings starts folded.</summary>
    private const int MaxWarningsUnfolded = 4;

    /// <summary>In the order in which they need each other.</summary>
    private static readonly string[] Modules =
    [
        "common.js",
        "colours.js",
        "charts.js",
        "overlays.js",
        "painter.js",
        "gestures.js",
        "map.js",
        "tables.js",
        "page.js",
    ];
    private readonly List<Chart> charts = [];
    private readonly TextWriter html;
    private readonly JobLog log;

    private PageWriter(TextWriter html, JobLog log)
    {
        this.html = html;
        this.log = log;
    }

    public static string TitleOf(Network model) => Path.GetFileNameWithoutExtension(model.SourcePath) ?? "Model";

    public static void Write(ResultFolder folder, Page page, NetworkMap map) =>
        PendingFile.WriteText(folder.Claim(FileName), html => new PageWriter(html, folder.Log).Write(page, map));

    /// <summary>Every user's text goes through this, so that it stays text.</summary>
    private static string Escape(string text) => WebUtility.HtmlEncode(text);

    private static string Source(string name)
    {
        using var reader = new StreamReader(typeof(PageWriter).Assembly.GetManifestResourceStream($"Web/{name}")!);
        return reader.ReadToEnd();
    }

    /// <summary>The modules share one scope in the page, so their imports and exports go.</summary>
    private static string Script() =>
        string.Join(
            '\n',
            Modules
                .SelectMany(name => Source(name).ReplaceLineEndings("\n").Split('\n'))
                .Where(line => !line.StartsWith("import ", StringComparison.Ordinal))
                .Select(line => line.StartsWith("export ", StringComparison.Ordinal) ? line["export ".Length..] : line)
        );

    private void Write(Page page, NetworkMap map)
    {
        WriteHead(page);
        WriteHeader(page, map.Model);
        html.Write("<main>");
        if (page.Lead.Count > 0)
        {
            html.WriteLine("""<div class="blocks lead">""");
            page.Lead.ForEach(WriteBlock);
            html.WriteLine("</div>");
        }
        html.WriteLine(Source("map.html"));
        if (map.Note is not null)
            html.WriteLine($"""<p class="note" id="layout-note">{Escape(map.Note)}</p>""");
        foreach (var section in page.Sections.Where(section => section.Blocks.Count > 0))
        {
            html.WriteLine($"""<section><h2>{Escape(section.Title)}</h2><div class="blocks">""");
            foreach (var block in section.Blocks)
                WriteBlock(block);
            html.WriteLine("</div></section>");
        }
        var drawing = Drawing.Of(map);
        string data = new PageData(
            page.Title,
            page.Controls,
            page.Layers,
            page.Landmarks,
            drawing,
            OverlayDrawing.Of(page.Overlays, map, drawing),
            charts
        ).Pack();
        html.WriteLine(
            $"""
            </main><footer>Made by EpaSharp {ResultFolder.ProgramVersion}. The tables beside this page hold every number in full.</footer>
            <script type="text/plain" id="data">{data}</script>
            <script type="module">{Script()}</script></body></html>
            """
        );
    }

    private void WriteHead(Page page)
    {
        string title = $"{Escape(page.Title)}: {Escape(page.Kind)}";
        string style = Source("page.css");
        html.WriteLine(
            $"""
            <!doctype html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data: blob:; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
            <title>{title}</title><link rel="icon" href="data:,"><style>{style}</style></head>
            """
        );
    }

    private void WriteHeader(Page page, Network model)
    {
        string answer = Escape(log.Worded(page.Answer));
        string details = Escape(log.Worded(string.Join(' ', page.Details)));
        string modelTitle = Escape(model.Title.FirstOrDefault(line => !string.IsNullOrWhiteSpace(line)) ?? "");
        html.WriteLine(
            $"""
            <body><header><p class="kind">{Escape(page.Kind)} · {Escape(page.Title)}</p><h1>{answer}</h1>
            <p class="details">{details}</p><p class="note">{modelTitle}</p>
            """
        );
        WriteProblems(page.Errors, "error", "warnings errors", isOpen: true);
        WriteProblems(page.Warnings, "warning", "warnings", isOpen: page.Warnings.Count <= MaxWarningsUnfolded);
        html.Write("</header>");
    }

    private void WriteProblems(List<string> problems, string noun, string style, bool isOpen)
    {
        if (problems.Count == 0)
            return;
        string open = isOpen ? " open" : "";
        string count = Numbers.Count(problems.Count, noun);
        html.WriteLine($"""<details class="{style}"{open}><summary>{count}</summary><ul>""");
        foreach (string problem in problems)
            html.WriteLine($"<li>{Escape(log.Worded(problem))}</li>");
        html.WriteLine("</ul></details>");
    }

    private void WriteBlock(Block block)
    {
        string frame = block.Frame is null ? "" : Invariant($" data-frame=\"{block.Frame}\"");
        string option = block.Option is null ? "" : Invariant($" data-option=\"{block.Option}\"");
        string hidden = block.Frame > 0 || block.Option > 0 ? " hidden" : "";
        string wide = block.IsWide ? " class=\"wide\"" : "";
        html.Write($"<figure{frame}{option}{hidden}{wide}><figcaption>{Escape(block.Title)}</figcaption>");
        switch (block)
        {
            case Chart chart:
                html.Write(Invariant($"""<div class="chart" data-chart="{charts.Count}"></div>"""));
                charts.Add(chart);
                break;
            case Facts facts:
                WriteFacts(facts);
                break;
            case Sentences sentences:
                var items = sentences.Items.Select(item => $"<li>{Escape(log.Worded(item))}</li>");
                html.Write($"<ul>{string.Concat(items)}</ul>");
                break;
            case Listing listing:
                WriteListing(listing);
                break;
        }
        html.WriteLine("</figure>");
    }

    private void WriteFacts(Facts facts)
    {
        html.Write("<dl>");
        foreach (var (name, value) in facts.Items)
            html.Write($"<dt>{Escape(name)}</dt><dd>{Escape(value)}</dd>");
        html.Write("</dl>");
    }

    private void WriteListing(Listing listing)
    {
        string ids = listing.HasIds ? " data-ids" : "";
        string unfolded = listing.IsUnfolded ? " unfolded" : "";
        html.Write($"""<div class="scroll{unfolded}" tabindex="0"><table{ids}><thead><tr>""");
        foreach (string column in listing.Columns)
            html.Write($"""<th scope="col">{Escape(column)}</th>""");
        html.WriteLine("</tr></thead><tbody>");
        foreach (string[] row in listing.Rows)
        {
            html.Write("<tr>");
            foreach (string cell in row)
                html.Write($"<td>{Escape(cell)}</td>");
            html.WriteLine("</tr>");
        }
        html.Write("</tbody></table></div>");
    }
}
