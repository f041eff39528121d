using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Studies.Reliability;

namespace EpaSharp.Files.Reliability;

/// <summary>
/// Runs a <see cref="ReliabilityStudy"/> from files, and writes its result folder, as the command reliability does.
/// </summary>
/// <param name="input">The path of a model or of a study file.</param>
public sealed class ReliabilityDefinition(string input) : LeakStudyDefinition<ReliabilityResult>(input)
{
    /// <summary>All that can be set.</summary>
    public static IReadOnlyList<Setting> AllSettings => ReliabilityJob.Settings;

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> Settings => AllSettings;

    /// <summary>The folder for the results. It must be set.</summary>
    public string? Out
    {
        get => GetPath(StudyKeys.Out);
        set => SetText(StudyKeys.Out, value);
    }

    /// <summary>FOSM by default.</summary>
    public ReliabilityMethod? Method
    {
        get => GetChoice<ReliabilityMethod>(ReliabilityKeys.Method, ReliabilityKeys.MethodNames);
        set => SetChoice(ReliabilityKeys.Method, ReliabilityKeys.MethodNames, value);
    }

    /// <summary>Under Monte Carlo, the widest half-width of a reliability's 95% interval; 0.01 by default.</summary>
    public double? Tolerance
    {
        get => GetNumber(StudyKeys.Tolerance);
        set => SetNumber(StudyKeys.Tolerance, value);
    }

    private protected override (ReliabilityResult Result, JobStatus Status) Execute(JobLog log) =>
        (ReliabilityJob.Run(Values, log), JobStatus.Done);
}
