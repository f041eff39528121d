using EpaSharp.Native.Projects;
using EpaSharp.Results;
using EpaSharp.Text;
using EpaSharp.Validation;

namespace EpaSharp.Native.Files;

/// <summary>EN_report: the tables of the last saved results, as [REPORT] now asks for them.</summary>
internal static class ResultTables
{
    public static void Write(Project project)
    {
        if (project.Quality.Results is not { Energy: { } energy } results)
            throw new ToolkitException(
                EpanetError.NoResults,
                "call EN_solveQ or EN_saveH first, or step the quality to its end after EN_initQ with EN_SAVE."
            );
        var report = project.Report;
        var options = project.Editor.Report;
        report.Follow(options, project.Editor.Title);
        void WriteFrom(Stream? binary) => Write(project, new ResultReport(results.Network, options, energy, binary));
        try
        {
            if (results.Periods > 0 && ReportTables.AreAskedFor(options))
                results.Read(WriteFrom);
            else
                WriteFrom(null);
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            throw report.Refusal(EpanetError.NoResults, $"the binary results cannot be read back: {error.Message}");
        }
        catch (ToolkitException refusal)
        {
            throw report.Refusal(refusal.Code, refusal.Cause);
        }
        report.RequireWritten();
    }

    private static void Write(Project project, ResultReport tables)
    {
        var report = project.Report;
        // The caller may have changed the working directory since the model was opened.
        var model = project.Session.Network with { SourcePath = project.InputPath };
        if (model.Report.File is { Length: > 0 } named)
            OutputPaths.RequireFolder(named, EpanetError.CannotOpenReport);
        var (path, warning) = SeparateReport.Of(model, report.Path, project.ResultsPath);
        if (path is null)
        {
            if (warning is not null)
                report.Pages.Line($"Note: {warning}\n");
            tables.Write(report.Pages, CancellationToken.None);
            return;
        }
        void WriteSeparately()
        {
            using var file = new PendingFile(path);
            tables.Write(file, CancellationToken.None);
        }
        OutputPaths.Write(path, EpanetError.CannotOpenReport, WriteSeparately);
    }
}
