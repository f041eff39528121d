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

    /// <summary>The units of the page (default: metric).</summary>
    public PageUnits? PageUnits
    {
        get => GetChoice<PageUnits>(PageKeys.Units, PageKeys.UnitNames);
        set => SetChoice(PageKeys.Units, PageKeys.UnitNames, value);
    }

    /// <summary>FOSM by default.</summary>
    public ReliabilityMethod? Method
    {
        get => GetChoice<ReliabilityMethod>(ReliabilityKeys.Method, ReliabilityKeys.MethodNames);
        set => SetChoice(ReliabilityKeys.Method, ReliabilityKeys.MethodNames, value);
    }

    /// <summary>
    /// The size of the sample. By default it is 300 under FOSM, and otherwise follows from <see cref="Tolerance"/>.
    /// </summary>
    public int? Realizations
    {
        get => GetCount(StudyKeys.Realizations);
        set => SetInteger(StudyKeys.Realizations, value);
    }

    /// <summary>Under Monte Carlo, the widest half-width of a reliability's 95% interval; 0.01 by default.</summary>
    public double? Tolerance
    {
        get => GetNumber(StudyKeys.Tolerance);
        set => SetNumber(StudyKeys.Tolerance, value);
    }

    /// <summary>All cores by default, or those that Slurm grants.</summary>
    public int? Threads
    {
        get => GetCount(Definitions.Threads.Setting);
        set => SetInteger(Definitions.Threads.Setting, value);
    }

    private protected override (ReliabilityResult Result, JobStatus Status) Execute(JobLog log) =>
        (ReliabilityJob.Run(Values, log), JobStatus.Done);
}
