using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Reliability;

namespace EpaSharp.Studies.Retrofit;

/// <summary>
/// What pipes are ranked by: Wang and Au's index, or Chen, Li and Ye's sensitivity degree of one of three capabilities.
/// </summary>
public enum RetrofitMeasure
{
    /// <summary>The share of the lost service that is regained if a pipe is never damaged, by Monte Carlo.</summary>
    Benefit,

    /// <summary>What strengthening a pipe adds to the lowest first-order β.</summary>
    Beta,

    /// <summary>What it adds to the share of demand that keeps its pressure.</summary>
    Demand,

    /// <summary>What it adds to the share of people who keep their pressure.</summary>
    Population,
}

/// <summary>
/// How pipes are ranked, priced and chosen. With neither a budget nor a target, they are only ranked.
/// </summary>
public sealed record RetrofitSettings
{
    /// <summary>If null, β with a <see cref="TargetBeta"/>, and otherwise benefit.</summary>
    public RetrofitMeasure? Measure { get; init; }

    /// <summary>Chooses the best pipes for this money.</summary>
    public double? Budget { get; init; }

    /// <summary>Chooses the cheapest pipes that bring the lowest β to this.</summary>
    public double? TargetBeta { get; init; }

    /// <summary>
    /// What the answer for the target β is chosen by. If null, Monte Carlo, or FOSM where the leaks are as published.
    /// </summary>
    public ReliabilityMethod? TargetMethod { get; init; }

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
    /// By the ID of a link or node. If not null, it must hold every pipe, unless <see cref="IsOnlyListed"/>.
    /// </summary>
    public ImmutableDictionary<string, ElementCost>? Costs { get; init; }

    /// <summary>Whether only the pipes in <see cref="Costs"/> may be chosen.</summary>
    public bool IsOnlyListed { get; init; }

    /// <summary>
    /// The minimum pressure and the leaks, for the measures other than benefit. Their method is always FOSM.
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

    internal Focus Focus => new(ForNode, ForArea);

    internal Strengthening Strengthening =>
        new(RepairFactor ?? (NewMaterial is null ? Strengthening.DefaultRepairFactor : 1), NewMaterial);
}
