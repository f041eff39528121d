using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Studies.Design;

namespace EpaSharp.Files.Design;

/// <summary>Checks a network over its whole run and in fires: the command <c>design verify</c>.</summary>
/// <param name="model">The path of the model.</param>
public sealed class VerifyDefinition(string model) : LimitsDefinition<VerificationResult>(model)
{
    /// <summary>All that can be set.</summary>
    public static IReadOnlyList<Setting> AllSettings => VerifyJob.Settings;

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> Settings => AllSettings;

    /// <summary>The folder for the tables and the page. Nothing is written without it.</summary>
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

    /// <summary>Whether to leave the fires out.</summary>
    public bool NoFire
    {
        get => GetSwitch(VerifyJob.NoFire);
        set => SetSwitch(VerifyJob.NoFire, value);
    }

    /// <summary>What the pipes can take, in bar.</summary>
    public double? PressureClass
    {
        get => GetNumber(LimitKeys.PressureClass);
        set => SetNumber(LimitKeys.PressureClass, value);
    }

    /// <summary>How far a demand may be from a hydrant, in metres along the pipes.</summary>
    public double? HydrantReach
    {
        get => GetNumber(VerifyJob.HydrantReach);
        set => SetNumber(VerifyJob.HydrantReach, value);
    }

    /// <summary>The model's coordinates, for the map: an EPSG code, a .prj file or WKT.</summary>
    public string? Crs
    {
        get => GetText(StudyKeys.Crs);
        set => SetText(StudyKeys.Crs, value);
    }

    private protected override (VerificationResult Result, JobStatus Status) Execute(JobLog log) =>
        VerifyJob.Run(Values, log);
}
