using System.Text.Json.Nodes;
using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Maps;
using EpaSharp.Studies.Ageing;

namespace EpaSharp.Files.Ageing;

/// <summary>Reads an ageing study, runs it and writes its folder.</summary>
internal static class AgeingJob
{
    public static AgeingResult Run(SettingValues given, JobLog log)
    {
        string path = given.RequiredPath(StudyKeys.Out);
        string modelPath = given.Operands[0];
        var files = new InputFiles(given, log);
        var model = ModelInput.Read(files.Use("model", modelPath), given, log);
        var settings = new AgeingInput(model, given, files).Read();
        var study = new AgeingStudy(model, settings);
        var map = new NetworkMap(study.Network, EarthquakeInput.ReadProjection(given, files, model));
        using var folder = new ResultFolder(log, path, AgeingReport.FileNames, files.Paths);

        var result = study.Run(new ProgressTicker(log), log.Cancellation);
        var used = new JsonObject
        {
            ["years"] = settings.Years,
            ["min_pressure"] = Json.Number(settings.MinPressure),
            ["singular_loss"] = settings.SingularLoss,
            ["correlation"] = settings.Correlation,
            ["samples"] = settings.Samples,
            ["seed"] = settings.Seed,
        };
        var record = StudyRecord.Of(modelPath, given, files.All, AgeingKeys.Recorded, used);
        new AgeingReport(result, map).Write(folder, log, record);
        return result;
    }
}
