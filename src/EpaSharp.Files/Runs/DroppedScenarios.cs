using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Folders;

namespace EpaSharp.Files.Runs;

/// <summary>Keeps the tables and pages of scenarios that a study no longer has from passing for its own.</summary>
internal static class DroppedScenarios
{
    private const string ListName = "scenarios.csv";

    /// <summary>Their checkpoints stay, so that a scenario which is put back repeats no work.</summary>
    /// <param name="study">The study's folder, while it still holds the earlier results.</param>
    /// <param name="plan">The study that takes their place.</param>
    public static void RemoveResults(ResultFolder study, StudyPlan plan)
    {
        var kept = plan.Scenarios.Select(scenario => scenario.Folder);
        foreach (string name in ListedIn(study).Except(kept, StringComparer.OrdinalIgnoreCase))
        {
            string path = Path.Combine(study.Root, "scenarios", name);
            if (
                new FolderContents(path).Judge(ResultFolder.SummaryName) is not (Authorship.Ours or Authorship.Unproven)
            )
                continue;
            using var folder = new ResultFolder(study.Log, path, names: [], study.Inputs, isResumable: true);
            folder.RemoveEarlierResults();
        }
    }

    /// <summary>Any other folder under scenarios is the user's, even if it holds a study.</summary>
    private static List<string> ListedIn(ResultFolder study)
    {
        if (new FolderContents(study.Root).Judge(ListName) is not (Authorship.Ours or Authorship.Unproven))
            return [];
        string scenarios = Path.Combine(study.Root, "scenarios");
        if (!Directory.Exists(scenarios))
            return [];
        var cells = File.ReadLines(study.PathOf(ListName)).SelectMany(line => line.Split(',')).ToHashSet();
        var names = new DirectoryInfo(scenarios).GetDirectories().Select(folder => folder.Name);
        return [.. names.Where(name => cells.Contains($"scenarios/{name}"))];
    }
}
