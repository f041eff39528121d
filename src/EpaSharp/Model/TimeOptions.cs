namespace EpaSharp.Model;

/// <summary>[TIMES], with EPANET's defaults. Times count in whole seconds.</summary>
public sealed record TimeOptions
{
    /// <summary>Zero for a single steady state.</summary>
    public TimeSpan Duration { get; init; }

    /// <summary>The longest time between solves.</summary>
    public TimeSpan HydraulicStep { get; init; } = TimeSpan.FromHours(1);

    /// <summary>The step of transport; a tenth of the hydraulic step if zero.</summary>
    public TimeSpan QualityStep { get; init; }

    /// <summary>The time between checks of the rules; a tenth of the hydraulic step if zero.</summary>
    public TimeSpan RuleStep { get; init; }

    /// <summary>How long each multiplier of a pattern lasts.</summary>
    public TimeSpan PatternStep { get; init; } = TimeSpan.FromHours(1);

    /// <summary>How far into their patterns things are at time 0.</summary>
    public TimeSpan PatternStart { get; init; }

    /// <summary>The time between reported results.</summary>
    public TimeSpan ReportStep { get; init; } = TimeSpan.FromHours(1);

    /// <summary>The first reported time.</summary>
    public TimeSpan ReportStart { get; init; }

    /// <summary>The time of day at time 0.</summary>
    public TimeSpan StartClockTime { get; init; }

    internal ReportStatistic Statistic { get; init; }

    /// <summary>Whether the times are used as they stand. The toolkit fits each to the others when it is set, and not again.</summary>
    internal bool IsFitted { get; init; }

    internal SourceLine DurationLine { get; init; }

    internal SourceLine HydraulicLine { get; init; }

    internal SourceLine PatternLine { get; init; }

    internal SourceLine ReportLine { get; init; }

    /// <summary>The same, with every time as a run uses it.</summary>
    internal TimeOptions Fitted()
    {
        if (IsFitted)
            return this;
        var used = new TimeParameters(this);
        return this with
        {
            IsFitted = true,
            HydraulicStep = TimeSpan.FromSeconds(used.HydraulicStep),
            QualityStep = TimeSpan.FromSeconds(used.QualityStep),
            RuleStep = TimeSpan.FromSeconds(used.RuleStep),
            PatternStep = TimeSpan.FromSeconds(used.PatternStep),
            ReportStep = TimeSpan.FromSeconds(used.ReportStep),
            ReportStart = TimeSpan.FromSeconds(used.ReportStart),
            StartClockTime = TimeSpan.FromSeconds(used.StartClockTime),
        };
    }
}

internal enum ReportStatistic
{
    None,
    Average,
    Minimum,
    Maximum,
    Range,
}

/// <summary>The times that a run uses, in seconds, with defaults filled in and steps cut to fit each other.</summary>
internal sealed class TimeParameters
{
    public const long Hour = 3600;
    public const long Day = 24 * Hour;

    public TimeParameters(TimeOptions times)
    {
        Duration = Seconds(times.Duration);
        PatternStep = Seconds(times.PatternStep, Hour);
        PatternStart = Seconds(times.PatternStart);
        ReportStep = Seconds(times.ReportStep, PatternStep);
        ReportStart = times.ReportStart > times.Duration && !times.IsFitted ? 0 : Seconds(times.ReportStart);
        HydraulicStep = Math.Min(Seconds(times.HydraulicStep, Hour), Math.Min(PatternStep, ReportStep));
        long tenth = Math.Max(1, HydraulicStep / 10);
        long longest = times.IsFitted ? long.MaxValue : HydraulicStep;
        QualityStep = Math.Min(Seconds(times.QualityStep, tenth), longest);
        RuleStep = Math.Min(Seconds(times.RuleStep, tenth), longest);
        StartClockTime = Seconds(times.StartClockTime) % Day;
    }

    public long Duration { get; }
    public long HydraulicStep { get; }
    public long QualityStep { get; }
    public long RuleStep { get; }
    public long PatternStep { get; }
    public long PatternStart { get; }
    public long ReportStep { get; }
    public long ReportStart { get; }
    public long StartClockTime { get; }

    public long PatternPeriod(long time) => (time + PatternStart) / PatternStep;

    public bool IsReported(long time) => time >= ReportStart && (time - ReportStart) % ReportStep == 0;

    public long NextReportedAfter(long time) =>
        time < ReportStart ? ReportStart : time + ReportStep - (time - ReportStart) % ReportStep;

    public long ClockTime(long time) => (time + StartClockTime) % Day;

    public static long Seconds(TimeSpan time, long ifZero = 0)
    {
        long seconds = time.Ticks / TimeSpan.TicksPerSecond;
        return seconds > 0 ? seconds : ifZero;
    }
}
