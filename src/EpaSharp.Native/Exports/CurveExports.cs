using System.Numerics;
using System.Runtime.InteropServices;
using EpaSharp.Native.Operation;
using EpaSharp.Native.Projects;
using static EpaSharp.Native.Exports.Border;
using static EpaSharp.Native.Exports.Conversions;

namespace EpaSharp.Native.Exports;

/// <summary>Curves.</summary>
internal static unsafe class CurveExports
{
    [UnmanagedCallersOnly(EntryPoint = "EN_addcurve")]
    private static int Add(nint handle, byte* id) =>
        Call(handle, project => Curves.Add(project, Border.Text(project, id)));

    [UnmanagedCallersOnly(EntryPoint = "ENaddcurve")]
    private static int AddSingle(byte* id) =>
        Call(Handles.Single, project => Curves.Add(project, Border.Text(project, id)));

    [UnmanagedCallersOnly(EntryPoint = "EN_deletecurve")]
    private static int Delete(nint handle, int index) => Call(handle, project => Curves.Delete(project, index));

    [UnmanagedCallersOnly(EntryPoint = "ENdeletecurve")]
    private static int DeleteSingle(int index) => Call(Handles.Single, project => Curves.Delete(project, index));

    [UnmanagedCallersOnly(EntryPoint = "EN_getcurveindex")]
    private static int GetIndex(nint handle, byte* id, int* index) =>
        Call(handle, project => Zeroed(index) = Curves.IndexOf(project, Border.Text(project, id)));

    [UnmanagedCallersOnly(EntryPoint = "ENgetcurveindex")]
    private static int GetIndexSingle(byte* id, int* index) =>
        Call(Handles.Single, project => Zeroed(index) = Curves.IndexOf(project, Border.Text(project, id)));

    [UnmanagedCallersOnly(EntryPoint = "EN_getcurveid")]
    private static int GetId(nint handle, int index, byte* id) =>
        Call(handle, project => PutFoundId(project, id, () => Curves.At(project, index).Id));

    [UnmanagedCallersOnly(EntryPoint = "ENgetcurveid")]
    private static int GetIdSingle(int index, byte* id) =>
        Call(Handles.Single, project => PutFoundId(project, id, () => Curves.At(project, index).Id));

    [UnmanagedCallersOnly(EntryPoint = "EN_setcurveid")]
    private static int SetId(nint handle, int index, byte* id) =>
        Call(handle, project => Curves.Rename(project, index, Border.Text(project, id)));

    [UnmanagedCallersOnly(EntryPoint = "ENsetcurveid")]
    private static int SetIdSingle(int index, byte* id) =>
        Call(Handles.Single, project => Curves.Rename(project, index, Border.Text(project, id)));

    [UnmanagedCallersOnly(EntryPoint = "EN_getcurvelen")]
    private static int GetLength(nint handle, int index, int* length) =>
        Call(handle, project => Out(length) = Curves.At(project, index).Points.Length);

    [UnmanagedCallersOnly(EntryPoint = "ENgetcurvelen")]
    private static int GetLengthSingle(int index, int* length) =>
        Call(Handles.Single, project => Out(length) = Curves.At(project, index).Points.Length);

    [UnmanagedCallersOnly(EntryPoint = "EN_getcurvetype")]
    private static int GetCurveType(nint handle, int index, int* type) =>
        Call(handle, project => Out(type) = Curves.TypeOf(project, index));

    [UnmanagedCallersOnly(EntryPoint = "ENgetcurvetype")]
    private static int GetCurveTypeSingle(int index, int* type) =>
        Call(Handles.Single, project => Out(type) = Curves.TypeOf(project, index));

    [UnmanagedCallersOnly(EntryPoint = "EN_setcurvetype")]
    private static int SetCurveType(nint handle, int index, int type) =>
        Call(handle, project => Curves.SetType(project, index, type));

    [UnmanagedCallersOnly(EntryPoint = "ENsetcurvetype")]
    private static int SetCurveTypeSingle(int index, int type) =>
        Call(Handles.Single, project => Curves.SetType(project, index, type));

    [UnmanagedCallersOnly(EntryPoint = "EN_getcurvevalue")]
    private static int GetPoint(nint handle, int index, int point, double* x, double* y) =>
        Call(handle, project => PutPoint(project, index, point, x, y));

    [UnmanagedCallersOnly(EntryPoint = "ENgetcurvevalue")]
    private static int GetPointSingle(int index, int point, float* x, float* y) =>
        Call(Handles.Single, project => PutPoint(project, index, point, x, y));

    [UnmanagedCallersOnly(EntryPoint = "EN_setcurvevalue")]
    private static int SetPoint(nint handle, int index, int point, double x, double y) =>
        Call(handle, project => Curves.SetPoint(project, index, point, x, y));

    [UnmanagedCallersOnly(EntryPoint = "ENsetcurvevalue")]
    private static int SetPointSingle(int index, int point, float x, float y) =>
        Call(Handles.Single, project => Curves.SetPoint(project, index, point, x, y));

    [UnmanagedCallersOnly(EntryPoint = "EN_getcurve")]
    private static int Get(nint handle, int index, byte* id, int* count, double* x, double* y) =>
        Call(handle, project => PutCurve(project, index, id, count, x, y));

    [UnmanagedCallersOnly(EntryPoint = "ENgetcurve")]
    private static int GetSingle(int index, byte* id, int* count, float* x, float* y) =>
        Call(Handles.Single, project => PutCurve(project, index, id, count, x, y));

    [UnmanagedCallersOnly(EntryPoint = "EN_setcurve")]
    private static int Set(nint handle, int index, double* x, double* y, int count) =>
        Call(handle, project => Curves.SetPoints(project, index, Doubles(x, count), Doubles(y, count)));

    [UnmanagedCallersOnly(EntryPoint = "ENsetcurve")]
    private static int SetSingle(int index, float* x, float* y, int count) =>
        Call(Handles.Single, project => Curves.SetPoints(project, index, Doubles(x, count), Doubles(y, count)));

    private static void PutPoint<T>(Project project, int index, int point, T* x, T* y)
        where T : unmanaged, INumberBase<T>
    {
        Zeroed(x);
        Zeroed(y);
        var found = Curves.Point(project, index, point);
        PutReal(x, found.X);
        PutReal(y, found.Y);
    }

    private static void PutCurve<T>(Project project, int index, byte* id, int* count, T* x, T* y)
        where T : unmanaged, INumberBase<T>
    {
        var curve = Curves.At(project, index);
        if (x is null || y is null)
            throw Curves.NoArray();
        PutText(project, id, curve.Id, MaxId);
        Out(count) = curve.Points.Length;
        for (int i = 0; i < curve.Points.Length; i++)
        {
            PutReal(x + i, curve.Points[i].X);
            PutReal(y + i, curve.Points[i].Y);
        }
    }
}
