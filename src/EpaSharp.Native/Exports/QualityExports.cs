using System.Runtime.InteropServices;
using EpaSharp.Native.Projects;
using EpaSharp.Native.Runs;
using static EpaSharp.Native.Exports.Border;

namespace EpaSharp.Native.Exports;

/// <summary>Solving and stepping the quality.</summary>
internal static unsafe class QualityExports
{
    [UnmanagedCallersOnly(EntryPoint = "EN_solveQ")]
    private static int Solve(nint handle) => Call(handle, QualityRuns.Solve);

    [UnmanagedCallersOnly(EntryPoint = "ENsolveQ")]
    private static int SolveSingle() => Call(Handles.Single, QualityRuns.Solve);

    [UnmanagedCallersOnly(EntryPoint = "EN_openQ")]
    private static int Open(nint handle) => Call(handle, QualityRuns.Open);

    [UnmanagedCallersOnly(EntryPoint = "ENopenQ")]
    private static int OpenSingle() => Call(Handles.Single, QualityRuns.Open);

    [UnmanagedCallersOnly(EntryPoint = "EN_initQ")]
    private static int Initialize(nint handle, int flag) =>
        Call(handle, project => QualityRuns.Initialize(project, saves: flag != 0));

    [UnmanagedCallersOnly(EntryPoint = "ENinitQ")]
    private static int InitializeSingle(int flag) =>
        Call(Handles.Single, project => QualityRuns.Initialize(project, saves: flag != 0));

    [UnmanagedCallersOnly(EntryPoint = "EN_runQ")]
    private static int Run(nint handle, CLong* time) => CallForSeconds(handle, time, QualityRuns.TakeHydraulics);

    [UnmanagedCallersOnly(EntryPoint = "ENrunQ")]
    private static int RunSingle(CLong* time) => CallForSeconds(Handles.Single, time, QualityRuns.TakeHydraulics);

    [UnmanagedCallersOnly(EntryPoint = "EN_nextQ")]
    private static int Next(nint handle, CLong* step) => CallForSeconds(handle, step, QualityRuns.Advance);

    [UnmanagedCallersOnly(EntryPoint = "ENnextQ")]
    private static int NextSingle(CLong* step) => CallForSeconds(Handles.Single, step, QualityRuns.Advance);

    [UnmanagedCallersOnly(EntryPoint = "EN_stepQ")]
    private static int Step(nint handle, CLong* timeLeft) => CallForSeconds(handle, timeLeft, QualityRuns.Step);

    [UnmanagedCallersOnly(EntryPoint = "ENstepQ")]
    private static int StepSingle(CLong* timeLeft) => CallForSeconds(Handles.Single, timeLeft, QualityRuns.Step);

    [UnmanagedCallersOnly(EntryPoint = "EN_closeQ")]
    private static int Close(nint handle) => Call(handle, QualityRuns.Close);

    [UnmanagedCallersOnly(EntryPoint = "ENcloseQ")]
    private static int CloseSingle() => Call(Handles.Single, QualityRuns.Close);

    private static int CallForSeconds(nint handle, CLong* seconds, Func<Project, long> work) => Call(handle, project =>
        {
            Out(seconds) = new CLong(0);
            *seconds = new CLong((nint)work(project));
        });
}
