using System.Text.Json.Nodes;
using EpaSharp.Files.Definitions;
using EpaSharp.Inp;
using EpaSharp.Text;
using EpaSharp.Validation;

namespace EpaSharp.Files.Checking;

internal static class ModelCheckJob
{
    public static Setting[] Settings => [SettingValues.Encoding];

    public static (CheckResult Result, JobStatus Status) Run(SettingValues given, JobLog log)
    {
        string path = given.Operands[0];
        var reading = InpFile.Inspect(path, given.CodePage);
        log.Cancellation.ThrowIfCancellationRequested();
        Problem[] problems = [.. reading.Problems, .. ModelWarnings.Find(reading.Network)];
        foreach (var problem in problems)
            log.Report(problem);
        var result = new CheckResult(reading.Network, problems);
        string errors = Numbers.Count(result.Errors.Length, "error");
        string warnings = Numbers.Count(result.Warnings.Length, "warning");
        log.Say($"{path} ({reading.Network}): {errors}, {warnings}.");
        log.SayJson(() => Summary(problems));
        return (result, result.Errors.IsEmpty ? JobStatus.Done : JobStatus.BadInput);
    }

    public static JsonObject Summary(IReadOnlyList<Problem> problems) =>
        new()
        {
            ["errors"] = problems.Count(problem => !problem.IsWarning),
            ["warnings"] = problems.Count(problem => problem.IsWarning),
            ["problems"] = Json.Array(problems.Select(Summary)),
        };

    private static JsonObject Summary(Problem problem) =>
        new()
        {
            ["severity"] = problem.IsWarning ? "warning" : "error",
            ["line"] = problem.Line > 0 ? problem.Line : null,
            ["epanet_code"] = problem.EpanetCode > 0 ? problem.EpanetCode : null,
            ["message"] = problem.Message,
            ["text"] = problem.LineText,
        };
}
