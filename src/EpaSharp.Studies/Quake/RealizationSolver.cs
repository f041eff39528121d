using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Studies.Quake;

/// <summary>How one realization came out under one treatment. It is filled in again for each realization.</summary>
internal sealed class Service(int customers)
{
    /// <summary>Why it has no solution, or null.</summary>
    public string? Failure { get; set; }

    public double Si { get; set; }

    /// <summary>The share of its demand that each customer got.</summary>
    public float[] Shares { get; } = new float[customers];
}

/// <summary>One realization under each of a study's treatments.</summary>
internal sealed class SolvedRealization(int cases, int customers)
{
    public int Number { get; set; }

    public List<Wound> Wounds { get; set; } = [];

    public Service[] Cases { get; } = [.. Enumerable.Range(0, cases).Select(_ => new Service(customers))];
}

/// <summary>One thread's means of solving realizations.</summary>
internal sealed class RealizationSolver(QuakeStudy study)
{
    private readonly Dictionary<IntactState, DamagedNetwork> networks = [];

    public SolvedRealization NewResult() => new(study.Settings.Treatments.Length, study.Customers.Length);

    public DamagedNetwork NetworkFor(Treatment treatment)
    {
        var intact = study.IntactFor(treatment);
        return networks.TryGetValue(intact, out var network) ? network : networks[intact] = new(intact);
    }

    public void Solve(int number, List<Wound> wounds, SolvedRealization result)
    {
        (result.Number, result.Wounds) = (number, wounds);
        for (int i = 0; i < result.Cases.Length; i++)
        {
            var (treatment, service) = (study.Settings.Treatments[i], result.Cases[i]);
            var network = NetworkFor(treatment);
            network.Inflict(wounds);
            var solve = network.Treat(treatment);
            (service.Si, service.Failure) = solve.IsBalanced ? (network.Service(service.Shares), null) : (double.NaN, solve.Explanation);
        }
    }
}
