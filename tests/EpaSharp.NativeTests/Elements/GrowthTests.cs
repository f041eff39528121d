using EpaSharp.Model;
using EpaSharp.Native.Elements;
using EpaSharp.Native.Projects;
using EpaSharp.Simulating;

namespace EpaSharp.NativeTests.Elements;

/// <summary>Edits by the thousand cost the same each. Allocated bytes show a list that is copied or an index that is built anew.</summary>
internal sealed class GrowthTests
{
    [Test]
    public void BuildingAndRenamingAreLinear()
    {
        long small = BytesToBuildAndRename(groups: 500);
        long large = BytesToBuildAndRename(groups: 4000);
        Assert.That((double)large / small, Is.InRange(6, 11));
    }

    [Test]
    public void AValveIsCheckedAgainstOneOfEachKindAtItsNode()
    {
        var editor = new NetworkEditor(new Network());
        for (int i = 0; i < 100; i++)
            editor.Links.Add(new Valve($"v{i}", "hub", $"j{i}", ValveType.Prv, 10, 0));
        Assert.That(editor.Uses.SampleValvesAt("hub", exceptLink: "v0").Count(), Is.EqualTo(1));
    }

    /// <summary>Each group is a junction behind a PRV from one hub, with a tank, a pipe, a control, a rule and a place in the report.</summary>
    private static long BytesToBuildAndRename(int groups)
    {
        long start = GC.GetAllocatedBytesForCurrentThread();
        var project = new Project();
        project.Open(new Network());
        var editor = project.Editor;
        NodeList.Add(project, "hub", NodeKind.Junction);
        for (int i = 0; i < groups; i++)
        {
            int tank = NodeList.Add(project, $"t{i}", NodeKind.Tank);
            NodeValues.Set(project, tank, (NodeProperty)EN.MAXLEVEL, 9);
            NodeValues.Set(project, tank, (NodeProperty)EN.TANKLEVEL, 3);
            NodeValues.Get(project, tank, (NodeProperty)EN.MAXVOLUME);
            int junction = NodeList.Add(project, $"j{i}", NodeKind.Junction);
            Demands.SetJunctionData(project, junction, elevation: 1, baseFlow: 1, pattern: "");
            LinkList.Add(project, $"v{i}", EN.PRV, "hub", $"j{i}");
            LinkList.Add(project, $"p{i}", EN.PIPE, $"j{i}", $"t{i}");
            var action = new LinkAction($"p{i}", LinkStatus.Closed);
            editor.Controls.Add(new LevelControl(action, $"t{i}", IsAbove: true, 8));
            editor.Rules.Add(
                new Rule($"{i}", [Premise.OnNode($"j{i}", RuleVariable.Head, Relation.Above, 9)], [action])
            );
        }
        var tanks = new ReportSelection(ReportScope.Selected, [.. Enumerable.Range(0, groups).Select(i => $"t{i}")]);
        editor.Report = editor.Report with { Nodes = tanks };
        for (int node = 1; node <= editor.Nodes.Count; node++)
            NodeList.Rename(project, node, $"node{node}");
        for (int link = 1; link <= editor.Links.Count; link++)
            LinkList.Rename(project, link, $"link{link}");
        long bytes = GC.GetAllocatedBytesForCurrentThread() - start;

        Assert.That(project.Session.Compilations, Is.Zero);
        Assert.That(() => Validation.NetworkValidator.Require(editor.Snapshot()), Throws.Nothing);
        return bytes;
    }

    [Test]
    public void ASessionRemovesNodesAndLinksWithWhatNamesThem()
    {
        using var folder = Toolkit.Ours();
        var model = Inp.InpFile.Read(folder.Write("model.inp", Sampler.Model()));
        var tracing = model.Quality with { Mode = QualityMode.Trace, TraceNode = "R" };
        var session = new Session(model with { Quality = tracing });
        session.Solve();
        session.RemoveNode("T");
        session.RemoveLink("FG");
        session.Solve();

        Assert.That(model.Links.Except(session.Network.Links).Select(link => link.Id), Is.EquivalentTo(["CT", "FG"]));
        Assert.That(session.Network.Controls, Has.Length.EqualTo(2));
        Assert.That(session.Network.Rules, Is.Empty);
        Assert.That(() => session.RemoveNode("R"), Throws.InvalidOperationException);
        Assert.That(() => session.RemoveLink("FG"), Throws.TypeOf<KeyNotFoundException>());
    }
}
