using EpaSharp.Text;

namespace EpaSharp.Files.Rasters;

/// <summary>Writes as WKT 1 a coordinate system that a GeoTIFF spells out key by key. What it cannot be sure of, it refuses.</summary>
internal sealed class GeoKeyWkt(GeoKeys keys)
{
    // EPSG codes.
    private const int Greenwich = 8901;
    private const int Degree = 9102;
    private const int DegreeOfSupplier = 9122;
    private const int UtmNorth = 16000;
    private const int UtmSouth = 16100;
    private const int UtmZones = 60;

    /// <summary>EPSG's geographic systems from 4001 to 4999 have datums whose codes are greater by this.</summary>
    private const int DatumCodeOffset = 2000;

    /// <summary>By their EPSG codes, for files that give only the code: the semi-major axis in m, and the inverse flattening.</summary>
    private static readonly Dictionary<int, (double Axis, double InverseFlattening)> Ellipsoids = new()
    {
        [7008] = (6378206.4, 294.978698213898),
        [7019] = (6378137, 298.257222101),
        [7022] = (6378388, 297),
        [7030] = (6378137, 298.257223563),
    };

    /// <summary>Likewise by the code of a geographic system: its datum's name in WKT, and its ellipsoid.</summary>
    private static readonly Dictionary<int, (string Name, int Ellipsoid)> Datums = new()
    {
        [4258] = ("European_Terrestrial_Reference_System_1989", 7019),
        [4267] = ("North_American_Datum_1927", 7008),
        [4269] = ("North_American_Datum_1983", 7019),
        [4326] = ("WGS_1984", 7030),
    };

    // Programs put a parameter under any of several keys, whatever the method.
    private double Latitude => First(GeoKey.OriginLatitude, GeoKey.FalseOriginLatitude, GeoKey.CentreLatitude) ?? 0;

    private double Longitude => First(GeoKey.OriginLongitude, GeoKey.FalseOriginLongitude, GeoKey.CentreLongitude) ?? 0;

    private double Scale => First(GeoKey.ScaleAtOrigin, GeoKey.ScaleAtCentre) ?? 1;

    private string Origin => Parameter("latitude_of_origin", Latitude) + Parameter("central_meridian", Longitude);

    private string Centre => Parameter("latitude_of_center", Latitude) + Parameter("longitude_of_center", Longitude);

    private string ScaledOrigin => Origin + Parameter("scale_factor", Scale);

    private string FirstParallel => Parameter("standard_parallel_1", Required(GeoKey.FirstParallel));

    private string Parallels => FirstParallel + Parameter("standard_parallel_2", Required(GeoKey.SecondParallel));

    private string ObliqueAxis =>
        Centre
        + Parameter("azimuth", Required(GeoKey.Azimuth))
        + Parameter("rectified_grid_angle", Required(GeoKey.GridAngle))
        + Parameter("scale_factor", Scale);

    public string Projected()
    {
        double metres = keys.MetresPerUnit ?? throw keys.Unusable("it states no unit of length that is known");
        string name = Plain(keys.Text(GeoKey.ProjectedCitation) ?? keys.Text(GeoKey.Citation));
        string method = keys.Number(GeoKey.Method) is null ? Utm(metres) : Method();
        return $"PROJCS[\"{name}\",{Geographic()},{method},UNIT[\"unit\",{Numbers.Exact(metres)}]]";
    }

    public string Geographic()
    {
        bool isFromGreenwich =
            keys.Code(GeoKey.PrimeMeridian) is null or Greenwich
            && keys.Number(GeoKey.PrimeMeridianLongitude) is null or 0;
        if (!isFromGreenwich || keys.Number(GeoKey.AngularUnit) is not (null or Degree or DegreeOfSupplier))
            throw keys.Unusable("it has no EPSG code, and its angles are not degrees from Greenwich");
        int? code = keys.Code(GeoKey.GeographicSystem);
        if (code is null && keys.Code(GeoKey.Datum) - DatumCodeOffset is { } ofDatum and > 4000 and < 5000)
            code = ofDatum;
        bool isListed = Datums.TryGetValue(code ?? 0, out var listed);
        string datum = isListed
            ? listed.Name
            : Plain(Cited("Datum") ?? Cited("GCS Name") ?? keys.Text(GeoKey.GeographicCitation));
        string ellipsoid = Ellipsoid(keys.Code(GeoKey.Ellipsoid) ?? listed.Ellipsoid);
        string authority = code is null ? "" : Invariant($",AUTHORITY[\"EPSG\",\"{code}\"]");
        return $"GEOGCS[\"{datum}\",DATUM[\"{datum}\",{ellipsoid}{Shift()}],"
            + $"PRIMEM[\"Greenwich\",0],UNIT[\"degree\",0.0174532925199433]{authority}]";
    }

    private static string Parameter(string name, double value) => $",PARAMETER[\"{name}\",{Numbers.Exact(value)}]";

    private static string Named(string method, string parameters, double easting, double northing) =>
        $"PROJECTION[\"{method}\"]{parameters}{Parameter("false_easting", easting)}{Parameter("false_northing", northing)}";

    /// <summary>A name that can stand between quotes.</summary>
    private static string Plain(string? name) =>
        string.Concat(
            (name ?? "unnamed")
                .Split('|')[0]
                .Where(letter => char.IsAsciiLetterOrDigit(letter) || " _-/".Contains(letter))
        );

    /// <summary>By GeoTIFF's numbers for the methods, and GDAL's 9815.</summary>
    private string Method()
    {
        var (method, parameters) = keys.Number(GeoKey.Method) switch
        {
            1 => ("Transverse_Mercator", ScaledOrigin),
            3 => ("Hotine_Oblique_Mercator", ObliqueAxis),
            7 when keys.Number(GeoKey.FirstParallel) is not null => (
                "Mercator_2SP",
                FirstParallel + Parameter("central_meridian", Longitude)
            ),
            7 when Latitude == 0 => ("Mercator_1SP", ScaledOrigin),
            8 => ("Lambert_Conformal_Conic_2SP", Parallels + Origin),
            9 => ("Lambert_Conformal_Conic_1SP", ScaledOrigin),
            10 => ("Lambert_Azimuthal_Equal_Area", Centre),
            11 => ("Albers_Conic_Equal_Area", Parallels + Centre),
            16 => ("Oblique_Stereographic", ScaledOrigin),
            18 => ("Cassini_Soldner", Origin),
            22 => ("Polyconic", Origin),
            9815 => ("Hotine_Oblique_Mercator_Azimuth_Center", ObliqueAxis),
            var other => throw keys.Unusable(
                Invariant($"it has no EPSG code, and its projection is GeoTIFF's method {other}, which is not read")
            ),
        };
        double easting = First(GeoKey.FalseEasting, GeoKey.FalseOriginEasting, GeoKey.CentreEasting) ?? 0;
        double northing = First(GeoKey.FalseNorthing, GeoKey.FalseOriginNorthing, GeoKey.CentreNorthing) ?? 0;
        return Named(method, parameters, easting, northing);
    }

    /// <summary>A zone of UTM may be given by its code alone, on any datum.</summary>
    private string Utm(double metresPerUnit)
    {
        int code = keys.Code(GeoKey.Projection) ?? 0;
        bool isSouth = code > UtmSouth;
        int zone = code - (isSouth ? UtmSouth : UtmNorth);
        if (zone is < 1 or > UtmZones)
            throw keys.Unusable("it has no EPSG code, and does not spell out its projection");
        string parameters =
            Parameter("latitude_of_origin", 0)
            + Parameter("central_meridian", 6 * zone - 183)
            + Parameter("scale_factor", 0.9996);
        return Named(
            "Transverse_Mercator",
            parameters,
            500_000 / metresPerUnit,
            isSouth ? 10_000_000 / metresPerUnit : 0
        );
    }

    private string Ellipsoid(int code)
    {
        bool isListed = Ellipsoids.TryGetValue(code, out var shape);
        if (keys.Number(GeoKey.SemiMajorAxis) is { } axis && keys.Number(GeoKey.InverseFlattening) is { } inverse)
            shape = (axis, inverse);
        else if (keys.Number(GeoKey.SemiMajorAxis) is { } major && keys.Number(GeoKey.SemiMinorAxis) is { } minor)
            shape = (major, major == minor ? 0 : major / (major - minor));
        else if (!isListed)
            throw keys.Unusable("it has no EPSG code, and does not spell out its ellipsoid");
        return $"SPHEROID[\"unnamed\",{Numbers.Exact(shape.Axis)},{Numbers.Exact(shape.InverseFlattening)}]";
    }

    private string Shift() =>
        keys.Numbers(GeoKey.ShiftToWgs84) switch
        {
            { Length: 3 } moves => $",TOWGS84[{string.Join(',', moves.Select(Numbers.Exact))},0,0,0,0]",
            { Length: 7 } all => $",TOWGS84[{string.Join(',', all.Select(Numbers.Exact))}]",
            _ => "",
        };

    /// <summary>GDAL's citation lists names, as in "GCS Name = ...|Datum = ...|Ellipsoid = ...".</summary>
    private string? Cited(string part)
    {
        string start = $"{part} = ";
        string[] parts = (keys.Text(GeoKey.GeographicCitation) ?? "").Split('|');
        return Array.Find(parts, each => each.StartsWith(start, StringComparison.Ordinal))?[start.Length..];
    }

    private double? First(params GeoKey[] alternatives) =>
        alternatives.Select(keys.Number).FirstOrDefault(number => number is not null);

    private double Required(GeoKey key) =>
        keys.Number(key) ?? throw keys.Unusable(Invariant($"its projection lacks the key {(int)key}"));
}
