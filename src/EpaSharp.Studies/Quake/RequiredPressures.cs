using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Studies.Serviceability;
using EpaSharp.Text;

namespace EpaSharp.Studies.Quake;

/// <summary>The pressure from which a junction has full service: the study's, or its own.</summary>
internal static class RequiredPressures
{
    /// <summary>In m. No main is rated for more, so a higher figure is in another unit.</summary>
    private const double MaxOwnPressure = 1000;

    /// <summary>In m above the minimum pressure, as EPANET asks of a model's required pressure.</summary>
    private const double MinOwnRange = 0.1;

    /// <summary>The law of demand, with each junction's own required pressure. Of two entries for one junction, the later counts.</summary>
    /// <exception cref="InputException">A required pressure cannot be used.</exception>
    public static PressureDemand LawOf(CompiledNetwork network, QuakeSettings settings)
    {
        var demand = QuakeStudy.PressureDemandOf(network.Model, settings.RequiredPressure);
        double lowest = demand.Minimum * Units.MetresPerFoot + MinOwnRange;
        var own = ImmutableDictionary.CreateBuilder<int, double>();
        List<Problem> problems = [];
        foreach (var row in settings.Junctions)
        {
            if (row.RequiredPressure is not { } metres)
                continue;
            if (row.Id is null || network.Model.FindNode(row.Id) is not Junction)
                problems.Add(row.Origin.Error($"the model has no junction \"{row.Id}\"."));
            else if (metres >= lowest && metres <= MaxOwnPressure)
                own[network.Node(row.Id)] = metres / Units.MetresPerFoot;
            else
                problems.Add(
                    row.Origin.Error(
                        Invariant(
                            $"the required pressure of junction {row.Id} is {metres:G4} m, and must lie between {lowest:G4} and {MaxOwnPressure:N0} m. "
                        ) + "Leave it out to take the study's."
                    )
                );
        }
        InputException.ThrowIfAnyError(problems);
        return demand with { OwnRequired = own.ToImmutable() };
    }

    /// <summary>Names those of some junctions that have less than their own required pressure in a solved intact network.</summary>
    /// <param name="intact">The network.</param>
    /// <param name="law">Of demand.</param>
    /// <param name="junctions">In the solver's numbering.</param>
    /// <param name="when">In words, such as "at the strike".</param>
    public static IEnumerable<string> OfIntact(
        HydraulicState intact,
        PressureDemand law,
        IEnumerable<int> junctions,
        string when
    )
    {
        double ShareAt(int node) => law.ShareAt(node, intact.Pressure(node));
        string Describe(int node)
        {
            double has = intact.Pressure(node) * Units.MetresPerFoot;
            double needs = law.RequiredAt(node) * Units.MetresPerFoot;
            return Invariant($"{intact.Network.NodeAt(node).Id} ({has:F1} of {needs:0.#} m)");
        }
        var shortOfPressure = junctions
            .Where(node => law.OwnRequired.ContainsKey(node) && ShareAt(node) < QuakeStudy.FullService)
            .OrderBy(ShareAt)
            .Select(Describe)
            .ToList();
        if (shortOfPressure.Count > 0)
            yield return $"even with no damage, these junctions have less than their own required pressure {when}: {Numbers.Few(shortOfPressure)}.";
    }

    /// <summary>What a reader must know of how the junctions' own pressures act in a study.</summary>
    public static IEnumerable<string> Warnings(QuakeStudy study, SolvedRealization undamaged)
    {
        var law = study.PressureDemand;
        if (law.OwnRequired.IsEmpty)
            return [];
        return
        [
            .. OfIntact(study.Intact.State, law, study.Customers.Nodes, "at the strike"),
            .. OfLaterHours(study, undamaged),
            .. OfIdleJunctions(study),
            .. OfFixedDemands(study.Settings),
        ];
    }

    private static IEnumerable<string> OfLaterHours(QuakeStudy study, SolvedRealization undamaged)
    {
        var law = study.PressureDemand;
        List<string> shortLater = [];
        foreach (var (customer, node) in study.Customers.Nodes.Index())
        {
            bool isFullAtStrike = law.ShareAt(node, study.Intact.State.Pressure(node)) >= QuakeStudy.FullService;
            if (!law.OwnRequired.ContainsKey(node) || !isFullAtStrike)
                continue;
            int first = Array.FindIndex(undamaged.Cases, service => service.Shares[customer] < QuakeStudy.FullService);
            if (first >= 0)
                shortLater.Add(Invariant($"{study.Network.NodeAt(node).Id} (at {study.Cases[first].Hour} h)"));
        }
        if (shortLater.Count > 0)
            yield return $"even with no damage, these junctions fall below their own required pressure: {Numbers.Few(shortLater)}.";
    }

    private static IEnumerable<string> OfIdleJunctions(QuakeStudy study)
    {
        var network = study.Network;
        bool[] everDraws = network.Demands.FindCustomers();
        var idle = study
            .PressureDemand.OwnRequired.Keys.Except(study.Customers.Nodes)
            .Where(node => !everDraws[node])
            .Select(node => network.NodeAt(node).Id)
            .OrderBy(network.Model.NodeIndex)
            .ToList();
        if (idle.Count > 0)
            yield return $"these junctions have no demand, people or name, so their required pressure does nothing: {Numbers.Few(idle)}.";
    }

    private static IEnumerable<string> OfFixedDemands(QuakeSettings settings)
    {
        string[] names = [.. settings.Treatments.Where(each => !each.HasPressureDemand()).Select(Treatments.Name)];
        if (names.Length > 0)
            yield return $"demand is fixed under {string.Join(" and ", names)}. A junction below its own required pressure draws all of it, "
                + "and counts as served only in part. One with no required pressure of its own counts as served unless its pressure is negative.";
    }
}
