using EpaSharp.Model;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Tests.Studies;

/// <summary>The shortcuts of giraffe, beside the plain method: an exact solve after every removal. Cost is counted in rows, which repeats exactly.</summary>
internal sealed class ShortcutTests
{
    [TestCase(false, 0)]
    [TestCase(true, 0)]
    [TestCase(false, 12)]
    public void LargeNetworkLosesTheSameJunctionsForAFractionOfTheRows(bool hasLeakage, int fires)
    {
        var settings = new QuakeSettings
        {
            Earthquake = new() { RepairRate = 0.04 },
            Fires = [.. Enumerable.Range(0, fires).Select(i => new FireData(Invariant($"J{17 + 500 * i}"), 10))],
        };
        var study = new QuakeStudy(HillyTown(hasLeakage), settings);
        var quick = new DamagedNetwork(study.Intact);
        var plain = new DamagedNetwork(study.Intact);
        long quickRows = 0;
        long plainRows = 0;
        int removed = 0;
        foreach (int number in Enumerable.Range(1, 3))
        {
            quick.ApplyDamage(study.Damage.Draw(number));
            plain.ApplyDamage(study.Damage.Draw(number));
            quickRows += RowsOf(quick, () => Assert.That(quick.Treat(Treatment.Giraffe).IsBalanced));
            plainRows += RowsOf(plain, () => RemoveOneByOne(plain));
            int[] lost = [.. study.Customers.Nodes.Where(node => plain.State.IsRemoved[node])];
            Assert.That(study.Customers.Nodes.Where(node => quick.State.IsRemoved[node]), Is.EqualTo(lost));
            removed += lost.Length;
        }

        Assert.That(removed, Is.GreaterThan(100));
        Assert.That((double)quickRows / plainRows, Is.LessThan(0.4));
    }

    [Test]
    public void StalledPumpDoesNotCostEveryStepItsTrials()
    {
        // A control keeps the second pump on, though it cannot lift to the tank.
        string model =
            Models.Village
            + Models.Lines(
                "[PUMPS]|U2 R A HEAD weak|[CURVES]|weak 10 20|[CONTROLS]|LINK U2 OPEN IF NODE T BELOW 7|[TIMES]|HYDRAULIC TIMESTEP 0:05"
            );
        var study = new QuakeStudy(
            Inp.InpFile.Parse(model),
            new QuakeSettings
            {
                CertainDamage = [],
                Treatments = [Treatment.PressureDriven],
                Hours = [2],
            }
        );
        var solver = new RealizationSolver(study);

        solver.Solve(1, new SolvedRealization(study));

        const int Steps = 24;
        Assert.That(solver.NetworkFor(Treatment.PressureDriven).Solver.TotalTrials, Is.InRange(Steps, 2 * Steps));
    }

    private static long RowsOf(DamagedNetwork network, Action work)
    {
        long before = network.Solver.Equations.RowsVisited;
        work();
        return network.Solver.Equations.RowsVisited - before;
    }

    private static void RemoveOneByOne(DamagedNetwork network)
    {
        while (true)
        {
            Assert.That(network.Solver.Solve().IsBalanced);
            int[] negative = [.. Enumerable.Range(0, network.State.Graph.NodeCount).Where(network.IsNegative)];
            if (negative.Length == 0)
                return;
            network.Connectivity.Remove(negative.MinBy(network.State.Pressure));
        }
    }

    /// <summary>A grid of 20 by 20 crossings on rolling ground, with eight houses along each street and a reservoir at each corner.</summary>
    private static Network HillyTown(bool hasLeakage)
    {
        const int Side = 20;
        const int Houses = 8;
        List<Node> nodes = [];
        List<Link> links = [];
        string AddJunction(double x, double y)
        {
            string id = Invariant($"J{nodes.Count}");
            nodes.Add(new Junction(id, 12 * Math.Sin(0.9 * x) * Math.Cos(0.7 * y) + 0.3 * x) { Demands = [new(0.02)] });
            return id;
        }
        void AddPipe(string from, string to, double diameter) =>
            links.Add(
                new Pipe(Invariant($"P{links.Count}"), from, to, 100, diameter, 120)
                {
                    LeakArea = hasLeakage && links.Count == 7 ? 1 : 0,
                }
            );
        void AddStreet(int x, int y, int east, int north, double diameter)
        {
            string last = nodes[x * Side + y].Id;
            for (int house = 1; house <= Houses; house++)
            {
                string next = AddJunction(x + east * house / (Houses + 1.0), y + north * house / (Houses + 1.0));
                AddPipe(last, next, diameter);
                last = next;
            }
            AddPipe(last, nodes[(x + east) * Side + y + north].Id, diameter);
        }
        for (int i = 0; i < Side * Side; i++)
            AddJunction(i / Side, i % Side);
        for (int i = 0; i < Side * Side; i++)
        {
            var (x, y) = Math.DivRem(i, Side);
            if (x + 1 < Side)
                AddStreet(x, y, 1, 0, y % 6 == 0 ? 300 : 100);
            if (y + 1 < Side)
                AddStreet(x, y, 0, 1, x % 6 == 0 ? 300 : 100);
        }
        foreach (int corner in (int[])[0, 18, 18 * Side, 18 * Side + 18])
        {
            nodes.Add(new Reservoir(Invariant($"R{corner}"), 30));
            AddPipe(nodes[^1].Id, nodes[corner].Id, 500);
        }
        return new Network
        {
            Options = new() { FlowUnits = FlowUnits.Lps },
            Nodes = [.. nodes],
            Links = [.. links],
        };
    }
}
