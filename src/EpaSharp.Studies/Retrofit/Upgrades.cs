using System.Collections.Concurrent;
using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Quake;

namespace EpaSharp.Studies.Retrofit;

/// <summary>The candidates of a study, and what they do to the damage of each realization.</summary>
internal sealed class Upgrades
{
    private const int NoCandidate = -1;
    private const double Rounding = 1e-9;

    /// <summary>About 60 MB of them.</summary>
    private const int MaxRememberedPairs = 500_000;

    private readonly DamageSource damage;
    private readonly DamageSource strengthened;

    /// <summary>By pipe: the chance that a repair is still needed once it is strengthened.</summary>
    private readonly double[] survival;

    /// <summary>By part of the system: the candidate that changes it, or <see cref="NoCandidate"/>.</summary>
    private readonly int[] candidateOf;

    /// <summary>By realization. Under scatter, drawing one can take as long as solving it.</summary>
    private readonly ConcurrentDictionary<int, List<PairedDamage>> drawn = [];

    private long pairsDrawn;

    /// <exception cref="Text.InputException">The candidates cannot be formed or priced.</exception>
    public Upgrades(QuakeStudy study, RetrofitSettings settings, Pricing pricing)
    {
        damage = study.Damage;
        var model = study.Network.Model;
        var ofPipes = new PipeCandidates(model, damage.Inventory, pricing.OfPipes(damage.Inventory));
        OfFacilities = settings.WeighsFacilities ? new FacilityUpgrades(study, settings) : null;
        Candidates = [.. ofPipes.Find(settings, study.Settings), .. OfFacilities?.Candidates ?? []];
        Notes = [.. ofPipes.Notes, .. OfFacilities?.Notes() ?? []];

        strengthened = settings.Strengthening.OfAll(model, study.Settings, damage.Inventory);
        static double Survival(double before, double after) => before > 0 ? Math.Min(1, after / before) : 1;
        survival = [.. damage.TypicalRepairs().Zip(strengthened.TypicalRepairs(), Survival)];
        candidateOf = new int[damage.PartCount];
        Array.Fill(candidateOf, NoCandidate);
        foreach (var (place, candidate) in Candidates.Index())
        {
            foreach (int part in candidate.Parts)
                candidateOf[part] = place;
        }
    }

    public Candidate[] Candidates { get; }

    /// <summary>Null unless facilities are weighed.</summary>
    public FacilityUpgrades? OfFacilities { get; }

    /// <summary>What is not weighed, and why.</summary>
    public string[] Notes { get; }

    /// <summary>Whether it can lower any damage at all.</summary>
    public bool Helps(int candidate)
    {
        bool HelpsPipe(int pipe) =>
            survival[pipe] < 1 - Rounding || damage.Hazard.Crossings.Any(crossing => crossing.Pipe == pipe);
        return !Candidates[candidate].IsOfPipes || Array.Exists(Candidates[candidate].Parts, HelpsPipe);
    }

    /// <summary>The candidates that would change a realization.</summary>
    public int[] ThatChange(int number)
    {
        var changed = PairsOf(number).Where(pair => pair.Before != pair.After);
        return [.. changed.Select(CandidateOf).Where(candidate => candidate != NoCandidate).Distinct()];
    }

    public List<PlacedDamage> DamageUnder(HashSet<int> plan, int number) =>
        [
            .. PairsOf(number)
                .Select(pair => plan.Contains(CandidateOf(pair)) ? pair.After : pair.Before)
                .OfType<PlacedDamage>(),
        ];

    private int CandidateOf(PairedDamage pair) =>
        pair.Part == PairedDamage.Certain ? NoCandidate : candidateOf[pair.Part];

    private List<PairedDamage> PairsOf(int number)
    {
        if (drawn.TryGetValue(number, out var known))
            return known;
        var pairs = damage.DrawBeside(strengthened, survival, OfFacilities?.Strengthened ?? damage.Facilities, number);
        if (Interlocked.Add(ref pairsDrawn, pairs.Count) <= MaxRememberedPairs)
            drawn[number] = pairs;
        return pairs;
    }
}
