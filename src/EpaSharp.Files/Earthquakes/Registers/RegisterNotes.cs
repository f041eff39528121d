using EpaSharp.Files.Tables;
using EpaSharp.Model;
using EpaSharp.Studies.Hazard;
using EpaSharp.Text;

namespace EpaSharp.Files.Earthquakes;

/// <summary>Says what was left out or assumed in a table of pipes: each thing once, with its count and its length.</summary>
internal sealed class RegisterNotes(Table table, Network network, RegisterReading reading)
{
    /// <summary>A study goes on while unknown codes have at most this share of the model's length.</summary>
    private const double MostUnknown = 0.05;

    /// <summary>More than these show a column of something else.</summary>
    private const int MaxCodesListed = 25;

    /// <summary>Two sizes that differ by more than this factor are not one pipe's bore and nominal size.</summary>
    private const double OtherSize = 1.25;

    private readonly List<PipeMatch> taken = [.. reading.Matches.Where(match => match.IsTaken)];
    private readonly double modelKm = network.Links.OfType<Pipe>().Sum(pipe => LengthKm(network, pipe.Id));

    public static double LengthKm(Network network, string pipe) =>
        network.FindLink(pipe) is Pipe found ? network.Units.ToMetres(found.Length) / 1000 : 0;

    /// <summary>Warnings are given at once, and errors are left with the table.</summary>
    public void Report()
    {
        ReportRowsLeftOut();
        if (reading.IsRegister)
        {
            ReportJoin();
            ReportSeveralRows();
            ReportDiameters();
            if (table.Has("material") && reading.Codes.Count == 0)
                table.Warn(0, "its column of materials is empty, so every pipe gets the default.");
        }
        ReportUnknownCodes();
        ReportAssumedCodes();
        ReportJoints();
    }

    private static string Amount(int pipes, double km) => Invariant($"{Numbers.Count(pipes, "pipe")}, {km:N2} km");

    private static string Labels(IEnumerable<RegisterRow> rows) => Numbers.Few([.. rows.Select(row => row.Label)]);

    private string Amount(IEnumerable<string> pipes) =>
        Amount(pipes.Count(), pipes.Sum(pipe => LengthKm(network, pipe)));

    /// <summary>Each value of a column with its pipes, as in "Flanged" (3 pipes, 0.20 km).</summary>
    private string Tally(IEnumerable<PipeMatch> matches, Func<RegisterRow, string> valueOf)
    {
        var byValue = matches.GroupBy(
            match => valueOf(match.Row),
            match => match.Pipe,
            StringComparer.OrdinalIgnoreCase
        );
        return Numbers.Few([.. byValue.Select(pipes => $"\"{pipes.Key}\" ({Amount(pipes)})")], MaxCodesListed);
    }

    private void ReportRowsLeftOut()
    {
        if (reading.RowsOutOfService.Count > 0)
        {
            var statuses = reading.RowsOutOfService.CountBy(row => row.Status!, StringComparer.OrdinalIgnoreCase);
            string counts = Numbers.Few([
                .. statuses.Select(status => $"{status.Key} ({Numbers.Count(status.Value, "row")})"),
            ]);
            table.Warn(0, $"rows that are not in service are left out: {counts}.");
        }
        var doubtful = taken.FindAll(match => match.Row.HasUnknownStatus);
        if (doubtful.Count > 0)
            table.Warn(
                0,
                $"these statuses are not known, and are taken as in service: {Tally(doubtful, row => row.Status!)}."
            );
    }

    private void ReportJoin()
    {
        var byGeometry = taken.FindAll(match => match.IsByGeometry);
        if (byGeometry.Count > 0)
        {
            double distance = byGeometry.Average(match => match.Distance!.Value);
            table.Warn(
                0,
                Invariant(
                    $"joined by geometry, at a mean distance of {distance:F1} m: {Amount(byGeometry.Select(match => match.Pipe))}"
                )
                    + Invariant(
                        $" of the model's {modelKm:N2} km. A result folder has the matches in {PipeMatchTable.FileName}."
                    )
            );
        }
        if (reading.UnmatchedRows.Count == 0)
            return;
        table.Warn(
            0,
            $"no pipe of the model fits {Numbers.Count(reading.UnmatchedRows.Count, "row")}, which the study leaves out: "
                + $"{Labels(reading.UnmatchedRows)}."
        );
    }

    private void ReportSeveralRows()
    {
        var several = reading.Matches.GroupBy(match => match.Pipe).Where(rows => rows.Count() > 1).ToList();
        var repeated = several.FindAll(rows => rows.All(match => match.Share is null));
        var disagreeing = repeated.FindAll(rows =>
            rows.DistinctBy(match => (match.Row.Material, match.Row.Joint)).Count() > 1
        );
        if (repeated.Count > 0)
        {
            string outcome =
                disagreeing.Count == 0
                    ? "Their rows agree."
                    : $"Where the rows disagree, the most fragile is taken ({Amount(disagreeing.Select(rows => rows.Key))}): {Numbers.Few([.. disagreeing.Select(rows => rows.Key)])}.";
            string ids = Numbers.Few([.. repeated.Select(rows => rows.Key)]);
            table.Warn(0, $"there is more than one row for {Numbers.Count(repeated.Count, "pipe")}: {ids}. {outcome}");
        }

        var mixed = several
            .Except(repeated)
            .Where(rows => rows.DistinctBy(match => match.Row.Material).Count() > 1)
            .ToList();
        if (mixed.Count == 0)
            return;
        double OtherKm(IGrouping<string, PipeMatch> rows)
        {
            var material = rows.First(match => match.IsTaken).Row.Material;
            return LengthKm(network, rows.Key)
                * rows.Where(match => match.Row.Material != material).Sum(match => match.Share ?? 0);
        }
        string examples = Numbers.Few([.. mixed.OrderByDescending(OtherKm).Select(rows => rows.Key)]);
        table.Warn(
            0,
            $"a pipe with lines of several materials takes the one that covers most of it ({Numbers.Count(mixed.Count, "pipe")}, "
                + Invariant($"with {mixed.Sum(OtherKm):N2} km of the other materials): {examples}.")
        );
    }

    private void ReportDiameters()
    {
        bool Differs(PipeMatch match)
        {
            double ours = network.Units.ToMillimetres(((Pipe)network.FindLink(match.Pipe)!).Diameter);
            return match.Row.DiameterMm is { } theirs && Math.Max(ours, theirs) > OtherSize * Math.Min(ours, theirs);
        }
        List<string> differing = [.. taken.Where(Differs).Select(match => match.Pipe)];
        if (differing.Count == 0)
            return;
        string doubt = differing.Count > taken.Count / 4 ? " So many speak of a wrong unit, or of a wrong join." : "";
        table.Warn(
            0,
            $"its diameters differ from the model's, which are the ones used, in {Numbers.Count(differing.Count, "pipe")}: "
                + $"{Numbers.Few(differing)}.{doubt}"
        );
    }

    private void ReportUnknownCodes()
    {
        var unknown = reading.Codes.Where(code => code.Meaning.Kind == CodeKind.Unknown).ToList();
        if (unknown.Count == 0)
            return;
        double share = unknown.Sum(code => code.LengthKm) / modelKm;
        bool stops = !reading.IsRegister || share > MostUnknown;
        Action<int, string> report = stops ? table.Error : table.Warn;
        foreach (var code in unknown.Take(MaxCodesListed))
        {
            string hint = "";
            if (code.Meaning.Words is not null)
                hint = $" Registers use it for {code.Meaning.Words}.";
            else if (MaterialNames.MeantBy(code.Code) is { } meant)
                hint = $" Did you mean \"{meant.Name()}\"?";
            report(
                code.FirstLine,
                $"\"{code.Code}\" is not a known material ({Amount(code.Pipes, code.LengthKm)}).{hint}"
            );
        }
        string more =
            unknown.Count > MaxCodesListed
                ? Invariant($"{unknown.Count - MaxCodesListed:N0} more codes are not known. ")
                : "";
        string outcome = "";
        if (reading.IsRegister)
        {
            string fate = stops
                ? Invariant($"and a study stops above {MostUnknown * 100:F0}%")
                : "and get the default material";
            outcome = Invariant($"pipes with unknown codes are {share * 100:F1}% of the model's length, {fate}. ");
        }
        report(
            0,
            $"{more}{outcome}{RegisterKeys.MaterialCodes} takes a table of each code and its material: {MaterialNames.Listed}, or unknown."
        );
    }

    private void ReportAssumedCodes()
    {
        foreach (var code in reading.Codes.Where(code => code.Meaning.Kind == CodeKind.Assumed))
        {
            table.Warn(
                0,
                $"\"{code.Code}\" is {code.Meaning.Words}, which has no repair model, and is taken as {code.Meaning.Material!.Value.Name()} "
                    + $"({Amount(code.Pipes, code.LengthKm)}). {RegisterKeys.MaterialCodes} can say otherwise."
            );
        }
        var unrecorded = taken.FindAll(match => match.Row is { Code: not null, Meaning.Kind: CodeKind.Unrecorded });
        if (unrecorded.Count > 0)
            table.Warn(
                0,
                $"these codes name no material, so their pipes get the default: {Tally(unrecorded, row => row.Code!)}."
            );
    }

    private void ReportJoints()
    {
        var unknown = taken.FindAll(match => match.Row.HasUnknownJoint);
        if (unknown.Count == 0)
            return;
        table.Warn(
            0,
            $"these joints are none of {string.Join(", ", JointNames.All)}, so their pipes keep their material's factors: "
                + $"{Tally(unknown, row => row.JointCode!)}."
        );
    }
}
