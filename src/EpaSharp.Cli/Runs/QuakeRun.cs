using System.Text.Json.Nodes;
using EpaSharp.Cli.Inputs;
using EpaSharp.Cli.Tables;
using EpaSharp.Cli.Terminal;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Quake;
using EpaSharp.Text;

namespace EpaSharp.Cli.Runs;

/// <summary>The realizations of one earthquake, kept in a folder's checkpoint as they are solved.</summary>
internal sealed class QuakeRun
{
    public QuakeRun(StudyPlan plan, NamedScenario? scenario)
    {
        (Scenario, Input) = (scenario, scenario is null ? plan.Input() : plan.Input(scenario));
        try
        {
            Study = new(plan.Compiled, Input.Settings);
        }
        catch (InputException error) when (scenario is not null)
        {
            throw new InputException([scenario.Origin.Error($"the scenario \"{scenario.Name}\" cannot be run:"), .. error.Problems]);
        }
    }

    public NamedScenario? Scenario { get; }

    public StudyInput Input { get; }

    public QuakeStudy Study { get; }

    /// <summary>Each of a plan's earthquakes in turn. They are made as they are needed, because a city's take much memory.</summary>
    public static IEnumerable<QuakeRun> Of(StudyPlan plan, Func<int, bool>? isWanted = null) =>
        plan.Scenarios.DefaultIfEmpty().Where((_, i) => isWanted?.Invoke(i) != false).Select(scenario => new QuakeRun(plan, scenario));

    /// <summary>Its own folder within the study's.</summary>
    public string FolderIn(string root) => Scenario is null ? root : Path.Combine(root, "scenarios", Scenario.Folder);

    public Part? PartFor(Shard? shard) =>
        shard is not { } own ? Part.Whole : own.PartOf(Scenario?.Index ?? 0, Math.Max(1, Input.Plan.Scenarios.Count));

    public JsonObject Record(Part part)
    {
        var record = StudyRecord.Of(Input, Study);
        record["program_version"] = ResultFolder.ProgramVersion;
        if (part.Count > 1)
            record["shard"] = part.ToString();
        return record;
    }

    /// <summary>What a folder holds of this study, or else the ways in which its study is another.</summary>
    public (QuakeTally Tally, List<string> Differences) Load(string folder, Part part, bool isStrict = false)
    {
        if (part.Count > 1 && !Study.Stopping.IsFixed)
            throw new InputException(
                $"shards cannot tell when the whole study meets its tolerance. Give {StudyFlags.Realizations} N; a short study tells how many it takes."
            );
        var (tally, path) = (Study.NewTally(part), Path.Combine(folder, ResultFolder.CheckpointName));
        using var file = File.Exists(path) ? TextFile.Open(path) : null;
        var saved = file is not null && CheckpointFormat.ReadDescription(file, path) is { } text ? Json.ParseObject(text, path) : null;
        if ((saved ?? ResultFolder.ReadJson(Path.Combine(folder, ResultFolder.SummaryName))) is not { } stored)
            return (tally, []);
        var differences = StudyRecord.Differences(stored, Record(part), withEffort: isStrict && !Study.Stopping.IsFixed);
        if (isStrict && $"{stored["program_version"]}" != ResultFolder.ProgramVersion)
            differences.Add("another version of EpaSharp ran it");
        if (differences.Count > 0 || saved is null)
            return (tally, differences);
        file!.Position = 0;
        CheckpointFormat.ReadProgress(file, path, tally, Study.Damage);
        int wanted = part.ShareOf(Study.Stopping.Most);
        return Study.Stopping.IsFixed && tally.Count > wanted
            ? (Study.NewTally(part), [Invariant($"it has {tally.Count:N0} realizations, and {wanted:N0} are asked for")])
            : (tally, []);
    }

    /// <summary>The tally to carry on from. Even --overwrite keeps the work of the same study, where starting again would give the same results.</summary>
    /// <exception cref="InputException">The folder holds another study.</exception>
    public QuakeTally Resume(string folder, Part part, bool overwrite)
    {
        try
        {
            var (tally, differences) = Load(folder, part, isStrict: overwrite);
            return differences.Count == 0 || overwrite ? tally : throw StudyFolder.HoldsAnother(folder, string.Join("; ", differences));
        }
        catch (InputException) when (overwrite && (part.Count == 1 || Study.Stopping.IsFixed))
        {
            return Study.NewTally(part);
        }
    }

    /// <summary>Solves what is left, unless it is interrupted, and saves as it goes.</summary>
    public void Continue(QuakeTally tally, ResultFolder folder, Screen screen, CancellationToken interruption)
    {
        var (checkpoint, progress) = (
            new Checkpoint(folder.PathOf(ResultFolder.CheckpointName), Record(tally.Part).ToJsonString(), tally),
            new ProgressLine(screen, tally.Count)
        );
        checkpoint.Save();
        Study.Extend(
            tally,
            _ =>
            {
                checkpoint.SaveIfDue();
                if (!progress.IsDue)
                    return;
                var (done, expected, si) = Study.ProgressOf(tally);
                progress.Show(done, expected, Invariant($"{done:N0} of {expected:N0}, index {si.Mean:F3} ({si.Low:F3} to {si.High:F3})"));
            },
            interruption
        );
        checkpoint.Save();
    }
}
