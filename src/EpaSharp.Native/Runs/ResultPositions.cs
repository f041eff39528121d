using EpaSharp.Model;
using EpaSharp.Native.Projects;
using EpaSharp.Validation;

namespace EpaSharp.Native.Runs;

/// <summary>Finds an element of the model as it stands in the version that was solved, since which others may have been added or deleted.</summary>
internal static class ResultPositions
{
    private const int NodeType = 0;
    private const int LinkType = 1;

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
        string id = editor.Nodes[position].Id;
        string? before = position < solved.Nodes.Length ? solved.Nodes[position].Id : null;
        if (id == before)
            return position;
        if (before is not null && AreFromOneLine(editor.Nodes[position].Line, solved.Nodes[position].Line))
            return position;
        int moved = solved.NodeIndex(id);
        if (moved >= 0)
            return moved;
        bool isRenamed =
            before is not null
            && editor.Nodes.IndexOf(before) < 0
            && HaveOneOrigin(editor.Nodes[position], solved.Nodes[position]);
        return isRenamed ? position : null;
    }

    /// <summary>Null for a link that is new.</summary>
    public static int? OfLink(NetworkEditor editor, Network? solved, int position)
    {
        if (solved is null)
            return null;
        string id = editor.Links[position].Id;
        string? before = position < solved.Links.Length ? solved.Links[position].Id : null;
        if (id == before)
            return position;
        if (before is not null && AreFromOneLine(editor.Links[position].Line, solved.Links[position].Line))
            return position;
        int moved = solved.LinkIndex(id);
        if (moved >= 0)
            return moved;
        bool isRenamed =
            before is not null
            && editor.Links.IndexOf(before) < 0
            && editor.Links[position].Line.Number == solved.Links[position].Line.Number;
        return isRenamed ? position : null;
    }

    /// <summary>Then it is one element, even if it has taken the ID of another.</summary>
    private static bool AreFromOneLine(SourceLine line, SourceLine before) =>
        line.Number > 0 && line.Number == before.Number;

    /// <summary>A new ID keeps an element's line in the file, and a new element has none.</summary>
    private static bool HaveOneOrigin(Node node, Node before) => node.Line.Number == before.Line.Number;
}
