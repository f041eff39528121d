using EpaSharp.Files.Definitions;
using EpaSharp.Studies.Quake;

namespace EpaSharp.Files.Earthquakes;

/// <summary>The settings of the causes of a loss. They change no realization, so a finished study may be run again with others.</summary>
internal static class CauseKeys
{
    public static readonly Setting Sample = new(
        "cause-sample",
        "N",
        "Solve up to N realizations again to find the causes of the loss; 0 finds none (default: by the study's size)."
    );
    public static readonly Setting TrunkDiameter = new(
        "trunk-diameter",
        "D",
        "Among the causes, pipes from this diameter in mm up are trunk mains (default: 400).",
        Dimension.Millimetres
    );

    public static readonly Setting[] All = [Sample, TrunkDiameter];

    /// <summary>Null if no causes are wanted.</summary>
    public static CauseSettings? Read(SettingValues given)
    {
        // In mm. No main is smaller, so a lower value is in inches or metres.
        const double LeastDiameter = 25;
        double? diameter = given.Number(TrunkDiameter);
        if (diameter < LeastDiameter)
            throw given.Error(TrunkDiameter, "is too small for a main in mm. Give another unit as in 16in.");
        long? size = given.Integer(Sample);
        if (size < 0)
            throw given.Error(Sample, "cannot be negative.");
        if (size == 0)
            return null;
        return new CauseSettings
        {
            SampleSize = size is { } count ? (int)Math.Min(count, int.MaxValue) : null,
            TrunkDiameter = diameter ?? CauseSettings.DefaultTrunkDiameter,
        };
    }
}
