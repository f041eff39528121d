using EpaSharp.Model;
using EpaSharp.Text;

namespace EpaSharp.Inp;

/// <summary>[COORDINATES], [VERTICES] and [TAGS]. A bad map line does not stop a run, as it does not in EPANET.</summary>
internal sealed class MapSections(NetworkDraft draft)
{
    private readonly Dictionary<int, List<MapPoint>> vertices = [];

    public void ReadCoordinates(InpLine line)
    {
        int index = draft.Nodes.Find(line.Text(0));
        if (ReadPoint(line, index, "node") is { } point) draft.Nodes[index] = draft.Nodes[index] with { Position = point };
    }

    public void ReadVertex(InpLine line)
    {
        int index = draft.Links.Find(line.Text(0));
        if (ReadPoint(line, index, "link") is not { } point) return;
        if (!vertices.TryGetValue(index, out var path)) vertices[index] = path = [];
        path.Add(point);
    }

    public void ReadTag(InpLine line)
    {
        if (!line.Needs(3, "NODE or LINK, ID, tag")) return;
        if (line.Is(0, "NODE"))
        {
            if (draft.Nodes.Require(line, 1) is >= 0 and var node) draft.Nodes[node] = draft.Nodes[node] with { Tag = line.Text(2) };
        }
        else if (line.Is(0, "LINK"))
        {
            if (draft.Links.Require(line, 1) is >= 0 and var link) draft.Links[link] = draft.Links[link] with { Tag = line.Text(2) };
        }
        else
        {
            line.Warning("a tag's line starts with NODE or LINK. This one is ignored.");
        }
    }

    public void Finish()
    {
        foreach (var (index, path) in vertices) draft.Links[index] = draft.Links[index] with { Vertices = [.. path] };
    }

    private static MapPoint? ReadPoint(InpLine line, int index, string kind)
    {
        if (index >= 0 && Numbers.TryParse(line[1], out double x) && Numbers.TryParse(line[2], out double y)) return new(x, y);
        line.Warning(index < 0
            ? $"the map names the {kind} \"{line.Text(0)}\", which is not defined. The line is ignored."
            : $"the map line of {kind} {line.Text(0)} needs two numbers, X and Y. It is ignored.");
        return null;
    }
}
