using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Serviceability;
using EpaSharp.Text;

namespace EpaSharp.Studies.Quake;

/// <summary>A Monte Carlo study of who still has water after an earthquake. It is safe to share between threads.</summary>
public sealed class QuakeStudy
{
    /// <summary>A share from which service counts as full: it rounds to 1.000.</summary>
    internal const double FullService = 0.9995;

    private readonly Dictionary<bool, IntactState> intactByDemandModel = [];

    /// <summary>Checks the inputs and solves the intact network.</summary>
    /// <exception cref="InputException">The model or the settings cannot be used.</exception>
    /// <exception cref="NoSolutionException">The intact network has no solution.</exception>
    public QuakeStudy(Network network, QuakeSettings settings)
        : this(new CompiledNetwork(network ?? throw new ArgumentNullException(nameof(network))), settings) { }

    internal QuakeStudy(CompiledNetwork network, QuakeSettings settings, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(settings);
        SettingsCheck.RequireComplete(settings);
        SettingsCheck.RequireInRange(settings);
        Network = network;
        Settings = settings with
        {
            Treatments = [.. settings.Treatments.Distinct()],
            Hours = [.. settings.Hours.Distinct().Order()],
            Measures =
            [
                .. settings.Measures.Except(QuakeMeasure.OfFires),
                .. settings.Fires.Count > 0 ? QuakeMeasure.OfFires : [],
            ],
        };
        Cases = [.. Settings.Treatments.SelectMany(treatment => Settings.Hours.Select(hour => (treatment, hour)))];
        Damage = new DamageSource(network.Model, settings, network);
        Stopping = new StoppingRule(settings, Damage, Damage.IsCertain);
        MonteCarlo = new QuakeMonteCarlo(this);
        PressureDemand = RequiredPressures.LawOf(network, settings);
        RunToStrike();
        Customers = new Customers(Intact, Settings, Damage.Coefficients, PressureDemand);
        RequireSource();
        if (settings.IsToleranceByArea && Customers.Areas.Length == 0)
            throw new InputException("a tolerance by area needs service areas (`areas`).");

        var undamaged = SolveUndamaged(cancellation);
        IntactSi = [.. undamaged.Cases.Select(service => service.Si)];
        FiresAlone = HasFires ? SolveFiresAlone(cancellation) : null;
        Warnings =
        [
            .. IntactWarnings(undamaged),
            .. RequiredPressures.Warnings(this, undamaged),
            .. FireSettings.Warnings(Settings),
            .. Customers.Warnings,
            .. MethodNotes.Of(network, Settings, PressureDemand),
            .. Damage.Notes,
            .. AreaWarnings(),
        ];
    }

    internal CompiledNetwork Network { get; }

    internal QuakeMonteCarlo MonteCarlo { get; }

    internal int Threads => Settings.Threads ?? Environment.ProcessorCount;

    /// <summary>By case: the index with no damage and no fires.</summary>
    internal ImmutableArray<double> IntactSi { get; }

    internal bool HasFires => Settings.Fires.Count > 0;

    /// <summary>By case: the service with the fires and no damage. Null if there are no fires.</summary>
    internal Service[]? FiresAlone { get; }

    internal QuakeSettings Settings { get; }

    internal DamageSource Damage { get; }

    internal StoppingRule Stopping { get; }

    /// <summary>The law of demand, which also has each junction's required pressure.</summary>
    internal PressureDemand PressureDemand { get; }

    /// <summary>What a user should know of how the inputs were taken. The result repeats these.</summary>
    public ImmutableArray<string> Warnings { get; }

    internal IntactState Intact => IntactFor(Settings.Treatments[0]);

    internal Customers Customers { get; }

    /// <summary>Each treatment at each hour.</summary>
    internal (Treatment Treatment, double Hour)[] Cases { get; }

    /// <summary>Runs the realizations.</summary>
    /// <param name="progress">Told after each realization, in their order and one call at a time, from any of the threads.</param>
    /// <param name="cancellation">Ends the study, also within a realization.</param>
    /// <exception cref="OperationCanceledException">The study was cancelled.</exception>
    public QuakeResult Run(IProgress<QuakeProgress>? progress = null, CancellationToken cancellation = default)
    {
        var tally = NewTally();
        Extend(tally, _ => progress?.Report(ProgressOf(tally)), cancellation);
        cancellation.ThrowIfCancellationRequested();
        return Summarize(tally);
    }

    /// <summary>Solves one realization again, and gives its every pressure and flow. The study need not have been run.</summary>
    /// <param name="number">From 1, as in <see cref="Realization.Number"/>.</param>
    /// <param name="cancellation">Ends the solving.</param>
    /// <exception cref="InputException">The study has no such realization.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public ShownRealization Show(int number, CancellationToken cancellation = default) =>
        new RealizationViewer(this, cancellation).Show(number);

    /// <summary>Broken distribution mains and fires come of the earthquake too, so it leaves them out.</summary>
    internal RealizationSolver NewUndamagedSolver(CancellationToken cancellation) =>
        new RealizationSolver(this, cancellation) { DemandFactors = null, DrawsFires = false };

    internal IntactState IntactFor(Treatment treatment) => intactByDemandModel[treatment.HasPressureDemand()];

    internal QuakeTally NewTally(Part? part = null) => new QuakeTally(this, part ?? Part.Whole);

    internal QuakeProgress ProgressOf(QuakeTally tally) =>
        new QuakeProgress(tally.Count, Stopping.Expected(tally), tally.Cases[0].Estimator.MeanShare(tally.Cases[0].Si));

    /// <summary>Adds realizations to a tally until the stopping rule is met or the work is cancelled.</summary>
    internal void Extend(QuakeTally tally, Action<SolvedRealization>? added, CancellationToken cancellation) =>
        MonteCarlo.Extend(tally, added, cancellation);

    internal QuakeResult Summarize(QuakeTally tally, string? caution = null) =>
        new TallySummary(this, tally).Result(caution);

    internal string NameOf(Treatment treatment, double hour) =>
        Settings.Hours is [0] ? treatment.Name() : Invariant($"{treatment.Name()} at {hour} h");

    internal static PressureDemand PressureDemandOf(Network model, double? requiredMetres)
    {
        var demand = ServiceRules.DefaultPressureDemand(model);
        if (requiredMetres is not { } required)
            return demand;
        double minimum = demand.Minimum * Units.MetresPerFoot;
        if (required <= minimum || !double.IsFinite(required))
            throw new InputException(
                Invariant(
                    $"the required pressure is {required:G4} m, and must be above the minimum pressure of {minimum:G4} m."
                )
            );
        return demand with { Required = required / Units.MetresPerFoot };
    }

    private static ServiceRules RulesOf(CompiledNetwork network, QuakeSettings settings, PressureDemand demand)
    {
        InputException.ThrowIfAnyError(
            settings
                .AirtightJunctions.Where(id => network.Model.FindNode(id) is not Junction)
                .Select(id => new Problem($"the model has no junction \"{id}\" to make airtight."))
        );
        if (settings.IsLiteral)
            return ServiceRules.Literal;
        HashSet<int> airtight = MethodNotes.NeedsAirtightJunctions(settings)
            ? [.. NormalSuction.Of(network).Junctions, .. settings.AirtightJunctions.Select(network.Node)]
            : [];
        return new ServiceRules(demand, airtight);
    }

    /// <summary>Once for fixed demands and once for pressure-driven ones, as the treatments need.</summary>
    private void RunToStrike()
    {
        var rules = RulesOf(Network, Settings, PressureDemand);
        var fires = FireSettings.Compile(Network, Settings);
        long strike = (long)Math.Round(TimeParameters.Hour * Settings.StrikeHour);
        foreach (bool isByPressure in Settings.Treatments.Select(Treatments.HasPressureDemand).Distinct())
            intactByDemandModel[isByPressure] = new IntactState(
                Network,
                isByPressure ? PressureDemand : null,
                strike,
                rules: rules,
                fires: fires
            );
    }

    private void RequireSource()
    {
        bool hasStorage = Enumerable
            .Range(Network.JunctionCount, Network.Tanks.Length)
            .Any(Intact.Connectivity.IsSource);
        if (!hasStorage && Intact.Inflows.Length == 0)
            throw new InputException(
                "the model has no source: it has no reservoir, and no tank above its minimum level.",
                Network.Model.SourcePath
            );
    }

    private SolvedRealization SolveUndamaged(CancellationToken cancellation)
    {
        var solver = NewUndamagedSolver(cancellation);
        var undamaged = new SolvedRealization(this);
        solver.Solve(0, [], undamaged);
        if (Array.Find(undamaged.Cases, service => service.Failure is not null) is { } failed)
            throw new NoSolutionException($"the intact model has no solution: {failed.Failure}.");
        return undamaged;
    }

    private Service[] SolveFiresAlone(CancellationToken cancellation)
    {
        var solved = new SolvedRealization(this);
        new RealizationSolver(this, cancellation) { DemandFactors = null }.Solve(0, [], solved);
        return solved.Cases;
    }

    private IEnumerable<string> AreaWarnings()
    {
        if (Customers.OutsideAreas > 0)
            yield return $"in no service area: {Numbers.Count(Customers.OutsideAreas, "junction")} with demand.";
    }

    private IEnumerable<string> IntactWarnings(SolvedRealization undamaged)
    {
        for (int i = 0; i < IntactSi.Length; i++)
        {
            float[] shares = undamaged.Cases[i].Shares;
            var shortOfWater = Enumerable
                .Range(0, shares.Length)
                .Where(customer => shares[customer] < FullService)
                .OrderBy(customer => shares[customer])
                .Select(customer => Network.NodeAt(Customers.Nodes[customer]).Id)
                .ToList();
            if (shortOfWater.Count == 0)
                continue;
            string name = NameOf(Cases[i].Treatment, Cases[i].Hour);
            yield return Invariant(
                $"the intact model is not fully served: with no damage its index is {IntactSi[i]:F4} "
            ) + $"under {name}. Short of water before the earthquake: {Numbers.Few(shortOfWater)}.";
        }
    }
}
