using EpaSharp.Model;
using EpaSharp.Native.Projects;
using EpaSharp.Validation;

namespace EpaSharp.Native.Operation;

/// <summary>A premise in the numbers of <see cref="RuleCodes"/>. Every time is in seconds.</summary>
internal readonly record struct PremiseFields(
    int Conjunction,
    int Subject,
    int Element,
    int Variable,
    int Relation,
    int Status,
    double Value
);

/// <summary>The conditions of rules.</summary>
internal static class Premises
{
    private const int NoStatus = 0;

    public static PremiseFields Get(Project project, int ruleIndex, int index)
    {
        var premises = Rules.Find(project, ruleIndex).Premises;
        var premise = premises[Rules.ClausePosition(index, premises.Length)];
        var editor = project.Editor;
        double value = premise.Status is null ? premise.Value * ScaleOf(premise.Variable) : Arguments.Missing;
        return new PremiseFields(
            RuleCodes.Conjunctions.CodeOf(premise.IsAlternative),
            RuleCodes.Subjects.CodeOf(premise.Subject),
            premise.Subject == RuleSubject.Node ? editor.NodeIndex(premise.Id) : editor.LinkIndex(premise.Id),
            premise.Wording.SaysGrade ? RuleCodes.Grade : RuleCodes.Variables.CodeOf(premise.Variable),
            RuleCodes.Relations.CodeOf(premise.Relation),
            premise.Status is { } status ? RuleCodes.Statuses.CodeOf(status) : NoStatus,
            premise.Wording.StatedValue ?? value
        );
    }

    public static void Set(Project project, int ruleIndex, int index, PremiseFields fields)
    {
        var rule = Rules.Find(project, ruleIndex);
        int position = Rules.ClausePosition(index, rule.Premises.Length);
        bool isAlternative = RuleCodes.Conjunctions.MeaningOf(fields.Conjunction) && position > 0;
        var premise = Build(project, fields) with { IsAlternative = isAlternative };
        Rules.Replace(project, ruleIndex, rule with { Premises = rule.Premises.SetItem(position, premise) });
    }

    public static void SetElement(Project project, int ruleIndex, int index, int element) =>
        Set(project, ruleIndex, index, Get(project, ruleIndex, index) with { Element = element });

    public static void SetStatus(Project project, int ruleIndex, int index, int status) =>
        Set(project, ruleIndex, index, Get(project, ruleIndex, index) with { Status = status });

    public static void SetValue(Project project, int ruleIndex, int index, double value) =>
        Set(project, ruleIndex, index, Get(project, ruleIndex, index) with { Value = value });

    private static Premise Build(Project project, PremiseFields fields)
    {
        var subject = RuleCodes.Subjects.MeaningOf(fields.Subject);
        var variable = RuleCodes.Variables.MeaningOf(fields.Variable);
        var relation = RuleCodes.Relations.MeaningOf(fields.Relation);
        var status = RuleCodes.StatusOrNone(fields.Status);
        double value = Arguments.Finite(fields.Value);
        if (!Premise.CanWatch(subject, variable))
            throw new ToolkitException(EpanetError.IllegalParameter, "that kind of object has no such variable.");
        var premise = new Premise(subject, IdOf(project, subject, fields.Element), variable, relation);
        var stated = new PremiseWording(SaysGrade: false, value);
        if (premise.IsOnTime)
            return premise with { Value = Math.Truncate(value), Wording = stated };
        if (status is not null && subject != RuleSubject.Link)
            throw new ToolkitException(EpanetError.IllegalParameter, "only a link has a status.");
        if (status is not null)
            return premise with { Status = status, Wording = stated };
        return premise with
        {
            Value = value / ScaleOf(variable),
            Wording = new PremiseWording(fields.Variable == RuleCodes.Grade, StatedValue: null),
        };
    }

    private static string? IdOf(Project project, RuleSubject subject, int element) =>
        subject switch
        {
            RuleSubject.Node => project.Editor.Nodes[project.NodePosition(element)].Id,
            RuleSubject.Link => project.Editor.Links[project.LinkPosition(element)].Id,
            _ => null,
        };

    /// <summary>The model has the times to fill and drain in hours.</summary>
    private static double ScaleOf(RuleVariable variable) =>
        variable is RuleVariable.FillTime or RuleVariable.DrainTime ? TimeParameters.Hour : 1;
}
