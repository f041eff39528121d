using EpaSharp.Model;
using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Studies.Quake;

/// <summary>One thread's means of solving realizations.</summary>
/// <param name="study">The study.</param>
/// <param name="cancellation">Seen before each solve of a treatment and each time step, so also within a long realization.</param>
internal sealed class RealizationSolver(QuakeStudy study, CancellationToken cancellation = default)
{
    private readonly Dictionary<IntactState, DamagedNetwork> networks = [];
    private readonly Dictionary<DamagedNetwork, PostQuakeSimulation> simulations = [];
    private readonly ServiceMeter meter = new(study);
    private GroundMotionSample? motion;

    /// <summary>By junction: what broken distribution mains multiply its demand by. Null if none are broken.</summary>
    public double[]? DemandFactors { get; set; } = study.Customers.DemandFactors;

    public DamagedNetwork NetworkFor(Treatment treatment)
    {
        var intact = study.IntactFor(treatment);
        if (!networks.TryGetValue(intact, out var network))
        {
            network = new DamagedNetwork(intact) { Cancellation = cancellation };
            networks[intact] = network;
        }
        return network;
    }

    /// <summary>Draws a realization's damage, and solves it.</summary>
    public void Solve(int number, SolvedRealization result)
    {
        motion ??= study.Damage.Hazard.NewMotionSample();
        Solve(number, study.Damage.Draw(number, motion), result);
    }

    public void Solve(int number, List<PlacedDamage> damages, SolvedRealization result)
    {
        result.Number = number;
        result.Damages = damages;
        var treatments = study.Settings.Treatments;
        int hourCount = study.Settings.Hours.Length;
        for (int i = 0; i < treatments.Length; i++)
            SolveHours(damages, treatments[i], result.Cases.AsSpan(i * hourCount, hourCount));
    }

    private static void RecordTanks(PostQuakeSimulation simulation, long seconds, Service service)
    {
        for (int tank = 0; tank < service.TankIsDry.Length; tank++)
        {
            long? dryAt = simulation.DryAt[tank];
            service.TankIsDry[tank] = dryAt is null ? 0 : 1;
            service.TankDryTime[tank] = (float)(dryAt ?? 0) / seconds;
        }
    }

    /// <summary>Once a moment has no solution, no later hour has one.</summary>
    public void SolveHours(List<PlacedDamage> damages, Treatment treatment, ReadOnlySpan<Service> byHour)
    {
        var network = NetworkFor(treatment);
        network.ApplyDamage(damages, DemandFactors);
        var solve = network.Treat(treatment);
        PostQuakeSimulation? simulation = null;
        for (int i = 0; i < byHour.Length; i++)
        {
            long seconds = (long)Math.Round(study.Settings.Hours[i] * TimeParameters.Hour);
            if (seconds > 0 && solve.IsBalanced)
            {
                simulation ??= BeginSimulation(network);
                solve = simulation.RunTo(seconds, treatment);
                RecordTanks(simulation, seconds, byHour[i]);
            }
            if (solve.IsBalanced)
                meter.Read(network.State, DemandFactors, byHour[i]);
            else
                byHour[i].Fail(solve.Explanation);
        }
    }

    private PostQuakeSimulation BeginSimulation(DamagedNetwork network)
    {
        if (!simulations.TryGetValue(network, out var simulation))
        {
            simulation = new PostQuakeSimulation(network);
            simulations[network] = simulation;
        }
        simulation.Begin(DemandFactors);
        return simulation;
    }
}
