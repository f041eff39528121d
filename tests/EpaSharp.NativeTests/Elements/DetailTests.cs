namespace EpaSharp.NativeTests.Elements;

/// <summary>Demands, comments, tags and geometry, against EPANET.</summary>
internal sealed class DetailTests
{
    [Test]
    public void DemandsAreListedAsEpanetListsThem([Values] Style style)
    {
        using var both = new Pair(Sampler.Model(), style);
        int bare = both.Node("A");
        int tank = both.Node("T");
        both.Ok("adddemand", bare, 7, "day", "shops");
        Assert.That(both.Ok("getdemandindex", bare, "shops").Int, Is.EqualTo(2));
        both.Ok("getdemandindex", bare, "");
        both.Ok("setbasedemand", bare, 1, 3);
        both.Ok("setdemandpattern", bare, 1, 2);
        both.Ok("setdemandname", bare, 1, "yards");
        both.Ok("getdemandname", bare, 1);
        both.Ok("deletedemand", both.Node("D"), 1);
        both.Ok("setnodevalue", both.Node("D"), EN.BASEDEMAND, 5);
        both.Ok("deletedemand", both.Node("E"), 1);
        both.Ok("setjuncdata", both.Node("E"), 6, 4, null);
        both.Ok("adddemand", tank, 7, "", "");
        both.Ok("deletedemand", tank, 1);
        both.Refuses(205, "adddemand", tank, 7, "none", "");
        both.Refuses(253, "deletedemand", both.Node("D"), 1);
        both.Refuses(253, "getdemandindex", bare, null);
        both.Refuses(253, "getbasedemand", tank, 1);
        both.Refuses(203, "getdemandname", tank, 1);
        both.Refuses(205, "setdemandpattern", bare, 9, 3);
        both.Refuses(253, "setdemandname", bare, 0, "x");
        foreach (string id in new[] { "A", "D", "E" })
            both.CompareNode(both.Node(id));
        both.CompareRun();

        Assert.That(both.Ours.Call("deletedemand", bare, 0).Code, Is.EqualTo(253));
        using var reopened = both.Ours.Reopened();
        Assert.That(reopened.Ok("getdemandname", bare, 2).Text, Is.EqualTo("shops"));
    }

    [Test]
    public void CommentsAndTagsAreKept([Values] Style style)
    {
        using var both = new Pair(Sampler.Model(), style);
        both.Ok("getcomment", EN.TIMEPAT, 1);
        both.Ok("getcomment", EN.CURVE, 3);
        for (int kind = EN.NODE; kind <= EN.RULE; kind++)
        {
            both.Call("setcomment", kind, 2, $"comment {kind}");
            both.Call("settag", kind, 2, $"tag {kind}");
            both.Call("getcomment", kind, 2);
            both.Call("gettag", kind, 2);
            both.Refuses(251, "setcomment", kind, 99, "");
        }
        both.Ok("settag", EN.LINK, 1, null);
        both.Ok("gettag", EN.LINK, 1);

        using var reopened = both.Ours.Reopened();
        Assert.That(reopened.Ok("getcomment", EN.CURVE, 2).Text, Is.EqualTo("comment 3"));
        Assert.That(reopened.Ours.Ok("gettag", EN.NODE, 2).Text, Is.EqualTo("tag 0"));
    }

    [Test]
    public void LongTextsAreCutBetweenCharactersAndSurviveSaving()
    {
        using var ours = Toolkit.Ours(Sampler.Model());
        string words = string.Concat(Enumerable.Repeat("ab cd", 60));
        ours.Ok("setdemandname", 1, 1, new string('é', 40));
        ours.Ok("setcomment", EN.NODE, 1, "two\nlines");
        ours.Ok("settag", EN.NODE, 1, words);
        Assert.That(ours.Call("settag", EN.NODE, 1, ";x").Code, Is.EqualTo(250));

        ours.Ok("saveinpfile", "saved.inp");
        using var reopened = Toolkit.Ours(ours.Read("saved.inp"));
        Assert.That(reopened.Ok("getdemandindex", 1, new string('é', 15)).Int, Is.EqualTo(1));
        Assert.That(reopened.Ok("getcomment", EN.NODE, 1).Text, Is.EqualTo("two lines"));
        Assert.That(reopened.Ok("gettag", EN.NODE, 1).Text, Is.EqualTo(words[..EN.MAXMSG]));
    }

    [Test]
    public void CoordinatesAndVerticesAreKept([Values] Style style)
    {
        using var both = new Pair(Sampler.Model(), style);
        double[] x = [0.1, 0.2, 0.3];
        double[] y = [7, 8, 9];
        both.Ok("setcoord", 2, 0.1, 1e7);
        both.Ok("setcoord", 1, EN.MISSING, 3);
        both.Ok("setvertices", 2, x, y, 3);
        both.Ok("setvertex", 2, 3, -1, -2);
        both.Ok("setvertices", 1, x, y, 0);
        both.Refuses(254, "getcoord", 1);
        both.Refuses(255, "getvertex", 2, 4);
        both.Refuses(255, "setvertex", 1, 1, 0, 0);
        both.Ok("getcoord", 2);
        both.CompareLink(1);
        both.CompareLink(2);
    }

    [Test]
    public void AProjectThatIsNotOpenRefusesAsEpanetDoes()
    {
        using var both = new Pair();
        both.Refuses(102, "getcount", EN.NODECOUNT);
        both.Refuses(102, "addnode", "", 9);
        both.Refuses(102, "getnodeid", 1);
        both.Refuses(102, "setlinktype", 1, 99, 0);
        both.Refuses(203, "setnodeid", 1, "x");
        both.Refuses(204, "setlinkid", 1, "x");
        both.Refuses(204, "setlinknodes", 1, 1, 2);
        both.Refuses(251, "getcomment", EN.NODE, 1);
    }
}
