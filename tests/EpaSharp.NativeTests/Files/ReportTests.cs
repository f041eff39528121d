using System.IO.Pipes;
using System.Runtime.InteropServices;

namespace EpaSharp.NativeTests.Files;

/// <summary>Expected reports and codes are EPANET's, from the same calls.</summary>
internal sealed unsafe class ReportTests
{
    [Test]
    public void ReportFollowsTheLinesThatWereSet([Values] Style style)
    {
        using var both = new Pair(Samples.Model("[REPORT]|LINKS ALL|STATUS FULL"), style);
        both.Refuses(106, "report");
        both.Ok("resetreport");
        both.Ok("setstatusreport", EN.NO_REPORT);
        both.Ok("solveH");
        both.Ok("solveQ");
        foreach (string line in new[] { "NODES A T ;two", "PRESSURE BELOW 20", "ELEVATION YES", "ENERGY YES" })
            both.Ok("setreport", line);
        both.Ok("writeline", "First the tank");
        both.Ok("report");
        both.Ok("setreport", "NODES NONE");
        both.Ok("setreport", "LINKS U");
        both.Ok("setreport", "FLOW PRECISION 1");
        both.Ok("report");

        string whileOpen = both.Ours.Read(Toolkit.ReportFile);
        both.Ok("close");
        Assert.That(whileOpen, Does.Contain("Energy Usage").And.Contain("Link Results at 2:00:00"));
        Assert.That(Samples.Body(whileOpen), Is.EqualTo(Samples.Body(both.Epanet.Read(Toolkit.ReportFile))));
    }

    [Test]
    public void FileTakesTheTablesFromTheMainReport()
    {
        using var both = new Pair(Samples.Model("[REPORT]|NODES ALL|ENERGY YES"));
        both.Ok("solveH");

        both.Ok("solveQ");
        foreach (var each in new[] { both.Ours, both.Epanet })
        {
            each.Ok("setreport", $"FILE {each.PathOf("absent/tables.txt")}");
            Assert.That(each.Call("report").Code, Is.EqualTo(303));
            each.Ok("setreport", $"FILE {each.PathOf("tables.txt")}");
            each.Ok("report");
        }
        Assert.That(both.Ours.Read(Toolkit.ReportFile), Does.Not.Contain("Node Results"));
        Assert.That(both.Ours.Read("tables.txt"), Does.Contain("Node Results"));
        Assert.That(
            Samples.Body(both.Ours.Read("tables.txt")),
            Is.EqualTo(Samples.Body(both.Epanet.Read("tables.txt")))
        );
    }

    [Test]
    public void WrongCommandsHaveEpanetsCodes([Values] Style style)
    {
        using var both = new Pair(style: style);
        both.Refuses(102, "writeline", "early");
        both.Refuses(102, "setreport", "NODES ALL");
        both.Refuses(102, "resetreport");
        both.Refuses(106, "report");
        both.Ok("setstatusreport", EN.FULL_REPORT);
        both.Ok("clearreport");
        both.Ok("copyreport", "none.rpt");
        both.Open("");
        foreach (
            string line in new[] { "", "NODES", "PAGE 256", "HEAD ABOVE", "COLOUR YES", new('x', 1024), "LINKS P3" }
        )
            both.Refuses(250, "setreport", line);
        Assert.That(both.Ours.LastError(), Does.StartWith("Error 250: invalid format: ").And.Contain("\"P3\""));
        both.Refuses(251, "setstatusreport", 3);
        both.Refuses(303, "copyreport", "absent/copy.rpt");
    }

    [Test]
    public void ReportIsCopiedAndCleared([Values] Style style)
    {
        using var both = new Pair(Samples.Model(), style);
        both.Ok("writeline", "before");
        both.Ok("copyreport", "first.rpt");
        both.Ok("clearreport");
        both.Ok("writeline", "after");
        both.Ok("copyreport", "second.rpt");
        Assert.That(Samples.Body(both.Ours.Read("first.rpt")), Is.EqualTo(Samples.Body(both.Epanet.Read("first.rpt"))));
        Assert.That(both.Ours.Read("second.rpt"), Does.StartWith("  Page 1").And.EndWith("*\n  \n  after"));
        Assert.That(both.Ours.Call("copyreport", Toolkit.ReportFile).Code, Is.EqualTo(301));
    }

    [Test]
    public void ReportOfARefusedModelCanBeCopied()
    {
        using var both = new Pair();
        both.Open("[PIPES]|P3 A X 1 1 1");
        both.Ok("copyreport", "copy.rpt");
        Assert.That(both.Ours.Read("copy.rpt"), Does.Contain("Error 203").And.Contain("Error 200"));
    }

    [Test]
    [Platform("Linux")]
    public void NullDeviceTakesEveryOutput()
    {
        using var ours = Toolkit.Ours();
        string model = ours.Write(Toolkit.ModelFile, Samples.Model("[REPORT]|NODES ALL"));
        Assert.That(ours.Call("runproject", model, "/dev/null", "/dev/null", null).Code, Is.Zero);
        ours.Ok("open", model, "/dev/null", "/dev/null");
        foreach (string step in new[] { "solveH", "solveQ", "report", "clearreport", "close" })
            Assert.That(ours.Call(step).Code, Is.Zero, step);
        Assert.That(File.ReadAllText("/dev/null"), Is.Empty);
    }

    [Test]
    [Platform("Linux")]
    public void LostLinesStopNoAnalysisAndFailTheReport()
    {
        // Once its reader is gone, a pipe refuses every write, as a full disk does.
        using var pipe = new AnonymousPipeServerStream(PipeDirection.Out);
        string report = Invariant($"/dev/fd/{pipe.SafePipeHandle.DangerousGetHandle()}");
        using var ours = Toolkit.Ours();
        string model = ours.Write(Toolkit.ModelFile, Samples.Model("[REPORT]|NODES ALL|STATUS FULL"));
        ours.Ok("open", model, report, "");
        pipe.DisposeLocalCopyOfClientHandle();
        ours.Ok("solveH");
        ours.Ok("solveQ");
        Assert.That(ours.Call("report").Code, Is.EqualTo(309));
        Assert.That(ours.Call("runproject", model, report, "", null).Code, Is.EqualTo(309));
    }

    [Test]
    public void CallbackGetsTheLinesInPlaceOfTheFile([Values] Style style)
    {
        var lines = new List<(nint Project, string Text)>();
        using var userData = new GCHandle<List<(nint, string)>>(lines);
        using var ours = Toolkit.Ours(style: style);
        ours.Ok("setreportcallbackuserdata", GCHandle<List<(nint, string)>>.ToIntPtr(userData));
        ours.Ok("setreportcallback", (nint)(delegate* unmanaged<nint, nint, byte*, void>)&Collect);
        try
        {
            ours.Open(Samples.Model("[REPORT]|STATUS YES"));
            ours.Ok("writeline", "Água");
            ours.Ok("solveH");
        }
        finally
        {
            ours.Ok("setreportcallback", (nint)0);
        }
        ours.Ok("writeline", "unheard");

        Assert.That(lines.Select(line => line.Text), Has.One.EqualTo("Água").And.Some.Contains("Balanced after"));
        Assert.That(ours.Read(Toolkit.ReportFile), Does.Not.Contain("Balanced").And.EndWith("unheard"));
        if (style == Style.Handle)
            Assert.That(lines.Select(line => line.Project), Is.All.EqualTo(ours.Handle));
    }

    [UnmanagedCallersOnly]
    private static void Collect(nint userData, nint project, byte* line) =>
        GCHandle<List<(nint, string)>>.FromIntPtr(userData).Target.Add((project, Marshal.PtrToStringUTF8((nint)line)));
}
