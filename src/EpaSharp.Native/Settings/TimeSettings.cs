using EpaSharp.Model;
using EpaSharp.Native.Projects;
using EpaSharp.Native.Runs;
using EpaSharp.Validation;

namespace EpaSharp.Native.Settings;

/// <summary>The duration and the time steps, in seconds. A step that is cut to fit another does not grow back with it.</summary>
internal static class TimeSettings
{
    public static long Get(Project project, TimeParameter parameter)
    {
        var times = project.Editor.Times.Fitted();
        return parameter switch
        {
            TimeParameter.Duration => TimeParameters.Seconds(times.Duration),
            TimeParameter.HydraulicStep => TimeParameters.Seconds(times.HydraulicStep),
            TimeParameter.QualityStep => TimeParameters.Seconds(times.QualityStep),
            TimeParameter.PatternStep => TimeParameters.Seconds(times.PatternStep),
            TimeParameter.PatternStart => TimeParameters.Seconds(times.PatternStart),
            TimeParameter.ReportStep => TimeParameters.Seconds(times.ReportStep),
            TimeParameter.ReportStart => TimeParameters.Seconds(times.ReportStart),
            TimeParameter.RuleStep => TimeParameters.Seconds(times.RuleStep),
            TimeParameter.StartTime => TimeParameters.Seconds(times.StartClockTime),
            TimeParameter.Statistic => (int)times.Statistic,
            _ => Clocks.Get(project, parameter),
        };
    }

    public static void Set(Project project, TimeParameter parameter, long value)
    {
        var editor = project.Editor;
        // The binary results hold times as 32-bit seconds.
        if (value is < 0 or > int.MaxValue)
            throw new ToolkitException(EpanetError.IllegalOption, "a time must be from 0 to 68 years.");
        if (parameter is TimeParameter.HydraulicTime or TimeParameter.QualityTime)
            Clocks.Set(project, parameter, value);
        else
            editor.Times = Changed(editor.Times.Fitted(), parameter, value);
    }

    private static TimeOptions Changed(TimeOptions times, TimeParameter parameter, long value)
    {
        if (!IsInRange(times, parameter, value))
            throw new ToolkitException(
                EpanetError.IllegalOption,
                Invariant($"time parameter {(int)parameter} cannot be {value}.")
            );
        var time = TimeSpan.FromSeconds(value);
        var withinHydraulicStep = Shorter(time, times.HydraulicStep);
        return parameter switch
        {
            TimeParameter.Duration => times with
            {
                Duration = time,
                ReportStart = times.ReportStart > time ? TimeSpan.Zero : times.ReportStart,
            },
            TimeParameter.HydraulicStep => WithHydraulicStep(times, time),
            TimeParameter.QualityStep => times with { QualityStep = withinHydraulicStep },
            TimeParameter.RuleStep => times with { RuleStep = withinHydraulicStep },
            TimeParameter.PatternStep => times with { PatternStep = time, HydraulicStep = withinHydraulicStep },
            TimeParameter.ReportStep => times with { ReportStep = time, HydraulicStep = withinHydraulicStep },
            TimeParameter.PatternStart => times with { PatternStart = time },
            TimeParameter.ReportStart => times with { ReportStart = time },
            TimeParameter.StartTime => times with { StartClockTime = time },
            TimeParameter.Statistic => times with { Statistic = (ReportStatistic)value },
            _ => throw new ToolkitException(EpanetError.IllegalParameter),
        };
    }

    private static bool IsInRange(TimeOptions times, TimeParameter parameter, long value) =>
        parameter switch
        {
            TimeParameter.HydraulicStep or TimeParameter.QualityStep or TimeParameter.RuleStep => value > 0,
            TimeParameter.PatternStep or TimeParameter.ReportStep => value > 0,
            // EPANET tests the old start and not the new, so a script may give the start before the duration.
            TimeParameter.ReportStart => times.ReportStart <= times.Duration,
            TimeParameter.StartTime => value <= TimeParameters.Day,
            TimeParameter.Statistic => Enum.IsDefined((ReportStatistic)value),
            _ => true,
        };

    private static TimeOptions WithHydraulicStep(TimeOptions times, TimeSpan wanted)
    {
        var step = Shorter(wanted, Shorter(times.PatternStep, times.ReportStep));
        return times with { HydraulicStep = step, QualityStep = Shorter(times.QualityStep, step) };
    }

    private static TimeSpan Shorter(TimeSpan first, TimeSpan second) => first < second ? first : second;
}
