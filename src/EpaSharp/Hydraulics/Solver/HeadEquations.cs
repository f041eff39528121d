using System.Runtime.CompilerServices;
using EpaSharp.Sparse;

namespace EpaSharp.Hydraulics;

/// <summary>
/// The balance of flows at every junction, with each link and outflow replaced by its line. After a small change only the
/// changed rows and their ancestors in the elimination tree are assembled and factored again.
/// </summary>
internal sealed class HeadEquations
{
    /// <summary>A smaller network is swept in less time than its rows can be picked.</summary>
    private const int MinRowsToDrop = 6000;

    private readonly CompiledNetwork network;
    private readonly Topology graph;
    private readonly SolverArrays arrays;
    private readonly HydraulicState state;
    private long rowsVisited;

    /// <summary>Null until rows are first factored one by one, which a run on EPANET's path never does.</summary>
    private AssembledRows? assembled;

    public HeadEquations(HydraulicState state)
    {
        this.state = state;
        network = state.Network;
        graph = state.Graph;
        arrays = state.Arrays;
        Splits = new SplitPipeEquations(state);
        Factor = new CholeskyFactor(network.Pattern, graph.NodeCapacity);
    }

    public SplitPipeEquations Splits { get; }

    public CholeskyFactor Factor { get; }

    /// <summary>Null until a solve first drops small moves.</summary>
    public LocalSubstitution? Local { get; private set; }

    /// <summary>The rows that have been factored or substituted since this was made. It repeats exactly, so tests guard cost by it.</summary>
    public long RowsVisited => rowsVisited + (Local?.RowsVisited ?? 0);

    public bool CanDrop => network.JunctionCount >= MinRowsToDrop;

    /// <summary>Whether heads that have hardly moved may be left as they are.</summary>
    public bool DropsSmallMoves { get; set; }

    /// <summary>Makes <see cref="DropsSmallMoves"/> possible. The flows of these links stay exact.</summary>
    public void AllowDropping(IEnumerable<int> watchedLinks)
    {
        Local ??= new LocalSubstitution(state, Factor, Splits);
        Local.AlwaysVisit(watchedLinks);
    }

    /// <summary>Sets the heads. False if nothing ties some junction to a known head.</summary>
    public bool TrySolve(out int cutOff)
    {
        bool isPartial = !arrays.Changes.IsEverything;
        bool isRegular = isPartial ? TryFactorChanges(out cutOff) : TryFactorEverything(out cutOff);
        if (!isRegular)
        {
            arrays.Changes.MarkEverything();
            return false;
        }
        bool isSubstituted = isPartial && CanDrop && DropsSmallMoves && Local!.TrySubstitute(arrays.Changes.Bits);
        if (!isSubstituted)
        {
            Factor.BackSubstitute(arrays.Head);
            Splits.BackSubstitute();
            Local?.NoteFullSweep();
            rowsVisited += network.JunctionCount;
        }
        arrays.Changes.Clear();
        return true;
    }

    /// <summary>A node's own part of its equation: its held head, its demand and its other outflows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (double Diagonal, double Rhs) NodeTerms(SolverArrays arrays, int node)
    {
        double diagonal = arrays.Penalty.At(node);
        double rhs = diagonal * arrays.HeldHead.At(node) - arrays.FixedOutflow.At(node);
        foreach (var outflow in arrays.Outflows.All)
        {
            if (!outflow.PresentVectors.Contains(node))
                continue;
            diagonal += outflow.Conductance.At(node);
            rhs -= outflow.Intercept.At(node);
        }
        return (diagonal, rhs);
    }

    private bool TryFactorEverything(out int cutOff)
    {
        rowsVisited += network.JunctionCount;
        assembled?.ForgetAll();
        AssembleNodes();
        AssembleLinks();
        for (int split = 0; split < graph.Splits.Count; split++)
        {
            Splits.Condense(split);
            int pipe = graph.Splits[split].Pipe;
            if (network.From[pipe] < network.JunctionCount)
                AddSplitPipe(network.From[pipe], split);
            if (network.To[pipe] < network.JunctionCount)
                AddSplitPipe(network.To[pipe], split);
        }
        return Factor.TryFactor(out cutOff);
    }

    /// <summary><see cref="NodeTerms"/> for every junction, a vector at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AssembleNodes()
    {
        for (int node = 0; node < network.JunctionCount; node += Lanes.Count)
        {
            var diagonal = arrays.Penalty.Load(node);
            var rhs = diagonal * arrays.HeldHead.Load(node) - arrays.FixedOutflow.Load(node);
            foreach (var outflow in arrays.Outflows.All)
            {
                if (!outflow.PresentVectors.Contains(node))
                    continue;
                diagonal += outflow.Conductance.Load(node);
                rhs -= outflow.Intercept.Load(node);
            }
            Factor.DiagonalTerm.Store(node, diagonal);
            Factor.Rhs.Store(node, rhs);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AssembleLinks()
    {
        double[] weight = Factor.Weight;
        double[] rhs = Factor.Rhs;
        double[] conductance = arrays.Lines.Conductance;
        double[] intercept = arrays.Lines.Intercept;
        int[] from = graph.From;
        int[] to = graph.To;
        int[] entry = graph.Entry;
        int count = graph.LinkCount;
        Array.Clear(weight);
        for (int link = 0; link < count; link++)
        {
            double flow = intercept.At(link);
            weight.At(entry.At(link)) += conductance.At(link);
            rhs.At(from.At(link)) -= flow;
            rhs.At(to.At(link)) += flow;
        }
        for (int storage = network.JunctionCount; storage < network.NodeCount; storage++)
        {
            foreach (int link in graph.LinksAt(storage))
            {
                int row = graph.OtherEnd(link, storage);
                if (row < network.JunctionCount)
                    Couple(row, storage, entry[link], conductance[link]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryFactorChanges(out int cutOff)
    {
        CondenseChangedSplits();
        var changes = arrays.Changes;
        assembled ??= new AssembledRows(network.Pattern, Factor);
        assembled.Forget(changes.Bits);
        for (int row = changes.Next(0); row < network.JunctionCount; row = changes.Next(row + 1))
        {
            rowsVisited++;
            if (!assembled.TryRestore(row))
            {
                AssembleRow(row);
                assembled.Keep(row);
            }
            if (!Factor.TryRefactor(row))
            {
                cutOff = row;
                return false;
            }
            changes.Include(network.Pattern.Parent.At(row));
        }
        cutOff = default;
        return true;
    }

    private void CondenseChangedSplits()
    {
        var changes = arrays.Changes;
        int node = changes.Next(network.NodeCount);
        while (node < graph.NodeCount)
        {
            int split = graph.SplitOf(node);
            Splits.Condense(split);
            var (pipe, _, endNode) = graph.Splits[split];
            changes.Include(network.From[pipe]);
            changes.Include(network.To[pipe]);
            node = changes.Next(endNode);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AssembleRow(int row)
    {
        var lines = arrays.Lines;
        Factor.ClearColumn(row);
        (Factor.DiagonalTerm.At(row), Factor.Rhs.At(row)) = NodeTerms(arrays, row);
        foreach (int link in graph.LinksAt(row))
        {
            int other = graph.OtherEnd(link, row);
            Factor.Rhs.At(row) += graph.To.At(link) == row ? lines.Intercept.At(link) : -lines.Intercept.At(link);
            if (graph.IsNew(other))
                AddSplitPipe(row, graph.SplitOf(other));
            else
                Couple(row, other, graph.Entry.At(link), lines.Conductance.At(link));
        }
    }

    private void AddSplitPipe(int row, int split)
    {
        int pipe = graph.Splits[split].Pipe;
        ref readonly var condensed = ref Splits[split];
        bool isAtStart = row == network.From[pipe];
        Factor.DiagonalTerm[row] += isAtStart ? condensed.StartDiagonal : condensed.EndDiagonal;
        Factor.Rhs[row] += isAtStart ? condensed.StartRhs : condensed.EndRhs;
        Couple(row, isAtStart ? network.To[pipe] : network.From[pipe], network.Entry[pipe], condensed.Through);
    }

    /// <summary>Adds a conductance from a row to a known head, or to a later row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Couple(int row, int other, int entry, double conductance)
    {
        if (other >= network.JunctionCount)
        {
            Factor.DiagonalTerm.At(row) += conductance;
            Factor.Rhs.At(row) += conductance * arrays.Head.At(other);
        }
        else if (other > row)
        {
            Factor.Weight.At(entry) += conductance;
        }
    }
}
