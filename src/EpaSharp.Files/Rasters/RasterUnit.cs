using EpaSharp.Files.Definitions;
using EpaSharp.Studies.Geography;

namespace EpaSharp.Files.Rasters;

/// <summary>The unit of a raster's values.</summary>
/// <param name="Factor">Its size in the quantity's own unit.</param>
/// <param name="IsLogarithm">Whether the values are natural logarithms of numbers in it.</param>
internal readonly record struct RasterUnit(double Factor, bool IsLogarithm)
{
    /// <summary>As files spell them.</summary>
    private static readonly Dictionary<string, string> Spellings = new(StringComparer.OrdinalIgnoreCase)
    {
        ["metre"] = "m",
        ["metres"] = "m",
        ["meter"] = "m",
        ["meters"] = "m",
        ["foot"] = "ft",
        ["feet"] = "ft",
        ["US survey foot"] = "ft",
        ["inch"] = "in",
        ["inches"] = "in",
        ["cms"] = "cm/s",
        ["cm/sec"] = "cm/s",
        ["in/sec"] = "in/s",
        ["pctg"] = "%g",
    };

    /// <summary>Gives a raster the unit after its name or, failing that, the one that it states. False if there is neither.</summary>
    public static bool Apply(SettingValues given, Setting setting, Raster raster, Dimension dimension, JobLog log)
    {
        if (Of(given, setting, raster, dimension, log) is not { } unit)
            return false;
        raster.Meaning = raster.Meaning with { Factor = unit.Factor, IsLogarithm = unit.IsLogarithm };
        return true;
    }

    private static RasterUnit? Of(SettingValues given, Setting setting, Raster raster, Dimension dimension, JobLog log)
    {
        string? written = RasterName.Of(given, setting)!.Unit;
        string? stated = raster.Meaning.Unit;
        if (written is null && stated is null)
            return null;
        if (written is null)
        {
            return Parse(stated!, dimension)
                ?? throw raster.Error(
                    $"it states the unit {GridHeader.Quoted(stated)}, and {setting} {dimension.UnitsInWords}. Give the right one after its name, as in FILE:{dimension.OwnUnit}."
                );
        }
        var unit = Parse(written, dimension)
            ?? throw given.Error(
                setting,
                $"ends in a unit that is not known. It {dimension.UnitsInWords}, and for logarithms ln-{dimension.OwnUnit}."
            );
        if (stated is not null && Parse(stated, dimension) is { } own && own != unit)
            log.Warn($"{raster.Path} states the unit {stated}, and is read in {written}, as {setting} asks.");
        return unit;
    }

    /// <summary>Logarithms are written ln(cm/s) or, since a shell takes brackets for its own, ln-cm/s.</summary>
    private static RasterUnit? Parse(string text, Dimension dimension)
    {
        bool isLogarithm = text.StartsWith("ln", StringComparison.OrdinalIgnoreCase);
        string name = isLogarithm ? text[2..].Trim('-', '(', ')', ' ') : text;
        name = Spellings.GetValueOrDefault(name, name);
        return dimension.FactorOf(name) is { } factor ? new RasterUnit(factor, isLogarithm) : null;
    }
}
