using EpaSharp.Model;

namespace EpaSharp.Hydraulics;

/// <summary>The kinds of pressure-dependent outflow that a network has. A kind that it lacks is null, and costs nothing.</summary>
internal sealed class PressureOutflows
{
    /// <summary>0.6·√(2g) in ft and s, as EPANET rounds it, times the m² in a mm².</summary>
    private const double LeakFactor = 4.8149766e-6;

    /// <summary>In cfs: the flows that EPANET starts a leak and an emitter from.</summary>
    private const double StartingLeakFlow = 0.001;
    private const double StartingEmitterFlow = 1;

    /// <summary>In ft: an inflow falls from its full flow to nothing as its head rises this far above its ceiling.</summary>
    private const double SpillRange = 0.01;

    private readonly CompiledNetwork network;
    private readonly Topology graph;
    private readonly ChangedNodes changes;

    public PressureOutflows(CompiledNetwork network, SolverSettings settings, Topology graph, ChangedNodes changes)
    {
        this.network = network;
        this.graph = graph;
        this.changes = changes;
        if ((settings.Demand ?? settings.InflowSharing) is { } demand)
        {
            var law = new OutflowLaw(demand.Exponent)
            {
                Threshold = demand.Minimum,
                Range = demand.Required - demand.Minimum,
                IsCapped = true,
            };
            Demands = new PressureOutflow(law, graph, changes) { RangeFactors = RangeFactorsOf(demand) };
        }
        Emitters = FindEmitters(settings.Options);
        if (network.Model.Links.Any(link => link is Pipe { LeakArea: > 0 } or Pipe { LeakExpansion: > 0 }))
        {
            FixedAreaLeaks = new PressureOutflow(new OutflowLaw(0.5), graph, changes);
            VariableAreaLeaks = new PressureOutflow(new OutflowLaw(1.5), graph, changes);
        }
        if (settings.InflowSharing is not null)
        {
            var law = new OutflowLaw(0.5) { Range = SpillRange, IsCapped = true };
            InflowCeiling = new double[graph.NodeCapacity];
            Spills = new PressureOutflow(law, graph, changes) { Datum = InflowCeiling };
        }
        if (settings.Hydrants is { } hydrants)
        {
            var law = new OutflowLaw(0.5) { Range = hydrants.FullPressure, IsCapped = true };
            Fires = new PressureOutflow(law, graph, changes);
        }
        if (graph.SpareNodes > 0)
        {
            int firstVector = network.NodeCount / Lanes.Count * Lanes.Count;
            Orifices = new PressureOutflow(new OutflowLaw(0.5), graph, changes) { Start = firstVector };
        }
        PressureOutflow?[] kinds = [Emitters, Demands, FixedAreaLeaks, VariableAreaLeaks, Spills, Fires, Orifices];
        All = [.. kinds.OfType<PressureOutflow>()];
    }

    public PressureOutflow? Demands { get; }
    public PressureOutflow? Emitters { get; }

    /// <summary>Background leakage by FAVAD: through cracks of fixed area, and through the area that pressure adds.</summary>
    public PressureOutflow? FixedAreaLeaks { get; }
    public PressureOutflow? VariableAreaLeaks { get; }

    /// <summary>The part of a negative demand that stays out of the network, because it would lift the head above its ceiling.</summary>
    public PressureOutflow? Spills { get; }

    /// <summary>By node; empty if there are no <see cref="Spills"/>.</summary>
    public double[] InflowCeiling { get; } = [];

    /// <summary>What hydrants give to fires, beside their junctions' demands.</summary>
    public PressureOutflow? Fires { get; }

    /// <summary>The holes that damage makes, at the new nodes of split pipes.</summary>
    public PressureOutflow? Orifices { get; }

    public PressureOutflow[] All { get; }

    public double FlowAt(int node)
    {
        double flow = 0;
        foreach (var outflow in All)
            flow += outflow.Flow[node];
        return flow;
    }

    public double LeakageAt(int node) =>
        FixedAreaLeaks is null ? 0 : FixedAreaLeaks.Flow[node] + VariableAreaLeaks!.Flow[node];

    /// <summary>Shares the leakage of a length of pipe, given as a share of the whole, between the junctions at its ends.</summary>
    public void AddLeakage(int link, double share, ReadOnlySpan<bool> isRemoved)
    {
        if (FixedAreaLeaks is null || network.LinkAt(graph.WholeLink(link)) is not Pipe pipe)
            return;
        ReadOnlySpan<int> ends = [graph.From[link], graph.To[link]];
        int leakingEnds = graph.IsJunction(ends[0]) && graph.IsJunction(ends[1]) ? 2 : 1;
        // The model gives areas for each 100 of its units of length.
        double factor = LeakFactor * (share * pipe.Length / 100 / leakingEnds);
        foreach (int node in ends)
        {
            if (!graph.IsJunction(node) || isRemoved[node])
                continue;
            Widen(FixedAreaLeaks, node, factor * pipe.LeakArea / (Units.MetresPerFoot * Units.MetresPerFoot));
            Widen(VariableAreaLeaks!, node, factor * pipe.LeakExpansion / Units.MetresPerFoot);
        }
    }

    /// <summary>In cfs: what a pipe would lose if all of it stood at one pressure, in ft.</summary>
    public static double LeakageOf(Pipe pipe, double pressure)
    {
        double head = Math.Max(0, pressure);
        double area =
            pipe.LeakArea / (Units.MetresPerFoot * Units.MetresPerFoot)
            + pipe.LeakExpansion / Units.MetresPerFoot * head;
        return LeakFactor * pipe.Length / 100 * area * Math.Sqrt(head);
    }

    /// <summary>Starts emitters and leaks as at the beginning of a run.</summary>
    public void TakeStartingFlows()
    {
        Emitters?.Restart(StartingEmitterFlow);
        FixedAreaLeaks?.Restart(StartingLeakFlow);
        VariableAreaLeaks?.Restart(StartingLeakFlow);
    }

    /// <summary>Takes the flows of the demands, emitters and leaks that another set has too.</summary>
    public void ContinueFrom(PressureOutflows other)
    {
        Demands?.ContinueFrom(other.Demands);
        Emitters?.ContinueFrom(other.Emitters);
        FixedAreaLeaks?.ContinueFrom(other.FixedAreaLeaks);
        VariableAreaLeaks?.ContinueFrom(other.VariableAreaLeaks);
    }

    public void Remove(int node)
    {
        foreach (var outflow in All)
        {
            if (outflow.Scale[node] != 0)
                outflow.Set(node, 0, 0);
        }
    }

    /// <summary>The other set has the same kinds, though it may have no room for orifices.</summary>
    public void CopyFrom(PressureOutflows other)
    {
        if (Spills is not null)
            Array.Copy(other.InflowCeiling, InflowCeiling, network.NodeCount);
        for (int kind = 0; kind < All.Length; kind++)
            All[kind].CopyFrom(kind < other.All.Length ? other.All[kind] : All[kind], network.NodeCount);
    }

    /// <summary>The other set has at least the same kinds.</summary>
    public void CopyFlowsFrom(PressureOutflows other)
    {
        for (int kind = 0; kind < All.Length; kind++)
        {
            Array.Copy(other.All[kind].Flow, All[kind].Flow, network.JunctionCount);
            // A flow where this set has no outflow lasts only until a solve sweeps over it.
            All[kind].PresentVectors.AddAll(other.All[kind].PresentVectors);
        }
    }

    private double[]? RangeFactorsOf(PressureDemand demand)
    {
        if (demand.OwnRequired.IsEmpty)
            return null;
        double[] factors = new double[graph.NodeCapacity];
        Array.Fill(factors, 1);
        foreach (var (node, required) in demand.OwnRequired)
            factors[node] = (required - demand.Minimum) / (demand.Required - demand.Minimum);
        return factors;
    }

    private PressureOutflow? FindEmitters(HydraulicOptions options)
    {
        PressureOutflow? emitters = null;
        double exponent = options.EmitterExponent;
        var law = new OutflowLaw(exponent) { IsReversible = options.EmitterBackflow, IsChecked = false };
        for (int i = 0; i < network.JunctionCount; i++)
        {
            double coefficient = ((Junction)network.Model.Nodes[i]).EmitterCoefficient;
            if (coefficient <= 0)
                continue;
            double scale = coefficient / network.Units.Flow * Math.Pow(network.Units.EmitterPressure, exponent);
            double maxScale = Math.Pow(1 / Loss.FreeGradient, exponent);
            emitters ??= new PressureOutflow(law, graph, changes);
            emitters.Set(network.NodeOf[i], Math.Min(scale, maxScale), StartingEmitterFlow);
        }
        return emitters;
    }

    private static void Widen(PressureOutflow leaks, int node, double scale)
    {
        if (scale == 0)
            return;
        double sum = leaks.Scale[node] + scale;
        // What rounding leaves of a leak that was taken away is no leak.
        if (sum > 1e-9 * Math.Abs(scale))
            leaks.Set(node, sum, StartingLeakFlow);
        else
            leaks.Set(node, 0, 0);
    }
}
