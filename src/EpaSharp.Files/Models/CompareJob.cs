using System.Text.Json.Nodes;
using EpaSharp.Files.Definitions;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Pages;
using EpaSharp.Hydraulics;
using EpaSharp.Results;
using EpaSharp.Studies.Quake;
using EpaSharp.Text;
using EpaSharp.Validation;

namespace EpaSharp.Files.Models;

/// <summary>How one model's two runs compare. The error, if any, is why they cannot agree whatever their values.</summary>
internal sealed record Verdict(
    string Model,
    CompiledNetwork? Network,
    Difference[] Differences,
    string? Error,
    bool IsBadInput = false
)
{
    public bool Agrees => Error is null && Array.TrueForAll(Differences, each => each.Agrees);
}

internal static class CompareJob
{
    public static readonly Setting Results = new("results", "FILE.out", "EPANET's binary results for the model.");
    public static readonly Setting Epanet = new(
        "epanet",
        "COMMAND",
        "Your EPANET, to be run as COMMAND MODEL.inp REPORT.rpt RESULTS.out."
    );
    public static readonly Setting Out = new(
        "out",
        "DIR",
        "Write a page of where and when the runs differ; with several models, in a subfolder for each."
    );
    public static readonly Setting HeadTolerance = new(
        "head-tolerance",
        "H",
        "Of heads and pressures, in metres (default: 0.01).",
        Dimension.Pressure
    );
    public static readonly Setting FlowTolerance = new(
        "flow-tolerance",
        "SHARE",
        "Of flows and demands, as a share of the largest (default: 0.001).",
        Dimension.Share
    );
    public static readonly Setting QualityTolerance = new(
        "quality-tolerance",
        "SHARE",
        "Of quality, as a share of the largest (default: 0.01).",
        Dimension.Share
    );
    public static readonly Setting QualityOutliers = new(
        "quality-outliers",
        "SHARE",
        "The share of quality values that may lie outside it (default: 0.01).",
        Dimension.Share
    );
    public static readonly Setting EnergyTolerance = new(
        "energy-tolerance",
        "SHARE",
        "Of each pump's mean power (default: 0.01).",
        Dimension.Share
    );

    public static Setting[] Settings =>
        [
            Results,
            Epanet,
            Out,
            HeadTolerance,
            FlowTolerance,
            QualityTolerance,
            QualityOutliers,
            EnergyTolerance,
            SettingValues.Encoding,
        ];

    public static (ImmutableArray<ModelComparison> Result, JobStatus Status) Run(SettingValues given, JobLog log)
    {
        if (given.Operands.Count == 0)
            throw new InputException("give a model to compare.");
        if (given.Has(Results) == given.Has(Epanet))
            throw new InputException($"give one of {Results} FILE.out and {Epanet} COMMAND.");
        if (given.Has(Results) && given.Operands.Count > 1)
            throw new InputException($"{Results} goes with one model. For several, give {Epanet} COMMAND.");
        if (string.IsNullOrWhiteSpace(given.Text(Epanet) ?? "-"))
            throw given.Error(Epanet, "is not a command.");
        var tolerances = ReadTolerances(given);
        var progress = new ProgressTicker(log);
        var comparisons = new List<ModelComparison>();
        var summaries = new JsonArray();
        var status = JobStatus.Done;
        foreach (string model in given.Operands)
        {
            progress.Show(
                comparisons.Count,
                given.Operands.Count,
                Invariant($"model {comparisons.Count + 1} of {given.Operands.Count}")
            );
            log.Cancellation.ThrowIfCancellationRequested();
            var verdict = Compare(model, given, tolerances, log);
            Print(verdict, log, inFull: given.Operands.Count == 1 || !verdict.Agrees);
            comparisons.Add(new ModelComparison(verdict));
            summaries.Add(Summary(verdict));
            if (given.Has(Out) && verdict.Network is not null)
                WritePage(verdict, given, comparisons.Count, log);
            if (!verdict.Agrees && status != JobStatus.BadInput)
                status = verdict.IsBadInput ? JobStatus.BadInput : JobStatus.Failed;
        }
        if (comparisons.Count > 1)
            log.Say(
                Invariant($"{comparisons.Count(each => each.Agrees)} of {comparisons.Count} models agree with EPANET.")
            );
        log.SayJson(() => new JsonObject { ["agree"] = status == JobStatus.Done, ["models"] = summaries });
        return ([.. comparisons], status);
    }

    private static Tolerances ReadTolerances(SettingValues given)
    {
        var defaults = new Tolerances();
        return new Tolerances
        {
            HeadMetres = given.Number(HeadTolerance) ?? defaults.HeadMetres,
            Flow = given.Number(FlowTolerance) ?? defaults.Flow,
            Quality = given.Number(QualityTolerance) ?? defaults.Quality,
            QualityOutliers = given.Number(QualityOutliers, 0, 1) ?? defaults.QualityOutliers,
            Energy = given.Number(EnergyTolerance) ?? defaults.Energy,
        };
    }

    /// <summary>Of several models, each has a subfolder of its name, with its number if another has that name too.</summary>
    private static string SubfolderOf(string model, int number, IReadOnlyList<string> models)
    {
        if (models.Count == 1)
            return "";
        string name = Path.GetFileNameWithoutExtension(model);
        int namesakes = models.Count(other =>
            Path.GetFileNameWithoutExtension(other).Equals(name, StringComparison.OrdinalIgnoreCase)
        );
        return namesakes > 1 ? Invariant($"{name}-{number}") : name;
    }

    private static void WritePage(Verdict verdict, SettingValues given, int number, JobLog log)
    {
        string path = Path.Combine(given.RequiredPath(Out), SubfolderOf(verdict.Model, number, given.Operands));
        using var folder = new ResultFolder(
            log,
            path,
            [PageWriter.FileName, ResultFolder.SummaryName],
            [.. given.Operands, given.Path(Results) ?? verdict.Model]
        );
        CompareReport.Write(folder, verdict.Network!.Model, verdict.Differences, verdict.Error);
        var summary = Summary(verdict);
        summary.Insert(0, ResultFolder.RevisionKey, MethodRevision.Current);
        summary.Insert(0, "command", "compare");
        summary.Insert(0, "format_version", ResultFolder.FormatVersion);
        folder.WriteSummary(summary);
        log.Say($"The page is {folder.PathOf(PageWriter.FileName)}.");
    }

    private static Verdict Compare(string model, SettingValues given, Tolerances tolerances, JobLog log)
    {
        CompiledNetwork network;
        try
        {
            network = new CompiledNetwork(ModelInput.Read(model, given, log));
        }
        catch (InputException error) when (given.Operands.Count > 1)
        {
            log.Report(error.Problems);
            return new Verdict(model, null, [], "it cannot be read", IsBadInput: true);
        }
        var scratch = Directory.CreateTempSubdirectory("epasharp-");
        try
        {
            string path = given.Path(Results) ?? Path.Combine(scratch.FullName, "epanet.out");
            if (given.Text(Epanet) is { } command && RunEpanet(command, model, path, log.Cancellation) is { } refusal)
                return new Verdict(model, network, [], refusal);
            if (FileKind.Of(path) is { } kind && kind != FileKind.Results && kind != FileKind.Binary)
                throw kind.Refusal("EPANET's binary results", path);
            using var file = TextFile.Open(path);
            var theirs = new ResultsReader(file, path, network.Model.Encoding);
            using var own = PendingFile.Scratch();
            EpanetRun.Run(network, new ReportPages(), own, new RunObserver(log.Cancellation));
            var ours = new ResultsReader(own, null, network.Model.Encoding);
            if (ResultsComparison.Mismatch(ours, theirs) is { } mismatch)
                return new Verdict(
                    model,
                    network,
                    [],
                    $"EPANET's results are not of this model: {mismatch}",
                    given.Has(Results)
                );
            bool sameTimes =
                ours.PeriodCount == theirs.PeriodCount
                && ours.ReportStart == theirs.ReportStart
                && ours.ReportStep == theirs.ReportStep;
            string? timesError = sameTimes ? null : $"EPANET reports {Times(theirs)}, and we report {Times(ours)}";
            var differences = ResultsComparison.Compare(network, ours, theirs, tolerances, log.Cancellation);
            return new Verdict(model, network, differences, timesError);
        }
        catch (NoSolutionException error)
        {
            return new Verdict(model, network, [], error.Message.TrimEnd('.'));
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static string Times(ResultsReader results) =>
        $"{Numbers.Count(results.PeriodCount, "time")} from {Numbers.Clock(results.ReportStart)} at steps of {Numbers.Clock(results.ReportStep)}";

    /// <summary>Why it gave no results, or null.</summary>
    private static string? RunEpanet(string command, string model, string results, CancellationToken cancellation)
    {
        string report = Path.ChangeExtension(results, ".rpt");
        string[] words = [.. ExternalProgram.Words(command), Path.GetFullPath(model), report, results];
        var (status, _, errors) = ExternalProgram.Run(words, cancellation);
        string? error = File.Exists(report)
            ? File.ReadLines(report).FirstOrDefault(line => line.Contains("Error ", StringComparison.Ordinal))?.Trim()
            : null;
        bool hasResults = new FileInfo(results) is { Exists: true, Length: > ResultsLayout.HeaderBytes };
        return hasResults && error is null
            ? null
            : Invariant($"EPANET gave no results (exit status {status}). {error ?? errors.Split('\n')[0]}")
                .TrimEnd(' ', '.', ':');
    }

    private static void Print(Verdict verdict, JobLog log, bool inFull)
    {
        log.Say(
            $"{verdict.Model}: {(verdict.Agrees ? "agrees with EPANET" : verdict.Error ?? "differs from EPANET")}."
        );
        if (!inFull || verdict.Differences.Length == 0)
            return;
        log.SayTable([CompareReport.Columns, .. verdict.Differences.Select(CompareReport.Row)]);
        if (verdict.Agrees)
            return;
        foreach (string defect in ModelWarnings.EpanetDefects(verdict.Network!.Model))
            log.Say($"  A possible cause: {defect}");
    }

    private static JsonObject Summary(Verdict verdict) =>
        new()
        {
            ["model"] = verdict.Model,
            ["agrees"] = verdict.Agrees,
            ["fault"] = verdict.Error,
            ["quantities"] = Json.Array(
                verdict.Differences.Select(each => new JsonObject
                {
                    ["quantity"] = each.Quantity,
                    ["unit"] = each.Unit,
                    ["agrees"] = each.Agrees,
                    ["largest"] = Json.Number(each.Largest),
                    ["rms"] = Json.Number(each.Rms),
                    ["worst_element"] = each.WorstElement,
                    ["worst_time_s"] = each.WorstTime,
                    ["values"] = each.Count,
                    ["outside"] = each.Outside,
                    ["first_parts_s"] = each.FirstTimeOutside,
                })
            ),
        };
}
