using System.Text.RegularExpressions;
using EpaSharp.Studies.Hazard;

namespace EpaSharp.Files.Earthquakes;

/// <summary>How far a register's code is understood.</summary>
internal enum CodeKind
{
    /// <summary>It names one of our materials.</summary>
    Known,

    /// <summary>It names a material that has no repair model, for which one of ours stands in.</summary>
    Assumed,

    /// <summary>It says that the register does not know, as UNK does.</summary>
    Unrecorded,

    /// <summary>We do not know it, or registers use it for several materials.</summary>
    Unknown,
}

/// <summary>What a code means.</summary>
/// <param name="Kind">How far it is understood.</param>
/// <param name="Material">Null unless it is known or assumed.</param>
/// <param name="Words">What an assumed code stands for, or what an unknown one might.</param>
internal sealed record CodeMeaning(CodeKind Kind, PipeMaterial? Material = null, string? Words = null)
{
    public static CodeMeaning Unknown { get; } = new(CodeKind.Unknown);

    public static CodeMeaning Unrecorded { get; } = new(CodeKind.Unrecorded);

    /// <summary>The joint that goes with the code, where its row gives none.</summary>
    public PipeJoint? Joint { get; init; }

    public static CodeMeaning Of(PipeMaterial material) => new(CodeKind.Known, material);
}

/// <summary>The material codes of Esri's data model for water utilities and of common registers, beside <see cref="MaterialNames"/>.</summary>
internal static partial class CommonCodes
{
    private const int LongestCode = 100;

    /// <summary>Each meaning with its codes, as <see cref="MaterialNames.Key"/> spells them.</summary>
    private static readonly (CodeMeaning Meaning, string Codes)[] Meanings =
    [
        (
            CodeMeaning.Of(PipeMaterial.CastIron),
            "cas cast clci ciu ucl spuniron spuncastiron pitcastiron linedcastiron castironlined"
        ),
        (CodeMeaning.Of(PipeMaterial.DuctileIron), "cldi cldip dicml dil linedductileiron ductileironlined"),
        (CodeMeaning.Of(PipeMaterial.WeldedSteel), "ms mildsteel carbonsteel cmlc wsteel"),
        (
            CodeMeaning.Of(PipeMaterial.Concrete),
            "pcpe pcpl src urc rcc pcc lcp ecp bwp c300 c301 c302 c303 reinforcedconcrete"
        ),
        (CodeMeaning.Of(PipeMaterial.Concrete), "prestressedconcrete prestressedconcretecylinder concretecylinder"),
        (CodeMeaning.Of(PipeMaterial.AsbestosCement), "tte transite asbestosconcrete fibrecement fibercement"),
        (CodeMeaning.Of(PipeMaterial.Pvc), "c900 c905 c909 polyvinylchloride mpvc pvcm opvc mopvc fpvc fuspvc"),
        (CodeMeaning.Of(PipeMaterial.Polyethylene), "ldpe pehd hppe pe63 pe4710 pe3408 c906 polyethene polythene"),
        (CodeMeaning.Of(PipeMaterial.Polyethylene), "highdensitypolyethylene mediumdensitypolyethylene"),
        // ALA gives screwed steel the K1 of riveted steel.
        (
            new CodeMeaning(CodeKind.Assumed, PipeMaterial.RivetedSteel, "galvanized steel"),
            "galv gp gs gsp galvanized galvanised galvanizedsteel galvanisedsteel galvanizediron galvanisediron galvsteel galviron"
        ),
        (new CodeMeaning(CodeKind.Assumed, PipeMaterial.DuctileIron, "copper"), "cop cu copp copper"),
        (
            new CodeMeaning(CodeKind.Assumed, PipeMaterial.Pvc, "glass-reinforced plastic"),
            "frp grp fiberglass fibreglass fiberglassreinforced glassreinforcedplastic"
        ),
        (
            new CodeMeaning(CodeKind.Assumed, PipeMaterial.Polyethylene, "another polyolefin"),
            "pp polypropylene pex polybutylene"
        ),
        (CodeMeaning.Unrecorded, "unk unkn unknown oth other nd notdetermined notknown tbd na none"),
        (new CodeMeaning(CodeKind.Unknown, Words: "concrete or copper"), "cp co c"),
        (new CodeMeaning(CodeKind.Unknown, Words: "galvanized or grey iron"), "gi"),
        (new CodeMeaning(CodeKind.Unknown, Words: "cast or ductile iron"), "iron fe"),
        (new CodeMeaning(CodeKind.Unknown, Words: "PVC or polyethylene"), "pl pla plastic poly"),
        (new CodeMeaning(CodeKind.Unknown, Words: "prestressed or polymer concrete"), "pc"),
        (new CodeMeaning(CodeKind.Unknown, Words: "lead or polybutylene"), "pb"),
        (new CodeMeaning(CodeKind.Unknown, Words: "cast iron or asbestos cement"), "ca"),
        (new CodeMeaning(CodeKind.Unknown, Words: "carbon steel or concrete"), "cs"),
    ];

    private static readonly Dictionary<string, CodeMeaning> ByKey = Meanings
        .SelectMany(each => each.Codes.Split(' ').Select(code => (code, each.Meaning)))
        .ToDictionary();

    /// <summary>A code may carry a class or a lining, as in HDPE-SDR11, and may say one thing twice, as in "Cast Iron - CAS".</summary>
    public static CodeMeaning MeaningOf(string code)
    {
        if (code.Length > LongestCode)
            return CodeMeaning.Unknown;
        // A dash or a question mark stands for no entry.
        if (MaterialNames.Key(code).Length == 0)
            return CodeMeaning.Unrecorded;
        string bare = Qualifier().Replace(code, " ");
        return Find(code)
            ?? Find(bare)
            ?? AgreedBy(PhraseBreak().Split(bare))
            ?? AgreedBy(bare.Split(' ', '-', '_'))
            ?? CodeMeaning.Unknown;
    }

    private static CodeMeaning? Find(string code) =>
        MaterialNames.Find(code) is { } material
            ? CodeMeaning.Of(material)
            : ByKey.GetValueOrDefault(MaterialNames.Key(code));

    private static CodeMeaning? AgreedBy(string[] parts)
    {
        var meanings = parts.Where(part => MaterialNames.Key(part).Length > 0).Select(Find).Distinct().ToList();
        return meanings is [var only] ? only : null;
    }

    /// <summary>Words that say nothing of the material.</summary>
    [GeneratedRegex(
        @"\b(pipes?|unlined|cement([ -]mortar)?[ -]lined|(s?dr|pn|sch|schedule|class|cl)[ -]?[0-9.]+)\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Qualifier();

    [GeneratedRegex(@" - |[(),/:]")]
    private static partial Regex PhraseBreak();
}
