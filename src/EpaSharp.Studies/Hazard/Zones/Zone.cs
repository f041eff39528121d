using EpaSharp.Studies.Geography;
using EpaSharp.Text;

namespace EpaSharp.Studies.Hazard;

/// <summary>A part of the map where the ground matters: a <see cref="GroundZone"/> or a <see cref="SurfaceFault"/>.</summary>
public abstract record Zone
{
    private protected Zone(MapFeature feature) => Feature = feature;

    internal MapFeature Feature { get; }

    /// <exception cref="InputException">It has no value at all, or an impossible one.</exception>
    internal abstract void Check();

    private protected void CheckRange(string name, double? value, double min, double max)
    {
        if (value is { } number && !(number >= min && number <= max))
            throw Feature.Error(Invariant($"its {name} is {number}, and must be from {min} to {max}. Check its unit."));
    }
}
