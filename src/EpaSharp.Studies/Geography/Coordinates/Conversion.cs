namespace EpaSharp.Studies.Geography;

/// <summary>What a projection's parameter means, whatever its method calls it. Angles are in degrees and lengths in metres.</summary>
internal enum GridParameter
{
    OriginLatitude,
    OriginLongitude,
    FirstParallel,
    SecondParallel,
    Azimuth,
    GridAngle,
    FalseEasting,
    FalseNorthing,
    Height,
    Scale,

    /// <summary>Esri's way to turn the axes of a Krovak grid, with <see cref="GridAngle"/>.</summary>
    XScale,
    YScale,

    /// <summary>Which sphere Esri's Web Mercator uses.</summary>
    SphereType,
}

/// <summary>A projection method by name, with its parameters.</summary>
internal sealed record Conversion(string Method, IReadOnlyDictionary<GridParameter, double> Parameters)
{
    /// <summary>EPSG's codes, and the names of EPSG, GDAL and Esri as <see cref="SystemDefinition.Plain"/> leaves them.</summary>
    private static readonly (GridParameter Parameter, string Names)[] Spellings =
    [
        (GridParameter.OriginLatitude, "8801 8811 8821 latitudeoforigin latitudeofcenter latitudeofnaturalorigin"),
        (GridParameter.OriginLatitude, "latitudeoffalseorigin latitudeofprojectioncentre"),
        (GridParameter.OriginLongitude, "8802 8812 8822 8833 centralmeridian longitudeofcenter longitudeoforigin"),
        (GridParameter.OriginLongitude, "longitudeofnaturalorigin longitudeoffalseorigin longitudeofprojectioncentre"),
        (
            GridParameter.FirstParallel,
            "8823 8832 standardparallel1 latitudeof1ststandardparallel latitudeofstandardparallel"
        ),
        (GridParameter.FirstParallel, "8818 pseudostandardparallel1 latitudeofpseudostandardparallel"),
        (GridParameter.SecondParallel, "8824 standardparallel2 latitudeof2ndstandardparallel"),
        (
            GridParameter.Azimuth,
            "8813 1036 azimuth azimuthofinitialline azimuthatprojectioncentre colatitudeofconeaxis"
        ),
        (GridParameter.GridAngle, "8814 rectifiedgridangle anglefromrectifiedtoskewgrid xyplanerotation"),
        (GridParameter.FalseEasting, "8806 8816 8826 falseeasting eastingatfalseorigin eastingatprojectioncentre"),
        (GridParameter.FalseNorthing, "8807 8817 8827 falsenorthing northingatfalseorigin northingatprojectioncentre"),
        (GridParameter.Height, "1039 height projectionplaneoriginheight"),
        (GridParameter.Scale, "8805 8815 8819 1038 scalefactor scalefactoratnaturalorigin scalefactoroninitialline"),
        (
            GridParameter.Scale,
            "scalefactoratprojectioncentre scalefactoronpseudostandardparallel ellipsoidscalingfactor"
        ),
        (GridParameter.XScale, "xscale"),
        (GridParameter.YScale, "yscale"),
        (GridParameter.SphereType, "auxiliaryspheretype"),
    ];

    private static readonly Dictionary<string, GridParameter> ByName = IndexSpellings();

    /// <summary>The first parameter whose name is not known, which makes it unusable.</summary>
    public string? UnknownParameter { get; init; }

    public static GridParameter? ParameterNamed(string name) =>
        ByName.TryGetValue(SystemDefinition.Plain(name), out var parameter) ? parameter : null;

    public static bool IsAngle(GridParameter parameter) =>
        parameter
            is GridParameter.OriginLatitude
                or GridParameter.OriginLongitude
                or GridParameter.FirstParallel
                or GridParameter.SecondParallel
                or GridParameter.Azimuth
                or GridParameter.GridAngle;

    public static bool IsLength(GridParameter parameter) =>
        parameter is GridParameter.FalseEasting or GridParameter.FalseNorthing or GridParameter.Height;

    private static Dictionary<string, GridParameter> IndexSpellings()
    {
        var byName = new Dictionary<string, GridParameter>();
        foreach (var (parameter, names) in Spellings)
        {
            foreach (string name in names.Split(' '))
                byName.Add(name, parameter);
        }
        return byName;
    }
}
