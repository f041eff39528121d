using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;

namespace EpaSharp.Files.Survey;

/// <summary>The settings of a survey.</summary>
internal static class SurveyKeys
{
    public static readonly Setting Out = new("out", "MODEL.inp", "The model to write.");
    public static readonly Setting Terrain = new(
        "terrain",
        "FILE",
        "A GeoTIFF, an Esri grid or a table of x, y and z. Levels are in metres unless a unit follows, as in FILE:ft."
    );
    public static readonly Setting Spacing = new(
        "spacing",
        "D",
        "The longest step along a route, in metres (default: 100).",
        Dimension.Metres
    );
    public static readonly Setting Diameter = new(
        "diameter",
        "D",
        "In mm, until a row gives one.",
        Dimension.Millimetres
    );
    public static readonly Setting Head = new(
        "head",
        "H",
        "The level of the water at the start, in metres (default: the first row's level).",
        Dimension.Metres
    );
    public static readonly Setting Roughness = new("roughness", "C", "The Hazen-Williams coefficient (default: 136).");

    public static readonly Setting[] All =
    [
        Out,
        Terrain,
        StudyKeys.Crs,
        Spacing,
        Diameter,
        Head,
        Roughness,
        FieldMapping.Setting,
        SettingValues.Encoding,
    ];
}
