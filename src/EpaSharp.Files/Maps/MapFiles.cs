using EpaSharp.Files.Folders;
using EpaSharp.Model;

namespace EpaSharp.Files.Maps;

/// <summary>Writes results for a GIS: the nodes and the links as GeoJSON, and every layer in one GeoPackage.</summary>
internal static class MapFiles
{
    private const string NodesName = "nodes.geojson";
    private const string LinksName = "pipes.geojson";

    public static readonly string[] Names = [NodesName, LinksName, GeoPackage.FileName];

    /// <param name="folder">Where they go.</param>
    /// <param name="map">The network.</param>
    /// <param name="ofNodes">By position in the model.</param>
    /// <param name="ofLinks">Likewise.</param>
    /// <param name="others">Further layers, which only the GeoPackage has.</param>
    public static void Write(
        ResultFolder folder,
        NetworkMap map,
        IReadOnlyList<Property> ofNodes,
        IReadOnlyList<Property> ofLinks,
        params ResultLayer[] others
    )
    {
        var model = map.Model;
        var nodeIds = new Property("id", Texts: [.. model.Nodes.Select(node => node.Id)]);
        var nodeKinds = new Property("kind", Texts: [.. model.Nodes.Select(NetworkMap.KindOf)]);
        var nodes = ResultLayer.OfPoints(
            "nodes",
            map,
            model.Nodes.Select(node => node.Position),
            [nodeIds, nodeKinds, .. ofNodes]
        );
        var linkIds = new Property("id", Texts: [.. model.Links.Select(link => link.Id)]);
        var linkKinds = new Property("kind", Texts: [.. model.Links.Select(NetworkMap.KindOf)]);
        var links = ResultLayer.OfLines(
            "links",
            map,
            model.Links.Select(link => RouteOf(link, model)),
            [linkIds, linkKinds, .. ofLinks]
        );

        // The database is built in memory, while the other files go to the disk.
        var package = Task.Run(() => GeoPackage.Build([nodes, links, .. others]));
        GeoJson.Write(folder.Claim(NodesName), nodes);
        GeoJson.Write(folder.Claim(LinksName), links);
        GeoPackage.Write(folder, package.GetAwaiter().GetResult);
    }

    /// <summary>Null if the model does not say where it is.</summary>
    private static MapPoint[]? RouteOf(Link link, Network model)
    {
        if (model.GetNode(link.From).Position is not { } from || model.GetNode(link.To).Position is not { } to)
            return null;
        return [from, .. link.Vertices, to];
    }
}
