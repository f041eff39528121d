using EpaSharp.Model;
using EpaSharp.Native.Projects;
using EpaSharp.Validation;

namespace EpaSharp.Native.Elements;

/// <summary>The coordinates of nodes and the vertices of links.</summary>
internal static class Geometry
{
    public static MapPoint GetPosition(Project project, int index) =>
        project.Editor.Nodes[project.NodePosition(index)].Position
        ?? throw new ToolkitException(EpanetError.NoCoordinates);

    public static void SetPosition(Project project, int index, double x, double y)
    {
        int position = project.NodePosition(index);
        Arguments.RequireFinite(x, y);
        MapPoint? point = x == Arguments.Missing || y == Arguments.Missing ? null : new MapPoint(x, y);
        project.Editor.Nodes[position] = project.Editor.Nodes[position] with { Position = point };
    }

    public static int CountVertices(Project project, int index) => LinkList.At(project, index).Vertices.Length;

    public static MapPoint GetVertex(Project project, int index, int vertex)
    {
        var vertices = LinkList.At(project, index).Vertices;
        return vertices[Project.Position(vertex, vertices.Length, EpanetError.UndefinedVertex)];
    }

    public static void SetVertex(Project project, int index, int vertex, double x, double y)
    {
        int position = project.LinkPosition(index);
        var link = project.Editor.Links[position];
        int place = Project.Position(vertex, link.Vertices.Length, EpanetError.UndefinedVertex);
        Arguments.RequireFinite(x, y);
        project.Editor.Links[position] = link with { Vertices = link.Vertices.SetItem(place, new MapPoint(x, y)) };
    }

    public static void SetVertices(Project project, int index, ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        int position = project.LinkPosition(index);
        Arguments.RequireFinite(x);
        Arguments.RequireFinite(y);
        var vertices = new MapPoint[x.Length];
        for (int i = 0; i < vertices.Length; i++)
            vertices[i] = new MapPoint(x[i], y[i]);
        project.Editor.Links[position] = project.Editor.Links[position] with { Vertices = [.. vertices] };
    }
}
