using System.Text.RegularExpressions;
using EpaSharp.Files.Definitions;
using EpaSharp.Files.Layers;
using EpaSharp.Studies.Hazard;
using EpaSharp.Text;

namespace EpaSharp.Files.Tables;

/// <summary>A table whose columns have been found. It gathers the mistakes in its cells, so that all are reported at once.</summary>
internal sealed partial class Table
{
    private const int MaxProblems = 1000;
    private const int ColumnsListed = 40;

    /// <summary>A table with this many columns that are not ours was not made by hand for us.</summary>
    private const int ManyOtherColumns = 4;

    /// <summary>What databases and GIS programs write for an empty cell.</summary>
    private static readonly string[] NullMarkers = ["<Null>", "(null)", "\\N"];

    /// <summary>Empty too, except as an ID, which can be any word.</summary>
    private static readonly string[] NullWords = ["NULL"];

    /// <summary>Empty in another program's table. In one made for us they show a formula that failed.</summary>
    private static readonly string[] ExportedNullWords = ["N/A", "NA", "NaN"];

    private readonly IReadOnlyDictionary<string, FoundColumn> columns;
    private readonly Dictionary<string, double> unitFactors = [];
    private readonly IEnumerable<RawRow> rows;
    private readonly List<Problem> problems = [];
    private readonly HashSet<string> saidOnce = [];

    /// <summary>Lines with a cell that could not be read, whose stand-in value must not be complained of too.</summary>
    private readonly HashSet<int> unreadable = [];

    private readonly string path;
    private readonly Layer? layer;
    private readonly HashSet<string> names;

    /// <summary>A layer's columns that look like slips for ours, with their places in a row.</summary>
    private readonly List<(LookAlike Slip, int Index)> suspects = [];

    private readonly string delimiter;
    private readonly Action<Problem> warn;
    private readonly int width;
    private readonly Lazy<(bool Comma, bool Point)> decimalMarks;

    /// <exception cref="InputException">The header lacks a column, has one twice, or has one that looks like a slip.</exception>
    public Table(
        TableFile file,
        RawRow header,
        IEnumerable<RawRow> rows,
        string[] required,
        string[] known,
        string delimiter
    )
    {
        path = file.Name;
        layer = file.Layer;
        names = file.Fields.Use.Names;
        warn = file.Warn;
        this.rows = rows;
        this.delimiter = delimiter;
        width = header.Cells.Length;
        decimalMarks = new Lazy<(bool Comma, bool Point)>(FindDecimalMarks);

        var search = new TableColumns(file, header.Cells, required, known);
        columns = search.Found;
        int[] others = [.. search.Others.Where(index => !file.IsForeign(header.Cells[index]))];
        IsExported = others.Length >= ManyOtherColumns || columns.Values.Any(column => column.Mapping is not null);
        foreach (string error in search.Errors)
            Error(header.Line, error);
        string[] absent = [.. search.Absent];
        LookAlike? LookAlikeAt(int index) =>
            LookAlikes.Find(header.Cells[index], absent, rows.Select(row => row.Cells.ElementAtOrDefault(index) ?? ""));
        var lookAlikes = others.Select(LookAlikeAt).OfType<LookAlike>().ToList();
        if (!IsExported && layer is null)
            RefuseSlips(header.Line, lookAlikes);
        if (!IsExported && layer is not null)
            suspects.AddRange(lookAlikes.Select(each => (each, Array.IndexOf(header.Cells, each.Heading))));
        string? missing = required.Select(NameOf).FirstOrDefault(name => !Has(name));
        if (missing is not null && problems.Count == 0)
            RefuseMissing(header, missing, file.Fields, lookAlikes);
        Finish();

        foreach (string warning in search.Warnings)
            Warn(header.Line, warning);
        foreach (var each in lookAlikes)
            Warn(header.Line, $"the column {each.Heading} is not used. If it is our {each.Name}, give {each.Advice}.");
        var ignored = others
            .Select(index => header.Cells[index])
            .Except(lookAlikes.Select(each => each.Heading))
            .ToList();
        if (ignored.Count > 0)
            Warn(header.Line, $"columns that are not used: {Numbers.Few(ignored, 8)}.");
    }

    /// <summary>
    /// Whether it comes from another program, as its mapped or many other columns show. A name in it that is like one of
    /// ours is then no slip.
    /// </summary>
    public bool IsExported { get; }

    public IEnumerable<Row> Rows =>
        rows.Select(row => new Row(this, row.Line, row.Cells, row.Feature)).Where(FitsHeader);

    public static string NameOf(string column) => column.Split('|')[0];

    public static bool IsCalled(string column, string cell) =>
        column.Split('|').Any(name => TableFile.Key(name) == TableFile.Key(cell));

    public bool Has(string column) => columns.ContainsKey(column);

    /// <summary>The place of a row, which in a layer is a feature.</summary>
    public Origin OriginOf(int line) => new(path, line) { IsFeature = layer is not null };

    public void Error(int line, string message)
    {
        problems.Add(OriginOf(line).Error(message));
        if (problems.Count >= MaxProblems)
            Finish();
    }

    public void Warn(int line, string message) => warn(OriginOf(line).Error(message) with { IsWarning = true });

    /// <summary>
    /// A layer's other columns are ordinary, even those named much like ours. One is refused only where a feature has a
    /// number in it, and could have had one of these.
    /// </summary>
    public void RefuseSlipsIn(Row row, string[] numeric)
    {
        if (suspects.Count == 0)
            return;
        var found = suspects.FindAll(each =>
            numeric.Contains(each.Slip.Name) && Numbers.TryParse(row.Cells[each.Index], out _)
        );
        suspects.RemoveAll(found.Contains);
        RefuseSlips(row.Line, found.ConvertAll(each => each.Slip));
    }

    /// <exception cref="InputException">A mistake was found.</exception>
    public void Finish()
    {
        InputException.ThrowIfAnyError(problems);
        layer?.ReportMending();
    }

    [GeneratedRegex(@"^-?[1-9][0-9]{0,2}[.,][0-9]{3}(?![0-9eE])")]
    private static partial Regex MayBeGrouped();

    [GeneratedRegex("^-?[0-9]*([.,])[0-9]+$")]
    private static partial Regex Fraction();

    private void RefuseSlips(int line, List<LookAlike> lookAlikes)
    {
        foreach (var slip in lookAlikes.Where(each => each.IsNearlyOurs))
        {
            string advice = slip.IsMisspelt
                ? $"Did you mean \"{slip.Name}\"?"
                : $"To read it as {slip.Name}, give {slip.Advice}.";
            Error(
                line,
                $"the column \"{slip.Heading}\" is not known. {advice} If it is something else, give it a name less like that."
            );
        }
    }

    private void RefuseMissing(RawRow header, string missing, TableFields fields, List<LookAlike> lookAlikes)
    {
        string[] mapped =
        [
            .. fields.For(missing).Where(mapping => !mapping.LeavesOut).Select(mapping => mapping.Column),
        ];
        string called = string.Join(" or ", [missing, .. mapped]);
        // All hints are given at once, the missing column's first, so that one more try is enough.
        var hints = lookAlikes
            .OrderByDescending(each => each.Name == missing)
            .Select(each => $" If {each.Heading} is our {each.Name}, give {each.Advice}.");
        string general = lookAlikes.Exists(each => each.Name == missing)
            ? ""
            : $" If one of these is meant, give {FieldMapping.Setting} {missing}=COLUMN.";
        Error(
            header.Line,
            $"the table needs a column called {called}. Its header has {Numbers.Few(header.Cells, ColumnsListed)}."
                + general
                + string.Concat(hints)
        );
    }

    private bool IsNull(string column, string cell)
    {
        bool IsIn(string[] markers) => markers.Contains(cell, StringComparer.OrdinalIgnoreCase);
        if (cell.Length == 0 || IsIn(NullMarkers))
            return true;
        return column != "id" && (IsIn(NullWords) || (IsExported && IsIn(ExportedNullWords)));
    }

    /// <summary>What turns a column's bare numbers into our unit.</summary>
    /// <exception cref="InputException">Its mapping has a unit of another quantity, or lacks one that the column's name shows.</exception>
    private double UnitFactor(string column, Dimension dimension)
    {
        if (columns[column] is not { Mapping: { } mapping } found)
            return 1;
        if (unitFactors.TryGetValue(column, out double known))
            return known;
        if (
            found.Unit is null
            && ColumnName.Of(found.Heading).Unit is { } named
            && dimension.FactorOf(named) is not (null or 1)
        )
        {
            string stated = $"{mapping.Target}={found.Heading}";
            throw mapping.Error(
                $"needs a unit, as the column's name speaks of {named}. Give {stated}:{named}, "
                    + $"or {stated}:{dimension.OwnUnit} if its numbers are already in ours."
            );
        }
        unitFactors[column] = found.Unit is null
            ? 1
            : dimension.FactorOf(found.Unit)
                ?? throw mapping.Error($"has a unit that does not fit: {column} {dimension.UnitsInWords}.");
        return unitFactors[column];
    }

    /// <summary>The marks that the table shows to be decimal, in numbers that could not be thousands.</summary>
    private (bool Comma, bool Point) FindDecimalMarks()
    {
        int[] used = [.. columns.Where(column => column.Key != "id").Select(column => column.Value.Index)];
        var marks = rows.SelectMany(row => used.Select(i => row.Cells.ElementAtOrDefault(i) ?? ""))
            .Where(cell => !MayBeGrouped().IsMatch(cell))
            .Select(cell => Fraction().Match(cell).Groups[1].Value)
            .ToHashSet();
        return (marks.Contains(","), marks.Contains("."));
    }

    /// <summary>Whether 1,234 or 1.234 could be a thousand. Semicolons speak for decimal commas, unless the other numbers do not.</summary>
    private bool IsAmbiguous(string number)
    {
        if (!MayBeGrouped().IsMatch(number))
            return false;
        // The numbers of a workbook or a layer always come with a point.
        if (delimiter == TableFile.Sheet && !number.Contains(','))
            return false;
        var (hasDecimalCommas, hasDecimalPoints) = decimalMarks.Value;
        if (number.Contains(','))
            return hasDecimalPoints || !(hasDecimalCommas || delimiter == ";");
        return hasDecimalCommas;
    }

    private bool FitsHeader(Row row)
    {
        bool fits = Array.FindLastIndex(row.Cells, cell => cell.Length > 0) < width;
        if (!fits)
            Error(
                row.Line,
                Invariant(
                    $"the row has more cells than the header's {width}. Is there a decimal comma, or a \"{delimiter}\" in a name?"
                )
            );
        return fits;
    }
}
