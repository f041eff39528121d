using System.Collections.Concurrent;
using EpaSharp.Studies.Damage;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Restoration;
using EpaSharp.Text;

namespace EpaSharp.Studies.Retrofit;

/// <summary>
/// Has the crews of a restoration mend lists of damage, and counts the person-days without water. A realization meets the same
/// failing valves, facility times and power outage under every plan.
/// </summary>
internal sealed class PersonDaysSolver(RestorationStudy study, Focus focus, CancellationToken cancellation)
    : IOutcomeSolver
{
    private readonly double[] people = PeopleIn(study.Quake, focus);
    private readonly ConcurrentBag<Worker> idleWorkers = [];

    /// <summary>Of the restorations so far, those that ended with repairs still to make.</summary>
    private int cutShort;

    public QuakeStudy Study => study.Quake;

    public bool IsShare => false;

    /// <summary>Why some restoration had no solution; null if all had one.</summary>
    public string? Failure { get; private set; }

    private bool HasCertainOutage => study.Settings.PowerOutage is not null && !Study.Damage.Power.HasChances;

    /// <summary>By customer, and 0 outside the focus.</summary>
    public static double[] PeopleIn(QuakeStudy quake, Focus focus)
    {
        var customers = quake.Customers;
        bool Counts(JunctionData? data) =>
            focus.IsWholeSystem || (focus.Node is null ? data?.Area == focus.Area : data?.Id == focus.Node);
        return [.. customers.Population.Select((count, customer) => Counts(customers.Data[customer]) ? count : 0)];
    }

    public double[] SolveRealizations(int[] numbers, Func<int, List<PlacedDamage>> damageOf)
    {
        double[] outcomes = new double[numbers.Length];
        void SolveOne(int index)
        {
            if (!idleWorkers.TryTake(out var worker))
                worker = new Worker(new RestorationSolver(study, cancellation), new SolvedRestoration(study));
            worker.Solver.Solve(numbers[index], damageOf(index), worker.Result);
            var restored = worker.Result.Outcomes[0];
            outcomes[index] = restored.Failure is null ? -PersonDays(worker.Result.Courses[0]) : Served.Unsolved;
            Failure ??= restored.Failure;
            if (restored[RestorationMeasure.Unrepaired] > 0)
                Interlocked.Increment(ref cutShort);
            idleWorkers.Add(worker);
        }
        ParallelLoop.For(numbers.Length, Study.Threads, SolveOne, cancellation);
        return outcomes;
    }

    /// <summary>For the restorations with no plan, which must be all that have been run.</summary>
    public List<string> Warnings(int count)
    {
        List<string> warnings = [];
        if (cutShort > 0)
            warnings.Add(
                Invariant(
                    $"with no plan, {cutShort:N0} of {Numbers.Count(count, "realization")} ended with repairs still to make. "
                ) + "Person-days count only so far, so what stays out longest is worth more than it seems."
            );
        double undamaged = -SolveRealizations([1], _ => [])[0];
        if (undamaged > 0 && study.Settings.Days is null && !HasCertainOutage)
            warnings.Add(
                "some people are without water with no damage at all, so a plan that only ends a restoration sooner is credited "
                    + "with their days too. Give `days`, to count every plan over the same time."
            );
        return warnings;
    }

    private double PersonDays(ServiceCourse course) =>
        Seconds.ToHours(people.Select((count, customer) => count * course.SecondsWithoutWater[customer]).Sum()) / 24;

    private sealed record Worker(RestorationSolver Solver, SolvedRestoration Result);
}
