using EpaSharp.Files.Definitions;
using EpaSharp.Files.Layers;
using EpaSharp.Studies.Hazard;
using EpaSharp.Text;
using Geometry = NetTopologySuite.Geometries.Geometry;

namespace EpaSharp.Files.Tables;

internal sealed partial class Table
{
    /// <summary>Reads its cells by our names for their columns, and leaves their mistakes with the table.</summary>
    internal readonly record struct Row(Table Table, int Line, string[] Cells, Feature? Feature = null)
    {
        public Origin Origin => Table.OriginOf(Line);

        /// <summary>In longitude and latitude, and valid. Null for a null geometry, and in a plain table.</summary>
        /// <exception cref="InputException">It cannot be read, or its layer's coordinate system is not known.</exception>
        public Geometry? Shape => Feature?.Shape;

        /// <summary>Null for an empty cell or an absent column.</summary>
        public string? Text(string column)
        {
            if (!Table.columns.TryGetValue(column, out var found) || found.Index >= Cells.Length)
                return null;
            string cell = Cells[found.Index];
            if (Table.IsNull(column, cell))
                return null;
            bool isGuarded = cell[0] == CsvOutput.Guard && CsvOutput.NeedsGuard(cell);
            string text = isGuarded ? cell[1..] : cell;
            if (column is "name" or "area" or "group" or "station")
                Table.names.Add(text);
            return text;
        }

        public string Required(string column)
        {
            string? text = Text(column);
            if (text is null)
                Unreadable($"the {column} is empty.");
            return text ?? "";
        }

        public double? Number(string column, Dimension dimension)
        {
            if (Text(column) is not { } text)
            {
                WarnIfFailed(column);
                return null;
            }
            if (Table.IsAmbiguous(text))
                Error(
                    $"the {column} \"{text}\" could have a decimal mark or a thousands separator. "
                        + "Use one decimal mark throughout, and no separators."
                );
            double? value = dimension.ParseInColumn(
                text.Contains('.') ? text : text.Replace(',', '.'),
                Table.UnitFactor(column, dimension)
            );
            if (value is null)
                Unreadable($"the {column} \"{text}\" is not {dimension.Expectation}.");
            return value;
        }

        /// <summary>Null also for a cell that is no number, in a column that the study can do without.</summary>
        public double? NumberIfAny(string column, Dimension dimension) =>
            Text(column) is { } text
                ? dimension.ParseInColumn(text.Replace(',', '.'), Table.UnitFactor(column, dimension))
                : null;

        public double RequiredNumber(string column, Dimension dimension) =>
            Required(column).Length == 0 ? 0 : Number(column, dimension) ?? 0;

        /// <summary>The position of the cell among the names; null if it is empty, or none of them.</summary>
        public int? Choice(string column, string[] names)
        {
            if (Text(column) is not { } text)
                return null;
            int index = Array.FindIndex(names, name => TableFile.Key(name) == TableFile.Key(text));
            if (index >= 0)
                return index;
            Error($"the {column} \"{text}\" is not one of {string.Join(", ", names)}.{Spelling.Suggest(text, names)}");
            return null;
        }

        public void Error(string message)
        {
            if (!Table.unreadable.Contains(Line))
                Table.Error(Line, message);
        }

        /// <summary>For a mistake that many rows may share, which is reported on the first of them.</summary>
        public void ErrorOnce(string message)
        {
            if (Table.saidOnce.Add(message))
                Error(message);
        }

        /// <summary>N/A in place of a number may be an empty cell, or a formula that failed.</summary>
        private void WarnIfFailed(string column)
        {
            if (!Table.columns.TryGetValue(column, out var found))
                return;
            string cell = Cells.ElementAtOrDefault(found.Index) ?? "";
            if (!ExportedNullWords.Contains(cell, StringComparer.OrdinalIgnoreCase))
                return;
            string message = $"the {column} \"{cell}\" is read as empty, here and wherever else it stands.";
            if (Table.saidOnce.Add(message))
                Table.Warn(Line, message);
        }

        private void Unreadable(string message)
        {
            Table.unreadable.Add(Line);
            Table.Error(Line, message);
        }
    }
}
