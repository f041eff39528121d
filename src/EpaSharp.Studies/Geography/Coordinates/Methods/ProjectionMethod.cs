namespace EpaSharp.Studies.Geography;

/// <summary>
/// The formulas of a map projection. Angles are in radians, longitudes count from the central meridian, and east and north are in
/// metres from the false origin. A point that it cannot map gives NaN.
/// </summary>
internal abstract class ProjectionMethod
{
    public abstract (double East, double North) Forward(double longitude, double latitude);

    public abstract (double Longitude, double Latitude) Inverse(double east, double north);

    /// <summary>The way back by Newton's method, for a grid of one country or city, starting from a latitude within it.</summary>
    protected (double Longitude, double Latitude) SolveForward(double east, double north, double latitude)
    {
        const int maxIterations = 20;
        const double settledMetres = 1e-6;
        const double step = 1e-7;
        double longitude = 0;
        for (int i = 0; i < maxIterations; i++)
        {
            var here = Forward(longitude, latitude);
            double missEast = east - here.East;
            double missNorth = north - here.North;
            if (double.Hypot(missEast, missNorth) < settledMetres)
                return (longitude, latitude);
            var toEast = Forward(longitude + step, latitude);
            var toNorth = Forward(longitude, latitude + step);
            var byLongitude = (East: toEast.East - here.East, North: toEast.North - here.North);
            var byLatitude = (East: toNorth.East - here.East, North: toNorth.North - here.North);
            double determinant = byLongitude.East * byLatitude.North - byLatitude.East * byLongitude.North;
            longitude += step * (missEast * byLatitude.North - missNorth * byLatitude.East) / determinant;
            latitude += step * (missNorth * byLongitude.East - missEast * byLongitude.North) / determinant;
        }
        return (double.NaN, double.NaN);
    }
}
