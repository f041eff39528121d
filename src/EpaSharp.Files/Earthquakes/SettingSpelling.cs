using EpaSharp.Files.Definitions;
using EpaSharp.Studies.Hazard;
using EpaSharp.Text;

namespace EpaSharp.Files.Earthquakes;

/// <summary>One spelling for each value of a setting, so that a pgv of 50 and one of 0.5m/s are one study.</summary>
internal static class SettingSpelling
{
    /// <summary>Converting a unit can move the last of a double's 16 digits.</summary>
    private const int Digits = 12;

    private const string DefaultCodePage = "windows-1252";

    /// <summary>Records hold these as numbers in their metric unit. Stored results rely on just this list.</summary>
    private static readonly Setting[] Quantities =
    [
        StudyKeys.RepairRate,
        StudyKeys.Pgv,
        StudyKeys.Pga,
        StudyKeys.FieldReach,
        StudyKeys.Magnitude,
        StudyKeys.Vs30,
        StudyKeys.StrikeHour,
        StudyKeys.RequiredPressure,
        StudyKeys.FirePressure,
        StudyKeys.Tolerance,
        RegisterKeys.MatchDistance,
        LiquefactionKeys.Groundwater,
    ];

    private static readonly Dictionary<Setting, Func<string, string>> Others = new()
    {
        [StudyKeys.Hours] = NumberList,
        [StudyKeys.Epicentre] = Points,
        [StudyKeys.Fault] = Points,
        [StudyKeys.Mechanism] = Name,
        [StudyKeys.Region] = Name,
        [RegisterKeys.MatchBy] = Name,
        [StudyKeys.TankFragility] = Name,
        [StudyKeys.PumpFragility] = Name,
        [StudyKeys.Areas] = Name,
        [StudyKeys.Crs] = CoordinateSystem,
        [StudyKeys.Coefficient] = Coefficients,
        [FieldMapping.Setting] = FieldMapping.Standard,
        [SettingValues.Encoding] = CodePage,
    };

    /// <summary>What holds where a setting is not given. Records state the other defaults themselves.</summary>
    private static readonly Dictionary<Setting, string> Defaults = new()
    {
        [StudyKeys.FieldReach] = Numbers.Exact(GroundMotionFields.DefaultReachKm),
        [StudyKeys.Vs30] = Numbers.Exact(Rupture.DefaultVs30),
        [StudyKeys.Mechanism] = Rupture.MechanismNames[0],
        [StudyKeys.Region] = Rupture.RegionNames[0],
        [LiquefactionKeys.Groundwater] = Numbers.Exact(HazusLiquefaction.DefaultGroundwaterDepth),
        [RegisterKeys.MatchBy] = RegisterKeys.MatchingNames[0],
        [RegisterKeys.MatchDistance] = Numbers.Exact(Studies.Geography.LineJoin.DefaultReach),
        [StudyKeys.Coefficient] = "",
        [SettingValues.Encoding] = DefaultCodePage,
    };

    /// <summary>The value in the unit of a bare number; null if the setting takes no quantity.</summary>
    public static double? Quantity(Setting setting, SettingValue given)
    {
        if (!Quantities.Contains(setting))
            return null;
        double? value = given.Number ?? setting.Quantity!.Parse(given.Text);
        return value is { } number && double.IsFinite(number) ? Numbers.RoundToDigits(number, Digits) : null;
    }

    /// <summary>The standard spelling of a recorded value that is not a file; null if it is the default.</summary>
    public static string? Standard(string key, string text)
    {
        if (Array.Exists(ValveKeys.All, each => each.Key == key))
            return ValveKeys.Standard(key, text);
        if (Array.Find(StudyKeys.Recorded, each => each.Key == key) is not { } setting)
            return text;
        string standard = text;
        if (Quantity(setting, new SettingValue(text)) is { } quantity)
            standard = Numbers.Exact(quantity);
        else if (Others.TryGetValue(setting, out var respell))
            standard = respell(text);
        return standard == Defaults.GetValueOrDefault(setting) ? null : standard;
    }

    private static string Number(string text) =>
        Numbers.TryParse(text, out double value) ? Numbers.Exact(Numbers.RoundToDigits(value, Digits)) : text;

    private static string NumberList(string text) =>
        string.Join(',', text.Split(',', StringSplitOptions.TrimEntries).Select(Number));

    private static string Points(string text) => string.Join(';', text.Split(';').Select(NumberList));

    private static string Name(string text) => text.Trim().ToLowerInvariant().Replace('_', '-');

    private static string CoordinateSystem(string text)
    {
        string code = text.Trim().Replace("EPSG:", "", StringComparison.OrdinalIgnoreCase);
        return int.TryParse(code, CultureInfo.InvariantCulture, out int number)
            ? Invariant($"EPSG:{number}")
            : text.Trim();
    }

    private static string CodePage(string text)
    {
        try
        {
            return SettingValues.CodePageOf(new SettingValue(text))?.WebName ?? DefaultCodePage;
        }
        catch (InputException)
        {
            return text;
        }
    }

    /// <summary>In the order of their names, each with its last value, and with a material under its full name.</summary>
    private static string Coefficients(string text)
    {
        var values = new SortedDictionary<string, string>(StringComparer.Ordinal);
        foreach (string item in text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            string[] sides = item.Split('=', StringSplitOptions.TrimEntries);
            string name = Name(sides[0]);
            int lastPart = name.LastIndexOf('.') + 1;
            if (MaterialNames.Find(name[lastPart..]) is { } material)
                name = name[..lastPart] + material.Name();
            values[name] = Number(sides[^1]);
        }
        return string.Join(',', values.Select(pair => $"{pair.Key}={pair.Value}"));
    }
}
