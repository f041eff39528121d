using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Native.Projects;
using static EpaSharp.Native.Elements.LinkValues;

namespace EpaSharp.Native.Elements;

/// <summary>The valves' part of <see cref="LinkValues"/>. A GPV's setting is the index of its curve.</summary>
internal static class ValveValues
{
    public static double Get(NetworkEditor editor, Valve valve, LinkProperty property) =>
        property switch
        {
            LinkProperty.Diameter => valve.Diameter,
            LinkProperty.MinorLoss => valve.MinorLoss,
            LinkProperty.InitialSetting when valve.Type == ValveType.Gpv => editor.CurveIndex(valve.Curve),
            LinkProperty.InitialSetting => valve.Setting,
            LinkProperty.ValveType => (int)LinkKinds.Of(valve.Type),
            _ when IsCurveOf(valve, property) => editor.CurveIndex(valve.Curve),
            _ => 0,
        };

    public static Valve With(Project project, Valve valve, LinkProperty property, double value) =>
        property switch
        {
            LinkProperty.Diameter => valve with { Diameter = Positive(value) },
            LinkProperty.MinorLoss => valve with { MinorLoss = NotNegative(value) },
            LinkProperty.InitialSetting => valve with { Setting = value, Status = LinkStatus.Active },
            _ when IsCurveOf(valve, property) => valve with { Curve = project.CurveIdOrNone(Arguments.Whole(value)) },
            _ => valve,
        };

    private static bool IsCurveOf(Valve valve, LinkProperty property) =>
        (valve.Type, property) is (ValveType.Gpv, LinkProperty.GpvCurve) or (ValveType.Pcv, LinkProperty.PcvCurve);
}
