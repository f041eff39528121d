using EpaSharp.Files.Definitions;

namespace EpaSharp.Files.Earthquakes;

/// <summary>How the rows of a layer of pipes find the pipes of the model.</summary>
public enum PipeMatching
{
    /// <summary>By ID where the shapes bear the IDs out, and otherwise by geometry.</summary>
    Auto,

    /// <summary>By ID alone, wherever the shapes lie.</summary>
    Id,

    /// <summary>By the lines alone, whatever their IDs.</summary>
    Geometry,
}

/// <summary>The settings for an asset register that is given as `pipes`.</summary>
internal static class RegisterKeys
{
    public static readonly Setting MaterialCodes = new(
        "material-codes",
        "FILE.csv",
        "A register's code, the material that it means, and perhaps its joint."
    );
    public static readonly Setting MatchBy = new(
        "match-by",
        "HOW",
        "Join a layer of pipes to the model by id or geometry (default: auto, by IDs that its shapes bear out)."
    );
    public static readonly Setting MatchDistance = new(
        "match-distance",
        "D",
        "How far in metres a register's line may lie from its pipe (default: 15).",
        Dimension.Metres
    );

    public static readonly Setting[] All = [MaterialCodes, MatchBy, MatchDistance];

    /// <summary>By <see cref="PipeMatching"/>.</summary>
    public static readonly string[] MatchingNames = ["auto", "id", "geometry"];
}
