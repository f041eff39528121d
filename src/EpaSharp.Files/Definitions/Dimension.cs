using EpaSharp.Model;
using EpaSharp.Text;

namespace EpaSharp.Files.Definitions;

/// <summary>A kind of quantity. A bare number is in its first unit, and a value may carry any other, as in 20psi.</summary>
internal sealed class Dimension(params (string Unit, double Factor)[] units)
{
    private const string PureNumber = "1";
    private const double MetresPerPsi = Units.MetresPerFoot / Units.PsiPerFoot;
    private const double MetresPerMile = 1609.344;

    /// <summary>Standard gravity, in m/s² and in cm/s².</summary>
    private const double Gravity = 9.80665;
    private const double GravityInGal = 980.665;

    public static Dimension Plain { get; } = new();

    public static Dimension Share { get; } = new(("", 1), ("%", 0.01));

    public static Dimension Pressure { get; } =
        new(
            ("m", 1),
            ("ft", Units.MetresPerFoot),
            ("psi", MetresPerPsi),
            ("kPa", MetresPerPsi / Units.KpaPerPsi),
            ("bar", MetresPerPsi / Units.BarPerPsi)
        );

    public static Dimension PressureClass { get; } =
        new(("bar", 1), ("MPa", 10), ("kPa", 0.01), ("psi", Units.BarPerPsi));

    public static Dimension Flow { get; } =
        new(
            ("L/s", 1),
            ("m3/s", 1000),
            ("m3/h", 1 / 3.6),
            ("m3/d", 1 / 86.4),
            ("gpm", Units.LitresPerCubicFoot / Units.GpmPerCfs)
        );

    /// <summary>A gallon is the US one, of 231 cubic inches.</summary>
    public static Dimension Volume { get; } =
        new(("m3", 1), ("L", 0.001), ("ft3", Units.LitresPerCubicFoot / 1000), ("gal", 0.003785411784));

    public static Dimension Velocity { get; } = new(("m/s", 1), ("ft/s", Units.MetresPerFoot));

    public static Dimension Metres { get; } = Length("m", 1);

    public static Dimension Kilometres { get; } = Length("km", 1000);

    public static Dimension Centimetres { get; } = Length("cm", 0.01);

    public static Dimension Millimetres { get; } = Length("mm", 0.001);

    public static Dimension GroundVelocity { get; } = new(("cm/s", 1), ("m/s", 100), ("in/s", 2.54));

    public static Dimension Acceleration { get; } =
        new(("g", 1), ("%g", 0.01), ("cm/s2", 1 / GravityInGal), ("gal", 1 / GravityInGal), ("m/s2", 1 / Gravity));

    public static Dimension Hours { get; } = new(("h", 1), ("min", 1 / 60.0), ("s", 1 / 3600.0), ("d", 24));

    public static Dimension Days { get; } = new(("d", 1), ("h", 1 / 24.0));

    public static Dimension Seconds { get; } = new(("s", 1), ("min", 60), ("h", 3600));

    public static Dimension RepairRate { get; } =
        new(("/km", 1), ("/1000ft", 1 / Units.MetresPerFoot), ("/kft", 1 / Units.MetresPerFoot), ("/mi", 1 / 1.609344));

    /// <summary>For a message about a value that is not one.</summary>
    public string Expectation =>
        units.Length < 2 || units[0].Unit == ""
            ? "a number"
            : $"a number in {units[0].Unit}, or one with a unit ({string.Join(", ", units.Select(each => each.Unit))})";

    /// <summary>That of a bare number; 1 for a share.</summary>
    public string OwnUnit => units is [{ Unit.Length: > 0 } first, ..] ? first.Unit : PureNumber;

    /// <summary>For a message about a unit that is none of them.</summary>
    public string UnitsInWords =>
        units.Length == 0
            ? "is a plain number"
            : $"takes {string.Join(", ", [OwnUnit, .. units.Skip(1).Select(each => each.Unit)])}";

    /// <summary>What turns a number in this unit into one in the first; null for a unit of another quantity.</summary>
    public double? FactorOf(string unit)
    {
        if (unit == PureNumber && OwnUnit == PureNumber)
            return 1;
        int index = Array.FindIndex(units, each => each.Unit.Equals(unit, StringComparison.OrdinalIgnoreCase));
        return index < 0 ? null : units[index].Factor;
    }

    public double? Parse(string text) => ParseInColumn(text, bareFactor: 1);

    /// <param name="text">A number, perhaps with a unit.</param>
    /// <param name="bareFactor">For a number with none, where a whole column is in another unit.</param>
    public double? ParseInColumn(string text, double bareFactor)
    {
        if (Numbers.TryParse(text, out double bare))
            return double.IsFinite(bare * bareFactor) ? bare * bareFactor : null;
        if (this == PressureClass && text.StartsWith("PN", StringComparison.OrdinalIgnoreCase))
            return Parse(text[2..]);
        foreach (var (unit, factor) in units)
        {
            if (!text.EndsWith(unit, StringComparison.OrdinalIgnoreCase))
                continue;
            if (Numbers.TryParse(text.AsSpan(..^unit.Length), out double value))
                return value * factor;
        }
        return null;
    }

    private static Dimension Length(string first, double metres)
    {
        (string Unit, double Metres)[] all =
        [
            ("mm", 0.001),
            ("cm", 0.01),
            ("m", 1),
            ("km", 1000),
            ("in", 0.0254),
            ("ft", Units.MetresPerFoot),
            ("mi", MetresPerMile),
        ];
        var others = all.Where(each => each.Unit != first).Select(each => (each.Unit, each.Metres / metres));
        return new Dimension([(first, 1), .. others]);
    }
}
