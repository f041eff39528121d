using EpaSharp.Files.Definitions;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Tables;
using EpaSharp.Model;
using EpaSharp.Studies.Design;
using EpaSharp.Text;

namespace EpaSharp.Files.Design;

internal static class HardyCrossJob
{
    /// <summary>From the gradient solver, as a share of the largest flow.</summary>
    private const double MaxDifference = 1e-3;

    public static readonly Setting Flows = new(
        "flows",
        "FILE.csv",
        "The first distribution: id, and flow_l_s from the pipe's first node (default: one is made up)."
    );
    public static readonly Setting Iterations = new(
        "iterations",
        "N",
        "Stop after so many (default: when the corrections have died away, or after 20000)."
    );
    public static readonly Setting Out = new("out", "FILE.csv", "Also write every iteration's table.");

    public static Setting[] Settings => [Flows, Iterations, Out, FieldMapping.Setting, SettingValues.Encoding];

    public static (HardyCrossResult Result, JobStatus Status) Run(SettingValues given, JobLog log)
    {
        var files = new InputFiles(given, log);
        var model = ModelInput.Read(files.Use("model", given.Operands[0]), given, log);
        var defaults = new HardyCrossSettings();
        var settings = defaults with
        {
            FirstFlows = files.Table(Flows) is { } flows ? ReadFlows(flows, model) : null,
            MaxIterations = given.Count(Iterations, 1_000_000) ?? defaults.MaxIterations,
        };
        var study = new HardyCrossStudy(model, settings);
        log.CheckFields();
        PendingFile.Protect(files.Paths, [given.Path(Out)]);
        var result = study.Run(new ProgressTicker(log), log.Cancellation);
        if (given.Path(Out) is { } path)
            HardyCrossReport.WriteTable(result, path, log.Cancellation);
        HardyCrossReport.Say(result, log);
        if (given.Has(Iterations) || result.LargestDifference <= MaxDifference)
            return (result, JobStatus.Done);
        log.Fail(
            "the corrections die away too slowly on this network, and the flows are not yet right. \"epasharp run\" solves it."
        );
        return (result, JobStatus.Failed);
    }

    private static ImmutableDictionary<string, double> ReadFlows(TableFile file, Network model)
    {
        var table = file.Read(["id|pipe", "flow_l_s|flow"]);
        var ids = IdMatcher.ForPipes(model);
        var flows = new Dictionary<string, double>();
        foreach (var row in table.Rows)
        {
            string id = ids.Require(row, "id", "pipe");
            if (!flows.TryAdd(id, row.RequiredNumber("flow_l_s", Dimension.Flow)))
                row.Error("this pipe is listed twice.");
        }
        table.Finish();
        return flows.ToImmutableDictionary();
    }
}
