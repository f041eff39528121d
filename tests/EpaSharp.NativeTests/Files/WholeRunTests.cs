using System.Runtime.InteropServices;

namespace EpaSharp.NativeTests.Files;

/// <summary>EN_runproject beside EPANET's.</summary>
internal sealed unsafe class WholeRunTests
{
    [ThreadStatic]
    private static List<string> shown;

    [Test]
    public void ReportAndResultsAreEpanets([Values] Style style)
    {
        using var both = new Pair(style: style);
        Assert.That(Run(both, "[REPORT]|NODES ALL|LINKS ALL|ENERGY YES"), Is.Zero);
        Assert.That(both.Ours.Read(Toolkit.ReportFile), Does.Contain("Link Results at 2:00:00"));
        Assert.That(
            Samples.Body(both.Ours.Read(Toolkit.ReportFile)),
            Is.EqualTo(Samples.Body(both.Epanet.Read(Toolkit.ReportFile)))
        );
        Assert.That(Ending(both.Ours), Is.EqualTo(Ending(both.Epanet)));
        both.Refuses(102, "getcount", EN.NODECOUNT);
    }

    [TestCase("[DEMANDS]|B 900", 4)]
    [TestCase("[JUNCTIONS]|C 99 1|[PIPES]|P3 B C 10 100 100", 6)]
    [TestCase("[OPTIONS]|TRIALS 1|UNBALANCED CONTINUE", 1)]
    [TestCase("[OPTIONS]|TRIALS 1|UNBALANCED STOP", 1)]
    public void WarningIsReturnedWithTheResultsUpToAnyHalt(string trouble, int warning)
    {
        using var both = new Pair();
        Assert.That(Run(both, trouble + "|[REPORT]|NODES ALL"), Is.EqualTo(warning));
        Assert.That(Ending(both.Ours), Is.EqualTo(Ending(both.Epanet)));
    }

    [Test]
    public void FailuresHaveEpanetsCodes()
    {
        using var both = new Pair();
        Assert.That(Run(both, "[PIPES]|P3 A X 1 1 1"), Is.EqualTo(200));
        Assert.That(Run(both, "[REPORT]|FILE /absent/tables.txt"), Is.EqualTo(303));
        both.Write(Toolkit.ModelFile, Samples.Model());
        both.Refuses(302, "runproject", "absent.inp", Toolkit.ReportFile, "", null);
        both.Refuses(303, "runproject", Toolkit.ModelFile, "absent/a.rpt", "", null);
        both.Refuses(304, "runproject", Toolkit.ModelFile, Toolkit.ReportFile, "absent/a.out", null);
        Assert.That(both.Ours.Read(Toolkit.ReportFile), Does.Contain("Error 304").And.Contain("does not exist"));
    }

    /// <summary>The texts are those that EPANET's runepanet shows.</summary>
    [Test]
    public void ProgressIsShownOnTheCallingThread()
    {
        shown = [];
        using var ours = Toolkit.Ours();
        string model = ours.Write(Toolkit.ModelFile, Samples.Model());
        ours.Ok("runproject", model, Toolkit.ReportFile, "", (nint)(delegate* unmanaged<byte*, void>)&Show);
        ours.Open(model);
        ours.Ok("solveH");
        string[] expected =
        [
            "    Computing hydraulics at hour 0:00:00          ",
            "    Computing hydraulics at hour 1:00:00          ",
            "    Computing hydraulics at hour 2:00:00          ",
            "    Writing output report ...                     ",
        ];
        Assert.That(shown, Is.EqualTo(expected));
    }

    private static int Run(Pair both, string additions)
    {
        string model = both.Write(Toolkit.ModelFile, Samples.Model(additions));
        return both.Call("runproject", model, Toolkit.ReportFile, Toolkit.ResultsFile, null).Code;
    }

    /// <summary>The length of the binary results, their count of periods, their warning and their magic number.</summary>
    private static int[] Ending(Toolkit toolkit)
    {
        byte[] bytes = File.ReadAllBytes(toolkit.PathOf(Toolkit.ResultsFile));
        return [bytes.Length, .. MemoryMarshal.Cast<byte, int>(bytes.AsSpan(^12))];
    }

    [UnmanagedCallersOnly]
    private static void Show(byte* message) => shown.Add(Marshal.PtrToStringUTF8((nint)message));
}
