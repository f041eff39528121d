namespace EpaSharp.Tests.Promises;

/// <summary>
/// What revision 3 of the method stored in version 1 of each format: strata, fires, scenarios, restorations and checksums.
/// Every later program must open it, so it is never written again. Its model is the sample village with a demand, and its
/// pages and maps are left out for their size.
/// </summary>
internal sealed class StoredRevision3Tests : ScratchTest
{
    private const string Stored = "revision-3";

    /// <summary>Values that come from the records and the sums of a checkpoint. Intervals are worked out afresh.</summary>
    private static readonly Dictionary<string, (string Table, string Column)[]> StoredValues = new()
    {
        ["quake"] =
        [
            ("realizations.csv", "si"),
            ("realizations.csv", "si_without_fires"),
            ("nodes.csv", "serviceability"),
            ("areas.csv", "mean_si"),
            ("fires.csv", "delivered_m3"),
        ],
        ["restore"] =
        [
            ("realizations.csv", "resilience_loss_h"),
            ("curves.csv", "mean_si"),
            ("nodes.csv", "hours_without_water"),
            ("events.csv", "hour"),
            ("tasks.csv", "end_hour"),
            ("fires.csv", "delivered_m3"),
        ],
        ["scenarios"] = [("scenarios.csv", "mean_si"), ("nodes.csv", "expected_annual_loss")],
    };

    [SetUp]
    public void CopyFixtures() => CopyFixture(Stored);

    [TestCase("quake", "quake", 64)]
    [TestCase("restore", "restore", 4)]
    [TestCase("quake", "scenarios", 5)]
    public void FinishedStudyIsReportedAgainFromItsCheckpoint(string command, string study, int realizations)
    {
        var outcome = Epasharp(command, At($"{study}.toml"), "--out", At(study)).Succeeded();
        Assert.That(outcome.Errors, Does.Contain($"the {realizations} realizations"));
        AssertAsStored(study, study);
    }

    [TestCase("quake")]
    [TestCase("restore")]
    public void ShardsMerge(string study)
    {
        Epasharp("merge", At($"{study}-shards"), "--out", At("merged")).Succeeded();
        AssertAsStored("merged", study);
    }

    /// <summary>The other commands store no realizations, but must still tell their own results from a user's.</summary>
    [TestCase("run")]
    [TestCase("segments")]
    public void ResultsAreKnownByTheirChecksums(string command)
    {
        string table = At($"{command}/nodes.csv");
        byte[] stored = File.ReadAllBytes(table);
        File.AppendAllText(table, "edited\n");
        Assert.That(Epasharp(command, At("village.inp"), "--out", At(command)).Status, Is.EqualTo(2));

        File.WriteAllBytes(table, stored);
        Epasharp(command, At("village.inp"), "--out", At(command)).Succeeded();
        Assert.That(At($"{command}/earlier-results"), Does.Not.Exist);
    }

    [TestCase("restore-shards/2/shard.json", "\"format_version\": 1", "\"format_version\": 99")]
    [TestCase("restore-shards/2/checkpoint.bin", "checkpoint\n\u0001", "checkpoint\n\u0063")]
    public void ShardOfANewerVersionIsRefused(string file, string old, string newer)
    {
        var bytes = System.Text.Encoding.Latin1;
        File.WriteAllBytes(At(file), bytes.GetBytes(bytes.GetString(File.ReadAllBytes(At(file))).Replace(old, newer)));
        var outcome = Epasharp("merge", At("restore-shards"), "--out", At("merged"));
        Assert.That(outcome.Status, Is.EqualTo(2));
        Assert.That(outcome.Errors, Does.Contain("format version 99").And.Contain("A newer EpaSharp is needed"));
    }

    private void AssertAsStored(string folder, string study)
    {
        foreach (var (table, column) in StoredValues[study])
        {
            var stored = ParseCsv(File.ReadAllText(Places.Fixture($"{Stored}/{study}/{table}")));
            Assert.That(
                Column($"{folder}/{table}", column),
                Is.Not.Empty.And.EqualTo(stored.Select(row => Number(row[column]))),
                $"{table} {column}"
            );
        }
        Assert.That((int)Summary(folder)["method_revision"], Is.EqualTo(3));
    }
}
