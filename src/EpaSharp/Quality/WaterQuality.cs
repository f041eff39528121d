using System.Runtime.CompilerServices;
using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Sparse;

namespace EpaSharp.Quality;

/// <summary>
/// Lagrangian transport of a chemical, age or a trace, in the model's own order. Each step reacts the parcels of water, and
/// then from upstream to downstream mixes what reaches each node and sends it on.
/// </summary>
internal sealed partial class WaterQuality
{
    /// <summary>The concentration at the traced node.</summary>
    private const double TracedPercent = 100;

    private const int NoNode = -1;
    private readonly CompiledNetwork network;
    private readonly Parcels[] links;
    private readonly TankContents?[] tanks;
    private readonly bool[] isFull;
    private readonly double[] tankInflow;

    /// <summary>By node: whether it is a junction that only mixes, with no source and no trace.</summary>
    private readonly bool[] onlyMixes;
    private readonly QualitySource?[] sources;
    private Reactions reactions;
    private readonly FlowOrder order;
    private readonly MassBalance balance = new();
    private double tolerance;
    private readonly int traceNode;

    /// <summary>Nothing is in the water, enters it or grows in it, so there is nothing to move.</summary>
    private bool isPure;

    /// <summary>By link: the sign of the flow that its parcels are lined up for.</summary>
    private readonly sbyte[] direction;

    /// <summary>By place in the plan.</summary>
    private readonly Passage[] passing;
    private FlowPlan? ownPlan;

    /// <summary>The water that reaches a node in one step, and the concentration that the node sends on.</summary>
    private struct Passage
    {
        public double Volume;
        public double Mass;
        public double Sent;
    }

    public WaterQuality(CompiledNetwork network)
    {
        this.network = network;
        var options = network.Model.Quality;
        Mode = options.Mode;
        Scale = Mode == QualityMode.Chemical ? Units.LitresPerCubicFoot : 1;
        traceNode = Mode == QualityMode.Trace ? network.Model.NodeIndex(options.TraceNode!) : NoNode;
        order = new FlowOrder(network);
        AtNode = new double[network.NodeCount];
        sources = new QualitySource?[network.NodeCount];
        onlyMixes = new bool[network.NodeCount];
        tanks = new TankContents?[network.Tanks.Length];
        isFull = new bool[network.Tanks.Length];
        tankInflow = new double[network.Tanks.Length];
        DosedAtNode = new double[network.NodeCount];
        ReactionRate = new double[network.LinkCount];
        links = new Parcels[network.LinkCount];
        direction = new sbyte[network.LinkCount];
        passing = new Passage[network.NodeCount];
        isPure = Mode == QualityMode.Chemical;
        Revise();
        FillNodes();
        FillLinks();
        balance.Initial = Balance().Final;
        isPure &= AtNode.AsSpan().IndexOfAnyExcept(0) < 0;
    }

    public QualityMode Mode { get; }

    /// <summary>The engine's concentrations, which are per ft³, over the model's.</summary>
    public double Scale { get; }

    public double[] AtNode { get; }

    /// <summary>The mass that each node's source has added since the start.</summary>
    public double[] DosedAtNode { get; }

    /// <summary>By link: the change in concentration per day during the last step.</summary>
    public double[] ReactionRate { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double InLink(int link)
    {
        var (volume, mass) = links[link].Contents();
        return volume > 0 ? mass / volume : (AtNode[network.ModelFrom[link]] + AtNode[network.ModelTo[link]]) / 2;
    }

    public MassBalance Balance()
    {
        balance.Final = 0;
        balance.Parcels = 0;
        void Add(in Parcels parcels)
        {
            balance.Final += parcels.Contents().Mass;
            balance.Parcels += parcels.Count;
        }
        foreach (var link in links)
            Add(link);
        foreach (var tank in tanks)
        {
            if (tank is not null)
                Add(tank.Parcels);
        }
        return balance;
    }

    /// <summary>Carries the water through one hydraulic step, whose flows are those of the frame.</summary>
    public void Advance(HydraulicFrame frame, long time, long duration)
    {
        ownPlan ??= new FlowPlan(network);
        Plan(frame, ownPlan);
        TakeFlows(frame, ownPlan);
        Carry(ownPlan, time, duration, isReported: time + duration >= network.Times.ReportStart);
    }

    /// <summary>It touches no water, so one thread may plan the steps ahead while another advances.</summary>
    public void Plan(HydraulicFrame frame, FlowPlan plan)
    {
        if (!isPure)
            order.Plan(frame, plan);
    }

    /// <summary>Takes the flows that hold from now on.</summary>
    public void TakeFlows(HydraulicFrame frame, FlowPlan plan)
    {
        for (int i = 0; i < tanks.Length; i++)
        {
            int node = network.JunctionCount + i;
            isFull[i] = network.Tanks[i] is { } shape && frame.Head[node] >= (float)shape.MaxHead;
            tankInflow[i] = frame.Outflow[node];
        }
        if (isPure)
            return;
        TakeDirections(plan.Direction);
        reactions.SetFlows(frame.Flow);
    }

    /// <summary>Carries the water by the flows last taken, for all or part of the time that they hold.</summary>
    public void Carry(FlowPlan plan, long time, long duration, bool isReported)
    {
        if (isPure)
        {
            MoveTanks(duration);
            return;
        }
        for (long done = 0; done < duration; done += network.Times.QualityStep)
        {
            long step = Math.Min(network.Times.QualityStep, duration - done);
            if (reactions.Exist)
            {
                reactions.InPipes(links, step, isReported, isLast: done + step == duration);
                for (int i = 0; i < tanks.Length; i++)
                {
                    if (tanks[i] is { } tank)
                        reactions.InTank(i, ref tank.Parcels, step, isReported);
                }
            }
            Transport(plan, step, network.Times.PatternPeriod(time), isReported);
        }
    }

    /// <summary>Even pure water must keep its tanks' volumes, for a source that is added later.</summary>
    private void MoveTanks(long seconds)
    {
        for (int i = 0; i < tanks.Length; i++)
        {
            double gain = tankInflow[i] * seconds;
            tanks[i]?.Exchange(Math.Max(0, gain), massIn: 0, Math.Max(0, -gain), isFull[i]);
        }
    }

    private void FillNodes()
    {
        for (int i = 0; i < network.NodeCount; i++)
        {
            var node = network.Model.Nodes[i];
            double initial = node.InitialQuality * Scale;
            if (Mode != QualityMode.Trace)
                AtNode[i] = initial;
            else if (i == traceNode)
                AtNode[i] = TracedPercent;
            if (network.TankAt(i) is not { } shape)
                continue;
            double volume = shape.VolumeAt(network.InitialHead(i));
            tanks[i - network.JunctionCount] = new TankContents((Tank)node, shape, volume, initial, tolerance);
        }
    }

    /// <summary>As in EPANET, a pipe starts with the water of its second node, and one with a check valve holds none.</summary>
    private void FillLinks()
    {
        for (int k = 0; k < links.Length; k++)
        {
            links[k] = new Parcels();
            if (network.Kind[network.LinkOf[k]] == LinkKind.Pipe)
                links[k].Add(VolumeOf(k), AtNode[network.ModelTo[k]]);
        }
    }

    private double VolumeOf(int pipe) =>
        PipeCoefficients.Area(network.Diameter[network.LinkOf[pipe]]) * network.Length[network.LinkOf[pipe]];

    /// <summary>Turns round the water in each link whose flow has reversed.</summary>
    private void TakeDirections(sbyte[] now)
    {
        for (int link = 0; link < links.Length; link++)
        {
            if (now[link] * direction[link] < 0)
                links[link].Reverse();
        }
        now.CopyTo(direction, 0);
    }

    /// <summary>A tier at a time: its nodes draw from the links that feed them, mix what they got, and pour it into the links that they feed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Transport(FlowPlan plan, double seconds, long period, bool isReported)
    {
        for (int place = 0; place < passing.Length; place++)
            passing[place] = new Passage { Volume = plan.Nodes[place].ExternalInflow * seconds };
        double consumed = 0;
        Tier before = default;
        foreach (var tier in plan.Tiers)
        {
            Withdraw(plan.Inflows, before.InflowsEnd, tier.InflowsEnd, seconds);
            for (int place = before.NodesEnd; place < tier.NodesEnd; place++)
            {
                ref readonly var flows = ref plan.Nodes.At(place);
                ref var water = ref passing.At(place);
                int node = flows.Node;
                if (node < network.JunctionCount)
                {
                    if (water.Volume > 0)
                        AtNode.At(node) = water.Mass / water.Volume;
                    else if (reactions.Exist)
                        AtNode.At(node) = AtStagnantNode(node);
                }
                water.Sent = onlyMixes.At(node)
                    ? AtNode.At(node)
                    : OutflowConcentration(flows, water.Volume, water.Mass, seconds, period, isReported);
                consumed += flows.Demand * water.Sent;
            }
            Pour(plan.Outflows, before.OutflowsEnd, tier.OutflowsEnd, seconds);
            before = tier;
        }
        balance.Outflow += consumed * seconds;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Withdraw(IncidentFlow[] inflows, int start, int end, double seconds)
    {
        var parcels = links;
        for (int i = start; i < end; i++)
        {
            // The order of flow jumps about in memory, so a link is fetched some visits early, and then its water.
            Unchecked.Prefetch(ref parcels.At(inflows.At(i + FlowPlan.LookAhead).Link));
            Unchecked.Prefetch(ref parcels.At(inflows.At(i + FlowPlan.LookAhead / 2).Link).Oldest);
            ref readonly var inflow = ref inflows.At(i);
            ref var water = ref passing.At(inflow.Place);
            parcels.At(inflow.Link).Withdraw(inflow.Flow * seconds, ref water.Volume, ref water.Mass);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pour(IncidentFlow[] outflows, int start, int end, double seconds)
    {
        var parcels = links;
        for (int i = start; i < end; i++)
        {
            Unchecked.Prefetch(ref parcels.At(outflows.At(i + FlowPlan.LookAhead).Link));
            Unchecked.Prefetch(ref parcels.At(outflows.At(i + FlowPlan.LookAhead / 2).Link).Newest);
            ref readonly var outflow = ref outflows.At(i);
            parcels.At(outflow.Link).Pour(outflow.Flow * seconds, passing.At(outflow.Place).Sent, tolerance);
        }
    }

    /// <summary>The concentration that leaves a tank, a reservoir, a source or the traced node.</summary>
    private double OutflowConcentration(
        in NodeFlows flows,
        double volumeIn,
        double massIn,
        double seconds,
        long period,
        bool isReported
    )
    {
        int node = flows.Node;
        int storage = node - network.JunctionCount;
        double volumeOut = flows.TotalOutflow * seconds;
        var tank = storage < 0 ? null : tanks[storage];
        if (tank is not null)
        {
            var (atOutlet, spilled) = tank.Exchange(volumeIn, massIn, volumeOut, isFull[storage]);
            AtNode[node] = atOutlet;
            balance.Outflow += spilled;
        }
        double added = node == traceNode ? Math.Max(0, TracedPercent - AtNode[node]) : Dose(flows, period);
        double dosed = node == traceNode ? 0 : added * volumeOut;
        DosedAtNode[node] += dosed;
        if (isReported)
            balance.FromSources += dosed;
        if (storage >= 0 && tank is null)
        {
            // A reservoir keeps its last dose, and gives up the mass that flows into it.
            if (added != 0)
                AtNode[node] = sources[node] is { Type: SourceType.Setpoint } ? AtNode[node] + added : added;
            balance.Inflow += AtNode[node] * volumeOut;
            balance.Outflow += massIn;
            return AtNode[node];
        }
        balance.Inflow += added * volumeOut;
        // A source at a tank doses what leaves it, not what it holds.
        double leaving = AtNode[node] + added;
        if (tank is null || node == traceNode)
            AtNode[node] = leaving;
        return leaving;
    }

    /// <summary>What a node's source adds to the concentration of the water that leaves it.</summary>
    private double Dose(in NodeFlows flows, long period)
    {
        if (sources[flows.Node] is not { } source || flows.TotalOutflow <= FlowOrder.Stagnant)
            return 0;
        double strength = source.Strength * (network.Model.FindPattern(source.Pattern)?.At(period) ?? 1);
        return source.Type switch
        {
            SourceType.Mass => strength / TimeSpan.SecondsPerMinute / flows.TotalOutflow,
            SourceType.Setpoint => Math.Max(0, strength * Scale - AtNode[flows.Node]),
            SourceType.Concentration when flows.Node < network.JunctionCount => strength
                * Scale
                * flows.ExternalInflow
                / flows.TotalOutflow,
            _ => strength * Scale,
        };
    }

    /// <summary>Water that nothing moves goes on reacting, so a still junction takes the mean of the parcels that touch it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double AtStagnantNode(int node)
    {
        double sum = 0;
        double count = 0;
        foreach (int link in network.ModelGraph[node])
        {
            if (links[link].Count == 0)
                continue;
            int downstream = direction[link] < 0 ? network.ModelFrom[link] : network.ModelTo[link];
            var touching = downstream == node ? links[link].Oldest : links[link].Newest;
            sum += touching.Concentration;
            count++;
        }
        return count > 0 ? sum / count : 0;
    }
}
