using System.Runtime.InteropServices;
using EpaSharp.Cli.Parsing;
using EpaSharp.Files.Definitions;
using EpaSharp.Files.Folders;
using EpaSharp.Hydraulics;
using EpaSharp.Inp;
using EpaSharp.Text;
using EpaSharp.Tools.Cities;

namespace EpaSharp.Tools.Benchmarks;

/// <summary>The installed tool's speed beside EPANET's, measured in one run on the same models and the same damage.</summary>
internal sealed class SpeedBenchmark(SettingValues given, JobLog log, Bench bench)
{
    private const string City = "city-26k";
    private const string Net6 = "Net6";
    private const string PacificCity = "PacificCity";
    private const string Giraffe = "giraffe";
    private const string PressureDriven = "pressure-driven";
    private const string Day = "0,6,24";

    /// <summary>A run is short, so it takes so many times as many turns.</summary>
    private const int RunTurns = 3;

    private static readonly string[] RowNames = [Giraffe, PressureDriven, "run", "day", "week", "growth", "memory"];

    private static readonly Setting Runepanet = new("runepanet", "COMMAND", "EPANET's command line.");
    private static readonly Setting GiraffeDriver = new(
        "giraffe",
        "COMMAND",
        "EPANET carrying out the rules of damage: COMMAND MODEL LIST --treatment T prints realization, si and seconds."
    );
    private static readonly Setting HoursDriver = new(
        "hours",
        "COMMAND",
        "The same through time: COMMAND MODEL LIST --hours H,... --step S prints realization, hour, si and seconds so far."
    );
    private static readonly Setting Rows = new(
        "rows",
        "NAME,...",
        $"Only these of {string.Join(", ", RowNames)} (default: all)."
    );
    private static readonly Setting Rounds = new("rounds", "N", "How often each program takes its turn (default: 1).");

    private static readonly Dictionary<string, double> RepairRates = new()
    {
        [City] = 0.15,
        [Net6] = 0.2,
        [PacificCity] = 0.3,
    };

    private readonly int rounds = given.Count(Rounds) ?? 1;

    public static Command Definition =>
        ToolCommand.Of(
            "speed",
            "Time studies and runs beside EPANET. A row whose EPANET program is not given is timed for EpaSharp alone.",
            "speed reference-data --runepanet ./runepanet --giraffe ./giraffe --hours ./hours",
            [new Operand("DIR", "The folder of the reference data.")],
            [Runepanet, GiraffeDriver, HoursDriver, Rows, Rounds, Bench.ProgramFlag],
            Start
        );

    private static JobStatus Start(SettingValues given, JobLog log)
    {
        string[] rows = given.Has(Rows)
            ? [.. given.Items(Rows).Select(item => RowNames[SettingValues.Choice(Rows, item, RowNames)])]
            : RowNames;
        return Bench.With(given, bench => new SpeedBenchmark(given, log, bench).Run(rows));
    }

    private void Run(string[] rows)
    {
        log.Say(
            Invariant(
                $"{RuntimeInformation.RuntimeIdentifier}, {Environment.ProcessorCount} cores, {Lanes.Count} doubles to a vector.\n"
            )
        );
        log.Say($"{"", -40}{"EPANET, ms", 12}{"ours, ms", 12}{"ratio", 8}");
        if (rows.Contains(Giraffe))
        {
            Realizations(Giraffe, City, count: 5, repeats: 8);
            Realizations(Giraffe, Net6, count: 20, repeats: 12);
        }
        if (rows.Contains(PressureDriven))
        {
            Realizations(PressureDriven, City, count: 10, repeats: 40);
            Realizations(PressureDriven, PacificCity, count: 10, repeats: 60);
            Realizations(PressureDriven, Net6, count: 40, repeats: 60);
        }
        if (rows.Contains("run"))
        {
            WholeRun(Net6);
            WholeRun(PacificCity);
            WholeRun(City);
        }
        if (rows.Contains("day"))
            DayOfNet6(count: 5, repeats: 4);
        if (rows.Contains("week"))
            WeekOfBCity();
        if (rows.Contains("growth"))
            Growth();
        if (rows.Contains("memory"))
            Memory();
    }

    private string PathOf(string model) =>
        Directory
            .EnumerateFiles(given.Operands[0], $"{model}.inp", SearchOption.AllDirectories)
            .Order()
            .FirstOrDefault()
        ?? throw new InputException($"it has no {model}.inp, at any depth.", given.Operands[0]);

    private string[]? WordsOf(Setting program) =>
        given.Has(program) ? ExternalProgram.Words(given.RequiredPath(program)) : null;

    /// <summary>Times are in seconds, and EPANET's is 0 if it did not run.</summary>
    private void Print(string work, double epanet, double ours, FormattableString? remark = null)
    {
        string theirs = epanet > 0 ? Invariant($"{1000 * epanet:F1}") : "";
        string ratio = epanet > 0 ? Invariant($"{epanet / ours:F1}x") : "";
        string rest = remark is null ? "" : $"  {Invariant(remark)}";
        log.Say(Invariant($"{work, -40}{theirs, 12}{1000 * ours, 12:F2}{ratio, 8}{rest}"));
    }

    private void Realizations(string treatment, string model, int count, int repeats)
    {
        var replay = new Replay(bench, PathOf(model), RepairRates[model], count);
        string[]? driver = WordsOf(GiraffeDriver);
        double[] seconds = Timing.InTurn(
            rounds,
            () => driver is null ? 0 : replay.TimeEpanet(driver, "--treatment", treatment),
            () => replay.TimeOurs(repeats, $"--treatment {treatment}")
        );
        Print(
            $"A {treatment} realization, {model}",
            seconds[0],
            seconds[1],
            $"{replay.Count} realizations; a study costs {replay.FixedSeconds:F1} s more"
        );
    }

    private void WholeRun(string model)
    {
        string[] outputs = [bench.At("run.rpt"), bench.At("run.out")];
        double Time(string[] program)
        {
            Array.ForEach(outputs, File.Delete);
            return Timing.Process([.. program, PathOf(model), .. outputs]).Seconds;
        }
        string[]? runepanet = WordsOf(Runepanet);
        double[] seconds = Timing.InTurn(
            RunTurns * rounds,
            () => runepanet is null ? 0 : Time(runepanet),
            () => Time([bench.Program, "run"])
        );
        Print($"run, whole process, {model}", seconds[0], seconds[1]);
    }

    private void DayOfNet6(int count, int repeats)
    {
        var replay = new Replay(bench, PathOf(Net6), RepairRates[Net6], count);
        string[]? driver = WordsOf(HoursDriver);
        double[] seconds = Timing.InTurn(
            rounds,
            () => driver is null ? 0 : replay.TimeEpanet(driver, "--hours", Day, "--step", "3600"),
            () => replay.TimeOurs(repeats, $"--treatment {PressureDriven} --hours {Day}"),
            () => replay.TimeOurs(repeats: 2, $"--treatment partial-flow --hours {Day}")
        );
        Print("A day of Net6, pressure-driven", seconds[0], seconds[1], $"{replay.Count} realizations");
        Print("A day of Net6, partial-flow", 0, seconds[2], $"{seconds[2] / seconds[1]:F1} times pressure-driven");
    }

    private void WeekOfBCity()
    {
        string folder = Path.Combine(given.Operands[0], "cases", "b-city");
        string[]? driver = WordsOf(HoursDriver);
        double Epanet(string[] program)
        {
            string[] files = [$"{folder}/network.inp", $"{folder}/damage.csv", "--events", $"{folder}/events.csv"];
            string[] flags = ["--until", "168", "--step", "900", "--required-pressure", "20"];
            return Replay.SolverSeconds([.. program, .. files, .. flags]).Values.Sum();
        }
        double Ours(string crews)
        {
            string week =
                "restore {0}/network.inp --damage {0}/damage.csv --required-pressure 20 --days 7 --step 15min";
            return Timing.Process(bench.Words($"{week} {crews} --out OUT", folder)).Seconds;
        }
        double[] seconds = Timing.InTurn(
            rounds,
            () => driver is null ? 0 : Epanet(driver),
            () => Timing.Median(RunTurns, () => Ours("--events {0}/events.csv")),
            () => Ours("--crews 3 --valves {0}/valves.csv --realizations 1")
        );
        Print("B-City's week replayed, whole process", seconds[0], seconds[1]);
        Print("B-City's week planned for 3 crews", 0, seconds[2]);
    }

    private void Growth()
    {
        double usual = GiraffeOnSyntheticCity(nodes: 28_000, count: 40);
        Print("A giraffe realization, 28,000 nodes", 0, usual);
        double large = GiraffeOnSyntheticCity(nodes: 280_000, count: 3);
        Print("A giraffe realization, 280,000 nodes", 0, large, $"{large / usual:F0} times as much");
    }

    /// <summary>What a study costs apart from its realizations is taken from one with next to no damage.</summary>
    private double GiraffeOnSyntheticCity(int nodes, int count)
    {
        string city = bench.At("synthetic.inp");
        InpFile.Write(CityBuilder.Build(CityPlan.Taipei.Resized(nodes)), city);
        double Time(string rate)
        {
            string study = Invariant(
                $"quake {{0}} --repair-rate {rate} --realizations {count} --cause-sample 0 --threads 1 --out OUT"
            );
            return Timing.Process(bench.Words(study, city)).Seconds;
        }
        double[] seconds = Timing.InTurn(rounds, () => Time("0.15"), () => Time("1e-9"));
        return (seconds[0] - seconds[1]) / count;
    }

    private void Memory()
    {
        string study =
            $"quake {{0}} --repair-rate {Numbers.Exact(RepairRates[City])} --realizations 60 --threads 2 --out OUT";
        var (seconds, megabytes) = Timing.Process(bench.Words(study, PathOf(City)));
        Print($"60 of {City} on two threads, whole", 0, seconds, $"{megabytes:F0} MB at most");
    }
}
