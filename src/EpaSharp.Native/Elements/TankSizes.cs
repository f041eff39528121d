using EpaSharp.Model;
using EpaSharp.Native.Projects;
using EpaSharp.Simulating;
using EpaSharp.Validation;

namespace EpaSharp.Native.Elements;

/// <summary>
/// A tank's levels, diameter and volumes, in the model's units. As in EPANET, the volume at the minimum level stays as it is when
/// that level or the diameter changes, because the shape beneath is unknown.
/// </summary>
internal readonly struct TankSizes(NetworkEditor editor)
{
    /// <summary>In ft or m: a level worked out from a head may pass a limit by this much, through rounding.</summary>
    private const double LevelTolerance = 1e-9;

    /// <summary>Stands for no water at a minimum level above the bottom, since a minimum volume of 0 means that of a cylinder.</summary>
    private const double NoVolume = 1e-12;

    public double VolumeAt(Tank tank, double level)
    {
        var units = editor.Units;
        double head = tank.Elevation / units.Length + level / units.Length;
        double volume = Readings.TankVolume(editor, tank, head) * units.Volume;
        return Math.Abs(volume) < 1000 * NoVolume ? 0 : volume;
    }

    public double MeanDiameter(Tank tank) =>
        CurveOf(tank) is null ? tank.Diameter : Tank.DiameterOf(Readings.TankArea(editor, tank)) * editor.Units.Length;

    public static Tank WithLevel(Tank tank, double level)
    {
        if (level < tank.MinLevel - LevelTolerance || level > tank.MaxLevel + LevelTolerance)
            throw WrongLevel(tank, level);
        return tank with { InitialLevel = Math.Min(Math.Max(level, tank.MinLevel), tank.MaxLevel) };
    }

    public Tank WithMinLevel(Tank tank, double level)
    {
        if (level >= tank.MaxLevel || level > tank.InitialLevel)
            throw WrongLevel(tank, level);
        if (CurveOf(tank) is not { } curve)
            return WithMinVolumeOf(tank, tank with { MinLevel = level });
        return level >= curve.Points[0].X ? tank with { MinLevel = level } : throw OffCurve(tank, curve);
    }

    public Tank WithMaxLevel(Tank tank, double level)
    {
        if (level < tank.MinLevel || level < tank.InitialLevel)
            throw WrongLevel(tank, level);
        if (CurveOf(tank) is { } curve && level > curve.Points[^1].X)
            throw OffCurve(tank, curve);
        return tank with { MaxLevel = level };
    }

    /// <summary>A tank that had a volume curve loses it, and is a cylinder down to its bottom.</summary>
    public Tank WithDiameter(Tank tank, double diameter)
    {
        var changed = tank with { Diameter = diameter, VolumeCurve = null, MinVolume = 0 };
        return tank.VolumeCurve is null ? WithMinVolumeOf(tank, changed) : changed;
    }

    /// <summary>On a volume curve, this moves the minimum level.</summary>
    public Tank WithMinVolume(Tank tank, double volume)
    {
        if (CurveOf(tank) is not { } curve)
            return tank with { MinVolume = volume };
        if (volume < curve.Points[0].Y)
            throw OffCurve(tank, curve);
        double level = curve.XAt(volume);
        if (level < 0 || level > tank.InitialLevel + LevelTolerance)
            throw WrongLevel(tank, level);
        return tank with { MinLevel = Math.Min(level, tank.InitialLevel), MinVolume = volume };
    }

    public Tank WithCurve(Tank tank, string id)
    {
        var curve = editor.Curves.Find(id)
            ?? throw new ToolkitException(EpanetError.UndefinedCurve, $"there is no curve \"{id}\".");
        if (!Rises(curve) || tank.MinLevel < curve.Points[0].X || tank.MaxLevel > curve.Points[^1].X)
            throw OffCurve(tank, curve);
        // Any diameter will do meanwhile but 0, which would hold the level fixed.
        var changed = tank with { VolumeCurve = curve.Id, Diameter = 1 };
        return changed with { Diameter = MeanDiameter(changed) };
    }

    public Tank WithSizesOf(Tank tank, Tank given)
    {
        double[] levels = [given.MinLevel, given.InitialLevel, given.MaxLevel];
        Arguments.RequireFinite([.. levels, given.Elevation, given.Diameter, given.MinVolume]);
        Arguments.NotNegative(levels.Min(), EpanetError.IllegalNodeValue);
        var changed = tank with
        {
            Elevation = given.Elevation,
            InitialLevel = given.InitialLevel,
            MinLevel = given.MinLevel,
            MaxLevel = given.MaxLevel,
            Diameter = given.Diameter,
            MinVolume = given.MinVolume,
            VolumeCurve = null,
        };
        if (given.MinLevel > given.InitialLevel || given.InitialLevel > given.MaxLevel)
            throw WrongLevel(changed, given.InitialLevel);
        Arguments.NotNegative(given.Diameter, EpanetError.IllegalNodeValue);
        Arguments.NotNegative(given.MinVolume, EpanetError.IllegalNodeValue);
        return string.IsNullOrEmpty(given.VolumeCurve) ? changed : WithCurve(changed, given.VolumeCurve);
    }

    private Tank WithMinVolumeOf(Tank before, Tank changed)
    {
        if (before.MinVolume > 0)
            return changed with { MinVolume = before.MinVolume };
        if (before.MinLevel > 0)
            return changed with { MinVolume = Math.Max(VolumeAt(before, before.MinLevel), NoVolume) };
        return changed with { MinVolume = changed.MinLevel > 0 ? NoVolume : 0 };
    }

    /// <summary>Null too for a curve that shapes nothing, which is reported when the hydraulics open.</summary>
    private Curve? CurveOf(Tank tank) =>
        tank.Diameter > 0 && editor.Curves.Find(tank.VolumeCurve) is { } curve && Rises(curve) ? curve : null;

    private static bool Rises(Curve curve) => curve.Points is [var first, .., var last] && last.Y > first.Y;

    private static ToolkitException WrongLevel(Tank tank, double level) =>
        new(
            EpanetError.TankLevels,
            Invariant(
                $"{level} does not suit tank {tank.Id}, which starts at {tank.InitialLevel} between {tank.MinLevel} and {tank.MaxLevel}."
            )
        );

    private static ToolkitException OffCurve(Tank tank, Curve curve) =>
        new(EpanetError.TankLevels, $"the volume curve {curve.Id} must rise over all the levels of tank {tank.Id}.");
}
