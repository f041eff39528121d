using EpaSharp.Files.Pages;
using static EpaSharp.Files.Pages.ReportBlocks;
using static EpaSharp.Text.Numbers;

namespace EpaSharp.Files.Checking;

/// <summary>The words and tables with which the page of a check opens, and which the terminal gets.</summary>
internal sealed class CheckDigest(StudyReading reading)
{
    private readonly int errors = reading.Log.Problems.Count(problem => !problem.IsWarning);
    private readonly int warnings = reading.Log.Problems.Count(problem => problem.IsWarning);

    public string Answer()
    {
        if (errors > 0)
            return $"The study cannot be run: it has {Count(errors, "error")}.";
        return warnings > 0
            ? $"The inputs were read, with {Count(warnings, "warning")}."
            : "The inputs were read, with no warnings.";
    }

    public IEnumerable<string> Details()
    {
        if (reading.Network is not { } network)
            yield break;
        string system = reading.Projection is { } known ? $", in {FileReading.Describe(known)}" : "";
        yield return $"The model has {network}{system}.";
        if (reading.Earthquakes is not [{ Scenario: null } only])
        {
            yield return $"It is checked under {Count(reading.Earthquakes.Count, "scenario")}.";
            yield break;
        }
        if (only.Hazard is not null)
            yield return $"The hazard is {only.Hazard}.";
        if (only.Pgv is { } pgv && pgv.Most - pgv.Least >= 0.05)
            yield return $"The pipes get a PGV of {PgvRange(only)} cm/s.";
        if (only.ExpectedRepairs is { } repairs)
            yield return Invariant($"A realization has {repairs:N1} repairs on average.");
    }

    /// <summary>Null if the study could not be set up.</summary>
    public Listing? Materials()
    {
        if (reading.First?.Materials is not [_, ..] totals)
            return null;
        var all = new MaterialTotal(
            "all",
            totals.Sum(each => each.Pipes),
            totals.Sum(each => each.LengthKm),
            totals.Sum(each => each.AssumedKm),
            totals.Sum(each => each.ExpectedRepairs)
        );
        string[] Row(MaterialTotal total) =>
            [
                total.Name,
                Fixed(total.Pipes, 0),
                Fixed(total.LengthKm, 1),
                Percent(total.LengthKm / all.LengthKm),
                Fixed(total.AssumedKm, 1),
                Fixed(reading.First.ExpectedRepairs is null ? double.NaN : total.ExpectedRepairs, 1),
            ];
        var rows = totals.Length > 1 ? totals.Append(all) : totals;
        string[] columns = ["Material", "Pipes", "km", "Share", "Assumed km", "Repairs"];
        return new Listing($"Length of pipe by material{UnderFirst()}", columns, rows.Select(Row))
        {
            IsUnfolded = true,
        };
    }

    /// <summary>Null for a study of one earthquake.</summary>
    public Listing? Scenarios()
    {
        if (reading.Earthquakes is not [{ Scenario: { } first }, ..])
            return null;
        static string[] Row(CheckedEarthquake each) =>
            [
                each.Scenario!.Name,
                Invariant($"{each.Scenario.RateOrWeight:G4}"),
                PgvRange(each),
                each.Hazard is null ? "cannot be run" : Fixed(each.ExpectedRepairs ?? double.NaN, 1),
            ];
        string[] columns = ["Scenario", first.AnnualRate is null ? "Weight" : "Annual rate", "PGV (cm/s)", "Repairs"];
        return new Listing("Scenarios", columns, reading.Earthquakes.Select(Row));
    }

    /// <summary>For the title of what is shown of one scenario only.</summary>
    public string UnderFirst() =>
        reading.Earthquakes.Find(each => each.Mapped is not null)?.Scenario is { } scenario
            ? $", in {scenario.Name}"
            : "";

    /// <param name="page">Where it is; null if there is none.</param>
    public void Print(string? page)
    {
        var log = reading.Log;
        foreach (string sentence in Details())
            log.Say(sentence);
        foreach (var table in new[] { Scenarios(), Materials() }.OfType<Listing>())
        {
            log.SayTable([table.Columns, .. table.Rows.Take(MaxPrinted)], $"{table.Title}:");
            if (table.Rows.Count() > MaxPrinted)
                log.Say(Invariant($"  ... and {table.Rows.Count() - MaxPrinted:N0} more."));
        }
        var unmatched = reading.First is null ? [] : new Assumptions(reading.First).Unmatched();
        if (unmatched.Count > 0)
            log.Say("\nUnmatched or assumed:");
        foreach (var each in unmatched)
            log.Say($"  {each.Sentence}");
        if (reading.Network is not null)
            log.Say();
        log.Say($"{reading.Name}: {Count(errors, "error")}, {Count(warnings, "warning")}. No realization was run.");
        if (page is not null)
            log.Say($"Open {page} for the map, and for what was taken from each file.");
    }

    private static string PgvRange(CheckedEarthquake earthquake)
    {
        if (earthquake.Pgv is not { } pgv)
            return Fixed(double.NaN);
        return string.Join(" to ", new[] { Fixed(pgv.Least, 1), Fixed(pgv.Most, 1) }.Distinct());
    }
}
