using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Reliability;
using EpaSharp.Studies.Restoration;

namespace EpaSharp.Studies.Retrofit;

/// <summary>
/// What candidates are ranked by: Wang and Au's index, person-days, or Chen, Li and Ye's sensitivity degree of one of three capabilities.
/// </summary>
public enum RetrofitMeasure
{
    /// <summary>The share of the lost service that is regained by Monte Carlo: if a pipe is never damaged or, beside groups or facilities, by the work itself.</summary>
    Benefit,

    /// <summary>What strengthening a pipe adds to the lowest first-order β.</summary>
    Beta,

    /// <summary>What it adds to the share of demand that keeps its pressure.</summary>
    Demand,

    /// <summary>What it adds to the share of people who keep their pressure.</summary>
    Population,

    /// <summary>The share of the person-days without water that a candidate saves, while crews restore service.</summary>
    PersonDays,
}

/// <summary>Which pipes are strengthened together.</summary>
public enum PipeGrouping
{
    /// <summary>Each pipe is a candidate.</summary>
    Pipes,

    /// <summary>Runs of one diameter and material, no longer than <see cref="RetrofitSettings.MainLength"/>.</summary>
    Mains,

    /// <summary>The pipes of each service area.</summary>
    Areas,

    /// <summary>Those of <see cref="RetrofitSettings.Groups"/>.</summary>
    Groups,
}

/// <summary>
/// How pipes are ranked, priced and chosen. With neither a budget nor a target, they are only ranked.
/// </summary>
public sealed record RetrofitSettings
{
    /// <summary>If null, β with a <see cref="TargetBeta"/>, and otherwise benefit.</summary>
    public RetrofitMeasure? Measure { get; init; }

    /// <summary>Chooses the best candidates for this money.</summary>
    public double? Budget { get; init; }

    /// <summary>Chooses the cheapest pipes that bring the lowest β to this.</summary>
    public double? TargetBeta { get; init; }

    /// <summary>
    /// What the answer for the target β is chosen by. If null, Monte Carlo, or FOSM where the leaks are as published.
    /// </summary>
    public ReliabilityMethod? TargetMethod { get; init; }

    /// <summary>
    /// Whether anchoring a tank, securing a pumping station and adding a generator are candidates too. Their own costs and
    /// strengthened curves are in <see cref="Quake.QuakeSettings.Facilities"/>.
    /// </summary>
    public bool WeighsFacilities { get; init; }

    /// <summary>Multiplies the median of a facility that has no strengthened curve of its own. If null, 2, which is a placeholder.</summary>
    public double? MedianFactor { get; init; }

    /// <summary>If null, the <see cref="Groups"/> where there are any, and otherwise single pipes.</summary>
    public PipeGrouping? Grouping { get; init; }

    /// <summary>By a pipe's ID: the name of its group. Other pipes are not candidates.</summary>
    public ImmutableDictionary<string, string>? Groups { get; init; }

    /// <summary>In metres: a main is cut into parts no longer than this.</summary>
    public double MainLength { get; init; } = 1000;

    /// <summary>The hour after the earthquake at which the measure benefit judges. If null, the earliest of the study's.</summary>
    public double? Hour { get; init; }

    /// <summary>The crews, valves and times of the measure person-days. Its first treatment, workforce and policy count.</summary>
    public RestorationSettings Restoration { get; init; } = new();

    /// <summary>The ID of the one junction whose service counts.</summary>
    public string? ForNode { get; init; }

    /// <summary>The name of the one area whose service counts.</summary>
    public string? ForArea { get; init; }

    /// <summary>
    /// Strengthening multiplies a pipe's repair rate by this. If null, 0.1, or 1 with a <see cref="NewMaterial"/>.
    /// </summary>
    public double? RepairFactor { get; init; }

    /// <summary>What a strengthened pipe becomes. It acts through the repair model.</summary>
    public PipeMaterial? NewMaterial { get; init; }

    /// <summary>Prices the pipes that <see cref="Costs"/> does not.</summary>
    public RetrofitCostLaw CostLaw { get; init; } = new();

    /// <summary>
    /// By the ID of a link or node. If not null, it must hold every pipe, unless <see cref="IsOnlyListed"/> or it prices facilities alone.
    /// </summary>
    public ImmutableDictionary<string, ElementCost>? Costs { get; init; }

    /// <summary>Whether only the pipes in <see cref="Costs"/>, and the facilities that have a cost, may be chosen.</summary>
    public bool IsOnlyListed { get; init; }

    /// <summary>
    /// The minimum pressure and the leaks, for the measures beta, demand and population. Their method is always FOSM.
    /// </summary>
    public ReliabilitySettings Reliability { get; init; } = new();

    /// <summary>The realization to put in order of repair, where the damage list has several.</summary>
    public int? Realization { get; init; }

    /// <summary>
    /// Whether benefits are sampled until the earthquake's tolerance is met, even if that is the default one. Otherwise, with no
    /// count or tolerance given, they take 1,000 to 10,000 realizations by the model's size.
    /// </summary>
    public bool RunsToTolerance { get; init; }

    /// <summary>Where <see cref="Costs"/> was read from, for messages.</summary>
    internal string? CostsFile { get; init; }

    internal RetrofitMeasure MeasureInUse =>
        Measure ?? (TargetBeta is null ? RetrofitMeasure.Benefit : RetrofitMeasure.Beta);

    internal PipeGrouping GroupingInUse => Grouping ?? (Groups is null ? PipeGrouping.Pipes : PipeGrouping.Groups);

    /// <summary>Whether the measure is one of those that draw damage, and not one of the first-order ones.</summary>
    internal bool IsSampled => MeasureInUse is RetrofitMeasure.Benefit or RetrofitMeasure.PersonDays;

    /// <summary>Whether each candidate's benefit comes from solving with it and without, and not from one run for all pipes.</summary>
    internal bool RanksByPairs =>
        WeighsFacilities || GroupingInUse != PipeGrouping.Pipes || MeasureInUse == RetrofitMeasure.PersonDays;

    internal Focus Focus => new(ForNode, ForArea);

    internal Strengthening Strengthening =>
        new(RepairFactor ?? (NewMaterial is null ? Strengthening.DefaultRepairFactor : 1), NewMaterial);
}
