using System.Text.Json.Nodes;
using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Folders;
using EpaSharp.Studies.Retrofit;
using EpaSharp.Studies.Serviceability;
using static EpaSharp.Files.Earthquakes.ReliabilityKeys;

namespace EpaSharp.Files.Retrofit;

/// <summary>Reads a retrofit study, runs it and writes its folder.</summary>
internal static class RetrofitJob
{
    /// <summary>In the order of <see cref="RetrofitMeasure"/>.</summary>
    public static readonly string[] MeasureNames = ["benefit", "beta", "demand", "population"];

    private static readonly Setting[] Recorded =
    [
        .. OfRetrofit,
        .. OfLeaks,
        .. StudyKeys.OfDamage,
        StudyKeys.Stratify,
        StudyKeys.Hours,
        StudyKeys.Areas,
        StudyKeys.Population,
        ServiceKeys.Fires,
        StudyKeys.FirePressure,
        .. StudyKeys.OfEffort,
    ];

    public static Setting[] Settings =>
        [StudyKeys.Out, .. Recorded, StudyKeys.Scenarios, StudyKeys.OneScenario, Threads.Setting];

    public static RetrofitResult Run(SettingValues values, JobLog log)
    {
        var input = new StudyPlan(values, log) { IsOfLeakAreas = IsOfLeakAreas }.Input();
        string path = input.Given.RequiredPath(StudyKeys.Out);
        var quake = input.Settings;
        var settings = Read(input);
        if (settings.MeasureInUse == RetrofitMeasure.Benefit && Array.Find(OfLeaks, values.Has) is { } idle)
            log.Warn(
                $"{idle} does nothing under the measure benefit. It goes with {Measure} beta, demand or population."
            );
        if (settings.TargetBeta is null && values.Has(TargetMethod))
            log.Warn($"{TargetMethod} does nothing without {TargetBeta}.");
        var study = new RetrofitStudy(input.Network, quake, settings);
        var map = input.Plan.Map(quake.Earthquake.Projection);
        string[] names = [.. RetrofitReport.FileNames, .. PipeMatchTable.NamesFor(input.Plan)];
        using var folder = new ResultFolder(log, path, names, input.Plan.Store.Hashes.Keys);
        PipeMatchTable.Write(folder, input.Register);

        var result = study.Run(new ProgressTicker(log), log.Cancellation);
        var used = new JsonObject
        {
            ["measure"] = MeasureNames[(int)settings.MeasureInUse],
            ["treatment"] = quake.Treatments[0].Name(),
            ["repair_factor"] = settings.Strengthening.RepairFactor,
            ["seed"] = quake.Seed,
        };
        var record = StudyRecord.Of(input.Plan.ModelPath, input.Given, input.Files.All, Recorded, used);
        new RetrofitReport(result, map).Write(folder, log, CostInput.Describe(settings, input.Given), record);
        return result;
    }

    private static RetrofitMeasure? ReadMeasure(SettingValues given) =>
        (RetrofitMeasure?)given.Choice(Measure, MeasureNames);

    private static bool IsOfLeakAreas(SettingValues given) =>
        given.Has(TargetBeta) || ReadMeasure(given) is not (null or RetrofitMeasure.Benefit);

    /// <summary>The study checks these too, but cannot say on which line of a study file a mistake lies.</summary>
    private static RetrofitSettings Read(StudyInput input)
    {
        var given = input.Given;
        var settings = new RetrofitSettings
        {
            CostLaw = CostInput.ReadLaw(given),
            Costs = CostInput.ReadTable(input),
            CostsFile = given.Path(Costs),
            IsOnlyListed = given.Switch(OnlyListed),
            Measure = ReadMeasure(given),
            Budget = given.Number(Budget),
            TargetBeta = given.Number(TargetBeta, -RetrofitStudy.MaxTargetBeta, RetrofitStudy.MaxTargetBeta),
            TargetMethod = ReadMethod(given, TargetMethod),
            ForNode = given.Text(ForNode),
            ForArea = given.Text(ForArea),
            RepairFactor = given.Number(RepairFactor, 0, 1),
            NewMaterial = MaterialSetting.Read(given, NewMaterial),
            Reliability = ReliabilityKeys.Read(input),
            Realization = given.Count(Realization),
            RunsToTolerance = Array.Exists(StudyKeys.OfEffort, given.Has),
        };
        if (settings.TargetBeta is not null && settings.MeasureInUse != RetrofitMeasure.Beta)
            throw given.Error(Measure, $"cannot be used with {TargetBeta}, whose measure is beta.");
        if (settings.Realization is { } number && input.Settings.Replay?.ContainsKey(number) != true)
            throw given.Error(Realization, "is not a realization of a damage list.");
        return settings;
    }
}
