using System.Diagnostics;
using System.Text;
using EpaSharp.Cli.Parsing;
using EpaSharp.Files.Definitions;
using EpaSharp.Model;
using EpaSharp.Results;
using EpaSharp.Text;

namespace EpaSharp.Tools.Benchmarks;

/// <summary>Our libepanet2 and runepanet beside EPANET's, in turn and through the same calls.</summary>
internal sealed class ToolkitBenchmark(SettingValues given, JobLog log, string scratch)
{
    private const int Designs = 10_000;

    /// <summary>A short process is at the mercy of the scheduler, so it takes so many times as many turns.</summary>
    private const int ProcessTurns = 40;

    /// <summary>The same for the designs with the solver kept open.</summary>
    private const int ShortTurns = 3;

    /// <summary>How far the two libraries' mean pressures may differ, in the model's units.</summary>
    private const double PressureTolerance = 0.01;

    private static readonly Setting Rounds = new("rounds", "N", "How often each library takes its turn (default: 5).");

    private readonly int rounds = given.Count(Rounds) ?? 5;
    private readonly string[] folders = [.. given.Operands.Skip(1).Select(Path.GetFullPath)];
    private readonly string reference = Path.GetFullPath(given.Operands[0]);

    public static Command Definition =>
        ToolCommand.Of(
            "toolkit",
            "Time the native library and runepanet beside EPANET's.",
            "toolkit reference-data epanet-build native",
            [
                new Operand("DIR", "The folder of the reference data."),
                new Operand("EPANET", "A folder with EPANET's libepanet2.so and runepanet, at any depth."),
                new Operand("OURS", "The folder that EpaSharp.Native was published to."),
            ],
            [Rounds],
            Run
        );

    private static JobStatus Run(SettingValues given, JobLog log)
    {
        var scratch = Directory.CreateTempSubdirectory("epasharp-");
        string before = Environment.CurrentDirectory;
        try
        {
            var benchmark = new ToolkitBenchmark(given, log, scratch.FullName);
            // EPANET keeps its scratch files where it is run.
            Environment.CurrentDirectory = scratch.FullName;
            benchmark.MeasureAll();
            return JobStatus.Done;
        }
        finally
        {
            Environment.CurrentDirectory = before;
            scratch.Delete(recursive: true);
        }
    }

    private void MeasureAll()
    {
        log.Say("    EPANET   EpaSharp  Times as fast");
        foreach (string model in (string[])["Net6", "city-26k"])
            Row($"A whole run of {model}", rounds, folder => WholeRun(folder, model));
        foreach (var (name, model) in ((string, string)[])[("Hanoi", "hanoi-3"), ("Balerma", "BIN")])
        {
            Row($"10,000 designs of {name}, by initH and runH", rounds * ShortTurns, folder =>
                Redesign(folder, model, staysOpen: true)
            );
            Row($"10,000 designs of {name}, by solveH", rounds, folder => Redesign(folder, model, staysOpen: false));
        }
        string net3 = Find(reference, "Net3.inp");
        Row("runepanet on Net3", rounds * ProcessTurns, folder => Runepanet(folder, net3));
    }

    /// <summary>A time counts only if both libraries gave the same pressures.</summary>
    private void Row(string name, int turns, Func<string, Turn> take)
    {
        var pairs = Enumerable.Range(0, turns).Select(_ => (Epanet: take(folders[0]), Ours: take(folders[1]))).ToList();
        foreach (var (epanet, ours) in pairs)
        {
            if (!(Math.Abs(epanet.MeanPressure - ours.MeanPressure) <= PressureTolerance))
                throw new InputException(
                    Invariant($"{name}: the mean pressure is {ours.MeanPressure}, and EPANET's {epanet.MeanPressure}.")
                );
        }
        // The machine's speed drifts, so times are compared within each turn.
        var middle = pairs.OrderBy(pair => pair.Epanet.Seconds / pair.Ours.Seconds).ElementAt(turns / 2);
        double ratio = middle.Epanet.Seconds / middle.Ours.Seconds;
        log.Say(
            Invariant(
                $"{middle.Epanet.Seconds * 1000, 7:F1} ms {middle.Ours.Seconds * 1000, 7:F1} ms {ratio, 6:F2}  {name}"
            )
        );
    }

    /// <summary>The calls that WNTR makes, with a report and binary results.</summary>
    private Turn WholeRun(string folder, string name)
    {
        string library = Find(folder, "libepanet2.so");
        string model = Find(reference, name + ".inp");
        double pressure = 0;
        double seconds = Timing.Seconds(() =>
        {
            using var project = new ToolkitProject(library, model, At("run.rpt"), At("run.out"));
            project.SolveAll();
            pressure = MeanPressure(project);
            project.Call("EN_solveQ");
            project.Call("EN_report");
        });
        File.Delete(At("run.out"));
        return new Turn(seconds, pressure);
    }

    /// <summary>Sets every diameter, solves and reads every pressure, as an optimizer does. Some designs have negative pressures.</summary>
    private Turn Redesign(string folder, string name, bool staysOpen)
    {
        string library = Find(folder, "libepanet2.so");
        using var project = new ToolkitProject(library, Find(reference, name + ".inp"), At("design.rpt"), "");
        double[] diameters = DrawDiameters(project);
        double pressure = 0;
        double seconds = Timing.Seconds(() =>
        {
            if (staysOpen)
                project.Call("EN_openH");
            for (int design = 0; design < Designs; design++)
            {
                for (int link = 0; link < project.Links; link++)
                    project.SetDiameter(link + 1, diameters[design * project.Links + link]);
                if (staysOpen)
                    project.SolveStart();
                else
                    project.SolveAll();
                pressure += MeanPressure(project) / Designs;
            }
            project.Call("EN_closeH");
        });
        return new Turn(seconds, pressure);
    }

    /// <summary>For each design in turn, every link at one of six sizes around its own.</summary>
    private static double[] DrawDiameters(ToolkitProject project)
    {
        double[] factors = [0.8, 0.9, 1, 1.2, 1.4, 1.6];
        double[] own = [.. Enumerable.Range(1, project.Links).Select(project.DiameterOf)];
        var random = new Random(1);
        double[] diameters = new double[Designs * own.Length];
        for (int i = 0; i < diameters.Length; i++)
            diameters[i] = own[i % own.Length] * factors[random.Next(factors.Length)];
        return diameters;
    }

    private Turn Runepanet(string folder, string model)
    {
        var start = new ProcessStartInfo(Find(folder, "runepanet"), [model, At("net3.rpt"), At("net3.out")])
        {
            RedirectStandardOutput = true,
        };
        double seconds = Timing.Seconds(() =>
        {
            using var process = Process.Start(start)!;
            process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            if (process.ExitCode != 0)
                throw new InputException($"{start.FileName} failed.");
        });
        using var file = File.OpenRead(At("net3.out"));
        var results = new ResultsReader(file, At("net3.out"), Encoding.UTF8);
        return new Turn(seconds, results.Read(0)[ReportField.Pressure].ToArray().Average());
    }

    private static double MeanPressure(ToolkitProject project)
    {
        double sum = 0;
        for (int node = 1; node <= project.Nodes; node++)
            sum += project.PressureAt(node);
        return sum / project.Nodes;
    }

    private static string Find(string folder, string name) =>
        Directory
            .EnumerateFiles(folder, name, SearchOption.AllDirectories)
            .Order(StringComparer.Ordinal)
            .FirstOrDefault()
        ?? throw new InputException($"there is no {name} in or below {folder}.");

    private string At(string name) => Path.Combine(scratch, name);

    private readonly record struct Turn(double Seconds, double MeanPressure);
}
