using EpaSharp.Inp;
using EpaSharp.Model;
using EpaSharp.Native.Projects;
using EpaSharp.Text;
using EpaSharp.Validation;

namespace EpaSharp.Native.Operation;

/// <summary>Rule-based controls, as wholes.</summary>
internal static class Rules
{
    public static Rule At(Project project, int index) => project.Editor.Rules[PositionOf(project, index)];

    /// <summary>For the functions that look at the index alone, to which a closed project is one with no rules.</summary>
    public static Rule Find(Project project, int index) =>
        project.IsOpen ? At(project, index) : throw new ToolkitException(EpanetError.UndefinedRule);

    /// <summary>Adds every rule in the text, or none.</summary>
    public static void Add(Project project, string text)
    {
        var editor = project.Editor;
        var findings = new Findings(null);
        var rules = RuleSection.Parse(text, findings);
        foreach (var rule in rules)
            ControlChecks.Run(rule, editor, findings);
        RefuseFirstError(findings, ifMalformed: EpanetError.IllegalFormat);
        foreach (var rule in rules)
            editor.Rules.Add(rule);
    }

    public static void Delete(Project project, int index)
    {
        Find(project, index);
        project.Editor.Rules.RemoveAt(PositionOf(project, index));
    }

    /// <summary>Refuses a rule that could not run.</summary>
    public static void Replace(Project project, int index, Rule rule)
    {
        var findings = new Findings(null);
        ControlChecks.Run(rule, project.Editor, findings);
        RefuseFirstError(findings, ifMalformed: EpanetError.IllegalParameter);
        project.Editor.Rules[PositionOf(project, index)] = rule;
    }

    public static void SetPriority(Project project, int index, double priority)
    {
        var rule = Find(project, index);
        project.Editor.Rules[PositionOf(project, index)] = rule with { Priority = Arguments.Finite(priority) };
    }

    public static int IsEnabled(Project project, int index) =>
        project.Editor.Rules[PositionToEnable(project, index)].IsEnabled ? 1 : 0;

    public static void SetEnabled(Project project, int index, int flag)
    {
        bool isEnabled = Arguments.Flag(flag);
        int position = PositionToEnable(project, index);
        var rules = project.Editor.Rules;
        rules[position] = rules[position] with { IsEnabled = isEnabled };
    }

    /// <summary>From the index of a premise or action to its position.</summary>
    public static int ClausePosition(int index, int count) =>
        Project.Position(index, count, EpanetError.UndefinedClause);

    private static int PositionOf(Project project, int index) =>
        Project.Position(index, project.Editor.Rules.Count, EpanetError.UndefinedRule);

    /// <summary>Here EPANET answers an unknown rule with the code of an unknown control.</summary>
    private static int PositionToEnable(Project project, int index) =>
        Project.Position(index, project.Editor.Rules.Count, EpanetError.UndefinedControl);

    /// <summary>EPANET stops at the first wrong line, and within a line looks up the element before it reads the value.</summary>
    private static void RefuseFirstError(Findings findings, EpanetError ifMalformed)
    {
        if (!findings.HasErrors)
            return;
        var first = findings
            .Problems.Where(problem => !problem.IsWarning)
            .OrderBy(problem => problem.Line)
            .ThenByDescending(IsAboutElement)
            .First();
        var code = (EpanetError)first.EpanetCode;
        throw new ToolkitException(code is EpanetError.Syntax or EpanetError.None ? ifMalformed : code, first.Message);
    }

    private static bool IsAboutElement(Problem problem) =>
        (EpanetError)problem.EpanetCode
            is EpanetError.UndefinedNode
                or EpanetError.UndefinedLink
                or EpanetError.UncontrollableLink;
}
