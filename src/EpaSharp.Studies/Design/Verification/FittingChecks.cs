using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Studies.Design;

/// <summary>The checks that need no solve: where hydrants stand, and where air valves and drains are wanted.</summary>
internal sealed class FittingChecks(DesignBasis basis)
{
    /// <summary>In m: a length that has been through feet may have gained this much.</summary>
    private const double DistanceRounding = 1e-6;

    private readonly CompiledNetwork network = basis.Network;

    private IEnumerable<int> Junctions => network.NodeOf.Take(network.JunctionCount);

    public IEnumerable<Finding> Hydrants(VerificationSettings settings)
    {
        int[] hydrants = [.. basis.Fires.SelectMany(fire => fire).Distinct()];
        double minNominal = basis.Limits.HydrantDiameter;
        foreach (int node in hydrants)
        {
            double bore = LinksAt(node).Max(link => network.Diameter[link]) * Units.MillimetresPerFoot;
            double nominal = PipeCatalog.NominalOf(bore, settings.Sizes);
            if (nominal < minNominal - PipeCatalog.DiameterTolerance)
                yield return Finding.AtNode("hydrant on a small pipe", Id(node), nominal, minNominal, "mm");
        }
        var paths = Paths.From(basis.Span.Start, hydrants, _ => true);
        foreach (int node in Junctions.Where(basis.Span.IsCustomer))
        {
            bool isReached = paths.TryGetValue(node, out var path);
            if (isReached && path.Distance <= settings.HydrantReach + DistanceRounding)
                continue;
            double distance = isReached ? path.Distance : double.NaN;
            yield return Finding.AtNode("far from a hydrant", Id(node), distance, settings.HydrantReach);
        }
    }

    public IEnumerable<Finding> Advice()
    {
        foreach (int node in Junctions)
        {
            double[] rises = Array.ConvertAll(LinksAt(node), link => Rise(link, node));
            if (rises.Length == 1)
                yield return AdviceAt(node, "dead end");
            if (rises.Max() <= 0 && rises.Min() < 0)
                yield return AdviceAt(node, "high point: air valve");
            if (rises.Min() >= 0 && rises.Max() > 0)
                yield return AdviceAt(node, "low point: drain");
        }
    }

    private Finding AdviceAt(int node, string need) => Finding.AtNode(need, Id(node)) with { IsFailure = false };

    /// <summary>How far a link's other end stands above a node.</summary>
    private double Rise(int link, int node) =>
        network.Elevation[basis.Span.Start.Graph.OtherEnd(link, node)] - network.Elevation[node];

    private string Id(int node) => network.NodeAt(node).Id;

    private int[] LinksAt(int node) => basis.Span.Start.Graph.LinksAt(node).ToArray();
}
