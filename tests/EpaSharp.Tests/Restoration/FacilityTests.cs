using EpaSharp.Inp;
using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Restoration;

namespace EpaSharp.Tests.Restoration;

internal sealed class FacilityTests
{
    private const string Pumped = """
        [RESERVOIRS]
        R 0
        [JUNCTIONS]
        J 0 10
        [PUMPS]
        U R J HEAD lift
        [CURVES]
        lift 10 40
        [OPTIONS]
        UNITS LPS

        """;

    private static readonly DamageEvent PumpOut = new("U", DamageKind.OutOfService);

    [Test]
    public void PumpReturnsByHazusCurve()
    {
        // An extensively damaged pumping plant is back with the chance Φ((t − 13.5)/10): 0.258 on day 7, and 0.951 on day 30.
        var settings = new RestorationSettings { FacilityRepairs = [new("pump", 13.5, 10)], StepHours = 24 };
        var quake = new QuakeSettings { CertainDamage = [PumpOut], Realizations = 1000 };
        var curve = new RestorationStudy(
            InpFile.Parse(Pumped + "[TIMES]\nHYDRAULIC TIMESTEP 24\nPATTERN TIMESTEP 24\nREPORT TIMESTEP 24"),
            quake,
            settings
        )
            .Run()
            .Headline.Curve;

        Assert.That(curve[0].Si.Mean, Is.Zero);
        CrewTests.AssertCovers(curve[7].Si, 0.258);
        CrewTests.AssertCovers(curve[30].Si, 0.951);
    }

    [Test]
    public void PumpHeedsTheTimersThatItMissed()
    {
        string model = Pumped + Models.Lines("[STATUS]|U CLOSED|[CONTROLS]|LINK U OPEN AT TIME 2");
        var result = CrewTests.Restore(model, new RestorationSettings { FacilityRepairs = [new("U", 0.25)] }, PumpOut);

        Assert.That(result.Nodes[0].HoursWithoutWater.Mean, Is.EqualTo(6));
        Assert.That(result.Realizations[0].IsRestored);
    }

    [TestCase(false, 12.0)]
    [TestCase(true, 0.0)]
    public void PowerIsOffAtPumpsWithNoGenerator(bool hasGenerator, double hours)
    {
        var outage = new PowerOutage(12, 12) { Generators = hasGenerator ? ["U"] : [] };
        var result = CrewTests.Restore(Pumped, new RestorationSettings { PowerOutage = outage });

        Assert.That(result.ResilienceLossHours.Mean, Is.EqualTo(hours).Within(1e-6));
    }

    [Test]
    public void RandomOutageIsEvenlySpread()
    {
        var quake = new QuakeSettings { CertainDamage = [], Realizations = 500 };
        var settings = new RestorationSettings { PowerOutage = new PowerOutage(4, 20) };
        var result = new RestorationStudy(InpFile.Parse(Pumped), quake, settings).Run().Headline;

        CrewTests.AssertCovers(result.ResilienceLossHours, 12);
        CrewTests.AssertCovers(result.Curve[8].Si, 0.25);
    }

    [Test]
    public void TankReturnsEmptyAndCarriesThePeakOnlyOnceItHasFilled()
    {
        // An FCV brings 10 L/s. The demand is 0 for 12 h and then 15 L/s, so a tank that has filled for 1 h lasts 2 h.
        string model = Models.Lines(
            "[RESERVOIRS]|R 90|[TANKS]|T 40 4 0 5 20|[JUNCTIONS]|A 0 0|J 0 15 day|[VALVES]|V A J 200 FCV 10|[PIPES]|P1 R A 10 300 120|P2 J T 10 300 120"
                + "|[PATTERNS]|day 0 1|[TIMES]|PATTERN TIMESTEP 12|[OPTIONS]|UNITS LPS"
        );
        var settings = new RestorationSettings { FacilityRepairs = [new("T", 11.0 / 24)] };
        var result = CrewTests.Restore(model, settings, new DamageEvent("T", DamageKind.OutOfService));

        Assert.That(result.ResilienceLossHours.Mean, Is.EqualTo((12 - 2) / 3.0).Within(0.01));
        Assert.That(result.HoursTo95.Hours.Mean, Is.EqualTo(24));
        Assert.That(result.Realizations[0].IsRestored);
    }
}
