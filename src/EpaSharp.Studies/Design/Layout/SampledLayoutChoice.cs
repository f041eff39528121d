using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Reliability;

namespace EpaSharp.Studies.Design;

/// <summary>A design, and its sample for an earthquake at a second of the run.</summary>
internal sealed record SampledLayout(RatedLayout Design, BetaSample Sample, long Time);

/// <summary>Chooses among rated designs by samples of their leak areas, and checks the choice on fresh ones.</summary>
internal sealed class SampledLayoutChoice(
    LayoutDesigner designer,
    BetaTarget target,
    IProgress<StudyProgress>? progress,
    CancellationToken cancellation
)
{
    /// <summary>Most designs are clearly short of the target, which so few realizations show.</summary>
    private const int GlanceRealizations = 200;

    /// <summary>A design that is still in doubt gets a sample this many times larger.</summary>
    private const int Growth = 4;

    /// <summary>If no design reaches the target, so many of those that look best are compared on the whole sample.</summary>
    private const int NearestCompared = 4;

    /// <summary>The cheapest design that the samples confirm, or else the one with the highest sampled β.</summary>
    /// <param name="designs">By rising cost. At least one is rated at every step.</param>
    public SampledLayout Choose(List<RatedLayout> designs)
    {
        List<SampledLayout> passedOver = [];
        int checks = 0;
        foreach (var (place, design) in designs.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            progress?.Report(new StudyProgress("sampling", (double)place / designs.Count));
            if (Screen(design) is not { } screened)
                continue;
            if (!screened.Sample.Confirms(target.Beta))
            {
                passedOver.Add(screened);
                continue;
            }
            var fresh = Check(screened.Design, checks);
            checks++;
            if (fresh.Sample.Confirms(target.Beta) || checks == BetaTarget.MaxChecks)
                return fresh;
            passedOver.Add(screened);
        }
        var nearest = passedOver
            .OrderByDescending(each => each.Sample.Lowest.Low)
            .Select(each => AtEveryStep(each.Design))
            .OfType<RatedLayout>()
            .Take(NearestCompared)
            .OrderBy(design => design.Cost)
            .MaxBy(design => Sample(design, target.ForSearch).Sample.Lowest.Mean);
        return Check(nearest ?? designs.FindLast(design => design.IsRatedAtEveryStep)!, checks);
    }

    /// <summary>On realizations that no search and no earlier attempt has seen.</summary>
    public SampledLayout Check(RatedLayout design, int attempt = 0) => Sample(design, target.ForCheck(attempt));

    private RatedLayout? AtEveryStep(RatedLayout design) =>
        design.IsRatedAtEveryStep ? design : designer.RatedAtEveryStep(design);

    /// <summary>With a sample that grows until it rules the design out or is whole. Null if it has no solution.</summary>
    private SampledLayout? Screen(RatedLayout design)
    {
        var whole = target.ForSearch;
        for (long count = GlanceRealizations; count < whole.Count; count *= Growth)
        {
            var part = Sample(design, whole with { Count = (int)count });
            if (part.Sample.Lowest.High < target.Beta)
                return part;
        }
        return AtEveryStep(design) is { } rated ? Sample(rated, whole) : null;
    }

    /// <summary>At the step of the lowest first-order β or that of the least pressure, whichever samples worse.</summary>
    private SampledLayout Sample(RatedLayout design, BetaSample.Realizations realizations)
    {
        SampledLayout At(long time)
        {
            var leaks = designer.LeaksToSample(design.Model, time);
            var sample = new BetaSample(leaks, leaks.Areas, leaks.Customers, realizations, cancellation);
            return new SampledLayout(design, sample, time);
        }
        long[] times = [design.Time, design.LeastPressureTime];
        return times.Distinct().Select(At).MinBy(each => each.Sample.Lowest.Low)!;
    }
}
