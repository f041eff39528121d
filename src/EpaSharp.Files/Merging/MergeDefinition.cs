using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Quake;
using EpaSharp.Files.Restoration;
using EpaSharp.Files.Runs;
using EpaSharp.Text;

namespace EpaSharp.Files.Merging;

/// <summary>Joins the shards of a study into the results of one run, as the command merge does. It needs none of the study's inputs.</summary>
/// <param name="shards">Their folders in any order, or a folder that holds them.</param>
public sealed class MergeDefinition(params IEnumerable<string> shards) : Definition<StudyFindings>(shards)
{
    /// <summary>All that can be set.</summary>
    public static IReadOnlyList<Setting> AllSettings => [StudyKeys.Out, StudyKeys.Overwrite, ShownKeys.Show];

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> Settings => AllSettings;

    /// <summary>The folder for the results. It must be given, and not be one of the shards.</summary>
    public string? Out
    {
        get => GetPath(StudyKeys.Out);
        set => SetText(StudyKeys.Out, value);
    }

    /// <summary>Whether another study in that folder is replaced, and not refused.</summary>
    public bool Overwrite
    {
        get => GetSwitch(StudyKeys.Overwrite);
        set => SetSwitch(StudyKeys.Overwrite, value);
    }

    /// <summary>The realization of a study of quake whose pressures and flows are written and drawn (default: as the shards were asked).</summary>
    public int? Show
    {
        get => GetCount(ShownKeys.Show);
        set => SetInteger(ShownKeys.Show, value);
    }

    private protected override (StudyFindings Result, JobStatus Status) Execute(JobLog log)
    {
        string path = Values.RequiredPath(StudyKeys.Out);
        var set = new ShardSet(Values.Operands);
        PendingFile.Protect(
            set.Folders.Select(Path.TrimEndingDirectorySeparator),
            [Path.TrimEndingDirectorySeparator(path)]
        );
        JobStatus Merge(StudyKind kind, IStudyReporter reporter) =>
            new StudyJob(kind, reporter, path, Overwrite) { MergedShards = set }.Run();

        if (set.First.Command == QuakeKind.Name)
        {
            var plan = set.First.Plan(QuakeDefinition.AllSettings, log);
            if (Values.Has(ShownKeys.Show))
                plan.Given.Set(ShownKeys.Show, Values.All(ShownKeys.Show));
            var reporter = new QuakeReporter(plan);
            var status = Merge(new QuakeKind(plan), reporter);
            return (
                new StudyFindings
                {
                    Quake = reporter.Quake,
                    QuakeRisk = reporter.Risk,
                    Shown = reporter.Shown,
                },
                status
            );
        }
        if (set.First.Command == RestoreKind.Name)
        {
            if (Values.Has(ShownKeys.Show))
                throw new InputException(
                    $"the shards of a restoration keep only the tasks that they were asked to {ShownKeys.Show}. Give it to them."
                );
            var plan = set.First.Plan(RestoreDefinition.AllSettings, log, isRestoration: true);
            var reporter = new RestoreReporter(plan);
            var status = Merge(new RestoreKind(plan), reporter);
            return (new StudyFindings { Restoration = reporter.Restoration, RestorationRisk = reporter.Risk }, status);
        }
        throw new InputException(
            $"the shard was run by {set.First.Command}, which needs a newer EpaSharp.",
            set.First.Folder
        );
    }
}
