using System.Numerics;
using System.Runtime.CompilerServices;
using EpaSharp.Sparse;
using static EpaSharp.Hydraulics.Lanes;
using Doubles = System.Numerics.Vector<double>;

namespace EpaSharp.Hydraulics;

/// <summary>Pipes, open valves and shut links on EPANET's path, a vector at a time.</summary>
internal sealed class PipeTangents(HydraulicState state)
{
    /// <summary>In cfs. It keeps logarithms finite.</summary>
    private const double MinFlow = 1e-30;

    private readonly PipeLosses losses = new(state);
    private readonly LinkLines lines = state.Arrays.Lines;

    /// <summary>The version of the lines at which the tangents were laid; null once the flows have moved.</summary>
    private long? laidAt;

    /// <summary>The tangents that measured one solution's error also start the next solve, unless a link has changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Linearize()
    {
        if (laidAt == lines.Version)
            return;
        laidAt = lines.Version;
        int count = state.Graph.LinkCount;
        for (int link = 0; link < count; link += Count)
        {
            losses.Add(link, MinFlow);
            if (losses.IsFull)
                LinearizeBatch();
        }
        LinearizeBatch();
    }

    /// <summary>Moves every flow along its line, by the given share of the way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void UpdateFlows(double relaxation, FlowChange change)
    {
        laidAt = null;
        losses.MeasureHeadLosses();
        double[] flows = state.Arrays.Flow;
        double[] conductance = lines.Conductance;
        double[] intercept = lines.Intercept;
        double[] headLoss = lines.HeadLoss;
        double[] mode = lines.Mode;
        var total = Doubles.Zero;
        var moved = Doubles.Zero;
        var largest = Doubles.Zero;
        var largestFrom = Vector<long>.Zero;
        int count = state.Graph.LinkCount;
        for (int link = 0; link < count; link += Count)
        {
            var isDevice = LinkModes.AreDevices(mode.Load(link));
            var flow = flows.Load(link);
            var lineFlow = Fma(conductance.Load(link), headLoss.Load(link), intercept.Load(link));
            var step = Vector.ConditionalSelect(isDevice, Doubles.Zero, (lineFlow - flow) * relaxation);
            flow += step;
            flows.Store(link, flow);
            total += Vector.ConditionalSelect(isDevice, Doubles.Zero, Vector.Abs(flow));
            moved += Vector.Abs(step);
            var isLarger = Vector.GreaterThan(Vector.Abs(step), largest);
            largest = Vector.ConditionalSelect(isLarger, Vector.Abs(step), largest);
            largestFrom = Vector.ConditionalSelect(isLarger, new Vector<long>(link), largestFrom);
        }
        for (int lane = 0; lane < Count; lane++)
            change.Note(largest[lane], (int)largestFrom[lane] + lane, isAtNode: false);
        change.Add(Vector.Sum(total), Vector.Sum(moved));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LinearizeBatch()
    {
        double floor = state.Settings.Options.MinGradient;
        var minGradient = All(losses.Friction.IsFlatAtZeroFlow ? floor : 0);
        var flatGradient = All(floor / losses.Friction.Power);
        double[] flows = state.Arrays.Flow;
        double[] modes = lines.Mode;
        double[] conductances = lines.Conductance;
        double[] intercepts = lines.Intercept;
        losses.Evaluate();
        for (int i = 0; i < losses.Batch.Count; i++)
        {
            int link = losses.Batch.Link.At(i);
            var (secant, gradient) = losses.At(i, minGradient, flatGradient);
            var flow = flows.Load(link);
            var mode = modes.Load(link);
            var isOpen = LinkModes.AreOpen(mode);
            var conductance = Doubles.One / gradient;
            var intercept = flow - flow * secant * conductance;
            conductances.Store(link, Vector.ConditionalSelect(isOpen, conductance, mode));
            intercepts.Store(link, Vector.ConditionalSelect(isOpen, intercept, Doubles.Zero));
        }
        losses.Clear();
    }
}
