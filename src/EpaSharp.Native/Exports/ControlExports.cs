using System.Numerics;
using System.Runtime.InteropServices;
using EpaSharp.Native.Operation;
using EpaSharp.Native.Projects;
using static EpaSharp.Native.Exports.Border;
using static EpaSharp.Native.Exports.Conversions;

namespace EpaSharp.Native.Exports;

/// <summary>Simple controls.</summary>
internal static unsafe class ControlExports
{
    [UnmanagedCallersOnly(EntryPoint = "EN_addcontrol")]
    private static int Add(nint handle, int type, int link, double setting, int node, double level, int* index) =>
        Call(handle, project =>
            Out(index) = Controls.Add(project, new ControlFields(type, link, setting, node, level))
        );

    [UnmanagedCallersOnly(EntryPoint = "ENaddcontrol")]
    private static int AddSingle(int type, int link, float setting, int node, float level, int* index) =>
        Call(Handles.Single, project =>
            Out(index) = Controls.Add(project, new ControlFields(type, link, setting, node, level))
        );

    [UnmanagedCallersOnly(EntryPoint = "EN_deletecontrol")]
    private static int Delete(nint handle, int index) => Call(handle, project => Controls.Delete(project, index));

    [UnmanagedCallersOnly(EntryPoint = "ENdeletecontrol")]
    private static int DeleteSingle(int index) => Call(Handles.Single, project => Controls.Delete(project, index));

    [UnmanagedCallersOnly(EntryPoint = "EN_getcontrol")]
    private static int Get(nint handle, int index, int* type, int* link, double* setting, int* node, double* level) =>
        Call(handle, project => PutControl(project, index, type, link, setting, node, level));

    [UnmanagedCallersOnly(EntryPoint = "ENgetcontrol")]
    private static int GetSingle(int index, int* type, int* link, float* setting, int* node, float* level) =>
        Call(Handles.Single, project => PutControl(project, index, type, link, setting, node, level));

    [UnmanagedCallersOnly(EntryPoint = "EN_setcontrol")]
    private static int Set(nint handle, int index, int type, int link, double setting, int node, double level) =>
        Call(handle, project => Controls.Set(project, index, new ControlFields(type, link, setting, node, level)));

    [UnmanagedCallersOnly(EntryPoint = "ENsetcontrol")]
    private static int SetSingle(int index, int type, int link, float setting, int node, float level) =>
        Call(Handles.Single, project =>
            Controls.Set(project, index, new ControlFields(type, link, setting, node, level))
        );

    [UnmanagedCallersOnly(EntryPoint = "EN_getcontrolenabled")]
    private static int GetEnabled(nint handle, int index, int* flag) =>
        Call(handle, project => Out(flag) = Controls.IsEnabled(project, index));

    [UnmanagedCallersOnly(EntryPoint = "ENgetcontrolenabled")]
    private static int GetEnabledSingle(int index, int* flag) =>
        Call(Handles.Single, project => Out(flag) = Controls.IsEnabled(project, index));

    [UnmanagedCallersOnly(EntryPoint = "EN_setcontrolenabled")]
    private static int SetEnabled(nint handle, int index, int flag) =>
        Call(handle, project => Controls.SetEnabled(project, index, flag));

    [UnmanagedCallersOnly(EntryPoint = "ENsetcontrolenabled")]
    private static int SetEnabledSingle(int index, int flag) =>
        Call(Handles.Single, project => Controls.SetEnabled(project, index, flag));

    private static void PutControl<T>(Project project, int index, int* type, int* link, T* setting, int* node, T* level)
        where T : unmanaged, INumberBase<T>
    {
        Zeroed(type);
        Zeroed(link);
        Zeroed(setting);
        Zeroed(node);
        Zeroed(level);
        var control = Controls.Get(project, index);
        Out(type) = control.Type;
        Out(link) = control.Link;
        PutReal(setting, control.Setting);
        Out(node) = control.Node;
        PutReal(level, control.Level);
    }
}
