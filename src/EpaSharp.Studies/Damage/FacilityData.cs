using EpaSharp.Studies.Hazard;

namespace EpaSharp.Studies.Damage;

/// <summary>A tank, reservoir or pump that an earthquake may put out of service. It needs a named curve, or a median and a β.</summary>
/// <param name="Id">Its ID in the model.</param>
public sealed record FacilityData(string Id)
{
    /// <summary>The name of a Hazus curve, such as <c>tank-steel-anchored</c> or <c>pump-unanchored</c>.</summary>
    public string? Fragility { get; init; }

    /// <summary>The peak ground acceleration in g at which it fails half the time, in place of the named curve's.</summary>
    public double? Median { get; init; }

    /// <summary>The standard deviation of the logarithm of its capacity, in place of the named curve's.</summary>
    public double? Beta { get; init; }

    /// <summary>Pumps of one station fail together. If null, those that join the same two nodes do.</summary>
    public string? Station { get; init; }

    /// <summary>Its own peak ground acceleration in g, in place of the earthquake's.</summary>
    public double? Pga { get; init; }

    /// <summary>Multiplies the median of its curve, as strengthening does.</summary>
    public double? MedianFactor { get; init; }

    /// <summary>The chance that a pump loses the grid's power. With this or <see cref="HasGenerator"/>, it may go without a curve.</summary>
    public double? PowerLossProbability { get; init; }

    /// <summary>Whether a pump keeps running when the grid's power is lost.</summary>
    public bool HasGenerator { get; init; }

    /// <summary>For a retrofit: the name of its curve once it is anchored or secured.</summary>
    public string? StrengthenedFragility { get; init; }

    /// <summary>For a retrofit: its median in g once it is anchored or secured.</summary>
    public double? StrengthenedMedian { get; init; }

    /// <summary>For a retrofit: its β once it is anchored or secured.</summary>
    public double? StrengthenedBeta { get; init; }

    /// <summary>For a retrofit: what it costs to anchor the tank, or to secure the pump's whole station.</summary>
    public double? Cost { get; init; }

    /// <summary>For a retrofit: what a generator for the pump's whole station costs.</summary>
    public double? GeneratorCost { get; init; }

    internal bool HasCurve => this is not { Fragility: null, Median: null, Beta: null };

    internal bool HasStrengthenedCurve =>
        this is not { StrengthenedFragility: null, StrengthenedMedian: null, StrengthenedBeta: null };

    /// <summary>Whether it is a pump that no shaking harms, and that is listed for its power.</summary>
    internal bool IsOfPowerAlone => !HasCurve && (PowerLossProbability is not null || HasGenerator);

    /// <summary>Whether it has the curve that was given for all that are not listed.</summary>
    internal bool IsDefault { get; init; }

    internal Origin Origin { get; init; }
}
