namespace EpaSharp.Tests.Studies;

internal sealed class FireTests : ServiceTest
{
    private string Fires(string rows) => Table("hydrants", "id,flow_l_s,start_hour,volume_m3|" + rows);

    private double[] Flows => Column("out/fires.csv", "mean_flow_l_s");

    private void Restore(string results, params string[] args) =>
        Epasharp(["restore", .. args, "--out", At(results)]).Succeeded();

    /// <summary>The first three treatments fix the customer's demand.</summary>
    [Test]
    public void HydrantSharesItsJunctionWithACustomer()
    {
        Quake("out", Main(20), "--fires", Fires("J,60,,"), "--fire-pressure", "20", "--treatment", AllTreatments);
        double ifFixed = PressureWhere(p => 20 + 60 * Share(p, 20));
        double ifDriven = PressureWhere(p => 20 * Share(p, 14) + 60 * Share(p, 20));
        double[] pressures = [ifFixed, ifFixed, ifFixed, ifDriven, ifDriven];
        double[] served = [1, 1, 1, Share(ifDriven, 14), Share(ifDriven, 14)];
        Assert.That(Flows, Is.EqualTo(pressures.Select(p => 60 * Share(p, 20))).Within(0.02));
        Assert.That(Column("out/cases.csv", "mean_si"), Is.EqualTo(served).Within(5e-4));
        Assert.That(Column("out/fire-effect.csv", "si_taken"), Is.EqualTo(served.Select(si => 1 - si)).Within(5e-4));
        Assert.That(Column("out/cases.csv", "intact_si"), Is.All.EqualTo(1));
        Assert.That(Column("out/cases.csv", "water_lost_l_s"), Is.All.Zero);
        Assert.That(Column("out/nodes.csv", "demand_l_s"), Is.All.EqualTo(20).Within(1e-6));
        Assert.That(Summary()["warnings"].ToJsonString(), Does.Not.Contain("intact"));
        Assert.That(Csv("out/causes.csv").Select(row => row["kind"]).Distinct(), Is.EqualTo(new[] { "fires" }));
    }

    [TestCase(0, "")]
    [TestCase(20, "[PATTERNS]|1 0 1")]
    public void FiresDrawWhenNoCustomerDoes(double demand, string more)
    {
        Quake("out", Main(demand, more), "--fires", Fires("J,70,,|J,30,,"), "--treatment", "giraffe,pressure-driven");
        double share = Share(PressureWhere(p => 100 * Share(p, 14)), 14);
        Assert.That(Flows, Is.EqualTo(new[] { 70 * share, 30 * share, 70 * share, 30 * share }).Within(0.02));
    }

    /// <summary>K is cut off, and H stands above the reservoir. L lies beyond H, and gets water only where that may siphon.</summary>
    [Test]
    public void DryHydrantGivesNothing()
    {
        string model = Main(
            1,
            "[JUNCTIONS]|K 0 0|H 65 0|L 0 0|[PIPES]|Q J K 10 150 120|U J H 10 150 120|D H L 10 150 120"
        );
        string damage = Table("damage", "id,damage|Q,out-of-service");
        Quake(
            "out",
            model,
            "--fires",
            Fires("K,10,,|H,10,,|L,10,,"),
            "--damage",
            damage,
            "--treatment",
            AllTreatments,
            "--literal"
        );
        double[] expected = [0, 0, 0, 0, 0, 0, 0, 0, 10, 0, 0, 10, 0, 0, 0];
        Assert.That(Flows, Is.EqualTo(expected).Within(0.01));
    }

    /// <summary>Only the well's 12 L/s reach J. The customer and the fire have one law, so they share it in proportion.</summary>
    [Test]
    public void FireSharesAnEnclosedInflow()
    {
        string model = Main(10, "[JUNCTIONS]|W 0 -12|[PIPES]|Q W J 10 300 120");
        string damage = Table("damage", "id,damage|P,out-of-service");
        Quake("out", model, "--fires", Fires("J,30,,"), "--damage", damage, "--treatment", AllTreatments);
        Assert.That(Flows, Is.All.EqualTo(9).Within(0.005));
        Assert.That(Column("out/cases.csv", "mean_si"), Is.All.EqualTo(0.3).Within(2e-4));
    }

    /// <summary>36 m³ at 20 L/s take half an hour. Results at an hour include its events.</summary>
    [Test]
    public void FireDrawsFromItsStartUntilItHasItsVolume()
    {
        Quake("out", Main(1), "--fires", Fires("J,20,20min,36|J,10,1,36"), "--hours", "0,0.5,1,2");
        Assert.That(Flows, Is.EqualTo(new[] { 0, 0, 20, 0, 0, 10, 0, 0 }).Within(1e-6));
        Assert.That(
            Column("out/fires.csv", "delivered_m3"),
            Is.EqualTo(new[] { 0, 0, 12, 0, 36, 0, 36, 36 }).Within(1e-4)
        );
        Assert.That(
            Csv("out/fires.csv").TakeLast(2).Select(row => Number(row["mean_hour_put_out"])),
            Is.EqualTo(new[] { 5 / 6.0, 2 }).Within(1e-4)
        );
    }

    /// <summary>
    /// A tank of area A stands on the hydrant, so A·dh/dt = −Q·√(h/14), and √h falls evenly by Q/(2·A·√14). The fire is out when the
    /// level has fallen by its volume over A.
    /// </summary>
    [Test]
    public void FireDrainsATankAsAnOrificeDoes()
    {
        string model = Write(
            "tank.inp",
            Models.Lines("[TANKS]|T 0 9 0 10 10|[JUNCTIONS]|J 0 0|[PIPES]|P T J 1 1000 140|[OPTIONS]|UNITS LPS")
        );
        Quake("out", model, "--fires", Fires("J,50,,500"), "--hours", "2,8", "--treatment", "pressure-driven");
        double area = Math.PI * 25;
        double fallPerHour = 3600 * 0.05 / (2 * area * Math.Sqrt(14));
        double root = 3 - 2 * fallPerHour;
        Assert.That(Flows, Is.EqualTo(new[] { 50 * root / Math.Sqrt(14), 0 }).Within(0.01));
        Assert.That(
            Column("out/fires.csv", "delivered_m3"),
            Is.EqualTo(new[] { area * (9 - root * root), 500 }).Within(0.1).Percent
        );
        double hourOut = (3 - Math.Sqrt(9 - 500 / area)) / fallPerHour;
        Assert.That(Number(Csv("out/fires.csv")[^1]["mean_hour_put_out"]), Is.EqualTo(hourOut).Within(0.15).Percent);
    }

    /// <summary>The only main breaks with a chance of 1 − e^−0.5, and the fire then gets nothing.</summary>
    [Test]
    public void ChanceOfFullFlowIsThatOfNoBreak()
    {
        string pipes = Table("pipes", "id,repair_rate,break_share|P,0.5,1");
        Quake(
            "out",
            Main(1),
            "--fires",
            Fires("J,20,,"),
            "--pipes",
            pipes,
            "--realizations",
            "500",
            "--cause-sample",
            "0"
        );
        double whole = Column("out/realizations.csv", "breaks").Average(breaks => breaks == 0 ? 1 : 0);
        Assert.That(Column("out/fires.csv", "full_flow_share")[0], Is.EqualTo(whole).Within(1e-7));
        Assert.That(Flows[0], Is.EqualTo(20 * whole).Within(1e-6));
        Assert.That(
            20 * Math.Exp(-0.5),
            Is.InRange(Column("out/fires.csv", "ci95_low")[0], Column("out/fires.csv", "ci95_high")[0])
        );
    }

    /// <summary>Nothing is damaged, so the run must wait for the fire to start and to end.</summary>
    [Test]
    public void RestorationChargesTheFireAndNotTheIntactModel()
    {
        Restore("out", Main(20), "--fires", Fires("J,60,2.5,300"));
        double share = Share(PressureWhere(p => 80 * Share(p, 14)), 14);
        double hours = 300 / (3.6 * 60 * share);
        var summary = Summary();
        Assert.That((double)summary["resilience_loss_h"], Is.EqualTo(hours * (1 - share)).Within(0.001));
        Assert.That((double)summary["fires"]["resilience_loss_h_added"], Is.EqualTo(hours * (1 - share)).Within(0.001));
        Assert.That((double)summary["hours_to_95"], Is.EqualTo(2.5 + hours).Within(0.002));
        Assert.That((double)summary["water_lost_m3"], Is.Zero);
        Assert.That(Column("out/curve.csv", "intact_si"), Is.All.EqualTo(1));
        Assert.That(Flows, Is.EqualTo(new[] { 0, 0, 0, 60 * share, 60 * share, 0 }).Within(0.02));
    }

    /// <summary>The main is back after 10 h, and 54 m³ at 10 L/s then take an hour and a half.</summary>
    [Test]
    public void FireWaitsForTheRepair()
    {
        string model = Write("model.inp", Restorations.OneMain);
        Restore(
            "out",
            model,
            "--damage",
            Write("break.csv", Restorations.Break),
            "--valves",
            "n",
            "--crews",
            "1",
            "--fires",
            Fires("J,10,,54")
        );
        Assert.That(Number(Csv("out/fires.csv")[^1]["mean_hour_put_out"]), Is.EqualTo(11.5).Within(1e-3));
        Assert.That(Column("out/fire-effect.csv", "added"), Is.All.Zero.Within(1e-3));
    }

    /// <summary>The undamaged realization ends at 2 h with its fire out. The other's hydrant is never reconnected, and is followed for a day.</summary>
    [Test]
    public void FiresAreReportedAsLongAsOneThatBurnsIsFollowed()
    {
        string damage = Table("damage", "realization,id,damage|1,,none|2,P,break");
        string events = Table("events", "hour,action,id|0,open,P");
        Restore("out", Main(1), "--damage", damage, "--events", events, "--fires", Fires("J,10,,54"));
        var last = Csv("out/fires.csv")[^1];
        Assert.That(Number(last["hour"]), Is.EqualTo(24));
        Assert.That(Number(last["put_out_share"]), Is.EqualTo(0.5));
        Assert.That(Number(last["delivered_m3"]), Is.EqualTo(27).Within(1e-6));
    }

    [TestCase("quake", "--hours", "0,2")]
    [TestCase("restore", "--days", "0.5")]
    public void ShardsThreadsAndResumingGiveTheSameResults(string command, string flag, string length)
    {
        string model = Write("village.inp", Models.Village);
        string[] study =
        [
            command,
            model,
            flag,
            length,
            "--repair-rate",
            "0.8",
            "--stratify",
            "--treatment",
            "pressure-driven,giraffe",
            "--fires",
            Fires("D,30,,60|F,15,1,"),
            "--junctions",
            Table("own", "id,required_pressure_m,population|B,30,50"),
        ];
        void Run(string results, string count, params string[] more) =>
            Epasharp([.. study, "--realizations", count, .. more, "--out", At(results)]).Succeeded();
        Run("whole", "8", "--threads", "1");
        Run("resumed", "3", "--threads", "3");
        Run("resumed", "8", "--threads", "3");
        Run("parts/1", "8", "--shard", "1/2");
        Run("parts/2", "8", "--shard", "2/2");
        Epasharp("merge", At("parts"), "--out", At("merged")).Succeeded();
        Assert.That(Column("whole/fires.csv", "delivered_m3").Max(), Is.Positive);
        AssertSameFolders("whole", "resumed");
        AssertSameFolders("whole", "merged");
    }

    [Test]
    public void ServiceWithoutFiresIsThatOfTheStudyWithNone()
    {
        string[] study =
        [
            Write("village.inp", Models.Village),
            "--repair-rate",
            "0.8",
            "--realizations",
            "20",
            "--hours",
            "3",
        ];
        Quake("none", study);
        Quake("out", [.. study, "--fires", Fires("D,60,,|B,40,1,200")]);
        Assert.That(
            Column("out/realizations.csv", "si_without_fires"),
            Is.EqualTo(Column("none/realizations.csv", "si"))
        );
        Assert.That(Column("out/fire-effect.csv", "si_taken")[0], Is.GreaterThan(0.05));
    }

    [TestCase("R,10,,", "hydrants.csv:2.*no junction \"R\"")]
    [TestCase("J,,,", "hydrants.csv:2.*flow_l_s")]
    [TestCase("J,-5,,", "hydrants.csv:2.*flow of the fire at J")]
    [TestCase("J,5,-1,", "hydrants.csv:2.*must start between")]
    [TestCase("J,5,,0", "hydrants.csv:2.*must be above 0")]
    public void BadFireIsRefused(string row, string message)
    {
        var outcome = Epasharp("quake", Main(5), "--fires", Fires(row), "--out", At("out"));
        Assert.That(outcome.Status, Is.EqualTo(2));
        Assert.That(outcome.Errors, Does.Match(message));
    }

    /// <summary>The expected values are those of WNTR 1.5.0's own simulator, at steps of a minute. The fixture's make.py wrote them.</summary>
    [Test]
    public void Net3AgreesWithWntr()
    {
        static string Given(string name) => Places.Fixture($"wntr-net3/{name}.csv");
        Quake(
            "out",
            [
                Places.Shared("networks/epanet/Net3.inp"),
                .. ((string[])["junctions", "fires", "damage"]).SelectMany(name =>
                    (string[])["--" + name, Given(name)]
                ),
                .. "--required-pressure 20 --fire-pressure 25 --hours 0,1,2,3,6 --treatment pressure-driven".Split(' '),
            ]
        );
        double Cell(string table, string hour, string id, string column) =>
            Number(
                Csv($"out/{table}.csv")
                    .Single(row =>
                        row.GetValueOrDefault("hour", hour) == hour && row.GetValueOrDefault("id", id) == id
                    )[column]
            );
        var expected = ParseCsv(File.ReadAllText(Given("expected")));
        Assert.That(expected, Has.Count.EqualTo(57));
        foreach (var row in expected)
        {
            string hour = row["hour"];
            string id = row["id"];
            var (ours, tolerance) = row["quantity"] switch
            {
                "si" => (Cell("cases", hour, id, "mean_si"), 5e-4),
                "share" => (Cell("nodes", hour, id, $"serviceability_pressure_driven_{hour}h"), 1e-3),
                "fire_l_s" => (Cell("fires", hour, id, "mean_flow_l_s"), 0.05),
                _ => (Cell("fires", hour, id, "mean_hour_put_out"), 0.002),
            };
            Assert.That(ours, Is.EqualTo(Number(row["value"])).Within(tolerance), string.Join(' ', row.Values));
        }
    }
}
