using System.Collections.Concurrent;
using EpaSharp.Hydraulics;
using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Studies.Restoration;

/// <summary>
/// The utility's own model, on which planners try things: the network at the strike, pressure-driven, at the demands of its peak hour.
/// It knows no damage but what it is told. Each answer starts from the same solution, so it serves every thread and realization alike.
/// </summary>
internal sealed class PlanningModel
{
    /// <summary>One instant cannot show a tank running dry, so the flow that it stops gaining counts as this much service, even if another gains it.</summary>
    private const double StorageWeight = 0.5;

    private readonly CompiledNetwork network;
    private readonly IntactState peak;
    private readonly double intactDelivery;
    private readonly ConcurrentBag<DamagedNetwork> idleNetworks = [];
    private readonly ConcurrentDictionary<int, double> lossByLink = [];
    private readonly ConcurrentDictionary<int, double> lossByShutOff = [];

    public PlanningModel(QuakeStudy quake)
    {
        network = quake.Network;
        double[] demands = new double[network.JunctionCount];
        long peakTime = network.Demands.PeakTime(DemandSchedule.Week);
        PeakDemand = network.Demands.Evaluate(network.Times.PatternPeriod(peakTime), demands);
        peak = new IntactState(
            network,
            quake.PressureDemand,
            quake.Intact.Time,
            rules: quake.Intact.Rules,
            otherDemands: demands
        );
        intactDelivery = Delivery(peak.State);
    }

    /// <summary>The solution with no damage.</summary>
    public HydraulicState Intact => peak.State;

    /// <summary>In cfs.</summary>
    public double PeakDemand { get; }

    /// <summary>In cfs of service.</summary>
    public double LossWithout(int link) =>
        lossByLink.GetOrAdd(link, _ => Math.Max(0, LossWith([], [new LinkEnd(link, IsStart: true)])));

    /// <summary>In cfs of service.</summary>
    public double LossWhileShut(ShutOff shutOff) =>
        lossByShutOff.GetOrAdd(shutOff.Key, _ => Math.Max(0, LossWith([], shutOff.Valves)));

    /// <summary>In cfs of service. A plan that has no solution is taken to serve nobody, which only moves its place in an order.</summary>
    public double LossWith(IReadOnlyList<PlacedDamage> damages, LinkEnd[] shutValves)
    {
        if (!idleNetworks.TryTake(out var trial))
            trial = new DamagedNetwork(peak);
        trial.ApplyDamage(damages, null, shutValves);
        double loss = intactDelivery;
        if (trial.Treat(Treatment.PressureDriven).IsBalanced)
        {
            trial.Solver.SettleFlows();
            loss = intactDelivery - Delivery(trial.State) + StorageWeight * StorageLoss(trial.State);
        }
        idleNetworks.Add(trial);
        return loss;
    }

    /// <summary>The links that bring most of a junction's water, from it up to a source.</summary>
    public IEnumerable<int> MainsFeeding(int junction)
    {
        var state = peak.State;
        HashSet<int> visited = [];
        int node = junction;
        while (node < network.JunctionCount && visited.Add(node))
        {
            double Inflow(int link) => network.To[link] == node ? state.Flow[link] : -state.Flow[link];
            int main = network.Graph[node].ToArray().MaxBy(Inflow);
            yield return main;
            node = state.Graph.OtherEnd(main, node);
        }
    }

    private double Delivery(HydraulicState state)
    {
        double delivered = 0;
        for (int node = 0; node < network.JunctionCount; node++)
            delivered += Math.Max(0, state.Delivered(node));
        return delivered;
    }

    private double StorageLoss(HydraulicState state)
    {
        double lost = 0;
        for (int node = network.JunctionCount; node < network.NodeCount; node++)
        {
            if (network.TankAt(node) is not null)
                lost += Math.Max(0, peak.State.NetInflow(node) - state.NetInflow(node));
        }
        return lost;
    }
}
