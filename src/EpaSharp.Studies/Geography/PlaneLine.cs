using NetTopologySuite.Geometries;

namespace EpaSharp.Studies.Geography;

/// <summary>A place or a step on a local plane, in metres east and north.</summary>
internal readonly record struct PlanePoint(double X, double Y)
{
    public double Length => Math.Sqrt(X * X + Y * Y);

    public PlanePoint TurnedLeft => new(-Y, X);

    public static PlanePoint operator +(PlanePoint a, PlanePoint b) => new(a.X + b.X, a.Y + b.Y);

    public static PlanePoint operator -(PlanePoint a, PlanePoint b) => new(a.X - b.X, a.Y - b.Y);

    public static PlanePoint operator *(PlanePoint a, double factor) => new(a.X * factor, a.Y * factor);

    public static PlanePoint Of(GeoPoint point, GeoPoint origin)
    {
        var (eastKm, northKm) = origin.OffsetTo(point);
        return new PlanePoint(1000 * eastKm, 1000 * northKm);
    }

    public double Dot(PlanePoint other) => X * other.X + Y * other.Y;

    public double Cross(PlanePoint other) => X * other.Y - Y * other.X;
}

/// <summary>A pipe or a register's line on a local plane, in metres.</summary>
internal sealed class PlaneLine
{
    private readonly PlanePoint[] points;

    /// <summary>By point, the length up to it.</summary>
    private readonly double[] along;

    /// <param name="corners">At least one.</param>
    /// <param name="diameter">In any unit that all lines share; null if it is not known.</param>
    public PlaneLine(IEnumerable<PlanePoint> corners, double? diameter = null)
    {
        var distinct = new List<PlanePoint>();
        foreach (var corner in corners)
        {
            if (distinct.Count == 0 || (corner - distinct[^1]).Length > 0)
                distinct.Add(corner);
        }
        points = [.. distinct];
        along = new double[points.Length];
        for (int i = 1; i < points.Length; i++)
            along[i] = along[i - 1] + (points[i] - points[i - 1]).Length;
        Diameter = diameter;
    }

    public double? Diameter { get; }

    public double Length => along[^1];

    public int SegmentCount => points.Length - 1;

    public PlanePoint Start => points[0];

    public PlanePoint End => points[^1];

    public PlanePoint Middle => Length > 0 ? At(Length / 2).Place : Start;

    public Envelope BoxOf(int segment) =>
        new(points[segment].X, points[segment + 1].X, points[segment].Y, points[segment + 1].Y);

    /// <summary>Of length 1.</summary>
    public PlanePoint DirectionOf(int segment)
    {
        var step = points[segment + 1] - points[segment];
        return step * (1 / step.Length);
    }

    /// <summary>So many metres from the start of a line that has a length.</summary>
    public (PlanePoint Place, PlanePoint Direction) At(double distance)
    {
        int found = Array.BinarySearch(along, distance);
        int segment = Math.Clamp(found >= 0 ? found : ~found - 1, 0, SegmentCount - 1);
        var direction = DirectionOf(segment);
        return (points[segment] + direction * (distance - along[segment]), direction);
    }

    /// <summary>
    /// The point of one segment that is nearest to a place: the step to it, its distance from the start, and how far the
    /// place lies beyond an end of the whole line.
    /// </summary>
    public (PlanePoint Gap, double Along, double Overshoot) Nearest(int segment, PlanePoint place)
    {
        var direction = DirectionOf(segment);
        double projected = direction.Dot(place - points[segment]);
        double within = Math.Clamp(projected, 0, along[segment + 1] - along[segment]);
        double unclamped = along[segment] + projected;
        double overshoot = Math.Max(0, Math.Max(-unclamped, unclamped - Length));
        return (points[segment] + direction * within - place, along[segment] + within, overshoot);
    }

    public double DistanceTo(PlanePoint place)
    {
        double nearest = (Start - place).Length;
        for (int segment = 0; segment < SegmentCount; segment++)
            nearest = Math.Min(nearest, Nearest(segment, place).Gap.Length);
        return nearest;
    }

    /// <summary>The greater of the gaps at the two ends, whichever way the other line runs.</summary>
    public double GapAtEnds(PlaneLine other)
    {
        double sameWay = Math.Max((Start - other.Start).Length, (End - other.End).Length);
        double otherWay = Math.Max((Start - other.End).Length, (End - other.Start).Length);
        return Math.Min(sameWay, otherWay);
    }

    /// <summary>How far apart two drawings of one pipe are: at their ends, or else from the middle of the shorter to the longer.</summary>
    public double GapTo(PlaneLine other)
    {
        double atMiddle = Length < other.Length ? other.DistanceTo(Middle) : DistanceTo(other.Middle);
        return Math.Min(GapAtEnds(other), atMiddle);
    }
}
