using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Runs;

namespace EpaSharp.Files.Quake;

/// <summary>A plan, taken as a study of who has water after an earthquake.</summary>
internal sealed class QuakeKind(StudyPlan plan) : StudyKind(plan)
{
    public const string Name = "quake";

    /// <summary>Tables that are written only with one of some settings. Without them, a user's file of that name is not in the way.</summary>
    private static readonly Dictionary<string, Setting[]> OnlyWith = new()
    {
        ["damage.csv"] = [StudyKeys.KeepDamage],
        ["areas.csv"] = [StudyKeys.Areas, ServiceKeys.Junctions],
        ["critical.csv"] = [StudyKeys.Critical, ServiceKeys.Junctions],
        [FireTables.FlowsName] = [ServiceKeys.Fires],
        [FireTables.EffectName] = [ServiceKeys.Fires],
        [FireTables.NodesName] = [ServiceKeys.Fires],
        ["tanks.csv"] = [StudyKeys.Hours],
        ["facilities.csv"] = [StudyKeys.Facilities, StudyKeys.TankFragility, StudyKeys.PumpFragility],
    };

    public override string Command => Name;

    public override IEnumerable<string> FileNames(bool isOverScenarios)
    {
        string[] tables = isOverScenarios ? RiskTables.FileNames : QuakeTables.FileNames;
        return tables.Where(MayBeWritten).Union(QuakeReport.FileNames).Union(isOverScenarios ? [] : ShownFileNames());
    }

    protected override StoredRun NewRun(StudyInput input, NamedScenario? scenario) => new QuakeRun(input, scenario);

    /// <summary>Damage that is given may leave the study with one realization, which is shown unasked.</summary>
    private string[] ShownFileNames()
    {
        Setting[] causes = [ShownKeys.Show, ShownKeys.Break, StudyKeys.Damage, StudyKeys.Distribution];
        bool mayShow = causes.Any(Plan.Given.Has) || Plan.Given.Text(StudyKeys.Realizations) == "1";
        return mayShow ? ShownTables.FileNames : [];
    }

    private bool MayBeWritten(string table) =>
        !OnlyWith.TryGetValue(table, out var settings) || settings.Any(Plan.Given.Has);
}
