namespace EpaSharp.Studies.Geography;

/// <summary>
/// EPSG Guidance Note 7-2, methods 9812 and 9815, whose letters the comments give. The ellipsoid is mapped on a sphere, and that
/// on a cylinder along the central line, with u along the line and v across it.
/// </summary>
internal sealed class HotineObliqueMercator : ProjectionMethod
{
    private readonly Ellipsoid ellipsoid;

    /// <summary>B: radians of longitude on the sphere for each on the ellipsoid.</summary>
    private readonly double stretch;

    /// <summary>A / B.</summary>
    private readonly double radius;

    /// <summary>ln H.</summary>
    private readonly double isometricOffset;

    /// <summary>On the sphere, from where the central line crosses the equator to the centre.</summary>
    private readonly double centreLongitude;

    /// <summary>Of γ0, the central line's azimuth at the equator.</summary>
    private readonly (double Sin, double Cos) skew;

    /// <summary>Of γc, the turn from u and v to north and east.</summary>
    private readonly (double Sin, double Cos) turn;

    /// <summary>The u of the false origin.</summary>
    private readonly double originAlong;

    public HotineObliqueMercator(Ellipsoid ellipsoid, ParameterReader given, bool countsFromCentre)
    {
        this.ellipsoid = ellipsoid;
        double latitude = given.Required(GridParameter.OriginLatitude);
        double azimuth = given.Required(GridParameter.Azimuth);
        double e2 = ellipsoid.EccentricitySquared;
        stretch = Math.Sqrt(1 + e2 * Math.Pow(Math.Cos(latitude), 4) / (1 - e2));
        double meanRadius = Math.Sqrt(ellipsoid.NormalRadius(latitude) * ellipsoid.MeridianRadius(latitude));
        radius = given.Required(GridParameter.Scale) * meanRadius;

        // D and G are the secant and the tangent of the centre's latitude on the sphere.
        double onSphere = Math.Asin(Math.Sin(latitude) / stretch);
        double secant = 1 / Math.Cos(onSphere);
        double tangent = Math.Tan(onSphere);
        isometricOffset = Math.Asinh(tangent) - stretch * ellipsoid.IsometricLatitude(latitude);
        skew = Math.SinCos(Math.Asin(Math.Sin(azimuth) / secant));
        turn = Math.SinCos(given.Optional(GridParameter.GridAngle) ?? azimuth);

        // These forms hold at an azimuth of 90° too, which Switzerland and Hungary use.
        double northward = Math.Abs(Math.Cos(azimuth));
        centreLongitude = Math.Atan2(tangent * Math.Sin(azimuth), secant * northward);
        originAlong = countsFromCentre ? radius * Math.Atan2(tangent, northward) : 0;
    }

    public override (double East, double North) Forward(double longitude, double latitude)
    {
        double isometric = isometricOffset + stretch * ellipsoid.IsometricLatitude(latitude);
        double tangent = Math.Sinh(isometric);
        var (sine, cosine) = Math.SinCos(stretch * longitude + centreLongitude);
        double across = radius * Math.Atanh((sine * skew.Cos - tangent * skew.Sin) / Math.Cosh(isometric));
        double along = radius * Math.Atan2(tangent * skew.Cos + sine * skew.Sin, cosine) - originAlong;
        return (across * turn.Cos + along * turn.Sin, along * turn.Cos - across * turn.Sin);
    }

    public override (double Longitude, double Latitude) Inverse(double east, double north)
    {
        double across = (east * turn.Cos - north * turn.Sin) / radius;
        double along = (north * turn.Cos + east * turn.Sin + originAlong) / radius;
        double tangent = Math.Sinh(across);
        var (sine, cosine) = Math.SinCos(along);
        double isometric = Math.Atanh((sine * skew.Cos - tangent * skew.Sin) / Math.Cosh(across));
        double longitude = Math.Atan2(tangent * skew.Cos + sine * skew.Sin, cosine) - centreLongitude;
        return (longitude / stretch, ellipsoid.LatitudeOfIsometric((isometric - isometricOffset) / stretch));
    }
}
