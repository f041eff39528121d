using EpaSharp.Hydraulics;
using EpaSharp.Model;

namespace EpaSharp.Studies.Damage;

/// <summary>Changes to a model that must also reach whatever names the changed elements.</summary>
internal static class NetworkEdits
{
    /// <summary>Closes links for good.</summary>
    public static Network Shut(Network network, IReadOnlySet<string> links)
    {
        if (links.Count == 0)
            return network;
        var changed = network.Links.Select(link => links.Contains(link.Id) ? Closed(link) : link);
        return DropActions(network, links) with { Links = [.. changed] };
    }

    /// <summary>Takes out nodes, their links, and the controls and rules that name either.</summary>
    public static Network Remove(Network network, IReadOnlySet<string> nodes)
    {
        var links = network
            .Links.Where(link => nodes.Contains(link.From) || nodes.Contains(link.To))
            .Select(link => link.Id)
            .ToHashSet();
        network = DropActions(network, links);
        var report = network.Report;
        bool NamesRemoved(Premise premise)
        {
            var removed = premise.Subject == RuleSubject.Node ? nodes : links;
            return premise.Id is not null && removed.Contains(premise.Id);
        }
        bool losesTraceNode = network.Quality.TraceNode is { } traced && nodes.Contains(traced);
        return network with
        {
            Nodes = network.Nodes.RemoveAll(node => nodes.Contains(node.Id)),
            Links = network.Links.RemoveAll(link => links.Contains(link.Id)),
            Controls = network.Controls.RemoveAll(control =>
                control is LevelControl level && nodes.Contains(level.Node)
            ),
            Rules = network.Rules.RemoveAll(rule => rule.Premises.Any(NamesRemoved)),
            Quality = losesTraceNode ? new QualityOptions() : network.Quality,
            Report = report with
            {
                Nodes = report.Nodes with { Ids = report.Nodes.Ids.RemoveAll(nodes.Contains) },
                Links = report.Links with { Ids = report.Links.Ids.RemoveAll(links.Contains) },
            },
        };
    }

    /// <summary>Joins a junction to a new reservoir, by an ordinary pipe of 100 mm that is 1 ft or m long.</summary>
    public static Network FixHead(Network network, Junction junction, double head)
    {
        bool IsFree(string name) => network.FindNode(name) is null && network.FindLink(name) is null;
        int number = 1;
        while (!IsFree(Invariant($"QS{number}")))
            number++;
        string id = Invariant($"QS{number}");
        string note = $"the head at the inflow {junction.Id}";
        var reservoir = new Reservoir(id, head) { Position = junction.Position, Comment = note };
        double roughness = network.Options.HeadLoss == HeadLossFormula.HazenWilliams ? 130 : 0.01;
        double diameter = 100 / network.Units.ToMillimetres(1);
        var pipe = new Pipe(id, id, junction.Id, Length: 1, diameter, roughness) { Comment = note };
        return network with { Nodes = network.Nodes.Add(reservoir), Links = network.Links.Add(pipe) };
    }

    /// <summary>Makes it a model of its first instant alone.</summary>
    public static Network AsInstant(Network network) =>
        network with
        {
            Times = network.Times with { Duration = TimeSpan.Zero, ReportStart = TimeSpan.Zero },
        };

    /// <summary>Starts each tank at the level that it has in a state.</summary>
    public static Network WithLevelsOf(Network network, HydraulicState then)
    {
        var compiled = then.Network;
        Node Filled(Node node)
        {
            if (node is not Tank tank)
                return node;
            int index = compiled.Node(tank.Id);
            double level = Math.Clamp(then.Pressure(index) * compiled.Units.Length, tank.MinLevel, tank.MaxLevel);
            // A starved tank counts as empty though it holds a little. EPANET would draw on that little.
            bool isStarved = then.TankLatches[index - compiled.JunctionCount] == TankLatch.Empty;
            return tank with { InitialLevel = level, MinLevel = isStarved ? level : tank.MinLevel };
        }
        return network with { Nodes = [.. network.Nodes.Select(Filled)] };
    }

    /// <summary>Moves time 0 to a later moment of a run, with the statuses and settings that the links had then.</summary>
    public static Network StartAt(Network network, HydraulicState then, long seconds)
    {
        var shift = TimeSpan.FromSeconds(seconds);
        Premise ShiftPremise(Premise premise) =>
            premise.Variable == RuleVariable.Time
                ? premise with
                {
                    Value = Math.Max(0, premise.Value - seconds),
                }
                : premise;
        Control ShiftControl(Control control) =>
            control is TimeControl { IsDaily: false } timer ? timer with { Time = timer.Time - shift } : control;
        static bool IsStillToCome(Control control) => control is not TimeControl { Time.Ticks: < 0 };
        return network with
        {
            Links = [.. network.Links.Select(link => AsIn(then, link))],
            Times = network.Times with
            {
                PatternStart = network.Times.PatternStart + shift,
                StartClockTime = TimeSpan.FromSeconds(then.Network.Times.ClockTime(seconds)),
            },
            Controls = [.. network.Controls.Select(ShiftControl).Where(IsStillToCome)],
            Rules = [.. network.Rules.Select(rule => rule with { Premises = [.. rule.Premises.Select(ShiftPremise)] })],
        };
    }

    /// <summary>Without whatever could open it again, or let water out of it.</summary>
    private static Link Closed(Link link) =>
        link switch
        {
            Pipe pipe => pipe with
            {
                HasCheckValve = false,
                LeakArea = 0,
                LeakExpansion = 0,
                Status = LinkStatus.Closed,
            },
            Pump pump => pump with { SpeedPattern = null, Status = LinkStatus.Closed },
            _ => link with { Status = LinkStatus.Closed },
        };

    private static Link AsIn(HydraulicState state, Link link)
    {
        if (link is Pipe { HasCheckValve: true })
            return link;
        int index = state.Network.Link(link.Id);
        if (state.State[index] == LinkState.Removed)
            return link;
        double setting = state.Setting[index];
        // A valve that is held open or closed has no setting.
        if (link is Valve valve && !double.IsNaN(setting))
            return valve with { Setting = setting * state.Network.Units.SettingOf(valve), Status = LinkStatus.Active };
        if (link is Pump pump && setting > 0)
            return pump with { Speed = setting, Status = LinkStatus.Open };
        bool isClosed = link is Pump ? setting == 0 : state.State[index] == LinkState.Closed;
        return link with { Status = isClosed ? LinkStatus.Closed : LinkStatus.Open };
    }

    private static Network DropActions(Network network, IReadOnlySet<string> links)
    {
        bool IsGone(LinkAction action) => links.Contains(action.Link);
        var rules = new List<Rule>();
        foreach (var rule in network.Rules)
        {
            var then = rule.Then.RemoveAll(IsGone);
            var otherwise = rule.Else.RemoveAll(IsGone);
            // A rule needs a THEN. Setting a status to ACTIVE does nothing, and so holds the place.
            if (then.IsEmpty && !otherwise.IsEmpty)
                then = [new LinkAction(otherwise[0].Link, LinkStatus.Active)];
            if (!then.IsEmpty)
                rules.Add(rule with { Then = then, Else = otherwise });
        }
        return network with
        {
            Controls = network.Controls.RemoveAll(control => IsGone(control.Action)),
            Rules = [.. rules],
        };
    }
}
