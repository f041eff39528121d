using System.Text.Json.Nodes;
using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Folders;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Quake;
using EpaSharp.Text;

namespace EpaSharp.Files.Runs;

/// <summary>The realizations of one earthquake, kept in a folder's checkpoint as they are solved.</summary>
internal abstract class StoredRun(StudyInput input, NamedScenario? scenario)
{
    /// <summary>Null in a study of one earthquake.</summary>
    public NamedScenario? Scenario => scenario;

    public StudyInput Input => input;

    public abstract MonteCarloStudy MonteCarlo { get; }

    /// <summary>Those that are known before any realization is solved.</summary>
    public abstract IEnumerable<string> Warnings { get; }

    /// <summary>Whether its damage is drawn at random, and is not stratified.</summary>
    public abstract bool IsPlainSample { get; }

    /// <summary>The main finding so far in a few words, such as "index 0.912".</summary>
    public abstract string Brief(Tally tally, bool withInterval);

    /// <summary>Solves realizations of an earlier revision of the method again, to see whether today's gives the same.</summary>
    /// <param name="work">What was stored.</param>
    /// <param name="isThorough">Whether all of it is solved where a correction applies, or only a sample.</param>
    /// <param name="progress">Told how many are done, and of how many.</param>
    /// <param name="cancellation">Ends the check with an exception.</param>
    public abstract RevisionFinding CheckRevision(
        StoredWork work,
        bool isThorough,
        Action<int, int> progress,
        CancellationToken cancellation
    );

    /// <summary>Makes the study one of exactly so many realizations.</summary>
    public abstract void FixCount(int count);

    /// <summary>Its own folder within the study's.</summary>
    public string FolderIn(string root) => scenario is null ? root : Path.Combine(root, "scenarios", scenario.Folder);

    /// <summary>The part of it that falls to a shard, or null if none does. With no shard, the whole.</summary>
    public Part? PartFor(Shard? shard)
    {
        if (shard is not { } own)
            return Part.Whole;
        return own.PartOf(scenario?.Index ?? 0, Math.Max(1, input.Plan.Scenarios.Count));
    }

    /// <summary>What tells this study from any other, for its checkpoint and its summary.</summary>
    public JsonObject Record(Part part, int revision = MethodRevision.Current)
    {
        var record = RecordOfInputs();
        record["program_version"] = ResultFolder.ProgramVersion;
        record[ResultFolder.RevisionKey] = revision;
        if (part.Count > 1)
            record["shard"] = part.ToString();
        return record;
    }

    /// <summary>What a folder holds of this study, or else the ways in which its study is another.</summary>
    /// <param name="folder">Its own.</param>
    /// <param name="part">The part that it should hold.</param>
    /// <param name="isStrict">Whether the work counts only if starting again would give the same results.</param>
    public StoredWork Load(string folder, Part part, bool isStrict = false)
    {
        RequireDivisible(part);
        var nothing = new StoredWork(folder, MonteCarlo.NewTally(part));
        string path = Path.Combine(folder, ResultFolder.CheckpointName);
        using var checkpoint = File.Exists(path) ? TextFile.Open(path) : null;
        string? description = checkpoint is null ? null : CheckpointFormat.ReadDescription(checkpoint, path);
        var stored = description is null
            ? ResultFolder.ReadJson(Path.Combine(folder, ResultFolder.SummaryName))
            : Json.ParseObject(description, path);
        if (stored is null || StudyFolder.IsOfCheck(stored))
            return nothing;

        int revision = StoredWork.RevisionOf(stored, folder);
        var asked = Record(part);
        var differences = Differences(stored, asked, revision, isStrict);
        if (differences.Count > 0 || checkpoint is null || description is null)
            return nothing with { Differences = differences };

        var tally = MonteCarlo.NewTally(part);
        checkpoint.Position = 0;
        CheckpointFormat.ReadProgress(checkpoint, path, tally);
        int wanted = part.ShareOf(MonteCarlo.MaxCount);
        if (MonteCarlo.HasFixedCount && tally.Count > wanted)
            return nothing with
            {
                Differences = [Invariant($"it has {tally.Count:N0} realizations, and {wanted:N0} are asked for")],
            };
        bool hasSameTolerance = !MonteCarlo.HasFixedCount && StudyRecord.HaveSameEffort(stored, asked);
        return new StoredWork(folder, tally)
        {
            Revision = revision,
            WasFinished = hasSameTolerance && !StudyFolder.IsMarkedUnfinished(folder),
        };
    }

    /// <summary>The work to carry on from. Even overwriting keeps that of the same study, where starting again would give the same results.</summary>
    /// <exception cref="InputException">The folder holds another study.</exception>
    public StoredWork Resume(string folder, Part part, bool overwrite)
    {
        RequireDivisible(part);
        try
        {
            var work = Load(folder, part, isStrict: overwrite);
            if (work.Differences.Count > 0 && !overwrite)
                throw StudyFolder.HoldsAnother(folder, string.Join("; ", work.Differences));
            return work;
        }
        catch (InputException) when (overwrite)
        {
            // What cannot be read is to be replaced anyway.
            return new StoredWork(folder, MonteCarlo.NewTally(part));
        }
    }

    /// <summary>Work of an earlier revision is finished also if its own stopping rule said so.</summary>
    public bool IsFinished(StoredWork work) =>
        MonteCarlo.IsFinished(work.Tally) || (work.IsEarlier && work.WasFinished);

    /// <summary>Solves what is left, unless the job is cancelled, and saves as it goes.</summary>
    public void Continue(Tally tally, int revision, ResultFolder folder, JobLog log)
    {
        var description = Record(tally.Part, revision);
        // Programs of the first revision compare only the settings. Finding one that they lack, they refuse to carry on.
        if (revision > MethodRevision.First)
            description["settings"]![ResultFolder.RevisionKey] = revision;
        var checkpoint = new Checkpoint(folder.PathOf(ResultFolder.CheckpointName), description.ToJsonString(), tally);
        var progress = new ProgressTicker(log);
        void AfterEach()
        {
            checkpoint.SaveIfDue();
            if (!progress.IsDue)
                return;
            int expected = MonteCarlo.ExpectedCount(tally);
            progress.Show(
                tally.Count,
                expected,
                Invariant($"{tally.Count:N0} of {expected:N0}, {Brief(tally, withInterval: true)}")
            );
        }
        checkpoint.Save();
        MonteCarlo.Extend(tally, AfterEach, log.Cancellation);
        checkpoint.Save();
    }

    /// <summary>Its settings and the hashes of its files, as <see cref="StudyRecord"/> writes them.</summary>
    protected abstract JsonObject RecordOfInputs();

    private void RequireDivisible(Part part)
    {
        if (part.Count > 1 && !MonteCarlo.HasFixedCount)
            throw new InputException(
                $"shards cannot tell when the whole study meets its tolerance. Give {StudyKeys.Realizations} N; a short study tells how many it takes."
            );
    }

    private List<string> Differences(JsonObject stored, JsonObject asked, int revision, bool isStrict)
    {
        // Earlier revisions had no such settings. Solving their work again shows whether that fits the choice made now.
        if (revision == MethodRevision.First && stored["settings"] is JsonObject settings)
            settings[StudyKeys.Literal.Key] = input.Settings.IsLiteral;
        if (revision < MethodRevision.OfWholeZones && stored["settings"] is JsonObject earlier)
            earlier[LiquefactionKeys.Independent.Key] = input.Settings.Earthquake.HasIndependentLiquefaction;
        var differences = StudyRecord.Differences(stored, asked, withEffort: isStrict && !MonteCarlo.HasFixedCount);
        bool isOfThisVersion =
            revision == MethodRevision.Current && $"{stored["program_version"]}" == ResultFolder.ProgramVersion;
        if (isStrict && !isOfThisVersion)
            differences.Add("another version of EpaSharp ran it");
        return differences;
    }
}
