using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Restoration;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Reliability;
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

    /// <summary>Under the measure person-days: the crews, valves and times. The first workforce and policy count.</summary>
    public RepairOptions Repairs => field ??= new RepairOptions(this);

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

    /// <summary>Service areas: a table of id and area, GeoJSON polygons with a name, or the word <c>tags</c>.</summary>
    public string? Areas
    {
        get => GetAreas();
        set => SetText(StudyKeys.Areas, value);
    }

    /// <summary>The path of a table of the people at each junction.</summary>
    public string? Population
    {
        get => GetPath(StudyKeys.Population);
        set => SetText(StudyKeys.Population, value);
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

    private protected override (RetrofitResult Result, JobStatus Status) Execute(JobLog log)
    {
        var result = RetrofitJob.Run(Values, log);
        return (result, result.IsTargetReached == false ? JobStatus.Failed : JobStatus.Done);
    }
}
