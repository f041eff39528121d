using EpaSharp.Studies.Risk;
using EpaSharp.Studies.Serviceability;
using EpaSharp.Text;
using static EpaSharp.Files.Pages.ReportBlocks;

namespace EpaSharp.Files.Quake;

/// <summary>The answer of a study of several scenarios, for its page and the terminal. Each sentence says which hour and treatment it is about.</summary>
internal sealed class RiskWords(RiskResult risk)
{
    /// <summary>Of more hours, only the first, the worst and the last are named.</summary>
    private const int MaxHours = 4;

    private static readonly string BadCut = Invariant($"below {RiskCase.BadCutPercent}% of demand");

    private readonly RiskCase headline = risk.Headline;

    private bool IsAnnual => risk.AnnualRate is not null;

    public string Answer()
    {
        string occasion = Capitalized(Occasion(headline.Treatment, headline.Hour));
        return headline.BadCut.ChanceBelow.Mean switch
        {
            double.NaN => $"{occasion}, a scenario has no solution, so the risk is not known.",
            0 => $"{occasion}, service is {BadCut} in no realization.",
            _ => $"{occasion}, service is {BadCut} {HowOften(headline)}.",
        };
    }

    public IEnumerable<string> Details()
    {
        if (Uncertainty() is { } uncertainty)
            yield return uncertainty;
        if (!double.IsNaN(headline.Si.Mean))
        {
            yield return $"Over {Numbers.Count(risk.Scenarios.Length, "scenario")}, {Percent(headline.Si.Mean)} of demand is then served "
                + $"on average (95% interval {PercentRange(headline.Si)}).";
        }
        foreach (string sentence in OtherCases())
            yield return sentence;
        int unconverged = risk.Scenarios.Count(scenario => !scenario.HasConverged);
        yield return unconverged > 0
            ? $"{Numbers.Count(unconverged, "scenario")} did not converge."
            : "Every scenario converged.";
        yield return risk.Scenarios.All(scenario => scenario.Failed == 0)
            ? "No realization failed."
            : "Some realizations failed: see the warnings.";
    }

    private string? Uncertainty()
    {
        var chance = headline.BadCut.ChanceBelow;
        if (chance.HalfWidth == 0 || double.IsNaN(chance.HalfWidth))
            return null;
        if (!IsAnnual)
            return $"The 95% interval of that chance is {PercentRange(chance)}.";
        var rate = headline.BadCut.AnnualRateBelow!.Value;
        return rate.Low > 0
            ? $"The 95% interval is once in {Years(rate.High)} to {Years(rate.Low)} years."
            : $"By the 95% interval, it could be as often as once in {Years(rate.High)} years.";
    }

    /// <summary>The other hours under the answer's treatment, and the worst hour under each other one.</summary>
    private IEnumerable<string> OtherCases()
    {
        var hours = risk.LeadingHours;
        var named = hours.Where(each =>
            hours.Length <= MaxHours || each == hours[0] || each == RiskCase.Riskiest(hours) || each == hours[^1]
        );
        string[] others =
        [
            .. named.Where(each => each != headline).Select(each => $"{HowOften(each)} at {Hour(each)}"),
        ];
        if (others.Length > 0)
            yield return $"Under the same treatment it is {BadCut} {string.Join(", and ", others)}.";
        foreach (
            var treatment in risk.Cases.GroupBy(each => each.Treatment).Where(each => each.Key != headline.Treatment)
        )
        {
            var worst = RiskCase.Riskiest([.. treatment]);
            string which = hours.Length > 1 ? ", its worst hour" : "";
            yield return $"Under {treatment.Key.Name()} it is {BadCut} {HowOften(worst)} at {Hour(worst)}{which}.";
        }
    }

    private static string Hour(RiskCase each) => Invariant($"{each.Hour} h");

    private static string HowOften(RiskCase each)
    {
        double chance = each.BadCut.ChanceBelow.Mean;
        if (double.IsNaN(chance))
            return "with an unknown chance";
        if (chance == 0)
            return "in no realization";
        return each.BadCut.AnnualRateBelow is { } rate
            ? $"about once in {Years(rate.Mean)} years"
            : $"with a chance of {Percent(chance)}";
    }

    /// <summary>The return period, to two digits.</summary>
    public static string Years(double annualRate) => Invariant($"{Numbers.RoundToDigits(1 / annualRate, 2):#,0.##}");
}
