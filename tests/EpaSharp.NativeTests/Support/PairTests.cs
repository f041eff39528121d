namespace EpaSharp.NativeTests.Support;

internal sealed class PairTests
{
    [Test]
    public void ADifferenceInCodeOrValueIsNoticed()
    {
        var expected = new Reply(0, [1.0, "a", new[] { 2.0 }]);
        Reply[] others =
        [
            expected with
            {
                Code = 6,
            },
            new Reply(0, [1.001, "a", new[] { 2.0 }]),
            new Reply(0, [double.NaN, "a", new[] { 2.0 }]),
            new Reply(0, [1.0, "b", new[] { 2.0 }]),
            new Reply(0, [1.0, "a", new[] { 2.001 }]),
            new Reply(0, [1.0, "a", new[] { 2.0, 2.0 }]),
        ];
        Assert.That(Pair.Agree(expected, expected, Tolerance.Data));
        Assert.That(others.Where(other => Pair.Agree(other, expected, Tolerance.Data)), Is.Empty);
    }

    [Test]
    public void EveryKindOfArgumentReachesTheReference([Values] Style style)
    {
        using var epanet = Toolkit.Epanet(Places.Town(), style);
        double[] flows = [1.5, 2.5];
        double[] heads = [4, 3];
        epanet.Ok("addcurve", "new");
        int curve = epanet.Ok("getcurveindex", "new").Int;
        epanet.Ok("setcurve", curve, flows, heads, 2);
        epanet.Ok("settimeparam", EN.DURATION, 7200);
        epanet.Ok("setcoord", 1, 0.1, 0.2);
        epanet.Ok("setnodevalue", 1, EN.ELEVATION, 12.5);
        epanet.Ok("saveinpfile", "saved.inp");

        Assert.That(epanet.Ok("getcurve", curve).Outputs, Is.EqualTo(new object[] { "new", 2, flows, heads }));
        Assert.That(epanet.Ok("gettimeparam", EN.DURATION).Long, Is.EqualTo(7200));
        Assert.That(epanet.Ok("getcoord", 1).Value, Is.EqualTo(0.1));
        Assert.That(epanet.Ok("getnodevalues", EN.ELEVATION).Values[0], Is.EqualTo(12.5).Within(1e-9));
        Assert.That(epanet.Read("saved.inp"), Does.Contain("[JUNCTIONS]"));
    }

    [Test]
    public void BothLibrariesOpenAndCloseAModel()
    {
        using var both = new Pair(Places.Town());
        Assert.That(both.Call("close").Code, Is.Zero);
    }
}
