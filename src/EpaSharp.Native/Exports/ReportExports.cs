using System.Runtime.InteropServices;
using EpaSharp.Native.Files;
using static EpaSharp.Native.Exports.Border;

namespace EpaSharp.Native.Exports;

/// <summary>The text report.</summary>
internal static unsafe class ReportExports
{
    [UnmanagedCallersOnly(EntryPoint = "EN_writeline")]
    private static int WriteLine(nint handle, byte* line) =>
        Call(handle, project => ReportCommands.WriteLine(project, Border.Text(project, line)));

    [UnmanagedCallersOnly(EntryPoint = "ENwriteline")]
    private static int WriteLineSingle(byte* line) =>
        Call(Handles.Single, project => ReportCommands.WriteLine(project, Border.Text(project, line)));

    [UnmanagedCallersOnly(EntryPoint = "EN_report")]
    private static int Report(nint handle) => Call(handle, ResultTables.Write);

    [UnmanagedCallersOnly(EntryPoint = "ENreport")]
    private static int ReportSingle() => Call(Handles.Single, ResultTables.Write);

    [UnmanagedCallersOnly(EntryPoint = "EN_copyreport")]
    private static int Copy(nint handle, byte* path) =>
        Call(handle, project => ReportCommands.Copy(project, Border.Path(path)));

    [UnmanagedCallersOnly(EntryPoint = "ENcopyreport")]
    private static int CopySingle(byte* path) =>
        Call(Handles.Single, project => ReportCommands.Copy(project, Border.Path(path)));

    [UnmanagedCallersOnly(EntryPoint = "EN_clearreport")]
    private static int Clear(nint handle) => Call(handle, ReportCommands.Clear);

    [UnmanagedCallersOnly(EntryPoint = "ENclearreport")]
    private static int ClearSingle() => Call(Handles.Single, ReportCommands.Clear);

    [UnmanagedCallersOnly(EntryPoint = "EN_resetreport")]
    private static int Reset(nint handle) => Call(handle, ReportCommands.Reset);

    [UnmanagedCallersOnly(EntryPoint = "ENresetreport")]
    private static int ResetSingle() => Call(Handles.Single, ReportCommands.Reset);

    [UnmanagedCallersOnly(EntryPoint = "EN_setreport")]
    private static int Set(nint handle, byte* line) =>
        Call(handle, project => ReportCommands.Set(project, Border.Text(project, line)));

    [UnmanagedCallersOnly(EntryPoint = "ENsetreport")]
    private static int SetSingle(byte* line) =>
        Call(Handles.Single, project => ReportCommands.Set(project, Border.Text(project, line)));

    [UnmanagedCallersOnly(EntryPoint = "EN_setstatusreport")]
    private static int SetStatus(nint handle, int level) =>
        Call(handle, project => ReportCommands.SetStatus(project, level));

    [UnmanagedCallersOnly(EntryPoint = "ENsetstatusreport")]
    private static int SetStatusSingle(int level) =>
        Call(Handles.Single, project => ReportCommands.SetStatus(project, level));

    [UnmanagedCallersOnly(EntryPoint = "EN_setreportcallback")]
    private static int SetCallback(nint handle, nint function) => Listen(handle, function);

    [UnmanagedCallersOnly(EntryPoint = "ENsetreportcallback")]
    private static int SetCallbackSingle(nint function) => Listen(Handles.Single, function);

    [UnmanagedCallersOnly(EntryPoint = "EN_setreportcallbackuserdata")]
    private static int SetUserData(nint handle, nint userData) =>
        Call(handle, project => project.Report.UserData = userData);

    [UnmanagedCallersOnly(EntryPoint = "ENsetreportcallbackuserdata")]
    private static int SetUserDataSingle(nint userData) =>
        Call(Handles.Single, project => project.Report.UserData = userData);

    private static int Listen(nint handle, nint function) =>
        Call(handle, project => project.Report.Pages.Listener = Callbacks.ForReport(function, handle, project));
}
