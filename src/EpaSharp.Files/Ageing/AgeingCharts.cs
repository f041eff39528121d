using EpaSharp.Files.Pages;
using EpaSharp.Studies.Ageing;
using static EpaSharp.Files.Pages.ReportBlocks;

namespace EpaSharp.Files.Ageing;

/// <summary>The profile of a path, and the course of pressure, flow and failure through the years.</summary>
internal sealed class AgeingCharts(AgeingResult result)
{
    /// <summary>In all the grade lines together, so that the page stays small.</summary>
    private const int MaxValues = 150_000;

    // The bottoms of the logarithmic axes.
    private const double MinProbability = 1e-7;
    private const double MinSampledProbability = 1e-4;

    private const string Brown = "#5b4630";
    private const string Green = "#009e73";
    private const string Orange = "#e08a00";
    private const string Red = "#d55e00";
    private const string Indigo = "#332288";
    private const string Grey = "#4d4d4d";
    private static readonly string[] CovColours = ["#17609c", Orange, Green, "#cc79a7", "#56b4e9", "#882255"];

    private readonly ProfilePoint[] path = Thinned(result);
    private readonly double[] years = [.. result.Years.Select(year => (double)year.Year)];

    private int LastYear => result.Settings.Years;

    private string Ends => $"from {path[0].Id} to {path[^1].Id}";

    public Block[] Profiles() => path.Length < 2 ? [] : [GradeLines(), LimitsAndSurge()];

    public Block[] Course() =>
        result.FailureCurves.IsEmpty ? [Pressure(), Capacity()] : [Pressure(), Capacity(), Failures(), Convergence()];

    /// <summary>A long path keeps its end, and its high and low points.</summary>
    private static ProfilePoint[] Thinned(AgeingResult result)
    {
        var profile = result.Profile;
        int stride = 1 + profile.Length * result.Years.Length / MaxValues;
        return
        [
            .. profile.Where((point, i) => point.Relief != Relief.Slope || i == profile.Length - 1 || i % stride == 0),
        ];
    }

    private static string ColourOf(int curve) => CovColours[curve % CovColours.Length];

    private double[] Levels(Func<ProfilePoint, double> level) => [.. path.Select(level)];

    private Series Along(string name, Mark mark, string colour, Func<ProfilePoint, double> level) =>
        new(name, mark, Levels(point => point.Chainage), Levels(level)) { Colour = colour };

    private Series Between(
        string name,
        string colour,
        Func<ProfilePoint, double> low,
        Func<ProfilePoint, double> high
    ) => Along(name, Mark.Band, colour, high) with { Low = Levels(low), High = Levels(high) };

    private Series Ground() => Along("Ground", Mark.Line, Brown, point => point.Level);

    private Series MinAdmissible() => Along("Least admissible", Mark.Dashes, Green, point => point.RequiredHead);

    /// <summary>Grade lines darken with the years, and only a few are named.</summary>
    private Series GradeLine(int year)
    {
        bool isNamed = year == 0 || year == LastYear || year == LastYear / 2;
        string name = isNamed ? Invariant($"Grade line, year {year}") : "";
        string blue = Invariant($"hsl(210 70% {78 - 56 * year / LastYear}%)");
        return Along(name, Mark.Line, blue, point => point.Heads[year]);
    }

    private Series Fittings(string name, Mark mark, Relief relief, string colour)
    {
        var found = Array.FindAll(path, point => point.Relief == relief);
        return new Series(
            name,
            mark,
            [.. found.Select(point => point.Chainage)],
            [.. found.Select(point => point.Level)]
        )
        {
            Colour = colour,
        };
    }

    private Chart GradeLines()
    {
        Series[] series =
        [
            .. result.Years.Select(year => GradeLine(year.Year)),
            MinAdmissible(),
            Ground(),
            Fittings("Air valve", Mark.Peaks, Relief.HighPoint, Red),
            Fittings("Drain", Mark.Troughs, Relief.LowPoint, Indigo),
        ];
        string line = result.IsInstant ? "grade line" : "lowest grade line";
        return new Chart($"The {line} year by year, {Ends}", "Chainage, m", "Level, m", series) { IsWide = true };
    }

    private Chart LimitsAndSurge()
    {
        var admissible = Array.Exists(path, point => point.ClassHead is not null)
            ? Between("Admissible band", Green, point => point.RequiredHead, point => point.ClassHead ?? double.NaN)
            : MinAdmissible();
        var envelope = Between("Surge envelope", Orange, point => point.LowestHead, point => point.HighestHead);
        Series[] series = [admissible, envelope, GradeLine(0), GradeLine(LastYear), Ground()];
        return new Chart($"Limits and surge, {Ends}", "Chainage, m", "Level, m", series) { IsWide = true };
    }

    private Series Limit(string name, double value) => new(name, Mark.Dashes, [0, LastYear], [value, value]);

    private Chart Pressure()
    {
        var junction = result.CriticalJunction;
        string quantity = result.IsInstant ? "Pressure" : "Lowest pressure";
        var pressure = new Series("Pressure", Mark.Line, years, [.. junction.Pressures]);
        return new Chart(
            $"{quantity} at {junction.Id}",
            "Year",
            "m",
            [pressure, Limit("Minimum", junction.RequiredPressure)]
        );
    }

    private Chart Capacity()
    {
        var capacity = new Series(
            "Capacity",
            Mark.Line,
            years,
            [.. result.Years.Select(year => year.Capacity ?? double.NaN)]
        );
        return new Chart(
            "The flow that can be delivered",
            "Year",
            "L/s",
            [capacity, Limit("Demand", result.PeakDemand)]
        );
    }

    private Chart Failures()
    {
        static double OnAxis(FailureYear year) =>
            year.FormProbability >= MinProbability ? year.FormProbability.Value : double.NaN;
        List<Series> series = [];
        foreach (var (i, curve) in result.FailureCurves.Index())
        {
            var sampled = curve
                .Years.Where(year => year.Probability.Mean > 0)
                .Select(year => ((double)year.Year, year.Probability));
            series.Add(Band(Invariant($"COV {curve.Cov}"), Mark.Line, sampled) with { Colour = ColourOf(i) });
            series.Add(new Series("", Mark.Dashes, years, [.. curve.Years.Select(OnAxis)]) { Colour = ColourOf(i) });
        }
        series.Add(Limit("Allowed", FailureCurve.AllowedProbability) with { Colour = Grey });
        string title = result.HasForm
            ? "Probability of failure: sampled, and first-order dashed"
            : "Probability of failure";
        return new Chart(title, "Year", "Probability", series) { IsLogarithmic = true, YRange = [MinProbability, 1] };
    }

    private Chart Convergence()
    {
        Series Of(FailureCurve curve, int i)
        {
            int year = curve.FirstYearAboveAllowed ?? LastYear;
            var points = curve.Years[year].Convergence.Select(point => ((double)point.Samples, point.Probability));
            return Band(Invariant($"COV {curve.Cov}, year {year}"), Mark.Line, points) with { Colour = ColourOf(i) };
        }
        Series[] series = [.. result.FailureCurves.Select(Of)];
        return new Chart("Convergence, in the first year above the allowed", "Samples", "Probability", series)
        {
            IsLogarithmic = true,
            YRange = [MinSampledProbability, 1],
        };
    }
}
