using System.Text.Json.Nodes;
using EpaSharp.Cli.Tables;
using EpaSharp.Model;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Cli.Commands;

/// <summary>The summary.json of an earthquake study. It holds no time or thread count, so that equal studies give equal files.</summary>
internal static class QuakeSummary
{
    public static JsonObject Of(StudyInput input, QuakeStudy study, QuakeResult result)
    {
        var (service, settings) = (result.Service, study.Settings);
        return new()
        {
            ["format_version"] = ResultFolder.FormatVersion,
            ["treatment"] = service.Treatment.Name(),
            ["realizations"] = service.Realizations.Count,
            ["failed"] = service.Failed,
            ["mean_si"] = Json.Number(service.Si.Mean),
            ["std_si"] = Json.Number(service.SiDeviation),
            ["ci95_low"] = Json.Number(service.Si.Low),
            ["ci95_high"] = Json.Number(service.Si.High),
            ["converged"] = result.HasConverged,
            ["intact_si"] = Json.Number(service.IntactSi),
            ["warnings"] = Json.Array(result.Warnings),
            ["settings"] = new JsonObject
            {
                ["model"] = input.Network.SourcePath,
                ["repair_rate"] = settings.Earthquake.RepairRate,
                ["pgv_cm_s"] = settings.Earthquake.Pgv,
                ["repair_model"] = settings.RepairModel,
                ["sampling"] = StudyFlags.SamplingNames[(int)settings.Sampling],
                ["treatment"] = service.Treatment.Name(),
                ["required_pressure_m"] = Json.Number(study.PressureDemand.Required * Units.MetresPerFoot),
                ["realizations"] = settings.Realizations,
                ["tolerance"] = settings.Tolerance,
                ["seed"] = settings.Seed,
            },
        };
    }
}
