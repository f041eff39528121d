using EpaSharp.Hydraulics;
using EpaSharp.Model;

namespace EpaSharp.Studies.Quake;

/// <summary>A damaged network as it was solved, under one treatment at one hour.</summary>
/// <param name="State">In ft and cfs, and in the solver's numbering. Nodes from the network's own count on are at the damages.</param>
/// <param name="Customers">The junctions whose service is followed.</param>
/// <param name="Shares">By customer: the share of its demand that it gets.</param>
/// <param name="DemandFactors">By junction: what broken distribution mains multiply its demand by, if any do.</param>
internal readonly record struct CaseSolution(
    HydraulicState State,
    Customers Customers,
    double[] Shares,
    double[]? DemandFactors
);

/// <summary>
/// A number, never negative, that is found for every realization beside its serviceability index. To add one, add it to
/// <see cref="All"/>: it is then stored, resumed, merged and averaged, and is a column of realizations.csv and cases.csv.
/// </summary>
/// <param name="Column">Its name in tables and checkpoints, with its unit.</param>
/// <param name="Read">Finds it, in metric units. It is called on many threads at once.</param>
internal sealed record QuakeMeasure(string Column, Func<CaseSolution, double> Read)
{
    public static readonly QuakeMeasure WaterLost = new("water_lost_l_s", ReadWaterLost);

    public static readonly QuakeMeasure PeopleWithoutWater = new("people_without_water", ReadPeopleWithoutWater)
    {
        UpperBound = customers => customers.TotalPopulation,
        IsListedByRealization = false,
    };

    /// <summary>In the order of their columns. A new one goes last.</summary>
    public static readonly ImmutableArray<QuakeMeasure> All = [WaterLost, PeopleWithoutWater];

    /// <summary>What all the hydrants give.</summary>
    public static readonly QuakeMeasure FireFlow = new("fire_flow_l_s", ReadFireFlow);

    /// <summary>No solution with the fires shows this or the next. <see cref="RealizationSolver"/> fills them in from a second one.</summary>
    public static readonly QuakeMeasure SiWithoutFires = new("si_without_fires", _ => double.NaN)
    {
        UpperBound = _ => 1,
    };

    public static readonly QuakeMeasure PeopleWithoutFires = PeopleWithoutWater with
    {
        Column = "people_without_water_without_fires",
        Read = _ => double.NaN,
    };

    /// <summary>Those that follow <see cref="All"/> in a study with fires.</summary>
    public static readonly ImmutableArray<QuakeMeasure> OfFires = [FireFlow, SiWithoutFires, PeopleWithoutFires];

    /// <summary>The most that it can be, if that is known, which makes its interval surer. Where that is 0, its cells are left empty.</summary>
    public Func<Customers, double>? UpperBound { get; init; }

    /// <summary>Whether it is a column of realizations.csv. Its mean is always one of cases.csv.</summary>
    public bool IsListedByRealization { get; init; } = true;

    /// <summary>In L/s, through broken distribution mains and through the openings in pipes.</summary>
    private static double ReadWaterLost(CaseSolution solution)
    {
        var state = solution.State;
        double lost = 0;
        if (solution.DemandFactors is { } factors)
        {
            foreach (var (i, node) in solution.Customers.Nodes.Index())
            {
                // A fixed demand is drawn in full, even where it counts as short of its required pressure.
                double drawn = state.IsDemandByPressure(node) ? solution.Shares[i] : Math.Ceiling(solution.Shares[i]);
                lost += drawn * Math.Max(0, state.Demand[node]) * (1 - 1 / factors[node]);
            }
        }
        for (int node = state.Network.NodeCount; node < state.Graph.NodeCount; node++)
            lost += Math.Max(0, state.OrificeFlow(node));
        return lost * Units.LitresPerCubicFoot;
    }

    private static double ReadFireFlow(CaseSolution solution) =>
        (solution.State.Settings.Hydrants?.Junctions ?? []).Sum(solution.State.FireFlow) * Units.LitresPerCubicFoot;

    /// <summary>Each junction's people, times the share of its demand that is not met.</summary>
    private static double ReadPeopleWithoutWater(CaseSolution solution)
    {
        if (solution.Customers.TotalPopulation == 0)
            return 0;
        double people = 0;
        for (int i = 0; i < solution.Shares.Length; i++)
            people += (1 - solution.Shares[i]) * solution.Customers.Population[i];
        return people;
    }
}
