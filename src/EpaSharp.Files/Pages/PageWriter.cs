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

    private const string MethodTitle = "In the method’s terms";

    /// <summary>A longer list of warnings starts folded.</summary>
    private const int MaxWarningsUnfolded = 4;

    /// <summary>In the order in which they need each other.</summary>
    private static readonly string[] Modules =
    [
        "common.js",
        "colours.js",
        "charts.js",
        "labels.js",
        "overlays.js",
        "arrows.js",
        "marks.js",
        "painter.js",
        "gestures.js",
        "map.js",
        "tables.js",
        "views.js",
        "page.js",
    ];
    private readonly List<Chart> charts = [];
    private readonly TextWriter html;
    private readonly JobLog log;
    private readonly FolderNames folders;

    /// <summary>Null on a metric page.</summary>
    private readonly UsCustomary? customary;

    private PageWriter(TextWriter html, ResultFolder folder, UsCustomary? customary)
    {
        this.html = html;
        this.customary = customary;
        log = folder.Log;
        folders = new FolderNames([.. folder.Inputs, folder.Root]);
    }

    public static string TitleOf(Network model) => Path.GetFileNameWithoutExtension(model.SourcePath) ?? "Model";

    public static void Write(ResultFolder folder, Page page, NetworkMap map)
    {
        var customary = UsCustomary.For(folder, map.Model, page);
        void WriteFile(TextWriter html)
        {
            var writer = new PageWriter(html, folder, customary);
            writer.WriteHead(page);
            html.Write("<body>");
            writer.WriteBody(page, map, page.Views, null);
            foreach (var view in page.Views)
            {
                html.Write($"""<template id="{view.Id}" title="{Escape(page.Title)}: {Escape(view.Page.Kind)}">""");
                var units = UsCustomary.For(folder, map.Model, view.Page);
                new PageWriter(html, folder, units).WriteBody(view.Page, map, page.Views, view);
                html.WriteLine("</template>");
            }
            html.WriteLine($"""<script type="module">{Script()}</script></body></html>""");
        }
        PendingFile.WriteText(folder.Claim(FileName), WriteFile);
    }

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

    /// <summary>Those that have something to show. Below plain replies, the method's own account comes before the inputs, which are last.</summary>
    private static List<Section> SectionsOf(Page page)
    {
        List<Section> sections = [.. page.Sections];
        if (page.Replies.Count > 0)
        {
            Block[] blocks = [new Sentences("The result", page.Details) { IsWide = true }, Glossary.Of(page)];
            sections.Insert(Math.Max(0, sections.Count - 1), new Section(MethodTitle, blocks));
        }
        var filled = sections.Select(each => each with { Blocks = [.. each.Blocks.Where(block => !block.IsEmpty())] });
        return [.. filled.Where(section => section.Blocks.Count > 0)];
    }

    /// <summary>A message as HTML, with its settings named as the user knows them, and its files without their folders.</summary>
    private string Message(string text) => Escape(folders.Without(log.Worded(text)));

    /// <summary>The same in the page's units. Warnings keep theirs, since they quote the inputs.</summary>
    private string Sentence(string text) => Message(customary?.InSentence(text) ?? text);

    /// <summary>That of the main page, or of one of its views.</summary>
    private void WriteBody(Page page, NetworkMap map, List<PageView> views, PageView? view)
    {
        var sections = SectionsOf(page);
        bool leadsWithViews = view is not null || views.Exists(each => each.IsAskedFor);
        if (leadsWithViews)
            html.Write(PageView.Links(views, view));
        WriteHeader(page, map.Model);
        html.Write("<main>");
        WriteOpening(page, sections);
        if (!leadsWithViews)
            html.Write(PageView.Links(views, view));
        html.WriteLine(Source("map.html"));
        if (map.Note is not null)
            html.WriteLine($"""<p class="note" id="layout-note">{Escape(map.Note)}</p>""");
        foreach (var (place, section) in sections.Index())
        {
            html.WriteLine(Invariant($"""<section data-blocks><h2 id="part-{place}">{Escape(section.Title)}</h2>"""));
            if (page.Replies.Count > 0 && section.Title == MethodTitle)
                WriteWarnings(page);
            html.WriteLine("""<div class="blocks">""");
            foreach (var block in section.Blocks)
                WriteBlock(block);
            html.WriteLine("</div></section>");
        }
        var drawing = Drawing.Of(map);
        var layers = page.Layers.Select(layer => customary?.Convert(layer) ?? layer);
        var overlays = customary is null ? page.Overlays : page.Overlays.ConvertAll(customary.Convert);
        string units = customary is null ? "" : ", in metric units, which the settings and warnings here keep too";
        string data = new PageData(
            page.Title,
            page.Controls,
            [.. layers],
            page.Landmarks,
            view is null ? drawing : null,
            OverlayDrawing.Of(overlays, map, drawing),
            charts
        )
        {
            IsUsCustomary = customary is not null,
            Marks = page.Marks,
        }.Pack();
        html.WriteLine(
            $"""
            </main><footer>Made by EpaSharp {ResultFolder.ProgramVersion}. The tables of the study's result folder hold every number in full{units}.</footer>
            <script type="text/plain" id="data">{data}</script>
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
        string modelTitle = Escape(model.Title.FirstOrDefault(line => !string.IsNullOrWhiteSpace(line)) ?? "");
        string about = modelTitle.Length > 0 ? $"<span> · {modelTitle}</span>" : "";
        html.Write($"""<header><p class="kind">{Escape(page.Kind)} · {Escape(page.Title)}{about}</p>""");
        html.WriteLine($"<h1>{Sentence(page.Answer)}</h1>");
        if (page.Setting is not null)
            html.WriteLine($"""<p class="setting">{Sentence(page.Setting)}</p>""");
        if (page.Replies.Count == 0)
            html.WriteLine($"""<p class="details">{Sentence(string.Join(' ', page.Details))}</p>""");
        WriteProblems(page.Errors, "error", "warnings errors", isOpen: true);
        if (page.Replies.Count == 0)
            WriteWarnings(page);
        html.Write("</header>");
    }

    private void WriteOpening(Page page, List<Section> sections)
    {
        bool hasReplies = page.Replies.Count > 0;
        if (hasReplies)
        {
            html.WriteLine("""<div class="opening"><dl class="answers">""");
            foreach (var reply in page.Replies)
                WriteReply(reply, sections, reply == page.Replies[^1] ? page.Warnings.Count : 0);
            html.WriteLine("</dl>");
        }
        var lead = page.Lead.FindAll(block => !block.IsEmpty());
        if (lead.Count > 0)
        {
            html.WriteLine("""<div class="blocks lead">""");
            // Beside the replies there is one column.
            lead.ForEach(block => WriteBlock(hasReplies ? block with { IsWide = false } : block));
            html.WriteLine("</div>");
        }
        if (hasReplies)
            html.WriteLine("</div><h2>Where</h2>");
    }

    private void WriteReply(Reply reply, List<Section> sections, int warnings)
    {
        string LinkTo(string? title, string words)
        {
            int place = sections.FindIndex(section => section.Title == title);
            return place < 0 ? "" : Invariant($""" <a href="#part-{place}">{words}</a>""");
        }
        html.Write($"<div><dt>{Escape(reply.Question)}</dt><dd><strong>{Sentence(reply.Gist)}</strong> ");
        html.Write(Sentence(string.Join(' ', reply.Sentences)));
        if (warnings > 0)
            html.Write(
                $""" <span class="warned">See also{LinkTo(MethodTitle, Numbers.Count(warnings, "warning"))}.</span>"""
            );
        html.Write(LinkTo(reply.SectionTitle, "More"));
        if (reply.NextStep is not null)
            html.Write($"<small>{Message(reply.NextStep)}</small>");
        html.WriteLine("</dd></div>");
    }

    private void WriteWarnings(Page page) =>
        WriteProblems(page.Warnings, "warning", "warnings", isOpen: page.Warnings.Count <= MaxWarningsUnfolded);

    private void WriteProblems(List<string> problems, string noun, string style, bool isOpen)
    {
        if (problems.Count == 0)
            return;
        string open = isOpen ? " open" : "";
        string count = Numbers.Count(problems.Count, noun);
        html.WriteLine($"""<details class="{style}"{open}><summary>{count}</summary><ul>""");
        foreach (string message in problems.Select(Message))
        {
            // The style gives each a capital, which would misspell a flag, a file's name or a symbol.
            bool startsWithWord = message.Split(' ')[0].TrimEnd(',', ':').All(char.IsAsciiLetter);
            html.WriteLine(startsWithWord ? $"<li>{message}</li>" : $"""<li class="verbatim">{message}</li>""");
        }
        html.WriteLine("</ul></details>");
    }

    private void WriteBlock(Block block)
    {
        string frame = block.Frame is null ? "" : Invariant($" data-frame=\"{block.Frame}\"");
        string option = block.Option is null ? "" : Invariant($" data-option=\"{block.Option}\"");
        string hidden = block.Frame > 0 || block.Option > 0 ? " hidden" : "";
        string wide = block.IsWide ? " class=\"wide\"" : "";
        html.Write(
            $"<figure{frame}{option}{hidden}{wide}><figcaption>{Escape(folders.Without(block.Title))}</figcaption>"
        );
        switch (customary?.Convert(block) ?? block)
        {
            case Chart chart:
                html.Write(Invariant($"""<div class="chart" data-chart="{charts.Count}"></div>"""));
                charts.Add(chart);
                break;
            case Facts facts:
                WriteFacts(facts);
                break;
            case Sentences sentences:
                var items = sentences.Items.Select(item => $"<li>{Message(item)}</li>");
                html.Write($"<ul>{string.Concat(items)}</ul>");
                break;
            case Listing listing:
                WriteListing(listing);
                break;
        }
        if (block.Note is not null)
            html.Write($"""<p class="note">{Sentence(block.Note)}</p>""");
        html.WriteLine("</figure>");
    }

    private void WriteFacts(Facts facts)
    {
        html.Write("<dl>");
        foreach (var (name, value) in facts.Items)
            html.Write($"<dt>{Escape(name)}</dt><dd>{Escape(folders.Without(value))}</dd>");
        html.Write("</dl>");
    }

    private void WriteListing(Listing listing)
    {
        List<string[]> rows = [.. listing.Rows];
        bool[] isOfWords = TextTable.ColumnsOfWords(listing.Columns.Length, rows);
        string ClassOf(int column) => isOfWords.ElementAtOrDefault(column) ? " class=\"text\"" : "";
        string ids = listing.HasIds ? " data-ids" : "";
        string unfolded = listing.IsUnfolded ? " unfolded" : "";
        html.Write($"""<div class="scroll{unfolded}" tabindex="0"><table{ids}><thead><tr>""");
        foreach (var (column, heading) in listing.Columns.Index())
            html.Write($"""<th scope="col"{ClassOf(column)}>{Escape(heading)}</th>""");
        html.WriteLine("</tr></thead><tbody>");
        foreach (string[] row in rows)
        {
            html.Write("<tr>");
            foreach (var (column, cell) in row.Index())
                html.Write($"<td{ClassOf(column)}>{Escape(cell)}</td>");
            html.WriteLine("</tr>");
        }
        html.Write("</tbody></table></div>");
    }
}
