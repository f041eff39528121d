using EpaSharp.Model;
using EpaSharp.Native.Operation;
using EpaSharp.Native.Projects;
using EpaSharp.Validation;

namespace EpaSharp.Native.Settings;

/// <summary>
/// The settings that give a model's numbers their units. EPANET holds its numbers in feet and seconds, and so shows other ones
/// after such a change. The model holds them as they are shown, and so is converted.
/// </summary>
internal static class UnitSettings
{
    public static int FlowUnitsOf(Project project) => (int)project.Editor.Options.FlowUnits;

    /// <summary>The unit of pressure stays, even between US and metric units.</summary>
    public static void SetFlowUnits(Project project, int code)
    {
        var editor = project.Editor;
        var units = (FlowUnits)code;
        if (!Enum.IsDefined(units))
            throw new ToolkitException(EpanetError.IllegalParameter, Invariant($"{code} is not a unit of flow."));
        Convert(project, editor.Options with { FlowUnits = units, PressureUnits = editor.Units.PressureUnits });
        Curves.DeclareUses(project.Editor);
    }

    public static void SetPressureUnits(Project project, PressureUnits units) =>
        Convert(project, project.Editor.Options with { PressureUnits = units });

    public static void SetHeadLoss(Project project, HeadLossFormula formula) =>
        Convert(project, project.Editor.Options with { HeadLoss = formula });

    /// <summary>Settings and thresholds keep their heads, except in rules and the report's limits, which keep their pressures.</summary>
    public static void SetSpecificGravity(Project project, double gravity)
    {
        var before = project.Session.Network;
        Convert(project, before.Options with { SpecificGravity = gravity });
        project.Replace(project.Session.Network with { Rules = before.Rules, Report = before.Report });
    }

    private static void Convert(Project project, HydraulicOptions target)
    {
        if (target == project.Editor.Options)
            return;
        var conversion = new UnitConversion(project.Session.Network, target with { HasFreePressureLimits = true });
        project.Replace(conversion.Convert());
    }
}
