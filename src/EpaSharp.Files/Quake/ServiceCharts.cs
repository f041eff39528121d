using EpaSharp.Files.Pages;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Serviceability;
using static EpaSharp.Files.Pages.ReportBlocks;

namespace EpaSharp.Files.Quake;

/// <summary>Service over the hours. Nothing joins the reported hours but the steps that were solved between them.</summary>
/// <param name="result">The study's.</param>
/// <param name="steps">Null where the course between those hours is not known.</param>
internal sealed class ServiceCharts(QuakeResult result, StepCurves? steps)
{
    /// <summary>Those of the page's script, so that a line and its points can share one.</summary>
    private static readonly string[] Colours = ["#17609c", "#e08a00", "#009e73", "#cc79a7", "#56b4e9"];

    private bool HasCourse => steps is not null || result.Hours.Length > 1;

    private bool IsSubsample => steps?.Realizations < result.Service.Realizations.Count;

    /// <summary>For the first screen: the leading treatment alone, and no term of the method.</summary>
    public IEnumerable<Chart> Lead()
    {
        if (!HasCourse || result.LeadingHours.All(each => !(each.Si.Mean < QuakeStudy.FullService)))
            yield break;
        string? note = IsSubsample
            ? Invariant(
                $"The dots are from all the simulations. The line between them follows {steps!.Realizations:N0} of those, step by step."
            )
            : null;
        yield return Chart(
            "Water delivered, if nothing is repaired",
            "% of what is needed",
            [result.Headline.Treatment]
        ) with
        {
            Note = note,
        };
    }

    public IEnumerable<Chart> ByTreatment()
    {
        var treatments = result
            .Cases.Select(each => each.Treatment)
            .Distinct()
            .OrderBy(each => each != result.Headline.Treatment)
            .ToList();
        if (!HasCourse || treatments.Count == 1)
            yield break;
        string? note = IsSubsample
            ? Invariant(
                $"The lines follow every solved step of the first {steps!.Realizations:N0} realizations, shifted to pass through the means of all."
            )
            : null;
        yield return Chart("Service over the hours, under each treatment", "Demand served (%)", treatments) with
        {
            Note = note,
        };
    }

    private Chart Chart(string title, string yLabel, List<Treatment> treatments)
    {
        List<Series> series = [];
        foreach (var (i, treatment) in treatments.Index())
        {
            var reported = result
                .Cases.Where(each => each.Treatment == treatment)
                .Select(each => (each.Hour, each.Si.Times(100)));
            var points = Band(treatment.Name(), Mark.Points, reported) with { Colour = Colours[i] };
            if (steps?.Curves.FirstOrDefault(each => each.Treatment == treatment) is { } curve)
                series.Add(
                    new Series("", Mark.Line, curve.Hours, Array.ConvertAll(curve.Si, si => 100 * si))
                    {
                        Colour = Colours[i],
                    }
                );
            series.Add(result.Service.Realizations.Count > 1 ? points : points with { Low = null, High = null });
        }
        string blow = result.Hazard.IsCertain ? "damage" : "earthquake";
        return new Chart(title, $"Hours after the {blow}", yLabel, series)
        {
            XRange = [0, result.Hours[^1].Hour],
            YRange = [0, 100],
            EndsWithItsPoints = true,
        };
    }
}
