namespace EpaSharp.Studies.Geography;

/// <summary>
/// The way between a datum and WGS 84. A datum may have many shifts, each for an area: a point takes the first that covers it, as in PROJ.
/// Just outside its area a shift fades into the next, so that a model which lies across the edge is not torn there.
/// </summary>
/// <param name="local">Best first.</param>
/// <param name="elsewhere">For points that no other covers. If it is null, they are not moved.</param>
internal sealed class DatumShift(HelmertShift[] local, HelmertShift? elsewhere)
{
    /// <summary>About 2 km: several times the largest step between two shifts, so that the map never folds.</summary>
    private const double FadeDegrees = 0.02;

    /// <summary>A hundredth of a millimetre.</summary>
    private const double SettledDegrees = 1e-10;

    private const int MaxIterations = 30;

    public static DatumShift Unknown { get; } = new([], elsewhere: null);

    public bool IsKnown => elsewhere is not null || local.Length > 0;

    public bool IsKnownAt(GeoPoint point) =>
        elsewhere is not null || Array.Exists(local, shift => shift.Area.DegreesTo(point) == 0);

    public GeoPoint ToWgs84(GeoPoint point)
    {
        var (east, north) = At(point);
        return new GeoPoint(point.Lon + east, point.Lat + north);
    }

    public GeoPoint FromWgs84(GeoPoint point)
    {
        var found = point;
        for (int i = 0; i < MaxIterations; i++)
        {
            var (east, north) = At(found);
            var next = new GeoPoint(point.Lon - east, point.Lat - north);
            double change = Math.Abs(next.Lon - found.Lon) + Math.Abs(next.Lat - found.Lat);
            found = next;
            if (change < SettledDegrees)
                break;
        }
        return found;
    }

    private (double East, double North) At(GeoPoint point)
    {
        double east = 0;
        double north = 0;
        double shareLeft = 1;
        void Take(HelmertShift shift, double share)
        {
            var degrees = shift.At(point);
            east += share * degrees.East;
            north += share * degrees.North;
            shareLeft -= share;
        }

        foreach (var shift in local)
        {
            double weight = 1 - shift.Area.DegreesTo(point) / FadeDegrees;
            if (weight > 0)
                Take(shift, weight * shareLeft);
            if (shareLeft == 0)
                return (east, north);
        }
        if (elsewhere is not null)
            Take(elsewhere, shareLeft);
        return (east, north);
    }
}
