using EpaSharp.Model;

namespace EpaSharp.Hydraulics;

// Going back to time 0, and following a network whose values were revised. These are for EPANET's path, with no damage.
internal sealed partial class HydraulicState
{
    /// <summary>Puts levels, statuses and settings as the model starts them.</summary>
    /// <param name="keepsFlows">Whether links that stay open start from their last flows, which saves trials.</param>
    public void Restart(bool keepsFlows)
    {
        for (int node = Network.JunctionCount; node < Network.NodeCount; node++)
            SetStorageHead(node, Network.InitialHead(node));
        foreach (int link in Network.PumpsAndValves)
            SetInitialState(link);
        double[] flow = Arrays.Flow;
        bool[] startsClosed = Network.StartsClosed;
        for (int link = 0; link < startsClosed.Length; link++)
        {
            bool isAsAtStart = linkState[link] == (startsClosed[link] ? LinkState.Closed : LinkState.Open);
            if (!isAsAtStart && Graph.Kind[link].IsPipe())
                SetInitialState(link);
            if (!keepsFlows || startsClosed[link] || !(Math.Abs(flow[link]) > NoFlow))
                flow[link] = StartingFlow(link);
        }
        foreach (int pump in Network.Pumps)
        {
            // At constant power it would stall on the trickle that ran backwards while it was closed.
            if (Network.PumpLaws[pump] is { IsConstantPower: true } && flow[pump] < 0)
                flow[pump] = StartingFlow(pump);
        }
        Arrays.Lines.Restart(Graph.LinkCount);
        Arrays.Outflows.TakeStartingFlows();
    }

    /// <summary>Gives every link the flow that a first run starts it from, whatever its present status and setting.</summary>
    public void TakeInitialFlows()
    {
        Arrays.Lines.NoteChange();
        for (int link = 0; link < Network.LinkCount; link++)
        {
            Arrays.Flow[link] = Network.LinkAt(link) switch
            {
                { Status: LinkStatus.Closed } => NoFlow,
                Pump pump => pump.Speed * Network.PumpLaws[link]!.DesignFlow,
                _ => PipeCoefficients.Area(Network.Diameter[link]),
            };
        }
    }

    /// <summary>Takes the revised network's pipes and elevations. Flows, statuses and settings stay, and so do tanks' levels.</summary>
    public void Revise(Revision revision)
    {
        Arrays.Lines.NoteChange();
        foreach (int index in revision.Links)
        {
            int link = Network.LinkOf[index];
            Arrays.Pipes.CopyLinkFrom(Network.Pipes, link);
            // A valve's loss follows its setting too. Pipes need no mark of their own, since this path linearizes all or none.
            if (!revision.OnlyResizesPipes)
                SetLink(link, linkState[link]);
        }
        foreach (int index in revision.Nodes)
        {
            int node = Network.NodeOf[index];
            double rise = Network.Elevation[node] - Graph.Elevation[node];
            Graph.Elevation[node] = Network.Elevation[node];
            if (Network.TankAt(node) is { } tank)
                SetStorageHead(node, tank.Within(Head[node] + rise));
            else if (Network.NodeAt(node) is Reservoir { HeadPattern: not null })
                SetStorageHead(node, Head[node] + rise);
            else if (node >= Network.JunctionCount)
                SetStorageHead(node, Network.InitialHead(node));
        }
        Arrays.Changes.MarkEverything();
    }

    /// <summary>Takes new settings, and the revised network's emitters and leaks. Those that were there before keep their flows.</summary>
    public void ReviseOutflows(SolverSettings settings)
    {
        var before = Arrays.Outflows;
        double[] delivered = [.. Enumerable.Range(0, Network.JunctionCount).Select(Delivered)];
        Settings = settings;
        Arrays.Outflows = new PressureOutflows(Network, settings, Graph, Arrays.Changes);
        for (int link = 0; link < Network.LinkCount; link++)
            AddLeakage(link, 1);
        RestartDemands();
        Arrays.Outflows.ContinueFrom(before);
        // Demands that no longer depend on pressure are met in full only from the next solve.
        if (!HasPressureDemands)
            delivered.CopyTo(Arrays.FixedOutflow, 0);
    }
}
