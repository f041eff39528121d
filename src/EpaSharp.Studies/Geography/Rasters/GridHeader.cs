using EpaSharp.Model;
using EpaSharp.Text;

namespace EpaSharp.Studies.Geography;

/// <summary>The keywords that head an Esri ASCII grid, or that fill the .hdr file of a binary one.</summary>
internal sealed class GridHeader(string path)
{
    private const int MaxQuotedLength = 40;

    private readonly Dictionary<string, (string Word, int Line)> words = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>It may have a decimal comma. Null if it is not a number.</summary>
    public static double? NumberOf(ReadOnlySpan<char> word)
    {
        var withPoint = word.Contains(',') ? word.ToString().Replace(',', '.') : word;
        if (Numbers.TryParse(withPoint, out double value))
            return value;
        return word.TrimStart('-').Equals("nan", StringComparison.OrdinalIgnoreCase) ? double.NaN : null;
    }

    /// <summary>For a message, which must not carry the bytes of a file of another kind.</summary>
    public static string Quoted(ReadOnlySpan<char> word) => $"\"{word[..Math.Min(MaxQuotedLength, word.Length)]}\"";

    public void Add(string key, string word, int line)
    {
        if (words.TryGetValue(key, out var earlier) && earlier.Word != word)
            throw new InputException($"the grid's header gives {Quoted(key)} twice.", path, line);
        words[key] = (word, line);
    }

    public string? Word(string key) => words.TryGetValue(key, out var found) ? found.Word.ToLowerInvariant() : null;

    public double? Number(string key) =>
        Word(key) is { } word ? NumberOf(word) ?? throw Error(key, "is not a number.") : null;

    public int? Count(string key, int min, int max)
    {
        if (Number(key) is not { } count)
            return null;
        if (double.IsInteger(count) && count >= min && count <= max)
            return (int)count;
        throw Error(key, Invariant($"must be a whole number from {min} to {max:N0}."));
    }

    public InputException Error(string key, string cause) =>
        new InputException($"{key}: {Quoted(words[key].Word)} {cause}", path, words[key].Line);

    public InputException Lacks(string key) => new InputException($"the grid's header lacks {key}.", path);

    /// <summary>A grid is placed by the corner or the centre of its lower left cell, or by the centre of its upper left.</summary>
    public RasterFrame Frame()
    {
        int columns = Count("ncols", 1, RasterFrame.MaxSide) ?? throw Lacks("ncols");
        int rows = Count("nrows", 1, RasterFrame.MaxSide) ?? throw Lacks("nrows");
        double width = Number("cellsize") ?? Number("dx") ?? Number("xdim") ?? throw Lacks("cellsize");
        double height = Number("cellsize") ?? Number("dy") ?? Number("ydim") ?? throw Lacks("cellsize");
        if (!(width > 0 && height > 0))
            throw new InputException("a grid needs a cell size above 0.", path);
        double west = Number("xllcorner")
            ?? ((Number("xllcenter") ?? Number("ulxmap")) - width / 2)
            ?? throw Lacks("xllcorner");
        double? south = Number("yllcorner") ?? (Number("yllcenter") - height / 2);
        double north = (south + rows * height) ?? (Number("ulymap") + height / 2) ?? throw Lacks("yllcorner");
        return RasterFrame.NorthUp(columns, rows, new MapPoint(west, north), width, height);
    }
}
