using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Studies.Quake;

namespace EpaSharp.Files.Quake;

/// <summary>
/// Writes one realization as a model that plain EPANET runs, as the command damage does. With one of
/// <see cref="StudyDefinition{TResult}.Treatments"/> set here, and not just in a study file, it leaves out what that removes.
/// </summary>
/// <param name="input">A model, or a study file.</param>
public sealed class DamageDefinition(string input) : StudyDefinition<DamagedRealization>(input)
{
    /// <summary>All that can be set.</summary>
    public static IReadOnlyList<Setting> AllSettings => DamageJob.Settings;

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> Settings => AllSettings;

    /// <summary>The model to write. It must be given.</summary>
    public string? Out
    {
        get => GetPath(DamageJob.Out);
        set => SetText(DamageJob.Out, value);
    }

    /// <summary>Its number, from 1 (default: the first).</summary>
    public int? Realization
    {
        get => GetCount(ReliabilityKeys.Realization);
        set => SetInteger(ReliabilityKeys.Realization, value);
    }

    /// <summary>
    /// The one hour after the earthquake to write the model for, under the study's first treatment unless another is set here.
    /// A study file's hours do not choose it.
    /// </summary>
    public IReadOnlyList<double>? Hours
    {
        get => Values.Has(StudyKeys.Hours) ? GetNumbers(StudyKeys.Hours) : null;
        set => SetNumbers(StudyKeys.Hours, value);
    }

    /// <summary>Whether the model keeps its own duration. Otherwise that is 0, since it is true for one instant.</summary>
    public bool KeepDuration
    {
        get => GetSwitch(DamageJob.KeepDuration);
        set => SetSwitch(DamageJob.KeepDuration, value);
    }

    private protected override (DamagedRealization Result, JobStatus Status) Execute(JobLog log) =>
        (DamageJob.Run(Values, log), JobStatus.Done);
}
