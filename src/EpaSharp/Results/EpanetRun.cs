using System.Text;
using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Simulating;
using EpaSharp.Text;

namespace EpaSharp.Results;

/// <summary>Does what EPANET's own command line does: runs a model from start to end into its report and binary results.</summary>
public static class EpanetRun
{
    /// <summary>Runs a model. A second thread carries the quality and streams the results to disk. Each file appears only when it is whole.</summary>
    /// <remarks>
    /// As in EPANET, it also saves or uses the hydraulics file that the model names, and writes the tables of results to the FILE of its
    /// [REPORT], if any. A relative name starts from the working directory. Neither replaces a file of another kind.
    /// </remarks>
    /// <param name="network">The model.</param>
    /// <param name="reportPath">The text report to write; null or empty for none.</param>
    /// <param name="resultsPath">The binary results to write; null or empty for none.</param>
    /// <returns>The run's warnings.</returns>
    /// <exception cref="InputException">The model has mistakes, which the report then lists, its hydraulics file is damaged or cannot be saved, or a path is that of an input.</exception>
    /// <exception cref="NoSolutionException">The run stopped. The report is written up to there, and the binary results are not.</exception>
    public static IReadOnlyList<string> Write(Network network, string? reportPath, string? resultsPath) =>
        Write(network, reportPath, resultsPath, progress: null, CancellationToken.None);

    /// <inheritdoc cref="Write(Network, string, string)"/>
    /// <param name="network">The model.</param>
    /// <param name="reportPath">The text report to write; null or empty for none.</param>
    /// <param name="resultsPath">The binary results to write; null or empty for none.</param>
    /// <param name="progress">Is told each time that has been solved, on the calling thread.</param>
    /// <param name="cancellation">Stops the run at its next time step.</param>
    /// <exception cref="OperationCanceledException">It was cancelled. Neither file is written.</exception>
    public static IReadOnlyList<string> Write(
        Network network,
        string? reportPath,
        string? resultsPath,
        IProgress<TimeSpan>? progress,
        CancellationToken cancellation
    )
    {
        ArgumentNullException.ThrowIfNull(network);
        cancellation.ThrowIfCancellationRequested();
        string? report = Wanted(reportPath);
        string? results = Wanted(resultsPath);
        HydraulicsFile.Protect(network, report, results);
        var compiled = Compile(() => network, report, network.Encoding);
        var observer = new RunObserver(cancellation)
        {
            OnStep = progress is null ? null : running => progress.Report(TimeSpan.FromSeconds(running.Seconds)),
        };
        return Write(compiled, report, results, observer).Warnings;
    }

    /// <summary>To EPANET, an empty name means that the file is not wanted.</summary>
    internal static string? Wanted(string? path) => string.IsNullOrEmpty(path) ? null : path;

    /// <summary>Readies a model for a run. If it has mistakes they go into the report, so that no earlier report passes for its own.</summary>
    internal static CompiledNetwork Compile(Func<Network> read, string? reportPath, Encoding? encoding)
    {
        try
        {
            return new CompiledNetwork(read());
        }
        catch (InputException error) when (reportPath is not null)
        {
            PendingFile.WriteText(reportPath, text => ErrorReport.Write(text, error.Problems), encoding);
            throw;
        }
    }

    internal static NetworkRun Write(
        CompiledNetwork network,
        string? reportPath,
        string? resultsPath,
        RunObserver observer
    )
    {
        HydraulicsFile.Protect(network.Model, reportPath, resultsPath);
        using var report = reportPath is null ? null : new PendingFile(reportPath);
        var text = report?.OpenText(network.Model.Encoding) ?? TextWriter.Null;
        var pages = new ReportPages(text, network.Model);
        new InputSummary(pages, network.Model).Write();
        try
        {
            var simulation = Write(network, pages, reportPath, resultsPath, observer);
            CloseReport();
            return simulation;
        }
        catch (InputException error)
        {
            ErrorReport.Append(pages, error.Problems);
            CloseReport();
            throw;
        }
        catch (NoSolutionException)
        {
            CloseReport();
            throw;
        }

        void CloseReport()
        {
            text.WriteLine();
            text.Dispose();
            report?.Commit();
        }
    }

    /// <summary>Runs into a report that is open already and has its summary, as the toolkit's is, and writes every other file.</summary>
    internal static NetworkRun Write(
        CompiledNetwork network,
        ReportPages pages,
        string? reportPath,
        string? resultsPath,
        RunObserver observer
    )
    {
        var model = network.Model;
        var (separatePath, whyNotSeparate) = SeparateReport.Of(model, reportPath, resultsPath);
        using var hydraulics = model.Options.HydraulicsFile is { } named
            ? new HydraulicsFile(network, named.Path, named.IsUsed)
            : null;
        using var separate = separatePath is null ? null : new PendingFile(separatePath);
        using var results = resultsPath is null ? null : new PendingFile(resultsPath);
        // The report's tables follow its status lines, so they are read back from the binary results.
        bool hasTables = (pages.IsRead || separate is not null) && ReportTables.AreAskedFor(model.Report);
        bool needsCopy = results is { Stream.CanRead: false } || (results is null && hasTables);
        using var scratch = needsCopy ? PendingFile.Scratch() : null;
        var binary = scratch ?? results?.Stream;

        var simulation = Run(network, pages, binary, observer, hydraulics);
        if (whyNotSeparate is not null)
        {
            simulation.Warn(whyNotSeparate);
            pages.Line($"Note: {whyNotSeparate}\n");
        }
        bool hasPeriods = simulation.Seconds >= network.Times.ReportStart;
        var report = new ResultReport(network, model.Report, simulation.Energy, hasPeriods ? binary : null);
        if (separate is null)
            report.Write(pages, observer.Cancellation);
        else
            report.Write(separate, observer.Cancellation);
        if (results is not null && scratch is not null)
        {
            scratch.Position = 0;
            scratch.CopyTo(results.Stream);
        }
        results?.Commit();
        hydraulics?.Commit();
        return simulation;
    }

    /// <summary>Steps through the run, with its status lines and balances. It opens no file, and solves the hydraulics unless it is given one to use.</summary>
    internal static NetworkRun Run(
        CompiledNetwork network,
        ReportPages pages,
        Stream? binary,
        RunObserver observer,
        HydraulicsFile? hydraulics = null
    )
    {
        var model = network.Model;
        ReportSummary.WriteBeginning(pages);
        bool isSolved = hydraulics?.Reader is null;
        if (isSolved && model.Report.Status != StatusReport.No)
            ReportSummary.WriteStatusHeading(pages);

        var scope = new RunScope
        {
            CreateLog = started => new StatusLog(pages, started),
            LeavesQualityToCaller = true,
            EndsWhereUnbalanced = observer.KeepsHaltedRun,
        };
        var simulation = new NetworkRun(network, scope);
        if (hydraulics?.Unusable is { } problem)
            WarnOfUnusable(simulation, problem, pages);
        using var results = binary is null ? null : new ResultsWriter(binary, network, simulation.Quality);
        using (var steps = new RunSteps(simulation, results, observer))
        {
            if (isSolved)
                steps.Solve(hydraulics?.Writer);
            else
                Replay(simulation, steps, hydraulics!, pages);
        }
        results?.Finish(simulation.Energy, simulation.EpanetWarningCode);

        if (model.Report.Status != StatusReport.No)
        {
            var summary = new ReportSummary(pages, network);
            if (isSolved)
                summary.WriteFlowBalance(simulation.FlowBalance);
            if (simulation.Quality is { } quality)
                summary.WriteMassBalance(quality.Balance());
        }
        ReportSummary.WriteEnding(pages);
        return simulation;
    }

    private static void WarnOfUnusable(NetworkRun simulation, Problem problem, ReportPages pages)
    {
        string warning = Invariant(
            $"HYDRAULICS USE is ignored, and the hydraulics were solved. Error {problem.EpanetCode} in {problem.File}: {problem.Message}"
        );
        simulation.Warn(warning);
        pages.Line($"WARNING: {warning}\n");
    }

    private static void Replay(NetworkRun simulation, RunSteps steps, HydraulicsFile file, ReportPages pages)
    {
        simulation.StoredIn = file.Path;
        simulation.Warn(
            $"the hydraulics were read from {file.Path}, as HYDRAULICS USE asks. They show no change that the model has had since, and none of the warnings of their own run."
        );
        steps.Read(file.Reader!);
        if (!simulation.Network.Model.Report.Messages)
            return;
        foreach (string warning in simulation.Warnings)
            pages.Line($"WARNING: {warning}\n");
    }
}
