namespace EpaSharp.Studies.Geography;

/// <summary>A plane at a city's own height (EPSG Guidance Note 7-2, method 1052).</summary>
internal sealed class ColombiaUrban(Ellipsoid ellipsoid, ParameterReader given) : ProjectionMethod
{
    private readonly double origin = given.Required(GridParameter.OriginLatitude);
    private readonly double height = given.Required(GridParameter.Height);

    public override (double East, double North) Forward(double longitude, double latitude)
    {
        double normalRadius = ellipsoid.NormalRadius(origin);
        double alongParallel = ellipsoid.ParallelRadius(latitude) * longitude;
        double alongMeridian = ellipsoid.MeridianRadius(origin) * (latitude - origin);
        double curveOfParallel = Math.Tan(origin) * alongParallel * alongParallel / (2 * normalRadius);
        double northScale = 1 + height / ellipsoid.MeridianRadius((origin + latitude) / 2);
        return ((1 + height / normalRadius) * alongParallel, northScale * (alongMeridian + curveOfParallel));
    }

    public override (double Longitude, double Latitude) Inverse(double east, double north) =>
        SolveForward(east, north, origin);
}
