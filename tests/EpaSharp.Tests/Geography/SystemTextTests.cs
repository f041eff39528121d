using EpaSharp.Model;
using EpaSharp.Studies.Geography;
using EpaSharp.Text;

namespace EpaSharp.Tests.Geography;

/// <summary>Texts that no code stands for: those with their own shift, and the old ways to write Web Mercator.</summary>
internal sealed class SystemTextTests
{
    private const string Degree = """PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]""";
    private const string Ellipsoid = """DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]]""";
    private const string Origin =
        """PARAMETER["central_meridian",0],PARAMETER["false_easting",0],PARAMETER["false_northing",0]""";
    private const string Mercator =
        $"""PROJECTION["Mercator_1SP"],{Origin},PARAMETER["scale_factor",1],UNIT["metre",1]""";

    private static readonly string[] OldWebMercators =
    [
        $"""PROJCS["WGS 84 / Pseudo-Mercator",GEOGCS["WGS 84",{Ellipsoid},{Degree}],{Mercator}]""",
        $"""PROJCS["Google Maps Global Mercator",GEOGCS["WGS 84",{Ellipsoid},{Degree}],{Mercator},AUTHORITY["EPSG","900913"]]""",
        $"""PROJCS["unnamed",GEOGCS["WGS 84",{Ellipsoid},{Degree}],{Mercator},EXTENSION["PROJ4","+proj=merc +a=6378137 +b=6378137 +nadgrids=@null"]]""",
        $"""PROJCS["Google Mercator",GEOGCS["WGS 84",{Ellipsoid},{Degree}],{Mercator},PARAMETER["semi_minor",6378137.0]]""",
        $"""PROJCS["Popular Visualisation CRS / Mercator",GEOGCS["Popular Visualisation CRS",DATUM["Popular_Visualisation_Datum",SPHEROID["Popular Visualisation Sphere",6378137,0],TOWGS84[0,0,0,0,0,0,0]],{Degree}],{Mercator}]""",
        $"""PROJCS["WGS_1984_Web_Mercator",GEOGCS["GCS_WGS_1984_Major_Auxiliary_Sphere",DATUM["D_WGS_1984_Major_Auxiliary_Sphere",SPHEROID["WGS_1984_Major_Auxiliary_Sphere",6378137.0,0.0]],{Degree}],PROJECTION["Mercator"],{Origin},PARAMETER["Standard_Parallel_1",0.0],UNIT["Meter",1.0]]""",
        $"""PROJCS["WGS_1984_Web_Mercator_Auxiliary_Sphere",GEOGCS["GCS_WGS_1984",{Ellipsoid},{Degree}],PROJECTION["Mercator_Auxiliary_Sphere"],{Origin},PARAMETER["Standard_Parallel_1",0.0],PARAMETER["Auxiliary_Sphere_Type",0.0],UNIT["Meter",1.0]]""",
    ];

    /// <summary>The closed form on a sphere. An ellipsoid's Mercator would be 20 km off.</summary>
    [Test]
    public void OldTextsOfWebMercatorAreOnTheSphere()
    {
        const double radius = 6378137;
        double north = radius * Math.Asinh(Math.Tan(double.DegreesToRadians(48)));
        foreach (string text in OldWebMercators)
        {
            var system = Projection.Parse(text);
            var found = system.Locate(new MapPoint(radius * double.DegreesToRadians(11), north));
            Assert.That(1000 * found.KilometresTo([new GeoPoint(11, 48)]), Is.LessThan(0.01), text);
            Assert.That(system.Warnings, Is.Empty, text);
        }
    }

    /// <summary>PROJ writes TOWGS84 in WKT 1 and BOUNDCRS in WKT 2, and is the judge of each text.</summary>
    [Test]
    public void ShiftInATextIsAppliedAsProjAppliesIt()
    {
        string[] systems =
        [
            "+proj=utm +zone=31 +ellps=intl +towgs84=-87,-98,-121",
            "+proj=longlat +ellps=bessel +towgs84=598.1,73.7,418.2,0.202,0.045,-2.455,6.7",
            "+proj=tmerc +lat_0=49 +lon_0=-2 +k=0.9996 +x_0=400000 +units=us-ft +ellps=airy +towgs84=446,-125,542,3,-5,8,-20",
            "+proj=lcc +lat_1=46.8 +lat_0=46.8 +k_0=0.99987742 +x_0=600000 +ellps=clrk80ign +pm=paris +towgs84=-168,-60,320",
            "+proj=merc +lat_ts=42 +ellps=krass +towgs84=24,-141,-81",
        ];
        using var proj = new Proj();
        foreach (string definition in systems)
        {
            foreach (var dialect in new[] { Proj.Dialect.Gdal, Proj.Dialect.Wkt2, Proj.Dialect.Wkt2Of2015 })
            {
                string text = proj.Text(proj.System(definition + " +type=crs"), dialect);
                Assert.That(text, Does.Contain(dialect == Proj.Dialect.Gdal ? "TOWGS84" : "BOUNDCRS"));
                AssertAsProj(text, proj);
            }
        }
    }

    [Test]
    public void RotationsOfTheFrameTurnTheOtherWay()
    {
        using var proj = new Proj();
        nint system = proj.System("+proj=longlat +ellps=bessel +towgs84=598,73,418,3,-5,8,6.7 +type=crs");
        string text = proj.Text(system, Proj.Dialect.Wkt2)
            .Replace("Position Vector transformation", "Coordinate Frame rotation")
            .Replace("9606", "9607");
        Assert.That(text, Does.Contain("Coordinate Frame"));
        AssertAsProj(text, proj);
    }

    [Test]
    public void ShiftInATextOutranksTheTables()
    {
        using var proj = new Proj();
        string listed = proj.Text(proj.System("EPSG:23031"), Proj.Dialect.Gdal);
        string text = listed.Replace(
            "AUTHORITY[\"EPSG\",\"6230\"]",
            "TOWGS84[100,200,300],AUTHORITY[\"EPSG\",\"6230\"]"
        );
        Assert.That(text, Does.Contain("TOWGS84[100"));
        AssertAsProj(text, proj);
    }

    [TestCase("6378388,297", "100 to 1,000 m off")]
    [TestCase("6378137,298.257222101", "under 2 m")]
    public void DatumWithNoShiftIsWarnedOfAndNotMoved(string ellipsoid, string error)
    {
        var system = Projection.Parse($"""GEOGCS["Town",DATUM["Town hall",SPHEROID["s",{ellipsoid}]],{Degree}]""");
        Assert.That(system.Warnings.Single(), Does.Contain("\"Town hall\"").And.Contain(error));
        Assert.That(system.Locate(new MapPoint(3, 47)), Is.EqualTo(new GeoPoint(3, 47)));
    }

    [Test]
    public void MirroredGridIsRefusedWithTheCodesToGive() =>
        Assert.That(
            () => Projection.Parse("ESRI:102480"),
            Throws.TypeOf<InputException>().With.Message.Contains("EPSG:2046")
        );

    private static void AssertAsProj(string text, Proj proj)
    {
        var way = proj.WayToWgs84(proj.System(text));
        var point = way.Project(new GeoPoint(3, 47));
        var system = Projection.Parse(text);
        Assert.That(1000 * way.Locate(point).KilometresTo([system.Locate(point)]), Is.LessThan(0.05), text);
        Assert.That(system.Warnings, Is.Empty, text);
    }
}
