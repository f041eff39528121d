namespace EpaSharp.Tests.Design;

internal sealed class DesignInputTests : DesignTest
{
    [TestCase("size MODEL --out OUT --catalog TABLE", "diameter_mm,cost_per_m", "catalogue is empty")]
    [TestCase("size MODEL --out OUT --catalog TABLE", "diameter_mm,cost_per_m|100,-4", "table.csv:2: .*negative")]
    [TestCase("size MODEL --out OUT --catalog pvc --fixed Z", "", "not a pipe")]
    [TestCase("size MODEL --out MODEL --catalog pvc", "", "would be overwritten")]
    [TestCase("layout ISLAND --out OUT --catalog pvc --repair-rate 1 --target-beta 1", "", "no source reaches X, Y")]
    [TestCase("hardy-cross MODEL --flows TABLE", "id,flow|F,15|P,10|Q,4", "do not balance at junction")]
    [TestCase("hardy-cross PUMPED", "", "U is a pump")]
    [TestCase("demand --population 2000 --growth 3.5", "", "as in 3.5%")]
    [TestCase("verify MODEL --hydrants TABLE", "id|B|Z", "table.csv:3: .*no junction \"Z\"")]
    public void BadInputIsRefused(string command, string table, string message)
    {
        var files = new Dictionary<string, string>
        {
            ["MODEL"] = Write("model.inp", Branch),
            ["ISLAND"] = Write("island.inp", Branch + "[JUNCTIONS]\nX 0 1\nY 0 1\n[PIPES]\nXY X Y 10 100 130"),
            ["PUMPED"] = Write("pumped.inp", Models.Village),
            ["TABLE"] = Write("table.csv", Models.Lines(table)),
            ["OUT"] = At("out.inp"),
        };
        var outcome = Epasharp(["design", .. command.Split(' ').Select(word => files.GetValueOrDefault(word, word))]);
        Assert.That(outcome.Status, Is.EqualTo(2));
        Assert.That(outcome.Errors, Does.Match(message));
    }
}
