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
}
