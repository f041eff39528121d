using EpaSharp.Studies.Hazard;

namespace EpaSharp.Studies.Quake;

/// <summary>
/// A fire that follows the earthquake, and draws water from a hydrant. The hydrant gives all that is wanted from
/// <see cref="QuakeSettings.FirePressure"/> up, and below that a share that goes as the square root of its pressure.
/// </summary>
/// <param name="Id">The ID of the hydrant's junction. Several fires may share one.</param>
/// <param name="FlowLitresPerSecond">What it wants.</param>
public sealed record FireData(string Id, double FlowLitresPerSecond)
{
    /// <summary>When it starts to draw, in hours after the earthquake.</summary>
    public double StartHour { get; init; }

    /// <summary>The water that puts it out. If null, it draws for as long as the study runs.</summary>
    public double? VolumeCubicMetres { get; init; }

    /// <summary>What results call it, beside its junction.</summary>
    public string? Name { get; init; }

    internal Origin Origin { get; init; }

    internal string Label => Name is null ? Id : $"{Name} ({Id})";
}
