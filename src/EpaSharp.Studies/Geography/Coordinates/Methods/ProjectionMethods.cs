namespace EpaSharp.Studies.Geography;

/// <summary>The methods that have been checked against PROJ, under the names that EPSG, GDAL and Esri give them.</summary>
internal static class ProjectionMethods
{
    public const string WebMercator = "Popular Visualisation Pseudo Mercator";

    /// <exception cref="UnusableSystemException">The method is not one of them, or lacks a parameter.</exception>
    public static ProjectionMethod Create(string name, Ellipsoid ellipsoid, ParameterReader given) =>
        SystemDefinition.Plain(name) switch
        {
            "transversemercator"
            or "gausskruger"
            or "transversemercatorcomplex"
            or "transversemercator3d"
            or "transversemercatorsouthorientated" => new TransverseMercator(ellipsoid, given),

            "lambertconformalconic" or "lambertconformalconic1sp" or "lambertconicconformal1sp" =>
                ProjNetMethod.Lambert(ellipsoid, given, needsTwoParallels: false),
            "lambertconformalconic2sp" or "lambertconicconformal2sp" or "lambertconicconformal2spmichigan" =>
                ProjNetMethod.Lambert(ellipsoid, given, needsTwoParallels: true),

            "hotineobliquemercator"
            or "hotineobliquemercatorvarianta"
            or "hotineobliquemercatorazimuthnaturalorigin"
            or "rectifiedskeworthomorphicnaturalorigin" => new HotineObliqueMercator(
                ellipsoid,
                given,
                countsFromCentre: false
            ),
            "obliquemercator"
            or "hotineobliquemercatorvariantb"
            or "hotineobliquemercatorazimuthcenter"
            or "rectifiedskeworthomorphiccenter" => new HotineObliqueMercator(ellipsoid, given, countsFromCentre: true),

            "mercator" or "mercator1sp" or "mercator2sp" or "mercatorvarianta" or "mercatorvariantb" =>
                ProjNetMethod.Mercator(ellipsoid, given),
            "popularvisualisationpseudomercator" or "mercatorauxiliarysphere" or "mercator1spspherical" =>
                ProjNetMethod.Mercator(new Ellipsoid(ellipsoid.SemiMajorAxis, inverseFlattening: 0), given),

            "polarstereographic"
            or "polarstereographicvarianta"
            or "polarstereographicvariantb"
            or "stereographicnorthpole"
            or "stereographicsouthpole" => new PolarStereographic(ellipsoid, given),
            "stereographic" when PolarStereographic.IsPole(given.Required(GridParameter.OriginLatitude)) =>
                new PolarStereographic(ellipsoid, given),

            "lambertazimuthalequalarea" => new LambertAzimuthalEqualArea(ellipsoid, given),
            "lambertazimuthalequalareaspherical" when ellipsoid.IsSphere => new LambertAzimuthalEqualArea(
                ellipsoid,
                given
            ),
            "colombiaurban" or "igacplanocartesiano" => new ColombiaUrban(ellipsoid, given),
            "newzealandmapgrid" => new NewZealandMapGrid(ellipsoid, given),
            "labordeobliquemercator" => new LabordeObliqueMercator(ellipsoid, given),

            "albers" or "albersequalarea" or "albersconicequalarea" => ProjNetMethod.Albers(ellipsoid, given),
            "cassini" or "cassinisoldner" => ProjNetMethod.Cassini(ellipsoid, given),
            "polyconic" or "americanpolyconic" => ProjNetMethod.Polyconic(ellipsoid, given),
            "obliquestereographic" or "doublestereographic" => ProjNetMethod.ObliqueStereographic(ellipsoid, given),
            "krovak" or "krovaknorthorientated" => ProjNetMethod.Krovak(ellipsoid, given),

            _ => throw new UnusableSystemException($"its projection, {name}, is not one that has been checked."),
        };
}
