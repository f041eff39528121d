using EpaSharp.Model;

namespace EpaSharp.Hydraulics;

/// <summary>A tank's volume against its head, in feet.</summary>
internal sealed class TankShape
{
    /// <summary>More than a head moves by rounding, when its tank is raised or converted to other units.</summary>
    private const double HeadRounding = 1e-8;

    private readonly Curve? curve;
    private readonly double bottom;

    public TankShape(Tank tank, Network network, Units units)
        : this(tank, network.FindCurve(tank.VolumeCurve), units) { }

    public TankShape(Tank tank, Curve? volumeCurve, Units units)
    {
        bottom = tank.Elevation / units.Length;
        curve = volumeCurve?.Scaled(1 / units.Length, 1 / units.Volume);
        MinHead = bottom + tank.MinLevel / units.Length;
        MaxHead = bottom + tank.MaxLevel / units.Length;
        CanOverflow = tank.CanOverflow;
        Area = curve is { Points: var points }
            ? (points[^1].Y - points[0].Y) / (points[^1].X - points[0].X)
            : PipeCoefficients.Area(tank.Diameter / units.Length);
        double cylinderBelowMin = tank.MinVolume > 0 ? tank.MinVolume / units.Volume : Area * (MinHead - bottom);
        MinVolume = curve?.YAt(MinHead - bottom) ?? cylinderBelowMin;
        MaxVolume = VolumeAt(MaxHead);
    }

    /// <summary>The mean cross-section.</summary>
    public double Area { get; }

    public double MinHead { get; }
    public double MaxHead { get; }
    public double MinVolume { get; }
    public double MaxVolume { get; }
    public bool CanOverflow { get; }

    public double VolumeAt(double head) => curve?.YAt(head - bottom) ?? MinVolume + (head - MinHead) * Area;

    /// <summary>The nearest head that the tank can hold, which may be below its minimum level. One that misses a limit only by rounding is put on it.</summary>
    public double Within(double head)
    {
        if (head > MaxHead - HeadRounding)
            return MaxHead;
        bool isAtMinimum = Math.Abs(head - MinHead) < HeadRounding;
        return isAtMinimum || (head < MinHead && VolumeAt(head) < 0) ? MinHead : head;
    }

    /// <summary>Exact at the limits, so that rounding never hides a full or empty tank.</summary>
    public double HeadAt(double volume)
    {
        if (volume == MaxVolume)
            return MaxHead;
        if (volume == MinVolume)
            return MinHead;
        return curve is null ? MinHead + (volume - MinVolume) / Area : bottom + curve.XAt(volume);
    }
}
