using System.Text;
using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Text;

namespace EpaSharp.Results;

/// <summary>The tables of nodes and links in the text report.</summary>
internal sealed class ReportTables(ReportPages pages, CompiledNetwork network, ReportOptions report)
{
    private const int IdWidth = 15;
    private const int CellWidth = 10;

    /// <summary>Larger values would not fit their cell, and get an exponent.</summary>
    private const double MaxPlainValue = 1e6;

    private readonly Network model = network.Model;

    private readonly string[] formats = [.. report.Columns.Select(column => Invariant($"F{column.Decimals}"))];
    private readonly StringBuilder row = new();

    /// <summary>The table of nodes or of links: its elements, its columns, and the fields whose limits leave rows out.</summary>
    private sealed record Table(string Name, bool IsOfNodes, int[] Rows, ReportField[] Shown, ReportField[] Limited);

    public static bool AreAskedFor(ReportOptions report) =>
        report.Nodes.Scope != ReportScope.None || report.Links.Scope != ReportScope.None;

    public void Write(ResultsReader results, CancellationToken cancellation)
    {
        Table[] tables = [Describe(isOfNodes: true), Describe(isOfNodes: false)];
        for (int index = 0; index < results.PeriodCount; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            var period = results.Read(index);
            foreach (var table in tables.Where(table => table.Rows.Length > 0 && table.Shown.Length > 0))
                WriteTable(table, period, results.TimeOf(index));
        }
    }

    private Table Describe(bool isOfNodes)
    {
        var selection = isOfNodes ? report.Nodes : report.Links;
        int count = isOfNodes ? network.NodeCount : network.LinkCount;
        Func<string, int> indexOf = isOfNodes ? model.NodeIndex : model.LinkIndex;
        var fields = Enum.GetValues<ReportField>().Where(field => field.IsOfNodes() == isOfNodes).ToList();
        var rows = selection.Scope switch
        {
            ReportScope.All => Enumerable.Range(0, count),
            ReportScope.Selected => selection.Ids.Select(indexOf).Where(index => index >= 0).Distinct().Order(),
            _ => [],
        };
        bool hasQuality = model.Quality.Mode != QualityMode.None;
        var shown = fields.Where(field => report[field].IsShown && (field != ReportField.Quality || hasQuality));
        var limited = fields.Where(field => report[field].Below is not null || report[field].Above is not null);
        return new Table(isOfNodes ? "Node" : "Link", isOfNodes, [.. rows], [.. shown], [.. limited]);
    }

    private void WriteTable(Table table, Period period, long time)
    {
        bool isNode = table.IsOfNodes;
        Span<char> cell = stackalloc char[32];
        WriteHeading(table, time, continued: false);
        foreach (int index in table.Rows)
        {
            if (!IsWithinLimits(table, period, index))
                continue;
            if (pages.IsPageFull)
                WriteHeading(table, time, continued: true);
            string id = isNode ? model.Nodes[index].Id : model.Links[index].Id;
            row.Clear().Append(id).Append(' ', Math.Max(0, IdWidth - model.Encoding.GetByteCount(id)));
            foreach (var field in table.Shown)
            {
                double value = Value(field, period, index);
                string format = Math.Abs(value) > MaxPlainValue ? "0.00e+00" : formats[(int)field];
                value.TryFormat(cell, out int length, format, CultureInfo.InvariantCulture);
                ReadOnlySpan<char> text =
                    field == ReportField.State ? FieldLabels.StatusName((LinkState)value) : cell[..length];
                row.Append(' ', Math.Max(0, CellWidth - text.Length)).Append(text);
            }
            if (isNode && index >= network.JunctionCount)
                row.Append(network.TankAt(index) is null ? "  Reservoir" : "  Tank");
            if (!isNode && model.Links[index] is not Pipe)
                row.Append("  ").Append(network.Kind[network.LinkOf[index]].Describe());
            pages.Line(row.ToString());
        }
        pages.Blank();
    }

    private bool IsWithinLimits(Table table, Period period, int index)
    {
        foreach (var field in table.Limited)
        {
            if (Value(field, period, index) > report[field].Below || Value(field, period, index) < report[field].Above)
                return false;
        }
        return true;
    }

    private double Value(ReportField field, Period period, int index) =>
        field switch
        {
            ReportField.Elevation => model.Nodes[index].Datum,
            ReportField.Length => network.Length[network.LinkOf[index]] * network.Units.Length,
            ReportField.Diameter => network.Diameter[network.LinkOf[index]] * network.Units.Diameter,
            _ => period[field][index],
        };

    private void WriteHeading(Table table, long time, bool continued)
    {
        string statistic = model.Times.Statistic switch
        {
            ReportStatistic.Average => "AVERAGE ",
            ReportStatistic.Minimum => "MINIMUM ",
            ReportStatistic.Maximum => "MAXIMUM ",
            ReportStatistic.Range => "DIFFERENTIAL ",
            _ => "",
        };
        string when = statistic == "" && network.Times.Duration > 0 ? $" at {Numbers.Clock(time)} hrs" : "";
        var labels = table
            .Shown.Select(field =>
                field == ReportField.Quality
                    ? FieldLabels.QualityHeading(model)
                    : (Name: FieldLabels.Name(field), Unit: FieldLabels.Unit(field, model))
            )
            .ToList();
        int width = IdWidth + CellWidth * labels.Count + 1;
        pages.Heading($"{statistic}{table.Name} Results{when}:", continued);
        pages.Rule(width);
        pages.Line(new string(' ', IdWidth) + string.Concat(labels.Select(label => label.Name.PadLeft(CellWidth))));
        pages.Line(table.Name.PadRight(IdWidth) + string.Concat(labels.Select(label => label.Unit.PadLeft(CellWidth))));
        pages.Rule(width);
    }
}
