using System.Runtime.InteropServices;
using EpaSharp.Native.Elements;
using EpaSharp.Native.Projects;
using static EpaSharp.Native.Exports.Border;
using static EpaSharp.Native.Exports.Conversions;

namespace EpaSharp.Native.Exports;

/// <summary>Coordinates and vertices, which are doubles in the twins too.</summary>
internal static unsafe class GeometryExports
{
    [UnmanagedCallersOnly(EntryPoint = "EN_getcoord")]
    private static int GetPositionExport(nint handle, int index, double* x, double* y) =>
        GetPosition(handle, index, x, y);

    [UnmanagedCallersOnly(EntryPoint = "ENgetcoord")]
    private static int GetPositionTwin(int index, double* x, double* y) => GetPosition(Handles.Single, index, x, y);

    private static int GetPosition(nint handle, int index, double* x, double* y) =>
        Call(handle, project => (Out(x), Out(y)) = Geometry.GetPosition(project, index));

    [UnmanagedCallersOnly(EntryPoint = "EN_setcoord")]
    private static int SetPositionExport(nint handle, int index, double x, double y) =>
        SetPosition(handle, index, x, y);

    [UnmanagedCallersOnly(EntryPoint = "ENsetcoord")]
    private static int SetPositionTwin(int index, double x, double y) => SetPosition(Handles.Single, index, x, y);

    private static int SetPosition(nint handle, int index, double x, double y) =>
        Call(handle, project => Geometry.SetPosition(project, index, x, y));

    [UnmanagedCallersOnly(EntryPoint = "EN_getvertexcount")]
    private static int CountVerticesExport(nint handle, int index, int* count) => CountVertices(handle, index, count);

    [UnmanagedCallersOnly(EntryPoint = "ENgetvertexcount")]
    private static int CountVerticesTwin(int index, int* count) => CountVertices(Handles.Single, index, count);

    private static int CountVertices(nint handle, int index, int* count) =>
        Call(handle, project => Zeroed(count) = Geometry.CountVertices(project, index));

    [UnmanagedCallersOnly(EntryPoint = "EN_getvertex")]
    private static int GetVertexExport(nint handle, int index, int vertex, double* x, double* y) =>
        GetVertex(handle, index, vertex, x, y);

    [UnmanagedCallersOnly(EntryPoint = "ENgetvertex")]
    private static int GetVertexTwin(int index, int vertex, double* x, double* y) =>
        GetVertex(Handles.Single, index, vertex, x, y);

    private static int GetVertex(nint handle, int index, int vertex, double* x, double* y) => Call(handle, project =>
        {
            Out(x) = Arguments.Missing;
            Out(y) = Arguments.Missing;
            (*x, *y) = Geometry.GetVertex(project, index, vertex);
        });

    [UnmanagedCallersOnly(EntryPoint = "EN_setvertex")]
    private static int SetVertexExport(nint handle, int index, int vertex, double x, double y) =>
        SetVertex(handle, index, vertex, x, y);

    [UnmanagedCallersOnly(EntryPoint = "ENsetvertex")]
    private static int SetVertexTwin(int index, int vertex, double x, double y) =>
        SetVertex(Handles.Single, index, vertex, x, y);

    private static int SetVertex(nint handle, int index, int vertex, double x, double y) =>
        Call(handle, project => Geometry.SetVertex(project, index, vertex, x, y));

    [UnmanagedCallersOnly(EntryPoint = "EN_setvertices")]
    private static int SetVerticesExport(nint handle, int index, double* x, double* y, int count) =>
        SetVertices(handle, index, x, y, count);

    [UnmanagedCallersOnly(EntryPoint = "ENsetvertices")]
    private static int SetVerticesTwin(int index, double* x, double* y, int count) =>
        SetVertices(Handles.Single, index, x, y, count);

    private static int SetVertices(nint handle, int index, double* x, double* y, int count) =>
        Call(handle, project => Geometry.SetVertices(project, index, Values(x, count), Values(y, count)));
}
