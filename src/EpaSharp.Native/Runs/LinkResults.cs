using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Native.Projects;
using EpaSharp.Simulating;
using EpaSharp.Validation;

namespace EpaSharp.Native.Runs;

/// <summary>The values of a link that a run gives it, in the model's units. Reading one never compiles the model.</summary>
internal static class LinkResults
{
    private const int Closed = 0;
    private const int Open = 1;
    private const int Active = 2;

    public static double Get(Project project, int position, LinkProperty property)
    {
        var link = project.Editor.Links[position];
        var units = project.Editor.Units;
        var present = PresentState.OfLink(project, position);
        bool isOpen = present.State.IsOpen();
        return property switch
        {
            LinkProperty.Flow => isOpen ? present.Flow * units.Flow : 0,
            LinkProperty.Velocity => isOpen ? Readings.Velocity(link, present.Flow, units) * units.Length : 0,
            LinkProperty.HeadLoss => isOpen ? HeadLoss(project, link) * units.Length : 0,
            LinkProperty.Status => StatusOf(link, present.State),
            LinkProperty.Setting => SettingOf(project, link, present),
            LinkProperty.Energy => isOpen ? Kilowatts(project, link, present) : 0,
            LinkProperty.PumpEfficiency => isOpen ? Efficiency(project, link, present) : 0,
            LinkProperty.PumpState => (int)DetailedState(project, position, present),
            LinkProperty.Quality => QualityIn(project, position),
            LinkProperty.Leakage => Leakage(project, link) * units.Flow,
            _ => throw new ToolkitException(EpanetError.IllegalParameter),
        };
    }

    /// <summary>Only a pump's keeps its sign.</summary>
    private static double HeadLoss(Project project, Link link)
    {
        var nodes = project.Editor.Nodes;
        double drop =
            PresentState.HeadAt(project, nodes.IndexOf(link.From))
            - PresentState.HeadAt(project, nodes.IndexOf(link.To));
        return link is Pump ? drop : Math.Abs(drop);
    }

    private static int StatusOf(Link link, LinkState state)
    {
        if (!state.IsOpen())
            return Closed;
        return link is Valve && state != LinkState.Open ? Active : Open;
    }

    private static double SettingOf(Project project, Link link, PresentLink present) =>
        link switch
        {
            Pipe pipe => pipe.Roughness,
            _ when !LinkSetting.IsNone(present.Setting) => present.Setting * project.Editor.Units.SettingOf(link),
            Valve { Type: ValveType.Gpv } valve => project.Editor.CurveIndex(valve.Curve),
            _ => 0,
        };

    /// <summary>What a pump draws, or what any other link dissipates.</summary>
    private static double Kilowatts(Project project, Link link, PresentLink present) =>
        PumpEnergy.WaterKilowatts(HeadLoss(project, link), present.Flow, project.Editor.Options.SpecificGravity)
        / Efficiency(project, link, present);

    private static double Efficiency(Project project, Link link, PresentLink present)
    {
        if (link is not Pump pump)
            return 1;
        var editor = project.Editor;
        double flow = Math.Abs(present.Flow) * editor.Units.Flow;
        return PumpEnergy.EfficiencyAt(editor.Energy, editor.Curves.Find(pump.EfficiencyCurve), flow, present.Setting);
    }

    private static LinkState DetailedState(Project project, int position, PresentLink present)
    {
        var network = PresentState.NetworkOf(project);
        if (network is null || ResultPositions.OfLink(project.Editor, network.Model, position) is not { } solved)
            return present.State;
        return Readings.ReportedState(network, solved, present.State, present.Flow, present.Setting);
    }

    /// <summary>As in EPANET, a closed solver has let go of its water, and only the mean of a link's ends is left.</summary>
    private static double QualityIn(Project project, int position)
    {
        var editor = project.Editor;
        if (editor.Quality.Mode == QualityMode.None)
            return 0;
        if (project.Quality is { IsUnderWay: true, Run.Water: { } water })
            return water.InLink(position) / water.Scale;
        var link = editor.Links[position];
        double atStart = NodeResults.QualityAt(project, editor.Nodes.IndexOf(link.From));
        double atEnd = NodeResults.QualityAt(project, editor.Nodes.IndexOf(link.To));
        return (atStart + atEnd) / 2;
    }

    /// <summary>The mean of what it would lose at the pressure of each end that is a junction.</summary>
    private static double Leakage(Project project, Link link)
    {
        if (link is not Pipe pipe)
            return 0;
        var nodes = project.Editor.Nodes;
        double sum = 0;
        int junctions = 0;
        foreach (int end in (ReadOnlySpan<int>)[nodes.IndexOf(pipe.From), nodes.IndexOf(pipe.To)])
        {
            if (nodes[end] is not Junction)
                continue;
            sum += PressureOutflows.LeakageOf(pipe, NodeResults.PressureAt(project, end));
            junctions++;
        }
        return junctions == 0 ? 0 : sum / junctions;
    }
}
