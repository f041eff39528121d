using System.Text;
using EpaSharp.Files.Layers;
using EpaSharp.Studies.Geography;
using EpaSharp.Text;

namespace EpaSharp.Files.Definitions;

/// <summary>What the user asked of a job, with each value checked as it is read.</summary>
internal sealed class SettingValues(IReadOnlyList<string> operands, Dictionary<Setting, List<SettingValue>> values)
{
    public static readonly Setting Encoding = new(
        "encoding",
        "NAME",
        "The code page of inputs that are not Unicode, such as gbk or windows-1251 (default: windows-1252)."
    );

    /// <summary>The inputs that every job of its kind needs, such as the model.</summary>
    public IReadOnlyList<string> Operands => operands;

    public IReadOnlyDictionary<Setting, List<SettingValue>> Values => values;

    /// <summary>Null for Unicode, which a reader recognizes by itself.</summary>
    public Encoding? CodePage => All(Encoding) is [.., var last] ? CodePageOf(last) : null;

    public static Encoding? CodePageOf(SettingValue given)
    {
        var provider = CodePagesEncodingProvider.Instance;
        bool isNumber = int.TryParse(given.Text, CultureInfo.InvariantCulture, out int number);
        var found = isNumber ? provider.GetEncoding(number) : null;
        if ((provider.GetEncoding(given.Text) ?? found) is { } codePage)
            return codePage;
        return given.Text.ToLowerInvariant() switch
        {
            "latin1" or "iso-8859-1" => System.Text.Encoding.Latin1,
            "utf-8" or "utf8" or "utf-16" => null,
            _ => throw Error(
                Encoding,
                given,
                "is not a known encoding. Try a name such as windows-1251, gbk or shift_jis."
            ),
        };
    }

    /// <summary>A value from a file is named as a key of that file, and so is never turned into a flag.</summary>
    public static InputException Error(Setting setting, SettingValue given, string cause)
    {
        string name = given.File is null ? setting.ToString() : setting.Name;
        return new InputException($"{name}: \"{given.Text}\" {cause}", given.File, given.Line);
    }

    public InputException Error(Setting setting, string cause) => Error(setting, All(setting)[^1], cause);

    /// <summary>Giving no values removes the setting.</summary>
    public void Set(Setting setting, IEnumerable<SettingValue>? given)
    {
        List<SettingValue> list = [.. given ?? []];
        if (list.Count == 0)
            values.Remove(setting);
        else
            values[setting] = list;
    }

    public bool Has(Setting setting) => values.ContainsKey(setting);

    public IReadOnlyList<SettingValue> All(Setting setting) => values.TryGetValue(setting, out var given) ? given : [];

    /// <summary>Every value of a setting that repeats, each of which may be a list with commas.</summary>
    public IEnumerable<SettingValue> Items(Setting setting)
    {
        const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        foreach (var given in All(setting))
        {
            foreach (string item in given.Text.Split(',', Tidy))
                yield return given with
                {
                    Text = item,
                };
        }
    }

    public string? Text(Setting setting) => All(setting) is [.., var last] ? last.Text : null;

    public bool Switch(Setting setting) =>
        Text(setting)?.ToLowerInvariant() switch
        {
            null or "false" => false,
            "true" => true,
            _ => throw Error(setting, "is not true or false."),
        };

    /// <summary>A path in a study file is relative to that file.</summary>
    public static string PathOf(SettingValue given) =>
        given.File is null
            ? given.Text
            : System.IO.Path.Combine(System.IO.Path.GetDirectoryName(given.File) ?? "", given.Text.Replace('\\', '/'));

    public string? Path(Setting setting) => All(setting) is [.., var last] ? PathOf(last) : null;

    public string RequiredPath(Setting setting) =>
        Path(setting) is { Length: > 0 } path
            ? path
            : throw new InputException($"{setting} {setting.ValueName} is needed.");

    public double? Number(Setting setting, Dimension dimension, double min = 0, double max = double.MaxValue) =>
        All(setting) is [.., var last] ? Number(setting, last, dimension, min, max) : null;

    /// <summary>For a setting that states its own quantity.</summary>
    public double? Number(Setting setting, double min = 0, double max = double.MaxValue) =>
        Number(setting, setting.Quantity ?? Dimension.Plain, min, max);

    /// <summary>With no check of its range.</summary>
    public static double Parse(Setting setting, SettingValue given) =>
        Number(setting, given, setting.Quantity ?? Dimension.Plain, double.MinValue);

    public static double Number(
        Setting setting,
        SettingValue given,
        Dimension dimension,
        double min = 0,
        double max = double.MaxValue
    )
    {
        if ((given.Number ?? dimension.Parse(given.Text)) is not { } value || !double.IsFinite(value))
            throw Error(setting, given, $"is not {dimension.Expectation}.");
        if (value < 0 && min == 0)
            throw Error(setting, given, "cannot be negative.");
        if (value < min)
            throw Error(setting, given, Invariant($"must be at least {min}."));
        if (value > max)
            throw Error(setting, given, Invariant($"must be at most {max}."));
        return value;
    }

    /// <summary>A whole number from 1.</summary>
    public int? Count(Setting setting, int max = int.MaxValue)
    {
        if (Number(setting, Dimension.Plain, 1, max) is not { } value)
            return null;
        return double.IsInteger(value) ? (int)value : throw Error(setting, "is not a whole number.");
    }

    /// <summary>It is read from its digits, because a double cannot hold every seed.</summary>
    public long? Integer(Setting setting)
    {
        if (Text(setting) is not { } text)
            return null;
        return long.TryParse(text, CultureInfo.InvariantCulture, out long value)
            ? value
            : throw Error(setting, "is not a whole number.");
    }

    public bool NamesLayer(Setting setting) => Text(setting) is { } text && LayerFile.IsNamedBy(text);

    /// <summary>Places on Earth. As text they are LON,LAT;LON,LAT and so on.</summary>
    public IReadOnlyList<GeoPoint>? Points(Setting setting)
    {
        if (All(setting) is not [.., var given])
            return null;
        GeoPoint ParsePoint(string text) =>
            text.Split(',') is [var lon, var lat]
            && Numbers.TryParse(lon, out double x)
            && Numbers.TryParse(lat, out double y)
                ? new GeoPoint(x, y)
                : throw Error(setting, "is not of the form LON,LAT, with semicolons between points.");
        var points = given.Points ?? [.. given.Text.Split(';').Select(ParsePoint)];
        foreach (var point in points)
        {
            if (!point.IsOnEarth)
                throw Error(setting, $"cannot be used: {point.WhyNotOnEarth}");
        }
        return points;
    }

    /// <summary>The position of the value among the names.</summary>
    public int? Choice(Setting setting, IReadOnlyList<string> names) =>
        All(setting) is [.., var last] ? Choice(setting, last, names) : null;

    public static int Choice(Setting setting, SettingValue given, IReadOnlyList<string> names)
    {
        for (int i = 0; i < names.Count; i++)
        {
            if (names[i].Equals(given.Text.Replace('_', '-'), StringComparison.OrdinalIgnoreCase))
                return i;
        }
        throw Error(setting, given, $"is not one of {string.Join(", ", names)}.{Spelling.Suggest(given.Text, names)}");
    }
}
