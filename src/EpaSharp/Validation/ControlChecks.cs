using EpaSharp.Model;

namespace EpaSharp.Validation;

/// <summary>What controls and rules watch and change.</summary>
internal sealed class ControlChecks(Network network, Findings findings)
{
    private readonly References references = new(network, findings);

    /// <summary>Checks a rule for a network that is being edited, at the cost of the elements that it names.</summary>
    public static void Run(Rule rule, NetworkEditor editor, Findings findings)
    {
        var ids = rule
            .Actions.Select(action => action.Link)
            .Concat(rule.Premises.Select(premise => premise.Id))
            .ToList();
        var excerpt = new Network
        {
            Nodes = [.. ids.Select(editor.Nodes.Find).OfType<Node>()],
            Links = [.. ids.Select(editor.Links.Find).OfType<Link>()],
            Rules = [rule],
        };
        new ControlChecks(excerpt, findings).Run();
        if (!findings.HasErrors)
            new BuiltModelChecks(excerpt, findings).Check(rule);
    }

    public void Run()
    {
        foreach (var control in network.Controls)
        {
            if (!control.HasNoLink)
                Check(control.Action, "the control");
            if (control is LevelControl level)
                references.Node(level.Node, control.Action.Line, "the control");
        }
        foreach (var rule in network.Rules)
        {
            string name = $"rule {rule.Id}";
            foreach (var premise in rule.Premises)
                Check(premise, name);
            foreach (var action in rule.Actions)
                Check(action, name, ifGpvIsSet: EpanetError.IllegalNumber);
        }
    }

    private void Check(Premise premise, string rule)
    {
        if (premise.Subject == RuleSubject.Link)
            references.Link(premise.Id!, premise.Line, rule);
        if (premise.Subject != RuleSubject.Node)
            return;
        var node = references.Node(premise.Id!, premise.Line, rule);
        if (node is Junction && premise.Variable is RuleVariable.FillTime or RuleVariable.DrainTime)
        {
            findings.Error(
                premise.Line,
                EpanetError.Syntax,
                $"{rule} asks for the time to fill or drain {premise.Id}, which is a junction, not a tank."
            );
        }
    }

    public void Check(LinkAction action, string owner, EpanetError ifGpvIsSet = EpanetError.UncontrollableLink)
    {
        switch (references.Link(action.Link, action.Line, owner))
        {
            case Pipe { HasCheckValve: true }:
                findings.Error(
                    action.Line,
                    EpanetError.UncontrollableLink,
                    $"{owner} acts on pipe {action.Link}, whose check valve cannot be controlled."
                );
                break;
            case Valve { Type: ValveType.Gpv } when action.Setting is not null:
                findings.Error(
                    action.Line,
                    ifGpvIsSet,
                    $"{owner} gives a setting to the GPV {action.Link}, which can only be OPEN or CLOSED."
                );
                break;
            case Pipe or Pump when action.Setting < 0:
                findings.Error(
                    action.Line,
                    EpanetError.IllegalLinkValue,
                    Invariant($"{owner} gives {action.Link} the negative setting {action.Setting}.")
                );
                break;
        }
    }
}
