using EpaSharp.Files.Folders;
using EpaSharp.Files.Tables;
using EpaSharp.Studies.Hazard;

namespace EpaSharp.Files.Earthquakes;

/// <summary>The join of a register to the model, written out for checking: every match, and all that has none on either side.</summary>
internal static class PipeMatchTable
{
    public const string FileName = "pipe-matches.csv";

    private const int ShareDecimals = 3;
    private const int DistanceDecimals = 2;

    private static readonly string[] Columns =
    [
        "pipe",
        "feature",
        "row",
        "match",
        "share_covered",
        "distance_m",
        "taken",
        "code",
        "material",
        "joint",
    ];

    /// <summary>Its name, if a study with these settings may write it.</summary>
    public static string[] NamesFor(StudyPlan plan) =>
        plan.Given.Has(StudyKeys.Pipes) || plan.Scenarios.Exists(each => each.Values.ContainsKey(StudyKeys.Pipes))
            ? [FileName]
            : [];

    /// <summary>A table made by hand needs no checking, and gets none.</summary>
    public static void Write(ResultFolder folder, RegisterReading? reading)
    {
        if (reading is not { IsRegister: true })
            return;
        folder.WriteTable(FileName, Columns, table =>
        {
            foreach (var match in reading.Matches)
                WriteRow(table, match.Row, match.IsByGeometry ? "geometry" : "id", match);
            foreach (string pipe in reading.UnmatchedPipes)
                table
                    .Text(pipe)
                    .Text(null)
                    .Text(null)
                    .Text("no-row")
                    .Count(0)
                    .Text(null)
                    .Flag(false)
                    .Text(null)
                    .Text(null)
                    .Text(null)
                    .EndRow();
            foreach (var row in reading.UnmatchedRows)
                WriteRow(table, row, "no-pipe", match: null);
            foreach (var row in reading.RowsOutOfService)
                WriteRow(table, row, "not-in-service", match: null);
        });
    }

    private static void WriteRow(CsvOutput table, RegisterRow row, string kind, PipeMatch? match)
    {
        static double? Rounded(double? value, int decimals) =>
            value is { } number ? Math.Round(number, decimals) : null;
        table.Text(match?.Pipe).Text(row.Id).Count(row.Line).Text(kind);
        table.Number(Rounded(match?.Share, ShareDecimals)).Number(Rounded(match?.Distance, DistanceDecimals));
        table.Flag(match?.IsTaken == true).Text(row.Code).Text(row.Material?.Name()).Text(row.Joint?.Name());
        table.EndRow();
    }
}
