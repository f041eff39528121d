using EpaSharp.Model;
using EpaSharp.Studies.Geography;

namespace EpaSharp.Tests.Geography;

internal sealed class CoordinateTests : ScratchTest
{
    [Test]
    public void PointsThatProjPlacedAreFoundByCodeAndByEsriText()
    {
        foreach (string line in File.ReadLines(Places.Shared("cases/gis/crs-points.csv")).Skip(1))
        {
            int start = line.IndexOf(",\"PROJCS", StringComparison.Ordinal);
            if (start < 0)
                start = line.IndexOf(",\"GEOGCS", StringComparison.Ordinal);
            string[] cells = line[..start].Split(',');
            var place = new GeoPoint(Number(cells[^2]), Number(cells[^1]));
            foreach (string text in new[] { cells[0], line[(start + 2)..^1].Replace("\"\"", "\"") })
            {
                var found = Projection.Parse(text).Locate(new MapPoint(Number(cells[^4]), Number(cells[^3])));
                Assert.That(place.KilometresTo([found]), Is.LessThan(0.025), text);
            }
        }
    }

    [TestCase("wkt2.prj", 3089)]
    [TestCase("liq.prj", 3089)]
    [TestCase("prj/alaska1.prj", 26931)]
    [TestCase("prj/bng.prj", 27700)]
    [TestCase("prj/cgcs2000-gauss-kruger.prj", 4548)]
    [TestCase("prj/dhdn-gauss-kruger.prj", 31467)]
    [TestCase("prj/nad27.prj", 26743)]
    [TestCase("prj/nord-algerie.prj", 30791)]
    [TestCase("prj/rd-new.prj", 28992)]
    [TestCase("prj/swiss-lv95.prj", 2056)]
    public void PrjIsKnownForItsSystem(string file, int code) =>
        Assert.That(Projection.Parse(File.ReadAllText(Places.Shared("cases/gis/" + file))).EpsgCode, Is.EqualTo(code));

    [TestCase("urn:ogc:def:crs:EPSG::3089", 3089)]
    [TestCase("urn:ogc:def:crs:OGC:1.3:CRS84", 4326)]
    [TestCase("ESRI:102100", 3857)]
    [TestCase("epsg:2227+6360", 2227)]
    [TestCase("EPSG:7405", 27700)]
    public void CodeIsReadInEverySpelling(string text, int code) =>
        Assert.That(Projection.Parse(text).EpsgCode, Is.EqualTo(code));

    [Test]
    public void PipeAcrossTheAntimeridianGetsItsShakingAndItsZone()
    {
        // The pipe runs from 179.99° to −179.99°, so half of it lies in the zone.
        string zones = Write(
            "zones.geojson",
            """{"type":"FeatureCollection","features":[{"type":"Feature","properties":{"pgd_cm":10},"geometry":{"type":"Polygon","coordinates":[[[-180,-17],[-179,-17],[-179,-16],[-180,-16],[-180,-17]]]}}]}"""
        );
        string folder = Places.Shared("cases/gis/antimeridian");
        Quake(
            "out",
            $"{folder}/m.inp",
            "--crs",
            "EPSG:32760",
            "--shakemap",
            $"{folder}/grid.xml",
            "--zones",
            zones,
            "--realizations",
            "1"
        );
        Assert.That(Column("out/pipes.csv", "pgv_cm_s")[0], Is.EqualTo(20).Within(1e-3));
        Assert.That(Column("out/pipes.csv", "pgd_cm")[0], Is.EqualTo(5).Within(0.05));
    }
}
