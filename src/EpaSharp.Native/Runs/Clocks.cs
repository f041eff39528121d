using EpaSharp.Model;
using EpaSharp.Native.Projects;
using EpaSharp.Simulating;
using EpaSharp.Validation;

namespace EpaSharp.Native.Runs;

/// <summary>The toolkit's codes for what ends a step.</summary>
internal enum StepEvent
{
    HydraulicStep = 1,
    Tank = 3,
    Control = 4,
}

/// <summary>What ends the present step, in how many seconds, and the index of its tank or control, or 0.</summary>
internal readonly record struct NextEvent(StepEvent Kind, long Seconds, int Index);

/// <summary>The times that belong to a run, and not to its model.</summary>
internal static class Clocks
{
    public static long Get(Project project, TimeParameter parameter) =>
        parameter switch
        {
            TimeParameter.HydraulicTime => project.Hydraulics.Time,
            TimeParameter.QualityTime => project.Quality.Run?.Seconds ?? project.Quality.TimeWithoutRun,
            TimeParameter.Periods => project.Quality.Results?.Periods ?? 0,
            TimeParameter.HaltFlag => project.Hydraulics.IsHalted ? 1 : 0,
            TimeParameter.NextEvent => NextTankEvent(project).Seconds,
            TimeParameter.NextEventTank => NextTankEvent(project).Index,
            _ => throw new ToolkitException(EpanetError.IllegalParameter),
        };

    /// <summary>Moves a clock alone: levels, statuses and the water stay as they are.</summary>
    public static void Set(Project project, TimeParameter parameter, long seconds)
    {
        if (parameter is not (TimeParameter.HydraulicTime or TimeParameter.QualityTime))
            throw new ToolkitException(EpanetError.IllegalParameter);
        // The files hold times in 32 bits.
        if (seconds is < 0 or > int.MaxValue)
            throw new ToolkitException(EpanetError.IllegalOption);
        if (parameter == TimeParameter.HydraulicTime)
            project.Hydraulics.Time = seconds;
        else if (project.Quality.Run is { } run)
            run.Seconds = seconds;
        else
            project.Quality.TimeWithoutRun = seconds;
    }

    /// <summary>As in EPANET, it does not look at patterns, rules or reported times.</summary>
    public static NextEvent FindNextEvent(Project project)
    {
        var next = NextTankEvent(project);
        if (RunToLookAt(project) is not { } run)
            return next;
        var (seconds, control) = run.Operation.NextControl(project.Hydraulics.Time, next.Seconds);
        return control is { } enabled
            ? new NextEvent(StepEvent.Control, seconds, IndexOfEnabled(run.Network.Model, enabled))
            : next;
    }

    private static NextEvent NextTankEvent(Project project)
    {
        long step = new TimeParameters(project.Editor.Times).HydraulicStep;
        return RunToLookAt(project)?.NextTankLimit(step) is (long seconds, int node)
            ? new NextEvent(StepEvent.Tank, seconds, node + 1)
            : new NextEvent(StepEvent.HydraulicStep, step, 0);
    }

    /// <summary>The run that is under way, or the last one if nothing has changed since.</summary>
    private static NetworkRun? RunToLookAt(Project project)
    {
        var analysis = project.Hydraulics;
        if (!analysis.IsUnderWay)
        {
            bool isCurrent = ReferenceEquals(analysis.Run?.Network.Model, project.Session.Network);
            return isCurrent && !project.Quality.ShowsReplay ? analysis.Run : null;
        }
        Statistics.KeepErrors(project);
        return HydraulicRuns.RunUnderWay(project);
    }

    private static int IndexOfEnabled(Network model, int enabled) =>
        model.Controls.Index().Where(control => control.Item.CanAct).ElementAt(enabled).Index + 1;
}
