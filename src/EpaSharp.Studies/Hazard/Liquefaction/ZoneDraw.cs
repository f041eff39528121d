using EpaSharp.Studies.Geography;
using EpaSharp.Studies.MonteCarlo;

namespace EpaSharp.Studies.Hazard;

/// <summary>One realization's random number for every zone. Ground liquefies where its zone's number is below its own chance.</summary>
/// <param name="Bits">Random bits of the realization.</param>
internal readonly record struct ZoneDraw(ulong Bits)
{
    /// <summary>About 10 m, so that a zone keeps its key in another format or coordinate system, but for a rare rounding.</summary>
    private const double KeyStepsPerDegree = 1e4;

    /// <summary>
    /// A zone is known by its centre and size. Its place in the file would change when other features are added or skipped,
    /// and its name is often missing or shared. Stored results rely on this key.
    /// </summary>
    public static ulong KeyOf(MapFeature zone)
    {
        var centre = zone.Shape.Centroid;
        var box = zone.Shape.EnvelopeInternal;
        double[] degrees = [centre.X, centre.Y, box.Width, box.Height];
        var steps = degrees.Select(each => Invariant($"{(long)Math.Round(each * KeyStepsPerDegree)}"));
        return KeyedStream.KeyOf(string.Join(',', steps));
    }

    public bool Liquefies(ulong zoneKey, double chance) => new KeyedStream(Bits + zoneKey).Uniform() < chance;
}
