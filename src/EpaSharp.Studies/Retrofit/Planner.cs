using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Text;

namespace EpaSharp.Studies.Retrofit;

/// <summary>Under any measure: ranks the pipes, has a plan searched for, and checks it on fresh realizations.</summary>
/// <param name="measure">What a plan is judged by.</param>
/// <param name="inventory">The pipes.</param>
/// <param name="costs">By pipe.</param>
/// <param name="benefitOf">By pipe.</param>
internal sealed class Planner(
    PlanMeasure measure,
    PipeInventory inventory,
    double[] costs,
    Func<int, Estimate> benefitOf
)
{
    private const int CurvePoints = 6;

    /// <summary>The plan for the target, where a search by samples has found it already.</summary>
    public List<int>? SampledPlan { get; init; }

    public ImmutableArray<RankedElement> Ranking()
    {
        var priced = Enumerable.Range(0, costs.Length).Where(pipe => costs[pipe] > 0);
        return [.. priced.Select(Ranked).OrderByDescending(pipe => pipe.BenefitPerCost)];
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
        if (!search.HasCandidates)
            warnings.Add(
                "strengthening lowers the repair rate of no pipe. A new material does so only through a repair model; "
                    + "otherwise give `repair_factor`."
            );

        var curve = CheckCurve(plan, progress);
        int failed = curve[^1].Failed;
        if (failed > 0)
            warnings.Add(
                $"in the check, {Numbers.Count(failed, "realization")} have no solution, and are left out of the gain."
            );
        return new RetrofitPlan
        {
            Steps = [.. plan.Select(Ranked)],
            MeasureAfter = measure.Of(plan).Value,
            IsExhaustive = search.IsExhaustive,
            Curve = curve,
            Pipes = InventoryWith([.. plan], settings.Strengthening),
        };
    }

    private RankedElement Ranked(int pipe) =>
        new(inventory.Pipes[pipe].Pipe.Id, inventory.Pipes[pipe].Link, benefitOf(pipe), costs[pipe]);

    private ImmutableArray<PipeData> InventoryWith(HashSet<int> plan, Strengthening strengthening) =>
        [
            .. inventory.Pipes.Select(
                (pipe, i) => plan.Contains(i) ? strengthening.Apply(pipe) : Strengthening.AsItIs(pipe)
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
            var check = PlanCheck.Of(servedWithout, measure.OnFresh(steps), measure.Strata, measure.FirstFresh);
            // Doing nothing gains exactly nothing.
            var gain = count == 0 ? Estimate.Exact(0) : check.Gain;
            curve.Add(check with { Spent = steps.Sum(pipe => costs[pipe]), Gain = gain });
        }
        return [.. curve];
    }
}
