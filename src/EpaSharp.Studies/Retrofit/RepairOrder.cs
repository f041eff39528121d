using EpaSharp.Model;
using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Reliability;
using EpaSharp.Studies.Restoration;
using EpaSharp.Text;

namespace EpaSharp.Studies.Retrofit;

/// <summary>Prices the listed damage, has its repairs put in order, and says what each of them regains.</summary>
internal sealed class RepairOrder(ServiceSolver solver, Pricing pricing, IProgress<StudyProgress>? progress)
{
    /// <summary>Twelve elements have 4,096 states of repair.</summary>
    private static readonly SearchEffort Effort = new(MaxTriedInFull: 12, SolvesTimesLinks: 4e7);

    private DamageSource Damage => solver.Study.Damage;

    public RetrofitResult AddTo(RetrofitResult empty)
    {
        var elements = DamagedElements();
        double[] costs = pricing.Of([.. elements.Select(element => (element.Id, element.Pipe))]);
        int unlisted = Array.FindIndex(costs, Pricing.IsUnlisted);
        if (unlisted >= 0)
            throw new InputException($"{elements[unlisted].Id} is damaged, and has no cost.");

        double? budget = empty.Settings.Budget;
        var search = new RepairSearch(
            solver.Solve,
            [.. elements.Select(element => element.Damages)],
            costs,
            Effort,
            solver.Study.Network.LinkCount,
            progress
        );
        var order = search.Order(budget);
        double[] course = search.Course(order);
        RankedCandidate Step(int element, int place)
        {
            var regained = PointEstimate.Of(course[place + 1] - course[place]);
            return new RankedCandidate(AsCandidate(elements[element], costs[element]), regained) { Gain = regained };
        }
        ImmutableArray<RankedCandidate> steps = [.. order.Select(Step)];

        List<string> warnings = [.. solver.Study.Warnings];
        if (search.Failed > 0)
            warnings.Add($"{Numbers.Count(search.Failed, "state")} of repair had no solution, and were avoided.");
        var curve = CurveWithin(budget ?? double.PositiveInfinity, steps, course);
        var plan = new RetrofitPlan
        {
            Steps = steps[..curve.Length],
            MeasureAfter = course[curve.Length],
            IsExhaustive = search.IsExhaustive,
            Curve = curve,
        };
        return empty with
        {
            IsOrderOfRepair = true,
            Ranking = steps,
            Plan = plan,
            MeasureBefore = course[0],
            Warnings = [.. warnings],
        };
    }

    /// <summary>A point for each step that the budget pays for.</summary>
    private static ImmutableArray<PlanCheck> CurveWithin(
        double budget,
        ImmutableArray<RankedCandidate> steps,
        double[] course
    )
    {
        List<PlanCheck> curve = [];
        double spent = 0;
        foreach (var (place, step) in steps.Index())
        {
            spent += step.Cost;
            if (spent > budget)
                break;
            var gain = Estimate.Exact(course[place + 1] - course[0]);
            curve.Add(
                new PlanCheck
                {
                    Spent = spent,
                    ServiceBefore = course[0],
                    Gain = gain,
                    Realizations = 1,
                }
            );
        }
        return [.. curve];
    }

    private DamagedElement[] DamagedElements()
    {
        if (Damage.ListedNumbers is { Length: > 1 })
            throw new InputException(
                "the damage list has several realizations, and an order of repair is for one. Choose it with `realization` K."
            );
        var damages = Damage.Draw(Damage.NumberAt(0));
        if (damages.Count == 0)
            throw new InputException("the damage list holds no damage, so there is nothing to mend.");
        return [.. damages.GroupBy(damage => (damage.Element, damage.IsNode)).Select(group => Describe([.. group]))];
    }

    private DamagedElement Describe(PlacedDamage[] damages)
    {
        var first = damages[0];
        string id = first.Describe(solver.Study.Network.Model).Id;
        if (first.IsNode)
            return new DamagedElement(id, Link: null, Pipe: null, damages);
        int pipe = Damage.Inventory.PipeOf[first.Element];
        return new DamagedElement(id, first.Element, pipe >= 0 ? Damage.Inventory.Pipes[pipe] : null, damages);
    }

    private Candidate AsCandidate(DamagedElement element, double cost)
    {
        var model = solver.Study.Network.Model;
        if (element.Link is not { } link)
        {
            int node = element.Damages[0].Element;
            return new Candidate(
                element.Id,
                model.Nodes[node] is Tank ? CandidateKind.Tank : CandidateKind.Reservoir,
                cost
            )
            {
                Node = node,
            };
        }
        var kind = model.Links[link] switch
        {
            Pump => CandidateKind.Pump,
            Valve => CandidateKind.Valve,
            _ => CandidateKind.Pipe,
        };
        return new Candidate(element.Id, kind, cost)
        {
            Pipes = element.Pipe is { } pipe ? [pipe] : [],
            Links = [link],
            Ends = (model.Links[link].From, model.Links[link].To),
        };
    }

    /// <summary>A link or node with all its damage, which one repair mends.</summary>
    private sealed record DamagedElement(string Id, int? Link, InventoryPipe? Pipe, PlacedDamage[] Damages);
}
