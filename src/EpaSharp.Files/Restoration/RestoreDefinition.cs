using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Runs;
using EpaSharp.Model;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Restoration;

namespace EpaSharp.Files.Restoration;

/// <summary>What a <see cref="RestoreDefinition"/> found. Which part is there depends on what was asked.</summary>
public sealed class RestoreFindings
{
    internal RestoreFindings() { }

    /// <summary>The result of a study of one earthquake, or of the shard of it that was run; otherwise null.</summary>
    public RestorationResult? Restoration { get; internal init; }

    /// <summary>The result of a study of several scenarios. Null for a shard of one, and if it was interrupted.</summary>
    public RestorationRiskResult? Risk { get; internal init; }

    /// <summary>The numbers of the jobs that were submitted to Slurm, with the merge last; otherwise empty.</summary>
    public ImmutableArray<string> SlurmJobs { get; internal init; }
}

/// <summary>Finds by Monte Carlo how long the water is off while crews isolate and repair, as the command restore does.</summary>
/// <param name="input">A model, or a study file.</param>
public sealed class RestoreDefinition(string input) : MonteCarloDefinition<RestoreFindings>(input)
{
    /// <summary>All that can be set.</summary>
    public static IReadOnlyList<Setting> AllSettings { get; } = [.. RestorationKeys.OfRestore];

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> Settings => AllSettings;

    /// <summary>The workforces to run side by side: each a count, such as <c>"3"</c>, or the path of a table of crews.</summary>
    public IReadOnlyList<string>? Crews
    {
        get => GetWordsOrPaths(RestorationKeys.Crews);
        set => SetTexts(RestorationKeys.Crews, value);
    }

    /// <summary>How crews choose their work. Several run side by side.</summary>
    public IReadOnlyList<RepairPolicy>? Policies
    {
        get => GetChoices<RepairPolicy>(RestorationKeys.Policy, RepairPolicies.Names);
        set => SetChoices(RestorationKeys.Policy, RepairPolicies.Names, value);
    }

    /// <summary>The links to repair first: their IDs, or the path of a table. With no <see cref="Policies"/>, it is followed.</summary>
    public IReadOnlyList<string>? Order
    {
        get => GetWordsOrPaths(RestorationKeys.Order);
        set => SetTexts(RestorationKeys.Order, value);
    }

    /// <summary>The path of a table of isolation valves, or the word <c>n</c>, <c>n-1</c> or <c>model</c>.</summary>
    public string? Valves
    {
        get => Effective.All(ValveKeys.Valves) is [.., var last] ? RestorationInput.WordOrPath(last) : null;
        set => SetText(ValveKeys.Valves, value);
    }

    /// <summary>The share of valves that fail to close.</summary>
    public double? ValveFailure
    {
        get => GetNumber(ValveKeys.ValveFailure);
        set => SetNumber(ValveKeys.ValveFailure, value);
    }

    /// <summary>How far, in m, a valve of a layer may lie from the link that it is put on. The default is 10.</summary>
    public double? ValveReach
    {
        get => GetNumber(ValveKeys.ValveReach);
        set => SetNumber(ValveKeys.ValveReach, value);
    }

    /// <summary>The hours that closing one valve takes.</summary>
    public double? ValveTime
    {
        get => GetNumber(RestorationKeys.ValveTime);
        set => SetNumber(RestorationKeys.ValveTime, value);
    }

    /// <summary>The word <c>b-city</c> or <c>hazus</c>, or the path of a table of times by diameter.</summary>
    public string? RepairTimes
    {
        get => Effective.All(RestorationKeys.RepairTimes) is [.., var last] ? RestorationInput.WordOrPath(last) : null;
        set => SetText(RestorationKeys.RepairTimes, value);
    }

    /// <summary>When crews start, in hours after the earthquake.</summary>
    public double? StartHour
    {
        get => GetNumber(RestorationKeys.StartHour);
        set => SetNumber(RestorationKeys.StartHour, value);
    }

    /// <summary>In L/s: damage that loses more is seen at once.</summary>
    public double? VisibleOutflow
    {
        get => GetNumber(RestorationKeys.VisibleOutflow);
        set => SetNumber(RestorationKeys.VisibleOutflow, value);
    }

    /// <summary>In mm: a flowing break is seen in a pipe of this diameter or more.</summary>
    public double? VisibleBreak
    {
        get => GetNumber(RestorationKeys.VisibleBreak);
        set => SetNumber(RestorationKeys.VisibleBreak, value);
    }

    /// <summary>In mm: the same, for a leak.</summary>
    public double? VisibleLeak
    {
        get => GetNumber(RestorationKeys.VisibleLeak);
        set => SetNumber(RestorationKeys.VisibleLeak, value);
    }

    /// <summary>By this hour, a search has found all other damage.</summary>
    public double? SearchHour
    {
        get => GetNumber(RestorationKeys.SearchHour);
        set => SetNumber(RestorationKeys.SearchHour, value);
    }

    /// <summary>The path of a table of how long pumps, tanks and reservoirs stay out of service.</summary>
    public string? FacilityTimes
    {
        get => GetPath(RestorationKeys.FacilityTimes);
        set => SetText(RestorationKeys.FacilityTimes, value);
    }

    /// <summary>The shortest and the longest time for which pumps have no power.</summary>
    public (double Min, double Max)? PowerOutageHours
    {
        get => RestorationInput.ReadOutageTimes(Effective) is { } outage ? (outage.MinHours, outage.MaxHours) : null;
        set => SetText(RestorationKeys.PowerOutage, value is { } hours ? Invariant($"{hours.Min}:{hours.Max}") : null);
    }

    /// <summary>The pumps that keep running in a power outage: their IDs, or the path of a table.</summary>
    public IReadOnlyList<string>? Generators
    {
        get => GetWordsOrPaths(RestorationKeys.Generators);
        set => SetTexts(RestorationKeys.Generators, value);
    }

    /// <summary>The path of a table of events to replay, in place of planning any.</summary>
    public string? Events
    {
        get => GetPath(RestorationKeys.Events);
        set => SetText(RestorationKeys.Events, value);
    }

    /// <summary>How long to run. If null, until all is repaired and service is back.</summary>
    public double? Days
    {
        get => GetNumber(RestorationKeys.Days);
        set => SetNumber(RestorationKeys.Days, value);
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

    /// <summary>Whether every realization's damage is written to damage.csv.</summary>
    public bool KeepDamage
    {
        get => GetSwitch(StudyKeys.KeepDamage);
        set => SetSwitch(StudyKeys.KeepDamage, value);
    }

    /// <summary>The realization whose crews' tasks are written and drawn.</summary>
    public int? Show
    {
        get => GetCount(ShownKeys.Show);
        set => SetInteger(ShownKeys.Show, value);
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

    /// <summary>The pressure in metres at which a hydrant gives a fire its full flow (default: 14).</summary>
    public double? FirePressure
    {
        get => GetNumber(StudyKeys.FirePressure);
        set => SetNumber(StudyKeys.FirePressure, value);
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

    private protected override (RestoreFindings Result, JobStatus Status) Execute(JobLog log)
    {
        var plan = PlanFor(log);
        var reporter = new RestoreReporter(plan);
        var (status, slurmJobs) = Launch(new RestoreKind(plan), reporter);
        var findings = new RestoreFindings
        {
            Restoration = reporter.Restoration,
            Risk = reporter.Risk,
            SlurmJobs = slurmJobs,
        };
        return (findings, status);
    }

    private StudyPlan PlanFor(JobLog log) => new StudyPlan(Values, log) { IsRestoration = true };

    private IReadOnlyList<string>? GetWordsOrPaths(Setting setting) =>
        Effective.Has(setting) ? [.. Effective.Items(setting).Select(RestorationInput.WordOrPath)] : null;
}
