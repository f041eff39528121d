using System.Text.Json.Nodes;
using EpaSharp.Model;
using EpaSharp.Studies.Geography;

namespace EpaSharp.Tests.Registers;

/// <summary>
/// A register drawn from a model as a surveyor might have: with pipes merged and split, every point moved by up to a metre, the
/// whole shifted, service lines branching off, and IDs of its own. It remembers which pipes each line came from.
/// </summary>
internal sealed class MadeRegister
{
    private const double ShareMerged = 0.4;
    private const double ShareSplit = 0.4;
    private const double ShareWithService = 0.3;
    private const double ServiceMetres = 12;

    private readonly Random random = new(1);
    private readonly JsonArray features = [];
    private readonly Projection projection;
    private readonly double shiftMetres;

    public MadeRegister(Network network, Projection projection, double shiftMetres)
    {
        this.projection = projection;
        this.shiftMetres = shiftMetres;
        var pipes = network.Links.OfType<Pipe>().ToList();
        var startingAt = pipes.ToLookup(pipe => pipe.From);
        var drawn = new HashSet<string>();
        foreach (var pipe in pipes.Where(pipe => drawn.Add(pipe.Id)))
        {
            var route = Route.Of(pipe, network);
            double diameter = network.Units.ToMillimetres(pipe.Diameter);
            var next = startingAt[pipe.To]
                .FirstOrDefault(each => each.Diameter == pipe.Diameter && !drawn.Contains(each.Id));
            double chance = random.NextDouble();
            if (next is not null && chance < ShareMerged)
            {
                drawn.Add(next.Id);
                Add([.. route.Points, .. Route.Of(next, network).Points[1..]], diameter, pipe.Id, next.Id);
            }
            else if (chance > 1 - ShareSplit)
            {
                double cut = 0.2 + 0.6 * random.NextDouble();
                Add([route.At(0), .. route.Between(0, cut), route.At(cut)], diameter, pipe.Id);
                Add([route.At(1), .. route.Between(cut, 1).Reverse(), route.At(cut)], diameter, pipe.Id);
            }
            else
                Add(route.Points, diameter, pipe.Id);
            if (route.Length > 0 && random.NextDouble() < ShareWithService)
                AddService(route);
        }
    }

    /// <summary>By a line's ID, the pipes that it was drawn from.</summary>
    public Dictionary<string, string[]> Truth { get; } = [];

    public string GeoJson =>
        new JsonObject { ["type"] = "FeatureCollection", ["features"] = features.DeepClone() }.ToJsonString();

    private void AddService(Route route)
    {
        var tap = route.At(0.5);
        var ahead = route.At(0.501);
        double scale = ServiceMetres / projection.MetresPerUnit / double.Hypot(ahead.X - tap.X, ahead.Y - tap.Y);
        Add([tap, new MapPoint(tap.X - scale * (ahead.Y - tap.Y), tap.Y + scale * (ahead.X - tap.X))], diameter: 25);
    }

    private void Add(MapPoint[] points, double diameter, params string[] pipes)
    {
        double Moved(double coordinate, double shareOfShift) =>
            coordinate + (shareOfShift * shiftMetres + 2 * random.NextDouble() - 1) / projection.MetresPerUnit;
        var places = points.Select(point => projection.Locate(new MapPoint(Moved(point.X, 0.8), Moved(point.Y, -0.6))));
        string id = Invariant($"WM{features.Count + 1}");
        Truth[id] = pipes;
        features.Add(
            new JsonObject
            {
                ["type"] = "Feature",
                ["properties"] = new JsonObject
                {
                    ["id"] = id,
                    ["material"] = "DIP",
                    ["diameter_mm"] = diameter,
                },
                ["geometry"] = new JsonObject
                {
                    ["type"] = "LineString",
                    ["coordinates"] = new JsonArray([.. places.Select(place => new JsonArray(place.Lon, place.Lat))]),
                },
            }
        );
    }
}
