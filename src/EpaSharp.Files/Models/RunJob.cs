using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Maps;
using EpaSharp.Hydraulics;
using EpaSharp.Results;
using EpaSharp.Simulating;
using EpaSharp.Text;

namespace EpaSharp.Files.Models;

internal static class RunJob
{
    private const int MaxWarningsShown = 12;
    public static readonly Setting Out = new(
        "out",
        "DIR",
        "Also write a page with a map, CSV tables over time, and GeoJSON into this folder."
    );

    public static Setting[] Settings => [Out, StudyKeys.Crs, SettingValues.Encoding];

    public static (RunResult Result, JobStatus Status) Run(SettingValues given, JobLog log)
    {
        string path = given.Operands[0];
        string? report = EpanetRun.Wanted(given.Operands[1]);
        string? results = EpanetRun.Wanted(given.Operands[2]);
        var network = ReadModel(given, log, report, results);
        var page = given.Has(Out) ? NewPage(network, given, log) : null;
        string[] hydraulics = network.Model.Options.HydraulicsFile is { } file ? [file.Path] : [];
        using var folder = page is null
            ? null
            : new ResultFolder(
                log,
                given.RequiredPath(Out),
                [.. RunTables.FileNames, .. RunReport.FileNames],
                [path, .. hydraulics]
            );
        using var tables = folder is null ? null : new RunTables(folder, network);
        var progress = new ProgressTicker(log);
        void ShowProgress(NetworkRun running)
        {
            if (progress.IsDue)
                progress.Show(running.Seconds, network.Times.Duration, $"at {Numbers.Clock(running.Seconds)}");
        }
        void Record(NetworkRun running, Period period)
        {
            tables?.Add(running, period);
            page?.Add(running.Seconds, period);
        }
        var observer = new RunObserver(log.Cancellation)
        {
            OnStep = ShowProgress,
            OnPeriod = folder is null ? null : Record,
        };
        var simulation = EpanetRun.Write(network, report, results, observer);
        page?.Write(folder!, simulation);
        tables?.Commit(simulation);

        var result = new RunResult(simulation);
        Describe(result, network, log);
        if (SeparateReport.Of(network.Model, report, results).Path is { } separate)
            log.Say($"The report's tables are in {separate}, as the FILE of the model's [REPORT] asks.");
        else if (report is null && folder is null)
            log.Say("Nothing was written. Name a report and a results file, or give `out` DIR for a map and tables.");
        if (folder is not null)
            log.Say($"Results are in {folder.Root}. Open report.html there for the map.");
        log.SayJson(() => RunTables.Summary(simulation));
        return (result, JobStatus.Done);
    }

    private static void Describe(RunResult result, CompiledNetwork network, JobLog log)
    {
        var warnings = result.Warnings;
        for (int i = 0; i < Math.Min(warnings.Length, MaxWarningsShown); i++)
            log.Warn(warnings[i]);
        if (warnings.Length > MaxWarningsShown)
            log.Warn($"the report has {Numbers.Count(warnings.Length - MaxWarningsShown, "more warning")}.");
        long duration = network.Times.Duration;
        string span =
            duration == 0 ? "a steady state" : $"{Numbers.Clock(duration)} in {Numbers.Count(result.Steps, "step")}";
        if (result.UnbalancedSteps > 0)
            span += $", {Numbers.Count(result.UnbalancedSteps, "step")} unbalanced";
        var model = network.Model;
        log.Say($"Simulated {model.SourcePath} ({model}): {span}, {Numbers.Count(warnings.Length, "warning")}.");
        if (result.MassBalanceRatio is { } ratio && duration > 0)
            log.Say(Invariant($"Water quality mass balance: {ratio:F5} out for 1 in."));
    }

    private static RunReport NewPage(CompiledNetwork network, SettingValues given, JobLog log)
    {
        var projection = EarthquakeInput.ReadProjection(given, new InputFiles(given, log), network.Model);
        var times = network.Times;
        long periods = 1 + (times.Duration - times.ReportStart) / times.ReportStep;
        return new RunReport(new NetworkMap(network.Model, projection), periods);
    }

    private static CompiledNetwork ReadModel(SettingValues given, JobLog log, string? report, string? results)
    {
        foreach (string? output in (string?[])[report, results])
        {
            // "epasharp run *.inp" would otherwise write a report over the second model.
            if (output?.EndsWith(".inp", StringComparison.OrdinalIgnoreCase) == true)
                throw new InputException(
                    "this is the name of a model, and would be overwritten. run takes one model, then a report and a results file.",
                    output
                );
        }
        string path = given.Operands[0];
        PendingFile.Protect([path], [report, results]);
        return EpanetRun.Compile(() => ModelInput.Read(path, given, log), report, given.CodePage);
    }
}
