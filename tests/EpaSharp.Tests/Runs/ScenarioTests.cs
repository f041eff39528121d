namespace EpaSharp.Tests.Runs;

internal sealed class ScenarioTests : PageTest
{
    private const string Two = """
        [[scenario]]
        name = "light"
        annual_rate = 0.02
        repair_rate = 0.3
        [[scenario]]
        name = "../heavy"
        annual_rate = 0.005
        pgv = 150
        """;

    private string Study(string scenarios)
    {
        Write("model.inp", Models.Village);
        return Write("study.toml", "model = \"model.inp\"\nrealizations = 200\n" + scenarios);
    }

    [Test]
    public async Task AnnualRatesAreThoseWorkedOutFromTheParts()
    {
        Quake("out", Study(Two));
        Quake("a", At("model.inp"), "--repair-rate", "0.3", "--realizations", "200");
        Quake("b", At("study.toml"), "--scenario", "../heavy");
        AssertSameTables("a", "out/scenarios/light");
        AssertSameTables("b", "out/" + Csv("out/scenarios.csv")[1]["folder"]);
        Assert.That(Directory.GetDirectories(At("out/scenarios")), Has.Length.EqualTo(2));

        double Below(string part, double si) =>
            Column($"{part}/realizations.csv", "si").Count(value => value < si) / 200.0;
        double[] rates = [.. Column("out/risk.csv", "si").Select(si => 0.02 * Below("a", si) + 0.005 * Below("b", si))];
        Assert.That(
            Column("out/risk.csv", "annual_rate_below"),
            Is.EqualTo(rates).Within(1e-9).And.Some.GreaterThan(0)
        );
        var losses = Column("a/nodes.csv", "serviceability")
            .Zip(Column("b/nodes.csv", "serviceability"), (a, b) => 0.02 * (1 - a) + 0.005 * (1 - b))
            .ToArray();
        Assert.That(Column("out/nodes.csv", "expected_annual_loss"), Is.EqualTo(losses).Within(1e-9));
        await Open();
        Assert.That(ValueOf(await Find("A"), "Expected annual loss"), Is.EqualTo(losses[0]).Within(1).Percent);
    }

    [Test]
    public void EachScenarioStopsWhereItsOwnStudyWould()
    {
        Write("model.inp", Models.Village);
        string farApart = Two.Replace("pgv = 150", "repair_rate = 3");
        string study = Write("study.toml", "model = \"model.inp\"\ntolerance = 0.02\nstratify = true\n" + farApart);
        Quake("out", study);
        Quake("heavy", study, "--scenario", "../heavy");
        var scenarios = Csv("out/scenarios.csv");
        AssertSameTables("heavy", "out/" + scenarios[1]["folder"]);
        Assert.That(scenarios.Select(row => row["converged"]), Is.All.EqualTo("true"));
        Assert.That(scenarios.Select(row => row["realizations"]), Is.Unique);
    }

    [Test]
    public void ScenarioThatIsTakenOutKeepsOnlyItsCheckpointAndTheUsersFiles()
    {
        string[] Left() => [.. Directory.GetFiles(At("out/scenarios/light")).Select(file => Path.GetFileName(file))];
        Quake("out", Study(Two), "--realizations", "2");
        Write("out/scenarios/light/notes.txt", "mine");
        Quake("out/scenarios/own", At("model.inp"), "--pgv", "9", "--realizations", "2");

        Quake("out", Study(Two.Replace("light", "mild", StringComparison.Ordinal)), "--realizations", "2");
        Assert.That(Left(), Is.EquivalentTo(["checkpoint.bin", "notes.txt"]));
        Quake("out", Study(Two), "--realizations", "2");
        Assert.That(Left(), Does.Contain("nodes.csv"));
        Quake("out", At("model.inp"), "--pgv", "9", "--realizations", "2", "--overwrite");
        Assert.That(Left(), Is.EquivalentTo(["checkpoint.bin", "notes.txt"]));
        Assert.That(At("out/scenarios/own/nodes.csv"), Does.Exist);
    }

    [Test]
    public void SettingsThatClashNameTheirScenario()
    {
        string study = Study(Two + "\nmagnitude = 7\nepicentre = [10, 45]");
        string errors = Epasharp("quake", study, "--out", At("out")).Errors;
        Assert.That(errors, Does.Contain("the scenario \"../heavy\" cannot be run").And.Contain("not both"));
    }

    [Test]
    public void TableOfWeightsGivesChancesAndNoRates()
    {
        Write("lists/none.csv", "id,damage\n,none");
        Write("lists/cut.csv", "id,damage\nV,out-of-service");
        Write("lists/all.csv", "Name;Weight;Damage\ncalm;1,5;none.csv\nvalve;0,5;cut.csv");
        var summary = Quake("out", Study("scenarios = \"lists/all.csv\""), "--realizations", "1");
        // The valve feeds 3 of the village's 23 L/s, in a quarter of the earthquakes.
        Assert.That((double)summary["mean_si"], Is.EqualTo(1 - 0.25 * 3 / 23).Within(1e-7));
        Assert.That(
            Csv("out/risk.csv")
                .Where(row => row["si"] is "0.86" or "0.87")
                .Select(row => (row["probability_below"], row["annual_rate_below"])),
            Is.EqualTo(new[] { ("0", ""), ("0.25", "") })
        );
    }

    [TestCase(2)]
    [TestCase(5)]
    public void ShardsOfScenariosMergeIntoOneRun(int shards)
    {
        Quake(
            "whole",
            Study(Two + "\n[[scenario]]\nname = \"third\"\nannual_rate = 0.001\nrepair_rate = 2\nrealizations = 7")
        );
        for (int i = 1; i <= shards; i++)
            Quake(Invariant($"parts/{i}"), At("study.toml"), "--shard", Invariant($"{i}/{shards}"));
        Epasharp("merge", At("parts"), "--out", At("merged")).Succeeded();
        AssertSameFolders("whole", "merged");
    }

    [TestCase("annual_rate = 0.005", "weight = 1", "study.toml:7: .*cannot be mixed")]
    [TestCase("annual_rate = 0.005", "annual_rate = -1", "study.toml:9: .*negative")]
    [TestCase("annual_rate = 0.005", "", "needs an annual_rate or a weight")]
    [TestCase("../heavy", "LIGHT", "two scenarios")]
    [TestCase("pgv", "pvg", "study.toml:10: .*Did you mean \"pgv\"")]
    [TestCase("pgv = 150", "", "(?s)heavy\" cannot be run.*no hazard")]
    public void MistakeInAnyScenarioStopsAllBeforeTheyStart(string part, string replacement, string message)
    {
        var outcome = Epasharp("quake", Study(Two.Replace(part, replacement)), "--out", At("out"));
        Assert.That((outcome.Status, Directory.Exists(At("out"))), Is.EqualTo((2, false)));
        Assert.That(outcome.Errors, Does.Match(message));
    }
}
