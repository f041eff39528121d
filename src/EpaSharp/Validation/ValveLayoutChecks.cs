using EpaSharp.Model;

namespace EpaSharp.Validation;

/// <summary>Valves that would fight over one node's head.</summary>
internal static class ValveLayoutChecks
{
    public static void Run(Network network, Findings findings)
    {
        var valvesAt = new Dictionary<string, List<Valve>>();
        foreach (var link in network.Links)
        {
            if (link is not Valve valve || !Regulates(valve))
                continue;
            foreach (string end in new[] { valve.From, valve.To }.Distinct())
            {
                CheckNode(valve, network.FindNode(end), findings);
                if (!valvesAt.TryGetValue(end, out var others))
                {
                    others = [];
                    valvesAt[end] = others;
                }
                CheckNeighbours(valve, end, others, findings);
                // One of each type and direction will do, so that a node with thousands of valves costs no more.
                if (!others.Exists(other => other.Type == valve.Type && (other.From == end) == (valve.From == end)))
                    others.Add(valve);
            }
        }
    }

    /// <summary>For a valve that is about to be added, or to replace the link with its ID.</summary>
    public static void Run(NetworkEditor editor, Valve valve, Findings findings)
    {
        if (!Regulates(valve))
            return;
        string[] ends = [valve.From, valve.To];
        foreach (string end in ends)
            CheckNode(valve, editor.Nodes.Find(end), findings);
        if (findings.HasErrors)
            return;
        foreach (string end in ends)
            CheckNeighbours(valve, end, editor.Uses.SampleValvesAt(end, valve.Id).Where(Regulates), findings);
    }

    private static bool Regulates(Valve valve) => valve.Type is ValveType.Prv or ValveType.Psv or ValveType.Fcv;

    private static void CheckNode(Valve valve, Node? end, Findings findings)
    {
        if (end is Tank or Reservoir)
            findings.Error(
                valve.Line,
                EpanetError.ValveAtStorage,
                $"{Name(valve)} joins the tank or reservoir {end.Id} directly. Put a short pipe between them."
            );
    }

    private static void CheckNeighbours(Valve valve, string end, IEnumerable<Valve> others, Findings findings)
    {
        if (others.FirstOrDefault(other => Disturbs(valve, other, end) || Disturbs(other, valve, end)) is { } rival)
            findings.Error(
                valve.Line,
                EpanetError.ValveAtValve,
                $"{Name(valve)} and {Name(rival)} cannot share node {end}. Put a short pipe between them."
            );
    }

    /// <summary>A PRV holds its outlet and a PSV its inlet. No valve of the same kind may touch that node, nor another continue from it.</summary>
    private static bool Disturbs(Valve other, Valve holder, string node) =>
        holder.Type switch
        {
            ValveType.Prv => holder.To == node && (other.Type == ValveType.Prv || other.From == node),
            ValveType.Psv => holder.From == node && (other.Type == ValveType.Psv || other.To == node),
            _ => false,
        };

    private static string Name(Valve valve) => $"the {valve.Type.ToString().ToUpperInvariant()} {valve.Id}";
}
