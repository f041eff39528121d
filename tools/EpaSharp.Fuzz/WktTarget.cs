using System.Text;
using EpaSharp.Model;
using EpaSharp.Studies.Geography;
using EpaSharp.Text;

namespace EpaSharp.Fuzz;

/// <summary>A coordinate system's text, and then a point through it both ways.</summary>
internal static class WktTarget
{
    private const string Geographic = """
        GEOGCS["g",DATUM["D_Tokyo",SPHEROID["b",6377397.155,299.1528128],TOWGS84[-146,507,680,0,0,0,0]],PRIMEM["p",0],UNIT["d",0.0174532925199433]]
        """;

    private const string Bound = """
        BOUNDCRS[SOURCECRS[PROJCRS["p",BASEGEOGCRS["g",DATUM["d",ELLIPSOID["e",6378388,297,LENGTHUNIT["m",1]]],PRIMEM["p",2,ANGLEUNIT["g",0.015707963]]],
        CONVERSION["c",METHOD["Transverse Mercator"],PARAMETER["Longitude of natural origin",9],PARAMETER["Scale factor at natural origin",1]],
        CS[Cartesian,2],AXIS["x",west,LENGTHUNIT["m",1]],AXIS["y",south],USAGE[BBOX[1,2,3,4]],ID["EPSG",2046]]],
        TARGETCRS[GEOGCRS["w",DATUM["WGS 84",ELLIPSOID["e",6378137,298.257223563]]]],
        ABRIDGEDTRANSFORMATION["t",METHOD["Coordinate Frame rotation"],PARAMETER["X-axis rotation",1],PARAMETER["Scale difference",1.000001]]]
        """;

    private static readonly (string Method, string Parameters)[] Methods =
    [
        ("Albers", "Standard_Parallel_1 Standard_Parallel_2"),
        ("Lambert_Conformal_Conic", "Standard_Parallel_1"),
        ("Hotine_Oblique_Mercator", "Azimuth Scale_Factor"),
        ("Laborde_Oblique_Mercator", "Azimuth Scale_Factor"),
        ("Krovak", "Azimuth Scale_Factor Pseudo_Standard_Parallel_1"),
        ("Double_Stereographic", "Scale_Factor"),
        ("IGAC_Plano_Cartesiano", "Height"),
        ("Polyconic", "False_Easting"),
        ("Cassini", "False_Northing"),
    ];

    public static IEnumerable<byte[]> Seeds()
    {
        string[] texts =
        [
            "urn:ogc:def:crs:EPSG::3089",
            $"COMPD_CS[\"c\",{Geographic},VERT_CS[\"v\"]]",
            Bound,
            .. Methods.Select(Projected),
        ];
        return texts.Select(Encoding.UTF8.GetBytes);
    }

    public static void Run(byte[] bytes)
    {
        var projection = Projection.Parse(TextFile.Decode(bytes).Content, "system.prj");
        if (!projection.IsSameAs(projection))
            throw new InvalidOperationException("A system differs from itself.");
        var place = projection.Locate(new MapPoint(12, 34));
        if (!double.IsFinite(place.Lon + place.Lat))
            throw new InvalidOperationException("A point is placed nowhere.");
        projection.Project(place);
        projection.WarningsAt([place], "the point");
    }

    private static string Projected((string Method, string Parameters) each)
    {
        string others = string.Concat(each.Parameters.Split(' ').Select(name => $"PARAMETER[\"{name}\",30],"));
        return $"""PROJCS["p",{Geographic},PROJECTION["{each.Method}"],PARAMETER["Central_Meridian",9],PARAMETER["Latitude_Of_Origin",40],{others}UNIT["m",1]]""";
    }
}
