using EpaSharp.Files.Maps;
using EpaSharp.Model;

namespace EpaSharp.Files.Pages;

/// <summary>A network as the page's script takes it: on a grid of whole numbers, with y downwards.</summary>
internal sealed class Drawing
{
    /// <summary>Along the longer side of the map.</summary>
    private const double GridSteps = 1e6;

    /// <summary>Keeps a network with no extent from dividing by zero.</summary>
    private const double MinExtent = 1e-12;

    /// <summary>Vertices beyond this many are thinned, evenly along each link.</summary>
    private const int MaxVertices = 150_000;

    private readonly double left;
    private readonly double top;
    private readonly double xScale;
    private readonly double scale;

    // A public constructor would have the serializer generated for the whole model too.
    private Drawing(NetworkMap map)
    {
        var model = map.Model;
        left = map.Places.Min(point => point.X);
        xScale = map.XScale;
        top = map.Places.Max(point => point.Y);
        double width = (map.Places.Max(point => point.X) - left) * map.XScale;
        double height = top - map.Places.Min(point => point.Y);
        scale = GridSteps / Math.Max(MinExtent, Math.Max(width, height));
        int stride = 1 + model.Links.Sum(link => link.Vertices.Length) / MaxVertices;
        int Across(MapPoint point) => (int)Math.Round(OnGrid(point).Across);
        int Down(MapPoint point) => (int)Math.Round(OnGrid(point).Down);
        int[] BendsOf(Link link)
        {
            if (map.IsAutomatic)
                return [];
            var kept = link.Vertices.Where((_, i) => i % stride == 0);
            return [.. kept.SelectMany(point => new[] { Across(point), Down(point) })];
        }

        X = Array.ConvertAll(map.Places, Across);
        Y = Array.ConvertAll(map.Places, Down);
        NodeIds = [.. model.Nodes.Select(node => node.Id)];
        NodeKinds = [.. model.Nodes.Select(NetworkMap.KindOf)];
        LinkIds = [.. model.Links.Select(link => link.Id)];
        LinkKinds = [.. model.Links.Select(NetworkMap.KindOf)];
        From = [.. model.Links.Select(link => model.NodeIndex(link.From))];
        To = [.. model.Links.Select(link => model.NodeIndex(link.To))];
        Bends = [.. model.Links.Select(BendsOf)];
        IsAutomatic = map.IsAutomatic;
        MetresPerStep = map.MetresPerUnit / scale;
    }

    public int[] X { get; }
    public int[] Y { get; }
    public string[] NodeIds { get; }
    public string[] NodeKinds { get; }
    public string[] LinkIds { get; }
    public string[] LinkKinds { get; }
    public int[] From { get; }
    public int[] To { get; }

    /// <summary>Each link's vertices, as x, y, x, y.</summary>
    public int[][] Bends { get; }

    public bool IsAutomatic { get; }

    /// <summary>Null if the coordinate system is not known.</summary>
    public double? MetresPerStep { get; }

    public static Drawing Of(NetworkMap map) => new(map);

    public (double Across, double Down) OnGrid(MapPoint point) =>
        ((point.X - left) * xScale * scale, (top - point.Y) * scale);
}
