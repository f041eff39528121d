using System.Runtime.InteropServices;
using EpaSharp.Hydraulics;
using EpaSharp.Native.Exports;
using EpaSharp.Native.Projects;
using EpaSharp.Text;
using EpaSharp.Validation;

namespace EpaSharp.NativeTests.Exports;

internal sealed unsafe class BorderTests
{
    [ThreadStatic]
    private static Func<int> inCallback;

    [ThreadStatic]
    private static int? callbackCode;

    [Test]
    public void NoExceptionPassesForSuccessOrForAnother()
    {
        Assert.That(Border.CodeOf(new InputException("it has no number.")), Is.EqualTo(200));
        Assert.That(Border.CodeOf(new InputException([])), Is.EqualTo(200));
        Assert.That(
            Border.CodeOf(new InputException([new Problem("none"), new Problem("some") { EpanetCode = 224 }])),
            Is.EqualTo(224)
        );
        Assert.That(Border.CodeOf(new NoSolutionException("none")), Is.EqualTo(110));
        Assert.That(Border.CodeOf(new InsufficientMemoryException()), Is.EqualTo(101));
        Assert.That(Border.CodeOf(new ToolkitException(EpanetError.None)), Is.EqualTo(901));
        Assert.That(Border.Call(Handles.Single, _ => throw new InvalidOperationException("slip")), Is.EqualTo(901));
        Assert.That(LastError.Describe(901), Does.Contain("InvalidOperationException: slip"));
    }

    [Test]
    public void HandlesKeepTheirProjectsWhileOthersComeAndGo()
    {
        Parallel.For(0, 4, _ =>
        {
            nint[] handles = [.. Enumerable.Range(0, 300).Select(_ => Handles.Create())];
            var projects = Array.ConvertAll(handles, Handles.Find);
            for (int i = 0; i < 3000; i++)
                Handles.Remove(Handles.Create());
            Assert.That(projects.Distinct().Count(), Is.EqualTo(handles.Length));
            Assert.That(Array.ConvertAll(handles, Handles.Remove).SequenceEqual(projects));
            Assert.That(Array.ConvertAll(handles, Handles.Remove), Is.All.Null);
        });
        Assert.That(Handles.Remove(Handles.Single), Is.Null);
    }

    [Test]
    public void ProjectsOnDifferentThreadsGiveWhatEachGivesAlone()
    {
        static double[] Study(int variant)
        {
            using var toolkit = Toolkit.Ours(SmallModel.Text);
            List<double> results = [];
            for (int round = 0; round < 10; round++)
            {
                toolkit.Ok("setlinkvalue", 1, EN.DIAMETER, 100 + 10 * variant + round);
                toolkit.Ok("solveH");
                toolkit.Ok("solveQ");
                results.AddRange(toolkit.Ok("getnodevalues", EN.PRESSURE).Values);
                results.AddRange(toolkit.Ok("getnodevalues", EN.QUALITY).Values);
            }
            return [.. results];
        }
        double[][] alone = [.. Enumerable.Range(0, 4).Select(Study)];
        var together = Enumerable
            .Range(0, 4)
            .Select(variant => Task.Factory.StartNew(() => Study(variant), TaskCreationOptions.LongRunning))
            .ToList();
        Assert.That(together.Select(task => task.Result), Is.EqualTo(alone));
        Assert.That(alone[0], Is.Not.EqualTo(alone[1]));
    }

    [Test]
    public void CallThatLosesItsProjectToACallbackSaysSo(
        [Values("deleteproject", "close")] string ending,
        [Values("solveH", "solveQ", "report", "runproject")] string work
    )
    {
        using var toolkit = Toolkit.Ours(SmallModel.Text);
        toolkit.Ok("setreport", "STATUS FULL");
        toolkit.Ok("setreport", "NODES ALL");
        toolkit.Ok("solveH");
        toolkit.Ok("solveQ");
        inCallback = () => toolkit.Call(ending).Code;
        callbackCode = null;
        Reply reply;
        if (work == "runproject")
        {
            nint progress = (nint)(delegate* unmanaged<byte*, void>)&OnProgress;
            reply = toolkit.Call(work, Toolkit.ModelFile, Toolkit.ReportFile, Toolkit.ResultsFile, progress);
        }
        else
        {
            toolkit.Ok("setreportcallback", (nint)(delegate* unmanaged<nint, nint, byte*, void>)&OnLine);
            reply = toolkit.Call(work);
        }
        Assert.That(callbackCode, Is.Zero);
        Assert.That(reply.Code, Is.EqualTo(102));
        Assert.That(toolkit.Call("getcount", EN.NODECOUNT).Code, Is.EqualTo(102));
        Assert.That(toolkit.Call("deleteproject").Code, Is.EqualTo(ending == "close" ? 0 : -1));
    }

    [UnmanagedCallersOnly]
    private static void OnProgress(byte* message) => callbackCode ??= inCallback();

    [UnmanagedCallersOnly]
    private static void OnLine(nint data, nint project, byte* line) => callbackCode ??= inCallback();
}
