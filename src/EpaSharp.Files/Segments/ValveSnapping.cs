using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Tables;
using EpaSharp.Model;
using EpaSharp.Studies.Geography;
using EpaSharp.Studies.Segments;
using EpaSharp.Text;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace EpaSharp.Files.Segments;

/// <summary>Puts the valves of a map on the model: each on the nearest link, at the end that is nearer along it.</summary>
internal sealed class ValveSnapping
{
    /// <summary>Links whose distances from a valve differ by less are equally near. It allows for rounded coordinates.</summary>
    private const double TieMetres = 0.05;

    /// <summary>Of latitude, at its shortest.</summary>
    private const double MetresPerDegree = 110_500;

    private readonly Network network;
    private readonly NetworkGeography map;
    private readonly double reach;
    private readonly STRtree<int> links = new();
    private readonly HashSet<(string Link, string Node)> taken = [];
    private readonly SkippedFeatures skipped = new();
    private readonly List<double> moves = [];
    private int doubtful;
    private int doubled;

    /// <param name="network">The model.</param>
    /// <param name="projection">Its coordinate system.</param>
    /// <param name="reach">How far a valve may lie from its link, in m.</param>
    public ValveSnapping(Network network, Projection? projection, double reach)
    {
        this.network = network;
        this.reach = reach;
        map = new NetworkGeography(network, projection, "a layer of valves without links and nodes");
        foreach (var (index, link) in network.Links.Index())
        {
            var box = new Envelope();
            foreach (var point in map.RouteOf(link).Points)
                box.ExpandToInclude(point.X, point.Y);
            links.Insert(box, index);
        }
    }

    /// <summary>None if the row has no point, or no link is within reach.</summary>
    /// <param name="row">A valve, or several as one shape.</param>
    /// <param name="link">The link that it names, if any.</param>
    /// <param name="node">The node that it names, if any.</param>
    public IEnumerable<IsolationValve> Snap(Table.Row row, string? link, string? node)
    {
        if (row.Shape is not IPuntal)
        {
            skipped.Add(row, row.Shape is null ? SkippedFeatures.NoShape : "a shape that is not a point");
            yield break;
        }
        string wanted = link is null && node is null ? "link" : "link that fits its own link or node";
        foreach (var point in row.Shape.Coordinates)
        {
            var place = new GeoPoint(point.X, point.Y);
            var near = LinksAround(place)
                .Where(each =>
                    (link is null || each.Id == link) && (node is null || each.From == node || each.To == node)
                )
                .Select(each => FitOf(place, each, node))
                .Where(fit => fit.OffMetres <= reach)
                .ToList();
            if (near.Count == 0)
                skipped.Add(row, Invariant($"no {wanted} within {reach:0.##} m, the {ValveKeys.ValveReach}"));
            else
                yield return Choose(near) with
                {
                    Origin = row.Origin,
                };
        }
    }

    /// <exception cref="InputException">No valve at all could be put on the model.</exception>
    public void Report(Table table, string file, int valveCount)
    {
        if (valveCount == 0)
            throw new InputException(
                $"the layer gives no valve{skipped.Reasons}. The model covers {map.Extent}.",
                file
            );
        skipped.Report(table);
        if (moves.Count == 0)
            return;
        moves.Sort();
        string message =
            Invariant(
                $"put {Numbers.Count(moves.Count, "valve")} on the nearest link within {reach:0.##} m, at its nearer end. "
            )
            + Invariant(
                $"Half of them moved by {moves[(moves.Count - 1) / 2]:N0} m or less, and the farthest by {moves[^1]:N0} m."
            );
        if (doubtful > 0)
            message += Invariant(
                $" Where three or more links were equally near, the narrowest was taken ({doubtful:N0})."
            );
        if (doubled > 0)
            message += Invariant($" Those that came to an end with a valve already add nothing ({doubled:N0}).");
        table.Warn(line: 0, message);
    }

    private IEnumerable<Link> LinksAround(GeoPoint place)
    {
        double north = reach / MetresPerDegree;
        double east = north / Math.Cos(double.DegreesToRadians(place.Lat));
        // The model may count its longitudes past 180°.
        double lon = map.Extent.West + Math.IEEERemainder(place.Lon - map.Extent.West, 360);
        var box = new Envelope(lon - east, lon + east, place.Lat - north, place.Lat + north);
        return links.Query(box).Order().Select(index => network.Links[index]);
    }

    private Fit FitOf(GeoPoint place, Link link, string? node)
    {
        // In metres east and north of the valve.
        Coordinate Offset(MapPoint point)
        {
            var (east, north) = place.OffsetTo(new GeoPoint(point.X, point.Y));
            return new Coordinate(1000 * east, 1000 * north);
        }
        var points = Array.ConvertAll(map.RouteOf(link).Points, Offset);
        var valve = new Coordinate(0, 0);
        double nearest = double.PositiveInfinity;
        double fromStart = 0;
        double length = 0;
        for (int end = 1; end < points.Length; end++)
        {
            var leg = new LineSegment(points[end - 1], points[end]);
            var foot = leg.ClosestPoint(valve);
            if (foot.Distance(valve) < nearest)
            {
                nearest = foot.Distance(valve);
                fromStart = length + foot.Distance(leg.P0);
            }
            length += leg.Length;
        }
        bool isAtStart = node is null ? fromStart <= length / 2 : node == link.From;
        return isAtStart
            ? new Fit(link, link.From, nearest, fromStart)
            : new Fit(link, link.To, nearest, length - fromStart);
    }

    /// <summary>A valve that is drawn on a node is as near to all its links. Utilities valve the branches off a main, so the narrowest is taken.</summary>
    private IsolationValve Choose(List<Fit> near)
    {
        double nearest = near.Min(fit => fit.OffMetres);
        var tied = near.FindAll(fit => fit.OffMetres <= nearest + TieMetres);
        if (tied.Count > 2)
            doubtful++;
        var chosen = tied.OrderBy(fit => taken.Contains((fit.Link.Id, fit.Node)))
            .ThenBy(fit => (fit.Link as Pipe)?.Diameter ?? double.MaxValue)
            .ThenBy(fit => fit.OffMetres)
            .First();
        if (!taken.Add((chosen.Link.Id, chosen.Node)))
            doubled++;
        moves.Add(chosen.AlongMetres);
        return new IsolationValve(chosen.Link.Id, chosen.Node);
    }

    /// <param name="Link">That may hold a valve.</param>
    /// <param name="Node">Its nearer end.</param>
    /// <param name="OffMetres">From the valve to the link.</param>
    /// <param name="AlongMetres">From there to that end.</param>
    private sealed record Fit(Link Link, string Node, double OffMetres, double AlongMetres);
}
