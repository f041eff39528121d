using System.Text.RegularExpressions;
using EpaSharp.Files.Definitions;
using EpaSharp.Files.Folders;
using EpaSharp.Model;

namespace EpaSharp.Files.Pages;

/// <summary>
/// Turns the parts of a page from metric into US customary units. Reports are written in metric alone: a layer, a column or an axis
/// is known by the unit that ends its heading, and a number in a sentence by the unit that follows it.
/// </summary>
/// <param name="isOfPressures">As <see cref="Page.IsOfPressures"/>. Other metres become feet, which is also true of a head.</param>
/// <param name="names">The user's own, such as "300 mm trunk", which stay as they are.</param>
internal sealed partial class UsCustomary(bool isOfPressures, IReadOnlyCollection<string> names)
{
    private const string MetricUnit = "L/s|m³|cm/s|m/s|per km|km|cm|mm|m";
    private const string Number = @"\d+(?:,\d{3})*(?:\.\d+)?";
    private const double LitresPerGallon = 3.785411784;

    private static readonly Unit Psi = Unit.Of("psi", Dimension.Pressure);
    private static readonly Dictionary<string, Unit> ByMetric = new()
    {
        ["L/s"] = Unit.Of("gpm", Dimension.Flow),
        ["m³"] = new Unit("gal", 1000 / LitresPerGallon),
        ["cm/s"] = Unit.Of("in/s", Dimension.GroundVelocity),
        ["m/s"] = Unit.Of("ft/s", Dimension.Velocity),
        ["per km"] = Unit.Of("/mi", Dimension.RepairRate) with { Name = "per mi" },
        ["km"] = Unit.Of("mi", Dimension.Kilometres),
        ["cm"] = Unit.Of("in", Dimension.Centimetres),
        ["mm"] = Unit.Of("in", Dimension.Millimetres),
        ["m"] = Unit.Of("ft", Dimension.Metres),
    };

    /// <summary>Null if the page stays metric.</summary>
    public static UsCustomary? For(ResultFolder folder, Network model, Page page)
    {
        var units = folder.Log.PageUnits;
        if (units != PageUnits.Us && (units != PageUnits.Model || model.Units.IsMetric))
            return null;
        var names = folder.Log.Fields.Names.Concat(folder.Inputs.Select(FolderNames.FileOf));
        return new UsCustomary(page.IsOfPressures, [.. names.Where(name => Amount().IsMatch(name))]);
    }

    /// <summary>The metric amount stays in brackets: it is what the tables have.</summary>
    public string InSentence(string text) =>
        WithAmounts(text, amount => $"{Converted(amount, isOfPressures)} ({amount.Value})");

    public Layer Convert(Layer layer)
    {
        if (UnitEnding(layer.Unit, layer.Name) is not var (heading, unit))
            return layer;
        if (layer.Categories is { } amounts)
            return layer with { Unit = heading, Categories = Array.ConvertAll(amounts, unit.InText) };
        return layer with
        {
            Unit = heading,
            Frames = [.. layer.Frames.Select(unit.Times)!],
            Breaks = unit.Times(layer.Breaks),
        };
    }

    /// <summary>The ground has no pressures. The label of a contour has no room for two units.</summary>
    public Overlay Convert(Overlay overlay)
    {
        string Alone(string text) => WithAmounts(text, amount => Converted(amount, isPressure: false));
        Func<string, string> convert =
            overlay.Look == OverlayLook.Dashed ? Alone : new UsCustomary(false, names).InSentence;
        return overlay with
        {
            Classes = Array.ConvertAll(overlay.Classes, each => each with { Label = Alone(each.Label) }),
            Shapes = [.. overlay.Shapes.Select(shape => shape with { Label = () => convert(shape.Label()) })],
        };
    }

    /// <summary>Facts are settings and files, which stay as they are given.</summary>
    public Block Convert(Block block) =>
        block switch
        {
            Listing listing => Convert(listing),
            Chart chart => AlongY(AlongX(chart)),
            Sentences sentences => sentences with { Items = sentences.Items.Select(InSentence) },
            _ => block,
        };

    /// <summary>A number or a range with its unit, but not a part of a word, an exponent or a longer unit.</summary>
    [GeneratedRegex(
        $@"(?<![\w.,-]|\d[eE]\+)(?<numbers>-?{Number}(?: to {Number})?) (?<what>repairs )?(?<unit>{MetricUnit})(?![\w/³²])"
    )]
    private static partial Regex Amount();

    [GeneratedRegex($@"(?<=^|[ (])(?:{MetricUnit})(?=\)?$)")]
    private static partial Regex UnitOfHeading();

    [GeneratedRegex(Number)]
    private static partial Regex AnyNumber();

    [GeneratedRegex("length|level|chainage|elevation|pipe", RegexOptions.IgnoreCase)]
    private static partial Regex NameOfLength();

    private static Unit UnitFor(string metric, bool isPressure) => metric == "m" && isPressure ? Psi : ByMetric[metric];

    /// <summary>Whether the name stands in the text so that it takes in all of the amount. A sentence may have given it a capital.</summary>
    private static bool Covers(string name, string text, Match amount)
    {
        int start = Math.Max(0, amount.Index + amount.Length - name.Length);
        int end = Math.Min(text.Length, amount.Index + name.Length);
        return end > start && text.AsSpan(start..end).Contains(name, StringComparison.OrdinalIgnoreCase);
    }

    private static string Converted(Match amount, bool isPressure)
    {
        var unit = UnitFor(amount.Groups["unit"].Value, isPressure);
        return $"{unit.InText(amount.Groups["numbers"].Value, minDigits: 2)} {amount.Groups["what"]}{unit.Name}";
    }

    /// <summary>Replaces each amount that is no part of a name.</summary>
    private string WithAmounts(string text, Func<Match, string> replace)
    {
        bool IsInName(Match amount) => names.Any(name => Covers(name, text, amount));
        return Amount().Replace(text, amount => IsInName(amount) ? amount.Value : replace(amount));
    }

    /// <summary>The heading in its new unit; null if it ends in none. The name of what it heads tells a pressure from a length.</summary>
    private (string Heading, Unit Unit)? UnitEnding(string heading, string name)
    {
        var metric = UnitOfHeading().Match(heading);
        if (!metric.Success)
            return null;
        bool isPressure =
            name.Contains("pressure", StringComparison.OrdinalIgnoreCase)
            || (isOfPressures && !NameOfLength().IsMatch(name));
        var unit = UnitFor(metric.Value, isPressure);
        return (heading[..metric.Index] + unit.Name + heading[(metric.Index + metric.Length)..], unit);
    }

    private Listing Convert(Listing listing)
    {
        var converted = Array.ConvertAll(listing.Columns, column => UnitEnding(column, column));
        string[] RowOf(string[] row)
        {
            // In a table of figures, each row has a heading and a unit of its own.
            if (listing.IsUnfolded && UnitEnding(row[0], row[0]) is var (heading, unit))
                return [heading, .. row.Skip(1).Select(cell => unit.InText(cell))];
            string CellOf(string cell, int column)
            {
                if (converted[column] is { } found)
                    return found.Unit.InText(cell);
                return listing.HasUnitsInCells && column > 0 ? InSentence(cell) : cell;
            }
            return [.. row.Select(CellOf)];
        }
        return listing with
        {
            Columns = [.. listing.Columns.Select((column, i) => converted[i]?.Heading ?? column)],
            Rows = listing.Rows.Select(RowOf),
        };
    }

    /// <summary>Bars that lie on their side have their values along X.</summary>
    private Chart AlongX(Chart chart)
    {
        if (UnitEnding(chart.XLabel, chart.XLabel) is not var (label, unit))
            return chart;
        Series Scaled(Series series) =>
            chart.Categories is null ? series with { X = unit.Times(series.X)! } : Values(series, unit);
        return chart with
        {
            XLabel = label,
            XRange = unit.Times(chart.XRange),
            Series = [.. chart.Series.Select(Scaled)],
        };
    }

    private Chart AlongY(Chart chart)
    {
        if (UnitEnding(chart.YLabel, chart.YLabel) is not var (label, unit))
            return chart;
        return chart with
        {
            YLabel = label,
            YRange = unit.Times(chart.YRange),
            Series = [.. chart.Series.Select(series => Values(series, unit))],
        };
    }

    private static Series Values(Series series, Unit unit) =>
        series with
        {
            Y = unit.Times(series.Y)!,
            Low = unit.Times(series.Low),
            High = unit.Times(series.High),
        };

    /// <param name="Name">As it is written.</param>
    /// <param name="PerMetric">How many of it make one of the metric unit.</param>
    private sealed record Unit(string Name, double PerMetric)
    {
        public static Unit Of(string name, Dimension quantity) => new(name, 1 / quantity.FactorOf(name)!.Value);

        public double[]? Times(double[]? values) => values?.Select(value => value * PerMetric).ToArray();

        public string InText(string text) => InText(text, minDigits: 0);

        /// <summary>Every number in a text, about as finely rounded as it was.</summary>
        public string InText(string text, int minDigits) =>
            AnyNumber().Replace(text, number => Rounded(number.Value, minDigits));

        private string Rounded(string metric, int minDigits)
        {
            double value = PerMetric * double.Parse(metric, NumberStyles.Number, CultureInfo.InvariantCulture);
            int given = metric.Contains('.') ? metric.Length - metric.IndexOf('.') - 1 : 0;
            int decimals = (int)Math.Round(given - Math.Log10(PerMetric));
            if (minDigits > 0 && value > 0)
                decimals = Math.Max(decimals, minDigits - 1 - (int)Math.Floor(Math.Log10(value)));
            double step = Math.Pow(10, -decimals);
            return ReportBlocks.Fixed(decimals < -1 ? step * Math.Round(value / step) : value, Math.Max(0, decimals));
        }
    }
}
