namespace EpaSharp.Studies.Restoration;

/// <summary>What a crew is doing.</summary>
public enum CrewTaskKind
{
    /// <summary>On its way to a damage.</summary>
    Travel,

    /// <summary>Closing one valve, or trying to.</summary>
    Isolate,

    /// <summary>Clamping a leak.</summary>
    Clamp,

    /// <summary>Replacing a break.</summary>
    Replace,
}

/// <summary>An unbroken spell of one crew's work.</summary>
public sealed record CrewTask
{
    internal CrewTask(string crew, CrewTaskKind kind, string id, double startHour, double endHour)
    {
        Crew = crew;
        Kind = kind;
        Id = id;
        StartHour = startHour;
        EndHour = endHour;
    }

    /// <summary>Its name.</summary>
    public string Crew { get; internal init; }

    /// <summary>What it does.</summary>
    public CrewTaskKind Kind { get; internal init; }

    /// <summary>The damaged link that it is for.</summary>
    public string Id { get; internal init; }

    /// <summary>After the earthquake.</summary>
    public double StartHour { get; internal init; }

    /// <summary>Likewise.</summary>
    public double EndHour { get; internal init; }
}

/// <summary>How one realization was restored, in one case. If it failed, its numbers are NaN. Hours count from the earthquake.</summary>
public sealed class RestoredRealization
{
    internal RestoredRealization(int number, int breaks, int leaks, string? failure)
    {
        Number = number;
        Breaks = breaks;
        Leaks = leaks;
        Failure = failure;
    }

    /// <summary>From 1. A quake study with the same seed gives it the same damage.</summary>
    public int Number { get; }

    /// <summary>At the strike.</summary>
    public int Breaks { get; }

    /// <summary>At the strike.</summary>
    public int Leaks { get; }

    /// <summary>Why some moment of it has no solution, or null.</summary>
    public string? Failure { get; }

    /// <summary>The integral of 1 − index, up to <see cref="EndHour"/>.</summary>
    public double ResilienceLossHours => this[RestorationMeasure.ResilienceLoss];

    /// <summary>Through the damage.</summary>
    public double WaterLostCubicMetres => this[RestorationMeasure.WaterLost];

    /// <summary>From when on service stays at 95% of the intact network's, or above. Null if it is below that at the end.</summary>
    public double? HoursTo95 => Reached(RestorationMeasure.HoursTo95);

    /// <summary>Null if damage is left at the end.</summary>
    public double? HoursToLastRepair => Reached(RestorationMeasure.HoursToLastRepair);

    /// <summary>How far it was followed.</summary>
    public double EndHour => this[RestorationMeasure.EndHour];

    /// <summary>Whether at the end all is repaired, and the index is within 0.001 of the intact network's.</summary>
    public bool IsRestored =>
        this[RestorationMeasure.Unrepaired] == 0
        && this[RestorationMeasure.FinalIndex] >= this[RestorationMeasure.FinalIntactIndex] - RecoveryWatch.Tolerance;

    /// <summary>Empty unless events are kept.</summary>
    public IReadOnlyList<RepairEvent> Events { get; internal init; } = [];

    /// <summary>Empty unless this is the realization that is shown.</summary>
    public IReadOnlyList<CrewTask> Tasks { get; internal init; } = [];

    /// <summary>By measure.</summary>
    internal double[] Values { get; init; } = [];

    /// <summary>By measure, for the same damage with no fires. Empty in a study that has none.</summary>
    internal double[] ValuesWithoutFires { get; init; } = [];

    /// <summary>For a time that was not reached, the end of the run.</summary>
    internal double this[RestorationMeasure measure] =>
        Values[RestorationMeasure.All.IndexOf(measure, 0, ReferenceEqualityComparer.Instance)];

    /// <summary>A copy that also has these <see cref="ValuesWithoutFires"/>.</summary>
    internal RestoredRealization Beside(double[] withoutFires) =>
        new(Number, Breaks, Leaks, Failure)
        {
            Values = Values,
            ValuesWithoutFires = withoutFires,
            Events = Events,
            Tasks = Tasks,
        };

    /// <summary>The same damage as it was restored with no fires.</summary>
    internal RestoredRealization WithoutFires() => new(Number, Breaks, Leaks, Failure) { Values = ValuesWithoutFires };

    /// <summary>Whether a measure is a time that had not come when the run ended.</summary>
    internal bool IsUnreached(RestorationMeasure measure)
    {
        if (measure == RestorationMeasure.HoursToLastRepair)
            return this[RestorationMeasure.Unrepaired] > 0;
        int level = Array.IndexOf(
            [RestorationMeasure.HoursTo50, RestorationMeasure.HoursTo90, RestorationMeasure.HoursTo95],
            measure
        );
        return level >= 0
            && this[RestorationMeasure.FinalIndex]
                < ServiceCourse.Levels[level] * this[RestorationMeasure.FinalIntactIndex];
    }

    private double? Reached(RestorationMeasure measure) => IsUnreached(measure) ? null : this[measure];
}
