namespace EpaSharp.Studies.Geography;

/// <summary>
/// The figure of the Earth that a datum uses. Lengths are in metres and latitudes in radians.
/// Equations are numbered as in Snyder, Map Projections: A Working Manual (1987).
/// </summary>
internal sealed class Ellipsoid
{
    /// <param name="semiMajorAxis">The radius of the equator.</param>
    /// <param name="inverseFlattening">0 for a sphere.</param>
    public Ellipsoid(double semiMajorAxis, double inverseFlattening)
    {
        SemiMajorAxis = semiMajorAxis;
        InverseFlattening = inverseFlattening;
        Flattening = inverseFlattening == 0 ? 0 : 1 / inverseFlattening;
        EccentricitySquared = Flattening * (2 - Flattening);
        Eccentricity = Math.Sqrt(EccentricitySquared);
    }

    public static Ellipsoid Wgs84 { get; } = new(6378137, 298.257223563);

    public double SemiMajorAxis { get; }

    public double InverseFlattening { get; }

    public double Flattening { get; }

    public double EccentricitySquared { get; }

    public double Eccentricity { get; }

    public double SemiMinorAxis => SemiMajorAxis * (1 - Flattening);

    public bool IsSphere => Flattening == 0;

    public bool IsWithin(double metres, Ellipsoid other) =>
        Math.Abs(SemiMajorAxis - other.SemiMajorAxis) <= metres
        && Math.Abs(SemiMinorAxis - other.SemiMinorAxis) <= metres;

    /// <summary>The radius of curvature from east to west, ν (4-20).</summary>
    public double NormalRadius(double latitude)
    {
        double sine = Math.Sin(latitude);
        return SemiMajorAxis / Math.Sqrt(1 - EccentricitySquared * sine * sine);
    }

    /// <summary>The radius of curvature from north to south, ρ (4-18).</summary>
    public double MeridianRadius(double latitude) =>
        Math.Pow(NormalRadius(latitude), 3) * (1 - EccentricitySquared) / (SemiMajorAxis * SemiMajorAxis);

    public double ParallelRadius(double latitude) => NormalRadius(latitude) * Math.Cos(latitude);

    /// <summary>ψ (3-7), on which every conformal projection is built. Snyder's t is exp(−ψ).</summary>
    public double IsometricLatitude(double latitude) =>
        Math.Asinh(Math.Tan(latitude)) - Eccentricity * Math.Atanh(Eccentricity * Math.Sin(latitude));

    /// <summary>By the series in the conformal latitude (3-5).</summary>
    public double LatitudeOfIsometric(double isometric)
    {
        double conformal = Math.Atan(Math.Sinh(isometric));
        double e2 = EccentricitySquared;
        double e4 = e2 * e2;
        double e6 = e4 * e2;
        double e8 = e4 * e4;
        return conformal
            + (e2 / 2 + 5 * e4 / 24 + e6 / 12 + 13 * e8 / 360) * Math.Sin(2 * conformal)
            + (7 * e4 / 48 + 29 * e6 / 240 + 811 * e8 / 11520) * Math.Sin(4 * conformal)
            + (7 * e6 / 120 + 81 * e8 / 1120) * Math.Sin(6 * conformal)
            + 4279 * e8 / 161280 * Math.Sin(8 * conformal);
    }

    /// <summary>q (3-12): the area between the equator and a parallel, over πa².</summary>
    public double ZoneArea(double latitude)
    {
        double sine = Math.Sin(latitude);
        if (IsSphere)
            return 2 * sine;
        double sum = sine / (1 - EccentricitySquared * sine * sine) + Math.Atanh(Eccentricity * sine) / Eccentricity;
        return (1 - EccentricitySquared) * sum;
    }

    /// <summary>From the latitude on the sphere of equal area, by the series 3-18.</summary>
    public double LatitudeOfAuthalic(double authalic)
    {
        double e2 = EccentricitySquared;
        double e4 = e2 * e2;
        double e6 = e4 * e2;
        return authalic
            + (e2 / 3 + 31 * e4 / 180 + 517 * e6 / 5040) * Math.Sin(2 * authalic)
            + (23 * e4 / 360 + 251 * e6 / 3780) * Math.Sin(4 * authalic)
            + 761 * e6 / 45360 * Math.Sin(6 * authalic);
    }

    /// <summary>Of a point on the surface, from the Earth's centre.</summary>
    public (double X, double Y, double Z) Geocentric(GeoPoint point)
    {
        double latitude = double.DegreesToRadians(point.Lat);
        var (sinLon, cosLon) = Math.SinCos(double.DegreesToRadians(point.Lon));
        double radius = NormalRadius(latitude);
        double fromAxis = radius * Math.Cos(latitude);
        return (fromAxis * cosLon, fromAxis * sinLon, radius * (1 - EccentricitySquared) * Math.Sin(latitude));
    }

    /// <summary>By Bowring's formula (EPSG Guidance Note 7-2, method 9602). The height is dropped.</summary>
    public GeoPoint Geographic(double x, double y, double z)
    {
        double fromAxis = Math.Sqrt(x * x + y * y);
        var (sine, cosine) = Math.SinCos(Math.Atan2(z * SemiMajorAxis, fromAxis * SemiMinorAxis));
        double rise = z + EccentricitySquared / (1 - EccentricitySquared) * SemiMinorAxis * sine * sine * sine;
        double run = fromAxis - EccentricitySquared * SemiMajorAxis * cosine * cosine * cosine;
        return new GeoPoint(double.RadiansToDegrees(Math.Atan2(y, x)), double.RadiansToDegrees(Math.Atan2(rise, run)));
    }
}
