using EpaSharp.Hydraulics;
using EpaSharp.Native.Projects;
using EpaSharp.Native.Runs;
using EpaSharp.Results;
using EpaSharp.Text;
using EpaSharp.Validation;

namespace EpaSharp.Native.Files;

/// <summary>EN_runproject. No caller steps in between, so it is the engine's run, with the quality on a second thread.</summary>
internal static class WholeRun
{
    /// <summary>Gives the last warning's code, or 0, and leaves the project closed.</summary>
    public static int Run(Project project, string model, string report, string results, Action<string>? progress)
    {
        try
        {
            ProjectFiles.Open(project, model, report, results, salvages: false);
            project.Report.Progress = progress;
            return Run(project, Compile(project));
        }
        finally
        {
            project.Report.Progress = null;
            ProjectFiles.Close(project);
        }
    }

    private static CompiledNetwork Compile(Project project)
    {
        try
        {
            return new CompiledNetwork(project.Session.Network);
        }
        catch (InputException error)
        {
            throw Solvers.Refusal(project, error);
        }
    }

    private static int Run(Project project, CompiledNetwork network)
    {
        var report = project.Report;
        var observer = new RunObserver(CancellationToken.None)
        {
            KeepsHaltedRun = true,
            OnStep = run => report.ShowHydraulicsAt(run.Seconds),
        };
        RequireFolder(report, project.ResultsPath, EpanetError.CannotOpenResults);
        RequireFolder(report, EpanetRun.Wanted(network.Model.Report.File), EpanetError.CannotOpenReport);
        try
        {
            HydraulicsFile.Protect(network.Model, report.Path, project.ResultsPath);
            var run = EpanetRun.Write(network, report.Pages, report.Path, project.ResultsPath, observer);
            report.ShowStage("Writing output report");
            report.RequireWritten();
            return run.EpanetWarningCode;
        }
        catch (NoSolutionException error)
        {
            // The status lines have said so in the report.
            throw new ToolkitException(EpanetError.CannotSolveHydraulics, error.Message);
        }
        catch (InputException error)
        {
            throw HydraulicsFiles.Refusal(project, error);
        }
        catch (UnauthorizedAccessException error)
        {
            throw report.Refusal(EpanetError.CannotOpenResults, error.Message);
        }
        catch (Exception error) when (OutputPaths.IsFailure(error))
        {
            throw report.Refusal(EpanetError.CannotSaveResults, error.Message);
        }
    }

    private static void RequireFolder(ProjectReport report, string? output, EpanetError code)
    {
        try
        {
            if (output is not null)
                OutputPaths.RequireFolder(output, code);
        }
        catch (ToolkitException refusal)
        {
            report.WriteError(code, refusal.Cause);
            throw;
        }
    }
}
