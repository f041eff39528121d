using System.Text.Json.Nodes;
using EpaSharp.Files.Definitions;
using EpaSharp.Files.Folders;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Files.Quake;

/// <summary>The summary.json of an earthquake study. It holds no time or thread count, so that equal studies give equal files.</summary>
internal static class QuakeSummary
{
    public static JsonObject Of(JsonObject record, QuakeResult result)
    {
        var service = result.Service;
        bool hasPeople = result.Population > 0;
        var findings = new JsonObject
        {
            ["complete"] = result.IsComplete,
            ["treatment"] = service.Treatment.Name(),
            ["realizations"] = service.Realizations.Count,
            ["failed"] = result.Failed,
            ["mean_si"] = Json.Number(service.Si.Mean),
            ["std_si"] = Json.Number(service.SiDeviation),
            ["ci95_low"] = Json.Number(service.Si.Low),
            ["ci95_high"] = Json.Number(service.Si.High),
            ["converged"] = result.HasConverged,
            ["intact_si"] = Json.Number(service.IntactSi),
            ["hour"] = service.Hour,
            ["worst_hour"] = result.Worst.Hour,
            ["water_lost_l_s"] = Json.Number(service.WaterLost.Mean),
            ["population"] = Json.Number(hasPeople ? result.Population : null),
            ["people_without_water"] = Json.Number(hasPeople ? service.PeopleWithoutWater.Mean : null),
            ["expected_repairs"] = Json.Number(result.Hazard.TypicalRepairs),
            ["realizations_for_half_tolerance"] = Json.Number(
                result.Hazard.IsCertain ? null : result.Effort.CountForHalfTolerance
            ),
            ["giraffe_stopping_rule"] = service.GiraffeStop is { } stop ? OfStop(stop) : null,
            ["cases"] = Json.Array(result.Cases.Select(OfCase)),
            ["warnings"] = Json.Array(result.Warnings),
            ["earthquake"] = result.Hazard.Description,
        };
        if (service.Fires.Count > 0)
            findings["fires"] = QuakeFires.Summary(service);
        return ResultFolder.NewSummary(QuakeKind.Name, findings, record);
    }

    private static JsonObject OfStop(GiraffeStop stop) =>
        new JsonObject { ["realizations"] = stop.Realizations, ["mean_si"] = Json.Number(stop.MeanSi) };

    private static JsonObject OfCase(ServiceResult service) =>
        new JsonObject
        {
            ["treatment"] = service.Treatment.Name(),
            ["hour"] = service.Hour,
            ["failed"] = service.Failed,
            ["mean_si"] = Json.Number(service.Si.Mean),
            ["ci95_low"] = Json.Number(service.Si.Low),
            ["ci95_high"] = Json.Number(service.Si.High),
            ["intact_si"] = Json.Number(service.IntactSi),
        };
}
