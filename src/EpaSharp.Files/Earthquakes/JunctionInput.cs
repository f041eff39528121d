using EpaSharp.Files.Definitions;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Tables;
using EpaSharp.Model;
using EpaSharp.Studies.Geography;
using EpaSharp.Studies.Quake;

namespace EpaSharp.Files.Earthquakes;

/// <summary>What the user knows of the junctions. One table may serve for required pressures, areas, people and critical names at once.</summary>
internal sealed class JunctionInput(Network network, SettingValues given, InputFiles files)
{
    private const string IdColumn = "id|node|junction";
    private const string PressureColumn = "required_pressure_m|required_pressure";

    /// <summary>As <see cref="TableFile.Key"/> spells them. Each reader passes over those of the others without a warning.</summary>
    private static readonly string[] SharedColumns = ["area", "population", "name", "repairrate", "pressurem"];

    /// <summary>Empty unless the areas have been read, and from a map.</summary>
    public ServiceArea[] AreaPolygons { get; private set; } = [];

    public List<JunctionData> Read(Projection? projection) =>
        [.. ReadJunctions(), .. ReadAreas(projection), .. ReadPopulation(), .. ReadCritical()];

    public List<DistributionData> ReadDistribution()
    {
        static DistributionData Read(string id, Table.Row row) =>
            new(id, row.Number("repair_rate", Dimension.RepairRate) ?? 0)
            {
                Pressure = row.Number("pressure_m", Dimension.Pressure),
                Origin = row.Origin,
            };
        return ReadTable(Open(StudyKeys.Distribution), ["repair_rate"], ["pressure_m"], Read);
    }

    public List<string> ReadAirtight() => ReadTable(Open(StudyKeys.Airtight), [], [], (id, _) => id);

    /// <summary>The table that may give everything. A column that has a setting of its own gives way to that.</summary>
    private List<JunctionData> ReadJunctions()
    {
        if (given.Path(ServiceKeys.Junctions) is not { } path)
            return [];
        bool servesDistribution = IsAlsoJunctions(StudyKeys.Distribution);
        var file = files.Table(ServiceKeys.Junctions.Name, path, name => servesDistribution && IsShared(name));
        var table = file.Read([IdColumn], PressureColumn, "area|district", "population|people", "name");
        if (!Array.Exists(["required_pressure_m", "area", "population", "name"], table.Has))
            table.Error(line: 0, "the table needs a column called required_pressure_m, area, population or name.");
        bool Gives(string column, Setting own)
        {
            if (table.Has(column) && given.Has(own) && !IsAlsoJunctions(own))
                table.Warn(line: 0, $"the column {column} is not used, because {own} is given.");
            return !given.Has(own);
        }
        bool givesAreas = Gives("area", StudyKeys.Areas);
        bool givesPeople = Gives("population", StudyKeys.Population);
        bool givesNames = Gives("name", StudyKeys.Critical);
        JunctionData Read(string id, Table.Row row) =>
            new(id)
            {
                RequiredPressure = row.Number("required_pressure_m", Dimension.Pressure),
                Area = givesAreas ? row.Text("area") : null,
                Population = givesPeople ? row.Number("population", Dimension.Plain) : null,
                CriticalName = givesNames ? row.Text("name") : null,
                Origin = row.Origin,
            };
        return ReadRows(table, Read);
    }

    private static bool IsShared(string name) => SharedColumns.Contains(TableFile.Key(name));

    /// <summary>Whether a setting names the same file as the table of junctions.</summary>
    private bool IsAlsoJunctions(Setting setting) =>
        given.Path(setting) is { } path
        && given.Path(ServiceKeys.Junctions) is { } junctions
        && Path.GetFullPath(path) == Path.GetFullPath(junctions);

    private List<JunctionData> ReadPopulation()
    {
        static JunctionData Read(string id, Table.Row row) =>
            new(id) { Population = row.Number("population", Dimension.Plain), Origin = row.Origin };
        return ReadTable(Open(StudyKeys.Population), ["population|people"], [], Read);
    }

    private List<JunctionData> ReadCritical()
    {
        static JunctionData Read(string id, Table.Row row) =>
            new(id) { CriticalName = row.Table.Has("name") ? row.Text("name") : id, Origin = row.Origin };
        var rows = ReadTable(Open(StudyKeys.Critical), [], ["name"], Read);
        if (given.Has(StudyKeys.Critical) && rows.TrueForAll(row => row.CriticalName is null))
            throw given.Error(
                StudyKeys.Critical,
                "names no junction. Where it has a name column, only the rows with a name count."
            );
        return rows;
    }

    private List<JunctionData> ReadAreas(Projection? projection)
    {
        if (given.Text(StudyKeys.Areas) == "tags")
            return AreasFromTags();
        var file = Open(StudyKeys.Areas);
        if (file is not null && AreaInput.HasPolygons(file))
        {
            AreaPolygons = AreaInput.Read(file);
            return JunctionData.InAreas(network, projection, AreaPolygons);
        }
        static JunctionData Read(string id, Table.Row row) => new(id) { Area = row.Text("area"), Origin = row.Origin };
        return ReadTable(file, ["area|district"], [], Read);
    }

    private List<JunctionData> AreasFromTags()
    {
        var junctions = network.Nodes.OfType<Junction>().ToList();
        if (junctions.TrueForAll(junction => junction.Tag is null))
            throw given.Error(StudyKeys.Areas, "is given, and no junction has a tag.");
        return junctions.ConvertAll(junction => new JunctionData(junction.Id) { Area = junction.Tag });
    }

    /// <summary>Null if the setting is not given.</summary>
    private TableFile? Open(Setting setting)
    {
        // A required pressure that nothing reads gets its warning.
        bool IsForeign(string name) =>
            IsShared(name) || (Table.IsCalled(PressureColumn, name) && IsAlsoJunctions(setting));
        if (given.Path(setting) is not { } path)
            return null;
        return given.NamesLayer(setting)
            ? files.Layer(setting.Name, path, IsForeign)
            : files.Table(setting.Name, path, IsForeign);
    }

    /// <summary>Empty if there is no file.</summary>
    private List<T> ReadTable<T>(
        TableFile? file,
        string[] required,
        string[] optional,
        Func<string, Table.Row, T> read
    ) => file is null ? [] : ReadRows(file.Read([IdColumn, .. required], optional), read);

    private List<T> ReadRows<T>(Table table, Func<string, Table.Row, T> read)
    {
        var ids = IdMatcher.ForJunctions(network);
        var lineOf = new Dictionary<string, int>();
        var rows = new List<T>();
        foreach (var row in table.Rows)
        {
            string id = ids.Require(row, "id", "junction");
            if (!lineOf.TryAdd(id, row.Line))
                row.Error($"junction {id} is listed twice; also {table.OriginOf(lineOf[id]).Place}.");
            rows.Add(read(id, row));
        }
        table.Finish();
        return rows;
    }
}
