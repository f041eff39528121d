using EpaSharp.Files.Definitions;
using EpaSharp.Files.Design;
using EpaSharp.Inp;
using EpaSharp.Model;
using EpaSharp.Studies.Design;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Quake;

namespace EpaSharp.LibraryTests.Manual;

/// <summary>The examples of the page on design.</summary>
internal sealed class DesignExamples : LibraryTest
{
    private readonly string villagePath = Sample("village/village.inp");

    [Test]
    public void DesignAVillage()
    {
        #region Village
        var needs = new DemandSettings
        {
            Population = 2000,
            Growth = 0.035,
            OtherConsumers = [new Consumer("School", Count: 400, Allowance: 15, Junction: "E")],
        };
        DemandResult demand = new DemandStudy(InpFile.Read(villagePath), needs).Run();

        var limits = new DesignLimits
        {
            MinPressure = DesignLimits.PressureForStoreys(2),
            Fires =
            [
                ["B"],
                ["H"],
            ],
        };
        var sizes = PipeCatalog.Standard(new CostLaw(10, 1000, 1.5));
        var sizing = new SizingSettings
        {
            Sizes = sizes,
            Limits = limits,
            Effort = 0.02,
        };
        SizingResult sized = new SizingStudy(demand.Network, sizing).Run();

        var checks = new VerificationSettings { Limits = limits };
        VerificationResult check = new VerificationStudy(sized.Network, checks).Run();
        foreach (Finding finding in check.Findings.Where(finding => finding.IsFailure))
            Console.WriteLine(finding); // far from a hydrant at node F: 340.00 m, against 200

        HardyCrossResult balanced = new HardyCrossStudy(sized.Network).Run();
        double firstCorrection = balanced.Working.First().Correction;
        #endregion
        // 2,000 people grow to 3,980 in 20 years. From B, junction F is 160 + 180 m away.
        Assert.That(demand.FuturePopulation, Is.EqualTo(3980));
        Assert.That(sized.IsFeasible);
        Assert.That(
            check.Findings.Where(each => each.IsFailure).Select(each => each.Check),
            Is.All.EqualTo("far from a hydrant")
        );
        Assert.That(
            check.Findings.Select(each => $"{each}"),
            Has.Member("far from a hydrant at node F: 340.00 m, against 200")
        );
        Assert.That(firstCorrection, Is.Not.Zero);
        Assert.That(balanced.LargestDifference, Is.LessThan(1e-4));
    }

    [Test]
    public void ChooseALayout()
    {
        Network loaded = new DemandStudy(InpFile.Read(villagePath), new DemandSettings { Population = 1000 })
            .Run()
            .Network;
        #region Layout
        var quake = new QuakeSettings { Earthquake = new Earthquake { RepairRate = 0.05 } };
        var settings = new LayoutSettings
        {
            TargetBeta = 1,
            Sizes = PipeCatalog.Pvc(new CostLaw(10, 1000, 1.5)),
            Candidates = ["P5", "P6", "P7", "P8", "P11"],
        };
        LayoutResult layout = new LayoutStudy(loaded, quake, settings).Run();
        foreach (LayoutDesign design in layout.Curve)
            Console.WriteLine($"{design.Cost:N0} buys β = {design.Beta:F2}: {string.Join(' ', design.BuiltPipes)}");
        #endregion
        // Five candidates give 2⁵ layouts.
        Assert.That(layout.LayoutsTried, Is.EqualTo(32));
        Assert.That(layout.TargetCheck.Beta.Low, Is.AtLeast(1));
        Assert.That(layout.Design.Cost, Is.LessThan(layout.Curve.First(design => design.Beta >= 1).Cost));
    }

    [Test]
    public void VerifyFromFiles()
    {
        string modelPath = Sample("town/town.inp");
        string folder = At("");
        var verify = new VerifyDefinition(modelPath)
        {
            Hydrants = ["J60", "J148"],
            PressureClass = 16,
            Out = Path.Combine(folder, "check"),
        };
        JobOutcome<VerificationResult> outcome = verify.Run();
        FireResult weakest = outcome.Result.Fires.MinBy(fire => fire.AvailableFlow.Value);
        double written = Column("check/hydrants.csv", "available_flow_l_s").Min();
        Assert.That(weakest.AvailableFlow.Value, Is.EqualTo(written).Within(1e-4));
    }
}
