using EpaSharp.Inp;
using EpaSharp.Model;
using EpaSharp.Simulating;

namespace EpaSharp.Tests.Engine;

/// <summary>Whole runs against real EPANET.</summary>
internal sealed class ParityTests : ScratchTest
{
    /// <summary>docs/epanet.md explains each. They must still agree at time 0.</summary>
    private static readonly Dictionary<string, string> KnownToPart = new()
    {
        ["14_Tolson.inp"] = "rounding moves a control by one second at 55 h, and the controls amplify it",
        ["batch-nh2cl.inp"] = "where no water moves, EPANET never updates a tank's concentration",
    };

    private static string[] PublicModels => Places.SharedModels("networks/epanet", "cases/reading");

    private static string[] LegacyModels => Places.SharedModels("networks/legacy");

    private static string[] UnsettledModels => Places.SharedModels("networks/unsettled");

    [TestCaseSource(nameof(PublicModels))]
    public void PublicModelAgreesWithEpanet(string name)
    {
        string model = Places.Shared(name);
        if (KnownToPart.ContainsKey(Path.GetFileName(name)))
            InpFile.Write(InpFile.Read(model) with { Times = new() }, model = At("time-0.inp"));
        Epasharp("run", model, At("ours.rpt"), At("ours.out")).Succeeded();
        Assert.That(Yardstick.Disagreement(Epanet.SharedRun(model), At("ours.out")), Is.Empty);
    }

    [Test]
    public void YardstickFailsTheResultsOfARougherPipe()
    {
        string expected = Epanet.Run(Write("model.inp", Models.Village), At("epanet"));
        string rougher = Write("rougher.inp", Models.Village.Replace("600 200 110", "600 200 104.5"));
        Epasharp("run", rougher, At("ours.rpt"), At("ours.out")).Succeeded();
        Assert.That(Yardstick.Disagreement(expected, At("ours.out")), Does.StartWith("head: "));
    }

    [TestCaseSource(nameof(LegacyModels))]
    public void LegacyModelAgreesWithEpanet22AndSaysWhatWasTolerated(string name)
    {
        Assert.That(Epanet.Disagreement(Places.Shared(name), "2.2"), Is.Empty);
        Assert.That(Epasharp("run", Places.Shared(name)).Errors, Does.Contain("warning").And.Contain("EPANET 2.3"));
    }

    [TestCaseSource(typeof(Places), nameof(Places.OwnModels))]
    public void OwnModelAgreesWithEpanet(string model) =>
        Assert.That(Differences(model, Agreement.Practical), Is.Empty);

    [TestCaseSource(typeof(Places), nameof(Places.OwnModels))]
    public void OwnModelSurvivesConversion(string model) => AssertEpanetGivesTheSameResultsOnOurCopy(model);

    /// <summary>StoredCaseTests shows that this judge fails on heads, on quality and on energy.</summary>
    [TestCaseSource(typeof(Models), nameof(Models.Features))]
    public void FeatureAgreesWithEpanet(KeyValuePair<string, string> feature) =>
        Assert.That(Differences(Write("model.inp", Models.VillageWith(feature.Key)), Agreement.Close), Is.Empty);

    /// <summary>EPANET has no firm answer for these, so they are held to continuity, at up to 49 times through the run.</summary>
    [TestCaseSource(nameof(UnsettledModels))]
    public void UnsettledModelRunsToItsEndInBalance(string name)
    {
        var network = InpFile.Read(Places.Shared(name));
        var stopsIfUnbalanced = network.Options with { UnbalancedTrials = null };
        var simulation = new Simulation(network with { Quality = new(), Options = stopsIfUnbalanced });
        var nextCheck = TimeSpan.Zero;
        while (simulation.Step())
        {
            if (simulation.Time < nextCheck)
                continue;
            AssertJunctionsBalance(network, simulation);
            nextCheck += network.Times.Duration / 48;
        }
        Assert.That(simulation.Time, Is.EqualTo(network.Times.Duration));
    }

    [TestCaseSource(nameof(PublicModels))]
    public void EpanetGivesTheSameResultsOnOurCopy(string name) =>
        AssertEpanetGivesTheSameResultsOnOurCopy(Places.Shared(name));

    [TestCase("first-order decay", "GLOBAL BULK -0.8", "GLOBAL BULK -4", "quality")]
    [TestCase("pump speed and energy", "eff 9 75", "eff 9 65", "energy")]
    public void CompareFailsOnOneQuantityAlone(string feature, string right, string wrong, string quantity)
    {
        string model = Write("model.inp", Models.VillageWith(feature));
        string other = Write("other.inp", Models.VillageWith(feature).Replace(right, wrong));
        Epasharp("run", other, At("other.rpt"), At("other.out")).Succeeded();
        string[] compare = ["compare", model, "--results", At("other.out")];
        Assert.That(Epasharp(compare).Status, Is.EqualTo(1));
        Epasharp([.. compare, $"--{quantity}-tolerance", "1"]).Succeeded();
    }

    [TestCaseSource(typeof(Models), nameof(Models.Features))]
    public void EpanetAgreesOnAFeatureInOtherUnits(KeyValuePair<string, string> feature)
    {
        Epasharp(
                "convert",
                Write("model.inp", Models.VillageWith(feature.Key) + Models.Lines("[TIMES]|STATISTIC NONE")),
                At("us.inp"),
                "--units",
                "GPM"
            )
            .Succeeded();
        var (metric, us) = (
            Epanet.Values(Epanet.Run(At("model.inp"), At("metric")), ReportField.Head),
            Epanet.Values(Epanet.Run(At("us.inp"), At("us")), ReportField.Head)
        );
        Assert.That(us.Values.Select(feet => feet * 0.3048), Is.EqualTo(metric.Values).Within(1e-3));
    }

    [Test]
    public void ComparePassesTrueResultsAndFailsThoseOfARougherPipe()
    {
        string model = Write("model.inp", Models.Village),
            rougher = Write("rougher.inp", Models.Village.Replace("600 200 110", "600 200 104.5"));
        Assert.That(Epasharp("compare", model, "--epanet", Epanet.Program).Succeeded().Output, Does.Contain("agrees"));
        var outcome = Epasharp("compare", model, "--results", Epanet.Run(rougher, At("rougher")));
        Assert.That(outcome.Status, Is.EqualTo(1));
        Assert.That(
            outcome.Output,
            Does.Contain("differs").And.Match(@"head \(m\)\s+0\.\d+\s+0\.\d+\s+\w+\s+\d+:00:00.*0:00:00")
        );
        Epasharp("compare", model, "--results", At("rougher.out"), "--head-tolerance", "2", "--flow-tolerance", "1")
            .Succeeded();
    }

    [TestCase("networks/epanet/Net1.inp", "")]
    [TestCase("networks/epanet/Net2.inp", "PAGE 60|PRESSURE ABOVE 50|ELEVATION YES|DIAMETER YES|FLOW PRECISION 1")]
    [TestCase("networks/epanet/Net3.inp", "NODES 10 15 1 River|LINKS 10 335 60|STATE YES|SETTING YES|F-FACTOR YES")]
    [TestCase("networks/epanet/valves.inp", "[TIMES]|STATISTIC AVERAGED")]
    [TestCase("cases/reading/pressure-driven-demand.inp", "STATUS YES")]
    [TestCase("cases/reading/rules-or-before-and.inp", "STATUS YES")]
    public void ReportHasEpanetsTables(string name, string options)
    {
        string text = File.ReadAllText(Places.Shared(name)).Replace("[END]", "");
        string model = Write(
            "model.inp",
            text + Models.Lines("|[REPORT]|PAGE 0|SUMMARY YES|ENERGY YES|NODES ALL|LINKS ALL|" + options)
        );
        Epanet.Run(model, At("epanet"));
        Epasharp(model, At("ours.rpt")).Succeeded();
        static string[][] Words(string report) =>
            [
                .. File.ReadLines(report)
                    .Skip(8)
                    .Where(line =>
                        line.Trim().Length > 0
                        && !((string[])["Analysis ", "Input Data File", "Total Segments", "The lowest is"]).Any(
                            line.Contains
                        )
                    )
                    .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)),
            ];
        string[][] theirs = Words(At("epanet.rpt")),
            ours = Words(At("ours.rpt"));
        Assert.That(theirs.Count(line => line.Contains("Results:") || line.Contains("Results")), Is.GreaterThan(1));
        Assert.That(ours, Has.Length.EqualTo(theirs.Length));
        static bool Same(string a, string b) =>
            a == b
            || (
                Text.Numbers.TryParse(a, out double x)
                && Text.Numbers.TryParse(b, out double y)
                && Math.Abs(x - y) <= 0.11 + 1e-3 * Math.Abs(y)
            );
        foreach (var (mine, other) in ours.Zip(theirs))
            Assert.That(
                mine.Length == other.Length && mine.Zip(other, Same).All(same => same),
                $"{string.Join(' ', mine)} against {string.Join(' ', other)}"
            );
    }

    private static void AssertJunctionsBalance(Network network, Simulation simulation)
    {
        var surplus = network.Nodes.ToDictionary(
            node => node.Id,
            node => -simulation.GetNode(node.Id).DemandLitresPerSecond
        );
        List<(string, string)> open = [];
        double largestFlow = 0;
        foreach (var link in network.Links)
        {
            var result = simulation.GetLink(link.Id);
            surplus[link.From] -= result.FlowLitresPerSecond;
            surplus[link.To] += result.FlowLitresPerSecond;
            largestFlow = Math.Max(largestFlow, Math.Abs(result.FlowLitresPerSecond));
            if (result.Status != LinkStatus.Closed)
                open.Add((link.From, link.To));
        }
        string[] sources = [.. network.Nodes.Where(node => node is not Junction).Select(node => node.Id)];
        var supplied = Graphs.Reached(sources, open);

        // As in EPANET, a demand that is cut off is still drawn, through the closed links, and so is missed beside them.
        double cutOff = surplus.Keys.Except(supplied).Sum(id => Math.Abs(simulation.GetNode(id).DemandLitresPerSecond));
        if (cutOff > 0)
            Assert.That(simulation.Warnings, Has.Some.Contains("no source reaches"), $"at {simulation.Time}");
        var besideCutOff = network
            .Links.Where(link => supplied.Contains(link.From) != supplied.Contains(link.To))
            .SelectMany(link => new[] { link.From, link.To })
            .ToHashSet();

        // The flow of a regulating valve lags a trial behind, so a junction balances only to the model's accuracy.
        double slack = 0.01 + network.Options.Accuracy * largestFlow;
        double Allowed(string id) => slack + (besideCutOff.Contains(id) ? cutOff : 0);
        var unbalanced = supplied.Except(sources).Where(id => !(Math.Abs(surplus[id]) <= Allowed(id)));
        Assert.That(unbalanced.Select(id => Invariant($"{id}: {surplus[id]} L/s")), Is.Empty, $"at {simulation.Time}");
    }

    private List<string> Differences(string model, Agreement agreement)
    {
        var expected = RunValues.ReadBinary(Epanet.Run(model, At("epanet")));
        Epasharp("run", model, At("ours.rpt"), At("ours.out")).Succeeded();
        return agreement.Differences(expected, At("ours.out"));
    }

    private void AssertEpanetGivesTheSameResultsOnOurCopy(string model)
    {
        // Past the titles and file names, the two results must be the same bytes.
        const int Header = 884;
        byte[] original = File.ReadAllBytes(Epanet.SharedRun(model));
        Epasharp("convert", model, At("copy.inp")).Succeeded();
        byte[] copy = File.ReadAllBytes(Epanet.Run(At("copy.inp"), At("copy")));
        Assert.That(copy.AsSpan(Header).SequenceEqual(original.AsSpan(Header)));
    }
}
