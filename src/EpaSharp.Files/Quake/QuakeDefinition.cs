using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Runs;

namespace EpaSharp.Files.Quake;

/// <summary>Finds by Monte Carlo who still has water after an earthquake, or after each of several, as the command quake does.</summary>
/// <param name="input">A model, or a study file.</param>
public sealed class QuakeDefinition(string input) : MonteCarloDefinition(input)
{
    /// <summary>All that can be set.</summary>
    public static IReadOnlyList<Setting> AllSettings { get; } = [.. StudyKeys.OfQuake];

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> Settings => AllSettings;

    /// <summary>The hours after the earthquake at which service is reported (default: 0).</summary>
    public IReadOnlyList<double>? Hours
    {
        get => GetNumbers(StudyKeys.Hours);
        set => SetNumbers(StudyKeys.Hours, value);
    }

    /// <summary>Whether every service area is held to the tolerance too.</summary>
    public bool ToleranceByArea
    {
        get => GetSwitch(StudyKeys.ToleranceByArea);
        set => SetSwitch(StudyKeys.ToleranceByArea, value);
    }

    /// <summary>The most realizations that are solved again to find the causes of the loss; 0 finds none (default: by the study's size).</summary>
    public long? CauseSample
    {
        get => GetInteger(CauseKeys.Sample);
        set => SetInteger(CauseKeys.Sample, value);
    }

    /// <summary>The diameter in mm from which a pipe is a trunk main among the causes (default: 400).</summary>
    public double? TrunkDiameter
    {
        get => GetNumber(CauseKeys.TrunkDiameter);
        set => SetNumber(CauseKeys.TrunkDiameter, value);
    }

    private protected override (StudyFindings Result, JobStatus Status) Execute(JobLog log)
    {
        var plan = new StudyPlan(Values, log);
        var reporter = new QuakeReporter(plan);
        var (status, slurmJobs) = Launch(new QuakeKind(plan), reporter);
        return (
            new StudyFindings
            {
                Quake = reporter.Quake,
                Shown = reporter.Shown,
                QuakeRisk = reporter.Risk,
                SlurmJobs = slurmJobs,
            },
            status
        );
    }
}
