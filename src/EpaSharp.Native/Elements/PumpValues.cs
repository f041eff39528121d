using EpaSharp.Model;
using EpaSharp.Native.Projects;
using EpaSharp.Validation;
using static EpaSharp.Native.Elements.LinkValues;

namespace EpaSharp.Native.Elements;

/// <summary>EN_PumpType.</summary>
internal enum PumpKind
{
    ConstantPower,
    FittedCurve,
    StraightPieces,
    Unrated,
}

/// <summary>The pumps' part of <see cref="LinkValues"/>. A pump's setting is its speed.</summary>
internal static class PumpValues
{
    public static double Get(NetworkEditor editor, Pump pump, LinkProperty property) =>
        property switch
        {
            LinkProperty.InitialSetting => pump.InitialSpeed,
            LinkProperty.Pattern => editor.PatternIndex(pump.SpeedPattern),
            LinkProperty.PumpPower when pump.HeadCurve is null => pump.Power ?? 0,
            LinkProperty.PumpHeadCurve => editor.CurveIndex(pump.HeadCurve),
            LinkProperty.PumpEfficiencyCurve => editor.CurveIndex(pump.EfficiencyCurve),
            LinkProperty.PumpEnergyPrice => pump.EnergyPrice,
            LinkProperty.PumpPricePattern => editor.PatternIndex(pump.PricePattern),
            _ => 0,
        };

    public static Pump With(Project project, Pump pump, LinkProperty property, double value)
    {
        int index = Arguments.Whole(value);
        return property switch
        {
            LinkProperty.InitialSetting => WithStart(pump, pump.Status, value),
            LinkProperty.Pattern => pump with { SpeedPattern = project.PatternIdOrNone(index) },
            LinkProperty.PumpPower => pump with { Power = Positive(value), HeadCurve = null },
            LinkProperty.PumpHeadCurve => pump with { HeadCurve = project.CurveIdOrNone(index), Power = null },
            LinkProperty.PumpEfficiencyCurve => pump with { EfficiencyCurve = project.CurveOrPatternError(index) },
            LinkProperty.PumpEnergyPrice => pump with { EnergyPrice = NotNegative(value) },
            LinkProperty.PumpPricePattern => pump with { PricePattern = project.PatternIdOrNone(index) },
            _ => pump,
        };
    }

    /// <summary>Through the toolkit, the initial status and the initial speed leave each other alone.</summary>
    public static Pump WithStart(Pump pump, LinkStatus status, double speed) =>
        pump with
        {
            Status = status,
            Speed = speed,
            KeepsSpeedWhenClosed = true,
        };

    public static PumpKind GetKind(Project project, int index)
    {
        var pump = At(project, index);
        if (project.Editor.Curves.Find(pump.HeadCurve) is { } curve)
            return PumpCurveFit.Applies(curve) ? PumpKind.FittedCurve : PumpKind.StraightPieces;
        return pump.Power is null ? PumpKind.Unrated : PumpKind.ConstantPower;
    }

    public static int GetHeadCurve(Project project, int index) =>
        project.Editor.CurveIndex(At(project, index).HeadCurve);

    private static Pump At(Project project, int index)
    {
        var link = LinkList.At(project, index);
        return link as Pump ?? throw new ToolkitException(EpanetError.UndefinedPump, $"link {link.Id} is no pump.");
    }
}
