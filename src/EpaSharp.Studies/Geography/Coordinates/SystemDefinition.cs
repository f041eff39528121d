namespace EpaSharp.Studies.Geography;

/// <summary>Where a map's x and y point. Those that list north before east are <see cref="EastNorth"/> too, as in a GIS file.</summary>
internal enum AxisDirections
{
    EastNorth,

    /// <summary>As in southern Africa.</summary>
    WestSouth,

    /// <summary>As on the original Krovak grid.</summary>
    SouthWest,

    Other,
}

/// <summary>What ties longitudes and latitudes to the ground.</summary>
/// <param name="Key">The same for every spelling of a datum that the table has, and otherwise its name.</param>
/// <param name="Name">For messages.</param>
/// <param name="Ellipsoid">Its figure of the Earth.</param>
/// <param name="PrimeMeridian">In degrees east of Greenwich.</param>
/// <param name="Shift">To WGS 84, from longitudes east of Greenwich.</param>
internal sealed record Datum(string Key, string Name, Ellipsoid Ellipsoid, double PrimeMeridian, DatumShift Shift);

/// <summary>A coordinate system as the table or a text states it.</summary>
/// <param name="Name">For messages.</param>
/// <param name="Datum">Its datum, with the shifts for its area.</param>
/// <param name="Unit">Of its coordinates: in metres, or in degrees if it has no conversion.</param>
/// <param name="Conversion">Null for longitude and latitude.</param>
internal sealed record SystemDefinition(string Name, Datum Datum, double Unit, Conversion? Conversion)
{
    public AxisDirections Axes { get; init; }

    /// <summary>The table's key for it: EPSG's number, or Esri's after "ESRI:".</summary>
    public string? Code { get; init; }

    public Extent AreaOfUse { get; init; } = Extent.World;

    /// <summary>Polar grids name their axes by meridians, and are drawn like any other.</summary>
    public static AxisDirections AxesOf(string first, string second) =>
        (first.ToLowerInvariant(), second.ToLowerInvariant()) switch
        {
            ("east", "north") or ("north", "east") => AxisDirections.EastNorth,
            ("north", "north") or ("south", "south") => AxisDirections.EastNorth,
            ("west", "south") => AxisDirections.WestSouth,
            ("south", "west") => AxisDirections.SouthWest,
            _ => AxisDirections.Other,
        };

    /// <summary>A name without what EPSG, GDAL and Esri spell differently. The plus tells CH1903+ from CH1903.</summary>
    public static string Plain(string name) =>
        string.Concat(name.Where(letter => char.IsLetterOrDigit(letter) || letter == '+')).ToLowerInvariant();
}

/// <summary>A definition that cannot be followed. Its message is the end of a sentence about the system.</summary>
internal sealed class UnusableSystemException(string cause) : Exception(cause);
