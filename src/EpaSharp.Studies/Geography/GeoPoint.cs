using EpaSharp.Text;

namespace EpaSharp.Studies.Geography;

/// <summary>A place on Earth, in WGS 84.</summary>
/// <param name="Lon">Longitude, in degrees east.</param>
/// <param name="Lat">Latitude, in degrees north.</param>
public readonly record struct GeoPoint(double Lon, double Lat)
{
    /// <summary>On a sphere of the Earth's mean radius, 6,371 km.</summary>
    private const double KmPerDegree = 6371 * Math.PI / 180;

    /// <summary>Longitudes may run from −180 to 180, or from 0 to 360.</summary>
    internal bool IsOnEarth => Math.Abs(Lat) <= 90 && Math.Abs(Lon) <= 360;

    internal string WhyNotOnEarth =>
        Invariant($"({Lon}, {Lat}) is not a longitude and latitude in degrees.")
        + (new GeoPoint(Lat, Lon).IsOnEarth ? " Are they swapped? Longitude comes first." : "");

    internal static void CheckOnEarth(IEnumerable<GeoPoint> points, string subject)
    {
        foreach (var point in points)
        {
            if (!point.IsOnEarth)
                throw new InputException($"{subject} cannot be used: {point.WhyNotOnEarth}");
        }
    }

    /// <summary>The same place, with its longitude written within 180° of another, so that lines across the 180th meridian stay short.</summary>
    internal GeoPoint Near(double longitude) => this with { Lon = Lon + 360 * Math.Round((longitude - Lon) / 360) };

    /// <summary>Kilometres east and north to another point, on a plane that fits halfway between them.</summary>
    internal (double East, double North) OffsetTo(GeoPoint other)
    {
        double degreesEast = Math.IEEERemainder(other.Lon - Lon, 360);
        double middleLatitude = double.DegreesToRadians((Lat + other.Lat) / 2);
        return (degreesEast * KmPerDegree * Math.Cos(middleLatitude), (other.Lat - Lat) * KmPerDegree);
    }

    /// <summary>To the nearest point of a line, or to a single point.</summary>
    internal double KilometresTo(ReadOnlySpan<GeoPoint> line)
    {
        var start = OffsetTo(line[0]);
        double nearest = double.Hypot(start.East, start.North);
        foreach (var point in line[1..])
        {
            var end = OffsetTo(point);
            nearest = Math.Min(nearest, DistanceToSegment(start, end));
            start = end;
        }
        return nearest;
    }

    /// <summary>From the origin of a plane.</summary>
    private static double DistanceToSegment((double X, double Y) a, (double X, double Y) b)
    {
        double lengthSquared = (b.X - a.X) * (b.X - a.X) + (b.Y - a.Y) * (b.Y - a.Y);
        double projected = a.X * (a.X - b.X) + a.Y * (a.Y - b.Y);
        double share = lengthSquared > 0 ? Math.Clamp(projected / lengthSquared, 0, 1) : 0;
        return double.Hypot(double.Lerp(a.X, b.X, share), double.Lerp(a.Y, b.Y, share));
    }
}
