using System.Diagnostics;
using System.Text.Json.Nodes;
using EpaSharp.Cli.Inputs;
using EpaSharp.Cli.Reports;
using EpaSharp.Cli.Tables;
using EpaSharp.Cli.Terminal;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Quake;
using EpaSharp.Text;

namespace EpaSharp.Cli.Runs;

internal enum JobEnd
{
    Finished,
    Interrupted,
    NothingSolved,
}

/// <summary>Takes a study, or one shard of it, from what its folder holds to its results.</summary>
internal sealed class QuakeJob(StudyPlan plan, string path, bool overwrite)
{
    private readonly Screen screen = plan.Screen;
    private readonly long started = Stopwatch.GetTimestamp();

    public Shard? Shard { get; init; }

    /// <summary>For a merge: the realizations that the shards have solved.</summary>
    public Func<QuakeRun, QuakeTally>? Gather { get; init; }

    public JobEnd Run()
    {
        // Every mistake shows before any work is done. The first shard checks, and so copies, the inputs of all.
        var first = plan.Scenarios.Count == 0 ? new QuakeRun(plan, null) : null;
        if (!overwrite)
            StudyFolder.CheckKind(path, plan, Shard);
        foreach (var run in first is null ? QuakeRun.Of(plan, scenario => Shard is not { Index: > 0 } || IsOwn(scenario)) : [first])
        {
            if (Shard is null)
                plan.Map(run.Input.Settings.Earthquake.Projection);
            if (run.PartFor(Shard) is { } part)
                run.Resume(run.FolderIn(path), part, overwrite);
            Gather?.Invoke(run);
        }
        using var folder = StudyFolder.Open(path, plan, overwrite);
        using var interruption = new Interruption();
        if (Shard is { } shard)
            ShardManifest.Write(folder, shard, plan);
        else
            File.Delete(folder.PathOf(ShardManifest.FileName));
        try
        {
            return first is null ? RunScenarios(folder, interruption.Token) : RunOne(first, folder, interruption.Token);
        }
        catch (Exception error) when (WriteFailure.Cause(error) is { } cause)
        {
            throw new InputException(
                $"{cause} The work up to the last checkpoint is safe: put that right, and run the same command again.",
                path
            );
        }
    }

    private bool IsOwn(int scenario) => Shard is not { } shard || shard.PartOf(scenario, plan.Scenarios.Count) is not null;

    private QuakeTally Solve(QuakeRun run, ResultFolder folder, CancellationToken interruption)
    {
        var tally = run.Resume(folder.Root, run.PartFor(Shard)!.Value, overwrite);
        StudyFolder.Begin(folder, keepsCheckpoint: tally.Count > 0);
        foreach (string warning in run.Study.Warnings)
            screen.Warn(warning);
        if (Gather?.Invoke(run) is { } gathered && gathered.Count >= tally.Count)
            tally = gathered;
        else if (tally.Count > 0)
            screen.Note($"Carrying on from the {Numbers.Count(tally.Count, "realization")} in {folder.Root}.");
        run.Continue(tally, folder, screen, interruption);
        return tally;
    }

    private JobEnd RunOne(QuakeRun run, ResultFolder folder, CancellationToken interruption)
    {
        var tally = Solve(run, folder, interruption);
        var (result, summary) = Write(run, tally, folder);
        foreach (string warning in result.Warnings)
            screen.Warn(warning);
        if (tally.Count > 0)
            QuakeDigest.Print(screen, run.Study, result, Stopwatch.GetElapsedTime(started), path);
        screen.SayJson(() => summary);
        return !result.IsComplete ? JobEnd.Interrupted
            : tally.Count > 0 && result.Cases.Any(each => each.Failed == tally.Count) ? JobEnd.NothingSolved
            : JobEnd.Finished;
    }

    private (QuakeResult Result, JsonObject Summary) Write(QuakeRun run, QuakeTally tally, ResultFolder folder)
    {
        var result = run.Study.Summarize(tally);
        var summary = QuakeSummary.Of(run.Record(tally.Part), run.Study, result);
        if (tally.Count > 0)
        {
            var tables = new QuakeTables(folder, run.Study, result);
            tables.Write(run.Input.Given.Switch(StudyFlags.KeepDamage));
            var report = new QuakeReport(run.Study, result, tables, plan.Map(run.Input.Settings.Earthquake.Projection));
            report.WritePage(folder, summary, run.Scenario?.Name);
            // For hundreds of scenarios of a city, these would be most of the disk.
            if (run.Scenario is null && tally.Part == Part.Whole)
                report.WriteGeoJson(folder);
        }
        folder.WriteSummary(summary);
        if (result.IsComplete)
            StudyFolder.Finish(folder);
        return (result, summary);
    }

    private JobEnd RunScenarios(ResultFolder folder, CancellationToken interruption)
    {
        StudyFolder.Begin(folder, keepsCheckpoint: false);
        var risk = new RiskTables(plan);
        bool isComplete = true;
        foreach (var run in QuakeRun.Of(plan, IsOwn))
        {
            using var own = StudyFolder.Open(run.FolderIn(path), plan, overwrite);
            var tally = Solve(run, own, interruption);
            isComplete = run.Study.Stopping.IsMet(tally);
            if (Shard is null)
                risk.Add(run.Scenario!, run.Input, run.Study, Write(run, tally, own).Result);
            else if (isComplete)
                StudyFolder.Finish(own);
            screen.Note(
                Invariant($"{run.Scenario!.Name}: {Numbers.Count(tally.Count, "realization")}, index {tally.Cases[0].Si.Mean:F3}.")
            );
            if (!isComplete)
                break;
        }
        var summary = Shard is null
            ? risk.Write(folder, isComplete)
            : ResultFolder.NewSummary(
                "quake",
                new JsonObject
                {
                    ["shard"] = $"{Shard}",
                    ["complete"] = isComplete,
                    ["scenarios"] = plan.Scenarios.Count,
                }
            );
        if (Shard is null && isComplete)
            RiskReport.Write(folder, risk, summary);
        folder.WriteSummary(summary);
        foreach (string warning in risk.Warnings)
            screen.Warn(warning);
        screen.SayJson(() => summary);
        if (!isComplete)
            return JobEnd.Interrupted;
        StudyFolder.Finish(folder);
        if (Shard is null)
            RiskReport.Print(screen, risk, path);
        else
            screen.Say($"Shard {Shard} is finished. Join it to the others with epasharp merge.");
        return risk.Cases.Any(each => double.IsNaN(each.Si.Mean)) ? JobEnd.NothingSolved : JobEnd.Finished;
    }
}
