using EpaSharp.Model;
using EpaSharp.Text;

namespace EpaSharp.Validation;

/// <summary>The IDs, values and references of nodes, links, patterns and curves.</summary>
internal sealed class ElementChecks(Network network, Findings findings)
{
    public const int MaxIdBytes = 31;
    public const string NotFinite = "is not a finite number.";
    public const string CannotBeWritten =
        "cannot stand in an .inp file: it is empty, or holds a semicolon, quote or bracket.";

    /// <summary>In ft or m: how far a tank's levels may pass the ends of its volume curve, for rounding.</summary>
    private const double LevelTolerance = 1e-6;

    private readonly References references = new(network, findings);

    /// <summary>Whether it reads back as one field of a line.</summary>
    public static bool CanBeWritten(string id)
    {
        if (id.Length == 0 || id[0] == '"' || id.AsSpan().ContainsAny(';', '\n', '\r'))
            return false;
        // An ID with a space is written between quotes.
        return !(id.Contains(' ') && id.Contains('"'));
    }

    public LinkEnds Run()
    {
        var ends = new LinkEnds(new int[network.Links.Length], new int[network.Links.Length]);
        bool[] linked = new bool[network.Nodes.Length];
        foreach (var pattern in network.Patterns)
            Check(pattern);
        foreach (var curve in network.Curves)
            Check(curve);
        for (int k = 0; k < network.Links.Length; k++)
        {
            CheckPlace(network.Links[k], k, ends, linked);
            Check(network.Links[k]);
        }
        for (int i = 0; i < network.Nodes.Length; i++)
        {
            CheckPlace(network.Nodes[i], i, linked);
            Check(network.Nodes[i]);
        }
        if (network.Nodes.Length < 2)
            findings.Error(
                SourceLine.None,
                EpanetError.TooFewNodes,
                $"a model needs at least two nodes, and this one has {network.Nodes.Length}. Is it an EPANET .inp file?"
            );
        else if (network.Nodes[^1] is Junction)
            findings.Error(
                SourceLine.None,
                EpanetError.NoSource,
                "the model has no reservoir or tank, so nothing is a source of water or fixes the head."
            );
        return ends;
    }

    /// <summary>Checks only the values that have changed.</summary>
    public void Run(Revision revision)
    {
        foreach (var pattern in revision.ChangedPatterns)
            Check(pattern);
        foreach (var curve in revision.ChangedCurves)
            Check(curve);
        foreach (int index in revision.Links)
            Check(network.Links[index]);
        foreach (int index in revision.Nodes)
            Check(network.Nodes[index]);
    }

    private void CheckPlace(Node node, int index, bool[] linked)
    {
        int first = network.NodeIndex(node.Id);
        CheckId(node.Id, node.Line, "node", first == index ? null : network.Nodes[first].Line);
        if (node is Junction && !linked[first])
            findings.Error(node.Line, EpanetError.UnconnectedNode, $"junction {node.Id} is not connected to any link.");
    }

    private void Check(Node node)
    {
        Finite(node, node.Line, node is Reservoir ? "head" : "elevation", node.Datum);
        NotNegative(node, node.Line, "initial quality", node.InitialQuality, EpanetError.IllegalNodeValue);
        if (node.Source is { } source)
        {
            Finite(node, source.Line, "source strength", source.Strength);
            references.Pattern(source.Pattern, source.Line, node);
        }
        switch (node)
        {
            case Junction junction:
                NotNegative(
                    node,
                    node.Line,
                    "emitter coefficient",
                    junction.EmitterCoefficient,
                    EpanetError.IllegalNodeValue
                );
                foreach (var demand in junction.Demands)
                {
                    Finite(node, demand.Line, "demand", demand.BaseFlow);
                    references.Pattern(demand.Pattern, demand.Line, node);
                }
                break;
            case Reservoir reservoir:
                references.Pattern(reservoir.HeadPattern, node.Line, node);
                break;
            case Tank tank:
                Check(tank);
                break;
        }
    }

    private void Check(Tank tank)
    {
        NotNegative(tank, tank.Line, "initial level", tank.InitialLevel, EpanetError.IllegalNodeValue);
        NotNegative(tank, tank.Line, "minimum level", tank.MinLevel, EpanetError.IllegalNodeValue);
        NotNegative(tank, tank.Line, "maximum level", tank.MaxLevel, EpanetError.IllegalNodeValue);
        NotNegative(tank, tank.Line, "diameter", tank.Diameter, EpanetError.IllegalNodeValue);
        NotNegative(tank, tank.Line, "minimum volume", tank.MinVolume, EpanetError.IllegalNodeValue);
        var curve = references.Curve(tank.VolumeCurve, tank.Line, tank);
        if (tank.Diameter == 0)
            return;
        if (tank.InitialLevel < tank.MinLevel || tank.InitialLevel > tank.MaxLevel)
        {
            findings.Error(
                tank.Line,
                EpanetError.TankLevels,
                Invariant(
                    $"tank {tank.Id} starts at level {tank.InitialLevel}, outside its levels {tank.MinLevel} to {tank.MaxLevel}."
                )
            );
        }
        if (curve is null)
            return;
        var points = curve.Points;
        if (tank.MinLevel < points[0].X - LevelTolerance || tank.MaxLevel > points[^1].X + LevelTolerance)
        {
            findings.Error(
                tank.Line,
                EpanetError.TankLevels,
                Invariant(
                    $"tank {tank.Id} has levels {tank.MinLevel} to {tank.MaxLevel}, but its volume curve {curve.Id} covers only {points[0].X} to {points[^1].X}."
                )
            );
        }
        int falling = FirstWrongPoint(curve, (before, point) => point.Y < before.Y);
        if (falling > 0 || points[^1].Y == points[0].Y)
            findings.Error(
                curve.LineOf(falling),
                EpanetError.TankLevels,
                $"the volume curve {curve.Id} of tank {tank.Id} must rise with the level, and does not."
            );
    }

    private void CheckPlace(Link link, int index, LinkEnds ends, bool[] linked)
    {
        int first = network.LinkIndex(link.Id);
        CheckId(link.Id, link.Line, "link", first == index ? null : network.Links[first].Line);
        ends.From[index] = Attach(link, link.From, linked);
        ends.To[index] = Attach(link, link.To, linked);
        if (link.From == link.To)
            findings.Error(
                link.Line,
                EpanetError.SameEndNodes,
                $"{Findings.Name(link)} starts and ends at the same node, {link.From}."
            );
    }

    private void Check(Link link)
    {
        switch (link)
        {
            case Pipe pipe:
                Positive(link, "length", pipe.Length);
                Positive(link, "diameter", pipe.Diameter);
                Positive(link, "roughness", pipe.Roughness);
                NotNegative(link, link.Line, "minor loss", pipe.MinorLoss, EpanetError.IllegalNumber);
                NotNegative(link, link.Line, "leak area", pipe.LeakArea, EpanetError.IllegalNodeValue);
                NotNegative(link, link.Line, "leak expansion", pipe.LeakExpansion, EpanetError.IllegalNodeValue);
                if (pipe.HasCheckValve && pipe.Status == LinkStatus.Closed)
                    findings.Error(
                        link.Line,
                        EpanetError.UncontrollableLink,
                        $"pipe {link.Id} has a check valve, so its status cannot be set."
                    );
                break;
            case Pump pump:
                Check(pump);
                break;
            case Valve valve:
                Positive(link, "diameter", valve.Diameter);
                Finite(link, link.Line, "setting", valve.Setting);
                NotNegative(link, link.Line, "minor loss", valve.MinorLoss, EpanetError.IllegalNumber);
                var curve = references.Curve(valve.Curve, link.Line, link);
                if (valve.Type == ValveType.Gpv && (valve.Curve is null || curve?.Points.Length == 1))
                    findings.Error(
                        link.Line,
                        EpanetError.EmptyCurve,
                        $"valve {link.Id} is a GPV, and needs a head-loss curve of at least two points."
                    );
                break;
        }
    }

    private int Attach(Link link, string end, bool[] linked)
    {
        int node = network.NodeIndex(end);
        if (node >= 0)
            linked[node] = true;
        else
            references.Node(end, link.Line, link);
        return node;
    }

    private void Check(Pump pump)
    {
        NotNegative(pump, pump.Line, "speed", pump.Speed, EpanetError.IllegalNumber);
        if (pump.Power is { } power)
            Positive(pump, "power", power);
        references.Pattern(pump.SpeedPattern, pump.Line, pump);
        references.Pattern(pump.PricePattern, pump.Line, pump);
        references.Curve(pump.EfficiencyCurve, pump.Line, pump);
        if (pump is { HeadCurve: null, Power: null })
            findings.Error(
                pump.Line,
                EpanetError.NoPumpRating,
                $"pump {pump.Id} has neither a HEAD curve nor a POWER."
            );
        if (references.Curve(pump.HeadCurve, pump.Line, pump) is not { } curve)
            return;
        int rising = FirstWrongPoint(curve, (before, point) => point.Y >= before.Y);
        if (rising > 0)
            findings.Error(
                curve.LineOf(rising),
                EpanetError.PumpCurve,
                $"the head curve {curve.Id} of pump {pump.Id} must fall as flow rises, and does not here."
            );
        else if (PumpCurveFit.Applies(curve) && PumpCurveFit.Through(curve) is null)
            findings.Error(
                curve.LineOf(0),
                EpanetError.PumpCurve,
                $"no pump curve passes through the points of {curve.Id}, the head curve of pump {pump.Id}."
            );
    }

    private void Check(Pattern pattern)
    {
        var first = network.FindPattern(pattern.Id)!;
        CheckId(pattern.Id, pattern.Line, "pattern", ReferenceEquals(first, pattern) ? null : first.Line);
        if (pattern.Multipliers.IsEmpty)
            findings.Error(pattern.Line, EpanetError.EmptyPattern, $"pattern {pattern.Id} has no multipliers.");
        string name = $"pattern {pattern.Id}";
        foreach (double multiplier in pattern.Multipliers)
            Finite(name, pattern.Line, "multiplier", multiplier);
    }

    private void Check(Curve curve)
    {
        var first = network.FindCurve(curve.Id)!;
        CheckId(curve.Id, curve.LineOf(0), "curve", ReferenceEquals(first, curve) ? null : first.LineOf(0));
        if (curve.Points.IsEmpty)
            findings.Error(curve.LineOf(0), EpanetError.EmptyCurve, $"curve {curve.Id} has no points.");
        for (int i = 0; i < curve.Points.Length; i++)
            Finite($"curve {curve.Id}", curve.LineOf(i), "point", curve.Points[i].X + curve.Points[i].Y);
        int at = FirstWrongPoint(curve, (before, point) => point.X <= before.X);
        if (at > 0)
        {
            findings.Error(
                curve.LineOf(at),
                EpanetError.CurveNotIncreasing,
                Invariant(
                    $"the X values of curve {curve.Id} must increase, but {curve.Points[at].X} follows {curve.Points[at - 1].X}."
                )
            );
        }
    }

    /// <summary>The first point that is wrong beside the one before it, or 0 if none is.</summary>
    private static int FirstWrongPoint(Curve curve, Func<(double X, double Y), (double X, double Y), bool> isWrong) =>
        Enumerable
            .Range(1, Math.Max(0, curve.Points.Length - 1))
            .FirstOrDefault(i => isWrong(curve.Points[i - 1], curve.Points[i]));

    private void CheckId(string id, SourceLine line, string kind, SourceLine? duplicate)
    {
        if (duplicate is { } other)
        {
            string where = other.Number > 0 ? Invariant($"; also on line {other.Number}") : "";
            findings.Error(line, EpanetError.DuplicateId, $"the {kind} ID \"{id}\" is used twice{where}.");
        }
        if (network.Encoding.GetByteCount(id) > MaxIdBytes)
            findings.Error(
                line,
                EpanetError.IllegalId,
                $"the {kind} ID \"{id}\" is longer than EPANET's limit of 31 bytes."
            );
        else if (!CanBeWritten(id) || id[0] == '[')
            findings.Error(line, EpanetError.IllegalId, $"the {kind} ID \"{id}\" {CannotBeWritten}");
    }

    private void Finite(object owner, SourceLine line, string quantity, double value)
    {
        if (!double.IsFinite(value))
            findings.Error(
                line,
                EpanetError.IllegalNumber,
                $"the {quantity} of {References.Describe(owner)} {NotFinite}"
            );
    }

    private void NotNegative(object owner, SourceLine line, string quantity, double value, EpanetError epanetCode)
    {
        Finite(owner, line, quantity, value);
        if (value < 0)
            findings.Error(
                line,
                epanetCode,
                $"the {quantity} of {References.Describe(owner)} is {Numbers.Exact(value)}, and cannot be negative."
            );
    }

    private void Positive(Link link, string quantity, double value)
    {
        Finite(link, link.Line, quantity, value);
        if (value <= 0)
            findings.Error(
                link.Line,
                EpanetError.IllegalNumber,
                $"the {quantity} of {Findings.Name(link)} is {Numbers.Exact(value)}, and must be above 0."
            );
    }
}
