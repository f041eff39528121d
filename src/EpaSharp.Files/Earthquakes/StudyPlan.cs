using EpaSharp.Files.Definitions;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Maps;
using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Studies.Geography;
using EpaSharp.Text;

namespace EpaSharp.Files.Earthquakes;

/// <summary>
/// A study file or a model, with a definition's settings laid over it. The model is read and ordered once, for all
/// its scenarios.
/// </summary>
internal sealed class StudyPlan
{
    private readonly Dictionary<Setting, List<SettingValue>> keys = [];
    private NetworkMap? map;

    public StudyPlan(SettingValues flags, JobLog log, FileStore? store = null)
    {
        Flags = flags;
        JobLog = log;
        Store = store ?? new FileStore();
        ModelPath = flags.Operands[0];
        if (StudyFile.Recognizes(ModelPath))
        {
            StudyPath = ModelPath;
            var file = new StudyFile(StudyPath, TextFile.Read(Store.Locate(StudyPath), flags.CodePage).Content);
            keys = file.Values;
            ModelPath = file.ModelPath;
            Scenarios = ScenarioList.Of(file.Scenarios);
        }
        Given = new SettingValues(flags.Operands, Overlay(keys, flags.Values));
        log.PageUnits = PageKeys.ReadUnits(Given);
        log.Fields.HasUnreadTables = Given.Has(StudyKeys.OneScenario) || keys.Keys.Any(IsOfAnotherCommand);
        if (Given.Path(StudyKeys.Scenarios) is { } path)
        {
            if (Scenarios.Count > 0 && !flags.Has(StudyKeys.Scenarios))
                throw Given.Error(StudyKeys.Scenarios, "is given beside [[scenario]] tables. Keep one of them.");
            Scenarios = ScenarioList.Read(new InputFiles(Given, log, Store).Table(StudyKeys.Scenarios)!, path);
        }
        if (Given.Text(StudyKeys.OneScenario) is { } name)
        {
            Chosen = FindScenario(name);
            Scenarios = [];
        }
    }

    /// <summary>What was set on the definition itself, as a command's flags are.</summary>
    public SettingValues Flags { get; }

    /// <summary>With the keys of the study file.</summary>
    public SettingValues Given { get; }

    /// <summary>Whether, with these settings, the job solves random leak areas. With no treatment given, they follow the model's demand model.</summary>
    public Func<SettingValues, bool> IsOfLeakAreas { get; init; } = _ => false;

    /// <summary>Whether the job follows repairs. Demand then depends on pressure by default, and more than the damage can be random.</summary>
    public bool IsRestoration { get; init; }

    /// <summary>False in a second reading of a study file, where a key that does nothing may serve the first.</summary>
    public bool WarnsOfIdleKeys { get; set; } = true;

    public JobLog JobLog { get; }

    public FileStore Store { get; }

    public string ModelPath { get; }

    public string? StudyPath { get; }

    /// <summary>Empty for a study of one earthquake.</summary>
    public List<NamedScenario> Scenarios { get; } = [];

    /// <summary>The tables of pipes that have been read, by their paths.</summary>
    public Dictionary<string, RegisterReading> Registers { get; } = [];

    /// <summary>It is read when first needed, unless the job has read it in its own way.</summary>
    public Network Network
    {
        get => field ??= ModelInput.Read(Store.Locate(ModelPath), Given, JobLog);
        set;
    }

    public CompiledNetwork Compiled => field ??= new CompiledNetwork(Network);

    private NamedScenario? Chosen { get; }

    /// <summary>The settings over the keys of their study file, if their input is one.</summary>
    public static SettingValues OverStudyFile(SettingValues settings)
    {
        string path = settings.Operands[0];
        if (!StudyFile.Recognizes(path))
            return settings;
        var file = new StudyFile(path, TextFile.Read(path, settings.CodePage).Content);
        return new SettingValues(settings.Operands, Overlay(file.Values, settings.Values));
    }

    public NetworkMap Map(Projection? projection) => map ??= new NetworkMap(Network, projection);

    /// <summary>The study's one earthquake.</summary>
    public StudyInput Input()
    {
        if (Scenarios.Count == 0)
            return Input(Chosen);
        string names = Numbers.Few([.. Scenarios.Select(each => each.Name)]);
        throw new InputException(
            $"the study has several scenarios, and this command takes one. Choose it with {StudyKeys.OneScenario}: {names}."
        );
    }

    /// <summary>A scenario's settings lie over the study file's, and under the definition's own.</summary>
    public StudyInput Input(NamedScenario? scenario)
    {
        if (scenario is null)
            return new StudyInput(this, Given);
        if (Chosen is null)
            CheckKeepsItsShaking(scenario);
        var values = Overlay(Overlay(keys, scenario.Values), Flags.Values);
        return new StudyInput(this, new SettingValues(Flags.Operands, values));
    }

    private static Dictionary<Setting, List<SettingValue>> Overlay(
        Dictionary<Setting, List<SettingValue>> lower,
        IReadOnlyDictionary<Setting, List<SettingValue>> upper
    )
    {
        var values = new Dictionary<Setting, List<SettingValue>>(lower);
        // A magnitude with no place serves liquefaction, and stays under any shaking.
        bool hasZones = lower.ContainsKey(StudyKeys.Zones) || upper.ContainsKey(StudyKeys.Zones);
        Setting[] kept = hasZones && EarthquakeInput.HasBareMagnitude(lower.ContainsKey) ? [StudyKeys.Magnitude] : [];
        foreach (var displaced in DisplacedBy([.. upper.Keys]).Except(kept))
            values.Remove(displaced);
        foreach (var (setting, given) in upper)
        {
            bool addsToLower = setting == StudyKeys.Coefficient || setting == FieldMapping.Setting;
            values[setting] = addsToLower ? [.. values.GetValueOrDefault(setting, []), .. given] : given;
        }
        return values;
    }

    private static bool IsOfAnotherCommand(Setting setting) =>
        RestorationKeys.Own.Concat(ValveKeys.All).Concat(ReliabilityKeys.OfRetrofit).Contains(setting);

    /// <summary>The other settings that these make void: every other kind of shaking, and their own alternatives.</summary>
    private static IEnumerable<Setting> DisplacedBy(Setting[] settings)
    {
        var alternatives = StudyKeys
            .Replacing.Where(pair => settings.Contains(pair.Setting))
            .Select(pair => pair.Replaced);
        var shaking = Array.Find(StudyKeys.KindsOfShaking, kind => settings.Contains(kind[0]));
        if (shaking?[0] == StudyKeys.Magnitude && EarthquakeInput.HasBareMagnitude(settings.Contains))
            return alternatives;
        if (shaking is null)
            return alternatives;
        return StudyKeys.KindsOfShaking.Where(kind => kind != shaking).SelectMany(kind => kind).Concat(alternatives);
    }

    private NamedScenario FindScenario(string name)
    {
        if (Scenarios.Find(each => each.Name == name) is { } scenario)
            return scenario;
        string suggestion = Spelling.Suggest(name, Scenarios.Select(each => each.Name));
        throw Given.Error(StudyKeys.OneScenario, $"is not a scenario of this study.{suggestion}");
    }

    /// <summary>One setting over the shaking of several scenarios would make them all the same earthquake.</summary>
    private void CheckKeepsItsShaking(NamedScenario scenario)
    {
        foreach (var setting in StudyKeys.KindsOfShaking.SelectMany(kind => kind).Where(Flags.Has))
        {
            if (DisplacedBy([setting]).Append(setting).Any(scenario.Values.ContainsKey))
            {
                throw new InputException(
                    $"{setting} would replace the shaking of the scenario \"{scenario.Name}\". "
                        + $"Leave it out, or pick one scenario with {StudyKeys.OneScenario}."
                );
            }
        }
    }
}
