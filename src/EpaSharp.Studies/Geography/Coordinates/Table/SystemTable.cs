using System.Collections.Concurrent;

namespace EpaSharp.Studies.Geography;

/// <summary>The systems of EPSG and Esri, from the files that tools/coordinate-table writes. Their second lines name the columns.</summary>
internal static class SystemTable
{
    public const string EsriPrefix = "ESRI:";

    /// <summary>Ends a list of shifts that leaves part of the area uncovered.</summary>
    private const string NoShift = "-";

    /// <summary>In metres: texts round an ellipsoid's axes, and older editions of some differ a little.</summary>
    private const double SameEllipsoid = 2;

    /// <summary>Systems that SystemTableTests finds over 25 m from PROJ, or that PROJ cannot judge.</summary>
    private static readonly string[] Unconfirmed =
    [
        // World maps, by series that hold only near their meridian.
        .. "ESRI:53021 ESRI:53028 ESRI:54021 ESRI:54028".Split(' '),
        // A Krovak grid whose axes PROJ turns another way.
        "ESRI:102066",
        // Obsolete or historical systems, for which PROJ finds another way to WGS 84 than the table has, or none.
        .. "4805 5169 5170 5171 5172 21817 23853 23886 29118 29119 29178 29179 31461 ESRI:104026".Split(' '),
    ];

    private static readonly TableSheet Systems = new("systems");
    private static readonly TableSheet Compounds = new("compounds");
    private static readonly TableSheet Datums = new("datums");
    private static readonly TableSheet Areas = new("areas");
    private static readonly TableSheet Conversions = new("conversions");
    private static readonly TableSheet Shifts = new("shifts");

    private static readonly ConcurrentDictionary<string, HelmertShift> ShiftsRead = [];
    private static readonly Lazy<ILookup<string, string>> SystemsByName = new(IndexSystems);
    private static readonly Lazy<ILookup<string, string>> DatumsByName = new(IndexDatums);

    public static IEnumerable<string> Codes => Systems.Rows.Select(row => row[0]);

    /// <summary>For a compound system, its horizontal part. Null if the table lacks the code.</summary>
    public static SystemDefinition? Find(string code)
    {
        if (
            Systems.Find(code)
            is not [_, var name, _, var datum, var area, var shifts, var unit, var conversion, var axes]
        )
            return Compounds.Find(code) is [_, var horizontal] ? Find(horizontal) : null;
        return new SystemDefinition(name, DatumOf(Datums[datum], shifts), Number(unit), ConversionOf(conversion))
        {
            Code = code,
            AreaOfUse = ExtentOf(Areas[area][1]),
            Axes = AxesOf(axes),
        };
    }

    public static void CheckConfirmed(SystemDefinition system)
    {
        if (system.Code is { } code && Unconfirmed.Contains(code))
            throw new UnusableSystemException("PROJ does not confirm its coordinates.");
    }

    /// <summary>By EPSG's name or Esri's. Current systems come first.</summary>
    public static IEnumerable<SystemDefinition> Named(string name) =>
        SystemsByName.Value[SystemDefinition.Plain(name)].Select(code => Find(code)!);

    /// <summary>The datums that have this code or name, and this ellipsoid.</summary>
    public static IEnumerable<Datum> DatumsLike(string? code, string name, Ellipsoid ellipsoid) =>
        DatumsByName
            .Value[PlainDatum(name)]
            .Prepend(code)
            .Select(key => key is null ? null : Datums.Find(key))
            .OfType<string[]>()
            .Select(row => DatumOf(row, shifts: row[3]))
            .Where(datum => datum.Ellipsoid.IsWithin(SameEllipsoid, ellipsoid));

    private static Datum DatumOf(string[] row, string shifts)
    {
        string[] keys = shifts.Split(' ');
        var shift = new DatumShift(
            Array.ConvertAll(keys[..^1], ShiftOf),
            keys[^1] == NoShift ? null : ShiftOf(keys[^1])
        );
        return new Datum(row[0], row[4].Split('|')[0], EllipsoidOf(row[1]), Number(row[2]), shift);
    }

    private static HelmertShift ShiftOf(string key) => ShiftsRead.GetOrAdd(key, ReadShift);

    private static HelmertShift ReadShift(string key)
    {
        string[] row = Shifts[key];
        double[] offset = NumbersIn(row[3]);
        return new HelmertShift(EllipsoidOf(row[4]), NumbersIn(row[5]))
        {
            Area = ExtentOf(row[1]),
            Offset = (offset[0], offset[1]),
        };
    }

    private static Conversion? ConversionOf(string key)
    {
        if (key == "")
            return null;
        string[] row = Conversions[key];
        var parameters = new Dictionary<GridParameter, double>();
        string? unknown = null;
        foreach (string pair in row[2].Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            string[] parts = pair.Split('=');
            if (Conversion.ParameterNamed(parts[0]) is { } parameter)
                parameters[parameter] = Number(parts[1]);
            else
                unknown ??= parts[0];
        }
        return new Conversion(row[1], parameters) { UnknownParameter = unknown };
    }

    private static AxisDirections AxesOf(string cell) =>
        cell.Split(' ') is [var first, var second] ? SystemDefinition.AxesOf(first, second) : AxisDirections.EastNorth;

    private static Ellipsoid EllipsoidOf(string cell)
    {
        double[] numbers = NumbersIn(cell);
        return new Ellipsoid(numbers[0], numbers[1]);
    }

    private static Extent ExtentOf(string cell)
    {
        double[] bounds = NumbersIn(cell);
        return Extent.Across(bounds[0], bounds[1], bounds[2], bounds[3]);
    }

    private static double[] NumbersIn(string cell) => Array.ConvertAll(cell.Split(' '), Number);

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static ILookup<string, string> IndexSystems() =>
        Systems
            .Rows.SelectMany(
                row => row[1..3].Where(name => name != ""),
                (row, name) => new { Code = row[0], Name = name }
            )
            .ToLookup(each => SystemDefinition.Plain(each.Name), each => each.Code);

    private static ILookup<string, string> IndexDatums() =>
        Datums
            .Rows.SelectMany(
                row => row[4].Split('|').Select(PlainDatum).Distinct(),
                (row, name) => new { Code = row[0], Name = name }
            )
            .ToLookup(each => each.Name, each => each.Code);

    /// <summary>Esri starts a datum's name with "D_", and EPSG ends some with "ensemble".</summary>
    private static string PlainDatum(string name)
    {
        string plain = SystemDefinition.Plain(
            name.StartsWith("D_", StringComparison.OrdinalIgnoreCase) ? name[2..] : name
        );
        return plain.Replace("ensemble", "", StringComparison.Ordinal);
    }
}
