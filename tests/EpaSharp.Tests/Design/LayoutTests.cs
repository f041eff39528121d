using System.Text.Json.Nodes;
using EpaSharp.Inp;
using EpaSharp.Model;

namespace EpaSharp.Tests.Design;

internal sealed class LayoutTests : DesignTest
{
    [Test]
    public void LayoutKeepsTheTankJoinedToItsSource()
    {
        Design(
            "layout",
            Write("model.inp", Models.Village),
            "--candidates",
            "P1,P2",
            "--cost-law",
            "1,1,1",
            "--repair-rate",
            "0.01",
            "--target-beta",
            "-99",
            "--out",
            At("layout.inp")
        );
        Assert.That(
            InpFile.Read(At("layout.inp")).Links.Select(link => link.Id),
            Has.Some.EqualTo("P1").Or.Some.EqualTo("P2")
        );
    }

    [Test]
    public void LayoutIsTheCheapestThatReachesEachTarget()
    {
        // With one size, a design is its layout, and every layout can be rated by the reliability command.
        var whole = InpFile.Parse(Square.Replace(" 1 130", " 200 130"));
        var rated = new List<(double Cost, double Beta)>();
        foreach (
            var links in Enumerable
                .Range(0, 32)
                .Select(set => whole.Links.Where((_, i) => (set >> i & 1) == 1).ToList())
        )
        {
            string text =
                Square[..Square.IndexOf("RA", StringComparison.Ordinal)]
                + string.Concat(
                    links.OfType<Pipe>().Select(p => Invariant($"{p.Id} {p.From} {p.To} {p.Length} 200 130\n"))
                )
                + "[OPTIONS]\nUNITS LPS";
            if (
                Epasharp(
                    "reliability",
                    Write("one.inp", text),
                    "--repair-rate",
                    "0.05",
                    "--realizations",
                    "1",
                    "--out",
                    At("one")
                ).Status == 0
            )
                rated.Add((links.OfType<Pipe>().Sum(pipe => 10 * pipe.Length), (double)Summary("one")["min_beta"]));
        }
        string[] command =
        [
            "layout",
            Write("square.inp", Square),
            "--catalog",
            Write("one.csv", "diameter_mm,cost_per_m\n200,10"),
            "--repair-rate",
            "0.05",
            "--out",
            At("layout.inp"),
            "--target-method",
            "fosm",
            "--realizations",
            "100",
            "--json",
            "--target-beta",
        ];
        double[] targets = [.. rated.Select(each => each.Beta - 1e-4).Where(beta => beta > -50).Order()];
        double CostOf(double target) =>
            (double)JsonNode.Parse(Epasharp(["design", .. command, Invariant($"{target}")]).Output)["cost"];
        double[] costs = [.. targets.Select(CostOf)];
        Assert.That(
            costs,
            Is.EqualTo(targets.Select(target => rated.Where(each => each.Beta >= target).Min(each => each.Cost)))
                .Within(1e-3)
                .And.Ordered
        );
        Assert.That(costs.Distinct().Count(), Is.GreaterThan(2));
        Assert.That(Epasharp(["design", .. command, "50"]).Status, Is.EqualTo(1));
    }

    [Test]
    public void SearchedLayoutHasTheIndexThatItClaims()
    {
        var result = Design(
            "layout",
            Places.Town(),
            "--candidates",
            string.Join(',', Enumerable.Range(20, 40).Select(i => Invariant($"P{i}"))),
            "--cost-law",
            "10,1000,1.5",
            "--repair-rate",
            "0.01",
            "--target-beta",
            "-5",
            "--effort",
            "0.05",
            "--realizations",
            "400",
            "--out",
            At("layout.inp"),
            "--report",
            At("report")
        );
        Epasharp(
                "reliability",
                At("layout.inp"),
                "--repair-rate",
                "0.01",
                "--strike-hour",
                $"{result["settings"]["strike_hour"]}",
                "--realizations",
                "1",
                "--out",
                At("out")
            )
            .Succeeded();
        Assert.That((double)Summary()["min_beta"], Is.EqualTo((double)result["min_beta"]).Within(1e-4));
        Assert.That(
            new[] { Column("report/curve.csv", "cost"), Column("report/curve.csv", "min_beta") },
            Is.All.Ordered
        );
    }
}
