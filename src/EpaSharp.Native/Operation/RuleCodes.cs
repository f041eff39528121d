using EpaSharp.Model;
using EpaSharp.Native.Projects;
using EpaSharp.Validation;

namespace EpaSharp.Native.Operation;

/// <summary>The toolkit's numbers for the words of a rule. Of two numbers with one meaning, the first is given back.</summary>
internal static class RuleCodes
{
    public const int And = 2;
    public const int Or = 3;
    public const int Grade = 2;
    private const int If = 1;

    /// <summary>Whether the conjunction is OR.</summary>
    public static readonly CodeTable<bool> Conjunctions = new("a conjunction", (And, false), (If, false), (Or, true));

    /// <summary>EN_RuleObject.</summary>
    public static readonly CodeTable<RuleSubject> Subjects = new(
        "a kind of object",
        (6, RuleSubject.Node),
        (7, RuleSubject.Link),
        (8, RuleSubject.System)
    );

    /// <summary>EN_RuleVariable, less EN_R_POWER, which no rule can watch.</summary>
    public static readonly CodeTable<RuleVariable> Variables = new(
        "a variable that a rule can watch",
        (0, RuleVariable.Demand),
        (1, RuleVariable.Head),
        (Grade, RuleVariable.Head),
        (3, RuleVariable.Level),
        (4, RuleVariable.Pressure),
        (5, RuleVariable.Flow),
        (6, RuleVariable.Status),
        (7, RuleVariable.Setting),
        (9, RuleVariable.Time),
        (10, RuleVariable.ClockTime),
        (11, RuleVariable.FillTime),
        (12, RuleVariable.DrainTime)
    );

    /// <summary>EN_RuleOperator. The last four are IS, NOT, BELOW and ABOVE.</summary>
    public static readonly CodeTable<Relation> Relations = new(
        "a relation",
        (0, Relation.Equal),
        (1, Relation.NotEqual),
        (2, Relation.AtMost),
        (3, Relation.AtLeast),
        (4, Relation.Below),
        (5, Relation.Above),
        (6, Relation.Equal),
        (7, Relation.NotEqual),
        (8, Relation.Below),
        (9, Relation.Above)
    );

    /// <summary>EN_RuleStatus.</summary>
    public static readonly CodeTable<LinkStatus> Statuses = new(
        "a status",
        (1, LinkStatus.Open),
        (2, LinkStatus.Closed),
        (3, LinkStatus.Active)
    );

    /// <summary>Null for 0 and below, which say that a number is meant.</summary>
    public static LinkStatus? StatusOrNone(int code) => code > 0 ? Statuses.MeaningOf(code) : null;

    internal sealed class CodeTable<T>(string what, params (int Code, T Meaning)[] entries)
        where T : struct
    {
        public int CodeOf(T meaning) =>
            Array.Find(entries, entry => EqualityComparer<T>.Default.Equals(entry.Meaning, meaning)).Code;

        public T MeaningOf(int code)
        {
            int position = Array.FindIndex(entries, entry => entry.Code == code);
            if (position < 0)
                throw new ToolkitException(EpanetError.IllegalParameter, Invariant($"{code} is not {what}."));
            return entries[position].Meaning;
        }
    }
}
