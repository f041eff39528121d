using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Reliability;
using EpaSharp.Studies.Restoration;
using EpaSharp.Text;
using EpaSharp.Validation;

namespace EpaSharp.Studies.Retrofit;

/// <summary>
/// Ranks the pipes and facilities of a network, chooses which to strengthen, and checks the choice. Given a list of damage and no hazard, it
/// orders the repairs instead. It is safe to share between threads.
/// </summary>
public sealed class RetrofitStudy
{
    /// <summary>Of the size of a target.</summary>
    internal const double MaxTargetBeta = 100;

    internal const double MaxMedianFactor = 1000;

    private const int MaxAreasNamed = 12;

    private readonly Func<IProgress<StudyProgress>?, CancellationToken, RetrofitResult> run;

    /// <summary>Checks the inputs and solves the intact network.</summary>
    /// <param name="network">The model.</param>
    /// <param name="quake">The hazard or the damage, the treatment, the seed and the realizations.</param>
    /// <param name="settings">The defaults if null.</param>
    /// <exception cref="InputException">The model or the settings cannot be used.</exception>
    /// <exception cref="NoSolutionException">The intact network has no solution.</exception>
    public RetrofitStudy(Network network, QuakeSettings quake, RetrofitSettings? settings = null)
    {
        ArgumentNullException.ThrowIfNull(network);
        ArgumentNullException.ThrowIfNull(quake);
        settings ??= new RetrofitSettings();
        ArgumentNullException.ThrowIfNull(settings.CostLaw);
        ArgumentNullException.ThrowIfNull(settings.Reliability);
        ArgumentNullException.ThrowIfNull(settings.Restoration);
        Check(settings);
        CheckCandidates(settings);
        if (quake.Treatments.IsEmpty || quake.Hours.IsEmpty)
            throw new InputException(
                "pipes are judged under a `treatment` at one of the `hours`, so neither can be empty."
            );
        var compiled = new CompiledNetwork(network);
        CheckFocus(compiled.Model, quake, settings.Focus);
        var pricing = new Pricing(compiled.Model, settings);
        if (settings.Realization is { } number)
            quake = WithOneRealization(quake, number);
        if (settings.IsSampled)
            run = new BenefitStudy(compiled, quake, settings, pricing).Run;
        else
            run = new SensitivityStudy(compiled, quake, settings, pricing).Run;
    }

    /// <summary>Ranks, chooses and checks.</summary>
    /// <param name="progress">
    /// Told of the stages ranking, choosing and checking, from any thread, one call at a time.
    /// </param>
    /// <param name="cancellation">Ends the study after the solves under way.</param>
    /// <exception cref="InputException">
    /// The listed damage cannot be put in order, or some of it has no cost.
    /// </exception>
    /// <exception cref="NoSolutionException">Nothing that was tried has a solution.</exception>
    /// <exception cref="OperationCanceledException">The study was cancelled.</exception>
    public RetrofitResult Run(IProgress<StudyProgress>? progress = null, CancellationToken cancellation = default)
    {
        cancellation.ThrowIfCancellationRequested();
        return run(progress, cancellation);
    }

    private static void Check(RetrofitSettings settings)
    {
        if (settings.Budget is not null && settings.TargetBeta is not null)
            throw new InputException("give `budget` or `target_beta`, not both.");
        if (settings.ForNode is not null && settings.ForArea is not null)
            throw new InputException("give `for_node` or `for_area`, not both.");
        if (!Enum.IsDefined(settings.MeasureInUse))
            throw new InputException("`measure` is not one of benefit, person-days, beta, demand and population.");
        if (settings.TargetBeta is not null && settings.MeasureInUse != RetrofitMeasure.Beta)
            throw new InputException("`target_beta` goes with the `measure` beta alone.");
        if (settings.NewMaterial is { } material && !Enum.IsDefined(material))
            throw new InputException("`new_material` is not a material.");
        if (settings.Reliability.Method != ReliabilityMethod.Fosm)
            throw new InputException(
                "sensitivities are first-order, so their `method` must be fosm. The measure benefit samples."
            );
        SettingRange.Require("budget", settings.Budget, 0);
        SettingRange.Require("target_beta", settings.TargetBeta, -MaxTargetBeta, MaxTargetBeta);
        SettingRange.Require("repair_factor", settings.RepairFactor, 0, 1);
    }

    private static void CheckCandidates(RetrofitSettings settings)
    {
        if (!Enum.IsDefined(settings.GroupingInUse))
            throw new InputException("`candidates` is not one of pipes, mains, areas and groups.");
        if (settings.Groups is not null && settings.GroupingInUse != PipeGrouping.Groups)
            throw new InputException("`groups` goes with the `candidates` groups alone.");
        if (settings.RanksByPairs && !settings.IsSampled)
            throw new InputException(
                "β and its sensitivities know only the leaks of single pipes. "
                    + "`facilities_too`, `candidates` and `groups` go with the `measure` benefit or person-days, and with a `budget`."
            );
        if (settings.Hour is not null && settings.MeasureInUse != RetrofitMeasure.Benefit)
            throw new InputException("`at_hour` goes with the `measure` benefit alone.");
        SettingRange.Require("at_hour", settings.Hour, 0, RestorationCheck.MaxHours);
        SettingRange.Require("median_factor", settings.MedianFactor, 1, MaxMedianFactor);
        SettingRange.Require("main_length", settings.MainLength, 1);
    }

    private static void CheckFocus(Network model, QuakeSettings quake, Focus focus)
    {
        if (focus.Node is { } id && model.FindNode(id) is not Junction)
        {
            var junctions = model.Nodes.OfType<Junction>().Select(node => node.Id);
            throw new InputException(
                $"the model has no junction \"{id}\".{ElementKinds.Hint(model, id, "junction", junctions)}"
            );
        }
        List<string> areas = [.. quake.Junctions.Select(row => row.Area).OfType<string>().Distinct()];
        if (focus.Area is { } area && !areas.Contains(area))
        {
            string advice = areas.Count == 0 ? "Give `areas`." : $"The areas are {Numbers.Few(areas, MaxAreasNamed)}.";
            throw new InputException($"there is no service area \"{area}\". {advice}");
        }
    }

    private static QuakeSettings WithOneRealization(QuakeSettings quake, int number)
    {
        if (quake.Replay is null || !quake.Replay.TryGetValue(number, out var damage))
            throw new InputException(Invariant($"`realization`: {number} is not a realization of a damage list."));
        return quake with { Replay = quake.Replay.Clear().Add(number, damage), Realizations = null };
    }
}
