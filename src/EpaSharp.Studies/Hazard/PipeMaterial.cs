using EpaSharp.Text;

namespace EpaSharp.Studies.Hazard;

/// <summary>What a pipe is made of, which sets how often and how it is damaged.</summary>
public enum PipeMaterial
{
    /// <summary>Grey cast iron.</summary>
    CastIron,

    /// <summary>Ductile iron with push-on joints.</summary>
    DuctileIron,

    /// <summary>Riveted steel.</summary>
    RivetedSteel,

    /// <summary>Steel with welded slip joints.</summary>
    WeldedSteel,

    /// <summary>Jointed concrete, with or without a steel cylinder.</summary>
    Concrete,

    /// <summary>Asbestos cement.</summary>
    AsbestosCement,

    /// <summary>PVC with push-on joints.</summary>
    Pvc,

    /// <summary>Fused polyethylene.</summary>
    Polyethylene,
}

/// <summary>The names of materials in flags, coefficients and a model's tags. Stored studies rely on just these being read in tags.</summary>
internal static class MaterialNames
{
    private const int ShortestWord = 5;

    /// <summary>By <see cref="PipeMaterial"/>; the first of each is the one that we write.</summary>
    private static readonly string[][] Names =
    [
        ["cast-iron", "ci", "cip", "cicl", "grey-iron", "gray-iron", "grey-cast-iron", "gray-cast-iron"],
        ["ductile-iron", "di", "dip", "dicl", "ductile"],
        ["riveted-steel", "rs", "riveted"],
        ["welded-steel", "steel", "stl", "ws", "wsp", "st", "sp", "mscl"],
        ["concrete", "con", "conc", "rc", "rcp", "ccp", "pccp", "rccp", "jointed-concrete"],
        ["asbestos-cement", "ac", "acp", "asbestos"],
        ["pvc", "upvc", "pvc-u", "pvco", "pvcp"],
        ["polyethylene", "hdpe", "pe", "mdpe", "pe80", "pe100"],
    ];

    private static readonly Dictionary<string, PipeMaterial> ByKey = Names
        .SelectMany((names, material) => names.Select(name => (Key(name), (PipeMaterial)material)))
        .ToDictionary();

    public static string Listed =>
        string.Join(", ", Names.Select(names => $"{names[0]} ({names[1].ToUpperInvariant()})"));

    public static string Name(this PipeMaterial material) => Names[(int)material][0];

    public static PipeMaterial? Find(string? name) =>
        name is not null && ByKey.TryGetValue(Key(name), out var material) ? material : null;

    public static string Unknown(string name)
    {
        string suggestion = MeantBy(name) is { } material ? $" Did you mean \"{material.Name()}\"?" : "";
        return $"\"{name}\" is not a known material.{suggestion} The materials are {Listed}.";
    }

    /// <summary>
    /// The material that a word is a slip for. Codes of different materials are a letter apart, as COP and CIP are, so only
    /// whole words count, and PVC with its letters in another order.
    /// </summary>
    public static PipeMaterial? MeantBy(string word)
    {
        string key = Key(word);
        if (key.Order().SequenceEqual("cpv"))
            return PipeMaterial.Pvc;
        var words = ByKey.Keys.Where(known => known.Length >= ShortestWord);
        string? nearest =
            key.Length >= ShortestWord ? Spelling.Nearest(key, words, maxEdits: key.Length < 8 ? 1 : 2) : null;
        return nearest is null ? null : ByKey[nearest];
    }

    /// <summary>Case, spaces and punctuation do not matter.</summary>
    public static string Key(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();
}
