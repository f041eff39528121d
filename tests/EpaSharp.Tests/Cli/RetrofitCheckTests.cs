namespace EpaSharp.Tests.Cli;

/// <summary>The command check refuses the keys that retrofit and reliability would refuse.</summary>
internal sealed class RetrofitCheckTests : ScratchTest
{
    private Outcome Check(string keys)
    {
        Write("village.inp", Models.Village);
        string study = Write("study.toml", $"model = \"village.inp\"\nrepair_rate = 0.5\n{keys}");
        return Epasharp("check", study, "--out", At("out"));
    }

    [TestCase("budget = -5", "study.toml:3")]
    [TestCase("measure = \"best\"", "study.toml:3")]
    [TestCase("crews = 2\nat_hour = -1", "study.toml:4")]
    [TestCase("budget = 5\ntarget_beta = 2", "not both")]
    [TestCase("for_node = \"Nowhere\"", "no junction \"Nowhere\"")]
    [TestCase("costs = \"costs.csv\"", "costs.csv:2")]
    [TestCase("correlation = 2", "study.toml:3")]
    [TestCase("method = \"guess\"", "study.toml:3")]
    public void MistakeIsFound(string keys, string message)
    {
        Write("costs.csv", "id,cost\nNoPipe,100\n");
        var outcome = Check(keys);
        Assert.That(outcome.Status, Is.EqualTo(2));
        Assert.That(outcome.Errors, Does.Contain(message));
    }

    [Test]
    public void TableOfCostsIsListedAmongTheInputs()
    {
        Write("costs.csv", "id,cost\nP3,100\n");
        Check("budget = 500\ncosts = \"costs.csv\"\nonly_listed = true").Succeeded();
        Assert.That(Summary()["inputs"].AsArray().Select(file => (string)file["role"]), Has.One.EqualTo("costs"));
    }

    [Test]
    public void KeyThatServesTheRestorationIsNotCalledIdle() =>
        Assert.That(
            Check("budget = 500\ncrews = 2\nrequired_pressure = 20").Succeeded().Errors,
            Does.Not.Contain("does nothing")
        );

    [Test]
    public void RealizationForTheCommandDamageNeedsNoDamageList() => Check("realization = 7").Succeeded();
}
