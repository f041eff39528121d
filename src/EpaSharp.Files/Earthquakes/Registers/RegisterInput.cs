using EpaSharp.Files.Definitions;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Tables;
using EpaSharp.Model;
using EpaSharp.Studies.Geography;
using EpaSharp.Text;

namespace EpaSharp.Files.Earthquakes;

/// <summary>
/// Reads what `pipes` names. That is either a table made for the study, where every row must fit a pipe, or a utility's
/// register, where rows for other pipes and several rows for one are ordinary.
/// </summary>
internal sealed class RegisterInput(StudyPlan plan, SettingValues given, InputFiles files)
{
    /// <summary>A longer list of materials was not typed by hand.</summary>
    private const int MaxRowsByHand = 100;

    /// <summary>Those that only a table made for a study has.</summary>
    private static readonly string[] HazardColumns =
    [
        "repair_rate",
        "repair_factor",
        "break_share",
        "pgv_cm_s",
        "pgd_cm",
    ];

    private readonly Network network = plan.Network;

    /// <summary>Null if no table of pipes is given.</summary>
    public RegisterReading? Read(Projection? projection)
    {
        var codes = new MaterialCodes(files.Table(RegisterKeys.MaterialCodes));
        if (files.Table(StudyKeys.Pipes) is not { } file)
            return null;
        // Scenarios that share a register share its join.
        string path = given.Path(StudyKeys.Pipes)!;
        if (!plan.Registers.ContainsKey(path))
            plan.Registers[path] = Read(file, codes, projection);
        return plan.Registers[path];
    }

    private RegisterReading Read(TableFile file, MaterialCodes codes, Projection? projection)
    {
        var table = PipeTable.Open(file);
        var all = table.Rows.Select(row => new RegisterRow(row, codes)).ToList();
        if (all.Count == 0)
            table.Error(0, "the table has a header and no pipes.");
        var rows = all.FindAll(row => row.IsInService);
        bool isRegister =
            file.Layer is not null || table.IsExported || (all.Count > MaxRowsByHand && !HazardColumns.Any(table.Has));
        var join = new RegisterJoin(network, table, rows, given, plan.JobLog);
        bool isJoined = isRegister || given.Has(RegisterKeys.MatchBy);
        var matches = isJoined ? ChooseRows(join.Run(projection)) : EveryRow(rows);
        if (all.Count > 0 && matches.Count == 0)
            table.Error(0, WhyNothingFits(rows, join.IsOnMap));
        if (matches.Count == 0)
            table.Finish();
        if (isJoined)
            RefuseRivalValues(matches);

        var taken = matches.FindAll(match => match.IsTaken);
        var matchedPipes = taken.Select(match => match.Pipe).ToHashSet();
        List<string> unmatched =
        [
            .. network.Links.OfType<Pipe>().Select(pipe => pipe.Id).Where(id => !matchedPipes.Contains(id)),
        ];
        var reading = new RegisterReading
        {
            Pipes = [.. taken.Select(match => match.Row.DataFor(match.Pipe))],
            IsRegister = isJoined,
            Matches = matches,
            UnmatchedPipes = unmatched,
            UnmatchedKm = unmatched.Sum(pipe => RegisterNotes.LengthKm(network, pipe)),
            UnmatchedRows = [.. rows.Except(matches.Select(match => match.Row))],
            RowsOutOfService = all.FindAll(row => !row.IsInService),
            Codes = CountCodes(taken),
            IsOnMap = join.IsOnMap,
        };
        new RegisterNotes(table, network, reading).Report();
        table.Finish();
        return reading;
    }

    /// <summary>The study itself refuses a row that names no pipe, or one that has been named before.</summary>
    private List<PipeMatch> EveryRow(List<RegisterRow> rows)
    {
        var ids = IdMatcher.ForLinks(network);
        return rows.ConvertAll(row => new PipeMatch(ids.Match(row.Cells, "id"), row, IsByGeometry: false)
        {
            IsTaken = true,
        });
    }

    private List<PipeMatch> ChooseRows(List<PipeMatch> matches) =>
        [
            .. matches
                .GroupBy(match => match.Pipe)
                .OrderBy(rows => network.LinkIndex(rows.Key))
                .SelectMany(rows => RowChoice.Mark([.. rows])),
        ];

    /// <summary>With no lengths to go by, nothing can choose between two rates for one pipe.</summary>
    private static void RefuseRivalValues(List<PipeMatch> matches)
    {
        foreach (
            var rows in matches
                .Where(match => match.Share is null)
                .GroupBy(match => match.Pipe, match => match.Row.Cells)
        )
        {
            var first = rows.First();
            foreach (var row in rows.Skip(1))
            {
                if (
                    Array.Find([.. HazardColumns, "zone"], column => row.Text(column) != first.Text(column)) is
                    { } column
                )
                    row.Error(
                        Invariant($"pipe {rows.Key} is listed twice, with another {column} on line {first.Line}.")
                    );
            }
        }
    }

    private List<CodeCount> CountCodes(List<PipeMatch> taken)
    {
        CodeCount Count(IGrouping<string, PipeMatch> matches)
        {
            var first = matches.MinBy(match => match.Row.Line)!.Row;
            double lengthKm = matches.Sum(match => RegisterNotes.LengthKm(network, match.Pipe));
            return new CodeCount(first.Code!, first.Meaning, matches.Count(), lengthKm, first.Line);
        }
        var byCode = taken
            .Where(match => match.Row.Code is not null)
            .GroupBy(match => MaterialCodes.KeyOf(match.Row.Code!));
        return [.. byCode.Select(Count).OrderByDescending(code => code.LengthKm)];
    }

    private string WhyNothingFits(List<RegisterRow> rows, bool isOnMap)
    {
        if (rows.Count == 0)
            return $"no row is in service, going by its status. {FieldMapping.Setting} status= leaves that column out.";
        if (isOnMap)
            return $"none of its rows has a line that runs along a pipe of the model. Check {StudyKeys.Crs} and the layer's own "
                + $"coordinate system, or give a greater {RegisterKeys.MatchDistance}.";
        string theirs = Numbers.Few([.. rows.Select(row => row.Label)], 3);
        string ours = Numbers.Few([.. network.Links.OfType<Pipe>().Select(pipe => pipe.Id)], 3);
        return $"none of its IDs ({theirs}) is that of a pipe of the model ({ours}). Name another column with "
            + $"{FieldMapping.Setting} id=COLUMN, or have the register joined by geometry, as a layer of lines.";
    }
}
