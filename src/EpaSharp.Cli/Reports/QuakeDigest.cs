using EpaSharp.Cli.Terminal;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Serviceability;
using EpaSharp.Text;

namespace EpaSharp.Cli.Reports;

/// <summary>The few lines that end an earthquake study.</summary>
internal static class QuakeDigest
{
    private const int WorstShown = 5;

    public static void Print(Screen screen, QuakeStudy study, QuakeResult result, TimeSpan elapsed, string folder)
    {
        var service = result.Service;
        var runs = service.Realizations;
        if (service.IntactSi < 0.9995)
            screen.Say(Invariant($"The intact model is not fully served: its index is {service.IntactSi:F3} before any damage."));
        if (service.Failed == runs.Count)
        {
            screen.Say($"No realization has a solution under {service.Treatment.Name()}. The first: {runs[0].Failure}.");
            return;
        }
        string interval = study.Damage.IsCertain ? "" : $" (95% interval {Range(service.Si)})";
        screen.Say(
            Invariant(
                $"Serviceability index {service.Si.Mean:F3}{interval} under the treatment {study.NameOf(service.Treatment, service.Hour)}."
            )
        );
        screen.Say(
            Invariant($"{Numbers.Count(runs.Count, "realization")} in {ProgressLine.Describe(elapsed)}, {service.Failed:N0} failed; ")
                + Invariant($"on average {runs.Average(run => run.Breaks):F1} breaks and {runs.Average(run => run.Leaks):F1} leaks.")
        );
        if (!result.IsComplete)
            screen.Say("The study is incomplete.");
        else if (!study.Damage.IsCertain)
            screen.Say(
                Invariant($"{(result.HasConverged ? "Converged" : "Not converged")} to the tolerance of {study.Settings.Tolerance}.")
                    + Effort(result)
            );
        double people = study.Customers.Population.Sum();
        screen.Say(
            Invariant($"{service.WaterLost.Mean:N0} L/s is lost")
                + (people > 0 ? Invariant($", and {service.PeopleWithoutWater.Mean:N0} of {people:N0} people are without water.") : ".")
        );
        if (result.Cases.Length > 1)
        {
            screen.Say();
            screen.SayTable([
                ["treatment", "index", "95% interval", "failed"],
                .. result.Cases.Select(each =>
                    new[]
                    {
                        study.NameOf(each.Treatment, each.Hour),
                        Invariant($"{each.Si.Mean:F3}"),
                        Range(each.Si),
                        Invariant($"{each.Failed}"),
                    }
                ),
            ]);
        }
        PrintShares(screen, "area", service.Areas.OrderBy(area => area.Si.Mean).Select(area => (area.Name, area.Si)));
        PrintShares(
            screen,
            "critical node",
            service
                .Nodes.Where(node => node.Data?.CriticalName is not null)
                .OrderBy(node => node.Serviceability.Mean)
                .Select(node => (node.Data!.CriticalName!, node.Serviceability))
        );
        PrintWorst(screen, service);
        screen.Say($"\nResults are in {folder}. Open report.html there for the map.");
    }

    private static string Effort(QuakeResult result) =>
        (
            !(result.NeededForHalfTolerance is >= 8 and < double.PositiveInfinity) ? ""
            : result.HasConverged ? Invariant($" Half of it takes about {result.NeededForHalfTolerance:N0} realizations.")
            : Invariant(
                $" The spread so far calls for about {result.NeededForHalfTolerance / 4:N0} realizations, and half of it for {result.NeededForHalfTolerance:N0}."
            )
        )
        + (
            StoppingRule.OfGiraffe(result.Service.Realizations) is var (count, mean)
                ? Invariant($"\nGIRAFFE's own rule would have stopped after {count}, at {mean:F3}.")
                : ""
        );

    private static void PrintShares(Screen screen, string heading, IEnumerable<(string Name, Estimate Share)> items)
    {
        string[][] rows =
        [
            .. items.Take(2 * WorstShown).Select(item => new[] { item.Name, Invariant($"{item.Share.Mean:F3}"), Range(item.Share) }),
        ];
        if (rows.Length == 0)
            return;
        screen.Say();
        screen.SayTable([
            [heading, "served", "95% interval"],
            .. rows,
        ]);
    }

    private static string Range(Estimate estimate) => Invariant($"{estimate.Low:F3} to {estimate.High:F3}");

    private static void PrintWorst(Screen screen, ServiceResult service)
    {
        var worst = service
            .Nodes.Where(node => node.Serviceability.Mean < 1)
            .OrderBy(node => node.Serviceability.Mean)
            .ThenByDescending(node => node.DemandLitresPerSecond)
            .Take(WorstShown)
            .ToList();
        screen.Say(worst.Count == 0 ? "\nEvery node was fully served in every realization." : "\nWorst-served nodes:");
        if (worst.Count == 0)
            return;
        screen.SayTable([
            ["node", "demand L/s", "served", "95% interval"],
            .. worst.Select(node =>
                new[]
                {
                    node.Id,
                    Invariant($"{node.DemandLitresPerSecond:F2}"),
                    Invariant($"{node.Serviceability.Mean:F3}"),
                    Range(node.Serviceability),
                }
            ),
        ]);
    }
}
