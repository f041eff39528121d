using EpaSharp.Studies.Geography;
using EpaSharp.Text;

namespace EpaSharp.Files.Rasters;

/// <summary>The keys of GeoTIFF 1.1 (OGC 19-008) that are read, by their numbers.</summary>
internal enum GeoKey
{
    ModelType = 1024,
    RasterType = 1025,
    Citation = 1026,
    GeographicSystem = 2048,
    GeographicCitation = 2049,
    Datum = 2050,
    PrimeMeridian = 2051,
    AngularUnit = 2054,
    Ellipsoid = 2056,
    SemiMajorAxis = 2057,
    SemiMinorAxis = 2058,
    InverseFlattening = 2059,
    PrimeMeridianLongitude = 2061,
    ShiftToWgs84 = 2062,
    ProjectedSystem = 3072,
    ProjectedCitation = 3073,
    Projection = 3074,
    Method = 3075,
    LinearUnit = 3076,
    LinearUnitSize = 3077,
    FirstParallel = 3078,
    SecondParallel = 3079,
    OriginLongitude = 3080,
    OriginLatitude = 3081,
    FalseEasting = 3082,
    FalseNorthing = 3083,
    FalseOriginLongitude = 3084,
    FalseOriginLatitude = 3085,
    FalseOriginEasting = 3086,
    FalseOriginNorthing = 3087,
    CentreLongitude = 3088,
    CentreLatitude = 3089,
    CentreEasting = 3090,
    CentreNorthing = 3091,
    ScaleAtOrigin = 3092,
    ScaleAtCentre = 3093,
    Azimuth = 3094,
    GridAngle = 3096,
    VerticalSystem = 4096,
    VerticalUnit = 4099,
}

/// <summary>The keys in which a GeoTIFF states its coordinate system.</summary>
internal sealed class GeoKeys
{
    /// <summary>In place of an EPSG code: other keys spell the thing out.</summary>
    public const int UserDefined = 32767;

    // The tags that hold the keys, their numbers and their texts.
    private const int DirectoryTag = 34735;
    private const int NumbersTag = 34736;
    private const int TextsTag = 34737;

    /// <summary>The directory's header, and each of its keys, has this many values.</summary>
    private const int EntryLength = 4;

    private const int ProjectedModel = 1;
    private const int GeographicModel = 2;
    private const int PixelIsPoint = 2;
    private const string EsriMark = "ESRI PE String = ";

    /// <summary>By their EPSG codes.</summary>
    private static readonly Dictionary<int, (string Name, double Metres)> Lengths = new()
    {
        [9001] = ("metre", 1),
        [9002] = ("foot", 0.3048),
        [9003] = ("US survey foot", 1200.0 / 3937),
    };

    /// <summary>The EPSG codes of heights in feet: NGVD29 in US feet, and NAVD88 in US and in international feet.</summary>
    private static readonly int[] HeightsInFeet = [5702, 6360, 8228];

    private readonly Dictionary<GeoKey, double[]> numbers = [];
    private readonly Dictionary<GeoKey, string> texts = [];

    public GeoKeys(TiffFile file)
    {
        Path = file.Path;
        ushort[] directory = file.Shorts(DirectoryTag);
        double[] allNumbers = file.Doubles(NumbersTag);
        string allTexts = file.Text(TextsTag) ?? "";
        for (int at = EntryLength; at + EntryLength <= directory.Length; at += EntryLength)
        {
            var key = (GeoKey)directory[at];
            int tag = directory[at + 1];
            int count = directory[at + 2];
            int valueOrStart = directory[at + 3];
            if (tag == 0)
                numbers[key] = [valueOrStart];
            else if (tag == NumbersTag && valueOrStart + count <= allNumbers.Length)
                numbers[key] = allNumbers[valueOrStart..(valueOrStart + count)];
            else if (tag == TextsTag && valueOrStart <= allTexts.Length)
                texts[key] = allTexts
                    .Substring(valueOrStart, Math.Min(count, allTexts.Length - valueOrStart))
                    .TrimEnd('|');
            else if (tag != DirectoryTag)
                throw file.Damaged("one of its GeoTIFF keys points to nothing");
        }
    }

    public string Path { get; }

    /// <summary>Whether the tags place the centre of a cell, and not its corner.</summary>
    public bool IsPixelPoint => Number(GeoKey.RasterType) == PixelIsPoint;

    /// <summary>Of heights; null if it is not stated.</summary>
    public string? VerticalUnit
    {
        get
        {
            if (Code(GeoKey.VerticalUnit) is { } code)
                return Lengths.TryGetValue(code, out var unit) ? unit.Name : Invariant($"EPSG:{code}");
            return HeightsInFeet.Contains(Code(GeoKey.VerticalSystem) ?? 0) ? "foot" : null;
        }
    }

    /// <summary>Of the map's unit; null if it is not stated, or not known.</summary>
    public double? MetresPerUnit =>
        Lengths.TryGetValue(Code(GeoKey.LinearUnit) ?? 0, out var unit) ? unit.Metres : Number(GeoKey.LinearUnitSize);

    public double[] Numbers(GeoKey key) => numbers.GetValueOrDefault(key, []);

    public double? Number(GeoKey key) => Numbers(key) is [var first, ..] ? first : null;

    /// <summary>Null unless the key holds an EPSG code.</summary>
    public int? Code(GeoKey key) => Number(key) is { } code and > 0 and not UserDefined ? (int)code : null;

    public string? Text(GeoKey key) => texts.GetValueOrDefault(key);

    public InputException Unusable(string cause) =>
        new InputException(
            $"its coordinate system cannot be used: {cause}. Put a .prj file beside it, or project it with gdalwarp -t_srs.",
            Path
        );

    /// <summary>Null if the keys name no system.</summary>
    public Projection? Projection()
    {
        bool isProjected =
            Number(GeoKey.ModelType) == ProjectedModel
            || (Number(GeoKey.ModelType) != GeographicModel && Number(GeoKey.ProjectedSystem) > 0);
        if (isProjected && Code(GeoKey.ProjectedSystem) is { } projected)
            return InOwnUnit(Parse(Invariant($"EPSG:{projected}")));
        if (texts.Values.FirstOrDefault(text => text.Contains(EsriMark)) is { } citation)
            return Parse(
                citation[(citation.IndexOf(EsriMark, StringComparison.Ordinal) + EsriMark.Length)..].Split('|')[0]
            );
        if (isProjected)
            return Parse(new GeoKeyWkt(this).Projected());
        if (Number(GeoKey.ModelType) is not (null or GeographicModel))
            return null;
        if (Code(GeoKey.GeographicSystem) is { } geographic)
            return Parse(Invariant($"EPSG:{geographic}"));
        return Number(GeoKey.ModelType) is null ? null : Parse(new GeoKeyWkt(this).Geographic());
    }

    private Projection Parse(string text) => Studies.Geography.Projection.Parse(text, Path);

    /// <summary>Some programs write a system's code in metres and then say that they mean feet. The two feet count as one.</summary>
    private Projection InOwnUnit(Projection projection)
    {
        const double Tolerance = 1e-4;
        if (MetresPerUnit is { } stated && Math.Abs(stated / projection.MetresPerUnit - 1) > Tolerance)
            throw Unusable($"it names {projection.Name}, and then a unit that is not that system's");
        return projection;
    }
}
