using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Studies.Quake;

/// <summary>Fires and junctions' own required pressures, for which an .inp file has no words, as demands that draw the same water.</summary>
internal static class WrittenDemands
{
    private const string FireCategory = "fire";

    public static Junction Times(Junction junction, double factor) =>
        junction with
        {
            Demands = [.. junction.Demands.Select(each => each with { BaseFlow = factor * each.BaseFlow })],
        };

    /// <summary>EPANET has one required pressure. A junction with its own asks for so much that this one gives it what it got.</summary>
    public static Network WithOwnPressures(Network network, HydraulicState solved)
    {
        if (solved.Settings.Demand is not { OwnRequired.IsEmpty: false } law)
            return network;
        Node Scaled(Node node)
        {
            if (node is not Junction junction || solved.Network.Model.FindNode(node.Id) is null)
                return node;
            int index = solved.Network.Node(node.Id);
            double common = CommonShare(solved, index);
            bool differs = law.OwnRequired.ContainsKey(index) && solved.Demand[index] > 0 && common > 0;
            return differs ? Times(junction, law.ShareAt(index, solved.Pressure(index)) / common) : junction;
        }
        return network with { Nodes = [.. network.Nodes.Select(Scaled)] };
    }

    /// <summary>Each burning fire becomes the demand that draws what it got.</summary>
    /// <exception cref="NoSolutionException">One draws water at a pressure at which EPANET gives none.</exception>
    public static Network WithFiresAsSolved(Network network, HydraulicState solved, IEnumerable<Fire> fires)
    {
        double Asked(int node)
        {
            double fire = solved.FireFlow(node);
            // EPANET sums a junction's demands, and only a positive sum depends on pressure.
            double inflow = solved.Demand[node] < 0 ? solved.Delivered(node) + solved.SpilledInflow(node) : 0;
            if (solved.Settings.Demand is null || fire + inflow <= 0)
                return fire;
            double share = CommonShare(solved, node);
            if (share == 0)
                throw new NoSolutionException(
                    $"the fire at {solved.Network.NodeAt(node).Id} draws water below the model's minimum pressure, which an .inp file cannot show."
                );
            return (fire + inflow) / share - inflow;
        }
        var drawing = fires
            .Select(fire => fire.Junction)
            .Distinct()
            .Where(node => network.FindNode(solved.Network.NodeAt(node).Id) is not null)
            .Where(node => solved.FireFlow(node) > 0 && solved.Pressure(node) > 0);
        return WithFires(network, solved.Network, [.. drawing.Select(node => (node, Asked(node)))]);
    }

    /// <summary>Each fire that starts with the earthquake becomes a demand of all that it wants.</summary>
    public static Network WithFiresInFull(Network network, CompiledNetwork compiled, IEnumerable<Fire> fires) =>
        WithFires(
            network,
            compiled,
            [.. fires.Where(fire => fire.Start == 0).Select(fire => (fire.Junction, fire.Flow))]
        );

    /// <summary>The share of its demand that EPANET gives a junction, by the required pressure of all.</summary>
    private static double CommonShare(HydraulicState solved, int node) =>
        (solved.Settings.Demand! with { OwnRequired = [] }).ShareAt(node, solved.Pressure(node));

    /// <summary>Flows are in cfs. They get a constant pattern, since a demand with none follows the model's default one.</summary>
    private static Network WithFires(Network network, CompiledNetwork compiled, (int Junction, double Flow)[] fires)
    {
        if (fires.Length == 0)
            return network;
        string pattern = Enumerable
            .Range(1, int.MaxValue)
            .Select(number => Invariant($"QF{number}"))
            .First(id => network.FindPattern(id) is null);
        foreach (var (node, flow) in fires)
        {
            var junction = (Junction)network.GetNode(compiled.NodeAt(node).Id);
            var demand = new Demand(
                flow * compiled.Units.Flow / network.Options.DemandMultiplier,
                pattern,
                FireCategory
            );
            network = network.With(junction with { Demands = junction.Demands.Add(demand) });
        }
        return network with { Patterns = network.Patterns.Add(new Pattern(pattern, [1])) };
    }
}
