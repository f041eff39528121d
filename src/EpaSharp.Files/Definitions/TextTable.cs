using System.Text.RegularExpressions;

namespace EpaSharp.Files.Definitions;

/// <summary>Lays out a table as lines of text. Columns of figures are aligned right, and columns of words left.</summary>
internal static partial class TextTable
{
    private const string Gap = "  ";

    /// <summary>A column of words is not wrapped to less than this.</summary>
    private const int MinWrappedWidth = 20;

    /// <summary>For each column, whether it holds words and no figure. The first names the rows, and so always does.</summary>
    /// <param name="count">Of the columns.</param>
    /// <param name="rows">Without the headings.</param>
    public static bool[] ColumnsOfWords(int count, IReadOnlyList<string[]> rows)
    {
        bool HoldsWords(int column)
        {
            var cells = rows.Where(row => column < row.Length).Select(row => row[column]).ToList();
            return cells.Exists(cell => cell.Any(char.IsLetter)) && !cells.Exists(Figure().IsMatch);
        }
        return [.. Enumerable.Range(0, count).Select(column => column == 0 || HoldsWords(column))];
    }

    /// <param name="rows">The headings first.</param>
    /// <param name="maxWidth">Columns of words, other than the first, are wrapped to come as near to it as they can.</param>
    public static IEnumerable<string> Lines(List<string[]> rows, int maxWidth)
    {
        bool[] isOfWords = ColumnsOfWords(rows[0].Length, rows[1..]);
        int[] widths = Widths(rows, isOfWords, maxWidth);
        string Padded(string text, int column) =>
            isOfWords[column] ? text.PadRight(widths[column]) : text.PadLeft(widths[column]);
        foreach (string[] row in rows)
        {
            var cells = row.Select((cell, column) => Wrapped(cell, widths[column])).ToList();
            for (int line = 0; line < cells.Max(cell => cell.Count); line++)
            {
                var parts = cells.Select((cell, column) => Padded(line < cell.Count ? cell[line] : "", column));
                yield return (Gap + string.Join(Gap, parts)).TrimEnd();
            }
        }
    }

    private static int[] Widths(List<string[]> rows, bool[] isOfWords, int maxWidth)
    {
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row[column].Length))];
        int LongestWord(int column) => rows.SelectMany(row => row[column].Split(' ')).Max(word => word.Length);
        int[] least = [.. widths.Select((_, column) => Math.Max(MinWrappedWidth, LongestWord(column)))];
        while (widths.Sum() + Gap.Length * widths.Length > maxWidth)
        {
            var loose = Enumerable
                .Range(1, widths.Length - 1)
                .Where(i => isOfWords[i] && widths[i] > least[i])
                .ToList();
            if (loose.Count == 0)
                break;
            widths[loose.MaxBy(column => widths[column])]--;
        }
        return widths;
    }

    private static List<string> Wrapped(string text, int width)
    {
        List<string> lines = [];
        string rest = text;
        while (rest.Length > width)
        {
            // No word is longer than the width, so there is a space.
            int space = rest.LastIndexOf(' ', width);
            lines.Add(rest[..space]);
            rest = rest[(space + 1)..];
        }
        lines.Add(rest);
        return lines;
    }

    /// <summary>A number, which may be a bound, and may have a short unit, a range or an interval after it.</summary>
    [GeneratedRegex(@"^(?:(?:over|under|below|above|about) )?[-+±]?\d[\d,.:eE+-]*%?(?: (?:to |\(|± ).*| [^ ]{1,4})?$")]
    private static partial Regex Figure();
}
