using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Restoration;

namespace EpaSharp.Studies.Retrofit;

/// <summary>
/// The mean outcome of a fixed set of realizations. A plan takes away some of their damage, so a realization is solved again only
/// when a candidate that changes it joins or leaves the plan, and is remembered under those candidates.
/// </summary>
internal sealed class ServiceMeasure : PlanMeasure
{
    /// <summary>The search takes realizations until they hold this many candidates, which bounds its memory.</summary>
    private const int MaxHeldCandidates = 3_000_000;

    /// <summary>A pipe's estimated gain gives the guess from its cross-section the weight of this many realizations.</summary>
    private const int PriorHits = 8;

    // A search's allowance is work in solves times links, held between two multiples of the ranking's own solves.
    private const double AllowedWork = 3e7;
    private const double MinAllowedRuns = 2;
    private const double MaxAllowedRuns = 40;

    /// <summary>A little over the 4,096 sets of twelve candidates.</summary>
    private const int MaxSetsOfAnyStudy = 5000;

    /// <summary>For each link of the model, a solve takes about as long as looking up this many realizations.</summary>
    private const double LookupsPerLink = 5;

    /// <summary>Each step of a plan is checked on at least this many of the realizations that it changes.</summary>
    private const int MinSolvedForStep = 4;

    private const double Rounding = 1e-9;

    private readonly IOutcomeSolver solver;
    private readonly Upgrades upgrades;
    private readonly double work;
    private readonly CancellationToken cancellation;

    /// <summary>By candidate: a random 64-bit number. The sum of these stands for a set of candidates.</summary>
    private readonly ulong[] candidateKeys;

    private readonly Dictionary<CaseKey, double> known = [];

    /// <summary>Of the run with no plan.</summary>
    private readonly int realizationCount;

    private int? maxSets;

    /// <param name="solver">Gives the outcomes.</param>
    /// <param name="upgrades">The candidates.</param>
    /// <param name="withNoPlan">The outcome of each realization from the first on. At least one is solved.</param>
    /// <param name="work">Of one realization, in solves times links.</param>
    /// <param name="cancellation">Seen at every draw.</param>
    public ServiceMeasure(
        IOutcomeSolver solver,
        Upgrades upgrades,
        IReadOnlyList<double> withNoPlan,
        double work,
        CancellationToken cancellation
    )
    {
        this.solver = solver;
        this.upgrades = upgrades;
        this.work = work;
        this.cancellation = cancellation;
        candidateKeys =
        [
            .. upgrades.Candidates.Select((_, i) => (ulong)(new RandomStream(0, i).Uniform() * ulong.MaxValue)),
        ];
        realizationCount = withNoPlan.Count;
        LargestGain = solver.IsShare ? 1 : -withNoPlan.Where(double.IsFinite).Min();
        foreach (var (place, outcome) in withNoPlan.Index())
            known[CaseKey.WithNoPlan(place + 1)] = outcome;
    }

    public override double Allowance =>
        Math.Clamp(AllowedWork / work, MinAllowedRuns * realizationCount, MaxAllowedRuns * realizationCount);

    /// <summary>A group or a facility changes most realizations, so that each set of them can take a whole run.</summary>
    public override double MaxSets => GainsAlone is null ? MaxSetsOfAnyStudy : maxSets ??= AffordableSets();

    public override Strata Strata => solver.Study.Damage.Strata;

    public override int FirstFresh => realizationCount + 1;

    /// <summary>By candidate, if each one's gain has been worked out. The search then starts from these, and not from a guess.</summary>
    public double[]? GainsAlone { get; set; }

    /// <summary>Realizations that had no solution under some plan that was tried, and earned it no gain.</summary>
    public int Failed { get; private set; }

    /// <summary>With no plan, over the realizations that plans are judged on.</summary>
    public double MeanLoss => solver.Perfect - Samples.All.Average(WithNoPlan);

    /// <summary>Those that the search judges plans on.</summary>
    private SampleSet Samples => field ??= DrawSamples();

    /// <summary>As many realizations again, numbered on from those of the ranking.</summary>
    private SampleSet FreshSamples =>
        field ??= new SampleSet([.. Enumerable.Range(FirstFresh, realizationCount).Select(Draw)]);

    /// <summary>The most that one realization could gain; where nothing bounds it, the largest loss seen.</summary>
    private double LargestGain { get; }

    public override bool Helps(int candidate) =>
        upgrades.Helps(candidate) && (GainsAlone is null || TimesChanged(candidate) > 0);

    /// <summary>The number of the search's realizations that a candidate changes.</summary>
    public int TimesChanged(int candidate) => Samples.ChangedBy[candidate].Count();

    /// <summary>From at most so many of the realizations that it changes.</summary>
    public Estimate GainAlone(int candidate, int most) =>
        upgrades.Helps(candidate) || TimesChanged(candidate) > 0
            ? GainBeside([], candidate, Samples, most)
            : Estimate.Exact(0);

    public override Score Of(IReadOnlyCollection<int> plan)
    {
        double mean = OutcomesUnder(plan).Average();
        return new Score(mean, Guide: mean);
    }

    public override double[] EstimatedGains(IReadOnlyCollection<int> plan) => GainsAlone ?? GuessGainsOfPipes(plan);

    public override double[] OnFresh(IReadOnlyCollection<int> plan) => Solve(FreshSamples.All, [.. plan]);

    public override PlanCheck Check(double[] without, double[] with) =>
        solver.IsShare ? base.Check(without, with) : PlanCheck.OfLosses(without, with);

    public override Estimate[] GainsOfSteps(List<int> plan, IProgress<StudyProgress>? progress)
    {
        int[] timesChanged = [.. plan.Select(step => FreshSamples.ChangedBy[step].Count())];
        // A step that is checked in full leaves its solves to the next. Otherwise each realization is solved twice.
        bool isInFull = timesChanged.Sum() <= Allowance / 2;
        int most = isInFull ? int.MaxValue : PairedGain.MostEach(timesChanged, Allowance / 4, MinSolvedForStep);
        var gains = new Estimate[plan.Count];
        for (int step = 0; step < plan.Count; step++)
        {
            progress?.Report(new StudyProgress("checking", (double)step / plan.Count) { Detail = "each step" });
            gains[step] = GainBeside(plan[..step], plan[step], FreshSamples, most);
        }
        return gains;
    }

    private double WithNoPlan(Sample sample) => known[CaseKey.WithNoPlan(sample.Number)];

    private Estimate GainBeside(List<int> plan, int candidate, SampleSet samples, int most)
    {
        List<Sample> changed = [.. samples.ChangedBy[candidate].Take(most)];
        double[] without = Solve(changed, [.. plan]);
        double[] with = Solve(changed, [.. plan, candidate]);
        double[] differences = [.. with.Zip(without, (after, before) => after - before).Where(double.IsFinite)];
        return PairedGain.Of(differences, samples.ChangedBy[candidate].Count(), samples.All.Count, LargestGain);
    }

    /// <summary>A realization that k candidates change is solved at most 2^k times, however many sets are tried.</summary>
    private int AffordableSets()
    {
        double SolvesFor(int sets) =>
            Samples.All.Sum(sample => Math.Min(sets, Math.Pow(2, sample.Candidates.Length)) - 1);
        int sets = MaxSetsOfAnyStudy;
        while (SolvesFor(sets) > Allowance)
            sets = 3 * sets / 4;
        return sets;
    }

    /// <summary>
    /// The shortfall of the realizations that damage a pipe, drawn towards a share of the loss by its cross-section
    /// where those are few.
    /// </summary>
    private double[] GuessGainsOfPipes(IReadOnlyCollection<int> plan)
    {
        double[] outcomes = OutcomesUnder(plan);
        double mean = outcomes.Average();
        double[] diameters = [.. upgrades.Candidates.Select(candidate => candidate.Pipes[0].DiameterMm)];
        double[] shortfalls = new double[diameters.Length];
        double[] hits = new double[diameters.Length];
        foreach (var (sample, served) in Samples.All.Zip(outcomes))
        {
            foreach (int pipe in sample.Candidates)
            {
                shortfalls[pipe] = shortfalls[pipe] + mean - served;
                hits[pipe]++;
            }
        }
        double sectionsHit = diameters.Select((diameter, pipe) => hits[pipe] * diameter * diameter).Sum();
        double lossPerSection = (1 - mean) * outcomes.Length / Math.Max(Rounding, sectionsHit);
        double GainOf(double diameter, int pipe)
        {
            double priorShortfall = PriorHits * lossPerSection * diameter * diameter;
            double shortfallPerHit = (shortfalls[pipe] + priorShortfall) / (hits[pipe] + PriorHits);
            return shortfallPerHit * hits[pipe] / outcomes.Length;
        }
        return [.. diameters.Select(GainOf)];
    }

    private Sample Draw(int number)
    {
        cancellation.ThrowIfCancellationRequested();
        return new Sample(number, upgrades.ThatChange(number));
    }

    private SampleSet DrawSamples()
    {
        List<Sample> samples = [];
        int held = 0;
        for (int number = 1; number <= realizationCount && held < MaxHeldCandidates; number++)
        {
            if (Served.IsUnsolved(known[CaseKey.WithNoPlan(number)]))
                continue;
            var sample = Draw(number);
            samples.Add(sample);
            held += sample.Candidates.Length;
        }
        return new SampleSet(samples);
    }

    /// <summary>By sample. A plan gets no credit for a realization that it leaves with no solution.</summary>
    private double[] OutcomesUnder(IReadOnlyCollection<int> plan)
    {
        double[] outcomes = Solve(Samples.All, [.. plan]);
        for (int i = 0; i < outcomes.Length; i++)
        {
            if (Served.IsUnsolved(outcomes[i]))
                outcomes[i] = WithNoPlan(Samples.All[i]);
        }
        return outcomes;
    }

    private double[] Solve(List<Sample> samples, HashSet<int> plan)
    {
        if (samples.Count == 0)
            return [];
        var keys = KeysOf(samples, plan);
        var unknown = Array.FindAll(keys, key => !known.ContainsKey(key));
        int[] numbers = Array.ConvertAll(unknown, key => key.Number);
        double[] solved = solver.SolveRealizations(numbers, i => upgrades.DamageUnder(plan, numbers[i]));
        foreach (var (key, outcome) in unknown.Zip(solved))
        {
            known[key] = outcome;
            // A fresh realization that fails is counted by the check.
            if (Served.IsUnsolved(outcome) && key.Number <= realizationCount)
                Failed++;
        }
        Effort += unknown.Length + samples.Count / (LookupsPerLink * work);
        return Array.ConvertAll(keys, key => known[key]);
    }

    private CaseKey[] KeysOf(List<Sample> samples, HashSet<int> plan)
    {
        ulong[] keyIfChosen = new ulong[candidateKeys.Length];
        foreach (int candidate in plan)
            keyIfChosen[candidate] = candidateKeys[candidate];
        var keys = new CaseKey[samples.Count];
        for (int i = 0; i < keys.Length; i++)
        {
            ulong sum = 0;
            foreach (int candidate in samples[i].Candidates)
                sum += keyIfChosen[candidate];
            keys[i] = new CaseKey(samples[i].Number, sum);
        }
        return keys;
    }

    /// <summary>A realization, and the candidates that would change it.</summary>
    private sealed record Sample(int Number, int[] Candidates);

    private sealed record SampleSet(List<Sample> All)
    {
        /// <summary>By candidate.</summary>
        public ILookup<int, Sample> ChangedBy =>
            field ??= All.SelectMany(sample => sample.Candidates, (sample, candidate) => (sample, candidate))
                .ToLookup(pair => pair.candidate, pair => pair.sample);
    }

    /// <summary>A realization under a plan, which is known by the sum of the keys of those of its candidates that change it.</summary>
    private readonly record struct CaseKey(int Number, ulong KeySum)
    {
        public static CaseKey WithNoPlan(int number) => new(number, 0);
    }
}
