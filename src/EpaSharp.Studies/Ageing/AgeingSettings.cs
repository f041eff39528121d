using EpaSharp.Studies.Hazard;

namespace EpaSharp.Studies.Ageing;

/// <summary>
/// How pipes roughen, and what the network must still do. Numbers are metric, whatever the model's units.
/// </summary>
public sealed record AgeingSettings
{
    /// <summary>As the <see cref="ReceivingTank"/>, keeps every tank as it is.</summary>
    public const string NoReceivingTank = "none";

    /// <summary>For every pipe, where neither <see cref="Pipes"/> nor <see cref="Materials"/> says otherwise.</summary>
    public PipeAgeing AllPipes { get; init; } = new();

    /// <summary>For the pipes of a material, where <see cref="Pipes"/> does not say otherwise.</summary>
    public ImmutableDictionary<PipeMaterial, PipeAgeing> Materials { get; init; } =
        ImmutableDictionary<PipeMaterial, PipeAgeing>.Empty;

    /// <summary>By the pipe's ID; it need not list every pipe.</summary>
    public ImmutableDictionary<string, PipeAgeing> Pipes { get; init; } = ImmutableDictionary<string, PipeAgeing>.Empty;

    /// <summary>In which roughness goes from new to old, and for which the study looks ahead.</summary>
    public int Years { get; init; } = 30;

    /// <summary>The pressure in metres that a junction must keep.</summary>
    public double MinPressure { get; init; } = 10;

    /// <summary>The share that is added to friction, for bends and fittings.</summary>
    public double SingularLoss { get; init; }

    /// <summary>The one hour whose demands and tank levels are taken; the model's whole run if null.</summary>
    public double? Hour { get; init; }

    /// <summary>Whether junctions with no demand may fall below the minimum.</summary>
    public bool JudgesCustomersOnly { get; init; }

    /// <summary>
    /// The ID of the tank at the end of a main, or <see cref="NoReceivingTank"/>. If null, it is looked for.
    /// </summary>
    public string? ReceivingTank { get; init; }

    /// <summary>The L/s that must reach that tank. If null, the setting of a flow control valve at its inlet.</summary>
    public double? DesignFlow { get; init; }

    /// <summary>
    /// Coefficients of variation of roughness, up to 0.5. The probability of failure is found for each.
    /// </summary>
    public ImmutableArray<double> Covs { get; init; } = [];

    /// <summary>Between the roughness of any two pipes, from 0 to 1.</summary>
    public double Correlation { get; init; }

    /// <summary>For each of the <see cref="Covs"/>.</summary>
    public int Samples { get; init; } = 30_000;

    /// <summary>The same seed gives the same results on any number of threads.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>In m/s, which each pipe should reach at some hour of every year.</summary>
    public double MinVelocity { get; init; } = 0.5;

    /// <summary>In m/s, which no pipe should pass.</summary>
    public double MaxVelocity { get; init; } = 1.5;

    /// <summary>The ID of the node at which the profile starts. If null, the nearest source.</summary>
    public string? ProfileFrom { get; init; }

    /// <summary>
    /// And at which it ends. If null, the end of a main, or the junction of a looped network that fails first.
    /// </summary>
    public string? ProfileTo { get; init; }

    /// <summary>Replacements for Allievi's coefficients, by names such as <c>allievi.k.pvc</c>.</summary>
    public ImmutableDictionary<string, double> Coefficients { get; init; } = ImmutableDictionary<string, double>.Empty;

    /// <summary>All cores if null.</summary>
    public int? Threads { get; init; }
}

/// <summary>
/// How some pipes age, and what they can take. Whatever is null comes from the next more general entry.
/// </summary>
public sealed record PipeAgeing
{
    /// <summary>If no entry has one, a pipe keeps the model's roughness.</summary>
    public RoughnessRange? Roughness { get; init; }

    /// <summary>At year 0; new if no entry has one.</summary>
    public double? AgeYears { get; init; }

    /// <summary>A pipe's tag comes before the material of all pipes, and welded steel after it.</summary>
    public PipeMaterial? Material { get; init; }

    /// <summary>The thickness of the wall in mm. With none a pipe is rigid, which gives the largest surge.</summary>
    public double? WallThicknessMm { get; init; }

    /// <summary>The pressure class in bar.</summary>
    public double? PressureClassBar { get; init; }
}

/// <summary>
/// Roughness in the terms of the model's formula: Hazen-Williams C, Manning's n, or a Darcy-Weisbach height in mm.
/// </summary>
/// <param name="New">When the pipe was laid.</param>
/// <param name="Old">From the age of the study's years on.</param>
public readonly record struct RoughnessRange(double New, double Old);
