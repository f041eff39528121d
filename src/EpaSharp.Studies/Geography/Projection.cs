using EpaSharp.Model;
using EpaSharp.Text;
using ProjNet.CoordinateSystems;
using ProjNet.CoordinateSystems.Transformations;

namespace EpaSharp.Studies.Geography;

/// <summary>The way from a model's map coordinates to longitude and latitude.</summary>
internal sealed class Projection
{
    private const string EpsgPrefix = "EPSG:";

    /// <summary>Null if the coordinates are degrees already.</summary>
    private readonly MathTransform? transform;
    private readonly MathTransform? inverse;

    private Projection(string definition, string name, CoordinateSystem system, int? code = null)
    {
        EpsgCode = code;
        Definition = definition;
        Name = name;
        if (system is not ProjectedCoordinateSystem projected)
            return;
        MetresPerUnit = projected.LinearUnit.MetersPerUnit;
        var factory = new CoordinateTransformationFactory();
        transform = factory.CreateFromCoordinateSystems(system, GeographicCoordinateSystem.WGS84).MathTransform;
        inverse = factory.CreateFromCoordinateSystems(GeographicCoordinateSystem.WGS84, system).MathTransform;
    }

    public static Projection Wgs84 { get; } = Parse("EPSG:4326");

    /// <summary>The text that it was made from.</summary>
    public string Definition { get; }

    public string Name { get; }

    public bool IsDegrees => transform is null;

    /// <summary>Null if the text gave none.</summary>
    public int? EpsgCode { get; }

    /// <summary>The length of the map's unit. Not a number if <see cref="IsDegrees"/>.</summary>
    public double MetresPerUnit { get; } = double.NaN;

    /// <summary>Sentences for the user about this system, such as that its datum has no known shift.</summary>
    public IReadOnlyList<string> Warnings { get; } = [];

    /// <summary>Whether coordinates in one are coordinates in the other, however each was written.</summary>
    public bool IsSameAs(Projection other) => Name == other.Name;

    /// <summary>From an EPSG code that needs no table, or from WKT as a .prj file has it.</summary>
    public static Projection Parse(string text, string? file = null)
    {
        text = text.Trim();
        if (text.EndsWith("CRS84", StringComparison.OrdinalIgnoreCase))
            return Wgs84;
        if (text.StartsWith("urn:ogc:def:crs:EPSG:", StringComparison.OrdinalIgnoreCase))
            text = EpsgPrefix + text.Split(':')[^1];
        string digits = text.StartsWith(EpsgPrefix, StringComparison.OrdinalIgnoreCase)
            ? text[EpsgPrefix.Length..]
            : text;
        return int.TryParse(digits, CultureInfo.InvariantCulture, out int code)
            ? new Projection(text, Invariant($"{EpsgPrefix}{code}"), SystemOf(code), code)
            : ParseWkt(text, file);
    }

    /// <exception cref="InputException">The point cannot be in this system.</exception>
    public GeoPoint Locate(MapPoint point, string? model = null)
    {
        var (lon, lat) = transform?.Transform(point.X, point.Y) ?? (point.X, point.Y);
        var located = new GeoPoint(lon, lat);
        if (!located.IsOnEarth)
            throw new InputException($"the model's coordinates do not fit {Name}: {located.WhyNotOnEarth}", model);
        return located;
    }

    /// <summary>The way back from longitude and latitude.</summary>
    public MapPoint Project(GeoPoint point)
    {
        var (x, y) = inverse?.Transform(point.Lon, point.Lat) ?? (point.Lon, point.Lat);
        return new MapPoint(x, y);
    }

    /// <summary>NAD83, ETRS89 and the Australian datums are taken as WGS 84, since they lie within two metres of it.</summary>
    private static CoordinateSystem SystemOf(int code)
    {
        // The last two digits of a UTM code are its zone.
        CoordinateSystem Utm(bool isNorth) => ProjectedCoordinateSystem.WGS84_UTM(code % 100, isNorth);
        return code switch
        {
            4326 or 4269 or 4258 => GeographicCoordinateSystem.WGS84,
            3857 or 900913 or 102100 => ProjectedCoordinateSystem.WebMercator,
            (>= 32601 and <= 32660) or (>= 26901 and <= 26923) or (>= 25828 and <= 25838) => Utm(isNorth: true),
            (>= 32701 and <= 32760) or (>= 28348 and <= 28358) or (>= 7846 and <= 7859) => Utm(isNorth: false),
            _ => throw new InputException(
                Invariant($"EPSG:{code} is not built in; EPSG:4326, EPSG:3857 and the UTM codes are. ")
                    + "For any other, give `crs` its .prj file or its WKT."
            ),
        };
    }

    private static Projection ParseWkt(string text, string? file)
    {
        Limits.CheckNesting(text, file);
        try
        {
            bool isWebMercator = text.Contains("Auxiliary_Sphere") || text.Contains("Pseudo-Mercator");
            var system = isWebMercator
                ? ProjectedCoordinateSystem.WebMercator
                : new CoordinateSystemFactory().CreateFromWkt(text);
            if (system is not (ProjectedCoordinateSystem or GeographicCoordinateSystem))
                throw new NotSupportedException("it is neither projected nor geographic");
            return new Projection(text, system.Name, system);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The parser throws many kinds of exception for text that is not WKT.
            throw new InputException(
                $"the coordinate system is not an EPSG code, a .prj file or WKT 1 that can be used: {error.Message}",
                file
            );
        }
    }
}
