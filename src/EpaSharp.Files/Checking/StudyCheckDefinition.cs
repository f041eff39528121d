using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Models;

namespace EpaSharp.Files.Checking;

/// <summary>
/// Reads all the inputs of a study, runs no realization, and writes a page of what was read: the command <c>check</c>.
/// A model with no setting of a study is checked as by <see cref="CheckDefinition"/>, and gets no page.
/// The settings of <c>quake</c> and <c>restore</c> that have no property here are given with <see cref="Definition.Set"/>.
/// </summary>
/// <param name="input">A model, or a study file.</param>
public sealed class StudyCheckDefinition(string input) : StudyDefinition<CheckResult>(input)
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

    private protected override (CheckResult Result, JobStatus Status) Execute(JobLog log)
    {
        bool isOfModelAlone =
            !StudyFile.Recognizes(Values.Operands[0]) && Values.Values.Keys.All(CheckJob.Settings.Contains);
        return isOfModelAlone ? CheckJob.Run(Values, log) : StudyCheckJob.Run(Values, log);
    }
}
