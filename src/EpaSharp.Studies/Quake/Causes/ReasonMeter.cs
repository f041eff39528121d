using EpaSharp.Hydraulics;
using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Studies.Quake;

/// <summary>Demand that is not met, by reason.</summary>
internal readonly record struct Shortfall(double CutOff, double LowPressure, double EmptyTank)
{
    public double Total => CutOff + LowPressure + EmptyTank;

    public Shortfall Plus(Shortfall other) =>
        new(CutOff + other.CutOff, LowPressure + other.LowPressure, EmptyTank + other.EmptyTank);

    public Shortfall Times(double factor) => new(factor * CutOff, factor * LowPressure, factor * EmptyTank);
}

/// <summary>
/// One thread's means of telling how each customer of a solved network comes to lack water. It follows the ways that the damage
/// leaves, and not those that a treatment has removed, so a reason means the same under every treatment.
/// </summary>
internal sealed class ReasonMeter(QuakeStudy study)
{
    private readonly CompiledNetwork network = study.Network;
    private readonly Customers customers = study.Customers;

    // By link.
    private readonly bool[] isSevered = new bool[study.Network.LinkCount];

    // By node.
    private readonly bool[] reachesFromWater = new bool[study.Network.NodeCount];
    private readonly bool[] reachesFromEmptyTank = new bool[study.Network.NodeCount];

    /// <summary>By customer: the share of its demand that it got at the strike.</summary>
    private readonly double[] servedAtStrike = new double[study.Customers.Nodes.Length];

    /// <summary>To be called for each realization, once it is solved at the strike.</summary>
    public void Begin(DamagedNetwork damaged, List<PlacedDamage> damages)
    {
        Array.Clear(isSevered);
        foreach (var damage in damages.Where(each => each.IsBreak))
            isSevered[network.LinkOf[damage.Element]] = true;
        foreach (int link in damaged.Outages.Links.Concat(damaged.Outages.Ends.Select(end => end.Link)))
            isSevered[link] = true;
        var state = damaged.State;
        foreach (var (customer, node) in customers.Nodes.Index())
            servedAtStrike[customer] = state.IsRemoved[node]
                ? 0
                : customers.ShareServed(state, node, state.Pressure(node));
    }

    /// <param name="damaged">As it was solved at a reported hour.</param>
    /// <param name="service">What was read off it.</param>
    /// <param name="byCustomer">Is filled in, with shares of each one's demand.</param>
    public void Read(DamagedNetwork damaged, Service service, Span<Shortfall> byCustomer)
    {
        var storage = Enumerable
            .Range(network.JunctionCount, network.Tanks.Length)
            .ToLookup(damaged.Connectivity.IsSource);
        var inflows = damaged.Intact.Inflows.Where(node => damaged.State.Demand[node] < 0);
        Spread(storage[true].Concat(inflows), damaged, reachesFromWater);
        Spread(storage[false], damaged, reachesFromEmptyTank);
        for (int customer = 0; customer < byCustomer.Length; customer++)
        {
            double unmet = 1 - service.Shares[customer];
            byCustomer[customer] = unmet > JointLoss.LeastLoss ? Divide(customer, unmet) : new Shortfall(0, 0, 0);
        }
    }

    private Shortfall Divide(int customer, double unmet)
    {
        int node = customers.Nodes[customer];
        if (!reachesFromWater[node])
            return reachesFromEmptyTank[node]
                ? new Shortfall(0, 0, EmptyTank: unmet)
                : new Shortfall(CutOff: unmet, 0, 0);
        // What it already lacked at the strike, it did not lose to a tank's emptying.
        double ofPressure = reachesFromEmptyTank[node] ? Math.Min(unmet, 1 - servedAtStrike[customer]) : unmet;
        return new Shortfall(CutOff: 0, ofPressure, EmptyTank: unmet - ofPressure);
    }

    /// <summary>Marks the junctions that water could reach from some nodes. It passes through no tank or reservoir.</summary>
    private void Spread(IEnumerable<int> starts, DamagedNetwork damaged, bool[] isReached)
    {
        Array.Clear(isReached);
        var pending = new Stack<int>(starts);
        foreach (int node in pending)
            isReached[node] = true;
        while (pending.TryPop(out int node))
        {
            foreach (int link in network.Graph[node])
            {
                bool isForwards = network.From[link] == node;
                int other = isForwards ? network.To[link] : network.From[link];
                if (isReached[other] || other >= network.JunctionCount || isSevered[link] || damaged.IsHeldClosed(link))
                    continue;
                if (!isForwards && !network.Kind[link].AllowsReverseFlow())
                    continue;
                isReached[other] = true;
                pending.Push(other);
            }
        }
    }
}
