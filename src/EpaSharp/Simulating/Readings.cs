using EpaSharp.Hydraulics;
using EpaSharp.Model;

namespace EpaSharp.Simulating;

/// <summary>What the solver's laws say of single elements, for callers outside the engine. All is in feet and seconds.</summary>
internal static class Readings
{
    /// <summary>0 in a pump.</summary>
    public static double Velocity(Link link, double flow, Units units) =>
        link switch
        {
            Pipe pipe => Math.Abs(flow) / PipeCoefficients.Area(pipe.Diameter / units.Diameter),
            Valve valve => Math.Abs(flow) / PipeCoefficients.Area(valve.Diameter / units.Diameter),
            _ => 0,
        };

    public static double TankVolume(NetworkEditor editor, Tank tank, double head) =>
        ShapeOf(editor, tank).VolumeAt(head);

    /// <summary>The mean cross-section.</summary>
    public static double TankArea(NetworkEditor editor, Tank tank) => ShapeOf(editor, tank).Area;

    /// <summary>The state to report for the link at a position in the model, which tells when a running pump has left its curve.</summary>
    public static LinkState ReportedState(
        CompiledNetwork network,
        int position,
        LinkState state,
        double flow,
        double setting
    ) => network.PumpLaws[network.LinkOf[position]]?.StateAt(state, flow, setting) ?? state;

    private static TankShape ShapeOf(NetworkEditor editor, Tank tank) =>
        new(tank, editor.Curves.Find(tank.VolumeCurve), editor.Units);
}
