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
    private Service? atStep;
    private RealizationSolver? solverWithoutFires;
    private SolvedRealization? withoutFires;

    /// <summary>If false, the study's fires are left out.</summary>
    public bool DrawsFires { get; init; } = true;

    /// <summary>By junction: what broken distribution mains multiply its demand by. Null if none are broken.</summary>
    public double[]? DemandFactors { get; set; } = study.Customers.DemandFactors;

    /// <summary>Told of the solution at the strike, whether or not that hour is reported.</summary>
    public Action<DamagedNetwork>? OnStruck { get; set; }

    /// <summary>Told of each case that has a solution, while the network still holds it.</summary>
    public Action<DamagedNetwork, Service>? OnSolved { get; set; }

    /// <summary>Told the treatment, the seconds since the strike and the index, at the strike and at every step that is solved after it.</summary>
    public Action<Treatment, long, double>? StepSolved { get; init; }

    public DamagedNetwork NetworkFor(Treatment treatment)
    {
        var intact = study.IntactFor(treatment);
        if (!networks.TryGetValue(intact, out var network))
        {
            network = new DamagedNetwork(intact) { Cancellation = cancellation, DrawsFires = DrawsFires };
            networks[intact] = network;
        }
        return network;
    }

    /// <summary>Draws a realization's damage, and solves it. In a study with fires, it is then solved without them too.</summary>
    public void Solve(int number, SolvedRealization result)
    {
        motion ??= study.Damage.Hazard.NewMotionSample();
        Solve(number, study.Damage.Draw(number, motion), result);
        if (study.HasFires && DrawsFires)
            AddServiceWithoutFires(result);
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

    /// <summary>A case that has no solution without the fires fails, so that both means are over the same realizations.</summary>
    private void AddServiceWithoutFires(SolvedRealization result)
    {
        solverWithoutFires ??= new RealizationSolver(study, cancellation)
        {
            DemandFactors = DemandFactors,
            DrawsFires = false,
        };
        withoutFires ??= new SolvedRealization(study);
        solverWithoutFires.Solve(result.Number, result.Damages, withoutFires);
        var measures = study.Settings.Measures;
        foreach (var (service, without) in result.Cases.Zip(withoutFires.Cases))
        {
            if (service.Failure is null && without.Failure is not null)
                service.Fail($"without the fires, {without.Failure}");
            if (service.Failure is not null)
                continue;
            double people = without.Measures[measures.IndexOf(QuakeMeasure.PeopleWithoutWater)];
            service.Measures[measures.IndexOf(QuakeMeasure.SiWithoutFires)] = without.Si;
            service.Measures[measures.IndexOf(QuakeMeasure.PeopleWithoutFires)] = people;
            without.Shares.CopyTo(service.SharesWithoutFires, 0);
        }
    }

    /// <summary>Once a moment has no solution, no later hour has one.</summary>
    public void SolveHours(List<PlacedDamage> damages, Treatment treatment, ReadOnlySpan<Service> byHour)
    {
        var network = NetworkFor(treatment);
        network.ApplyDamage(damages, DemandFactors);
        var solve = network.Treat(treatment);
        if (solve.IsBalanced)
            OnStruck?.Invoke(network);
        if (solve.IsBalanced)
            TellStep(network, treatment, 0);
        PostQuakeSimulation? simulation = null;
        for (int i = 0; i < byHour.Length; i++)
        {
            long seconds = (long)Math.Round(study.Settings.Hours[i] * TimeParameters.Hour);
            if (seconds > 0 && solve.IsBalanced)
            {
                simulation ??= BeginSimulation(network);
                simulation.StepSolved = elapsed => TellStep(network, treatment, elapsed);
                solve = simulation.RunTo(seconds, treatment);
                RecordTanks(simulation, seconds, byHour[i]);
            }
            if (solve.IsBalanced)
                meter.Read(network.State, DemandFactors, byHour[i]);
            else
                byHour[i].Fail(solve.Explanation);
            if (solve.IsBalanced)
                OnSolved?.Invoke(network, byHour[i]);
            if (solve.IsBalanced)
                FireReading.ReadAll(network.Fires, network.State, byHour[i].Fires);
        }
    }

    private void TellStep(DamagedNetwork network, Treatment treatment, long seconds)
    {
        if (StepSolved is null)
            return;
        atStep ??= new Service(study);
        meter.Read(network.State, DemandFactors, atStep);
        StepSolved(treatment, seconds, atStep.Si);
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
