using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Reliability;
using EpaSharp.Text;

namespace EpaSharp.Studies.Design;

/// <summary>Chooses which pipes to build, at least cost with every junction's reliability index at a target, after Chen, Li and Ye.</summary>
public sealed class LayoutStudy
{
    private readonly CandidateNetwork candidates;
    private readonly PipeSize[] sizes;
    private readonly QuakeSettings quake;
    private readonly LayoutSettings settings;

    /// <summary>Checks the settings.</summary>
    /// <param name="network">With every candidate in it, at any diameter.</param>
    /// <param name="quake">The hazard, the seed, the threads and the realizations of the check. Its hour is set by <see cref="LayoutSettings.Hour"/>.</param>
    /// <param name="settings">The candidates, the sizes and the target.</param>
    /// <exception cref="InputException">A setting is out of range, or the candidates cannot reach a junction.</exception>
    public LayoutStudy(Network network, QuakeSettings quake, LayoutSettings settings)
    {
        ArgumentNullException.ThrowIfNull(network);
        ArgumentNullException.ThrowIfNull(quake);
        ArgumentNullException.ThrowIfNull(settings);
        ArgumentNullException.ThrowIfNull(settings.Reliability);
        SettingRange.Require("target_beta", settings.TargetBeta, -100, 100);
        SettingChecks.Velocities(settings.MinVelocity, settings.MaxVelocity);
        SettingRange.Require("max_velocity", settings.MaxVelocity, min: 0);
        SettingRange.Require("strike_hour", settings.Hour, 0, SettingChecks.HoursInYear);
        BetaTarget.Validate(settings.TargetMethod);
        SettingRange.Require("realizations", quake.Realizations, 1);
        SettingChecks.Effort(settings.Effort);
        SettingChecks.Threads(quake.Threads);
        if (settings.Reliability.Method != ReliabilityMethod.Fosm)
            throw new InputException("layouts are rated by the first-order method, so `method` must be fosm.");
        if (quake.StrikeHour != 0 && quake.StrikeHour != settings.Hour)
            throw new InputException(
                "a layout is rated at every step. For one hour, give that as the layout's `hour`."
            );
        sizes = PipeCatalog.Rising(settings.Sizes);
        var ids = settings.Candidates ?? [.. network.Links.OfType<Pipe>().Select(pipe => pipe.Id)];
        int[] links =
        [
            .. SettingChecks
                .Initialized(ids)
                .Select(id => SettingChecks.Element<Pipe>(network, id, "candidates"))
                .Distinct()
                .Order(),
        ];
        candidates = new CandidateNetwork(
            network.WithDiameters(links.Select(link => (link, sizes[^1].InternalDiameterMm))),
            links
        );
        candidates.Validate();
        this.quake = quake;
        this.settings = settings;
    }

    /// <summary>Searches. A target that is not reached is a result, and no error.</summary>
    /// <exception cref="InputException">The model is not valid, or the hazard does not fit it.</exception>
    /// <exception cref="NoSolutionException">No layout that was tried can be sized.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public LayoutResult Run(IProgress<StudyProgress>? progress = null, CancellationToken cancellation = default)
    {
        cancellation.ThrowIfCancellationRequested();
        var designer = new LayoutDesigner(candidates, sizes, quake, settings, cancellation);
        var hours = JudgedHours.Of(designer.Span);

        // Any mistake in the hazard shows here, on the whole network, and is not taken for the fault of one layout.
        var wholeLeaks = designer.LeaksOf(candidates.Whole, designer.Span.PeakTime);
        List<string> warnings = [.. wholeLeaks.Damage.Notes];
        var search = new LayoutSearch(candidates, designer, quake.Threads ?? Environment.ProcessorCount, cancellation);
        var curve = search.Run(quake.Seed, settings.Effort, progress);
        if (curve.Count == 0)
        {
            string cause =
                $"no layout that was tried can be sized within the greatest velocity {hours}. "
                + "Offer other sizes, or raise `max_velocity`.";
            throw new NoSolutionException(designer.PassedOver is null ? cause : $"{cause} {designer.PassedOver}");
        }

        var target = new BetaTarget(settings.TargetBeta, settings.TargetMethod, wholeLeaks);
        var choice = new SampledLayoutChoice(designer, target, progress, cancellation);
        var sampled = target.IsCorrected
            ? choice.Choose(search.Shortlist)
            : choice.Check(curve.Find(design => design.Beta >= target.Beta) ?? curve[^1]);
        var chosen = sampled.Design;
        var check = target.Judge(sampled.Sample, chosen.Beta);
        var leaks = designer.LeaksOf(chosen.Model, chosen.Time);
        var nodes = new Fosm(leaks, leaks.Areas, cancellation).Nodes;
        warnings.AddRange(target.Warnings(check));
        warnings.AddRange(WarningsOn(chosen, designer));

        ImmutableArray<LayoutDesign> designs = [.. curve.Select(Describe)];
        return new LayoutResult(curve.Contains(chosen) ? designs[curve.IndexOf(chosen)] : Describe(chosen), check)
        {
            Junctions = [.. nodes.Select((node, junction) => (leaks.IdOf(junction), node.Beta))],
            SampledHour = JudgedHours.HourAt(sampled.Time),
            Curve = designs,
            Hours = hours,
            CandidateCount = candidates.Count,
            LayoutsTried = search.Tried,
            IsExhaustive = search.IsExhaustive,
            Warnings = [.. warnings],
        };
    }

    private IEnumerable<string> WarningsOn(RatedLayout design, LayoutDesigner designer)
    {
        if (design.SlowPipes.Length > 0)
            yield return $"below the least velocity, with no smaller size that would do: {Numbers.Few(design.SlowPipes)}.";
        if (designer.PassedOver is { } passedOver)
            yield return passedOver;
        if (design.TankShortfall > 0)
            yield return "no layout that was tried keeps the tanks filled: this one ends its run with much less water.";
        if (settings.Hour is not null)
            yield break;
        foreach (string warning in designer.Span.Warnings("`strike_hour`"))
            yield return warning;
    }

    private LayoutDesign Describe(RatedLayout design) =>
        new(design.Model)
        {
            BuiltPipes = [.. candidates.BuiltIn(design.Layout).Select(pipe => pipe.Id)],
            Cost = design.Cost,
            Beta = design.Beta,
            Hour = JudgedHours.HourAt(design.Time),
        };
}
