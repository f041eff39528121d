namespace EpaSharp.NativeTests.Files;

/// <summary>What we save is opened by EPANET.</summary>
internal sealed class SavingTests
{
    [Test]
    public void SavedChangesRunTheSameInEpanet([Values] Style style)
    {
        using var ours = Toolkit.Ours(Samples.Model(), style);
        ours.Ok("setlinkvalue", ours.Link("P2"), EN.DIAMETER, 90);
        ours.Ok("saveinpfile", "saved.inp");
        using var both = new Pair(ours.PathOf("saved.inp"));
        Assert.That(both.Ok("getlinkvalue", both.Link("P2"), EN.DIAMETER).Value, Is.EqualTo(90).Within(1e-9));
        Assert.That(both.CompareRun(), Is.EqualTo(3));
    }

    [Test]
    public void IncompleteModelIsSaved()
    {
        using var ours = Toolkit.Ours();
        ours.Ok("init", Toolkit.ReportFile, "", EN.GPM, EN.HW);
        ours.Ok("saveinpfile", "empty.inp");
        foreach (string id in new[] { "A", "B", "alone" })
            ours.Ok("addnode", id, EN.JUNCTION);
        ours.Ok("addnode", "T", EN.TANK);
        ours.Ok("addlink", "unrated", EN.PUMP, "A", "B");
        ours.Ok("addlink", "no-curve", EN.GPV, "A", "B");
        ours.Ok("addcurve", "C");
        ours.Ok("saveinpfile", "begun.inp");

        using var empty = new Pair(ours.PathOf("empty.inp"));
        Assert.That(empty.Ok("getcount", EN.NODECOUNT).Int, Is.Zero);
        using var begun = new Pair(ours.PathOf("begun.inp"));
        Assert.That(begun.Ok("getcount", EN.NODECOUNT).Int, Is.EqualTo(4));
        Assert.That(begun.Ok("getlinktype", begun.Link("no-curve")).Int, Is.EqualTo(EN.GPV));
        Assert.That(begun.Ok("getlinktype", begun.Link("unrated")).Int, Is.EqualTo(EN.PUMP));
    }

    [Test]
    public void ModelMayBeSavedOverItsOwnFile()
    {
        using var ours = Toolkit.Ours(Samples.Model());
        ours.Ok("setreport", "NODES B");
        ours.Ok("saveinpfile", Toolkit.ModelFile);
        Assert.That(ours.Read(Toolkit.ModelFile), Does.Match(@"NODES +B\n").And.EndWith("[END]\n"));
        Assert.That(Directory.GetFiles(ours.Folder, "*.partial"), Is.Empty);
    }

    /// <summary>WNTR 1.x reads a bare 12:30 as half past midnight.</summary>
    [Test]
    public void StartInTheHourOfNoonSaysSo()
    {
        using var ours = Toolkit.Ours(Samples.Model("[TIMES]|START CLOCKTIME 12:30"));
        ours.Ok("saveinpfile", "saved.inp");
        Assert.That(ours.Read("saved.inp"), Does.Contain("START CLOCKTIME 12:30:00 PM"));
        using var both = new Pair(ours.PathOf("saved.inp"));
        Assert.That(both.Ok("gettimeparam", EN.STARTTIME).Long, Is.EqualTo(45_000));
    }

    [Test]
    public void MissingFolderIsNotCreated()
    {
        using var both = new Pair(Samples.Model());
        both.Refuses(302, "saveinpfile", "absent/saved.inp");
        both.Refuses(302, "saveinpfile", "");
        Assert.That(Directory.GetDirectories(both.Ours.Folder), Is.Empty);
    }
}
