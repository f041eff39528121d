using ProjNet.CoordinateSystems;
using ProjNet.CoordinateSystems.Transformations;

namespace EpaSharp.Studies.Geography;

/// <summary>The methods in which ProjNET agrees with PROJ. It is given the bare projection: units, origins and datums are dealt with here.</summary>
internal sealed class ProjNetMethod : ProjectionMethod
{
    private readonly MathTransform forward;
    private readonly MathTransform inverse;

    private ProjNetMethod(
        string method,
        Ellipsoid ellipsoid,
        double latitude,
        double scale,
        params ProjectionParameter[] others
    )
    {
        var factory = new CoordinateSystemFactory();
        var figure = factory.CreateEllipsoid(
            method,
            ellipsoid.SemiMajorAxis,
            ellipsoid.SemiMinorAxis,
            LinearUnit.Metre
        );
        var datum = factory.CreateHorizontalDatum(method, DatumType.HD_Other, figure, toWgs84: null);
        var east = new AxisInfo("East", AxisOrientationEnum.East);
        var north = new AxisInfo("North", AxisOrientationEnum.North);
        var degrees = factory.CreateGeographicCoordinateSystem(
            method,
            AngularUnit.Degrees,
            datum,
            PrimeMeridian.Greenwich,
            east,
            north
        );
        List<ProjectionParameter> parameters =
        [
            Angle("latitude_of_origin", latitude),
            Angle("central_meridian", 0),
            new ProjectionParameter("scale_factor", scale),
            new ProjectionParameter("false_easting", 0),
            new ProjectionParameter("false_northing", 0),
            .. others,
        ];
        var projection = factory.CreateProjection(method, method, parameters);
        var metres = factory.CreateProjectedCoordinateSystem(
            method,
            degrees,
            projection,
            LinearUnit.Metre,
            east,
            north
        );
        var transformations = new CoordinateTransformationFactory();
        forward = transformations.CreateFromCoordinateSystems(degrees, metres).MathTransform;
        inverse = transformations.CreateFromCoordinateSystems(metres, degrees).MathTransform;
    }

    public static ProjNetMethod Albers(Ellipsoid ellipsoid, ParameterReader given) =>
        new(
            "albers",
            ellipsoid,
            given.Required(GridParameter.OriginLatitude),
            scale: 1,
            Angle("standard_parallel_1", given.Required(GridParameter.FirstParallel)),
            Angle("standard_parallel_2", given.Required(GridParameter.SecondParallel))
        );

    /// <summary>With one standard parallel or two (EPSG methods 9801, 9802 and 1051). ProjNET takes no scale, so the ellipsoid is scaled.</summary>
    public static ProjNetMethod Lambert(Ellipsoid ellipsoid, ParameterReader given, bool needsTwoParallels)
    {
        double origin = given.Required(GridParameter.OriginLatitude);
        double? second = needsTwoParallels
            ? given.Required(GridParameter.SecondParallel)
            : given.Optional(GridParameter.SecondParallel);
        double first = second is null
            ? given.Optional(GridParameter.FirstParallel) ?? origin
            : given.Required(GridParameter.FirstParallel);
        double scale = given.Optional(GridParameter.Scale) ?? 1;
        return new ProjNetMethod(
            "lambert_conformal_conic_2sp",
            new Ellipsoid(scale * ellipsoid.SemiMajorAxis, ellipsoid.InverseFlattening),
            origin,
            scale: 1,
            Angle("standard_parallel_1", first),
            Angle("standard_parallel_2", second ?? first)
        );
    }

    /// <summary>With a scale at the equator or a parallel of true scale (EPSG methods 9804 and 9805). On a sphere it is Web Mercator.</summary>
    public static ProjNetMethod Mercator(Ellipsoid ellipsoid, ParameterReader given)
    {
        double scale = given.Optional(GridParameter.FirstParallel) is { } parallel
            ? ellipsoid.ParallelRadius(parallel) / ellipsoid.SemiMajorAxis
            : given.Optional(GridParameter.Scale) ?? 1;
        return new ProjNetMethod("mercator_1sp", ellipsoid, latitude: 0, scale);
    }

    public static ProjNetMethod Cassini(Ellipsoid ellipsoid, ParameterReader given) =>
        new("cassini_soldner", ellipsoid, given.Required(GridParameter.OriginLatitude), scale: 1);

    public static ProjNetMethod Polyconic(Ellipsoid ellipsoid, ParameterReader given) =>
        new("polyconic", ellipsoid, given.Required(GridParameter.OriginLatitude), scale: 1);

    public static ProjNetMethod ObliqueStereographic(Ellipsoid ellipsoid, ParameterReader given) =>
        new(
            "oblique_stereographic",
            ellipsoid,
            given.Required(GridParameter.OriginLatitude),
            given.Required(GridParameter.Scale)
        );

    public static ProjNetMethod Krovak(Ellipsoid ellipsoid, ParameterReader given) =>
        new(
            "krovak",
            ellipsoid,
            given.Required(GridParameter.OriginLatitude),
            given.Required(GridParameter.Scale),
            Angle("azimuth", given.Required(GridParameter.Azimuth)),
            Angle("pseudo_standard_parallel_1", given.Required(GridParameter.FirstParallel))
        );

    public override (double East, double North) Forward(double longitude, double latitude) =>
        Transform(forward, double.RadiansToDegrees(longitude), double.RadiansToDegrees(latitude));

    public override (double Longitude, double Latitude) Inverse(double east, double north)
    {
        var (longitude, latitude) = Transform(inverse, east, north);
        return (double.DegreesToRadians(longitude), double.DegreesToRadians(latitude));
    }

    private static ProjectionParameter Angle(string name, double radians) =>
        new(name, double.RadiansToDegrees(radians));

    private static (double, double) Transform(MathTransform transform, double x, double y)
    {
        try
        {
            return transform.Transform(x, y);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // It throws several kinds of exception, the plain one too, for a point that is off the map.
            return (double.NaN, double.NaN);
        }
    }
}
