using System.Numerics;

namespace EpaSharp.Studies.Geography;

/// <summary>Madagascar's grid (EPSG Guidance Note 7-2, method 9813): a transverse Mercator of a sphere, bent by a cubic term.</summary>
internal sealed class LabordeObliqueMercator : ProjectionMethod
{
    private readonly Ellipsoid ellipsoid;
    private readonly double centre;
    private readonly double centreOnSphere;

    /// <summary>B: radians of longitude on the sphere for each on the ellipsoid.</summary>
    private readonly double stretch;

    private readonly double radius;
    private readonly double isometricOffset;
    private readonly Complex bend;

    public LabordeObliqueMercator(Ellipsoid ellipsoid, ParameterReader given)
    {
        this.ellipsoid = ellipsoid;
        centre = given.Required(GridParameter.OriginLatitude);
        double e2 = ellipsoid.EccentricitySquared;
        stretch = Math.Sqrt(1 + e2 * Math.Pow(Math.Cos(centre), 4) / (1 - e2));
        centreOnSphere = Math.Asin(Math.Sin(centre) / stretch);
        radius =
            given.Required(GridParameter.Scale)
            * Math.Sqrt(ellipsoid.NormalRadius(centre) * ellipsoid.MeridianRadius(centre));
        isometricOffset = Math.Asinh(Math.Tan(centreOnSphere)) - stretch * ellipsoid.IsometricLatitude(centre);
        double azimuth = given.Required(GridParameter.Azimuth);
        bend = new Complex(1 - Math.Cos(2 * azimuth), Math.Sin(2 * azimuth)) / 12;
    }

    public override (double East, double North) Forward(double longitude, double latitude)
    {
        double isometric = isometricOffset + stretch * ellipsoid.IsometricLatitude(latitude);
        var (sine, cosine) = Math.SinCos(stretch * longitude);
        var place = new Complex(
            Math.Atan2(Math.Sinh(isometric), cosine) - centreOnSphere,
            Math.Atanh(sine / Math.Cosh(isometric))
        );
        var onMap = radius * (place + bend * place * place * place);
        return (onMap.Imaginary, onMap.Real);
    }

    public override (double Longitude, double Latitude) Inverse(double east, double north) =>
        SolveForward(east, north, centre);
}
