using EpaSharp.Model;

namespace EpaSharp.Studies.Damage;

/// <summary>Changes to a model that must also reach whatever names the changed elements.</summary>
internal static class NetworkEdits
{
    /// <summary>Closes links for good.</summary>
    public static Network Shut(Network network, IReadOnlySet<string> links) => links.Count == 0 ? network : DropActions(network, links) with
    {
        Links = [.. network.Links.Select(link => !links.Contains(link.Id) ? link : link switch
        {
            Pipe pipe => pipe with { HasCheckValve = false, LeakArea = 0, LeakExpansion = 0, Status = LinkStatus.Closed },
            Pump pump => pump with { SpeedPattern = null, Status = LinkStatus.Closed },
            _ => link with { Status = LinkStatus.Closed },
        })],
    };

    /// <summary>Takes out nodes, their links, and the controls and rules that name either.</summary>
    public static Network Remove(Network network, IReadOnlySet<string> nodes)
    {
        var links = network.Links.Where(link => nodes.Contains(link.From) || nodes.Contains(link.To)).Select(link => link.Id).ToHashSet();
        network = DropActions(network, links);
        var report = network.Report;
        return network with
        {
            Nodes = network.Nodes.RemoveAll(node => nodes.Contains(node.Id)),
            Links = network.Links.RemoveAll(link => links.Contains(link.Id)),
            Controls = network.Controls.RemoveAll(control => control is LevelControl level && nodes.Contains(level.Node)),
            Rules = network.Rules.RemoveAll(rule => rule.Premises.Any(premise =>
                premise.Id is { } id && (premise.Subject == RuleSubject.Node ? nodes : links).Contains(id))),
            Quality = network.Quality.TraceNode is { } traced && nodes.Contains(traced) ? new() : network.Quality,
            Report = report with
            {
                Nodes = report.Nodes with { Ids = report.Nodes.Ids.RemoveAll(nodes.Contains) },
                Links = report.Links with { Ids = report.Links.Ids.RemoveAll(links.Contains) },
            },
        };
    }

    private static Network DropActions(Network network, IReadOnlySet<string> links)
    {
        bool IsGone(LinkAction action) => links.Contains(action.Link);
        // A rule needs a THEN. Setting a status to ACTIVE does nothing, and so holds the place.
        Rule Keep(Rule rule) => rule is { Then.IsEmpty: true, Else: [var other, ..] } ? rule with { Then = [new(other.Link, LinkStatus.Active)] } : rule;
        return network with
        {
            Controls = network.Controls.RemoveAll(control => IsGone(control.Action)),
            Rules = [.. network.Rules.Select(rule => Keep(rule with { Then = rule.Then.RemoveAll(IsGone), Else = rule.Else.RemoveAll(IsGone) }))
                .Where(rule => !rule.Then.IsEmpty)],
        };
    }
}
