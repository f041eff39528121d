using System.Text.Json.Nodes;
using EpaSharp.Inp;
using EpaSharp.Model;

namespace EpaSharp.Tests.Studies;

/// <summary>One realization in full: its tables against closed forms, against its study, and against EPANET on its written model.</summary>
internal sealed class ShownTests : ScratchTest
{
    private static readonly string[] Tables = ["pressures.csv", "flows.csv", "outflows.csv", "sources.csv"];

    private static string[] TownStudy =>
        [
            Places.Town(),
            "--repair-rate",
            "0.4",
            "--treatment",
            "giraffe,partial-flow",
            "--hours",
            "0,3",
            "--realizations",
            "6",
        ];

    /// <summary>The near end of the break draws Q from H = 50 m = Q²/(2gA²) + 10.667·L·Q^1.852/(C^1.852·D^4.871), with L = 500 m.</summary>
    [Test]
    public void BreakInTheOnlyMainLosesWhatItsHeadDrivesAndLeavesTheRestDry()
    {
        string model = Write(
            "m.inp",
            Models.Lines("[OPTIONS]|UNITS LPS|[RESERVOIRS]|R 50|[JUNCTIONS]|J 0 10|[PIPES]|P R J 1000 300 120")
        );
        var summary = Quake("out", model, "--break", "P");
        Assert.That(((int)summary["realizations"], (double)summary["mean_si"]), Is.EqualTo((1, 0.0)));

        double flow = Column("out/outflows.csv", "outflow_l_s").Single() / 1000;
        double area = Math.PI * 0.3 * 0.3 / 4;
        double friction = 10.667 * 500 * Math.Pow(flow / 120, 1.852) / Math.Pow(0.3, 4.871);
        Assert.That(flow * flow / (2 * 9.81 * area * area) + friction, Is.EqualTo(50).Within(0.05));

        var junction = Csv("out/pressures.csv").Single();
        Assert.That((junction["pressure_m"], junction["delivered_l_s"]), Is.EqualTo(("", "0")));
        Assert.That(
            Csv("out/flows.csv")
                .Select(row => (row["segment"], row["from_position"], row["to_position"], row["status"])),
            Is.EqualTo([("1", "0", "0.5", "open"), ("2", "0.5", "1", "dry")])
        );
        Assert.That(Column("out/flows.csv", "flow_l_s"), Is.EqualTo([1000 * flow, 0]).Within(0.01));
        Assert.That(Column("out/flows.csv", "intact_flow_l_s"), Is.All.EqualTo(10).Within(0.001));
        Assert.That(Column("out/sources.csv", "outflow_l_s").Single(), Is.EqualTo(1000 * flow).Within(0.01));
    }

    [TestCase("id,damage\nP12,break", 1)]
    [TestCase("id,damage,position\nP12,break,0.2", 2)]
    [TestCase("realization,id,damage\n1,P12,break\n2,P12,break", 1)]
    [TestCase("realization,id,damage\n1,,none", 1)]
    public void BreakThatAListAlreadyHasCountsOnce(string list, int breaks)
    {
        Quake("out", Places.Town(), "--break", "P12", "--damage", Write("d.csv", list));
        Assert.That(Column("out/realizations.csv", "breaks"), Is.All.EqualTo(breaks));
    }

    [Test]
    public void BreakIsTheSameAsAListAndAKey()
    {
        Quake("flag", Places.Town(), "--break", "P12, P8", "--break", "P12");
        Quake("list", Places.Town(), "--damage", Write("d.csv", "id,damage\nP12,break\nP8,break\n"));
        Quake("key", Write("s.toml", $"model = '{Places.Town()}'\nbreak = ['P12', 'P8']\n"));
        AssertSameRealization("flag", "list");
        AssertSameRealization("flag", "key");
        Assert.That(Csv("flag/outflows.csv").Select(row => row["id"]), Is.EqualTo(["P8", "P12"]));
    }

    [TestCase("--break", "p12", "Did you mean")]
    [TestCase("--break", "J9", "is a junction, not a pipe. The pipes there are")]
    [TestCase("--break", ",", "names no pipe")]
    [TestCase("--show", "7", "has 6 realizations")]
    public void MistakeIsRefusedBeforeAnyWork(string flag, string value, string message)
    {
        var outcome = Epasharp(["quake", .. TownStudy, flag, value, "--out", At("out")]);
        Assert.That((outcome.Status, Directory.Exists(At("out"))), Is.EqualTo((2, false)));
        Assert.That(outcome.Errors, Does.Contain(message));
    }

    [Test]
    public void ShownRealizationHasItsStudysFiguresHoweverItIsAskedFor()
    {
        Quake("out", TownStudy);
        Assert.That(File.Exists(At("out/pressures.csv")), Is.False);
        var again = Epasharp(["quake", .. TownStudy, "--show", "4", "--out", At("out")]).Succeeded();
        Assert.That(again.Errors, Does.Contain("Carrying on from the 6 realizations"));

        var stored = Csv("out/realizations.csv")[3];
        var cases = Csv("out/pressures.csv")
            .GroupBy(row => $"si_{row["treatment"].Replace('-', '_')}_{row["hour"]}h")
            .ToList();
        Assert.That(cases, Has.Count.EqualTo(4));
        foreach (var rows in cases)
        {
            double served = rows.Sum(row => Number(row["delivered_l_s"])) / rows.Sum(row => Number(row["demand_l_s"]));
            Assert.That(served, Is.EqualTo(Number(stored[rows.Key])).Within(1e-6), rows.Key);
        }
        var outflows = Csv("out/outflows.csv")
            .Where(row => row["treatment"] == "giraffe" && row["hour"] == "0")
            .ToList();
        Assert.That(outflows, Has.Count.EqualTo(Number(stored["breaks"]) + Number(stored["leaks"])).And.Not.Empty);
        Assert.That(
            outflows.Sum(row => Number(row["outflow_l_s"])),
            Is.EqualTo(Number(stored["water_lost_l_s"])).Within(0.001)
        );

        Quake("part-1", [.. TownStudy, "--shard", "1/2"]);
        Quake("part-2", [.. TownStudy, "--shard", "2/2"]);
        Epasharp("merge", At("part-1"), At("part-2"), "--show", "4", "--out", At("merged")).Succeeded();
        AssertSameRealization("out", "merged");

        // Its tables do not outlive the request, to pass for those of a later one.
        Quake("out", TownStudy);
        Assert.That(File.Exists(At("out/pressures.csv")), Is.False);
    }

    [Test]
    public void MedianAndBadRealizationsAreRankedByTheIndex()
    {
        var summary = Quake("out", Places.Town(), "--repair-rate", "0.6", "--realizations", "41");
        double[] indices = Column("out/realizations.csv", "si");
        double IndexOf(JsonNode number) => indices[(int)number - 1];
        Assert.That(IndexOf(summary["median_realization"]), Is.EqualTo(indices.Order().ElementAt(20)));
        Assert.That(IndexOf(summary["bad_realization"]), Is.EqualTo(indices.Order().ElementAt(2)));
    }

    [Test]
    public void WrittenModelLastsAnInstantUnlessItsDurationIsKept()
    {
        TimeOptions TimesOf(params string[] flags)
        {
            Epasharp(["damage", Places.Town(), "--break", "P12", .. flags, "--out", At("d.inp")]).Succeeded();
            return InpFile.Read(At("d.inp")).Times;
        }
        var own = InpFile.Read(Places.Town()).Times;
        Assert.That(own.Duration, Is.GreaterThan(TimeSpan.Zero));
        Assert.That(TimesOf().Duration, Is.EqualTo(TimeSpan.Zero));
        Assert.That(TimesOf("--keep-duration").Duration, Is.EqualTo(own.Duration));
        var later = TimesOf("--strike-hour", "20", "--hours", "6.5");
        Assert.That(later.PatternStart - own.PatternStart, Is.EqualTo(TimeSpan.FromHours(26.5)));
        Assert.That(later.StartClockTime - own.StartClockTime, Is.EqualTo(TimeSpan.FromHours(2.5)));
        Assert.That(
            Epasharp("damage", Places.Town(), "--break", "P12", "--hours", "0,6", "--out", At("d.inp")).Status,
            Is.EqualTo(2)
        );
    }

    /// <summary>The tolerances are those of compare: 0.01 m, and 0.1% of the largest flow.</summary>
    [TestCase("ky4", "giraffe", "5", "0.05")]
    [TestCase("BWSN_Network_1", "pressure-driven", "13", "0.1")]
    [TestCase("Net3", "partial-flow", "7", "0.15")]
    [TestCase("L-TOWN", "remove-all", "0", "0.1")]
    [TestCase("Net1", "single-pass", "13", "0.2")]
    public void EpanetFindsTheSamePressuresAndFlowsOnTheWrittenModel(
        string name,
        string treatment,
        string hour,
        string rate
    )
    {
        string[] study =
        [
            Places.Shared($"networks/epanet/{name}.inp"),
            "--repair-rate",
            rate,
            "--treatment",
            treatment,
            "--hours",
            hour,
        ];
        AssertEpanetAgrees(study);
    }

    [Test]
    public void WrittenModelDrawsWhatFiresAndTallBuildingsGot([Values("giraffe", "pressure-driven")] string treatment)
    {
        string fires = Write("fires.csv", "id,flow_l_s,start_hour\nJ9,150,1\nJ20,20,5\n");
        string junctions = Write("junctions.csv", "id,required_pressure_m\nJ9,90\nJ12,120\n");
        string leak = Write("leak.csv", "id,damage,diameter_mm\nP12,leak,40\n");
        AssertEpanetAgrees([
            Places.Town(),
            "--damage",
            leak,
            "--fires",
            fires,
            "--junctions",
            junctions,
            "--treatment",
            treatment,
            "--hours",
            "2",
        ]);
        var rows = Csv("out/pressures.csv");
        Assert.That(rows.Where(row => Number(row["fire_l_s"]) > 0).Select(row => row["id"]), Is.EqualTo(["J9"]));
        var tall = rows.Single(row => row["id"] == "J12");
        double share = Math.Sqrt(Number(tall["pressure_m"]) / 120);
        Assert.That(
            Number(tall["delivered_l_s"]),
            Is.EqualTo(share * Number(tall["demand_l_s"])).Within(0.001).And.Positive
        );
    }

    private void AssertEpanetAgrees(string[] study)
    {
        Quake("out", [.. study, "--realizations", "1"]);
        Epasharp(["damage", .. study, "--out", At("d.inp")]).Succeeded();
        string results = Epanet.Run(At("d.inp"), At("d"));
        Epasharp("compare", At("d.inp"), "--results", results).Succeeded();
        Assert.That(Column("out/outflows.csv", "outflow_l_s").Sum(), Is.GreaterThan(1));

        var written = InpFile.Read(At("d.inp"));
        var heads = Epanet.Values(results, ReportField.Head);
        double PressureAt(string id) => written.Units.ToMetres(heads[id] - written.GetNode(id).Datum);
        var wet = Csv("out/pressures.csv").Where(row => row["pressure_m"] != "").ToList();
        Assert.That(wet, Is.Not.Empty);
        Assert.That(
            wet.Select(row => Number(row["pressure_m"])),
            Is.EqualTo(wet.Select(row => PressureAt(row["id"]))).Within(0.01)
        );

        var flows = Epanet.Values(results, ReportField.Flow);
        var links = Csv("out/flows.csv");
        double[] theirs =
        [
            .. links.Select(row =>
                flows.GetValueOrDefault(row["written_id"]) / written.Units.Flow * Units.LitresPerCubicFoot
            ),
        ];
        Assert.That(
            links.Select(row => Number(row["flow_l_s"])),
            Is.EqualTo(theirs).Within(0.001 * theirs.Max(Math.Abs))
        );
    }

    private void AssertSameRealization(string a, string b)
    {
        foreach (string table in Tables)
            Assert.That(File.ReadAllText(At($"{b}/{table}")), Is.EqualTo(File.ReadAllText(At($"{a}/{table}"))), table);
    }
}
