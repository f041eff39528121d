using EpaSharp.Files.Definitions;
using EpaSharp.Files.Reliability;
using EpaSharp.Files.Retrofit;
using EpaSharp.Inp;
using EpaSharp.Model;
using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Reliability;
using EpaSharp.Studies.Retrofit;
using EpaSharp.Text;

namespace EpaSharp.LibraryTests.Studies;

/// <summary>Reliability and retrofit, as a C# program runs them.</summary>
internal sealed class ReliabilityTests : LibraryTest
{
    private static readonly string TownPath = Sample("town/town.inp");
    private static readonly Network Town = InpFile.Read(TownPath);
    private static readonly QuakeSettings Quake = new()
    {
        Earthquake = new Earthquake { RepairRate = 0.1 },
        Realizations = 40,
        Threads = 1,
    };

    [Test]
    public void MonteCarloGivesTheCommandsTables()
    {
        Command([
            "reliability",
            TownPath,
            .. "--repair-rate 0.1 --realizations 40 --method monte-carlo --correlation 30%".Split(' '),
            "--out",
            At("command"),
        ]);
        var definition = new ReliabilityDefinition(TownPath)
        {
            RepairRate = 0.1,
            Realizations = 40,
            Method = ReliabilityMethod.MonteCarlo,
            Correlation = 0.3,
            Out = At("definition"),
        };
        var written = definition.Run().Result;
        AssertSameTables("command", "definition");

        var settings = new ReliabilitySettings { Method = ReliabilityMethod.MonteCarlo, Correlation = 0.3 };
        Assert.That(new ReliabilityStudy(Town, Quake, settings).Run().Junctions, Is.EqualTo(written.Junctions));
    }

    [Test]
    public void CostsInCodeOrderRepairsAsTheirTableDoes()
    {
        File.WriteAllText(At("damage.csv"), "id,damage\nP1,break\nP5,break\nP9,break\n");
        File.WriteAllText(At("costs.csv"), "id,cost,cost_per_m,depth_m\nP1,9000,,\nP5,,20,\nP9,,,2\n");
        Command("retrofit", TownPath, "--damage", At("damage.csv"), "--costs", At("costs.csv"), "--out", At("command"));
        var definition = new RetrofitDefinition(TownPath)
        {
            Damage = [At("damage.csv")],
            Costs = At("costs.csv"),
            Out = At("definition"),
        };
        var written = definition.Run().Result;
        AssertSameTables("command", "definition");

        var costs = new Dictionary<string, ElementCost>
        {
            ["P1"] = new ElementCost { Cost = 9000 },
            ["P5"] = new ElementCost { CostPerMetre = 20 },
            ["P9"] = new ElementCost { Depth = 2 },
        };
        var broken = new QuakeSettings
        {
            CertainDamage = [.. costs.Keys.Select(id => new DamageEvent(id, DamageKind.Break))],
        };
        var result = new RetrofitStudy(
            Town,
            broken,
            new RetrofitSettings { Costs = costs.ToImmutableDictionary() }
        ).Run();
        Assert.That(result.IsOrderOfRepair);
        Assert.That(result.Ranking, Is.EqualTo(written.Ranking));

        var byLaw = (Pipe)Town.GetLink("P9");
        Assert.That(
            result.Ranking.Single(step => step.Id == "P9").Cost,
            Is.EqualTo(1000 * byLaw.Length * 2 * byLaw.Diameter / 1000).Within(1e-6)
        );
    }

    [Test]
    public void TargetThatIsMissedFailsTheJobAndStillGivesTheNearestPlan()
    {
        File.WriteAllText(At("costs.csv"), "id,cost\nP1,10\nP2,10\n");
        var definition = new RetrofitDefinition(TownPath)
        {
            RepairRate = 0.1,
            Realizations = 20,
            TargetBeta = 50,
            Costs = At("costs.csv"),
            OnlyListed = true,
            Out = At("definition"),
        };
        var outcome = definition.Run();
        Assert.That(outcome.Status, Is.EqualTo(JobStatus.Failed));
        Assert.That(outcome.Result.IsTargetReached, Is.False);
        Assert.That(outcome.Result.Plan.JunctionBetas, Has.Length.EqualTo(Town.Nodes.OfType<Junction>().Count()));
    }

    [Test]
    public void ReliabilityCanBeCancelled() =>
        CancelAt.AssertStops("sampling", (progress, token) => new ReliabilityStudy(Town, Quake).Run(progress, token));

    [Test]
    public void RetrofitCanBeCancelled(
        [Values("ranking", "choosing", "checking")] string stage,
        [Values(RetrofitMeasure.Benefit, RetrofitMeasure.Beta)] RetrofitMeasure measure
    )
    {
        var costs = Town
            .Links.OfType<Pipe>()
            .Take(4)
            .ToImmutableDictionary(pipe => pipe.Id, _ => new ElementCost { Cost = 1 });
        var settings = new RetrofitSettings
        {
            Measure = measure,
            Budget = 2,
            Costs = costs,
            IsOnlyListed = true,
        };
        CancelAt.AssertStops(stage, (progress, token) => new RetrofitStudy(Town, Quake, settings).Run(progress, token));
    }

    [Test]
    public void CancelledDefinitionWritesNoSummary()
    {
        using var cancel = new CancelAt("sampling");
        var definition = new ReliabilityDefinition(TownPath) { RepairRate = 0.1, Out = At("definition") };
        Assert.That(
            () => definition.Run(new JobOptions { Progress = cancel }, cancel.Token),
            Throws.InstanceOf<OperationCanceledException>()
        );
        Assert.That(At("definition/summary.json"), Does.Not.Exist);
    }

    [Test]
    public void MistakesAreNamedAtTheEntrance()
    {
        static void AssertRefused(RetrofitSettings settings, string words) =>
            Assert.That(
                () => new RetrofitStudy(Town, Quake, settings),
                Throws.TypeOf<InputException>().With.Message.Contains(words)
            );
        static RetrofitSettings Costing(string id, double cost) =>
            new() { Costs = ImmutableDictionary<string, ElementCost>.Empty.Add(id, new ElementCost { Cost = cost }) };

        AssertRefused(new RetrofitSettings { Budget = double.NaN }, "`budget`");
        AssertRefused(new RetrofitSettings { Budget = 1, TargetBeta = 2 }, "not both");
        AssertRefused(new RetrofitSettings { RepairFactor = 2 }, "`repair_factor`");
        AssertRefused(new RetrofitSettings { Realization = 3 }, "`realization`");
        AssertRefused(Costing("nowhere", 1), "nowhere");
        AssertRefused(Costing("P1", -1), "above 0");
        var tooCorrelated = new ReliabilitySettings { Correlation = 1.5 };
        AssertRefused(new RetrofitSettings { TargetBeta = 2, Reliability = tooCorrelated }, "`correlation`");
        Assert.That(() => new ReliabilityStudy(null, Quake), Throws.ArgumentNullException);
    }

    /// <summary>Leak areas follow the model's own demand, where the default treatment of an earthquake study fixes it.</summary>
    [Test]
    public void RequiredPressureOfAPressureDrivenModelIsIdleOnlyUnderBenefit()
    {
        string model = At("pda.inp");
        InpFile.Write(Town with { Options = Town.Options with { IsPressureDriven = true } }, model);
        static bool IsWarnedOf(Definition definition)
        {
            definition.Set("repair_rate", "0.1");
            definition.Set("realizations", "5");
            definition.Set("required_pressure", "25");
            return definition
                .Run()
                .Problems.Any(problem => problem.Message.Contains("`required_pressure` does nothing"));
        }
        Assert.That(IsWarnedOf(new ReliabilityDefinition(model) { Out = At("reliability") }), Is.False);
        Assert.That(
            IsWarnedOf(new RetrofitDefinition(model) { Measure = RetrofitMeasure.Demand, Out = At("demand") }),
            Is.False
        );
        Assert.That(
            IsWarnedOf(new RetrofitDefinition(model) { Measure = RetrofitMeasure.Benefit, Out = At("benefit") })
        );
    }
}
