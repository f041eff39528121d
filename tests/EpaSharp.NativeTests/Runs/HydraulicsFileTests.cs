using EpaSharp.Results;

namespace EpaSharp.NativeTests.Runs;

/// <summary>Expected values are those of EPANET 2.3.5, given the same calls and files.</summary>
internal sealed class HydraulicsFileTests
{
    private const string Saved = "saved.hyd";
    private const string OtherValves = "[JUNCTIONS]\nG 0 1\n[VALVES]\nX B G 100 GPV eff 0\n[STATUS]\nW OPEN";

    [TestCase("", Style.Handle)]
    [TestCase(OtherValves, Style.Twin)]
    public void EachLibraryUsesTheOthersFile(string more, Style style)
    {
        using var both = new Pair(RunModels.Village(more), style);
        both.Ok("solveH");
        both.Ok("savehydfile", Saved);
        byte[] ours = File.ReadAllBytes(both.Ours.PathOf(Saved));
        byte[] theirs = File.ReadAllBytes(both.Epanet.PathOf(Saved));
        Assert.That(ours[..HydraulicsLayout.HeaderBytes], Is.EqualTo(theirs[..HydraulicsLayout.HeaderBytes]));
        Assert.That(ours[^1], Is.EqualTo(theirs[^1]));
        RunChecks.CompareWords(ours, theirs, 0);

        File.WriteAllBytes(both.Ours.PathOf("other.hyd"), theirs);
        File.WriteAllBytes(both.Epanet.PathOf("other.hyd"), ours);
        both.Ok("usehydfile", "other.hyd");
        both.Ok("solveQ");
        both.CompareEveryResult();
        // EPANET still has the energy of its own run, and ours is metered from the file.
        both.CompareResultsFiles();
        both.Refuses(107, "solveH");
    }

    [Test]
    public void TheModelsOptionSavesAndUses()
    {
        using var both = new Pair();
        void Open(string option)
        {
            foreach (var toolkit in new[] { both.Ours, both.Epanet })
                Assert.That(
                    toolkit.Open(RunModels.Village($"HYDRAULICS {option} {toolkit.PathOf(Saved)}")).Code,
                    Is.Zero
                );
        }
        Open("SAVE");
        both.Ok("solveH");
        both.Ok("close");
        Open("USE");
        both.Ok("solveQ");
        both.CompareResultsFiles(withEnergy: false);
        both.Refuses(107, "openH");
        both.Ok("close");

        both.Write(Saved, "This is no hydraulics file, though it is long enough.");
        Open("USE");
        both.Ok("solveH");
        both.Ok("close");
        Assert.That(both.Ours.Read(Toolkit.ReportFile), Does.Contain("Error 306").And.Contain("will be solved"));
    }

    [Test]
    public void BadFilesGetTheirCodes()
    {
        using var both = new Pair(RunModels.Village());
        both.Ok("solveH");
        both.Refuses(305, "savehydfile", "no/such/folder.hyd");
        both.Ok("savehydfile", Saved);
        both.Refuses(305, "usehydfile", "absent.hyd");
        both.Refuses(104, "solveQ");
        both.Refuses(306, "usehydfile", Toolkit.ModelFile);
        both.Ok("settimeparam", EN.DURATION, 3600);
        both.Refuses(306, "usehydfile", Saved);
        both.Ok("settimeparam", EN.DURATION, 6 * 3600);
        foreach (var toolkit in new[] { both.Ours, both.Epanet })
            File.WriteAllBytes(toolkit.PathOf("cut.hyd"), File.ReadAllBytes(toolkit.PathOf(Saved))[..500]);
        both.Ok("usehydfile", "cut.hyd");
        both.Refuses(307, "solveQ");
        Assert.That(
            both.Ours.Read(Toolkit.ReportFile),
            Does.Contain("its duration is 6:00:00, and the model's is 1:00:00").And.Contain("cut short")
        );
    }

    [Test]
    public void TheProjectsOwnFilesAreNotOverwritten()
    {
        using var ours = Toolkit.Ours(RunModels.Village());
        ours.Ok("solveH");
        foreach (string file in new[] { Toolkit.ModelFile, Toolkit.ReportFile, Toolkit.ResultsFile })
            Assert.That(ours.Call("savehydfile", file).Code, Is.EqualTo(301));
        Assert.That(ours.Read(Toolkit.ModelFile), Is.EqualTo(RunModels.Village()));
    }
}
