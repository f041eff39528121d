using EpaSharp.Files.Retrofit;
using EpaSharp.Inp;
using EpaSharp.Model;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Reliability;
using EpaSharp.Studies.Retrofit;

namespace EpaSharp.LibraryTests.Manual;

/// <summary>The examples of docs/reliability.md and docs/retrofit.md, each set beside its command.</summary>
internal sealed class ReliabilityExamples : LibraryTest
{
    private readonly string modelPath = Sample("town/town.inp");

    [Test]
    public void Reliability()
    {
        #region Reliability
        Network town = InpFile.Read(modelPath);
        var quake = new QuakeSettings { Earthquake = new Earthquake { RepairRate = 0.05 } };

        ReliabilityResult result = new ReliabilityStudy(
            town,
            quake,
            new ReliabilitySettings { MinPressure = 15 }
        ).Run();
        Console.WriteLine($"The lowest β is {result.Weakest.Beta:F2}, at {result.Weakest.Id}.");
        #endregion
        Command("reliability", modelPath, "--repair-rate", "0.05", "--min-pressure", "15", "--out", At("command"));
        Assert.That(
            result.Junctions.Select(junction => junction.Beta),
            Is.EqualTo(Column("command/nodes.csv", "beta")).Within(1e-4).Percent
        );
        Assert.That(
            result.Pipes.Select(pipe => pipe.MeanAreaShare),
            Is.EqualTo(Column("command/pipes.csv", "mean_leak_share")).Within(1e-4).Percent
        );
    }

    [Test]
    public void Retrofit()
    {
        Network town = InpFile.Read(modelPath);
        #region Retrofit
        var quake = new QuakeSettings
        {
            Earthquake = new Earthquake { RepairRate = 0.3 },
            Realizations = 100,
        };
        var settings = new RetrofitSettings
        {
            Budget = 200_000,
            CostLaw = new RetrofitCostLaw { Factor = 800 },
        };

        RetrofitPlan plan = new RetrofitStudy(town, quake, settings).Run().Plan;
        Console.WriteLine($"{plan.Steps.Length} pipes gain {plan.Check.Gain.Mean:P1} of the demand.");

        QuakeResult after = new QuakeStudy(town, quake with { Pipes = plan.Pipes }).Run();
        #endregion

        string folder = At("definition");
        var definition = new RetrofitDefinition(modelPath)
        {
            RepairRate = 0.3,
            Realizations = 100,
            Budget = 200_000,
            CostC0 = 800,
            Out = folder,
        };
        RetrofitResult written = definition.Run().Result;

        Command([
            "retrofit",
            modelPath,
            .. "--repair-rate 0.3 --realizations 100 --budget 200000 --cost-c0 800".Split(' '),
            "--out",
            At("command"),
        ]);
        AssertSameTables("command", "definition");
        Assert.That(plan.Steps, Is.Not.Empty.And.EqualTo(written.Plan.Steps));
        Assert.That(plan.Curve, Is.EqualTo(written.Plan.Curve));
        Assert.That(after.Service.Si.Mean, Is.GreaterThan(written.MeasureBefore));
    }
}
