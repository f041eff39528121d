namespace EpaSharp.Tests.Cli;

/// <summary>The first words of each study, in the terminal and on its page.</summary>
internal sealed class HeadlineTests : ScratchTest
{
    /// <summary>The tank holds 144 m³, which is four hours of demand. Without its feed, all are served at first and none at 6 h.</summary>
    private const string TankFed = """
        [JUNCTIONS]
        J 0 10
        [TANKS]
        T 30 2 0 4 9.5746
        [RESERVOIRS]
        R 45
        [PIPES]
        FEED R T 2000 100 120
        P T J 100 150 120
        [OPTIONS]
        UNITS LPS
        """;

    private const string AtFirst = "ust after the earthquake, under the treatment giraffe";
    private const string AtSix = "6 h after the earthquake, under the treatment giraffe";

    private string Model => Write("model.inp", TankFed);

    private string LostFeed => Write("feed.csv", "id,damage\nFEED,out-of-service\n");

    [Test]
    public void QuakeLeadsWithTheWorstHourAndKeepsItsSummary()
    {
        string output = Run("quake", Model, "--damage", LostFeed, "--hours", "0,6,12");
        Assert.That(output, Does.StartWith($"Serviceability index 0.000 {AtSix}."));
        Assert.That(output, Does.Contain($"Worst-served nodes {AtSix}:").And.Not.Contain("fully served"));
        Assert.That(
            PageHeadline(),
            Is.EqualTo("Just after the damage, everyone has water, but it gets worse in the hours that follow.")
        );
        Assert.That(Page(), Does.Contain($"{AtSix}, 0.0% of demand is served.").And.Contain("only a rough guide"));
        Assert.That(
            new[] { "hour", "mean_si", "worst_hour" }.Select(key => (double)Summary()[key]),
            Is.EqualTo(new[] { 0, 1, 6 })
        );
    }

    [Test]
    public void QuakeLeadsWithTheFirstHourWhereNoneIsWorse()
    {
        string output = Run("quake", Model, "--damage", LostFeed, "--hours", "0,2");
        Assert.That(output, Does.StartWith($"Serviceability index 1.000 j{AtFirst}."));
        Assert.That(output, Does.Contain($"J{AtFirst}, every node was fully served"));
        Assert.That(PageHeadline(), Is.EqualTo("Just after the damage, everyone has water."));
    }

    /// <summary>The supply pipe is lost once in 500 years, and the feed in a further nine of those.</summary>
    [Test]
    public void RiskLeadsWithTheHourAtWhichLossIsFarLikelier()
    {
        Write("supply.csv", "id,damage\nP,out-of-service\n");
        string list = Write("list.csv", $"name,annual_rate,damage\nsupply,0.002,supply.csv\nfeed,0.018,{LostFeed}\n");
        string output = Run("quake", Model, "--scenarios", list, "--hours", "0,6");
        string answer = $"{AtSix}, service is below 80% of demand about once in 50 years.";
        Assert.That(
            output,
            Does.StartWith(answer).And.Contain("once in 500 years at 0 h").And.Contain($"Scenarios {AtSix}:")
        );
        Assert.That(Page(), Does.Contain(answer));
        Assert.That(PageHeadline(), Does.StartWith("About once in 500 years").And.EndWith("hours that follow."));
        Assert.That((double)Summary()["mean_si"], Is.EqualTo(0.9).Within(1e-9));
    }

    /// <summary>No loss in 300 leaves a chance of 1 − 0.025^(1/300) = 0.0122, which at 0.1 earthquakes a year is once in 820 years.</summary>
    [Test]
    public void RiskThatWasNeverSeenIsBounded()
    {
        string output = Run(
            "quake",
            Model,
            "--scenarios",
            Write("list.csv", "name,annual_rate,repair_rate\nmild,0.1,1e-9\n")
        );
        Assert.That(output, Does.StartWith($"J{AtFirst}").And.Contain("as often as once in 820 years"));
    }

    [Test]
    public void RetrofitSaysWhichHourItJudgedAndLeadsWithAWorseOne()
    {
        string output = Run("retrofit", Model, "--damage", LostFeed, "--hours", "0,6");
        Assert.That(
            output,
            Does.StartWith($"{AtSix}, the share of demand served falls to about 0.0%. Pipes are judged just after")
        );
        Assert.That(output, Does.Contain("Give --at-hour 6"));
        output = Run("retrofit", Model, "--damage", LostFeed, "--hours", "6");
        Assert.That(output, Does.StartWith($"{AtSix}, mending 1 element").And.Contain("from 0.0% to 100.0%"));
    }

    [TestCase("reliability", "giraffe", "with demands fixed")]
    [TestCase("reliability", "pressure-driven", "under the treatment pressure-driven")]
    [TestCase("retrofit --measure beta", "giraffe", "with demands fixed")]
    public void LeakAreasSayHowTheyWereSolved(string command, string treatment, string words)
    {
        string output = Run([.. command.Split(' '), Model, "--repair-rate", "0.05", "--treatment", treatment]);
        Assert.That(new[] { output, PageHeadline() }, Is.All.StartWith($"Just after the earthquake, {words}, "));
    }

    /// <summary>Only a farm with 2% of the demand is likely to lose its water, so the spread alone would call for very few.</summary>
    [Test]
    public void ShortStudyIsToldTheMinimumCount()
    {
        string model = Write(
            "farm.inp",
            Models.Lines("[JUNCTIONS]|TOWN 0 100|FARM 0 2|[RESERVOIRS]|R 50")
                + Models.Lines("[PIPES]|P1 R TOWN 5 600 120|P2 TOWN FARM 3000 80 120|[OPTIONS]|UNITS LPS")
        );
        string output = Run("quake", model, "--repair-rate", "0.3", "--realizations", "30");
        Assert.That(output, Does.Contain("Not converged").And.Contain("the minimum of 300 realizations"));
        Assert.That((double)Summary()["realizations_for_half_tolerance"], Is.EqualTo(600));
    }

    private string Run(params string[] args) => Epasharp([.. args, "--out", At("out")]).Succeeded().Output;

    private string Page() => File.ReadAllText(At("out/report.html"));

    private string PageHeadline() => Page().Split("<h1>")[1].Split("</h1>")[0];
}
