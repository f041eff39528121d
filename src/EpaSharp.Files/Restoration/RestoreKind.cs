using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Maps;
using EpaSharp.Files.Pages;
using EpaSharp.Files.Quake;
using EpaSharp.Files.Runs;

namespace EpaSharp.Files.Restoration;

/// <summary>A plan, taken as a study of how long the water is off.</summary>
internal sealed class RestoreKind(StudyPlan plan) : StudyKind(plan)
{
    public const string Name = "restore";

    public override string Command => Name;

    /// <summary>Some cases may turn out to be the same, so there can be fewer.</summary>
    private int MostCases =>
        CountOf(StudyKeys.Treatment) * CountOf(RestorationKeys.Crews) * CountOf(RestorationKeys.Policy);

    /// <summary>A table is named only if it may be written, so that a user's own events.csv or damage.csv is not in the way.</summary>
    public override IEnumerable<string> FileNames(bool isOverScenarios)
    {
        var given = Plan.Given;
        List<string> names = [ResultFolder.SummaryName, "curve.csv", "curves.csv", "cases.csv", "nodes.csv"];
        names.AddRange([PageWriter.FileName, .. MapFiles.Names]);
        if (given.Has(StudyKeys.Areas) || given.Has(ServiceKeys.Junctions))
            names.Add("areas.csv");
        if (given.Has(StudyKeys.Critical) || given.Has(ServiceKeys.Junctions))
            names.Add("critical.csv");
        if (isOverScenarios)
            return [.. names, "scenarios.csv"];
        if (given.Has(ServiceKeys.Fires))
            names.AddRange([FireTables.FlowsName, FireTables.EffectName]);
        if (given.Switch(StudyKeys.KeepDamage))
            names.Add("damage.csv");
        if (given.Switch(RestorationKeys.KeepEvents))
            names.AddRange(Enumerable.Range(1, MostCases).Select(RestorationTables.EventsName));
        return [.. names, "realizations.csv", "tasks.csv"];
    }

    protected override StoredRun NewRun(StudyInput input, NamedScenario? scenario) => new RestoreRun(input, scenario);

    private int CountOf(Setting setting) => Math.Max(1, Plan.Given.Items(setting).Count());
}
