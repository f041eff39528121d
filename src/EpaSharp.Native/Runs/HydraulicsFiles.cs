using EpaSharp.Native.Projects;
using EpaSharp.Results;
using EpaSharp.Simulating;
using EpaSharp.Text;
using EpaSharp.Validation;

namespace EpaSharp.Native.Runs;

/// <summary>Saving hydraulics and using saved ones, at the caller's word or at that of the model's HYDRAULICS option.</summary>
internal static class HydraulicsFiles
{
    public static void SaveAs(Project project, string path)
    {
        if (!project.Stored.AreWhole)
            throw new ToolkitException(EpanetError.NoHydraulicsForQuality);
        RequireWritable(project, path);
        try
        {
            using var file = new PendingFile(path);
            project.Stored.CopyTo(file);
        }
        catch (Exception error) when (OutputPaths.IsFailure(error))
        {
            throw project.Report.Refusal(EpanetError.CannotOpenHydraulicsFile, error.Message);
        }
    }

    /// <summary>The model then has HYDRAULICS USE, or no such option if the file is refused.</summary>
    public static void Use(Project project, string path)
    {
        var editor = project.Editor;
        if (project.IsHydraulicsOpen)
            throw new ToolkitException(EpanetError.HydraulicsInUse);
        editor.Options = editor.Options with { HydraulicsFile = null };
        project.Quality.Replay = null;
        try
        {
            project.Stored.Use(path, HydraulicsLayout.Of(editor.Snapshot()));
        }
        catch (InputException error)
        {
            throw Refusal(project, error);
        }
        editor.Options = editor.Options with { HydraulicsFile = (IsUsed: true, path) };
    }

    /// <summary>For a model that has just been opened. As in EPANET, a file that is refused is reported, and the hydraulics are then solved.</summary>
    public static void UseThatOfModel(Project project)
    {
        if (project.Editor.Options.HydraulicsFile is not { IsUsed: true, Path: { } path })
            return;
        try
        {
            Use(project, path);
        }
        catch (ToolkitException)
        {
            project.Report.Pages.Line("  HYDRAULICS USE is ignored, and the hydraulics will be solved.");
        }
    }

    public static void BeginSaving(Project project, NetworkRun run)
    {
        string? path = run.Network.Model.Options.HydraulicsFile is { IsUsed: false } file ? file.Path : null;
        if (path is not null)
            RequireWritable(project, path);
        try
        {
            project.Stored.BeginSaving(run, path);
        }
        catch (InputException error)
        {
            throw Refusal(project, error);
        }
        catch (Exception error) when (OutputPaths.IsFailure(error))
        {
            throw project.Report.Refusal(EpanetError.CannotOpenHydraulicsFile, error.Message);
        }
    }

    /// <summary>Saves the solution that was taken, if the run is being saved.</summary>
    public static void Save(Project project, long step)
    {
        try
        {
            project.Stored.Write(step);
        }
        catch (Exception error) when (OutputPaths.IsFailure(error))
        {
            throw project.Report.Refusal(EpanetError.CannotSaveResults, error.Message);
        }
    }

    /// <summary>Reports what the engine has against a hydraulics file.</summary>
    public static ToolkitException Refusal(Project project, InputException error)
    {
        var problem = error.Problems[0];
        string cause = problem.File is null ? problem.Message : $"{problem.File}: {problem.Message}";
        // The refusal to overwrite another of the run's files has no number of its own.
        var code = problem.EpanetCode > 0 ? (EpanetError)problem.EpanetCode : EpanetError.SameFileNames;
        return project.Report.Refusal(code, cause);
    }

    private static void RequireWritable(Project project, string path)
    {
        OutputPaths.RequireFolder(path, EpanetError.CannotOpenHydraulicsFile);
        foreach (string? other in (ReadOnlySpan<string?>)[project.InputPath, project.Report.Path, project.ResultsPath])
        {
            if (other is not null && PendingFile.AreSame(other, path))
                throw project.Report.Refusal(EpanetError.SameFileNames, $"{path} is another of the project's files.");
        }
    }
}
