using System.Text.RegularExpressions;

namespace EpaSharp.Tests.Docs;

/// <summary>Runs the examples of docs/python.md, and WNTR on the published library beside EPANET 2.3.5.</summary>
[Platform("Linux")]
internal sealed class PythonTests : ScratchTest
{
    [Test]
    public void WntrExampleGivesEpanetsLevel()
    {
        string printed = RunExample("WNTR", needsLibrary: true, then: "print(open('temp.rpt').read())");
        // EPANET 2.3.5 on the town.
        Assert.That(printed, Does.Contain("the tank holds 3.46 m"));
        Assert.That(printed, Does.Contain("E p a S h a r p"), "the report names the library that ran");
    }

    [Test]
    public void CtypesExampleGivesEpanetsPressures() =>
        // The same script on EPANET 2.3.5.
        Assert.That(
            RunExample("ctypes", needsLibrary: true).Split('\n', StringSplitOptions.RemoveEmptyEntries),
            Is.EqualTo(["100 mm gives 33.59 m", "150 mm gives 32.48 m", "400 mm gives 32.20 m"])
        );

    [Test]
    public void PandasExampleReadsTheStudy()
    {
        // The index is a mean over realizations, and also over nodes weighted by their demands.
        const string Means = """
            weighted = (nodes["serviceability"] * nodes["demand_l_s"]).sum() / nodes["demand_l_s"].sum()
            print(summary["mean_si"], realizations["si"].mean(), weighted)
            """;
        string printed = RunExample("An earthquake study with pandas", needsLibrary: false, then: Means);
        Assert.That(printed, Does.Contain("0 of 200 realizations failed"));
        double[] means = [.. printed.TrimEnd().Split('\n')[^1].Split(' ').Select(Number)];
        Assert.That(means[0], Is.GreaterThan(0).And.LessThan(1));
        Assert.That(means, Is.All.EqualTo(means[0]).Within(1e-6));
    }

    /// <summary>The tolerances are those of docs/epanet.md.</summary>
    [Test]
    public void WntrGivesEpanetsResultsOnNet3AndNet6()
    {
        string[] models = [Places.Shared("networks/epanet/Net3.inp"), Places.Shared("networks/epanet/Net6.inp")];
        string[] words = [Python(), Places.Fixture("wntr-agreement.py"), Library(), Epanet.Program, .. models];
        var rows = ParseCsv(Execute(words, At("")).Succeeded().Output);
        Assert.That(rows, Has.Count.EqualTo(2));
        foreach (var row in rows)
        {
            Assert.That(row["engine"], Is.EqualTo("EpaSharp"));
            Assert.That(Number(row["heads_off"]), Is.AtMost(0.001), row["model"]);
            Assert.That(Number(row["flows_off"]), Is.AtMost(0.001), row["model"]);
            Assert.That(Number(row["qualities_off"]), Is.AtMost(0.01), row["model"]);
        }
    }

    private static string Python() => Named("EPASHARP_PYTHON", "a Python with WNTR and pandas");

    private static string Library() => Named("EPASHARP_LIBRARY", "the published libepanet2.so");

    private static string Named(string variable, string what)
    {
        string path = Environment.GetEnvironmentVariable(variable);
        Places.Need(File.Exists(path), $"{what}, named by {variable}");
        return Path.GetFullPath(path);
    }

    /// <summary>Runs the block under a heading, in a folder that stands for a clone, and gives what it printed.</summary>
    private string RunExample(string heading, bool needsLibrary, string then = "")
    {
        string page = File.ReadAllText(Path.Combine(Places.Root, "docs", "python.md")).ReplaceLineEndings("\n");
        Assert.That(Regex.Count(page, "```python"), Is.EqualTo(3), "each example needs a test");
        string code = Regex.Match(page, $"(?s)## {heading}\n.*?```python\n(.*?)```").Groups[1].Value;
        File.WriteAllText(At("example.py"), code + then);
        Directory.CreateSymbolicLink(At("networks"), Path.Combine(Places.Root, "networks"));
        Directory.CreateDirectory(At("artifacts"));
        if (needsLibrary)
            Directory.CreateSymbolicLink(At("artifacts/native"), Path.GetDirectoryName(Library()));
        string programs = Directory.CreateDirectory(At("bin")).FullName;
        File.CreateSymbolicLink(Path.Combine(programs, "epasharp"), Places.Program);
        string path = programs + Path.PathSeparator + Environment.GetEnvironmentVariable("PATH");
        return Execute([Python(), "example.py"], At(""), ("PATH", path)).Succeeded().Output;
    }
}
