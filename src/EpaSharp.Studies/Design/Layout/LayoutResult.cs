using EpaSharp.Model;
using EpaSharp.Studies.Reliability;

namespace EpaSharp.Studies.Design;

/// <summary>One choice of pipes to build, sized and rated.</summary>
public sealed class LayoutDesign
{
    internal LayoutDesign(Network model) => Network = model;

    /// <summary>With those pipes, and without the other candidates.</summary>
    public Network Network { get; }

    /// <summary>The IDs of the candidates that are built, in the model's order.</summary>
    public ImmutableArray<string> BuiltPipes { get; internal init; }

    /// <summary>Of those pipes.</summary>
    public double Cost { get; internal init; }

    /// <summary>The lowest first-order β of any junction with a demand, for an earthquake at any step.</summary>
    public double Beta { get; internal init; }

    /// <summary>The hour of that earthquake.</summary>
    public double Hour { get; internal init; }
}

/// <summary>What reliability costs, and the design for the target.</summary>
public sealed class LayoutResult
{
    internal LayoutResult(LayoutDesign design, TargetCheck check)
    {
        Design = design;
        TargetCheck = check;
    }

    /// <summary>The cheapest that reaches the target or, if none does, the most reliable.</summary>
    public LayoutDesign Design { get; }

    /// <summary>As it was asked for.</summary>
    internal double TargetBeta => TargetCheck.Target;

    /// <summary>That design's β in a fresh sample, against the target.</summary>
    public TargetCheck TargetCheck { get; }

    /// <summary>The hour of the earthquake in that sample.</summary>
    public double SampledHour { get; internal init; }

    /// <summary>Look at this before using the design.</summary>
    public bool IsTargetReached => TargetCheck.IsReached;

    /// <summary>The first-order β of each junction of that design at its hour, in its model's order.</summary>
    public ImmutableArray<(string Id, double Beta)> Junctions { get; internal init; }

    /// <summary>The designs that no cheaper one matches in first-order β, by rising cost. It does not depend on the target.</summary>
    public ImmutableArray<LayoutDesign> Curve { get; internal init; }

    /// <summary>Over which the designs were sized and rated.</summary>
    public JudgedHours Hours { get; internal init; }

    /// <summary>How many pipes could be built.</summary>
    public int CandidateCount { get; internal init; }

    /// <summary>How many choices of them were tried.</summary>
    public int LayoutsTried { get; internal init; }

    /// <summary>Whether that was all of them. If not, a better one may exist.</summary>
    public bool IsExhaustive { get; internal init; }

    /// <summary>What a reader of these results should know, such as why some layouts could not be solved.</summary>
    public ImmutableArray<string> Warnings { get; internal init; }
}
