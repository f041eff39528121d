using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Studies.Risk;

/// <summary>How often service falls below a level.</summary>
public readonly record struct RiskPoint
{
    internal RiskPoint(double si, Estimate chanceBelow, Estimate? annualRateBelow)
    {
        Si = si;
        ChanceBelow = chanceBelow;
        AnnualRateBelow = annualRateBelow;
    }

    /// <summary>The level of the serviceability index.</summary>
    public double Si { get; internal init; }

    /// <summary>The chance that an earthquake leaves the index below it.</summary>
    public Estimate ChanceBelow { get; internal init; }

    /// <summary>How many times a year one does; null if the scenarios have only weights.</summary>
    public Estimate? AnnualRateBelow { get; internal init; }

    /// <summary>The mean years between such earthquakes; infinite if no realization was one, and null without annual rates.</summary>
    public double? ReturnPeriodYears => 1 / AnnualRateBelow?.Mean;
}

/// <summary>The risk at one junction.</summary>
public readonly record struct NodeRisk
{
    internal NodeRisk(string id, double demandLitresPerSecond, Estimate loss, double? expectedAnnualLoss)
    {
        Id = id;
        DemandLitresPerSecond = demandLitresPerSecond;
        Loss = loss;
        ExpectedAnnualLoss = expectedAnnualLoss;
    }

    /// <summary>The junction.</summary>
    public string Id { get; internal init; }

    /// <summary>Its demand when an earthquake strikes, as a mean over the scenarios.</summary>
    public double DemandLitresPerSecond { get; internal init; }

    /// <summary>The mean share of that which it does not get in an earthquake.</summary>
    public Estimate Loss { get; internal init; }

    /// <summary>That share, summed over a year's earthquakes; null without annual rates.</summary>
    public double? ExpectedAnnualLoss { get; internal init; }

    /// <summary>The mean share of its demand that it gets.</summary>
    public Estimate Serviceability => Loss.Complement;
}

/// <summary>One scenario under one treatment at one hour.</summary>
public readonly record struct ScenarioService
{
    internal ScenarioService(Estimate si, int failed, double? expectedAnnualLoss, double shareOfLoss)
    {
        Si = si;
        Failed = failed;
        ExpectedAnnualLoss = expectedAnnualLoss;
        ShareOfLoss = shareOfLoss;
    }

    /// <summary>Its mean serviceability index.</summary>
    public Estimate Si { get; internal init; }

    /// <summary>Its realizations that have no solution.</summary>
    public int Failed { get; internal init; }

    /// <summary>Its annual rate, times the share of demand that is lost; null without annual rates.</summary>
    public double? ExpectedAnnualLoss { get; internal init; }

    /// <summary>Its part in the loss of all scenarios; NaN if nothing is lost.</summary>
    public double ShareOfLoss { get; internal init; }

    /// <summary>The share of demand that is lost, times the scenario's share of all earthquakes. It is known even if another scenario's is not.</summary>
    internal double WeightedLoss { get; init; }
}

/// <summary>What is kept of one scenario, for comparing it with the others.</summary>
public sealed record ScenarioResult
{
    internal ScenarioResult() { }

    /// <summary>The scenario.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>Null if the scenarios have only weights.</summary>
    public double? AnnualRate { get; internal init; }

    /// <summary>Its share of all earthquakes.</summary>
    public double Share { get; internal init; }

    /// <summary>The number that were run.</summary>
    public int Realizations { get; internal init; }

    /// <summary>The number of those that have no solution in one case or more.</summary>
    public int Failed { get; internal init; }

    /// <summary>As <see cref="QuakeResult.HasConverged"/>.</summary>
    public bool HasConverged { get; internal init; }

    /// <summary>In the order of <see cref="RiskResult.Cases"/>.</summary>
    public ImmutableArray<ScenarioService> Cases { get; internal init; }

    /// <summary>Its hazard, in words.</summary>
    internal string Earthquake { get; init; } = "";
}

/// <summary>The risk under one treatment at one hour. Means are over the scenarios, each by its share of all earthquakes.</summary>
public sealed class RiskCase
{
    /// <summary>The hundredth of the index below which a report calls service badly cut.</summary>
    internal const int BadCutPercent = 80;

    internal RiskCase() { }

    /// <summary>What was done about negative pressures.</summary>
    public Treatment Treatment { get; internal init; }

    /// <summary>Hours after the earthquake.</summary>
    public double Hour { get; internal init; }

    /// <summary>The mean serviceability index in an earthquake; NaN if a scenario has no solved realization.</summary>
    public Estimate Si { get; internal init; }

    /// <summary>The standard deviation of the index between earthquakes.</summary>
    public double SiDeviation { get; internal init; }

    /// <summary>The index with no damage.</summary>
    public double IntactSi { get; internal init; }

    /// <summary>Why service is lost, over all the scenarios. Null unless each has its own.</summary>
    internal CaseCauses? Causes { get; init; }

    /// <summary>The share of demand that is lost, summed over a year's earthquakes; null without annual rates.</summary>
    public double? ExpectedAnnualLoss { get; internal init; }

    /// <summary>At each hundredth of the index from 0 to 1, so that <c>Curve[80]</c> is at 0.8.</summary>
    public ImmutableArray<RiskPoint> Curve { get; internal init; }

    /// <summary>Every junction that is a customer in some scenario, in the model's order.</summary>
    public ImmutableArray<NodeRisk> Nodes { get; internal init; }

    internal string Name { get; init; } = "";

    internal RiskPoint BadCut => Curve[BadCutPercent];

    /// <summary>Of one treatment's hours, the one at which a bad cut is likeliest.</summary>
    internal static RiskCase Riskiest(IReadOnlyList<RiskCase> hours) =>
        WorstHour.Of(hours, each => 1 - each.BadCut.ChanceBelow.Mean);
}

/// <summary>What a study of several scenarios found.</summary>
public sealed class RiskResult
{
    internal RiskResult() { }

    /// <summary>The risk under the first treatment, at the earliest hour.</summary>
    public RiskCase Service => Cases[0];

    /// <summary>The risk under each treatment, at each hour.</summary>
    public ImmutableArray<RiskCase> Cases { get; internal init; }

    /// <summary>In the order in which they were given.</summary>
    public ImmutableArray<ScenarioResult> Scenarios { get; internal init; }

    /// <summary>Earthquakes a year; null if the scenarios have only weights.</summary>
    public double? AnnualRate { get; internal init; }

    /// <summary>Whether every scenario has converged.</summary>
    public bool HasConverged => Scenarios.All(each => each.HasConverged);

    /// <summary>What a reader of the results should know.</summary>
    public ImmutableArray<string> Warnings { get; internal init; }

    /// <summary>The cases of the first treatment, hour by hour.</summary>
    internal RiskCase[] Hours => [.. Cases.Where(each => each.Treatment == Service.Treatment)];

    /// <summary>The cases of the treatment that a report leads with, hour by hour.</summary>
    internal RiskCase[] LeadingHours
    {
        get
        {
            var leading = Treatments.Leading(Cases.Select(each => (each.Treatment, each.Hour)));
            return [.. Cases.Where(each => each.Treatment == leading)];
        }
    }

    /// <summary>Under the first treatment, the hour with the least mean service.</summary>
    internal RiskCase Worst => WorstHour.Of(Hours, each => each.Si.Mean);

    /// <summary>
    /// The case that a report leads with: the hour at which a bad cut is likeliest, if it is far likelier than at the first.
    /// Otherwise mean service decides, as it does for one earthquake.
    /// </summary>
    internal RiskCase Headline
    {
        get
        {
            var hours = LeadingHours;
            var riskiest = RiskCase.Riskiest(hours);
            double atFirst = hours[0].BadCut.ChanceBelow.Mean;
            double atRiskiest = riskiest.BadCut.ChanceBelow.Mean;
            bool isFarLikelier =
                atRiskiest >= WorstHour.LargeFactor * atFirst || atRiskiest - atFirst >= WorstHour.LargeFall;
            return atRiskiest > 0 && isFarLikelier ? riskiest : WorstHour.OrFirst(hours, each => each.Si.Mean);
        }
    }
}
