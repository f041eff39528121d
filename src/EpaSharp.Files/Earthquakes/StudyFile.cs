using EpaSharp.Files.Definitions;
using EpaSharp.Studies.Geography;
using EpaSharp.Studies.Hazard;
using EpaSharp.Text;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace EpaSharp.Files.Earthquakes;

/// <summary>
/// A study as TOML: a format version, a model, any setting as a key with - or _ between its words, and perhaps
/// scenarios.
/// </summary>
internal sealed class StudyFile
{
    public const int FormatVersion = 1;
    private static readonly Setting Version = new("format-version", "N", "");
    private static readonly Setting Model = new("model", "MODEL.inp", "");
    private readonly string path;
    private readonly List<Problem> problems = [];

    public StudyFile(string path, string content)
    {
        this.path = path;
        var document = Parse(content, path);
        var study = new Scope("study file", [Version, Model, .. StudyKeys.All], Values);
        foreach (var pair in document.KeyValues)
            Add(study, NameOf(pair.Key!), pair);
        // A newer file is refused for its version, not for keys that this version does not know.
        var top = new SettingValues([], Values);
        if (top.Number(Version) is { } version)
            StoredFormat.Check("study file", version, FormatVersion, path, top.All(Version)[^1].Line);
        foreach (var table in document.Tables)
        {
            string name = NameOf(table.Name!);
            if (table is TableArraySyntax && name is "scenario" or "scenarios")
                AddScenario(table, table.Items);
            else
                AddUnder(study, name, table.Items);
        }
        InputException.ThrowIfAnyError(problems);
        ModelPath = top.Path(Model)
            ?? throw new InputException(
                "the study file names no model. Add a line such as: model = \"town.inp\"",
                path
            );
    }

    public string ModelPath { get; }

    public Dictionary<Setting, List<SettingValue>> Values { get; } = [];

    public List<(Origin Origin, Dictionary<Setting, List<SettingValue>> Values)> Scenarios { get; } = [];

    public static bool Recognizes(string path) => path.EndsWith(".toml", StringComparison.OrdinalIgnoreCase);

    private static DocumentSyntax Parse(string content, string path)
    {
        Limits.CheckNesting(content, path);
        var document = SyntaxParser.Parse(content + "\n", path);
        var error = document.Diagnostics.FirstOrDefault(each => each.Kind == DiagnosticMessageKind.Error);
        if (error is not null)
            throw new InputException($"this is not valid TOML: {error.Message}", path, error.Span.Start.Line + 1);
        return document;
    }

    private static int LineOf(SyntaxNode node) => node.Span.Start.Line + 1;

    private static string NameOf(KeySyntax key)
    {
        static string? Part(BareKeyOrStringValueSyntax? part) =>
            part is BareKeySyntax bare ? bare.Key!.Text : ((StringValueSyntax?)part)?.Value;
        return string.Join('.', [Part(key.Key), .. key.DotKeys.Select(item => Part(item.Key))]);
    }

    private static IEnumerable<KeyValueSyntax> PairsOf(InlineTableSyntax table) =>
        table.Items.Select(item => item.KeyValue!);

    private static ValueSyntax?[] ItemsOf(ArraySyntax list) => [.. list.Items.Select(item => item.Value)];

    private static double? NumberOf(ValueSyntax? value) =>
        value switch
        {
            IntegerValueSyntax number => number.Value,
            FloatValueSyntax number => number.Value,
            _ => null,
        };

    /// <summary>From [lon, lat], or a list of such pairs. Null for anything else.</summary>
    private static GeoPoint[]? PointsOf(ValueSyntax? value)
    {
        static GeoPoint? PointOf(ValueSyntax? pair) =>
            pair is ArraySyntax list && Array.ConvertAll(ItemsOf(list), NumberOf) is [{ } lon, { } lat]
                ? new GeoPoint(lon, lat)
                : null;
        if (PointOf(value) is { } only)
            return [only];
        if (value is not ArraySyntax pairs)
            return null;
        var points = Array.ConvertAll(ItemsOf(pairs), PointOf);
        return points.Length == 0 || points.Contains(null) ? null : [.. points.OfType<GeoPoint>()];
    }

    /// <summary>For messages and records, as it would be typed after a flag. A list of pairs becomes a,b;c,d.</summary>
    private static string TextOf(ValueSyntax? value) =>
        value switch
        {
            StringValueSyntax text => text.Value ?? "",
            IntegerValueSyntax number => Invariant($"{number.Value}"),
            FloatValueSyntax number => Numbers.Exact(number.Value),
            BooleanValueSyntax isOn => isOn.Value ? "true" : "false",
            ArraySyntax list => string.Join(
                ItemsOf(list).Any(item => item is ArraySyntax) ? ';' : ',',
                ItemsOf(list).Select(TextOf)
            ),
            _ => value?.ToString().Trim() ?? "",
        };

    private void AddScenario(SyntaxNode table, IEnumerable<KeyValueSyntax> pairs)
    {
        var scenario = new Scope("scenario", ScenarioList.Keys, []);
        Scenarios.Add((new Origin(path, LineOf(table)), scenario.Values));
        foreach (var pair in pairs)
            Add(scenario, NameOf(pair.Key!), pair);
    }

    private void AddUnder(Scope scope, string prefix, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (var pair in pairs)
            Add(scope, $"{prefix}.{NameOf(pair.Key!)}", pair);
    }

    private void Add(Scope scope, string key, KeyValueSyntax pair)
    {
        var origin = new Origin(path, LineOf(pair));
        string name = key.ToLowerInvariant().Replace('_', '-');
        if (
            name is "scenario" or "scenarios"
            && pair.Value is ArraySyntax list
            && ItemsOf(list).All(item => item is InlineTableSyntax)
        )
        {
            foreach (var entry in list.Items)
                AddScenario(entry, PairsOf((InlineTableSyntax)entry.Value!));
        }
        else if (pair.Value is InlineTableSyntax inline)
            AddUnder(scope, key, PairsOf(inline));
        else if (IsOfStudy(scope) && name.Split('.', 2) is ["coefficient" or "coefficients", var coefficient])
            AddCoefficient(coefficient, pair.Value, origin.Line);
        else if (IsOfStudy(scope) && name.Split('.')[0] is "field" or "fields")
            AddFields(key.Split('.', 2).ElementAtOrDefault(1), pair.Value, origin.Line);
        else if (Array.Find(scope.Known, each => each.Name == name) is not { } setting)
            problems.Add(origin.Error(UnknownKey(scope, key)));
        else if (!scope.Values.TryAdd(setting, ValuesOf(setting, pair.Value, origin.Line)))
            problems.Add(origin.Error($"\"{key}\" is given twice."));
    }

    private bool IsOfStudy(Scope scope) => scope.Values == Values;

    private void AddCoefficient(string name, ValueSyntax? value, int line)
    {
        Values.TryAdd(StudyKeys.Coefficient, []);
        var coefficient =
            NumberOf(value) is { } number && double.IsFinite(number)
                ? SettingValue.Named(name, number, path, line)
                : new SettingValue($"{name}={TextOf(value)}", path, line);
        Values[StudyKeys.Coefficient].Add(coefficient);
    }

    /// <summary>From a list of NAME=COLUMN, or from a NAME in the table of fields, with one column or a list of them.</summary>
    private void AddFields(string? name, ValueSyntax? value, int line)
    {
        var mappings = ValuesOf(FieldMapping.Setting, value, line)
            .ConvertAll(item => new SettingValue(name is null ? item.Text : $"{name}={item.Text}", path, line));
        if (mappings.Count > 0)
            Values[FieldMapping.Setting] = [.. Values.GetValueOrDefault(FieldMapping.Setting, []), .. mappings];
    }

    private List<SettingValue> ValuesOf(Setting setting, ValueSyntax? value, int line)
    {
        var items = setting.Repeats && value is ArraySyntax list ? ItemsOf(list) : [value];
        return
        [
            .. items.Select(item => new SettingValue(TextOf(item), path, line)
            {
                Number = NumberOf(item),
                Points = PointsOf(item),
            }),
        ];
    }

    private string UnknownKey(Scope scope, string key)
    {
        var speltAlike = scope.Known.Select(each => key.Contains('-') ? each.Name : each.Key);
        string suggestion = Spelling.Suggest(key.Split('.')[^1], speltAlike);
        bool isInTable = key.Contains('.') || !IsOfStudy(scope);
        string hint = isInTable ? " The study's own keys stand at the top of the file, before any [table]." : "";
        return $"\"{key}\" is not a key of a {scope.Name}.{suggestion}{hint}";
    }

    /// <summary>Where keys go: the study itself, or one of its scenarios.</summary>
    private sealed record Scope(string Name, Setting[] Known, Dictionary<Setting, List<SettingValue>> Values);
}
