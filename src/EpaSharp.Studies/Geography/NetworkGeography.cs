using EpaSharp.Model;
using EpaSharp.Text;

namespace EpaSharp.Studies.Geography;

/// <summary>Where on Earth a model's nodes and pipes lie.</summary>
internal sealed class NetworkGeography
{
    private readonly Network network;
    private readonly Projection projection;

    /// <param name="network">The model.</param>
    /// <param name="projection">Its coordinate system.</param>
    /// <param name="purpose">What needs the map, for messages.</param>
    /// <exception cref="InputException">The coordinate system or some coordinates are missing.</exception>
    public NetworkGeography(Network network, Projection? projection, string purpose)
    {
        List<string> unplaced = [.. network.Nodes.Where(node => node.Position is null).Select(node => node.Id)];
        if (unplaced.Count > 0)
            throw new InputException(
                $"{purpose} needs every node's coordinates, which are missing for "
                    + $"{Numbers.Count(unplaced.Count, "node")}: {Numbers.Few(unplaced)}.",
                network.SourcePath
            );
        this.network = network;
        this.projection = projection ?? throw NoSystem(purpose, network.SourcePath);
        Nodes = [.. network.Nodes.Select(node => Locate(node.Position!.Value))];
        Extent = Extent.Of(Nodes);
    }

    public GeoPoint[] Nodes { get; }

    public Extent Extent { get; }

    /// <summary>Of the coordinate system, and of where it puts the model.</summary>
    public List<string> Warnings => projection.WarningsAt(Nodes, "the model");

    /// <summary>A .prj beside the model is offered and not taken, since it may belong to another file of that name.</summary>
    public static InputException NoSystem(string purpose, string? modelPath)
    {
        string offer = PrjBeside(modelPath) is { } path
            ? $" If the one beside the model is its own, give `crs` {path}"
            : "";
        return new InputException(
            $"{purpose} needs the model's coordinate system: give `crs`, such as EPSG:4326, EPSG:32610 or a .prj file.{offer}"
        );
    }

    public GeoPoint Locate(MapPoint point) => projection.Locate(point, network.SourcePath);

    public GeoPoint Of(string node) => Nodes[network.NodeIndex(node)];

    /// <summary>A link's line in degrees, with its positions as shares of its length on the ground. It may run on past 180°.</summary>
    public Route RouteOf(Link link)
    {
        GeoPoint[] points = [Of(link.From), .. link.Vertices.Select(Locate), Of(link.To)];
        double lengthOfDegreeEast = Math.Cos(double.DegreesToRadians(points[0].Lat));
        var unbroken = Array.ConvertAll(points, point => new MapPoint(point.Near(points[0].Lon).Lon, point.Lat));
        return new Route(unbroken, lengthOfDegreeEast);
    }

    /// <summary>The one that has the model's name, or else the only one in its folder.</summary>
    private static string? PrjBeside(string? modelPath)
    {
        if (!File.Exists(modelPath))
            return null;
        string folder = Path.GetDirectoryName(modelPath) is { Length: > 0 } named ? named : ".";
        string[] files = Directory.GetFiles(
            folder,
            "*.prj",
            new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive }
        );
        string ownName = Path.GetFileName(Path.ChangeExtension(modelPath, ".prj"));
        string? own = Array.Find(files, file =>
            Path.GetFileName(file).Equals(ownName, StringComparison.OrdinalIgnoreCase)
        );
        return own ?? (files.Length == 1 ? files[0] : null);
    }
}
