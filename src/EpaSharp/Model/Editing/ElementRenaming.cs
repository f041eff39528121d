namespace EpaSharp.Model;

/// <summary>Gives a node or link an unused ID, which every reference follows. The cost is that of the references alone.</summary>
internal static class ElementRenaming
{
    public static void RenameNode(this NetworkEditor editor, int position, string newId)
    {
        string id = editor.Nodes[position].Id;
        var name = ElementName.OfNode(id);
        editor.Nodes[position] = editor.Nodes[position] with { Id = newId };
        foreach (int k in editor.Uses.LinksAt(id))
        {
            var link = editor.Links[k];
            editor.Links[k] = link with
            {
                From = link.From == id ? newId : link.From,
                To = link.To == id ? newId : link.To,
            };
        }
        foreach (int k in editor.Uses.ControlsOn(name))
            editor.Controls[k] = (LevelControl)editor.Controls[k] with { Node = newId };
        foreach (int k in editor.Uses.RulesOn(name))
            editor.Rules[k] = editor.Rules[k] with { Premises = Renamed(editor.Rules[k].Premises, name, newId) };
        if (editor.Quality.TraceNode == id)
            editor.Quality = editor.Quality with { TraceNode = newId };
        editor.ReportedNodes.Rename(id, newId);
    }

    public static void RenameLink(this NetworkEditor editor, int position, string newId)
    {
        string id = editor.Links[position].Id;
        var name = ElementName.OfLink(id);
        editor.Links[position] = editor.Links[position] with { Id = newId };
        foreach (int k in editor.Uses.ControlsOn(name))
        {
            var control = editor.Controls[k];
            editor.Controls[k] = control with { Action = control.Action with { Link = newId } };
        }
        foreach (int k in editor.Uses.RulesOn(name))
        {
            var rule = editor.Rules[k];
            editor.Rules[k] = rule with
            {
                Premises = Renamed(rule.Premises, name, newId),
                Then = Renamed(rule.Then, id, newId),
                Else = Renamed(rule.Else, id, newId),
            };
        }
        editor.ReportedLinks.Rename(id, newId);
    }

    private static ImmutableArray<Premise> Renamed(ImmutableArray<Premise> premises, ElementName name, string newId) =>
        ImmutableArray.CreateRange(premises, premise =>
            premise.Subject == name.Kind && premise.Id == name.Id ? premise with { Id = newId } : premise
        );

    private static ImmutableArray<LinkAction> Renamed(ImmutableArray<LinkAction> actions, string id, string newId) =>
        ImmutableArray.CreateRange(actions, action => action.Link == id ? action with { Link = newId } : action);
}
