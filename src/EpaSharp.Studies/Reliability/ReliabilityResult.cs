using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Quake;

namespace EpaSharp.Studies.Reliability;

/// <summary>What a <see cref="ReliabilityStudy"/> found.</summary>
public sealed class ReliabilityResult
{
    internal ReliabilityResult(
        QuakeSettings quake,
        ReliabilitySettings settings,
        ImmutableArray<JunctionReliability> junctions
    )
    {
        Quake = quake;
        Settings = settings;
        Junctions = junctions;
        WeakestFirst =
        [
            .. junctions.Where(junction => junction.DemandLitresPerSecond > 0).OrderBy(junction => junction.Beta),
        ];
    }

    /// <summary>Those of the study, with <see cref="ReliabilitySettings.IsPressureDriven"/> decided.</summary>
    public ReliabilitySettings Settings { get; }

    /// <summary>Every junction, in the model's order.</summary>
    public ImmutableArray<JunctionReliability> Junctions { get; }

    /// <summary>Every pipe, in the model's order.</summary>
    public ImmutableArray<PipeLeak> Pipes { get; internal init; }

    /// <summary>Of the junctions with a demand, the one with the lowest β, which is the system's.</summary>
    public JunctionReliability Weakest => WeakestFirst[0];

    /// <summary>The junctions' chances of keeping their pressure, weighted by demand.</summary>
    public double MeanReliability =>
        WeakestFirst.Sum(junction => junction.DemandLitresPerSecond * junction.Reliability.Mean)
        / Junctions.Sum(junction => junction.DemandLitresPerSecond);

    /// <summary>The size of the sample, which under FOSM is only its check.</summary>
    public int Realizations { get; internal init; }

    /// <summary>The realizations that have no solution, and enter no mean.</summary>
    public int Failed { get; internal init; }

    /// <summary>Whether the sample bears out the first-order results; null under Monte Carlo.</summary>
    public bool? FosmAgreesWithSample { get; internal init; }

    /// <summary>What a reader of these results should know.</summary>
    public ImmutableArray<string> Warnings { get; internal init; }

    /// <summary>The junctions with a demand, by rising β.</summary>
    internal ImmutableArray<JunctionReliability> WeakestFirst { get; }

    internal QuakeSettings Quake { get; }

    internal bool IsDamageRandom { get; init; }
}

/// <summary>The pressure at one junction under random leaks. Pressures are in metres.</summary>
public sealed record JunctionReliability
{
    internal JunctionReliability(string id) => Id = id;

    /// <summary>Its ID in the model.</summary>
    public string Id { get; }

    /// <summary>The mean of its pressure.</summary>
    public double MeanPressure { get; internal init; }

    /// <summary>The standard deviation of its pressure.</summary>
    public double PressureDeviation { get; internal init; }

    /// <summary>The mean pressure above the minimum, in deviations; ±9999 where the pressure does not vary.</summary>
    public double Beta { get; internal init; }

    /// <summary>
    /// The chance that it keeps the minimum pressure. Under FOSM this is Φ(β), and the ends of the interval are NaN.
    /// </summary>
    public Estimate Reliability { get; internal init; }

    /// <summary>The share of the sample in which it keeps that pressure.</summary>
    public double SampleReliability { get; internal init; }

    /// <summary>In L/s, when the earthquake strikes.</summary>
    public double DemandLitresPerSecond { get; internal init; }

    /// <summary>Its pressure with no damage.</summary>
    public double IntactPressure { get; internal init; }
}

/// <summary>The random leak of one pipe. Its area is a share of the pipe's cross-section.</summary>
public sealed record PipeLeak
{
    internal PipeLeak(string id) => Id = id;

    /// <summary>Its ID in the model.</summary>
    public string Id { get; }

    /// <summary>The chance of light damage.</summary>
    public double LightProbability { get; internal init; }

    /// <summary>The chance of serious damage.</summary>
    public double SeriousProbability { get; internal init; }

    /// <summary>The mean of the share.</summary>
    public double MeanAreaShare { get; internal init; }

    /// <summary>The standard deviation of the share.</summary>
    public double AreaShareDeviation { get; internal init; }

    /// <summary>The slope of the weakest junction's pressure by the share, in metres; null under Monte Carlo.</summary>
    public double? WeakestSensitivity { get; internal init; }
}
