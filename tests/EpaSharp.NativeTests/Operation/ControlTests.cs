using static EpaSharp.NativeTests.Operation.OperatedModel;

namespace EpaSharp.NativeTests.Operation;

/// <summary>Simple controls, against EPANET.</summary>
internal sealed class ControlTests
{
    [Test]
    public void EverySettingOnEveryKindOfLinkReadsBack([Values] Style style)
    {
        using var both = new Pair(ModelText(), style);
        foreach (int link in new[] { 0, Bypass, CheckValve, Pump, Prv, Fcv, Gpv, 13 })
        {
            foreach (double setting in new[] { EN.SET_OPEN, EN.SET_CLOSED, 0, 1, 0.75, -1 })
                both.Call("addcontrol", link % 4, link, setting, Tank, 7.5);
        }
        both.Refuses(251, "addcontrol", 4, Pump, 1, 0, 0);
        both.Refuses(203, "addcontrol", EN.LOWLEVEL, Pump, 1, 0, 0);
        both.Refuses(202, "setcontrol", 1, EN.TIMER, Pump, 1, 0, -1);
        both.Refuses(241, "setcontrol", 0, EN.TIMER, Pump, 1, 0, 1);
        both.Refuses(241, "getcontrol", 99);
        both.Refuses(241, "deletecontrol", 99);
        both.Refuses(202, "setcontrolenabled", 1, 2);
        both.Ok("setcontrolenabled", 1, 0);
        both.Ok("setcontrol", 6, EN.HILEVEL, Prv, 22, 3, 40);
        both.Ok("deletecontrol", 2);
        both.CompareControls();
        both.ReopenOurs();
        both.CompareControls();
    }

    [Test]
    public void AControlWithoutALinkKeepsItsPlaceAndDoesNothing()
    {
        using var both = new Pair(ModelText());
        foreach (int index in new[] { 1, 2, 3, 5 })
            both.Ok("setcontrol", index, 0, 0, 0, 0, 0);
        both.Ok("getlinkvalues", EN.LINK_INCONTROL);
        both.CompareControls();
        // EPANET still ends a step where such a control would have acted, unless it is disabled.
        foreach (int index in new[] { 1, 2, 3, 5 })
            both.Epanet.Ok("setcontrolenabled", index, 0);
        both.CompareRun();
        both.ReopenOurs();
        Assert.That(both.Ours.Ok("getcount", EN.CONTROLCOUNT).Int, Is.EqualTo(2));
        both.CompareRun();
    }

    [Test]
    public void ChangesActBetweenSteps([Values("GPM", "LPS")] string units)
    {
        using var both = new Pair(ModelText(units));
        both.CompareRunAround(() =>
        {
            both.Ok("addcontrol", EN.TIMEOFDAY, Fcv, 2, 0, 10_000);
            both.Ok("addcontrol", EN.TIMEOFDAY, Prv, 12, 0, 86_400 + 11_000);
            both.Ok("addcontrol", EN.HILEVEL, 6, EN.SET_CLOSED, 2, 5);
            both.Ok("setcontrol", 2, EN.TIMER, Prv, 15, 0, 9000);
            both.Ok("setcontrolenabled", 3, 0);
            both.Ok("deletecontrol", 1);
        });
    }
}
