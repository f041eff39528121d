using EpaSharp.Studies.MonteCarlo;

namespace EpaSharp.Studies.Quake;

/// <summary>A realization that is solved again.</summary>
/// <param name="Place">Among the study's realizations.</param>
/// <param name="StandsFor">By hour: how many of them it stands for, which is 1 over its chance of being chosen.</param>
internal sealed record SampledRealization(int Place, double[] StandsFor);

/// <summary>Chooses the realizations that are solved again, each with a chance that follows its loss.</summary>
internal sealed class LossSample
{
    private readonly double[][] losses;

    /// <summary>By place: what its chance is in proportion to.</summary>
    private readonly double[] sizes;

    /// <summary>The places that can be chosen, the largest size first.</summary>
    private readonly int[] candidates;

    /// <param name="losses">By hour and then by place; 0 where a realization has none, or has failed.</param>
    /// <param name="evenPart">The part of the sample that is spread evenly, so that small losses are seen too.</param>
    /// <param name="includesLossless">Whether that part reaches the realizations with no loss.</param>
    public LossSample(double[][] losses, double evenPart, bool includesLossless = false)
    {
        this.losses = losses;
        sizes = new double[losses[0].Length];
        // Every hour has the same say, however little is lost in it.
        foreach (double[] ofHour in losses)
        {
            double total = ofHour.Sum();
            for (int place = 0; place < sizes.Length && total > 0; place++)
                sizes[place] += ofHour[place] / total;
        }
        var places = Enumerable.Range(0, sizes.Length).Where(place => includesLossless || sizes[place] > 0);
        candidates = [.. places.OrderByDescending(place => sizes[place])];
        double even = evenPart * Math.Max(1, sizes.Sum()) / candidates.Length;
        foreach (int place in candidates)
            sizes[place] = (1 - evenPart) * sizes[place] + even;
    }

    /// <summary>So many, or all if there are no more. An hour whose losses they all miss gets one more, for itself alone.</summary>
    public List<SampledRealization> Choose(int count, RandomStream random)
    {
        var chosen = ChooseSystematically(Math.Min(count, candidates.Length), random.Uniform());
        foreach (var (hour, ofHour) in losses.Index())
        {
            bool isSeen = chosen.Exists(each => each.StandsFor[hour] * ofHour[each.Place] > 0);
            if (!isSeen && ofHour.Any(loss => loss > 0))
                chosen.Add(ChooseOneFor(hour, random.Uniform()));
        }
        return chosen;
    }

    /// <summary>
    /// Those too large to miss are all taken. The rest are laid end to end by size, and taken at even steps from a random start,
    /// which spreads them over mild and severe losses.
    /// </summary>
    private List<SampledRealization> ChooseSystematically(int count, double start)
    {
        List<SampledRealization> chosen = [];
        void Take(int place, double standsFor) =>
            chosen.Add(new SampledRealization(place, [.. losses.Select(_ => standsFor)]));
        double sizeLeft = candidates.Sum(place => sizes[place]);
        int next = 0;
        while (next < count && (count == candidates.Length || (count - next) * sizes[candidates[next]] >= sizeLeft))
        {
            Take(candidates[next], standsFor: 1);
            sizeLeft -= sizes[candidates[next]];
            next++;
        }
        if (next == count)
            return chosen;
        double step = sizeLeft / (count - next);
        double untilNext = start * step;
        foreach (int place in candidates.Skip(next))
        {
            untilNext -= sizes[place];
            if (untilNext >= 0)
                continue;
            Take(place, standsFor: step / sizes[place]);
            untilNext += step;
        }
        return chosen;
    }

    private SampledRealization ChooseOneFor(int hour, double uniform)
    {
        double[] ofHour = losses[hour];
        double total = ofHour.Sum();
        double untilChosen = uniform * total;
        int chosen = 0;
        for (int place = 0; place < ofHour.Length && untilChosen >= 0; place++)
        {
            untilChosen -= ofHour[place];
            if (ofHour[place] > 0)
                chosen = place;
        }
        double[] standsFor = new double[losses.Length];
        standsFor[hour] = total / ofHour[chosen];
        return new SampledRealization(chosen, standsFor);
    }
}
