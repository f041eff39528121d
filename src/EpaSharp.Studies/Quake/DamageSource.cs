using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Text;

namespace EpaSharp.Studies.Quake;

/// <summary>One damage, to a part of the system as it is and to the same part strengthened; null where it does no harm.</summary>
/// <param name="Part">
/// A pipe's place in the inventory, or <see cref="Certain"/>. After the pipes come the facilities, and then the stations' power.
/// </param>
/// <param name="Before">As the part is.</param>
/// <param name="After">Once it is strengthened.</param>
internal readonly record struct PairedDamage(int Part, PlacedDamage? Before, PlacedDamage? After)
{
    /// <summary>For damage that is in every realization, and that no plan can change.</summary>
    public const int Certain = -1;
}

/// <summary>The damage of each realization of a study: drawn, certain or replayed. It never changes, and serves every thread.</summary>
internal sealed class DamageSource
{
    /// <summary>Expected in one realization. A larger number comes from a wrong unit, not from an earthquake.</summary>
    public const int MaxDamages = 1_000_000;

    /// <summary>Keeps an inverse chance finite. A pipe that expects this many damages is never spared anyway.</summary>
    private const double MaxExponent = 30;

    private readonly Dictionary<int, PlacedDamage[]>? replay;
    private readonly DamageSampler sampler;
    private readonly long seed;
    private readonly EventOrder? eventOrder;

    /// <summary>Null unless the study is stratified. It is made at the first draw, which some users of a source never ask for.</summary>
    private readonly Lazy<RankedSets>? rankedSets;

    /// <summary>What a stratified study ranks its candidates under, unless the shaking is a set of events.</summary>
    private readonly Lazy<GroundMotionSample> rankedUnder;

    // By pipe: its repairs from each cause, to set beside those of a stronger pipe.
    private readonly double[] shakingRepairs;
    private readonly double[] deformationRepairs;

    /// <param name="network">The model.</param>
    /// <param name="settings">The study.</param>
    /// <param name="compiled">The same model, if the caller has compiled it already.</param>
    /// <exception cref="InputException">The settings do not fit the model, or give no hazard.</exception>
    public DamageSource(Network network, QuakeSettings settings, CompiledNetwork? compiled = null)
    {
        Coefficients = new Coefficients(settings.Coefficients);
        var leaks = new LeakTable(Coefficients);
        Inventory = new PipeInventory(network, settings.Pipes);
        Facilities = new Facilities(network, settings.Facilities, Coefficients);
        Power = new PowerSupply(network, settings.Facilities);
        Hazard = new PipeHazard(
            network,
            Inventory,
            settings.Earthquake,
            RepairModel.Named(settings.RepairModel, Coefficients),
            Coefficients,
            Facilities.All.Select(each => each.Node)
        );
        sampler = new DamageSampler(Inventory, leaks, settings.Sampling);
        seed = settings.Seed;
        if (Hazard.Events is { } events)
            eventOrder = new EventOrder(events.Weights, Hazard.EventsMildestFirst(), round =>
                RealizationStreams.OfRound(seed, round)
            );
        shakingRepairs = Hazard.Typical.Expected.ByPipe(Inventory.Pipes.Length, Cause.Shaking);
        deformationRepairs = Hazard.RepairsAtUnitDeformation();
        rankedUnder = new Lazy<GroundMotionSample>(() =>
            Hazard.DrawsZones ? Hazard.WithAllZonesLiquefied(Hazard.Typical.Motions) : Hazard.Typical
        );

        int longestList = settings.Replay?.Values.Select(list => list.Length).DefaultIfEmpty().Max() ?? 0;
        if ((settings.CertainDamage?.Length ?? 0) + longestList > MaxDamages)
            throw Limits.Exceeded("a realization of the list", MaxDamages, "damages", null);
        Certain = PlacedDamage.Find(settings.CertainDamage ?? [], network, leaks);
        if (settings.Replay is { } lists)
        {
            // Looked up together first, so that the mistakes of all realizations are reported at once.
            PlacedDamage.Find(lists.Values.SelectMany(list => list), network, leaks);
            replay = lists.ToDictionary(list => list.Key, list => PlacedDamage.Find(list.Value, network, leaks));
            ListedNumbers = [.. lists.Keys];
        }

        IsRandom = HasHazard && replay is null;
        bool hasGivenDamage =
            settings.CertainDamage is not null || replay?.Count > 0 || settings.Distribution.Count > 0;
        if (!HasHazard && !hasGivenDamage && settings.Fires.Count == 0)
        {
            throw new InputException(
                "no hazard is given. Give a repair rate (`repair_rate`), shaking (`pgv`, `shakemap`, `pgv_raster`, `magnitude`), "
                    + "these pipe by pipe (`pipes`), or given damage (`break`, `damage`)."
            );
        }
        if (IsRandom)
        {
            CheckLimit(Hazard.Typical, null);
            RequirePgaAtFacilities();
            EventNote = eventOrder?.Explain(settings.Realizations ?? eventOrder.RoundLength);
        }
        if (IsRandom && settings.IsStratified)
        {
            Strata = Strata.InBlocks(block => RealizationStreams.OfBlock(seed, block));
            rankedSets = new Lazy<RankedSets>(() =>
                new RankedSets(
                    this,
                    sampler,
                    new DamageScore(compiled ?? new CompiledNetwork(network), settings.StrikeHour, Facilities)
                )
            );
        }
        Notes = [.. new DamageNotes(network, settings, this).All()];
    }

    public Coefficients Coefficients { get; }

    public PlacedDamage[] Certain { get; }

    public PipeInventory Inventory { get; }

    public PipeHazard Hazard { get; }

    public Facilities Facilities { get; }

    public PowerSupply Power { get; }

    /// <summary>The number of pipes, facilities and stations' supplies of power, which a <see cref="PairedDamage"/> counts.</summary>
    public int PartCount => PartOfPower(Power.Stations.Length);

    /// <summary>What a user should know of how the inputs were taken.</summary>
    public ImmutableArray<string> Notes { get; }

    /// <summary>The one of the <see cref="Notes"/> that says which events the realizations reuse or leave out, if any.</summary>
    public string? EventNote { get; }

    /// <summary>For a study that checks itself on further realizations; null unless the shaking is a set of events.</summary>
    public string? FreshEventsNote =>
        eventOrder is null
            ? null
            : "the fresh realizations have new damage, but the same set of ground-motion events. "
                + "The interval of the gain covers the mean over these events alone.";

    /// <summary>The <see cref="Notes"/> for those who do not run the study's own realizations.</summary>
    public IEnumerable<string> NotesOnInputs => Notes.Where(note => note != EventNote);

    /// <summary>Whether any pipe or facility could be damaged at random, if no list were replayed.</summary>
    public bool HasHazard => Hazard.Unexposed < Inventory.Pipes.Length || Facilities.All.Length > 0 || Power.HasChances;

    public bool IsRandom { get; }

    public Strata Strata { get; } = Strata.None;

    /// <summary>Whether the damage is random and not stratified.</summary>
    public bool IsPlainSample => IsRandom && rankedSets is null;

    /// <summary>The realizations of a replayed list, or null.</summary>
    public int[]? ListedNumbers { get; }

    /// <summary>Whether every realization is the same, so that one is enough and its result is exact.</summary>
    public bool IsCertain => !IsRandom && replay is null;

    /// <summary>The number of realizations that the inputs themselves call for, if any.</summary>
    public int? NaturalCount => ListedNumbers?.Length ?? (IsCertain ? 1 : eventOrder?.RoundLength);

    /// <summary>The number of the realization that is run at a place in the order, counted from 0.</summary>
    public int NumberAt(long place) => ListedNumbers?[place] ?? (int)place + 1;

    public bool HasRealization(int number) => replay?.ContainsKey(number) ?? number >= 1;

    public int PartOfFacility(int facility) => Inventory.Pipes.Length + facility;

    public int PartOfPower(int station) => PartOfFacility(Facilities.All.Length) + station;

    /// <summary>Whether any of a pipe lies in ground that can deform.</summary>
    public bool LiesInMovingGround(int pipe) => deformationRepairs[pipe] > 0;

    public List<PlacedDamage> Draw(int realization) => Draw(realization, Hazard.NewMotionSample());

    /// <param name="realization">Its number.</param>
    /// <param name="motion">The caller's own sample of ground motion, which is overwritten.</param>
    /// <param name="origins">If given, an empty list that gets the origin of each damage.</param>
    public List<PlacedDamage> Draw(int realization, GroundMotionSample motion, List<DamageOrigin>? origins = null)
    {
        List<PlacedDamage> damages = [.. Certain];
        void MarkNewAs(DamageOrigin origin) =>
            origins?.AddRange(Enumerable.Repeat(origin, damages.Count - origins.Count));
        MarkNewAs(DamageOrigin.Certain);
        if (replay is not null)
            damages.AddRange(replay[realization]);
        MarkNewAs(DamageOrigin.Replayed);
        if (!IsRandom)
            return damages;
        var streams = Strike(realization, motion);
        foreach (var repair in DrawRepairs(streams, motion))
        {
            if (sampler.DamageOf(repair) is { } damage)
                damages.Add(damage);
            MarkNewAs(repair.Cause == Cause.Shaking ? DamageOrigin.Shaking : DamageOrigin.Deformation);
        }
        damages.AddRange(DrawFaults(streams));
        MarkNewAs(DamageOrigin.Fault);
        Facilities.Draw(Hazard, motion, streams.Facilities(), damages);
        if (Power.CanFail)
            damages.AddRange(Power.Draw(streams.Power()).Select(loss => loss.Outage));
        MarkNewAs(DamageOrigin.Facility);
        return damages;
    }

    /// <summary>The breaks where pipes cross a fault.</summary>
    public IEnumerable<PlacedDamage> DrawFaults(RealizationStreams streams)
    {
        var faults = streams.Faults();
        foreach (var (pipe, position, probability) in Hazard.Crossings)
        {
            if (faults.Uniform() < probability)
                yield return BreakAt(pipe, position);
        }
    }

    /// <summary>
    /// A realization as <see cref="Draw(int)"/> gives it, beside what is left of it on stronger pipes: a repair is still needed
    /// with the pipe's chance of survival or, where the ground deforms, with that of its cause. Facilities meet their own
    /// random numbers with stronger curves, and every station has a generator.
    /// </summary>
    public List<PairedDamage> DrawBeside(
        DamageSource stronger,
        double[] survival,
        Facilities strongerFacilities,
        int realization
    )
    {
        var motion = Hazard.NewMotionSample();
        var streams = Strike(realization, motion);
        var thinning = streams.Strengthening();
        var faults = streams.Faults();
        var outages = Facilities.DrawBeside(
            strongerFacilities,
            i => Hazard.AtFacility(i, motion),
            streams.Facilities()
        );
        List<PairedDamage> pairs =
        [
            .. Certain.Select(damage => new PairedDamage(PairedDamage.Certain, damage, damage)),
            .. outages.Select(each => new PairedDamage(PartOfFacility(each.Facility), each.Before, each.After)),
            .. Power
                .Draw(streams.Power())
                .Select(loss => new PairedDamage(PartOfPower(loss.Station), loss.Outage, After: null)),
        ];
        foreach (var repair in DrawRepairs(streams, motion))
        {
            // A new material resists shaking and deformation by different factors, and the two break a pipe differently.
            bool isByCause = deformationRepairs[repair.Pipe] > 0 && RepairsLike(repair) > 0;
            double chance = isByCause ? stronger.RepairsLike(repair) / RepairsLike(repair) : survival[repair.Pipe];
            bool isStillNeeded = thinning.Uniform() < chance;
            var onStronger = isStillNeeded ? stronger.sampler.DamageOf(repair) : null;
            pairs.Add(new PairedDamage(repair.Pipe, sampler.DamageOf(repair), onStronger));
        }
        foreach (var (before, after) in Hazard.Crossings.Zip(stronger.Hazard.Crossings))
        {
            double uniform = faults.Uniform();
            var rupture = BreakAt(before.Pipe, before.Position);
            PlacedDamage? At(double probability) => uniform < probability ? rupture : null;
            pairs.Add(new PairedDamage(before.Pipe, At(before.Probability), At(after.Probability)));
        }
        return pairs;
    }

    /// <summary>By pipe, at the typical shaking and leaving faults aside.</summary>
    public double[] TypicalRepairs() => Hazard.Typical.Expected.ByPipe(Inventory.Pipes.Length);

    /// <summary>
    /// By pipe, under one realization's shaking and liquefaction; all 1 where neither varies, since only their ratios matter.
    /// </summary>
    public void InverseChancesOfNoDamage(int realization, GroundMotionSample motion, double[] inverses)
    {
        Array.Fill(inverses, Hazard.RatesVary ? 0 : 1);
        if (!Hazard.RatesVary)
            return;
        Strike(realization, motion);
        motion.Expected.SumByPipe(inverses, 1, Cause.Shaking);
        double[] deformed = motion.Expected.ByPipe(inverses.Length, Cause.Deformation);
        for (int pipe = 0; pipe < inverses.Length; pipe++)
        {
            double fromShaking = inverses[pipe] * sampler.LeakOrBreakProbability(pipe, Cause.Shaking);
            double fromDeformation = deformed[pipe] * sampler.LeakOrBreakProbability(pipe, Cause.Deformation);
            inverses[pipe] = Math.Exp(Math.Min(MaxExponent, fromShaking + fromDeformation));
        }
    }

    /// <summary>The shaking alone. Where it does not vary, the motions are the typical ones and stay as they are.</summary>
    public RealizationStreams Shake(int realization, GroundMotionSample motion)
    {
        var streams = new RealizationStreams(seed, realization);
        if (eventOrder is not null)
            Hazard.TakeEvent(eventOrder.EventOf(realization), motion);
        if (rankedSets is not null)
        {
            var shared = SharedByCandidates(motion);
            CheckLimit(shared, realization);
            streams = streams with { Candidate = rankedSets.Value.Choose(streams, shared) };
        }
        if (eventOrder is null && Hazard.HasScatter)
            Hazard.Scatter(streams.Shaking(), motion);
        return streams;
    }

    private PlacedDamage BreakAt(int pipe, double position) =>
        new PlacedDamage(Inventory.Pipes[pipe].Link, DamageKind.Break, position, DiameterMm: 0);

    /// <summary>Fills in a realization's shaking, liquefaction and expected repairs, and gives the random numbers for its damage.</summary>
    private RealizationStreams Strike(int realization, GroundMotionSample motion)
    {
        var streams = Shake(realization, motion);
        Hazard.FillRepairs(motion, Hazard.DrawsZones ? streams.Zones() : null);
        return streams;
    }

    /// <summary>A set of events is already taken evenly from mild to severe, so the candidates share the sample's event.</summary>
    private GroundMotionSample SharedByCandidates(GroundMotionSample motion)
    {
        if (eventOrder is null)
            return rankedUnder.Value;
        if (Hazard.DrawsZones)
            return Hazard.WithAllZonesLiquefied(motion.Motions);
        Hazard.FillRepairs(motion, draw: null);
        return motion;
    }

    private IEnumerable<RepairDraw> DrawRepairs(RealizationStreams streams, GroundMotionSample motion)
    {
        CheckLimit(motion, streams.Realization);
        return rankedSets is null
            ? sampler.Draw(motion.Expected, streams.Pipes())
            : rankedSets.Value.RepairsOf(streams, motion.Expected);
    }

    /// <summary>The repairs of a repair's pipe from its cause.</summary>
    private double RepairsLike(RepairDraw repair) =>
        (repair.Cause == Cause.Shaking ? shakingRepairs : deformationRepairs)[repair.Pipe];

    /// <summary>With no realization, the motion is the typical one.</summary>
    private void CheckLimit(GroundMotionSample motion, int? realization)
    {
        double total = motion.Expected.Total + Certain.Length;
        if (total <= MaxDamages)
            return;
        string where = realization is null ? "each realization" : Invariant($"realization {realization}");
        throw new InputException(
            Invariant(
                $"the hazard gives {total:G3} damages in {where}, and the limit is {MaxDamages:N0}. Check its units."
            )
        );
    }

    private void RequirePgaAtFacilities()
    {
        var problems = new List<Problem>();
        foreach (var (i, facility) in Facilities.All.Index())
        {
            if (!double.IsNaN(Facilities.FailureChance(i, Hazard, Hazard.Typical)))
                continue;
            const string Advice =
                "It has a fragility curve, so give `pga` or a pga_g in its row, or take the curve away.";
            problems.Add(facility.Row.Origin.Error($"the shaking gives no PGA for {facility.Row.Id}. {Advice}"));
        }
        InputException.ThrowIfAnyError(problems);
    }
}
