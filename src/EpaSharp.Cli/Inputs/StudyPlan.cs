using EpaSharp.Cli.Arguments;
using EpaSharp.Cli.Maps;
using EpaSharp.Cli.Terminal;
using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Studies.Geography;
using EpaSharp.Text;

namespace EpaSharp.Cli.Inputs;

/// <summary>A study file or a model, with the flags laid over it. The model is read and ordered once, for all its scenarios.</summary>
internal sealed class StudyPlan
{
    private readonly Dictionary<Flag, List<Given>> keys = [];
    private NetworkMap? map;

    public StudyPlan(Settings flags, Screen screen, FileStore? store = null)
    {
        (Flags, Screen, Store, ModelPath) = (flags, screen, store ?? new(), flags.Operands[0]);
        if (ModelPath.EndsWith(".toml", StringComparison.OrdinalIgnoreCase))
        {
            var file = new StudyFile(StudyPath = ModelPath, TextFile.Read(Store.Locate(ModelPath), flags.CodePage).Content);
            (keys, ModelPath, Scenarios) = (file.Values, file.ModelPath, ScenarioList.Of(file.Scenarios));
        }
        Given = new(flags.Operands, Overlay(keys, flags.Values));
        if (Given.Path(StudyFlags.Scenarios) is { } path)
        {
            if (Scenarios.Count > 0 && !flags.Has(StudyFlags.Scenarios))
                throw Given.Error(StudyFlags.Scenarios, "is given beside [[scenario]] tables. Keep one of them.");
            Scenarios = ScenarioList.Read(new InputFiles(Given, screen, Store).Table(StudyFlags.Scenarios)!, path);
        }
        if (Given.Text(StudyFlags.OneScenario) is not { } name)
            return;
        Chosen = Scenarios.Find(each => each.Name == name)
            ?? throw Given.Error(
                StudyFlags.OneScenario,
                $"is not a scenario of this study.{Spelling.Suggest(name, Scenarios.Select(each => each.Name))}"
            );
        Scenarios = [];
    }

    /// <summary>The command line alone.</summary>
    public Settings Flags { get; }

    /// <summary>With the keys of the study file.</summary>
    public Settings Given { get; }

    public Screen Screen { get; }

    public FileStore Store { get; }

    public string ModelPath { get; }

    public string? StudyPath { get; }

    /// <summary>Empty for a study of one earthquake.</summary>
    public List<NamedScenario> Scenarios { get; } = [];

    public Network Network => field ??= ModelInput.Read(Store.Locate(ModelPath), Given, Screen);

    public CompiledNetwork Compiled => field ??= new(Network);

    private NamedScenario? Chosen { get; }

    public NetworkMap Map(Projection? projection) => map ??= new(Network, projection);

    /// <summary>The study's one earthquake.</summary>
    public StudyInput Input() =>
        Scenarios.Count == 0
            ? Input(Chosen)
            : throw new InputException(
                $"the study has several scenarios, and this command takes one. Choose it with {StudyFlags.OneScenario}: {Numbers.Few([.. Scenarios.Select(each => each.Name)])}."
            );

    public StudyInput Input(NamedScenario? scenario)
    {
        if (scenario is null)
            return new(this, Given);
        bool Replaces(Flag flag) =>
            scenario.Values.ContainsKey(flag)
            || scenario.Values.Keys.Except(Overlay(scenario.Values, new Dictionary<Flag, List<Given>> { [flag] = [] }).Keys).Any();
        if (
            Chosen is null
            && StudyFlags.KindsOfShaking.SelectMany(kind => kind).FirstOrDefault(flag => Flags.Has(flag) && Replaces(flag)) is { } clash
        )
            throw new InputException(
                $"{clash} would replace the shaking of the scenario \"{scenario.Name}\". Leave it out, or pick one scenario with {StudyFlags.OneScenario}."
            );
        return new(this, new(Flags.Operands, Overlay(Overlay(keys, scenario.Values), Flags.Values)));
    }

    private static Flag[]? ShakingOf(IReadOnlyDictionary<Flag, List<Given>> values) =>
        Array.Find(StudyFlags.KindsOfShaking, kind => values.ContainsKey(kind[0]));

    private static Dictionary<Flag, List<Given>> Overlay(Dictionary<Flag, List<Given>> lower, IReadOnlyDictionary<Flag, List<Given>> upper)
    {
        var values = new Dictionary<Flag, List<Given>>(lower);
        // Shaking that is given in another way replaces the earlier way whole.
        if (ShakingOf(upper) is { } chosen)
        {
            foreach (var flag in StudyFlags.KindsOfShaking.Where(kind => kind != chosen).SelectMany(kind => kind))
                values.Remove(flag);
        }
        foreach (var (_, replaced) in StudyFlags.Replacing.Where(pair => upper.ContainsKey(pair.Flag)))
            values.Remove(replaced);
        foreach (var (flag, given) in upper)
            values[flag] = flag == StudyFlags.Coefficient ? [.. values.GetValueOrDefault(flag, []), .. given] : given;
        return values;
    }
}
