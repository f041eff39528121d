using EpaSharp.Cli.Arguments;
using EpaSharp.Text;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace EpaSharp.Cli.Study;

/// <summary>A study as TOML: a format version, a model, and any flag as a key, with - or _ between its words.</summary>
internal sealed class StudyFile
{
    public const int FormatVersion = 1;
    private static readonly Flag Version = new("format-version", "N", ""), Model = new("model", "MODEL.inp", "");
    private readonly string path;
    private readonly Dictionary<Flag, List<Given>> values = [];
    private readonly List<Problem> problems = [];

    private StudyFile(string path)
    {
        this.path = path;
        var document = SyntaxParser.Parse(TextFile.Read(path).Content + "\n", path);
        foreach (var error in document.Diagnostics.Where(each => each.Kind == DiagnosticMessageKind.Error).Take(1))
            throw new InputException($"this is not valid TOML: {error.Message}", path, error.Span.Start.Line + 1);
        foreach (var pair in document.KeyValues) Add(Name(pair.Key!), pair);
        // A newer file is refused for its version, not for keys that this version does not know.
        if (values.Remove(Version, out var version) && version[^1].Text != Invariant($"{FormatVersion}"))
        {
            string advice = Numbers.TryParse(version[^1].Text, out double number) && number > FormatVersion ? " A newer EpaSharp is needed." : "";
            throw new InputException(Invariant($"the study file has format version {version[^1].Text}, and this program reads version {FormatVersion}.{advice}"), path, version[^1].Line);
        }
        foreach (var table in document.Tables)
        {
            foreach (var pair in table.Items) Add($"{Name(table.Name!)}.{Name(pair.Key!)}", pair);
        }
        InputException.ThrowIfAnyError(problems);
    }

    /// <summary>The settings of a study file with the flags laid over them, or the flags alone if the input is a model.</summary>
    public static (Settings Settings, string Model, string? StudyFile) Resolve(Settings flags)
    {
        string input = flags.Operands[0];
        if (!input.EndsWith(".toml", StringComparison.OrdinalIgnoreCase)) return (flags, input, null);
        var values = new StudyFile(input).values;
        if (!values.Remove(Model, out var model)) throw new InputException("the study file names no model. Add a line such as: model = \"town.inp\"", input);
        // A flag that gives the shaking in another way replaces the file's way whole.
        if (Array.Find(StudyFlags.KindsOfShaking, kind => flags.Has(kind[0])) is { } chosen)
        {
            foreach (var flag in StudyFlags.KindsOfShaking.Where(kind => kind != chosen).SelectMany(kind => kind)) values.Remove(flag);
        }
        if (flags.Has(StudyFlags.Epicentre)) values.Remove(StudyFlags.Fault);
        if (flags.Has(StudyFlags.Fault)) values.Remove(StudyFlags.Epicentre);
        if (flags.Has(StudyFlags.Tolerance)) values.Remove(StudyFlags.Realizations);
        foreach (var (flag, given) in flags.Values) values[flag] = flag == StudyFlags.Coefficient ? [.. values.GetValueOrDefault(flag, []), .. given] : given;
        return (new(flags.Operands, values), Settings.PathOf(model[^1]), input);
    }

    private static string Name(KeySyntax key)
    {
        static string? Part(BareKeyOrStringValueSyntax? part) => part is BareKeySyntax bare ? bare.Key!.Text : ((StringValueSyntax?)part)?.Value;
        return string.Join('.', [Part(key.Key), .. key.DotKeys.Select(item => Part(item.Key))]);
    }

    /// <summary>As it would be typed after a flag; a list of pairs becomes a,b;c,d.</summary>
    private static string Text(ValueSyntax? value) => value switch
    {
        StringValueSyntax text => text.Value ?? "",
        IntegerValueSyntax number => Invariant($"{number.Value}"),
        FloatValueSyntax number => Numbers.Exact(number.Value),
        BooleanValueSyntax flag => flag.Value ? "true" : "false",
        ArraySyntax list => string.Join(list.Items.Any(item => item.Value is ArraySyntax) ? ';' : ',', list.Items.Select(item => Text(item.Value))),
        _ => value?.ToString().Trim() ?? "",
    };

    private void Add(string key, KeyValueSyntax pair)
    {
        int line = pair.Span.Start.Line + 1;
        string name = key.ToLowerInvariant().Replace('_', '-');
        Flag[] known = [Version, Model, .. StudyFlags.All];
        if (pair.Value is InlineTableSyntax inline)
        {
            foreach (var item in inline.Items) Add($"{key}.{Name(item.KeyValue!.Key!)}", item.KeyValue);
        }
        else if (name.Split('.', 2) is ["coefficient" or "coefficients", var coefficient])
        {
            values[StudyFlags.Coefficient] = [.. values.GetValueOrDefault(StudyFlags.Coefficient, []), new($"{coefficient}={Text(pair.Value)}", path, line)];
        }
        else if (Array.Find(known, each => each.Name == name) is not { } flag)
        {
            var spelt = known.Select(each => key.Contains('-') ? each.Name : each.Name.Replace('-', '_'));
            string hint = key.Contains('.') ? " Keys stand at the top of the file, before any [table]." : "";
            problems.Add(new($"\"{key}\" is not a key of a study file.{Spelling.Suggest(key.Split('.')[^1], spelt)}{hint}") { File = path, Line = line });
        }
        else if (!values.TryAdd(flag, flag.Repeats && pair.Value is ArraySyntax list ? [.. list.Items.Select(item => new Given(Text(item.Value), path, line))] : [new(Text(pair.Value), path, line)]))
        {
            problems.Add(new($"\"{key}\" is given twice.") { File = path, Line = line });
        }
    }
}
