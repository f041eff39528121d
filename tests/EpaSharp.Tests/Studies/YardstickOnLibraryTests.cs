namespace EpaSharp.Tests.Studies;

/// <summary>Programs that damage a model through EPANET's toolkit must give EPANET's answers on the published library.</summary>
[Platform("Linux")]
internal sealed class YardstickOnLibraryTests : ScratchTest
{
    private const int Realizations = 3;

    /// <summary>One test, as the programs install their loader on first use, which two must not do at once.</summary>
    [Test]
    public void GiraffeAndHoursGiveEpanetsIndicesOnNet3()
    {
        string library = Environment.GetEnvironmentVariable("EPASHARP_LIBRARY");
        Places.Need(File.Exists(library), "the published libepanet2.so, named by EPASHARP_LIBRARY");
        library = Path.GetFullPath(library);
        var stored = ParseCsv(File.ReadAllText(Places.Shared("cases/damage/Net3.expected.csv"))).Take(Realizations);
        foreach (string treatment in new[] { "giraffe", "remove-all", "pressure-driven" })
        {
            double[] expected = [.. stored.Select(row => Number(row[treatment]))];
            double[] ours = Indices("giraffe", library, "--treatment", treatment);
            Assert.That(ours, Is.EqualTo(expected).Within(1e-4), treatment);
        }
        double[] epanets = Indices("hours", library: "", "--hours", "0,3");
        Assert.That(epanets, Has.Length.EqualTo(2 * Realizations));
        Assert.That(Indices("hours", library, "--hours", "0,3"), Is.EqualTo(epanets).Within(1e-3));
    }

    /// <summary>With no library, a program runs on EPANET itself.</summary>
    private double[] Indices(string program, string library, params string[] flags)
    {
        string model = Places.Shared("networks/epanet/Net3.inp");
        string damage = Places.Shared("cases/damage/Net3.csv");
        string[] words = [Epanet.Tool(program), model, damage, "--first", Invariant($"{Realizations}"), .. flags];
        string printed = Execute(words, At(""), ("EPANET_LIB", library)).Succeeded().Output;
        return [.. ParseCsv(printed).Select(row => Number(row["si"]))];
    }
}
