using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Retrofit;
using EpaSharp.Studies.Ageing;
using EpaSharp.Studies.Hazard;

namespace EpaSharp.Files.Ageing;

/// <summary>
/// Runs an <see cref="AgeingStudy"/> from files, and writes its result folder, as the command ageing does.
/// Its status is <see cref="JobStatus.Failed"/> if, for some coefficient of variation, no sample has a solution.
/// </summary>
/// <param name="input">The path of a model.</param>
public sealed class AgeingDefinition(string input) : Definition<AgeingResult>(input)
{
    /// <summary>All that can be set.</summary>
    public static IReadOnlyList<Setting> AllSettings => AgeingKeys.All;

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

    /// <summary>Of every pipe that has none in <see cref="Pipes"/> or <see cref="Materials"/>.</summary>
    public RoughnessRange? Roughness
    {
        get => AgeingInput.ParseRoughness(Values, Dimension.Millimetres);
        set => SetText(AgeingKeys.Roughness, value is { } range ? Invariant($"{range.New}:{range.Old}") : null);
    }

    /// <summary>
    /// The path of a table of id, and any of material, age_years, roughness_new, roughness_old, wall_mm and
    /// pressure_class.
    /// </summary>
    public string? Pipes
    {
        get => GetPath(AgeingKeys.Pipes);
        set => SetText(AgeingKeys.Pipes, value);
    }

    /// <summary>The path of a table of the same by material.</summary>
    public string? Materials
    {
        get => GetPath(AgeingKeys.Materials);
        set => SetText(AgeingKeys.Materials, value);
    }

    /// <summary>Of the pipes that have none; welded steel by default.</summary>
    public PipeMaterial? Material
    {
        get => MaterialSetting.Read(Values, AgeingKeys.Material);
        set => SetText(AgeingKeys.Material, MaterialSetting.TextOf(value));
    }

    /// <summary>In mm. By default a pipe is rigid, which gives the largest surge.</summary>
    public double? WallThickness
    {
        get => GetNumber(AgeingKeys.Wall);
        set => SetNumber(AgeingKeys.Wall, value);
    }

    /// <summary>What the pipes can take, in bar.</summary>
    public double? PressureClass
    {
        get => GetNumber(LimitKeys.PressureClass);
        set => SetNumber(LimitKeys.PressureClass, value);
    }

    /// <summary>In which roughness goes from new to old, and for which to look ahead; 30 by default.</summary>
    public int? Years
    {
        get => GetCount(AgeingKeys.Years);
        set => SetInteger(AgeingKeys.Years, value);
    }

    /// <summary>The pressure in metres that a junction must keep; 10 by default.</summary>
    public double? MinPressure
    {
        get => GetNumber(LimitKeys.MinPressure);
        set => SetNumber(LimitKeys.MinPressure, value);
    }

    /// <summary>The share that is added to friction; 0 by default.</summary>
    public double? SingularLoss
    {
        get => GetNumber(AgeingKeys.SingularLoss);
        set => SetNumber(AgeingKeys.SingularLoss, value);
    }

    /// <summary>Coefficients of variation of roughness. The probability of failure is found for each.</summary>
    public IReadOnlyList<double>? Covs
    {
        get => GetNumbers(AgeingKeys.Cov);
        set => SetNumbers(AgeingKeys.Cov, value);
    }

    /// <summary>Between the roughness of any two pipes, from 0, the default, to 1.</summary>
    public double? Correlation
    {
        get => GetNumber(ReliabilityKeys.Correlation);
        set => SetNumber(ReliabilityKeys.Correlation, value);
    }

    /// <summary>For each of the <see cref="Covs"/>; 30,000 by default.</summary>
    public int? Samples
    {
        get => GetCount(AgeingKeys.Samples);
        set => SetInteger(AgeingKeys.Samples, value);
    }

    /// <summary>Of the random numbers; 1 by default.</summary>
    public long? Seed
    {
        get => GetInteger(StudyKeys.Seed);
        set => SetInteger(StudyKeys.Seed, value);
    }

    /// <summary>The one hour of the model's run that is judged; every step by default.</summary>
    public double? Hour
    {
        get => GetNumber(AgeingKeys.Hour);
        set => SetNumber(AgeingKeys.Hour, value);
    }

    /// <summary>Whether junctions with no demand may fall below the minimum.</summary>
    public bool CustomersOnly
    {
        get => GetSwitch(LimitKeys.CustomersOnly);
        set => SetSwitch(LimitKeys.CustomersOnly, value);
    }

    /// <summary>The L/s that must reach a receiving tank.</summary>
    public double? DesignFlow
    {
        get => GetNumber(AgeingKeys.DesignFlow);
        set => SetNumber(AgeingKeys.DesignFlow, value);
    }

    /// <summary>The ID of that tank, or <see cref="AgeingSettings.NoReceivingTank"/>.</summary>
    public string? ReceivingTank
    {
        get => GetText(AgeingKeys.ReceivingTank);
        set => SetText(AgeingKeys.ReceivingTank, value);
    }

    /// <summary>In m/s, which each pipe should reach at some hour; 0.5 by default.</summary>
    public double? MinVelocity
    {
        get => GetNumber(LimitKeys.MinVelocity);
        set => SetNumber(LimitKeys.MinVelocity, value);
    }

    /// <summary>In m/s; 1.5 by default.</summary>
    public double? MaxVelocity
    {
        get => GetNumber(LimitKeys.MaxVelocity);
        set => SetNumber(LimitKeys.MaxVelocity, value);
    }

    /// <summary>The ID of the node at which the profile starts; by default the nearest source.</summary>
    public string? From
    {
        get => GetText(AgeingKeys.From);
        set => SetText(AgeingKeys.From, value);
    }

    /// <summary>And at which it ends; by default the end of a main, or the junction that fails first.</summary>
    public string? To
    {
        get => GetText(AgeingKeys.To);
        set => SetText(AgeingKeys.To, value);
    }

    /// <summary>Replacements for Allievi's coefficients, by names such as <c>allievi.k.pvc</c>.</summary>
    public IReadOnlyDictionary<string, double>? Coefficients
    {
        get => CoefficientSetting.Get(Values);
        set => CoefficientSetting.Set(Values, value);
    }

    /// <summary>
    /// The coordinate system of the model, such as <c>EPSG:32610</c>, which places the maps among the results.
    /// </summary>
    public string? Crs
    {
        get => GetText(StudyKeys.Crs);
        set => SetText(StudyKeys.Crs, value);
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

    /// <summary>All cores by default, or those that Slurm grants.</summary>
    public int? Threads
    {
        get => GetCount(Definitions.Threads.Setting);
        set => SetInteger(Definitions.Threads.Setting, value);
    }

    private protected override (AgeingResult Result, JobStatus Status) Execute(JobLog log)
    {
        var result = AgeingJob.Run(Values, log);
        return (result, result.FailureCurves.Any(curve => curve.Solved == 0) ? JobStatus.Failed : JobStatus.Done);
    }
}
