using EpaSharp.Model;

namespace EpaSharp.Studies.Design;

/// <summary>The lowest or highest of something over a run.</summary>
public readonly record struct WorstValue
{
    internal WorstValue(double value, string? id, double? hour)
    {
        Value = value;
        Id = id;
        Hour = hour;
    }

    /// <summary>NaN if there is none, as in a pipe that is always closed or a fire with no solution.</summary>
    public double Value { get; internal init; }

    /// <summary>Of the junction or pipe where it is; null if there is none.</summary>
    public string? Id { get; internal init; }

    /// <summary>When it first comes; null if there is no value, or if it is that of still water.</summary>
    public double? Hour { get; internal init; }

    internal void Deconstruct(out double value, out string? id, out double? hour)
    {
        value = Value;
        id = Id;
        hour = Hour;
    }
}

/// <summary>A junction's pressures with no fire, in m.</summary>
public sealed class JunctionPressures
{
    internal JunctionPressures(string id) => Id = id;

    /// <summary>Of the junction.</summary>
    public string Id { get; }

    /// <summary>Whether it draws water at any step that was judged.</summary>
    public bool IsCustomer { get; internal init; }

    /// <summary>At the step of greatest demand.</summary>
    public double AtPeak { get; internal init; }

    /// <summary>Of the run.</summary>
    public WorstValue Lowest { get; internal init; }

    /// <summary>Of the run.</summary>
    public WorstValue Highest { get; internal init; }

    /// <summary>What its pipes must take: the higher of the run's highest and that of still water, with full tanks.</summary>
    public WorstValue Static { get; internal init; }
}

/// <summary>A pipe's velocities with no fire, in m/s.</summary>
public sealed class PipeVelocities
{
    internal PipeVelocities(string id) => Id = id;

    /// <summary>Of the pipe.</summary>
    public string Id { get; }

    /// <summary>At the step of greatest demand.</summary>
    public double AtPeak { get; internal init; }

    /// <summary>Of the run.</summary>
    public WorstValue Highest { get; internal init; }
}

/// <summary>How a network fares in one fire, at the worst step for each figure.</summary>
public sealed class FireResult
{
    internal FireResult(ImmutableArray<string> hydrants) => Hydrants = hydrants;

    /// <summary>The IDs of the junctions whose hydrants run.</summary>
    public ImmutableArray<string> Hydrants { get; }

    /// <summary>Those IDs joined by +, as in <see cref="Finding.Fire"/>.</summary>
    public string Name => string.Join('+', Hydrants);

    /// <summary>The lowest among the hydrants, in m.</summary>
    public WorstValue ResidualPressure { get; internal init; }

    /// <summary>At any junction that is judged, in m.</summary>
    public WorstValue LowestPressure { get; internal init; }

    /// <summary>In m/s.</summary>
    public WorstValue HighestVelocity { get; internal init; }

    /// <summary>The L/s that each hydrant can draw with the fire pressure kept everywhere, up to 5,000; and the junction that limits it.</summary>
    public WorstValue AvailableFlow { get; internal init; }
}

/// <summary>What a network fails, and the pressures and velocities that show it. Lists are in the model's order.</summary>
public sealed class VerificationResult
{
    internal VerificationResult(Network model, DesignLimits limits)
    {
        Network = model;
        Limits = limits;
    }

    /// <summary>What was checked.</summary>
    public Network Network { get; }

    /// <summary>What it was held to, with the fires of a screening.</summary>
    public DesignLimits Limits { get; }

    /// <summary>Whether every finding is only advice.</summary>
    public bool HasPassed => !Findings.Any(finding => finding.IsFailure);

    /// <summary>Failures and advice.</summary>
    public ImmutableArray<Finding> Findings { get; internal init; }

    /// <summary>What was left unchecked, and what a longer run might show.</summary>
    public ImmutableArray<string> Warnings { get; internal init; }

    /// <summary>Over which the limits were held.</summary>
    public JudgedHours Hours { get; internal init; }

    /// <summary>The first hour of the greatest demand.</summary>
    public double PeakHour { get; internal init; }

    /// <summary>All of them.</summary>
    public ImmutableArray<JunctionPressures> Junctions { get; internal init; }

    /// <summary>All of them.</summary>
    public ImmutableArray<PipeVelocities> Pipes { get; internal init; }

    /// <summary>In the order of <see cref="DesignLimits.Fires"/>.</summary>
    public ImmutableArray<FireResult> Fires { get; internal init; }

    /// <summary>At how many steps each fire was tried.</summary>
    public int FireSteps { get; internal init; }

    /// <summary>False if a screening left steps out.</summary>
    public bool AreFiresAtEveryStep { get; internal init; }

    /// <summary>The greatest <see cref="JunctionPressures.Static"/>.</summary>
    public WorstValue HighestPressure => Junctions.Select(junction => junction.Static).MaxBy(each => each.Value);

    /// <summary>The lowest usual class, in bar, that takes that pressure; null if none does.</summary>
    public double? NeededClassBar => Serviceability.PressureClass.For(HighestPressure.Value);
}
