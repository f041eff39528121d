namespace EpaSharp.Tests.Studies;

/// <summary>Studies against a publication, and against EPANET carrying out the same rules.</summary>
internal sealed class ReferenceStudyTests : ScratchTest
{
    private static readonly string[] Treatments = ["giraffe", "remove-all", "pressure-driven"];

    [Test]
    public void WangAndAu2009IsReproduced([Values("1", "2", "3")] string seed)
    {
        string Case(string file) => Places.Shared($"cases/wang-au-2009/{file}");
        var summary = Quake(
            "out",
            Case("network.inp"),
            "--pipes",
            Case("pipes.csv"),
            "--realizations",
            "10000",
            "--seed",
            seed,
            FewCauses
        );
        var ours = Csv("out/nodes.csv").ToDictionary(row => row["id"], row => Number(row["serviceability"]));
        double squares = ParseCsv(File.ReadAllText(Case("published.csv")))
            .Average(row => Math.Pow(ours[row["id"]] - Number(row["serviceability"]), 2));
        Assert.That((double)summary["mean_si"], Is.EqualTo(0.915).Within(0.006));
        Assert.That(Math.Sqrt(squares), Is.AtMost(0.007));
        Assert.That((int)summary["failed"], Is.Zero);
    }

    /// <summary>The stored values are EPANET's, under GIRAFFE as published.</summary>
    [Test]
    public void DamageListMatchesEpanet(
        [Values("Net3", "MOD", "ky4", "Net6", "BWSN_Network_2", "city-26k")] string name,
        [ValueSource(nameof(Treatments))] string treatment
    )
    {
        string model = Places.Shared($"networks/{(name.StartsWith('B') ? "unsettled" : "epanet")}/{name}.inp");
        Quake(
            "out",
            model,
            "--damage",
            Places.Shared($"cases/damage/{name}.csv"),
            "--treatment",
            treatment,
            "--literal"
        );
        double[] expected =
        [
            .. ParseCsv(File.ReadAllText(Places.Shared($"cases/damage/{name}.expected.csv")))
                .Select(row => Number(row[treatment])),
        ];
        Assert.That(Column("out/realizations.csv", "si"), Is.EqualTo(expected).Within(0.002));
    }

    [Test]
    public void OwnDamageMatchesEpanet(
        [Values("ky4", "Net6", "L-TOWN", "EXN", "ky7", "town")] string name,
        [ValueSource(nameof(Treatments))] string treatment
    )
    {
        string model = name == "town" ? Places.Town() : Places.Shared($"networks/epanet/{name}.inp");
        Quake(
            "out",
            model,
            "--repair-rate",
            "0.2",
            "--realizations",
            "12",
            "--treatment",
            treatment,
            "--keep-damage",
            "--literal"
        );
        double[] expected = Epanet.Serviceability(model, At("out/damage.csv"), treatment);
        var solved = Column("out/realizations.csv", "si")
            .Zip(expected)
            .Where(pair => !double.IsNaN(pair.Second))
            .ToList();
        Assert.That(solved, Has.Count.AtLeast(10));
        Assert.That(solved.Select(pair => pair.First), Is.EqualTo(solved.Select(pair => pair.Second)).Within(0.002));
    }

    /// <summary>EPANET steps through the same damage a minute at a time. On these models it gives the same at 20 s.</summary>
    [TestCase("Net1", "0.15")]
    [TestCase("Net3", "0.1")]
    [TestCase("BWSN_Network_1", "0.1")]
    public void HoursMatchEpanet(string name, string rate)
    {
        string model = Places.Shared($"networks/epanet/{name}.inp");
        string[] hours = ["3", "12", "24"];
        string[] study =
        [
            "--repair-rate",
            rate,
            "--realizations",
            "5",
            "--treatment",
            "pressure-driven",
            "--keep-damage",
            FewCauses,
        ];
        Quake("out", [model, .. study, "--hours", string.Join(',', hours)]);
        string printed = Execute([
                Epanet.Tool("hours"),
                model,
                At("out/damage.csv"),
                "--hours",
                string.Join(',', hours),
            ])
            .Succeeded()
            .Output;
        var expected = ParseCsv(printed).ToLookup(row => row["hour"], row => Number(row["si"]));
        foreach (string hour in hours)
            Assert.That(
                Column("out/realizations.csv", $"si_pressure_driven_{hour}h"),
                Is.EqualTo(expected[hour]).Within(0.01),
                $"{hour} h"
            );
    }

    /// <summary>EPANET serves each of these in full all day.</summary>
    [Test]
    public void UndamagedModelIsServedAllDay(
        [Values("epanet/MICROPOLIS_v1", "epanet/ky5", "epanet/ky7", "epanet/Net3", "users/RedeSerea")] string name
    )
    {
        string none = Write("none.csv", "id,damage\n,none\n");
        string all = string.Join(',', EpaSharp.Studies.Serviceability.Treatments.Names);
        Quake(
            "out",
            Places.Shared($"networks/{name}.inp"),
            "--damage",
            none,
            "--hours",
            "0,6,12,18,24",
            "--treatment",
            all
        );
        Assert.That(Column("out/cases.csv", "mean_si"), Has.Length.EqualTo(25).And.All.EqualTo(1).Within(1e-4));
    }

    [TestCase("Suvarnadhara", "200")]
    [TestCase("RedeSerea", "100")]
    [TestCase("network_test", "100")]
    public void UsersModelHasNoFailedRealization(string name, string count)
    {
        string model = Places.Shared($"networks/users/{name}.inp");
        var summary = Quake(
            "out",
            model,
            "--repair-rate",
            "0.3",
            "--realizations",
            count,
            "--treatment",
            "giraffe,pressure-driven",
            FewCauses
        );
        Assert.That((int)summary["failed"], Is.Zero);
    }
}
