using EpaSharp.Model;
using EpaSharp.Native.Projects;
using EpaSharp.Validation;

namespace EpaSharp.Native.Settings;

/// <summary>The options that are single numbers. Formulas, units of pressure and status reports have the numbers of the model's enums.</summary>
internal static class AnalysisOptions
{
    private const double FinestAccuracy = 1e-8;
    private const double CoarsestAccuracy = 0.1;
    private const int StopIfUnbalanced = -1;

    public static double Get(Project project, AnalysisOption option)
    {
        var editor = project.Editor;
        var options = editor.Options;
        var quality = editor.Quality;
        return option switch
        {
            AnalysisOption.Trials => options.Trials,
            AnalysisOption.Accuracy => options.BoundedAccuracy,
            AnalysisOption.Tolerance => quality.Tolerance,
            AnalysisOption.EmitterExponent => options.EmitterExponent,
            AnalysisOption.DemandMultiplier => options.DemandMultiplier,
            AnalysisOption.HeadErrorLimit => options.HeadErrorLimit,
            AnalysisOption.FlowChangeLimit => options.FlowChangeLimit,
            AnalysisOption.HeadLossFormula => (int)options.HeadLoss,
            AnalysisOption.PumpEfficiency => editor.Energy.Efficiency,
            AnalysisOption.EnergyPrice => editor.Energy.Price,
            AnalysisOption.PricePattern => editor.PatternIndex(editor.Energy.PricePattern),
            AnalysisOption.DemandCharge => editor.Energy.DemandCharge,
            AnalysisOption.SpecificGravity => options.SpecificGravity,
            AnalysisOption.Viscosity => editor.Units.Viscosity(options.Viscosity) / Units.WaterViscosity,
            AnalysisOption.UnbalancedTrials => options.UnbalancedTrials ?? StopIfUnbalanced,
            AnalysisOption.CheckFrequency => options.CheckFrequency,
            AnalysisOption.MaxCheck => options.MaxCheck,
            AnalysisOption.DampLimit => options.DampLimit,
            AnalysisOption.Diffusivity => editor.Units.Diffusivity(quality.Diffusivity) / Units.ChlorineDiffusivity,
            AnalysisOption.BulkOrder => quality.BulkOrder,
            AnalysisOption.WallOrder => quality.WallOrder,
            AnalysisOption.TankOrder => quality.TankOrder,
            AnalysisOption.LimitingPotential => quality.LimitingPotential,
            AnalysisOption.DefaultPattern => editor.PatternIndex(options.DefaultPattern),
            AnalysisOption.EmitterBackflow => options.EmitterBackflow ? 1 : 0,
            AnalysisOption.PressureUnits => (int)editor.Units.PressureUnits,
            AnalysisOption.StatusReport => (int)editor.Report.Status,
            _ => throw new ToolkitException(EpanetError.IllegalParameter),
        };
    }

    public static void Set(Project project, AnalysisOption option, double value)
    {
        var editor = project.Editor;
        if (!double.IsFinite(value) || !IsInRange(option, value))
            throw OutOfRange(option, value);
        switch (option)
        {
            case AnalysisOption.HeadLossFormula:
                if (project.IsHydraulicsOpen)
                    throw new ToolkitException(EpanetError.SolverIsOpen);
                UnitSettings.SetHeadLoss(project, Choice<HeadLossFormula>(value) ?? throw OutOfRange(option, value));
                break;
            case AnalysisOption.SpecificGravity:
                UnitSettings.SetSpecificGravity(project, value);
                break;
            case AnalysisOption.PressureUnits:
                // EPANET answers an unknown unit with the code of an unknown pattern.
                var units = Choice<PressureUnits>(value) ?? throw new ToolkitException(EpanetError.UndefinedPattern);
                UnitSettings.SetPressureUnits(project, units);
                break;
            case AnalysisOption.StatusReport:
                editor.Report = editor.Report with
                {
                    Status = Choice<StatusReport>(value) ?? throw OutOfRange(option, value),
                };
                break;
            case AnalysisOption.DefaultPattern:
                editor.SetDefaultPattern(project.PatternIdOrNone(Arguments.Whole(value)));
                break;
            case AnalysisOption.PricePattern:
                editor.Energy = editor.Energy with { PricePattern = project.PatternIdOrNone(Arguments.Whole(value)) };
                break;
            default:
                SetNumber(editor, option, value);
                break;
        }
    }

    private static bool IsInRange(AnalysisOption option, double value) =>
        option switch
        {
            AnalysisOption.UnbalancedTrials => true,
            AnalysisOption.Trials => value >= 1,
            AnalysisOption.Accuracy => value is >= FinestAccuracy and <= CoarsestAccuracy,
            AnalysisOption.EmitterExponent or AnalysisOption.SpecificGravity or AnalysisOption.Viscosity => value > 0,
            AnalysisOption.PumpEfficiency => value is > 1 and <= 100,
            AnalysisOption.WallOrder or AnalysisOption.EmitterBackflow => value is 0 or 1,
            _ => value >= 0,
        };

    private static void SetNumber(NetworkEditor editor, AnalysisOption option, double value)
    {
        if (Changed(editor.Options, option, value) is { } options)
            editor.Options = options;
        else if (Changed(editor.Quality, option, value, editor.Units) is { } quality)
            editor.Quality = quality;
        else
            editor.Energy = Changed(editor.Energy, option, value)
                ?? throw new ToolkitException(EpanetError.IllegalParameter);
    }

    /// <summary>This and the next two give null for an option that is not theirs.</summary>
    private static HydraulicOptions? Changed(HydraulicOptions options, AnalysisOption option, double value) =>
        option switch
        {
            AnalysisOption.Trials => options with { Trials = Count(value) },
            AnalysisOption.Accuracy => options with { Accuracy = value, FinestAccuracy = FinestAccuracy },
            AnalysisOption.EmitterExponent => options with { EmitterExponent = value },
            AnalysisOption.DemandMultiplier => options with { DemandMultiplier = value, MayHaveNoDemand = true },
            AnalysisOption.HeadErrorLimit => options with { HeadErrorLimit = value },
            AnalysisOption.FlowChangeLimit => options with { FlowChangeLimit = value },
            AnalysisOption.Viscosity => options with { Viscosity = new Units(options).GivenViscosity(value) },
            AnalysisOption.UnbalancedTrials => options with
            {
                UnbalancedTrials = Count(value) < 0 ? null : Count(value),
            },
            AnalysisOption.CheckFrequency => options with { CheckFrequency = Count(value) },
            AnalysisOption.MaxCheck => options with { MaxCheck = Count(value) },
            AnalysisOption.DampLimit => options with { DampLimit = value },
            AnalysisOption.EmitterBackflow => options with { EmitterBackflow = value == 1 },
            _ => null,
        };

    private static QualityOptions? Changed(QualityOptions quality, AnalysisOption option, double value, Units units) =>
        option switch
        {
            AnalysisOption.Tolerance => quality with { Tolerance = value },
            AnalysisOption.Diffusivity => quality with { Diffusivity = units.GivenDiffusivity(value) },
            AnalysisOption.BulkOrder => quality with { BulkOrder = value },
            AnalysisOption.WallOrder => quality with { WallOrder = value },
            AnalysisOption.TankOrder => quality with { TankOrder = value },
            AnalysisOption.LimitingPotential => quality with { LimitingPotential = value },
            _ => null,
        };

    private static EnergyOptions? Changed(EnergyOptions energy, AnalysisOption option, double value) =>
        option switch
        {
            AnalysisOption.PumpEfficiency => energy with { Efficiency = value },
            AnalysisOption.EnergyPrice => energy with { Price = value },
            AnalysisOption.DemandCharge => energy with { DemandCharge = value },
            _ => null,
        };

    /// <summary>Without its fraction, and small enough that two counts can be added.</summary>
    private static int Count(double value) => Math.Min((int)value, int.MaxValue / 2);

    private static T? Choice<T>(double value)
        where T : struct, Enum
    {
        var choices = Enum.GetValues<T>();
        int code = Arguments.Whole(value);
        return code < choices.Length ? choices[code] : null;
    }

    private static ToolkitException OutOfRange(AnalysisOption option, double value) =>
        new(EpanetError.IllegalOption, Invariant($"option {(int)option} cannot be {value}."));
}
