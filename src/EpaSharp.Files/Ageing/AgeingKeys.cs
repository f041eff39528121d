using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;

namespace EpaSharp.Files.Ageing;

/// <summary>The settings of an ageing study.</summary>
internal static class AgeingKeys
{
    public static readonly Setting Roughness = new(
        "roughness",
        "NEW:OLD",
        "Of every pipe, in the model's formula: C, n, or mm."
    );
    public static readonly Setting Pipes = new(
        "pipes",
        "FILE.csv",
        "Per pipe: id, and any of material, age_years, roughness_new, roughness_old, wall_mm, pressure_class."
    );
    public static readonly Setting Materials = new("materials", "FILE.csv", "The same by material.");
    public static readonly Setting Material = new(
        "material",
        "NAME",
        "Of pipes that have none (default: welded-steel)."
    );
    public static readonly Setting Wall = new(
        "wall-thickness",
        "E",
        "In mm (default: a rigid pipe, which gives the largest surge).",
        Dimension.Millimetres
    );
    public static readonly Setting Years = new(
        "years",
        "N",
        "In which roughness goes from new to old, and for which to look ahead (default: 30)."
    );
    public static readonly Setting SingularLoss = new(
        "singular-loss",
        "S",
        "Add this share to friction, such as 0.15 (default: 0).",
        Dimension.Share
    );
    public static readonly Setting Cov = new(
        "cov",
        "C,C,...",
        "Also find the probability of failure when roughness has these coefficients of variation.",
        Dimension.Share
    )
    {
        Repeats = true,
    };
    public static readonly Setting Samples = new("samples", "N", "For that probability (default: 30000).");
    public static readonly Setting Hour = new(
        "hour",
        "H",
        "Judge only the demands and tank levels of this hour of the model's run (default: every step).",
        Dimension.Hours
    );
    public static readonly Setting DesignFlow = new(
        "design-flow",
        "Q",
        "The L/s that must reach a receiving tank.",
        Dimension.Flow
    );
    public static readonly Setting ReceivingTank = new(
        "receiving-tank",
        "ID",
        "That tank, if several are being filled; or none."
    );
    public static readonly Setting From = new(
        "from",
        "ID",
        "The node at which the profile starts (default: the nearest source)."
    );
    public static readonly Setting To = new(
        "to",
        "ID",
        "And ends (default: the end of a main, or the junction that fails first)."
    );

    /// <summary>Those that a summary keeps, since they decide the results.</summary>
    public static readonly Setting[] Recorded =
    [
        Roughness,
        Pipes,
        Materials,
        Material,
        Wall,
        LimitKeys.PressureClass,
        Years,
        LimitKeys.MinPressure,
        SingularLoss,
        Cov,
        ReliabilityKeys.Correlation,
        Samples,
        StudyKeys.Seed,
        Hour,
        LimitKeys.CustomersOnly,
        DesignFlow,
        ReceivingTank,
        LimitKeys.MinVelocity,
        LimitKeys.MaxVelocity,
        From,
        To,
        StudyKeys.Coefficient,
        StudyKeys.Crs,
        FieldMapping.Setting,
        SettingValues.Encoding,
    ];

    public static readonly Setting[] All = [StudyKeys.Out, .. Recorded, PageKeys.Units, Threads.Setting];
}
