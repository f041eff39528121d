using System.Text.Json.Nodes;
using EpaSharp.Cli.Arguments;
using EpaSharp.Cli.Tables;
using EpaSharp.Model;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Serviceability;
using EpaSharp.Text;

namespace EpaSharp.Cli.Study;

/// <summary>The summary.json of an earthquake study. It holds no time or thread count, so that equal studies give equal files.</summary>
internal static class QuakeSummary
{
    public static JsonObject Of(StudyInput input, QuakeStudy study, QuakeResult result)
    {
        var (service, settings) = (result.Service, study.Settings);
        double population = study.Customers.Population.Sum();
        return new()
        {
            ["format_version"] = ResultFolder.FormatVersion,
            ["command"] = "quake",
            ["program_version"] = typeof(QuakeSummary).Assembly.GetName().Version!.ToString(3),
            ["treatment"] = service.Treatment.Name(),
            ["realizations"] = service.Realizations.Count,
            ["failed"] = service.Failed,
            ["mean_si"] = Json.Number(service.Si.Mean),
            ["std_si"] = Json.Number(service.SiDeviation),
            ["ci95_low"] = Json.Number(service.Si.Low),
            ["ci95_high"] = Json.Number(service.Si.High),
            ["converged"] = result.HasConverged,
            ["intact_si"] = Json.Number(service.IntactSi),
            ["hour"] = service.Hour,
            ["water_lost_l_s"] = Json.Number(service.WaterLost.Mean),
            ["population"] = Json.Number(population > 0 ? population : null),
            ["people_without_water"] = Json.Number(population > 0 ? service.PeopleWithoutWater.Mean : null),
            ["expected_repairs"] = Json.Number(study.Damage.Hazard.Typical.Expected.Total),
            ["realizations_for_half_tolerance"] = Json.Number(study.Damage.IsCertain ? null : result.NeededForHalfTolerance),
            ["giraffe_stopping_rule"] = StoppingRule.OfGiraffe(service.Realizations) is var (count, mean)
                ? new JsonObject { ["realizations"] = count, ["mean_si"] = Json.Number(mean) }
                : null,
            ["cases"] = Json.Array(result.Cases.Select(each => new JsonObject
            {
                ["treatment"] = each.Treatment.Name(),
                ["hour"] = each.Hour,
                ["failed"] = each.Failed,
                ["mean_si"] = Json.Number(each.Si.Mean),
                ["ci95_low"] = Json.Number(each.Si.Low),
                ["ci95_high"] = Json.Number(each.Si.High),
                ["intact_si"] = Json.Number(each.IntactSi),
            })),
            ["warnings"] = Json.Array(result.Warnings),
            ["earthquake"] = Describe(study),
            ["settings"] = SettingsOf(input, study),
            ["inputs"] = Json.Array(input.Files.All.Select(file => new JsonObject { ["role"] = file.Role, ["path"] = file.Path, ["sha256"] = file.Sha256 })),
        };
    }

    public static string Describe(QuakeStudy study) => study.Settings switch
    {
        { Replay: not null } => "the listed damage",
        { Earthquake.Shaking: { } shaking } => shaking.Description,
        { Earthquake.Pgv: { } pgv } => Invariant($"a peak ground velocity of {pgv:G4} cm/s"),
        { Earthquake.RepairRate: { } rate } => Invariant($"{rate:G4} repairs per km"),
        _ => study.Damage.IsRandom ? "the hazard given for each pipe and facility" : "the listed damage",
    };

    /// <summary>Under the keys of a study file: everything that was given, and the defaults that were used.</summary>
    private static JsonObject SettingsOf(StudyInput input, QuakeStudy study)
    {
        var settings = study.Settings;
        var used = new JsonObject
        {
            ["model"] = input.Network.SourcePath,
            ["repair_model"] = settings.RepairModel,
            ["sampling"] = StudyFlags.SamplingNames[(int)settings.Sampling],
            ["treatment"] = string.Join(',', settings.Treatments.Select(Treatments.Name)),
            ["required_pressure"] = Json.Number(study.PressureDemand.Required * Units.MetresPerFoot),
            ["fire_pressure"] = Json.Number(settings.FirePressure),
            ["strike_hour"] = settings.StrikeHour,
            ["hours"] = Json.Array(settings.Hours.Select(hour => (JsonNode)hour)),
            ["tolerance"] = settings.Tolerance,
            ["seed"] = settings.Seed,
        };
        foreach (var flag in StudyFlags.All.Where(flag => input.Given.Has(flag) && flag != StudyFlags.Out && flag != StudyFlags.Threads))
        {
            JsonNode Value(Given given) => flag.Value is null ? given.Text == "true" : Numbers.TryParse(given.Text, out double number) ? number
                : input.Files.All.Any(file => file.Path == Settings.PathOf(given)) ? Settings.PathOf(given) : given.Text;
            used.TryAdd(flag.Name.Replace('-', '_'), flag.Repeats ? Json.Array(input.Given.All(flag).Select(Value)) : Value(input.Given.All(flag)[^1]));
        }
        return used;
    }
}
