using System.Numerics;
using System.Runtime.InteropServices;
using EpaSharp.Native.Elements;
using static EpaSharp.Native.Exports.Border;
using static EpaSharp.Native.Exports.Conversions;

namespace EpaSharp.Native.Exports;

/// <summary>The demands of junctions.</summary>
internal static unsafe class DemandExports
{
    [UnmanagedCallersOnly(EntryPoint = "EN_adddemand")]
    private static int AddDemandExport(nint handle, int node, double baseFlow, byte* pattern, byte* name) =>
        AddDemand(handle, node, baseFlow, pattern, name);

    [UnmanagedCallersOnly(EntryPoint = "ENadddemand")]
    private static int AddDemandTwin(int node, float baseFlow, byte* pattern, byte* name) =>
        AddDemand(Handles.Single, node, baseFlow, pattern, name);

    private static int AddDemand(nint handle, int node, double baseFlow, byte* pattern, byte* name) =>
        Call(handle, project =>
            Demands.Add(project, node, baseFlow, TextOrEmpty(project, pattern), TextOrEmpty(project, name))
        );

    [UnmanagedCallersOnly(EntryPoint = "EN_deletedemand")]
    private static int DeleteDemandExport(nint handle, int node, int demand) => DeleteDemand(handle, node, demand);

    [UnmanagedCallersOnly(EntryPoint = "ENdeletedemand")]
    private static int DeleteDemandTwin(int node, int demand) => DeleteDemand(Handles.Single, node, demand);

    private static int DeleteDemand(nint handle, int node, int demand) =>
        Call(handle, project => Demands.Delete(project, node, demand));

    [UnmanagedCallersOnly(EntryPoint = "EN_getdemandindex")]
    private static int GetDemandIndexExport(nint handle, int node, byte* name, int* demand) =>
        GetDemandIndex(handle, node, name, demand);

    [UnmanagedCallersOnly(EntryPoint = "ENgetdemandindex")]
    private static int GetDemandIndexTwin(int node, byte* name, int* demand) =>
        GetDemandIndex(Handles.Single, node, name, demand);

    private static int GetDemandIndex(nint handle, int node, byte* name, int* demand) =>
        Call(handle, project =>
            Zeroed(demand) = Demands.IndexOf(project, node, name is null ? null : Border.Text(project, name))
        );

    [UnmanagedCallersOnly(EntryPoint = "EN_getnumdemands")]
    private static int CountDemandsExport(nint handle, int node, int* count) => CountDemands(handle, node, count);

    [UnmanagedCallersOnly(EntryPoint = "ENgetnumdemands")]
    private static int CountDemandsTwin(int node, int* count) => CountDemands(Handles.Single, node, count);

    private static int CountDemands(nint handle, int node, int* count) =>
        Call(handle, project => Out(count) = Demands.Count(project, node));

    [UnmanagedCallersOnly(EntryPoint = "EN_getbasedemand")]
    private static int GetBaseDemandExport(nint handle, int node, int demand, double* baseFlow) =>
        GetBaseDemand(handle, node, demand, baseFlow);

    [UnmanagedCallersOnly(EntryPoint = "ENgetbasedemand")]
    private static int GetBaseDemandTwin(int node, int demand, float* baseFlow) =>
        GetBaseDemand(Handles.Single, node, demand, baseFlow);

    private static int GetBaseDemand<T>(nint handle, int node, int demand, T* baseFlow)
        where T : unmanaged, INumberBase<T> => Call(handle, project =>
        {
            Out(baseFlow) = T.Zero;
            *baseFlow = T.CreateTruncating(Demands.Get(project, node, demand).BaseFlow);
        });

    [UnmanagedCallersOnly(EntryPoint = "EN_setbasedemand")]
    private static int SetBaseDemandExport(nint handle, int node, int demand, double baseFlow) =>
        SetBaseDemand(handle, node, demand, baseFlow);

    [UnmanagedCallersOnly(EntryPoint = "ENsetbasedemand")]
    private static int SetBaseDemandTwin(int node, int demand, float baseFlow) =>
        SetBaseDemand(Handles.Single, node, demand, baseFlow);

    private static int SetBaseDemand(nint handle, int node, int demand, double baseFlow) =>
        Call(handle, project => Demands.SetBaseFlow(project, node, demand, baseFlow));

    [UnmanagedCallersOnly(EntryPoint = "EN_getdemandpattern")]
    private static int GetDemandPatternExport(nint handle, int node, int demand, int* pattern) =>
        GetDemandPattern(handle, node, demand, pattern);

    [UnmanagedCallersOnly(EntryPoint = "ENgetdemandpattern")]
    private static int GetDemandPatternTwin(int node, int demand, int* pattern) =>
        GetDemandPattern(Handles.Single, node, demand, pattern);

    private static int GetDemandPattern(nint handle, int node, int demand, int* pattern) =>
        Call(handle, project => Zeroed(pattern) = Demands.GetPattern(project, node, demand));

    [UnmanagedCallersOnly(EntryPoint = "EN_setdemandpattern")]
    private static int SetDemandPatternExport(nint handle, int node, int demand, int pattern) =>
        SetDemandPattern(handle, node, demand, pattern);

    [UnmanagedCallersOnly(EntryPoint = "ENsetdemandpattern")]
    private static int SetDemandPatternTwin(int node, int demand, int pattern) =>
        SetDemandPattern(Handles.Single, node, demand, pattern);

    private static int SetDemandPattern(nint handle, int node, int demand, int pattern) =>
        Call(handle, project => Demands.SetPattern(project, node, demand, pattern));

    [UnmanagedCallersOnly(EntryPoint = "EN_getdemandname")]
    private static int GetDemandNameExport(nint handle, int node, int demand, byte* name) =>
        GetDemandName(handle, node, demand, name);

    [UnmanagedCallersOnly(EntryPoint = "ENgetdemandname")]
    private static int GetDemandNameTwin(int node, int demand, byte* name) =>
        GetDemandName(Handles.Single, node, demand, name);

    private static int GetDemandName(nint handle, int node, int demand, byte* name) =>
        Call(handle, project => PutFoundId(project, name, () => Demands.GetName(project, node, demand)));

    [UnmanagedCallersOnly(EntryPoint = "EN_setdemandname")]
    private static int SetDemandNameExport(nint handle, int node, int demand, byte* name) =>
        SetDemandName(handle, node, demand, name);

    [UnmanagedCallersOnly(EntryPoint = "ENsetdemandname")]
    private static int SetDemandNameTwin(int node, int demand, byte* name) =>
        SetDemandName(Handles.Single, node, demand, name);

    private static int SetDemandName(nint handle, int node, int demand, byte* name) =>
        Call(handle, project => Demands.SetName(project, node, demand, TextOrEmpty(project, name)));
}
