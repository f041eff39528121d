using System.Runtime.CompilerServices;
using EpaSharp.Model;
using EpaSharp.Native.Projects;
using EpaSharp.Simulating;
using EpaSharp.Validation;

namespace EpaSharp.Native.Runs;

/// <summary>The values of a node that a run gives it, in the model's units. Reading one never compiles the model.</summary>
internal static class NodeResults
{
    public static double Get(Project project, int position, NodeProperty property)
    {
        var units = project.Editor.Units;
        return property switch
        {
            NodeProperty.Pressure => PressureAt(project, position) * units.Pressure,
            NodeProperty.Head => PresentState.HeadAt(project, position) * units.Length,
            NodeProperty.Demand => PresentState.OutflowAt(project, position) * units.Flow,
            NodeProperty.Quality => QualityAt(project, position),
            NodeProperty.SourceMass => SourceMassAt(project, position),
            NodeProperty.TankVolume => VolumeAt(project, position) * units.Volume,
            NodeProperty.DemandDeficit
            or NodeProperty.EmitterFlow
            or NodeProperty.LeakageFlow
            or NodeProperty.DemandFlow
            or NodeProperty.FullDemand => PartOfOutflow(project, position, property) * units.Flow,
            _ => throw new ToolkitException(EpanetError.IllegalParameter),
        };
    }

    /// <summary>In ft.</summary>
    public static double PressureAt(Project project, int position) =>
        PresentState.HeadAt(project, position) - project.Editor.Nodes[position].Datum / project.Editor.Units.Length;

    /// <summary>The short way to <see cref="PressureAt"/>, for a junction while the nodes are as they were solved. Any position may be tried.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryGetSolvedPressure(Project project, int position, out double feet)
    {
        feet = 0;
        if (project.Hydraulics.Run is not { } run || project.Quality.ShowsReplay)
            return false;
        var network = run.Network;
        if ((uint)position >= (uint)network.JunctionCount || !project.Editor.HasJunctionsOf(network.Model))
            return false;
        feet = run.State.Pressure(network.NodeOf[position]);
        return true;
    }

    /// <summary>With no analysis, a node keeps its initial quality.</summary>
    public static double QualityAt(Project project, int position)
    {
        var run = project.Quality.Run;
        if (run is null || ResultPositions.OfNode(project.Editor, run.Network.Model, position) is not { } solved)
            return 0;
        return run.Water is { } water
            ? water.AtNode[solved] / water.Scale
            : run.ModelAtStart.Nodes[solved].InitialQuality;
    }

    /// <summary>EPANET documents a rate per minute, and gives 60 times all the mass added since the start.</summary>
    private static double SourceMassAt(Project project, int position)
    {
        if (project.Editor.Nodes[position].Source is null)
            throw new ToolkitException(EpanetError.NoQualitySource);
        return
            project.Quality.Run is { Water: { } water } run
            && ResultPositions.OfNode(project.Editor, run.Network.Model, position) is { } solved
            ? water.DosedAtNode[solved] * TimeSpan.SecondsPerMinute
            : 0;
    }

    private static double VolumeAt(Project project, int position)
    {
        var editor = project.Editor;
        if (editor.Nodes[position] is not Tank tank)
            return 0;
        if (tank.Diameter == 0)
            return tank.MinVolume / editor.Units.Volume;
        return Readings.TankVolume(editor, tank, PresentState.HeadAt(project, position));
    }

    /// <summary>Stored hydraulics hold only the sum, so these stay those of the last solve.</summary>
    private static double PartOfOutflow(Project project, int position, NodeProperty part)
    {
        var run = project.Hydraulics.Run;
        if (run is null || ResultPositions.OfNode(project.Editor, run.Network.Model, position) is not { } solved)
            return 0;
        if (solved >= run.Network.JunctionCount)
            return 0;
        int node = run.Network.NodeOf[solved];
        var state = run.State;
        return part switch
        {
            NodeProperty.EmitterFlow => state.EmitterFlow(node),
            // Until the first solve the state holds only a starting guess.
            NodeProperty.LeakageFlow => run.Steps == 0 ? 0 : state.LeakageAt(node),
            NodeProperty.DemandFlow => state.Delivered(node),
            NodeProperty.FullDemand => state.Demand[node],
            _ => Math.Max(0, state.Demand[node] - state.Delivered(node)),
        };
    }
}
