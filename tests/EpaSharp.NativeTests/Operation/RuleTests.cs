using static EpaSharp.NativeTests.Operation.OperatedModel;

namespace EpaSharp.NativeTests.Operation;

/// <summary>Rules, against EPANET.</summary>
internal sealed class RuleTests
{
    private const int And = 2;
    private const int Or = 3;

    [Test]
    public void RulesAreAddedChangedAndDeleted([Values] Style style)
    {
        using var both = new Pair(ModelText(), style);
        both.CompareRules();
        both.Ok(
            "addrule",
            "RULE new ; note\r\nIF SYSTEM CLOCKTIME >= 2:30 AM\r\n\r\nTHEN PIPE CF STATUS IS CLOSED\r\nPRIORITY 1"
        );
        both.Ok("setpremise", 1, 2, Or, EN.R_NODE, Tank, EN.R_DRAINTIME, EN.R_LT, 0, 5400);
        both.Ok("setpremise", 2, 3, And, EN.R_LINK, Prv, EN.R_STATUS, EN.R_NE, EN.R_IS_CLOSED, 0);
        both.Ok("setpremiseindex", 1, 4, 3);
        both.Ok("setpremisestatus", 1, 5, EN.R_IS_CLOSED);
        both.Ok("setpremisevalue", 2, 1, 9);
        both.Ok("setpremisevalue", 1, 1, 7000);
        both.Ok("setthenaction", 2, 1, Fcv, -1, 4);
        both.Ok("setelseaction", 1, 1, Gpv, EN.R_IS_CLOSED, EN.MISSING);
        both.Ok("setrulepriority", 2, 3.5);
        both.CompareRules();
        both.CompareRun();
        both.Ok("setruleenabled", 3, 0);
        both.Ok("deleterule", 1);
        both.CompareRules();
        both.ReopenOurs();
        both.CompareRun();
    }

    [TestCase("IF NODE X HEAD > 1\nTHEN PUMP P STATUS IS OPEN", 203)]
    [TestCase("IF LINK X FLOW > many\nTHEN PUMP P STATUS IS OPEN", 204)]
    [TestCase("IF NODE A HEAD > many\nTHEN PUMP X STATUS IS OPEN", 202)]
    [TestCase("IF NODE A FILLTIME > 1\nTHEN PUMP P STATUS IS OPEN", 250)]
    [TestCase("IF NODE A HEAD > 1\nTHEN PUMP P OPEN", 250)]
    [TestCase("IF NODE A HEAD > 1\nTHEN PUMP P SETTING IS -1", 202)]
    [TestCase("IF NODE A HEAD > 1\nTHEN PIPE CH STATUS IS OPEN", 207)]
    [TestCase("IF NODE A HEAD > 1\nTHEN VALVE GPV SETTING IS 2", 202)]
    [TestCase("THEN PUMP P STATUS IS OPEN", 221)]
    public void AWrongRuleIsNotAdded(string clauses, int code)
    {
        using var both = new Pair(ModelText());
        both.Refuses(code, "addrule", "RULE wrong\n" + clauses);
        Assert.That(both.Ok("getcount", EN.RULECOUNT).Int, Is.EqualTo(2));
    }

    [Test]
    public void WhatCouldNotRunIsRefusedAndChangesNothing()
    {
        using var both = new Pair(ModelText());
        both.Refuses(257, "getrule", 3);
        both.Refuses(257, "deleterule", 0);
        both.Refuses(241, "getruleenabled", 3);
        both.Refuses(258, "setpremisevalue", 1, 0, 1);
        var ours = both.Ours;
        Reply[] replies =
        [
            ours.Call("addrule", "IF NODE A HEAD > 1"),
            ours.Call("setpremiseindex", 1, 2, 99),
            ours.Call("setpremiseindex", 1, 3, 1),
            ours.Call("setpremisestatus", 1, 2, EN.R_IS_OPEN),
            ours.Call("setpremise", 1, 1, And, EN.R_LINK, Pump, EN.R_POWER, EN.R_GT, 0, 1),
            ours.Call("setpremisevalue", 1, 1, -5),
            ours.Call("setthenaction", 1, 1, 0, EN.R_IS_OPEN, EN.MISSING),
            ours.Call("setthenaction", 1, 1, CheckValve, EN.R_IS_OPEN, EN.MISSING),
            ours.Call("setthenaction", 1, 1, Pump, -1, -2),
        ];
        int[] codes = [221, 203, 251, 251, 251, 251, 204, 207, 202];
        Assert.That(replies.Select(reply => reply.Code), Is.EqualTo(codes));
        both.CompareRules();
    }

    /// <summary>EPANET gets the forms that it evaluates as they are meant.</summary>
    [Test]
    public void WordsForRelationsAndFillersInActionsMeanWhatTheySay()
    {
        using var both = new Pair(ModelText());
        both.Ours.Ok("setpremise", 2, 1, Or, EN.R_NODE, Tank, EN.R_LEVEL, EN.R_BELOW, 0, 3);
        both.Epanet.Ok("setpremise", 2, 1, And, EN.R_NODE, Tank, EN.R_LEVEL, EN.R_LT, 0, 3);
        both.Ours.Ok("setthenaction", 1, 1, Pump, EN.R_IS_OPEN, 0);
        both.Epanet.Ok("setthenaction", 1, 1, Pump, EN.R_IS_OPEN, EN.MISSING);
        both.CompareRules();
    }

    [Test]
    public void ChangesActBetweenSteps([Values("GPM", "LPS")] string units)
    {
        using var both = new Pair(ModelText(units));
        both.CompareRunAround(() =>
        {
            both.Ok("addrule", "RULE late\nIF SYSTEM TIME > 2.5\nTHEN PIPE CF STATUS IS CLOSED");
            both.Ok("setthenaction", 1, 1, Prv, -1, 14);
            both.Ok("deleterule", 2);
        });
    }
}
