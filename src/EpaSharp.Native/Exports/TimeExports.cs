using System.Runtime.InteropServices;
using EpaSharp.Native.Projects;
using EpaSharp.Native.Settings;
using static EpaSharp.Native.Exports.Border;
using static EpaSharp.Native.Exports.Conversions;

namespace EpaSharp.Native.Exports;

/// <summary>The duration, the time steps and the clocks.</summary>
internal static unsafe class TimeExports
{
    [UnmanagedCallersOnly(EntryPoint = "EN_gettimeparam")]
    private static int GetTime(nint handle, int parameter, CLong* value) =>
        Call(handle, project => Zeroed(value) = new CLong((nint)TimeSettings.Get(project, (TimeParameter)parameter)));

    [UnmanagedCallersOnly(EntryPoint = "ENgettimeparam")]
    private static int GetTimeSingle(int parameter, CLong* value) =>
        Call(Handles.Single, project =>
            Zeroed(value) = new CLong((nint)TimeSettings.Get(project, (TimeParameter)parameter))
        );

    [UnmanagedCallersOnly(EntryPoint = "EN_settimeparam")]
    private static int SetTime(nint handle, int parameter, CLong value) =>
        Call(handle, project => TimeSettings.Set(project, (TimeParameter)parameter, value.Value));

    [UnmanagedCallersOnly(EntryPoint = "ENsettimeparam")]
    private static int SetTimeSingle(int parameter, CLong value) =>
        Call(Handles.Single, project => TimeSettings.Set(project, (TimeParameter)parameter, value.Value));
}
