using EpaSharp.Model;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Segments;

namespace EpaSharp.Tests.Studies;

/// <summary>Segments and their losses, against closed forms and a search that shuts each segment in turn.</summary>
internal sealed class SegmentTests
{
    [Test]
    public void LossesAreThoseOfBruteForceOnRandomNetworks()
    {
        int cuttingOff = 0;
        int withDryJunctions = 0;
        for (int seed = 1; seed <= 300; seed++)
        {
            var random = new Random(seed);
            var network = RandomNetwork(random);
            var settings = RandomSettings(network, random);
            var result = new SegmentStudy(network, settings).Run();
            AssertPartition(network, settings.Valves.ListedValves, result);

            var wet = Reached(network, shut: null, settings.AreTanksEmpty);
            var dry = network.Nodes.OfType<Junction>().Select(junction => junction.Id).Except(wet);
            Assert.That(result.DryJunctions, Is.EqualTo(dry), $"seed {seed}");
            foreach (var segment in result.Segments)
            {
                var lost = wet.Except(Reached(network, segment, settings.AreTanksEmpty)).ToHashSet();
                var rows = settings.Junctions.Where(row => lost.Contains(row.Id)).ToList();
                double behind = DemandOf(network, lost.Except(segment.Nodes));
                string where = $"seed {seed}, segment {segment.Number}";
                Assert.That(segment.DemandLost, Is.EqualTo(DemandOf(network, lost)).Within(1e-9), where);
                Assert.That(segment.DemandCutOff, Is.EqualTo(behind).Within(1e-9), where);
                Assert.That(segment.PeopleWithoutWater, Is.EqualTo(rows.Sum(row => row.Population)), where);
                Assert.That(
                    segment.CriticalWithoutWater,
                    Is.EqualTo(rows.Select(row => row.CriticalName).OfType<string>()),
                    where
                );
                cuttingOff += behind > 0 ? 1 : 0;
            }
            withDryJunctions += dry.Any() ? 1 : 0;
        }
        Assert.That(cuttingOff, Is.GreaterThan(500), "the networks must exercise the search");
        Assert.That(withDryJunctions, Is.GreaterThan(30));
    }

    /// <summary>A recursive search would overflow its stack here, and one search for each segment would take minutes.</summary>
    [Test]
    public void EachSegmentOfALongMainLosesAllBeyondIt()
    {
        const int Count = 28_000;
        var result = new SegmentStudy(Chain(Count), new SegmentSettings { Valves = AtEachStart(Count) }).Run();
        double[] lost = [.. Enumerable.Range(1, Count).Select(i => result.SegmentOfLink($"P{i}").DemandLost)];
        Assert.That(lost.Index().Max(each => Math.Abs(each.Item - (Count - each.Index))), Is.LessThan(1e-6));
        Assert.That(result.MeanDemandLost, Is.EqualTo((Count + 1) / 2.0).Within(1e-5));
    }

    /// <summary>
    /// On a main with 1 L/s in each segment, the shut-off of pipe i takes in k more segments upstream if k valves in a row fail.
    /// So it loses n − i + 1 + p + p² + … + p^(i−1).
    /// </summary>
    [Test]
    public void FailingValvesWidenTheShutOffByAGeometricSeries()
    {
        const int Count = 6;
        const double Failure = 0.3;
        const int Seeds = 200;
        static double Expected(int i) => Count - i + 1 + Enumerable.Range(1, i - 1).Sum(k => Math.Pow(Failure, k));
        double expectedMean = Enumerable.Range(1, Count).Average(Expected);
        var network = Chain(Count);
        var settings = new SegmentSettings
        {
            Valves = AtEachStart(Count),
            ValveFailure = Failure,
            Realizations = 100,
            Threads = 1,
        };
        var results = Enumerable
            .Range(1, Seeds)
            .Select(seed => new SegmentStudy(network, settings with { Seed = seed }).Run())
            .ToList();

        for (int i = 2; i <= Count; i++)
        {
            var estimates = results.ConvertAll(result => result.SegmentOfLink($"P{i}").WithFailures.DemandLost);
            int covering = estimates.Count(each => each.Low <= Expected(i) && Expected(i) <= each.High);
            Assert.That(estimates.Average(each => each.Mean), Is.EqualTo(Expected(i)).Within(0.02));
            Assert.That(covering, Is.AtLeast(0.92 * Seeds));
        }
        var means = results.ConvertAll(result => result.WithFailures.DemandLost);
        int meansCovering = means.Count(each => each.Low <= expectedMean && expectedMean <= each.High);
        Assert.That(meansCovering, Is.InRange(0.9 * Seeds, 0.99 * Seeds));
    }

    [Test]
    public void WhenAllValvesFailEveryShutOffLosesEverything()
    {
        var result = new SegmentStudy(Chain(4), new SegmentSettings { ValveFailure = 1, Realizations = 30 }).Run();
        Assert.That(result.Segments.Select(each => each.WithFailures.DemandLost.Mean), Is.All.EqualTo(4).Within(1e-9));
    }

    [TestCase("nothing", 1)]
    [TestCase("control", 0)]
    [TestCase("disabled control", 1)]
    [TestCase("closing control", 1)]
    [TestCase("rule", 0)]
    public void ClosedBypassHelpsOnlyIfSomethingCanOpenIt(string opener, double lost)
    {
        var open = new LinkAction("Bypass", LinkStatus.Open);
        var later = new TimeControl(open, TimeSpan.FromHours(5));
        var network = Chain(1).With(new Pipe("Bypass", "J0", "J1", 100, 100, 100) { Status = LinkStatus.Closed });
        string withRule = Inp
            .InpFile.Format(network)
            .Replace("[END]", "[RULES]\nRULE 1\nIF SYSTEM TIME > 5\nTHEN PIPE Bypass STATUS IS OPEN\n[END]");
        network = opener switch
        {
            "control" => network with { Controls = [later] },
            "disabled control" => network with { Controls = [later with { IsEnabled = false }] },
            "closing control" => network with
            {
                Controls = [later with { Action = open with { Status = LinkStatus.Closed } }],
            },
            "rule" => Inp.InpFile.Parse(withRule),
            _ => network,
        };
        var result = new SegmentStudy(network, new SegmentSettings { Valves = ValveLayout.N }).Run();
        Assert.That(result.SegmentOfLink("P1").DemandLost, Is.EqualTo(lost).Within(1e-9));
    }

    [Test]
    public void RulesPlaceTheirValves()
    {
        var network = Chain(2)
            .With(new Junction("J3", 0))
            .With(new Valve("V", "J1", "J3", ValveType.Tcv, Diameter: 50, Setting: 1))
            .With(new Pipe("P2", "J1", "J2", 100, Diameter: 300, 100));
        IEnumerable<string> Valves(ValveLayout layout) =>
            new SegmentStudy(network, new SegmentSettings { Valves = layout })
                .Run()
                .Valves.Select(valve => $"{valve.Link}@{valve.Node}");
        Assert.That(Valves(ValveLayout.N).Count(), Is.EqualTo(6));
        Assert.That(Valves(ValveLayout.NMinusOne), Is.EqualTo(["P1@J1", "V@J1"]));
        Assert.That(Valves(ValveLayout.ModelValves), Is.EqualTo(["V@J1"]));
    }

    /// <summary>The reservoir J0, and then pipes of one length to junctions that draw 1 L/s each.</summary>
    private static Network Chain(int count)
    {
        var numbers = Enumerable.Range(1, count);
        return new Network
        {
            Options = new HydraulicOptions { FlowUnits = FlowUnits.Lps },
            Nodes =
            [
                new Reservoir("J0", 50),
                .. numbers.Select(i => new Junction($"J{i}", 0) { Demands = [new Demand(1)] }),
            ],
            Links = [.. numbers.Select(i => new Pipe($"P{i}", $"J{i - 1}", $"J{i}", 100, 100, 100))],
        };
    }

    private static ValveLayout AtEachStart(int count) =>
        ValveLayout.Listed(Enumerable.Range(1, count).Select(i => new IsolationValve($"P{i}", $"J{i - 1}")));

    /// <summary>A tree with some loops, full and empty tanks, inflows, check valves, closed pipes and idle pumps.</summary>
    private static Network RandomNetwork(Random random)
    {
        Node NewNode(int i) =>
            random.Next(20) switch
            {
                0 => new Tank($"J{i}", 40, InitialLevel: random.Next(2), MinLevel: 0, MaxLevel: 5, Diameter: 10),
                1 => new Junction($"J{i}", 0) { Demands = [new Demand(-1)] },
                _ => new Junction($"J{i}", 0) { Demands = [new Demand(random.NextDouble())] },
            };
        Link NewLink(string id, int from, int to)
        {
            var pipe = new Pipe(id, $"J{from}", $"J{to}", 100, 100, 100);
            return random.Next(20) switch
            {
                0 or 1 => pipe with { HasCheckValve = true },
                2 => pipe with { Status = LinkStatus.Closed },
                3 => new Pump(id, pipe.From, pipe.To) { Power = 5, Status = LinkStatus.Closed },
                _ => pipe,
            };
        }
        int count = random.Next(5, 40);
        var network = Chain(1);
        for (int i = 2; i < count; i++)
            network = network.With(NewNode(i)).With(NewLink($"P{i}", random.Next(Math.Max(0, i - 4), i), i));
        int loops = random.Next(count);
        for (int i = 0; i < loops; i++)
        {
            int from = random.Next(count);
            network = network.With(NewLink($"L{i}", from, (from + random.Next(1, count)) % count));
        }
        return network;
    }

    private static SegmentSettings RandomSettings(Network network, Random random)
    {
        double valvedShare = 0.1 + 0.9 * random.NextDouble();
        var ends = network.Links.SelectMany(
            link => new[] { link.From, link.To },
            (link, node) => new IsolationValve(link.Id, node)
        );
        JunctionData Describe(Junction junction) =>
            new(junction.Id) { Population = random.Next(100), CriticalName = random.Next(4) == 0 ? junction.Id : null };
        return new SegmentSettings
        {
            Valves = ValveLayout.Listed(ends.Where(_ => random.NextDouble() < valvedShare)),
            Junctions = [.. network.Nodes.OfType<Junction>().Select(Describe)],
            AreTanksEmpty = random.Next(4) == 0,
        };
    }

    /// <summary>The segments are those that the restoration's own flood finds around each link, with the same valves around them.</summary>
    private static void AssertPartition(Network network, IEnumerable<IsolationValve> valves, SegmentResult result)
    {
        var compiled = new Hydraulics.CompiledNetwork(network);
        var layer = new ValveLayer(compiled, ValveLayout.Listed(valves));
        foreach (var segment in result.Segments)
        {
            var flooded = segment.Links is [var link, ..]
                ? Segment.AroundLink(compiled, compiled.Link(link), layer.Has)
                : Segment.AroundNode(compiled, compiled.Node(segment.Nodes[0]), layer.Has);
            var boundary = flooded.Boundary.Select(end => new IsolationValve(
                compiled.LinkAt(end.Link).Id,
                compiled.NodeAt(end.NodeIn(compiled)).Id
            ));
            Assert.That(segment.Links, Is.EquivalentTo(flooded.Links.Select(each => compiled.LinkAt(each).Id)));
            Assert.That(segment.Nodes, Is.EquivalentTo(flooded.Nodes.Select(each => compiled.NodeAt(each).Id)));
            Assert.That(segment.Valves, Is.EquivalentTo(boundary));
        }
    }

    private static double DemandOf(Network network, IEnumerable<string> nodes) =>
        nodes.Select(network.GetNode).OfType<Junction>().Sum(junction => Math.Max(0, junction.Demands[0].BaseFlow));

    /// <summary>Sweeps over the links until no more nodes get water.</summary>
    private static HashSet<string> Reached(Network network, ValveSegment shut, bool areTanksEmpty)
    {
        bool IsSource(Node node) =>
            node is Reservoir or Junction { Demands: [{ BaseFlow: < 0 }] }
            || (node is Tank { InitialLevel: > 0 } && !areTanksEmpty);
        bool IsLeft(string node) => shut?.Nodes.Contains(node) != true;
        var open = network
            .Links.Where(link =>
                link is not Pipe { Status: LinkStatus.Closed } && shut?.Links.Contains(link.Id) != true
            )
            .Where(link => IsLeft(link.From) && IsLeft(link.To))
            .ToList();
        var wet = network.Nodes.Where(IsSource).Select(node => node.Id).Where(IsLeft).ToHashSet();
        int before;
        do
        {
            before = wet.Count;
            foreach (var link in open)
            {
                if (wet.Contains(link.From))
                    wet.Add(link.To);
                if (wet.Contains(link.To) && link is Pipe { HasCheckValve: false })
                    wet.Add(link.From);
            }
        } while (wet.Count > before);
        return wet;
    }
}
