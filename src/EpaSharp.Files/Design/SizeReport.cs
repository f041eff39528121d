using System.Text.Json.Nodes;
using EpaSharp.Files.Definitions;
using EpaSharp.Studies.Design;
using EpaSharp.Text;

namespace EpaSharp.Files.Design;

/// <summary>The bill of a design, or the limits that the nearest one misses.</summary>
internal static class SizeReport
{
    private const int MaxFailuresShown = 12;

    /// <summary>Failures are ranked by their excess over their limit. This stands in for a limit of zero.</summary>
    private const double MinLimit = 0.1;

    public static void Say(SizingResult result, string path, TimeSpan elapsed, JobLog log)
    {
        if (result.IsFeasible)
            SayBill(result, path, elapsed, log);
        else
            SayFailures(result, log);
        log.SayJson(() => Summary(result, path));
    }

    private static void SayBill(SizingResult result, string path, TimeSpan elapsed, JobLog log)
    {
        string pipes = Numbers.Count(result.Pipes.Length, "pipe");
        string work = Invariant($"{result.Solves:N0} solves and {ProgressTicker.Describe(elapsed)}");
        log.Say(Invariant($"Sized {pipes} at a cost of {result.Cost:N0}, in {work}. Wrote {path}."));
        log.Say($"The limits hold {result.Hours} of its run, at full demand.");
        var lengthsBySize = result
            .Pipes.GroupBy(pipe => pipe.Size, pipe => pipe.Length)
            .OrderBy(size => size.Key.InternalDiameterMm);
        log.SayTable(
            [
                ["bore mm", "nominal", "pipes", "length m", "cost"],
                .. lengthsBySize.Select(BillRow),
            ],
            ""
        );
    }

    private static string[] BillRow(IGrouping<PipeSize, double> lengths) =>
        [
            Invariant($"{lengths.Key.InternalDiameterMm}"),
            Invariant($"{lengths.Key.NominalDiameterMm}"),
            Invariant($"{lengths.Count()}"),
            Invariant($"{lengths.Sum():N0}"),
            Invariant($"{lengths.Sum() * lengths.Key.CostPerMetre:N0}"),
        ];

    private static void SayFailures(SizingResult nearest, JobLog log)
    {
        var worst = nearest
            .Failures.OrderByDescending(failure => failure.Excess / Math.Max(failure.Limit, MinLimit))
            .Take(MaxFailuresShown)
            .Select(failure => $"\n  {failure}");
        string limits = Numbers.Count(nearest.Failures.Length, "limit");
        log.Fail(
            "no feasible design was found, and nothing was written. "
                + $"Judged {nearest.Hours}, the nearest misses {limits}:{string.Concat(worst)}"
        );
    }

    private static JsonObject Summary(SizingResult result, string path) =>
        new()
        {
            ["file"] = result.IsFeasible ? path : null,
            ["feasible"] = result.IsFeasible,
            ["cost"] = Json.Number(result.Cost),
            ["solves"] = result.Solves,
            ["from_hour"] = Json.Number(result.Hours.From),
            ["to_hour"] = Json.Number(result.Hours.To),
            ["pipes"] = Json.Array(
                result.Pipes.Select(pipe => new JsonObject
                {
                    ["id"] = pipe.Id,
                    ["diameter_mm"] = pipe.Size.InternalDiameterMm,
                })
            ),
            ["failures"] = Json.Array(result.Failures.Select(failure => failure.ToString())),
        };
}
