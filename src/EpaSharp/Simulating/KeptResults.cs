using EpaSharp.Model;

namespace EpaSharp.Simulating;

/// <summary>A copy of a run's present results, taken before a change disturbs the state that they are read from.</summary>
internal sealed class KeptResults(NetworkRun run)
{
    private readonly Network model = run.Network.Model;
    private readonly NodeResult[] nodes = [.. Enumerable.Range(0, run.Network.NodeCount).Select(run.NodeAt)];
    private readonly LinkResult[] links = [.. Enumerable.Range(0, run.Network.LinkCount).Select(run.LinkAt)];

    public NodeResult OfNode(string id) => nodes[model.RequireNodeIndex(id)];

    public LinkResult OfLink(string id) => links[model.RequireLinkIndex(id)];
}
