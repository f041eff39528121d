using System.Numerics;
using System.Runtime.CompilerServices;
using EpaSharp.Sparse;

namespace EpaSharp.Hydraulics;

/// <summary>Where the water of a run came from and went, in ft³.</summary>
internal sealed class FlowBalance
{
    public double Seconds { get; private set; }
    public double Inflow { get; private set; }
    public double Consumed { get; private set; }
    public double Deficit { get; private set; }
    public double Emitted { get; private set; }
    public double Leaked { get; private set; }
    public double Returned { get; private set; }
    public double Stored { get; private set; }

    /// <summary>In the step last added: the leakage, over what entered or was drawn from storage.</summary>
    public double LastLeakageShare { get; private set; }

    public double Outflow => Consumed + Emitted + Leaked + Returned;

    /// <summary>What left or was stored, over what entered or was drawn from storage.</summary>
    public double Ratio
    {
        get
        {
            double went = Outflow + Math.Max(Stored, 0);
            double came = Inflow + Math.Max(-Stored, 0);
            if (went == came)
                return 1;
            return came > 0 ? went / came : 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(HydraulicState state, double[] storageInflow, double seconds)
    {
        var network = state.Network;
        bool hasPressureOutflows = state.HasPressureOutflows;
        var fixedOutflow = state.FixedOutflow;
        double leaking = 0;
        double storing = 0;
        // Fixed demands are summed a vector at a time, and only the rest one by one.
        int summed = hasPressureOutflows ? 0 : network.JunctionCount / Lanes.Count * Lanes.Count;
        var (entering, consumed) = SumBySign(fixedOutflow[..summed]);
        for (int node = summed; node < network.JunctionCount; node++)
        {
            double delivered = hasPressureOutflows ? state.Delivered(node) : fixedOutflow[node];
            entering += double.MaxNative(-delivered, 0);
            consumed += double.MaxNative(delivered, 0);
            if (!hasPressureOutflows)
                continue;
            Deficit += seconds * Math.Max(0, state.Demand[node] - delivered);
            Emitted += seconds * state.EmitterFlow(node);
            leaking += state.LeakageAt(node);
        }
        for (int i = 0; i < storageInflow.Length; i++)
        {
            if (network.Tanks[i] is not null)
                storing += storageInflow[i];
            else if (storageInflow[i] > 0)
                Returned += seconds * storageInflow[i];
            else
                entering -= storageInflow[i];
        }
        double supply = entering + Math.Max(0, -storing);
        LastLeakageShare = supply > 0 ? leaking / supply : 0;
        Leaked += seconds * leaking;
        Stored += seconds * storing;
        Inflow += seconds * entering;
        Consumed += seconds * consumed;
        Seconds += seconds;
    }

    /// <summary>A stored solution does not tell emitters and leaks from demands, so all of them count as consumed.</summary>
    public void AddStored(CompiledNetwork network, HydraulicFrame frame, double seconds)
    {
        for (int node = 0; node < network.NodeCount; node++)
        {
            double volume = frame.Outflow[node] * seconds;
            if (network.TankAt(node) is not null)
                Stored += volume;
            else if (volume < 0)
                Inflow -= volume;
            else if (node < network.JunctionCount)
                Consumed += volume;
            else
                Returned += volume;
        }
        Seconds += seconds;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Entering, double Consumed) SumBySign(ReadOnlySpan<double> wholeVectors)
    {
        var entering = Vector<double>.Zero;
        var consumed = Vector<double>.Zero;
        for (int node = 0; node < wholeVectors.Length; node += Lanes.Count)
        {
            var outflow = wholeVectors.Load(node);
            entering += Lanes.Max(-outflow, 0);
            consumed += Lanes.Max(outflow, 0);
        }
        return (Vector.Sum(entering), Vector.Sum(consumed));
    }
}
