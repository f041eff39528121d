using System.Diagnostics;
using System.Text.Json.Nodes;
using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Folders;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Text;

namespace EpaSharp.Files.Runs;

/// <summary>Takes a study, or one shard of it, from what its folder holds to its results.</summary>
internal sealed class StudyJob(StudyKind kind, IStudyReporter reporter, string path, bool overwrite)
{
    private const string RedoShards =
        "To redo it, run the shards of the earlier revision again with `overwrite`, and merge them with `overwrite`.";

    /// <summary>From this many realizations, a plain study is told that it could do with fewer.</summary>
    private const int LongStudy = 1000;

    private readonly StudyPlan plan = kind.Plan;
    private readonly JobLog log = kind.Plan.JobLog;
    private readonly long started = Stopwatch.GetTimestamp();
    private bool hasSuggestedStrata;

    /// <summary>Null for the whole study.</summary>
    public Shard? Shard { get; init; }

    /// <summary>For a merge: the shards that have solved the realizations.</summary>
    public ShardSet? MergedShards { get; init; }

    private RevisionReview Review => field ??= new RevisionReview(kind, MergedShards is null ? null : RedoShards);

    public JobStatus Run()
    {
        var onlyEarthquake = plan.Scenarios.Count == 0 ? kind.RunOf(null) : null;
        Validate(onlyEarthquake);
        using var folder = StudyFolder.Open(path, kind, overwrite);
        DroppedScenarios.RemoveResults(folder, plan);
        if (Shard is { } shard)
            ShardManifest.Write(folder, shard, kind, Review.Revision);
        else
            folder.Remove(ShardManifest.FileName);
        bool isComplete;
        try
        {
            isComplete = onlyEarthquake is null ? RunScenarios(folder) : RunEarthquake(onlyEarthquake, folder);
        }
        catch (Exception error) when (WriteFailure.Cause(error) is { } cause)
        {
            throw new InputException(
                $"{cause} The work up to the last checkpoint is safe: put that right, and run the same command again.",
                path
            );
        }
        if (isComplete)
            return reporter.HasUnsolvedCase ? JobStatus.Failed : JobStatus.Done;
        log.Warn(
            "the study was interrupted, and its results are marked as incomplete. The same command carries on from here."
        );
        return JobStatus.Interrupted;
    }

    private bool IsOwn(int scenario) =>
        Shard is not { } shard || shard.PartOf(scenario, plan.Scenarios.Count) is not null;

    /// <summary>The first shard checks, and so copies, the inputs of all.</summary>
    private bool IsChecked(int scenario) => Shard?.Number == 1 || IsOwn(scenario);

    /// <summary>Every mistake shows before any work is done.</summary>
    private void Validate(StoredRun? onlyEarthquake)
    {
        if (!overwrite)
            StudyFolder.CheckKind(path, kind, Shard);
        foreach (var run in onlyEarthquake is null ? kind.Runs(IsChecked) : [onlyEarthquake])
            ValidateRun(run);
        Review.Decide();
    }

    private void ValidateRun(StoredRun run)
    {
        if (Shard is null)
            plan.Map(run.Input.Settings.Earthquake.Projection);
        if (run.PartFor(Shard) is not { } part)
            return;
        var own = run.Resume(run.FolderIn(path), part, overwrite);
        if (run.Scenario is not null)
            StudyFolder.RequireFree(own.Folder, kind, isOfScenario: true);
        var gathered = MergedShards?.Gather(run, Review);
        // A merge takes the place of what the folder holds, but must not put an earlier revision in that of today's.
        bool isOfToday = own.Tally.Count > 0 && !own.IsEarlier && !overwrite;
        if (gathered is null || gathered.Count < own.Tally.Count || isOfToday)
            Review.Add(run, own);
    }

    /// <summary>False if it was interrupted.</summary>
    private bool RunEarthquake(StoredRun run, ResultFolder folder)
    {
        var tally = Solve(run, folder);
        var summary = Write(run, tally, folder);
        Announce(summary);
        if (tally.Count > 0)
            reporter.Print(path, Stopwatch.GetElapsedTime(started));
        return run.MonteCarlo.IsFinished(tally);
    }

    /// <summary>False if it was interrupted.</summary>
    private bool RunScenarios(ResultFolder folder)
    {
        Begin(folder, keepsCheckpoint: false);
        bool isComplete = true;
        foreach (var run in kind.Runs(IsOwn))
        {
            isComplete = RunScenario(run, run.Scenario!.Name);
            if (!isComplete)
                break;
        }
        var summary = Shard is null
            ? reporter.WriteScenarios(folder, isComplete, Review.Revision)
            : SummaryOfShard(isComplete);
        folder.WriteSummary(summary);
        Announce(summary);
        if (!isComplete)
            return false;
        StudyFolder.Finish(folder);
        if (Shard is null)
            reporter.Print(path, Stopwatch.GetElapsedTime(started));
        else
            log.Say($"Shard {Shard} is finished. Join it to the others with epasharp merge.");
        return true;
    }

    /// <summary>A shard leaves only a checkpoint of each scenario, for the merge to report.</summary>
    private bool RunScenario(StoredRun run, string name)
    {
        using var folder = StudyFolder.Open(run.FolderIn(path), kind, overwrite, isOfScenario: true);
        var tally = Solve(run, folder);
        bool isComplete = run.MonteCarlo.IsFinished(tally);
        if (Shard is null)
            Write(run, tally, folder);
        else if (isComplete)
            StudyFolder.Finish(folder);
        if (Shard is not null && Review.VerdictOn(run).Warning is { } warning)
            log.Warn($"{name}: {warning}");
        log.Note($"{name}: {Numbers.Count(tally.Count, "realization")}, {run.Brief(tally, withInterval: false)}.");
        return isComplete;
    }

    private void Begin(ResultFolder folder, bool keepsCheckpoint)
    {
        // Work of an earlier revision gains no realization, and must go on counting as finished if this run is cut short.
        if (Review.IsOfEarlierRevision)
            folder.RemoveEarlierResults();
        else
            StudyFolder.Begin(folder, keepsCheckpoint);
    }

    private Tally Solve(StoredRun run, ResultFolder folder)
    {
        var tally = run.Resume(folder.Root, run.PartFor(Shard)!.Value, overwrite).Tally;
        Begin(folder, keepsCheckpoint: tally.Count > 0);
        foreach (string warning in run.Warnings)
            log.Warn(warning);
        var gathered = MergedShards?.Gather(run);
        if (gathered is not null && gathered.Count >= tally.Count)
            tally = gathered;
        else if (tally.Count > 0)
            log.Note($"Carrying on from the {Numbers.Count(tally.Count, "realization")} in {folder.Root}.");
        // Work of an earlier revision ends where it is, even if today's stopping rule asks for more.
        if (Review.IsOfEarlierRevision && !run.MonteCarlo.IsFinished(tally))
            run.FixCount(tally.Count);
        run.Continue(tally, Review.Revision, folder, log);
        SuggestStrata(run, tally);
        return tally;
    }

    private void SuggestStrata(StoredRun run, Tally tally)
    {
        if (hasSuggestedStrata || !run.IsPlainSample || run.MonteCarlo.ExpectedCount(tally) < LongStudy)
            return;
        hasSuggestedStrata = true;
        log.Note(
            $"With {StudyKeys.Stratify}, a new study often gets as narrow an interval from half the realizations."
        );
    }

    private JsonObject Write(StoredRun run, Tally tally, ResultFolder folder)
    {
        PipeMatchTable.Write(folder, run.Input.Register);
        var summary = reporter.WriteEarthquake(run, tally, folder, Review.VerdictOn(run));
        folder.WriteSummary(summary);
        if (run.MonteCarlo.IsFinished(tally))
            StudyFolder.Finish(folder);
        return summary;
    }

    private JsonObject SummaryOfShard(bool isComplete) =>
        ResultFolder.NewSummary(
            kind.Command,
            new JsonObject
            {
                [ResultFolder.RevisionKey] = Review.Revision,
                ["shard"] = $"{Shard}",
                ["complete"] = isComplete,
                ["scenarios"] = plan.Scenarios.Count,
            }
        );

    private void Announce(JsonObject summary)
    {
        foreach (string warning in reporter.Warnings)
            log.Warn(warning);
        log.SayJson(() => summary);
    }
}
