using System.Text.Json.Nodes;
using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Inp;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Serviceability;
using EpaSharp.Text;

namespace EpaSharp.Files.Quake;

/// <summary>Reads a study, and writes one of its realizations as a model.</summary>
internal static class DamageJob
{
    public static readonly Setting Out = new("out", "DAMAGED.inp", "The model to write.");
    public static readonly Setting KeepDuration = new(
        "keep-duration",
        null,
        "Keep the model's own duration, and not just the instant that the written model is true for."
    );

    public static Setting[] Settings =>
        [
            Out,
            ReliabilityKeys.Realization,
            StudyKeys.Scenarios,
            StudyKeys.OneScenario,
            .. StudyKeys.OfDamage,
            StudyKeys.Stratify,
            StudyKeys.Hours,
            ServiceKeys.Fires,
            StudyKeys.FirePressure,
            KeepDuration,
        ];

    public static DamagedRealization Run(SettingValues given, JobLog log)
    {
        string path = given.RequiredPath(Out);
        double? hour = HourOf(given);
        // A study file's own hours stay, so that the way to this one has the steps that it has in the study.
        var flags = given.Values.Where(flag => flag.Key != StudyKeys.Hours).ToDictionary();
        var input = new StudyPlan(new SettingValues(given.Operands, flags), log).Input();
        log.CheckFields();
        PendingFile.Protect(input.Plan.Store.Hashes.Keys, [path]);
        var source = new DamageSource(input.Network, input.Settings);
        int number = input.Given.Count(ReliabilityKeys.Realization) ?? source.NumberAt(0);
        if (!source.HasRealization(number))
            throw input.Given.Error(ReliabilityKeys.Realization, "is not a realization of the damage list.");
        // These come first, since they may explain why there is no solution.
        foreach (string note in source.NotesOnInputs)
            log.Warn(note);

        var request = new ModelRequest(TreatmentOf(given, input.Settings), hour ?? 0, given.Switch(KeepDuration));
        var realization = DamagedRealization.Draw(
            input.Network,
            input.Settings,
            source,
            number,
            request,
            log.Cancellation
        );
        foreach (string warning in realization.Warnings)
            log.Warn(warning);
        InpFile.Write(realization.Network, path);
        log.Say(Describe(realization, path));
        NoteDuration(request, input.Network.Times.Duration, log);
        log.SayJson(() => Summary(realization, path));
        return realization;
    }

    /// <summary>Null if none is given beside the study file.</summary>
    private static double? HourOf(SettingValues given)
    {
        if (!given.Has(StudyKeys.Hours))
            return null;
        var items = given.Items(StudyKeys.Hours);
        double[] hours =
        [
            .. items.Select(item => SettingValues.Number(StudyKeys.Hours, item, Dimension.Hours)).Distinct(),
        ];
        return hours.Length == 1
            ? hours[0]
            : throw given.Error(StudyKeys.Hours, "is not one hour, and a file can show only one.");
    }

    private static void NoteDuration(ModelRequest request, TimeSpan duration, JobLog log)
    {
        if (duration == TimeSpan.Zero)
            return;
        if (!request.KeepsDuration)
            log.Say(
                Invariant(
                    $"It is a model of that instant. {KeepDuration} keeps the {duration.TotalHours:0.##} h of the original."
                )
            );
        else if (request.Treatment is not null)
            log.Warn(
                "only the model's first instant is the study's. Later, what was left out stays out, and nothing more is removed."
            );
    }

    /// <summary>
    /// A study file always has a treatment, so only one that is given beside it asks for a treated model. So does an hour, since
    /// the treatment decides how the tanks drain until then.
    /// </summary>
    private static Treatment? TreatmentOf(SettingValues given, QuakeSettings settings)
    {
        if (!given.Has(StudyKeys.Treatment))
            return given.Has(StudyKeys.Hours) ? settings.Treatments[0] : null;
        if (settings.Treatments.Length != 1)
            throw given.Error(StudyKeys.Treatment, "gives a second treatment, and a file can show only one.");
        return settings.Treatments[0];
    }

    private static string Describe(DamagedRealization realization, string path)
    {
        string damage = $"{Numbers.Count(realization.Breaks, "break")} and {Numbers.Count(realization.Leaks, "leak")}";
        string written = Invariant($"Wrote realization {realization.Number} to {path}: {damage}.");
        if (realization.Treatment is not { } treatment)
            return written;
        string removed = Numbers.Count(realization.RemovedJunctions, "junction");
        string when = realization.Hour == 0 ? "" : Invariant($", {realization.Hour} h after the earthquake,");
        return Invariant(
            $"{written} Under {treatment.Name()}{when} it loses {removed}, and its serviceability index is {realization.Si:F4}."
        );
    }

    private static JsonObject Summary(DamagedRealization realization, string path)
    {
        var summary = new JsonObject
        {
            ["file"] = path,
            ["realization"] = realization.Number,
            ["breaks"] = realization.Breaks,
            ["leaks"] = realization.Leaks,
            ["hour"] = realization.Hour,
            ["duration_h"] = realization.Network.Times.Duration.TotalHours,
        };
        if (realization.Treatment is { } treatment)
        {
            summary["treatment"] = treatment.Name();
            summary["removed_junctions"] = realization.RemovedJunctions;
            summary["si"] = realization.Si;
        }
        return summary;
    }
}
