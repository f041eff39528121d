using System.Collections.Concurrent;
using EpaSharp.Studies.Damage;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Restoration;

namespace EpaSharp.Studies.Retrofit;

/// <summary>Solves lists of damage on all threads, and reads one share of service off each.</summary>
internal sealed class ServiceSolver(QuakeStudy study, Focus focus, CancellationToken cancellation) : IOutcomeSolver
{
    private readonly int? customer = focus.Node is null
        ? null
        : Array.IndexOf(study.Customers.Nodes, study.Network.Node(focus.Node));
    private readonly int? area = focus.Area is null ? null : Array.IndexOf(study.Customers.Areas, focus.Area);

    /// <summary>They are dear to make, and a search makes thousands of small calls.</summary>
    private readonly ConcurrentBag<Worker> idleWorkers = [];

    public QuakeStudy Study => study;

    public bool IsShare => true;

    public double[] SolveRealizations(int[] numbers, Func<int, List<PlacedDamage>> damageOf) =>
        Solve(numbers.Length, damageOf);

    /// <summary>The share <see cref="Served"/> in the focus.</summary>
    public double Read(SolvedRealization solved)
    {
        var service = solved.Cases[0];
        if (service.Failure is not null)
            return Served.Unsolved;
        if (customer is not null)
            return service.Shares[customer.Value];
        return area is null ? service.Si : service.AreaShares[area.Value];
    }

    /// <exception cref="OperationCanceledException">
    /// The study was cancelled, even if there is nothing to solve.
    /// </exception>
    public double[] Solve(int count, Func<int, List<PlacedDamage>> damageOf)
    {
        double[] served = new double[count];
        void SolveOne(int index)
        {
            if (!idleWorkers.TryTake(out var worker))
                worker = new Worker(new RealizationSolver(study), new SolvedRealization(study));
            worker.Solver.Solve(0, damageOf(index), worker.Result);
            served[index] = Read(worker.Result);
            idleWorkers.Add(worker);
        }
        ParallelLoop.For(count, study.Settings.Threads ?? Environment.ProcessorCount, SolveOne, cancellation);
        return served;
    }

    private sealed record Worker(RealizationSolver Solver, SolvedRealization Result);
}
