namespace EpaSharp.Studies.Hazard;

/// <summary>The rasters of an earthquake that are not its <see cref="Shaking"/>.</summary>
/// <param name="Pga">It serves where the shaking gives no acceleration.</param>
/// <param name="Pgd">It serves where neither a pipe nor a zone gives a deformation.</param>
/// <param name="Vs30">It serves where no zone gives a speed.</param>
internal sealed record HazardRasters(HazardRaster? Pga = null, HazardRaster? Pgd = null, HazardRaster? Vs30 = null)
{
    public static readonly HazardRasters None = new HazardRasters();

    public bool IsEmpty => this == None;
}
