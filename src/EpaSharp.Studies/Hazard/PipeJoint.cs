namespace EpaSharp.Studies.Hazard;

/// <summary>How a pipe's lengths are joined. With its material, it chooses the factors K1 and K2 of ALA's repair rates.</summary>
public enum PipeJoint
{
    /// <summary>A bell and spigot, caulked with cement or lead.</summary>
    Cement,

    /// <summary>A push-on or mechanical joint that is not restrained.</summary>
    RubberGasket,

    /// <summary>A mechanical joint that is held against pulling out.</summary>
    Restrained,

    /// <summary>Arc-welded steel, or fused plastic.</summary>
    Welded,

    /// <summary>Threaded.</summary>
    Screwed,

    /// <summary>Riveted.</summary>
    Riveted,
}

/// <summary>The names under which inventories list joints.</summary>
internal static class JointNames
{
    /// <summary>The first of each is the one that we write.</summary>
    private static readonly Dictionary<PipeJoint, string[]> Names = new()
    {
        [PipeJoint.Cement] =
        [
            "cement",
            "cemented",
            "caulked",
            "cement-caulked",
            "lead",
            "leaded",
            "lead-caulked",
            "leadite",
            "run-lead",
        ],
        [PipeJoint.RubberGasket] =
        [
            "rubber-gasket",
            "gasket",
            "gasketed",
            "rubber",
            "rubber-ring",
            "rg",
            "rrj",
            "o-ring",
            "push-on",
            "push",
            "push-fit",
            "tyton",
            "fastite",
            "mechanical",
            "mech",
            "mj",
        ],
        [PipeJoint.Restrained] =
        [
            "restrained",
            "mechanical-restrained",
            "restrained-mechanical",
            "rj",
            "rmj",
            "locked",
            "tr-flex",
            "field-lok",
            "megalug",
        ],
        [PipeJoint.Welded] =
        [
            "welded",
            "weld",
            "arc-welded",
            "lap-welded",
            "lap-arc-welded",
            "butt-welded",
            "fused",
            "fusion",
            "butt-fused",
            "butt-fusion",
            "electrofusion",
        ],
        [PipeJoint.Screwed] = ["screwed", "screw", "threaded"],
        [PipeJoint.Riveted] = ["riveted", "rivet"],
    };

    private static readonly Dictionary<string, PipeJoint> ByKey = Names
        .SelectMany(joint => joint.Value.Select(name => (MaterialNames.Key(name), joint.Key)))
        .ToDictionary();

    public static IEnumerable<string> All => Names.Values.Select(names => names[0]);

    public static string Name(this PipeJoint joint) => Names[joint][0];

    /// <summary>The word "joint" may follow the name.</summary>
    public static PipeJoint? Find(string name)
    {
        string key = MaterialNames.Key(name).Replace("joints", "").Replace("joint", "");
        return ByKey.TryGetValue(key, out var joint) ? joint : null;
    }
}
