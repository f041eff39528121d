namespace EpaSharp.Hydraulics;

/// <summary>
/// Everything that changes while one network is solved, in feet and seconds. Each thread has its own. It is read through spans,
/// and changed through methods that mark what the next solve must look at again. Those for nodes, links and revisions have a file each.
/// </summary>
internal sealed partial class HydraulicState
{
    /// <summary>Below this many cfs, EPANET counts a flow as none.</summary>
    public const double NoFlow = 1e-6;

    public HydraulicState(CompiledNetwork network, SolverSettings settings, int spareNodes = 0)
    {
        Network = network;
        Settings = settings;
        Graph = new Topology(network, spareNodes);
        Arrays = new SolverArrays(network, settings, Graph);
        demand = new double[Graph.NodeCapacity];
        isRemoved = new bool[Graph.NodeCapacity];
        suppliedBy = new SupplyKind[Graph.NodeCapacity];
        volume = new double[network.Tanks.Length];
        tankLatches = new TankLatch[network.Tanks.Length];
        linkState = new LinkState[Graph.LinkCapacity];
        linkSetting = new double[Graph.LinkCapacity];

        ClearSpare(Graph.LinkCapacity, Graph.NodeCapacity);
        for (int node = network.JunctionCount; node < network.NodeCount; node++)
            SetStorageHead(node, network.InitialHead(node));
        for (int link = 0; link < network.LinkCount; link++)
            AddLeakage(link, 1);
        foreach (int link in network.LinkOf)
            SetInitialState(link);
        RestartFlows();
    }

    public CompiledNetwork Network { get; }
    public SolverSettings Settings { get; private set; }
    public Topology Graph { get; }

    /// <summary>For the solver alone.</summary>
    public SolverArrays Arrays { get; }

    /// <summary>Becomes a copy of a state with no split pipes, lines included, so that a solve goes on from where that one ended.</summary>
    public void CopyFrom(HydraulicState other)
    {
        int links = Network.LinkCount;
        int nodes = Network.NodeCount;
        ClearSpare(Graph.LinkCount, Graph.NodeCount);
        Arrays.CopyFrom(other.Arrays, nodes, links);
        foreach (var split in Graph.Splits)
            Arrays.Pipes.Resistance[split.Pipe] = other.Resistance[split.Pipe];
        Graph.RemoveSplits();
        Array.Clear(throttles);
        Array.Copy(other.demand, demand, nodes);
        Array.Copy(other.isRemoved, isRemoved, nodes);
        Array.Copy(other.suppliedBy, suppliedBy, nodes);
        other.volume.CopyTo(volume, 0);
        other.tankLatches.CopyTo(tankLatches, 0);
        Array.Copy(other.linkState, linkState, links);
        Array.Copy(other.linkSetting, linkSetting, links);
    }

    /// <summary>
    /// Takes the heads, flows and statuses of a solved state, for controls and rules to read. A link that is removed there
    /// has no flow here, and keeps its status.
    /// </summary>
    public void CopySolutionFrom(HydraulicState solved)
    {
        Array.Copy(solved.Arrays.Head, Arrays.Head, Network.JunctionCount);
        Array.Copy(solved.Arrays.Flow, Arrays.Flow, Network.LinkCount);
        for (int link = 0; link < Network.LinkCount; link++)
        {
            if (solved.linkState[link] == LinkState.Removed)
                Arrays.Flow[link] = 0;
            else if (solved.linkState[link] != linkState[link] || !Graph.Kind[link].IsPipe())
                MatchLink(link, solved);
        }
        Arrays.Outflows.CopyFlowsFrom(solved.Arrays.Outflows);
        Arrays.Lines.Restart(Network.LinkCount);
        Arrays.Changes.MarkEverything();
    }

    /// <summary>Forgets the heads and flows of a solve that has run away.</summary>
    public void RestartSolution()
    {
        RestartFlows();
        for (int node = 0; node < Graph.NodeCount; node++)
        {
            if (Graph.IsJunction(node) && !isRemoved[node])
                Arrays.Head[node] = Graph.Elevation[node] + 1;
        }
        RestartOutflows();
    }

    /// <summary>Vector sweeps run past the last link and node, into ones that carry nothing.</summary>
    private void ClearSpare(int linkEnd, int nodeEnd)
    {
        for (int link = Network.LinkCount; link < linkEnd; link++)
        {
            Arrays.Flow[link] = 0;
            Arrays.Lines.Clear(link);
        }
        for (int node = Network.NodeCount; node < nodeEnd; node++)
        {
            Arrays.Penalty[node] = 0;
            isRemoved[node] = false;
            suppliedBy[node] = SupplyKind.Storage;
        }
    }
}
