using EpaSharp.Studies.Hazard;

namespace EpaSharp.Studies.Ageing;

/// <summary>How a pipe's velocities stand to the study's limits.</summary>
public enum VelocityStatus
{
    /// <summary>Within them in every year.</summary>
    Ok,

    /// <summary>In some year it never reaches the minimum.</summary>
    TooSlow,

    /// <summary>In some year it passes the maximum.</summary>
    TooFast,
}

/// <summary>A pipe through the years and in a surge. Velocities are in m/s.</summary>
public sealed record AgedPipe
{
    internal AgedPipe(string id) => Id = id;

    /// <summary>Its ID in the model.</summary>
    public string Id { get; }

    /// <summary>What it was taken to be made of.</summary>
    public PipeMaterial Material { get; internal init; }

    /// <summary>By year: the highest of the run.</summary>
    public ImmutableArray<double> Velocities { get; internal init; }

    /// <summary>How those stand to the limits.</summary>
    public VelocityStatus VelocityStatus { get; internal init; }

    /// <summary>Of a pressure wave, by Allievi's formula.</summary>
    public double WaveSpeed { get; internal init; }

    /// <summary>In metres: Joukowsky's, for an instant closure at its highest velocity.</summary>
    public double Surge { get; internal init; }

    /// <summary>Its pressure class in bar, if that is known.</summary>
    public double? PressureClassBar { get; internal init; }

    /// <summary>
    /// The lowest usual class that takes its surge on top of its highest static pressure; null if none does.
    /// </summary>
    public double? NeededClassBar { get; internal init; }
}
