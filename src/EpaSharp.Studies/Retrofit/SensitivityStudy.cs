using EpaSharp.Hydraulics;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Reliability;
using EpaSharp.Text;

namespace EpaSharp.Studies.Retrofit;

/// <summary>
/// A retrofit under the measures beta, demand and population: it judges pipes by their random leak areas, to first
/// order.
/// </summary>
internal sealed class SensitivityStudy
{
    private readonly LeakModel leaks;
    private readonly RetrofitSettings settings;

    /// <summary>By pipe.</summary>
    private readonly double[] costs;

    /// <summary>By pipe: its leak area if it is chosen.</summary>
    private readonly LeakArea[] strengthened;

    /// <summary>By junction: its demand or its people if it is in focus, and otherwise 0.</summary>
    private readonly double[] weights;

    public SensitivityStudy(CompiledNetwork network, QuakeSettings quake, RetrofitSettings settings, Pricing pricing)
    {
        BetaTarget.Validate(settings.TargetMethod);
        leaks = new LeakModel(network, quake, settings.Reliability);
        this.settings = settings with { Reliability = leaks.Settings };
        costs = pricing.OfPipes(leaks.Damage.Inventory);
        weights = FindWeights();
        strengthened = leaks.AreasUnder(settings.Strengthening.OfAll(network.Model, quake, leaks.Damage.Inventory));
    }

    public RetrofitResult Run(IProgress<StudyProgress>? progress, CancellationToken cancellation)
    {
        var inventory = leaks.Damage.Inventory;
        bool isLowestBeta = settings.MeasureInUse == RetrofitMeasure.Beta;
        var measure = new BetaMeasure(leaks, strengthened, weights, isLowestBeta, cancellation);
        double[] gains = new PlanSearch(measure, costs, progress).SingleGains();
        double before = measure.Of([]).Value;
        var target = settings.TargetBeta is { } beta ? new BetaTarget(beta, settings.TargetMethod, leaks) : null;
        var search = target is { IsCorrected: true } ? new SampledPlanSearch(measure, costs, target, progress) : null;
        var sampled = search?.Run();
        var planner = new Planner(measure, inventory, Candidate.OfEachPipe(inventory, costs), pipe =>
            PointEstimate.Of(gains[pipe])
        )
        {
            SampledPlan = sampled?.Plan,
        };
        List<string> warnings = [.. leaks.Warnings()];
        var plan = planner.Plan(settings, warnings, progress);
        var nodes = measure.Solve([]).Nodes;
        TargetCheck? check = null;
        if (plan is not null)
        {
            int[] chosen = [.. plan.Steps.Select(step => step.Candidate.Parts[0])];
            plan = plan with
            {
                JunctionBetas = BetasOf(measure.Solve(chosen).Nodes),
                IsExhaustive = search?.IsExhaustive ?? plan.IsExhaustive,
            };
            check = target?.Judge(sampled?.Check ?? measure.Sample(chosen, target.ForCheck(0)), plan.MeasureAfter);
        }
        warnings.AddRange(check is null ? DoubtsOf(nodes, cancellation) : target!.Warnings(check));
        return new RetrofitResult(leaks.Quake, settings)
        {
            Ranking = planner.Ranking(),
            Plan = plan,
            TargetCheck = check,
            MeasureBefore = before,
            JunctionBetas = BetasOf(nodes),
            Warnings = [.. warnings],
        };
    }

    private static ImmutableArray<double> BetasOf(NodeReliability[] nodes) => [.. nodes.Select(node => node.Beta)];

    /// <summary>With no target there is no check of β, so a small sample tells whether to trust the first order.</summary>
    private IEnumerable<string> DoubtsOf(NodeReliability[] nodes, CancellationToken cancellation)
    {
        var sample = LeakSample.Of(leaks, FosmCheck.SampleSize, progress: null, cancellation);
        foreach (string warning in sample.Warnings())
            yield return warning;
        if (FosmCheck.Disagreement(leaks, nodes, sample) is { } disagreement)
            yield return $"{disagreement} The measure benefit does without them.";
    }

    private double[] FindWeights()
    {
        var rowsById = leaks.Quake.Junctions.ToLookup(row => row.Id);
        var focus = settings.Focus;
        bool isOfPeople = settings.MeasureInUse == RetrofitMeasure.Population;
        double WeightOf(double demand, int junction)
        {
            string id = leaks.IdOf(junction);
            if (focus.Node is not null)
                return id == focus.Node ? 1 : 0;
            if (focus.Area is not null && !rowsById[id].Any(row => row.Area == focus.Area))
                return 0;
            return isOfPeople ? rowsById[id].Sum(row => row.Population ?? 0) : demand;
        }
        double[] found = [.. leaks.Demands.Select(WeightOf)];
        if (found.Sum() == 0)
            throw new InputException(
                isOfPeople ? $"nobody lives in {focus}. Give `population`." : $"no junction of {focus} has a demand."
            );
        return found;
    }
}
