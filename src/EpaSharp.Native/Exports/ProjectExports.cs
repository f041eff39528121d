using System.Runtime.InteropServices;
using EpaSharp.Inp;
using static EpaSharp.Native.Exports.Border;

namespace EpaSharp.Native.Exports;

/// <summary>Making, opening and closing projects.</summary>
internal static unsafe class ProjectExports
{
    [UnmanagedCallersOnly(EntryPoint = "EN_createproject")]
    private static int CreateProject(nint* handle) => Call(Handles.Single, _ => Out(handle) = Handles.Create());

    [UnmanagedCallersOnly(EntryPoint = "EN_deleteproject")]
    private static int DeleteProject(nint handle) => Handles.Remove(handle) is null ? -1 : 0;

    [UnmanagedCallersOnly(EntryPoint = "EN_open")]
    private static int Open(nint handle, byte* model, byte* report, byte* results) =>
        Call(handle, project => project.Open(InpFile.Read(Border.Path(model))));

    [UnmanagedCallersOnly(EntryPoint = "EN_close")]
    private static int Close(nint handle) => Call(handle, project => project.Close());
}
