using EpaSharp.Files.Definitions;
using EpaSharp.Files.Folders;
using EpaSharp.Model;
using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Geography;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Restoration;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Files.Earthquakes;

/// <summary>A study as the user described it, with all its files read.</summary>
internal sealed class StudyInput
{
    public StudyInput(StudyPlan plan, SettingValues given)
    {
        Plan = plan;
        Given = given;
        Files = new InputFiles(given, plan.JobLog, plan.Store);
        if (plan.StudyPath is not null)
            Files.Use("study", plan.StudyPath);
        // Plain values are checked before any file is read, so that a slip shows at once.
        var settings = ReadPlainValues(given, plan);
        Files.Model = EarthquakeInput.PlaceOf(() => Network, given, new InputFiles(given, plan.JobLog, plan.Store));
        var earthquake = EarthquakeInput.Read(given, Files);
        earthquake = new RasterInput(given, Files, plan.JobLog).AddTo(earthquake);
        Files.Use("model", plan.ModelPath);
        if (earthquake.Projection is not null)
            EarthquakeInput.WarnOfPlace(earthquake.Projection, Network, Files);
        foreach (var list in given.All(StudyKeys.Damage))
            settings = DamageTable.AddTo(settings, Files.Table("damage", SettingValues.PathOf(list)), Network);
        settings = ShownKeys.AddBreaks(settings, given, Network);
        var junctions = new JunctionInput(Network, given, Files);
        Register = new RegisterInput(plan, given, Files).Read(earthquake.Projection);
        Settings = settings with
        {
            Earthquake = earthquake,
            Pipes = Register?.Pipes ?? [],
            HasPipesOutOfService = Register?.RowsOutOfService.Count > 0,
            Facilities = FacilityInput.Read(Network, given, Files),
            Junctions = junctions.Read(earthquake.Projection),
            Fires = FireInput.Read(Network, Files),
            Distribution = junctions.ReadDistribution(),
            AirtightJunctions = [.. junctions.ReadAirtight()],
        };
        AreaPolygons = junctions.AreaPolygons;
        if (plan.WarnsOfIdleKeys)
            new IdleKeys(this).Warn();
    }

    public SettingValues Given { get; }

    public StudyPlan Plan { get; }

    public Network Network => Plan.Network;

    public QuakeSettings Settings { get; }

    public InputFiles Files { get; }

    /// <summary>Empty unless the service areas are given on a map.</summary>
    public ServiceArea[] AreaPolygons { get; }

    /// <summary>What became of the table of pipes; null if there is none.</summary>
    public RegisterReading? Register { get; }

    public static ImmutableDictionary<string, double> ReadCoefficients(SettingValues given)
    {
        var coefficients = ImmutableDictionary<string, double>.Empty;
        foreach (var item in given.Items(StudyKeys.Coefficient))
        {
            var (name, value) = item.NamedNumber ?? ParseCoefficient(item);
            coefficients = coefficients.SetItem(name.ToLowerInvariant().Replace('_', '-'), value);
        }
        return coefficients;
    }

    private static QuakeSettings ReadPlainValues(SettingValues given, StudyPlan plan)
    {
        var defaults = new QuakeSettings();
        if (plan.IsRestoration)
            defaults = defaults with { Treatments = [.. new RestorationSettings().Treatments] };
        string[] models = [.. RepairModel.Names];
        Treatment TreatmentOf(SettingValue item) =>
            (Treatment)SettingValues.Choice(StudyKeys.Treatment, item, Treatments.Names);
        double HourOf(SettingValue item) => SettingValues.Number(StudyKeys.Hours, item, Dimension.Hours);
        return new QuakeSettings
        {
            RepairModel = given.Choice(StudyKeys.RepairModelName, models) is { } model
                ? models[model]
                : defaults.RepairModel,
            Coefficients = ReadCoefficients(given),
            Sampling = (Sampling?)given.Choice(StudyKeys.Sampling, StudyKeys.SamplingNames) ?? defaults.Sampling,
            Treatments = given.Has(StudyKeys.Treatment)
                ? [.. given.Items(StudyKeys.Treatment).Select(TreatmentOf)]
                : defaults.Treatments,
            RequiredPressure = given.Number(StudyKeys.RequiredPressure),
            Realizations = given.Count(StudyKeys.Realizations, Text.Limits.Realizations),
            Tolerance = given.Number(StudyKeys.Tolerance) ?? defaults.Tolerance,
            MaxRealizations = given.Count(StudyKeys.MaxRealizations) ?? defaults.MaxRealizations,
            Seed = given.Integer(StudyKeys.Seed) ?? defaults.Seed,
            StrikeHour = given.Number(StudyKeys.StrikeHour) ?? defaults.StrikeHour,
            Hours = given.Has(StudyKeys.Hours) ? [.. given.Items(StudyKeys.Hours).Select(HourOf)] : defaults.Hours,
            FirePressure = given.Number(StudyKeys.FirePressure) ?? defaults.FirePressure,
            IsToleranceByArea = given.Switch(StudyKeys.ToleranceByArea),
            IsStratified = given.Switch(StudyKeys.Stratify),
            IsLiteral = given.Switch(StudyKeys.Literal),
            Threads = Threads.Read(given),
        };
    }

    private static KeyValuePair<string, double> ParseCoefficient(SettingValue item) =>
        item.Text.Split('=', StringSplitOptions.TrimEntries) is [var name, var text]
        && Dimension.Plain.Parse(text) is { } value
            ? KeyValuePair.Create(name, value)
            : throw SettingValues.Error(StudyKeys.Coefficient, item, "is not of the form NAME=NUMBER.");
}
