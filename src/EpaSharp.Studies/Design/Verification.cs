using EpaSharp.Model;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Studies.Design;

/// <param name="ClassBar">The pipes' pressure class, if known.</param>
/// <param name="AreHydrantsReal">False where every junction is tried for want of a list, so that their siting is not checked.</param>
/// <param name="LeastNominal">Of a hydrant's pipe, in mm.</param>
/// <param name="Reach">Of a hydrant, in m along the pipes.</param>
/// <param name="Sizes">For nominal diameters.</param>
internal sealed record Rules(double? ClassBar, bool AreHydrantsReal, double LeastNominal, double Reach, IReadOnlyList<PipeSize> Sizes);

/// <summary>Holds a network to its limits at the peak hour and in each fire, and finds where it needs fittings.</summary>
internal sealed class Verification
{
    public Verification(DesignBasis basis, Rules rules, int threads, Action<double>? progress = null)
    {
        var (network, trial, check) = (basis.Network, new TrialNetwork(basis.Intact.State), new FireCheck(basis));
        (Basis, Pressures) = (basis, [.. Enumerable.Range(0, network.JunctionCount).Select(trial.Pressure)]);
        Velocities = [.. basis.Pipes.Select(link => trial.Velocity(link, network.Diameter[link]))];
        basis.Shortfall(trial, network.Diameter, Moment.Peak, 0, Findings);
        bool isStill = trial.SolveStillWater();
        if (!isStill)
            Warnings.Add("the network has no solution without its demands, so the pressure class is checked at the peak hour only.");
        Highest = [.. Pressures.Select((pressure, node) => isStill ? Math.Max(pressure, trial.Pressure(node)) : pressure)];
        double rated = rules.ClassBar * PressureClass.MetresPerBar ?? double.PositiveInfinity;
        Findings.AddRange(
            Junctions
                .Where(node => Highest[node] > rated)
                .Select(node => new Finding("pressure class", Id(node), false, Highest[node], rated, "m"))
        );
        double most = basis.Limits.MaxPressure;
        Findings.AddRange(
            basis
                .Judged.Where(node => Highest[node] > most + 1e-3 && Pressures[node] <= most)
                .Select(node => new Finding("high pressure in still water", Id(node), false, Highest[node], most, "m")
                {
                    IsFailure = false,
                })
        );

        if (Findings.Count(each => !each.IsFailure) is > 0 and var still)
            Warnings.Add(
                Invariant($"in still water, as at night, the pressure passes {most:G4} m at {Text.Numbers.Count(still, "more junction")}.")
            );
        Warnings.AddRange(basis.MissedPeak);

        Fires = check.Run(threads, progress);
        Findings.AddRange(Fires.SelectMany(fire => FindingsOf(fire).Select(each => each with { Fire = fire.Name })));
        if (Fires.Length > 0)
            Findings.AddRange(
                check.LeftOut.Select(each => each with { Check = each.IsLink ? "fire velocity" : "fire pressure", Fire = "any" })
            );
        if (rules.AreHydrantsReal)
            Findings.AddRange(Siting(rules));
        Findings.AddRange(Junctions.SelectMany(Fittings));
    }

    public DesignBasis Basis { get; }

    /// <summary>In m by the solver's numbers: at the peak, and the higher of that and still water.</summary>
    public double[] Pressures { get; }

    public double[] Highest { get; }

    /// <summary>In m/s, by pipe.</summary>
    public double[] Velocities { get; }

    public FireResult[] Fires { get; }

    public List<Finding> Findings { get; } = [];

    public List<string> Warnings { get; } = [];

    private IEnumerable<int> Junctions => Basis.Network.NodeOf.Take(Basis.Network.JunctionCount);

    private string Id(int node) => Basis.Network.NodeAt(node).Id;

    private int[] LinksAt(int node) => Basis.Intact.State.Graph.LinksAt(node).ToArray();

    private IEnumerable<Finding> FindingsOf(FireResult fire)
    {
        var limits = Basis.Limits;
        if (double.IsNaN(fire.Residual))
            yield return new("fire has no solution", Id(fire.Hydrants[0]), false);
        if (fire.Lowest.Value < limits.FirePressure)
            yield return new("fire pressure", Id(fire.Lowest.Node), false, fire.Lowest.Value, limits.FirePressure, "m");
        if (fire.Fastest.Value > limits.FireVelocity)
            yield return new(
                "fire velocity",
                Basis.Network.LinkAt(fire.Fastest.Link).Id,
                true,
                fire.Fastest.Value,
                limits.FireVelocity,
                "m/s"
            );
    }

    private IEnumerable<Finding> Siting(Rules rules)
    {
        int[] hydrants = [.. Basis.Fires.SelectMany(fire => fire).Distinct()];
        foreach (int node in hydrants)
        {
            double widest = Catalogue.NominalOf(
                LinksAt(node).Max(link => Basis.Network.Diameter[link]) * Units.MillimetresPerFoot,
                rules.Sizes
            );
            if (widest < rules.LeastNominal - 0.01)
                yield return new("hydrant on a small pipe", Id(node), false, widest, rules.LeastNominal, "mm");
        }
        var reached = Paths.From(Basis.Intact.State, hydrants, _ => true);
        foreach (int node in Junctions.Where(node => Basis.Intact.State.Demand[node] > 0))
        {
            double far = reached.TryGetValue(node, out var path) ? path.Distance : double.NaN;
            if (!(far <= rules.Reach + 1e-6))
                yield return new("far from a hydrant", Id(node), false, far, rules.Reach, "m");
        }
    }

    private IEnumerable<Finding> Fittings(int node)
    {
        var (network, links) = (Basis.Network, LinksAt(node));
        double[] rises =
        [
            .. links.Select(link => network.Elevation[network.From[link] + network.To[link] - node] - network.Elevation[node]),
        ];
        string?[] needs =
        [
            links.Length == 1 ? "dead end" : null,
            rises.Max() <= 0 && rises.Min() < 0 ? "high point: air valve"
            : rises.Min() >= 0 && rises.Max() > 0 ? "low point: drain"
            : null,
        ];
        return needs.OfType<string>().Select(need => new Finding(need, Id(node), false) { IsFailure = false });
    }
}
