using System.Numerics;
using System.Runtime.InteropServices;
using EpaSharp.Model;
using EpaSharp.Native.Elements;
using EpaSharp.Native.Projects;
using static EpaSharp.Native.Exports.Border;
using static EpaSharp.Native.Exports.Conversions;

namespace EpaSharp.Native.Exports;

/// <summary>Nodes. Getting and setting a value are called by the million, so they make no closure.</summary>
internal static unsafe class NodeExports
{
    /// <summary>What EPANET leaves in the place of a type that it cannot give.</summary>
    private const int NoKind = -1;

    [UnmanagedCallersOnly(EntryPoint = "EN_addnode")]
    private static int AddNodeExport(nint handle, byte* id, NodeKind kind, int* index) =>
        AddNode(handle, id, kind, index);

    [UnmanagedCallersOnly(EntryPoint = "ENaddnode")]
    private static int AddNodeTwin(byte* id, NodeKind kind, int* index) => AddNode(Handles.Single, id, kind, index);

    private static int AddNode(nint handle, byte* id, NodeKind kind, int* index) =>
        Call(handle, project => Zeroed(index) = NodeList.Add(project, Border.Text(project, id), kind));

    [UnmanagedCallersOnly(EntryPoint = "EN_deletenode")]
    private static int DeleteNodeExport(nint handle, int index, Dependents dependents) =>
        DeleteNode(handle, index, dependents);

    [UnmanagedCallersOnly(EntryPoint = "ENdeletenode")]
    private static int DeleteNodeTwin(int index, Dependents dependents) =>
        DeleteNode(Handles.Single, index, dependents);

    private static int DeleteNode(nint handle, int index, Dependents dependents) =>
        Call(handle, project => NodeList.Delete(project, index, dependents));

    [UnmanagedCallersOnly(EntryPoint = "EN_getnodeindex")]
    private static int GetNodeIndexExport(nint handle, byte* id, int* index) => GetNodeIndex(handle, id, index);

    [UnmanagedCallersOnly(EntryPoint = "ENgetnodeindex")]
    private static int GetNodeIndexTwin(byte* id, int* index) => GetNodeIndex(Handles.Single, id, index);

    private static int GetNodeIndex(nint handle, byte* id, int* index) =>
        Call(handle, project => Zeroed(index) = NodeList.IndexOf(project, Border.Text(project, id)));

    [UnmanagedCallersOnly(EntryPoint = "EN_getnodeid")]
    private static int GetNodeIdExport(nint handle, int index, byte* id) => GetNodeId(handle, index, id);

    [UnmanagedCallersOnly(EntryPoint = "ENgetnodeid")]
    private static int GetNodeIdTwin(int index, byte* id) => GetNodeId(Handles.Single, index, id);

    private static int GetNodeId(nint handle, int index, byte* id) =>
        Call(handle, project => PutFoundId(project, id, () => NodeList.At(project, index).Id));

    [UnmanagedCallersOnly(EntryPoint = "EN_setnodeid")]
    private static int SetNodeIdExport(nint handle, int index, byte* id) => SetNodeId(handle, index, id);

    [UnmanagedCallersOnly(EntryPoint = "ENsetnodeid")]
    private static int SetNodeIdTwin(int index, byte* id) => SetNodeId(Handles.Single, index, id);

    private static int SetNodeId(nint handle, int index, byte* id) =>
        Call(handle, project => NodeList.Rename(project, index, Border.Text(project, id)));

    [UnmanagedCallersOnly(EntryPoint = "EN_getnodetype")]
    private static int GetNodeTypeExport(nint handle, int index, int* kind) => GetNodeType(handle, index, kind);

    [UnmanagedCallersOnly(EntryPoint = "ENgetnodetype")]
    private static int GetNodeTypeTwin(int index, int* kind) => GetNodeType(Handles.Single, index, kind);

    private static int GetNodeType(nint handle, int index, int* kind) => Call(handle, project =>
        {
            Out(kind) = NoKind;
            *kind = (int)NodeList.KindOf(NodeList.At(project, index));
        });

    [UnmanagedCallersOnly(EntryPoint = "EN_getnodevalue")]
    private static int GetNodeValueExport(nint handle, int index, NodeProperty property, double* value) =>
        GetNodeValue(handle, index, property, value);

    [UnmanagedCallersOnly(EntryPoint = "ENgetnodevalue")]
    private static int GetNodeValueTwin(int index, NodeProperty property, float* value) =>
        GetNodeValue(Handles.Single, index, property, value);

    private static int GetNodeValue<T>(nint handle, int index, NodeProperty property, T* value)
        where T : unmanaged, INumberBase<T>
    {
        try
        {
            Out(value) = T.Zero;
            *value = T.CreateTruncating(NodeValues.Get(Handles.Find(handle), index, property));
            return 0;
        }
        catch (Exception error)
        {
            return CodeOf(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "EN_getnodevalues")]
    private static int GetNodeValuesExport(nint handle, NodeProperty property, double* values) =>
        GetNodeValues(handle, property, values);

    [UnmanagedCallersOnly(EntryPoint = "ENgetnodevalues")]
    private static int GetNodeValuesTwin(NodeProperty property, float* values) =>
        GetNodeValues(Handles.Single, property, values);

    private static int GetNodeValues<T>(nint handle, NodeProperty property, T* values)
        where T : unmanaged, INumberBase<T>
    {
        try
        {
            var project = Handles.Find(handle);
            var places = Values(values, project.IsOpen ? project.Editor.Nodes.Count : 0);
            for (int i = 0; i < places.Length; i++)
            {
                places[i] = T.Zero;
                places[i] = T.CreateTruncating(NodeValues.Get(project, i + 1, property));
            }
            return 0;
        }
        catch (Exception error)
        {
            return CodeOf(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "EN_setnodevalue")]
    private static int SetNodeValueExport(nint handle, int index, NodeProperty property, double value) =>
        SetNodeValue(handle, index, property, value);

    [UnmanagedCallersOnly(EntryPoint = "ENsetnodevalue")]
    private static int SetNodeValueTwin(int index, NodeProperty property, float value) =>
        SetNodeValue(Handles.Single, index, property, value);

    private static int SetNodeValue(nint handle, int index, NodeProperty property, double value)
    {
        try
        {
            NodeValues.Set(Handles.Find(handle), index, property, value);
            return 0;
        }
        catch (Exception error)
        {
            return CodeOf(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "EN_setjuncdata")]
    private static int SetJunctionDataExport(nint handle, int index, double elevation, double demand, byte* pattern) =>
        SetJunctionData(handle, index, elevation, demand, pattern);

    [UnmanagedCallersOnly(EntryPoint = "ENsetjuncdata")]
    private static int SetJunctionDataTwin(int index, float elevation, float demand, byte* pattern) =>
        SetJunctionData(Handles.Single, index, elevation, demand, pattern);

    private static int SetJunctionData(nint handle, int index, double elevation, double demand, byte* pattern) =>
        Call(handle, project =>
            Demands.SetJunctionData(project, index, elevation, demand, TextOrEmpty(project, pattern))
        );

    [UnmanagedCallersOnly(EntryPoint = "EN_settankdata")]
    private static int SetTankDataExport(
        nint handle,
        int index,
        double elevation,
        double level,
        double minLevel,
        double maxLevel,
        double diameter,
        double minVolume,
        byte* curve
    ) => SetTankData(handle, index, elevation, level, minLevel, maxLevel, diameter, minVolume, curve);

    [UnmanagedCallersOnly(EntryPoint = "ENsettankdata")]
    private static int SetTankDataTwin(
        int index,
        float elevation,
        float level,
        float minLevel,
        float maxLevel,
        float diameter,
        float minVolume,
        byte* curve
    ) => SetTankData(Handles.Single, index, elevation, level, minLevel, maxLevel, diameter, minVolume, curve);

    private static int SetTankData(
        nint handle,
        int index,
        double elevation,
        double level,
        double minLevel,
        double maxLevel,
        double diameter,
        double minVolume,
        byte* curve
    ) => Call(handle, project =>
        {
            var given = new Tank("", elevation, level, minLevel, maxLevel, diameter)
            {
                MinVolume = minVolume,
                VolumeCurve = TextOrEmpty(project, curve),
            };
            TankValues.SetData(project, index, given);
        });
}
