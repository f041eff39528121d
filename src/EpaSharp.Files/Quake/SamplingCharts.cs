using EpaSharp.Files.Pages;
using EpaSharp.Studies.Quake;
using static EpaSharp.Files.Pages.ReportBlocks;

namespace EpaSharp.Files.Quake;

/// <summary>The charts that show how the index is spread between realizations, and how its mean has settled.</summary>
internal static class SamplingCharts
{
    private const int MaxDots = 2000;
    private const int MaxCurvePoints = 300;

    /// <summary>The intervals of fewer realizations are so wide that they would flatten the rest.</summary>
    private const int MinCountShown = 10;

    private static readonly double[] ZeroToOne = [0, 1];

    public static IEnumerable<Block> Of(ServiceResult service)
    {
        // Realizations that are all alike have no spread to show.
        var solved = service.Realizations.Where(each => each.Failure is null);
        if (solved.DistinctBy(each => Math.Round(each.Si, 4)).Take(2).Count() < 2)
            return [];
        return [Convergence(service), EachRealization(service), Histogram(service), Exceedance(service)];
    }

    private static Chart Convergence(ServiceResult service)
    {
        var points = service.Convergence;
        int firstCount = Math.Min(MinCountShown, points.Count / 2);
        int stride = 1 + points.Count / MaxCurvePoints;
        var shown = points.Where(
            (point, i) => point.Realizations >= firstCount && (i % stride == 0 || i == points.Count - 1)
        );
        var band = Band("Mean SI", Mark.Line, shown.Select(point => ((double)point.Realizations, point.Mean)));
        return new Chart("Convergence of the mean, with its 95% band", "Realizations", "Mean SI", [band]);
    }

    private static Chart EachRealization(ServiceResult service)
    {
        var solved = service.Realizations.Where(each => each.Failure is null).ToList();
        var shown = solved.Take(MaxDots).ToList();
        string title =
            shown.Count < solved.Count ? Invariant($"The first {MaxDots:N0} realizations") : "Each realization";
        var dots = new Series(
            "SI",
            Mark.Dots,
            [.. shown.Select(each => (double)each.Number)],
            [.. shown.Select(each => each.Si)]
        );
        return new Chart(title, "Realization", "SI", [dots]) { YRange = ZeroToOne };
    }

    private static Chart Histogram(ServiceResult service)
    {
        double[] shares = service.Histogram;
        double[] middles = [.. Enumerable.Range(0, shares.Length).Select(bin => (bin + 0.5) / shares.Length)];
        var bars = new Series("Share", Mark.Bars, middles, shares);
        return new Chart("Histogram", SiLabel, "Share of realizations", [bars]) { XRange = ZeroToOne };
    }

    private static Chart Exceedance(ServiceResult service)
    {
        double[] levels = [.. service.Exceedance.Select(point => point.Threshold)];
        double[] chances = [.. service.Exceedance.Select(point => point.ChanceAtLeast)];
        var line = new Series("Chance", Mark.Line, levels, chances);
        return new Chart("Exceedance curve", SiLabel, "Chance of at least this", [line]) { YRange = ZeroToOne };
    }
}
