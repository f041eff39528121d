using EpaSharp.Hydraulics;
using EpaSharp.Native.Projects;
using EpaSharp.Quality;
using EpaSharp.Results;
using EpaSharp.Text;
using EpaSharp.Validation;

namespace EpaSharp.Native.Runs;

/// <summary>The binary results of a quality run, from their start to their end or loss.</summary>
internal static class ResultSaving
{
    public static SavedResults Create(Project project, CompiledNetwork network, WaterQuality? water)
    {
        if (project.ResultsPath is not null)
            OutputPaths.RequireFolder(project.ResultsPath, EpanetError.CannotOpenResults);
        if (project is { ResultsPath: { } path, Stored.UsedPath: { } used } && PendingFile.AreSame(path, used))
            throw project.Report.Refusal(
                EpanetError.SameFileNames,
                $"{path} holds the hydraulics, and would be overwritten."
            );
        try
        {
            return new SavedResults(project.ResultsPath, network, water);
        }
        catch (Exception error) when (OutputPaths.IsFailure(error))
        {
            throw project.Report.Refusal(EpanetError.CannotOpenResults, error.Message);
        }
    }

    public static void Drop(Project project)
    {
        project.Quality.Results?.Dispose();
        project.Quality.Results = null;
    }

    public static void Finish(Project project, QualityRun run)
    {
        var report = project.Report;
        if (project.Quality.Results is not { IsWhole: false } results)
            return;
        if (run.Warning is { } warning && report.HasMessages)
            report.Pages.Line($"WARNING: {warning}");
        var stored = project.Quality.Replay is null ? null : project.Stored.Energy;
        try
        {
            results.Finish(stored ?? project.Session.Run!.Energy, project.Hydraulics.Warning);
        }
        catch (Exception error) when (OutputPaths.IsFailure(error))
        {
            throw Refusal(project, error);
        }
        if (results.Statistic is { } statistic)
            run.Show(statistic);
    }

    /// <summary>Whether an error is one of reading the hydraulics, or of writing the results.</summary>
    public static bool IsFailure(Exception error) => error is InputException || OutputPaths.IsFailure(error);

    /// <summary>Results with a gap in them must never become whole, so the run ends here.</summary>
    public static ToolkitException Refusal(Project project, Exception error)
    {
        if (error is InputException unreadable)
            return HydraulicsFiles.Refusal(project, unreadable);
        Drop(project);
        project.IsQualityOpen = false;
        project.Quality.IsUnderWay = false;
        return project.Report.Refusal(EpanetError.CannotSaveResults, error.Message);
    }
}
