using System.Numerics;
using System.Runtime.InteropServices;
using EpaSharp.Native.Projects;
using EpaSharp.Native.Settings;
using static EpaSharp.Native.Exports.Border;
using static EpaSharp.Native.Exports.Conversions;

namespace EpaSharp.Native.Exports;

/// <summary>Options, units, the demand model, the type of quality analysis and the title.</summary>
internal static unsafe class SettingExports
{
    [UnmanagedCallersOnly(EntryPoint = "EN_getoption")]
    private static int GetOption(nint handle, int option, double* value) =>
        Call(handle, project => Zeroed(value) = AnalysisOptions.Get(project, (AnalysisOption)option));

    [UnmanagedCallersOnly(EntryPoint = "ENgetoption")]
    private static int GetOptionSingle(int option, float* value) =>
        Call(Handles.Single, project => Zeroed(value) = (float)AnalysisOptions.Get(project, (AnalysisOption)option));

    [UnmanagedCallersOnly(EntryPoint = "EN_setoption")]
    private static int SetOption(nint handle, int option, double value) =>
        Call(handle, project => AnalysisOptions.Set(project, (AnalysisOption)option, value));

    [UnmanagedCallersOnly(EntryPoint = "ENsetoption")]
    private static int SetOptionSingle(int option, float value) =>
        Call(Handles.Single, project => AnalysisOptions.Set(project, (AnalysisOption)option, value));

    [UnmanagedCallersOnly(EntryPoint = "EN_getflowunits")]
    private static int GetFlowUnits(nint handle, int* units) => Call(handle, project => PutFlowUnits(project, units));

    [UnmanagedCallersOnly(EntryPoint = "ENgetflowunits")]
    private static int GetFlowUnitsSingle(int* units) => Call(Handles.Single, project => PutFlowUnits(project, units));

    [UnmanagedCallersOnly(EntryPoint = "EN_setflowunits")]
    private static int SetFlowUnits(nint handle, int units) =>
        Call(handle, project => UnitSettings.SetFlowUnits(project, units));

    [UnmanagedCallersOnly(EntryPoint = "ENsetflowunits")]
    private static int SetFlowUnitsSingle(int units) =>
        Call(Handles.Single, project => UnitSettings.SetFlowUnits(project, units));

    [UnmanagedCallersOnly(EntryPoint = "EN_getdemandmodel")]
    private static int GetDemandModel(nint handle, int* type, double* minimum, double* required, double* exponent) =>
        Call(handle, project => PutDemandModel(project, type, minimum, required, exponent));

    [UnmanagedCallersOnly(EntryPoint = "ENgetdemandmodel")]
    private static int GetDemandModelSingle(int* type, float* minimum, float* required, float* exponent) =>
        Call(Handles.Single, project => PutDemandModel(project, type, minimum, required, exponent));

    [UnmanagedCallersOnly(EntryPoint = "EN_setdemandmodel")]
    private static int SetDemandModel(nint handle, int type, double minimum, double required, double exponent) =>
        Call(handle, project => DemandModel.Set(project, type, minimum, required, exponent));

    [UnmanagedCallersOnly(EntryPoint = "ENsetdemandmodel")]
    private static int SetDemandModelSingle(int type, float minimum, float required, float exponent) =>
        Call(Handles.Single, project => DemandModel.Set(project, type, minimum, required, exponent));

    [UnmanagedCallersOnly(EntryPoint = "EN_getqualtype")]
    private static int GetQualityType(nint handle, int* type, int* traceNode) =>
        Call(handle, project => PutQualityType(project, type, traceNode));

    [UnmanagedCallersOnly(EntryPoint = "ENgetqualtype")]
    private static int GetQualityTypeSingle(int* type, int* traceNode) =>
        Call(Handles.Single, project => PutQualityType(project, type, traceNode));

    [UnmanagedCallersOnly(EntryPoint = "EN_getqualinfo")]
    private static int GetQualityInfo(nint handle, int* type, byte* chemical, byte* units, int* traceNode) =>
        Call(handle, project => PutQualityInfo(project, type, chemical, units, traceNode));

    [UnmanagedCallersOnly(EntryPoint = "ENgetqualinfo")]
    private static int GetQualityInfoSingle(int* type, byte* chemical, byte* units, int* traceNode) =>
        Call(Handles.Single, project => PutQualityInfo(project, type, chemical, units, traceNode));

    [UnmanagedCallersOnly(EntryPoint = "EN_setqualtype")]
    private static int SetQualityType(nint handle, int type, byte* chemical, byte* units, byte* traceNode) =>
        Call(handle, project => TakeQualityType(project, type, chemical, units, traceNode));

    [UnmanagedCallersOnly(EntryPoint = "ENsetqualtype")]
    private static int SetQualityTypeSingle(int type, byte* chemical, byte* units, byte* traceNode) =>
        Call(Handles.Single, project => TakeQualityType(project, type, chemical, units, traceNode));

    [UnmanagedCallersOnly(EntryPoint = "EN_gettitle")]
    private static int GetTitle(nint handle, byte* first, byte* second, byte* third) =>
        Call(handle, project => PutTitle(project, first, second, third));

    [UnmanagedCallersOnly(EntryPoint = "ENgettitle")]
    private static int GetTitleSingle(byte* first, byte* second, byte* third) =>
        Call(Handles.Single, project => PutTitle(project, first, second, third));

    [UnmanagedCallersOnly(EntryPoint = "EN_settitle")]
    private static int SetTitle(nint handle, byte* first, byte* second, byte* third) =>
        Call(handle, project => TakeTitle(project, first, second, third));

    [UnmanagedCallersOnly(EntryPoint = "ENsettitle")]
    private static int SetTitleSingle(byte* first, byte* second, byte* third) =>
        Call(Handles.Single, project => TakeTitle(project, first, second, third));

    private static void PutFlowUnits(Project project, int* units)
    {
        const int Unknown = -1;
        Out(units) = Unknown;
        Out(units) = UnitSettings.FlowUnitsOf(project);
    }

    private static void PutDemandModel<T>(Project project, int* type, T* minimum, T* required, T* exponent)
        where T : unmanaged, INumberBase<T>
    {
        var options = project.Editor.Options;
        Out(type) = DemandModel.TypeOf(options);
        PutReal(minimum, options.MinimumPressure);
        PutReal(required, options.RequiredPressure);
        PutReal(exponent, options.PressureExponent);
    }

    private static void PutQualityType(Project project, int* type, int* traceNode)
    {
        Zeroed(traceNode) = QualityType.TraceNodeOf(project.Editor);
        Out(type) = (int)project.Editor.Quality.Mode;
    }

    private static void PutQualityInfo(Project project, int* type, byte* chemical, byte* units, int* traceNode)
    {
        PutQualityType(project, type, traceNode);
        var labels = QualityType.LabelsOf(project.Editor.Quality);
        PutText(project, chemical, labels.Name, MaxId);
        PutText(project, units, labels.Units, MaxId);
    }

    private static void TakeQualityType(Project project, int type, byte* chemical, byte* units, byte* traceNode) =>
        QualityType.Set(
            project,
            type,
            CutText(project, chemical, MaxId),
            CutText(project, units, MaxId),
            TextOrEmpty(project, traceNode)
        );

    private static void PutTitle(Project project, byte* first, byte* second, byte* third)
    {
        PutText(project, first, Title.Line(project, 0), MaxTitle);
        PutText(project, second, Title.Line(project, 1), MaxTitle);
        PutText(project, third, Title.Line(project, 2), MaxTitle);
    }

    private static void TakeTitle(Project project, byte* first, byte* second, byte* third) =>
        Title.Set(
            project,
            [CutText(project, first, MaxTitle), CutText(project, second, MaxTitle), CutText(project, third, MaxTitle)]
        );
}
