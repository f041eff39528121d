using EpaSharp.Inp;
using EpaSharp.Studies.Damage;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Restoration;
using EpaSharp.Studies.Segments;
using EpaSharp.Text;

namespace EpaSharp.Tests.Restoration;

/// <summary>Small networks whose outages follow by hand from B-City's rules: ⌊0.223·D^0.577⌋ h to clamp, ⌊0.156·D^0.719⌋ h to replace.</summary>
internal sealed class CrewTests
{
    /// <summary>A main from the reservoir to a hub, and two branches: 200 mm to 30 L/s, and 100 mm to 10 L/s.</summary>
    private const string Fork = """
        [RESERVOIRS]
        R 60
        [JUNCTIONS]
        H 0 0
        A 0 30
        B 0 10
        [PIPES]
        M R H 10 1000 140
        PA H A 3000 200 120
        PB H B 1000 100 120
        [OPTIONS]
        UNITS LPS

        """;

    private static readonly RestorationSettings OneCrew = new()
    {
        Workforces = [Workforce.Of(1)],
        Valves = ValveLayout.N,
    };

    [TestCase(1.0)]
    [TestCase(0.25)]
    [TestCase(7.0)]
    public void OneMainAndOneCrewGiveTheClosedFormOutage(double step)
    {
        // Half an hour to start, two valves, and 9 h for 300 mm.
        var result = Restore(Models.OnePipe, OneCrew with { StepHours = step }, Break("P"));

        Assert.That(result.ResilienceLossHours.Mean, Is.EqualTo(10).Within(1e-6));
        Assert.That(result.Nodes.Single().HoursWithoutWater.Mean, Is.EqualTo(10));
        Assert.That(result.HoursTo95, Is.EqualTo(result.HoursToLastRepair).And.Property("Unreached").Zero);
        Assert.That(result.HoursTo95.Hours.Mean, Is.EqualTo(10));
        Assert.That(result.CrewHours.Mean, Is.EqualTo(9.5));
        Assert.That(
            result.Curve.Select(point => point.Si.Mean),
            Is.EqualTo(result.Curve.Select(point => point.Hour < 10 ? 0 : 1)).Within(1e-6)
        );
        Assert.That(result.Days[1].SharesWithoutWater[0], Is.EqualTo(10.0 / 24).Within(1e-6));
    }

    [Test]
    public void LeakIsClampedUnderPressureAndLosesWhatAnOrificePasses()
    {
        var costs = new RepairCosts
        {
            Clamp = 1000,
            CrewHour = 100,
            WaterPerCubicMetre = 2,
        };
        var result = Restore(Fork, OneCrew with { Costs = costs }, new DamageEvent("M", DamageKind.Leak, 0.5, 20));

        // Q = A·√(2gH) for 0.5 h and then 12 h, the clamp of 1,000 mm.
        double cubicMetres = Math.PI * 0.01 * 0.01 * Math.Sqrt(2 * 9.81 * 60) * 12.5 * 3600;
        Assert.That(result.WaterLostCubicMetres.Mean, Is.EqualTo(cubicMetres).Within(0.1).Percent);
        Assert.That(result.ResilienceLossHours.Mean, Is.Zero.Within(1e-6));
        Assert.That(result.Cost.Mean, Is.EqualTo(1000 + 12 * 100 + 2 * cubicMetres).Within(0.1).Percent);
    }

    [Test]
    public void SmallLeakWaitsForTheSearch()
    {
        var result = Restore(Fork, OneCrew with { SearchHour = 30 }, new DamageEvent("PB", DamageKind.Leak, 0.5, 3));

        Assert.That(result.HoursToLastRepair.Hours.Mean, Is.EqualTo(30 + 3));
    }

    [Test]
    public void DamageInADryPipeShowsWhenPressureReturns()
    {
        // The main takes 0.5 + 0.5 + 22 h. A second crew has nothing to go by until then.
        var settings = OneCrew with { Workforces = [Workforce.Of(2)] };
        var result = Restore(Fork, settings, Break("M"), Break("PA"));

        var first = result.Realizations[0].Tasks.First(task => task.Id == "PA");
        Assert.That(first.StartHour, Is.EqualTo(23));
        Assert.That(result.HoursToLastRepair.Hours.Mean, Is.EqualTo(23 + 0.5 + 7));
    }

    [TestCase(RepairPolicy.MostService, "PA", 8.0, 12.5)]
    [TestCase(RepairPolicy.LeastShortfall, "PA", 8.0, 12.5)]
    [TestCase(RepairPolicy.TrunkFirst, "PA", 8.0, 12.5)]
    [TestCase(RepairPolicy.LargestOutflow, "PA", 8.0, 12.5)]
    [TestCase(RepairPolicy.Listed, "PB", 12.5, 5.0)]
    public void PolicyDecidesWhoIsServedFirst(RepairPolicy policy, string first, double hoursAtA, double hoursAtB)
    {
        // A takes 7 h for 30 L/s, and B 4 h for 10. Closing valves alone gains nothing here, so the holes are tiny.
        DamageEvent[] damage = [new("PA", DamageKind.NarrowBreak, 0.5, 2), new("PB", DamageKind.NarrowBreak, 0.5, 1)];
        var settings = OneCrew with { Policies = [policy], Order = ["PB"], SearchHour = 0 };
        var result = Restore(Fork, settings, damage);

        Assert.That(
            result.Realizations[0].Tasks.First(task => task.Kind == CrewTaskKind.Replace).Id,
            Is.EqualTo(first)
        );
        Assert.That(result.Nodes.Select(node => node.HoursWithoutWater.Mean), Is.EqualTo([hoursAtA, hoursAtB]));
        Assert.That(result.ResilienceLossHours.Mean, Is.EqualTo(0.75 * hoursAtA + 0.25 * hoursAtB).Within(1e-4));
    }

    [Test]
    public void TrunkFirstServesACriticalNodeBeforeAWiderMain()
    {
        var quake = new QuakeSettings
        {
            CertainDamage = [Break("PA"), Break("PB")],
            Junctions = [new JunctionData("B") { CriticalName = "Hospital", Population = 480 }],
        };
        var settings = OneCrew with { Policies = [RepairPolicy.TrunkFirst] };
        var result = new RestorationStudy(InpFile.Parse(Fork), quake, settings).Run().Headline;

        Assert.That(result.Nodes.Single(node => node.Id == "B").HoursWithoutWater.Mean, Is.EqualTo(5));
        Assert.That(result.PersonDaysWithoutWater.Mean, Is.EqualTo(480 * 5 / 24));
    }

    [Test]
    public void HiddenDamageDoesNotMoveTheCrews()
    {
        var town = File.ReadAllText(Places.Town());
        var model = InpFile.Parse(town);
        DamageEvent[] seen =
        [
            .. model.Links.OfType<Model.Pipe>().Where((_, i) => i % 23 == 5).Select(pipe => Break(pipe.Id)),
        ];
        DamageEvent[] hidden =
        [
            .. model
                .Links.OfType<Model.Pipe>()
                .Where((_, i) => i % 7 == 0)
                .Select(pipe => new DamageEvent(pipe.Id, DamageKind.Leak, 0.3, 0.01)),
        ];
        var settings = new RestorationSettings { VisibleLeakDiameter = 1e6, SearchHour = 200 };

        var before = Restore(town, settings, seen).Realizations[0].Tasks;
        var after = Restore(town, settings, [.. seen, .. hidden]).Realizations[0].Tasks;

        Assert.That(before, Has.Count.GreaterThan(10));
        Assert.That(after.Where(task => task.StartHour < 200), Is.EqualTo(before.Where(task => task.StartHour < 200)));
        Assert.That(after, Has.Count.EqualTo(before.Count + hidden.Length));
    }

    [Test]
    public void ValveThatFailsWidensTheShutOff()
    {
        // Only PB's valve at the hub can fail to matter: then A is dry too, for at least the 4 h of the replacement.
        var valves = ValveLayout.Listed([new IsolationValve("PB", "H")]);
        var settings = OneCrew with { Valves = valves, ValveFailure = 0.3 };
        var quake = new QuakeSettings { CertainDamage = [Break("PB")], Realizations = 2000 };
        var result = new RestorationStudy(InpFile.Parse(Fork), quake, settings).Run().Headline;

        var atA = result.Nodes.Single(node => node.Id == "A");
        AssertCovers(atA.ChanceWithoutWater, 0.3);
        Assert.That(atA.HoursWithoutWater.Mean, Is.EqualTo(4 * atA.ChanceWithoutWater.Mean).Within(1e-3));
        Assert.That(
            result.Realizations.Select(each => each.HoursToLastRepair).Distinct(),
            Is.EquivalentTo(new double?[] { 4.75, 5 })
        );
    }

    [Test]
    public void CrewArrivesTravelsAndWorksOnlyInItsShift()
    {
        // It arrives at 10:00 and drives 1,500 m at 3 km/h. Of its 7.5 h of work, 5.5 fit before 16:00, and 2 follow from 08:00.
        var crew = new Crew("Aid")
        {
            Yard = "H",
            SpeedKmPerHour = 3,
            ArrivalHour = 10,
            ShiftStartHour = 8,
            ShiftHours = 8,
        };
        var result = Restore(Fork, OneCrew with { Workforces = [new Workforce("aid", [crew])] }, Break("PA"));

        Assert.That(
            result.Realizations[0].Tasks[0],
            Is.EqualTo(new CrewTask("Aid", CrewTaskKind.Travel, "PA", 10, 10.5))
        );
        Assert.That(result.HoursToLastRepair.Hours.Mean, Is.EqualTo(24 + 8 + 2));
        Assert.That(result.CrewHours.Mean, Is.EqualTo(8));
    }

    [Test]
    public void HazusRatesGiveItsOwnExample()
    {
        // 20 breaks and 80 leaks in small pipes take 16 workers 7.5 days.
        double crewHours =
            20 * RepairTimes.Hazus.HoursFor(RepairWork.Replace, 150)
            + 80 * RepairTimes.Hazus.HoursFor(RepairWork.Clamp, 150);
        Assert.That(crewHours / 4 / 24, Is.EqualTo(7.5));
        Assert.That(RepairTimes.Hazus.HoursFor(RepairWork.Replace, 508), Is.EqualTo(24 / (4 * 0.2)));
    }

    [Test]
    public void BCityTimesAreThoseOfItsEntrants()
    {
        double[] diameters = [75, 100, 150, 200, 250, 350, 500];
        Assert.That(
            diameters.Select(mm => RepairTimes.BCity.HoursFor(RepairWork.Clamp, mm)),
            Is.EqualTo([2, 3, 4, 4, 5, 6, 8])
        );
        Assert.That(
            diameters.Select(mm => RepairTimes.BCity.HoursFor(RepairWork.Replace, mm)),
            Is.EqualTo([3, 4, 5, 7, 8, 10, 13])
        );
    }

    [Test]
    public void RunThatIsCutShortSaysWhatIsLeft()
    {
        var quake = new QuakeSettings { CertainDamage = [Break("P")] };
        var result = new RestorationStudy(InpFile.Parse(Models.OnePipe), quake, OneCrew with { Days = 0.25 }).Run();

        Assert.That(result.Headline.HoursTo95.Unreached, Is.EqualTo(1));
        Assert.That(result.Headline.Realizations[0].HoursToLastRepair, Is.Null);
        Assert.That(result.Headline.CrewHours.Mean, Is.EqualTo(5.5));
        Assert.That(result.Warnings, Has.Some.Contains("repairs still to make: 1, at hour 6"));
    }

    [Test]
    public void MeanCurveFollowsTheChanceOfABreak()
    {
        // One break or more, with the chance 1 − e^−0.5. At hour 5 none is replaced yet.
        var quake = new QuakeSettings { Pipes = [new("P") { RepairRate = 0.5, BreakShare = 1 }], Tolerance = 0.02 };
        var result = new RestorationStudy(InpFile.Parse(Models.OnePipe), quake, OneCrew).Run();

        var point = result.Headline.Curve[5];
        Assert.That(result.HasConverged);
        Assert.That(Math.Exp(-0.5), Is.InRange(point.Si.Low, point.Si.High));
        Assert.That(point.Si.High - point.Si.Low, Is.InRange(0.039, 0.04));
        Assert.That((point.Percentile10, point.Median), Is.EqualTo((0.0, 1.0)));
        Assert.That(result.Headline.Curve[^1].Si.Mean, Is.EqualTo(1).Within(1e-6));
    }

    [Test]
    public void EventForNoDamageIsRefused()
    {
        var settings = new RestorationSettings
        {
            Events = [new(2, RepairAction.Repair, "PA"), new(3, RepairAction.Repair, "PA")],
        };

        var error = Assert.Throws<InputException>(() => Restore(Fork, settings, Break("PA")));
        Assert.That(error.Message, Does.Contain("no damage left to repair in PA at hour 3"));
    }

    internal static void AssertCovers(Estimate estimate, double truth) =>
        Assert.That(truth, Is.InRange(estimate.Low, estimate.High));

    internal static DamageEvent Break(string pipe) => new(pipe, DamageKind.Break);

    internal static RestorationCase Restore(string model, RestorationSettings settings, params DamageEvent[] damage) =>
        new RestorationStudy(InpFile.Parse(model), new QuakeSettings { CertainDamage = [.. damage] }, settings)
            .Run()
            .Headline;
}
