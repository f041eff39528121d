using EpaSharp.Studies.Damage;
using EpaSharp.Studies.MonteCarlo;

namespace EpaSharp.Studies.Quake;

/// <summary>The sums of one treatment. A failed realization is listed and counted, and enters no mean.</summary>
internal sealed class CaseTally(int customers)
{
    private Moments si;

    public List<Realization> Realizations { get; } = [];

    public Moments Si => si;

    public ShareSums Shares { get; } = new(customers);

    public void Add(Realization realization)
    {
        Realizations.Add(realization);
        if (realization.Failure is null) si.Add(realization.Si);
    }
}

/// <summary>What a study has found so far.</summary>
internal sealed class QuakeTally(int cases, int customers)
{
    public CaseTally[] Cases { get; } = [.. Enumerable.Range(0, cases).Select(_ => new CaseTally(customers))];

    public int Count => Cases[0].Realizations.Count;

    /// <summary>The widest half-width of any mean that the tolerance applies to.</summary>
    public double HalfWidth => Cases.Max(tally => tally.Si.HalfWidth);

    public void Add(SolvedRealization solved)
    {
        int breaks = solved.Wounds.Count(wound => wound.Kind == DamageKind.Break), leaks = solved.Wounds.Count(wound => wound.IsLeak);
        for (int i = 0; i < Cases.Length; i++)
        {
            var service = solved.Cases[i];
            Cases[i].Add(new(solved.Number, breaks, leaks, service.Si, service.Failure));
            if (service.Failure is null) Cases[i].Shares.Add(service.Shares);
        }
    }
}
