using System.Text.Json.Nodes;
using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Segments;
using EpaSharp.Files.Tables;
using EpaSharp.Model;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Restoration;
using EpaSharp.Text;

namespace EpaSharp.Files.Restoration;

/// <summary>The settings of a restoration, with all their files read.</summary>
internal sealed class RestorationInput
{
    private const string BCityTimes = "b-city";
    private const string HazusTimes = "hazus";

    private static readonly string[] TableEndings = [".csv", ".tsv", ".txt", ".xlsx", ".xls"];

    private readonly StudyInput input;
    private readonly SettingValues given;

    public RestorationInput(StudyInput input)
    {
        this.input = input;
        given = input.Given;
        Quake = input.Settings with { IsToleranceByArea = false };
        Settings = ReadPlainValues() with
        {
            Treatments = input.Settings.Treatments,
            Workforces = given.Has(RestorationKeys.Crews) ? [.. ReadWorkforces()] : null,
            Order = ReadIds(RestorationKeys.Order, "link", CanBeRepaired),
            Valves = ValveInput.Read(input.Network, given, input.Files),
            RepairTimes = ReadRepairTimes(),
            FacilityRepairs = input.Files.Table(RestorationKeys.FacilityTimes) is { } facilities
                ? FacilityTimeTable.Read(facilities, input.Network)
                : [],
            PowerOutage = ReadPowerOutage(),
            Events = input.Files.Table(RestorationKeys.Events) is { } events
                ? EventTable.Read(events, input.Network)
                : null,
        };
        WarnOfIdleKeys();
    }

    /// <summary>The earthquake, without what a shared study file asks of quake alone.</summary>
    public QuakeSettings Quake { get; }

    public RestorationSettings Settings { get; }

    /// <summary>For a setting that takes words or a table.</summary>
    public static bool NamesTable(SettingValue value) =>
        TableEndings.Any(ending => value.Text.EndsWith(ending, StringComparison.OrdinalIgnoreCase));

    /// <summary>A table's path is made relative to the working folder, as records and properties give it.</summary>
    public static string WordOrPath(SettingValue value) => NamesTable(value) ? SettingValues.PathOf(value) : value.Text;

    /// <summary>The shortest and the longest time, with no generators; null if the power stays on.</summary>
    public static PowerOutage? ReadOutageTimes(SettingValues given)
    {
        var setting = RestorationKeys.PowerOutage;
        if (given.All(setting) is not [.., var value])
            return null;
        // A study file's [12, 72] comes with a comma.
        string[] ends = value.Text.Split([':', ','], StringSplitOptions.TrimEntries);
        if (
            ends.Length > 2
            || Dimension.Hours.Parse(ends[0]) is not { } min
            || Dimension.Hours.Parse(ends[^1]) is not { } max
        )
            throw given.Error(setting, "is not a time such as 36 or 2d, nor a range such as 12h:3d.");
        if (!(min >= 0 && min <= max && max <= RestorationCheck.MaxHours))
            throw given.Error(setting, "must lie between 0 and 8,760 hours, with the shorter time first.");
        return new PowerOutage(min, max);
    }

    /// <summary>Adds the settings that were used, defaults included, each in one spelling.</summary>
    public void AddUsedTo(JsonObject used, RestorationStudy study)
    {
        JsonArray Listed(Setting setting) => Json.Array(given.Items(setting).Select(WordOrPath));
        void AddNumber(Setting setting, double? value)
        {
            if (value is not null)
                used[setting.Key] = Json.Number(value);
        }

        AddNumber(RestorationKeys.Days, Settings.Days);
        AddNumber(RestorationKeys.Step, Settings.StepHours);
        if (Settings.Events is not null)
            return;
        used[RestorationKeys.Crews.Key] = given.Has(RestorationKeys.Crews)
            ? Listed(RestorationKeys.Crews)
            : Json.Array(study.Workforces.Select(workforce => workforce.Name));
        used[RestorationKeys.Policy.Key] = Json.Array(Settings.Policies.Distinct().Select(RepairPolicies.Name));
        if (!given.Has(ValveKeys.Valves))
            used[ValveKeys.Valves.Key] = "n-1";
        if (!given.Has(RestorationKeys.RepairTimes))
            used[RestorationKeys.RepairTimes.Key] = BCityTimes;
        AddNumber(ValveKeys.ValveFailure, Settings.ValveFailure);
        AddNumber(RestorationKeys.ValveTime, Settings.ValveHours);
        AddNumber(RestorationKeys.StartHour, Settings.StartHour);
        AddNumber(RestorationKeys.VisibleOutflow, Settings.VisibleOutflow);
        AddNumber(RestorationKeys.VisibleBreak, Settings.VisibleBreakDiameter);
        AddNumber(RestorationKeys.VisibleLeak, Settings.VisibleLeakDiameter);
        AddNumber(RestorationKeys.SearchHour, Settings.SearchHour);
        AddNumber(ShownKeys.Show, study.ShownRealization);
        if (Settings.PowerOutage is { } power)
            used[RestorationKeys.PowerOutage.Key] = Invariant($"{power.MinHours:G8}:{power.MaxHours:G8}");
    }

    private RestorationSettings ReadPlainValues()
    {
        var defaults = new RestorationSettings();
        double? Hours(Setting setting) => given.Number(setting, max: RestorationCheck.MaxHours);
        RepairPolicy PolicyOf(SettingValue item) =>
            (RepairPolicy)SettingValues.Choice(RestorationKeys.Policy, item, RepairPolicies.Names);
        // An order is given to be followed.
        var usualPolicies = given.Has(RestorationKeys.Order) ? [RepairPolicy.Listed] : defaults.Policies;
        return new RestorationSettings
        {
            Policies = given.Has(RestorationKeys.Policy)
                ? [.. given.Items(RestorationKeys.Policy).Select(PolicyOf)]
                : usualPolicies,
            ValveFailure = ValveInput.ReadFailure(given),
            ValveHours = Hours(RestorationKeys.ValveTime) ?? defaults.ValveHours,
            StartHour = Hours(RestorationKeys.StartHour) ?? defaults.StartHour,
            VisibleOutflow = given.Number(RestorationKeys.VisibleOutflow) ?? defaults.VisibleOutflow,
            VisibleBreakDiameter = given.Number(RestorationKeys.VisibleBreak) ?? defaults.VisibleBreakDiameter,
            VisibleLeakDiameter = given.Number(RestorationKeys.VisibleLeak) ?? defaults.VisibleLeakDiameter,
            SearchHour = Hours(RestorationKeys.SearchHour) ?? defaults.SearchHour,
            Days = given.Number(RestorationKeys.Days, max: RestorationCheck.MaxHours / 24),
            StepHours = Hours(RestorationKeys.Step) ?? defaults.StepHours,
            Costs = RestorationKeys.OfCosts.Any(given.Has) ? ReadCosts() : null,
            KeepsEvents = given.Switch(RestorationKeys.KeepEvents),
            ShownRealization = given.Count(ShownKeys.Show),
        };
    }

    private RepairCosts ReadCosts() =>
        new RepairCosts
        {
            Clamp = given.Number(RestorationKeys.ClampCost) ?? 0,
            Replacement = given.Number(RestorationKeys.ReplacementCost) ?? 0,
            CrewHour = given.Number(RestorationKeys.CrewHourCost) ?? 0,
            WaterPerCubicMetre = given.Number(RestorationKeys.WaterCost) ?? 0,
        };

    private IEnumerable<Workforce> ReadWorkforces()
    {
        var setting = RestorationKeys.Crews;
        foreach (var item in given.Items(setting))
        {
            if (NamesTable(item))
            {
                string path = SettingValues.PathOf(item);
                yield return CrewTable.Read(
                    input.Files.Table(setting.Name, path),
                    Path.GetFileName(path),
                    input.Network
                );
                continue;
            }
            if (!Numbers.TryParse(item.Text, out double count) || !double.IsInteger(count))
                throw SettingValues.Error(setting, item, "is not a whole number, nor a table such as crews.csv.");
            if (count < 1)
                throw SettingValues.Error(
                    setting,
                    item,
                    "gives no crews, so nothing would be repaired. Give 1 or more."
                );
            if (count > Workforce.MaxCrews)
                throw SettingValues.Error(setting, item, Invariant($"must be at most {Workforce.MaxCrews:N0}."));
            yield return Workforce.Of((int)count);
        }
    }

    private bool CanBeRepaired(string id) =>
        input.Network.FindLink(id) is not null || input.Network.FindNode(id) is Tank or Reservoir;

    /// <summary>A table may have other columns, so that a retrofit's ranking can serve as an order.</summary>
    private List<string> ReadIds(Setting setting, string kind, Func<string, bool> exists)
    {
        var network = input.Network;
        var matcher = new IdMatcher(network, exists, network.Links.Select(link => link.Id).Where(exists));
        List<string> ids = [];
        foreach (var item in given.Items(setting))
        {
            if (!NamesTable(item))
            {
                if (!exists(item.Text))
                    throw SettingValues.Error(setting, item, $"is not a {kind} of the model, nor a table.");
                ids.Add(item.Text);
                continue;
            }
            var file = input.Files.Table(setting.Name, SettingValues.PathOf(item), isForeign: _ => true);
            var table = file.Read(["id|link|pipe|pump"]);
            string[] listed = [.. table.Rows.Select(row => matcher.Require(row, "id", kind))];
            if (listed.Length == 0)
                table.Error(0, "the table has a header and no rows.");
            table.Finish();
            ids.AddRange(listed);
        }
        return ids;
    }

    private RepairTimes ReadRepairTimes()
    {
        var setting = RestorationKeys.RepairTimes;
        if (given.All(setting) is [.., var value] && NamesTable(value))
            return ReadRepairTable(input.Files.Table(setting)!);
        string[] names = [BCityTimes, HazusTimes];
        return names[given.Choice(setting, names) ?? 0] == HazusTimes ? RepairTimes.Hazus : RepairTimes.BCity;
    }

    private static RepairTimes ReadRepairTable(TableFile file)
    {
        var table = file.Read(["diameter_mm", "clamp_hours", "replace_hours"]);
        static RepairTime Read(Table.Row row) =>
            new RepairTime(
                row.RequiredNumber("diameter_mm", Dimension.Millimetres),
                row.RequiredNumber("clamp_hours", Dimension.Hours),
                row.RequiredNumber("replace_hours", Dimension.Hours)
            )
            {
                Origin = row.Origin,
            };
        RepairTime[] rows = [.. table.Rows.Select(Read)];
        if (rows.Length == 0)
            table.Error(0, "the table has a header and no repair times.");
        table.Finish();
        return RepairTimes.Table(rows);
    }

    private PowerOutage? ReadPowerOutage()
    {
        var generators = ReadIds(RestorationKeys.Generators, "pump", id => input.Network.FindLink(id) is Pump);
        var outage = ReadOutageTimes(given);
        if (generators.Count > 0 && input.Settings.Facilities.Any(row => row.PowerLossProbability is not null))
            outage ??= FacilityReturns.UsualPowerOutage;
        return outage is null ? null : outage with { Generators = generators };
    }

    private void WarnOfIdleKeys()
    {
        var log = input.Plan.JobLog;
        if (given.Has(RestorationKeys.Generators) && Settings.PowerOutage is null)
            log.Warn($"{RestorationKeys.Generators} does nothing without {RestorationKeys.PowerOutage}.");
        if (input.Settings.IsToleranceByArea)
            log.Warn(
                "the study file's tolerance_by_area does nothing, because a restoration holds its whole curve to the tolerance."
            );
        Setting[] unused = Settings.Events is null ? [] : Array.FindAll(RestorationKeys.OfPlanning, given.Has);
        if (unused.Length > 0)
            log.Warn(
                $"{RestorationKeys.Events} are replayed as they are, so these do nothing: {string.Join(", ", unused.AsEnumerable())}."
            );
    }
}
