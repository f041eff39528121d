using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Studies.Restoration;

/// <summary>One realization in each of a study's cases. It is filled in again for each realization.</summary>
internal sealed class SolvedRestoration(RestorationStudy study)
{
    public ServiceCourse[] Courses { get; } = [.. study.Cases.Select(_ => new ServiceCourse(study.Quake, study.Curve))];

    public RestoredRealization[] Outcomes { get; } = new RestoredRealization[study.Cases.Length];
}

/// <summary>One thread's means of taking realizations from the earthquake to the end of their repairs.</summary>
internal sealed class RestorationSolver(RestorationStudy study, CancellationToken cancellation)
{
    private readonly QuakeStudy quake = study.Quake;
    private readonly long[] points = study.Curve.Points;
    private readonly ServiceMeter meter = new(study.Quake);
    private readonly Service service = new(study.Quake);
    private readonly Dictionary<IntactState, (DamagedNetwork Network, PostQuakeSimulation Simulation)> networks = [];
    private GroundMotionSample? motion;
    private RestorationSolver? solverWithoutFires;
    private ServiceCourse? courseWithoutFires;

    /// <summary>If false, the study's fires are left out.</summary>
    public bool DrawsFires { get; init; } = true;

    public void Solve(int number, SolvedRestoration result)
    {
        motion ??= quake.Damage.Hazard.NewMotionSample();
        Solve(number, quake.Damage.Draw(number, motion), result);
    }

    /// <summary>With other damage than its own, a realization keeps its luck with valves, facilities and power.</summary>
    public void Solve(int number, List<PlacedDamage> damages, SolvedRestoration result)
    {
        for (int i = 0; i < study.Cases.Length; i++)
        {
            result.Outcomes[i] = Solve(number, damages, study.Cases[i], result.Courses[i]);
            if (quake.HasFires && DrawsFires)
                result.Outcomes[i] = BesideNoFires(result.Outcomes[i], damages, study.Cases[i]);
        }
    }

    /// <summary>Restores the same damage with no fires. If that fails so does the realization, so that both means are over the same ones.</summary>
    private RestoredRealization BesideNoFires(
        RestoredRealization withFires,
        List<PlacedDamage> damages,
        Alternative alternative
    )
    {
        if (withFires.Failure is not null)
            return withFires.Beside(withFires.Values);
        solverWithoutFires ??= new RestorationSolver(study, cancellation) { DrawsFires = false };
        courseWithoutFires ??= new ServiceCourse(quake, study.Curve);
        var without = solverWithoutFires.Solve(withFires.Number, damages, alternative, courseWithoutFires);
        if (without.Failure is null)
            return withFires.Beside(without.Values);
        return new RestoredRealization(
            without.Number,
            without.Breaks,
            without.Leaks,
            $"without the fires, {without.Failure}"
        )
        {
            Values = without.Values,
            ValuesWithoutFires = without.Values,
        };
    }

    private RestoredRealization Solve(
        int number,
        List<PlacedDamage> damages,
        Alternative alternative,
        ServiceCourse course
    )
    {
        var repairs = new NetworkRepairs(quake.Network, damages);
        var plan = study.NewPlan(alternative, repairs, number, cancellation);
        string? failure = Follow(plan, repairs, alternative.Treatment, course);
        var outcome = new RestorationOutcome(
            quake.Customers,
            study.Settings.Costs,
            course,
            repairs,
            plan.CrewSecondsBy(course.Time)
        );
        bool isShown = number == study.ShownRealization;
        return new RestoredRealization(
            number,
            damages.Count(damage => damage.IsBreak),
            damages.Count(damage => damage.IsLeak),
            failure
        )
        {
            Values =
            [
                .. RestorationMeasure.All.Select(measure => failure is null ? measure.Read(outcome) : double.NaN),
            ],
            Events = study.Settings.KeepsEvents
                ? [.. repairs.Events.Select(each => each with { Realization = number })]
                : [],
            Tasks = isShown && plan is CrewDispatch crews ? [.. crews.TasksBy(course.Time)] : [],
        };
    }

    /// <summary>Solves, lets the plan see the solution, steps to the next change, and lets the plan act. Gives why it failed, or null.</summary>
    private string? Follow(IRepairPlan plan, NetworkRepairs repairs, Treatment treatment, ServiceCourse course)
    {
        var (network, simulation) = NetworkFor(treatment);
        var intact = study.IntactCourseFor(treatment);
        var fires = network.Fires;
        bool hasTanks = Array.Exists(quake.Network.Tanks, tank => tank is not null);
        var recovery = new RecoveryWatch(
            hasTanks || fires.All.Any(fire => fire.IsEndless),
            hasFires: fires.All.Count > 0
        );
        course.Reset();
        plan.Act(0);
        network.ApplyDamage(repairs.Remaining, null, repairs.ShutValves);
        var solve = network.Treat(treatment);
        simulation.Begin(null);
        bool isSmooth = false;
        while (solve.IsBalanced)
        {
            long now = simulation.Elapsed;
            if (intact.IndexAt(now) is not { } intactIndex)
                return intact.Failure;
            meter.Read(network.State, null, service);
            course.Observe(now, service, intactIndex, isSmooth);

            int eventCount = repairs.Events.Count;
            plan.Review(now, network);
            long nextAction = plan.NextTime ?? long.MaxValue;
            if (nextAction > now)
            {
                if (now == points[course.Points.Count])
                {
                    course.AddPoint(network);
                    if (IsOver(plan, repairs, course, recovery, network))
                        return null;
                }
                simulation.Advance(Math.Min(nextAction, points[course.Points.Count]));
            }

            plan.Act(simulation.Elapsed);
            bool hasChanged = repairs.Events.Count > eventCount;
            if (hasChanged)
                simulation.ChangeDamage(repairs.Remaining, repairs.ShutValves);
            isSmooth = !hasChanged && !fires.HasJustChanged && PeriodAt(now) == PeriodAt(simulation.Elapsed);
            if (hasChanged || simulation.Elapsed > now)
                solve = simulation.Solve(treatment, isReported: simulation.Elapsed == points[course.Points.Count]);
        }
        return solve.Explanation;
    }

    private bool IsOver(
        IRepairPlan plan,
        NetworkRepairs repairs,
        ServiceCourse course,
        RecoveryWatch recovery,
        DamagedNetwork network
    )
    {
        if (course.Points.Count == points.Length)
            return true;
        if (study.Settings.Days is not null || plan.NextTime is not null || network.Fires.IsAnyPending(network.State))
            return false;
        return recovery.IsOver(course, repairs.Remaining.Count == 0 && repairs.ShutValves.Count == 0);
    }

    private long PeriodAt(long elapsed) => quake.Network.Times.PatternPeriod(quake.Intact.Time + elapsed);

    private (DamagedNetwork Network, PostQuakeSimulation Simulation) NetworkFor(Treatment treatment)
    {
        var intact = quake.IntactFor(treatment);
        if (networks.TryGetValue(intact, out var known))
            return known;
        var network = new DamagedNetwork(intact) { Cancellation = cancellation, DrawsFires = DrawsFires };
        networks[intact] = (network, new PostQuakeSimulation(network));
        return networks[intact];
    }
}
