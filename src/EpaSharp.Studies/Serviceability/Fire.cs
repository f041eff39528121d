using EpaSharp.Hydraulics;

namespace EpaSharp.Studies.Serviceability;

/// <summary>A fire, in the solver's numbering and units.</summary>
/// <param name="Junction">Where its hydrant is.</param>
/// <param name="Flow">In cfs: what it wants.</param>
/// <param name="Start">In seconds after the earthquake.</param>
/// <param name="Volume">In ft³: what puts it out. Infinite if it burns on.</param>
internal readonly record struct Fire(int Junction, double Flow, long Start, double Volume)
{
    public bool IsEndless => double.IsPositiveInfinity(Volume);

    /// <summary>In ft³: what it has had by so many seconds after the earthquake, if it always got its full flow.</summary>
    public double MostBy(long time) => Math.Min(Volume, Flow * Math.Max(0, time - Start));
}

/// <summary>The fires that follow every realization of an earthquake.</summary>
/// <param name="All">At least one. Several may be at one junction.</param>
/// <param name="FullPressure">In ft: from this pressure up, a hydrant gives all that is wanted.</param>
internal sealed record FireList(Fire[] All, double FullPressure)
{
    public Hydrants Hydrants { get; } = new([.. All.Select(fire => fire.Junction).Distinct()], FullPressure);
}
