using System.Diagnostics.CodeAnalysis;
using System.Text;
using EpaSharp.Model;
using EpaSharp.Results;
using EpaSharp.Text;
using EpaSharp.Validation;

namespace EpaSharp.Native.Projects;

/// <summary>A project's text report. It is written in place, because programs read it while the project is open.</summary>
[SuppressMessage("Design", "CA1001", Justification = "Close lets go of the file, and the report is then opened again.")]
internal sealed class ProjectReport
{
    private const int BufferChars = 1 << 13;
    private Stream? stream;
    private TextWriter text = TextWriter.Null;

    /// <summary>The same object for the project's whole life. Its lines are dropped while no report is open.</summary>
    public ReportPages Pages { get; } = new();

    /// <summary>Null for standard output, and while no report is open.</summary>
    public string? Path { get; private set; }

    /// <summary>MESSAGES of [REPORT]: whether errors are written.</summary>
    public bool HasMessages { get; set; } = true;

    /// <summary>The caller's function that shows how far a run has got, if there is one.</summary>
    public Action<string>? Progress { get; set; }

    /// <summary>What the caller's function for the report's lines is handed with each of them.</summary>
    public nint UserData { get; set; }

    /// <summary>That of the model's file.</summary>
    public Encoding Encoding => text.Encoding;

    public bool IsOpen => stream is not null;

    /// <summary>Empties or creates the file, and writes the banner. No path means standard output.</summary>
    public void Open(string? path, Encoding encoding)
    {
        Close();
        stream = path is null ? StandardStream.Output() : Create(path);
        // The caller's paths and lines need not be valid UTF-8, even where the model is.
        var kept = encoding is UTF8Encoding ? AnyBytesEncoding.Instance : encoding;
        text = new StreamWriter(stream, kept, BufferChars) { NewLine = "\n" };
        Path = path is null ? null : System.IO.Path.GetFullPath(path);
        HasMessages = true;
        Pages.Follow(new ReportOptions(), []);
        Pages.Begin(text);
    }

    /// <summary>Takes what [REPORT] says of pages and messages.</summary>
    public void Follow(ReportOptions options, ImmutableArray<string> title)
    {
        HasMessages = options.Messages;
        Pages.Follow(options, title);
    }

    /// <summary>Empties the file, and writes the banner again.</summary>
    public void Clear()
    {
        var file = RequireFile();
        Flush();
        file.Empty();
        Pages.Begin(text);
        Flush();
    }

    public void CopyTo(Stream copy)
    {
        RequireFile();
        Flush();
        using var written = new FileStream(Path!, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        written.CopyTo(copy);
    }

    /// <summary>Writes EPANET's line for an error, and below it the cause.</summary>
    public void WriteError(EpanetError code, string? cause = null)
    {
        if (!HasMessages)
            return;
        Pages.Line(code.Headline());
        if (cause is not null)
            Pages.Line($"  Cause: {cause}");
        Flush();
    }

    /// <summary>Writes each mistake of a model, with its file, line and cause.</summary>
    public void WriteProblems(IEnumerable<Problem> problems)
    {
        ErrorReport.List(Pages, problems);
        Flush();
    }

    /// <summary>Writes an error, and gives the exception to throw for it.</summary>
    public ToolkitException Refusal(EpanetError code, string? cause = null)
    {
        WriteError(code, cause);
        return new ToolkitException(code, cause);
    }

    public void ShowHydraulicsAt(long seconds) =>
        Progress?.Invoke($"    Computing hydraulics at hour {Numbers.Clock(seconds), -10}       ");

    public void ShowQualityAt(long seconds) =>
        Progress?.Invoke($"    Computing water quality at hour {Numbers.Clock(seconds), -10}    ");

    /// <summary>Shows a stage of the work, as wide as the others, so that each can overwrite the last on a console.</summary>
    public void ShowStage(string stage) => Progress?.Invoke($"    {stage} ...".PadRight(50));

    /// <summary>Call it when an analysis ends, so that a reader of the file finds every line.</summary>
    public void Flush() => text.Flush();

    /// <summary>Flushes, and refuses a report that has lost lines.</summary>
    public void RequireWritten()
    {
        Flush();
        if (stream is ReportFile { Failure: { } failure })
            throw new ToolkitException(EpanetError.CannotSaveReport, failure);
    }

    public void Close()
    {
        Pages.End();
        text.Dispose();
        text = TextWriter.Null;
        stream = null;
        Path = null;
    }

    private ReportFile RequireFile() =>
        stream is ReportFile { CanSeek: true } file
            ? file
            : throw new ToolkitException(
                EpanetError.CannotOpenReport,
                "the report goes to standard output or a pipe, which cannot be read back or emptied."
            );

    private static ReportFile Create(string path)
    {
        try
        {
            return new ReportFile(path);
        }
        catch (Exception error) when (OutputPaths.IsFailure(error))
        {
            throw new ToolkitException(EpanetError.CannotOpenReport, error.Message);
        }
    }
}
