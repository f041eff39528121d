using System.Numerics;
using System.Runtime.CompilerServices;
using EpaSharp.Sparse;
using Doubles = System.Numerics.Vector<double>;

namespace EpaSharp.Hydraulics;

/// <summary>
/// One kind of outflow that depends on pressure, at every node: demands, emitters, leakage, fires or orifices. Each is linearized as
/// flow = Intercept + Conductance·head, and needs no row of its own. A node has none where its Scale is 0.
/// </summary>
internal sealed class PressureOutflow(OutflowLaw law, Topology graph, ChangedNodes changes)
{
    public OutflowLaw Law => law;

    /// <summary>By node: the level that pressure is measured from.</summary>
    public double[] Datum { get; init; } = graph.Elevation;

    /// <summary>No node before this one has such an outflow. It is the first of a vector.</summary>
    public int Start { get; init; }

    /// <summary>By node: its own range of pressure over the law's. Null where all have the law's.</summary>
    public double[]? RangeFactors { get; init; }

    /// <summary>The flow at which the law's share is 1.</summary>
    public double[] Scale { get; } = new double[graph.NodeCapacity];

    public double[] Flow { get; } = new double[graph.NodeCapacity];
    public double[] Conductance { get; } = new double[graph.NodeCapacity];
    public double[] Intercept { get; } = new double[graph.NodeCapacity];

    /// <summary>1 where it needs linearizing again, and otherwise 0.</summary>
    public double[] Outdated { get; } = new double[graph.NodeCapacity];

    /// <summary>The vectors of nodes in which one is outdated.</summary>
    public VectorSet OutdatedVectors { get; } = new(graph.NodeCapacity);

    /// <summary>The vectors of nodes in which one has such an outflow, or has had.</summary>
    public VectorSet PresentVectors { get; } = new(graph.NodeCapacity);

    public void Set(int node, double scale, double flow)
    {
        Scale[node] = scale;
        Flow[node] = flow;
        Conductance[node] = 0;
        Intercept[node] = 0;
        Outdated[node] = scale > 0 ? 1 : 0;
        changes.Mark(node);
        if (scale <= 0)
            return;
        OutdatedVectors.Add(node);
        PresentVectors.Add(node);
    }

    /// <summary>Changes the scale of an outflow that has one. Its law and its line grow alike, so the line stays as true as it was.</summary>
    public void Rescale(int node, double scale)
    {
        double factor = scale / Scale[node];
        Scale[node] = scale;
        Flow[node] *= factor;
        Conductance[node] *= factor;
        Intercept[node] *= factor;
        changes.Mark(node);
    }

    public void Restart()
    {
        for (int node = Start; node < graph.NodeCount; node++)
            Set(node, Scale[node], Scale[node]);
    }

    /// <summary>Starts every node that has such an outflow from one flow.</summary>
    public void Restart(double flow)
    {
        for (int node = Start; node < graph.NodeCount; node++)
        {
            if (Scale[node] > 0)
                Set(node, Scale[node], flow);
        }
    }

    /// <summary>Takes another's flows at the nodes where both have such an outflow.</summary>
    public void ContinueFrom(PressureOutflow? other)
    {
        if (other is null)
            return;
        for (int node = Start; node < graph.NodeCount; node++)
        {
            if (Scale[node] > 0 && other.Scale[node] > 0)
                Set(node, Scale[node], other.Flow[node]);
        }
    }

    /// <summary>Copies the first so many nodes, and clears the rest.</summary>
    public void CopyFrom(PressureOutflow other, int count)
    {
        // Most kinds are absent from most models' own nodes, and then there is nothing to copy.
        bool isAbsent = PresentVectors.Next(0) >= graph.NodeCount && other.PresentVectors.Next(0) >= count;
        if (isAbsent)
            return;
        PresentVectors.CopyFrom(other.PresentVectors);
        OutdatedVectors.CopyFrom(other.OutdatedVectors);
        void Copy(double[] from, double[] to)
        {
            Array.Copy(from, Start, to, Start, count - Start);
            Array.Clear(to, count, graph.NodeCount - count);
        }
        Copy(other.Scale, Scale);
        Copy(other.Flow, Flow);
        Copy(other.Conductance, Conductance);
        Copy(other.Intercept, Intercept);
        Copy(other.Outdated, Outdated);
    }

    /// <summary>
    /// For the vector of nodes that starts at one: their pressures above the law's threshold. Where a node has a range of its
    /// own, its pressure is scaled to the law's range, so that one law serves all.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Doubles PressuresAt(double[] head, int node)
    {
        var pressure = head.Load(node) - Datum.Load(node) - Lanes.All(law.Threshold);
        return RangeFactors is null ? pressure : pressure / RangeFactors.Load(node);
    }

    /// <summary>Lays the lines that a mask selects through a flow and a pressure, as <see cref="PressuresAt"/> measures it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetLines(int node, Vector<long> mask, Doubles conductance, Doubles flow, Doubles pressure)
    {
        if (RangeFactors is not null)
        {
            pressure *= RangeFactors.Load(node);
            conductance /= RangeFactors.Load(node);
        }
        var head = pressure + Datum.Load(node) + Lanes.All(law.Threshold);
        Conductance.Store(node, mask, conductance);
        Intercept.Store(node, mask, flow - conductance * head);
    }
}
