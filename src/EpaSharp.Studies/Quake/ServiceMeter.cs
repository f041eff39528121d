using EpaSharp.Hydraulics;
using EpaSharp.Model;

namespace EpaSharp.Studies.Quake;

/// <summary>One thread's means of reading the service off a solved network.</summary>
internal sealed class ServiceMeter(QuakeStudy study)
{
    private readonly Customers customers = study.Customers;
    private readonly double firePressureFeet = study.Settings.FirePressure / Units.MetresPerFoot;
    private readonly double[] shares = new double[study.Customers.Nodes.Length];

    // In cfs, by service area. The last place is for the customers that are in none.
    private readonly double[] required = new double[study.Customers.Areas.Length + 1];
    private readonly double[] delivered = new double[study.Customers.Areas.Length + 1];

    /// <param name="state">The solved network.</param>
    /// <param name="demandFactors">By junction: what broken distribution mains have multiplied its demand by, if any have.</param>
    /// <param name="service">Is filled in.</param>
    public void Read(HydraulicState state, double[]? demandFactors, Service service)
    {
        service.Failure = null;
        ReadCustomers(state, demandFactors, service);
        for (int area = 0; area < service.AreaShares.Length; area++)
            service.AreaShares[area] = (float)(required[area] > 0 ? delivered[area] / required[area] : 1);
        // Only a study of fires can be without customers.
        service.Si = required.Sum() > 0 ? delivered.Sum() / required.Sum() : 1;

        var solution = new CaseSolution(state, customers, shares, demandFactors);
        var measures = study.Settings.Measures;
        for (int i = 0; i < measures.Length; i++)
            service.Measures[i] = measures[i].Read(solution);
    }

    public static bool IsAnyAsking(HydraulicState state)
    {
        for (int node = 0; node < state.Network.JunctionCount; node++)
        {
            if (state.Demand[node] > 0)
                return true;
        }
        return false;
    }

    private void ReadCustomers(HydraulicState state, double[]? demandFactors, Service service)
    {
        Array.Clear(required);
        Array.Clear(delivered);
        bool isAnyAsking = IsAnyAsking(state);
        for (int i = 0; i < shares.Length; i++)
        {
            int node = customers.Nodes[i];
            double pressure = state.IsRemoved[node] ? double.MinValue : state.Pressure(node);
            shares[i] = customers.ShareServed(state, node, pressure);
            service.Shares[i] = (float)shares[i];
            service.KeepsFirePressure[i] = pressure >= firePressureFeet ? 1 : 0;

            double demand = double.MaxNative(state.Demand[node], 0);
            // The water that broken distribution mains add is not service.
            if (demandFactors is not null)
                demand /= demandFactors[node];
            // At an hour when nobody draws water, the index is the share of mean demand that has pressure.
            if (!isAnyAsking)
                demand = customers.MeanDraws[node];
            required[customers.AreaOf[i]] += demand;
            delivered[customers.AreaOf[i]] += shares[i] * demand;
        }
    }
}
