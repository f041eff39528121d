using System.Runtime.CompilerServices;
using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Simulating;

namespace EpaSharp.Studies.Serviceability;

/// <summary>
/// The junctions with no demand that are under suction on an ordinary day: pump inlets and the crests of siphons.
/// They work that way, so they must be airtight.
/// </summary>
/// <param name="Junctions">In the solver's numbering, and the model's order.</param>
/// <param name="Failure">Why the ordinary day could not be run to its end, or null.</param>
internal sealed record NormalSuction(int[] Junctions, string? Failure)
{
    /// <summary>The scenarios of a study share one network, and so one run.</summary>
    private static readonly ConditionalWeakTable<CompiledNetwork, NormalSuction> Known = [];

    public static NormalSuction Of(CompiledNetwork network) => Known.GetValue(network, Find);

    private static NormalSuction Find(CompiledNetwork network)
    {
        bool[] isCustomer = network.Demands.FindCustomers();
        int[] candidates = [.. network.NodeOf.Take(network.JunctionCount).Where(node => !isCustomer[node])];
        if (candidates.Length == 0)
            return new NormalSuction([], null);

        HashSet<int> underSuction = [];
        HashSet<int> belowVacuum = [];
        string? failure = null;
        var run = new NetworkRun(
            network,
            RunScope.HydraulicsUntil(ChangesWithTime(network.Model) ? TimeParameters.Day : 0)
        );
        run.Hunting = new TankHunting(run.State);
        try
        {
            while (run.Step())
            {
                // In the seconds after a switch, a loose accuracy can leave pressures that no report shows.
                bool isReported = run.IsReportTime || run.Seconds % TimeParameters.Hour == 0;
                foreach (int node in candidates)
                {
                    double pressure = run.State.Pressure(node);
                    if (pressure is < ServiceRules.NegativePressure and >= ServiceRules.VacuumPressure)
                        underSuction.Add(node);
                    else if (pressure < ServiceRules.VacuumPressure && isReported && CarriesWater(run.State, node))
                        belowVacuum.Add(node);
                }
            }
        }
        catch (NoSolutionException error)
        {
            failure = error.Message;
        }
        underSuction.ExceptWith(belowVacuum);
        return new NormalSuction(Array.FindAll(candidates, underSuction.Contains), failure);
    }

    /// <summary>The pressure of a junction that is shut off between closed links means nothing.</summary>
    private static bool CarriesWater(HydraulicState state, int node)
    {
        foreach (int link in state.Graph.LinksAt(node))
        {
            if (state.IsOpen(link) && Math.Abs(state.Flow[link]) > state.Settings.Options.StatusFlowTolerance)
                return true;
        }
        return false;
    }

    private static bool ChangesWithTime(Network model) =>
        !model.Patterns.IsEmpty
        || !model.Controls.IsEmpty
        || !model.Rules.IsEmpty
        || model.Nodes.Any(node => node is Tank);
}
