using System.Text.Json.Nodes;
using EpaSharp.Files.Definitions;
using EpaSharp.Files.Folders;
using EpaSharp.Studies.Restoration;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Files.Restoration;

/// <summary>The summary.json of a restoration. It holds no time or thread count, so that equal studies give equal files.</summary>
internal static class RestorationSummary
{
    public static JsonObject OfEarthquake(JsonObject record, RestorationResult result, string hazard)
    {
        var counts = Counts(result, result.IsComplete, result.Headline.Realizations.Count);
        counts["earthquake"] = hazard;
        return ResultFolder.NewSummary(RestoreKind.Name, [counts, .. Findings(result, annualRate: null), record]);
    }

    /// <summary>That of an unfinished study has only its counts, because a sum over some scenarios understates the loss.</summary>
    public static JsonObject OfScenarios(
        JsonObject record,
        RestorationRiskResult risk,
        int scenarioCount,
        bool isComplete
    )
    {
        var counts = Counts(risk.Mean, isComplete, risk.Scenarios.Sum(each => (long)each.Realizations));
        counts["scenarios"] = scenarioCount;
        counts["annual_rate"] = Json.Number(risk.AnnualRate);
        var findings = isComplete ? Findings(risk.Mean, risk.AnnualRate) : [];
        return ResultFolder.NewSummary(RestoreKind.Name, [counts, .. findings, record]);
    }

    private static JsonObject Counts(RestorationResult result, bool isComplete, long realizations) =>
        new JsonObject
        {
            ["complete"] = isComplete,
            ["realizations"] = realizations,
            ["failed"] = result.Failed,
            ["converged"] = isComplete && result.HasConverged,
            ["warnings"] = Json.Array(result.Warnings),
        };

    private static JsonObject[] Findings(RestorationResult result, double? annualRate)
    {
        JsonObject WithFailures(RestorationCase found)
        {
            var figures = OfCase(found, result, annualRate);
            figures["failed"] = found.Failed;
            return figures;
        }
        var ofStudy = new JsonObject
        {
            ["population"] = Json.Number(result.Population > 0 ? result.Population : null),
            ["assumptions"] = Json.Array(result.Assumptions),
            ["cases"] = Json.Array(result.Cases.Select(WithFailures)),
        };
        return [OfCase(result.Headline, result, annualRate), ofStudy];
    }

    private static JsonObject OfCase(RestorationCase found, RestorationResult result, double? annualRate)
    {
        var figures = new JsonObject
        {
            ["treatment"] = found.Treatment.Name(),
            ["crews"] = found.Workforce?.Name,
            ["crew_count"] = found.Workforce?.Crews.Count,
            ["policy"] = found.Policy?.Name(),
        };
        foreach (var (name, value) in CaseFigures.Of(found, result, annualRate))
            figures[name] = Json.Number(value);
        if (found.Fires.Count > 0)
            figures["fires"] = RestorationFires.Summary(found, result);
        return figures;
    }
}
