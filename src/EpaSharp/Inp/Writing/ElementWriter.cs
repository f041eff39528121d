using EpaSharp.Model;

namespace EpaSharp.Inp;

/// <summary>The sections that describe nodes, links, patterns, curves and the map.</summary>
internal sealed class ElementWriter(Network network, SectionWriter output)
{
    private const int MultipliersPerLine = 6;

    /// <summary>A section is opened again wherever the kind changes, because the order of elements is the order of results.</summary>
    public void WriteNetwork()
    {
        foreach (var node in network.Nodes)
            Write(node);
        foreach (var link in network.Links)
            Write(link);
        output.Section("DEMANDS", "Junction Demand Pattern Category");
        foreach (var junction in network.Nodes.OfType<Junction>().Where(junction => !FitsOnOneLine(junction)))
        {
            foreach (var demand in junction.Demands)
                output.CommentedRow(demand.Category, junction.Id, demand.BaseFlow, demand.Pattern);
        }
        output.Section("EMITTERS", "Junction Coefficient");
        foreach (var junction in network.Nodes.OfType<Junction>().Where(junction => junction.EmitterCoefficient != 0))
            output.Row(junction.Id, junction.EmitterCoefficient);
        output.Section("LEAKAGE", "Pipe Area Expansion");
        foreach (var pipe in network.Links.OfType<Pipe>().Where(pipe => pipe.LeakArea != 0 || pipe.LeakExpansion != 0))
            output.Row(pipe.Id, pipe.LeakArea, pipe.LeakExpansion);
        output.Section("STATUS", "Link Status");
        foreach (var link in network.Links)
        {
            if (link is Pump { Status: LinkStatus.Closed } or Valve { Status: not LinkStatus.Active })
                output.Row(link.Id, Keywords.Statuses.WordFor(link.Status));
        }
    }

    public void WriteSeries()
    {
        output.Section("PATTERNS", "ID Multipliers");
        foreach (var pattern in network.Patterns)
        {
            output.Comment(pattern.Comment);
            foreach (double[] chunk in pattern.Multipliers.Chunk(MultipliersPerLine))
                output.Row([pattern.Id, .. chunk.Cast<object>()]);
        }
        output.Section("CURVES", "ID X Y");
        foreach (var curve in network.Curves)
        {
            output.Comment(curve.Comment);
            string? use = curve.DeclaredUse is { } declared ? Keywords.CurveUses.WordFor(declared) : null;
            for (int i = 0; i < curve.Points.Length; i++)
                output.Row(curve.Id, curve.Points[i].X, curve.Points[i].Y, i == 0 ? use : null);
        }
    }

    public void WriteMap()
    {
        output.Section("TAGS");
        foreach (var node in network.Nodes.Where(node => !string.IsNullOrEmpty(node.Tag)))
            output.Row("NODE", node.Id, node.Tag);
        foreach (var link in network.Links.Where(link => !string.IsNullOrEmpty(link.Tag)))
            output.Row("LINK", link.Id, link.Tag);
        output.Section("COORDINATES", "Node X Y");
        foreach (var node in network.Nodes)
        {
            if (node.Position is { } point)
                output.Row(node.Id, point.X, point.Y);
        }
        output.Section("VERTICES", "Link X Y");
        foreach (var link in network.Links)
        {
            foreach (var point in link.Vertices)
                output.Row(link.Id, point.X, point.Y);
        }
        output.Section("LABELS");
        foreach (string label in network.Labels)
            output.Raw(" " + label);
        output.Section("BACKDROP");
        foreach (string setting in network.Backdrop)
            output.Raw(" " + setting);
    }

    private static bool FitsOnOneLine(Junction junction) => junction.Demands is [{ Category: null }];

    private void Write(Node node)
    {
        switch (node)
        {
            case Junction junction:
                output.Section("JUNCTIONS", "ID Elevation Demand Pattern");
                Demand? demand = FitsOnOneLine(junction) ? junction.Demands[0] : null;
                output.CommentedRow(node.Comment, node.Id, junction.Elevation, demand?.BaseFlow, demand?.Pattern);
                break;
            case Reservoir reservoir:
                output.Section("RESERVOIRS", "ID Head Pattern");
                output.CommentedRow(node.Comment, node.Id, reservoir.Head, reservoir.HeadPattern);
                break;
            case Tank tank:
                output.Section(
                    "TANKS",
                    "ID Elevation InitialLevel MinLevel MaxLevel Diameter MinVolume VolumeCurve Overflow"
                );
                output.CommentedRow(
                    node.Comment,
                    node.Id,
                    tank.Elevation,
                    tank.InitialLevel,
                    tank.MinLevel,
                    tank.MaxLevel,
                    tank.Diameter,
                    tank.MinVolume,
                    tank.VolumeCurve ?? (tank.CanOverflow ? "*" : null),
                    tank.CanOverflow ? "YES" : null
                );
                break;
        }
    }

    private void Write(Link link)
    {
        switch (link)
        {
            case Pipe pipe:
                output.Section("PIPES", "ID Node1 Node2 Length Diameter Roughness MinorLoss Status");
                output.CommentedRow(
                    link.Comment,
                    link.Id,
                    link.From,
                    link.To,
                    pipe.Length,
                    pipe.Diameter,
                    pipe.Roughness,
                    pipe.MinorLoss,
                    StatusOf(pipe)
                );
                break;
            case Pump pump:
                output.Section("PUMPS", "ID Node1 Node2 Properties");
                output.CommentedRow(
                    link.Comment,
                    [
                        link.Id,
                        link.From,
                        link.To,
                        .. Property("HEAD", pump.HeadCurve),
                        .. Property("POWER", pump.Power),
                        .. Property("SPEED", pump.Speed == 1 ? null : pump.Speed),
                        .. Property("PATTERN", pump.SpeedPattern),
                    ]
                );
                break;
            case Valve valve:
                output.Section("VALVES", "ID Node1 Node2 Diameter Type Setting MinorLoss");
                // EPANET reads a GPV that has no curve yet only if its line ends at the type.
                bool endsAtType = valve is { Type: ValveType.Gpv, Curve: null, MinorLoss: 0 };
                object setting = valve.Type == ValveType.Gpv ? valve.Curve ?? "*" : valve.Setting;
                output.CommentedRow(
                    link.Comment,
                    link.Id,
                    link.From,
                    link.To,
                    valve.Diameter,
                    Keywords.Valves.WordFor(valve.Type),
                    endsAtType ? null : setting,
                    endsAtType ? null : valve.MinorLoss,
                    valve.Type == ValveType.Pcv ? valve.Curve : null
                );
                break;
        }
    }

    private static string StatusOf(Pipe pipe) =>
        pipe switch
        {
            { HasCheckValve: true } => "CV",
            { Status: LinkStatus.Closed } => "Closed",
            _ => "Open",
        };

    private static object[] Property(string name, object? value) => value is null ? [] : [name, value];
}
