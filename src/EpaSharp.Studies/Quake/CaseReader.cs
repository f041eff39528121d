using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Studies.Quake;

/// <summary>
/// Reads every pressure and flow of one realization off its solved network, in metric units and the model's order. It changes
/// nothing there, so that later hours come out as they do in the study.
/// </summary>
internal sealed class CaseReader
{
    private readonly QuakeStudy study;
    private readonly CompiledNetwork network;
    private readonly double[]? demandFactors;
    private readonly List<CutPipe> cutPipes;
    private readonly DamagedModel written;

    /// <summary>By pipe, in the order of its cuts.</summary>
    private readonly IGrouping<int, PlacedDamage>[] openings;

    /// <summary>By a cut pipe's position in the model: its place among the cut pipes, and so among the solver's splits.</summary>
    private readonly Dictionary<int, int> splitOfPipe;

    public CaseReader(QuakeStudy study, List<PlacedDamage> damages, double[]? demandFactors)
    {
        this.study = study;
        this.demandFactors = demandFactors;
        network = study.Network;
        cutPipes = CutPipe.All(network, damages);
        splitOfPipe = cutPipes.Index().ToDictionary(each => each.Item.Link, each => each.Index);
        written = new DamagedModel(network, damages);
        openings =
        [
            .. damages
                .Where(damage => damage.IsBreak || damage.IsLeak)
                .Order(Comparer<PlacedDamage>.Create(CutPipe.Compare))
                .GroupBy(damage => damage.Element),
        ];
    }

    /// <param name="solved">The network.</param>
    /// <param name="service">What the study has read off it.</param>
    /// <param name="intact">The same case with no damage; null if this is that.</param>
    public ShownCase Read(DamagedNetwork solved, Service service, ShownCase? intact)
    {
        bool[] isDry = DryNodes.Find(solved.State);
        int people = study.Settings.Measures.IndexOf(QuakeMeasure.PeopleWithoutWater);
        return new ShownCase
        {
            Si = service.Si,
            PeopleWithoutWater = people < 0 ? 0 : service.Measures[people],
            Junctions = [.. Junctions(solved, isDry, intact)],
            Sources = [.. Sources(solved, intact)],
            Flows = [.. Flows(solved, isDry, intact)],
            Outflows = [.. openings.SelectMany(pipe => Outflows(solved.State, pipe))],
        };
    }

    /// <summary>In L/s.</summary>
    private static double FlowIn(HydraulicState state, int link)
    {
        double flow = DryNodes.FlowIn(state, link);
        return Math.Abs(flow) <= HydraulicState.NoFlow ? 0 : flow * Units.LitresPerCubicFoot;
    }

    private IEnumerable<ShownJunction> Junctions(DamagedNetwork solved, bool[] isDry, ShownCase? intact)
    {
        var state = solved.State;
        var burning = solved.Fires.All.Where((_, fire) => solved.Fires.IsBurning(fire)).ToLookup(fire => fire.Junction);
        var junctions = network.Model.Nodes.Index().Where(each => each.Item is Junction);
        foreach (var (place, (position, junction)) in junctions.Index())
        {
            int node = network.NodeOf[position];
            double pressure = state.IsRemoved[node] ? double.MinValue : state.Pressure(node);
            double share = study.Customers.ShareServed(state, node, pressure);
            // The water that broken distribution mains add is not the customers'.
            double demand = Math.Max(0, state.Demand[node]) / (demandFactors?[node] ?? 1) * Units.LitresPerCubicFoot;
            double? metres = isDry[node] ? null : pressure * Units.MetresPerFoot;
            double? intactMetres = intact is null ? metres : intact.Junctions[place].PressureMetres;
            bool isSuctionNormal = demand == 0 && intactMetres < DryNodes.LeastPressure * Units.MetresPerFoot;
            yield return new ShownJunction(junction.Id, metres, demand, share * demand)
            {
                IntactPressureMetres = intactMetres,
                FireLitresPerSecond = state.FireFlow(node) * Units.LitresPerCubicFoot,
                FireDemand = burning[node].Sum(fire => fire.Flow) * Units.LitresPerCubicFoot,
                Node = position,
                Share = share,
                HasNoWater = isDry[node] || (share < 1 && pressure < DryNodes.LeastPressure && !isSuctionNormal),
            };
        }
    }

    private IEnumerable<ShownSource> Sources(DamagedNetwork solved, ShownCase? intact)
    {
        var state = solved.State;
        var sources = network.Model.Nodes.Index().Where(each => each.Item is not Junction);
        foreach (var (place, (position, source)) in sources.Index())
        {
            int node = network.NodeOf[position];
            double outflow = 0;
            foreach (int link in state.Graph.LinksAt(node))
                outflow += state.Graph.From[link] == node ? FlowIn(state, link) : -FlowIn(state, link);
            bool isOutOfService = solved.Outages.Nodes.Contains(node);
            double? level = source is Tank && !isOutOfService ? state.Pressure(node) * Units.MetresPerFoot : null;
            yield return new ShownSource(source.Id, level, outflow)
            {
                IntactOutflowLitresPerSecond = intact?.Sources[place].OutflowLitresPerSecond ?? outflow,
                IsOutOfService = isOutOfService,
                IsEmpty = level is not null && !SourceConnectivity.IsSource(state, node),
                Node = position,
            };
        }
    }

    private IEnumerable<ShownFlow> Flows(DamagedNetwork solved, bool[] isDry, ShownCase? intact)
    {
        var state = solved.State;
        var failedLinks = FailedLinks(solved);
        FlowStatus StatusOf(int link)
        {
            if (failedLinks.Contains(link))
                return FlowStatus.OutOfService;
            if (isDry[state.Graph.From[link]] || isDry[state.Graph.To[link]])
                return FlowStatus.Dry;
            return state.IsOpen(link) ? FlowStatus.Open : FlowStatus.Closed;
        }
        foreach (var (position, whole) in network.Model.Links.Index())
        {
            foreach (var (i, segment) in Segments(state.Graph, position).Index())
            {
                var status = StatusOf(segment.Link);
                double flow = status == FlowStatus.Open ? FlowIn(state, segment.Link) : 0;
                yield return new ShownFlow(whole.Id, i + 1, flow, status)
                {
                    FromPosition = segment.From,
                    ToPosition = segment.To,
                    IntactLitresPerSecond = intact?.Flows[position].LitresPerSecond ?? flow,
                    WrittenId = i == 0 ? whole.Id : written.SegmentAfter(segment.Link - network.LinkCount),
                    Link = position,
                };
            }
        }
    }

    private static HashSet<int> FailedLinks(DamagedNetwork solved)
    {
        HashSet<int> links = [.. solved.Outages.Links];
        foreach (int node in solved.Outages.Nodes)
            links.UnionWith(solved.State.Graph.LinksAt(node).ToArray());
        return links;
    }

    /// <summary>The solver's links that make up a link of the model, and their places along it.</summary>
    private IEnumerable<(int Link, double From, double To)> Segments(Topology graph, int position)
    {
        Cut[] cuts = splitOfPipe.TryGetValue(position, out int split) ? cutPipes[split].Cuts : [];
        double PositionAt(int cut) => cut < cuts.Length ? cuts[cut].Position : 1;
        yield return (network.LinkOf[position], 0, PositionAt(0));
        for (int i = 0; i < cuts.Length; i++)
        {
            if (!cuts[i].IsNearSideOfBreak)
                yield return (graph.SegmentAfter(graph.Splits[split].FirstNode + i), PositionAt(i), PositionAt(i + 1));
        }
    }

    /// <summary>A pipe that is out of service is shut off whole, so its damage loses nothing.</summary>
    private IEnumerable<ShownOutflow> Outflows(HydraulicState state, IGrouping<int, PlacedDamage> pipe)
    {
        bool isCut = splitOfPipe.TryGetValue(pipe.Key, out int split);
        int node = isCut ? state.Graph.Splits[split].FirstNode : 0;
        foreach (var damage in pipe)
        {
            int ends = damage.IsBreak ? 2 : 1;
            double outflow = isCut ? Enumerable.Range(node, ends).Sum(end => Math.Max(0, state.OrificeFlow(end))) : 0;
            node += ends;
            yield return new ShownOutflow(damage.Describe(network.Model), outflow * Units.LitresPerCubicFoot)
            {
                Link = pipe.Key,
                IsBreak = damage.IsBreak,
            };
        }
    }
}
