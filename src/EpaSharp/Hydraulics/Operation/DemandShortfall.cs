namespace EpaSharp.Hydraulics;

/// <summary>The junctions that get less than they ask for.</summary>
/// <param name="Count">How many they are.</param>
/// <param name="Percent">What they lack, of what they ask for.</param>
internal readonly record struct DemandShortfall(int Count, double Percent)
{
    /// <summary>In cfs: the least shortfall that EPANET counts.</summary>
    private const double MinShortfall = 1e-4;

    public static DemandShortfall Of(HydraulicState state)
    {
        double asked = 0;
        double missing = 0;
        int count = 0;
        for (int node = 0; node < state.Network.JunctionCount; node++)
        {
            double shortfall = state.Demand[node] - state.Delivered(node);
            if (shortfall > MinShortfall)
            {
                asked += state.Demand[node];
                missing += shortfall;
                count++;
            }
        }
        return new DemandShortfall(count, count > 0 ? 100 * missing / asked : 0);
    }
}
