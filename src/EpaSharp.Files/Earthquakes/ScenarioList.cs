using EpaSharp.Files.Definitions;
using EpaSharp.Files.Tables;
using EpaSharp.Studies.Geography;
using EpaSharp.Studies.Hazard;
using EpaSharp.Text;

namespace EpaSharp.Files.Earthquakes;

/// <summary>The scenarios of a study, from its file's [[scenario]] tables or from a table of them.</summary>
internal static class ScenarioList
{
    private static readonly Setting Name = new("name", "NAME", "");
    private static readonly Setting AnnualRate = new("annual-rate", "R", "", Dimension.Plain);
    private static readonly Setting Weight = new("weight", "W", "", Dimension.Share);

    /// <summary>A table's columns that hold numbers, which may have decimal commas or units.</summary>
    private static readonly (Setting Setting, string Column)[] Numeric =
    [
        (AnnualRate, "annual_rate|rate"),
        (Weight, "weight"),
        (StudyKeys.RepairRate, "repair_rate"),
        (StudyKeys.Pgv, "pgv_cm_s|pgv"),
        (StudyKeys.Pga, "pga_g|pga"),
        (StudyKeys.Magnitude, "magnitude"),
        (StudyKeys.Vs30, "vs30"),
        (StudyKeys.StrikeHour, "strike_hour"),
        (StudyKeys.FieldReach, "gmf_reach"),
    ];

    public static Setting[] Keys =>
        [
            Name,
            AnnualRate,
            Weight,
            .. StudyKeys.KindsOfShaking.SelectMany(kind => kind),
            StudyKeys.Zones,
            .. RasterKeys.BesideShaking,
            StudyKeys.Pipes,
            StudyKeys.Damage,
            ShownKeys.Break,
            StudyKeys.Pga,
            StudyKeys.RepairModelName,
            StudyKeys.StrikeHour,
            StudyKeys.Seed,
            StudyKeys.Realizations,
        ];

    public static List<NamedScenario> Of(
        IEnumerable<(Origin Origin, Dictionary<Setting, List<SettingValue>> Values)> entries
    )
    {
        var scenarios = new List<NamedScenario>();
        var folders = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var (origin, values) in entries)
        {
            var own = new SettingValues([], values);
            var settings = values
                .Where(pair => pair.Key != Name && pair.Key != AnnualRate && pair.Key != Weight)
                .ToDictionary();
            var scenario = new NamedScenario(
                scenarios.Count,
                own.Text(Name) ?? "",
                own.Number(AnnualRate),
                own.Number(Weight),
                settings,
                origin
            );
            if (scenario.Name.Length == 0)
                throw Refuse(scenario, "a scenario needs a name.");
            if (!folders.Add(scenario.Folder))
                throw Refuse(scenario, $"two scenarios are called \"{scenario.Name}\".");
            if (scenario.AnnualRate.HasValue == scenario.Weight.HasValue)
                throw Refuse(
                    scenario,
                    $"the scenario \"{scenario.Name}\" needs an annual_rate or a weight, and not both."
                );
            if (scenarios.Count > 0 && scenarios[0].Weight.HasValue != scenario.Weight.HasValue)
                throw Refuse(
                    scenario,
                    "annual rates and weights cannot be mixed. Give every scenario the same one of them."
                );
            scenarios.Add(scenario);
        }
        double? total = scenarios.Sum(each => each.AnnualRate ?? each.Weight);
        if (scenarios.Count > 0 && total is not (> 0 and < double.PositiveInfinity))
            throw Refuse(scenarios[0], "the scenarios' rates or weights must sum to a number above 0.");
        return scenarios;
    }

    /// <param name="file">The table.</param>
    /// <param name="path">As the user gave it; the paths in its cells are relative to it.</param>
    public static List<NamedScenario> Read(TableFile file, string path)
    {
        Setting[] textual = [.. Keys.Except(Numeric.Select(each => each.Setting))];
        var numberColumns = Numeric.Select(each => each.Column);
        var textColumns = textual.Except([Name]).Select(setting => setting.Key);
        var table = file.Read(
            ["name|scenario|id"],
            [.. numberColumns, .. textColumns, "lon|longitude", "lat|latitude"]
        );
        var entries = table.Rows.Select(row => (row.Origin, ValuesOf(row, textual, path))).ToList();
        if (entries.Count == 0)
            table.Error(0, "the table has a header and no scenarios.");
        table.Finish();
        return Of(entries);
    }

    private static InputException Refuse(NamedScenario scenario, string cause) => new([scenario.Origin.Error(cause)]);

    private static Dictionary<Setting, List<SettingValue>> ValuesOf(Table.Row row, Setting[] textual, string path)
    {
        var values = new Dictionary<Setting, List<SettingValue>>();
        if (EpicentreOf(row, path) is { } epicentre)
            values[StudyKeys.Epicentre] = [epicentre];
        foreach (var (setting, column) in Numeric)
        {
            if (row.Number(Table.NameOf(column), setting.Quantity!) is { } number)
                values[setting] = [SettingValue.Of(number, path, row.Line)];
        }
        foreach (var setting in textual)
        {
            if (row.Text(setting.Key) is { } text)
                values[setting] = [new SettingValue(text, path, row.Line)];
        }
        return values;
    }

    /// <summary>From the columns lon and lat. Half a place is passed on as text, to be refused if it is used.</summary>
    private static SettingValue? EpicentreOf(Table.Row row, string path)
    {
        double? lon = row.Number("lon", Dimension.Plain);
        double? lat = row.Number("lat", Dimension.Plain);
        if (lon is null && lat is null)
            return null;
        if (lon is null || lat is null)
            return new SettingValue(Invariant($"{lon},{lat}"), path, row.Line);
        return SettingValue.Of([new GeoPoint(lon.Value, lat.Value)], path, row.Line);
    }
}
