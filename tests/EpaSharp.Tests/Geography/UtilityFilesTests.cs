namespace EpaSharp.Tests.Geography;

/// <summary>Whole studies from files as GIS programs write them.</summary>
internal sealed class UtilityFilesTests : ScratchTest
{
    [TestCase("zones.shp")]
    [TestCase("zones.gpkg")]
    public void TownsZonesInStatePlaneGiveTheRatesOfItsGeoJson(string layer)
    {
        string original = Places.Town("zones.geojson");
        Execute([Places.OnPath("ogr2ogr"), "-t_srs", "EPSG:2227", At(layer), original], At("")).Succeeded();
        double[] RatesWith(string zones, string results)
        {
            Quake(
                results,
                Places.Town(),
                "--crs",
                "EPSG:32610",
                "--pgv",
                "20",
                "--zones",
                zones,
                "--realizations",
                "1"
            );
            return Column($"{results}/pipes.csv", "repair_rate");
        }
        double[] expected = RatesWith(original, "degrees");
        Assert.That(
            expected.Max(),
            Is.GreaterThan(10 * expected.Where(rate => rate > 0).Min()),
            "the zone must matter"
        );
        Assert.That(RatesWith(At(layer), "feet"), Is.EqualTo(expected).Within(1).Percent);
    }

    /// <summary>By gdalinfo the raster is 40 throughout, and ends at 85° west. By cs2cs the model reaches 85.676°, which is 59 km further.</summary>
    [Test]
    public void Ky4RunsFromUneditedFilesOnceItIsLetReachTheRaster()
    {
        string files = Places.Shared("cases/gis");
        string study = Write(
            "ky4.toml",
            $"""
            model = '{Places.Shared("networks/epanet/ky4.inp")}'
            crs = "EPSG:3089"
            zones = '{files}/liq.shp'
            pgv_raster = '{files}/pgv.tif'
            pipes = '{files}/register.xlsx'
            areas = '{files}/districts_raw.geojson'
            field = ["id=FACILITYID", "pgd_cm=PGD_IN:in", "liquefaction=PROB_LIQ", "name=ZONE_NAME"]
            realizations = 5
            """
        );
        Assert.That(Epasharp("quake", study, "--out", At("refused")).Errors, Does.Contain("outside this raster"));
        Quake("out", study, "--raster-reach", "60");
        Assert.That(Column("out/pipes.csv", "pgv_cm_s"), Is.All.EqualTo(40).Within(1e-6));
        Assert.That(Column("out/pipes.csv", "pgd_cm").Max(), Is.EqualTo(12 * 2.54).Within(1e-3));
        Assert.That(Csv("out/areas.csv").Select(row => row["area"]), Is.EquivalentTo(["West", "East"]));
    }
}
