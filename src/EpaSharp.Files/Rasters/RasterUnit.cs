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

    /// <summary>The unit after the file's name or, failing that, the one that the file states. Null if there is neither.</summary>
    public static RasterUnit? Of(SettingValues given, Setting setting, Raster raster, Dimension dimension, JobLog log)
    {
        string? written = RasterName.Of(given.All(setting)[^1]).Unit;
        string? stated = raster.Meaning.Unit;
        string known = string.Join(", ", dimension.UnitNames);
        if (written is null && stated is null)
            return null;
        if (written is null)
        {
            return Parse(stated!, dimension)
                ?? throw raster.Error($"it states the unit {GridHeader.Quoted(stated)}, and {setting} takes one of {known}. Give the right one after its name, as in FILE:{dimension.UnitNames.First()}.");
        }
        var unit = Parse(written, dimension) ?? throw given.Error(setting, $"ends in a unit that is not one of {known}.");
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
        bool isKnown = dimension.UnitNames.Contains(name, StringComparer.OrdinalIgnoreCase);
        return isKnown ? new RasterUnit(dimension.Parse("1" + name)!.Value, isLogarithm) : null;
    }
}
