using System.Text.Json.Nodes;
using EpaSharp.Inp;
using EpaSharp.Model;
using EpaSharp.Studies.Design;

namespace EpaSharp.Tests.Studies;

internal sealed class DesignTests : PageTest
{
    private const string Branch = """
        [RESERVOIRS]
        R 50
        [JUNCTIONS]
        A 0 5
        B 0 5
        C 0 5
        [PIPES]
        F R A 500 100 130
        P A B 300 100 130
        Q B C 100 100 130
        [OPTIONS]
        UNITS LPS

        """;

    private const string Square = """
        [RESERVOIRS]
        R 40
        [JUNCTIONS]
        A 0 10
        B 0 10
        C 0 10
        [PIPES]
        RA R A 1000 1 130
        RB R B 1200 1 130
        AC A C 900 1 130
        BC B C 800 1 130
        AB A B 1300 1 130
        [OPTIONS]
        UNITS LPS

        """;

    private static JsonNode Design(params string[] args) => JsonNode.Parse(Epasharp(["design", .. args, "--json"]).Succeeded().Output);

    [TestCase(2000, "product", 1.3 * (1.6 - 0.1 * 1480 / 1500) * 1.2)]
    [TestCase(2000, "flow", 1.5 + 2.5 / 2.62864)]
    [TestCase(2000, "population", 2.6 - 0.4 * 0.599883)]
    [TestCase(200, "product", 3)]
    [TestCase(1400, "flow", 3)]
    [TestCase(25, "population", 3)]
    [TestCase(90_000, "product", 1.3 * 1.1 * 1.2)]
    public void PeakFactorsAreThoseWorkedByHand(int people, string formula, double factor)
    {
        var needs = Design("demand", "--population", Invariant($"{people}"), "--growth", "3.5%", "--years", "20", "--peak-formula", formula, "--livestock", "720");
        if (people == 2000) Assert.That((double)needs["population"], Is.EqualTo(3980));
        Assert.That((double)needs["peak_factor"], Is.EqualTo(factor).Within(1e-5));
        // 720 head at 50 L/d, with a fifth for losses, take 0.5 L/s and have no peak.
        Assert.That((double)needs["peak_flow_l_s"], Is.EqualTo(factor * (double)needs["population"] * 150 / 86_400 + 0.5).Within(0.001).Percent);
    }

    [TestCase(null, new[] { 3, 4, 2.0 }, new[] { 9, 3 + 0.55 * 6, 1 + 0.55 * 2 })]
    [TestCase("id,area_ha|A,1|B,1|C,2", new[] { 2, 2, 5.0 }, new[] { 9, 7, 5.0 })]
    [TestCase("pipe,population|P,10|Q,30", new[] { 1, 4, 4.0 }, new[] { 9, 7 + 0.55 * 2, 1 + 0.55 * 6 })]
    public void PeakFlowIsSpreadAndSummedAlongBranches(string weights, double[] demands, double[] sections)
    {
        // 3,456 people at 100 L/d and a peak factor of 2 take 8 L/s, and the school 1 L/s.
        InpFile.Write(InpFile.Parse(Branch + "DEMAND MULTIPLIER 3\n[PATTERNS]\n1 0.4").ConvertTo(FlowUnits.Gpm), At("model.inp"));
        var result = Design(["demand", At("model.inp"), "--population", "3456", "--allowance", "100", "--losses", "0", "--peak-factor", "2", "--out", At("loaded.inp"),
            "--facilities", Write("facilities.csv", "name,count,allowance_l_d,node\nSchool,864,100,C"), .. weights is null ? [] : new[] { "--spread", Write("weights.csv", Models.Lines(weights)) }]);
        var solved = Simulating.Simulation.Solve(InpFile.Read(At("loaded.inp")));
        Assert.That("ABC".Select(id => solved.GetNode($"{id}").DemandLitresPerSecond), Is.EqualTo(demands).Within(1e-4));
        Assert.That(result["sections"].AsArray().Select(section => (double)section["design_flow_l_s"]), Is.EqualTo(sections).Within(1e-6));
    }

    [TestCase("TLN", "two-loop", 419_000)]
    [TestCase("HAN", "hanoi", 6_081_128)]
    public void SizingReachesThePublishedRecordAndEpanetConfirmsIt(string model, string catalogue, double record)
    {
        var result = Design("size", Places.Shared($"networks/epanet/{model}.inp"), "--catalog", Places.Shared($"cases/design/{catalogue}-catalog.csv"), "--min-pressure", "30", "--out", At("sized.inp"));
        var (sized, prices) = (InpFile.Read(At("sized.inp")), ParseCsv(File.ReadAllText(Places.Shared($"cases/design/{catalogue}-catalog.csv"))).ToDictionary(row => Number(row["diameter_mm"]), row => Number(row["cost_per_m"])));
        Assert.That(new[] { (double)result["cost"], sized.Links.OfType<Pipe>().Sum(pipe => pipe.Length * prices[pipe.Diameter]) }, Is.All.EqualTo(record).Within(0.001).Percent);
        var pressures = Epanet.Values(Epanet.Run(At("sized.inp"), At("sized")), ReportField.Pressure);
        Assert.That(sized.Nodes.OfType<Junction>().Select(junction => pressures[junction.Id]), Is.All.AtLeast(30));
    }

    [TestCase("")]
    [TestCase("--hydrants C,B --hydrant-diameter 0 --max-velocity 1")]
    public void SizingIsTheCheapestOfAllOnAnyNumberOfThreads(string flags)
    {
        string model = Write("square.inp", Square.Replace("AB A B 1300 1 ", "AB A B 1300 80 "));
        double[] sizes = [80, 125, 200, 250];
        bool Holds(Network design, string fire)
        {
            var solved = Simulating.Simulation.Solve(fire is null ? design : design.With(new Junction(fire, 0) { Demands = [new(27)] }));
            return "ABC".All(id => solved.GetNode($"{id}").PressureMetres >= (fire is null ? 25 : 10))
                && (flags == "" || design.Links.All(link => Math.Abs(solved.GetLink(link.Id).VelocityMetresPerSecond) <= (fire is null ? 1 : 2.5)));
        }
        double cheapest = Enumerable.Range(0, 256).Select(code => InpFile.Read(model).With(Enumerable.Range(0, 4).Select(pipe => (pipe, sizes[code >> 2 * pipe & 3]))))
            .Where(design => Holds(design, null) && (flags == "" || (Holds(design, "B") && Holds(design, "C"))))
            .Min(design => design.Links.OfType<Pipe>().Take(4).Sum(pipe => pipe.Length * (5 + 300 * Math.Pow(pipe.Diameter / 1000, 1.2))));
        foreach (string threads in (string[])["1", "3"])
        {
            var result = Design(["size", model, "--cost-law", "5,300,1.2", "--diameters", "80,125,200,250", "--fixed", "AB", "--min-pressure", "25", "--effort", "0.1", "--threads", threads,
                "--out", At($"{threads}.inp"), .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
            Assert.That((double)result["cost"], Is.EqualTo(cheapest).Within(0.01));
        }
        Assert.That(File.ReadAllText(At("3.inp")), Is.EqualTo(File.ReadAllText(At("1.inp"))));
    }

    [TestCase("")]
    [TestCase("--hydrants D")]
    public void SizedNetworkWithATankLastsItsWholeRun(string fire)
    {
        string[] limits = ["--min-pressure", "20", "--customers-only", .. fire.Split(' ', StringSplitOptions.RemoveEmptyEntries)];
        Design(["size", Write("model.inp", Models.Village), "--diameters", "50,80,100,150,200", "--effort", "0.2", "--out", At("sized.inp"), .. limits]);
        var run = new Simulating.Simulation(InpFile.Read(At("sized.inp")));
        while (run.Step()) Assert.That("ABCDF".Select(id => run.GetNode($"{id}").PressureMetres), Is.All.AtLeast(20), $"at {run.Time}");
        Assert.That(run.GetNode("T").PressureMetres, Is.AtLeast(1.5));
        Design(["verify", At("sized.inp"), "--min-velocity", "0", "--max-velocity", "9", "--max-pressure", "99", "--hydrant-reach", "9999", .. limits, .. fire == "" ? ["--no-fire"] : Array.Empty<string>()]);
    }

    [Test]
    public void LayoutKeepsTheTankJoinedToItsSource()
    {
        Design("layout", Write("model.inp", Models.Village), "--candidates", "P1,P2", "--cost-law", "1,1,1", "--repair-rate", "0.01", "--target-beta", "-99", "--out", At("layout.inp"));
        Assert.That(InpFile.Read(At("layout.inp")).Links.Select(link => link.Id), Has.Some.EqualTo("P1").Or.Some.EqualTo("P2"));
    }

    [Test]
    public void PipeThatIsTooFastWithNoFireFailsTheFireCheck()
    {
        var outcome = Epasharp("design", "verify", Write("model.inp", Models.OnePipe.Replace("1000 300", "10 70")), "--max-velocity", "9");
        Assert.That((outcome.Status, outcome.Output.Contains("fire velocity")), Is.EqualTo((1, true)));
    }

    [Test]
    public void InfeasibleSizingSaysWhereAndWritesNothing()
    {
        var outcome = Epasharp("design", "size", Write("model.inp", Branch), "--catalog", "hdpe", "--out", At("sized.inp"));
        Assert.That((outcome.Status, File.Exists(At("sized.inp"))), Is.EqualTo((1, false)));
        Assert.That(outcome.Errors, Does.Contain("low pressure at node C"));
    }

    [Test]
    public void LayoutIsTheCheapestThatReachesEachTarget()
    {
        // With one size, a design is its layout, and every layout can be rated by the reliability command.
        var (whole, rated) = (InpFile.Parse(Square.Replace(" 1 130", " 200 130")), new List<(double Cost, double Beta)>());
        foreach (var links in Enumerable.Range(0, 32).Select(set => whole.Links.Where((_, i) => (set >> i & 1) == 1).ToList()))
        {
            string text = Square[..Square.IndexOf("RA", StringComparison.Ordinal)] + string.Concat(links.OfType<Pipe>().Select(p => Invariant($"{p.Id} {p.From} {p.To} {p.Length} 200 130\n"))) + "[OPTIONS]\nUNITS LPS";
            if (Epasharp("reliability", Write("one.inp", text), "--repair-rate", "0.05", "--realizations", "1", "--out", At("one")).Status == 0)
                rated.Add((links.OfType<Pipe>().Sum(pipe => 10 * pipe.Length), (double)Summary("one")["min_beta"]));
        }
        string[] command = ["layout", Write("square.inp", Square), "--catalog", Write("one.csv", "diameter_mm,cost_per_m\n200,10"), "--repair-rate", "0.05", "--out", At("layout.inp"), "--target-beta"];
        double[] targets = [.. rated.Select(each => each.Beta - 1e-4).Where(beta => beta > -50).Order()];
        double[] costs = [.. targets.Select(target => (double)Design([.. command, Invariant($"{target}")])["cost"])];
        Assert.That(costs, Is.EqualTo(targets.Select(target => rated.Where(each => each.Beta >= target).Min(each => each.Cost))).Within(1e-3).And.Ordered);
        Assert.That(costs.Distinct().Count(), Is.GreaterThan(2));
        Assert.That(Epasharp(["design", .. command, "50"]).Status, Is.EqualTo(1));
    }

    [Test]
    public void SearchedLayoutHasTheIndexThatItClaims()
    {
        var result = Design("layout", Places.Town(), "--candidates", string.Join(',', Enumerable.Range(20, 40).Select(i => Invariant($"P{i}"))), "--cost-law", "10,1000,1.5",
            "--repair-rate", "0.01", "--target-beta", "-5", "--effort", "0.05", "--out", At("layout.inp"), "--report", At("report"));
        Epasharp("reliability", At("layout.inp"), "--repair-rate", "0.01", "--strike-hour", $"{result["settings"]["strike_hour"]}", "--realizations", "1", "--out", At("out")).Succeeded();
        Assert.That((double)Summary()["min_beta"], Is.EqualTo((double)result["min_beta"]).Within(1e-4));
        Assert.That(new[] { Column("report/curve.csv", "cost"), Column("report/curve.csv", "min_beta") }, Is.All.Ordered);
    }

    [TestCase("J60")]
    [TestCase("J148,J112")]
    public void FireResultsAreEpanets(string hydrants)
    {
        Epasharp("design", "verify", Places.Town(), "--hydrants", hydrants, "--together", "--hour", "0", "--out", At("out"));
        var (row, town) = (Csv("out/hydrants.csv").Single(), InpFile.Read(Places.Town()));
        var kept = Csv("out/nodes.csv").Where(node => Number(node["pressure_m"]) >= 10).Select(node => node["id"]).ToHashSet();
        double Lowest(double flow)
        {
            var burning = hydrants.Split(',').Select(town.GetNode).Cast<Junction>().Aggregate(town, (model, node) => model.With(node with { Demands = [.. node.Demands, new(flow, "fire")] }));
            InpFile.Write(burning with { Patterns = [.. town.Patterns, new("fire", [1])], Options = town.Options with { Accuracy = 1e-5 } }, At("fire.inp"));
            return Epanet.Values(Epanet.Run(At("fire.inp"), At("fire")), ReportField.Pressure).Where(each => kept.Contains(each.Key)).Min(each => each.Value);
        }
        Assert.That(Number(row["lowest_pressure_m"]), Is.EqualTo(Lowest(17)).Within(0.01));
        Assert.That(Lowest(Number(row["available_flow_l_s"])), Is.EqualTo(10).Within(0.05));
    }

    [Test]
    public async Task EachCheckFindsItsFault()
    {
        string model = Write("model.inp", Branch.Replace("A 0 5", "A -25 1").Replace("B 0 5", "B 25 1").Replace("C 0 5", "C 0 1").Replace("100 100 130", "100 63.8 130") + "[PATTERNS]\n1 1 2\n[TIMES]\nDURATION 3");
        var outcome = Epasharp("design", "verify", model, "--storeys", "3", "--hydrants", "C", "--pressure-class", "PN6", "--out", At("out"));
        Assert.That((outcome.Status, (double)Summary()["settings"]["hour"]), Is.EqualTo((1, 1)));
        Assert.That(Csv("out/findings.csv").Select(row => $"{row["check"]} {row["id"]}"), Is.EquivalentTo(new[]
        {
            "high pressure A", "low pressure B", "pressure class A", "fire pressure C", "fire velocity Q", "hydrant on a small pipe C", "far from a hydrant A",
            "dead end C", "high point: air valve B", "low point: drain A", "low point: drain C",
        }));
        await Open();
        Assert.That(await Find("B"), Does.Contain("low pressure"));
    }

    [TestCase("square", "H-W", "130")]
    [TestCase("square", "D-W", "0.1")]
    [TestCase("square", "C-M", "0.012")]
    [TestCase("networks/epanet/Net2.inp", null, null)]
    [TestCase("networks/epanet/BIN.inp", null, null)]
    [TestCase("networks/epanet/ZJ.inp", null, null)]
    [TestCase("networks/epanet/NYT-2.inp", null, null)]
    [TestCase("networks/epanet/gestar1modHW.inp", null, null)]
    public void HardyCrossEndsAtTheGradientSolversFlows(string name, string formula, string roughness)
    {
        string model = formula is null ? Places.Shared(name) : Write("model.inp", $"{Square}HEADLOSS {formula}\n[RESERVOIRS]\nS 36\n[PIPES]\nSC S C 700 1 130".Replace(" 1 130", $" 150 {roughness}"));
        var (result, network) = (Design("hardy-cross", model), InpFile.Read(model));
        var solved = Simulating.Simulation.Solve(network with { Options = network.Options with { Accuracy = 1e-5 } });
        double[] expected = [.. network.Links.Select(link => solved.GetLink(link.Id).FlowLitresPerSecond)];
        Assert.That(result["pipes"].AsArray().Select(pipe => (double)pipe["flow_l_s"]), Is.EqualTo(expected).Within(1e-4 * expected.Max(Math.Abs)));
        Assert.That((int)result["loops"], Is.EqualTo(network.Links.Length - network.Nodes.Count(node => node is Junction)));
    }

    [Test]
    public void FirstCorrectionIsTheOneByHand()
    {
        // Two like pipes carry 15 and 5 L/s: ΔQ = (15^n − 5^n)/(n·(15^(n−1) + 5^(n−1))) with n = 1.852.
        Design("hardy-cross", Write("pair.inp", "[RESERVOIRS]\nR 50\n[JUNCTIONS]\nJ 0 20\n[PIPES]\nP R J 500 150 130\nQ R J 500 150 130\n[OPTIONS]\nUNITS LPS"),
            "--flows", Write("flows.csv", "id,flow_l_s\nP,15\nQ,5"), "--iterations", "1", "--out", At("table.csv"));
        Assert.That(Column("table.csv", "own_correction_l_s").Select(Math.Abs), Is.All.EqualTo((150.704 - 19.701) / (1.852 * (10.0469 + 3.9402))).Within(1e-3));
    }

    [TestCase("size MODEL --out OUT --catalog TABLE", "diameter_mm,cost_per_m", "catalogue is empty")]
    [TestCase("size MODEL --out OUT --catalog TABLE", "diameter_mm,cost_per_m|100,-4", "table.csv:2: .*negative")]
    [TestCase("size MODEL --out OUT --catalog pvc --fixed Z", "", "not a pipe")]
    [TestCase("size MODEL --out MODEL --catalog pvc", "", "would be overwritten")]
    [TestCase("layout ISLAND --out OUT --catalog pvc --repair-rate 1 --target-beta 1", "", "no source reaches X, Y")]
    [TestCase("hardy-cross MODEL --flows TABLE", "id,flow|F,15|P,10|Q,4", "do not balance at junction")]
    [TestCase("hardy-cross PUMPED", "", "U is a pump")]
    [TestCase("demand --population 2000 --growth 3.5", "", "as in 3.5%")]
    [TestCase("verify MODEL --hydrants TABLE", "id|B|Z", "table.csv:3: .*no junction \"Z\"")]
    public void BadInputIsRefused(string command, string table, string message)
    {
        var files = new Dictionary<string, string>
        {
            ["MODEL"] = Write("model.inp", Branch),
            ["ISLAND"] = Write("island.inp", Branch + "[JUNCTIONS]\nX 0 1\nY 0 1\n[PIPES]\nXY X Y 10 100 130"),
            ["PUMPED"] = Write("pumped.inp", Models.Village),
            ["TABLE"] = Write("table.csv", Models.Lines(table)),
            ["OUT"] = At("out.inp"),
        };
        var outcome = Epasharp(["design", .. command.Split(' ').Select(word => files.GetValueOrDefault(word, word))]);
        Assert.That(outcome.Status, Is.EqualTo(2));
        Assert.That(outcome.Errors, Does.Match(message));
    }
}
