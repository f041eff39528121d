using System.Text.Json.Nodes;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Folders;
using EpaSharp.Text;

namespace EpaSharp.Files.Runs;

/// <summary>Keeps the folder of a study from mixing two studies, and from passing as finished before it is.</summary>
internal static class StudyFolder
{
    private const string MarkerName = ResultFolder.MarkerName;

    /// <summary>Opens the folder of a whole study, or that of one of its scenarios.</summary>
    public static ResultFolder Open(string path, StudyKind kind, bool overwrite, bool isOfScenario = false) =>
        new ResultFolder(
            kind.Plan.JobLog,
            path,
            FileNames(kind, isOfScenario),
            kind.Plan.Store.Hashes.Keys,
            isResumable: true,
            overwrite
        );

    /// <exception cref="InputException">Results would replace a file that is not ours.</exception>
    public static void RequireFree(string path, StudyKind kind, bool isOfScenario) =>
        new FolderContents(path).RequireFree(FileNames(kind, isOfScenario));

    public static bool IsMarkedUnfinished(string folder) => File.Exists(Path.Combine(folder, MarkerName));

    /// <summary>A check comes before its study and holds no work, so the study may take its place.</summary>
    public static bool IsOfCheck(JsonObject summary) => $"{summary["command"]}" == "check";

    public static InputException HoldsAnother(string folder, string differences) =>
        new InputException(
            $"this folder holds another study: {differences}. Write elsewhere, or give {StudyKeys.Overwrite} to replace it.",
            folder
        );

    /// <summary>Refuses the results of another command, another shard, or another number of earthquakes than one or many.</summary>
    public static void CheckKind(string folder, StudyKind kind, Shard? shard)
    {
        var summary = ResultFolder.ReadJson(Path.Combine(folder, ResultFolder.SummaryName));
        var there = ShardManifest.Read(folder)?.Shard;
        bool hasOne = File.Exists(Path.Combine(folder, ResultFolder.CheckpointName));
        bool hasMany = summary?.ContainsKey("scenarios") == true;
        string? difference = null;
        if (summary?["command"] is { } command && $"{command}" != kind.Command && !IsOfCheck(summary))
            difference = $"it has the results of {command}";
        else if (there != shard && (there is not null || hasOne || hasMany))
            difference =
                $"shard is {there?.ToString() ?? "not given"} there and {shard?.ToString() ?? "not given"} here";
        else if (kind.Plan.Scenarios.Count > 0 && hasOne)
            difference = "it is of one earthquake, not of scenarios";
        else if (kind.Plan.Scenarios.Count == 0 && hasMany)
            difference = "it is of several scenarios";
        if (difference is not null)
            throw HoldsAnother(folder, difference);
    }

    /// <summary>Marks the folder as unfinished. Earlier tables go, because the checkpoint can always give them again.</summary>
    public static void Begin(ResultFolder folder, bool keepsCheckpoint)
    {
        // The marker comes second, since tables that lie beside one are taken for those of a run that was cut short.
        folder.RemoveEarlierResults();
        PendingFile.WriteText(folder.PathOf(MarkerName), writer => writer.Write(ResultFolder.MarkerText));
        if (!keepsCheckpoint)
            folder.Remove(ResultFolder.CheckpointName);
    }

    public static void Finish(ResultFolder folder) => folder.Remove(MarkerName);

    private static string[] FileNames(StudyKind kind, bool isOfScenario)
    {
        bool isOverScenarios = kind.Plan.Scenarios.Count > 0 && !isOfScenario;
        return
        [
            .. kind.FileNames(isOverScenarios),
            .. PipeMatchTable.NamesFor(kind.Plan),
            ResultFolder.CheckpointName,
            ShardManifest.FileName,
            MarkerName,
        ];
    }
}
