using EpaSharp.Files.Definitions;
using EpaSharp.Studies.Reliability;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Files.Earthquakes;

/// <summary>The settings that reliability and retrofit add to those of an earthquake study.</summary>
internal static class ReliabilityKeys
{
    /// <summary>In the order of <see cref="ReliabilityMethod"/>.</summary>
    public static readonly string[] MethodNames = ["fosm", "monte-carlo"];

    public static readonly Setting Method = new("method", "M", "fosm (default) or monte-carlo.");
    public static readonly Setting Correlation = new(
        "correlation",
        "R",
        "Between any two pipes, from 0 (default) to 1.",
        Dimension.Share
    );
    public static readonly Setting AsPublished = new(
        "as-published",
        null,
        "Use the coefficients that Chen, Li and Ye print, and their leak in undamaged pipes."
    );
    public static readonly Setting[] OfLeaks = [LimitKeys.MinPressure, Correlation, AsPublished];

    public static readonly Setting Measure = new(
        "measure",
        "M",
        "benefit (default), person-days without water until service is restored, or the sensitivity of the lowest beta, or of the demand or population served."
    );
    public static readonly Setting ForNode = new("for-node", "ID", "Count the service of this junction alone.");
    public static readonly Setting ForArea = new("for-area", "NAME", "Count the service of this area alone.");
    public static readonly Setting Budget = new("budget", "COST", "Choose the best candidates for this money.");
    public static readonly Setting TargetBeta = new(
        "target-beta",
        "B",
        "Find the cheapest choice that brings the lowest β to this, and check it on a sample."
    );
    public static readonly Setting TargetMethod = new(
        "target-method",
        "M",
        "Choose for the target β by monte-carlo (default), or by the first-order fosm (default with `as_published`)."
    );
    public static readonly Setting RepairFactor = new(
        "repair-factor",
        "F",
        "Strengthening multiplies a pipe's repair rate by this (default: 0.1, or 1 with a new material).",
        Dimension.Share
    );
    public static readonly Setting NewMaterial = new(
        "new-material",
        "NAME",
        "A strengthened pipe becomes this material."
    );
    public static readonly Setting Costs = new(
        "costs",
        "FILE.csv",
        "Per pipe or facility: id, and cost, cost_per_m or depth_m; generator_cost."
    );
    public static readonly Setting OnlyListed = new(
        "only-listed",
        null,
        "Only the pipes in the table of costs, and the facilities that have a cost, may be chosen."
    );
    public static readonly Setting CostFactor = new(
        "cost-c0",
        "C",
        "Without a table, a pipe costs c0·length·depth·diameter^c1, in metres (default: 1000)."
    );
    public static readonly Setting CostExponent = new("cost-c1", "C", "The exponent of that law (default: 1).");
    public static readonly Setting Depth = new(
        "depth",
        "D",
        "The depth in metres in that law (default: 1.5).",
        Dimension.Metres
    );
    public static readonly Setting Realization = new("realization", "K", "Which realization to take, from 1.");
    public static readonly Setting[] OfRetrofit =
    [
        Budget,
        TargetBeta,
        TargetMethod,
        Measure,
        ForNode,
        ForArea,
        .. UpgradeKeys.All,
        RepairFactor,
        NewMaterial,
        Costs,
        OnlyListed,
        CostFactor,
        CostExponent,
        Depth,
        Realization,
    ];

    public static ReliabilityMethod? ReadMethod(SettingValues given, Setting setting) =>
        (ReliabilityMethod?)given.Choice(setting, MethodNames);

    /// <summary>Demand depends on pressure if the treatment says so or, with none given, if the model does.</summary>
    public static ReliabilitySettings Read(StudyInput input) =>
        new()
        {
            MinPressure = input.Given.Number(LimitKeys.MinPressure, Dimension.Pressure) ?? LimitKeys.DefaultMinPressure,
            Correlation = input.Given.Number(Correlation, 0, 1) ?? 0,
            IsAsPublished = input.Given.Switch(AsPublished),
            IsPressureDriven = input.Given.Has(StudyKeys.Treatment)
                ? input.Settings.Treatments[0].HasPressureDemand()
                : input.Network.Options.IsPressureDriven,
        };
}
