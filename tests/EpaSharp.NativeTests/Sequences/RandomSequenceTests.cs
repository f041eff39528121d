namespace EpaSharp.NativeTests.Sequences;

/// <summary>Random sequences of calls, on our library and on EPANET 2.3.5, which gives every expected code and value.</summary>
internal sealed class RandomSequenceTests
{
    /// <summary>Such as 1000-2999, in place of the usual seeds.</summary>
    private const string SeedsVariable = "EPASHARP_SEEDS";
    private const string UsualSeeds = "0-14";
    private const int MostDifferences = 3;

    [Test]
    public void EveryCodeAndValueIsEpanets()
    {
        string range = Environment.GetEnvironmentVariable(SeedsVariable) is { Length: > 0 } own ? own : UsualSeeds;
        int[] ends = [.. range.Split('-').Select(end => int.Parse(end, CultureInfo.InvariantCulture))];
        int seeds = ends[^1] - ends[0] + 1;
        var tally = new Tally();

        string[] differences =
        [
            .. Enumerable
                .Range(ends[0], seeds)
                .Select(seed => Sequence.Play(seed, tally))
                .OfType<Finding>()
                .Take(MostDifferences)
                .Select(finding => finding.Describe()),
        ];

        TestContext.Out.WriteLine(tally);
        Assert.That(string.Join("\n\n", differences), Is.Empty, string.Join("\n\n", differences));
        Assert.That(tally.HydraulicSteps, Is.GreaterThan(25 * seeds));
        Assert.That(tally.QualitySteps, Is.GreaterThan(8 * seeds));
        Assert.That(tally.StepsASecondOff, Is.LessThan(tally.StepLengths / 200.0));
        Assert.That(tally.Edits, Is.GreaterThan(20 * seeds));
        Assert.That(tally.Refusals, Is.GreaterThan(5 * seeds));
        Assert.That(tally.Values, Is.GreaterThan(5000L * seeds));
    }
}
