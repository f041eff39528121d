using System.Numerics;
using System.Runtime.InteropServices;
using EpaSharp.Native.Runs;
using static EpaSharp.Native.Exports.Border;
using static EpaSharp.Native.Exports.Conversions;

namespace EpaSharp.Native.Exports;

/// <summary>What can be asked about a run as a whole.</summary>
internal static unsafe class RunStatusExports
{
    [UnmanagedCallersOnly(EntryPoint = "EN_getstatistic")]
    private static int GetStatistic(nint handle, int type, double* value) => PutStatistic(handle, type, value);

    [UnmanagedCallersOnly(EntryPoint = "ENgetstatistic")]
    private static int GetStatisticSingle(int type, float* value) => PutStatistic(Handles.Single, type, value);

    [UnmanagedCallersOnly(EntryPoint = "EN_getresultindex")]
    private static int GetResultIndex(nint handle, int type, int index, int* value) =>
        PutResultIndex(handle, type, index, value);

    [UnmanagedCallersOnly(EntryPoint = "ENgetresultindex")]
    private static int GetResultIndexSingle(int type, int index, int* value) =>
        PutResultIndex(Handles.Single, type, index, value);

    [UnmanagedCallersOnly(EntryPoint = "EN_timetonextevent")]
    private static int GetNextEvent(nint handle, int* type, CLong* seconds, int* index) =>
        PutNextEvent(handle, type, seconds, index);

    [UnmanagedCallersOnly(EntryPoint = "ENtimetonextevent")]
    private static int GetNextEventSingle(int* type, CLong* seconds, int* index) =>
        PutNextEvent(Handles.Single, type, seconds, index);

    private static int PutStatistic<T>(nint handle, int type, T* value)
        where T : unmanaged, IFloatingPoint<T> => Call(handle, project =>
        {
            Out(value) = T.Zero;
            *value = T.CreateTruncating(Statistics.Get(project, (Statistic)type));
        });

    private static int PutResultIndex(nint handle, int type, int index, int* value) =>
        Call(handle, project => Zeroed(value) = ResultPositions.IndexInResults(project, type, index));

    private static int PutNextEvent(nint handle, int* type, CLong* seconds, int* index) => Call(handle, project =>
        {
            Out(type) = 0;
            Out(seconds) = new CLong(0);
            Out(index) = 0;
            var next = Clocks.FindNextEvent(project);
            *type = (int)next.Kind;
            *seconds = new CLong((nint)next.Seconds);
            *index = next.Index;
        });
}
