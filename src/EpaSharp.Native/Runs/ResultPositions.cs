using System.Runtime.CompilerServices;
using EpaSharp.Model;
using EpaSharp.Native.Projects;
using EpaSharp.Validation;

namespace EpaSharp.Native.Runs;

/// <summary>Finds an element of the model as it stands in the version that was solved, since which others may have been added or deleted.</summary>
internal static class ResultPositions
{
    private const int NodeType = 0;
    private const int LinkType = 1;

    /// <summary>For each solved version in which an element has been looked for.</summary>
    private static readonly ConditionalWeakTable<Network, Dictionary<long, int>> BySerial = [];

    /// <summary>An element's index in the binary results, or 0 if it has none.</summary>
    public static int IndexInResults(Project project, int type, int index)
    {
        var editor = project.Editor;
        var solved = project.Hydraulics.Run?.Network.Model ?? project.Quality.Run?.Network.Model;
        int? position = type switch
        {
            NodeType => OfNode(editor, solved, project.NodePosition(index)),
            LinkType => OfLink(editor, solved, project.LinkPosition(index)),
            _ => throw new ToolkitException(EpanetError.IllegalParameter),
        };
        return position + 1 ?? 0;
    }

    /// <summary>Null for a node that is new.</summary>
    public static int? OfNode(NetworkEditor editor, Network? solved, int position)
    {
        if (solved is null)
            return null;
        long serial = editor.Nodes[position].Identity.Serial;
        bool hasStayed = position < solved.Nodes.Length && solved.Nodes[position].Identity.Serial == serial;
        return hasStayed ? position : Search(solved, serial);
    }

    /// <summary>Null for a link that is new.</summary>
    public static int? OfLink(NetworkEditor editor, Network? solved, int position)
    {
        if (solved is null)
            return null;
        long serial = editor.Links[position].Identity.Serial;
        bool hasStayed = position < solved.Links.Length && solved.Links[position].Identity.Serial == serial;
        return hasStayed ? position : Search(solved, serial);
    }

    private static int? Search(Network solved, long serial) =>
        BySerial.GetValue(solved, PositionsIn).TryGetValue(serial, out int position) ? position : null;

    private static Dictionary<long, int> PositionsIn(Network solved)
    {
        var positions = new Dictionary<long, int>();
        foreach (var (position, node) in solved.Nodes.Index())
            positions[node.Identity.Serial] = position;
        foreach (var (position, link) in solved.Links.Index())
            positions[link.Identity.Serial] = position;
        return positions;
    }
}
