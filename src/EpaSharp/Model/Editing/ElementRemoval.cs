namespace EpaSharp.Model;

/// <summary>Removes a node or link with all that depends on it. As in EPANET, a rule that names it anywhere goes whole.</summary>
internal static class ElementRemoval
{
    public static bool IsTraced(this NetworkEditor editor, string node) =>
        editor.Quality.Mode == QualityMode.Trace && editor.Quality.TraceNode == node;

    public static bool HasLinks(this NetworkEditor editor, string node)
    {
        foreach (var link in editor.Links)
        {
            if (Touches(link, node))
                return true;
        }
        return false;
    }

    /// <summary>Its links go too. The caller sees to it that the node is not traced.</summary>
    public static void RemoveNode(this NetworkEditor editor, int position)
    {
        string id = editor.Nodes[position].Id;
        for (int link = editor.Links.Count - 1; link >= 0; link--)
        {
            if (Touches(editor.Links[link], id))
                editor.RemoveLink(link);
        }
        RemoveControlsAndRules(editor, ElementName.OfNode(id));
        editor.ReportedNodes.Remove(id);
        if (editor.Quality.TraceNode == id)
            editor.Quality = editor.Quality with { TraceNode = null };
        editor.Nodes.RemoveAt(position);
    }

    public static void RemoveLink(this NetworkEditor editor, int position)
    {
        string id = editor.Links[position].Id;
        RemoveControlsAndRules(editor, ElementName.OfLink(id));
        editor.ReportedLinks.Remove(id);
        editor.Links.RemoveAt(position);
    }

    /// <summary>Removes the controls and rules that act on a link, and keeps the rules that only watch it.</summary>
    public static void RemoveActionsOn(this NetworkEditor editor, string link)
    {
        var name = ElementName.OfLink(link);
        RemoveAll(editor.Controls, editor.Uses.ControlsOn(name));
        RemoveAll(editor.Rules, Array.FindAll(editor.Uses.RulesOn(name), ActsOnLink));

        bool ActsOnLink(int rule) => editor.Rules[rule].Actions.Any(action => action.Link == link);
    }

    private static bool Touches(Link link, string node) => link.From == node || link.To == node;

    private static void RemoveControlsAndRules(NetworkEditor editor, ElementName element)
    {
        RemoveAll(editor.Controls, editor.Uses.ControlsOn(element));
        RemoveAll(editor.Rules, editor.Uses.RulesOn(element));
    }

    private static void RemoveAll<T>(EditedList<T> list, int[] positions)
        where T : class
    {
        foreach (int position in positions.OrderDescending())
            list.RemoveAt(position);
    }
}
