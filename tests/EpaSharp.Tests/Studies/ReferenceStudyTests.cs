using EpaSharp.Inp;
using EpaSharp.Model;

namespace EpaSharp.Tests.Studies;

/// <summary>Studies against a publication, and against EPANET carrying out the same rules.</summary>
internal sealed class ReferenceStudyTests : ScratchTest
{
    private static readonly string[] Treatments = ["giraffe", "remove-all", "pressure-driven"];

    [Test]
    public void WangAndAu2009IsReproduced([Values("1", "2", "3")] string seed)
    {
        string Case(string file) => Places.Shared($"cases/wang-au-2009/{file}");
        var summary = Quake("out", Case("network.inp"), "--pipes", Case("pipes.csv"), "--realizations", "10000", "--seed", seed);
        var ours = Csv("out/nodes.csv").ToDictionary(row => row["id"], row => Number(row["serviceability"]));
        double squares = ParseCsv(File.ReadAllText(Case("published.csv")))
            .Average(row => Math.Pow(ours[row["id"]] - Number(row["serviceability"]), 2));
        Assert.That((double)summary["mean_si"], Is.EqualTo(0.915).Within(0.006));
        Assert.That(Math.Sqrt(squares), Is.AtMost(0.007));
        Assert.That((int)summary["failed"], Is.Zero);
    }

    /// <summary>
    /// The expected values were made by switching each model to L/s inside EPANET 2.3.5, which then gives a constant-power
    /// pump 1/0.7457 times its rating. ky4 and Net6 have such pumps, so here they get the power that EPANET really used.
    /// </summary>
    [Test]
    public void DamageListMatchesEpanet(
        [Values("Net3", "MOD", "ky4", "Net6", "BWSN_Network_2", "city-26k")] string name,
        [ValueSource(nameof(Treatments))] string treatment
    )
    {
        string model = WithPowerTimes(
            Places.Shared($"networks/{(name.StartsWith('B') ? "unsettled" : "epanet")}/{name}.inp"),
            1 / Units.KilowattsPerHorsepower
        );
        Quake("out", model, "--damage", Places.Shared($"cases/damage/{name}.csv"), "--treatment", treatment);
        double[] expected =
        [
            .. ParseCsv(File.ReadAllText(Places.Shared($"cases/damage/{name}.expected.csv"))).Select(row => Number(row[treatment])),
        ];
        Assert.That(Column("out/realizations.csv", "si"), Is.EqualTo(expected).Within(0.002));
    }

    /// <summary>Here we run each model as it is, and EPANET gets the rating that it will turn into the true power.</summary>
    [Test]
    public void OwnDamageMatchesEpanet(
        [Values("ky4", "Net6", "L-TOWN", "EXN", "ky7", "town")] string name,
        [ValueSource(nameof(Treatments))] string treatment
    )
    {
        string model = name == "town" ? Places.Town() : Places.Shared($"networks/epanet/{name}.inp");
        Quake("out", model, "--repair-rate", "0.2", "--realizations", "12", "--treatment", treatment, "--keep-damage");
        double[] expected = Epanet.Serviceability(WithPowerTimes(model, Units.KilowattsPerHorsepower), At("out/damage.csv"), treatment);
        var solved = Column("out/realizations.csv", "si").Zip(expected).Where(pair => !double.IsNaN(pair.Second)).ToList();
        Assert.That(solved, Has.Count.AtLeast(10));
        Assert.That(solved.Select(pair => pair.First), Is.EqualTo(solved.Select(pair => pair.Second)).Within(0.002));
    }

    private string WithPowerTimes(string model, double factor)
    {
        var network = InpFile.Read(model);
        if (!network.Links.Any(link => link is Pump { Power: not null }))
            return model;
        InpFile.Write(
            network with
            {
                Links = [.. network.Links.Select(link => link is Pump pump ? pump with { Power = pump.Power * factor } : link)],
            },
            At("rated.inp")
        );
        return At("rated.inp");
    }
}
