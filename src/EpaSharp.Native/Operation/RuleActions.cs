using EpaSharp.Model;
using EpaSharp.Native.Projects;
using EpaSharp.Validation;

namespace EpaSharp.Native.Operation;

internal enum Branch
{
    Then,
    Else,
}

/// <summary>A rule's action in the toolkit's terms.</summary>
internal readonly record struct ActionFields(int Link, int Status, double Setting);

/// <summary>The actions of rules.</summary>
internal static class RuleActions
{
    private const int NoStatus = -1;

    public static ActionFields Get(Project project, int ruleIndex, Branch branch, int index)
    {
        var actions = ActionsOf(Rules.Find(project, ruleIndex), branch);
        var action = actions[Rules.ClausePosition(index, actions.Length)];
        int link = project.Editor.LinkIndex(action.Link);
        if (action.Setting is not { } setting)
            return WithStatus(link, action.Status);
        if (project.Editor.Links.Find(action.Link) is Pipe)
            return WithStatus(link, setting == 0 ? LinkStatus.Closed : LinkStatus.Open);
        return new ActionFields(link, NoStatus, setting);
    }

    public static void Set(Project project, int ruleIndex, Branch branch, int index, ActionFields fields)
    {
        var rule = Rules.Find(project, ruleIndex);
        var actions = ActionsOf(rule, branch);
        int position = Rules.ClausePosition(index, actions.Length);
        var changed = actions.SetItem(position, Build(project, fields));
        Rules.Replace(
            project,
            ruleIndex,
            branch == Branch.Then ? rule with { Then = changed } : rule with { Else = changed }
        );
    }

    private static ImmutableArray<LinkAction> ActionsOf(Rule rule, Branch branch) =>
        branch == Branch.Then ? rule.Then : rule.Else;

    private static ActionFields WithStatus(int link, LinkStatus status) =>
        new(link, RuleCodes.Statuses.CodeOf(status), Arguments.Missing);

    /// <summary>An action has a status or a setting. Callers often fill the other with 0 or -1, so the status comes first.</summary>
    private static LinkAction Build(Project project, ActionFields fields)
    {
        var link = project.Editor.Links[project.LinkPosition(fields.Link)];
        var status = RuleCodes.StatusOrNone(fields.Status) ?? LinkStatus.Active;
        double setting = Arguments.Finite(fields.Setting);
        bool hasSetting = link is Pump or Valve { Type: not ValveType.Gpv };
        bool opensToSetting = status == LinkStatus.Open && setting > 0 && hasSetting;
        if (setting == Arguments.Missing || (status != LinkStatus.Active && !opensToSetting))
            return new LinkAction(link.Id, status);
        if (setting < 0)
            throw new ToolkitException(EpanetError.IllegalNumber, "a rule's setting cannot be negative.");
        return new LinkAction(link.Id, LinkStatus.Active, setting);
    }
}
