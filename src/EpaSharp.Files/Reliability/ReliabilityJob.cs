using System.Text.Json.Nodes;
using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Folders;
using EpaSharp.Studies.Reliability;

namespace EpaSharp.Files.Reliability;

/// <summary>Reads a reliability study, runs it and writes its folder.</summary>
internal static class ReliabilityJob
{
    private static readonly Setting[] Recorded =
    [
        ReliabilityKeys.Method,
        .. ReliabilityKeys.OfLeaks,
        .. StudyKeys.OfDamage,
        StudyKeys.Realizations,
        StudyKeys.Tolerance,
    ];

    public static Setting[] Settings =>
        [StudyKeys.Out, .. Recorded, StudyKeys.Scenarios, StudyKeys.OneScenario, PageKeys.Units, Threads.Setting];

    public static string NameOf(ReliabilityMethod method) => ReliabilityKeys.MethodNames[(int)method];

    public static ReliabilityResult Run(SettingValues values, JobLog log)
    {
        var input = new StudyPlan(values, log) { IsOfLeakAreas = _ => true }.Input();
        string path = input.Given.RequiredPath(StudyKeys.Out);
        var quake = input.Settings;
        if (quake.Tolerance is not (>= ReliabilityStudy.MinTolerance and < 1))
            throw input.Given.Error(StudyKeys.Tolerance, "must lie between 0.0001 and 1.");
        var method = ReliabilityKeys.ReadMethod(input.Given, ReliabilityKeys.Method);
        var settings = ReliabilityKeys.Read(input) with { Method = method ?? ReliabilityMethod.Fosm };
        var study = new ReliabilityStudy(input.Network, quake, settings);
        var map = input.Plan.Map(quake.Earthquake.Projection);
        string[] names = [.. ReliabilityReport.FileNames, .. PipeMatchTable.NamesFor(input.Plan)];
        using var folder = new ResultFolder(log, path, names, input.Plan.Store.Hashes.Keys);
        PipeMatchTable.Write(folder, input.Register);

        var result = study.Run(new ProgressTicker(log), log.Cancellation);
        var used = new JsonObject
        {
            ["method"] = NameOf(settings.Method),
            ["min_pressure"] = Json.Number(settings.MinPressure),
            ["correlation"] = settings.Correlation,
            ["as_published"] = settings.IsAsPublished,
            ["seed"] = quake.Seed,
        };
        var record = StudyRecord.Of(input.Plan.ModelPath, input.Given, input.Files.All, Recorded, used);
        new ReliabilityReport(result, map).Write(folder, log, record);
        return result;
    }
}
