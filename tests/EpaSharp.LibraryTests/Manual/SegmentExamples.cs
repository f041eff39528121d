using EpaSharp.Files.Segments;
using EpaSharp.Inp;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Segments;

namespace EpaSharp.LibraryTests.Manual;

/// <summary>The examples of docs/segments.md, which must give what the command gives.</summary>
internal sealed class SegmentExamples : LibraryTest
{
    private readonly string modelPath = Sample("town/town.inp");

    [Test]
    public void StudyInCode()
    {
        #region Study
        var town = InpFile.Read(modelPath);
        var settings = new SegmentSettings
        {
            Valves = ValveLayout.NMinusOne,
            Junctions = [new JunctionData("J83") { Population = 450, CriticalName = "Clinic" }],
        };
        SegmentResult before = new SegmentStudy(town, settings).Run();
        ValveSegment worst = before.WorstFirst[0];

        // What would a valve at each end of the pipe P2 save?
        IsolationValve[] added = [new("P2", "J6"), new("P2", "J5")];
        var more = settings with { Valves = ValveLayout.Listed([.. before.Valves, .. added]) };
        SegmentResult after = new SegmentStudy(town, more).Run();
        double saved = before.SegmentOfLink("P2").DemandLost - after.SegmentOfLink("P2").DemandLost;
        #endregion
        Command("segments", modelPath, "--out", At("command"));
        double[] lost = Column("command/segments.csv", "demand_lost_l_s");
        Assert.That(before.Segments.Select(segment => segment.DemandLost), Is.EqualTo(lost).Within(1e-5));
        Assert.That(worst.DemandLost, Is.EqualTo(lost.Max()).Within(1e-5));
        Assert.That(before.SegmentOfNode("J83").CriticalWithoutWater, Is.EqualTo(["Clinic"]));
        Assert.That(after.SegmentOfLink("P2").Nodes, Is.Empty);
        Assert.That(saved, Is.Positive);
    }

    [Test]
    public void StudyFromFiles()
    {
        string valvesPath = Sample("town/valves.csv");
        string folder = At("library");
        var definition = new SegmentsDefinition(modelPath)
        {
            Valves = valvesPath,
            ValveFailure = 0.1,
            Out = folder,
        };
        SegmentResult result = definition.Run().Result;
        Command("segments", modelPath, "--valves", valvesPath, "--valve-failure=10%", "--out", At("command"));
        AssertSameTables("command", "library");
        Assert.That(result.WithFailures.DemandLost.Low, Is.GreaterThan(result.MeanDemandLost));
    }
}
