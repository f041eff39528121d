using EpaSharp.Hydraulics;
using EpaSharp.Inp;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Tests.Studies;

/// <summary>Damage that is hard to solve. Each solution is checked against the rule that it must obey.</summary>
internal sealed class HardRealizationTests : ScratchTest
{
    /// <summary>In ft.</summary>
    private const double Centimetre = 0.01 / 0.3048;

    /// <summary>0.005 L/s, in cfs.</summary>
    private const double Trickle = 0.005 / 28.317;

    [TestCase("EXN", "0.4", "Darcy-Weisbach flows that swing across the laminar transition")]
    [TestCase("exnet-3H", "1.2", "the same, with pressure-driven demand")]
    [TestCase("HAN", "0.1", "placeholder diameters, whose heads are too large for their drops to be exact")]
    [TestCase("gessler1985", "0.3", "placeholder diameters in parallel with real ones")]
    [TestCase("10_Guidolin", "2.2", "water that races round a loop through an active PRV")]
    [TestCase("ky12", "0.3", "constant-power pumps that are left with nowhere to pump")]
    public void HardModelHasNoFailedRealization(string name, string rate, string difficulty)
    {
        foreach (string treatment in (string[])["giraffe", "remove-all", "pressure-driven"])
        {
            string model = Places.Shared($"networks/epanet/{name}.inp");
            var summary = Quake(
                treatment,
                model,
                "--repair-rate",
                rate,
                "--realizations",
                "100",
                "--treatment",
                treatment,
                FewCauses
            );
            Assert.That((int)summary["failed"], Is.Zero, difficulty);
        }
    }

    [TestCase("3_Stokes", 0.22, 1, 14, "air at the outlet of a valve that opens and shuts")]
    [TestCase("ky12", 0.037, 1, 2, "the same, at a PRV")]
    [TestCase("7_Matos", 2.4, 1, 37, "a junction with one very short outlet")]
    [TestCase("ky3", 1.2, 1, 2, "air at both ends of a constant-power pump")]
    [TestCase("ky15", 0.14, 2, 81, "a constant-power pump that is choked to a trickle")]
    [TestCase("ky12", 0.37, 2, 6, "the same, on the edge of being shut")]
    [TestCase("ky12", 0.11, 4, 85, "a constant-power pump that a choke upstream starves")]
    [TestCase("ky15", 0.41, 2, 15, "demands that share the fixed flow of a choked pump")]
    [TestCase("ky14", 1.6, 2, 30, "air at two neighbours on nearly one level")]
    [TestCase("Net3", 0.53, 22, 180, "the same, exactly level, with only a trickle between them")]
    [TestCase("ky7", 0.44, 4, 235, "many pockets of air that overshoot together")]
    [TestCase("ky12", 0.037, 7, 18, "a long chain of pockets that refill one after another")]
    [TestCase("ky12", 0.037, 7, 101, "the same, on another main")]
    [TestCase("ky12", 0.11, 7, 114, "the same, among hundreds of pockets")]
    [TestCase("ky11", 0.55, 7, 279, "a PRV with no supply, whose outlet is a hair above its setting")]
    [TestCase("JEP5-13", 1.5, 9, 4, "air behind a PRV whose setting is negative")]
    public void AirStopsEverySiphonAndHoldsBackNoOtherWater(
        string name,
        double rate,
        int seed,
        int number,
        string difficulty
    )
    {
        var siphoning = Solved(name, rate, seed, number, Treatment.PressureDriven);
        Assert.That(Siphons(siphoning), Is.Not.Empty, "the damage must call for air");

        var state = Solved(name, rate, seed, number, Treatment.PartialFlow);
        Assert.That(Siphons(state), Is.Empty, difficulty);

        // Shutting every link would pass that. So a link may be throttled only from a junction at zero pressure,
        // and that junction must pass on all the water that reaches it.
        int[] throttled = [.. Links(state).Where(link => state.IsOpen(link) && state.ThrottleOf(link) > 0)];
        Assert.That(throttled, Is.Not.Empty);
        foreach (int link in throttled)
        {
            int[] ends = [state.Graph.From[link], state.Graph.To[link]];
            int top = ends.MaxBy(node => state.Head[node]);
            bool holdsWaterBack = Math.Abs(state.Head[ends[0]] - state.Head[ends[1]]) > Centimetre;
            if (holdsWaterBack && state.Graph.Kind[link] != LinkKind.Pump)
                Assert.That(state.Pressure(top), Is.AtMost(Centimetre), $"above a throttle: {difficulty}");
        }
        foreach (int node in Junctions(state).Where(node => Math.Abs(state.Pressure(node)) <= Centimetre))
        {
            double[] leaving = [state.Outflow(node), .. Leaving(state, node)];
            double inflow = -leaving.Where(flow => flow < 0).Sum();
            Assert.That(leaving.Sum(), Is.EqualTo(0).Within(Trickle + 0.002 * inflow), $"balance: {difficulty}");
        }
    }

    /// <summary>While the tank stands, the PRV is shut and the pump stalled. 3 kW lifts the 10 L/s by 30 m, which is enough.</summary>
    [Test]
    public void StalledPumpRunsOnceItHasSomewhereToDeliver([Values] Treatment treatment)
    {
        string model = Write(
            "m.inp",
            Models.Lines(
                "[OPTIONS]|UNITS LPS|[RESERVOIRS]|R 0|[TANKS]|T 50 3 0 6 9|[JUNCTIONS]|A 0|B 0|C 0|Town 1 10|[PUMPS]|U R A POWER 3|"
                    + "[VALVES]|V B C 200 PRV 20|[PIPES]|P1 A B 10 200 120|P2 C Town 10 200 120|P3 T Town 100 200 120"
            )
        );
        var summary = Quake(
            "out",
            model,
            "--damage",
            Write("d.csv", "id,damage\nT,out-of-service\n"),
            "--treatment",
            treatment.Name()
        );
        Assert.That((double)summary["mean_si"], Is.EqualTo(1).Within(1e-4));
    }

    /// <summary>The pump's valve closes for a trial on the way to the solution. Flow times lift is the pump's rating.</summary>
    [Test]
    public void PumpThatStallsDuringASolveEndsAtItsRatedPower()
    {
        var state = Solved("ky11", 0.1, 7, 42, Treatment.SinglePass);
        int pump = state.Network.Devices.Single(link => state.Network.LinkAt(link).Id == "~@Pump-7");
        double lift = state.Head[state.Graph.To[pump]] - state.Head[state.Graph.From[pump]],
            rating = ((Model.Pump)state.Network.LinkAt(pump)).Power.Value;
        Assert.That(state.Flow[pump] * lift * 62.4 / 550, Is.EqualTo(rating).Within(0.1).Percent);
    }

    /// <summary>Tangents send such a pump's flow to a hundred times its rating, and the solve runs to its limit of 100 trials.</summary>
    [Test]
    public void PumpNearItsShutoffHeadTakesNoMoreTrialsThanOthers() =>
        Assert.That(Solve("Net6", 0.2, 1, 5, Treatment.PressureDriven).Solver.TotalTrials, Is.AtMost(20));

    private static IEnumerable<int> Junctions(HydraulicState state) =>
        Enumerable
            .Range(0, state.Graph.NodeCount)
            .Where(node => state.Graph.IsJunction(node) && !state.IsRemoved[node]);

    private static IEnumerable<int> Links(HydraulicState state) =>
        Junctions(state).SelectMany(node => state.Graph.LinksAt(node).ToArray()).Distinct();

    private static IEnumerable<double> Leaving(HydraulicState state, int node) =>
        state
            .Graph.LinksAt(node)
            .ToArray()
            .Where(state.IsOpen)
            .Select(link => state.Graph.From[link] == node ? state.Flow[link] : -state.Flow[link]);

    /// <summary>The junctions from which water is drawn below atmospheric pressure.</summary>
    private static IEnumerable<int> Siphons(HydraulicState state) =>
        Junctions(state)
            .Where(node => state.Pressure(node) < -Centimetre && Leaving(state, node).Any(flow => flow > Trickle));

    private static HydraulicState Solved(string name, double rate, int seed, int number, Treatment treatment) =>
        Solve(name, rate, seed, number, treatment).State;

    private static DamagedNetwork Solve(string name, double rate, int seed, int number, Treatment treatment)
    {
        var study = new QuakeStudy(
            InpFile.Read(Places.Shared($"networks/epanet/{name}.inp")),
            new()
            {
                Earthquake = new() { RepairRate = rate },
                Treatments = [treatment],
                Seed = seed,
                IsLiteral = true,
            }
        );
        var damaged = new DamagedNetwork(study.Intact);
        damaged.ApplyDamage(study.Damage.Draw(number));
        var result = damaged.Treat(treatment);
        Assert.That(result.IsBalanced, () => result.Explanation);
        damaged.Solver.SettleFlows();
        return damaged;
    }
}
