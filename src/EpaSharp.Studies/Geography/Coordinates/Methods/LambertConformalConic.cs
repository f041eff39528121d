namespace EpaSharp.Studies.Geography;

/// <summary>With one standard parallel or two, and a scale (EPSG Guidance Note 7-2, methods 9801, 9802 and 1051). ProjNET takes no scale.</summary>
internal sealed class LambertConformalConic : ProjectionMethod
{
    /// <summary>In radians: two parallels that are closer are one.</summary>
    private const double SameParallel = 1e-9;

    private readonly Ellipsoid ellipsoid;

    /// <summary>n: the angle between meridians on the map, for each radian of longitude. It is negative in the south, and so are the radii.</summary>
    private readonly double cone;

    private readonly double equatorRadius;
    private readonly double originRadius;

    public LambertConformalConic(Ellipsoid ellipsoid, ParameterReader given, bool needsTwoParallels)
    {
        this.ellipsoid = ellipsoid;
        double origin = given.Required(GridParameter.OriginLatitude);
        if (needsTwoParallels)
            given.Required(GridParameter.SecondParallel);
        double? secondGiven = given.Optional(GridParameter.SecondParallel);
        double first = secondGiven is null
            ? given.Optional(GridParameter.FirstParallel) ?? origin
            : given.Required(GridParameter.FirstParallel);
        double second = secondGiven ?? first;
        double firstIsometric = ellipsoid.IsometricLatitude(first);
        cone =
            Math.Abs(first - second) < SameParallel
                ? Math.Sin(first)
                : Math.Log(ellipsoid.ParallelRadius(first) / ellipsoid.ParallelRadius(second))
                    / (ellipsoid.IsometricLatitude(second) - firstIsometric);
        double scale = given.Optional(GridParameter.Scale) ?? 1;
        equatorRadius = scale * ellipsoid.ParallelRadius(first) / cone * Math.Exp(cone * firstIsometric);
        originRadius = RadiusAt(origin);
    }

    public override (double East, double North) Forward(double longitude, double latitude)
    {
        double radius = RadiusAt(latitude);
        var (sine, cosine) = Math.SinCos(cone * longitude);
        return (radius * sine, originRadius - radius * cosine);
    }

    public override (double Longitude, double Latitude) Inverse(double east, double north)
    {
        double across = east / equatorRadius;
        double down = (originRadius - north) / equatorRadius;
        double isometric = -Math.Log(double.Hypot(across, down)) / cone;
        return (Math.Atan2(across, down) / cone, ellipsoid.LatitudeOfIsometric(isometric));
    }

    private double RadiusAt(double latitude) =>
        PolarStereographic.IsPole(latitude) && latitude * cone > 0
            ? 0
            : equatorRadius * Math.Exp(-cone * ellipsoid.IsometricLatitude(latitude));
}
