using EpaSharp.Text;

namespace EpaSharp.Tools.Benchmarks;

/// <summary>A few realizations of damage to one model, on which both programs are timed. Times are seconds per realization.</summary>
internal sealed class Replay
{
    private readonly Bench bench;
    private readonly string model;
    private readonly string header;

    /// <summary>Each realization's rows of the damage list, without their first cell, which is its number.</summary>
    private List<string[]> realizations;

    public Replay(Bench bench, string model, double repairRate, int count)
    {
        this.bench = bench;
        this.model = model;
        string folder = bench.At(Path.GetRandomFileName());
        string draw = Invariant($"--repair-rate {repairRate} --realizations {count} --treatment single-pass");
        Timing.Run(bench.Words($"quake {{0}} {draw} --keep-damage --out {{1}}", model, folder));
        string[] lines = File.ReadAllLines(Path.Combine(folder, "damage.csv"));
        header = lines[0];
        realizations =
        [
            .. lines[1..]
                .Select(line => line.Split(',', 2))
                .GroupBy(cells => cells[0], cells => cells[1])
                .Select(rows => rows.ToArray()),
        ];
    }

    public int Count => realizations.Count;

    /// <summary>What our last study cost apart from its realizations: starting, reading the model and writing the results.</summary>
    public double FixedSeconds { get; private set; }

    /// <summary>By realization, from the last row that a driver prints for it. One that EPANET did not finish is left out.</summary>
    public static Dictionary<int, double> SolverSeconds(string[] command)
    {
        string[][] rows = [.. Timing.Run(command).Split('\n').Select(line => line.Trim().Split(','))];
        int index = Array.IndexOf(rows[0], "si");
        int seconds = Array.IndexOf(rows[0], "seconds");
        if (rows[0][0] != "realization" || index < 0 || seconds < 0)
            throw new InputException($"{command[0]} did not print a table with realization, si and seconds.");
        var finished = rows[1..]
            .GroupBy(row => int.Parse(row[0], CultureInfo.InvariantCulture))
            .Where(each => each.Last()[index].Length > 0)
            .ToDictionary(each => each.Key, each => double.Parse(each.Last()[seconds], CultureInfo.InvariantCulture));
        return finished.Count > 0 ? finished : throw new InputException($"{command[0]} finished no realization.");
    }

    /// <summary>Its solver's time alone. The realizations that it cannot solve are dropped, for us too.</summary>
    public double TimeEpanet(string[] driver, params string[] flags)
    {
        var seconds = SolverSeconds([.. driver, model, WriteList(repeats: 1), .. flags]);
        realizations = [.. seconds.Keys.Select(number => realizations[number - 1])];
        return seconds.Values.Average();
    }

    /// <summary>What each further realization adds to the whole process on one thread: reading, solving and reporting it.</summary>
    public double TimeOurs(int repeats, string flags)
    {
        double Time(string list) =>
            Timing
                .Process(
                    bench.Words(
                        $"quake {{0}} --damage {{1}} {flags} --cause-sample 0 --threads 1 --out OUT",
                        model,
                        list
                    )
                )
                .Seconds;
        double once = Time(WriteList(repeats: 1));
        double repeated = Time(WriteList(repeats));
        double each = (repeated - once) / ((repeats - 1) * Count);
        FixedSeconds = once - each * Count;
        return each;
    }

    private string WriteList(int repeats)
    {
        string path = bench.At("damage.csv");
        var rows = Enumerable
            .Range(0, repeats * Count)
            .SelectMany(i => realizations[i % Count].Select(row => Invariant($"{i + 1},{row}")));
        File.WriteAllLines(path, rows.Prepend(header));
        return path;
    }
}
