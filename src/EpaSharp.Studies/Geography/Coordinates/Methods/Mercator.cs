namespace EpaSharp.Studies.Geography;

/// <summary>With a scale at the equator or a parallel of true scale (EPSG Guidance Note 7-2, methods 9804 and 9805). On a sphere it is Web Mercator.</summary>
internal sealed class Mercator(Ellipsoid ellipsoid, ParameterReader given) : ProjectionMethod
{
    private readonly double radius = given.Optional(GridParameter.FirstParallel) is { } parallel
        ? ellipsoid.ParallelRadius(parallel)
        : ellipsoid.SemiMajorAxis * (given.Optional(GridParameter.Scale) ?? 1);

    public override (double East, double North) Forward(double longitude, double latitude) =>
        (radius * longitude, radius * ellipsoid.IsometricLatitude(latitude));

    public override (double Longitude, double Latitude) Inverse(double east, double north) =>
        (east / radius, ellipsoid.LatitudeOfIsometric(north / radius));
}
