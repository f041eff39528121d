namespace EpaSharp.Studies.Geography;

/// <summary>EPSG Guidance Note 7-2, method 9820, by way of the sphere of equal area.</summary>
internal sealed class LambertAzimuthalEqualArea : ProjectionMethod
{
    private readonly Ellipsoid ellipsoid;
    private readonly double hemisphereArea;
    private readonly double radius;

    /// <summary>Of the origin's latitude on the sphere.</summary>
    private readonly (double Sin, double Cos) origin;

    /// <summary>D, which makes the scale at the origin the same in all directions.</summary>
    private readonly double stretch;

    public LambertAzimuthalEqualArea(Ellipsoid ellipsoid, ParameterReader given)
    {
        this.ellipsoid = ellipsoid;
        double latitude = given.Required(GridParameter.OriginLatitude);
        hemisphereArea = ellipsoid.ZoneArea(Math.PI / 2);
        radius = ellipsoid.SemiMajorAxis * Math.Sqrt(hemisphereArea / 2);
        origin = OnSphere(latitude);
        stretch = PolarStereographic.IsPole(latitude) ? 1 : ellipsoid.ParallelRadius(latitude) / (radius * origin.Cos);
    }

    public override (double East, double North) Forward(double longitude, double latitude)
    {
        var (sine, cosine) = OnSphere(latitude);
        double cosineOfArc = origin.Sin * sine + origin.Cos * cosine * Math.Cos(longitude);
        double scale = radius * Math.Sqrt(2 / (1 + cosineOfArc));
        double north = origin.Cos * sine - origin.Sin * cosine * Math.Cos(longitude);
        return (scale * stretch * cosine * Math.Sin(longitude), scale / stretch * north);
    }

    public override (double Longitude, double Latitude) Inverse(double east, double north)
    {
        double arc = 2 * Math.Asin(double.Hypot(east / stretch, north * stretch) / (2 * radius));
        double bearing = Math.Atan2(east / stretch, north * stretch);
        double northward = Math.Sin(arc) * Math.Cos(bearing);
        double authalic = Math.Asin(Math.Clamp(Math.Cos(arc) * origin.Sin + northward * origin.Cos, -1, 1));
        double longitude = Math.Atan2(
            Math.Sin(arc) * Math.Sin(bearing),
            origin.Cos * Math.Cos(arc) - origin.Sin * northward
        );
        return (longitude, ellipsoid.LatitudeOfAuthalic(authalic));
    }

    private (double Sin, double Cos) OnSphere(double latitude) =>
        Math.SinCos(Math.Asin(Math.Clamp(ellipsoid.ZoneArea(latitude) / hemisphereArea, -1, 1)));
}
