using EpaSharp.Model;
using EpaSharp.Text;

namespace EpaSharp.Validation;

/// <summary>What is legal in a model but probably not meant.</summary>
internal static class ModelWarnings
{
    // Bounds that no real pipe passes, but one typed for another formula or unit does.
    private const double MinHazenWilliamsC = 10;
    private const double MaxManningN = 0.2;
    private const double MaxRoughnessMillimetres = 50;
    private const double MinDiameterMillimetres = 5;
    private const double MaxDiameterMillimetres = 10_000;

    public static IReadOnlyList<Problem> Find(Network network)
    {
        var findings = new Findings(network.SourcePath);
        CheckNodes(network, findings);
        CheckPipes(network, findings);
        foreach (string defect in EpanetDefects(network))
            findings.Warning(SourceLine.None, defect);
        string pattern = network.Options.DefaultPattern;
        if (pattern != "1" && !network.Patterns.IsEmpty && network.FindPattern(pattern) is null)
            findings.Warning(
                SourceLine.None,
                $"the default pattern \"{pattern}\" is not defined, so demands that name no pattern are constant."
            );
        if (network.Times.ReportStart > network.Times.Duration)
            findings.Warning(SourceLine.None, "reporting would start after the end, so it starts at time 0.");
        return findings.Problems;
    }

    /// <summary>Things in this model that EPANET 2.3.5 is known to get wrong, so that its results may differ from ours.</summary>
    public static IEnumerable<string> EpanetDefects(Network network)
    {
        var units = network.Units;
        List<string> pumps =
        [
            .. network
                .Links.Where(link => units.IsMetric && link is Pump { HeadCurve: null, Power: not null })
                .Select(link => link.Id),
        ];
        if (pumps.Count > 0)
            yield return $"EPANET 2.3.5 gives pumps that are rated in kW 34% too much power: {Numbers.Few(pumps)}.";

        List<string> tanks =
        [
            .. network
                .Nodes.OfType<Tank>()
                .Where(tank => tank is { CanOverflow: false, VolumeCurve: null } && IsNeverFullInEpanet(tank, units))
                .Select(tank => tank.Id),
        ];
        if (tanks.Count > 0 && network.Times.Duration > TimeSpan.Zero)
            yield return $"through rounding, EPANET 2.3.5 lets these tanks spill if they fill, where we shut their inlets: {Numbers.Few(tanks)}.";
    }

    /// <summary>EPANET finds a full tank's head from its volume, and shuts its inlets only if rounding leaves that at or above the top.</summary>
    private static bool IsNeverFullInEpanet(Tank tank, Units units)
    {
        double area = Math.PI * (tank.Diameter * tank.Diameter) / 4;
        double minVolume = tank.MinVolume > 0 ? tank.MinVolume : area * tank.MinLevel;
        double maxVolume = minVolume + area * (tank.MaxLevel - tank.MinLevel);
        double diameterFeet = tank.Diameter / units.Length;
        double bottomFeet = tank.Elevation / units.Length;
        double depthFeet =
            (maxVolume / units.Volume - minVolume / units.Volume) / (Math.PI * (diameterFeet * diameterFeet) / 4);
        return bottomFeet + tank.MinLevel / units.Length + depthFeet < bottomFeet + tank.MaxLevel / units.Length;
    }

    private static void CheckNodes(Network network, Findings findings)
    {
        void Warn(Func<Node, bool> isConcerned, string kind, string cause) =>
            WarnOf(findings, [.. network.Nodes.Where(isConcerned).Select(node => (node.Id, node.Line))], kind, cause);

        var linksAt = network
            .Links.SelectMany(link => new[] { (Node: link.From, Link: link), (Node: link.To, Link: link) })
            .ToLookup(end => end.Node, end => end.Link);
        var controlled = network
            .Controls.Select(control => control.Action)
            .Concat(network.Rules.SelectMany(rule => rule.Actions))
            .Select(action => action.Link)
            .ToHashSet();
        bool CanPass(Link link, string leaving)
        {
            bool canOpen =
                link.Status != LinkStatus.Closed
                || controlled.Contains(link.Id)
                || link is Pump { SpeedPattern: not null };
            return canOpen && (leaving == link.From || !IsOneWay(link));
        }
        var joined = Reach(network, linksAt, (_, _) => true);
        var supplied = Reach(network, linksAt, CanPass);
        if (joined.Count > 0)
        {
            Warn(
                node => linksAt.Contains(node.Id) && !joined.Contains(node.Id),
                "junction",
                "with no path to any source, which leaves the model with no solution"
            );
            Warn(
                node => joined.Contains(node.Id) && !supplied.Contains(node.Id),
                "junction",
                "that no source reaches, behind closed or one-way links"
            );
        }
        Warn(node => node is not Junction && !linksAt.Contains(node.Id), "source", "with no link");
        Warn(
            node => node is Tank { Diameter: 0 },
            "tank",
            "of diameter 0, whose level will never move, even with a volume curve"
        );
    }

    private static bool IsOneWay(Link link) =>
        link
            is Pump
                or Pipe { HasCheckValve: true }
                or Valve { Type: ValveType.Prv or ValveType.Psv, Status: LinkStatus.Active };

    private static void CheckPipes(Network network, Findings findings)
    {
        void Warn(Func<Pipe, bool> isConcerned, string cause) =>
            WarnOf(
                findings,
                [.. network.Links.OfType<Pipe>().Where(isConcerned).Select(pipe => (pipe.Id, pipe.Line))],
                "pipe",
                cause
            );

        var units = network.Units;
        bool HasOddRoughness(Pipe pipe) =>
            network.Options.HeadLoss switch
            {
                HeadLossFormula.HazenWilliams => pipe.Roughness < MinHazenWilliamsC,
                // Thousandths of a foot are to millimetres as feet are to metres.
                HeadLossFormula.DarcyWeisbach => units.ToMetres(pipe.Roughness) >= MaxRoughnessMillimetres,
                _ => pipe.Roughness > MaxManningN,
            };
        Warn(HasOddRoughness, "with a roughness that looks meant for another head-loss formula");
        Warn(
            pipe => units.ToMillimetres(pipe.Diameter) is < MinDiameterMillimetres or > MaxDiameterMillimetres,
            "narrower than 5 mm or wider than 10 m, perhaps in the wrong units"
        );
    }

    /// <summary>One warning for all the elements, at the line of the first.</summary>
    private static void WarnOf(
        Findings findings,
        List<(string Id, SourceLine Line)> elements,
        string kind,
        string cause
    )
    {
        if (elements.Count == 0)
            return;
        string ids = Numbers.Few(elements.ConvertAll(element => element.Id));
        findings.Warning(elements[0].Line, $"{Numbers.Count(elements.Count, kind)} {cause}: {ids}.");
    }

    private static HashSet<string> Reach(
        Network network,
        ILookup<string, Link> linksAt,
        Func<Link, string, bool> passes
    )
    {
        var reached = network.Nodes.Where(node => node is not Junction).Select(node => node.Id).ToHashSet();
        var pending = new Stack<string>(reached);
        while (pending.TryPop(out string? node))
        {
            foreach (var link in linksAt[node])
            {
                string other = link.From == node ? link.To : link.From;
                if (passes(link, node) && reached.Add(other))
                    pending.Push(other);
            }
        }
        return reached;
    }
}
