using EpaSharp.Studies.MonteCarlo;

namespace EpaSharp.Studies.Design;

/// <summary>
/// Chen, Li and Ye's model P1: the designs that no cheaper one matches in β. The search does not know the target, so a higher
/// target can never be answered with a cheaper design. The constants are tuning, and come from no source.
/// </summary>
internal sealed class LayoutSearch(
    CandidateNetwork candidates,
    LayoutDesigner designer,
    int threads,
    CancellationToken cancellation
)
{
    private const int MaxCandidatesTriedInFull = 13;
    private const int LayoutsPerBatch = 64;
    private const int FirstTrees = 16;

    /// <summary>The batches are this number over the links and the root of the steps, within bounds.</summary>
    private const double BatchWork = 2e4;
    private const double MinBatches = 10;
    private const double MaxBatches = 400;

    /// <summary>At finding a new layout near a known one.</summary>
    private const int MaxAttempts = 30;

    /// <summary>A design must keep its tanks filled. If none does, those stand that lack at most this many times the least.</summary>
    private const double TankShortfallSlack = 1.25;

    /// <summary>A sample orders designs otherwise than the first order does, so this many next-best curves are kept.</summary>
    private const int RivalCurves = 3;

    /// <summary>Keeps these random numbers apart from those of other work with the same seed.</summary>
    private const int RandomPurpose = 31;

    /// <summary>How many pipes a change adds and takes away. A swap is listed twice, to be twice as likely.</summary>
    private static readonly (int Added, int Removed)[] Changes =
    [
        (1, 0),
        (0, 1),
        (1, 1),
        (1, 1),
        (2, 0),
        (0, 2),
        (1, 2),
        (2, 2),
    ];

    private readonly HashSet<Layout> tried = [];

    /// <summary>By rising cost and β.</summary>
    private List<RatedLayout> curve = [];

    /// <summary>Designs just behind the curve. They play no part in the search.</summary>
    private List<RatedLayout> rivals = [];

    /// <summary>The curve and its rivals, by rising cost. A rival may be rated at one step alone.</summary>
    public List<RatedLayout> Shortlist => [.. curve.Concat(rivals).OrderBy(design => design.Cost)];

    public int Tried => tried.Count;

    public bool IsExhaustive => candidates.Count <= MaxCandidatesTriedInFull;

    /// <summary>Gives the curve, which is empty if no layout can be sized.</summary>
    public List<RatedLayout> Run(long seed, double effort, IProgress<StudyProgress>? progress)
    {
        if (IsExhaustive)
            TryEveryLayout(progress);
        else
            SearchNearCurve(new RandomStream(seed, 0, RandomPurpose), effort, progress);
        return curve;
    }

    private static T Pick<T>(IReadOnlyList<T> items, RandomStream random) =>
        items[(int)(random.Uniform() * items.Count)];

    private static List<RatedLayout> Unbeaten(IEnumerable<RatedLayout> designs)
    {
        var unbeaten = new List<RatedLayout>();
        foreach (var design in designs.OrderBy(design => design.Cost).ThenBy(design => -design.Beta))
        {
            if (unbeaten.Count == 0 || design.Beta > unbeaten[^1].Beta)
                unbeaten.Add(design);
        }
        return unbeaten;
    }

    private void TryEveryLayout(IProgress<StudyProgress>? progress)
    {
        int layoutCount = 1 << candidates.Count;
        foreach (int[] numbers in Enumerable.Range(0, layoutCount).Chunk(LayoutsPerBatch))
        {
            Try(Array.ConvertAll(numbers, number => Layout.Numbered(number, candidates.Count)));
            progress?.Report(new StudyProgress("layouts", (double)Tried / layoutCount));
        }
    }

    /// <summary>Starts from all the candidates and from trees, and changes the layouts on the curve a little at a time.</summary>
    private void SearchNearCurve(RandomStream random, double effort, IProgress<StudyProgress>? progress)
    {
        List<Layout> starts = [Layout.All(candidates.Count), candidates.ShortestTree(() => 1)];
        for (int tree = 1; tree < FirstTrees; tree++)
            starts.Add(candidates.ShortestTree(() => 1 + random.Uniform()));
        Try(starts);

        double affordable = BatchWork / candidates.Whole.Links.Length / Math.Sqrt(designer.Span.Steps);
        int batches = (int)Math.Ceiling(effort * Math.Clamp(affordable, MinBatches, MaxBatches));
        for (int batch = 0; batch < batches && curve.Count > 0; batch++)
        {
            var layouts = new Layout[LayoutsPerBatch];
            for (int i = 0; i < layouts.Length; i++)
                layouts[i] = NewLayoutNear(Pick(curve, random).Layout, random);
            Try(layouts);
            progress?.Report(new StudyProgress("layouts", (batch + 1.0) / batches));
        }
    }

    /// <summary>One that has not been tried, and that joins as many nodes. Gives the same layout if it finds none.</summary>
    private Layout NewLayoutNear(Layout layout, RandomStream random)
    {
        int reached = candidates.ReachedCount(layout);
        var byState = Enumerable.Range(0, candidates.Count).ToLookup(layout.Builds);
        int[] built = [.. byState[true]];
        int[] absent = [.. byState[false]];
        for (int attempt = 0; attempt < MaxAttempts; attempt++)
        {
            bool[] isBuilt = layout.ToArray();
            var (added, removed) = Pick(Changes, random);
            for (int i = 0; i < added && absent.Length > 0; i++)
                isBuilt[Pick(absent, random)] = true;
            for (int i = 0; i < removed && built.Length > 0; i++)
                isBuilt[Pick(built, random)] = false;
            var next = new Layout(isBuilt);

            // Every other attempt may lose a node, since a junction with no demand need not be served.
            int mayLose = attempt % 2;
            if (!tried.Contains(next) && candidates.ReachedCount(next) >= reached - mayLose)
                return next;
        }
        return layout;
    }

    /// <summary>Sizes and rates those that are new, and brings the curve up to date.</summary>
    private void Try(IReadOnlyList<Layout> layouts)
    {
        List<Layout> fresh = [.. layouts.Distinct().Where(layout => !tried.Contains(layout))];
        tried.UnionWith(fresh);
        List<RatedLayout> found = [.. curve, .. InParallel(fresh, designer.Designs).SelectMany(designs => designs)];

        // More steps can only lower a β, so a design that is beaten at one step needs no others.
        while (true)
        {
            double minTankShortfall = found.Select(design => design.TankShortfall).DefaultIfEmpty().Min();
            curve = Unbeaten(found.Where(design => design.TankShortfall <= TankShortfallSlack * minTankShortfall));
            var unconfirmed = curve.FindAll(design => !design.IsRatedAtEveryStep);
            if (unconfirmed.Count == 0)
            {
                KeepRivals(found.Except(curve), TankShortfallSlack * minTankShortfall);
                return;
            }
            found.RemoveAll(unconfirmed.Contains);
            found.AddRange(InParallel(unconfirmed, designer.RatedAtEveryStep).OfType<RatedLayout>());
        }
    }

    private void KeepRivals(IEnumerable<RatedLayout> beaten, double maxTankShortfall)
    {
        List<RatedLayout> left = [.. rivals.Concat(beaten).Where(design => design.TankShortfall <= maxTankShortfall)];
        rivals = [];
        for (int behind = 0; behind < RivalCurves; behind++)
        {
            var next = Unbeaten(left);
            rivals.AddRange(next);
            left.RemoveAll(next.Contains);
        }
    }

    /// <summary>The results are in the order of the items.</summary>
    private TResult[] InParallel<T, TResult>(List<T> items, Func<T, TResult> work)
    {
        var results = new TResult[items.Count];
        ParallelLoop.For(items.Count, threads, i => results[i] = work(items[i]), cancellation);
        return results;
    }
}
