using System.Runtime.InteropServices;
using EpaSharp.Native.Files;
using static EpaSharp.Native.Exports.Border;

namespace EpaSharp.Native.Exports;

/// <summary>Making, opening, saving and closing projects.</summary>
internal static unsafe class ProjectExports
{
    /// <summary>What EPANET gives when it cannot make or delete a project.</summary>
    private const int NoProject = -1;

    [UnmanagedCallersOnly(EntryPoint = "EN_createproject")]
    private static int CreateProject(nint* handle) => Call(Handles.Single, _ => Out(handle) = Handles.Create());

    [UnmanagedCallersOnly(EntryPoint = "EN_deleteproject")]
    private static int DeleteProject(nint handle)
    {
        try
        {
            if (Handles.Remove(handle) is not { } project)
                return NoProject;
            ProjectFiles.Close(project);
            return 0;
        }
        catch (Exception error)
        {
            return CodeOf(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "EN_init")]
    private static int Init(nint handle, byte* report, byte* results, int flowUnits, int headLoss) =>
        InitOn(handle, report, results, flowUnits, headLoss);

    [UnmanagedCallersOnly(EntryPoint = "ENinit")]
    private static int InitSingle(byte* report, byte* results, int flowUnits, int headLoss) =>
        InitOn(Handles.Single, report, results, flowUnits, headLoss);

    [UnmanagedCallersOnly(EntryPoint = "EN_open")]
    private static int Open(nint handle, byte* model, byte* report, byte* results) =>
        OpenOn(handle, model, report, results, salvages: false);

    [UnmanagedCallersOnly(EntryPoint = "ENopen")]
    private static int OpenSingle(byte* model, byte* report, byte* results) =>
        OpenOn(Handles.Single, model, report, results, salvages: false);

    [UnmanagedCallersOnly(EntryPoint = "EN_openX")]
    private static int OpenX(nint handle, byte* model, byte* report, byte* results) =>
        OpenOn(handle, model, report, results, salvages: true);

    [UnmanagedCallersOnly(EntryPoint = "ENopenX")]
    private static int OpenXSingle(byte* model, byte* report, byte* results) =>
        OpenOn(Handles.Single, model, report, results, salvages: true);

    [UnmanagedCallersOnly(EntryPoint = "EN_saveinpfile")]
    private static int Save(nint handle, byte* path) => SaveOn(handle, path);

    [UnmanagedCallersOnly(EntryPoint = "ENsaveinpfile")]
    private static int SaveSingle(byte* path) => SaveOn(Handles.Single, path);

    [UnmanagedCallersOnly(EntryPoint = "EN_close")]
    private static int Close(nint handle) => Call(handle, ProjectFiles.Close);

    [UnmanagedCallersOnly(EntryPoint = "ENclose")]
    private static int CloseSingle() => Call(Handles.Single, ProjectFiles.Close);

    [UnmanagedCallersOnly(EntryPoint = "EN_runproject")]
    private static int Run(nint handle, byte* model, byte* report, byte* results, nint progress) =>
        RunOn(handle, model, report, results, progress);

    [UnmanagedCallersOnly(EntryPoint = "ENepanet")]
    private static int RunSingle(byte* model, byte* report, byte* results, nint progress) =>
        RunOn(Handles.Single, model, report, results, progress);

    private static int InitOn(nint handle, byte* report, byte* results, int flowUnits, int headLoss) =>
        Call(handle, project =>
            ProjectFiles.Init(project, Border.Path(report), Border.Path(results), flowUnits, headLoss)
        );

    private static int OpenOn(nint handle, byte* model, byte* report, byte* results, bool salvages) =>
        Call(handle, project =>
            ProjectFiles.Open(project, Border.Path(model), Border.Path(report), Border.Path(results), salvages)
        );

    private static int SaveOn(nint handle, byte* path) =>
        Call(handle, project => ProjectFiles.Save(project, Border.Path(path)));

    private static int RunOn(nint handle, byte* model, byte* report, byte* results, nint progress) =>
        CallForWarning(handle, project =>
            WholeRun.Run(
                project,
                Border.Path(model),
                Border.Path(report),
                Border.Path(results),
                Callbacks.ForProgress(progress, project)
            )
        );
}
