namespace EpaSharp.Tests.Promises;

/// <summary>Files that version 1 of each format stored, which every later program must open whole. They are never written again.</summary>
internal sealed class StoredFormatTests : ScratchTest
{
    [SetUp]
    public void CopyFixtures()
    {
        foreach (string file in Directory.GetFiles(Places.Fixture("stored-1"), "*", SearchOption.AllDirectories))
        {
            string copy = At(Path.GetRelativePath(Places.Fixture("stored-1"), file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy));
            File.Copy(file, copy);
        }
    }

    [TestCase("finished", 40)]
    [TestCase("half-finished", 20)]
    public void StudyCarriesOnFromAllThatWasStored(string folder, int stored)
    {
        var (runs, nodes) = (Csv("finished/realizations.csv"), Csv("finished/nodes.csv"));
        Assert.That(
            Epasharp("quake", At("study.toml"), "--out", At(folder)).Succeeded().Errors,
            Does.Contain(Invariant($"from the {stored} realizations"))
        );
        Assert.That(Column($"{folder}/realizations.csv", "si"), Is.EqualTo(runs.Select(row => Number(row["si"]))).Within(1e-4));
        Assert.That(
            Column($"{folder}/nodes.csv", "serviceability"),
            Is.EqualTo(nodes.Select(row => Number(row["serviceability"]))).Within(1e-4)
        );
    }

    [Test]
    public void ShardsMerge()
    {
        Epasharp("merge", At("shards"), "--out", At("merged")).Succeeded();
        Assert.That(Column("merged/nodes.csv", "serviceability"), Is.EqualTo(Column("finished/nodes.csv", "serviceability")));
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
        Assert.That(outcome.Errors, Does.Contain($"the {what} has format version 2").And.Contain("A newer EpaSharp is needed"));
    }
}
