using EpaSharp.Model;

namespace EpaSharp.Simulating;

/// <summary>Lets the initial values that a revision changed act on a run that is still at time 0, and leaves the rest as it was operated.</summary>
internal static class InitialValues
{
    public static void Take(NetworkRun run, Revision revision)
    {
        var network = run.Network;
        foreach (int index in revision.Links)
        {
            if (StartOf(revision.Before.Links[index]) == StartOf(revision.After.Links[index]))
                continue;
            int link = network.LinkOf[index];
            run.State.SetInitialState(link);
            run.State.SetFlow(link, run.State.StartingFlow(link));
        }
        foreach (int index in revision.Nodes)
        {
            bool hasNewLevel =
                revision.Before.Nodes[index] is Tank before
                && revision.After.Nodes[index] is Tank after
                && before.InitialLevel != after.InitialLevel;
            if (hasNewLevel)
                run.State.SetStorageHead(index, network.InitialHead(index));
        }
        run.RestartQuality();
    }

    private static (LinkStatus Status, double Setting) StartOf(Link link) =>
        link switch
        {
            Pump pump => (pump.Status, pump.Speed),
            Valve valve => (valve.Status, valve.Setting),
            _ => (link.Status, 0),
        };
}
