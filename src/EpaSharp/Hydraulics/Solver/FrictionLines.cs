using System.Numerics;
using System.Runtime.CompilerServices;
using EpaSharp.Model;
using EpaSharp.Sparse;
using static EpaSharp.Hydraulics.Lanes;
using Doubles = System.Numerics.Vector<double>;

namespace EpaSharp.Hydraulics;

/// <summary>Draws the lines of pipes, open valves and shut links, a vector at a time.</summary>
internal abstract class FrictionLines(HydraulicState state)
{
    /// <summary>The first links of the vectors that hold a stale line.</summary>
    private protected readonly int[] staleVectors = new int[state.Graph.LinkCapacity / 2];

    private protected readonly HydraulicState state = state;
    private protected int staleCount;

    /// <summary>A link that is still off its law, or -1.</summary>
    public int Unsettled { get; private set; } = -1;

    /// <summary>Makes lines allow for rounding, which alone can move the drop between heads of millions of feet.</summary>
    public bool IsLingering { get; set; }

    public static FrictionLines For(HydraulicState state) => state.Network.Model.Options.HeadLoss switch
    {
        HeadLossFormula.HazenWilliams => new FrictionLines<HazenWilliams>(state),
        HeadLossFormula.DarcyWeisbach => new FrictionLines<DarcyWeisbach>(state),
        _ => new FrictionLines<ChezyManning>(state),
    };

    /// <summary>Newton's lines: the tangent at every link's flow.</summary>
    public abstract void DrawTangents();

    /// <summary>Redraws only the lines that have gone stale.</summary>
    public abstract void DrawChords();

    /// <summary>Moves every flow along its line, by the given share of the way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(double relaxation, FlowChange change)
    {
        MeasureDrops();
        double[] flows = state.Flow, conductance = state.Conductance, intercept = state.Intercept, drop = state.Drop, gate = state.Gate;
        Doubles total = Doubles.Zero, moved = Doubles.Zero;
        for (int link = 0, count = state.Graph.LinkCount; link < count; link += Count)
        {
            var isDevice = Vector.Equals(gate.Load(link), All(HydraulicState.ByDevice));
            var flow = flows.Load(link);
            var step = Vector.ConditionalSelect(isDevice, Doubles.Zero, (Fma(conductance.Load(link), drop.Load(link), intercept.Load(link)) - flow) * relaxation);
            flows.Store(link, flow += step);
            total += Vector.ConditionalSelect(isDevice, Doubles.Zero, Vector.Abs(flow));
            moved += Vector.Abs(step);
            change.Note(Vector.Abs(step), link, isAtNode: false);
        }
        change.Add(Vector.Sum(total), Vector.Sum(moved));
    }

    /// <summary>Finds the links whose drop has left its leeway, and moves only their flows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FindStale(double relaxation)
    {
        MeasureDrops();
        double[] drops = state.Drop, lineDrop = state.LineDrop, leeway = state.Leeway;
        int found = 0, last = -1;
        for (int link = 0, count = state.Graph.LinkCount; link < count; link += Count)
        {
            var drop = drops.Load(link);
            var stale = Vector.GreaterThan(Vector.Abs(drop - lineDrop.Load(link)), leeway.Load(link));
            if (None(stale)) continue;
            if (IsLingering && None(stale &= Vector.GreaterThan(Vector.Abs(drop - lineDrop.Load(link)), RoundingAt(link)))) continue;
            // Holding back the drop holds back the flow by the same share, from the point where the line was drawn.
            if (relaxation < 1) drops.Store(link, stale, drop = Fma(drop - lineDrop.Load(link), All(relaxation), lineDrop.Load(link)));
            state.Flow.Store(link, stale, Fma(state.Conductance.Load(link), drop, state.Intercept.Load(link)));
            leeway.Store(link, stale, All(HydraulicState.Stale));
            staleVectors.At(found++) = link;
            last = link + BitOperations.TrailingZeroCount(Bits(stale));
        }
        (staleCount, Unsettled) = (found, last);
    }

    private protected Doubles RoundingAt(int first)
    {
        Span<double> rounding = stackalloc double[Count];
        for (int lane = 0; lane < Count; lane++) rounding[lane] = state.RoundingOfDrop(first + lane);
        return new(rounding);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MeasureDrops()
    {
        double[] head = state.Head, drop = state.Drop;
        int[] from = state.Graph.From, to = state.Graph.To;
        for (int link = 0, count = state.Graph.LinkCount; link < count; link++) drop.At(link) = head.At(from.At(link)) - head.At(to.At(link));
    }
}

internal sealed class FrictionLines<TFriction>(HydraulicState state) : FrictionLines(state) where TFriction : struct, IFriction
{
    /// <summary>Below this many cfs a chord treats the loss as linear, so that a still pipe keeps a finite conductance.</summary>
    private const double Trickle = 1e-5;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void DrawTangents()
    {
        var (pipes, leastGradient) = (state.Pipes, state.Settings.Options.LeastGradient);
        for (int link = 0, count = state.Graph.LinkCount; link < count; link += Count)
        {
            Doubles flow = state.Flow.Load(link), gate = state.Gate.Load(link);
            var (secant, gradient) = LossAt(pipes, link, Max(Vector.Abs(flow), 1e-30), leastGradient);
            var conductance = Doubles.One / gradient;
            var isOpen = Vector.LessThan(gate, Doubles.Zero);
            state.Conductance.Store(link, Vector.ConditionalSelect(isOpen, conductance, gate));
            state.Intercept.Store(link, Vector.ConditionalSelect(isOpen, flow - flow * secant * conductance, Doubles.Zero));
        }
    }

    public override void DrawChords()
    {
        if (state.Switched is null)
        {
            for (int link = 0; link < state.Graph.LinkCount; link += Count) DrawChords(link);
        }
        else
        {
            for (int i = 0; i < staleCount; i++) DrawChords(staleVectors[i]);
            foreach (int link in state.Switched) DrawChords(link / Count * Count);
        }
        (state.Switched ??= []).Clear();
        staleCount = 0;
    }

    /// <summary>
    /// A trial ends at a flow and a drop that disagree. The chord through the points of the law that each implies is exact
    /// both where the network fixes the flow and where it fixes the drop, and it becomes the tangent as they meet.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawChords(int link)
    {
        var gate = state.Gate.Load(link);
        var redraw = Vector.AndNot(Vector.LessThan(state.Leeway.Load(link), Doubles.Zero), Vector.Equals(gate, All(HydraulicState.ByDevice)));
        if (None(redraw)) return;
        Doubles flow = state.Flow.Load(link), drop = state.Drop.Load(link), size = Max(Vector.Abs(flow), Trickle);
        var (secant, gradient) = LossAt(state.Pipes, link, size, 0);

        // Flows as shares of size, taking the loss as quadratic; no drop is known before the first trial.
        var byFlow = Vector.Abs(flow) / size;
        var byDrop = Vector.ConditionalSelect(Vector.Equals(drop, drop), Vector.SquareRoot(Vector.Abs(drop) / (secant * size)), Doubles.One);
        var sum = Max(byFlow + byDrop, 1);
        var steepening = Vector.ConditionalSelect(Vector.LessThan(flow * drop, Doubles.Zero), sum - byFlow * byDrop * 2 / sum, sum);
        var slope = Max(secant + (gradient - secant) * (steepening - Doubles.One), Loss.FreeGradient);
        if (IsLingering) slope = Vector.MaxNative(slope, RoundingAt(link) * 10);
        var conductance = Doubles.One / slope;

        // The line's error grows as the square of the change in flow, and in proportion to it where its slope is not the law's.
        var tolerance = All(state.Settings.HeadTolerance);
        var leeway = Vector.MinNative(Vector.SquareRoot(tolerance * 2 * size / gradient), tolerance / Vector.Abs(slope - gradient)) * slope;
        var isOpen = Vector.LessThan(gate, Doubles.Zero);
        state.Conductance.Store(link, redraw, Vector.ConditionalSelect(isOpen, conductance, gate));
        state.Intercept.Store(link, redraw, Vector.ConditionalSelect(isOpen, flow - flow * secant * conductance, Doubles.Zero));
        state.LineDrop.Store(link, redraw, flow * secant);
        state.Leeway.Store(link, redraw, Vector.ConditionalSelect(isOpen, leeway, All(double.PositiveInfinity)));

        var changes = state.Changes;
        for (uint lanes = changes.IsEverything ? 0 : Bits(redraw); lanes != 0; lanes &= lanes - 1)
        {
            int changed = link + BitOperations.TrailingZeroCount(lanes);
            changes.Mark(state.Graph.From.At(changed));
            changes.Mark(state.Graph.To.At(changed));
        }
    }

    /// <summary>Friction and minor loss together, as h/q and dh/dq. A flat law is given a slope, as EPANET gives it one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Doubles Secant, Doubles Gradient) LossAt(PipeCoefficients pipes, int link, Doubles size, double leastGradient)
    {
        var (secant, gradient) = TFriction.At(pipes, link, size);
        var minor = pipes.Minor.Load(link) * size;
        var isFlat = Vector.LessThanOrEqual(gradient, All(leastGradient));
        var isFree = Vector.Equals(gradient + minor, Doubles.Zero);
        var floor = Vector.ConditionalSelect(isFree, All(Loss.FreeGradient), All(leastGradient / TFriction.Power));
        return (Vector.ConditionalSelect(isFlat, floor, secant) + minor, Vector.ConditionalSelect(isFlat, floor, gradient) + minor + minor);
    }
}
