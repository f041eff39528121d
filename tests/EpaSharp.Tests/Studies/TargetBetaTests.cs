using System.Text.Json.Nodes;
using EpaSharp.Studies.Reliability;

namespace EpaSharp.Tests.Studies;

/// <summary>A target β that is checked and corrected by sampling, against the exact β of one main.</summary>
internal sealed class TargetBetaTests : ScratchTest
{
    private JsonNode Check => Summary()["target_check"];

    [Test]
    public void FirstOrderBetaThatIsTooLowBuysNothing()
    {
        double exact = ExactBeta(rate: 0.1, demand: 50);
        Assert.That(exact, Is.GreaterThan(4));

        var firstOrder = Retrofit(50, "--repair-rate 0.1 --target-beta 3 --target-method fosm").Succeeded();
        Assert.That((int)Summary()["plan_size"], Is.EqualTo(1));
        Assert.That(firstOrder.Output, Does.Contain("may find a cheaper answer"));

        Retrofit(50, "--repair-rate 0.1 --target-beta 3").Succeeded();
        Assert.That((int)Summary()["plan_size"], Is.Zero);
        Assert.That((double)Check["first_order_beta"], Is.LessThan(3));
        AssertIntervalHolds(exact);
    }

    [Test]
    public void FirstOrderBetaThatIsTooHighIsRefutedAndCorrected()
    {
        var firstOrder = Retrofit(1, "--repair-rate 0.01 --target-beta 20 --target-method fosm");
        Assert.That(firstOrder.Status, Is.EqualTo(1));
        Assert.That(firstOrder.Output, Does.Contain("a sample refutes it"));
        Assert.That((double)Check["first_order_beta"], Is.GreaterThan(20));
        Assert.That((bool)Summary()["target_reached"], Is.False);
        AssertIntervalHolds(ExactBeta(rate: 0.01, demand: 1));

        Retrofit(1, "--repair-rate 0.01 --target-beta 20").Succeeded();
        Assert.That((int)Summary()["plan_size"], Is.EqualTo(1));
        AssertIntervalHolds(ExactBeta(rate: 0.001, demand: 1));
    }

    [Test]
    public void PublishedLeaksKeepTheFirstOrderMethod()
    {
        Retrofit(50, "--repair-rate 0.1 --target-beta 3 --as-published");
        Assert.That((string)Check["method"], Is.EqualTo("fosm"));
        Assert.That((int)Summary()["plan_size"], Is.EqualTo(1));
    }

    [Test]
    public void SampleThatSawNoLeakConfirmsNoHighTarget()
    {
        var outcome = Retrofit(50, "--repair-rate 0.00001 --target-beta 20", realizations: 100);
        Assert.That(outcome.Status, Is.EqualTo(1));
        Assert.That((string)Check["verdict"], Is.EqualTo("too-high-to-check"));
        Assert.That(outcome.Errors, Does.Contain("too small to search"));
    }

    [Test]
    public void TargetAtTheExactBetaIsTooCloseToTell()
    {
        double exact = ExactBeta(rate: 0.01, demand: 50);
        var outcome = Retrofit(50, Invariant($"--repair-rate 0.1 --target-beta {exact}"));
        Assert.That(outcome.Status, Is.EqualTo(1));
        Assert.That((string)Check["verdict"], Is.EqualTo("too-close-to-tell"));
    }

    [Test]
    public void LayoutIsWrittenOnlyIfItsSampleConfirmsItOrTheFirstOrderWasAskedFor()
    {
        int Layout(double demand, string flags) =>
            Epasharp([
                "design",
                "layout",
                MainWith(demand),
                "--catalog",
                Write("one.csv", "diameter_mm,cost_per_m\n400,10"),
                .. $"--realizations 8000 {flags}".Split(' '),
                "--out",
                At("layout.inp"),
                "--report",
                At("out"),
            ]).Status;

        Assert.That(Layout(1, "--repair-rate 0.01 --target-beta 20"), Is.EqualTo(1));
        Assert.That((double)Summary()["min_beta"], Is.GreaterThan(20));
        Assert.That(File.Exists(At("layout.inp")), Is.False);

        Assert.That(Layout(1, "--repair-rate 0.01 --target-beta 20 --target-method fosm"), Is.EqualTo(1));
        Assert.That(File.Exists(At("layout.inp")));

        Assert.That(Layout(50, "--repair-rate 0.1 --target-beta 3"), Is.Zero);
        Assert.That((double)Summary()["min_beta"], Is.LessThan(3));
        AssertIntervalHolds(ExactBeta(rate: 0.1, demand: 50));
    }

    [Test]
    public void SearchedPlanIsTheSameOnAnyThreadsAndHoldsUnderAnotherSeed()
    {
        var streets = Enumerable.Range(1, 14).ToList();
        string junctions = string.Concat(streets.Select(i => Invariant($"J{i} 0 2\n")));
        string pipes = string.Concat(streets.Select(i => Invariant($"P{i} J{i - 1} J{i} {100 + 20 * i} 250 120\n")));
        string model = Write(
            "chain.inp",
            $"[RESERVOIRS]\nJ0 60\n[JUNCTIONS]\n{junctions}[PIPES]\n{pipes}[OPTIONS]\nUNITS LPS\n"
        );
        string[] study = [model, "--repair-rate", "0.1", "--realizations", "4000"];
        string PlanOn(string threads)
        {
            Epasharp(["retrofit", .. study, "--target-beta", "2.5", "--threads", threads, "--out", At("out")])
                .Succeeded();
            return File.ReadAllText(At("out/plan.csv")) + Check;
        }
        Assert.That(PlanOn("1"), Is.EqualTo(PlanOn("3")));
        Assert.That((int)Summary()["plan_size"], Is.InRange(1, 13));

        string[] after = ["--pipes", At("out/strengthened-pipes.csv"), "--method", "monte-carlo", "--seed", "9"];
        Epasharp(["reliability", .. study, .. after, "--out", At("after")]).Succeeded();
        Assert.That((double)Summary("after")["min_beta"], Is.InRange(2.5, 3.3));
    }

    /// <summary>A margin of 30 m loses from 0 to 60 m, evenly, with some chance.</summary>
    [TestCase(0.5)]
    [TestCase(0.05)]
    [TestCase(0.005)]
    [TestCase(0.0005)]
    public void IntervalCoversTheExactBeta(double chance)
    {
        const int Studies = 400;
        double exact = (30 - 30 * chance) / Math.Sqrt(1200 * chance - 900 * chance * chance);
        var random = new Random(1);
        int above = 0;
        int below = 0;
        for (int study = 0; study < Studies; study++)
        {
            var tally = new BetaTally();
            for (int draw = 0; draw < 2000; draw++)
                tally.Add(random.NextDouble() < chance ? 30 - 60 * random.NextDouble() : 30);
            var beta = tally.Beta(failed: 0);
            above += beta.Low > exact ? 1 : 0;
            below += beta.High < exact ? 1 : 0;
        }
        // 2.5% of misses at each end, and three standard errors of so few studies.
        Assert.That(above, Is.AtMost(0.05 * Studies), "The lower end confirms targets.");
        Assert.That(below, Is.AtMost(0.05 * Studies));
    }

    [Test]
    public void FailedRealizationsCountAsTheWorstInTheLowerEnd()
    {
        var tally = new BetaTally();
        for (int draw = 0; draw < 900; draw++)
            tally.Add(30);
        double lost = 100 - Math.Log(0.025);
        Assert.That(tally.Beta(failed: 100).Low, Is.EqualTo(Math.Sqrt(900 / lost)).Within(1e-4));
    }

    /// <summary>By quadrature over the paper's densities, with Hazen-Williams and the orifice law in SI.</summary>
    private static double ExactBeta(double rate, double demand)
    {
        const int Slices = 1000;
        double light = 1 - Math.Exp(-0.85 * 2 * rate);
        double serious = 1 - Math.Exp(-0.15 * 2 * rate);
        double intact = Margin(share: 0, demand);
        double mean = 0;
        double square = 0;
        for (int slice = 0; slice < Slices; slice++)
        {
            double share = (slice + 0.5) / Slices;
            double ofLight = Math.Clamp(Math.Min(share - 0.03, 0.15 - share) / 0.03, 0, 1) / 0.09;
            double ofSerious = Math.Clamp((share - 0.12) / 0.03, 0, 1) / 0.865;
            double chance = (light * ofLight + serious * ofSerious) / Slices;
            double drop = intact - Margin(share, demand);
            mean += chance * drop;
            square += chance * drop * drop;
        }
        return (intact - mean) / Math.Sqrt(square - mean * mean);
    }

    /// <summary>The metres above 10 at the end of the main, with a share of its cross-section open at the middle.</summary>
    private static double Margin(double share, double demand)
    {
        static double Loss(double flow) => 10.667 * 1000 * Math.Pow(flow / 120, 1.852) / Math.Pow(0.4, 4.871);
        double low = 0;
        double high = 80;
        while (high - low > 1e-7)
        {
            double middle = (low + high) / 2;
            double leak = share * Math.PI * 0.04 * Math.Sqrt(2 * 9.81 * middle);
            if (middle + Loss(demand / 1000 + leak) > 80)
                high = middle;
            else
                low = middle;
        }
        return low - Loss(demand / 1000) - 10;
    }

    private string MainWith(double demand) =>
        Write(
            "main.inp",
            Invariant($"[RESERVOIRS]\nR 80\n[JUNCTIONS]\nJ 0 {demand}\n")
                + "[PIPES]\nP R J 2000 400 120\n[OPTIONS]\nUNITS LPS\n"
        );

    private Outcome Retrofit(double demand, string flags, int realizations = 20_000) =>
        Epasharp([
            "retrofit",
            MainWith(demand),
            .. flags.Split(' '),
            "--realizations",
            Invariant($"{realizations}"),
            "--out",
            At("out"),
        ]);

    private void AssertIntervalHolds(double exact) =>
        Assert.That(exact, Is.InRange((double)Check["ci95_low"], (double)Check["ci95_high"]));
}
