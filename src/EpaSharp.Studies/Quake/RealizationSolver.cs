using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Studies.Quake;

/// <summary>How one realization came out under one treatment at one hour. It is filled in again for each realization.</summary>
internal sealed class Service(int customers, int areas, int tanks)
{
    /// <summary>Why it has no solution, or null.</summary>
    public string? Failure { get; set; }

    public double Si { get; set; }

    /// <summary>In L/s, through openings and broken distribution mains.</summary>
    public double WaterLost { get; set; }

    public double PeopleWithoutWater { get; set; }

    /// <summary>The share of its demand that each customer got.</summary>
    public float[] Shares { get; } = new float[customers];

    /// <summary>1 or 0 for each customer.</summary>
    public float[] KeepsFirePressure { get; } = new float[customers];

    public float[] AreaShares { get; } = new float[areas];

    /// <summary>For each tank that has run dry, 1 and the share of the time so far at which it did; otherwise 0 and 0.</summary>
    public float[] TankIsDry { get; } = new float[tanks];

    public float[] TankDryTime { get; } = new float[tanks];
}

/// <summary>One realization in each of a study's cases.</summary>
internal sealed class SolvedRealization(QuakeStudy study)
{
    public int Number { get; set; }

    public List<Wound> Wounds { get; set; } = [];

    public Service[] Cases { get; } =
    [.. study.Cases.Select(_ => new Service(study.Customers.Nodes.Length, study.Customers.Areas.Length, study.Network.Tanks.Length))];
}

/// <summary>One thread's means of solving realizations.</summary>
internal sealed class RealizationSolver(QuakeStudy study)
{
    private readonly Dictionary<IntactState, DamagedNetwork> networks = [];
    private Exposure? exposure;

    public DamagedNetwork NetworkFor(Treatment treatment)
    {
        var intact = study.IntactFor(treatment);
        return networks.TryGetValue(intact, out var network) ? network : networks[intact] = new(intact);
    }

    public void Solve(int number, SolvedRealization result) =>
        Solve(number, study.Damage.Draw(number, exposure ??= study.Damage.Hazard.NewExposure()), result);

    public void Solve(int number, List<Wound> wounds, SolvedRealization result)
    {
        (result.Number, result.Wounds) = (number, wounds);
        var (settings, next) = (study.Settings, 0);
        foreach (var treatment in settings.Treatments)
        {
            var network = NetworkFor(treatment);
            network.Inflict(wounds, study.Customers.DemandFactors);
            var solve = network.Treat(treatment);
            Aftermath? aftermath = null;
            foreach (double hour in settings.Hours)
            {
                var (service, seconds) = (result.Cases[next++], (long)Math.Round(hour * Timetable.Hour));
                if (seconds > 0 && solve.IsBalanced)
                    solve = (aftermath ??= new(network, study.Intact.Time, study.Customers.DemandFactors)).RunTo(seconds, treatment);
                Record(network.State, solve, service);
                for (int tank = 0; aftermath is not null && tank < service.TankIsDry.Length; tank++)
                    (service.TankIsDry[tank], service.TankDryTime[tank]) = aftermath.DryAt[tank] is { } time
                        ? (1, (float)time / seconds)
                        : (0, 0);
            }
        }
    }

    private void Record(HydraulicState state, SolveResult solve, Service service)
    {
        service.Failure = solve.IsBalanced ? null : solve.Explanation;
        if (solve.IsBalanced)
            study.Customers.Measure(state, study.Settings.FirePressure / Units.MetresPerFoot, service);
        else
            service.Si = service.WaterLost = service.PeopleWithoutWater = double.NaN;
    }
}
