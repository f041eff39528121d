using EpaSharp.Inp;
using EpaSharp.Model;

namespace EpaSharp.Tests.Studies;

internal sealed class RetrofitTests : PageTest
{
    /// <summary>A and B in series feed 30 L/s, C feeds 8 and D feeds 2. Nothing but a break matters, so service is a product of chances.</summary>
    private const string Tree = """
        [RESERVOIRS]
        R 60
        [JUNCTIONS]
        M 0 0
        X 0 30
        Y 0 8
        Z 0 2
        [PIPES]
        A R M 1000 300 120
        B M X 1000 300 120
        C R Y 1000 300 120
        D R Z 1000 300 120
        [OPTIONS]
        UNITS LPS
        """;

    private Outcome Retrofit(params string[] args) => Epasharp(["retrofit", .. args, "--out", At("out")]);

    private string[] Plan() => [.. Csv("out/plan.csv").Select(row => row["id"])];

    private string[] TreeStudy(double rate) =>
        [
            Write("tree.inp", Tree),
            "--pipes",
            Write(
                "rates.csv",
                "id,repair_rate,break_share\n" + string.Concat("ABCD".Select(id => Invariant($"{id},{rate},1\n")))
            ),
        ];

    [Test]
    public void BenefitsAreThoseThatWangAndAuPublish()
    {
        Retrofit(
                Places.Shared("cases/wang-au-2009/network.inp"),
                "--pipes",
                Places.Shared("cases/wang-au-2009/pipes.csv"),
                "--for-node",
                "203",
                "--realizations",
                "20000"
            )
            .Succeeded();
        var benefits = Csv("out/ranking.csv").ToDictionary(row => row["id"], row => Number(row["benefit"]));
        Assert.That(
            new[] { benefits["229"], benefits["177"], benefits["321"], benefits["187"] },
            Is.EqualTo(new[] { 0.28, 0.16, 0.09, 0.09 }).Within(0.04)
        );
        Assert.That(Column("out/ranking.csv", "benefit_per_cost"), Is.Ordered.Descending);
    }

    [Test]
    public void IntervalsCoverTheClosedFormAsOftenAsTheyClaim()
    {
        // X is served with chance q², and with q if one of its pipes cannot fail. C and D do nothing for it.
        double q = Math.Exp(-0.3),
            inSeries = (q - q * q) / (1 - q * q);
        var covered = Enumerable
            .Range(1, 25)
            .SelectMany(seed =>
            {
                Retrofit([
                        .. TreeStudy(0.3),
                        "--for-node",
                        "X",
                        "--realizations",
                        "400",
                        "--seed",
                        Invariant($"{seed}"),
                    ])
                    .Succeeded();
                return Csv("out/ranking.csv")
                    .Select(row =>
                        (row["id"] is "A" or "B" ? inSeries : 0) is var truth
                        && Number(row["ci95_low"]) <= truth
                        && truth <= Number(row["ci95_high"])
                    );
            });
        Assert.That(covered.Count(each => each), Is.InRange(88, 99));
    }

    [Test]
    public void SharedShakingDoesNotFlatterAPipeThatDoesNotMatter()
    {
        Retrofit(
                Write("tree.inp", Tree + "\n[COORDINATES]\nR 0 0\nM 0.001 0\nX 0.002 0\nY 0 0.001\nZ 0 0.002"),
                "--crs",
                "EPSG:4326",
                "--magnitude",
                "7.5",
                "--epicentre",
                "0,0",
                "--vs30",
                "200",
                "--scatter",
                "--coefficient",
                "ala.shaking=0.006",
                "--for-node",
                "X",
                "--realizations",
                "20000"
            )
            .Succeeded();
        var benefits = Csv("out/ranking.csv").ToDictionary(row => row["id"], row => Number(row["benefit"]));
        Assert.That(new[] { benefits["C"], benefits["D"] }, Is.All.Zero.Within(0.035));
        Assert.That(benefits["A"], Is.GreaterThan(0.35));
    }

    [Test]
    public async Task PlanIsTheBestSetAndItsCheckedGainIsTheClosedForm()
    {
        string[] study = TreeStudy(2);
        // Alone, A gains 30·e⁻²·(1 − e⁻²) = 3.5 L/s and C gains 6.9. Together, A and B gain 29.5.
        Retrofit([
                .. study,
                "--costs",
                Write("costs.csv", "id,cost\nA,10\nB,10\nC,9\nD,2"),
                "--budget",
                "21",
                "--repair-factor",
                "0",
            ])
            .Succeeded();
        Assert.That(Plan(), Is.EquivalentTo(new[] { "A", "B" }));
        Assert.That((double)Summary()["gain"], Is.EqualTo(0.75 * (1 - Math.Exp(-4))).Within(0.005));
        var after = Quake("after", study[0], "--pipes", At("out/strengthened-pipes.csv"), "--realizations", "4000");
        Assert.That((double)after["mean_si"], Is.EqualTo(0.75 + 0.25 * Math.Exp(-2)).Within(0.005));
        Quake("plain", study[0], "--repair-rate", "2", "--pipes", At("out/plan.csv"), "--realizations", "1");
        Assert.That(Column("plain/pipes.csv", "repair_rate"), Is.EqualTo(new double[] { 0, 0, 2, 2 }));
        await Open();
        Assert.That(await Find("A"), Does.Contain("Plan: "));
    }

    [Test]
    public void TargetIsReachedByTheCheapestSetOrMissedWithTheNearest()
    {
        string model = Write("village.inp", Models.Village);
        double BetaWith(IEnumerable<string> pipes)
        {
            Epasharp(
                    "reliability",
                    model,
                    "--repair-rate",
                    "0.05",
                    "--pipes",
                    Write(
                        "set.csv",
                        "id,repair_factor\n"
                            + string.Concat(
                                Enumerable
                                    .Range(1, 6)
                                    .Select(i => Invariant($"P{i},{(pipes.Contains(Invariant($"P{i}")) ? 0.1 : 1)}\n"))
                            )
                    ),
                    "--realizations",
                    "1",
                    "--out",
                    At("set")
                )
                .Succeeded();
            return (double)Summary("set")["min_beta"];
        }
        Retrofit(model, "--repair-rate", "0.05", "--measure", "beta").Succeeded();
        var ranking = Csv("out/ranking.csv");
        double plain = BetaWith([]),
            target = (plain + BetaWith(ranking.Select(row => row["id"]))) / 2;
        Assert.That(Number(ranking[0]["benefit"]), Is.EqualTo(BetaWith([ranking[0]["id"]]) - plain).Within(1e-5));
        double cheapest = Enumerable
            .Range(0, 64)
            .Select(set => ranking.Where((_, i) => (set >> i & 1) == 1).ToList())
            .OrderBy(set => set.Sum(row => Number(row["cost"])))
            .First(set => BetaWith(set.Select(row => row["id"])) >= target)
            .Sum(row => Number(row["cost"]));
        Retrofit(model, "--repair-rate", "0.05", "--target-beta", Invariant($"{target}"), "--target-method", "fosm");
        Assert.That((double)Summary()["plan_cost"], Is.EqualTo(cheapest).Within(1e-3).Percent);
        var missed = Retrofit(model, "--repair-rate", "0.05", "--target-beta", "90", "--realizations", "400");
        Assert.That((missed.Status, missed.Output.Contains("The nearest gets")), Is.EqualTo((1, true)));
    }

    [Test]
    public void SearchedTargetHoldsWhenThePlanIsStudiedAfresh()
    {
        Retrofit(
                Places.Town(),
                "--repair-rate",
                "0.05",
                "--target-beta",
                "1.2",
                "--target-method",
                "fosm",
                "--realizations",
                "100"
            )
            .Succeeded();
        Epasharp(
                "reliability",
                Places.Town(),
                "--repair-rate",
                "0.05",
                "--pipes",
                At("out/strengthened-pipes.csv"),
                "--out",
                At("after")
            )
            .Succeeded();
        Assert.That((double)Summary("after")["min_beta"], Is.InRange(1.2, 1.22));
    }

    [Test]
    public void PlanBeatsTheLargestPipesAndTheMostRepairedOnKy4()
    {
        const double Budget = 3e6;
        string model = Places.Shared("networks/epanet/ky4.inp");
        Retrofit(model, "--repair-rate", "0.2", "--budget", "3e6", "--realizations", "400").Succeeded();
        var (costs, pipes) = (
            Csv("out/ranking.csv").ToDictionary(row => row["id"], row => Number(row["cost"])),
            InpFile.Read(model).Links.OfType<Pipe>().ToList()
        );
        double Service(string name, IEnumerable<string> wanted)
        {
            double spent = 0;
            string table = Write(
                $"{name}.csv",
                "id,repair_factor\n"
                    + string.Concat(
                        wanted
                            .Where(id => spent + costs[id] <= Budget && (spent += costs[id]) > 0)
                            .Select(id => $"{id},0.1\n")
                    )
            );
            string[] sample = ["--realizations", "2000", "--seed", "77", FewCauses];
            return (double)Quake(name, [model, "--repair-rate", "0.2", "--pipes", table, .. sample])["ci95_low"];
        }
        double[] rules =
        [
            Service("wide", pipes.OrderByDescending(pipe => pipe.Diameter).Select(pipe => pipe.Id)),
            Service("long", pipes.OrderByDescending(pipe => pipe.Length).Select(pipe => pipe.Id)),
        ];
        Assert.That(Service("plan", Plan()), Is.GreaterThan(rules.Max() + 0.006));
    }

    [TestCase(0)]
    [TestCase(12)]
    public void BreaksInSeriesAreMendedTogetherAndFirst(int idlePipes)
    {
        var idle = Enumerable.Range(0, idlePipes).Select(i => Invariant($"I{i}")).ToList();
        string model = Write(
            "tree.inp",
            Tree + string.Concat(idle.Select(id => $"\n[JUNCTIONS]\n{id} 0\n[PIPES]\n{id} R {id} 1000 300 120"))
        );
        Retrofit(
                model,
                "--damage",
                Write(
                    "damage.csv",
                    "id,damage\n" + string.Concat(idle.Concat(["D", "C", "B", "A"]).Select(id => $"{id},break\n"))
                )
            )
            .Succeeded();
        Assert.That((string.Concat(Plan()[..2].Order()), Plan()[2], Plan()[3]), Is.EqualTo(("AB", "C", "D")));
        Assert.That(Column("out/curve.csv", "gain")[..4], Is.EqualTo(new[] { 0, 0.75, 0.95, 1 }).Within(1e-7));
        Retrofit(
                model,
                "--damage",
                At("damage.csv"),
                "--budget",
                "5",
                "--costs",
                Write("costs.csv", "id,cost\nA,6\nB,6\nC,3\nD,2\n" + string.Concat(idle.Select(id => $"{id},4\n")))
            )
            .Succeeded();
        Assert.That(Plan(), Is.EqualTo(new[] { "C", "D" }), "What cannot be afforded is passed over.");
    }

    [TestCase("--budget -5", null, "--budget.*negative")]
    [TestCase("--for-node XX", null, "no junction \"XX\".*Did you mean \"X\"")]
    [TestCase("--for-area north", null, "no service area")]
    [TestCase("--measure population", null, "--population")]
    [TestCase("--budget 5 --target-beta 2", null, "not both")]
    [TestCase("--budget 5", "id,cost|A,1|B,1", "costs.csv: .*cost is missing for C, D")]
    [TestCase("--budget 5", "id,cost|A,1|B,", "costs.csv:3: .*cost of B is missing")]
    public void BadInputIsRefused(string flags, string costs, string message)
    {
        var outcome = Retrofit([
            .. TreeStudy(1),
            .. flags.Split(' '),
            .. costs is null ? [] : new[] { "--costs", Write("costs.csv", Models.Lines(costs)) },
        ]);
        Assert.That(outcome.Status, Is.EqualTo(2));
        Assert.That(outcome.Errors, Does.Match(message));
    }
}
