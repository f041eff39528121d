using System.Runtime.CompilerServices;

namespace EpaSharp.Hydraulics;

// Heads, demands and tanks. A tank or reservoir is also known by its storage number: its node number less the number of junctions.
internal sealed partial class HydraulicState
{
    /// <summary>In cfs per ft: EPANET's penalty, with which a valve ties a junction to its setting.</summary>
    private const double ValvePenalty = 1e8;

    private readonly double[] demand;
    private readonly bool[] isRemoved;
    private readonly SupplyKind[] suppliedBy;
    private readonly double[] volume;
    private readonly TankLatch[] tankLatches;

    public ReadOnlySpan<double> Head => Arrays.Head;

    /// <summary>What each junction asks for.</summary>
    public ReadOnlySpan<double> Demand => demand;

    /// <summary>The part of the demand that does not depend on pressure.</summary>
    public ReadOnlySpan<double> FixedOutflow => Arrays.FixedOutflow;

    /// <summary>The conductance that holds a junction at a given head; 0 if it is free.</summary>
    public ReadOnlySpan<double> Penalty => Arrays.Penalty;

    public ReadOnlySpan<bool> IsRemoved => isRemoved;

    public ReadOnlySpan<SupplyKind> SuppliedBy => suppliedBy;

    /// <summary>By storage number.</summary>
    public ReadOnlySpan<double> Volume => volume;

    /// <summary>By storage number. An ordinary run latches no tank.</summary>
    public ReadOnlySpan<TankLatch> TankLatches => tankLatches;

    /// <summary>Whether any outflow depends on pressure.</summary>
    public bool HasPressureOutflows => Arrays.Outflows.All.Length > 0;

    public bool HasPressureDemands => Arrays.Outflows.Demands is not null;

    public bool HasEmitters => Arrays.Outflows.Emitters is not null;

    public bool HasLeakage => Arrays.Outflows.FixedAreaLeaks is not null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Pressure(int node) => Arrays.Head[node] - Graph.Elevation[node];

    /// <summary>All that leaves the network at a junction.</summary>
    public double Outflow(int node) => Arrays.FixedOutflow[node] + Arrays.Outflows.FlowAt(node);

    /// <summary>The part of its demand that a junction gets.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Delivered(int node) => Arrays.FixedOutflow[node] + (Arrays.Outflows.Demands?.Flow[node] ?? 0);

    /// <summary>What the fires that burn at a junction ask for. It is 0 where the junction is removed.</summary>
    public double FireDemand(int node) => Arrays.Outflows.Fires?.Scale[node] ?? 0;

    /// <summary>What they get. It is no part of <see cref="Delivered"/>.</summary>
    public double FireFlow(int node) => Math.Clamp(Arrays.Outflows.Fires?.Flow[node] ?? 0, 0, FireDemand(node));

    public double EmitterFlow(int node) => Arrays.Outflows.Emitters?.Flow[node] ?? 0;

    /// <summary>The background leakage that the model gives its pipes.</summary>
    public double LeakageAt(int node) => Arrays.Outflows.LeakageAt(node);

    /// <summary>What leaves through the damage at a new node.</summary>
    public double OrificeFlow(int newNode) => Arrays.Outflows.Orifices!.Flow[newNode];

    /// <summary>The part of a negative demand that its ceiling keeps out of the network.</summary>
    public double SpilledInflow(int node) => Arrays.Outflows.Spills?.Flow[node] ?? 0;

    public bool IsDemandByPressure(int node) => Settings.Demand is not null || suppliedBy[node] != SupplyKind.Storage;

    /// <summary>Takes the demands of a period of the patterns, and gives the sum of those that draw water, before any factors.</summary>
    public double SetPatternDemands(long period, double[]? factors)
    {
        double drawn = Network.Demands.Evaluate(period, demand);
        ScaleDemands(factors ?? []);
        return drawn;
    }

    /// <summary>By junction.</summary>
    public void SetDemands(ReadOnlySpan<double> demands)
    {
        demands.CopyTo(demand);
        RestartDemands();
    }

    /// <summary>By junction.</summary>
    public void ScaleDemands(ReadOnlySpan<double> factors)
    {
        for (int node = 0; node < factors.Length; node++)
            demand[node] *= factors[node];
        RestartDemands();
    }

    /// <summary>Divides every demand anew. On EPANET's path each junction starts from its full demand, as at every step.</summary>
    public void RestartDemands()
    {
        Arrays.Changes.MarkEverything();
        if (!HasPressureDemands && !IsRemoved.Contains(true))
        {
            Array.Copy(demand, Arrays.FixedOutflow, Network.JunctionCount);
            return;
        }
        for (int node = 0; node < Network.JunctionCount; node++)
            SplitDemand(node);
    }

    /// <summary>Forgets the flows that depend on pressure.</summary>
    public void RestartOutflows()
    {
        foreach (var outflow in Arrays.Outflows.All)
            outflow.Restart();
    }

    /// <summary>Adds an outflow that does not depend on pressure, as a fire's. It lasts until the demands are next set.</summary>
    public void AddFixedOutflow(int junction, double flow)
    {
        Arrays.FixedOutflow[junction] += flow;
        Arrays.Changes.Mark(junction);
    }

    /// <summary>For one of the settings' hydrants. One that is already open goes on from the share that it had.</summary>
    public void SetFireDemand(int junction, double flow)
    {
        var fires = Arrays.Outflows.Fires!;
        double asked = isRemoved[junction] ? 0 : flow;
        if (asked == 0 || fires.Scale[junction] == 0)
            fires.Set(junction, asked, asked);
        else if (asked != fires.Scale[junction])
            fires.Rescale(junction, asked);
    }

    /// <summary>Opens a hole of a diameter in ft. It loses one velocity head, so it passes A·√(2gp).</summary>
    public void OpenOrifice(int newNode, double diameter) =>
        Arrays.Outflows.Orifices!.Set(newNode, 1 / Math.Sqrt(PipeCoefficients.MinorLoss(1, diameter)), 0);

    public void SetSupply(int node, SupplyKind kind)
    {
        if (suppliedBy[node] == kind)
            return;
        suppliedBy[node] = kind;
        if (node >= Network.JunctionCount)
            return;
        SplitDemand(node);
        if (Penalty[node] < ValvePenalty)
            ReleaseHead(node);
    }

    /// <summary>Sets the head above which an enclosed inflow gives less than its flow.</summary>
    public void SetInflowCeiling(int node, double head)
    {
        Arrays.Outflows.InflowCeiling[node] = head;
        SplitDemand(node);
    }

    /// <summary>Ties a junction to a head, by a conductance in cfs per ft. A conductance of 0 frees it.</summary>
    public void HoldHead(int junction, double head, double penalty)
    {
        Arrays.Penalty[junction] = penalty;
        Arrays.HeldHead[junction] = head;
        Arrays.Changes.Mark(junction);
    }

    /// <summary>Takes a junction out with its demand and its links. Its row stays in the matrix, alone and at zero pressure.</summary>
    public void Remove(int junction)
    {
        foreach (int link in Graph.LinksAt(junction))
            SetLink(link, LinkState.Removed);
        isRemoved[junction] = true;
        Arrays.FixedOutflow[junction] = 0;
        Arrays.Head[junction] = Graph.Elevation[junction];
        Arrays.Outflows.Remove(junction);
        HoldHead(junction, Graph.Elevation[junction], 1);
    }

    /// <summary>For a reservoir or a tank.</summary>
    public void SetStorageHead(int node, double head)
    {
        Arrays.Head[node] = head;
        volume[node - Network.JunctionCount] = Network.TankAt(node)?.VolumeAt(head) ?? 0;
        Arrays.Changes.MarkEverything();
    }

    public void SetTankVolume(int storage, double cubicFeet)
    {
        volume[storage] = cubicFeet;
        Arrays.Head[Network.JunctionCount + storage] = Network.Tanks[storage]!.HeadAt(cubicFeet);
        Arrays.Changes.MarkEverything();
    }

    /// <summary>Takes the levels of another state's tanks and reservoirs.</summary>
    public void CopyLevelsFrom(HydraulicState other)
    {
        other.volume.CopyTo(volume, 0);
        Array.Copy(other.Arrays.Head, Network.JunctionCount, Arrays.Head, Network.JunctionCount, volume.Length);
        Arrays.Changes.MarkEverything();
    }

    /// <summary>The next check of statuses acts on it.</summary>
    public void LatchTank(int storage, TankLatch latch) => tankLatches[storage] = latch;

    /// <summary>Unties a junction. An enclosed inflow keeps a thread to its ceiling, since its part has no other known head.</summary>
    private void ReleaseHead(int junction)
    {
        if (suppliedBy[junction] == SupplyKind.EnclosedInflow && demand[junction] < 0)
            HoldHead(junction, Arrays.Outflows.InflowCeiling[junction], 1 / Loss.ClosedGradient);
        else
            HoldHead(junction, 0, 0);
    }

    /// <summary>Divides a junction's demand between what is fixed and what depends on pressure.</summary>
    private void SplitDemand(int node)
    {
        double asked = isRemoved[node] ? 0 : demand[node];
        double byPressure = asked > 0 && IsDemandByPressure(node) ? asked : 0;
        Arrays.FixedOutflow[node] = asked - byPressure;
        var demands = Arrays.Outflows.Demands;
        // The studies' path goes on from the share that a junction had.
        if (byPressure > 0 && demands!.Scale[node] > 0 && !Settings.FollowsEpanet)
            demands.Rescale(node, byPressure);
        else
            demands?.Set(node, byPressure, byPressure);
        double limitedInflow = asked < 0 && suppliedBy[node] == SupplyKind.EnclosedInflow ? -asked : 0;
        Arrays.Outflows.Spills?.Set(node, limitedInflow, 0);
    }
}
