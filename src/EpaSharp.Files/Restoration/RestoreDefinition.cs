using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Runs;
using EpaSharp.Model;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Restoration;

namespace EpaSharp.Files.Restoration;

/// <summary>Finds by Monte Carlo how long the water is off while crews isolate and repair, as the command restore does.</summary>
/// <param name="input">A model, or a study file.</param>
public sealed class RestoreDefinition(string input) : MonteCarloDefinition(input)
{
    /// <summary>All that can be set.</summary>
    public static IReadOnlyList<Setting> AllSettings { get; } = [.. RestorationKeys.OfRestore];

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> Settings => AllSettings;

    /// <summary>The crews, their policies, the valves and the times.</summary>
    public RepairOptions Repairs => field ??= new RepairOptions(this);

    /// <summary>The path of a table of events to replay, in place of planning any.</summary>
    public string? Events
    {
        get => GetPath(RestorationKeys.Events);
        set => SetText(RestorationKeys.Events, value);
    }

    /// <summary>The spacing of the curve, in hours.</summary>
    public double? Step
    {
        get => GetNumber(RestorationKeys.Step);
        set => SetNumber(RestorationKeys.Step, value);
    }

    /// <summary>The cost of clamping a leak.</summary>
    public double? ClampCost
    {
        get => GetNumber(RestorationKeys.ClampCost);
        set => SetNumber(RestorationKeys.ClampCost, value);
    }

    /// <summary>The cost of replacing a break.</summary>
    public double? ReplacementCost
    {
        get => GetNumber(RestorationKeys.ReplacementCost);
        set => SetNumber(RestorationKeys.ReplacementCost, value);
    }

    /// <summary>The cost of an hour of one crew's work or travel.</summary>
    public double? CrewHourCost
    {
        get => GetNumber(RestorationKeys.CrewHourCost);
        set => SetNumber(RestorationKeys.CrewHourCost, value);
    }

    /// <summary>The cost of a cubic metre of water lost.</summary>
    public double? WaterCost
    {
        get => GetNumber(RestorationKeys.WaterCost);
        set => SetNumber(RestorationKeys.WaterCost, value);
    }

    /// <summary>Whether every realization's events are written to events.csv.</summary>
    public bool KeepEvents
    {
        get => GetSwitch(RestorationKeys.KeepEvents);
        set => SetSwitch(RestorationKeys.KeepEvents, value);
    }

    /// <summary>Reads the model and every input, as a <see cref="RestorationStudy"/> takes them, and writes nothing.</summary>
    /// <param name="options">Hears the warnings about the files.</param>
    /// <exception cref="Text.InputException">An input or a setting cannot be used.</exception>
    public (Network Network, QuakeSettings Quake, RestorationSettings Settings) LoadRestoration(
        JobOptions? options = null
    )
    {
        var plan = PlanFor(new JobLog(options ?? new JobOptions()));
        var restoration = new RestorationInput(plan.Input());
        return (plan.Network, restoration.Quake, restoration.Settings);
    }

    private protected override (StudyFindings Result, JobStatus Status) Execute(JobLog log)
    {
        var plan = PlanFor(log);
        var reporter = new RestoreReporter(plan);
        var (status, slurmJobs) = Launch(new RestoreKind(plan), reporter);
        var findings = new StudyFindings
        {
            Restoration = reporter.Restoration,
            RestorationRisk = reporter.Risk,
            SlurmJobs = slurmJobs,
        };
        return (findings, status);
    }

    private StudyPlan PlanFor(JobLog log) => new StudyPlan(Values, log) { IsRestoration = true };
}
