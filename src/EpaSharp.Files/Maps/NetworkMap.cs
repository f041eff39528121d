using EpaSharp.Model;
using EpaSharp.Studies.Geography;
using EpaSharp.Text;
using NetTopologySuite.Geometries;

namespace EpaSharp.Files.Maps;

/// <summary>Where to draw each node: at its coordinates, beside its neighbours if it has none, or in an automatic layout if most have none.</summary>
internal sealed class NetworkMap
{
    /// <summary>In the model's coordinates: the step over which the map's scale is measured.</summary>
    private const double ScaleStep = 1e-3;

    /// <exception cref="InputException">The coordinates do not fit their system.</exception>
    public NetworkMap(Network model, Projection? projection)
    {
        if (projection is { WorldWidth: { } worldWidth })
            model = Unwrapped(model, worldWidth);
        Model = model;
        Projection = projection;
        MapPoint[] given = [.. model.Nodes.Select(node => node.Position).OfType<MapPoint>()];
        int missing = model.Nodes.Length - given.Length;
        IsAutomatic = missing > given.Length || given.All(point => point == given[0]);
        if (IsAutomatic)
        {
            Places = AutomaticLayout.Of(model);
            Note =
                "Automatic layout: the model lacks coordinates, so the map shows how the network is connected and not where it lies.";
        }
        else if (missing > 0)
        {
            Places = FillIn(model, given[0]);
            Note = $"Drawn beside their neighbours, for want of coordinates: {Numbers.Count(missing, "node")}.";
        }
        else
        {
            Places = given;
        }
        if (projection is null)
            return;

        // A point that is not on Earth should be refused now, and not after a long study.
        foreach (var point in given.Concat(model.Links.SelectMany(link => link.Vertices)))
            projection.Locate(point, model.SourcePath);
        if (IsAutomatic)
            return;
        var middle = Mean(given);
        var centre = projection.Locate(middle);
        var oneStepSouth = projection.Locate(middle with { Y = middle.Y - ScaleStep });
        XScale = projection.IsDegrees ? Math.Cos(double.DegreesToRadians(centre.Lat)) : 1;
        MetresPerUnit = 1000 * centre.KilometresTo([oneStepSouth]) / ScaleStep;
    }

    public Network Model { get; }

    public Projection? Projection { get; }

    /// <summary>In the model's order of nodes.</summary>
    public MapPoint[] Places { get; }

    public bool IsAutomatic { get; }

    /// <summary>For the reader, if any place is made up.</summary>
    public string? Note { get; }

    /// <summary>A degree of longitude is shorter than one of latitude.</summary>
    public double XScale { get; } = 1;

    /// <summary>Null if the coordinate system is not known, or the layout is automatic.</summary>
    public double? MetresPerUnit { get; }

    public static string KindOf(Node node) =>
        node switch
        {
            Tank => "tank",
            Reservoir => "reservoir",
            _ => "junction",
        };

    public static string KindOf(Link link) =>
        link switch
        {
            Pump => "pump",
            Valve => "valve",
            _ => "pipe",
        };

    /// <summary>The box of the nodes in longitude and latitude, which may reach beyond 180°. It needs the coordinate system.</summary>
    public Envelope ExtentInDegrees()
    {
        var extent = new Envelope();
        double first = Projection!.Locate(Places[0]).Lon;
        foreach (var place in Places.Select(place => Projection.Locate(place)))
            extent.ExpandToInclude(first + Math.IEEERemainder(place.Lon - first, 360), place.Lat);
        return extent;
    }

    /// <summary>A model that lies across the edge of a world map, with its x running on past that edge.</summary>
    private static Network Unwrapped(Network model, double worldWidth)
    {
        double[] given =
        [
            .. model.Nodes.Select(node => node.Position).OfType<MapPoint>().Select(point => point.X),
            .. model.Links.SelectMany(link => link.Vertices).Select(point => point.X),
        ];
        double half = worldWidth / 2;
        if (given.Length == 0 || given.Max() - given.Min() <= half || given.Max(Math.Abs) > worldWidth)
            return model;

        // Longitudes from 0 to 360 are joined at 0, and others at 180, so that none passes 360.
        double edge = given.Min() >= 0 ? given.Min() : given.Max();
        double Near(double x) => x + worldWidth * Math.Round((edge - x) / worldWidth);
        if (given.Max(Near) - given.Min(Near) >= half)
            return model;
        MapPoint Moved(MapPoint point) => point with { X = Near(point.X) };
        return model with
        {
            Nodes =
            [
                .. model.Nodes.Select(node =>
                    node with
                    {
                        Position = node.Position is { } point ? Moved(point) : null,
                    }
                ),
            ],
            Links = [.. model.Links.Select(link => link with { Vertices = [.. link.Vertices.Select(Moved)] })],
        };
    }

    private static MapPoint Mean(MapPoint[] points) =>
        new(points.Average(point => point.X), points.Average(point => point.Y));

    /// <summary>Working outwards from the nodes that have a place, puts each other one amid those of its neighbours that have.</summary>
    private static MapPoint[] FillIn(Network model, MapPoint fallback)
    {
        var neighbours = AutomaticLayout.Neighbours(model);
        MapPoint?[] places = [.. model.Nodes.Select(node => node.Position)];
        var placed = new Queue<int>(Enumerable.Range(0, places.Length).Where(node => places[node] is not null));
        while (placed.TryDequeue(out int node))
        {
            foreach (var (next, _) in neighbours[node])
            {
                if (places[next] is not null)
                    continue;
                places[next] = Mean([.. neighbours[next].Select(each => places[each.Node]).OfType<MapPoint>()]);
                placed.Enqueue(next);
            }
        }
        return Array.ConvertAll(places, place => place ?? fallback);
    }
}
