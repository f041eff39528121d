using EpaSharp.Files.Merging;
using EpaSharp.Files.Restoration;
using EpaSharp.Files.Runs;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Restoration;
using EpaSharp.Studies.Risk;
using EpaSharp.Text;

namespace EpaSharp.LibraryTests.Studies;

internal sealed class RestoreDefinitionTests : LibraryTest
{
    private static RestoreDefinition Town =>
        new RestoreDefinition(Sample("town/restore.toml")) { Realizations = 3, Repairs = { Days = 2 } };

    [Test]
    public void DefinitionGivesTheCommandsTablesAndTheStudysResult()
    {
        var definition = Town;
        definition.Repairs.Crews = ["2", Sample("town/crews.csv")];
        definition.Repairs.Policies = [RepairPolicy.TrunkFirst];
        definition.Repairs.PowerOutageHours = (1, 4.5);
        definition.CrewHourCost = 100;
        definition.Out = At("library");
        string[] flags =
        [
            "--realizations",
            "3",
            "--days",
            "2",
            "--policy",
            "trunk-first",
            "--power-outage",
            "1:4.5",
            "--crew-hour-cost",
            "100",
        ];

        var result = definition.Run().Result.Restoration;
        Command([
            "restore",
            Sample("town/restore.toml"),
            .. flags,
            "--crews",
            $"2,{Sample("town/crews.csv")}",
            "--out",
            At("command"),
        ]);
        var (network, quake, settings) = definition.LoadRestoration();

        AssertSameTables("command", "library");
        Assert.That(
            result.Headline.Curve.Select(point => point.Si.Mean),
            Is.EqualTo(Column("command/curve.csv", "mean_si")).Within(1e-7)
        );
        Assert.That(
            new RestorationStudy(network, quake, settings).Run().Cases[1].Curve,
            Is.EqualTo(result.Cases[1].Curve)
        );
    }

    [Test]
    public void PropertiesReadTheStudyFile()
    {
        Assert.That(Town.Repairs.Crews, Is.EqualTo([Sample("town/crews.csv"), "10"]));
        Assert.That(Town.Repairs.Valves, Is.EqualTo(Sample("town/valves.csv")));
        Assert.That(Town.Repairs.PowerOutageHours, Is.Null);
    }

    [Test]
    public void MergeGivesTheRestoration()
    {
        foreach (int number in (int[])[1, 2])
        {
            var part = Town;
            part.Shard = new Shard(number, 2);
            part.Out = At($"parts/{number}");
            part.Run();
        }

        var merged = new MergeDefinition(At("parts")) { Out = At("merged") }
            .Run()
            .Result;

        Assert.That(merged.Restoration.Headline.Realizations.Select(each => each.Number), Is.EqualTo([1, 2, 3]));
    }

    [Test]
    public void ScenariosInMemoryAreTheWeightedSumOfTheirStudies()
    {
        var (network, near, settings) = Town.LoadRestoration();
        var mild = near with { Earthquake = new Earthquake { RepairRate = 0.1 } };
        RiskScenario[] scenarios =
        [
            new RiskScenario("near", near) { AnnualRate = 0.002 },
            new RiskScenario("mild", mild) { AnnualRate = 0.02 },
        ];
        double LossOf(RiskScenario each) =>
            new RestorationStudy(network, each.Settings, settings).Run().Headline.ResilienceLossHours.Mean;

        var risk = new RestorationRiskStudy(network, scenarios, settings).Run();

        Assert.That(
            risk.AnnualResilienceLossHours?.Mean,
            Is.EqualTo(scenarios.Sum(each => each.AnnualRate * LossOf(each))).Within(1e-9)
        );
        Assert.That(
            () => new RestorationRiskStudy(network, [scenarios[0], scenarios[0]], settings),
            Throws.TypeOf<InputException>()
        );
    }
}
