namespace EpaSharp.Tests.Promises;

/// <summary>Files that version 1 of each format stored, which every later program must open whole. They are never written again.</summary>
internal sealed class StoredFormatTests : ScratchTest
{
    [SetUp]
    public void CopyFixtures() => CopyFixture("stored-1");

    /// <summary>The values that were solved. Intervals are worked out afresh, so they are not among them.</summary>
    private static readonly Dictionary<string, string[]> StoredValues = new()
    {
        ["realizations.csv"] = ["breaks", "leaks", "si", "water_lost_l_s", "si_giraffe_3h", "si_pressure_driven_3h"],
        ["nodes.csv"] =
        [
            "serviceability",
            "fire_pressure_share",
            "serviceability_giraffe_3h",
            "serviceability_pressure_driven_3h",
        ],
        ["cases.csv"] = ["mean_si", "std_si", "failed", "water_lost_l_s", "people_without_water"],
        ["areas.csv"] = ["mean_si"],
        ["tanks.csv"] = ["dry_share"],
    };

    private void AssertAsStored(string folder)
    {
        foreach (var (table, columns) in StoredValues)
        {
            var stored = ParseCsv(File.ReadAllText(Places.Fixture($"stored-1/finished/{table}")));
            foreach (string column in columns)
                Assert.That(
                    Column($"{folder}/{table}", column),
                    Is.EqualTo(stored.Select(row => Number(row[column]))),
                    $"{table} {column}"
                );
        }
        Assert.That(
            ((int)Summary(folder)["method_revision"], (bool)Summary(folder)["complete"]),
            Is.EqualTo((1, true))
        );
    }

    [Test]
    public void FinishedStudyIsReportedAgainAsItWasSolved()
    {
        Assert.That(
            Epasharp("quake", At("study.toml"), "--out", At("finished")).Succeeded().Errors,
            Does.Contain("the 40 realizations")
        );
        AssertAsStored("finished");
    }

    /// <summary>Which of the two it must be is found by running the stored half afresh.</summary>
    [Test]
    public void UnfinishedStudyCarriesOnIfUntouchedAndIsOtherwiseLeftWhole()
    {
        Quake("fresh", At("study.toml"));
        var pairs = Csv("fresh/realizations.csv").Zip(Csv("finished/realizations.csv")).Take(20);
        bool isUntouched = pairs.All(pair =>
            pair.Second.Keys.Where(column => column.StartsWith("si", StringComparison.Ordinal))
                .All(column => Math.Abs(Number(pair.First[column]) - Number(pair.Second[column])) <= 1e-4)
        );
        byte[] stored = File.ReadAllBytes(At("half-finished/checkpoint.bin"));
        var outcome = Epasharp("quake", At("study.toml"), "--out", At("half-finished"));
        if (isUntouched)
        {
            Assert.That(outcome.Succeeded().Errors, Does.Contain("Carrying on from the 20 realizations"));
            Assert.That(
                Column("half-finished/cases.csv", "mean_si"),
                Is.EqualTo(Column("fresh/cases.csv", "mean_si")).Within(1e-4)
            );
            return;
        }
        Assert.That((outcome.Status, File.ReadAllBytes(At("half-finished/checkpoint.bin"))), Is.EqualTo((2, stored)));
        Assert.That(outcome.Errors, Does.Contain("revision 1 of the method").And.Contain("--overwrite"));
        Assert.That(
            (int)Quake("half-finished", At("study.toml"), "--realizations", "20")["method_revision"],
            Is.EqualTo(1)
        );
    }

    [Test]
    public void ShardsMerge()
    {
        Epasharp("merge", At("shards"), "--out", At("merged")).Succeeded();
        AssertAsStored("merged");
    }

    [TestCase("study.toml", "format_version = 1", "format_version = 2", "study file")]
    [TestCase("finished/summary.json", "\"format_version\": 1", "\"format_version\": 2", "result folder")]
    [TestCase("finished/checkpoint.bin", "checkpoint\n\u0001", "checkpoint\n\u0002", "checkpoint")]
    public void NewerVersionIsRefusedAndLeftAlone(string file, string old, string newer, string what)
    {
        byte[] changed = System.Text.Encoding.Latin1.GetBytes(
            System.Text.Encoding.Latin1.GetString(File.ReadAllBytes(At(file))).Replace(old, newer)
        );
        File.WriteAllBytes(At(file), changed);
        var outcome = Epasharp("quake", At("study.toml"), "--out", At("finished"));
        Assert.That((outcome.Status, File.ReadAllBytes(At(file))), Is.EqualTo((2, changed)));
        Assert.That(
            outcome.Errors,
            Does.Contain($"the {what} has format version 2").And.Contain("A newer EpaSharp is needed")
        );
    }
}
