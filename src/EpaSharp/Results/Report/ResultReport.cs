using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Text;

namespace EpaSharp.Results;

/// <summary>What follows a run in its report: the pumps' energy, and the tables of nodes and links. FILE of [REPORT] sends them elsewhere.</summary>
/// <param name="network">The network that was run.</param>
/// <param name="options">What to report, which the toolkit may have changed since the run.</param>
/// <param name="energy">The run's use of energy.</param>
/// <param name="binary">Its binary results; null if there is no period to report.</param>
internal sealed class ResultReport(CompiledNetwork network, ReportOptions options, PumpEnergy energy, Stream? binary)
{
    /// <summary>
    /// The FILE of [REPORT]; null if the results belong in the main report. As in EPANET, they also go there if that name is the
    /// model's or the main report's. Nor may a model's text cost the user another of the run's files, or another model.
    /// </summary>
    public static string? SeparatePath(Network model, params ReadOnlySpan<string?> outputs)
    {
        string? path = model.Report.File;
        if (string.IsNullOrEmpty(path) || path.EndsWith(".inp", StringComparison.OrdinalIgnoreCase))
            return null;
        foreach (string? taken in (string?[])[model.SourcePath, model.Options.HydraulicsFile?.Path, .. outputs])
        {
            if (taken is not null && PendingFile.AreSame(taken, path))
                return null;
        }
        return path;
    }

    public void Write(ReportPages pages, CancellationToken cancellation)
    {
        if (options.Energy)
            new ReportSummary(pages, network).WriteEnergy(energy);
        if (binary is null || !pages.IsRead || !ReportTables.AreAskedFor(options))
            return;
        var results = new ResultsReader(binary, path: null, network.Model.Encoding);
        new ReportTables(pages, network, options).Write(results, cancellation);
    }

    /// <summary>Writes a report of its own, with a banner and the model's summary.</summary>
    public void Write(PendingFile file, CancellationToken cancellation)
    {
        var model = network.Model with { Report = options };
        using (var text = file.OpenText(model.Encoding))
        {
            var pages = new ReportPages(text, model);
            new InputSummary(pages, model).Write();
            Write(pages, cancellation);
            text.WriteLine();
        }
        file.Commit();
    }
}
