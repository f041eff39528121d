using System.Runtime.InteropServices;
using EpaSharp.Native.Runs;
using static EpaSharp.Native.Exports.Border;

namespace EpaSharp.Native.Exports;

/// <summary>Solving and stepping the hydraulics, and their files. The calls of an optimizer's loop allocate nothing here.</summary>
internal static unsafe class HydraulicExports
{
    [UnmanagedCallersOnly(EntryPoint = "EN_solveH")]
    private static int Solve(nint handle) => CallForWarning(handle, HydraulicRuns.Solve);

    [UnmanagedCallersOnly(EntryPoint = "ENsolveH")]
    private static int SolveSingle() => CallForWarning(Handles.Single, HydraulicRuns.Solve);

    [UnmanagedCallersOnly(EntryPoint = "EN_saveH")]
    private static int SaveResults(nint handle) => Call(handle, QualityRuns.SaveHydraulics);

    [UnmanagedCallersOnly(EntryPoint = "ENsaveH")]
    private static int SaveResultsSingle() => Call(Handles.Single, QualityRuns.SaveHydraulics);

    [UnmanagedCallersOnly(EntryPoint = "EN_openH")]
    private static int Open(nint handle) => Call(handle, HydraulicRuns.Open);

    [UnmanagedCallersOnly(EntryPoint = "ENopenH")]
    private static int OpenSingle() => Call(Handles.Single, HydraulicRuns.Open);

    [UnmanagedCallersOnly(EntryPoint = "EN_initH")]
    private static int Initialize(nint handle, int flag) => TryInitialize(handle, flag);

    [UnmanagedCallersOnly(EntryPoint = "ENinitH")]
    private static int InitializeSingle(int flag) => TryInitialize(Handles.Single, flag);

    [UnmanagedCallersOnly(EntryPoint = "EN_runH")]
    private static int Run(nint handle, CLong* time) => TryRun(handle, time);

    [UnmanagedCallersOnly(EntryPoint = "ENrunH")]
    private static int RunSingle(CLong* time) => TryRun(Handles.Single, time);

    [UnmanagedCallersOnly(EntryPoint = "EN_nextH")]
    private static int Next(nint handle, CLong* step) => TryAdvance(handle, step);

    [UnmanagedCallersOnly(EntryPoint = "ENnextH")]
    private static int NextSingle(CLong* step) => TryAdvance(Handles.Single, step);

    [UnmanagedCallersOnly(EntryPoint = "EN_closeH")]
    private static int Close(nint handle) => Call(handle, HydraulicRuns.Close);

    [UnmanagedCallersOnly(EntryPoint = "ENcloseH")]
    private static int CloseSingle() => Call(Handles.Single, HydraulicRuns.Close);

    [UnmanagedCallersOnly(EntryPoint = "EN_savehydfile")]
    private static int SaveFile(nint handle, byte* path) =>
        Call(handle, project => HydraulicsFiles.SaveAs(project, Border.Path(path)));

    [UnmanagedCallersOnly(EntryPoint = "ENsavehydfile")]
    private static int SaveFileSingle(byte* path) =>
        Call(Handles.Single, project => HydraulicsFiles.SaveAs(project, Border.Path(path)));

    [UnmanagedCallersOnly(EntryPoint = "EN_usehydfile")]
    private static int UseFile(nint handle, byte* path) =>
        Call(handle, project => HydraulicsFiles.Use(project, Border.Path(path)));

    [UnmanagedCallersOnly(EntryPoint = "ENusehydfile")]
    private static int UseFileSingle(byte* path) =>
        Call(Handles.Single, project => HydraulicsFiles.Use(project, Border.Path(path)));

    private static int TryInitialize(nint handle, int flag)
    {
        try
        {
            HydraulicRuns.Initialize(Handles.Find(handle), flag);
            return 0;
        }
        catch (Exception error)
        {
            return CodeOf(error);
        }
    }

    private static int TryRun(nint handle, CLong* time)
    {
        try
        {
            Out(time) = new CLong(0);
            var project = Handles.Find(handle);
            *time = new CLong((nint)HydraulicRuns.RunUnderWay(project).Seconds);
            return HydraulicRuns.SolvePresent(project);
        }
        catch (Exception error)
        {
            return CodeOf(error);
        }
    }

    private static int TryAdvance(nint handle, CLong* step)
    {
        try
        {
            Out(step) = new CLong(0);
            *step = new CLong((nint)HydraulicRuns.Advance(Handles.Find(handle)));
            return 0;
        }
        catch (Exception error)
        {
            return CodeOf(error);
        }
    }
}
