using EpaSharp.Cli.Arguments;
using EpaSharp.Studies.Reliability;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Cli.Inputs;

/// <summary>The flags that reliability and retrofit add to those of an earthquake study.</summary>
internal static class ReliabilityFlags
{
    public static readonly Flag Method = new("method", "M", "fosm (default) or monte-carlo.");
    public static readonly Flag Correlation = new("correlation", "R", "Between any two pipes, from 0 (default) to 1.");
    public static readonly Flag AsPublished = new(
        "as-published",
        null,
        "Use the coefficients that Chen, Li and Ye print, and their leak in undamaged pipes."
    );
    public static readonly Flag[] OfLeaks = [LimitFlags.MinPressure, Correlation, AsPublished];

    public static readonly Flag Measure = new(
        "measure",
        "M",
        "benefit (default), or the sensitivity of the lowest beta, or of the demand or population served."
    );
    public static readonly Flag ForNode = new("for-node", "ID", "Count the service of this junction alone.");
    public static readonly Flag ForArea = new("for-area", "NAME", "Count the service of this area alone.");
    public static readonly Flag Budget = new("budget", "COST", "Choose the best pipes for this money.");
    public static readonly Flag TargetBeta = new(
        "target-beta",
        "B",
        "Find the cheapest choice that brings the lowest first-order β to this."
    );
    public static readonly Flag RepairFactor = new(
        "repair-factor",
        "F",
        "Strengthening multiplies a pipe's repair rate by this (default: 0.1, or 1 with a new material)."
    );
    public static readonly Flag NewMaterial = new("new-material", "NAME", "A strengthened pipe becomes this material.");
    public static readonly Flag Costs = new("costs", "FILE.csv", "Per pipe: id, and cost, cost_per_m or depth_m.");
    public static readonly Flag OnlyListed = new("only-listed", null, "Only the pipes in the table of costs may be chosen.");
    public static readonly Flag CostFactor = new(
        "cost-c0",
        "C",
        "Without a table, a pipe costs c0·length·depth·diameter^c1, in metres (default: 1000)."
    );
    public static readonly Flag CostExponent = new("cost-c1", "C", "The exponent of that law (default: 1).");
    public static readonly Flag Depth = new("depth", "D", "The depth in metres in that law (default: 1.5).");
    public static readonly Flag Realization = new("realization", "K", "Which realization to take, from 1.");
    public static readonly Flag[] OfRetrofit =
    [
        Budget,
        TargetBeta,
        Measure,
        ForNode,
        ForArea,
        RepairFactor,
        NewMaterial,
        Costs,
        OnlyListed,
        CostFactor,
        CostExponent,
        Depth,
        Realization,
    ];

    /// <summary>Demand depends on pressure if the treatment says so or, with none given, if the model does.</summary>
    public static ReliabilitySettings Read(StudyInput input) =>
        new(
            input.Given.Number(LimitFlags.MinPressure, Dimension.Pressure) ?? LimitFlags.UsualMinPressure,
            input.Given.Number(Correlation, Dimension.Share, 0, 1) ?? 0,
            input.Given.Switch(AsPublished),
            input.Given.Has(StudyFlags.Treatment)
                ? input.Settings.Treatments[0].HasPressureDemand()
                : input.Network.Options.IsPressureDriven
        );
}
