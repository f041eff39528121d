using System.Runtime.CompilerServices;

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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Capture(HydraulicState state, double[] storageInflow)
    {
        int[] nodeOf = network.NodeOf, linkOf = network.LinkOf;
        int junctions = network.JunctionCount;
        for (int i = 0; i < nodeOf.Length; i++)
        {
            Head[i] = (float)state.Head[nodeOf[i]];
            Outflow[i] = (float)(i < junctions ? state.Outflow(nodeOf[i]) : storageInflow[i - junctions]);
        }
        for (int k = 0; k < linkOf.Length; k++)
        {
            State[k] = state.State[linkOf[k]];
            Flow[k] = State[k] > LinkState.Closed ? (float)state.Flow[linkOf[k]] : 0;
        }
    }
}
