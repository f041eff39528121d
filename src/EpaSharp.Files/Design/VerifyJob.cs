using System.Text.Json.Nodes;
using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Maps;
using EpaSharp.Model;
using EpaSharp.Studies.Design;

namespace EpaSharp.Files.Design;

internal static class VerifyJob
{
    public static readonly Setting HydrantReach = new(
        "hydrant-reach",
        "D",
        "How far a demand may be from a hydrant, in metres along the pipes (default: 200).",
        Dimension.Metres
    );
    public static readonly Setting NoFire = new("no-fire", null, "Leave the fire cases out.");
    private static readonly Setting[] Recorded =
    [
        .. DesignKeys.OfLimits,
        NoFire,
        LimitKeys.PressureClass,
        HydrantReach,
        DesignKeys.Catalog,
        StudyKeys.Crs,
        FieldMapping.Setting,
        SettingValues.Encoding,
    ];

    public static Setting[] Settings => [StudyKeys.Out, .. Recorded, PageKeys.Units, Threads.Setting];

    public static (VerificationResult Result, JobStatus Status) Run(SettingValues given, JobLog log)
    {
        var files = new InputFiles(given, log);
        var model = ModelInput.Read(files.Use("model", given.Operands[0]), given, log);
        var study = new VerificationStudy(model, ReadSettings(given, files, model));
        var map = given.Has(StudyKeys.Out)
            ? new NetworkMap(model, EarthquakeInput.ReadProjection(given, files, model))
            : null;
        using var folder = map is null
            ? null
            : new ResultFolder(log, given.RequiredPath(StudyKeys.Out), VerifyReport.FileNames, files.Paths);
        var result = study.Run(new ProgressTicker(log), log.Cancellation);
        var record = StudyRecord.Of(given.Operands[0], given, files.All, Recorded, SettingsUsed(result));
        new VerifyReport(result).Write(folder, map, log, record);
        return (result, result.HasPassed ? JobStatus.Done : JobStatus.Failed);
    }

    private static VerificationSettings ReadSettings(SettingValues given, InputFiles files, Network model)
    {
        var defaults = new VerificationSettings();
        var limits = new LimitInput(model, given, files).Read(defaults.Limits, hasFiresByDefault: true);
        bool hasFires = !given.Switch(NoFire);
        return defaults with
        {
            Limits = hasFires ? limits : limits with { Fires = [] },
            ScreensFires = hasFires,
            PressureClassBar = given.Number(LimitKeys.PressureClass, Dimension.PressureClass, 0.1),
            HydrantReach = given.Number(HydrantReach) ?? defaults.HydrantReach,
            Sizes = given.Has(DesignKeys.Catalog) ? new SizeInput(given, files).Read() : [],
            Threads = Threads.Read(given),
        };
    }

    private static JsonObject SettingsUsed(VerificationResult result) =>
        new()
        {
            ["min_pressure"] = Json.Number(result.Limits.MinPressure),
            ["max_pressure"] = Json.Number(result.Limits.MaxPressure),
            ["min_velocity"] = Json.Number(result.Limits.MinVelocity),
            ["max_velocity"] = Json.Number(result.Limits.MaxVelocity),
            ["fire_flow"] = Json.Number(result.Limits.FireFlow),
            ["fire_pressure"] = Json.Number(result.Limits.FirePressure),
            ["fire_velocity"] = Json.Number(result.Limits.FireVelocity),
            ["hour"] = Json.Number(result.PeakHour),
        };
}
