using System.Text.Json.Nodes;
using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Maps;
using EpaSharp.Model;
using EpaSharp.Studies.Segments;
using EpaSharp.Text;

namespace EpaSharp.Files.Segments;

/// <summary>Reads a model and its valves, finds the segments and writes their folder.</summary>
internal static class SegmentsJob
{
    public static readonly Setting Realizations = new(
        "realizations",
        "N",
        "How many times the failing valves are drawn (default: 1000)."
    );
    public static readonly Setting EmptyTanks = new(
        "empty-tanks",
        null,
        "Take no tank for a source, as in a shut-off that outlasts them."
    );
    private static readonly Setting[] Recorded =
    [
        .. ValveKeys.All,
        Realizations,
        StudyKeys.Seed,
        EmptyTanks,
        StudyKeys.Population,
        StudyKeys.Critical,
        StudyKeys.Crs,
        FieldMapping.Setting,
        SettingValues.Encoding,
    ];

    public static Setting[] Settings => [StudyKeys.Out, .. Recorded, PageKeys.Units, Threads.Setting];

    public static SegmentResult Run(SettingValues given, JobLog log)
    {
        string path = given.RequiredPath(StudyKeys.Out);
        string modelPath = given.Operands[0];
        if (StudyFile.Recognizes(modelPath))
            throw new InputException("this is a study file, and segments takes a model.", modelPath);
        var files = new InputFiles(given, log);
        var model = ModelInput.Read(files.Use("model", modelPath), given, log);
        files.Model = EarthquakeInput.PlaceOf(() => model, given, new InputFiles(given, log));
        var settings = ReadSettings(model, given, files);
        var study = new SegmentStudy(model, settings);
        var map = new NetworkMap(model, EarthquakeInput.ReadProjection(given, files, model));
        using var folder = new ResultFolder(log, path, SegmentsReport.FileNames, files.Paths);
        if (settings.ValveFailure == 0 && (given.Has(Realizations) || given.Has(StudyKeys.Seed)))
            log.Warn($"{Realizations} and {StudyKeys.Seed} have no effect without {ValveKeys.ValveFailure}.");

        var result = study.Run(new ProgressTicker(log), log.Cancellation);
        var record = StudyRecord.Of(modelPath, given, files.All, Recorded, SettingsUsed(settings, given));
        new SegmentsReport(result, map).Write(folder, log, record);
        return result;
    }

    private static SegmentSettings ReadSettings(Network model, SettingValues given, InputFiles files)
    {
        var defaults = new SegmentSettings();
        return new SegmentSettings
        {
            ValveFailure = ValveInput.ReadFailure(given),
            Realizations = given.Count(Realizations, Limits.Realizations) ?? defaults.Realizations,
            Seed = given.Integer(StudyKeys.Seed) ?? defaults.Seed,
            AreTanksEmpty = given.Switch(EmptyTanks),
            Threads = Threads.Read(given),
            Valves = ValveInput.Read(model, given, files),
            Junctions = new JunctionInput(model, given, files).Read(projection: null),
        };
    }

    private static JsonObject SettingsUsed(SegmentSettings settings, SettingValues given)
    {
        var used = new JsonObject
        {
            [ValveKeys.Valves.Key] = given.Text(ValveKeys.Valves) ?? ValveKeys.DefaultRule,
            [ValveKeys.ValveFailure.Key] = settings.ValveFailure,
        };
        if (settings.ValveFailure > 0)
        {
            used[Realizations.Key] = settings.Realizations;
            used[StudyKeys.Seed.Key] = settings.Seed;
        }
        return used;
    }
}
