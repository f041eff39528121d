using EpaSharp.Inp;
using EpaSharp.Model;
using EpaSharp.Native.Projects;
using EpaSharp.Native.Runs;
using EpaSharp.Results;
using EpaSharp.Text;
using EpaSharp.Validation;

namespace EpaSharp.Native.Files;

/// <summary>Opening, saving and closing a project's model. An empty name is standard output for a report, and a scratch file for results.</summary>
internal static class ProjectFiles
{
    /// <summary>Starts an empty network.</summary>
    public static void Init(Project project, string report, string results, int flowUnits, int headLoss)
    {
        Close(project);
        if (!Enum.IsDefined((FlowUnits)flowUnits))
            throw new ToolkitException(
                EpanetError.IllegalParameter,
                Invariant($"{flowUnits} is no code of flow units.")
            );
        if (!Enum.IsDefined((HeadLossFormula)headLoss))
            throw new ToolkitException(
                EpanetError.IllegalParameter,
                Invariant($"{headLoss} is no code of a head-loss formula.")
            );
        TakePaths(project, model: null, report, results);
        var options = new HydraulicOptions { FlowUnits = (FlowUnits)flowUnits, HeadLoss = (HeadLossFormula)headLoss };
        var network = new Network { Options = options };
        project.Report.Open(EpanetRun.Wanted(report), network.Encoding);
        project.Open(network);
        project.Report.Flush();
    }

    /// <summary>Reads a model. One that is merely incomplete opens, and is refused when its hydraulics are.</summary>
    /// <param name="project">Is closed first.</param>
    /// <param name="model">The file to read.</param>
    /// <param name="report">The report to start.</param>
    /// <param name="results">The binary results that a later analysis writes.</param>
    /// <param name="salvages">Whether what is right in a file with mistakes stays open, though the call fails all the same.</param>
    public static void Open(Project project, string model, string report, string results, bool salvages)
    {
        Close(project);
        if (model.Length == 0)
            throw new ToolkitException(EpanetError.CannotOpenInput, "the name of the model is empty.");
        TakePaths(project, model, report, results);
        var (file, reading) = Read(project, model, report);
        if (reading.Network.Options.HydraulicsFile is { IsUsed: true, Path: { Length: > 0 } used })
            RequireNotHydraulics(used, report, results);
        project.Report.Open(EpanetRun.Wanted(report), file.Encoding);
        project.Report.Follow(reading.Network.Report, reading.Network.Title);

        bool hasMistakes = reading.ErrorsOfText.Any();
        bool IsShown(Problem problem) => problem.IsWarning ? project.Report.HasMessages : hasMistakes;
        project.Report.WriteProblems(reading.Problems.Where(IsShown));
        var network = reading.Network;
        if (hasMistakes)
            network = salvages ? InpSalvage.From(file, reading) : null;
        if (network is not null)
        {
            project.Open(network);
            HydraulicsFiles.UseThatOfModel(project);
            new InputSummary(project.Report.Pages, network).Write();
        }
        project.Report.Flush();
        if (hasMistakes)
            throw Mistakes(project, [.. reading.ErrorsOfText]);
    }

    /// <summary>Writes the model as it stands, even over the file that it came from.</summary>
    public static void Save(Project project, string path)
    {
        var network = project.Session.Network;
        // EPANET has no other number for it.
        OutputPaths.Write(path, EpanetError.CannotOpenInput, () => InpFile.WriteUnchecked(network, path));
    }

    public static void Close(Project project)
    {
        project.Close();
        project.InputPath = null;
        project.ResultsPath = null;
        project.Report.Close();
    }

    private static void TakePaths(Project project, string? model, string report, string results)
    {
        project.InputPath = model is null ? null : Path.GetFullPath(model);
        project.RequireNotInput(report);
        project.RequireNotInput(results);
        if (PendingFile.AreSame(report, results))
            throw new ToolkitException(EpanetError.SameFileNames, $"{results} is both the report and the results.");
        project.ResultsPath = EpanetRun.Wanted(results);
    }

    private static void RequireNotHydraulics(string used, params ReadOnlySpan<string> outputs)
    {
        foreach (string output in outputs)
        {
            if (OutputPaths.MayBeOneFile(used, output))
                throw new ToolkitException(
                    EpanetError.SameFileNames,
                    $"{output} holds the model's hydraulics, and would be overwritten."
                );
        }
    }

    /// <summary>As in EPANET, a model that cannot be opened leaves the report's file alone: the two names may have been swapped.</summary>
    private static (TextFile File, InpReading Reading) Read(Project project, string model, string report)
    {
        try
        {
            var file = InpFile.Load(model);
            return (file, InpReader.Read(file, model));
        }
        catch (InputException error)
        {
            if (!CanBeOpened(model))
                throw new ToolkitException(EpanetError.CannotOpenInput, $"{model}: {error.Problems[0].Message}");
            project.Report.Open(EpanetRun.Wanted(report), TextFile.Utf8NoMark);
            project.Report.WriteProblems(error.Problems);
            throw Mistakes(project, error.Problems);
        }
    }

    private static bool CanBeOpened(string path)
    {
        try
        {
            TextFile.Open(path).Dispose();
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <summary>Ends the report's list of mistakes, and gives the exception, which names the first.</summary>
    private static ToolkitException Mistakes(Project project, ImmutableArray<Problem> errors)
    {
        project.Report.WriteError(EpanetError.InputErrors);
        return new ToolkitException(EpanetError.InputErrors, LastError.CauseIn(errors));
    }
}
