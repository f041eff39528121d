using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Restoration;

namespace EpaSharp.Files.Checking;

/// <summary>
/// Lists every error and warning in a model or a study, and runs no realization: the command <c>check</c>. With a study file, or
/// any setting but the encoding, it also reads all the inputs and writes a page of what was read.
/// The settings of <c>quake</c> and <c>restore</c> that have no property here are given with <see cref="Definition.Set"/>.
/// </summary>
/// <param name="input">A model, or a study file.</param>
public sealed class CheckDefinition(string input) : StudyDefinition<CheckResult>(input)
{
    /// <summary>All that can be set.</summary>
    public static IReadOnlyList<Setting> AllSettings => StudyCheckJob.Settings;

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> Settings => AllSettings;

    /// <summary>The folder for the page. By default it is NAME-check in the working folder, after the input's name.</summary>
    public string? Out
    {
        get => GetPath(StudyCheckJob.Out);
        set => SetText(StudyCheckJob.Out, value);
    }

    /// <summary>The units of the page (default: metric).</summary>
    public PageUnits? PageUnits
    {
        get => GetChoice<PageUnits>(PageKeys.Units, PageKeys.UnitNames);
        set => SetChoice(PageKeys.Units, PageKeys.UnitNames, value);
    }

    /// <summary>The crews, valves and times. With any of them, the restoration is checked too.</summary>
    public RepairOptions Repairs => field ??= new RepairOptions(this);

    private protected override (CheckResult Result, JobStatus Status) Execute(JobLog log)
    {
        bool isOfModelAlone =
            !StudyFile.Recognizes(Values.Operands[0]) && Values.Values.Keys.All(ModelCheckJob.Settings.Contains);
        return isOfModelAlone ? ModelCheckJob.Run(Values, log) : StudyCheckJob.Run(Values, log);
    }
}
