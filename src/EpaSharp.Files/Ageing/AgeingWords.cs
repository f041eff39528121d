using EpaSharp.Studies.Ageing;

namespace EpaSharp.Files.Ageing;

/// <summary>The sentences in which the page and the terminal give an ageing study.</summary>
internal sealed class AgeingWords(AgeingResult result)
{
    private readonly AgeingSettings settings = result.Settings;
    private readonly AgedJunction critical = result.CriticalJunction;

    public AgedJunction HighestInSurge { get; } = result.Junctions.MaxBy(junction => junction.HighestPressure)!;

    private string When => Invariant($"hour {result.CriticalHour:0.##}");

    public string Answer()
    {
        if (result.ServiceLife is not { } years)
            return Invariant($"The network outlives the horizon of {settings.Years} years, judged {result.SpanWords}.");
        bool isEndOfMain = critical.Id == result.ReceivingTank;
        if (years > 0)
        {
            string lack = result.IsCriticalCutOff
                ? "is cut off"
                : Invariant($"falls below {settings.MinPressure:G4} m");
            string failure = isEndOfMain
                ? $"the design flow no longer reaches {critical.Id}"
                : $"junction {critical.Id} {lack}";
            return Invariant($"The service life is {years:F1} years. Then {failure}, at {When}.");
        }
        if (isEndOfMain)
            return $"The main fails from the start: it cannot bring its design flow to {critical.Id}, at {When}.";
        string state = result.IsCriticalCutOff
            ? "is cut off"
            : Invariant($"has {critical.Pressures[0]:F2} m, and needs {settings.MinPressure:G4} m");
        return $"The network fails from the start: at {When}, junction {critical.Id} {state}.";
    }

    public IEnumerable<string> Details()
    {
        if (!result.IsInstant)
            yield return $"Each year is judged at full demand, at every step {result.SpanWords} of the model's run.";
        if (result.ServiceLife is null)
            yield return Invariant(
                $"At the end, junction {critical.Id} has the least to spare: {result.Years[^1].Margin:F1} m, at {When}."
            );
        if (result.ServiceLife == 0 && !critical.HasDemand)
            yield return "That junction has no demand; `customers_only` leaves such junctions out.";
        if (result.ReceivingTank is { } tank)
            yield return Invariant($"The main is judged on a design flow of {result.DesignFlow:G5} L/s into {tank}.");
        if (result.Years[0].Capacity is { } first && result.Years[^1].Capacity is { } last)
        {
            string demand = result.IsInstant ? "demand" : "peak demand";
            yield return Invariant($"Against a {demand} of {result.PeakDemand:N1} L/s, ")
                + Invariant($"it can deliver {first:N1} L/s at first and {last:N1} L/s in year {settings.Years}.");
        }
        if (!result.FailureCurves.IsEmpty)
            yield return OfSamples();
        string verdict = HighestInSurge.NeededClassBar is { } bar
            ? Invariant($"needs PN {bar}")
            : "no usual class takes";
        yield return Invariant(
            $"An instant closure could raise {HighestInSurge.Id} to {HighestInSurge.HighestPressure:N0} m, which {verdict}."
        );
    }

    private string OfSamples()
    {
        string how = settings.Correlation switch
        {
            0 => "for each pipe on its own",
            1 => "once for all pipes",
            _ => Invariant($"with a correlation of {settings.Correlation} between pipes"),
        };
        return Invariant($"In each of {settings.Samples:N0} samples, roughness is drawn {how}. ")
            + "That choice (`correlation`) moves the probability of failure by years.";
    }
}
