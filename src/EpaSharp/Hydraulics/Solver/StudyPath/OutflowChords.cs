using System.Numerics;
using System.Runtime.CompilerServices;
using EpaSharp.Sparse;
using static EpaSharp.Hydraulics.Lanes;
using Doubles = System.Numerics.Vector<double>;

namespace EpaSharp.Hydraulics;

/// <summary>Pressure-dependent outflows on the studies' path, a vector at a time.</summary>
internal sealed class OutflowChords(HydraulicState state)
{
    /// <summary>A chord is no flatter than at this share, since the law is upright at no flow.</summary>
    private const double MinShare = 1e-4;

    /// <summary>An outflow keeps to its law within this share of its scale, plus so many cfs; or else within the tolerance on heads.</summary>
    private const double ShareTolerance = 3e-5;
    private const double FlowTolerance = 1e-9;

    private readonly SolverArrays arrays = state.Arrays;
    private readonly VectorSet movedVectors = new(state.Graph.NodeCapacity);

    /// <summary>
    /// A trial ends at a flow and a pressure that disagree. Each gives a point of the law, and the new line is the chord
    /// through both. Where both lie on one bound, the flow is fixed there.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void LinearizeOutdated(PressureOutflow outflow)
    {
        var law = outflow.Law;
        double[] outdated = outflow.Outdated;
        int end = state.Graph.NodeCount;
        var vectors = outflow.OutdatedVectors;
        for (int node = vectors.Next(0); node < end; node = vectors.Next(node + Count))
        {
            var needsChord = Vector.GreaterThan(outdated.Load(node), Doubles.Zero);
            if (None(needsChord))
                continue;
            var scale = outflow.Scale.Load(node);
            var byFlow = law.Bounded(outflow.Flow.Load(node) / scale);
            var byPressure = law.ShareAt(outflow.PressuresAt(arrays.Head, node));
            var mean = (byFlow + byPressure) * 0.5;
            var isFree = Vector.GreaterThan(mean, Doubles.Zero) & Vector.LessThan(mean, All(law.MaxShare));
            var chord = scale / (law.Secant(Max(mean, MinShare)) * (law.Power * law.Range));
            var conductance = Vector.ConditionalSelect(isFree, chord, Doubles.Zero);
            outflow.SetLines(node, needsChord, conductance, byFlow * scale, law.PressureFor(byFlow));
            outdated.Store(node, Doubles.Zero);
            if (arrays.Changes.IsEverything)
                continue;
            for (uint lanes = Bits(needsChord); lanes != 0; lanes &= lanes - 1)
                arrays.Changes.Mark(node + BitOperations.TrailingZeroCount(lanes));
        }
        vectors.Clear();
    }

    /// <summary>Moves each flow along its line. If nodes are listed as moved, only at those. </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void UpdateFlows(
        PressureOutflow outflow,
        List<int>? moved,
        double relaxation,
        double looseness,
        Misfit misfit
    )
    {
        int end = state.Graph.NodeCount;
        if (outflow.PresentVectors.Next(0) >= end)
            return;
        var law = outflow.Law;
        double[] scales = outflow.Scale;
        double[] flows = outflow.Flow;
        double[] conductances = outflow.Conductance;
        double[] intercepts = outflow.Intercept;
        double[] heads = arrays.Head;
        double[] datum = outflow.Datum;
        double[]? rangeFactors = outflow.RangeFactors;
        var threshold = All(law.Threshold);
        var fullPressure = All(law.IsCapped ? law.Range : double.MaxValue);

        var vectors = moved is null || outflow.Start > 0 ? outflow.PresentVectors : VectorsOf(moved, outflow);
        for (int node = vectors.Next(0); node < end; node = vectors.Next(node + Count))
        {
            var scale = scales.Load(node);
            var head = heads.Load(node);
            var before = flows.Load(node);
            var conductance = conductances.Load(node);
            var flow = Fma(conductance, head, intercepts.Load(node));
            var pressure = head - datum.Load(node) - threshold;
            if (rangeFactors is not null)
                pressure /= rangeFactors.Load(node);
            flows.Store(node, flow);

            // Most outflows are shut or full, and have only to stay on their side of a bound.
            var staysAtBound = Vector.ConditionalSelect(
                Vector.Equals(flow, Doubles.Zero),
                Vector.LessThanOrEqual(pressure, Doubles.Zero),
                Vector.GreaterThanOrEqual(pressure, fullPressure)
            );
            var isFixed =
                Vector.Equals(scale, Doubles.Zero) | (Vector.Equals(conductance, Doubles.Zero) & staysAtBound);
            if (None(~isFixed))
                continue;
            var rangeFactor = rangeFactors is null ? Doubles.One : rangeFactors.Load(node);
            var isOff = ~(isFixed | KeepsToLaw(law, scale, flow, pressure, rangeFactor, looseness));
            if (None(isOff))
                continue;

            // Outflows that share a fixed supply can send each other from bound to bound for ever, unless they are held back.
            if (relaxation < 1)
                flows.Store(node, isOff, Fma(law.Bounded(flow / scale) * scale - before, All(relaxation), before));
            outflow.Outdated.Store(node, isOff, Doubles.One);
            outflow.OutdatedVectors.Add(node);
            misfit.AddNode(
                node + BitOperations.TrailingZeroCount(Bits(isOff)),
                PressureError(law, flow / scale, pressure, rangeFactor, isOff)
            );
        }
    }

    /// <summary>The sum over some lanes. No pressure gives a flow beyond a bound, so that has no error of head to go by.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double PressureError(
        OutflowLaw law,
        Doubles share,
        Doubles pressure,
        Doubles rangeFactor,
        Vector<long> lanes
    )
    {
        var bounded = law.Bounded(share);
        var error = Vector.ConditionalSelect(
            Vector.Equals(share, bounded),
            Vector.Abs(law.PressureFor(bounded) - pressure) * rangeFactor,
            All(double.PositiveInfinity)
        );
        return Vector.Sum(Vector.ConditionalSelect(lanes, error, Doubles.Zero));
    }

    private VectorSet VectorsOf(List<int> nodes, PressureOutflow outflow)
    {
        movedVectors.Clear();
        foreach (int node in nodes)
        {
            if (outflow.PresentVectors.Contains(node))
                movedVectors.Add(node);
        }
        return movedVectors;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<long> KeepsToLaw(
        OutflowLaw law,
        Doubles scale,
        Doubles flow,
        Doubles pressure,
        Doubles rangeFactor,
        double looseness
    )
    {
        var flowError = Vector.Abs(flow - scale * law.ShareAt(pressure));
        var isFlowClose = Vector.LessThanOrEqual(flowError, Linear(FlowTolerance, looseness * ShareTolerance, scale));
        var share = flow / scale;
        var bounded = law.Bounded(share);
        var pressureError = Vector.Abs(law.PressureFor(bounded) - pressure) * rangeFactor;
        var isPressureClose = Vector.LessThanOrEqual(pressureError, All(looseness * state.Settings.HeadTolerance));
        return isFlowClose | (Vector.Equals(share, bounded) & isPressureClose);
    }
}
