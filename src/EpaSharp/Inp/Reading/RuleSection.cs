using EpaSharp.Model;
using EpaSharp.Validation;

namespace EpaSharp.Inp;

/// <summary>[RULES].</summary>
internal sealed class RuleSection(NetworkDraft draft)
{
    private enum Clause
    {
        Rule,
        If,
        And,
        Or,
        Then,
        Else,
        Priority,
        Disabled,
    }

    private static Choice<Clause> Clauses =>
        field ??= new(
            ("RULE", Clause.Rule),
            ("IF", Clause.If),
            ("AND", Clause.And),
            ("OR", Clause.Or),
            ("THEN", Clause.Then),
            ("ELSE", Clause.Else),
            ("PRIO|RITY", Clause.Priority),
            ("DISABLED", Clause.Disabled)
        );

    private Rule? rule;
    private SourceLine start;
    private Clause part;

    /// <summary>Once a clause is wrong, those after it are not reported as out of place.</summary>
    private bool isBroken;

    private bool HasActions => part is Clause.Then or Clause.Else or Clause.Priority;

    /// <summary>Reads rules from a text that holds nothing else. The elements that they name are not looked up.</summary>
    public static List<Rule> Parse(string text, Findings findings)
    {
        var draft = new NetworkDraft();
        var section = new RuleSection(draft);
        string lines = text.ReplaceLineEndings("\n");
        var line = new InpLine(lines, findings);
        int number = 0;
        foreach (var range in lines.AsSpan().Split('\n'))
        {
            number++;
            line.MoveTo(range.Start.Value, range.End.Value, number);
            if (line.Count > 0)
                section.Read(line);
        }
        section.Finish(findings);
        return draft.Rules;
    }

    public void Read(InpLine line)
    {
        if (!Clauses.TryMatch(line[0], out var clause))
        {
            line.Unknown(0, "a clause of a rule", Clauses.Words, EpanetError.Syntax);
            isBroken = true;
        }
        else if (clause == Clause.Rule)
        {
            Finish(line.Findings);
            if (line.Count != 2)
                line.Error(EpanetError.Syntax, "a rule starts with RULE and a name of one word.");
            rule = new Rule(line.Text(1), [], []);
            start = line.Place;
            part = Clause.Rule;
            isBroken = false;
        }
        else if (rule is not null && CanFollow(clause))
        {
            if (clause is not (Clause.And or Clause.Or or Clause.Disabled))
                part = clause;
            rule = Extend(rule, clause, line);
        }
        else if (!isBroken)
        {
            line.Error(
                EpanetError.MisplacedClause,
                $"{line.Text(0)} is out of place. A rule runs RULE, IF, AND/OR..., THEN, AND..., ELSE, AND..., PRIORITY."
            );
            isBroken = true;
        }
    }

    public void Finish(Findings findings)
    {
        if (rule is null)
            return;
        if (!HasActions && !isBroken)
            findings.Warning(start, $"rule {rule.Id} has no THEN, so it does nothing.");
        draft.Rules.Add(rule);
        rule = null;
    }

    private bool CanFollow(Clause clause) =>
        clause switch
        {
            Clause.If => part == Clause.Rule,
            Clause.Or or Clause.Then => part == Clause.If,
            Clause.And => part is Clause.If or Clause.Then or Clause.Else,
            Clause.Else => part == Clause.Then,
            Clause.Priority => part is Clause.Then or Clause.Else,
            _ => HasActions,
        };

    private Rule Extend(Rule current, Clause clause, InpLine line)
    {
        if (clause == Clause.Disabled)
            return current with { IsEnabled = false };
        if (clause == Clause.Priority)
            return current with { Priority = line.Number(1, "priority") };
        if (part == Clause.If)
        {
            if (ReadPremise(line, clause == Clause.Or) is not { } premise)
                return current;
            return current with { Premises = current.Premises.Add(premise) };
        }
        if (line.Count != 6)
        {
            line.Error(EpanetError.Syntax, "an action should read: THEN LINK id STATUS/SETTING IS value");
            return current;
        }
        var action = ControlSection.ReadAction(line, 2, 5);
        if (action.Setting < 0)
            line.Error(EpanetError.IllegalNumber, $"the setting is {line.Text(5)}, and cannot be negative.");
        if (part == Clause.Then)
            return current with { Then = current.Then.Add(action) };
        return current with { Else = current.Else.Add(action) };
    }

    private static Premise? ReadPremise(InpLine line, bool isAlternative)
    {
        if (!Keywords.Subjects.TryMatch(line[1], out var subject))
        {
            line.Unknown(1, "something that a rule can watch", Keywords.Subjects.Words, EpanetError.Syntax);
            return null;
        }
        int field = subject == RuleSubject.System ? 2 : 3;
        if (line.Count < field + 3 || line.Count > 6)
        {
            line.Error(
                EpanetError.Syntax,
                "a condition should read: IF object id attribute relation value, or IF SYSTEM attribute relation value"
            );
            return null;
        }
        string[] attributes = subject switch
        {
            RuleSubject.System => ["DEMAND", "TIME", "CLOCKTIME"],
            RuleSubject.Link => ["FLOW", "STATUS", "SETTING"],
            _ => ["DEMAND", "HEAD", "GRADE", "LEVEL", "PRESSURE", "FILLTIME", "DRAINTIME"],
        };
        if (!Keywords.Variables.TryMatch(line[field], out var variable) || !Premise.CanWatch(subject, variable))
        {
            line.Unknown(field, $"an attribute of {line.Text(1)}", attributes, EpanetError.Syntax);
            return null;
        }
        var relation = line.Choose(field + 1, Keywords.Relations, "a relation", EpanetError.Syntax);
        string? id = subject == RuleSubject.System ? null : line.Text(2);
        var premise = new Premise(subject, id, variable, relation)
        {
            IsAlternative = isAlternative,
            Line = line.Place,
            Wording = new PremiseWording(line.Is(field, "GRADE"), StatedValue: null),
        };
        if (premise.IsOnTime)
        {
            double seconds = InpTime.Read(line, 4, line.Count == 6, EpanetError.IllegalNumber);
            return premise with { Value = (long)seconds, Wording = new PremiseWording(SaysGrade: false, seconds) };
        }
        int last = line.Count - 1;
        if (subject == RuleSubject.Link && Keywords.Statuses.TryMatch(line[last], out var status))
            return premise with { Status = status };
        return premise with { Value = line.Number(last, "value") };
    }
}
