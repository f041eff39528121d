using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Studies.Survey;

namespace EpaSharp.Files.Survey;

/// <summary>Runs a <see cref="SurveyStudy"/> from a table, and writes its model, as the command survey does.</summary>
/// <param name="input">
/// The path of a table of chainages and levels or, with a <see cref="Terrain"/>, of the corners of a route.
/// </param>
public sealed class SurveyDefinition(string input) : Definition<SurveyResult>(input)
{
    /// <summary>All that can be set.</summary>
    public static IReadOnlyList<Setting> AllSettings => SurveyKeys.All;

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> Settings => AllSettings;

    /// <summary>The path of the model to write. It must be set.</summary>
    public string? Out
    {
        get => GetPath(SurveyKeys.Out);
        set => SetText(SurveyKeys.Out, value);
    }

    /// <summary>The path of a raster, which a unit may follow as in <c>dem.tif:ft</c>, or of a table of x, y and z.</summary>
    public string? Terrain
    {
        get => GetPath(SurveyKeys.Terrain);
        set => SetText(SurveyKeys.Terrain, value);
    }

    /// <summary>The route's coordinate system, if not the terrain's: an EPSG code, WKT, or the path of a .prj file.</summary>
    public string? Crs
    {
        get => GetText(StudyKeys.Crs);
        set => SetText(StudyKeys.Crs, value);
    }

    /// <summary>The longest step along a route, in metres; 100 by default.</summary>
    public double? Spacing
    {
        get => GetNumber(SurveyKeys.Spacing);
        set => SetNumber(SurveyKeys.Spacing, value);
    }

    /// <summary>In mm, until a row gives one.</summary>
    public double? Diameter
    {
        get => GetNumber(SurveyKeys.Diameter);
        set => SetNumber(SurveyKeys.Diameter, value);
    }

    /// <summary>The level of the water at the start, in metres; by default the first row's level.</summary>
    public double? Head
    {
        get => GetNumber(SurveyKeys.Head);
        set => SetNumber(SurveyKeys.Head, value);
    }

    /// <summary>The Hazen-Williams coefficient; 136 by default.</summary>
    public double? Roughness
    {
        get => GetNumber(SurveyKeys.Roughness);
        set => SetNumber(SurveyKeys.Roughness, value);
    }

    /// <summary>Which columns of tables and layers are ours, each as <c>id=FACILITYID</c> or <c>pgd_cm=PGD_IN:in</c>.</summary>
    public IReadOnlyList<string>? FieldMappings
    {
        get => GetFieldMappings();
        set => SetTexts(FieldMapping.Setting, value);
    }

    /// <summary>The code page of inputs that are not Unicode; windows-1252 by default.</summary>
    public string? Encoding
    {
        get => GetText(SettingValues.Encoding);
        set => SetText(SettingValues.Encoding, value);
    }

    private protected override (SurveyResult Result, JobStatus Status) Execute(JobLog log) =>
        (SurveyJob.Run(Values, log), JobStatus.Done);
}
