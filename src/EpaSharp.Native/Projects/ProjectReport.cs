using System.Text;
using EpaSharp.Results;
using EpaSharp.Text;
using EpaSharp.Validation;

namespace EpaSharp.Native.Projects;

/// <summary>A project's text report. It is written in place, because programs read it while the project is open.</summary>
internal sealed class ProjectReport
{
    private TextWriter text = TextWriter.Null;

    /// <summary>The same object for the project's whole life. Its lines are dropped while no report is open.</summary>
    public ReportPages Pages { get; } = new();

    /// <summary>Null for standard output, and while no report is open.</summary>
    public string? Path { get; private set; }

    /// <summary>MESSAGES of [REPORT]: whether errors are written.</summary>
    public bool HasMessages { get; set; } = true;

    /// <summary>The caller's function that shows how far a run has got, if there is one.</summary>
    public Action<string>? Progress { get; set; }

    /// <summary>Empties or creates the file, and writes the banner. No path means standard output.</summary>
    public void Open(string? path, Encoding encoding)
    {
        Close();
        var stream = path is null ? Console.OpenStandardOutput() : Create(path);
        text = new StreamWriter(stream, encoding) { NewLine = "\n" };
        Path = path;
        HasMessages = true;
        Pages.Begin(text);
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

    public void Close()
    {
        var closing = text;
        text = TextWriter.Null;
        Path = null;
        Pages.End();
        closing.Dispose();
    }

    private static FileStream Create(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new ToolkitException(EpanetError.CannotOpenReport, error.Message);
        }
    }
}
