using EpaSharp.Files.Definitions;

namespace EpaSharp.Files.Earthquakes;

/// <summary>A job that can judge a network by its random leak areas.</summary>
/// <typeparam name="TResult">What it finds.</typeparam>
public abstract class LeakStudyDefinition<TResult> : StudyDefinition<TResult>
{
    private protected LeakStudyDefinition(string input)
        : base(input) { }

    /// <summary>The pressure in metres that a junction must keep; 10 by default.</summary>
    public double? MinPressure
    {
        get => GetNumber(LimitKeys.MinPressure);
        set => SetNumber(LimitKeys.MinPressure, value);
    }

    /// <summary>Between the leak areas of any two pipes, from 0, the default, to 1.</summary>
    public double? Correlation
    {
        get => GetNumber(ReliabilityKeys.Correlation);
        set => SetNumber(ReliabilityKeys.Correlation, value);
    }

    /// <summary>
    /// Whether to use the coefficients that Chen, Li and Ye print, and their leak in undamaged pipes.
    /// </summary>
    public bool AsPublished
    {
        get => GetSwitch(ReliabilityKeys.AsPublished);
        set => SetSwitch(ReliabilityKeys.AsPublished, value);
    }

    /// <summary>The units of the page (default: metric).</summary>
    public PageUnits? PageUnits
    {
        get => GetChoice<PageUnits>(PageKeys.Units, PageKeys.UnitNames);
        set => SetChoice(PageKeys.Units, PageKeys.UnitNames, value);
    }

    /// <summary>The size of each sample. The default follows from the job's method, its target and the model's size.</summary>
    public int? Realizations
    {
        get => GetCount(StudyKeys.Realizations);
        set => SetInteger(StudyKeys.Realizations, value);
    }

    /// <summary>All cores by default, or those that Slurm grants.</summary>
    public int? Threads
    {
        get => GetCount(Definitions.Threads.Setting);
        set => SetInteger(Definitions.Threads.Setting, value);
    }
}
