namespace EpaSharp.Model;

/// <summary>A node or link, as a control or rule names it.</summary>
internal readonly record struct ElementName(RuleSubject Kind, string Id)
{
    public static ElementName OfNode(string id) => new(RuleSubject.Node, id);

    public static ElementName OfLink(string id) => new(RuleSubject.Link, id);
}

/// <summary>What refers to each node and link of a network that is being edited. Answers are positions in the editor's lists.</summary>
internal sealed class ElementUses(NetworkEditor editor)
{
    private static readonly ValveType[] ValveTypes = Enum.GetValues<ValveType>();

    private readonly PositionIndex<Link, string> links = new(editor.Links, link => [link.From, link.To]);
    private readonly PositionIndex<Link, ValveEnd> valves = new(editor.Links, EndsOf);
    private readonly PositionIndex<Control, ElementName> controls = new(editor.Controls, NamesIn);
    private readonly PositionIndex<Rule, ElementName> rules = new(editor.Rules, NamesIn);

    public int[] LinksAt(string node) => [.. links.Find(node)];

    public int[] ControlsOn(ElementName element) => [.. controls.Find(element)];

    public int[] RulesOn(ElementName element) => [.. rules.Find(element)];

    public bool IsInControlOrRule(ElementName element) =>
        controls.Find(element).Count > 0 || rules.Find(element).Count > 0;

    /// <summary>What controls and rules do to a link.</summary>
    public IEnumerable<LinkAction> ActionsOn(string link)
    {
        var name = ElementName.OfLink(link);
        var ofControls = ControlsOn(name).Select(position => editor.Controls[position].Action);
        var ofRules = RulesOn(name).SelectMany(position => editor.Rules[position].Actions);
        return ofControls.Concat(ofRules).Where(action => action.Link == link);
    }

    /// <summary>Of the valves at a node, one for each type and direction, so that a node with thousands costs no more.</summary>
    public IEnumerable<Valve> SampleValvesAt(string node, string exceptLink)
    {
        foreach (var type in ValveTypes)
        {
            if (AnyValve(new ValveEnd(node, type, IsInlet: true), exceptLink) is { } leaving)
                yield return leaving;
            if (AnyValve(new ValveEnd(node, type, IsInlet: false), exceptLink) is { } entering)
                yield return entering;
        }
    }

    private Valve? AnyValve(ValveEnd end, string exceptLink)
    {
        foreach (int position in valves.Find(end))
        {
            if (editor.Links[position].Id != exceptLink)
                return (Valve)editor.Links[position];
        }
        return null;
    }

    private static IEnumerable<ValveEnd> EndsOf(Link link) =>
        link is Valve valve
            ? [new ValveEnd(valve.From, valve.Type, IsInlet: true), new ValveEnd(valve.To, valve.Type, IsInlet: false)]
            : [];

    private static IEnumerable<ElementName> NamesIn(Control control)
    {
        yield return ElementName.OfLink(control.Action.Link);
        if (control is LevelControl level)
            yield return ElementName.OfNode(level.Node);
    }

    private static IEnumerable<ElementName> NamesIn(Rule rule)
    {
        foreach (var premise in rule.Premises)
        {
            if (premise.Id is { } id)
                yield return new ElementName(premise.Subject, id);
        }
        foreach (var action in rule.Actions)
            yield return ElementName.OfLink(action.Link);
    }

    private readonly record struct ValveEnd(string Node, ValveType Type, bool IsInlet);
}
