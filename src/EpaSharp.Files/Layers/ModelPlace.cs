using EpaSharp.Model;
using EpaSharp.Studies.Geography;
using NetTopologySuite.Geometries;

namespace EpaSharp.Files.Layers;

/// <summary>Where a model lies, by which a layer that names no coordinate system may be known to be in the model's.</summary>
/// <param name="Projection">The model's system.</param>
/// <param name="Box">Around its nodes and vertices, in its own coordinates.</param>
internal sealed record ModelPlace(Projection Projection, Envelope Box)
{
    /// <summary>Null if the model has no system or no coordinates.</summary>
    public static ModelPlace? Of(Network network, Projection? projection)
    {
        if (projection is null)
            return null;
        var box = new Envelope();
        var nodes = network.Nodes.Select(node => node.Position).OfType<MapPoint>();
        foreach (var point in nodes.Concat(network.Links.SelectMany(link => link.Vertices)))
            box.ExpandToInclude(point.X, point.Y);
        return box.IsNull ? null : new ModelPlace(projection, box);
    }
}
