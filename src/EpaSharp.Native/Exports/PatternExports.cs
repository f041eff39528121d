using System.Runtime.InteropServices;
using EpaSharp.Native.Operation;
using EpaSharp.Native.Projects;
using EpaSharp.Validation;
using static EpaSharp.Native.Exports.Border;
using static EpaSharp.Native.Exports.Conversions;

namespace EpaSharp.Native.Exports;

/// <summary>Time patterns.</summary>
internal static unsafe class PatternExports
{
    [UnmanagedCallersOnly(EntryPoint = "EN_addpattern")]
    private static int Add(nint handle, byte* id) =>
        Call(handle, project => Patterns.Add(project, Border.Text(project, id)));

    [UnmanagedCallersOnly(EntryPoint = "ENaddpattern")]
    private static int AddSingle(byte* id) =>
        Call(Handles.Single, project => Patterns.Add(project, Border.Text(project, id)));

    [UnmanagedCallersOnly(EntryPoint = "EN_deletepattern")]
    private static int Delete(nint handle, int index) => Call(handle, project => Patterns.Delete(project, index));

    [UnmanagedCallersOnly(EntryPoint = "ENdeletepattern")]
    private static int DeleteSingle(int index) => Call(Handles.Single, project => Patterns.Delete(project, index));

    [UnmanagedCallersOnly(EntryPoint = "EN_getpatternindex")]
    private static int GetIndex(nint handle, byte* id, int* index) =>
        Call(handle, project => Zeroed(index) = Patterns.IndexOf(project, Border.Text(project, id)));

    [UnmanagedCallersOnly(EntryPoint = "ENgetpatternindex")]
    private static int GetIndexSingle(byte* id, int* index) =>
        Call(Handles.Single, project => Zeroed(index) = Patterns.IndexOf(project, Border.Text(project, id)));

    [UnmanagedCallersOnly(EntryPoint = "EN_getpatternid")]
    private static int GetId(nint handle, int index, byte* id) =>
        Call(handle, project => PutFoundId(project, id, () => Patterns.At(project, index).Id));

    [UnmanagedCallersOnly(EntryPoint = "ENgetpatternid")]
    private static int GetIdSingle(int index, byte* id) =>
        Call(Handles.Single, project => PutFoundId(project, id, () => Patterns.At(project, index).Id));

    [UnmanagedCallersOnly(EntryPoint = "EN_setpatternid")]
    private static int SetId(nint handle, int index, byte* id) =>
        Call(handle, project => Patterns.Rename(project, index, Border.Text(project, id)));

    [UnmanagedCallersOnly(EntryPoint = "ENsetpatternid")]
    private static int SetIdSingle(int index, byte* id) =>
        Call(Handles.Single, project => Patterns.Rename(project, index, Border.Text(project, id)));

    [UnmanagedCallersOnly(EntryPoint = "EN_getpatternlen")]
    private static int GetLength(nint handle, int index, int* length) =>
        Call(handle, project => Out(length) = Patterns.At(project, index).Multipliers.Length);

    [UnmanagedCallersOnly(EntryPoint = "ENgetpatternlen")]
    private static int GetLengthSingle(int index, int* length) =>
        Call(Handles.Single, project => Out(length) = Patterns.At(project, index).Multipliers.Length);

    [UnmanagedCallersOnly(EntryPoint = "EN_getpatternvalue")]
    private static int GetValue(nint handle, int index, int period, double* value) =>
        Call(handle, project => Zeroed(value) = Patterns.Multiplier(project, index, period));

    [UnmanagedCallersOnly(EntryPoint = "ENgetpatternvalue")]
    private static int GetValueSingle(int index, int period, float* value) =>
        Call(Handles.Single, project => Zeroed(value) = (float)Patterns.Multiplier(project, index, period));

    [UnmanagedCallersOnly(EntryPoint = "EN_setpatternvalue")]
    private static int SetValue(nint handle, int index, int period, double value) =>
        Call(handle, project => Patterns.SetMultiplier(project, index, period, value));

    [UnmanagedCallersOnly(EntryPoint = "ENsetpatternvalue")]
    private static int SetValueSingle(int index, int period, float value) =>
        Call(Handles.Single, project => Patterns.SetMultiplier(project, index, period, value));

    [UnmanagedCallersOnly(EntryPoint = "EN_getaveragepatternvalue")]
    private static int GetAverage(nint handle, int index, double* value) =>
        Call(handle, project => Zeroed(value) = Patterns.Average(project, index));

    [UnmanagedCallersOnly(EntryPoint = "ENgetaveragepatternvalue")]
    private static int GetAverageSingle(int index, float* value) =>
        Call(Handles.Single, project => Zeroed(value) = (float)Patterns.Average(project, index));

    [UnmanagedCallersOnly(EntryPoint = "EN_setpattern")]
    private static int Set(nint handle, int index, double* values, int length) =>
        Call(handle, project => Patterns.SetMultipliers(project, index, Doubles(values, length)));

    [UnmanagedCallersOnly(EntryPoint = "ENsetpattern")]
    private static int SetSingle(int index, float* values, int length) =>
        Call(Handles.Single, project =>
            Patterns.SetMultipliers(project, index, Doubles(values, length) ?? throw NoArrayInTwin())
        );

    [UnmanagedCallersOnly(EntryPoint = "EN_loadpatternfile")]
    private static int Load(nint handle, byte* path, byte* id) =>
        Call(handle, project => Patterns.Load(project, Border.Path(path), Border.Text(project, id)));

    [UnmanagedCallersOnly(EntryPoint = "ENloadpatternfile")]
    private static int LoadSingle(byte* path, byte* id) =>
        Call(Handles.Single, project => Patterns.Load(project, Border.Path(path), Border.Text(project, id)));

    /// <summary>EPANET's twin answers a null array with the code of an unknown curve.</summary>
    private static ToolkitException NoArrayInTwin() => new(EpanetError.UndefinedCurve, "no multipliers were given.");
}
