using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Reliability;

namespace EpaSharp.Studies.Retrofit;

/// <summary>
/// The cheapest plan found whose β a sample confirms. First-order searches, each calibrated by a sample of the last
/// one's plan, come near; then pipes are added or dropped by the sample alone. The constants affect only how cheap a
/// plan is found.
/// </summary>
/// <param name="measure">The first-order β.</param>
/// <param name="costs">By pipe.</param>
/// <param name="target">The β, and the realizations to draw.</param>
/// <param name="progress">Told of the searches and the checks.</param>
internal sealed class SampledPlanSearch(
    BetaMeasure measure,
    double[] costs,
    BetaTarget target,
    IProgress<StudyProgress>? progress
)
{
    private const int MaxCandidatesTriedInFull = 6;
    private const int MaxCalibrations = 3;

    /// <summary>The dearest pipes that the plan is each tried without.</summary>
    private const int MaxDropsTried = 6;

    private readonly int[] candidates =
    [
        .. Enumerable.Range(0, costs.Length).Where(pipe => costs[pipe] > 0 && measure.Helps(pipe)),
    ];

    /// <summary>By the pipes of a plan, as text.</summary>
    private readonly Dictionary<string, BetaSample> samples = [];

    private BetaSample.Realizations realizations = target.ForSearch;

    public bool IsExhaustive => candidates.Length <= MaxCandidatesTriedInFull;

    /// <summary>The plan, and a sample of it that played no part in choosing it.</summary>
    public (List<int> Plan, BetaSample Check) Run()
    {
        var plan = IsExhaustive ? CheapestOfAllSets() : Trimmed(Calibrated());
        for (int attempt = 0; ; attempt++)
        {
            progress?.Report(new StudyProgress("checking", (double)attempt / BetaTarget.MaxChecks));
            bool isExpectedToPass = IsConfirmed(plan);
            var check = measure.Sample(plan, target.ForCheck(attempt));
            if (check.Confirms(target.Beta) || !isExpectedToPass || attempt == BetaTarget.MaxChecks - 1)
                return (plan, check);

            // The search's sample flattered the plan, so it goes on with the larger one of the check.
            realizations = target.ForCheck(attempt);
            samples.Clear();
            samples[KeyOf(plan)] = check;
            plan = IsExhaustive ? CheapestOfAllSets() : Extended(plan, SafeLevel(check));
        }
    }

    private static string KeyOf(IEnumerable<int> plan) => string.Join(' ', plan.Order());

    /// <summary>A plan that only just passed on one sample would fail on half of the next ones.</summary>
    private double SafeLevel(BetaSample check) => target.Beta + (check.Lowest.Mean - check.Lowest.Low);

    private BetaSample SampleOf(IReadOnlyCollection<int> plan)
    {
        string key = KeyOf(plan);
        if (!samples.TryGetValue(key, out var sample))
        {
            sample = measure.Sample(plan, realizations);
            samples[key] = sample;
        }
        return sample;
    }

    private bool IsConfirmed(IReadOnlyCollection<int> plan) => SampleOf(plan).Confirms(target.Beta);

    private double CostOf(IEnumerable<int> plan) => plan.Sum(pipe => costs[pipe]);

    private BetaMeasure CalibratedAt(List<int> plan) => measure.CalibratedBy(plan, SampleOf(plan));

    private List<int> BestFirst(IEnumerable<int> pipes, double[] gains) =>
        [.. pipes.OrderByDescending(pipe => gains[pipe] / costs[pipe])];

    /// <summary>Or, if the sample confirms none, the one with the highest β.</summary>
    private List<int> CheapestOfAllSets()
    {
        List<List<int>> sets = [];
        sets.Add([]);
        foreach (int pipe in BestFirst(candidates, measure.EstimatedGains([])))
            sets.AddRange(sets.ConvertAll(set => set.Append(pipe).ToList()));
        sets = [.. sets.OrderBy(CostOf)];
        return sets.Find(IsConfirmed) ?? sets.MaxBy(set => SampleOf(set).Lowest.Mean)!;
    }

    /// <summary>A plan that the sample confirms, or else the nearest.</summary>
    private List<int> Calibrated()
    {
        List<int> plan = [];
        if (IsConfirmed(plan))
            return plan;
        List<int> everything = [.. candidates];
        if (!IsConfirmed(everything))
        {
            // Beyond reach: the search finds the cheapest plan that does as well as any.
            return new PlanSearch(CalibratedAt(everything), costs, progress).ForTarget(SafeLevel(SampleOf(everything)));
        }
        List<List<int>> tried = [];
        for (int round = 0; round < MaxCalibrations; round++)
        {
            var next = new PlanSearch(CalibratedAt(plan), costs, progress).ForTarget(target.Beta);
            if (tried.Exists(earlier => KeyOf(earlier) == KeyOf(next)))
                break;
            plan = next;
            tried.Add(plan);
        }
        if (!IsConfirmed(plan))
            tried.Add(Extended(plan, target.Beta));
        return tried.Where(IsConfirmed).MinBy(CostOf)!;
    }

    /// <summary>With the fewest of the next best pipes that bring the interval's lower end to a level; or with all.</summary>
    private List<int> Extended(List<int> plan, double level)
    {
        double[] gains = CalibratedAt(plan).EstimatedGains(plan);
        List<int> order = [.. plan, .. BestFirst(candidates.Except(plan), gains)];
        int tooFew = plan.Count;
        int enough = Math.Min(order.Count, tooFew + 1);
        while (enough < order.Count && !SampleOf(order[..enough]).Confirms(level))
        {
            tooFew = enough;
            enough = Math.Min(order.Count, plan.Count + 2 * (enough - plan.Count));
        }
        return order[..FewestThatReach(order, tooFew, enough, level)];
    }

    /// <summary>Less what the sample does not need: the weakest pipes in one cut, and then the dearest one by one.</summary>
    private List<int> Trimmed(List<int> plan)
    {
        if (plan.Count == 0 || !IsConfirmed(plan))
            return plan;
        var order = BestFirst(plan, CalibratedAt(plan).EstimatedGains(plan));
        var needed = order[..FewestThatReach(order, tooFew: 0, enough: order.Count, target.Beta)];
        var kept = plan.FindAll(needed.Contains);
        foreach (int pipe in needed.OrderByDescending(pipe => costs[pipe]).Take(MaxDropsTried))
        {
            if (IsConfirmed(kept.FindAll(other => other != pipe)))
                kept.Remove(pipe);
        }
        return kept;
    }

    /// <summary>How many of the first pipes of an order reach a level, by halving.</summary>
    private int FewestThatReach(List<int> order, int tooFew, int enough, double level)
    {
        while (enough - tooFew > 1)
        {
            int middle = (tooFew + enough) / 2;
            if (SampleOf(order[..middle]).Confirms(level))
                enough = middle;
            else
                tooFew = middle;
        }
        return enough;
    }
}
