using EpaSharp.Model;
using EpaSharp.Native.Projects;
using EpaSharp.Validation;

namespace EpaSharp.Native.Elements;

/// <summary>EN_NodeType.</summary>
internal enum NodeKind
{
    Junction,
    Reservoir,
    Tank,
}

/// <summary>Finding, adding, renaming and deleting nodes.</summary>
internal static class NodeList
{
    public static Node At(Project project, int index) => project.Editor.Nodes[project.NodePosition(index)];

    public static int IndexOf(Project project, string id)
    {
        int index = project.Editor.NodeIndex(id);
        return index > 0 ? index : throw new ToolkitException(EpanetError.UndefinedNode, $"there is no node \"{id}\".");
    }

    /// <summary>To EPANET, a tank of zero diameter is a reservoir.</summary>
    public static NodeKind KindOf(Node node) =>
        node switch
        {
            Junction => NodeKind.Junction,
            Tank { Diameter: > 0 } => NodeKind.Tank,
            _ => NodeKind.Reservoir,
        };

    public static int Add(Project project, string id, NodeKind kind)
    {
        var editor = project.Editor;
        project.RequireClosedSolvers();
        RequireUnused(project, id);
        Node node = kind switch
        {
            NodeKind.Junction => new Junction(id, Elevation: 0),
            NodeKind.Reservoir => new Reservoir(id, Head: 0),
            NodeKind.Tank => NewElements.Tank(editor, id),
            _ => throw new ToolkitException(EpanetError.IllegalParameter),
        };
        return editor.Nodes.Add(node) + 1;
    }

    public static void Delete(Project project, int index, Dependents dependents)
    {
        var editor = project.Editor;
        project.RequireClosedSolvers();
        int position = project.NodePosition(index);
        Arguments.RequireDefined(dependents);
        string id = editor.Nodes[position].Id;
        if (editor.IsTraced(id))
            throw new ToolkitException(EpanetError.NodeIsTraced, $"node {id} is traced.");
        if (dependents == Dependents.ForbidRemoval)
        {
            if (editor.Uses.IsInControlOrRule(ElementName.OfNode(id)))
                throw new ToolkitException(EpanetError.UsedInControl, $"a control or rule names node {id}.");
            if (editor.HasLinks(id))
                throw new ToolkitException(EpanetError.NodeHasLinks, $"node {id} has links.");
        }
        editor.RemoveNode(position);
    }

    public static void Rename(Project project, int index, string id)
    {
        if (!project.IsOpen)
            throw new ToolkitException(EpanetError.UndefinedNode);
        int position = project.NodePosition(index);
        RequireUnused(project, id);
        project.Editor.RenameNode(position, id);
    }

    private static void RequireUnused(Project project, string id)
    {
        project.RequireLegal(id);
        Ids.RequireUnused(id, project.Editor.NodeIndex(id));
    }
}
