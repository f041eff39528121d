using System.Collections.Concurrent;
using System.Text;
using EpaSharp.Model;
using EpaSharp.Results;

namespace EpaSharp.Tests.Support;

/// <summary>Real EPANET 2.3.5, which gives the tests their expected values.</summary>
internal static class Epanet
{
    /// <summary>Names the full path of a runepanet.</summary>
    public const string ProgramVariable = "EPASHARP_EPANET";

    /// <summary>The yardstick installs itself on first use, which two tests must not do at once.</summary>
    private static readonly ConcurrentDictionary<string, Lazy<string>> Tools = [];

    private static readonly Lock Installing = new();

    public static string Tool(string name)
    {
        string path = Places.Shared($"epanet/{name}");
        Places.OnPath("node");
        return Tools
            .GetOrAdd(path, _ => new(() =>
                {
                    lock (Installing)
                        ScratchTest
                            .Execute([Places.Shared("epanet/runepanet"), Places.Town(), "/dev/null"])
                            .Succeeded();
                    return path;
                }))
            .Value;
    }

    /// <summary>EPANET's command line: the contributor's own, or else the reference data's.</summary>
    public static string Program => string.IsNullOrEmpty(OwnProgram) ? Tool("runepanet") : OwnProgram;

    private static string OwnProgram => Environment.GetEnvironmentVariable(ProgramVariable);

    /// <summary>Runs a model into a report and results that are named after the stem, and gives the path of the results.</summary>
    public static string Run(string model, string stem)
    {
        string report = stem + ".rpt";
        string results = stem + ".out";
        // EPANET leaves scratch files where it is run.
        string folder = Path.GetDirectoryName(stem);
        if (string.IsNullOrEmpty(OwnProgram))
            Yardstick.Run(model, report, results);
        else
            ScratchTest.Execute([OwnProgram, model, report, results], folder).Succeeded();
        return results;
    }

    /// <summary>The path of the results of a model that no test changes, which is run only once.</summary>
    public static string SharedRun(string model)
    {
        string folder = SharedResults.Folder($"EPANET {model}", empty => Run(model, Path.Combine(empty, "epanet")));
        return Path.Combine(folder, "epanet.out");
    }

    /// <summary>One field of the first period, by ID.</summary>
    public static Dictionary<string, double> Values(string results, ReportField field)
    {
        using var file = File.OpenRead(results);
        var reader = new ResultsReader(file, results, Encoding.UTF8);
        return (field <= ReportField.Quality ? reader.NodeIds : reader.LinkIds)
            .Zip(reader.Read(0)[field].ToArray())
            .ToDictionary(pair => pair.First, pair => (double)pair.Second);
    }

    /// <summary>The yardstick's own verdict on our program, in a process of its own: nothing if it agrees.</summary>
    public static string Disagreement(string model, string version)
    {
        var outcome = ScratchTest.Execute(
            [Tool("parity"), $"'{Places.Program}' run", model],
            null,
            ("EPANET_VERSION", version)
        );
        return outcome.Status == 0 ? "" : outcome.Output + outcome.Errors;
    }

    /// <summary>The serviceability index of each listed realization under the rules of damage; NaN where EPANET finds no solution.</summary>
    public static double[] Serviceability(string model, string list, string treatment) =>
        [
            .. ScratchTest
                .ParseCsv(
                    ScratchTest.Execute([Tool("giraffe"), model, list, "--treatment", treatment]).Succeeded().Output
                )
                .Select(row => row["si"] == "" ? double.NaN : ScratchTest.Number(row["si"])),
        ];
}
