using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Text;

namespace EpaSharp.Studies.Retrofit;

/// <summary>Under any measure: ranks the candidates, has a plan searched for, and checks it on fresh realizations.</summary>
/// <param name="measure">What a plan is judged by.</param>
/// <param name="inventory">The pipes.</param>
/// <param name="candidates">What a plan can buy.</param>
/// <param name="benefitOf">By candidate.</param>
internal sealed class Planner(
    PlanMeasure measure,
    PipeInventory inventory,
    Candidate[] candidates,
    Func<int, Estimate> benefitOf
)
{
    private const int CurvePoints = 6;

    private readonly double[] costs = Array.ConvertAll(candidates, candidate => candidate.Cost);

    /// <summary>The plan for the target, where a search by samples has found it already.</summary>
    public List<int>? SampledPlan { get; init; }

    public ImmutableArray<RankedCandidate> Ranking()
    {
        var priced = Enumerable.Range(0, costs.Length).Where(candidate => costs[candidate] > 0);
        return [.. priced.Select(Ranked).OrderByDescending(each => each.BenefitPerCost)];
    }

    /// <summary>Null if the settings have neither a budget nor a target.</summary>
    public RetrofitPlan? Plan(RetrofitSettings settings, List<string> warnings, IProgress<StudyProgress>? progress)
    {
        var search = new PlanSearch(measure, costs, progress);
        List<int> plan;
        if (settings.TargetBeta is { } target)
            plan = SampledPlan ?? search.ForTarget(target);
        else if (settings.Budget is { } budget)
            plan = search.ForBudget(budget);
        else
            return null;
        if (!search.HasCandidates && !settings.WeighsFacilities)
            warnings.Add(
                "strengthening lowers the repair rate of no pipe. A new material does so only through a repair model; "
                    + "otherwise give `repair_factor`."
            );

        var curve = CheckCurve(plan, progress);
        int failed = curve[^1].Failed;
        if (failed > 0)
            warnings.Add(
                $"in the check, {Numbers.Count(failed, "realization")} had no solution, and no part in the gain."
            );
        var gains = measure.GainsOfSteps(plan, progress);
        return new RetrofitPlan
        {
            Steps = [.. plan.Select((candidate, step) => Ranked(candidate) with { Gain = gains[step] })],
            MeasureAfter = measure.Of(plan).Value,
            IsExhaustive = search.IsExhaustive,
            Curve = curve,
            Pipes = InventoryWith(
                [.. plan.SelectMany(candidate => candidates[candidate].Parts)],
                settings.Strengthening
            ),
        };
    }

    private RankedCandidate Ranked(int candidate) => new(candidates[candidate], benefitOf(candidate));

    private ImmutableArray<PipeData> InventoryWith(HashSet<int> parts, Strengthening strengthening) =>
        [
            .. inventory.Pipes.Select(
                (pipe, i) => parts.Contains(i) ? strengthening.Apply(pipe) : Strengthening.AsItIs(pipe)
            ),
        ];

    /// <summary>After evenly spaced numbers of steps, of which the last is the whole plan.</summary>
    private ImmutableArray<PlanCheck> CheckCurve(List<int> plan, IProgress<StudyProgress>? progress)
    {
        double[] servedWithout = measure.OnFresh([]);
        var stepCounts = Enumerable
            .Range(1, CurvePoints)
            .Select(point => (plan.Count * point + CurvePoints - 1) / CurvePoints);
        List<PlanCheck> curve = [];
        foreach (int count in stepCounts.Distinct())
        {
            progress?.Report(new StudyProgress("checking", (double)curve.Count / CurvePoints));
            var steps = plan[..count];
            var check = measure.Check(servedWithout, measure.OnFresh(steps));
            // Doing nothing gains exactly nothing.
            var gain = count == 0 ? Estimate.Exact(0) : check.Gain;
            curve.Add(check with { Spent = steps.Sum(candidate => costs[candidate]), Gain = gain });
        }
        return [.. curve];
    }
}
