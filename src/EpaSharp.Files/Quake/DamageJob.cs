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

    public static Setting[] Settings =>
        [
            Out,
            ReliabilityKeys.Realization,
            StudyKeys.Scenarios,
            StudyKeys.OneScenario,
            .. StudyKeys.OfDamage,
            StudyKeys.Stratify,
        ];

    public static DamagedRealization Run(SettingValues given, JobLog log)
    {
        string path = given.RequiredPath(Out);
        var input = new StudyPlan(given, log).Input();
        log.CheckFields();
        PendingFile.Protect(input.Plan.Store.Hashes.Keys, [path]);
        var source = new DamageSource(input.Network, input.Settings);
        int number = input.Given.Count(ReliabilityKeys.Realization) ?? source.NumberAt(0);
        if (!source.HasRealization(number))
            throw input.Given.Error(ReliabilityKeys.Realization, "is not a realization of the damage list.");
        // These come first, since they may explain why there is no solution.
        foreach (string note in source.NotesOnInputs)
            log.Warn(note);

        var treatment = TreatmentOf(given, input.Settings);
        var realization = DamagedRealization.Draw(
            input.Network,
            input.Settings,
            source,
            number,
            treatment,
            log.Cancellation
        );
        foreach (string warning in realization.Warnings)
            log.Warn(warning);
        InpFile.Write(realization.Network, path);
        log.Say(Describe(realization, path));
        log.SayJson(() => Summary(realization, path));
        return realization;
    }

    /// <summary>A study file always has a treatment, so only one that is given beside it asks for a treated model.</summary>
    private static Treatment? TreatmentOf(SettingValues given, QuakeSettings settings)
    {
        if (!given.Has(StudyKeys.Treatment))
            return null;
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
        return Invariant(
            $"{written} Under {treatment.Name()} it loses {removed}, and its serviceability index is {realization.Si:F4}."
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
