using System.Diagnostics.CodeAnalysis;
using EpaSharp.Hydraulics;
using EpaSharp.Studies.Damage;

namespace EpaSharp.Studies.Serviceability;

/// <summary>One thread's copy of a network, which is damaged, solved under a treatment, and then used again.</summary>
internal sealed class DamagedNetwork
{
    /// <summary>In ft.</summary>
    public const double Negative = ServiceRules.NegativePressure;

    /// <summary>Room for new nodes, until a realization needs more.</summary>
    private const int FirstSpareNodes = 64;

    private readonly IntactState intact;
    private readonly CompiledNetwork network;
    private readonly bool[] heldClosed;
    private readonly bool[] wasSource;
    private readonly List<LinkEnd> shutEnds = [];

    /// <summary>By a cut pipe's position in the model: its place among the cut pipes, and so among the splits.</summary>
    private readonly Dictionary<int, int> splitOfPipe = [];
    private List<CutPipe> cutPipes = [];
    private double[] scratch = [];
    private LowestJunction lowest;

    /// <summary>Whether the damage has changed, or a treatment has removed junctions, since the network was last built.</summary>
    private bool needsBuilding;

    public DamagedNetwork(IntactState intact)
    {
        this.intact = intact;
        network = intact.State.Network;
        heldClosed = [.. intact.HeldClosed];
        wasSource = new bool[network.Tanks.Length];
        Allocate(FirstSpareNodes);
    }

    public HydraulicState State { get; private set; }

    public GradientSolver Solver { get; private set; }

    public SourceConnectivity Connectivity { get; private set; }

    public AirEntry Air { get; private set; }

    public IntactState Intact => intact;

    /// <summary>Seen before each solve of a treatment, and so at each time step.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>If false, the study's fires are left out, as they are from the intact network that a study compares with.</summary>
    public bool DrawsFires { get; init; } = true;

    /// <summary>Which fires burn at the present moment, what each gets in <see cref="State"/>, and what it has had.</summary>
    public FireFighting Fires => field ??= new FireFighting(DrawsFires ? intact.Fires : []);

    /// <summary>What the damage has put out of service.</summary>
    public Outages Outages { get; private set; } = Outages.None;

    /// <summary>Starts from the intact network again, applies the damage, shuts any valves, and removes what is cut off.</summary>
    public void ApplyDamage(
        IReadOnlyList<PlacedDamage> damages,
        double[]? demandFactors = null,
        IEnumerable<LinkEnd>? shutValves = null
    )
    {
        ChangeDamage(damages, shutValves ?? []);
        Fires.Reset();
        Build(intact.State);
        intact.HeldClosed.CopyTo(heldClosed, 0);
        if (demandFactors is not null)
            State.ScaleDemands(demandFactors);
        RemoveShutLinks();
        if (Outages.Links.Count + shutEnds.Count > 0)
            Connectivity.RemoveUnreached();
        else
            Connectivity.RemoveUnreached(intact.Connectivity);
        NoteSources();
    }

    /// <summary>Takes the damage that repairs have left, and the valves that are shut. They act at the next <see cref="MoveTo"/>.</summary>
    public void ChangeDamage(IReadOnlyList<PlacedDamage> damages, IEnumerable<LinkEnd> shutValves)
    {
        cutPipes = CutPipe.All(network, damages);
        Outages = Outages.Of(network, damages, cutPipes);
        shutEnds.Clear();
        shutEnds.AddRange(Outages.Ends);
        shutEnds.AddRange(shutValves);
        needsBuilding = true;
        int newNodes = cutPipes.Sum(pipe => pipe.Cuts.Length);
        if (newNodes > State.Graph.SpareNodes)
            Allocate(newNodes + newNodes / 2);
    }

    /// <summary>
    /// Becomes the damaged network of a later moment, with nothing removed but what is cut off then. Where water cannot have
    /// returned to any junction, the last solution is updated in place, which gives the same network sooner.
    /// </summary>
    public void MoveTo(HydraulicState operating)
    {
        var change = NoteOperation(operating);
        if (needsBuilding || change == SupplyChange.Wider)
        {
            Build(operating);
            RestartDryFlows();
            RemoveShutLinks();
            Connectivity.RemoveUnreached();
        }
        else
        {
            Update(operating);

            if (change == SupplyChange.Narrower)
            {
                Connectivity.RemoveUnreached();
                Air.ReleaseUnsupplied();
            }
        }
        NoteSources();
    }

    /// <summary>In cfs: what escapes at the place of a damage, from one side or both.</summary>
    public double OutflowAt(PlacedDamage damage)
    {
        if (damage.IsNode || !splitOfPipe.TryGetValue(damage.Element, out int split))
            return 0;
        var cuts = cutPipes[split].Cuts;
        double outflow = 0;
        for (int i = 0; i < cuts.Length; i++)
        {
            if (cuts[i].Position == damage.Position)
                outflow += Math.Max(0, State.OrificeFlow(State.Graph.Splits[split].FirstNode + i));
        }
        return outflow;
    }

    /// <summary>Whether a status or a control now holds one of the model's own links closed, so that supply does not pass it.</summary>
    public bool IsHeldClosed(int link) => heldClosed[link];

    /// <summary>Whether a junction's pressure is negative, where that calls for a treatment.</summary>
    public bool IsNegative(int node) => intact.Rules.IsNegative(State, node);

    /// <summary>Solves, and deals with negative pressures. The result is that of the last solve.</summary>
    public SolveResult Treat(Treatment treatment) => Treat(treatment, Precision.Exact);

    /// <summary>A treatment that removes junctions ends at an exact solve, whatever the precision.</summary>
    public SolveResult Treat(Treatment treatment, Precision precision)
    {
        Cancellation.ThrowIfCancellationRequested();
        Solver.Pumps.AllowRestarts();
        return treatment switch
        {
            Treatment.Giraffe => RemoveOneByOne(),
            Treatment.RemoveAll => RemoveAllAtOnce(),
            Treatment.PartialFlow => Air.Settle(precision),
            _ => Solver.Solve(precision),
        };
    }

    /// <summary>Solves only until the lowest junction is beyond doubt. Whether any is left negative, an exact solve decides.</summary>
    private SolveResult RemoveOneByOne()
    {
        double maxLag = Solver.Equations.CanDrop ? LocalSubstitution.MaxLag : 0;
        var ranking = new Precision
        {
            DropsSmallMoves = true,
            IsCloseEnough = error => lowest.Find(maxLag, error) is not null,
        };
        bool isExact = false;
        while (true)
        {
            var result = Solver.Solve(isExact ? Precision.Exact : ranking);
            if (!result.IsBalanced)
                return result;
            bool hasRemoved = RemoveLowest(isExact ? 0 : maxLag, Solver.HeadError);
            if (!hasRemoved && isExact)
                return result;
            isExact = !hasRemoved;
            needsBuilding |= hasRemoved;
            Cancellation.ThrowIfCancellationRequested();
        }
    }

    private SolveResult RemoveAllAtOnce()
    {
        while (true)
        {
            var result = Solver.Solve();
            if (!result.IsBalanced || !RemoveAllNegative())
                return result;
            needsBuilding = true;
            Cancellation.ThrowIfCancellationRequested();
        }
    }

    [MemberNotNull(nameof(State), nameof(Solver), nameof(Connectivity), nameof(Air), nameof(lowest))]
    private void Allocate(int spareNodes)
    {
        State = new HydraulicState(network, intact.State.Settings, spareNodes);
        Solver = new GradientSolver(State);
        Connectivity = new SourceConnectivity(State, heldClosed);
        Air = new AirEntry(State, Solver, intact.Rules);
        lowest = new LowestJunction(State, Solver, intact.Rules);
    }

    private void Build(HydraulicState uncut)
    {
        State.CopyFrom(uncut);
        Air.Reset();
        needsBuilding = false;
        splitOfPipe.Clear();
        foreach (var pipe in cutPipes)
        {
            splitOfPipe[pipe.Link] = splitOfPipe.Count;
            Cut(pipe);
        }
        Fires.SetHydrants(State);
    }

    private void RemoveShutLinks()
    {
        foreach (int link in Outages.Links)
            State.SetLink(link, LinkState.Removed);
        foreach (var end in shutEnds)
            State.SetLink(SegmentAt(end), LinkState.Removed);
    }

    /// <summary>The first segment of a split pipe keeps its number.</summary>
    private int SegmentAt(LinkEnd end)
    {
        if (end.IsStart || !splitOfPipe.TryGetValue(network.ModelLink[end.Link], out int split))
            return end.Link;
        return State.Graph.SegmentAfter(State.Graph.Splits[split].EndNode - 1);
    }

    private void NoteSources()
    {
        for (int storage = 0; storage < wasSource.Length; storage++)
            wasSource[storage] = Connectivity.IsSource(network.JunctionCount + storage);
    }

    /// <summary>Notes which links are held closed now, and finds what that and the state of the sources can do to the supply.</summary>
    private SupplyChange NoteOperation(HydraulicState operating)
    {
        bool isNarrower = false;
        bool isWider = false;
        foreach (int link in intact.OperatedLinks)
        {
            bool isClosed = intact.IsHeldClosedLater(operating, link);
            isNarrower |= isClosed && !heldClosed[link];
            isWider |= !isClosed && heldClosed[link] && LeadsBeyondStorage(link);
            heldClosed[link] = isClosed;
        }
        for (int storage = 0; storage < wasSource.Length; storage++)
        {
            int node = network.JunctionCount + storage;
            bool isSource = SourceConnectivity.IsSource(operating, node);
            isNarrower |= wasSource[storage] && !isSource;
            if (wasSource[storage] || !isSource)
                continue;
            foreach (int link in State.Graph.LinksAt(node))
                isWider |= LeadsBeyondStorage(link);
        }
        foreach (int node in intact.Inflows)
            isWider |= Math.Sign(operating.Demand[node]) != Math.Sign(State.Demand[node]);
        if (isWider)
            return SupplyChange.Wider;
        return isNarrower ? SupplyChange.Narrower : SupplyChange.None;
    }

    /// <summary>Whether an end of a link is a junction that no reservoir or tank reaches.</summary>
    private bool LeadsBeyondStorage(int link)
    {
        bool IsBeyond(int node) => State.IsRemoved[node] || State.SuppliedBy[node] != SupplyKind.Storage;
        return IsBeyond(State.Graph.From[link]) || IsBeyond(State.Graph.To[link]);
    }

    private void Update(HydraulicState operating)
    {
        foreach (int link in intact.OperatedLinks)
        {
            bool wasOpen = State.IsOpen(link);
            State.MatchLink(link, operating);
            if (!wasOpen && State.IsOpen(link))
                State.SetFlow(link, State.StartingFlow(link));
        }
        State.CopyLevelsFrom(operating);
        for (int storage = 0; storage < network.Tanks.Length; storage++)
            State.LatchTank(storage, operating.TankLatches[storage]);
        var demands = operating.Demand[..network.JunctionCount];
        if (!demands.SequenceEqual(State.Demand[..network.JunctionCount]))
            State.SetDemands(demands);
        Fires.SetHydrants(State);
    }

    /// <summary>Newton's method cannot start a link from no flow.</summary>
    private void RestartDryFlows()
    {
        for (int link = 0; link < State.Graph.LinkCount; link++)
        {
            if (Math.Abs(State.Flow[link]) <= HydraulicState.NoFlow)
                State.SetFlow(link, State.StartingFlow(link));
        }
    }

    private void Cut(CutPipe pipe)
    {
        var units = network.Units;
        var cuts = pipe.Cuts;
        if (scratch.Length <= 2 * cuts.Length)
            scratch = new double[2 * cuts.Length + 1];
        Span<double> elevations = scratch.AsSpan(0, cuts.Length);
        Span<double> shares = scratch.AsSpan(cuts.Length, cuts.Length + 1);
        shares[0] = pipe.FirstLength / pipe.Pipe.Length;
        for (int i = 0; i < cuts.Length; i++)
        {
            elevations[i] = cuts[i].Elevation / units.Length;
            shares[i + 1] = cuts[i].LengthAfter / pipe.Pipe.Length;
        }
        int first = State.Split(network.LinkOf[pipe.Link], elevations, shares).FirstNode;
        for (int i = 0; i < cuts.Length; i++)
        {
            State.OpenOrifice(first + i, cuts[i].Bore / units.Diameter);
            if (cuts[i].LengthAfter == 0)
                State.SetLink(State.Graph.SegmentAfter(first + i), LinkState.Removed);
        }
    }

    /// <summary>Removes the lowest junction, and goes on to the next for as long as no pressure can have changed.</summary>
    private bool RemoveLowest(double lag, double error)
    {
        bool hasRemoved = false;
        while (lowest.Find(lag, error) is { } node)
        {
            hasRemoved = true;
            if (Connectivity.Remove(node))
                break;
        }
        return hasRemoved;
    }

    private bool RemoveAllNegative()
    {
        bool removed = false;
        for (int node = 0; node < State.Graph.NodeCount; node++)
        {
            if (!IsNegative(node))
                continue;
            State.Remove(node);
            removed = true;
        }
        if (removed)
            Connectivity.RemoveUnreached();
        return removed;
    }

    /// <summary>What the operation of the network can have done to the set of junctions that sources reach.</summary>
    private enum SupplyChange
    {
        None,
        Narrower,
        Wider,
    }
}
