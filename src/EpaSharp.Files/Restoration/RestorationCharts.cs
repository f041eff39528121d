using EpaSharp.Files.Pages;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Restoration;

namespace EpaSharp.Files.Restoration;

/// <summary>The restoration curve with its cases side by side, and the chart of what each crew does.</summary>
internal sealed class RestorationCharts(RestorationResult result)
{
    /// <summary>The chart ends soon after the mean has come within this of the intact index for good.</summary>
    private const double VisibleShortfall = 0.002;

    /// <summary>A curve that is longer than this gets a chart of its first days too.</summary>
    private const double MaxHoursInOneChart = 16 * 24;
    private const double FirstHours = 10 * 24;
    private const double MinHoursShown = 12;

    /// <summary>A longer axis counts days.</summary>
    private const double MaxHoursOnAxis = 72;

    private const int MaxPoints = 2000;
    private const int MaxCrewsShown = 40;

    /// <summary>More intervals than this hide each other.</summary>
    private const int MaxIntervals = 3;

    private static readonly Dictionary<CrewTaskKind, string> TaskColours = new()
    {
        [CrewTaskKind.Travel] = "#9aa5b1",
        [CrewTaskKind.Isolate] = "#e08a00",
        [CrewTaskKind.Clamp] = "#56b4e9",
        [CrewTaskKind.Replace] = "#17609c",
    };

    private readonly string[] names = CaseNames.Of(result);
    private readonly IReadOnlyList<RestorationPoint> longest = result.Cases.MaxBy(each => each.Curve.Count)!.Curve;

    /// <summary>A tank can stay out for months while nobody lacks water, so the flat end of the curve is left off.</summary>
    public IEnumerable<Chart> Curves()
    {
        if (longest.Count == 0)
            return [];
        var shortfalls = result
            .Cases.SelectMany(each => each.Curve)
            .Where(point => point.Si.Mean < point.IntactSi - VisibleShortfall);
        double lastShortHour = shortfalls.Select(point => point.Hour).DefaultIfEmpty().Max();
        double span = Math.Max(MinHoursShown, 1.1 * lastShortHour + result.Settings.StepHours);
        span = Math.Min(span, longest[^1].Hour);
        string? note =
            result.IsExact || result.Cases.Count > MaxIntervals
                ? null
                : "A line is an average, which very likely lies within its tint.";
        if (span <= MaxHoursInOneChart)
            return [Curve("Water delivered", span) with { Note = note }];
        return
        [
            Curve("Water delivered in the first ten days", FirstHours) with
            {
                Note = note,
            },
            Curve("The same, until the end", span),
        ];
    }

    /// <summary>Nothing if the crews had no work in the realization that is shown.</summary>
    public static IEnumerable<Chart> Tasks(RestorationCase found)
    {
        if (found.Realizations.FirstOrDefault(each => each.Tasks.Count > 0) is not { } shown)
            return [];
        var all = found.Workforce!.Crews;
        string[] crews = [.. all.Take(MaxCrewsShown).Select(crew => crew.Name)];
        var tasks = shown.Tasks.Where(task => crews.Contains(task.Crew)).ToList();
        double span = shown.Tasks.Max(task => task.EndHour);
        var (axis, hoursPerUnit) = TimeAxis(span);
        Series SeriesOf(IGrouping<CrewTaskKind, CrewTask> ofKind) =>
            new Series(
                ofKind.Key.ToString(),
                Mark.Spans,
                [.. ofKind.Select(task => task.StartHour / hoursPerUnit)],
                [.. ofKind.Select(task => (double)Array.IndexOf(crews, task.Crew))],
                High: [.. ofKind.Select(task => task.EndHour / hoursPerUnit)]
            )
            {
                Colour = TaskColours[ofKind.Key],
                Labels =
                [
                    .. ofKind.Select(task =>
                        Invariant($"{task.Kind}: {task.Id}, hour {task.StartHour:0.##} to {task.EndHour:0.##}")
                    ),
                ],
            };
        string which = all.Count > crews.Length ? Invariant($"The first {crews.Length} crews'") : "Each crew's";
        Series[] series = [.. tasks.GroupBy(task => task.Kind).OrderBy(ofKind => ofKind.Key).Select(SeriesOf)];
        var chart = new Chart(Invariant($"{which} tasks in realization {shown.Number}"), axis, "", series)
        {
            Categories = crews,
            XRange = [0, span / hoursPerUnit],
            EndsWithItsPoints = true,
            IsWide = true,
        };
        return [chart];
    }

    private static (string Label, double HoursPerUnit) TimeAxis(double span) =>
        span > MaxHoursOnAxis ? ("Days after the earthquake", 24) : ("Hours after the earthquake", 1);

    private Chart Curve(string title, double span)
    {
        var (axis, hoursPerUnit) = TimeAxis(span);
        Series Plot(
            string name,
            Mark mark,
            IEnumerable<RestorationPoint> points,
            Func<RestorationPoint, Estimate> share
        )
        {
            RestorationPoint[] within = [.. points.TakeWhile(point => point.Hour <= span)];
            int stride = 1 + within.Length / MaxPoints;
            var kept = within.Where((_, i) => i % stride == 0);
            return ReportBlocks.Band(
                name,
                mark,
                kept.Select(point => (point.Hour / hoursPerUnit, share(point).Times(100)))
            );
        }
        static Series Bare(Series line) => line with { Low = null, High = null };

        var lines = result.Cases.Select((each, i) => Plot(names[i], Mark.Line, Continued(each), point => point.Si));
        bool showsIntervals = !result.IsExact && result.Cases.Count <= MaxIntervals;
        List<Series> series = [.. showsIntervals ? lines : lines.Select(Bare)];
        if (result.Headline.Curve.Any(point => point.Percentile10 < point.Percentile90))
        {
            string name = result.Cases.Count > 1 ? "8 in 10 simulations of the first" : "8 in 10 simulations";
            var spread = Plot(name, Mark.Band, result.Headline.Curve, point => new Estimate(
                point.Median,
                point.Percentile10,
                point.Percentile90
            ));
            series.Add(spread with { Colour = "#9aa5b1" });
        }
        if (result.Headline.Curve.Any(point => point.IntactSi < 1 - VisibleShortfall))
        {
            var intact = Plot("With no damage", Mark.Dashes, result.Headline.Curve, point =>
                Estimate.Exact(point.IntactSi)
            );
            series.Add(Bare(intact) with { Colour = "#4d4d4d" });
        }
        double least = series.SelectMany(each => each.Low ?? each.Y).DefaultIfEmpty().Min();
        double floor = least < 50 ? 0 : Math.Min(90, 5 * Math.Floor(least / 5));
        return new Chart(title, axis, "% of what is needed", series)
        {
            YRange = [floor, 100],
            EndsWithItsPoints = true,
        };
    }

    /// <summary>A case that is restored sooner than another goes on at the intact index.</summary>
    private IEnumerable<RestorationPoint> Continued(RestorationCase found)
    {
        bool isRestored =
            found.Curve is [.., var last]
            && found.HoursToLastRepair.Unreached == 0
            && last.Si.Mean >= last.IntactSi - VisibleShortfall;
        if (!isRestored)
            return found.Curve;
        var alike = result.Cases.Where(each => each.Treatment == found.Treatment).MaxBy(each => each.Curve.Count)!;
        return found.Curve.Concat(
            alike
                .Curve.Skip(found.Curve.Count)
                .Select(point => new RestorationPoint(point.Hour, Estimate.Exact(point.IntactSi)))
        );
    }
}
