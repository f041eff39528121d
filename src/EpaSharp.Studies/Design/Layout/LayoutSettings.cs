using EpaSharp.Studies.Reliability;

namespace EpaSharp.Studies.Design;

/// <summary>The pipes that may be built, their sizes, and the reliability to reach.</summary>
public sealed record LayoutSettings
{
    /// <summary>The reliability index β that every junction with a demand must reach.</summary>
    public required double TargetBeta { get; init; }

    /// <summary>
    /// What the answer for the target β is chosen by. If null, Monte Carlo, or FOSM where the leaks are as published.
    /// </summary>
    public ReliabilityMethod? TargetMethod { get; init; }

    /// <summary>In any order.</summary>
    public required ImmutableArray<PipeSize> Sizes { get; init; }

    /// <summary>The IDs of the pipes that may be built; the others exist already. Every pipe if null.</summary>
    public ImmutableArray<string>? Candidates { get; init; }

    /// <summary>In m/s: the low end of the economical range. A pipe that stays below it gets a warning.</summary>
    public double MinVelocity { get; init; } = DesignLimits.Recommended.MinVelocity;

    /// <summary>In m/s, at every step.</summary>
    public double MaxVelocity { get; init; } = DesignLimits.Recommended.MaxVelocity;

    /// <summary>What β is measured against. Its method must be FOSM, by which all designs are first rated.</summary>
    public ReliabilitySettings Reliability { get; init; } = new();

    /// <summary>The one hour of the model's run to size for and to strike at; every step if null.</summary>
    public double? Hour { get; init; }

    /// <summary>Multiplies the length of the search, where there are too many layouts to try them all.</summary>
    public double Effort { get; init; } = 1;
}
