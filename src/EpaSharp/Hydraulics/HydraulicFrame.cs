using System.Runtime.CompilerServices;
using EpaSharp.Sparse;

namespace EpaSharp.Hydraulics;

/// <summary>
/// One solution in the model's own order, in feet and seconds. It is held in single precision, as EPANET hands it on to
/// its quality analysis and its reports.
/// </summary>
internal sealed class HydraulicFrame(CompiledNetwork network)
{
    /// <summary>All that leaves at a junction, or the net inflow of a reservoir or tank.</summary>
    public float[] Outflow { get; } = new float[network.NodeCount];

    public float[] Head { get; } = new float[network.NodeCount];

    /// <summary>0 in a link that is shut.</summary>
    public float[] Flow { get; } = new float[network.LinkCount];

    public LinkState[] State { get; } = new LinkState[network.LinkCount];

    public void CopyTo(HydraulicFrame other)
    {
        Outflow.CopyTo(other.Outflow, 0);
        Head.CopyTo(other.Head, 0);
        Flow.CopyTo(other.Flow, 0);
        State.CopyTo(other.State, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Capture(HydraulicState state, double[] storageInflow)
    {
        int[] nodeOf = network.NodeOf;
        int[] linkOf = network.LinkOf;
        int junctions = network.JunctionCount;
        bool hasPressureOutflows = state.HasPressureOutflows;
        var head = state.Head;
        var fixedOutflow = state.FixedOutflow;
        var flow = state.Flow;
        var states = state.State;
        float[] heads = Head;
        float[] outflows = Outflow;
        float[] flows = Flow;
        LinkState[] linkStates = State;
        for (int i = 0; i < nodeOf.Length; i++)
        {
            heads.At(i) = (float)head[nodeOf[i]];
            outflows.At(i) = (float)fixedOutflow[nodeOf[i]];
        }
        for (int i = 0; hasPressureOutflows && i < junctions; i++)
            outflows[i] = (float)state.Outflow(nodeOf[i]);
        for (int i = junctions; i < nodeOf.Length; i++)
            outflows[i] = (float)storageInflow[i - junctions];
        for (int k = 0; k < linkOf.Length; k++)
        {
            var now = states[linkOf[k]];
            linkStates.At(k) = now;
            flows.At(k) = now.IsOpen() ? (float)flow[linkOf[k]] : 0;
        }
    }
}
