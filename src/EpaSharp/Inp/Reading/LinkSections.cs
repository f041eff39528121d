using EpaSharp.Model;
using EpaSharp.Validation;

namespace EpaSharp.Inp;

/// <summary>[PIPES], [PUMPS], [VALVES], [STATUS] and [LEAKAGE].</summary>
internal sealed class LinkSections(NetworkDraft draft)
{
    private static readonly string[] PipeStatuses = ["OPEN", "CLOSED", "CV"];

    /// <summary>EPANET's, in mm or inches.</summary>
    public static double DefaultDiameter(bool isMetric) => isMetric ? 254 : 10;

    public void ReadPipe(InpLine line)
    {
        if (!line.Needs(3, "ID node1 node2 length diameter roughness [minor-loss status]"))
            return;
        if (line.Count < 6)
            line.Warning($"pipe {line.Text(0)} lacks its length, diameter or roughness, and gets EPANET's default.");
        // The values for missing fields are EPANET's.
        bool metric = draft.Options.FlowUnits.IsMetric();
        double roughness = draft.Options.HeadLoss switch
        {
            HeadLossFormula.HazenWilliams => 130,
            HeadLossFormula.DarcyWeisbach => 0.0005,
            _ => 0.01,
        };
        // The minor loss may be left out before a status.
        int status = line.Count == 7 && line.StartsWithLetter(6) ? 6 : 7;
        bool checkValve = line.Is(status, "CV");
        bool closed = line.Is(status, "CLOSED");
        if (line.Count > status && !checkValve && !closed && !line.Is(status, "OPEN"))
            line.Unknown(status, "a pipe status", PipeStatuses);
        draft.Links.Add(
            new Pipe(
                line.Text(0),
                line.Text(1),
                line.Text(2),
                line.Number(3, "length", metric ? 100 : 330),
                line.Number(4, "diameter", DefaultDiameter(metric)),
                line.Number(5, "roughness", roughness)
            )
            {
                MinorLoss = status == 6 ? 0 : line.Number(6, "minor loss", 0),
                HasCheckValve = checkValve,
                Status = closed ? LinkStatus.Closed : LinkStatus.Open,
                Comment = line.Comment,
                Line = line.Place,
            }
        );
    }

    public void ReadPump(InpLine line)
    {
        if (!line.Needs(3, "ID node1 node2 HEAD curve, or ID node1 node2 POWER value"))
            return;
        var pump = new Pump(line.Text(0), line.Text(1), line.Text(2)) { Comment = line.Comment, Line = line.Place };
        if (line.IsNumber(3))
        {
            draft.Links.Add(ReadVersion1Pump(line, pump));
            return;
        }
        for (int field = 3; field + 1 < line.Count; field += 2)
        {
            if (line.Is(field, "HEAD"))
                pump = pump with { HeadCurve = line.Text(field + 1) };
            else if (line.Is(field, "POWER"))
                pump = pump with { Power = line.Number(field + 1, "power") };
            else if (line.Is(field, "SPEE"))
                pump = pump with { Speed = line.Number(field + 1, "speed") };
            else if (line.Is(field, "PATT"))
                pump = pump with { SpeedPattern = line.Text(field + 1) };
            else
                line.Unknown(field, "a property of a pump", ["HEAD", "POWER", "SPEED", "PATTERN"], EpanetError.Syntax);
        }
        if (line.Count % 2 == 0)
            line.Warning($"\"{line.Text(line.Count - 1)}\" has no value after it and is ignored, as it is by EPANET.");
        draft.Links.Add(pump);
    }

    /// <summary>EPANET 1 gave a power, one point (head, flow), or a shutoff head and two points, as bare numbers.</summary>
    private Pump ReadVersion1Pump(InpLine line, Pump pump)
    {
        double[] values = [.. Enumerable.Range(3, line.Count - 3).Select(field => line.Number(field, "pump rating"))];
        string note = $"pump {pump.Id} is rated in the form of EPANET 1, which EPANET 2.3 refuses.";
        if (values.Length is 3 or 4)
            line.Error(EpanetError.IllegalNumber, $"{note} That form has 1, 2 or 5 numbers.");
        else
            line.Warning($"{note} It was read as {(values.Length == 1 ? "a constant power" : "a head curve")}.");
        if (values.Length is 1 or 3 or 4)
            return pump with { Power = values[0] };
        string id = Enumerable
            .Range(1, int.MaxValue - 1)
            .Select(n => Invariant($"pump-curve-{draft.Links.Items.Count + n}"))
            .First(name => draft.Curves.Find(name) < 0);
        ImmutableArray<(double Flow, double Head)> points =
            values.Length == 2
                ? [(values[1], values[0])]
                : [(0, values[0]), (values[2], values[1]), (values[4], values[3])];
        draft.Curves.Add(new Curve(id, points) { Lines = [line.Place, line.Place, line.Place] });
        return pump with { HeadCurve = id };
    }

    public void ReadValve(InpLine line)
    {
        if (!line.Needs(5, "ID node1 node2 diameter type setting [minor-loss]"))
            return;
        // A valve of unknown type is read as one that no further check applies to.
        var type = Keywords.Valves.TryMatch(line[4], out var known) ? known : ValveType.Tcv;
        line.Choose(4, Keywords.Valves, "a valve type");
        double setting = type == ValveType.Gpv ? 0 : line.Number(5, "setting", 0);
        draft.Links.Add(
            new Valve(line.Text(0), line.Text(1), line.Text(2), type, line.Number(3, "diameter"), setting)
            {
                MinorLoss = line.Number(6, "minor loss", 0),
                Curve = type switch
                {
                    ValveType.Gpv => line.OptionalText(5),
                    ValveType.Pcv => line.OptionalText(7),
                    _ => null,
                },
                Comment = line.Comment,
                Line = line.Place,
            }
        );
    }

    public void ReadStatus(InpLine line)
    {
        if (!line.Needs(2, "link OPEN, CLOSED or setting"))
            return;
        int last = line.Count - 1;
        bool named = Keywords.Statuses.TryMatch(line[last], out var status);
        if (!named && line.StartsWithLetter(last))
        {
            line.Unknown(last, "a status or a setting", ["OPEN", "CLOSED"], EpanetError.IllegalNumber);
            return;
        }
        if (named && status == LinkStatus.Active)
            line.Warning("EPANET 2.3.5 refuses the status ACTIVE. It was read as: follow the setting.");
        double? setting = named ? null : line.NotNegative(last, "setting", EpanetError.IllegalLinkValue);
        if (line.Count > 2)
        {
            foreach (int each in draft.Links.Range(line.Text(0), line.Text(1)))
                draft.Links[each] = WithStatus(draft.Links[each], status, setting);
        }
        else if (draft.Links.TryFind(line, 0, out int index))
        {
            var link = draft.Links[index];
            if (link is Pipe { HasCheckValve: true })
                line.Error(
                    EpanetError.UncontrollableLink,
                    $"pipe {link.Id} has a check valve, so its status cannot be set."
                );
            if (link is Valve { Type: ValveType.Gpv } && !named)
                line.Error(EpanetError.UncontrollableLink, $"the GPV {link.Id} can only be OPEN or CLOSED.");
            draft.Links[index] = WithStatus(link, status, setting);
        }
    }

    private static Link WithStatus(Link link, LinkStatus status, double? setting) =>
        setting is { } value ? WithSetting(link, value) : WithStatus(link, status);

    private static Link WithSetting(Link link, double setting) =>
        link switch
        {
            Pump pump => pump with { Speed = setting, Status = setting > 0 ? LinkStatus.Open : LinkStatus.Closed },
            Valve { Type: not ValveType.Gpv } valve => valve with { Setting = setting, Status = LinkStatus.Active },
            _ => link,
        };

    private static Link WithStatus(Link link, LinkStatus status) =>
        link switch
        {
            Pump pump when status == LinkStatus.Open => pump with { Speed = 1, Status = status },
            Pipe { HasCheckValve: true } => link,
            Pipe or Pump when status == LinkStatus.Active => link,
            _ => link with { Status = status },
        };

    public void ReadLeakage(InpLine line)
    {
        if (!line.Needs(3, "pipe leak-area leak-expansion") || !draft.Links.TryFind(line, 0, out int index))
            return;
        if (draft.Links[index] is Pipe pipe)
            draft.Links[index] = pipe with
            {
                LeakArea = line.NotNegative(1, "leak area", EpanetError.IllegalNodeValue),
                LeakExpansion = line.NotNegative(2, "leak expansion", EpanetError.IllegalNodeValue),
            };
        else
            line.Warning(ElementKinds.Ignored(draft.Links[index], "pipe"));
    }
}
