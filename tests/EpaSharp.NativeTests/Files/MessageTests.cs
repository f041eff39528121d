namespace EpaSharp.NativeTests.Files;

internal sealed class MessageTests
{
    [Test]
    public void VersionAndEveryTextAreEpanets([Values] Style style)
    {
        using var both = new Pair(Samples.Model(), style);
        Assert.That(both.Ok("getversion").Int, Is.EqualTo(20305));
        both.Refuses(250, "setreport", "NODES X");
        for (int code = -1; code <= 310; code++)
            both.Ok("geterror", code, EN.MAXMSG);
        Assert.That(both.Ok("geterror", 203, 10).Text, Is.EqualTo("Error 203"));
    }

    [Test]
    public void TextEndsWithinItsBuffer()
    {
        using var ours = Toolkit.Ours();
        Assert.That(ours.Ok("geterror", 6, 8).Text, Is.EqualTo("WARNING"));
        var refused = ours.Call("geterror", 6, 0);
        Assert.That((refused.Code, refused[0]), Is.EqualTo((251, (object)Reply.UntouchedText)));
    }

    [Test]
    public void CauseBelongsToItsThreadAndOutlastsCallsThatSucceed()
    {
        using var ours = Toolkit.Ours(Samples.Model());
        ours.Call("setstatusreport", 7);
        string elsewhere = null;
        var other = new Thread(() => elsewhere = ours.LastError());
        other.Start();
        other.Join();
        ours.Ok("setstatusreport", EN.NO_REPORT);
        Assert.That(elsewhere, Is.EqualTo("Error 0: ok"));
        Assert.That(ours.LastError(), Does.StartWith("Error 251: invalid parameter code: ").And.Contain("is 7"));
    }
}
