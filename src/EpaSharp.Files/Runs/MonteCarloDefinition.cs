using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Text;

namespace EpaSharp.Files.Runs;

/// <summary>
/// A Monte Carlo study that saves its work in its result folder. If it is cancelled while solving, it ends with the status
/// <see cref="JobStatus.Interrupted"/>; run again, it carries on. It can be divided into shards, and sent to Slurm.
/// </summary>
public abstract class MonteCarloDefinition : StudyDefinition<StudyFindings>
{
    private protected MonteCarloDefinition(string input)
        : base(input) { }

    /// <summary>The folder for the results. It must be given.</summary>
    public string? Out
    {
        get => GetPath(StudyKeys.Out);
        set => SetText(StudyKeys.Out, value);
    }

    /// <summary>The units of the page (default: metric).</summary>
    public PageUnits? PageUnits
    {
        get => GetChoice<PageUnits>(PageKeys.Units, PageKeys.UnitNames);
        set => SetChoice(PageKeys.Units, PageKeys.UnitNames, value);
    }

    /// <summary>Whether another study in that folder is replaced, and not refused.</summary>
    public bool Overwrite
    {
        get => GetSwitch(StudyKeys.Overwrite);
        set => SetSwitch(StudyKeys.Overwrite, value);
    }

    /// <summary>Service areas: a table of id and area, GeoJSON polygons with a name, or the word <c>tags</c>.</summary>
    public string? Areas
    {
        get => GetAreas();
        set => SetText(StudyKeys.Areas, value);
    }

    /// <summary>A table of the people at each junction: id, population.</summary>
    public string? Population
    {
        get => GetPath(StudyKeys.Population);
        set => SetText(StudyKeys.Population, value);
    }

    /// <summary>A table of the junctions to report by name, such as hospitals: id, name.</summary>
    public string? Critical
    {
        get => GetPath(StudyKeys.Critical);
        set => SetText(StudyKeys.Critical, value);
    }

    /// <summary>Whether every realization's damage is written to damage.csv.</summary>
    public bool KeepDamage
    {
        get => GetSwitch(StudyKeys.KeepDamage);
        set => SetSwitch(StudyKeys.KeepDamage, value);
    }

    /// <summary>The realization that is written and drawn in full: its pressures and flows or, in a restoration, its crews' tasks.</summary>
    public int? Show
    {
        get => GetCount(ShownKeys.Show);
        set => SetInteger(ShownKeys.Show, value);
    }

    /// <summary>Runs exactly so many. If null, the study runs until its <see cref="Tolerance"/> is met.</summary>
    public int? Realizations
    {
        get => GetCount(StudyKeys.Realizations);
        set => SetInteger(StudyKeys.Realizations, value);
    }

    /// <summary>The half-width of the 95% interval to run to (default: 0.01).</summary>
    public double? Tolerance
    {
        get => GetNumber(StudyKeys.Tolerance);
        set => SetNumber(StudyKeys.Tolerance, value);
    }

    /// <summary>Where a study that has not met its tolerance ends (default: 1,000,000).</summary>
    public int? MaxRealizations
    {
        get => GetCount(StudyKeys.MaxRealizations);
        set => SetInteger(StudyKeys.MaxRealizations, value);
    }

    /// <summary>The threads to use (default: all cores, or those that Slurm grants).</summary>
    public int? Threads
    {
        get => GetCount(Definitions.Threads.Setting);
        set => SetInteger(Definitions.Threads.Setting, value);
    }

    /// <summary>Runs only this part of the study, for a merge to join. It needs a count of <see cref="Realizations"/>.</summary>
    public Shard? Shard
    {
        get => Runs.Shard.Read(Effective);
        set => SetText(StudyKeys.Shard, value?.ToString());
    }

    /// <summary>Submits so many shards to Slurm as a job array, and their merge, in place of running the study here.</summary>
    public int? Slurm
    {
        get => GetCount(StudyKeys.Slurm);
        set => SetInteger(StudyKeys.Slurm, value);
    }

    /// <summary>Options for sbatch, such as <c>--time=2:00:00</c>.</summary>
    public IReadOnlyList<string>? Sbatch
    {
        get =>
            Effective.Has(StudyKeys.Sbatch) ? [.. Effective.All(StudyKeys.Sbatch).Select(option => option.Text)] : null;
        set => SetTexts(StudyKeys.Sbatch, value);
    }

    /// <summary>Whether Slurm's scripts go to <see cref="JobOptions.OnFinding"/>, and nothing is submitted.</summary>
    public bool DryRun
    {
        get => GetSwitch(StudyKeys.DryRun);
        set => SetSwitch(StudyKeys.DryRun, value);
    }

    /// <summary>The words that start the command line in Slurm's scripts (default: <c>epasharp</c>, on the PATH).</summary>
    public IReadOnlyList<string> SlurmCommand
    {
        get;
        set
        {
            ArgumentNullException.ThrowIfNull(value);
            if (value.Count == 0 || value.Any(string.IsNullOrEmpty))
                throw new ArgumentException("The command is empty, or has an empty word.", nameof(value));
            field = [.. value];
        }
    } = ["epasharp"];

    /// <summary>Adds options for sbatch that are already split into words, as a shell does.</summary>
    public void AddSbatchWords(IEnumerable<string> words)
    {
        ArgumentNullException.ThrowIfNull(words);
        var added = words.Select(word => new SettingValue(word) { IsOneWord = true });
        Values.Set(StudyKeys.Sbatch, [.. Values.All(StudyKeys.Sbatch), .. added]);
    }

    /// <summary>Runs the study here, or submits it. Gives how that ended, and the numbers of any jobs that Slurm took.</summary>
    private protected (JobStatus Status, ImmutableArray<string> SlurmJobs) Launch(
        StudyKind kind,
        IStudyReporter reporter
    )
    {
        var given = kind.Plan.Given;
        string path = given.RequiredPath(StudyKeys.Out);
        if (given.Count(StudyKeys.Slurm, Runs.Shard.MaxCount) is { } shards)
        {
            if (given.Has(StudyKeys.Shard))
                throw new InputException($"give {StudyKeys.Slurm} or {StudyKeys.Shard}, not both.");
            return (JobStatus.Done, new SlurmJob(kind, path, shards, SlurmCommand).Submit());
        }
        if (Array.Find([StudyKeys.DryRun, StudyKeys.Sbatch], Values.Has) is { } stray)
            throw new InputException($"{stray} goes with {StudyKeys.Slurm} N, which is not given.");
        var job = new StudyJob(kind, reporter, path, given.Switch(StudyKeys.Overwrite))
        {
            Shard = Runs.Shard.Read(given),
        };
        return (job.Run(), []);
    }
}
