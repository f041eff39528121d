namespace EpaSharp.Tests.Studies;

internal sealed class RequiredPressureTests : ServiceTest
{
    private string NoDamage => Table("none", "id,damage|,none");

    /// <summary>K hangs on J by a pipe with no loss to speak of, so both have one pressure.</summary>
    [Test]
    public void EachJunctionFollowsItsOwnLaw()
    {
        string model = Main(25, "[JUNCTIONS]|K 0 20|[PIPES]|Q J K 1 1000 140");
        string own = Table("own", "id,required_pressure_m|K,100psi");
        string[] study = [model, "--junctions", own, "--damage", NoDamage, "--required-pressure", "40"];
        var summary = Quake("out", [.. study, "--treatment", "pressure-driven,partial-flow"]);

        const double Hundred = 100 / 0.4333 * 0.3048;
        double pressure = PressureWhere(p => 25 * Share(p, 40) + 20 * Share(p, Hundred));
        double[] expected = [Share(pressure, 40), Share(pressure, Hundred)];
        Assert.That(expected[0], Is.LessThan(0.9));
        Assert.That(Column("out/nodes.csv", "serviceability"), Is.EqualTo(expected).Within(2e-4));
        Assert.That(Column("out/nodes.csv", "serviceability_partial_flow"), Is.EqualTo(expected).Within(2e-4));
        Assert.That(
            (string)summary["warnings"]!.AsArray().Last(),
            Does.Contain(Invariant($"at the strike: K ({pressure:F1} of 70.3 m)"))
        );
    }

    [Test]
    public void ModelsOwnMinimumAndExponentHold()
    {
        string model = Main(30, "DEMAND MODEL PDA|MINIMUM PRESSURE 5|REQUIRED PRESSURE 5.1|PRESSURE EXPONENT 0.8");
        string own = Table("own", "id,required_pressure_m|J,70");
        var summary = Quake("out", model, "--junctions", own, "--damage", NoDamage, "--treatment", "pressure-driven");
        static double ShareAt(double pressure) => Math.Pow(Math.Clamp((pressure - 5) / 65, 0, 1), 0.8);
        Assert.That((double)summary["mean_si"], Is.EqualTo(ShareAt(PressureWhere(p => 30 * ShareAt(p)))).Within(2e-4));
    }

    /// <summary>The hospital H has no demand in the model, and stands 10 m above J.</summary>
    [Test]
    public void FixedDemandIsDrawnInFullAndCountedShort()
    {
        string model = Main(40, "[JUNCTIONS]|H 10 0|[PIPES]|Q J H 1 100 140");
        string own = Table("own", "id,required_pressure_m,name,population|J,30,,100|H,30,Hospital,");
        var summary = Quake(
            "out",
            model,
            "--junctions",
            own,
            "--damage",
            NoDamage,
            "--treatment",
            "giraffe,remove-all,single-pass"
        );

        double pressure = PressureWhere(_ => 40);
        Assert.That(Column("out/cases.csv", "mean_si"), Is.All.EqualTo(Share(pressure, 30)).Within(5e-4));
        Assert.That(
            Column("out/critical.csv", "serviceability"),
            Is.All.EqualTo(Share(pressure - 10, 30)).Within(5e-4)
        );
        Assert.That((double)summary["people_without_water"], Is.EqualTo(100 - 100 * Share(pressure, 30)).Within(0.05));
        Assert.That(summary["warnings"].ToJsonString(), Does.Contain("counts as served only in part"));
    }

    /// <summary>The demand doubles in the second hour of every two.</summary>
    [Test]
    public void RestorationCountsTheHoursBelowItAndWarnsOfThePeak()
    {
        string model = Main(20, "[PATTERNS]|1 1 2");
        string own = Table("own", "id,required_pressure_m|J,45");
        var outcome = Epasharp(
                "restore",
                model,
                "--junctions",
                own,
                "--damage",
                NoDamage,
                "--days",
                "1",
                "--out",
                At("out")
            )
            .Succeeded();
        double atPeak = Share(PressureWhere(p => 40 * Share(p, 45)), 45);
        Assert.That((double)Summary()["resilience_loss_h"], Is.EqualTo(12 * (1 - atPeak)).Within(0.005));
        Assert.That(outcome.Errors, Does.Contain("own required pressure at peak demand: J ("));
    }

    /// <summary>With one junction, its own pressure and the study's are the same law, also in the derivatives that FOSM takes.</summary>
    [Test]
    public void ReliabilityTakesItAsItTakesTheStudys()
    {
        string[] study =
        [
            "reliability",
            Main(30),
            "--repair-rate",
            "0.1",
            "--treatment",
            "pressure-driven",
            "--realizations",
            "5",
        ];
        Epasharp([.. study, "--junctions", Table("own", "id,required_pressure_m|J,80"), "--out", At("own")])
            .Succeeded();
        Epasharp([.. study, "--required-pressure", "80", "--out", At("all")]).Succeeded();
        foreach (string column in (string[])["mean_pressure_m", "std_pressure_m"])
            Assert.That(
                Column("own/nodes.csv", column),
                Is.EqualTo(Column("all/nodes.csv", column)).Within(0.1).Percent
            );
    }

    [Test]
    public void NoColumnIsDroppedInSilence()
    {
        string all = Table("all", "id,required_pressure_m,area,population,name|J,20,North,120,Hospital");
        string[] study =
        [
            "quake",
            Main(5),
            "--damage",
            NoDamage,
            "--treatment",
            "pressure-driven",
            "--overwrite",
            "--out",
            At("out"),
        ];
        Assert.That(Epasharp([.. study, "--junctions", all]).Succeeded().Errors, Is.Empty);
        Assert.That(Csv("out/areas.csv").Single(), Does.ContainKey("area").WithValue("North").And.ContainValue("120"));
        Assert.That(Csv("out/critical.csv").Single()["name"], Is.EqualTo("Hospital"));

        Assert.That(Epasharp([.. study, "--junctions", all, "--population", all]).Succeeded().Errors, Is.Empty);
        Assert.That(Epasharp([.. study, "--population", all]).Succeeded().Errors, Does.Contain("required_pressure_m"));
        string errors = Epasharp([
            .. study,
            "--junctions",
            all,
            "--population",
            Table("people", "id,population|J,7"),
        ]).Errors;
        Assert.That(errors, Does.Contain("the column population is not used, because --population is given"));
        Assert.That((double)Summary()["population"], Is.EqualTo(7));
    }

    [TestCase("id,required_pressure_m|J,0", "own.csv:2.*between 0.1 and 1,000 m")]
    [TestCase("id,required_pressure_m|R,20", "own.csv:2.*no junction \"R\"")]
    [TestCase("id,required_pressure_m|J,20|J,30", "own.csv:3.*listed twice")]
    [TestCase("id,height|J,20", "needs a column called required_pressure_m")]
    public void BadTableIsRefused(string rows, string message)
    {
        var outcome = Epasharp(
            "quake",
            Main(5),
            "--junctions",
            Table("own", rows),
            "--damage",
            NoDamage,
            "--out",
            At("out")
        );
        Assert.That(outcome.Status, Is.EqualTo(2));
        Assert.That(outcome.Errors, Does.Match(message));
    }
}
