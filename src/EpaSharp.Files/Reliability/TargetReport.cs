using System.Text.Json.Nodes;
using EpaSharp.Files.Definitions;
using EpaSharp.Studies.Reliability;
using EpaSharp.Text;
using static EpaSharp.Files.Pages.ReportBlocks;

namespace EpaSharp.Files.Reliability;

/// <summary>How retrofit and design layout give the check of a target β, in words and in their summaries.</summary>
internal static class TargetReport
{
    /// <summary>To follow "a lowest β of".</summary>
    public static string Betas(TargetCheck check) =>
        Invariant($"{check.Beta.Mean:F2} in a sample (95% interval {check.Beta.Low:F2} to {check.Beta.High:F2}; ")
        + Invariant($"first-order {check.FirstOrderBeta:F2})");

    /// <summary>Why the target is not reached, as a sentence with no capital.</summary>
    /// <param name="check">Of the answer.</param>
    /// <param name="answer">What was searched for: a plan or a layout.</param>
    public static string Shortfall(TargetCheck check, string answer)
    {
        string target = Invariant($"β = {check.Target}");
        string sample = Numbers.Count(check.Realizations, "realization");
        bool isFirstOrder = check.Method == ReliabilityMethod.Fosm;
        bool isReachedToFirstOrder = check.FirstOrderBeta >= check.Target;
        if (isFirstOrder && !isReachedToFirstOrder)
            return $"no {answer} was found that reaches {target} to first order.";
        return check.Verdict switch
        {
            TargetVerdict.TooHighToCheck => $"the target {target} is too high to check on {sample}.",
            TargetVerdict.TooCloseToTell => $"a sample of {sample} cannot tell whether {target} is reached.",
            _ when isFirstOrder => $"the {answer} reaches {target} to first order alone, and a sample refutes it.",
            _ => $"no {answer} was found that reaches {target}.",
        };
    }

    /// <param name="check">Of the answer.</param>
    /// <param name="isFree">Whether the answer costs nothing, so that none is cheaper.</param>
    public static IEnumerable<string> Details(TargetCheck check, bool isFree)
    {
        string sample = Numbers.Count(check.Realizations, "fresh realization");
        yield return Invariant($"The check of β has {sample}, of which {check.Failed:N0} failed. ")
            + $"β is lowest at {check.WeakestJunction}. The least chance of keeping the pressure is "
            + $"{Percent(check.Reliability.Mean)} ({PercentRange(check.Reliability)}), at {check.LeastReliableJunction}.";
        if (check.Verdict is TargetVerdict.TooCloseToTell or TargetVerdict.TooHighToCheck)
            yield return "The sample neither confirms the target nor rules it out. More `realizations` may tell.";
        if (check.Method == ReliabilityMethod.MonteCarlo)
        {
            if (check.IsReached && !isFree)
                yield return "It was chosen by sampling, to clear the target by the sampling error. "
                    + "More `realizations` narrow that margin, and may lower the cost.";
        }
        else if (check.Verdict == TargetVerdict.Missed)
            yield return "It was chosen by the first-order β, with no correction by sampling (`target_method`).";
        else if (check.IsAmple && !isFree)
            yield return "It was chosen by the first-order β. The sample puts it well above the target, "
                + "so `target_method` monte-carlo may find a cheaper answer.";
    }

    /// <summary>Null with no target.</summary>
    public static JsonObject? Figures(TargetCheck? check)
    {
        if (check is null)
            return null;
        return new JsonObject
        {
            ["method"] = ReliabilityJob.NameOf(check.Method),
            ["verdict"] = NameOf(check.Verdict),
            ["first_order_beta"] = Json.Number(check.FirstOrderBeta),
            ["sampled_beta"] = Json.Number(check.Beta.Mean),
            ["ci95_low"] = Json.Number(check.Beta.Low),
            ["ci95_high"] = Json.Number(check.Beta.High),
            ["min_beta_node"] = check.WeakestJunction,
            ["min_reliability"] = Json.Number(check.Reliability.Mean),
            ["min_reliability_ci95_low"] = Json.Number(check.Reliability.Low),
            ["min_reliability_ci95_high"] = Json.Number(check.Reliability.High),
            ["min_reliability_node"] = check.LeastReliableJunction,
            ["realizations"] = check.Realizations,
            ["failed"] = check.Failed,
        };
    }

    private static string NameOf(TargetVerdict verdict) =>
        verdict switch
        {
            TargetVerdict.Met => "met",
            TargetVerdict.Missed => "missed",
            TargetVerdict.TooCloseToTell => "too-close-to-tell",
            _ => "too-high-to-check",
        };
}
