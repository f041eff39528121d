namespace EpaSharp.Studies.Design;

/// <summary>A pipe's flow by two methods, in L/s from its first node.</summary>
public readonly record struct BalancedPipe
{
    internal BalancedPipe(string id, double flow, double gradientSolverFlow)
    {
        Id = id;
        Flow = flow;
        GradientSolverFlow = gradientSolverFlow;
    }

    /// <summary>Of the pipe.</summary>
    public string Id { get; internal init; }

    /// <summary>After the last iteration.</summary>
    public double Flow { get; internal init; }

    /// <summary>By the solver that runs models.</summary>
    public double GradientSolverFlow { get; internal init; }
}

/// <summary>A row of one loop's table. Flows, in L/s, and losses, in m, are positive the way that the loop runs.</summary>
public sealed class LoopPipe
{
    internal LoopPipe(string id) => Id = id;

    /// <summary>Of the pipe.</summary>
    public string Id { get; }

    /// <summary>In m.</summary>
    public double Length { get; internal init; }

    /// <summary>In mm.</summary>
    public double Diameter { get; internal init; }

    /// <summary>Q, before this iteration.</summary>
    public double Flow { get; internal init; }

    /// <summary>ΔH at that flow.</summary>
    public double HeadLoss { get; internal init; }

    /// <summary>ΔH/Q, or 0 with no flow.</summary>
    public double LossPerFlow => Flow == 0 ? 0 : HeadLoss / Flow;

    /// <summary>What the other loops that hold this pipe add to its flow.</summary>
    public double SharedCorrection { get; internal init; }

    /// <summary>After the corrections of all its loops.</summary>
    public double NewFlow { get; internal init; }
}

/// <summary>The table of one loop in one iteration. A path between two sources counts as a loop.</summary>
public sealed class LoopTable
{
    internal LoopTable(int iteration, int loop)
    {
        Iteration = iteration;
        Loop = loop;
    }

    /// <summary>From 1.</summary>
    public int Iteration { get; }

    /// <summary>From 1.</summary>
    public int Loop { get; }

    /// <summary>In the order in which the loop runs.</summary>
    public ImmutableArray<LoopPipe> Pipes { get; internal init; }

    /// <summary>The metres that a path between two sources must lose; 0 in a closed loop.</summary>
    public double Fall { get; internal init; }

    /// <summary>ΣΔH less that fall, in m.</summary>
    public double Imbalance { get; internal init; }

    /// <summary>Σ dh/dQ, which is n·Σ ΔH/Q, in m per L/s.</summary>
    public double Gradient { get; internal init; }

    /// <summary>The share of the correction that is taken: 1, unless that would overshoot.</summary>
    public double Damping { get; internal init; }

    /// <summary>ΔQ = −Damping·Imbalance/Gradient, in L/s.</summary>
    public double Correction { get; internal init; }
}

/// <summary>The flows that the method of Hardy Cross ends at, and its working.</summary>
public sealed class HardyCrossResult
{
    /// <summary>In L/s: keeps the difference finite where nothing flows.</summary>
    private const double MinFlow = 0.01;

    internal HardyCrossResult(IEnumerable<LoopTable> working) => Working = working;

    /// <summary>In the model's order.</summary>
    public ImmutableArray<BalancedPipe> Pipes { get; internal init; }

    /// <summary>With the paths between sources.</summary>
    public int LoopCount { get; internal init; }

    /// <summary>How many were made.</summary>
    public int Iterations { get; internal init; }

    /// <summary>Whether the corrections had died away by then.</summary>
    public bool HasConverged { get; internal init; }

    /// <summary>Between the two methods in any pipe, as a share of the largest flow.</summary>
    public double LargestDifference =>
        Pipes.Max(pipe => Math.Abs(pipe.Flow - pipe.GradientSolverFlow))
        / Math.Max(MinFlow, Pipes.Max(pipe => Math.Abs(pipe.GradientSolverFlow)));

    /// <summary>Every loop of every iteration. There can be millions, so they are not kept, but worked out again as they are read.</summary>
    public IEnumerable<LoopTable> Working { get; }
}
