using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Serviceability;
using EpaSharp.Text;
using static EpaSharp.Files.Pages.ReportBlocks;

namespace EpaSharp.Files.Quake;

/// <summary>An earthquake study's result in the method's terms. Each says which hour and treatment it is about.</summary>
internal sealed class QuakeWords(QuakeResult result)
{
    private readonly ServiceResult headline = result.Headline;

    private bool IsSolved => !double.IsNaN(headline.Si.Mean);

    public string Answer()
    {
        string occasion = Capitalized(Occasion(headline.Treatment, headline.Hour));
        return IsSolved
            ? $"{occasion}, {Percent(headline.Si.Mean)} of demand is served."
            : $"{occasion}, no realization has a solution.";
    }

    public IEnumerable<string> AboutAnswer()
    {
        if (!IsSolved)
            yield break;
        if (!result.Hazard.IsCertain)
            yield return $"The 95% interval is {PercentRange(headline.Si)}.";
        double people = result.Population;
        if (people == 0)
            yield break;
        var without = headline.PeopleWithoutWater;
        string interval = result.Hazard.IsCertain ? "" : Invariant($" ({without.Low:N0} to {without.High:N0})");
        yield return Invariant($"About {without.Mean:N0}{interval} of {people:N0} people are then without water.");
    }

    /// <summary>The first, worst and last hours under the answer's treatment, and the worst hour under each other one.</summary>
    public IEnumerable<string> OtherCases()
    {
        var hours = result.LeadingHours;
        string[] others =
        [
            .. hours
                .Where(each =>
                    each == hours[0] || each == WorstHour.Of(hours, hour => hour.Si.Mean) || each == hours[^1]
                )
                .Where(each => each != headline && !double.IsNaN(each.Si.Mean))
                .Select(Served),
        ];
        if (others.Length > 0)
            yield return $"Under the same treatment, and with no repairs, {string.Join(", and ", others)}.";
        foreach (
            var treatment in result.Cases.GroupBy(each => each.Treatment).Where(each => each.Key != headline.Treatment)
        )
        {
            var worst = WorstHour.Of([.. treatment], each => each.Si.Mean);
            string which = hours.Length > 1 ? ", its worst hour" : "";
            if (!double.IsNaN(worst.Si.Mean))
                yield return $"Under {treatment.Key.Name()}, {Served(worst)}{which}.";
        }
    }

    public IEnumerable<string> Certainty()
    {
        string verdict = result.HasConverged ? "converged" : "did not converge";
        string count = Numbers.Count(headline.Realizations.Count, "realization");
        yield return result.Hazard.IsCertain
            ? "The damage is certain, so there is no sampling error."
            : Invariant(
                $"The study {verdict} to its tolerance of {100 * result.Effort.Tolerance:G3}% of demand in {count}."
            );
        yield return result.Failed == 0
            ? "No realization failed."
            : $"{Numbers.Count(result.Failed, "realization")} failed: see the warnings.";
    }

    private static string Served(ServiceResult service) => $"{Percent(service.Si.Mean)} is served {When(service.Hour)}";
}
