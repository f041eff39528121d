namespace EpaSharp.Studies.Geography;

/// <summary>With a scale at the pole or a parallel of true scale (EPSG Guidance Note 7-2, methods 9810 and 9829).</summary>
internal sealed class PolarStereographic : ProjectionMethod
{
    private readonly Ellipsoid ellipsoid;

    /// <summary>1 for the north pole, and −1 for the south.</summary>
    private readonly double pole;

    private readonly double equatorRadius;

    public PolarStereographic(Ellipsoid ellipsoid, ParameterReader given)
    {
        this.ellipsoid = ellipsoid;
        // GDAL writes the parallel of true scale as the latitude of origin.
        double parallel = given.Optional(GridParameter.FirstParallel) ?? given.Required(GridParameter.OriginLatitude);
        pole = Math.CopySign(1, parallel);
        if (IsPole(parallel))
        {
            double e = ellipsoid.Eccentricity;
            double scale = given.Optional(GridParameter.Scale) ?? 1;
            equatorRadius =
                2 * ellipsoid.SemiMajorAxis * scale / Math.Sqrt(Math.Pow(1 + e, 1 + e) * Math.Pow(1 - e, 1 - e));
        }
        else
        {
            equatorRadius =
                ellipsoid.ParallelRadius(parallel) * Math.Exp(ellipsoid.IsometricLatitude(Math.Abs(parallel)));
        }
    }

    public static bool IsPole(double latitude) => Math.PI / 2 - Math.Abs(latitude) < 1e-10;

    public override (double East, double North) Forward(double longitude, double latitude)
    {
        double radius = equatorRadius * Math.Exp(-pole * ellipsoid.IsometricLatitude(latitude));
        return (radius * Math.Sin(longitude), -pole * radius * Math.Cos(longitude));
    }

    public override (double Longitude, double Latitude) Inverse(double east, double north)
    {
        double isometric = -pole * Math.Log(double.Hypot(east, north) / equatorRadius);
        return (Math.Atan2(east, -pole * north), ellipsoid.LatitudeOfIsometric(isometric));
    }
}
