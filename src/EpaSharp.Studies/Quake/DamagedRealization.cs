using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Serviceability;
using EpaSharp.Text;

namespace EpaSharp.Studies.Quake;

/// <summary>Which model of a realization is wanted.</summary>
/// <param name="Treatment">Null for the damage alone, unsolved, at the strike.</param>
/// <param name="Hour">After the earthquake.</param>
/// <param name="KeepsDuration">Whether it keeps the intact model's duration, though it is true only for its first instant.</param>
internal sealed record ModelRequest(Treatment? Treatment, double Hour = 0, bool KeepsDuration = false);

/// <summary>One realization of an earthquake study, as an ordinary model that plain EPANET runs.</summary>
public sealed class DamagedRealization
{
    private DamagedRealization(int number, List<PlacedDamage> damages, Network network)
    {
        Number = number;
        Breaks = damages.Count(damage => damage.IsBreak);
        Leaks = damages.Count(damage => damage.IsLeak);
        Network = network;
    }

    /// <summary>Its number in a <see cref="QuakeStudy"/> with the same settings.</summary>
    public int Number { get; }

    /// <summary>Its pipe breaks.</summary>
    public int Breaks { get; }

    /// <summary>Its leaks.</summary>
    public int Leaks { get; }

    /// <summary>
    /// The model with its damage, starting at <see cref="Hour"/>. Its duration is 0: later, tanks empty and other junctions are dry,
    /// which a study heeds and EPANET does not.
    /// </summary>
    public Network Network { get; }

    /// <summary>The hours after the earthquake at which the model starts.</summary>
    public double Hour { get; private init; }

    /// <summary>What was done about negative pressures; null if nothing was.</summary>
    public Treatment? Treatment { get; private init; }

    /// <summary>The junctions that were left out under the treatment, those at damages included.</summary>
    public int RemovedJunctions { get; private init; }

    /// <summary>Its serviceability index; null without a treatment.</summary>
    public double? Si { get; private init; }

    /// <summary>What a user should know of how the inputs were taken.</summary>
    public ImmutableArray<string> Warnings { get; private init; }

    /// <summary>Draws the damage that a study with these settings gives one of its realizations.</summary>
    /// <param name="network">The intact model.</param>
    /// <param name="settings">The study. Its treatments are not used.</param>
    /// <param name="number">From 1. If null, the study's first.</param>
    /// <param name="treatment">If given, the realization is solved, and the model leaves out what the treatment removes.</param>
    /// <param name="cancellation">Ends the solving.</param>
    /// <exception cref="InputException">The model or the settings cannot be used, or there is no such realization.</exception>
    /// <exception cref="NoSolutionException">It has no solution under the treatment, or that leaves nothing.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public static DamagedRealization Draw(
        Network network,
        QuakeSettings settings,
        int? number = null,
        Treatment? treatment = null,
        CancellationToken cancellation = default
    ) => Draw(network, settings, number, new ModelRequest(treatment), cancellation);

    /// <summary>Follows one realization to an hour after the earthquake, and gives the model of that moment.</summary>
    /// <param name="network">The intact model.</param>
    /// <param name="settings">The study. Time steps end at its earlier hours too, as they do in the study.</param>
    /// <param name="hour">After the earthquake.</param>
    /// <param name="number">From 1. If null, the study's first.</param>
    /// <param name="treatment">It decides how the tanks drain, and what is left out. If null, the study's first.</param>
    /// <param name="cancellation">Ends the solving.</param>
    /// <exception cref="InputException">The model, the settings or the hour cannot be used, or there is no such realization.</exception>
    /// <exception cref="NoSolutionException">It has no solution under the treatment, or that leaves nothing.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public static DamagedRealization DrawAt(
        Network network,
        QuakeSettings settings,
        double hour,
        int? number = null,
        Treatment? treatment = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(settings);
        SettingsCheck.RequireComplete(settings);
        SettingsCheck.RequireInRange(settings);
        return Draw(
            network,
            settings,
            number,
            new ModelRequest(treatment ?? settings.Treatments[0], hour),
            cancellation
        );
    }

    internal static DamagedRealization Draw(
        Network network,
        QuakeSettings settings,
        DamageSource source,
        int number,
        ModelRequest request,
        CancellationToken cancellation
    )
    {
        cancellation.ThrowIfCancellationRequested();
        Network Timed(Network model) => request.KeepsDuration ? model : NetworkEdits.AsInstant(model);
        var damages = source.Draw(number);
        if (request.Treatment is not { } treatment)
            return new DamagedRealization(number, damages, Timed(Untreated(network, settings, damages)))
            {
                Warnings = [.. source.NotesOnInputs, .. LeftOutUntreated(settings)],
            };
        settings = settings with
        {
            Treatments = [treatment],
            Hours = [.. settings.Hours.Where(hour => hour < request.Hour), request.Hour],
        };
        // A study is refused if nobody draws water at its first hour. The model of such an hour is still wanted.
        var study = new QuakeStudy(
            new CompiledNetwork(network),
            settings with
            {
                FollowsAllHours = true,
            },
            cancellation
        );
        var treated = RealizationModel.Treated(study, damages, cancellation);
        return new DamagedRealization(number, damages, Timed(treated.Network))
        {
            Hour = request.Hour,
            Treatment = treatment,
            RemovedJunctions = treated.RemovedJunctions,
            Si = treated.Si,
            Warnings = [.. source.NotesOnInputs, .. MethodNotes.Of(study.Network, settings, study.PressureDemand)],
        };
    }

    private static DamagedRealization Draw(
        Network network,
        QuakeSettings settings,
        int? number,
        ModelRequest request,
        CancellationToken cancellation
    )
    {
        ArgumentNullException.ThrowIfNull(network);
        ArgumentNullException.ThrowIfNull(settings);
        SettingsCheck.RequireComplete(settings);
        var source = new DamageSource(network, settings);
        int chosen = number ?? source.NumberAt(0);
        if (!source.HasRealization(chosen))
            throw new InputException(Invariant($"the study has no realization {chosen}."));
        return Draw(network, settings, source, chosen, request, cancellation);
    }

    /// <summary>The intact model is solved only if the damaged one starts from its state.</summary>
    private static Network Untreated(Network network, QuakeSettings settings, List<PlacedDamage> damages)
    {
        if (settings.StrikeHour == 0 && settings.Distribution.Count == 0 && settings.Fires.Count == 0)
            return new DamagedModel(new CompiledNetwork(network), damages).Network;
        var study = new QuakeStudy(network, settings);
        var damaged = new DamagedModel(study.Network, damages, model => RealizationModel.AtEventTime(model, study));
        return WrittenDemands.WithFiresInFull(damaged.Network, study.Network, study.Intact.Fires);
    }

    private static IEnumerable<string> LeftOutUntreated(QuakeSettings settings)
    {
        if (settings.Junctions.Any(junction => junction.RequiredPressure is not null))
            yield return "the model lacks the junctions' own required pressures, since EPANET has one for all. With `treatment`, it draws what they allow.";
        if (settings.Fires.Count > 0)
            yield return "the fires that start with the earthquake are written as demands of their full flow, and later ones are left out. "
                + "With `treatment` or `hours`, each draws what it gets then.";
    }
}
