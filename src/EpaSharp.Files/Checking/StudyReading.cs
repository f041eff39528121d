using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Maps;
using EpaSharp.Files.Restoration;
using EpaSharp.Files.Retrofit;
using EpaSharp.Hydraulics;
using EpaSharp.Inp;
using EpaSharp.Model;
using EpaSharp.Studies.Geography;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Restoration;
using EpaSharp.Text;
using EpaSharp.Validation;

namespace EpaSharp.Files.Checking;

/// <summary>
/// Sets a study up exactly as quake, restore or retrofit would, and stops before the first realization. An error is reported and
/// does not end the reading, since a map of what was read is the quickest way to its cause.
/// </summary>
internal sealed class StudyReading
{
    /// <summary>The page maps no more scenarios than this, nor than have so many links between them.</summary>
    private const int MaxMapped = 12;
    private const int MaxLinksMapped = 150_000;

    private readonly HashSet<string> errorsReported = [];
    private bool hasBadInput;
    private bool hasNoSolution;

    public StudyReading(SettingValues flags, JobLog log)
    {
        Log = log;
        Name = flags.Operands[0];
        Attempt(() => Plan = OpenPlan(flags));
        if (Plan is null || !Attempt(ReadModel))
            return;
        foreach (var scenario in Plan.Scenarios.DefaultIfEmpty())
        {
            log.Cancellation.ThrowIfCancellationRequested();
            ReadEarthquake(scenario);
        }
        Attempt(() => log.Fields.Check(log.Report));
        // Coordinates that do not fit their system are still drawn as they are.
        if (!Attempt(() => Map = new NetworkMap(Network!, Projection)))
            Map = new NetworkMap(Network!, projection: null);
    }

    public JobLog Log { get; }

    /// <summary>The study file or the model, as the user named it.</summary>
    public string Name { get; }

    /// <summary>Null if the study file cannot be read.</summary>
    public StudyPlan? Plan { get; private set; }

    /// <summary>Null if the model cannot be read, or has errors.</summary>
    public Network? Network { get; private set; }

    /// <summary>Null without a network.</summary>
    public NetworkMap? Map { get; private set; }

    public Projection? Projection { get; private set; }

    /// <summary>One for each scenario, or one in all.</summary>
    public List<CheckedEarthquake> Earthquakes { get; } = [];

    /// <summary>The first earthquake that is on the map, of which the tables speak.</summary>
    public MappedEarthquake? First => Earthquakes.Select(each => each.Mapped).FirstOrDefault(each => each is not null);

    public List<FileReading> Files { get; } = [];

    public IEnumerable<string> Paths => [Name, .. Plan?.Store.Hashes.Keys.AsEnumerable() ?? []];

    public JobStatus Status
    {
        get
        {
            if (hasBadInput)
                return JobStatus.BadInput;
            return hasNoSolution ? JobStatus.Failed : JobStatus.Done;
        }
    }

    private static bool GivesDamage(QuakeSettings settings) =>
        settings.CertainDamage is not null || settings.Replay is not null || settings.Distribution.Count > 0;

    private StudyPlan OpenPlan(SettingValues flags)
    {
        var given = StudyPlan.OverStudyFile(flags);
        return new StudyPlan(flags, Log) { IsRestoration = RestorationKeys.Own.Any(given.Has) };
    }

    /// <summary>With every warning, where a study shows only the first few.</summary>
    private void ReadModel()
    {
        var (network, problems) = InpFile.Inspect(Plan!.Store.Locate(Plan.ModelPath), Plan.Given.CodePage);
        foreach (var warning in problems.Where(problem => problem.IsWarning).Concat(ModelWarnings.Find(network)))
            Log.Report(warning);
        InputException.ThrowIfAnyError(problems);
        Plan.Network = network;
        Network = network;
    }

    private void ReadEarthquake(NamedScenario? scenario)
    {
        StudyInput? input = null;
        QuakeStudy? quake = null;
        RestorationStudy? restoration = null;
        Attempt(() => input = scenario is null ? Plan!.Input() : Plan!.Input(scenario), scenario);
        if (input is null)
        {
            Earthquakes.Add(new CheckedEarthquake(scenario));
            return;
        }
        Projection ??= input.Settings.Earthquake.Projection;
        if (Plan!.IsRestoration)
            Attempt(() => restoration = new RestoreRun(input, scenario).Study, scenario);
        // A study file may serve both commands, and these settings are quake's alone.
        if (restoration is null || input.Given.Has(StudyKeys.Hours) || input.Given.Has(StudyKeys.ToleranceByArea))
            Attempt(() => quake = SetUpQuake(input), scenario);
        quake ??= restoration?.Quake;
        foreach (string warning in (string[])[.. quake?.Warnings ?? [], .. restoration?.Warnings ?? []])
            Log.Warn(Plan.Scenarios.Count > 0 ? $"in at least one scenario: {warning}" : warning);

        var earthquake = new MappedEarthquake(input, quake, restoration);
        // The other commands take one earthquake, and their keys are the same for all.
        bool isFirst = First is null;
        if (isFirst)
            Attempt(() => ReadKeysOfReliabilityAndDamage(input));
        List<InputFile> files = [.. input.Files.All, .. isFirst ? ReadRetrofit(scenario) : []];
        var newFiles = files
            .Where(file =>
                file.Beside is null
                && !Files.Exists(known => known.File.Role == file.Role && known.File.Path == file.Path)
            )
            .Distinct()
            .ToList();
        Files.AddRange(newFiles.Select(file => new FileReading(file, earthquake)));
        int mapped = Earthquakes.Count(each => each.Mapped is not null);
        bool hasRoom = mapped == 0 || (mapped < MaxMapped && (mapped + 1) * Network!.Links.Length <= MaxLinksMapped);
        Earthquakes.Add(new CheckedEarthquake(scenario, earthquake, hasRoom));
    }

    private static void ReadKeysOfReliabilityAndDamage(StudyInput input)
    {
        _ = ReliabilityKeys.Read(input);
        _ = ReliabilityKeys.ReadMethod(input.Given, ReliabilityKeys.Method);
        _ = input.Given.Count(ReliabilityKeys.Realization);
    }

    /// <summary>Gives the files that it read; none if the study has no key of a retrofit.</summary>
    private List<InputFile> ReadRetrofit(NamedScenario? scenario)
    {
        // A realization alone may be meant for the command damage.
        if (!ReliabilityKeys.OfRetrofit.Except([ReliabilityKeys.Realization]).Any(Plan!.Given.Has))
            return [];
        StudyInput? input = null;
        void SetUp()
        {
            var plan = RetrofitJob.PlanOf(Plan.Flags, Log, Plan.Store);
            plan.Network = Plan.Network;
            plan.WarnsOfIdleKeys = false;
            input = scenario is null ? plan.Input() : plan.Input(scenario);
            RetrofitJob.Check(input);
        }
        Attempt(SetUp, scenario);
        return input is null ? [] : input.Files.All;
    }

    /// <summary>A model with flags may be checked for its tables alone, before any earthquake is chosen.</summary>
    private QuakeStudy SetUpQuake(StudyInput input)
    {
        var settings = input.Settings;
        if (Plan!.StudyPath is not null || GivesDamage(settings) || settings.Fires.Count > 0)
            return new QuakeStudy(Plan.Compiled, settings, Log.Cancellation);
        var study = new QuakeStudy(Plan.Compiled, settings with { CertainDamage = [] }, Log.Cancellation);
        if (!study.Damage.HasHazard)
            Log.Warn($"no hazard is given. A study needs one, such as {StudyKeys.Pgv} or {StudyKeys.ShakeMap}.");
        return study;
    }

    /// <summary>Says whether the step went through.</summary>
    private bool Attempt(Action step, NamedScenario? scenario = null)
    {
        try
        {
            step();
            return true;
        }
        catch (InputException error)
        {
            hasBadInput = true;
            Report(error.Problems, scenario);
        }
        catch (NoSolutionException error)
        {
            hasNoSolution = true;
            Report([new Problem(error.Message)], scenario);
        }
        return false;
    }

    /// <summary>An error is given once, however many scenarios share its cause.</summary>
    private void Report(IEnumerable<Problem> errors, NamedScenario? scenario)
    {
        foreach (var error in errors.Where(error => errorsReported.Add(error.ToString())))
        {
            string where = scenario is null ? "" : $"in the scenario \"{scenario.Name}\": ";
            Log.Report(error with { Message = where + error.Message });
        }
    }
}
