using System.Text.Json.Nodes;
using EpaSharp.Cli.Commands;
using EpaSharp.Cli.Terminal;

namespace EpaSharp.Tests.Promises;

/// <summary>The commands, flags, files, columns and keys that users' programs rely on. A line of the record may be added, and never taken away.</summary>
internal sealed class SurfaceTests : ScratchTest
{
    private static readonly string[] Uses =
    [
        "run TOWN/town.inp --out DIR",
        "check TOWN/town.inp",
        "check TOWN/restore.toml --out DIR",
        "convert TOWN/town.inp FILE",
        "compare TOWN/town.inp --results RESULTS --out DIR",
        "example DIR",
        "damage TOWN/town.inp --repair-rate 0.1 --treatment giraffe --out FILE",
        "quake TOWN/study.toml --realizations 3 --keep-damage --show 2 --out DIR",
        "quake TOWN/study.toml --scenarios TOWN/scenarios.csv --realizations 3 --out DIR",
        "quake TOWN/town.inp --fires TOWN/fires.csv --hours 1 --out DIR",
        "restore TOWN/town.inp --fires TOWN/fires.csv --population TOWN/junctions.csv --days 1 --out DIR",
        "segments TOWN/town.inp --population TOWN/junctions.csv --valve-failure 0.5 --realizations 30 --out DIR",
        "restore TOWN/restore.toml --realizations 3 --keep-events --keep-damage --out DIR",
        "restore TOWN/restore.toml --scenarios TOWN/scenarios.csv --realizations 2 --out DIR",
        "reliability TOWN/town.inp --repair-rate 0.01 --realizations 3 --out DIR",
        "retrofit VILLAGE --repair-rate 1 --budget 100000 --realizations 30 --out DIR",
        "retrofit VILLAGE --repair-rate 0.1 --target-beta 1 --realizations 30 --out DIR",
        "retrofit TOWN/study.toml --hours 0 --facilities-too --candidates areas --budget 200000 --realizations 3 --out DIR",
        "ageing VILLAGE --roughness 120:90 --cov 0.1 --samples 30 --out DIR",
        "survey SAMPLES/siphon/survey.csv --out FILE",
        "design demand SAMPLES/siphon/siphon.inp --population 900",
        "design size VILLAGE --cost-law 1,1,1 --effort 0.01 --out FILE",
        "design layout VILLAGE --candidates P3,P4 --cost-law 1,1,1 --repair-rate 0.01 --target-beta -90 --out FILE --report DIR",
        "design verify VILLAGE --out DIR",
        "design hardy-cross SAMPLES/village/village.inp --out DIR/table.csv",
    ];

    [Test]
    public void SurfaceIsTheRecordedOne()
    {
        string village = Write("village.inp", Models.Village),
            samples = Path.Combine(Places.Root, "networks");
        Epasharp(Places.Town(), At("town.rpt"), At("town.out")).Succeeded();
        var lines = new SortedSet<string>(
            CommandList.All.SelectMany(command =>
                command.Settings.Select(setting => $"{command.Name} {ConsoleOutput.FlagOf(setting.Key)}")
            ),
            StringComparer.Ordinal
        );
        foreach (var (i, use) in Uses.Index())
        {
            string folder = At(Invariant($"{i}")),
                name =
                    string.Join(
                        ' ',
                        use.Split(' ')
                            .Where(word => word.All(c => char.IsLower(c) || c == '-'))
                            .TakeWhile(word => word[0] != '-')
                    ) + (use.Contains("--scenarios") ? " (scenarios)" : "");
            var outcome = Epasharp([
                .. use.Split(' ')
                    .Select(word =>
                        word switch
                        {
                            "VILLAGE" => village,
                            "RESULTS" => At("town.out"),
                            "FILE" => folder + ".inp",
                            _ => word.Replace("TOWN", "SAMPLES/town")
                                .Replace("DIR", folder)
                                .Replace("SAMPLES", samples),
                        }
                    ),
                "--json",
            ]);
            Assert.That(outcome.Status, Is.LessThan(2), outcome.Errors);
            // What else a study with fires writes is recorded by the other uses.
            bool IsOwn(string line) => !use.Contains("--fires") || line.Contains("fire");
            lines.UnionWith(Keys(JsonNode.Parse(outcome.Output), $"{name} json: ").Where(IsOwn));
            foreach (string file in Directory.Exists(folder) && name != "example" ? Directory.GetFiles(folder) : [])
                lines.UnionWith(Contents(file).Select(part => $"{name} {Path.GetFileName(file)}{part}").Where(IsOwn));
        }
        string[] recorded = File.ReadAllLines(Places.Fixture("surface.txt"));
        string today = Path.Combine(TestContext.CurrentContext.WorkDirectory, "surface.txt");
        File.WriteAllLines(today, lines);
        Assert.That(recorded.Except(lines), Is.Empty, "These were promised, and are gone.");
        Assert.That(
            lines.Except(recorded),
            Is.Empty,
            $"These are new. If they can be kept for good, copy {today} over the record."
        );
    }

    [Test]
    public void EveryCommandHasHelpWithAnExample()
    {
        foreach (var command in CommandList.All)
            Assert.That(
                Epasharp([.. command.Name.Split(' '), "--help"]).Succeeded().Output,
                Does.Contain($"Example:\n  epasharp {command.Name} ")
            );
    }

    private static IEnumerable<string> Contents(string file) =>
        Path.GetExtension(file) switch
        {
            ".csv" => File.ReadLines(file)
                .First()
                .Split(',')
                .Select((column, i) => Invariant($": {i + 1:00} {column}")),
            ".geojson" => Keys(JsonNode.Parse(File.ReadAllText(file))["features"][0]["properties"], ": "),
            _ => [""],
        };

    private static IEnumerable<string> Keys(JsonNode node, string prefix) =>
        node switch
        {
            JsonObject members => members.SelectMany(member =>
                (member.Key is "settings" or "findings" ? [] : Keys(member.Value, $"{prefix}{member.Key}.")).Append(
                    prefix + member.Key
                )
            ),
            JsonArray { Count: > 0 } items => Keys(items[0], prefix),
            _ => [],
        };
}
