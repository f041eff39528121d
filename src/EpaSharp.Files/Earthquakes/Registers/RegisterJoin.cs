using EpaSharp.Files.Definitions;
using EpaSharp.Files.Tables;
using EpaSharp.Model;
using EpaSharp.Studies.Geography;
using EpaSharp.Text;
using LinearComponentExtracter = NetTopologySuite.Geometries.Utilities.LinearComponentExtracter;
using LineString = NetTopologySuite.Geometries.LineString;

namespace EpaSharp.Files.Earthquakes;

/// <summary>Finds the pipes that a register's rows belong to: by their IDs, by their lines, or by each where it serves.</summary>
internal sealed class RegisterJoin(
    Network network,
    Table table,
    List<RegisterRow> rows,
    SettingValues given,
    JobLog log
)
{
    /// <summary>In metres. Beyond this a line has many streets to choose from, and the search is slow.</summary>
    private const double MaxReach = 200;

    private const double MinReach = 0.01;

    /// <summary>If a greater share of the rows lie away from the pipes of their IDs, then the IDs agree by chance.</summary>
    private const double MostAstray = 0.25;

    /// <summary>In metres: a lesser shift of the whole register is not worth a word.</summary>
    private const double NotableShift = 2;

    private readonly Pipe[] pipes = [.. network.Links.OfType<Pipe>()];
    private readonly double reach = given.Number(RegisterKeys.MatchDistance, MinReach, MaxReach)
        ?? LineJoin.DefaultReach;
    private readonly PipeMatching matching = (PipeMatching?)
        given.Choice(RegisterKeys.MatchBy, RegisterKeys.MatchingNames)
        ?? PipeMatching.Auto;

    private readonly Dictionary<string, PlaneLine> pipeLines = [];
    private readonly Dictionary<RegisterRow, PlaneLine[]> rowLines = [];

    public bool IsOnMap => pipeLines.Count > 0;

    /// <param name="projection">The model's, if it is given.</param>
    /// <exception cref="InputException">Only geometry can join them, and the model is not on a map.</exception>
    public List<PipeMatch> Run(Projection? projection)
    {
        var byId = matching == PipeMatching.Geometry ? [] : MatchIds();
        bool hasShapes = rows.Exists(row => row.Cells.Feature is not null);
        if (matching == PipeMatching.Geometry && !hasShapes)
            throw given.Error(
                RegisterKeys.MatchBy,
                $"needs a layer of lines as {StudyKeys.Pipes}, and this is a plain table."
            );
        if (matching == PipeMatching.Id || !hasShapes)
            return byId;
        if (byId.Count > 0 && WhyNotOnMap(projection) is { } reason)
        {
            table.Warn(
                0,
                $"its rows are joined by their IDs, unchecked against their shapes, as {reason}. "
                    + $"If the IDs are known to be the model's, {RegisterKeys.MatchBy} id says so."
            );
            return byId;
        }
        Draw(new NetworkGeography(network, projection, "joining the register to the model by geometry"));
        byId = BorneOut(byId);
        // Where every row has found its pipe, the other pipes were left out on purpose.
        if (byId.Count == rows.Count)
            return byId;
        var joined = byId.Select(match => match.Pipe).ToHashSet();
        return [.. byId, .. MatchLines().Where(match => !joined.Contains(match.Pipe))];
    }

    private string? WhyNotOnMap(Projection? projection)
    {
        if (projection is null)
            return $"{StudyKeys.Crs} does not give the model's coordinate system";
        return network.Nodes.Any(node => node.Position is null)
            ? "some of the model's nodes have no coordinates"
            : null;
    }

    private List<PipeMatch> MatchIds()
    {
        var ids = IdMatcher.ForPipes(network);
        var matches = rows.Where(row => row.Id is not null)
            .Select(row => new PipeMatch(ids.Match(row.Cells, "id"), row, IsByGeometry: false));
        return [.. matches.Where(match => network.FindLink(match.Pipe) is Pipe)];
    }

    /// <summary>Puts the pipes and the rows on one plane around the model.</summary>
    private void Draw(NetworkGeography geography)
    {
        var origin = geography.Nodes[0];
        foreach (var pipe in pipes)
        {
            GeoPoint[] points =
            [
                geography.Of(pipe.From),
                .. pipe.Vertices.Select(geography.Locate),
                geography.Of(pipe.To),
            ];
            var corners = points.Select(point => PlanePoint.Of(point, origin));
            pipeLines[pipe.Id] = new PlaneLine(corners, network.Units.ToMillimetres(pipe.Diameter));
        }
        foreach (var row in rows)
        {
            PlaneLine LineOf(LineString part) =>
                new(
                    part.Coordinates.Select(point => PlanePoint.Of(new GeoPoint(point.X, point.Y), origin)),
                    row.DiameterMm
                );
            // The outline of a polygon is no pipe.
            var shape = row.Cells.Shape;
            var parts =
                shape?.Dimension == NetTopologySuite.Geometries.Dimension.Curve
                    ? LinearComponentExtracter.GetLines(shape)
                    : [];
            rowLines[row] = [.. parts.OfType<LineString>().Where(part => !part.IsEmpty).Select(LineOf)];
        }
    }

    /// <summary>Those matches of IDs that the shapes do not speak against, with their shares and distances.</summary>
    private List<PipeMatch> BorneOut(List<PipeMatch> byId)
    {
        var measured = new List<PipeMatch>();
        foreach (var ofPipe in byId.GroupBy(match => match.Pipe))
        {
            var pipe = pipeLines[ofPipe.Key];
            double whole = Math.Max(pipe.Length, ofPipe.Sum(match => rowLines[match.Row].Sum(line => line.Length)));
            foreach (var match in ofPipe)
            {
                var lines = rowLines[match.Row];
                double share = whole > 0 ? lines.Sum(line => line.Length) / whole : 1;
                measured.Add(
                    lines.Length == 0 ? match : match with { Share = share, Distance = lines.Min(pipe.GapTo) }
                );
            }
        }
        // A model may straighten a long pipe, which moves its middle by a part of its length.
        bool IsAstray(PipeMatch match) => match.Distance > Math.Max(reach, pipeLines[match.Pipe].Length / 4);
        var astray = measured.FindAll(IsAstray);
        if (astray.Count == 0)
            return measured;
        int compared = measured.Count(match => match.Distance is not null);
        bool isChance = astray.Count > MostAstray * compared;
        string examples = Numbers.Few(
            [.. astray.Select(match => Invariant($"{match.Pipe} ({match.Distance:F0} m)"))],
            3
        );
        string outcome = isChance
            ? "So its IDs are not taken to be the model's, and all rows are joined by geometry."
            : "These are joined by geometry.";
        table.Warn(
            0,
            Invariant(
                $"of {Numbers.Count(compared, "row")} with the ID of a pipe, {astray.Count:N0} lie elsewhere than that pipe: {examples}. "
            ) + $"{outcome} {RegisterKeys.MatchBy} id would trust the IDs."
        );
        return isChance ? [] : measured.FindAll(match => !IsAstray(match));
    }

    private IEnumerable<PipeMatch> MatchLines()
    {
        var parts = rows.SelectMany(row => rowLines[row].Select(line => (Row: row, Line: line))).ToArray();
        var join = new LineJoin(
            Array.ConvertAll(pipes, pipe => pipeLines[pipe.Id]),
            Array.ConvertAll(parts, part => part.Line),
            reach
        );
        var covers = join.Run(log.Cancellation);
        if (join.Shift.Length >= NotableShift)
            table.Warn(
                0,
                Invariant(
                    $"as a whole, its lines lie {join.Shift.Length:F1} m from the model's pipes, which the join allows for. "
                ) + "One of the two may be in another datum than is stated."
            );
        return pipes
            .Zip(covers)
            .SelectMany(each =>
                each.Second.GroupBy(cover => parts[cover.Line].Row, (row, own) => MatchOf(each.First, row, [.. own]))
            );
    }

    private static PipeMatch MatchOf(Pipe pipe, RegisterRow row, LineCover[] covers)
    {
        double share = covers.Sum(cover => cover.Share);
        return new PipeMatch(pipe.Id, row, IsByGeometry: true)
        {
            Share = share,
            Distance = covers.Sum(cover => cover.Share * cover.Distance) / share,
        };
    }
}
