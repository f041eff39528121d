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
