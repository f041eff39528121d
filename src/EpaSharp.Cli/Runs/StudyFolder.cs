using EpaSharp.Cli.Inputs;
using EpaSharp.Cli.Reports;
using EpaSharp.Cli.Tables;
using EpaSharp.Text;

namespace EpaSharp.Cli.Runs;

/// <summary>Keeps the folder of an earthquake study from mixing two studies, and from passing as finished before it is.</summary>
internal static class StudyFolder
{
    private const string MarkerName = ResultFolder.MarkerName;

    private static readonly string[] Results = [.. QuakeTables.FileNames.Union(QuakeReport.FileNames).Union(RiskTables.FileNames)];

    public static ResultFolder Open(string path, StudyPlan plan, bool overwrite) =>
        new(
            path,
            [.. Results, ResultFolder.CheckpointName, ShardManifest.FileName, MarkerName],
            plan.Store.Hashes.Keys,
            isResumable: true,
            overwrite
        );

    public static InputException HoldsAnother(string folder, string differences) =>
        new($"this folder holds another study: {differences}. Write elsewhere, or give {StudyFlags.Overwrite} to replace it.", folder);

    /// <summary>Refuses the results of another command, another shard, or another number of earthquakes than one or many.</summary>
    public static void CheckKind(string folder, StudyPlan plan, Shard? shard)
    {
        var (summary, there) = (ResultFolder.ReadJson(Path.Combine(folder, ResultFolder.SummaryName)), ShardManifest.Read(folder)?.Shard);
        bool hasOne = File.Exists(Path.Combine(folder, ResultFolder.CheckpointName)),
            hasMany = summary?.ContainsKey("scenarios") == true;
        string? difference = null;
        if (summary?["command"] is { } command && $"{command}" != "quake")
            difference = $"it has the results of {command}";
        else if (there != shard && (there is not null || hasOne || hasMany))
            difference = $"shard is {there?.ToString() ?? "not given"} there and {shard?.ToString() ?? "not given"} here";
        else if (plan.Scenarios.Count > 0 && hasOne)
            difference = "it is of one earthquake, not of scenarios";
        else if (plan.Scenarios.Count == 0 && hasMany)
            difference = "it is of several scenarios";
        if (difference is not null)
            throw HoldsAnother(folder, difference);
    }

    /// <summary>Marks the folder as unfinished. Earlier tables go, because the checkpoint can always give them again.</summary>
    public static void Begin(ResultFolder folder, bool keepsCheckpoint)
    {
        PendingFile.WriteText(folder.PathOf(MarkerName), writer =>
            writer.WriteLine(
                "This study is not finished, and any tables here cover only a part of it.\nRun the same command again, and it carries on from its checkpoint."
            )
        );
        folder.RemoveEarlierResults();
        if (!keepsCheckpoint)
            File.Delete(folder.PathOf(ResultFolder.CheckpointName));
    }

    public static void Finish(ResultFolder folder) => File.Delete(folder.PathOf(MarkerName));
}
