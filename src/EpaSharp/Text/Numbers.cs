namespace EpaSharp.Text;

/// <summary>Numbers and times as text, in the invariant culture.</summary>
internal static class Numbers
{
    /// <summary>Up to this many digits, and their power of ten, are exact doubles, so one division rounds them correctly.</summary>
    private const int MaxExactDigits = 15;

    /// <summary>Scaling to so many whole digits errs by about 1e-6, which cannot carry a remainder from below this past a half.</summary>
    private const int MaxScaledDigits = 10;
    private const double ClearOfTie = 0.499;

    /// <summary>Accepts finite decimal numbers only.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out double value)
    {
        if (TryParseShort(text, out value))
            return true;
        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            && double.IsFinite(value);
    }

    /// <summary>The shortest text that reads back as the same number. Adding zero turns -0 into 0.</summary>
    public static string Exact(double value) => (value + 0.0).ToString("R", CultureInfo.InvariantCulture);

    /// <summary>The number that its text with so many digits reads back as.</summary>
    public static double RoundToDigits(double value, int significantDigits)
    {
        if (value == 0 || !double.IsFinite(value))
            return value;
        if (TryRoundByScaling(value, significantDigits, out double rounded))
            return rounded;
        string text = value.ToString(Invariant($"E{significantDigits - 1}"), CultureInfo.InvariantCulture);
        return double.Parse(text, CultureInfo.InvariantCulture);
    }

    /// <summary>Hours, minutes and seconds, as in 36:05:00.</summary>
    public static string Clock(long seconds) =>
        string.Create(CultureInfo.InvariantCulture, $"{seconds / 3600}:{seconds / 60 % 60:D2}:{seconds % 60:D2}");

    /// <summary>"1 pipe" or "1,200 pipes".</summary>
    public static string Count(long count, string noun) => Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>The first few names, and how many more there are.</summary>
    public static string Few(IReadOnlyCollection<string> names, int shown = 5) =>
        string.Join(", ", names.Take(shown))
        + (names.Count > shown ? Invariant($" and {names.Count - shown:N0} more") : "");

    /// <summary>Many times as fast as going through text. It declines where round-off could tip the last digit.</summary>
    private static bool TryRoundByScaling(double value, int significantDigits, out double rounded)
    {
        rounded = 0;
        int decimals = significantDigits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(value)));
        if (significantDigits > MaxScaledDigits || decimals is < 0 or > MaxExactDigits)
            return false;
        double scale = 1;
        for (int i = 0; i < decimals; i++)
            scale *= 10;
        double whole = Math.Round(value * scale);
        rounded = whole / scale;
        return Math.Abs(value * scale - whole) < ClearOfTie;
    }

    /// <summary>A few digits with perhaps a point, as most numbers in a model are. This is faster than the general parser.</summary>
    private static bool TryParseShort(ReadOnlySpan<char> text, out double value)
    {
        value = 0;
        if (text.IsEmpty || text.Length > MaxExactDigits || text[0] == '.')
            return false;
        long digits = 0;
        // Zero before the point, and after it the power of ten to divide by.
        long scale = 0;
        foreach (char c in text)
        {
            if (char.IsAsciiDigit(c))
            {
                digits = 10 * digits + c - '0';
                scale *= 10;
            }
            else if (c == '.' && scale == 0)
            {
                scale = 1;
            }
            else
            {
                return false;
            }
        }
        value = scale > 1 ? (double)digits / scale : digits;
        return true;
    }
}
