using EpaSharp.Results;

namespace EpaSharp.NativeTests.Runs;

/// <summary>Comparisons with EPANET that several tests of runs make.</summary>
internal static class RunChecks
{
    private static readonly int[] NodeResults =
    [
        EN.DEMAND,
        EN.HEAD,
        EN.PRESSURE,
        EN.QUALITY,
        EN.TANKVOLUME,
        EN.DEMANDDEFICIT,
        EN.EMITTERFLOW,
        EN.LEAKAGEFLOW,
        EN.DEMANDFLOW,
        EN.FULLDEMAND,
    ];

    private static readonly int[] LinkResults =
    [
        EN.FLOW,
        EN.VELOCITY,
        EN.HEADLOSS,
        EN.STATUS,
        EN.SETTING,
        EN.ENERGY,
        EN.LINKQUAL,
        EN.PUMP_STATE,
        EN.PUMP_EFFIC,
        EN.LINK_LEAKAGE,
    ];

    /// <summary>Every computed value of every node and link, and the hydraulic clock.</summary>
    public static void CompareEveryResult(this Pair both)
    {
        foreach (int property in NodeResults)
            both.Call(Tolerance.Results, "getnodevalues", property);
        foreach (int property in LinkResults)
            both.Call(Tolerance.Results, "getlinkvalues", property);
        both.Ok("gettimeparam", EN.HTIME);
    }

    public static void CompareQuality(this Pair both)
    {
        both.Call(Tolerance.Results, "getnodevalues", EN.QUALITY);
        both.Call(Tolerance.Results, "getlinkvalues", EN.LINKQUAL);
    }

    /// <summary>Compares the periods and the epilog of the binary results, and gives ours.</summary>
    public static byte[] CompareResultsFiles(this Pair both, bool withEnergy = true)
    {
        both.Ok("gettimeparam", EN.PERIODS);
        byte[] ours = File.ReadAllBytes(both.Ours.PathOf(Toolkit.ResultsFile));
        byte[] theirs = File.ReadAllBytes(both.Epanet.PathOf(Toolkit.ResultsFile));
        const int CountBytes = 60;
        Assert.That(ours[..CountBytes], Is.EqualTo(theirs[..CountBytes]));
        CompareWords(ours, theirs, withEnergy ? LayoutOf(ours).EnergyStart : LayoutOf(ours).PeriodStart(0));
        Assert.That(ours[^12..], Is.EqualTo(theirs[^12..]));
        return ours;
    }

    public static ResultsLayout LayoutOf(byte[] results)
    {
        int Word(int index) => BitConverter.ToInt32(results, 4 * index);
        return new ResultsLayout(Word(2), Word(3), Word(4), Word(5));
    }

    /// <summary>Compares two files from some byte on, as floats.</summary>
    public static void CompareWords(byte[] ours, byte[] theirs, long start)
    {
        Assert.That(ours, Has.Length.EqualTo(theirs.Length));
        var tolerance = new Tolerance(2e-3, 1e-3);
        for (int at = (int)start; at + 4 <= ours.Length; at += 4)
        {
            float actual = BitConverter.ToSingle(ours, at);
            float expected = BitConverter.ToSingle(theirs, at);
            if (!tolerance.Admits(actual, expected))
                Assert.Fail($"At byte {at} of {ours.Length}: {actual}, where {expected} is expected.");
        }
    }
}
