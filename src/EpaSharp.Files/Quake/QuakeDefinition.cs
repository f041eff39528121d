using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Runs;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Risk;

namespace EpaSharp.Files.Quake;

/// <summary>What a <see cref="QuakeDefinition"/> found. Which part is there depends on what was asked.</summary>
public sealed class QuakeFindings
{
    internal QuakeFindings() { }

    /// <summary>The result of a study of one earthquake, or of the shard of it that was run; otherwise null.</summary>
    public QuakeResult? Quake { get; internal init; }

    /// <summary>The realization that was shown, or the only one, of a study of one earthquake; otherwise null.</summary>
    public ShownRealization? Shown { get; internal init; }

    /// <summary>The result of a study of several scenarios. Null for a shard of one, and if it was interrupted.</summary>
    public RiskResult? Risk { get; internal init; }

    /// <summary>The numbers of the jobs that were submitted to Slurm, with the merge last; otherwise empty.</summary>
    public ImmutableArray<string> SlurmJobs { get; internal init; }
}

/// <summary>Finds by Monte Carlo who still has water after an earthquake, or after each of several, as the command quake does.</summary>
/// <param name="input">A model, or a study file.</param>
public sealed class QuakeDefinition(string input) : MonteCarloDefinition<QuakeFindings>(input)
{
    /// <summary>All that can be set.</summary>
    public static IReadOnlyList<Setting> AllSettings { get; } = [.. StudyKeys.OfQuake];

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> Settings => AllSettings;

    /// <summary>The hours after the earthquake at which service is reported (default: 0).</summary>
    public IReadOnlyList<double>? Hours
    {
        get => GetNumbers(StudyKeys.Hours);
        set => SetNumbers(StudyKeys.Hours, value);
    }

    /// <summary>Service areas: a table of id and area, GeoJSON polygons with a name, or the word <c>tags</c>.</summary>
    public string? Areas
    {
        get => GetText(StudyKeys.Areas) == "tags" ? "tags" : GetPath(StudyKeys.Areas);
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

    /// <summary>A table of the fires that draw water: id, flow_l_s, and optionally start_hour, volume_m3 and name.</summary>
    public string? Fires
    {
        get => GetPath(ServiceKeys.Fires);
        set => SetText(ServiceKeys.Fires, value);
    }

    /// <summary>The pressure in metres that fighting a fire needs (default: 14).</summary>
    public double? FirePressure
    {
        get => GetNumber(StudyKeys.FirePressure);
        set => SetNumber(StudyKeys.FirePressure, value);
    }

    /// <summary>Whether every service area is held to the tolerance too.</summary>
    public bool ToleranceByArea
    {
        get => GetSwitch(StudyKeys.ToleranceByArea);
        set => SetSwitch(StudyKeys.ToleranceByArea, value);
    }

    /// <summary>Whether every realization's damage is written to damage.csv.</summary>
    public bool KeepDamage
    {
        get => GetSwitch(StudyKeys.KeepDamage);
        set => SetSwitch(StudyKeys.KeepDamage, value);
    }

    /// <summary>The most realizations that are solved again to find the causes of the loss; 0 finds none (default: by the study's size).</summary>
    public long? CauseSample
    {
        get => GetInteger(CauseKeys.Sample);
        set => SetInteger(CauseKeys.Sample, value);
    }

    /// <summary>The diameter in mm from which a pipe is a trunk main among the causes (default: 400).</summary>
    public double? TrunkDiameter
    {
        get => GetNumber(CauseKeys.TrunkDiameter);
        set => SetNumber(CauseKeys.TrunkDiameter, value);
    }

    /// <summary>The realization whose pressures and flows are written and drawn. Setting it on a finished study solves only that one.</summary>
    public int? Show
    {
        get => GetCount(ShownKeys.Show);
        set => SetInteger(ShownKeys.Show, value);
    }

    private protected override (QuakeFindings Result, JobStatus Status) Execute(JobLog log)
    {
        var plan = new StudyPlan(Values, log);
        var reporter = new QuakeReporter(plan);
        var (status, slurmJobs) = Launch(new QuakeKind(plan), reporter);
        return (
            new QuakeFindings
            {
                Quake = reporter.Quake,
                Shown = reporter.Shown,
                Risk = reporter.Risk,
                SlurmJobs = slurmJobs,
            },
            status
        );
    }
}
