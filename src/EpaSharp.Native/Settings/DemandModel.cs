using EpaSharp.Model;
using EpaSharp.Native.Projects;
using EpaSharp.Validation;

namespace EpaSharp.Native.Settings;

/// <summary>Whether demands are fixed or follow the pressure, and between which pressures.</summary>
internal static class DemandModel
{
    /// <summary>EN_DDA and EN_PDA.</summary>
    private const int DemandDriven = 0;
    private const int PressureDriven = 1;

    public static int TypeOf(HydraulicOptions options) => options.IsPressureDriven ? PressureDriven : DemandDriven;

    public static void Set(Project project, int type, double minimum, double required, double exponent)
    {
        if (type is not (DemandDriven or PressureDriven))
            throw new ToolkitException(EpanetError.IllegalParameter);
        bool areFinite = double.IsFinite(minimum) && double.IsFinite(required) && double.IsFinite(exponent);
        bool canDrive = exponent > 0 && minimum >= 0 && required - minimum >= HydraulicOptions.MinPressureRange;
        if (!areFinite || (type == PressureDriven && !canDrive))
            throw new ToolkitException(
                EpanetError.PressureLimits,
                "the minimum pressure must be at least 0, the required one at least 0.1 higher, and the exponent above 0."
            );
        project.Editor.Options = project.Editor.Options with
        {
            IsPressureDriven = type == PressureDriven,
            MinimumPressure = minimum,
            RequiredPressure = required,
            PressureExponent = exponent,
            HasFreePressureLimits = true,
        };
    }
}
