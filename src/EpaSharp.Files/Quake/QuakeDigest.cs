using EpaSharp.Files.Definitions;
using EpaSharp.Files.Pages;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Serviceability;
using EpaSharp.Text;

namespace EpaSharp.Files.Quake;

/// <summary>The few lines that end an earthquake study.</summary>
internal sealed class QuakeDigest(JobLog log, QuakeResult result)
{
    private const int MaxNodesShown = 5;
    private const int MaxNamesShown = 10;

    private readonly ServiceResult headline = result.Headline;

    public ShownReport? Shown { get; init; }

    private string Occasion => ReportBlocks.Occasion(headline.Treatment, headline.Hour);

    public void Print(TimeSpan elapsed, string folder)
    {
        PrintIntactShortfall();
        if (headline.Failed == headline.Realizations.Count)
        {
            log.Say($"No realization has a solution {Occasion}. The first: {headline.Realizations[0].Failure}.");
            return;
        }
        PrintAnswer();
        string count = Numbers.Count(headline.Realizations.Count, "realization");
        string damage = Invariant($"{result.MeanBreaks:F1} breaks and {result.MeanLeaks:F1} leaks");
        log.Say(
            Invariant($"{count} in {ProgressTicker.Describe(elapsed)}, {result.Failed:N0} failed; on average {damage}.")
        );
        if (!result.IsComplete)
            log.Say("The study is incomplete.");
        else if (!result.Hazard.IsCertain)
            PrintConvergence();
        if (result.Cases.Length > 1)
            PrintCases();
        CauseBlocks.Print(log, headline.Causes, Occasion);
        PrintShares("Areas", "area", headline.Areas.Select(area => (area.Name, area.Si)));
        PrintShares(
            "Critical nodes",
            "critical node",
            headline.CriticalNodes.Select(node => (node.Data!.CriticalName!, node.Serviceability))
        );
        PrintFires();
        PrintWorstNodes();
        Shown?.Print(log);
        log.Say($"\nResults are in {folder}. Open report.html there for the map.");
    }

    private static string Mean(Estimate estimate) => Invariant($"{estimate.Mean:F3}");

    private static string Range(Estimate estimate) => Invariant($"{estimate.Low:F3} to {estimate.High:F3}");

    private void PrintIntactShortfall()
    {
        if (Array.Find([headline, result.Service], each => each.IntactSi < QuakeStudy.FullService) is not { } service)
            return;
        string occasion = Invariant($"at {service.Hour} h, under the treatment {service.Treatment.Name()}");
        log.Say(
            Invariant(
                $"The intact model is not fully served: with no damage its index is {service.IntactSi:F3} {occasion}."
            )
        );
    }

    private void PrintAnswer()
    {
        string interval = result.Hazard.IsCertain ? "" : $" (95% interval {Range(headline.Si)})";
        log.Say($"Serviceability index {Mean(headline.Si)}{interval} {Occasion}.");
        var first = result.LeadingHours[0];
        if (headline != first)
            log.Say($"That is the worst hour: {ReportBlocks.When(first.Hour)} it is {Mean(first.Si)}.");
        string people = "";
        if (result.Population > 0)
            people = Invariant(
                $", and {headline.PeopleWithoutWater.Mean:N0} of {result.Population:N0} people are without water"
            );
        log.Say(Invariant($"At that hour {headline.WaterLost.Mean:N0} L/s is lost{people}."));
    }

    private void PrintConvergence()
    {
        string verdict = result.HasConverged ? "Converged" : "Not converged";
        log.Say(Invariant($"{verdict} to the tolerance of {result.Effort.Tolerance}. {DescribeEffort()}"));
        if (headline.GiraffeStop is { } stop)
            log.Say(
                Invariant(
                    $"At that hour, GIRAFFE's own rule would have stopped after {stop.Realizations}, at {stop.MeanSi:F3}."
                )
            );
    }

    private string DescribeEffort()
    {
        var effort = result.Effort;
        if (effort.HasTooManyFailures)
            return "The failed realizations could move the mean by more than that.";
        if (result.HasConverged)
            return Invariant($"Half of it takes about {effort.CountForHalfTolerance:N0} realizations.");
        string half = Invariant($"half of it for about {effort.CountForHalfTolerance:N0}.");
        if (effort.CountForTolerance <= effort.MinCount)
            return Invariant($"That calls for the minimum of {effort.MinCount:N0} realizations, and {half}");
        bool isUnderMinimum = headline.Realizations.Count < effort.MinCount;
        string minimum = isUnderMinimum ? Invariant($" (the minimum is {effort.MinCount:N0})") : "";
        return Invariant(
            $"The spread so far calls for about {effort.CountForTolerance:N0} realizations{minimum}, and {half}"
        );
    }

    private void PrintCases()
    {
        static string[] Row(ServiceResult each) =>
            [each.Name, Mean(each.Si), Range(each.Si), Invariant($"{each.Failed}")];
        string[] columns = ["treatment", "index", "95% interval", "failed"];
        log.Say();
        log.SayTable([columns, .. result.Cases.Select(Row)]);
    }

    /// <summary>The worst served come first.</summary>
    private void PrintShares(string title, string heading, IEnumerable<(string Name, Estimate Share)> items)
    {
        var shown = items.OrderBy(item => item.Share.Mean).Take(MaxNamesShown).ToList();
        if (shown.Count == 0)
            return;
        string[] columns = [heading, "served", "95% interval"];
        var rows = shown.Select(item => new[] { item.Name, Mean(item.Share), Range(item.Share) });
        log.SayTable([columns, .. rows], $"{title} {Occasion}:");
    }

    /// <summary>The worst hour for customers may come when the fires are out, so this is of the hour at which they want most.</summary>
    private void PrintFires()
    {
        if (headline.Fires.Count == 0)
            return;
        var service = QuakeFires.Busiest(result);
        var flows = QuakeFires.Flows(service);
        string occasion = ReportBlocks.Occasion(service.Treatment, service.Hour);
        log.SayTable([flows.Columns, .. flows.Rows.Take(MaxNamesShown)], $"{flows.Title} {occasion}:");
        log.Say(string.Join(' ', QuakeFires.Sentences(service, result.Population > 0)));
    }

    private void PrintWorstNodes()
    {
        var worst = QuakeSections
            .WorstFirst(headline.Nodes)
            .Where(node => node.Serviceability.Mean < 1)
            .Take(MaxNodesShown)
            .ToList();
        if (worst.Count == 0)
        {
            string solved = headline.Failed > 0 ? " that has a solution" : "";
            log.Say(
                $"\n{ReportBlocks.Capitalized(Occasion)}, every node was fully served in every realization{solved}."
            );
            return;
        }
        static string[] Row(NodeService node) =>
            [
                node.Id,
                Invariant($"{node.DemandLitresPerSecond:F2}"),
                Mean(node.Serviceability),
                Range(node.Serviceability),
            ];
        string demand = headline.Hour > 0 ? "demand at the strike L/s" : "demand L/s";
        string[] columns = ["node", demand, "served", "95% interval"];
        log.SayTable([columns, .. worst.Select(Row)], $"Worst-served nodes {Occasion}:");
    }
}
