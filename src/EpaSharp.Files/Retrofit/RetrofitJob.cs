using System.Text.Json.Nodes;
using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Restoration;
using EpaSharp.Studies.Restoration;
using EpaSharp.Studies.Retrofit;
using EpaSharp.Studies.Serviceability;
using static EpaSharp.Files.Earthquakes.ReliabilityKeys;

namespace EpaSharp.Files.Retrofit;

/// <summary>Reads a retrofit study, runs it and writes its folder.</summary>
internal static class RetrofitJob
{
    /// <summary>In the order of <see cref="RetrofitMeasure"/>.</summary>
    public static readonly string[] MeasureNames = ["benefit", "beta", "demand", "population", "person-days"];

    /// <summary>Those of a restoration that are flags here too. A study file can give the others.</summary>
    private static readonly Setting[] OfRestoration =
    [
        RestorationKeys.Crews,
        RestorationKeys.Policy,
        ValveKeys.Valves,
        ValveKeys.ValveFailure,
        RestorationKeys.RepairTimes,
        RestorationKeys.FacilityTimes,
        RestorationKeys.PowerOutage,
        RestorationKeys.Generators,
        RestorationKeys.Days,
    ];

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
        [
            StudyKeys.Out,
            .. Recorded,
            .. OfRestoration,
            StudyKeys.Scenarios,
            StudyKeys.OneScenario,
            PageKeys.Units,
            Threads.Setting,
        ];

    /// <summary>The study as this command takes it, whose defaults follow its measure.</summary>
    public static StudyPlan PlanOf(SettingValues values, JobLog log, FileStore? store = null)
    {
        bool isRestored = ReadMeasure(StudyPlan.OverStudyFile(values)) == RetrofitMeasure.PersonDays;
        return new StudyPlan(values, log, store) { IsOfLeakAreas = IsOfLeakAreas, IsRestoration = isRestored };
    }

    /// <summary>Reads the retrofit's own inputs and sets it up, for the errors that this finds.</summary>
    public static void Check(StudyInput input) => _ = new RetrofitStudy(input.Network, input.Settings, Read(input));

    public static RetrofitResult Run(SettingValues values, JobLog log)
    {
        var input = PlanOf(values, log).Input();
        string path = input.Given.RequiredPath(StudyKeys.Out);
        var quake = input.Settings;
        var settings = Read(input);
        foreach (string warning in IdleFlags(values, settings))
            log.Warn(warning);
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
        var record = StudyRecord.Of(
            input.Plan.ModelPath,
            input.Given,
            input.Files.All,
            input.Plan.IsRestoration ? [.. Recorded, .. RestorationKeys.Own] : Recorded,
            used
        );
        new RetrofitReport(result, map, StudyOverlays.Of(input)).Write(
            folder,
            log,
            CostInput.Describe(settings, input),
            record
        );
        return result;
    }

    private static RetrofitMeasure? ReadMeasure(SettingValues given) =>
        (RetrofitMeasure?)given.Choice(Measure, MeasureNames);

    private static bool IsOfLeakAreas(SettingValues given) =>
        given.Has(TargetBeta)
        || ReadMeasure(given) is not (null or RetrofitMeasure.Benefit or RetrofitMeasure.PersonDays);

    /// <summary>A study file's keys may be meant for another command or measure, so only flags are warned of.</summary>
    private static IEnumerable<string> IdleFlags(SettingValues flags, RetrofitSettings settings)
    {
        string measure = MeasureNames[(int)settings.MeasureInUse];
        bool isRestored = settings.MeasureInUse == RetrofitMeasure.PersonDays;
        if (settings.IsSampled && Array.Find(OfLeaks, flags.Has) is { } ofLeaks)
            yield return $"{ofLeaks} does nothing under the measure {measure}. It goes with {Measure} beta, demand or population.";
        if (settings.TargetBeta is null && flags.Has(TargetMethod))
            yield return $"{TargetMethod} does nothing without {TargetBeta}.";
        if (!isRestored && Array.Find([.. OfRestoration, .. RestorationKeys.Own], flags.Has) is { } ofRestoration)
            yield return $"{ofRestoration} does nothing under the measure {measure}. It goes with {Measure} person-days.";
        if (isRestored && flags.Has(StudyKeys.Hours))
            yield return $"{StudyKeys.Hours} does nothing under the measure {measure}, which counts every hour.";
        if (!settings.WeighsFacilities && flags.Has(UpgradeKeys.MedianFactor))
            yield return $"{UpgradeKeys.MedianFactor} does nothing without {UpgradeKeys.FacilitiesToo}.";
        if (settings.GroupingInUse != PipeGrouping.Mains && flags.Has(UpgradeKeys.MainLength))
            yield return $"{UpgradeKeys.MainLength} does nothing without {UpgradeKeys.Candidates} mains.";
        if (settings.GroupingInUse != PipeGrouping.Groups && flags.Has(UpgradeKeys.Groups))
            yield return $"{UpgradeKeys.Groups} does nothing, because the {UpgradeKeys.Candidates} are not groups.";
    }

    /// <summary>A study file's hour gives way to the flag of hours, and to a measure that has no hour.</summary>
    private static double? ReadHour(StudyInput input)
    {
        var flags = input.Plan.Flags;
        bool givesWay = flags.Has(StudyKeys.Hours) || input.Plan.IsRestoration || IsOfLeakAreas(input.Given);
        return (givesWay ? flags : input.Given).Number(UpgradeKeys.AtHour, max: RestorationCheck.MaxHours);
    }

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
            WeighsFacilities = given.Switch(UpgradeKeys.FacilitiesToo),
            MedianFactor = given.Number(UpgradeKeys.MedianFactor, 1, RetrofitStudy.MaxMedianFactor),
            Grouping = GroupInput.ReadGrouping(input),
            Groups = GroupInput.Read(input),
            MainLength = given.Number(UpgradeKeys.MainLength, min: 1) ?? new RetrofitSettings().MainLength,
            Hour = ReadHour(input),
            Restoration = input.Plan.IsRestoration ? new RestorationInput(input).Settings : new RestorationSettings(),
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
