namespace EpaSharp.Studies.Geography;

/// <summary>One way from a datum to WGS 84: Helmert's seven parameters (EPSG Guidance Note 7-2, method 9606).</summary>
/// <param name="ellipsoid">The datum's.</param>
/// <param name="parameters">
/// As TOWGS84 has them: three translations in metres, three rotations of the position vector in seconds of arc, and the
/// change of scale in parts per million.
/// </param>
internal sealed class HelmertShift(Ellipsoid ellipsoid, double[] parameters)
{
    public const int ParameterCount = 7;

    private const double SecondsPerDegree = 3600;
    private const double RadiansPerSecond = Math.PI / 180 / SecondsPerDegree;

    /// <summary>GRS 80 differs from WGS 84 by a tenth of a millimetre.</summary>
    private readonly bool movesNothing =
        Array.TrueForAll(parameters, value => value == 0) && ellipsoid.IsWithin(1e-3, Ellipsoid.Wgs84);

    /// <summary>Where it holds.</summary>
    public Extent Area { get; init; } = Extent.World;

    /// <summary>In seconds of arc, added first. A few old datums are tied to their successors so.</summary>
    public (double East, double North) Offset { get; init; }

    /// <summary>The degrees to add to a point of the datum.</summary>
    public (double East, double North) At(GeoPoint point)
    {
        var moved = new GeoPoint(
            point.Lon + Offset.East / SecondsPerDegree,
            point.Lat + Offset.North / SecondsPerDegree
        );
        if (!movesNothing)
            moved = Transform(moved);
        return (Math.IEEERemainder(moved.Lon - point.Lon, 360), moved.Lat - point.Lat);
    }

    private GeoPoint Transform(GeoPoint point)
    {
        var (x, y, z) = ellipsoid.Geocentric(point);
        double aboutX = parameters[3] * RadiansPerSecond;
        double aboutY = parameters[4] * RadiansPerSecond;
        double aboutZ = parameters[5] * RadiansPerSecond;
        double scale = 1 + parameters[6] * 1e-6;
        return Ellipsoid.Wgs84.Geographic(
            parameters[0] + scale * (x - aboutZ * y + aboutY * z),
            parameters[1] + scale * (aboutZ * x + y - aboutX * z),
            parameters[2] + scale * (-aboutY * x + aboutX * y + z)
        );
    }
}
