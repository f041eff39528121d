using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Restoration;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Reliability;
using EpaSharp.Studies.Restoration;
using EpaSharp.Studies.Retrofit;

namespace EpaSharp.Files.Retrofit;

/// <summary>
/// Runs a <see cref="RetrofitStudy"/> from files, and writes its result folder, as the command retrofit does.
/// Its status is <see cref="JobStatus.Failed"/> if no plan reaches the target.
/// </summary>
/// <param name="input">The path of a model or of a study file.</param>
public sealed class RetrofitDefinition(string input) : LeakStudyDefinition<RetrofitResult>(input)
{
    /// <summary>All that can be set.</summary>
    public static IReadOnlyList<Setting> AllSettings => RetrofitJob.Settings;

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> Settings => AllSettings;

    /// <summary>The folder for the results. It must be set.</summary>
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

    /// <summary>Chooses the best candidates for this money.</summary>
    public double? Budget
    {
        get => GetNumber(ReliabilityKeys.Budget);
        set => SetNumber(ReliabilityKeys.Budget, value);
    }

    /// <summary>Chooses the cheapest pipes that bring the lowest β to this.</summary>
    public double? TargetBeta
    {
        get => GetNumber(ReliabilityKeys.TargetBeta);
        set => SetNumber(ReliabilityKeys.TargetBeta, value);
    }

    /// <summary>What the answer for the target is chosen by: Monte Carlo by default, or FOSM if as published.</summary>
    public ReliabilityMethod? TargetMethod
    {
        get => GetChoice<ReliabilityMethod>(ReliabilityKeys.TargetMethod, ReliabilityKeys.MethodNames);
        set => SetChoice(ReliabilityKeys.TargetMethod, ReliabilityKeys.MethodNames, value);
    }

    /// <summary>By default β with a <see cref="TargetBeta"/>, and otherwise benefit.</summary>
    public RetrofitMeasure? Measure
    {
        get => GetChoice<RetrofitMeasure>(ReliabilityKeys.Measure, RetrofitJob.MeasureNames);
        set => SetChoice(ReliabilityKeys.Measure, RetrofitJob.MeasureNames, value);
    }

    /// <summary>Whether anchoring tanks, securing pumping stations and adding generators are weighed beside pipes.</summary>
    public bool FacilitiesToo
    {
        get => GetSwitch(UpgradeKeys.FacilitiesToo);
        set => SetSwitch(UpgradeKeys.FacilitiesToo, value);
    }

    /// <summary>Multiplies the median of a secured facility that has no strengthened curve of its own; 2 by default.</summary>
    public double? MedianFactor
    {
        get => GetNumber(UpgradeKeys.MedianFactor);
        set => SetNumber(UpgradeKeys.MedianFactor, value);
    }

    /// <summary>Which pipes are strengthened together. By default the <see cref="Groups"/> if they are set, and otherwise none.</summary>
    public PipeGrouping? Candidates
    {
        get => GetChoice<PipeGrouping>(UpgradeKeys.Candidates, GroupInput.GroupingNames);
        set => SetChoice(UpgradeKeys.Candidates, GroupInput.GroupingNames, value);
    }

    /// <summary>The path of a table of id and group.</summary>
    public string? Groups
    {
        get => GetPath(UpgradeKeys.Groups);
        set => SetText(UpgradeKeys.Groups, value);
    }

    /// <summary>In metres: a main is cut into parts no longer than this; 1000 by default.</summary>
    public double? MainLength
    {
        get => GetNumber(UpgradeKeys.MainLength);
        set => SetNumber(UpgradeKeys.MainLength, value);
    }

    /// <summary>The hour after the earthquake at which to judge; by default the earliest of <see cref="Hours"/>.</summary>
    public double? AtHour
    {
        get => GetNumber(UpgradeKeys.AtHour);
        set => SetNumber(UpgradeKeys.AtHour, value);
    }

    /// <summary>Under the measure person-days: a count of crews, or the path of a table of them. The first counts.</summary>
    public IReadOnlyList<string>? Crews
    {
        get =>
            Effective.Has(RestorationKeys.Crews)
                ? [.. Effective.Items(RestorationKeys.Crews).Select(RestorationInput.WordOrPath)]
                : null;
        set => SetTexts(RestorationKeys.Crews, value);
    }

    /// <summary>Under the measure person-days: how crews choose their work. The first counts.</summary>
    public IReadOnlyList<RepairPolicy>? Policies
    {
        get => GetChoices<RepairPolicy>(RestorationKeys.Policy, RepairPolicies.Names);
        set => SetChoices(RestorationKeys.Policy, RepairPolicies.Names, value);
    }

    /// <summary>Under the measure person-days: the path of a table of isolation valves, or the word <c>n</c>, <c>n-1</c> or <c>model</c>.</summary>
    public string? Valves
    {
        get => Effective.All(ValveKeys.Valves) is [.., var last] ? RestorationInput.WordOrPath(last) : null;
        set => SetText(ValveKeys.Valves, value);
    }

    /// <summary>Under the measure person-days: the share of valves that fail to close.</summary>
    public double? ValveFailure
    {
        get => GetNumber(ValveKeys.ValveFailure);
        set => SetNumber(ValveKeys.ValveFailure, value);
    }

    /// <summary>Under the measure person-days: the word <c>b-city</c> or <c>hazus</c>, or the path of a table of times by diameter.</summary>
    public string? RepairTimes
    {
        get => Effective.All(RestorationKeys.RepairTimes) is [.., var last] ? RestorationInput.WordOrPath(last) : null;
        set => SetText(RestorationKeys.RepairTimes, value);
    }

    /// <summary>Under the measure person-days: the path of a table of how long facilities stay out of service.</summary>
    public string? FacilityTimes
    {
        get => GetPath(RestorationKeys.FacilityTimes);
        set => SetText(RestorationKeys.FacilityTimes, value);
    }

    /// <summary>Under the measure person-days: the shortest and the longest time for which pumps have no power.</summary>
    public (double Min, double Max)? PowerOutageHours
    {
        get => RestorationInput.ReadOutageTimes(Effective) is { } outage ? (outage.MinHours, outage.MaxHours) : null;
        set => SetText(RestorationKeys.PowerOutage, value is { } hours ? Invariant($"{hours.Min}:{hours.Max}") : null);
    }

    /// <summary>Under the measure person-days: the IDs of the pumps that have a generator already, or the path of a table.</summary>
    public IReadOnlyList<string>? Generators
    {
        get =>
            Effective.Has(RestorationKeys.Generators)
                ? [.. Effective.Items(RestorationKeys.Generators).Select(RestorationInput.WordOrPath)]
                : null;
        set => SetTexts(RestorationKeys.Generators, value);
    }

    /// <summary>Under the measure person-days: how long to count. If null, until all is repaired and service is back.</summary>
    public double? Days
    {
        get => GetNumber(RestorationKeys.Days);
        set => SetNumber(RestorationKeys.Days, value);
    }

    /// <summary>The ID of the one junction whose service counts.</summary>
    public string? ForNode
    {
        get => GetText(ReliabilityKeys.ForNode);
        set => SetText(ReliabilityKeys.ForNode, value);
    }

    /// <summary>The name of the one area whose service counts.</summary>
    public string? ForArea
    {
        get => GetText(ReliabilityKeys.ForArea);
        set => SetText(ReliabilityKeys.ForArea, value);
    }

    /// <summary>
    /// Strengthening multiplies a pipe's repair rate by this; by default 0.1, or 1 with a <see cref="NewMaterial"/>.
    /// </summary>
    public double? RepairFactor
    {
        get => GetNumber(ReliabilityKeys.RepairFactor);
        set => SetNumber(ReliabilityKeys.RepairFactor, value);
    }

    /// <summary>What a strengthened pipe becomes.</summary>
    public PipeMaterial? NewMaterial
    {
        get => MaterialSetting.Read(Effective, ReliabilityKeys.NewMaterial);
        set => SetText(ReliabilityKeys.NewMaterial, MaterialSetting.TextOf(value));
    }

    /// <summary>The path of a table of id, and cost, cost_per_m or depth_m.</summary>
    public string? Costs
    {
        get => GetPath(ReliabilityKeys.Costs);
        set => SetText(ReliabilityKeys.Costs, value);
    }

    /// <summary>Whether only the pipes in <see cref="Costs"/> may be chosen.</summary>
    public bool OnlyListed
    {
        get => GetSwitch(ReliabilityKeys.OnlyListed);
        set => SetSwitch(ReliabilityKeys.OnlyListed, value);
    }

    /// <summary>The factor of the <see cref="RetrofitCostLaw"/>; 1000 by default.</summary>
    public double? CostC0
    {
        get => GetNumber(ReliabilityKeys.CostFactor);
        set => SetNumber(ReliabilityKeys.CostFactor, value);
    }

    /// <summary>The exponent of that law; 1 by default.</summary>
    public double? CostC1
    {
        get => GetNumber(ReliabilityKeys.CostExponent);
        set => SetNumber(ReliabilityKeys.CostExponent, value);
    }

    /// <summary>The depth in metres in that law; 1.5 by default.</summary>
    public double? Depth
    {
        get => GetNumber(ReliabilityKeys.Depth);
        set => SetNumber(ReliabilityKeys.Depth, value);
    }

    /// <summary>The realization to put in order of repair, where the damage list has several.</summary>
    public int? Realization
    {
        get => GetCount(ReliabilityKeys.Realization);
        set => SetInteger(ReliabilityKeys.Realization, value);
    }

    /// <summary>
    /// Hours after the earthquake. Pipes are judged at the earliest, and a far worse one is reported.
    /// </summary>
    public IReadOnlyList<double>? Hours
    {
        get => GetNumbers(StudyKeys.Hours);
        set => SetNumbers(StudyKeys.Hours, value);
    }

    /// <summary>The path of the service areas, or <c>tags</c> for those of the model's junctions.</summary>
    public string? Areas
    {
        get => GetPath(StudyKeys.Areas);
        set => SetText(StudyKeys.Areas, value);
    }

    /// <summary>The path of a table of the people at each junction.</summary>
    public string? Population
    {
        get => GetPath(StudyKeys.Population);
        set => SetText(StudyKeys.Population, value);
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

    /// <summary>
    /// Of the ranking, and as many again for the check; by default 1,000 to 10,000, by the model's size.
    /// </summary>
    public int? Realizations
    {
        get => GetCount(StudyKeys.Realizations);
        set => SetInteger(StudyKeys.Realizations, value);
    }

    /// <summary>Whether the realizations are spread evenly over mild and severe damage, so that fewer are needed.</summary>
    public bool Stratify
    {
        get => GetSwitch(StudyKeys.Stratify);
        set => SetSwitch(StudyKeys.Stratify, value);
    }

    /// <summary>Runs the ranking until the 95% interval of the mean service has this half-width.</summary>
    public double? Tolerance
    {
        get => GetNumber(StudyKeys.Tolerance);
        set => SetNumber(StudyKeys.Tolerance, value);
    }

    /// <summary>Whether that tolerance must hold for every service area too.</summary>
    public bool ToleranceByArea
    {
        get => GetSwitch(StudyKeys.ToleranceByArea);
        set => SetSwitch(StudyKeys.ToleranceByArea, value);
    }

    /// <summary>Where a ranking that has not met its tolerance ends.</summary>
    public int? MaxRealizations
    {
        get => GetCount(StudyKeys.MaxRealizations);
        set => SetInteger(StudyKeys.MaxRealizations, value);
    }

    /// <summary>All cores by default, or those that Slurm grants.</summary>
    public int? Threads
    {
        get => GetCount(Definitions.Threads.Setting);
        set => SetInteger(Definitions.Threads.Setting, value);
    }

    private protected override (RetrofitResult Result, JobStatus Status) Execute(JobLog log)
    {
        var result = RetrofitJob.Run(Values, log);
        return (result, result.IsTargetReached == false ? JobStatus.Failed : JobStatus.Done);
    }
}
