namespace EpaSharp.Studies.Hazard;

/// <summary>
/// Shaking that differs from place to place: a <see cref="Rupture"/>, a <see cref="ShakeMap"/> or
/// <see cref="GroundMotionFields"/>.
/// </summary>
public abstract class Shaking
{
    private protected Shaking() { }

    /// <summary>What it is, in a few words for a reader of the results.</summary>
    public abstract string Description { get; }

    /// <summary>The number of events that it holds, if it is a set of them.</summary>
    internal virtual int? Events => null;

    /// <summary>The magnitude of its earthquake, if it states one.</summary>
    internal virtual double? StatedMagnitude => null;

    /// <exception cref="Text.InputException">A site lies outside it.</exception>
    internal abstract ShakingField At(Sites sites, Coefficients coefficients);
}
