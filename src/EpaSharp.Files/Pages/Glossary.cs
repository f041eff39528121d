using System.Text.RegularExpressions;

namespace EpaSharp.Files.Pages;

/// <summary>The method's terms. A page explains those that it uses, each once.</summary>
internal static class Glossary
{
    /// <summary>A pattern finds the start of a word.</summary>
    private static readonly (string Term, string Pattern, string Meaning)[] Terms =
    [
        ("Demand", "demand", "The water that customers would draw at that hour on a normal day."),
        (
            "Serviceability, SI",
            @"serviceability|SI\b",
            "The share of the demand that is delivered, from 0 to 1. Water that runs out of the damage does not count."
        ),
        (
            "Without water",
            "people are then without",
            "Each junction's people, times the share of its demand that is not met."
        ),
        (
            "Node, junction",
            "node|junction",
            "A point of the model where pipes meet or water is drawn. A critical one has been given a name, such as a hospital's."
        ),
        (
            "Realization",
            "realization",
            "One simulation, with its own damage. A failed one has no hydraulic solution, and is left out of the means."
        ),
        ("Scenario", "scenario", "One of the earthquakes studied, with how often it comes or how much it weighs."),
        (
            "95% interval",
            "95% (interval|band)",
            "Where the mean of endless realizations very likely lies. It leaves out errors in the model, the hazard and the coefficients."
        ),
        (
            "Tolerance",
            "tolerance|converge",
            "How far the interval may reach to either side of the mean. A study that meets it has converged."
        ),
        (
            "Treatment",
            "treatment",
            "The rule for places where the pressure would fall below zero, which real pipes cannot hold."
        ),
        ("pressure-driven", "pressure-driven", "The treatment in which customers get less as the pressure falls."),
        (
            "partial-flow",
            "partial-flow",
            "The treatment in which customers get less as the pressure falls, and air limits the flow over high points."
        ),
        (
            "giraffe",
            "giraffe",
            "The treatment that cuts off the junction with the lowest pressure, and repeats until none is below zero."
        ),
        ("remove-all", "remove-all", "The treatment that cuts off all junctions below zero at once, and repeats."),
        (
            "single-pass",
            "single-pass",
            "The treatment that solves once, and counts the junctions below zero as unserved."
        ),
        ("Break, leak", "breaks", "A break parts a pipe. A leak loses water, but lets the rest pass."),
        ("Repair rate", "repair rate", "The breaks and leaks to be expected in a length of pipe."),
        ("PGV", "PGV", "Peak ground velocity: how hard the ground shakes."),
        ("PGD", "PGD|ground deformation", "Permanent ground deformation: how far the ground moves for good."),
        (
            "Liquefaction",
            "liquef|susceptibility",
            "Wet, loose soil flows when it is shaken. Susceptibility is how prone to that it is."
        ),
        (
            "Fragility",
            "fragility",
            "A curve that gives a tank's or a pumping station's chance of failing, by the shaking."
        ),
        ("Fire pressure", "fire pressure", "The least pressure at which a hydrant is of use."),
        ("Exceedance", "exceedance", "The chance that service is at a level or above it."),
        (
            "Annual loss",
            "annual loss",
            "The share of its demand that a place loses, summed over the earthquakes of an average year."
        ),
        (
            "Resilience loss",
            "resilience loss",
            "All the service that is lost, as the hours with no water at all that would equal it."
        ),
        ("Person-day", "person-day", "One person without water for one day."),
        ("Policy", "policy", "The rule by which crews choose their next repair."),
    ];

    public static Facts Of(Page page)
    {
        var blocks = page
            .Sections.SelectMany(section => section.Blocks)
            .Concat(page.Lead)
            .Where(block => !block.IsEmpty());
        string words = string.Join(
            '\n',
            [
                .. page.Details,
                .. page.Warnings,
                .. page.Layers.Select(layer => layer.Name),
                .. page.Overlays.Where(overlay => overlay.Shapes.Count > 0).SelectMany(LegendOf),
                .. page.Controls.SelectMany(control => control.Options),
                .. blocks.SelectMany(WordsOf).Distinct(),
            ]
        );
        var used = Terms.Where(each =>
            Regex.IsMatch(words, $@"\b(?:{each.Pattern})", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)
        );
        return new Facts("Terms", [.. used.Select(each => (each.Term, each.Meaning))]) { IsWide = true };
    }

    private static IEnumerable<string> LegendOf(Overlay overlay) =>
        overlay.Shapes.Select(shape => shape.Class).Distinct().Select(place => overlay.Classes[place].Label);

    private static IEnumerable<string> WordsOf(Block block) =>
        block switch
        {
            Listing { IsUnfolded: true } table => [table.Title, .. table.Columns, .. table.Rows.Select(row => row[0])],
            Listing table => [table.Title, .. table.Columns],
            Chart chart => [chart.Title, chart.XLabel, chart.YLabel],
            Sentences sentences => [sentences.Title, .. sentences.Items],
            _ => [block.Title],
        };
}
