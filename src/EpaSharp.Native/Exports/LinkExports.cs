using System.Numerics;
using System.Runtime.InteropServices;
using EpaSharp.Hydraulics;
using EpaSharp.Native.Elements;
using EpaSharp.Native.Projects;
using static EpaSharp.Native.Exports.Border;
using static EpaSharp.Native.Exports.Conversions;

namespace EpaSharp.Native.Exports;

/// <summary>Links. Getting and setting a value are called by the million, so they make no closure.</summary>
internal static unsafe class LinkExports
{
    /// <summary>What EPANET leaves in the place of a type that it cannot give.</summary>
    private const int NoKind = -1;

    [UnmanagedCallersOnly(EntryPoint = "EN_addlink")]
    private static int AddLinkExport(nint handle, byte* id, int kind, byte* from, byte* to, int* index) =>
        AddLink(handle, id, kind, from, to, index);

    [UnmanagedCallersOnly(EntryPoint = "ENaddlink")]
    private static int AddLinkTwin(byte* id, int kind, byte* from, byte* to, int* index) =>
        AddLink(Handles.Single, id, kind, from, to, index);

    private static int AddLink(nint handle, byte* id, int kind, byte* from, byte* to, int* index) =>
        Call(handle, project =>
            Zeroed(index) = LinkList.Add(
                project,
                Border.Text(project, id),
                kind,
                Border.Text(project, from),
                Border.Text(project, to)
            )
        );

    [UnmanagedCallersOnly(EntryPoint = "EN_deletelink")]
    private static int DeleteLinkExport(nint handle, int index, Dependents dependents) =>
        DeleteLink(handle, index, dependents);

    [UnmanagedCallersOnly(EntryPoint = "ENdeletelink")]
    private static int DeleteLinkTwin(int index, Dependents dependents) =>
        DeleteLink(Handles.Single, index, dependents);

    private static int DeleteLink(nint handle, int index, Dependents dependents) =>
        Call(handle, project => LinkList.Delete(project, index, dependents));

    [UnmanagedCallersOnly(EntryPoint = "EN_getlinkindex")]
    private static int GetLinkIndexExport(nint handle, byte* id, int* index) => GetLinkIndex(handle, id, index);

    [UnmanagedCallersOnly(EntryPoint = "ENgetlinkindex")]
    private static int GetLinkIndexTwin(byte* id, int* index) => GetLinkIndex(Handles.Single, id, index);

    private static int GetLinkIndex(nint handle, byte* id, int* index) =>
        Call(handle, project => Zeroed(index) = LinkList.IndexOf(project, Border.Text(project, id)));

    [UnmanagedCallersOnly(EntryPoint = "EN_getlinkid")]
    private static int GetLinkIdExport(nint handle, int index, byte* id) => GetLinkId(handle, index, id);

    [UnmanagedCallersOnly(EntryPoint = "ENgetlinkid")]
    private static int GetLinkIdTwin(int index, byte* id) => GetLinkId(Handles.Single, index, id);

    private static int GetLinkId(nint handle, int index, byte* id) =>
        Call(handle, project => PutFoundId(project, id, () => LinkList.At(project, index).Id));

    [UnmanagedCallersOnly(EntryPoint = "EN_setlinkid")]
    private static int SetLinkIdExport(nint handle, int index, byte* id) => SetLinkId(handle, index, id);

    [UnmanagedCallersOnly(EntryPoint = "ENsetlinkid")]
    private static int SetLinkIdTwin(int index, byte* id) => SetLinkId(Handles.Single, index, id);

    private static int SetLinkId(nint handle, int index, byte* id) =>
        Call(handle, project => LinkList.Rename(project, index, Border.Text(project, id)));

    [UnmanagedCallersOnly(EntryPoint = "EN_getlinktype")]
    private static int GetLinkTypeExport(nint handle, int index, int* kind) => GetLinkType(handle, index, kind);

    [UnmanagedCallersOnly(EntryPoint = "ENgetlinktype")]
    private static int GetLinkTypeTwin(int index, int* kind) => GetLinkType(Handles.Single, index, kind);

    private static int GetLinkType(nint handle, int index, int* kind) => Call(handle, project =>
        {
            Out(kind) = NoKind;
            *kind = (int)LinkKinds.Of(LinkList.At(project, index));
        });

    [UnmanagedCallersOnly(EntryPoint = "EN_setlinktype")]
    private static int SetLinkTypeExport(nint handle, int* index, int kind, Dependents dependents) =>
        SetLinkType(handle, index, kind, dependents);

    [UnmanagedCallersOnly(EntryPoint = "ENsetlinktype")]
    private static int SetLinkTypeTwin(int* index, int kind, Dependents dependents) =>
        SetLinkType(Handles.Single, index, kind, dependents);

    private static int SetLinkType(nint handle, int* index, int kind, Dependents dependents) =>
        Call(handle, project => Out(index) = LinkList.SetKind(project, Out(index), kind, dependents));

    [UnmanagedCallersOnly(EntryPoint = "EN_getlinknodes")]
    private static int GetLinkNodesExport(nint handle, int index, int* from, int* to) =>
        GetLinkNodes(handle, index, from, to);

    [UnmanagedCallersOnly(EntryPoint = "ENgetlinknodes")]
    private static int GetLinkNodesTwin(int index, int* from, int* to) => GetLinkNodes(Handles.Single, index, from, to);

    private static int GetLinkNodes(nint handle, int index, int* from, int* to) => Call(handle, project =>
        {
            Out(from) = 0;
            Out(to) = 0;
            var link = LinkList.At(project, index);
            *from = project.Editor.NodeIndex(link.From);
            *to = project.Editor.NodeIndex(link.To);
        });

    [UnmanagedCallersOnly(EntryPoint = "EN_setlinknodes")]
    private static int SetLinkNodesExport(nint handle, int index, int from, int to) =>
        SetLinkNodes(handle, index, from, to);

    [UnmanagedCallersOnly(EntryPoint = "ENsetlinknodes")]
    private static int SetLinkNodesTwin(int index, int from, int to) => SetLinkNodes(Handles.Single, index, from, to);

    private static int SetLinkNodes(nint handle, int index, int from, int to) =>
        Call(handle, project => LinkList.SetEnds(project, index, from, to));

    [UnmanagedCallersOnly(EntryPoint = "EN_getlinkvalue")]
    private static int GetLinkValueExport(nint handle, int index, LinkProperty property, double* value) =>
        GetLinkValue(handle, index, property, value);

    [UnmanagedCallersOnly(EntryPoint = "ENgetlinkvalue")]
    private static int GetLinkValueTwin(int index, LinkProperty property, float* value) =>
        GetLinkValue(Handles.Single, index, property, value);

    private static int GetLinkValue<T>(nint handle, int index, LinkProperty property, T* value)
        where T : unmanaged, INumberBase<T>
    {
        try
        {
            Out(value) = T.Zero;
            *value = T.CreateTruncating(LinkValues.Get(Handles.Find(handle), index, property));
            return 0;
        }
        catch (Exception error)
        {
            return CodeOf(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "EN_getlinkvalues")]
    private static int GetLinkValuesExport(nint handle, LinkProperty property, double* values) =>
        GetLinkValues(handle, property, values);

    [UnmanagedCallersOnly(EntryPoint = "ENgetlinkvalues")]
    private static int GetLinkValuesTwin(LinkProperty property, float* values) =>
        GetLinkValues(Handles.Single, property, values);

    private static int GetLinkValues<T>(nint handle, LinkProperty property, T* values)
        where T : unmanaged, INumberBase<T>
    {
        try
        {
            var project = Handles.Find(handle);
            var places = Values(values, project.IsOpen ? project.Editor.Links.Count : 0);
            for (int k = 0; k < places.Length; k++)
            {
                places[k] = T.Zero;
                places[k] = T.CreateTruncating(LinkValues.Get(project, k + 1, property));
            }
            return 0;
        }
        catch (Exception error)
        {
            return CodeOf(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "EN_setlinkvalue")]
    private static int SetLinkValueExport(nint handle, int index, LinkProperty property, double value) =>
        SetLinkValue(handle, index, property, value);

    [UnmanagedCallersOnly(EntryPoint = "ENsetlinkvalue")]
    private static int SetLinkValueTwin(int index, LinkProperty property, float value) =>
        SetLinkValue(Handles.Single, index, property, value);

    private static int SetLinkValue(nint handle, int index, LinkProperty property, double value)
    {
        try
        {
            LinkValues.Set(Handles.Find(handle), index, property, value);
            return 0;
        }
        catch (Exception error)
        {
            return CodeOf(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "EN_setpipedata")]
    private static int SetPipeDataExport(
        nint handle,
        int index,
        double length,
        double diameter,
        double roughness,
        double minorLoss
    ) => SetPipeData(handle, index, length, diameter, roughness, minorLoss);

    [UnmanagedCallersOnly(EntryPoint = "ENsetpipedata")]
    private static int SetPipeDataTwin(int index, float length, float diameter, float roughness, float minorLoss) =>
        SetPipeData(Handles.Single, index, length, diameter, roughness, minorLoss);

    private static int SetPipeData(
        nint handle,
        int index,
        double length,
        double diameter,
        double roughness,
        double minorLoss
    ) => Call(handle, project => PipeValues.SetData(project, index, length, diameter, roughness, minorLoss));

    [UnmanagedCallersOnly(EntryPoint = "EN_getpumptype")]
    private static int GetPumpTypeExport(nint handle, int index, int* kind) => GetPumpType(handle, index, kind);

    [UnmanagedCallersOnly(EntryPoint = "ENgetpumptype")]
    private static int GetPumpTypeTwin(int index, int* kind) => GetPumpType(Handles.Single, index, kind);

    private static int GetPumpType(nint handle, int index, int* kind) => Call(handle, project =>
        {
            Out(kind) = NoKind;
            *kind = (int)PumpValues.GetKind(project, index);
        });

    [UnmanagedCallersOnly(EntryPoint = "EN_getheadcurveindex")]
    private static int GetHeadCurveExport(nint handle, int index, int* curve) => GetHeadCurve(handle, index, curve);

    [UnmanagedCallersOnly(EntryPoint = "ENgetheadcurveindex")]
    private static int GetHeadCurveTwin(int index, int* curve) => GetHeadCurve(Handles.Single, index, curve);

    private static int GetHeadCurve(nint handle, int index, int* curve) =>
        Call(handle, project => Zeroed(curve) = PumpValues.GetHeadCurve(project, index));

    [UnmanagedCallersOnly(EntryPoint = "EN_setheadcurveindex")]
    private static int SetHeadCurveExport(nint handle, int index, int curve) => SetHeadCurve(handle, index, curve);

    [UnmanagedCallersOnly(EntryPoint = "ENsetheadcurveindex")]
    private static int SetHeadCurveTwin(int index, int curve) => SetHeadCurve(Handles.Single, index, curve);

    private static int SetHeadCurve(nint handle, int index, int curve) =>
        Call(handle, project => LinkValues.Set(project, index, LinkProperty.PumpHeadCurve, curve));
}
