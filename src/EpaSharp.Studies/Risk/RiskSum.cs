using EpaSharp.Model;
using EpaSharp.Studies.Quake;

namespace EpaSharp.Studies.Risk;

/// <summary>Sums scenarios as they finish, keeping little of each.</summary>
/// <param name="model">Their network.</param>
/// <param name="total">Of the rates or weights of all the scenarios.</param>
/// <param name="isAnnual">Whether those are annual rates.</param>
internal sealed class RiskSum(Network model, double total, bool isAnnual)
{
    private readonly List<ScenarioResult> scenarios = [];
    private readonly List<string> warnings = [];
    private RiskTally[]? tallies;

    public void Add(string name, double rateOrWeight, QuakeResult result)
    {
        double share = rateOrWeight / total;
        double? annualRate = isAnnual ? rateOrWeight : null;
        tallies ??= [.. result.Cases.Select(each => new RiskTally(each.Treatment, each.Hour, each.Name))];
        foreach (var (tally, service) in tallies.Zip(result.Cases))
            tally.Add(service, share);

        // Its share of the loss is known only once all scenarios are in.
        ScenarioService Brief(ServiceResult service) =>
            new ScenarioService(service.Si, service.Failed, annualRate * (1 - service.Si.Mean), shareOfLoss: double.NaN)
            {
                WeightedLoss = share * (1 - service.Si.Mean),
            };
        scenarios.Add(
            new ScenarioResult
            {
                Name = name,
                AnnualRate = annualRate,
                Share = share,
                Earthquake = result.Hazard.Description,
                Realizations = result.Service.Realizations.Count,
                Failed = result.Failed,
                HasConverged = result.HasConverged,
                Cases = [.. result.Cases.Select(Brief)],
            }
        );
        // Scenarios share most of their inputs, and so most warnings about them.
        string[] newWarnings = [.. result.InputWarnings.Except(warnings)];
        warnings.AddRange(newWarnings);
        warnings.AddRange(result.RunWarnings.Select(warning => $"{name}: {warning}"));
    }

    /// <summary>Until every scenario is in, the cases understate the risk, and only the scenarios' own results may be shown.</summary>
    public RiskResult Result()
    {
        double? annualRate = isAnnual ? total : null;
        ImmutableArray<RiskCase> cases = [.. (tallies ?? []).Select(tally => tally.Result(model, annualRate))];
        return new RiskResult
        {
            AnnualRate = annualRate,
            Cases = cases,
            Scenarios = [.. scenarios.Select(scenario => WithSharesOfLoss(scenario, cases))],
            Warnings = [.. warnings],
        };
    }

    private static ScenarioResult WithSharesOfLoss(ScenarioResult scenario, ImmutableArray<RiskCase> cases)
    {
        ScenarioService WithShare(ScenarioService own, RiskCase all) =>
            own with
            {
                ShareOfLoss = own.WeightedLoss / (1 - all.Si.Mean),
            };
        return scenario with { Cases = [.. scenario.Cases.Zip(cases, WithShare)] };
    }
}
