using NetTopologySuite.Geometries;

namespace EpaSharp.Studies.Geography;

/// <summary>Lets plane geometry work across the 180th meridian, by writing longitudes on past it.</summary>
internal static class Antimeridian
{
    /// <summary>In degrees. A part that is narrower than this across the meridian is not meant to go round the Earth the other way.</summary>
    private const double WidestPart = 60;

    /// <summary>What to add to a longitude to find it among shapes, which may each be written east or west of the meridian.</summary>
    public static ReadOnlySpan<double> Turns => [0, -360, 360];

    /// <summary>Undoes a jump from 180° to −180° within a part. Parts that were cut at the meridian stay as they are.</summary>
    public static Geometry Unwrap(Geometry shape)
    {
        if (shape.EnvelopeInternal.Width <= 360 - WidestPart)
            return shape;
        var copy = shape.Copy();
        for (int i = 0; i < copy.NumGeometries; i++)
        {
            var part = copy.GetGeometryN(i);
            if (part.EnvelopeInternal.Width <= 360 - WidestPart)
                continue;
            var across = Extent.Of(Array.ConvertAll(part.Coordinates, point => new GeoPoint(point.X, point.Y)));
            if (across.East - across.West is > 0 and < WidestPart)
                part.Apply(new Unwrapper(across.West));
        }
        copy.GeometryChanged();
        return copy;
    }

    private sealed class Unwrapper(double west) : ICoordinateSequenceFilter
    {
        public bool Done => false;

        public bool GeometryChanged => true;

        public void Filter(CoordinateSequence seq, int i) =>
            seq.SetX(i, new GeoPoint(seq.GetX(i), seq.GetY(i)).Near(west).Lon);
    }
}
