using System.Text.Json.Nodes;
using EpaSharp.Files.Definitions;
using EpaSharp.Files.Folders;

namespace EpaSharp.Files.Checking;

/// <summary>The check of a study as JSON. It begins as that of a model does.</summary>
internal static class CheckSummary
{
    public static JsonObject Of(StudyReading reading)
    {
        var first = reading.First;
        var assumptions = first is null ? null : new Assumptions(first);
        var problems = ModelCheckJob.Summary(reading.Log.Problems);
        // A study has many files, so each problem names its own.
        foreach (var (entry, problem) in problems["problems"]!.AsArray().Zip(reading.Log.Problems))
            entry!["file"] = problem.File;
        return ResultFolder.NewSummary(
            "check",
            problems,
            new JsonObject
            {
                ["crs"] = reading.Projection is { } system ? FileReading.Describe(system) : null,
                ["earthquakes"] = Json.Array(reading.Earthquakes.Select(OfEarthquake)),
                ["materials"] = Json.Array((first?.Materials ?? []).Select(OfMaterial)),
                ["unmatched"] = Json.Array((assumptions?.Unmatched() ?? []).Select(OfUnmatched)),
                ["assumptions"] = Json.Array((assumptions?.Defaults() ?? []).Select(reading.Log.Worded)),
                ["inputs"] = Json.Array(reading.Files.Select(OfFile)),
            }
        );
    }

    private static JsonObject OfEarthquake(CheckedEarthquake earthquake) =>
        new()
        {
            ["scenario"] = earthquake.Scenario?.Name,
            ["hazard"] = earthquake.Hazard,
            ["expected_repairs"] = Json.Number(earthquake.ExpectedRepairs),
            ["min_pgv_cm_s"] = Json.Number(earthquake.Pgv?.Least),
            ["max_pgv_cm_s"] = Json.Number(earthquake.Pgv?.Most),
        };

    private static JsonObject OfMaterial(MaterialTotal total) =>
        new()
        {
            ["material"] = total.Name,
            ["pipes"] = total.Pipes,
            ["length_km"] = Json.Number(total.LengthKm),
            ["assumed_km"] = Json.Number(total.AssumedKm),
            ["expected_repairs"] = Json.Number(total.ExpectedRepairs),
        };

    private static JsonObject OfUnmatched(Unmatched unmatched) =>
        new()
        {
            ["kind"] = unmatched.Key,
            ["count"] = unmatched.Ids.Count,
            ["length_km"] = Json.Number(unmatched.LengthKm),
        };

    private static JsonObject OfFile(FileReading file) =>
        new()
        {
            ["role"] = file.File.Role,
            ["path"] = file.File.Path,
            ["sha256"] = file.File.Sha256,
            ["taken"] = file.Taken,
            ["crs"] = file.System,
            ["fields"] = Json.Array(
                file.Fields.Select(each => new JsonObject
                {
                    ["name"] = each.Name,
                    ["column"] = each.Heading,
                    ["unit"] = each.Unit,
                })
            ),
        };
}
