using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Studies.Damage;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Segments;
using EpaSharp.Studies.Serviceability;
using EpaSharp.Text;

namespace EpaSharp.Studies.Restoration;

/// <summary>
/// A Monte Carlo study of how long the water is off: in each realization, crews find, isolate and repair the damage while the
/// hydraulics run. It is safe to share between threads.
/// </summary>
public sealed class RestorationStudy
{
    /// <summary>B-City has a crew for each 134 km, and Napa had one for each 108 km on the first day.</summary>
    private const double KmPerCrew = 100;
    private const int MinDefaultCrews = 2;

    private readonly Dictionary<Treatment, IntactCourse> intactCourses = [];
    private readonly ILookup<int?, RepairEvent> eventsByRealization;
    private readonly Lazy<PlanningModel> planning;

    /// <summary>Checks the inputs and solves the intact network.</summary>
    /// <param name="network">The model.</param>
    /// <param name="quake">The damage, the customers and the number of realizations. Its treatments and hours are not used.</param>
    /// <param name="settings">The repairs.</param>
    /// <exception cref="InputException">The model or the settings cannot be used.</exception>
    /// <exception cref="NoSolutionException">The intact network has no solution.</exception>
    public RestorationStudy(Network network, QuakeSettings quake, RestorationSettings settings)
        : this(new CompiledNetwork(network ?? throw new ArgumentNullException(nameof(network))), quake, settings) { }

    internal RestorationStudy(
        CompiledNetwork network,
        QuakeSettings quake,
        RestorationSettings settings,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(quake);
        ArgumentNullException.ThrowIfNull(settings);
        RestorationCheck.Require(network, quake, settings);
        InputException.ThrowIfAnyError(EventReplay.FindErrors(network, settings.Events ?? []));
        if (settings.PowerOutage is { } power)
        {
            // A generator may be named with the outage or in a facility's row, and counts for both.
            string[] generators =
            [
                .. power.Generators.Union(quake.Facilities.Where(row => row.HasGenerator).Select(row => row.Id)),
            ];
            settings = settings with { PowerOutage = power with { Generators = generators } };
            quake = quake with { Facilities = PowerSupply.WithGenerators(quake.Facilities, generators) };
        }
        Settings = settings;
        Curve = new CurveTimes(settings);
        Valves = new ValveLayer(network, settings.Valves);
        eventsByRealization = (settings.Events ?? []).ToLookup(each => each.Realization);

        Quake = new QuakeStudy(
            network,
            quake with
            {
                Treatments = [.. settings.Treatments],
                Hours = [0],
                FollowsAllHours = true,
            },
            cancellation
        );
        HasFacilityOutages =
            Quake.Damage.Facilities.All.Length > 0
            || ListedDamage().Any(damage => NetworkRepairs.IsFacility(network, damage));
        IsExact = Quake.Damage.IsCertain && !HasRandomRepairs();
        Stopping = new StoppingRule(
            Quake.Settings with
            {
                Realizations = quake.Realizations ?? CountOfReplay(),
            },
            Quake.Damage,
            IsExact
        );
        RequireDamageForEvents();
        ShownRealization = settings.ShownRealization ?? Quake.Damage.NumberAt(0);
        if (
            !Quake.Damage.HasRealization(ShownRealization)
            || (Quake.Damage.ListedNumbers is null && ShownRealization > Stopping.MaxCount)
        )
            throw new InputException(Invariant($"the study has no realization {ShownRealization} to `show`."));

        Workforces = settings.Workforces ?? [DefaultWorkforce(network)];
        Cases = [.. Alternatives()];
        foreach (var treatment in Quake.Settings.Treatments)
            intactCourses[treatment] = new IntactCourse(Quake, treatment, Curve);
        ShutOffs = new ShutOffs(Quake.Intact, Valves);
        planning = new Lazy<PlanningModel>(() => new PlanningModel(Quake));
        MonteCarlo = new RestorationMonteCarlo(this);
        Warnings = [.. Quake.Warnings, .. InputWarnings(), .. FireWarnings(), .. PeakWarnings()];
    }

    /// <summary>What a user should know of how the inputs were taken. The result repeats these.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal RestorationSettings Settings { get; }

    /// <summary>The same earthquake at the moment of the strike.</summary>
    internal QuakeStudy Quake { get; }

    internal CurveTimes Curve { get; }

    internal ValveLayer Valves { get; }

    internal ShutOffs ShutOffs { get; }

    internal IReadOnlyList<Workforce> Workforces { get; }

    internal Alternative[] Cases { get; }

    internal int ShownRealization { get; }

    internal bool HasFacilityOutages { get; }

    /// <summary>Whether every realization is the same, so that one is enough.</summary>
    internal bool IsExact { get; }

    internal StoppingRule Stopping { get; }

    internal RestorationMonteCarlo MonteCarlo { get; }

    /// <summary>Runs the realizations.</summary>
    /// <param name="progress">Told after each realization, one call at a time, from any of the threads.</param>
    /// <param name="cancellation">Ends the study, also within a realization.</param>
    /// <exception cref="OperationCanceledException">The study was cancelled.</exception>
    /// <exception cref="NoSolutionException">The intact network has no solution at its peak demand, which some policies plan on.</exception>
    public RestorationResult Run(IProgress<StudyProgress>? progress = null, CancellationToken cancellation = default)
    {
        var tally = new RestorationTally(this, Part.Whole);
        MonteCarlo.Extend(tally, _ => progress?.Report(ProgressOf(tally)), cancellation);
        cancellation.ThrowIfCancellationRequested();
        return Summarize(tally);
    }

    internal StudyProgress ProgressOf(RestorationTally tally) =>
        new("restoring", (double)tally.Count / MonteCarlo.ExpectedCount(tally))
        {
            Detail = Numbers.Count(tally.Count, "realization"),
        };

    internal RestorationResult Summarize(RestorationTally tally)
    {
        RestorationCase[] cases =
        [
            .. Cases.Select((each, i) => new CaseEstimates(this, each, tally.Cases[i]).Result()),
        ];
        bool isComplete = MonteCarlo.IsFinished(tally);
        var ofLength = Stopping.WarningOfLength(tally, isComplete, MonteCarlo.IsPrecise(tally));
        return new RestorationResult
        {
            Cases = cases,
            Failed = Enumerable
                .Range(0, tally.Count)
                .Count(place => cases.Any(each => each.Realizations[place].Failure is not null)),
            IsComplete = isComplete,
            IsExact = IsExact,
            HasConverged = isComplete && MonteCarlo.HasConverged(tally),
            Population = Quake.Customers.TotalPopulation,
            Settings = Settings with { Workforces = Workforces },
            Assumptions = [.. RestorationNotes.Assumptions(this)],
            InputWarnings = Warnings,
            RunWarnings = [.. cases.SelectMany(each => RestorationNotes.OfCase(this, each)), .. ofLength],
        };
    }

    internal IntactCourse IntactCourseFor(Treatment treatment) => intactCourses[treatment];

    internal IRepairPlan NewPlan(
        Alternative alternative,
        NetworkRepairs repairs,
        int realization,
        CancellationToken cancellation
    )
    {
        if (alternative is not { Workforce: { } workforce, Policy: { } policy })
            return NewReplay(repairs, realization);
        return new CrewDispatch(this, workforce, NewPolicy(policy, cancellation), repairs, realization);
    }

    private static Workforce DefaultWorkforce(CompiledNetwork network)
    {
        double km = network.Length.Sum() * Units.MetresPerFoot / 1000;
        return Workforce.Of((int)Math.Clamp(Math.Round(km / KmPerCrew), MinDefaultCrews, Workforce.MaxCrews));
    }

    private EventReplay NewReplay(NetworkRepairs repairs, int realization) =>
        new(Quake.Network, repairs, eventsByRealization[null].Concat(eventsByRealization[realization]));

    private IRepairPolicy NewPolicy(RepairPolicy policy, CancellationToken cancellation) =>
        policy switch
        {
            RepairPolicy.MostService => new MostServicePolicy(planning.Value),
            RepairPolicy.LargestOutflow => RankedPolicy.LargestOutflow(),
            RepairPolicy.TrunkFirst => RankedPolicy.TrunkFirst(CriticalMains()),
            RepairPolicy.Listed => RankedPolicy.Listed(Settings.Order),
            _ => new LeastShortfallPolicy(planning.Value, Quake.Network.LinkCount, cancellation),
        };

    private HashSet<int> CriticalMains()
    {
        var critical = Quake.Customers.Nodes.Where((_, i) => Quake.Customers.Data[i]?.CriticalName is not null);
        return [.. critical.SelectMany(node => planning.Value.MainsFeeding(node))];
    }

    private IEnumerable<Alternative> Alternatives()
    {
        if (Settings.Events is not null)
            return Quake.Settings.Treatments.Select(treatment => new Alternative(treatment, null, null));
        return from treatment in Quake.Settings.Treatments
            from workforce in Workforces
            from policy in Settings.Policies.Distinct()
            select new Alternative(treatment, workforce, policy);
    }

    private IEnumerable<PlacedDamage> ListedDamage() =>
        Quake.Damage.ListedNumbers?.SelectMany(Quake.Damage.Draw) ?? Quake.Damage.Certain;

    private bool HasRandomRepairs()
    {
        if (Settings.Events is not null)
            return eventsByRealization.Any(events => events.Key > 1);
        bool hasRandomReturn = Quake.Damage.Certain.Any(damage =>
            NetworkRepairs.IsFacility(Quake.Network, damage)
            && FacilityReturns.CurveOf(Quake.Network, Settings, damage).DeviationDays > 0
        );
        return hasRandomReturn
            || Settings.ValveFailure > 0
            || Settings.PowerOutage?.MaxHours > Settings.PowerOutage?.MinHours;
    }

    /// <summary>Events that name their realizations say how many to draw.</summary>
    private int? CountOfReplay() =>
        Quake.Damage.ListedNumbers is null ? eventsByRealization.Max(events => events.Key) : null;

    /// <summary>Events for every realization must find their damage in each, so under a random hazard only in the certain damage.</summary>
    private void RequireDamageForEvents()
    {
        List<Problem> Check(int realization, IEnumerable<PlacedDamage> damages, string where) =>
            NewReplay(new NetworkRepairs(Quake.Network, damages), realization).FindIdleRepairs(where);
        if (Settings.Events is null)
            return;
        var damage = Quake.Damage;
        List<Problem> problems = damage.ListedNumbers is null ? Check(0, damage.Certain, "") : [];
        var named = eventsByRealization.Select(events => events.Key).OfType<int>();
        foreach (int number in named.Union(damage.ListedNumbers ?? []))
        {
            if (damage.HasRealization(number))
                problems.AddRange(Check(number, damage.Draw(number), Invariant($" of realization {number}")));
            else
                problems.Add(
                    eventsByRealization[number]
                        .First()
                        .Origin.Error(Invariant($"the damage has no realization {number}."))
                );
        }
        InputException.ThrowIfAnyError(
            problems.DistinctBy(problem => problem.Line > 0 ? (object)problem.Line : problem)
        );
    }

    private IEnumerable<string> FireWarnings()
    {
        var fires = Quake.Settings.Fires;
        string[] late =
        [
            .. fires.Where(fire => Seconds.FromHours(fire.StartHour) > Curve.End).Select(fire => fire.Label),
        ];
        if (late.Length > 0)
            yield return $"these fires start after the last of the `days`, so they do nothing: {Numbers.Few(late)}.";
        string[] endless = [.. fires.Where(fire => fire.VolumeCubicMetres is null).Select(fire => fire.Label)];
        if (endless.Length > 0 && Settings.Days is null)
            yield return $"these fires have no volume, so they draw for as long as a realization runs, and service may never return: {Numbers.Few(endless)}. "
                + "Give each a volume_m3, or give `days`.";
    }

    /// <summary>A restoration passes through the peak of demand, where a junction that has its own pressure at the strike may lack it.</summary>
    private IEnumerable<string> PeakWarnings()
    {
        var law = Quake.PressureDemand;
        if (law.OwnRequired.IsEmpty)
            return [];
        var fullAtStrike = Quake.Customers.Nodes.Where(node =>
            law.ShareAt(node, Quake.Intact.State.Pressure(node)) >= QuakeStudy.FullService
        );
        try
        {
            return RequiredPressures.OfIntact(planning.Value.Intact, law, fullAtStrike, "at peak demand");
        }
        catch (NoSolutionException error)
        {
            return [$"the junctions' required pressures were not checked at peak demand, where {error.Message}"];
        }
    }

    private IEnumerable<string> InputWarnings()
    {
        if (Settings.Events is not null)
        {
            if (Settings.Workforces is not null || Settings.PowerOutage is not null || Settings.ValveFailure > 0)
                yield return "`events` are replayed as they are, so `crews`, `power_outage` and `valve_failure` do nothing.";
            yield break;
        }
        if (Settings.Order.Count > 0 && !Settings.Policies.Contains(RepairPolicy.Listed))
            yield return "`order` does nothing without the `policy` listed.";
        if (Settings.PowerOutage is not null && Quake.Network.Pumps.Length == 0)
            yield return "`power_outage` does nothing, because the model has no pumps.";
        if (Valves.Count == 0)
            yield return "there are no isolation valves, so every break is isolated at the tanks and reservoirs.";
    }
}
