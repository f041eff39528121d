namespace EpaSharp.Model;

/// <summary>One condition of a <see cref="Rule"/>. Its numbers are in the units of its <see cref="Network"/>.</summary>
public sealed record Premise
{
    internal Premise(RuleSubject subject, string? id, RuleVariable variable, Relation relation)
    {
        Subject = subject;
        Id = id;
        Variable = variable;
        Relation = relation;
    }

    /// <summary>Whether OR joins it to the condition before. As in EPANET, OR binds more tightly than AND.</summary>
    public bool IsAlternative { get; init; }

    /// <summary>The kind of thing that it watches.</summary>
    public RuleSubject Subject { get; }

    /// <summary>The ID of that node or link; null for the system.</summary>
    public string? Id { get; internal init; }

    /// <summary>The quantity that it watches.</summary>
    public RuleVariable Variable { get; }

    /// <summary>How the quantity must compare with the value.</summary>
    public Relation Relation { get; }

    /// <summary>In the unit that its <see cref="RuleVariable"/> states.</summary>
    public double Value { get; init; }

    /// <summary>Takes the place of the value in a condition on status.</summary>
    public LinkStatus? Status { get; internal init; }

    internal SourceLine Line { get; init; }

    internal PremiseWording Wording { get; init; }

    internal bool IsOnTime => Variable is RuleVariable.Time or RuleVariable.ClockTime;

    /// <summary>A condition on a node's demand, head, level or pressure, or on a tank's time to fill or drain.</summary>
    public static Premise OnNode(string node, RuleVariable variable, Relation relation, double value)
    {
        ArgumentNullException.ThrowIfNull(node);
        if (!CanWatch(RuleSubject.Node, variable))
            throw new ArgumentOutOfRangeException(nameof(variable), variable, "A node has no such quantity.");
        return new Premise(RuleSubject.Node, node, variable, Guard.Defined(relation)) { Value = Guard.Finite(value) };
    }

    /// <summary>A condition on a link's flow or setting.</summary>
    public static Premise OnLink(string link, RuleVariable variable, Relation relation, double value)
    {
        ArgumentNullException.ThrowIfNull(link);
        if (variable is not (RuleVariable.Flow or RuleVariable.Setting))
            throw new ArgumentOutOfRangeException(nameof(variable), variable, "Give Flow or Setting, or use OnStatus.");
        return new Premise(RuleSubject.Link, link, variable, Guard.Defined(relation)) { Value = Guard.Finite(value) };
    }

    /// <summary>A condition that a link has a status, or has not.</summary>
    public static Premise OnStatus(string link, Relation relation, LinkStatus status)
    {
        ArgumentNullException.ThrowIfNull(link);
        if (relation is not (Relation.Equal or Relation.NotEqual))
            throw new ArgumentOutOfRangeException(nameof(relation), relation, "A status is Equal or NotEqual.");
        return new Premise(RuleSubject.Link, link, RuleVariable.Status, relation) { Status = Guard.Defined(status) };
    }

    /// <summary>A condition on the demand of all junctions together.</summary>
    public static Premise OnSystemDemand(Relation relation, double flow) =>
        new(RuleSubject.System, null, RuleVariable.Demand, Guard.Defined(relation)) { Value = Guard.Finite(flow) };

    /// <summary>A condition on the time since the start, in whole seconds.</summary>
    public static Premise OnTime(Relation relation, TimeSpan time)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(time, TimeSpan.Zero);
        return new Premise(RuleSubject.System, null, RuleVariable.Time, Guard.Defined(relation))
        {
            Value = TimeParameters.Seconds(time),
        };
    }

    /// <summary>A condition on the time of day, in whole seconds.</summary>
    public static Premise OnClockTime(Relation relation, TimeOnly time) =>
        new(RuleSubject.System, null, RuleVariable.ClockTime, Guard.Defined(relation))
        {
            Value = TimeParameters.Seconds(time.ToTimeSpan()),
        };

    internal static bool CanWatch(RuleSubject subject, RuleVariable variable) =>
        variable switch
        {
            RuleVariable.Demand => subject != RuleSubject.Link,
            RuleVariable.Head or RuleVariable.Level or RuleVariable.Pressure => subject == RuleSubject.Node,
            RuleVariable.FillTime or RuleVariable.DrainTime => subject == RuleSubject.Node,
            RuleVariable.Flow or RuleVariable.Status or RuleVariable.Setting => subject == RuleSubject.Link,
            RuleVariable.Time or RuleVariable.ClockTime => subject == RuleSubject.System,
            _ => false,
        };
}

/// <summary>How a premise was put, which the toolkit gives back. It changes nothing in a run, and takes no part in equality.</summary>
/// <param name="SaysGrade">Whether a head was called a grade.</param>
/// <param name="StatedValue">A time before it was cut to whole seconds, or a number that was given beside a status.</param>
internal readonly record struct PremiseWording(bool SaysGrade, double? StatedValue)
{
    public bool Equals(PremiseWording other) => true;

    public override int GetHashCode() => 0;
}

/// <summary>The kind of thing that a <see cref="Premise"/> watches.</summary>
public enum RuleSubject
{
    /// <summary>A junction, reservoir or tank.</summary>
    Node,

    /// <summary>A pipe, pump or valve.</summary>
    Link,

    /// <summary>The whole network, or the clock.</summary>
    System,
}

/// <summary>The quantity that a <see cref="Premise"/> watches.</summary>
public enum RuleVariable
{
    /// <summary>Of a node or the system, in the model's flow units.</summary>
    Demand,

    /// <summary>Of a node, in ft or m.</summary>
    Head,

    /// <summary>A node's head above its elevation, in ft or m.</summary>
    Level,

    /// <summary>Of a node, in the model's pressure units.</summary>
    Pressure,

    /// <summary>Of a link in either direction, in the model's flow units.</summary>
    Flow,

    /// <summary>Of a link.</summary>
    Status,

    /// <summary>A pump's speed or a valve's setting.</summary>
    Setting,

    /// <summary>Seconds since the start.</summary>
    Time,

    /// <summary>Seconds since midnight.</summary>
    ClockTime,

    /// <summary>Hours until a filling tank is full.</summary>
    FillTime,

    /// <summary>Hours until a draining tank is empty.</summary>
    DrainTime,
}

/// <summary>How the quantity of a <see cref="Premise"/> compares with its value.</summary>
public enum Relation
{
    /// <summary>Written = or IS.</summary>
    Equal,

    /// <summary>Written &lt;&gt; or NOT.</summary>
    NotEqual,

    /// <summary>Written &lt;=.</summary>
    AtMost,

    /// <summary>Written &gt;=.</summary>
    AtLeast,

    /// <summary>Written &lt; or BELOW.</summary>
    Below,

    /// <summary>Written &gt; or ABOVE.</summary>
    Above,
}
