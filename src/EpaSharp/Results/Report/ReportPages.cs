using EpaSharp.Model;

namespace EpaSharp.Results;

/// <summary>The lines of a text report, broken into pages if the model asks for that.</summary>
internal sealed class ReportPages
{
    /// <summary>A table starts on a new page if fewer lines than this are left.</summary>
    private const int RoomForTable = 11;

    private const string FirstWords = "  Page 1";

    private TextWriter output = TextWriter.Null;
    private int page;
    private int line;

    /// <summary>Pages that go nowhere until they <see cref="Begin"/>.</summary>
    public ReportPages() { }

    public ReportPages(TextWriter output, Network model)
    {
        Follow(model.Report, model.Title);
        Begin(output);
    }

    /// <summary>0 gives one endless page.</summary>
    public int PageSize { get; private set; }

    public string Title { get; private set; } = "";

    /// <summary>If there is one, it gets every line in place of the output, and no pages are counted.</summary>
    public Action<string>? Listener { get; set; }

    /// <summary>Whether the lines go anywhere.</summary>
    public bool IsRead => output != TextWriter.Null || Listener is not null;

    public bool IsPageFull => line == PageSize && PageSize > 0;

    public static string Now() => DateTime.Now.ToString("ddd MMM dd HH:mm:ss yyyy", CultureInfo.InvariantCulture);

    /// <summary>Whether a file starts as a report, whether EPANET's or one of these.</summary>
    public static bool StartsAsOne(string path)
    {
        using var file = new StreamReader(path);
        Span<char> start = stackalloc char[FirstWords.Length];
        file.ReadBlock(start);
        return start is FirstWords;
    }

    /// <summary>Takes a model's page size, and its title for the top of each page.</summary>
    public void Follow(ReportOptions options, ImmutableArray<string> title)
    {
        PageSize = options.PageSize;
        Title = title.FirstOrDefault() ?? "";
    }

    /// <summary>Starts the first page with the banner.</summary>
    public void Begin(TextWriter destination)
    {
        output = destination;
        page = 1;
        line = 2;
        output.Write($"{FirstWords}{"", 36}{Now()}\n");
        string border = new('*', 66);
        Line(border);
        string[] banner =
        [
            "E p a S h a r p",
            "Hydraulic and Water Quality",
            "Analysis for Pipe Networks",
            "Report in the layout of EPANET 2.3",
        ];
        foreach (string text in banner)
            Line($"*{text.PadLeft(32 + text.Length / 2), -64}*");
        Line(border);
        Line("");
    }

    /// <summary>Lets go of the output, which its owner closes.</summary>
    public void End() => output = TextWriter.Null;

    public void Line(ReadOnlySpan<char> text)
    {
        if (Listener is { } listener)
        {
            listener(text.ToString());
            return;
        }
        if (IsPageFull)
        {
            page++;
            output.Write(Invariant($"\n\f\n  Page {page}    {Title[..Math.Min(60, Title.Length)], 60}\n"));
            line = 3;
        }
        output.Write("\n  ");
        output.Write(text);
        line++;
    }

    public void Blank() => Line(" ");

    public void Rule(int width) => Line(new string('-', width));

    public void Heading(string text, bool continued = false)
    {
        while (Listener is null && line + RoomForTable > PageSize && line < PageSize)
            Blank();
        Blank();
        Line(continued ? text + " (continued)" : text);
    }
}
