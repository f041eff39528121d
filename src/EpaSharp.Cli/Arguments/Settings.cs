using System.Text;
using EpaSharp.Text;

namespace EpaSharp.Cli.Arguments;

/// <summary>What the user asked of a command, with each value checked as it is read.</summary>
internal sealed class Settings(IReadOnlyList<string> operands, Dictionary<Flag, List<Given>> values)
{
    public static readonly Flag Encoding = new(
        "encoding",
        "NAME",
        "The code page of inputs that are not Unicode, such as gbk or windows-1251 (default: windows-1252)."
    );

    /// <summary>The arguments that are not flags.</summary>
    public IReadOnlyList<string> Operands => operands;

    public IReadOnlyDictionary<Flag, List<Given>> Values => values;

    public Encoding? CodePage =>
        Text(Encoding) is not { } name
            ? null
            : CodePagesEncodingProvider.Instance.GetEncoding(name)
                ?? (
                    int.TryParse(name, CultureInfo.InvariantCulture, out int number)
                        ? CodePagesEncodingProvider.Instance.GetEncoding(number)
                        : null
                )
                ?? name.ToLowerInvariant() switch
                {
                    "latin1" or "iso-8859-1" => System.Text.Encoding.Latin1,
                    "utf-8" or "utf8" or "utf-16" => null,
                    _ => throw Error(Encoding, "is not a known encoding. Try a name such as windows-1251, gbk or shift_jis."),
                };

    public static InputException Error(Flag flag, Given given, string fault) =>
        new($"{(given.File is null ? flag.ToString() : flag.Name)}: \"{given.Text}\" {fault}", given.File, given.Line);

    public InputException Error(Flag flag, string fault) => Error(flag, All(flag)[^1], fault);

    public bool Has(Flag flag) => values.ContainsKey(flag);

    public IReadOnlyList<Given> All(Flag flag) => values.TryGetValue(flag, out var given) ? given : [];

    /// <summary>Every value of a flag that repeats, each of which may be a list with commas.</summary>
    public IEnumerable<Given> Items(Flag flag) =>
        All(flag)
            .SelectMany(given =>
                given
                    .Text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                    .Select(item => given with { Text = item })
            );

    public string? Text(Flag flag) => All(flag) is [.., var last] ? last.Text : null;

    public bool Switch(Flag flag) =>
        Text(flag)?.ToLowerInvariant() switch
        {
            null or "false" => false,
            "true" => true,
            _ => throw Error(flag, "is not true or false."),
        };

    /// <summary>A path in a study file is relative to that file.</summary>
    public static string PathOf(Given given) =>
        given.File is null
            ? given.Text
            : System.IO.Path.Combine(System.IO.Path.GetDirectoryName(given.File) ?? "", given.Text.Replace('\\', '/'));

    public string? Path(Flag flag) => All(flag) is [.., var last] ? PathOf(last) : null;

    public string RequiredPath(Flag flag) =>
        Path(flag) is { Length: > 0 } path ? path : throw new InputException($"{flag} {flag.Value} is needed.");

    public double? Number(Flag flag, Dimension dimension, double least = 0, double most = double.MaxValue) =>
        All(flag) is [.., var last] ? Number(flag, last, dimension, least, most) : null;

    public static double Number(Flag flag, Given given, Dimension dimension, double least = 0, double most = double.MaxValue) =>
        dimension.Parse(given.Text) switch
        {
            null => throw Error(flag, given, $"is not {dimension.Expectation}."),
            < 0 when least == 0 => throw Error(flag, given, "cannot be negative."),
            { } value when value < least => throw Error(flag, given, Invariant($"must be at least {least}.")),
            { } value when value > most => throw Error(flag, given, Invariant($"must be at most {most}.")),
            { } value => value,
        };

    public int? Count(Flag flag, int most = int.MaxValue) =>
        Number(flag, Dimension.Plain, 1, most) is not { } value ? null
        : double.IsInteger(value) ? (int)value
        : throw Error(flag, "is not a whole number.");

    public long? Integer(Flag flag) =>
        Text(flag) is not { } text ? null
        : long.TryParse(text, CultureInfo.InvariantCulture, out long value) ? value
        : throw Error(flag, "is not a whole number.");

    /// <summary>The position of the value among the names.</summary>
    public int? Choice(Flag flag, IReadOnlyList<string> names) => All(flag) is [.., var last] ? Choice(flag, last, names) : null;

    public static int Choice(Flag flag, Given given, IReadOnlyList<string> names)
    {
        for (int i = 0; i < names.Count; i++)
        {
            if (names[i].Equals(given.Text.Replace('_', '-'), StringComparison.OrdinalIgnoreCase))
                return i;
        }
        throw Error(flag, given, $"is not one of {string.Join(", ", names)}.{Spelling.Suggest(given.Text, names)}");
    }
}
