using EpaSharp.Files.Definitions;
using EpaSharp.Studies.Design;

namespace EpaSharp.Files.Design;

/// <summary>Works out a peak flow from users' tables, and writes a model with it: the command <c>design demand</c>.</summary>
/// <param name="model">The path of the model, or null for the peak flow alone.</param>
public sealed class DemandDefinition(string? model = null)
    : Definition<DemandResult>(model is null ? [] : new[] { model })
{
    /// <summary>All that can be set.</summary>
    public static IReadOnlyList<Setting> AllSettings => DemandJob.Settings;

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> Settings => AllSettings;

    /// <summary>The model to write.</summary>
    public string? Out
    {
        get => GetPath(DemandJob.Out);
        set => SetText(DemandJob.Out, value);
    }

    /// <summary>The people today. It is needed.</summary>
    public double? Population
    {
        get => GetNumber(DemandJob.Population);
        set => SetNumber(DemandJob.Population, value);
    }

    /// <summary>A share a year, such as 0.035.</summary>
    public double? Growth
    {
        get => GetNumber(DemandJob.Growth);
        set => SetNumber(DemandJob.Growth, value);
    }

    /// <summary>To the horizon.</summary>
    public double? Years
    {
        get => GetNumber(DemandJob.Years);
        set => SetNumber(DemandJob.Years, value);
    }

    /// <summary>Litres a person a day.</summary>
    public double? Allowance
    {
        get => GetNumber(DemandJob.Allowance);
        set => SetNumber(DemandJob.Allowance, value);
    }

    /// <summary>Head of livestock, spread with the people.</summary>
    public double? Livestock
    {
        get => GetNumber(DemandJob.Livestock);
        set => SetNumber(DemandJob.Livestock, value);
    }

    /// <summary>Litres a head a day.</summary>
    public double? LivestockAllowance
    {
        get => GetNumber(DemandJob.LivestockAllowance);
        set => SetNumber(DemandJob.LivestockAllowance, value);
    }

    /// <summary>A table of schools and the like: name, count, allowance_l_d, node.</summary>
    public string? Facilities
    {
        get => GetPath(DemandJob.Facilities);
        set => SetText(DemandJob.Facilities, value);
    }

    /// <summary>The share that is added for losses.</summary>
    public double? Losses
    {
        get => GetNumber(DemandJob.Losses);
        set => SetNumber(DemandJob.Losses, value);
    }

    /// <summary>The busiest day over the mean.</summary>
    public double? DailyFactor
    {
        get => GetNumber(DemandJob.DailyFactor);
        set => SetNumber(DemandJob.DailyFactor, value);
    }

    /// <summary>α in the hourly factor α·β.</summary>
    public double? Comfort
    {
        get => GetNumber(DemandJob.Comfort);
        set => SetNumber(DemandJob.Comfort, value);
    }

    /// <summary>How the peak factor is found.</summary>
    public PeakFormula? PeakFormula
    {
        get => GetChoice<PeakFormula>(DemandJob.Formula, DemandReport.FormulaNames);
        set => SetChoice(DemandJob.Formula, DemandReport.FormulaNames, value);
    }

    /// <summary>In place of a formula.</summary>
    public double? PeakFactor
    {
        get => GetNumber(DemandJob.PeakFactor);
        set => SetNumber(DemandJob.PeakFactor, value);
    }

    /// <summary>A table by which to share the flow: id or pipe, and area_ha or population.</summary>
    public string? Spread
    {
        get => GetPath(DemandJob.Spread);
        set => SetText(DemandJob.Spread, value);
    }

    /// <summary>Which columns of tables and layers are ours, each as <c>id=FACILITYID</c> or <c>pgd_cm=PGD_IN:in</c>.</summary>
    public IReadOnlyList<string>? FieldMappings
    {
        get => GetFieldMappings();
        set => SetTexts(FieldMapping.Setting, value);
    }

    /// <summary>The code page of inputs that are not Unicode, such as gbk.</summary>
    public string? Encoding
    {
        get => GetText(SettingValues.Encoding);
        set => SetText(SettingValues.Encoding, value);
    }

    private protected override (DemandResult Result, JobStatus Status) Execute(JobLog log) =>
        DemandJob.Run(Values, log);
}
