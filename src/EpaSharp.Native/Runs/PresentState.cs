using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Native.Projects;

namespace EpaSharp.Native.Runs;

/// <summary>A link at present, in cfs and ft.</summary>
internal readonly record struct PresentLink(LinkState State, double Setting, double Flow);

/// <summary>
/// The heads, flows, statuses and settings as they stand, in cfs and ft: the solver's, or those that a replay has reached.
/// As in EPANET they are all 0 before a run, and what is set then can be read back until the next run discards it.
/// </summary>
internal static class PresentState
{
    /// <summary>Opens or closes a link now. The value is 1 or 0, and the link is no check valve.</summary>
    public static void SetStatus(Project project, int position, double value)
    {
        bool isOpen = value >= 0.5;
        var analysis = project.Hydraulics;
        if (analysis is { IsUnderWay: true, Run: { } run })
        {
            Statistics.KeepErrors(project);
            run.Operation.SetStatus(run.Network.LinkOf[position], isOpen);
            return;
        }
        var link = project.Editor.Links[position];
        var state = isOpen ? LinkState.Open : LinkState.Closed;
        analysis.LinksSet[link.Identity.Serial] = (state, LinkSetting.ForStatus(LinkKinds.Of(link), isOpen));
    }

    /// <summary>Sets a pump's speed or a valve's setting now, in the model's units. The link is no pipe or GPV.</summary>
    public static void SetSetting(Project project, int position, double value)
    {
        var link = project.Editor.Links[position];
        double setting = value / project.Editor.Units.SettingOf(link);
        var analysis = project.Hydraulics;
        if (analysis is { IsUnderWay: true, Run: { } run })
        {
            Statistics.KeepErrors(project);
            run.Operation.SetSetting(run.Network.LinkOf[position], setting);
            return;
        }
        var present = OfLink(project, position);
        var state = LinkSetting.StateAfter(LinkKinds.Of(link), present.State, present.Setting, setting);
        analysis.LinksSet[link.Identity.Serial] = (state, setting);
    }

    /// <summary>Makes a tank's initial level, or a reservoir's head, its present one too. Call it after the model has been changed.</summary>
    public static void TakeInitialLevel(Project project, int position)
    {
        var node = project.Editor.Nodes[position];
        double level = node is Tank tank ? tank.InitialLevel / project.Editor.Units.Length : 0;
        project.Hydraulics.LevelsSet[node.Identity.Serial] = level;
    }

    /// <summary>The version of the model that the present state is of. Null before any run.</summary>
    public static CompiledNetwork? NetworkOf(Project project) =>
        project.Quality.ShowsReplay ? project.Quality.Run!.Network : project.Hydraulics.Run?.Network;

    public static double HeadAt(Project project, int position)
    {
        var editor = project.Editor;
        var node = editor.Nodes[position];
        if (node is not Junction && project.Hydraulics.LevelsSet.TryGetValue(node.Identity.Serial, out double level))
            return node.Datum / editor.Units.Length + level;
        var network = NetworkOf(project);
        if (network is null || ResultPositions.OfNode(editor, network.Model, position) is not { } solved)
            return 0;
        double head = project.Quality.ShowsReplay
            ? project.Quality.Run!.Hydraulics.Frame.Head[solved]
            : project.Hydraulics.Run!.State.Head[network.NodeOf[solved]];
        // Water in storage has moved with any change of its elevation.
        if (node is not Junction)
            head += node.Datum / editor.Units.Length - network.Elevation[network.NodeOf[solved]];
        return head;
    }

    /// <summary>All that leaves at a junction, or the net inflow of a reservoir or tank.</summary>
    public static double OutflowAt(Project project, int position)
    {
        var network = NetworkOf(project);
        if (network is null || ResultPositions.OfNode(project.Editor, network.Model, position) is not { } solved)
            return 0;
        if (project.Quality.ShowsReplay)
            return project.Quality.Run!.Hydraulics.Frame.Outflow[solved];
        var run = project.Hydraulics.Run!;
        return solved < network.JunctionCount
            ? run.State.Outflow(network.NodeOf[solved])
            : run.StorageInflow[solved - network.JunctionCount];
    }

    public static PresentLink OfLink(Project project, int position)
    {
        var present = AsSolved(project, position);
        var linksSet = project.Hydraulics.LinksSet;
        return linksSet.Count > 0 && linksSet.TryGetValue(project.Editor.Links[position].Identity.Serial, out var set)
            ? new PresentLink(set.State, set.Setting, present.Flow)
            : present;
    }

    private static PresentLink AsSolved(Project project, int position)
    {
        var network = NetworkOf(project);
        if (network is null || ResultPositions.OfLink(project.Editor, network.Model, position) is not { } solved)
            return new PresentLink(LinkState.CannotLift, 0, 0);
        int link = network.LinkOf[solved];
        if (project.Quality.ShowsReplay)
        {
            var stored = project.Quality.Run!.Hydraulics;
            return new PresentLink(stored.Frame.State[solved], stored.Setting[link], stored.Frame.Flow[solved]);
        }
        var state = project.Hydraulics.Run!.State;
        return new PresentLink(state.State[link], state.Setting[link], state.Flow[link]);
    }
}
