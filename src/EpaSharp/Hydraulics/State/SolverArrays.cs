namespace EpaSharp.Hydraulics;

/// <summary>
/// The values of a <see cref="HydraulicState"/> that the iteration works on, open for writing. Whoever writes one must mark what
/// that changes, or the next solve is wrong without a sign. So only the state and the solver use them, which a test checks.
/// </summary>
internal sealed class SolverArrays
{
    public SolverArrays(CompiledNetwork network, SolverSettings settings, Topology graph)
    {
        Head = new double[graph.NodeCapacity];
        FixedOutflow = new double[graph.NodeCapacity];
        Penalty = new double[graph.NodeCapacity];
        HeldHead = new double[graph.NodeCapacity];
        Flow = new double[graph.LinkCapacity];
        Lines = new LinkLines(graph.LinkCapacity);
        Pipes = new PipeCoefficients(graph.LinkCapacity);
        Pipes.CopyFrom(network.Pipes, network.LinkCount);
        // Past an eighth of the junctions, picking rows is slower than factoring all of them.
        Changes = new ChangedNodes(graph.NodeCapacity, network.JunctionCount / 8);
        Outflows = new PressureOutflows(network, settings, graph, Changes);
    }

    public double[] Head { get; }

    /// <summary>The part of a junction's demand that does not depend on pressure.</summary>
    public double[] FixedOutflow { get; }

    /// <summary>A conductance that ties a junction to <see cref="HeldHead"/>, as a pressure valve does; 0 at a free junction.</summary>
    public double[] Penalty { get; }

    public double[] HeldHead { get; }

    public double[] Flow { get; }

    public LinkLines Lines { get; }

    public PipeCoefficients Pipes { get; }

    public PressureOutflows Outflows { get; set; }

    public ChangedNodes Changes { get; }

    /// <summary>Copies the model's own nodes and links. Pipes keep their friction.</summary>
    public void CopyFrom(SolverArrays other, int nodes, int links)
    {
        Array.Copy(other.Head, Head, nodes);
        Array.Copy(other.FixedOutflow, FixedOutflow, nodes);
        Array.Copy(other.Penalty, Penalty, nodes);
        Array.Copy(other.HeldHead, HeldHead, nodes);
        Array.Copy(other.Flow, Flow, links);
        Array.Copy(other.Pipes.Minor, Pipes.Minor, links);
        Lines.CopyFrom(other.Lines, links);
        Outflows.CopyFrom(other.Outflows);
        Changes.MarkEverything();
    }
}
